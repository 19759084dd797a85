"""What one could expect to earn if told at the start how many periods there will be.

That is the mean of F(N), where F(t) is the optimum on a fixed horizon of t periods. Where the data
have stopped changing, F(t+1) is one step of the recursion from F(t).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import cast

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.intervals import Number
from exact.arithmetic.rationals import big, long_lcm, ratio
from exact.arithmetic.real_expressions import Scalar
from exact.evaluating.narrowing import Precision, narrowed, widest_of
from exact.evaluating.transitions import weighted
from exact.model.instance import Instance, arrivals_in, has_rational_data, table_of, timeline
from exact.model.period_data import PeriodData
from exact.model.schedule import ZERO, Schedule
from exact.progress import tracked
from exact.solvers.backward_run import Recursion, State
from exact.solvers.driver import Method, exact_size
from exact.solvers.integer_data import Scaling

_ONE = Fraction(1)


def _may_end(qs: Sequence[Scalar]) -> list[int]:
    """The periods that may be the last; and the last of those given, in any case."""
    return [t for t, q in enumerate(qs, 1) if q != 1 or t == len(qs)]


def _steps(instance: Instance, ends: Sequence[int]) -> int:
    steady = table_of(instance).steady or ends[-1]
    return ends[-1] + sum(min(t, steady - 1) for t in ends)


def _fixed_horizons(instance: Instance, recursion: Recursion, ends: Sequence[int]) -> Iterator[Row]:
    """F(t) for each of these t, which are in rising order."""
    steady = table_of(instance).steady or ends[-1]
    nothing = exact_row([big(0)] * (instance.units + 1), big(recursion.scaling.scale))

    def step(later: State | None, n: int) -> State:
        data = PeriodData(ZERO if later is None else _ONE, arrivals_in(instance, n))
        return recursion.step(recursion.state(nothing) if later is None else later, data)

    # The state of period `steady`, on a horizon of `length` periods.
    shared, length = None, steady - 1
    for t in tracked(ends, len(ends), "solving each fixed horizon"):
        while length < t:
            shared, length = step(shared, steady), length + 1
        state = shared
        for n in range(min(t, steady - 1), 0, -1):
            state = step(state, n)
        yield recursion.vbar(state)


def _exactly(
    instance: Instance, method: Method, schedule: Schedule, amounts: Sequence[int]
) -> list[Number]:
    qs = cast(Sequence[Fraction], schedule.prefix)
    ends = _may_end(qs)
    runs = _steps(instance, ends) / len(qs)
    limits.WORK.enforce(runs * exact_size(method, instance, schedule).work, "use fewer periods")
    values = _fixed_horizons(instance, method.exact(Scaling(instance, None, len(qs))), ends)
    # The sums are over `chances_over` times `values_over`, and `reach` is over the first.
    sums, reach, chances_over, values_over = [big(0)] * len(amounts), big(1), big(1), big(1)
    for t, row in zip(ends, values, strict=True):
        top, bottom = qs[t - 1].as_integer_ratio()
        over = long_lcm(values_over, row.denominator)
        lift, mass = (
            bottom * (over // values_over),
            reach * (bottom - top) * (over // row.denominator),
        )
        sums = [lift * total + mass * row.lo[m] for total, m in zip(sums, amounts, strict=True)]
        reach, chances_over, values_over = reach * top, chances_over * bottom, over
    return [ratio(total, chances_over * values_over) for total in sums]


def _of_longer_horizons(scaling: Scaling, last_solved: Row) -> Row:
    """Bounds on F(t) for all later t. Without salvage, one more period can do no harm."""
    scale = scaling.scale
    rate = math.ceil(scaling.table.best_rate(1) * scale)
    lo, hi, _ = scaling.salvage or exact_row([0] * (scaling.units + 1))
    best = list(accumulate(hi, max, initial=0))[1:]
    least = [min(x, 0) for x in lo] if scaling.salvage else last_solved.lo
    return Row(least, [rate * m + x for m, x in enumerate(best)], scale)


def _enclosed(
    instance: Instance, method: Method, qs: Sequence[Scalar], bits: int, amounts: Sequence[int]
) -> list[Number]:
    ends = _may_end(qs)
    method.for_bounds.size(instance, 2 * _steps(instance, ends), bits, bits).enforce(range(0))
    scaling = Scaling(instance, bits)
    grid = scaling.scale
    lo, hi = [0] * len(amounts), [0] * len(amounts)

    def add(chance_lo: int, chance_hi: int, row: Row) -> None:
        wanted = Row([row.lo[m] for m in amounts], [row.hi[m] for m in amounts])
        for sums, terms in zip((lo, hi), weighted(chance_lo, chance_hi, wanted), strict=True):
            sums[:] = [total + term for total, term in zip(sums, terms, strict=True)]

    reach_lo = reach_hi = grid
    for t, row in zip(
        ends, _fixed_horizons(instance, method.enclosing(scaling), ends), strict=True
    ):
        q_lo, q_hi = reals.bracket(qs[t - 1], grid)
        q_lo, q_hi = max(q_lo, 0), min(q_hi, grid)
        add(reach_lo * (grid - q_hi) // grid, -(-reach_hi * (grid - q_lo) // grid), row)
        reach_lo, reach_hi = reach_lo * q_lo // grid, -(-reach_hi * q_hi // grid)
    if reach_hi:
        add(reach_lo, reach_hi, _of_longer_horizons(scaling, row))
    return outward(lo, hi, grid, grid).numbers()


def known_horizon(
    instance: Instance, method: Method, amounts: Sequence[int], precision: Precision
) -> list[Number]:
    """With each of these numbers of units. It is exact if the data are rational and finite."""
    schedule = timeline(instance)
    if schedule.last and not precision.encloses and has_rational_data(instance):
        return _exactly(instance, method, schedule, amounts)

    def enclose(cut: int) -> tuple[list[Number], Fraction]:
        values = _enclosed(instance, method, schedule.first(cut), precision.bits, amounts)
        return values, widest_of(values)

    return narrowed(enclose, schedule, precision)
