"""Reading and writing exact numbers: the text `0.1` is 1/10, at any length."""

import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex, TypeAlias, cast

import gmpy2

from exact import limits
from exact.errors import InputError, Located, quoted

# SupportsFloat stands for the numbers of sympy and numpy.
NumberLike: TypeAlias = int | float | Fraction | Decimal | str | SupportsFloat
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_SHORT_FRACTION = re.compile(r"([0-9]{1,30})/([1-9][0-9]{0,30})")
_COMMA_NUMBER = re.compile(r"[+-]?[\d.]*\d,\d[\d.,]*(?:[eE][+-]?\d+)?\s*%?")
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "⁄": "/", "×": "*", "·": "*"})
# Beyond this, Python's own products, quotients and gcds are much slower than GMP's.
LONG_BITS = 1000
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def big(integer: int) -> int:
    """The same integer held by GMP, which is the faster beyond a few hundred bits."""
    return cast(int, gmpy2.mpz(integer))


def long_lcm(*integers: SupportsIndex) -> int:
    return cast(int, gmpy2.lcm(*cast(Any, integers)))


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """Hands `Fraction` a reduced pair, so that it skips its own quadratic gcd."""

    numerator: int
    denominator: int


def from_gmp(number: Any) -> Fraction:
    """A rational of GMP as a `Fraction` of plain integers."""
    top, bottom = int(number.numerator), int(number.denominator)
    if bottom.bit_length() < 64:
        return Fraction(top, bottom)
    return Fraction(cast(Any, _LowestTerms(top, bottom)))


def ratio(numerator: int, denominator: int) -> Fraction:
    """numerator/denominator as a `Fraction` of plain integers."""
    return from_gmp(gmpy2.mpq(numerator, denominator))


def whole_power(base: Fraction, exponent: int) -> Fraction:
    return from_gmp(gmpy2.mpq(base.numerator, base.denominator) ** exponent)


def plain_characters(text: str) -> str:
    """Typographic minus signs, spaces and full-width forms as ASCII, one for one."""
    if text.isascii():
        return text
    spaced = "".join(" " if unicodedata.category(c) == "Zs" else c for c in text)
    return spaced.translate(_LOOK_ALIKES).translate(_FULL_WIDTH)


def _read_decimal(text: str) -> Fraction | None:
    match = _DECIMAL.fullmatch(text.strip())
    if match is None:
        return None
    sign, whole, decimals, exponent = match.groups("")
    limits.WRITTEN_DIGITS.enforce(len(whole) + len(decimals))
    power = int(gmpy2.mpz(exponent.lstrip("+") or "0"))
    limits.COMPUTED_DIGITS.enforce(abs(power), f"{quoted(text)} needs a smaller exponent")
    digits = gmpy2.mpz(sign.strip("+") + whole + decimals)
    power -= len(decimals)
    return ratio(digits * big(10) ** max(power, 0), big(10) ** max(-power, 0))


def read_literal(text: str) -> Fraction | None:
    """The value of `3`, `0.8`, `4/5`, `80%` or `1e-3`; None for any other text."""
    if plain := _SHORT_FRACTION.fullmatch(text):  # as most numbers in a large file are
        return Fraction(int(plain[1]), int(plain[2]))
    text = plain_characters(text).strip()
    if _COMMA_NUMBER.fullmatch(text):
        raise InputError(
            f"{quoted(text)} has a comma, which may be a decimal comma or a thousands "
            "separator; write a decimal point and no separators"
        )
    top, bar, bottom = text.removesuffix("%").partition("/")
    numerator = _read_decimal(top)
    denominator = _read_decimal(bottom) if bar else Fraction(1)
    if numerator is None or denominator is None:
        return None
    if denominator == 0:
        raise InputError(f"{quoted(text)} divides by zero; give a nonzero denominator")
    return ratio(
        big(numerator.numerator) * denominator.denominator,
        big(numerator.denominator) * denominator.numerator * (100 if text.endswith("%") else 1),
    )


def to_fraction(value: NumberLike) -> Fraction:
    """Read a number exactly.

    Parameters
    ----------
    value : NumberLike
        An int, Fraction, Decimal, text such as "4/5" or "80%", or a sympy or numpy number. A float
        is read through its shortest repr, so 0.1 is 1/10.

    Returns
    -------
    Fraction

    Raises
    ------
    InputError
        If it is no finite number.

    Examples
    --------
    >>> to_fraction(0.1), to_fraction("80%")
    (Fraction(1, 10), Fraction(4, 5))
    """
    if type(value) is Fraction:
        return value
    if isinstance(value, bool):
        raise InputError(f"{str(value).lower()} is not a number; write 0 or 1")
    if isinstance(value, numbers.Rational):
        return ratio(int(value.numerator), int(value.denominator))
    if getattr(value, "is_Float", False) and getattr(value, "_prec", None) == 53:
        value = float(cast(float, value))  # sympy prints a double with only 15 digits
    if isinstance(value, str | Decimal | numbers.Real) or getattr(value, "is_Float", False):
        number = read_literal(str(value))
        if number is not None:
            return number
    raise InputError(
        f'{quoted(value)} is not a finite number; write one like 3, 0.8, "4/5" or "80%"'
    )


def to_integer(value: Any, name: str = "", *, least: int, limit: limits.Limit | None = None) -> int:
    """Read a whole number. An error begins with `name`."""
    with Located(name):
        number = to_fraction(value)
        if number.denominator != 1 or number < least:
            mend = f"give a whole number of {least} or more"
            raise InputError(f"{brief(number)} is not allowed; {mend}")
        if limit:
            limit.enforce(number.numerator)
    return number.numerator


def to_text(number: Fraction | int) -> str:
    """Write a fraction in full. Unlike `str`, this has no limit of 4,300 digits.

    Parameters
    ----------
    number : Fraction or int

    Returns
    -------
    str
        `p/q`, or `p` for a whole number.

    Examples
    --------
    >>> to_text(to_fraction(0.25))
    '1/4'
    """
    top = str(big(number.numerator))
    return top if number.denominator == 1 else f"{top}/{big(number.denominator)}"


def fixed_point(scaled: int, places: int) -> str:
    """The decimal text of scaled / 10**places."""
    digits = str(big(abs(scaled))).rjust(places + 1, "0")
    point = len(digits) - places
    return ("-" if scaled < 0 else "") + digits[:point] + ("." if places else "") + digits[point:]


def digits_in(bits: int) -> int:
    """About how many decimal digits so many bits make."""
    return bits * 30103 // 100000


def approximate(number: Fraction, figures: int = 7) -> str:
    """The number rounded to some significant figures, whatever its magnitude."""
    if number == 0:
        return "0"
    top, bottom = big(abs(number.numerator)), big(number.denominator)
    exponent = digits_in(top.bit_length() - bottom.bit_length()) - 2
    while True:
        shift = figures - 1 - exponent
        up, down = top * big(10) ** max(shift, 0), bottom * big(10) ** max(-shift, 0)
        scaled = (2 * up + down) // (2 * down)
        if scaled < 10**figures:
            break
        exponent += 1
    scientific = not -5 <= exponent < figures
    text = fixed_point(scaled if number > 0 else -scaled, figures - 1 if scientific else shift)
    if "." in text and scaled * down == up:
        text = text.rstrip("0").rstrip(".")
    return f"{text}e{exponent}" if scientific else text


def rounded_up(number: Fraction, figures: int) -> Fraction:
    """The least decimal of so many significant figures that is at least the number."""
    if not number:
        return number
    size = digits_in(number.numerator.bit_length() - number.denominator.bit_length())
    step = Fraction(10) ** (size - figures - 2)
    while abs(number) > step * 10**figures:
        step *= 10
    return -(-number // step) * step


def brief(number: Fraction | int) -> str:
    """A number for a message: in full if it is short."""
    text = to_text(number)
    return text if len(text) <= 50 else f"about {approximate(Fraction(number))}"


def brief_decimal(number: Fraction) -> str:
    """Exactly: as a decimal if a short one will do, and else as a fraction."""
    decimal = approximate(number, 12)
    return decimal if to_fraction(decimal) == number else to_text(number)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest denominator in the closed interval [low, high]."""
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest_between(-high, -low)
    # Both ends share a continued fraction until a whole number fits between them.
    a, b, c, d = map(big, (low.numerator, low.denominator, high.numerator, high.denominator))
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while (ceiling := -(-a // b)) * d > c:
        whole = ceiling - 1
        top, last_top = whole * top + last_top, top
        bottom, last_bottom = whole * bottom + last_bottom, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return ratio(ceiling * top + last_top, ceiling * bottom + last_bottom)


def sign_of(number: Any) -> int:
    """1 or -1; or 0, if it compares neither way with 0."""
    if number > 0:
        return 1
    return -1 if number < 0 else 0
