"""The options that say how a printed table is to be read, and a table read by them."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple, cast

from exact import limits
from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, Located, unknown
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.instance import Instance, target_index
from exact.model.variations import SIZES
from exact.results.revenue_views import require_menu
from proofs_check.auditing.reading.hints import COUNTINGS, Hints
from proofs_check.auditing.reading.labels import AXES, ROLES, folded
from proofs_check.auditing.reading.layouts import SYMBOLS, Layout
from proofs_check.auditing.reading.namings import WAYS
from proofs_check.auditing.reading.parameter_headings import variable_named
from proofs_check.auditing.reading.printed_numbers import MARKS
from proofs_check.auditing.reading.table_files import decoded, read_table
from proofs_check.auditing.reading.whole_files import known_layout, text_layout
from proofs_check.auditing.reading.workbooks import is_workbook
from proofs_check.auditing.restatings import RESTATINGS
from proofs_check.columns import read_column


def _choice(what: str, word: str | None, choices: Iterable[str]) -> str | None:
    if word is not None and str(word).strip().lower() not in choices:
        raise unknown(what, word, choices)
    return word and word.strip().lower()


def _swapped(instance: Instance, targets: Iterable[int | str] | None) -> tuple[int, ...]:
    pair = tuple(target_index(instance, each) + 1 for each in targets or ())
    if targets is not None and not len(pair) == len(set(pair)) == 2:
        raise InputError("--swap-targets takes two different targets, as in 1,2")
    return pair


def _value_roles(instance: Instance, roles: dict[str, str], rule: str | None) -> dict[str, str]:
    """The roles, if they are those of a table over parameters."""
    others = [role for role in roles.values() if role.lower() not in ROLES]
    if not any(
        variable_named(role, instance) or not role.isidentifier() for role in others if role
    ):
        return {}
    for role in roles.values():
        if variable_named(role, instance):
            continue
        if role.isidentifier() and role not in ("M", "I"):
            raise unknown("role beside a parameter", role, [*instance.parameters, *SIZES])
        with Located("--column"):
            read_column(role, instance, rule)
    return roles


def read_hints(
    instance: Instance,
    *,
    of: str | None = None,
    target: int | str | None = None,
    period: int | None = None,
    rows: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    counting: str | None = None,
    bare: bool = False,
    columns: Mapping[str, str] | None = None,
    table_number: int | None = None,
    extra_periods: int = 0,
    swap_targets: Iterable[int | str] | None = None,
    printed_as: str | None = None,
    labels: str | None = None,
    rule: str | None = None,
) -> Hints:
    """`audit` describes them."""
    counting = _choice("counting", counting, COUNTINGS) or "from-1"
    if counting.startswith("to-go") and not instance.horizon.periods:
        raise InputError(f"--counting {counting} needs a horizon with a last period")
    fixed = {} if target is None else {"i": target_index(instance, target) + 1}
    if period is not None:
        fixed["n"] = to_integer(period, "period", least=0 if counting.endswith("0") else 1)
    expression = of if of and "(" in str(of) else None
    of = None if expression else of
    of, restating = _choice("kind of table", of, SYMBOLS), _choice("slip", printed_as, RESTATINGS)
    if restating:
        kinds = RESTATINGS[restating].kinds
        if of is None and len(kinds) == 1:
            [of] = kinds
        if of not in (None, *kinds):
            raise InputError(f"--as {restating} needs --of {' or '.join(kinds)}")
    roles = {folded(str(name)): str(role or "").strip() for name, role in (columns or {}).items()}
    value_roles = _value_roles(instance, roles, rule)
    roles = {} if value_roles else {x: _choice("role", roles[x], ROLES) or "" for x in roles}
    if table_number is not None:
        table_number = to_integer(table_number, "--table", least=1)
    return Hints(
        of=of,
        rows=_choice("index", rows, AXES),
        fixed=fixed,
        counting=counting,
        bare=bare,
        columns=roles,
        sheet=sheet,
        table_number=table_number,
        mark=MARKS.get(_choice("decimal mark", decimal, MARKS) or ""),
        extra_periods=to_integer(extra_periods, "--extra-periods", least=-limits.PERIODS.most),
        swapped=_swapped(instance, swap_targets),
        restating=restating,
        labels=_choice("kind of labels", labels, WAYS),
        value_roles=value_roles,
        expression=expression,
        rule=rule,
    )


def name_of(source: object) -> str:
    is_file = isinstance(source, str | os.PathLike)
    return storage.display_name(cast(FilePath, source)) if is_file else "table"


class Printed(NamedTuple):
    """`reread` gives its layout under other hints, or that of a spread of its rows."""

    layout: Layout
    is_bare: bool
    reread: Callable[[Instance, Hints, int | None], Layout]


def _in_another_way(
    data: object, instance: Instance, hints: Hints, most_rows: int | None
) -> Layout:
    return read_table(data, instance, hints).layout(instance, hints, most_rows)


def _printed(data: object, instance: Instance, hints: Hints) -> Printed:
    table, notes = None, list[str]()
    if isinstance(data, bytes) and not is_workbook(data):
        known = text_layout(decoded(data, notes), instance, hints)
    else:
        table = read_table(data, instance, hints)
        known, notes = known_layout([table.grid], instance, hints), list(table.notes)
    if known:
        layout = replace(known, notes=[*notes, *known.notes])
        return Printed(layout, False, partial(_in_another_way, data))
    table = table or read_table(data, instance, hints)
    return Printed(table.layout(instance, hints), table.is_bare(hints), table.layout)


def read_printed(source: object, instance: Instance, hints: Hints) -> Printed:
    """From a file, its content, or the table itself."""
    with Located(name_of(source)):
        is_file = isinstance(source, str | os.PathLike)
        data = storage.read_bytes(cast(FilePath, source)) if is_file else source
        printed = _printed(bytes(data) if isinstance(data, bytearray) else data, instance, hints)
    if any(entry.of == "price" for entry in printed.layout.entries):
        require_menu(instance)
    return printed
