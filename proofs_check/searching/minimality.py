"""Small sizes settled whole by z3: whether a find is the smallest, or how far a claim holds."""

import time
from itertools import product
from typing import Literal

from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving.theory import Setting
from proofs_check.proving.unrolling import failure_at_size
from proofs_check.searching.problem import Problem, Size, size_rank

Outcome = InstanceArrays | Literal["none", "unknown"]


def sizes_up_to(units: int, targets: int, periods: int) -> list[tuple[int, int, int]]:
    boxed = product(range(units + 1), range(1, targets + 1), range(1, periods + 1))
    return sorted(boxed, key=lambda size: size_rank(*size))


def at_size(problem: Problem, size: tuple[int, int, int], deadline: float) -> Outcome:
    """A counterexample of this size, or the certainty that there is none, or neither."""
    if not problem.targeted or time.monotonic() > deadline:
        return "unknown"
    setting = Setting(problem.dropped, problem.primed)
    found = failure_at_size(problem.targeted, problem.assumed, setting, size, deadline)
    return found if isinstance(found, str) or problem.is_solved_by(found) else "unknown"


def smaller_one(problem: Problem, size: Size, deadline: float) -> Outcome:
    """The same answers, for all sizes with no more units, targets or periods, and fewer of one."""
    if size.periods is None:
        return "unknown"
    outcome: Outcome = "none"
    for smaller in sizes_up_to(size.units, size.targets, size.periods):
        found = "none" if smaller == size else at_size(problem, smaller, deadline)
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

    def run(self, deadline: float, each: float) -> InstanceArrays | None:
        """A counterexample, if one is met before every direction takes more than `each` seconds."""
        directions = [(1, 0, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)][bool(self.box[2]) :]
        while directions and time.monotonic() < deadline:
            step = directions.pop(0)
            units, targets, periods = map(int.__add__, self.box, step)
            soon = min(deadline, time.monotonic() + each)
            for size in (x for x in sizes_up_to(units, targets, periods) if x not in self._clear):
                if isinstance(found := at_size(self.problem, size, soon), InstanceArrays):
                    return found
                if found == "unknown":
                    break
                self._clear.add(size)
            else:
                self.box = units, targets, periods
                directions += [step] * (sum(step) == 1)
        return None
