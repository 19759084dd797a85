"""The usual slips, tried one by one and then in pairs, to find those that explain a table.

The verdict is known before this starts, and does not depend on it. So its effort is bounded.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice
from typing import Any, NamedTuple, TypeAlias

from exact import limits
from exact.errors import InputError
from exact.model.horizon import given_keys, horizon_of
from exact.model.instance import Instance, with_horizons
from exact.model.schedule import Schedule, schedule_of
from exact.progress import tracked
from exact.results.solution import Solution
from exact.solvers.backward_run import run_of
from proofs_check.auditing import judging
from proofs_check.auditing.judging import Placed
from proofs_check.auditing.reading.hints import UNITS_SOLD, Hints
from proofs_check.auditing.reading.layouts import Entry, Layout
from proofs_check.auditing.restatings import RESTATINGS
from proofs_check.auditing.table_options import Printed

_MOST_SWAPS = 60
_CELLS_SAMPLED, _ROWS_SAMPLED = 200, 8
# In about nanoseconds. The effort is so much, and enough to go through the table so many times.
_WORK_ALLOWED, _PASSES_ALLOWED = 3 * 10**9, 6
_WORK_TO_PLACE, _WORK_TO_READ, _WORK_TO_JUDGE = 2_000, 10_000, 40_000


@dataclass(frozen=True)
class Slip:
    """A reading under which every cell is right. It is reported, and not applied unasked.

    Attributes
    ----------
    id, description : str
    option : str
        What to add to the command to apply it.
    """

    id: str
    description: str
    option: str = ""


_COUNTINGS = {
    "from-1": ("periods-from-1", "periods are counted from 1"),
    "from-0": ("periods-from-0", "periods are counted from 0"),
    "to-go": ("periods-backward", "periods are counted backward, with 1 for the last"),
    "to-go-from-0": (
        "periods-backward-from-0",
        "periods are counted backward, with 0 for the last",
    ),
}
_LENGTHS = {
    1: ("one-period-more", "the table is for one period more, with the last q repeated"),
    -1: ("one-period-fewer", "the table is for one period fewer"),
}
# A slip, and the hints that it changes. It is tried by the very code that its option runs.
_Trial: TypeAlias = tuple[Slip, dict[str, Any]]


def _swaps(instance: Instance, wrong: Sequence[Entry]) -> Iterator[tuple[int, int]]:
    """Those that move a wrong cell. Two targets that both have one are the likeliest."""
    every = range(1, len(instance.targets) + 1)
    suspects = sorted({entry.i for entry in wrong if entry.i and entry.i in every})
    yield from combinations(suspects, 2)
    for one in suspects:
        yield from ((min(one, x), max(one, x)) for x in every if x not in suspects)


def _trials(
    layout: Layout, wrong: Sequence[Entry], is_bare: bool, instance: Instance, hints: Hints
) -> Iterator[_Trial]:
    if len(layout.down) == len(layout.across) == 1:
        down, across = layout.down[0], layout.across[0]
        if "i" not in (down, across) or all(entry.i is not None for entry in layout.entries):
            words = f"rows and columns are swapped: {across} runs down and {down} across"
            yield Slip("transposed", words, f"--rows {across}"), {"rows": across}
    for counting, (name, words) in _COUNTINGS.items():
        is_possible = instance.horizon.periods or not counting.startswith("to-go")
        if counting != hints.counting and is_possible and not (is_bare and "0" in counting):
            yield Slip(name, words, f"--counting {counting}"), {"counting": counting}
    if instance.horizon.periods and not hints.extra_periods:
        for extra, (name, words) in _LENGTHS.items():
            yield Slip(name, words, f"--extra-periods {extra}"), {"extra_periods": extra}
    kinds = {entry.of for entry in layout.entries}
    for name, restating in RESTATINGS.items():
        lacks_amounts = name == UNITS_SOLD and "m" not in layout.down + layout.across
        if kinds.intersection(restating.kinds) and not (hints.restating or lacks_amounts):
            yield Slip(name, restating.words, f"--as {name}"), {"restating": name}
    if not hints.swapped:
        for one, other in islice(_swaps(instance, wrong), _MOST_SWAPS):
            words = f"targets {one} and {other} are swapped"
            slip = Slip("targets-swapped", words, f"--swap-targets {one},{other}")
            yield slip, {"swapped": (one, other)}


def lengthened(instance: Instance, extra: int) -> Instance:
    """The instance with more periods, in which the last q is repeated, or with fewer."""
    if not extra:
        return instance
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    last, qs = instance.horizon.periods, schedule.prefix[:-1]
    if not last or last + extra < 1:
        raise InputError(f"the horizon has {last or 'no end of'} periods")
    limits.PERIODS.enforce(last + extra)
    if "periods" in keys:
        return with_horizons(instance, {**keys, "periods": last + extra})
    if not qs or not schedule.is_rational:
        raise InputError("it needs a horizon with `periods`, or a list of rational q")
    changed = Schedule.ending((qs + qs[-1:] * extra)[: last + extra - 1])
    return with_horizons(instance, horizon_of(changed))


class Explanations(NamedTuple):
    """The slips found, and whether every slip was tried."""

    slips: tuple[Slip, ...] = ()
    is_complete: bool = True


class _TooCostly(Exception):
    pass


@dataclass
class SlipSearch:
    """`instance` is as it was before the `hints` changed it, and `wrong` are the wrong cells."""

    printed: Printed
    wrong: Sequence[Entry]
    hints: Hints
    instance: Instance
    solution: Solution
    tolerance: Fraction | None

    def __post_init__(self) -> None:
        self.layout, self._is_bare = self.printed.layout, self.printed.is_bare
        self._is_complete = True
        one_pass = len(self.layout.entries) * (_WORK_TO_READ + _WORK_TO_JUDGE)
        self._work_left: float = _WORK_ALLOWED + _PASSES_ALLOWED * one_pass
        self._instances: dict[int, Instance] = {}
        self._solutions = {self.hints.extra_periods: self.solution}
        self._layouts: dict[object, Sequence[Entry]] = {}

    def explanations(self) -> Explanations:
        slips = self._alone_or_in_pairs() or self._as_positions()
        return Explanations(slips, self._is_complete)

    def _alone_or_in_pairs(self) -> tuple[Slip, ...]:
        trials = list(_trials(self.layout, self.wrong, self._is_bare, self.instance, self.hints))
        singly = tracked(trials, len(trials), "trying slips")
        if found := tuple(slip for slip, changes in singly if self._explains(changes)):
            return found
        pairs = [(x, y) for x, y in combinations(trials, 2) if x[1].keys() != y[1].keys()]
        for (one, first), (other, second) in tracked(pairs, len(pairs), "trying pairs of slips"):
            if self._explains(first | second):
                words = f"{one.description}, and {other.description}"
                return (Slip(f"{one.id}+{other.id}", words, f"{one.option} {other.option}"),)
        return ()

    def _as_positions(self) -> tuple[Slip, ...]:
        down = self.layout.down
        if self._is_bare or len(down) != 1 or not self._explains({"bare": True, "rows": down[0]}):
            return ()
        words = "the labels only number the rows and columns"
        return (Slip("positions", words, f"--bare --rows {down[0]}"),)

    def _spend(self, work: float) -> None:
        if work > self._work_left:
            raise _TooCostly
        self._work_left -= work

    def _explains(self, changes: Mapping[str, Any]) -> bool:
        tried = replace(self.hints, **changes)
        try:
            if self._are_right(tried, _ROWS_SAMPLED) is False:  # most trials fail on a sample
                return False
            return self._are_right(tried, None) is True
        except InputError:  # no such reading, too much work, or data that make no sense there
            return False
        except _TooCostly:
            self._is_complete = False
            return False

    def _are_right(self, tried: Hints, most_rows: int | None) -> bool | None:
        """None, if there is no cell to compare."""
        extra = tried.extra_periods
        if extra not in self._instances:
            self._instances[extra] = lengthened(self.instance, extra)
        instance = self._instances[extra]
        entries = self._entries(tried, instance, most_rows)
        self._spend(len(entries) * _WORK_TO_PLACE)
        every = list(judging.placed(entries, tried, instance))
        outside = [cell.entry for cell in every if cell.is_outside]
        if len(outside) >= len(self.wrong) and all(entry in outside for entry in self.wrong):
            return False  # to pass over what is wrong is not to explain it
        cells = [cell for cell in every if not judging.is_terminal(cell, instance)]
        if not cells:
            return None
        if any(judging.missing_state(cell, instance) for cell in cells):
            return False
        solution = self._solution_for(cells, extra)
        # Period by period, as a long solution is cheapest to read. Else the suspects come first.
        for cell in cells if most_rows else sorted(cells, key=lambda cell: cell.n):
            self._spend(_WORK_TO_JUDGE + self._work_to_read_a_period(solution, most_rows))
            if judging.judge(cell, solution, self.tolerance).verdict in ("wrong", "undecided"):
                return False
        return True

    def _work_to_read_a_period(self, solution: Solution, most_rows: int | None) -> float:
        """Out of order, a period of a long run is worked out again from its checkpoint."""
        run = run_of(solution)
        if not most_rows or run.size.fits_whole(len(run.window)):
            return 0
        return run.size.work / run.size.steps * math.sqrt(len(run.window))

    def _entries(self, tried: Hints, instance: Instance, most_rows: int | None) -> Sequence[Entry]:
        if not (self._is_bare or tried.bare) and tried.rows == self.hints.rows:
            entries = self.layout.entries
            sample = entries[:: 1 + len(entries) // _CELLS_SAMPLED]
            return [*self.wrong[:_ROWS_SAMPLED], *sample] if most_rows else entries
        # Without labels, the indices depend on all the hints but a swap.
        is_bare = self._is_bare or tried.bare
        key = replace(tried, swapped=()) if is_bare else tried.rows
        if (repr(key), most_rows) not in self._layouts:
            self._spend(len(self.layout.entries) * (_WORK_TO_PLACE if most_rows else _WORK_TO_READ))
            layout = self.printed.reread(instance, tried, most_rows)
            self._layouts[repr(key), most_rows] = layout.entries
        return self._layouts[repr(key), most_rows]

    def _solution_for(self, cells: Sequence[Placed], extra: int) -> Solution:
        instance = self._instances[extra]
        periods = judging.periods_of(cells, instance)
        kept = self._solutions[extra].periods if extra in self._solutions else range(0)
        if periods[0] not in kept or periods[-1] not in kept:
            self._spend(run_of(self.solution).size.work)
            if kept:
                periods = range(min(periods[0], kept[0]), max(periods[-1], kept[-1]) + 1)
            self._solutions[extra] = judging.solve_for(self.layout.entries, periods, instance)
        return self._solutions[extra]
