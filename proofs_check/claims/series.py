"""The sides of a comparison: k, V or Vbar as functions of m, which remember what they are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from exact.arithmetic.integer_rows import Row
from exact.model.schedule import Schedule
from exact.results.period import Period
from exact.solvers.backward_run import Run
from proofs_check.claims.verdicts import Side, Term


@dataclass(slots=True)
class Solved:
    """The definition solver's output under one horizon, and the periods to examine in it."""

    solve: Callable[[], Run]
    schedule: Schedule
    periods: range
    # For a raised horizon, a phrase that says how it was raised.
    raising: Callable[[], str] | None = None
    # The rows of k in each period, if they are known without solving.
    ks: Sequence[Sequence[Row]] = ()
    _run: Run | None = None

    @property
    def run(self) -> Run:
        self._run = self._run or self.solve()
        return self._run

    @property
    def is_exact(self) -> bool:
        return self.run.first_vbar.lo is self.run.first_vbar.hi

    def period(self, n: int) -> Period:
        return (self._run or self.run).period(self.schedule.folded(n) if self.schedule.cycle else n)

    def vbar(self, n: int) -> "Series":
        return Series(self.period(n).vbar, "Vbar", self, n)

    def v(self, n: int, i: int) -> "Series":
        return Series(self.period(n).v[i - 1], "V", self, n, i)

    def k(self, n: int, i: int) -> "Series":
        return Series(self.period(n).k[i - 1], "k", self, n, i)

    def every_k(self, n: int) -> list["Series"]:
        rows = self.ks[n - 1] if self.ks else self.period(n).k
        return [Series(row, "k", self, n, i) for i, row in enumerate(rows, 1)]


@dataclass(slots=True)
class Series:
    """Entry m of `row` is symbol(n, m + shift; i) + plus, or the increment from there."""

    row: Row
    symbol: str
    source: Solved
    n: int
    i: int = 0
    shift: int = 0
    plus: int = 0
    is_increment: bool = False

    def at_next_m(self) -> "Series":
        row, shift = self.row.part(1), self.shift + 1
        return Series(
            row, self.symbol, self.source, self.n, self.i, shift, self.plus, self.is_increment
        )

    def increments(self) -> "Series":
        row = self.row.increments()
        return Series(row, self.symbol, self.source, self.n, self.i, self.shift, self.plus, True)

    def plus_one(self) -> "Series":
        lo, hi, denominator = self.row
        row = Row([x + denominator for x in lo], [x + denominator for x in hi], denominator)
        return Series(
            row,
            self.symbol,
            self.source,
            self.n,
            self.i,
            self.shift,
            self.plus + 1,
            self.is_increment,
        )

    def terms(self, m: int) -> tuple[Term, ...]:
        if self.symbol not in ("k", "V", "Vbar"):
            return ()
        term = Term(self.symbol, self.n, m + self.shift, self.i, self.source.raising is not None)
        return (term._replace(m=term.m + 1), term) if self.is_increment else (term,)

    def side(self, m: int) -> Side:
        label = " - ".join(map(str, self.terms(m))) or self.symbol.format(n=self.n, m=m)
        row = self.row
        value = (Row(row.lo, row.lo, row.denominator) if row.lo[m] == row.hi[m] else row).at(m)
        return Side(label + (f" + {self.plus}" if self.plus else ""), value)
