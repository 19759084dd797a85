"""The optimal policy alone: k in every state, and none of the big numbers behind it."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from exact.model.instance import Instance, target_index
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.results.period import Period
from exact.results.solution import Solution
from exact.results.solved_states import checked_period, checked_units, not_kept, period_of

UNDECIDED = -1
# A row of k over m for each target.
Rows: TypeAlias = Sequence[Sequence[int]]


@dataclass(frozen=True, eq=False)
class Policy:
    """The certified k of every state, as `solve_policy` returns it.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
        Whether values are `Fraction`s, or `Interval`s that contain the truth.
    method : str
        The method that was used.
    periods : range
        The periods listed.
    is_decided : bool
        Whether every k is known. Only on an enclosure can one be undecided.
    repeats_from : int or None
        The first period of a constant or cyclic tail, on which every later period can be read.
    """

    instance: Instance = field(repr=False)
    kind: Literal["exact", "enclosure"]
    method: str
    periods: range
    is_decided: bool
    _schedule: Schedule = field(repr=False)
    _rows: Mapping[int, Rows] = field(repr=False)

    @property
    def repeats_from(self) -> int | None:
        """The first period of a constant or cyclic tail."""
        return self._schedule.repeats_from

    def k(self, n: int, m: int, i: int | str) -> int | None:
        """The smallest optimal j; None where an enclosure cannot certify it."""
        k = int(self._row(n, i)[checked_units(self.instance, m)])
        return None if k == UNDECIDED else k

    def row(self, n: int, i: int | str) -> list[int | None]:
        """k(n, m; i) for m = 0..M."""
        return [None if k == UNDECIDED else k for k in map(int, self._row(n, i))]

    def _row(self, n: int, i: int | str) -> Sequence[int]:
        folded = self._schedule.folded(checked_period(self._schedule, n))
        if folded not in self._rows:
            raise not_kept(n)
        return self._rows[folded][target_index(self.instance, i)]


def rows_of(period: Period) -> Rows:
    code = "h" if len(period.k[0].lo) <= 2**15 else "i"
    return [
        array(
            code,
            lo if lo is hi else (a if a == b else UNDECIDED for a, b in zip(lo, hi, strict=True)),
        )
        for lo, hi, _ in period.k
    ]


def policy_of(solution: Solution) -> Policy:
    window = solution._run.window
    rows = {n: rows_of(period_of(solution, n)) for n in tracked(window, len(window), "reading k")}
    is_decided = solution.kind == "exact" or not any(
        UNDECIDED in row for period in rows.values() for row in period
    )
    kind, method, periods = solution.kind, solution.method, solution.periods
    return Policy(solution.instance, kind, method, periods, is_decided, solution._schedule, rows)
