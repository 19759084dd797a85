"""A witness for `exists`: the place where something starts or stops being so.

The rules are `boundary`, for the last of the amounts from 0 on at which a test is passed, and
`onset`, for the first of the periods up to the last. The tests are read off the claim.
"""

from collections.abc import Iterator

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.claims.terms import sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.polynomials import Polynomial, constant, variable
from proofs_check.proving.tactics import memory
from proofs_check.proving.tactics.fact_sets import FactSet, Pointless

_PLACES = {"m": f.name("m_0"), "n": f.name("n_0")}


def _tests(formula: Node) -> Iterator[tuple[str, Node]]:
    """What the formula asks about a quantified amount or period: of a k, whether it is 0."""
    own = memory.free_names(formula)
    for part in formula.walk():
        bound = list(memory.free_names(part) - own)
        if len(bound) != 1 or sort_of(bound[0]) not in _PLACES:
            continue
        sort = sort_of(bound[0])
        test = f.substituted(part, {bound[0]: _PLACES[sort]})
        if f.symbol_and_side(part.operation)[0] == "k":
            yield sort, f.node("<=" if sort == "m" else ">", test, f.ZERO)
        elif part.operation in RELATIONS and memory.symbols_in(part):
            yield sort, test
            yield sort, f.node(OPPOSITES[part.operation], *test.arguments)


def state_boundary(facts: FactSet, body: Node, which: int) -> dict[str, list[Polynomial]]:
    """Returns the witnesses worth trying, by their sort: a claim may name either side."""
    tests = list(dict.fromkeys(_tests(body)))
    if which > len(tests):
        raise Pointless
    sort, test = tests[which - 1]
    is_passed = f.node("fun", _PLACES[sort], test)
    if sort == "m":
        place = variable(facts.use_schema("boundary", is_passed, letter="m"))
        return {sort: [place, place + 1, constant(0)]}
    place = variable(facts.use_schema("onset", is_passed, letter="n"))
    return {sort: [place, place - 1, facts.value(f.LAST)]}
