"""A datum over j or m as it was written, a list or a formula, and its row of values."""

from fractions import Fraction
from typing import Any, TypeAlias

from exact import limits
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError
from exact.language import formula_bounds
from exact.language.formulas import (
    Entry,
    Formula,
    Parameters,
    is_list,
    read_entry,
    read_list,
    value_of,
)
from exact.progress import tracked

Listing: TypeAlias = Entry | tuple[Entry, ...]


def read_listing(value: Any, variables: str, parameters: Parameters) -> Listing:
    if not is_list(value):
        return read_entry(value, variables, parameters)
    if not (listed := read_list(value, parameters)):
        raise InputError("the list is empty; give at least one value, which then holds throughout")
    return listed


def steady_from(by_period: object) -> int | None:
    """A period from which a list by period, or a formula, does not change; if one is known."""
    if isinstance(by_period, tuple):
        if by_period[1:] or not isinstance(by_period[0], Formula):
            return len(by_period)
        by_period = by_period[0]
    return formula_bounds.steady_from(by_period) if isinstance(by_period, Formula) else 1


def row_of(listing: Listing, variable: str, units: int, n: int = 1) -> tuple[Scalar, ...]:
    """The values for `variable` = 0..units in period n. Past the end of a list, its last holds."""
    if isinstance(listing, Formula) and variable in listing.variables:
        last = listing.at(n=n, **{variable: units})
        if isinstance(last, Fraction):
            bits = last.numerator.bit_length() + last.denominator.bit_length()
            limits.MEMORY.enforce(units * bits // 8, "use fewer units or a simpler formula")
        amounts = tracked(range(units + 1), units + 1, "tabling a formula")
        return tuple(listing.at(n=n, **{variable: x}) for x in amounts)
    entries = listing[: units + 1] if isinstance(listing, tuple) else (listing,)
    listed = tuple(x if type(x) is Fraction else value_of(x, n=n) for x in entries)
    return listed + listed[-1:] * (units + 1 - len(listed))
