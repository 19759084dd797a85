"""A sum over the periods, compared with what the first period is worth.

Any W(1) is the sum of W(n) - W(n+1), if W is 0 after the last period. So a sum exceeds W(1) only
if one of its terms exceeds that difference. It is the lemma `telescoped` in Sums.v.
"""

from exact.language.syntax import Node
from proofs_check.claims.writing import rebuilt
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import WHOLE, FactSet, Pointless, Source
from proofs_check.proving.facts.formulas import node
from proofs_check.proving.facts.polynomials import Atom, Polynomial, Rational
from proofs_check.proving.tactics.sums import INDEX, gaps_in, state_combined

TELESCOPED = Source(
    "telescoped",
    "telescoping, which singles out period {}",
    choice="Write W({0}) for {1}. Then W(1) is the sum of W({0}) - W({0}+1), with W = 0 after the "
    "last period. Let {0} be a period whose term exceeds that difference, if any does.",
)
_PERIOD = f.name("n_0")


def _in_any_period(part: Node) -> Node:
    is_first = f.reads_values(part) and part.operation[0] in "VU" and part.arguments[0] == f.ONE
    return node(part.operation, _PERIOD, *part.arguments[1:]) if is_first else part


def state_telescope(facts: FactSet) -> None:
    totals = (
        (gap, monomial[0], times)
        for gap in gaps_in(facts)
        for monomial, times in gap
        if len(monomial) == 1
        and monomial[0].symbol == "sum"
        and monomial[0].arguments[0].smt[0] == "n"
    )
    if not (found := list(totals)):
        raise Pointless
    for each in found[:2]:  # an equation fails in one of two ways
        _state(facts, *each)


def _state(facts: FactSet, gap: Polynomial, total: Atom, times: Rational) -> None:
    index, *_, body = total.arguments
    if times != 1:
        multiple = Polynomial([((), times)]), f.instance(body.node, index.smt, INDEX)
        state_combined(facts, (f.ONE, f.LAST), [multiple])
    term = f.instance((body * times).node, index.smt, _PERIOD)
    worth = rebuilt((Polynomial([((total,), times)]) - gap).node, _in_any_period)
    n = f.name(facts.unknown("n"))
    after = node("+", n, f.ONE)
    first, here, later = (f.instance(worth, _PERIOD.text, at) for at in (f.ONE, n, after))
    own = f.instance(term, _PERIOD.text, n)
    within = [node("<=", f.ONE, n), node("<=", n, f.LAST)]
    earlier = node("implies", node("<=", after, f.LAST), node("<", node("-", here, later), own))
    at_the_end = node("implies", node("<=", f.LAST, n), node("<", here, own))
    premises = (
        node("<=", f.ONE, f.LAST),
        node("<", first, node("sum", _PERIOD, f.ONE, f.LAST, term)),
    )
    fact = f.given(premises, f.joined("and", [*within, earlier, at_the_end]))
    proof = node(
        "telescoped", node("fun", _PERIOD, worth), node("fun", _PERIOD, term), f.LAST, WHOLE
    )
    facts.state(TELESCOPED, fact, {}, proof, n.text)
