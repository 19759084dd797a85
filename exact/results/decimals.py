"""Numbers to so many decimal places, correctly rounded. An exact half is rounded away from 0."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from exact import limits
from exact.arithmetic.intervals import Interval, Number, as_interval
from exact.arithmetic.rationals import approximate, fixed_point, to_integer
from exact.results.table_model import Cell, Content, Table, as_cell, full_text

_DIGITS_TO_SPARE = 20
_FIGURES = 7
UNSURE = "?"


def read_decimals(decimals: int | None) -> int | None:
    if decimals is None:
        return None
    places = to_integer(decimals, "--decimals", least=0)
    limits.ENCLOSURE_DIGITS.enforce(places + _DIGITS_TO_SPARE, "ask for fewer --decimals")
    return places


def digits_for(digits: int, places: int | None) -> int:
    """So many that only a number all but halfway between two roundings is left undecided."""
    return digits if places is None else max(digits, places + _DIGITS_TO_SPARE)


def rounding_note(places: int) -> str:
    return f"Values are rounded to {places} decimal place{'' if places == 1 else 's'}."


def _nearest(number: Fraction, places: int) -> int:
    size: int = math.floor(abs(number) * 10**places + Fraction(1, 2))
    return size if number >= 0 else -size


def to_places(number: Number, places: int) -> Cell:
    """If bounds leave the last digit open it is marked. If they leave more, they are shown."""
    bounds = as_interval(number)
    least, greatest = _nearest(bounds.lo, places), _nearest(bounds.hi, places)
    if greatest - least > 1:
        return Cell(bounds.rounded(places), "", "unsure")
    digits = Decimal(fixed_point(max(least, greatest, key=abs), places))
    return Cell(digits) if least == greatest else Cell(digits, UNSURE, "unsure")


def to_figures(number: Number) -> Cell:
    """For a glance: the first figures, if all its values share them; else its bounds."""
    if isinstance(number, Interval):
        lo, hi = (approximate(end, _FIGURES) for end in (number.lo, number.hi))
        return Cell(f"≈ {lo}" if Fraction(lo) == Fraction(hi) else f"{number:.{_FIGURES}g}")
    text = approximate(number, _FIGURES)
    return Cell(text if Fraction(text) == number else f"≈ {text}")


def stated_to_places(name: str, number: Number, places: int) -> str:
    cell = to_places(number, places)
    content, mark = cell.content, cell.mark
    if not isinstance(content, Decimal):
        return f"{name} is in {content}"
    return f"{name} {'=' if Fraction(content) == number else '≈'} {full_text(content)}{mark}"


def with_places(table: Table, places: int) -> Table:
    """Each value is rounded. Counts and data stay as they are."""

    def rounded(item: Cell | Content) -> Cell | Content:
        content = as_cell(item).content
        return to_places(content, places) if isinstance(content, Fraction | Interval) else item

    rows: Iterator[list[Cell | Content]] = (list(map(rounded, row)) for row in table.rows)
    if not isinstance(table.rows, list):
        return replace(table, rows=rows)
    listed = list(rows)
    if any(
        isinstance(cell.content, Decimal) and cell.mark == UNSURE
        for row in listed
        for cell in map(as_cell, row)
    ):
        note = f"{UNSURE} the bounds do not decide the last digit."
        table = replace(table, note=f"{table.note} {note}".strip())
    return replace(table, rows=listed)
