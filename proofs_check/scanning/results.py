"""What `scan` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exact.arithmetic.intervals import Number
from exact.errors import InputError
from exact.results.notebook import data_frame
from proofs_check.claims.verdicts import Outcome, Witness
from proofs_check.reported import Reported
from proofs_check.scanning.grids import Axis

if TYPE_CHECKING:
    from pandas import DataFrame

GridPoint = Mapping[str, Fraction]


def headings(axes: Sequence[Axis]) -> list[str]:
    """The parameters' names, told apart from the other columns of a table."""
    names = (axis.name for axis in axes)
    return [f"parameter {name}" if name in ("verdict", "witness") else name for name in names]


class ScanFailure(NamedTuple):
    """A point of a grid at which a claim fails.

    Attributes
    ----------
    at : mapping of str to Fraction
    witness : Witness
        From the definition solver.
    """

    at: GridPoint
    witness: Witness


class ScanRow(NamedTuple):
    """The expressions shown, at one point of a grid.

    Attributes
    ----------
    at : mapping of str to Fraction
    values : tuple of Fraction, Interval or None
        None where an expression has no value, or no bounds on it are known.
    undecided : tuple of int
        The positions of those of which no bounds are known.
    """

    at: GridPoint
    values: tuple[Number | None, ...]
    undecided: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False)
class Scan(Reported):
    """A claim, or some expressions, on a grid of parameter values, as `scan` returns them.

    Attributes
    ----------
    claim : str
        Empty if there is none.
    points, holds, solved_exactly : int
        How many points were judged; at how many it holds; and how many needed the definition
        solver.
    undecided : tuple of mapping
    failures : tuple of ScanFailure
    interrupted : bool
        Whether it stopped early, with the points judged so far.
    error : str or None
        Why, if the workers were lost.
    axes : tuple
        Each has a `name`, and its `low` end, `step` and `count`; or its values `listed`.
    partial : int
        At how many of the undecided points it holds in all the periods examined, of an endless
        horizon.
    rule : str or None
    show : tuple of str
        The expressions shown. Under several rules, each names its own.
    rows : tuple of ScanRow
        Their values at each point, with the last grid varying fastest.
    """

    claim: str
    points: int
    holds: int
    undecided: tuple[GridPoint, ...] = field(repr=False)
    failures: tuple[ScanFailure, ...] = field(repr=False)
    solved_exactly: int
    interrupted: bool
    error: str | None
    axes: tuple[Axis, ...] = field(repr=False)
    partial: int = 0
    rule: str | None = None
    show: tuple[str, ...] = ()
    rows: tuple[ScanRow, ...] = field(default=(), repr=False)

    @property
    def verdict(self) -> Outcome:
        """It holds only if it does at every point of the whole grid."""
        if self.failures:
            return "fails"
        lacks_bounds = any(row.undecided for row in self.rows)
        return "undecided" if self.undecided or self.interrupted or lacks_bounds else "holds"

    def to_frame(self, *, floats: bool = False) -> "DataFrame":
        """The expressions shown, with a row for each point.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With a column for each grid, and then one for each expression.

        Raises
        ------
        InputError
            If no expression was shown.
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        if not self.show:
            raise InputError("this scan has no table; give scan some expressions to show")
        rows = (
            [*(int(x) if x.denominator == 1 else x for x in row.at.values()), *row.values]
            for row in self.rows
        )
        return data_frame([*(axis.name for axis in self.axes), *self.show], rows, floats)

    def __bool__(self) -> bool:
        raise TypeError("a scan has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        stopped = "interrupted; " if self.interrupted else ""
        if not self.claim:
            return f"{stopped}{', '.join(self.show)} at {self.points:,} points"
        return (
            f"{stopped}holds at {self.holds:,}, fails at "
            f"{len(self.failures):,} and is undecided at {len(self.undecided):,} points: "
            f"{self.claim}"
        )
