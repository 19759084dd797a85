"""Formulas in one variable, and reading a value that may be a number or a formula."""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, as_interval
from exact.arithmetic.rationals import read_literal, to_fraction, to_text
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, LimitError, Located, quoted
from exact.language import function_bounds, functions, syntax


@dataclass(frozen=True)
class Formula:
    text: str
    variable: str | None
    tree: syntax.Node = field(compare=False, repr=False)

    def at(self, argument: int) -> Scalar:
        place = f" at {self.variable} = {argument}" if self.variable else ""
        with Located(quoted(self.text) + place):
            return reals.settled(_evaluate(self.tree, Fraction(argument)))

    def avoids_zero(self, first: int, last: int) -> bool:
        """True only if no argument from `first` to `last` gives the value 0."""
        return _avoids_zero(self.tree, Interval(Fraction(first), Fraction(last)))


def _bounds(node: syntax.Node, span: Interval) -> Number:
    if not node.arguments:
        return node.value if node.operation == "number" else span
    return function_bounds.apply(node.operation, [_bounds(part, span) for part in node.arguments])


def _avoids_zero(node: syntax.Node, span: Interval) -> bool:
    if node.operation in ("exp", "factorial"):
        return True
    if node.operation in ("*", "/", "**", "sqrt", "abs", "negative"):
        factors = node.arguments if node.operation == "*" else node.arguments[:1]
        return all(_avoids_zero(factor, span) for factor in factors)
    try:
        return 0 not in as_interval(_bounds(node, span))
    except (function_bounds.Undecided, function_bounds.Undefined, LimitError):
        return False


def _evaluate(node: syntax.Node, argument: Fraction) -> Scalar:
    if node.operation == "number":
        return node.value
    if node.operation == "name":
        return argument
    return functions.apply(node.operation, [_evaluate(part, argument) for part in node.arguments])


# One value as it was given: a rational, or a formula, which has no variable if it is a constant.
Entry: TypeAlias = Fraction | Formula


def read_entry(value: Any, variable: str | None = None) -> Entry:
    """A number, or a formula in `variable`. A constant with a rational value is that value."""
    if type(value) is Fraction:
        return value
    if isinstance(value, Formula):
        value = value.text
    elif type(value).__module__.startswith("sympy") and not getattr(value, "is_Number", False):
        value = re.sub(r"\bE\b", "exp(1)", str(value)).replace("ceiling", "ceil")
    if not isinstance(value, str):
        return to_fraction(value)
    number = read_literal(value)
    if number is not None:
        return number
    if not value.strip():
        raise InputError("the text is empty; give a number")
    tree = syntax.parse(value.lower(), (variable,) if variable else (), functions.ARITIES)
    if tree.names():
        return Formula(value.strip(), variable, tree)
    constant = Formula(value.strip(), None, tree)
    scalar = constant.at(0)
    return scalar if isinstance(scalar, Fraction) else constant


def read_rational(value: object) -> Fraction:
    entry = read_entry(value)
    if isinstance(entry, Formula):
        raise InputError(f"{quoted(entry.text)} must be rational; give a fraction or a decimal")
    return entry


def is_list(value: object) -> bool:
    if isinstance(value, list | tuple):
        return True
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping | Set)
        and getattr(value, "ndim", 1) > 0
    )


def read_list(value: object) -> tuple[Entry, ...]:
    if not is_list(value) or not isinstance(value, Iterable):
        raise InputError(f"{quoted(value)} is not a list; write it in brackets, like [0.9, 0.8]")
    entries = []
    for position, item in enumerate(value, 1):
        if type(item) is not Fraction:
            with Located(f"entry {position}"):
                item = read_entry(item)
        entries.append(item)
    return tuple(entries)


def value_of(entry: Entry, argument: int = 0) -> Scalar:
    return entry.at(argument) if isinstance(entry, Formula) else entry


def written(value: object) -> object:
    """A value as a file holds it, in a form that reads back unchanged."""
    if isinstance(value, tuple):
        return [written(item) for item in value]
    if isinstance(value, Formula):
        return value.text
    if isinstance(value, Fraction):
        # Other readers of JSON round integers that do not fit a double.
        small = value.denominator == 1 and abs(value) < 2**53
        return value.numerator if small else to_text(value)
    return value
