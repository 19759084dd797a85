"""A sum over the periods, compared with what the first period is worth.

Any g(1) is the sum of g(n) - g(n+1), if g is 0 after the last period. So a sum exceeds g(1) only
if one of its terms exceeds that difference. This is the rule `telescoped`.
"""

from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.polynomials import Atom, Polynomial, Rational, constant
from proofs_check.proving.tactics import sums
from proofs_check.proving.tactics.fact_sets import FactSet, Pointless

_PERIOD = f.name("n_0")
# An equation fails in one of two ways.
_MOST_SUMS = 2


def _in_any_period(part: Node) -> Node:
    symbol, _ = f.symbol_and_side(part.operation)
    if symbol in ("V", "Vbar", "U", "W", "Wbar", "Wkept") and part.arguments[0] == f.ONE:
        return f.node(part.operation, _PERIOD, *part.arguments[1:])
    return part


def state_telescope(facts: FactSet) -> None:
    found = [
        (gap, monomial[0], coefficient)
        for gap in sums.gaps_in(facts)
        for monomial, coefficient in gap
        if len(monomial) == 1 and monomial[0].symbol == "sum" and sums.letter_of(monomial[0]) == "n"
    ]
    if not found:
        raise Pointless
    for gap, total, coefficient in found[:_MOST_SUMS]:
        _state(facts, gap, total, coefficient)


def _state(facts: FactSet, gap: Polynomial, total: Atom, coefficient: Rational) -> None:
    index, _, _, body = total.arguments
    if coefficient != 1:
        multiple = sums.Multiple(constant(coefficient), sums.term_of(total))
        sums.state_combined(facts, f.BOUNDS["n"], [multiple])
    term = f.node("fun", index.node, (body * coefficient).node)
    compared_with = total.alone * coefficient - gap
    worth = f.node("fun", _PERIOD, f.rebuilt(compared_with.node, _in_any_period))
    facts.use_schema("telescoped", worth, term, f.LAST, letter="n")
