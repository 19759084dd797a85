"""Formulas, and reading a value that may be a number or a formula."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeAlias, TypeVar, cast

from exact.arithmetic import reals
from exact.arithmetic.rationals import from_gmp, read_literal, to_fraction, to_text
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, Located, quoted
from exact.language import functions, syntax
from exact.language.short_arithmetic import Function, short_parts

Item = TypeVar("Item")
# The named numbers of an instance. A list is read as a function, from 1.
Parameters: TypeAlias = Mapping[str, Fraction | tuple[Fraction, ...]]
NO_PARAMETERS: Parameters = MappingProxyType({})


@dataclass(frozen=True)
class Formula:
    """Its text, the `variables` in it, and the parameters that it names, with their values."""

    text: str
    variables: frozenset[str]
    named: tuple[tuple[str, Fraction | tuple[Fraction, ...]], ...]
    tree: syntax.Node = field(compare=False, repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        # Without its functions, which cannot be pickled.
        return Formula, (self.text, self.variables, self.named, self.tree)

    @cached_property
    def _short_parts(self) -> Mapping[syntax.Node, Function]:
        return short_parts(self.tree, dict(self.named)) if self.variables else {}

    def at(self, **values: int) -> Scalar:
        try:
            given = {**dict(self.named), **values} if self.named else values
            return reals.settled(evaluated(self.tree, given, self._short_parts))
        except InputError as error:
            place = ", ".join(f"{x} = {values[x]}" for x in values if x in self.variables)
            with Located(f"{quoted(self.text)} at {place}" if place else quoted(self.text)):
                raise error from None


def described(value: Scalar, text: str) -> "Entry":
    """A number that was derived, not written. If it is irrational, `text` says which it is."""
    if isinstance(value, Fraction):
        return value
    return Formula(text, frozenset(), (), syntax.Node("number", value=cast(Fraction, value)))


def evaluated(
    node: syntax.Node,
    values: Mapping[str, Any],
    shortcuts: Mapping[syntax.Node, Function] = MappingProxyType({}),
) -> Scalar:
    if node.operation == "number":
        return node.value
    if node.operation == "name":
        return Fraction(values[node.text])
    if shortcut := shortcuts.get(node):
        try:
            return from_gmp(shortcut(values))
        except ZeroDivisionError:
            raise InputError("it divides by zero") from None
    parts = [evaluated(part, values, shortcuts) for part in node.arguments]
    if node.operation not in values:
        return functions.apply(node.operation, parts)
    position = parts[0]
    if not isinstance(position, Fraction) or position.denominator != 1 or position < 1:
        raise InputError(f"the list {node.operation} is read at 1, 2, ...; mend {node.text}")
    return held(values[node.operation], position.numerator - 1)  # type: ignore[no-any-return]


def held(items: Sequence[Item], position: int) -> Item:
    """The entry at a position from 0; past the end of a list, its last value holds."""
    return items[min(position, len(items) - 1)]


# One value as it was given: a rational, or a formula.
Entry: TypeAlias = Fraction | Formula


def read_entry(value: Any, variables: str = "", parameters: Parameters = NO_PARAMETERS) -> Entry:
    """A number, or a formula in the letters of `variables`. A plain constant is its value."""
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
    if re.fullmatch(r"(?i)[+-]?(nan|inf|infinity)", value.strip()) and value not in parameters:
        return to_fraction(value)  # for its message
    lists = {name: 1 for name, given in parameters.items() if isinstance(given, tuple)}
    names = (*variables, *(name for name in parameters if name not in lists))
    if bare := next((x for x in lists if re.search(rf"(?i)\b{x}\b(?! *\()", value)), None):
        raise InputError(f"{quoted(value)}: the parameter {bare} is a list; write {bare}(n)")
    tree = syntax.parse(value.lower(), names, {**functions.ARITIES, **lists})
    used = tree.names() | {node.operation for node in tree.walk()}
    named = tuple((name, given) for name, given in parameters.items() if name in used)
    formula = Formula(value.strip(), frozenset(tree.names()).intersection(variables), named, tree)
    scalar = None if formula.variables else formula.at()
    return scalar if isinstance(scalar, Fraction) and not named else formula


def rational_value(entry: Entry, **values: int) -> Fraction:
    value = value_of(entry, **values)
    if not isinstance(value, Fraction):
        raise InputError(f"{quoted(written(entry))} must be rational; give a fraction or a decimal")
    return value


def is_list(value: object) -> bool:
    if isinstance(value, list | tuple):
        return True
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping | Set)
        and getattr(value, "ndim", 1) > 0
    )


def _are_fractions(items: Iterable[object]) -> bool:
    return {Fraction}.issuperset(map(type, items))


def read_list(value: object, parameters: Parameters = NO_PARAMETERS) -> tuple[Entry, ...]:
    if isinstance(value, tuple | list) and _are_fractions(value):
        return tuple(value)
    if not is_list(value) or not isinstance(value, Iterable):
        raise InputError(f"{quoted(value)} is not a list; write it in brackets, like [0.9, 0.8]")
    entries = []
    for position, item in enumerate(value, 1):
        if type(item) is not Fraction:
            with Located(f"entry {position}"):
                item = read_entry(item, "", parameters)
        entries.append(item)
    return tuple(entries)


def value_of(entry: Entry, **values: int) -> Scalar:
    return entry.at(**values) if isinstance(entry, Formula) else entry


def formulas_in(value: object) -> Iterator[Formula]:
    """Those in an entry, or in lists of entries."""
    if isinstance(value, tuple) and not _are_fractions(value):
        yield from (x for item in value for x in formulas_in(item))
    elif isinstance(value, Formula):
        yield value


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
