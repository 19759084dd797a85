"""A witness for `exists`: the place where something stops being so.

If P holds at m = 0, then there is an m from 0 to M at which P holds, and which is M or is followed
by one at which P fails. That is so for any P, by induction on M.
"""

from collections.abc import Iterator

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet, Pointless, Source

BOUNDARY = Source(
    "boundary",
    "the choice of {}, as a last place at which this is so",
    choice="If {1} at {0} = 0, let {0} be the last of the amounts from 0 on at which that is so.",
)
_PLACE = f.name("m_0")


def _tests(formula: Node, own: frozenset[str]) -> Iterator[Node]:
    """What the formula asks about a quantified amount: of a k, whether it is 0."""
    for part in formula.walk():
        bound = list(f.free_names(part) - own)
        if len(bound) == 1 and bound[0][0] in "mj":
            test = f.instance(part, bound[0], _PLACE)
            if f.symbol_and_side(part.operation)[0] == "k":
                yield f.node("<=", test, f.ZERO)
            elif part.operation in RELATIONS and f.symbols_in(part):
                yield from (test, f.node(OPPOSITES[part.operation], *test.arguments))


def state_boundary(facts: FactSet, body: Node, which: int) -> None:
    if not (tests := list(dict.fromkeys(_tests(body, f.free_names(body))))[which - 1 :]):
        raise Pointless
    unknown = f.name(facts.unknown("m"))
    after = f.node("+", unknown, f.ONE)
    first, here, later = (f.instance(tests[0], _PLACE.text, at) for at in (f.ZERO, unknown, after))
    stops = f.node("implies", f.node("<=", after, f.UNITS), f.node("unmet", later))
    fact = f.node("implies", first, f.joined("and", [f.node("amount", unknown), here, stops]))
    proof = f.node("boundary", f.instance_on(0), f.node("fun", _PLACE, tests[0]))
    facts.state(BOUNDARY, fact, {}, proof, unknown.text)
