"""What an audit returns."""

from collections import Counter
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING, get_args

from exact.results.notebook import data_frame
from exact.results.solution import Solution
from proofs_check.auditing.judging import AuditCell
from proofs_check.auditing.printed_values import CellVerdict
from proofs_check.auditing.slips import Slip
from proofs_check.claims.verdicts import Outcome
from proofs_check.reported import Reported

if TYPE_CHECKING:
    from pandas import DataFrame

_WIDEST_GRID, _MOST_CELLS = 11, 400


@dataclass(frozen=True, repr=False)
class Audit(Reported):
    """A table judged cell by cell, as `audit` returns it.

    Attributes
    ----------
    solution : Solution or None
        The truth. Of a very large instance it keeps only the periods near those of the table. A
        table over parameters has none, and its cells have an `expression` and the point `at`.
    cells : tuple of AuditCell
    skipped : int
        How many cells were blank.
    reading : str
        How the table was understood.
    notes : tuple of str
        What was passed over.
    slips : tuple of Slip
        Readings under which every cell would be right.
    corner : str
        The label above the rows' labels.
    largest_error : Fraction or None
        The largest relative error of a value whose truth is not 0, rounded up to two digits.
    """

    solution: Solution | None = field(repr=False)
    cells: tuple[AuditCell, ...]
    skipped: int
    reading: str
    notes: tuple[str, ...]
    slips: tuple[Slip, ...]
    corner: str = ""
    largest_error: Fraction | None = None

    @property
    def counts(self) -> dict[str, int]:
        """How many cells have each verdict."""
        counted = Counter(cell.verdict for cell in self.cells)
        return {verdict: counted[verdict] for verdict in get_args(CellVerdict)}

    @property
    def verdict(self) -> Outcome:
        """It fails if a cell is wrong, and is undecided if one is."""
        counts = self.counts
        return "fails" if counts["wrong"] else "undecided" if counts["undecided"] else "holds"

    def __bool__(self) -> bool:
        raise TypeError("an audit has three outcomes; compare .verdict with 'holds'")

    def to_frame(self, *, floats: bool = False) -> "DataFrame":
        """The cells, one to a row.

        Parameters
        ----------
        floats : bool
            Whether to turn exact numbers into floats. An enclosure gives its midpoint.

        Returns
        -------
        pandas.DataFrame
            With a column for each field of `AuditCell`.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        names = [each.name for each in fields(self.cells[0] if self.cells else AuditCell)]
        return data_frame(names, [list(vars(cell).values()) for cell in self.cells], floats)

    def _answer(self) -> str:
        return f"{self.verdict}; {tally(self)}"


def tally(result: Audit) -> str:
    counts = ", ".join(f"{count:,} {word}" for word, count in result.counts.items() if count)
    skipped = f"; {result.skipped:,} skipped" if result.skipped else ""
    noun = "cells" if len(result.cells) > 1 else "cell"
    return f"{len(result.cells):,} {noun}: {counts}{skipped}"


def slips_sentence(result: Audit) -> str:
    slips = "; or if ".join(f"{slip.description} ({slip.option})" for slip in result.slips)
    return f"Every cell would be right if {slips}. The verdicts are on the table as labelled."


def is_small(result: Audit) -> bool:
    """Whether the table as printed fits a screen."""
    return (
        len(result.cells) <= _MOST_CELLS and len({x.column for x in result.cells}) <= _WIDEST_GRID
    )
