"""What a formula in n does on a whole range of n, even an endless one, by interval arithmetic."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import product, zip_longest
from typing import Any, TypeAlias

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, as_interval
from exact.errors import InputError
from exact.language import function_bounds
from exact.language.formulas import Formula, evaluated
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import Node

# The ends of a range. Either may be infinite, which is the only use of floats here.
Ends: TypeAlias = tuple[Any, Any]
_Ratio: TypeAlias = tuple[list[Fraction], list[Fraction]]
_UNKNOWN: Ends = -math.inf, math.inf
_LATEST_CHANGE = 1 << 17
_HIGHEST_DEGREE = 12
_ONE = Fraction(1)


def _times(a: list[Fraction], b: list[Fraction]) -> list[Fraction]:
    found = [Fraction(0)] * (len(a) + len(b) - 1)
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        found[i + j] += x * y
    return found


def _ratio(node: Node, values: Mapping[str, Any]) -> _Ratio | None:
    """The part as one polynomial in n over another, the constant terms first, if it is that."""
    if "n" not in node.names():
        value = evaluated(node, values)
        return ([value], [_ONE]) if isinstance(value, Fraction) else None
    if node.operation == "name":
        return [Fraction(0), _ONE], [_ONE]
    if node.operation not in ("+", "-", "*", "/", "**"):
        return None
    parts = [_ratio(x, values) for x in node.arguments[:2]]
    if len(parts) < 2 or not parts[0] or not parts[1]:
        return None
    (a, b), (c, d) = parts[0], parts[1]
    if node.operation == "**":
        is_small = (
            len(c) == len(d) == 1 and d[0] == 1 and c[0] in range(_HIGHEST_DEGREE // len(a + b) + 2)
        )
        top, bottom = [_ONE], [_ONE]
        for _ in range(int(c[0]) if is_small else 0):
            top, bottom = _times(top, a), _times(bottom, b)
        return (top, bottom) if is_small else None
    if node.operation in "*/":
        return (
            (_times(a, c), _times(b, d)) if node.operation == "*" else (_times(a, d), _times(b, c))
        )
    sign, pairs = (
        1 if node.operation == "+" else -1,
        zip_longest(_times(a, d), _times(c, b), fillvalue=Fraction(0)),
    )
    return [x + sign * y for x, y in pairs], _times(b, d)


def _product(a: Ends, b: Ends) -> Ends:
    def times(x: Any, y: Any) -> Any:
        is_infinite = isinstance(x, float) or isinstance(y, float)
        return (
            0
            if not (x and y)
            else math.inf * (1 if (x > 0) == (y > 0) else -1)
            if is_infinite
            else x * y
        )

    corners = [times(x, y) for x, y in product(a, b)]
    return min(corners), max(corners)


def _inverse(a: Ends) -> Ends:
    lo, hi = (Fraction(0) if isinstance(x, float) else x and 1 / Fraction(x) for x in a[::-1])
    return _UNKNOWN if a[0] <= 0 <= a[1] else (lo, hi)


def _ratio_from(ratio: _Ratio, first: int) -> Ends:
    """Each polynomial is n to its degree times one in 1/n, which has a narrow range."""
    sides, span = [], Interval(Fraction(0), Fraction(1, first))
    for coefficients in ratio:
        degree = max((power for power, x in enumerate(coefficients) if x), default=0)
        value = as_interval(0)
        for coefficient in coefficients[: degree + 1]:
            value = value * span + coefficient
        sides.append((degree, (value.lo, value.hi)))
    excess, rest = sides[0][0] - sides[1][0], _product(sides[0][1], _inverse(sides[1][1]))
    growth = first ** abs(excess), math.inf
    return _product(rest, growth if excess > 0 else _inverse(growth)) if excess else rest


def _unbounded(operation: str, parts: list[Ends]) -> Ends:
    """An operation of which some argument has an infinite end."""
    (lo, hi), last = parts[0], parts[-1]
    if operation in ("+", "-", "negative"):
        last = last if operation == "+" else (-last[1], -last[0])
        pairs = zip(parts[0] if parts[1:] else (0, 0), last, strict=True)
        lo, hi = (
            x if isinstance(x, float) else y if isinstance(y, float) else x + y for x, y in pairs
        )
        return lo, hi
    if operation in ("*", "/"):
        return _product(parts[0], last if operation == "*" else _inverse(last))
    if operation in ("min", "max"):
        lo, hi = map(min if operation == "min" else max, zip(*parts, strict=True))
        return lo, hi
    if operation == "**" and lo > 0:
        return _applied("exp", [_product(last, _applied("log", parts[:1]))])
    if operation == "**" and -1 <= lo <= hi <= 1 and last[0] >= 0:
        return -1, 1
    if operation == "abs":
        return max(lo, -hi, 0), math.inf
    if operation in ("exp", "log", "sqrt", "floor", "ceil") or (
        operation == "factorial" and lo >= 1
    ):
        least = 0 if operation in ("exp", "sqrt") else -math.inf
        lower = least if isinstance(lo, float) else _applied(operation, [(lo, lo)])[0]
        return lower, hi if isinstance(hi, float) else _applied(operation, [(hi, hi)])[1]
    return _UNKNOWN


def _applied(operation: str, parts: list[Ends]) -> Ends:
    if any(isinstance(end, float) for part in parts for end in part):
        return _unbounded(operation, parts)
    numbers: list[Number] = [
        Fraction(a) if a == b else Interval(Fraction(a), Fraction(b)) for a, b in parts
    ]
    with suppress(Undecided, Undefined, InputError):
        bounds = as_interval(function_bounds.apply(operation, numbers))
        return bounds.lo, bounds.hi
    return _UNKNOWN


def _ends(node: Node, values: Mapping[str, Any], span: Ends) -> Ends:
    if "n" not in node.names():
        bounds = as_interval(reals.as_number(evaluated(node, values)))
        return bounds.lo, bounds.hi
    if node.operation == "name":
        return span
    if isinstance(span[1], float) and (ratio := _ratio(node, values)):
        return _ratio_from(ratio, span[0])
    parts = [_ends(part, values, span) for part in node.arguments]
    if node.operation in values:
        items = values[node.operation]
        first, last = (int(min(max(end, 1), len(items))) for end in parts[0])
        return min(items[first - 1 : last]), max(items[first - 1 : last])
    return _applied(node.operation, parts)


def bounds_from(formula: Formula, first: int, **values: int) -> Ends:
    """Ends that hold every value which the formula takes from n = `first` on."""
    return _ends(formula.tree, {**dict(formula.named), **values}, (first, math.inf))


def avoids_zero(formula: Formula, first: int, last: int) -> bool:
    """True only if no n from `first` to `last` gives the value 0."""

    def avoids(node: Node) -> bool:
        if node.operation in ("*", "/", "**", "sqrt", "abs", "negative"):
            factors = node.arguments if node.operation == "*" else node.arguments[:1]
            return all(map(avoids, factors))
        if node.operation in ("exp", "factorial"):
            return True
        lo, hi = _ends(node, dict(formula.named), (first, last))
        return bool(lo > 0 or hi < 0)

    return avoids(formula.tree)


def steady_from(formula: Formula) -> int | None:
    """A period from which the formula no longer changes with n, if one can be shown."""

    def is_steady(node: Node, first: int) -> bool:
        if not node.names() & (formula.variables - {"n"}):
            lo, hi = _ends(node, dict(formula.named), (first, math.inf))
            if lo == hi:
                return True
        return "n" not in node.names() or (
            node.text != "n" and all(is_steady(x, first) for x in node.arguments)
        )

    if "n" not in formula.variables:
        return 1
    if not is_steady(formula.tree, _LATEST_CHANGE):
        return None
    return 1 + bisect_left(range(1, _LATEST_CHANGE), True, key=lambda n: is_steady(formula.tree, n))
