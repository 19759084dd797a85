"""Two means with different chances of the targets, compared by summation by parts.

With g(i) for what target i adds to the first mean, the two differ by a mean in the second's chances
and by the sum of (r'(i) - r(i)) g(i). That sum has the sign of the steps of g times the tails of
r' - r; or, by parts twice, of the bends of g times the sums of min(i, t) (r'(i) - r(i)). An
assumption on the order of the two distributions gives the sign of those.
"""

from collections.abc import Iterator, Sequence

from exact.language.syntax import Node
from proofs_check.claims.terms import PERIOD, sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import node
from proofs_check.proving.kernel.normal_forms import literals_in
from proofs_check.proving.kernel.polynomials import Polynomial, constant, variable
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.tactics import sums
from proofs_check.proving.tactics.fact_sets import FactSet, Pointless
from proofs_check.proving.tactics.products import state_product
from proofs_check.proving.tactics.sums import INDEX, Mean, Multiple, function_for

# The rule for each way of averaging.
BY_PARTS = {"by-parts": "by_parts", "by-parts-twice": "by_parts_twice"}
_TARGETS = f.BOUNDS["i"]
_ONE = constant(1)


def _chance(mean: Mean) -> Node:
    return node("r" + mean.side, mean.period.node, INDEX)


def _state_split(facts: FactSet, first: Mean, second: Mean) -> None:
    """Both means are one mean in the second's chances, less the sum of (r' - r) g."""
    outcome = node("+", first.outcome, second.outcome)
    weighted = node("*", _chance(second), outcome)
    idle = first.idle + second.idle
    no_target = facts.term("r", second.side, second.period, constant(0))
    mixed = no_target * idle + facts.value(node("sum", INDEX, *_TARGETS, weighted))
    values = second.period.node, mixed.node, idle.node, function_for(outcome)
    facts.use_schema("extreme_target", *values, side=second.side, letter="i")

    taken = [*first.less(first.idle), *second.less(-first.idle)]
    multiples = [Multiple(_ONE, weighted), *(Multiple(-factor, term) for factor, term in taken)]
    sums.state_combined(facts, _TARGETS, multiples)


def _assumed_sums(
    facts: FactSet, assumptions: Sequence[Condition], period: Polynomial, place: Polynomial
) -> Iterator[list[Multiple]]:
    """For each assumption on sums of the chances, at this place: what it says is not negative."""
    for assumption in assumptions:
        if not any(part.operation == "sum" for part in assumption.formula.walk()):
            continue
        names = f.binding(assumption.formula).indices
        indices = {name: period if sort_of(name) == PERIOD else place for name in names}
        before = set(facts.candidates)
        facts.use(assumption, assumption.formula, indices)
        new = (form for form in list(facts.candidates) if form not in before)
        for literal in (literal for form in new for literal in literals_in(form)):
            parts = [x for x in sums.parts_of(literal.polynomial) if x.atom.symbol == "sum"]
            if parts:
                yield [Multiple(factor, sums.term_of(atom)) for atom, factor in parts]


def _state_parts(
    facts: FactSet, way: str, first: Mean, second: Mean, assumptions: Sequence[Condition]
) -> None:
    shift = node("-", _chance(second), _chance(first))
    gain = function_for(node("-", first.outcome, first.idle.node))
    witness = facts.use_schema(BY_PARTS[way], function_for(shift), gain, f.TARGETS, letter="i")
    place = variable(witness)

    def gain_at(step: int) -> Node:
        return f.applied(gain, (place + step).node)

    slope = node("-", gain_at(0), node("if_lt", f.ONE, place.node, gain_at(-1)))
    weighted = node("if_le", place.node, INDEX, shift)
    if way == "by-parts-twice":
        next_slope = node("-", gain_at(1), gain_at(0))
        slope = node("-", slope, node("if_lt", place.node, f.TARGETS, next_slope))
        weighted = node("*", node("min", INDEX, place.node), shift)
    factor, tail = facts.value(slope), facts.value(node("sum", INDEX, *_TARGETS, weighted))
    state_product(facts, [factor, tail])
    facts.use_rule("product", x=-factor, y=-tail)

    # However an assumption is worded, its sums are compared with the tail term by term.
    for assumed in _assumed_sums(facts, assumptions, first.period, place):
        for sign in (_ONE, -_ONE):
            term = sums.state_combined(facts, _TARGETS, [*assumed, Multiple(sign, weighted)])
            sums.state_largest(facts, "i", term, pinned=())


def state_by_parts(facts: FactSet, way: str, assumptions: Sequence[Condition]) -> None:
    for gap in sums.gaps_in(facts):
        groups = sums.by_weights(facts, sums.parts_of(gap), by_period=False)
        if len(groups) == 2:
            first, second = sorted((Mean(facts, group) for group in groups), key=lambda x: x.side)
            _state_split(facts, first, second)
            _state_parts(facts, way, first, second, assumptions)
            return
    raise Pointless
