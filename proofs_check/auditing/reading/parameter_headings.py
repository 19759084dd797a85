"""What the headings of a table over parameters say: a parameter, a size, or an expression."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from exact.errors import InputError, Located
from exact.model.instance import Instance
from exact.model.variations import SIZES
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.labels import folded
from proofs_check.auditing.reading.markup import plain_text
from proofs_check.auditing.reading.printed_numbers import is_number, read_figure
from proofs_check.columns import UNDER, Column, closed_expression, read_column


class Headings(NamedTuple):
    """By position: the name that each key column varies, and each column of values.

    In a two-way table, a column of values also has its own value of the name `across`.
    """

    keys: dict[int, str]
    values: dict[int, Column]
    across: Mapping[int, Mapping[str, Fraction]] = MappingProxyType({})


def variable_named(text: str, instance: Instance) -> str | None:
    name = text.strip().lower().removeprefix("parameter ")
    return name if name in SIZES or isinstance(instance.parameters.get(name), Fraction) else None


def _given_role(raw: str, text: str, hints: Hints) -> str | None:
    spellings = (folded(raw), folded(text), folded(plain_text(raw)))
    return next(filter(None, map(hints.value_roles.get, spellings)), None)


def _is_expression(text: str, instance: Instance) -> bool:
    """A lone number or letter is a label of some other kind."""
    if "(" not in text and not re.search(r"[A-Za-z] ?[-+*/^]|[-+*/^] ?[A-Za-z]", text):
        return False
    try:
        closed_expression(text.partition(UNDER)[0], instance)
    except InputError:
        return False
    return True


def _two_way(cells: Sequence[str], instance: Instance, hints: Hints) -> Headings | None:
    """With a corner such as `units \\ periods`."""
    parts = [part.strip() for part in re.split(r"[\\/]", plain_text(cells[0]))]
    names = [variable_named(_given_role(x, x, hints) or x, instance) for x in parts]
    labels = {at: text for at, text in enumerate(map(plain_text, cells)) if is_number(text)}
    if len(names) != 2 or not (names[0] and names[1] and labels):
        return None
    column = read_column(hints.expression or "", instance, hints.rule)
    across = {at: {names[1]: read_figure(x, hints.mark or ".").value} for at, x in labels.items()}
    return Headings({0: names[0]}, dict.fromkeys(labels, column), across)


def headings_of(
    raw: Sequence[str], cells: Sequence[str], instance: Instance, hints: Hints
) -> Headings | None:
    """None if this line is no such header. It must have each heading that has been given a role."""
    if hints.expression:
        return _two_way(cells, instance, hints)
    given = [_given_role(*spellings, hints) for spellings in zip(raw, cells, strict=False)]
    if len(list(filter(None, given))) < len(hints.value_roles):
        return None
    roles = [role or text for role, text in zip(given, cells, strict=True)]
    keys = {at: name for at, role in enumerate(roles) if (name := variable_named(role, instance))}
    if not (keys or hints.value_roles):
        return None
    if len(set(keys.values())) < len(keys):
        return None
    values = {}
    for at, role in enumerate(roles):
        if at not in keys and (given[at] or _is_expression(role, instance)):
            with Located(f"column {at + 1}"):
                values[at] = read_column(role, instance, hints.rule)
    return Headings(keys, values) if values else None
