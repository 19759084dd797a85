"""How results show themselves at a prompt and in a notebook, and become data frames."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.intervals import Interval
from exact.results.table_model import Table, html_table

if TYPE_CHECKING:
    from pandas import DataFrame

_LONGEST_LINE = 190
_MOST_ROWS = 40


class Result:
    """A result that gives its answer in one line, and some tables besides in a notebook.

    A dataclass that derives from it needs `repr=False`.
    """

    def _answer(self) -> str:
        raise NotImplementedError

    def _details(self) -> Iterable[Table | str]:
        return ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {_one_line(self._answer())}>"

    def _repr_html_(self) -> str:
        parts = [f"<p><strong>{escape(self._answer())}</strong></p>"]
        for detail in filter(None, self._details()):
            if isinstance(detail, Table):
                parts.append(html_table(_first_rows(detail), shorten=True))
            else:
                tag = "pre" if "\n" in detail else "p"
                parts.append(f"<{tag}>{escape(detail)}</{tag}>")
        return "\n".join(parts)


def _one_line(text: str) -> str:
    """Cut between words, since part of a number would read as another number."""
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE].rpartition(" ")[0] + " …"


def _first_rows(table: Table) -> Table:
    rows = list(islice(table.rows, _MOST_ROWS + 1))
    more = f" Only the first {_MOST_ROWS} rows are shown." if len(rows) > _MOST_ROWS else ""
    return replace(table, rows=rows[:_MOST_ROWS], note=(table.note + more).strip())


def as_float(item: Any) -> Any:
    """An exact number or an enclosure as a float; anything else as it is."""
    if isinstance(item, Interval):
        return item.to_float()
    return float(item) if isinstance(item, Fraction | Algebraic) else item


def data_frame(header: Sequence[str], rows: Iterable[Sequence[Any]], floats: bool) -> "DataFrame":
    try:
        import pandas
    except ModuleNotFoundError:
        raise ModuleNotFoundError("to_frame needs pandas: pip install pandas") from None

    def series(items: Sequence[Any]) -> Any:
        kinds = set(map(type, items))
        # With a gap among whole numbers, pandas would turn them all into floats.
        return pandas.array(items, dtype="Int64") if kinds == {int, type(None)} else list(items)

    listed = [list(map(as_float, row)) for row in rows] if floats else list(rows)
    columns = zip(*listed, strict=True) if listed else [()] * len(header)
    return pandas.DataFrame(dict(zip(header, map(series, columns), strict=True)))
