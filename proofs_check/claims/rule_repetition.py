"""From which period on a rule repeats itself. Then its value on a cyclic horizon is exact.

A part repeats if it does not name n, or if all its arguments do. Besides, a part c n + x, with x
free of n, sooner or later outgrows anything that is free of n. From then on a comparison with it
has one outcome, a min or max ignores it, and a term at such a period repeats as its horizon does.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import product

from exact.arithmetic.intervals import as_interval
from exact.evaluating.following import Repetition
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.rule_decisions import RuleDecisions

_LATEST_START = 10_000


class _Unknown(Exception):
    """It may never repeat."""


def _slope(node: Node) -> Fraction | None:
    """c, if the part is c n + x."""
    if "n" not in node.names():
        return Fraction(0)
    if node.operation == "name":
        return Fraction(1)
    slopes = [_slope(part) for part in node.arguments]
    constants = [terms.constant_value(part) for part in node.arguments]
    match node.operation, slopes, constants:
        case "+", [Fraction() as left, Fraction() as right], _:
            return left + right
        case "-", [Fraction() as left, Fraction() as right], _:
            return left - right
        case "negative", [Fraction() as only], _:
            return -only
        case ("*", [_, Fraction() as slope], [Fraction() as factor, _]) | (
            "*",
            [Fraction() as slope, _],
            [_, Fraction() as factor],
        ):
            return factor * slope
        case "/", [Fraction() as slope, _], [_, Fraction() as divisor] if divisor:
            return slope / divisor
    return None


def _joined(repetitions: Iterable[Repetition]) -> Repetition:
    return reduce(Repetition.joined, repetitions, Repetition())


class _Reader:
    def __init__(self, decisions: RuleDecisions) -> None:
        self.decisions = decisions
        self.quantities = decisions.quantities

    def outgrows(self, node: Node, size: int = 0) -> Repetition:
        """From where c n + x has the sign of c, and is larger than this size."""
        slope, indices = _slope(node), terms.free_indices(node)
        if not slope or not {*indices} <= {"n", "m", "i"}:
            raise _Unknown
        amounts = range(self.quantities.instance.units + 1 if "m" in indices else 1)
        farthest = Fraction(0)
        for m, i in product(amounts, self.quantities.targets if "i" in indices else [1]):
            with suppress(Undefined):  # then it is so in every period
                first = self.decisions.point({"n": 1, "m": m, "i": i}).number(node)
                farthest = max(farthest, abs(as_interval(first)).hi)
        return Repetition(start=2 + math.ceil((farthest + size) / abs(slope)))

    def repetition(self, node: Node) -> Repetition:
        operation, parts = node.operation, node.arguments
        if "n" not in node.names():
            return Repetition()
        if operation == "name":
            raise _Unknown
        if operation in QUANTIFIERS:
            if terms.sort_of(parts[0].text) == terms.PERIOD:
                raise _Unknown
            return self.repetition(parts[1])
        if operation in RELATIONS and _slope(Node("-", parts)):
            return self.outgrows(Node("-", parts))
        if operation in ("min", "max"):
            return self._of_an_extreme(node)
        if terms.slots_of(node)[:1] == terms.PERIOD and _slope(parts[0]) == 1:
            return _joined([self._of_a_period(node), *map(self.repetition, parts[1:])])
        return _joined(map(self.repetition, parts))

    def _of_an_extreme(self, node: Node) -> Repetition:
        away = 1 if node.operation == "min" else -1
        steady = [part for part in node.arguments if "n" not in part.names()]
        return _joined(
            self.outgrows(Node("-", (part, steady[0])))
            if steady and away * (_slope(part) or 0) > 0
            else self.repetition(part)
            for part in node.arguments
        )

    def _of_a_period(self, term: Node) -> Repetition:
        schedule = self.quantities.side(terms.is_primed(term)).schedule
        if schedule.tail or terms.outlives_the_horizon(term):
            raise _Unknown
        start, _ = self.outgrows(term.arguments[0], len(schedule.prefix))
        return Repetition(start, len(schedule.cycle) or 1)


def repetition_of(decisions: RuleDecisions) -> Repetition | None:
    """None if none is known, or if the instance's own horizon has no cycle."""
    reader, rule = _Reader(decisions), decisions.rule
    if not decisions.quantities.schedule.cycle:
        return None
    try:
        if _slope(rule):
            found = reader.outgrows(rule, decisions.quantities.instance.units)
        else:
            found = reader.repetition(rule)
    except (_Unknown, Undecided):
        return None
    return found if found.start <= _LATEST_START else None
