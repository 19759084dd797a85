"""A solved instance, as users receive it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from exact.arithmetic.intervals import stated
from exact.results.notebook import Result, as_float, data_frame
from exact.results.period import Period
from exact.results.revenue_views import Choice, RevenueViews, choice_in
from exact.results.solution_tables import coverage, description, glance, read_quantity
from exact.results.solved_states import SolvedStates, bid_prices_in, period_of
from exact.results.table_model import Table

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Solution(SolvedStates, RevenueViews, Result):
    """The values and optimal choices of an instance, as `solve` returns them.

    n and i count from 1, as in the paper; m counts from 0. A notebook shows it as tables.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
        Whether values are `Fraction`s, or `Interval`s that contain the truth.
    method : str
        The method that was used.
    periods : range
        The periods listed.
    digits : int or None
        For an enclosure, the digits asked for.
    width_reached : bool
        Whether every value is at most 10**-digits wide.
    repeats_from : int or None
        The first period of a constant or cyclic tail, on which every later period can be read.
    """

    def to_frame(self, *, floats: bool = False) -> "DataFrame":
        """Every state of the periods listed, one to a row.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With the columns n, m, i, k, v and vbar. An undecided k is missing.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """

        def rows() -> Iterator[tuple[object, ...]]:
            for n in self.periods:
                period = period_of(self, n)
                ks, vs = _by_m(period, "k"), _by_m(period, "v")
                for m, vbar in enumerate(period.vbar.numbers()):
                    for i, (k, v) in enumerate(zip(ks[m], vs[m], strict=True), 1):
                        yield n, m, i, k, v, vbar

        return data_frame(("n", "m", "i", "k", "v", "vbar"), rows(), floats)

    def to_numpy(self, of: str, *, floats: bool = False) -> "NDArray[Any]":
        """One quantity as an array, indexed by the period listed, then m from 0, then target.

        Parameters
        ----------
        of : {'k', 'v', 'vbar'}
            Vbar has no index for the target.
        floats : bool
            Whether to give floats. An enclosure gives its midpoint, and an undecided k is nan.

        Returns
        -------
        numpy.ndarray
            Of `Fraction`s or `Interval`s; for k, of integers, or of objects if one is None.

        Raises
        ------
        InputError
            If `of` is none of these.
        """
        import numpy

        symbol = read_quantity(of)
        array = numpy.array([_by_m(period_of(self, n), symbol) for n in self.periods])
        return numpy.frompyfunc(as_float, 1, 1)(array).astype(float) if floats else array

    def bid_prices(self, *, floats: bool = False) -> "DataFrame":
        """U(n,m) - U(n,m-1), which is what the m-th unit is worth if it is kept in period n.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With the columns n, m and bid_price, for m from 1.

        Raises
        ------
        ModuleNotFoundError
            Without pandas.
        """
        rows = ((n, m, x) for n in self.periods for m, x in enumerate(bid_prices_in(self, n), 1))
        return data_frame(("n", "m", "bid_price"), rows, floats)

    def _choice(self, n: int) -> Choice:
        return choice_in(period_of(self, n))

    def _answer(self) -> str:
        return stated(f"Vbar(1,{self.instance.units})", self.value)

    def _details(self) -> Iterator[Table | str]:
        yield f"{description(self)} {coverage(self._schedule, self.periods)}"
        yield from glance(self)


def _by_m(period: Period, symbol: str) -> Sequence[Any]:
    if symbol == "vbar":
        return period.vbar.numbers()
    if symbol == "v":
        return list(zip(*(row.numbers() for row in period.v), strict=True))
    ks = ([int(a) if a == b else None for a, b in zip(*row[:2], strict=True)] for row in period.k)
    return list(zip(*ks, strict=True))
