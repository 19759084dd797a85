"""JSON with exact numbers as strings. An iterator is written as a list, as it is produced."""

import json
from collections.abc import Iterator, Mapping
from fractions import Fraction

from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import to_text


class Written(str):
    """A value that is JSON already."""


def _number(value: object) -> object:
    if isinstance(value, Fraction):
        return to_text(value)
    if isinstance(value, Interval):
        return dict(zip(("lo", "hi"), value.ends(), strict=True))
    raise TypeError(f"{type(value).__name__} has no JSON form")


_encoded = json.JSONEncoder(default=_number).encode


def _pieces(value: object, indent: str) -> Iterator[str]:
    inner = indent + "  "
    if isinstance(value, Written):
        yield value
    elif isinstance(value, Mapping) and value:
        for position, (key, item) in enumerate(value.items()):
            yield f"{',' if position else '{'}\n{inner}{json.dumps(key)}: "
            yield from _pieces(item, inner)
        yield f"\n{indent}}}"
    elif isinstance(value, Iterator) or (
        isinstance(value, list | tuple) and value and isinstance(value[0], Mapping)
    ):
        yield "["
        for position, item in enumerate(value):
            yield f",\n{inner}" if position else f"\n{inner}"
            yield from _pieces(item, inner)
        yield f"\n{indent}]"
    else:
        yield _encoded(value)


def render(document: Mapping[str, object]) -> Iterator[str]:
    yield from _pieces({"format": 1, **document}, "")
    yield "\n"
