"""A printed value against the truth, at the digits that it shows."""

from fractions import Fraction
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq

from exact.arithmetic.intervals import Interval, Number
from proofs_check.auditing.reading.printed_numbers import Figure

CellVerdict: TypeAlias = Literal[
    "exact", "rounded", "truncated", "close", "tie", "wrong", "undecided"
]
_ERROR_OF_DOUBLES = Fraction(1, 10**12)


def _at_its_digits(figure: Figure, lo: Any, hi: Any) -> CellVerdict:
    """An exact half may be rounded either way."""
    value = mpq(figure.value)
    if value < 0 or (value == 0 and hi < 0):  # truncation is toward zero
        lo, hi, value = -hi, -lo, -value
    if lo == hi == value:
        return "exact"
    if figure.step is None:
        return "undecided" if lo <= value <= hi else "wrong"
    step = mpq(figure.step)
    if value - step / 2 <= lo and hi <= value + step / 2:
        return "rounded"
    if value <= lo and hi < value + step:
        return "truncated"
    return "wrong" if hi < value - step / 2 or lo >= value + step else "undecided"


def _as_bounds(least: Any, most: Any, lo: Any, hi: Any) -> CellVerdict:
    """Printed bounds are right if they contain the truth."""
    if least <= lo and hi <= most:
        return "exact" if least == most else "rounded"
    return "wrong" if hi < least or lo > most or least > most else "undecided"


def judge_value(figure: Figure, truth: Number, tolerance: Fraction | None = None) -> CellVerdict:
    """The verdict on a printed value, if it is the same for every number in an enclosure."""
    lo, hi = map(mpq, (truth.lo, truth.hi)) if isinstance(truth, Interval) else [mpq(truth)] * 2
    if figure.upper is not None:
        return _as_bounds(mpq(figure.value), mpq(figure.upper), lo, hi)
    if figure.again and judge_value(figure.again, truth, tolerance) == "wrong":
        return "wrong"
    verdict = _at_its_digits(figure, lo, hi)
    if verdict not in ("wrong", "undecided"):
        return verdict
    if figure.looks_like_a_double:
        tolerance = max(tolerance or Fraction(0), _ERROR_OF_DOUBLES)
    if not tolerance:
        return verdict
    # |value - x| <= tolerance |x| on an interval of x, since the tolerance is below 1.
    least, greatest = sorted(mpq(figure.value) / (1 + sign * mpq(tolerance)) for sign in (1, -1))
    if least <= lo and hi <= greatest:
        return "close"
    return verdict if hi < least or lo > greatest else "undecided"


def relative_error(figure: Figure, truth: Number) -> Any:
    """An upper bound on |printed - truth| / |truth|, or None if the truth may be 0."""
    if figure.upper is not None:
        return None
    if not isinstance(truth, Interval):
        return abs(mpq(figure.value) / mpq(truth) - 1) if truth else None
    return None if 0 in truth else max(relative_error(figure, x) for x in (truth.lo, truth.hi))
