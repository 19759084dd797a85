"""Closed intervals with rational ends.

The one contract: if each operand contains a real number, the result contains the result of
the operation on those numbers. A comparison is True, False or None for undecided.
"""

import decimal
import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from exact.arithmetic.rationals import (
    NumberLike,
    approximate,
    digits_in,
    fixed_point,
    rounded_up,
    to_fraction,
    to_text,
)
from exact.errors import InputError

_FIGURES = 20
# The alignment, the sign and the width of a format, and what it says of the digits.
_FORMAT = re.compile(r"(.?[<>^])?([-+ ]?)(\d*)(,?(?:\.(\d+))?[eEfFgG%]?)", re.DOTALL)


@dataclass(frozen=True)
class Interval:
    """All real numbers from `lo` to `hi`.

    It has `+ - * /` and `in`. It has no `<`, since overlap has no truth value.

    Parameters
    ----------
    lo, hi : Fraction
        The ends, both included.

    Raises
    ------
    InputError
        If `lo` is above `hi`.
    """

    lo: Fraction
    hi: Fraction

    def __post_init__(self) -> None:
        if self.lo > self.hi:
            raise InputError("an interval's lower end is above its upper end")

    @property
    def width(self) -> Fraction:
        """hi - lo."""
        return self.hi - self.lo

    @property
    def midpoint(self) -> Fraction:
        """(lo + hi) / 2, which is within half the width of every number enclosed."""
        return (self.lo + self.hi) / 2

    def to_float(self) -> float:
        """The float nearest to the midpoint. It encloses nothing, so `float()` is not offered."""
        return float(self.midpoint)

    def __repr__(self) -> str:
        """It still encloses the number, but not tightly if that would take many digits."""
        return f"<Interval {brief_number(self)}>"

    def __contains__(self, number: NumberLike) -> bool:
        return self.lo <= to_fraction(number) <= self.hi

    def rounded(self, places: int) -> "Interval":
        """Both ends rounded outward to decimal places. A single point is left as it is."""
        if self.lo == self.hi:
            return self
        scale = 10**places
        return Interval(
            Fraction(math.floor(self.lo * scale), scale),
            Fraction(math.ceil(self.hi * scale), scale),
        )

    def ends(self) -> tuple[str, str]:
        """Both ends as text, rounded outward so finely that the width grows by under 1%."""
        if self.lo == self.hi:
            return to_text(self.lo), to_text(self.hi)
        bits = self.width.denominator.bit_length() - self.width.numerator.bit_length()
        places = digits_in(max(bits, 0)) + 4
        lo, hi = math.floor(self.lo * 10**places), math.ceil(self.hi * 10**places)
        while places and lo % 10 == 0 and hi % 10 == 0:
            lo, hi, places = lo // 10, hi // 10, places - 1
        return fixed_point(lo, places), fixed_point(hi, places)

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.ends())

    def __format__(self, spec: str) -> str:
        """Both ends as a float's format says, but rounded outward. A width is that of the whole."""
        match = _FORMAT.fullmatch(spec)
        if match is None:
            raise ValueError(f"{spec!r} is no format for an Interval; give one like '.4f' or '>20'")
        alignment, sign, width, digits, precision = match.groups("")
        text = str(self)
        if digits:
            own = sign + (digits if precision else re.sub("^,?", r"\g<0>.6", digits))
            lo = _formatted(self.lo, own, decimal.ROUND_FLOOR, int(precision or 6))
            hi = _formatted(self.hi, own, decimal.ROUND_CEILING, int(precision or 6))
            text = f"[{lo}, {hi}]"
        return format(text, (alignment or ">") + width)

    def __neg__(self) -> "Interval":
        return Interval(-self.hi, -self.lo)

    def __abs__(self) -> "Interval":
        return Interval(max(self.lo, -self.hi, Fraction(0)), max(-self.lo, self.hi))

    def __add__(self, other: "Number | int") -> "Interval":
        other = as_interval(other)
        return Interval(self.lo + other.lo, self.hi + other.hi)

    def __sub__(self, other: "Number | int") -> "Interval":
        return self + -other

    def __rsub__(self, other: "Number | int") -> "Interval":
        return -self + other

    def __mul__(self, other: "Number | int") -> "Interval":
        other = as_interval(other)
        corners = [x * y for x in (self.lo, self.hi) for y in (other.lo, other.hi)]
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: "Number | int") -> "Interval":
        other = as_interval(other)
        if other.lo <= 0 <= other.hi:
            raise ZeroDivisionError("the divisor may be zero")
        return self * Interval(1 / other.hi, 1 / other.lo)

    def __rtruediv__(self, other: "Number | int") -> "Interval":
        return as_interval(other) / self

    __radd__ = __add__
    __rmul__ = __mul__


Number: TypeAlias = Fraction | Interval


def _formatted(number: Fraction, spec: str, rounding: str, precision: int) -> str:
    """To round twice in one direction is to round once."""
    whole_digits = digits_in(abs(math.trunc(number)).bit_length()) + 1
    with decimal.localcontext(prec=whole_digits + precision + 4, rounding=rounding):
        return format(decimal.Decimal(number.numerator) / number.denominator, spec)


def collapsed(number: Number) -> Number:
    """An interval that is a single point, as that number."""
    return number.lo if isinstance(number, Interval) and number.lo == number.hi else number


def as_interval(number: Number | int) -> Interval:
    if isinstance(number, Interval):
        return number
    point = to_fraction(number)
    return Interval(point, point)


def to_digits(number: Number, digits: int | None) -> Number:
    """An enclosure without the digits beyond those asked for, and two to spare."""
    return (
        number.rounded(digits + 2)
        if isinstance(number, Interval) and digits is not None
        else number
    )


def brief_number(number: Number) -> str:
    """Short at any size: a fraction, or its decimal after ≈; an interval, rounded outward."""
    text = str(number) if isinstance(number, Interval) else to_text(number)
    if len(text) <= 2 * _FIGURES + 8:
        return text
    if not isinstance(number, Interval):
        return f"≈ {approximate(number, _FIGURES)}"
    lo, hi = -rounded_up(-number.lo, _FIGURES), rounded_up(number.hi, _FIGURES)
    return f"[{approximate(lo, _FIGURES)}, {approximate(hi, _FIGURES)}]"


def stated(name: str, number: Number) -> str:
    """A short and true sentence that gives the number of this name."""
    text = brief_number(number)
    if isinstance(number, Interval):
        return f"{name} is in {text}"
    if text.startswith("≈") or number.denominator == 1:
        return f"{name} {text if text.startswith('≈') else '= ' + text}"
    decimal = approximate(number)
    return f"{name} = {text} {'=' if Fraction(decimal) == number else '≈'} {decimal}"


def at_most(left: Number | int, right: Number | int) -> bool | None:
    """Whether left <= right for all the numbers enclosed, for none of them, or neither."""
    if not isinstance(left, Interval) and not isinstance(right, Interval):
        return left <= right
    left, right = as_interval(left), as_interval(right)
    if left.hi <= right.lo:
        return True
    return False if left.lo > right.hi else None


def all_true(outcomes: list[bool | None]) -> bool | None:
    """Three-valued `all`."""
    if False in outcomes:
        return False
    return None if None in outcomes else True


def negation(outcome: bool | None) -> bool | None:
    return None if outcome is None else not outcome
