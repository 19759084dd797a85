"""From an instance to a solution, for any method: where to start the backward run, and how."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, chain, pairwise
from typing import Literal, cast

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import as_interval
from exact.arithmetic.rationals import LONG_BITS, big
from exact.arithmetic.real_expressions import Real
from exact.errors import InputError, LimitError
from exact.model.instance import (
    Instance,
    has_rational_data,
    longest_rise,
    period_data,
    table_of,
    timeline,
)
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.results.solution import Solution
from exact.solvers import costs
from exact.solvers.backward_run import Reader, Recursion, Run
from exact.solvers.costs import Workload
from exact.solvers.integer_data import Scaled, Scaling, shared_denominator, unit_bound

DEFAULT_DIGITS = 20
DEFAULT_PERIODS = 10
# A true tie is never settled by more digits, so the search for k has to stop.
_REFINEMENTS_FOR_K = 2
_FIRST_MARGIN = 32
_CUT_BEFORE_GIVING_UP = 1000
_WORK_FOR_A_TRIAL = 10**9


@dataclass(frozen=True)
class Method:
    """A way to solve: its recursions, exact and enclosing, and its fixed point on a cycle.

    `tries` says which j get a total. `refined` is the size of a run once its data are known.
    """

    name: str
    exact: Callable[[Scaling], Recursion]
    enclosing: Callable[[Scaling], Recursion]
    cycle_start: Callable[[Scaled, Sequence[Fraction]], Row]
    tries: Literal["every", "merged", "useful"]
    refined: Callable[[Workload, Scaled], Workload] = lambda size, _: size

    @property
    def for_bounds(self) -> "Method":
        """Pruning needs exact data, so on bounds it is the definition."""
        return replace(self, name="definition", tries="every") if self.tries == "useful" else self

    def size(self, instance: Instance, steps: int, bits: float, mean_bits: float) -> Workload:
        rise = longest_rise(instance) if self.tries == "merged" else None
        table = table_of(instance)
        lengths = (getattr(s, "denominator", 2).bit_length() for s in table.some_survival)
        # A chance of survival that still changes at every sample makes every j useful.
        useful = instance.units + 1 if len(set(table.some_survival)) > 3 else 1
        wider = (
            max(lengths, default=0),
            table.operations(steps),
            useful if self.tries == "useful" else 0,
        )
        return Workload(instance.units, len(instance.targets), steps, bits, mean_bits, rise, *wider)


def listed_periods(schedule: Schedule, wanted: range | None) -> range:
    """The periods that a solution lists: those wanted that exist, or the default."""
    if wanted is None:
        return range(1, (schedule.distinct or DEFAULT_PERIODS) + 1)
    if schedule.last is None:
        limits.PERIODS.enforce(len(wanted) if schedule.cycle else wanted[-1])
        return wanted
    if wanted[0] > schedule.last:
        raise InputError(f"there is no period {wanted[0]}; the last one is {schedule.last}")
    return range(wanted[0], min(wanted[-1], schedule.last) + 1)


def kept_periods(schedule: Schedule, listed: range) -> range:
    """The periods to keep so that all the listed ones can be read."""
    if not schedule.cycle or listed[-1] <= len(schedule.prefix):
        return listed
    return range(min(listed[0], len(schedule.prefix) + 1), (schedule.distinct or 0) + 1)


def solve_with(
    method: Method,
    instance: Instance,
    *,
    schedule: Schedule | None = None,
    digits: int = DEFAULT_DIGITS,
    wanted: range | None = None,
    value_only: bool = False,
    runs: int = 1,
    reader: Reader | None = None,
    enclose: bool = False,
) -> Solution:
    """Solve the instance, under `schedule` in place of its own horizon if one is given.

    `runs` is how many such solves the caller has in mind, for the estimate of work. If the answer
    is exact, a `reader` is shown each period on the way, and the solution keeps none.
    `enclose` gives bounds even on rational data.
    """
    schedule = timeline(instance, schedule)
    listed = listed_periods(schedule, wanted)
    if schedule.tail:
        schedule = schedule.read_to(listed[-1])
        listed = listed_periods(schedule, wanted)
    window = kept_periods(schedule, listed)
    read = range(0) if value_only or reader else window
    if not enclose:
        least_size(method, instance, schedule).enforce(read, runs)
    is_rational = has_rational_data(instance, schedule)
    if is_rational and not enclose:
        data = period_data(instance, schedule.prefix + schedule.cycle)
        scaling, size = Scaling(instance, None, len(data)), exact_size(method, instance, schedule)
        last = scaling[data[-1].arrivals]
        size = _affordable(method, last, schedule, size, read, runs)
        after = _after(method, last, schedule, size)
        run = Run(method.exact(scaling), data, after, window, size, reader)
        return Solution(instance, "exact", method.name, listed, None, True, schedule, run)
    # On rational data a k in doubt is mostly a true tie, which more bits would not settle.
    method, settle_k = method.for_bounds, not (value_only or is_rational)
    run, narrow = _enclose(method, instance, schedule, window, digits, settle_k, runs)
    return Solution(instance, "enclosure", method.name, listed, digits, narrow, schedule, run)


def least_size(method: Method, instance: Instance, schedule: Schedule) -> Workload:
    """A lower bound on a run's size, known before the rewards are tabled."""
    steps = schedule.distinct or len(schedule.prefix) + 2 * _FIRST_MARGIN
    size = method.size(instance, steps, 64, 64)
    survival = table_of(instance).some_survival
    if not (survival and schedule.is_rational) or Real in map(type, survival):
        return size
    # Each period's values are longer by a chance of survival.
    bits = 64 + steps * size.survival_bits
    return replace(size, bits=bits, mean_bits=bits / 2)


def _survival_denominator(instance: Instance, units: int) -> int:
    rows = table_of(instance).survival or ()
    return shared_denominator(chain(*(row[: units + 1] for row in rows)), units)


def exact_bits(instance: Instance, schedule: Schedule, units: int = 0) -> tuple[float, float]:
    """The length of the longest exact value and the mean, but for the digits of the rewards."""
    table, last, units = table_of(instance), schedule.distinct or 1, units or instance.units
    # Chances that vary are judged by a few periods.
    samples = {1} if table.chances_steady == 1 else {1, (last + 1) // 2, last}
    total = max(shared_denominator(table.chances(n), len(table.targets)) for n in samples)
    total *= _survival_denominator(instance, units)
    prefix = costs.growth(cast(Sequence[Fraction], schedule.prefix), total)
    cycle = costs.growth(cast(Sequence[Fraction], schedule.cycle), total) * (units + 1)
    bits = 64 + cycle + prefix
    return bits, bits - prefix / 2


def exact_size(method: Method, instance: Instance, schedule: Schedule, units: int = 0) -> Workload:
    """The size of an exact run, but for the digits of the rewards; on fewer `units`, if given."""
    units, steps = units or instance.units, len(schedule.prefix) + len(schedule.cycle)
    size = method.size(instance, steps, *exact_bits(instance, schedule, units))
    sure = _survival_denominator(instance, units) if table_of(instance).survival else 0
    return replace(size, units=units, survival_bits=sure.bit_length())


def _measured(method: Method, data: Scaled, cycle: Sequence[Fraction], size: Workload) -> Workload:
    """The size of a cycle from a trial on fewer units, since the worst case is rare."""
    each_unit, units = costs.growth(cycle, data.total), data.units
    while units > 1:
        units //= 2
        trial = replace(size, units=units, bits=each_unit * (units + 1))
        if costs.cycle_work(trial, len(cycle)) <= _WORK_FOR_A_TRIAL:
            rows = tuple(row.part(0, units + 1) for row in data.rewards)
            start = method.cycle_start(replace(data, units=units, rewards=rows, derived={}), cycle)
            saved = data.units * max(0, each_unit - start.denominator.bit_length() / units)
            return replace(size, bits=size.bits - saved, mean_bits=size.mean_bits - saved)
    return size


def _affordable(
    method: Method, data: Scaled, schedule: Schedule, size: Workload, read: range, runs: int
) -> Workload:
    """The size of an exact run, now that the rewards are known, if it is within the limits."""
    reward_bits = max(max(row.hi) for row in data.rewards).bit_length() + data.scale.bit_length()
    size = replace(size, bits=size.bits + reward_bits, mean_bits=size.mean_bits + reward_bits)
    size = method.refined(size, data)
    if cycle := cast(Sequence[Fraction], schedule.cycle):
        runs_of_cycle = min(runs, 3)
        work = runs_of_cycle * costs.cycle_work(size, len(cycle))
        if work > limits.WORK.most or not size.is_within_limits(read):
            size = _measured(method, data, cycle, size)
        work = runs_of_cycle * costs.cycle_work(size, len(cycle))
        limits.WORK.enforce(work, "use fewer units or a shorter cycle")
    size.enforce(read, runs)
    return size


def _after(method: Method, data: Scaled, schedule: Schedule, size: Workload) -> Row:
    """The exact Vbar that follows the listed periods."""
    if schedule.cycle:
        return method.cycle_start(data, cast(Sequence[Fraction], schedule.cycle))
    whole = big if size.bits > LONG_BITS else int
    return exact_row([whole(0)] * (data.units + 1), whole(data.scale))


def first_bits(digits: int) -> int:
    return math.ceil(digits * math.log2(10)) + 40


def most_bits(digits: int) -> int:
    """With so many, a k that is still in doubt is left undecided."""
    return first_bits(digits) << _REFINEMENTS_FOR_K


def _enclose(
    method: Method,
    instance: Instance,
    schedule: Schedule,
    window: range,
    digits: int,
    settle_k: bool,
    runs: int,
) -> tuple[Run, bool]:
    """Cut the horizon ever later, with ever more bits, until the width asked for is met."""
    # Half the width is left for printing, which rounds outward.
    goal = Fraction(1, 2 * 10**digits)
    bits, margin, refinements = first_bits(digits), _FIRST_MARGIN, 0
    found: tuple[Run, bool] | None = None
    if schedule.last and all(q == 1 for q in schedule.prefix[:-1]):
        margin = schedule.last  # nothing fades, so no earlier cut could be narrow
    while True:
        cut = min(window[-1] + margin, schedule.last or limits.PERIODS.most + _FIRST_MARGIN)
        size = method.size(instance, 2 * cut, bits, bits)
        table, cells = table_of(instance), instance.units * len(instance.targets)
        is_too_long = min(cut, table.rewards_steady or cut) * cells > limits.REWARD_CELLS.most
        if found and (is_too_long or not size.is_within_limits(window)):
            return found
        size.enforce(window, 1 if found else runs)
        scaling, data = Scaling(instance, bits), period_data(instance, schedule.first(cut))
        run = Run(method.enclosing(scaling), data, widest(scaling, data), window, size)
        narrow, decided = _quality(run, goal)
        if found and found[1] and not narrow:
            return found
        before, found = found, (run, narrow)
        if before and not narrow and data[-1].q:
            cuts = [(len(each.data), each.first_vbar.widest()) for each in (before[0], run)]
            if is_hopeless(cuts[0], cuts[1], schedule, goal):
                return found
        if narrow and (decided or not settle_k or refinements == _REFINEMENTS_FOR_K):
            return found
        if narrow or not data[-1].q:
            bits *= 2
            refinements += narrow
        elif cut > limits.PERIODS.most:
            return found
        margin *= 2


def _log(number: Fraction) -> float:
    return math.log(number.numerator) - math.log(number.denominator) if number else -math.inf


def is_hopeless(
    before: tuple[int, Fraction], now: tuple[int, Fraction], schedule: Schedule, goal: Fraction
) -> bool:
    """Whether no cut within the limit on periods seems able to give the width asked for.

    It is given two cuts, each with its width. So it is with salvage, if the horizon may never end.
    A wrong guess only leaves bounds wider.
    """
    cut, most = now[0], limits.PERIODS.most
    if cut < _CUT_BEFORE_GIVING_UP or cut == before[0]:
        return False
    width = _log(now[1])
    by_trend = (_log(before[1]) - width) * most / (cut - before[0])
    marks = [min(cut << doubling, most) for doubling in range((most // cut).bit_length() + 1)]
    by_ending = 0.0
    try:
        for start, end in pairwise(marks):
            qs = (reals.as_number(schedule.q(n)) for n in (start, start + 1, end - 1, end))
            by_ending -= (end - start) * _log(min(as_interval(q).lo for q in qs))
    except LimitError:
        return False
    return max(by_trend, by_ending) < width - _log(goal)


def widest(scaling: Scaling, data: Sequence[PeriodData]) -> Row:
    """Bounds on Vbar(., m) after these periods, whatever the q's and chances that follow.

    Spending nothing earns L(m) or nothing. No unit earns more than the best rate, and at most one
    of L(0..m) is paid.
    """
    if not data[-1].q:
        most = 0
    elif scaling.table.steady == 1:
        most = unit_bound(scaling.first)
    else:
        most = math.ceil(scaling.table.best_rate(len(data) + 1) * scaling.scale)
    lo, hi, _ = scaling.salvage or exact_row([0] * (scaling.units + 1))
    best = list(accumulate(hi, max, initial=0))[1:]
    return Row([min(x, 0) for x in lo], [most * m + x for m, x in enumerate(best)], scaling.scale)


def _quality(run: Run, goal: Fraction) -> tuple[bool, bool]:
    """Whether all values are narrow enough, and if so, whether every k is certified."""
    if run.first_vbar.widest() > goal:
        return False, False
    decided = True
    for n in reversed(run.window):
        period = run.period(n)
        if any(row.widest() > goal for row in (period.vbar, *period.v)):
            return False, False
        decided = decided and all(row.lo == row.hi for row in period.k)
    return True, decided
