"""Which of the paper's hypotheses an instance meets: True, False, or None for unknown."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import chain, pairwise
from operator import ge, sub
from typing import Any, cast

from exact.arithmetic import reals
from exact.arithmetic.intervals import all_true
from exact.arithmetic.rationals import LONG_BITS, long_lcm
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import LimitError
from exact.model.formula_tails import FormulaTail, far_samples
from exact.model.instance import PERIODS_LOOKED_AT, Instance, classes_of, menu_of, table_of
from exact.model.schedule import SCANNED_PERIODS, ZERO, Schedule, schedule_of

MONOTONE_Q = "monotone-q"
CONCAVE = "concave-rewards"
NONDECREASING = "nondecreasing-rewards"
HYPOTHESES = (MONOTONE_Q, CONCAVE, NONDECREASING)
CONSTANT_PROBABILITIES = "constant-probabilities"
CONSTANT_REWARDS = "constant-rewards"
NO_SALVAGE = "no-salvage"
SURE_SURVIVAL = "sure-survival"
# What makes the wider model the paper's.
RESTRICTIONS = (CONSTANT_PROBABILITIES, CONSTANT_REWARDS, NO_SALVAGE, SURE_SURVIVAL)
_STRETCH = 30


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


def _rises(schedule: Schedule, n: int, later: int) -> bool:
    return reals.is_at_most(schedule.q(later), schedule.q(n)) is False


def _rise_in_formula(schedule: Schedule, count: int) -> int | None:
    """A rise past period `count` that samples reveal, though the horizon may end before it."""
    with suppress(LimitError):
        for low, high in pairwise([count, *far_samples(count)]):
            if _rises(schedule, low, high):
                # A net rise over a stretch lies in one of its halves.
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (low, middle) if _rises(schedule, low, middle) else (middle, high)
                return low if _rises(schedule, low, high) else None
    return None


@lru_cache(maxsize=64)
def _sought_rise(schedule: Schedule) -> tuple[int | None, Schedule]:
    """The first rise found, and the schedule as it is known after looking for one."""
    if schedule.never_rises:
        return None, schedule
    count = schedule.distinct or len(schedule.prefix) + SCANNED_PERIODS
    found = next((n for n in range(1, count + 1) if _rises(schedule, n, n + 1)), None)
    if not found and isinstance(schedule.tail, FormulaTail):
        found = _rise_in_formula(schedule, count)
        if found and (end := schedule.tail.first_zero(count, found)):
            return _sought_rise(schedule.read_to(end))
    return found, schedule


def first_rise(schedule: Schedule) -> int | None:
    """An n with 0 < q_n < q_(n+1) that can be reached. Only on a formula can one be missed."""
    return _sought_rise(schedule)[0]


def is_monotone(schedule: Schedule) -> bool | None:
    """Whether q is nonincreasing. No finite reading of an endless formula can show that it is."""
    if schedule.tail:
        rise, schedule = _sought_rise(schedule)
        if schedule.tail:
            return True if schedule.never_rises else False if rise else None
    return _all_at_most(pairwise(schedule.first((schedule.distinct or 0) + 1)[::-1]))


def _whole_steps(row: Sequence[Scalar]) -> Iterator[list[int]]:
    """A rational row's increments as integers, which compare faster, in stretches that overlap.

    Each stretch has a positive factor of its own, since a whole row's could be very long.
    """
    for start in range(0, max(1, len(row) - 2), _STRETCH):
        pairs = [x.as_integer_ratio() for x in cast(Any, row[start : start + _STRETCH + 2])]
        bottoms = [bottom for _, bottom in pairs]
        shared = (long_lcm if max(bottoms).bit_length() > LONG_BITS else math.lcm)(*bottoms)
        values = [top * (shared // bottom) for top, bottom in pairs]
        yield list(map(sub, values[1:], values))


def is_concave_row(row: Sequence[Scalar]) -> bool | None:
    if Real not in map(type, row):
        return all(all(map(ge, steps, steps[1:])) for steps in _whole_steps(row))
    return _all_at_most((after, before) for before, after in pairwise(increments(row)))


def _is_nondecreasing_row(row: Sequence[Scalar]) -> bool | None:
    if Real not in map(type, row):
        return all(min(steps, default=0) >= 0 for steps in _whole_steps(row))
    return _all_at_most(pairwise(row))


def _periods_read(instance: Instance, steady: int | None) -> tuple[range, bool]:
    """The periods in which to look at a datum, and whether they are all in which it can change."""
    count = min(filter(None, (instance.horizon.periods, steady)), default=None)
    return range(1, (count or PERIODS_LOOKED_AT) + 1), count is not None


def _every_row(instance: Instance, test: Callable[[Sequence[Scalar]], bool | None]) -> bool | None:
    if menu_of(instance) or classes_of(instance):
        return True  # each reward rises at one rate, and is then level
    table = table_of(instance)
    if test in table.findings:
        return table.findings[test]
    periods, is_all = _periods_read(instance, table.rewards_steady)
    outcomes: list[bool | None] = [is_all or None]
    for row in (row for n in periods for row in table.rewards(n)):
        outcomes.append(test(row[: table.rise + 2]))  # of a level end, two entries tell all
        if outcomes[-1] is False:
            break
    return table.findings.setdefault(test, all_true(outcomes))


def is_concave(instance: Instance) -> bool | None:
    """Whether every row of rewards is concave; None if that cannot be told."""
    return _every_row(instance, is_concave_row)


def _are_equal(pairs: Iterable[tuple[Scalar, Scalar]]) -> bool | None:
    return _all_at_most(pair for a, b in pairs if a != b for pair in ((a, b), (b, a)))


def _is_constant(instance: Instance, steady: int | None, rows: Callable[[int], Any]) -> bool | None:
    periods, is_all = _periods_read(instance, steady)
    later = (zip(chain(*rows(1)), chain(*rows(n)), strict=True) for n in periods[1:])
    return all_true([_are_equal(chain.from_iterable(later)), is_all or None])


def restrictions(instance: Instance) -> dict[str, bool | None]:
    """Those of the paper's restrictions that an instance is not known to meet."""
    table = table_of(instance)
    met = (
        _is_constant(instance, table.chances_steady, lambda n: [table.chances(n)]),
        _is_constant(instance, table.rewards_steady, table.rewards),
        _are_equal((x, ZERO) for x in table.salvage or ()),
        _are_equal((s, Fraction(1)) for row in table.survival or () for s in row),
    )
    return {name: x for name, x in zip(RESTRICTIONS, met, strict=True) if not x}


def hypotheses(instance: Instance) -> dict[str, bool | None]:
    """Say which hypotheses an instance meets.

    Parameters
    ----------
    instance : Instance
        The instance.

    Returns
    -------
    dict of str to bool or None
        By the hypothesis's id. None means that it is not established. The four that make the wider
        model the paper's appear only if they are not True.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> hypotheses(coin)["monotone-q"]
    True
    """
    return {
        MONOTONE_Q: is_monotone(schedule_of(instance.horizon)),
        CONCAVE: is_concave(instance),
        NONDECREASING: _every_row(instance, _is_nondecreasing_row),
        **restrictions(instance),
    }
