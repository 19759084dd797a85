"""Large finite horizons: k by floats, then by more bits or exactly wherever they are unsure."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exact import limits
from exact.arithmetic.real_expressions import Scalar
from exact.model.instance import Instance, period_data
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.solvers.backward_run import Run, run_of
from exact.solvers.concave.increments import is_grouped
from exact.solvers.concave.merge import MERGE, EnclosingMerge
from exact.solvers.driver import exact_size, solve_with, widest
from exact.solvers.integer_data import Scaling

if TYPE_CHECKING:
    from exact.solvers.concave.certified_doubles import Guess

NAME = "float-merge"
_FIRST_MARGIN = 32
# Bounds may have to be found again, and exact numbers never, so these may cost somewhat more.
_BREAK_EVEN = 3
_FEWEST_UNITS_FOR_LIMBS, _FEWEST_PERIODS_FOR_LIMBS = 200, 30
_MOST_BYTES_FOR_LIMBS = 1_000_000_000


def enforce_work(instance: Instance, periods: int) -> None:
    work = periods * (60_000 + 15 * (len(instance.targets) + 1) * instance.units)
    limits.WORK.enforce(work, "use fewer units, targets or periods")


def _closer_run(instance: Instance, qs: Sequence[Scalar], window: range, margin: int) -> Run:
    """Bounds from `margin` periods past the window; or, where that is no cheaper, exact numbers."""
    cut, bits, schedule = min(window[-1] + margin, len(qs)), 4 * margin, Schedule(tuple(qs))
    size = MERGE.size(instance, 2 * cut, bits, bits)
    if exact_size(MERGE, instance, schedule).work <= _BREAK_EVEN * size.work:
        return run_of(solve_with(MERGE, instance, schedule=schedule, wanted=window))
    size.enforce(window)
    scaling, data = Scaling(instance, bits), period_data(instance, qs[:cut])
    return Run(EnclosingMerge(scaling), data, widest(scaling, data), window, size)


def _settle(instance: Instance, schedule: Schedule, doubtful: list["Guess"]) -> None:
    """Mend doubtful k on a part of the instance: no earlier period or larger m matters."""
    margin = _FIRST_MARGIN
    while doubtful:
        skipped, units = doubtful[-1].n - 1, max(guess.doubt for guess in doubtful)
        part, window = Instance(units, instance.targets, []), range(1, doubtful[0].n - skipped + 1)
        run, unsettled = _closer_run(part, schedule.prefix[skipped:], window, margin), []
        for guess in doubtful:
            rows = run.period(guess.n - skipped).k
            if all(k.lo == k.hi for k in rows):
                guess.k[:, : units + 1] = [k.lo for k in rows]
            else:
                unsettled.append(guess)
        doubtful, margin = unsettled, 4 * margin


def certified_rows(instance: Instance, schedule: Schedule, window: range) -> dict[int, Any]:
    """k by period, target and m. The rewards must be rational and concave, and M at least 1."""
    from exact.solvers.concave.certified_doubles import guesses

    found = list(guesses(Scaling(instance), period_data(instance, schedule.prefix), window))
    clusters: list[list[Guess]] = []
    for guess in (guess for guess in found if guess.doubt):
        if not clusters or clusters[-1][-1].n - guess.n > _FIRST_MARGIN:
            clusters.append([])
        clusters[-1].append(guess)
    for cluster in tracked(clusters, len(clusters), "settling near-ties"):
        _settle(instance, schedule, cluster)
    return {guess.n: guess.k for guess in found}


def exact_value(instance: Instance, schedule: Schedule) -> Fraction | None:
    """Vbar(1, M) from the certified policy; None where the merge on its own does better."""
    scaling, qs = Scaling(instance), schedule.prefix
    data = scaling.first
    size = exact_size(MERGE, instance, schedule)
    offers = [row.lo.index(max(row.lo)) for row in data.rewards]
    policy_bytes = 2 * len(qs) * len(instance.targets) * data.units
    is_small = data.units < _FEWEST_UNITS_FOR_LIMBS or len(qs) < _FEWEST_PERIODS_FOR_LIMBS
    if is_small or is_grouped(offers, data.units):
        return None
    if policy_bytes + size.bits * data.units / 2 > _MOST_BYTES_FOR_LIMBS:
        return None
    from exact.solvers.concave.meet_in_the_middle import PolicyEvaluator

    evaluator = PolicyEvaluator(scaling, period_data(instance, qs))
    if not evaluator.fits:
        return None
    limits.WORK.enforce(size.work / 2, "use --policy, or fewer units, targets or periods")
    return evaluator.value(certified_rows(instance, schedule, range(1, len(qs) + 1)))
