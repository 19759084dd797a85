"""The optimal policy alone: k in every state, and none of the big numbers behind it."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

from exact.model.instance import Instance, target_index
from exact.model.schedule import Schedule
from exact.progress import tracked
from exact.results.notebook import Result, data_frame
from exact.results.period import Period
from exact.results.revenue_views import Choice, Level, RevenueViews, levels_of
from exact.results.solution import Solution
from exact.results.solution_tables import coverage, k_tables, span
from exact.results.solved_states import checked_period, checked_units, not_kept, period_of
from exact.results.table_model import Cell, Table

if TYPE_CHECKING:
    from pandas import DataFrame

UNDECIDED = -1
# A row of k over m for each target.
Rows: TypeAlias = Sequence[Sequence[int]]


@dataclass(frozen=True, eq=False, repr=False)
class Policy(RevenueViews, Result):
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
        row: list[int | None] = cast(Any, self._row(n, i)).tolist()
        return row if self.is_decided else [None if k == UNDECIDED else k for k in row]

    def _row(self, n: int, i: int | str) -> Sequence[int]:
        folded = self._schedule.folded(checked_period(self._schedule, n))
        if folded not in self._rows:
            raise not_kept(n)
        return self._rows[folded][target_index(self.instance, i)]

    def _levels(self, periods: range) -> list[Level]:
        return levels_of(self._choice(*periods))

    def _choice(self, n: int, *more: int) -> Choice:
        """With the rows of any more periods below."""
        import numpy

        k = numpy.concatenate([self._rows[self._schedule.folded(x)] for x in (n, *more)])
        if self.is_decided:
            return Choice(k, k)
        return Choice(k.clip(0), numpy.where(k == UNDECIDED, self.instance.units, k))

    def to_frame(self) -> "DataFrame":
        """Every state of the periods listed, one to a row.

        Returns
        -------
        pandas.DataFrame
            With the columns n, m, i and k. An undecided k is missing.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        targets = range(1, len(self.instance.targets) + 1)
        rows = (
            (n, m, i, k)
            for n in self.periods
            for m, ks in enumerate(zip(*(self.row(n, i) for i in targets), strict=True))
            for i, k in enumerate(ks, 1)
        )
        return data_frame(("n", "m", "i", "k"), rows, floats=False)

    def _answer(self) -> str:
        n, m, count = self.periods[0], self.instance.units, len(self.instance.targets)
        ks = (self.k(n, m, i) for i in range(1, min(count, 8) + 1))
        first = ", ".join("undecided" if k is None else str(k) for k in ks)
        if count > 8:
            first += ", …"
        certified = "every k is certified" if self.is_decided else "some k are undecided"
        return f"k({n},{m};i) = {first}; {certified} in {span(self.periods)}"

    def _details(self) -> Iterator[Table | str]:
        yield coverage(self._schedule, self.periods)
        yield from policy_tables(self)


def stored_row(policy: Policy, n: int, i: int) -> Sequence[int]:
    """k(n, .; i) as an array, with UNDECIDED for None."""
    return policy._row(n, i)


def rows_of(period: Period) -> Rows:
    code = "h" if len(period.k[0].lo) <= 2**15 else "i"
    return [
        array(
            code,
            lo if lo is hi else (a if a == b else UNDECIDED for a, b in zip(lo, hi, strict=True)),
        )
        for lo, hi, _ in period.k
    ]


def policy_of(solution: Solution, rows: Mapping[int, Rows] | None = None) -> Policy:
    """`rows` are those of k, if they were read while it was solved."""
    window = tracked(solution._run.window, len(solution._run.window), "reading k")
    rows = rows or {n: rows_of(period_of(solution, n)) for n in window}
    is_decided = solution.kind == "exact" or not any(
        UNDECIDED in row for period in rows.values() for row in period
    )
    kind, method, periods = solution.kind, solution.method, solution.periods
    return Policy(solution.instance, kind, method, periods, is_decided, solution._schedule, rows)


def stored_cell(policy: Policy, n: int, m: int, index: int) -> Cell:
    k = int(policy._rows[policy._schedule.folded(n)][index][m])
    return Cell("", "?", "unsure") if k == UNDECIDED else Cell(k)


def policy_tables(policy: Policy, width: int = 100) -> list[Table]:
    return k_tables(policy.instance, policy.periods, partial(stored_cell, policy), width)
