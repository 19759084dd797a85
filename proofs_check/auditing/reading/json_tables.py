"""The JSON of `solve`, `evaluate` and `scan`, as the tables that the other formats print."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from exact.errors import InputError
from exact.model.instance import Instance
from proofs_check.auditing.reading.grids import Grid, grid_of
from proofs_check.columns import rule_note

JSON = "json"
_SYMBOLS = {"k": "k(n,m;{})", "v": "V(n,m;{})", "vbar": "Vbar(n,m)"}
_Rows = Iterator[list[Any]]


def _text(item: Any) -> str:
    if isinstance(item, Mapping):
        return f"[{item['lo']}, {item['hi']}]"
    return "" if item is None else str(item)


def _value(item: Any) -> Any:
    """With a bar, since a number in JSON claims to be exact."""
    return f"{item}/1" if isinstance(item, str) and item.lstrip("-").isdigit() else item


def _period(period: Mapping[str, Any]) -> _Rows:
    n, targets = period["n"], list(enumerate(period["targets"], 1))
    if "vbar" in period:
        yield ["n", "m", "Vbar"]
        yield from ([n, m, _value(x)] for m, x in enumerate(period["vbar"]))
    for i, target in targets:
        for of in ("k", "v"):
            if of in target:
                yield [_SYMBOLS[of].format(i), *range(len(target[of]))]
                yield [n, *map(_value, target[of])]
    if "protection" in period:
        yield ["n", "i", "name", "level", "remark"]
        yield from ([n, i, "", x, ""] for i, x in enumerate(period["protection"], 1))
    if "bid_prices" in period:
        yield ["n", "m", "bid price"]
        yield from ([n, m, _value(x)] for m, x in enumerate(period["bid_prices"], 1))
    if "posted" in period:
        yield ["n", "m", "entry", "price"]
        yield from ([n, m, x, ""] for m, x in enumerate(period["posted"]))


def _of_solve(document: Mapping[str, Any], instance: Instance) -> _Rows:
    if "value" in document:
        yield from (["n", "m", "Vbar"], [1, instance.units, _value(document["value"])])
    if classes := document.get("classes"):
        yield ["class", "fare", "protection", "booking limit"]
        yield from (
            [x[key] for key in ("n", "fare", "protection", "booking_limit")] for x in classes
        )
    for grid in document.get("grids", ()):
        yield [_SYMBOLS[grid["of"]].format(grid["target"]), *grid["m"]]
        yield from ([n, *map(_value, row)] for n, row in zip(grid["n"], grid["rows"], strict=True))
    for period in document.get("periods", ()):
        yield from _period(period)


def _of_evaluate(document: Mapping[str, Any]) -> _Rows:
    yield ["rule", "value", "loss", "share"]
    for each in document["rules"]:
        yield [each["rule"], *(_value(each[key]) for key in ("value", "loss", "share"))]
    for name, value in {"optimum": document["value"], **document["bounds"]}.items():
        yield [name, _value(value), "", ""]


def _of_scan(document: Mapping[str, Any]) -> _Rows:
    if document["rule"]:
        yield [rule_note(document["rule"])]
    yield [*document["rows"][0]["at"], *document["show"]]
    yield from ([*row["at"].values(), *map(_value, row["values"])] for row in document["rows"])


def json_grid(text: str, instance: Instance) -> Grid:
    try:
        document = json.loads(text)
        if "rows" in document:
            rows = list(_of_scan(document))
        else:
            rows = list(
                _of_evaluate(document) if "rules" in document else _of_solve(document, instance)
            )
        return grid_of(enumerate(([*map(_text, row)] for row in rows), 1), JSON)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("it is not the whole JSON of solve, evaluate or scan --show") from None
