"""Which of the paper's hypotheses an instance meets: True, False, or None for unknown."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from exact import reals
from exact.horizon import schedule_of
from exact.instance import Instance, reward_table
from exact.intervals import all_true
from exact.reals import Scalar
from exact.schedule import SCANNED_PERIODS, ZERO, Schedule

MONOTONE_Q = "monotone-q"
CONCAVE = "concave-rewards"
NONDECREASING = "nondecreasing-rewards"
HYPOTHESES = (MONOTONE_Q, CONCAVE, NONDECREASING)


def _all_at_most(pairs: Iterable[tuple[Scalar, Scalar]]) -> bool | None:
    outcome: bool | None = True
    for left, right in pairs:
        if left is not right:
            outcome = all_true([outcome, reals.is_at_most(left, right)])
            if outcome is False:
                break
    return outcome


def increments(row: Sequence[Scalar]) -> list[Scalar]:
    return [ZERO if after is before else after - before for before, after in pairwise(row)]


def is_monotone(schedule: Schedule) -> bool | None:
    """Whether q is nonincreasing. No finite reading of a formula can show that it is."""
    if schedule.never_rises:
        return True
    count = schedule.distinct or len(schedule.prefix) + SCANNED_PERIODS
    outcome = _all_at_most((schedule.q(n + 1), schedule.q(n)) for n in range(1, count + 1))
    return None if outcome and schedule.tail else outcome


def is_concave(instance: Instance) -> bool | None:
    rows = map(increments, reward_table(instance))
    return _all_at_most((after, before) for row in rows for before, after in pairwise(row))


def hypotheses(instance: Instance) -> dict[str, bool | None]:
    """For each hypothesis id, whether the instance meets it; None if that is not known."""
    return {
        MONOTONE_Q: is_monotone(schedule_of(instance.horizon)),
        CONCAVE: is_concave(instance),
        NONDECREASING: _all_at_most(p for row in reward_table(instance) for p in pairwise(row)),
    }
