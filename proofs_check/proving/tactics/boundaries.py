"""A witness for `exists`: the place where something starts or stops being so.

If P holds at m = 0, then there is an m from 0 to M at which P holds, and which is M or is followed
by one at which P fails. If P holds in the last period, there is a first period in which it holds.
Both are so for any P, by induction.
"""

from collections.abc import Iterator

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.claims.terms import sort_of
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet, Pointless, Source
from proofs_check.proving.facts.polynomials import Polynomial

LAST_AMOUNT = Source(
    "boundary",
    "the choice of {}, as a last place at which this is so",
    choice="If {1} at {0} = 0, let {0} be the last of the amounts from 0 on at which that is so.",
)
FIRST_PERIOD = Source(
    "onset",
    "the choice of {}, as the first period in which this is so",
    choice="If {1} when {0} is the last period, let {0} be the first period in which that is so.",
)
_PLACES = {"m": f.name("m_0"), "n": f.name("n_0")}


def _tests(formula: Node, own: frozenset[str]) -> Iterator[tuple[str, Node]]:
    """What the formula asks about a quantified amount or period: of a k, whether it is 0."""
    for part in formula.walk():
        bound = list(f.free_names(part) - own)
        if len(bound) == 1 and bound[0][0] in "mjn":
            sort = sort_of(bound[0])
            test = f.instance(part, bound[0], _PLACES[sort])
            if f.symbol_and_side(part.operation)[0] == "k":
                yield sort, f.node("<=" if sort == "m" else ">", test, f.ZERO)
            elif part.operation in RELATIONS and f.symbols_in(part):
                yield from (
                    (sort, test),
                    (sort, f.node(OPPOSITES[part.operation], *test.arguments)),
                )


def state_boundary(facts: FactSet, body: Node, which: int) -> dict[str, list[Polynomial]]:
    """Returns the witnesses worth trying, by their sort: a claim may name either side."""
    if not (tests := list(dict.fromkeys(_tests(body, f.free_names(body))))[which - 1 :]):
        raise Pointless
    sort, test = tests[0]
    place, unknown = _PLACES[sort], f.name(facts.unknown(sort))
    if sort == "m":
        source, kind, start, beyond = LAST_AMOUNT, "amount", f.ZERO, f.node("+", unknown, f.ONE)
        has_start, has_beyond = [], f.node("<=", beyond, f.UNITS)
    else:
        source, kind, start, beyond = FIRST_PERIOD, "period", f.LAST, f.node("-", unknown, f.ONE)
        has_start, has_beyond = [f.node("period", start)], f.node("<=", f.ONE, beyond)
    first, here, there = (f.instance(test, place.text, at) for at in (start, unknown, beyond))
    stops = f.node("implies", has_beyond, f.node("unmet", there))
    fact = f.given([*has_start, first], f.joined("and", [f.node(kind, unknown), here, stops]))
    proof = f.node(source.id, f.instance_on(0), f.node("fun", place, test))
    facts.state(source, fact, {}, proof, unknown.text)
    return {sort: [facts.value(each, {}) for each in (unknown, beyond, start)]}
