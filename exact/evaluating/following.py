"""The value of a policy in every period: exact where it can be, and enclosed otherwise.

It is exact if the data are rational, the policy is decided, and the horizon ends or repeats along
with the policy. Else the horizon is cut, and what follows is bounded for any policy at all.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from exact import limits
from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import Number
from exact.arithmetic.rationals import big
from exact.errors import InputError
from exact.evaluating import recursion
from exact.evaluating.narrowing import Precision, narrowed
from exact.evaluating.transitions import Course, Transition
from exact.model.instance import Instance, has_rational_data, period_data, timeline
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.results.solved_states import not_kept
from exact.solvers.driver import exact_bits, kept_periods, widest
from exact.solvers.integer_data import Scaling

# In the units of `limits.WORK`: for a period, for a state, and for a limb of an exact value.
_WORK_FOR_A_PERIOD, _WORK_FOR_A_STATE, _WORK_FOR_A_LIMB = 20_000, 300, 5


class Uncovered(InputError):
    """A policy can reach a state of which it says nothing."""


class Repetition(NamedTuple):
    """From period `start` on, something is the same every `length` periods."""

    start: int = 1
    length: int = 1

    def joined(self, other: "Repetition") -> "Repetition":
        return Repetition(max(self.start, other.start), math.lcm(self.length, other.length))


def shared_schedule(instance: Instance, repetition: Repetition | None) -> Schedule:
    """The instance's own, which repeats only where the policy is known to as well."""
    schedule = timeline(instance).repeating_from(repetition.start if repetition else None)
    if not (repetition and schedule.cycle):
        return schedule
    length = math.lcm(len(schedule.cycle), repetition.length)
    limits.PERIODS.enforce(length, "the policy and the horizon realign too rarely")
    return replace(schedule, cycle=schedule.cycle * (length // len(schedule.cycle)))


@dataclass(frozen=True)
class Followed:
    """`rows` are Wbar in the periods kept. If it `has_gaps`, only `vbar` can say which are true."""

    instance: Instance
    schedule: Schedule
    is_exact: bool
    rows: dict[int, Row]
    has_gaps: bool
    # The transition of each period that was read.
    transition: Callable[[int], Transition]
    periods_read: int
    _covered: dict[int, set[int]] = field(default_factory=lambda: defaultdict(set))

    @property
    def width(self) -> Fraction:
        return max(row.widest() for row in self.rows.values())

    def vbar(self, n: int, m: int) -> Number:
        n = self.schedule.folded(n)
        if n not in self.rows:
            raise not_kept(n)
        if self.has_gaps:
            self._require_covered(n, m)
        return self.rows[n].at(m)

    def _require_covered(self, n: int, m: int) -> None:
        """Go forward through all the states that can be reached from this one."""
        amounts = {m}
        seen: dict[int, set[int]] = defaultdict(set)
        while amounts := amounts - self._covered[n] - seen[n]:
            seen[n] |= amounts
            transition = self.transition(n)
            if gaps := [gap for gap in transition.gaps if gap[0] in amounts]:
                raise uncovered(self.instance, n, *max(gaps, key=lambda gap: gap[0]))
            amounts = _successors(transition, amounts)
            n = self.schedule.folded(n + 1)
            if n > self.periods_read:
                break
        for period, safe in seen.items():
            self._covered[period] |= safe


def uncovered(instance: Instance, n: int, m: int, i: int) -> Uncovered:
    """i is 0 if no target is meant."""
    target = f", i = {i}" if i else ""
    if i and instance.targets[i - 1].name:
        target += f" ({instance.targets[i - 1].name})"
    return Uncovered(f"it can reach the state n = {n}, m = {m}{target}, but does not cover it")


def _successors(transition: Transition, amounts: set[int]) -> set[int]:
    found = {left[m] for chance, left in transition.branches for m in amounts if chance.hi[m]}
    for m, options in transition.doubts:
        if m in amounts:
            found.update(option.left for option in options if option.chance[1])
    return found


def enforce_work(instance: Instance, periods: int, mean_bits: float, runs: int = 1) -> None:
    per_amount = _WORK_FOR_A_STATE * (len(instance.targets) + 3) + _WORK_FOR_A_LIMB * mean_bits / 64
    work = runs * periods * (_WORK_FOR_A_PERIOD + (instance.units + 1) * per_amount)
    limits.WORK.enforce(work, "use fewer units, targets or periods")


def follow(
    instance: Instance,
    course: Course,
    repetition: Repetition | None,
    periods: range,
    precision: Precision,
    *,
    may_be_exact: bool = True,
) -> Followed:
    """What the policy earns from each of these periods on."""
    schedule = shared_schedule(instance, repetition)
    if may_be_exact and not precision.encloses and has_rational_data(instance, schedule):
        with suppress(recursion.NeedsBounds):
            return _exactly(instance, course, schedule, kept_periods(schedule, periods))
    schedule = schedule.repeating_from(None)

    def enclose(cut: int) -> tuple[Followed, Fraction]:
        enforce_work(instance, 2 * cut, precision.bits)
        scaling, data = (
            Scaling(instance, precision.bits),
            period_data(instance, schedule.first(cut)),
        )
        after = of_any_policy(scaling, data)
        found = _backward(instance, course, schedule, scaling, data, after, periods)
        return found, found.width

    return narrowed(enclose, schedule, precision, periods[-1])


def _exactly(instance: Instance, course: Course, schedule: Schedule, window: range) -> Followed:
    count = len(schedule.prefix) + len(schedule.cycle)
    _, mean_bits = exact_bits(instance, schedule)
    enforce_work(instance, count, mean_bits)
    limits.MEMORY.enforce(bytes_to_keep(instance, schedule, window), "keep fewer periods")
    data = period_data(instance, schedule.prefix + schedule.cycle)
    scaling = Scaling(instance, None, count)
    after = exact_start(course, schedule, scaling, data, scaling.salvage)
    return _backward(instance, course, schedule, scaling, data, after, window)


def bytes_to_keep(instance: Instance, schedule: Schedule, periods: range) -> float:
    is_exact = has_rational_data(instance, schedule)
    mean_bits = exact_bits(instance, schedule)[1] if is_exact else 1000
    return len(periods) * (instance.units + 1) * (50 + mean_bits / 8)


def exact_start(
    course: Course,
    schedule: Schedule,
    scaling: Scaling,
    data: Sequence[PeriodData],
    salvage: Row | None,
) -> Row:
    """The exact Wbar that follows the listed periods."""
    if not schedule.cycle:
        return exact_row([big(0)] * (scaling.units + 1), big(scaling.scale))
    periods = range(len(schedule.prefix) + 1, len(data) + 1)
    transitions = [course(n, scaling[data[n - 1].arrivals]) for n in periods]
    return recursion.cycle_start(schedule.cycle, salvage, transitions, scaling.scale)


def of_any_policy(scaling: Scaling, data: Sequence[PeriodData]) -> Row:
    """Bounds on Wbar after these periods. Unlike the optimum, a policy may choose a loss."""
    if not data[-1].q:
        return exact_row([0] * (scaling.units + 1), scaling.scale)
    lo, hi, scale = widest(scaling, data)
    loss = math.ceil(scaling.table.best_rate(len(data) + 1, of_losses=True) * scale)
    return Row([x - loss * m for m, x in enumerate(accumulate(lo, min))], hi, scale)


def _backward(
    instance: Instance,
    course: Course,
    schedule: Schedule,
    scaling: Scaling,
    data: Sequence[PeriodData],
    after: Row,
    window: range,
) -> Followed:
    is_exact = scaling.bits is None
    step = recursion.exact_step if is_exact else recursion.enclosing_step
    transition = partial(_transition, course, scaling, data)
    rows, row, has_gaps = {}, after, False
    for n in tracked(range(len(data), 0, -1), len(data), "following the policy"):
        own = transition(n)
        has_gaps = has_gaps or bool(own.gaps)
        row = step(row, data[n - 1].q, scaling.salvage, own)
        if n in window or n == 1:
            rows[n] = row
    return Followed(instance, schedule, is_exact, rows, has_gaps, transition, len(data))


def _transition(course: Course, scaling: Scaling, data: Sequence[PeriodData], n: int) -> Transition:
    return course(n, scaling[data[n - 1].arrivals])
