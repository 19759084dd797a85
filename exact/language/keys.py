"""The keys of a table in an instance file: known, not repeated, and in any letter case."""

from collections.abc import Iterable, Mapping
from typing import Any

from exact import limits
from exact.errors import InputError, quoted, unknown
from exact.language.formulas import is_list


def read_keys(table: object, known: Iterable[str], required: Iterable[str] = ()) -> dict[str, Any]:
    choices = list(known)
    if not isinstance(table, Mapping):
        raise InputError(f"{quoted(table)} is not a table with the keys {', '.join(choices)}")
    found: dict[str, object] = {}
    for typed, value in table.items():
        key = str(typed).strip().lower()
        if key not in choices:
            raise unknown("key", key, choices)
        if key in found:
            raise InputError(f"the key {key!r} is given twice; keep one")
        found[key] = value
    for key in required:
        if found.get(key) is None:
            raise InputError(f"the key {key!r} is missing; add it")
    return {key: value for key, value in found.items() if value is not None}


def read_tables(given: object, key: str) -> list[Any]:
    """The tables that are listed under a key such as `targets`."""
    listed = list(given) if isinstance(given, Iterable) and is_list(given) else []
    if not listed:
        raise InputError(
            f"{key}: a list of one or more {key} is needed; "
            f"in TOML each starts with [[{key}]], in double brackets"
        )
    limits.TARGETS.enforce(len(listed))
    return listed
