"""Small sizes settled whole by z3: whether a find is the smallest, or how far a claim holds."""

from itertools import product
from typing import Literal

from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving.finding import solver
from proofs_check.proving.kernel.formulas import Untranslatable
from proofs_check.proving.kernel.statements import Setting
from proofs_check.searching.problem import Budget, Problem, Size, size_rank
from proofs_check.searching.unrolling import Unrolled, applied, text_of

Outcome = InstanceArrays | Literal["none", "unknown"]
_CHARACTERS_IN_A_UNIT, _DEFINITIONS_IN_A_UNIT, _UNITS_FOR_A_QUESTION = 2000, 20, 8


def sizes_up_to(units: int, targets: int, periods: int) -> list[tuple[int, int, int]]:
    boxed = product(range(units + 1), range(1, targets + 1), range(1, periods + 1))
    return sorted(boxed, key=lambda size: size_rank(*size))


def at_size(problem: Problem, size: tuple[int, int, int], budget: Budget) -> Outcome:
    """A counterexample of this size, or the certainty that there is none, or neither."""
    if not problem.targeted or not budget.spend(problem.work_at(*size)):
        return "unknown"
    unrolled = Unrolled(*size, Setting(problem.dropped, problem.primed))
    try:
        premises = unrolled.facts + [
            x for tree in problem.assumed for x in unrolled.at_each_point(tree)
        ]
        if (given := text_of(applied("and", *premises))) == "false":
            budget.spend(len(unrolled.declared) / _DEFINITIONS_IN_A_UNIT)
            return "none"
        points = dict.fromkeys(x for tree in problem.targeted for x in unrolled.at_each_point(tree))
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
            found = None if answer.model is None else unrolled.arrays(answer.model)
            return found if found and problem.is_solved_by(found) else "unknown"
    return "none"


def smaller_one(problem: Problem, size: Size, budget: Budget) -> Outcome:
    """The same answers, for all sizes with no more units, targets or periods, and fewer of one."""
    if size.periods is None:
        return "unknown"
    outcome: Outcome = "none"
    for smaller in sizes_up_to(size.units, size.targets, size.periods):
        found = "none" if smaller == size else at_size(problem, smaller, budget)
        if isinstance(found, InstanceArrays):
            return found
        outcome = found if found == "unknown" else outcome
    return outcome


class SmallSizes:
    """Grows a box of sizes without a counterexample, one direction at a time."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.box = problem, (0, 1, 0)
        self._clear: set[tuple[int, int, int]] = set()

    @property
    def proved_up_to(self) -> Size | None:
        return Size(*self.box) if self.box[2] else None

    def run(self, work: float, each: float) -> InstanceArrays | None:
        """A counterexample, if one is met before every direction takes more than `each`."""
        directions = [(1, 0, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)][bool(self.box[2]) :]
        while directions and work > 0:
            step, budget = directions.pop(0), Budget(allowed := min(work, each))
            units, targets, periods = map(int.__add__, self.box, step)
            for size in (x for x in sizes_up_to(units, targets, periods) if x not in self._clear):
                if isinstance(found := at_size(self.problem, size, budget), InstanceArrays):
                    return found
                if found == "unknown":
                    break
                self._clear.add(size)
            else:
                self.box = units, targets, periods
                directions += [step] * (sum(step) == 1)
            work -= allowed - budget.left
        return None
