"""Probabilities that were computed in doubles or rounded in print, and so do not sum to 1."""

import warnings
from fractions import Fraction

from exact.arithmetic.rationals import approximate, brief, to_fraction
from exact.errors import InputError, InputWarning

# A library's pmf is wrong by a few units in the last place, in each entry.
_ERROR_OF_AN_ENTRY, _ENTRIES_TO_SPARE = Fraction(1, 2**52), 8
# A decimal of fewer significant digits is taken to be meant as it is.
_FEWEST_DIGITS, _MOST_DECIMALS = 4, 40


def _is_long_double(number: Fraction) -> bool:
    return number.denominator > 10**9 and 0 < number < 1 and to_fraction(float(number)) == number


def _rounding_error(number: Fraction) -> Fraction:
    """Half a unit of its last decimal, if it has so many that it looks rounded; else 0."""
    if not number or 10**_MOST_DECIMALS % number.denominator:
        return Fraction(0)
    decimals = next(
        count for count in range(_MOST_DECIMALS + 1) if not 10**count % number.denominator
    )
    is_long = number * 10**decimals >= 10 ** (_FEWEST_DIGITS - 1)
    return Fraction(1, 2 * 10**decimals) if is_long else Fraction(0)


def _is_explained(excess: Fraction, row: list[Fraction]) -> bool:
    is_tiny = abs(excess) <= (len(row) + _ENTRIES_TO_SPARE) * _ERROR_OF_AN_ENTRY
    if is_tiny and any(map(_is_long_double, row)):
        return True
    return 0 < excess <= sum(map(_rounding_error, row))


def scaled_to_one(
    rows: list[list[Fraction]], what: str, *, must_be_one: bool = False
) -> list[list[Fraction]]:
    """Each row, divided by its sum if rounding explains why that is wrong. This warns."""
    found, largest = [], Fraction(0)
    for row in rows:
        excess = sum(row, Fraction(-1))
        is_wrong = excess > 0 or (must_be_one and excess < 0)
        if is_wrong and _is_explained(excess, row):
            row, largest = [x / (1 + excess) for x in row], max(largest, excess, key=abs)
        found.append(row)
    if largest:
        warnings.warn(
            f"{what} {'exceed' if largest > 0 else 'fall short of'} 1 by "
            f"{approximate(abs(largest), 2)}, which rounding explains; "
            "they were scaled to sum to 1",
            InputWarning,
            stacklevel=1,
        )
    return found


def summing_to_one(masses: list[Fraction], what: str) -> list[Fraction]:
    """A whole distribution. It is refused unless its sum is 1, or rounding explains the rest."""
    [masses] = scaled_to_one([masses], what, must_be_one=True)
    total = sum(masses, Fraction(0))
    if total != 1:
        gap = f"{brief(abs(total - 1))} too {'much' if total > 1 else 'little'}"
        raise InputError(f"the entries sum to {brief(total)}, which is {gap}; they must sum to 1")
    return masses
