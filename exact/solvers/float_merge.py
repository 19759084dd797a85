"""Large finite horizons: k by floats, then by more bits or exactly wherever they are unsure."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from exact import limits
from exact.instance import Instance
from exact.schedule import Schedule
from exact.solvers.backward import Run
from exact.solvers.driver import exact_size, solve_with, widest
from exact.solvers.increments import is_grouped
from exact.solvers.merge import MERGE, EnclosingMerge
from exact.solvers.scaled import scaled

NAME = "float-merge"
_FIRST_BITS = 256
# Two runs with a division in each cost as much as one exact run on numbers this many times longer.
_BREAK_EVEN = 32
_FEWEST_UNITS_FOR_LIMBS = 200
_MOST_BYTES_FOR_LIMBS = 1_000_000_000


def enforce_work(instance: Instance, periods: int) -> None:
    work = periods * (60_000 + 15 * (len(instance.targets) + 1) * instance.units)
    limits.WORK.enforce(work, "use fewer units, targets or periods")


def _closer_run(instance: Instance, schedule: Schedule, window: range, bits: int) -> Run:
    size = exact_size(MERGE, instance, schedule)
    if size.mean_bits <= _BREAK_EVEN * bits:
        return solve_with(MERGE, instance, schedule=schedule, wanted=window)._run
    size = replace(size, steps=2 * size.steps, bits=bits, mean_bits=bits)
    size.enforce(window)
    data = scaled(instance, bits)
    return Run(EnclosingMerge(data), schedule.prefix, widest(data), window, size)


def certified_rows(instance: Instance, schedule: Schedule, window: range) -> dict[int, Any]:
    """k by period, target and m. The rewards must be rational and concave, and M at least 1."""
    from exact.solvers.floats import guesses

    found = list(guesses(scaled(instance), cast(Sequence[Fraction], schedule.prefix), window))
    doubtful, bits = [guess for guess in found if guess.doubt], _FIRST_BITS
    while doubtful:
        # A state depends on no earlier period and no larger m, and ties are mostly near the end.
        # So the doubts of about the same distance from the end are settled together, cheaply.
        reach = 4 * (len(schedule.prefix) - doubtful[0].n) + 8
        group = [guess for guess in doubtful if len(schedule.prefix) - guess.n <= reach]
        skipped, units = group[-1].n - 1, max(guess.doubt for guess in group)
        part, rest = Instance(units, instance.targets, []), Schedule(schedule.prefix[skipped:])
        run = _closer_run(part, rest, range(1, group[0].n - skipped + 1), bits)
        unsettled = []
        for guess in group:
            rows = run.period(guess.n - skipped).k
            if all(k.lo == k.hi for k in rows):
                guess.k[:, : units + 1] = [k.lo for k in rows]
            else:
                unsettled.append(guess)
        doubtful = unsettled + doubtful[len(group) :]
        bits = 8 * bits if unsettled else _FIRST_BITS
    return {guess.n: guess.k for guess in found}


def exact_value(instance: Instance, schedule: Schedule) -> Fraction | None:
    """Vbar(1, M) from the certified policy; None where the merge on its own does better."""
    data, qs = scaled(instance), cast(Sequence[Fraction], schedule.prefix)
    size = exact_size(MERGE, instance, schedule)
    offers = [row.lo.index(max(row.lo)) for row in data.rewards]
    policy_bytes = 2 * len(qs) * len(instance.targets) * data.units
    if data.units < _FEWEST_UNITS_FOR_LIMBS or is_grouped(offers, data.units):
        return None
    if policy_bytes + size.bits * data.units / 2 > _MOST_BYTES_FOR_LIMBS:
        return None
    from exact.solvers.halves import Halves

    halves = Halves(data, qs)
    if not halves.fits:
        return None
    limits.WORK.enforce(size.work / 2, "use --policy, or fewer units, targets or periods")
    return halves.value(certified_rows(instance, schedule, range(1, len(qs) + 1)))
