"""The table `[parameters]`: exact numbers, and lists of them, that any formula may name."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact import limits
from exact.errors import InputError, Located, quoted
from exact.language import functions
from exact.language.formulas import Parameters, is_list, rational_value, read_entry, read_list
from exact.language.typed_lists import entries_of

_RESERVED = {*"nmij", *functions.ARITIES, "forall", "exists", "sum", "negative", "name", "number"}


def read_name(typed: object) -> str:
    """Formulas are read in lower case, and so are the names in them."""
    name = str(typed).strip().lower()
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise InputError(f"{quoted(typed)} is no name; use a letter, then letters, digits and _")
    if name in _RESERVED:
        raise InputError(f"{quoted(typed)} already has a meaning in formulas; choose another name")
    return name


def _read_value(value: Any) -> Fraction | tuple[Fraction, ...]:
    if isinstance(value, str) and value.strip().startswith("["):
        value = entries_of(value)
    if not is_list(value):
        return rational_value(read_entry(value))
    if not (entries := read_list(value)):
        raise InputError("the list is empty; give its values from period 1")
    return tuple(map(rational_value, entries))


def read_parameters(table: object) -> Parameters:
    if not isinstance(table, Mapping):
        raise InputError(f"{quoted(table)} is not a table of names and numbers")
    limits.PARAMETERS.enforce(len(table))
    found = {}
    for typed, value in table.items():
        if (name := read_name(typed)) in found:
            raise InputError(f"the name {name!r} is given twice; keep one")
        with Located(name):
            found[name] = _read_value(value)
    return found
