"""The optimal policy alone: k in every state, and none of the big numbers behind it."""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from exact.instance import Instance, target_index
from exact.progress import tracked
from exact.rows import Period
from exact.schedule import Schedule
from exact.solution import Solution, checked_period, checked_units, not_kept, period_of

UNDECIDED = -1
# A row of k over m for each target.
Rows: TypeAlias = Sequence[Sequence[int]]


@dataclass(frozen=True, eq=False)
class Policy:
    """Every k in it is certified. Only on an enclosure can a k be undecided."""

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
