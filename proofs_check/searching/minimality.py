"""Small sizes settled whole by z3: whether a find is the smallest, or how far a claim holds.

"none" rests on z3 alone, and the output says so. A find is confirmed by the definition solver.
"""

import operator
from itertools import product
from typing import Literal

from proofs_check.claims.costs import Budget, Shape
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving.finding import solver
from proofs_check.proving.kernel.formulas import Untranslatable
from proofs_check.proving.kernel.statements import Setting, rule_formulas
from proofs_check.proving.kernel.translation import formula_of
from proofs_check.searching.problem import Problem, Size, size_rank
from proofs_check.searching.unrolling import Unrolled, applied, text_of

Finding = InstanceArrays | Literal["none", "unknown"]
_CHARACTERS_IN_A_UNIT, _DEFINITIONS_IN_A_UNIT, _UNITS_FOR_A_QUESTION = 2000, 20, 8
_EMPTY_BOX, _FIRST_STEP = Shape(0, 1, 0), Shape(1, 0, 1)
_DIRECTIONS = Shape(1, 0, 0), Shape(0, 1, 0), Shape(0, 0, 1)


def sizes_up_to(box: Shape) -> list[Shape]:
    sizes = product(range(box.units + 1), range(1, box.targets + 1), range(1, box.periods + 1))
    return sorted((Shape(*size) for size in sizes), key=size_rank)


def at_size(problem: Problem, shape: Shape, budget: Budget) -> Finding:
    """A counterexample of this size, or the certainty that there is none, or neither."""
    if not problem.targeted or not budget.spend(problem.work_at(shape)):
        return "unknown"
    setting, rules = Setting(problem.dropped, problem.primed), problem.question.rule_trees
    try:
        known = [*map(formula_of, problem.assumed)]
        known += [formula for rule in rules for formula in rule_formulas(rule, setting)]
        targeted = [*map(formula_of, problem.targeted)]
        unrolled = Unrolled(shape, setting, has_rule=bool(rules))
        assumed = (x for formula in known for x in unrolled.at_each_point(formula))
        given = text_of(applied("and", *unrolled.facts, *assumed))
        if given == "false":
            budget.spend(len(unrolled.declared) / _DEFINITIONS_IN_A_UNIT)
            return "none"
        points = dict.fromkeys(x for formula in targeted for x in unrolled.at_each_point(formula))
    except Untranslatable:
        return "unknown"
    declared = list(unrolled.declared.values())
    for holds in (point for point in points if point is not True):
        length = len(given) + sum(map(len, declared))
        if not budget.spend(_UNITS_FOR_A_QUESTION + length / _CHARACTERS_IN_A_UNIT):
            return "unknown"
        answer = solver.satisfy(declared, [given, text_of(applied("not", holds))], budget.left)
        budget.spend(answer.work)
        if answer.core is None:
            if answer.model is None:
                return "unknown"
            found = unrolled.arrays(answer.model, problem.question.constants)
            return found if problem.is_solved_by(found) else "unknown"
    return "none"


def smaller_one(problem: Problem, size: Size, budget: Budget) -> Finding:
    """The same answers, for all sizes with no more units, targets or periods, and fewer of one."""
    if size.periods is None:
        return "unknown"
    outcome: Finding = "none"
    box = Shape(size.units, size.targets, size.periods)
    for shape in sizes_up_to(box):
        found = "none" if shape == box else at_size(problem, shape, budget)
        if isinstance(found, InstanceArrays):
            return found
        if found == "unknown":
            outcome = found
    return outcome


class SmallSizes:
    """Grows a box of sizes without a counterexample, one direction at a time."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._box: Shape | None = None
        self._clear: set[Shape] = set()

    @property
    def proved_up_to(self) -> Size | None:
        return self._box and Size(self._box.units, self._box.targets, self._box.periods)

    def _search(self, box: Shape, budget: Budget) -> Finding:
        for shape in sizes_up_to(box):
            found = "none" if shape in self._clear else at_size(self.problem, shape, budget)
            if found != "none":
                return found
            self._clear.add(shape)
        return "none"

    def run(self, work: float, each: float) -> InstanceArrays | None:
        """A counterexample, if one is met before every direction takes more than `each`."""
        steps = [*_DIRECTIONS] if self._box else [_FIRST_STEP, *_DIRECTIONS]
        while steps and work > 0:
            step, allowed = steps.pop(0), min(work, each)
            budget = Budget(allowed)
            box = Shape(*map(operator.add, self._box or _EMPTY_BOX, step))
            found = self._search(box, budget)
            if isinstance(found, InstanceArrays):
                return found
            if found == "none":
                self._box = box
                if step in _DIRECTIONS:
                    steps.append(step)
            elif self._box is None:  # a box without a period has no instance, and shows nothing
                return None
            work -= allowed - budget.left
        return None
