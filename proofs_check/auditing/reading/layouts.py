"""Which state (n, m, i) each cell of a table speaks of, and whether of k, V or Vbar."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exact.errors import InputError, Located, quoted
from exact.model.instance import Instance, target_label
from proofs_check.auditing.reading.headers import Header
from proofs_check.auditing.reading.labels import (
    AXES,
    TERM,
    Label,
    axis_of,
    named_target,
    term_label,
)
from proofs_check.auditing.reading.printed_numbers import Figure, is_blank, read_figure
from proofs_check.auditing.reading.table_body import Body

SYMBOLS = {"k": "k", "v": "V", "vbar": "Vbar"}


class Entry(NamedTuple):
    """One printed cell. `i` is None for Vbar."""

    row: str
    column: str
    printed: str
    figure: Figure
    of: str
    n: int
    m: int
    i: int | None


@dataclass(frozen=True)
class Hints:
    """What the user says of the table. `fixed` holds the period and the target, if given."""

    of: str | None
    rows: str | None
    fixed: Mapping[str, int]


@dataclass(frozen=True)
class Layout:
    """The cells of a table, with the axes that change `down` and `across` its edges."""

    entries: Sequence[Entry]
    skipped: int
    down: tuple[str, ...]
    across: tuple[str, ...]
    reading: str
    notes: Sequence[str]


def _caption(header: Header) -> Label:
    """What a term such as k(n,m;1) in the titles or the corner says, if there is just one."""
    texts = [line.text for line in header.grid.lines[: header.position]]
    texts += [header.line.cell(key) for key in header.keys]
    labels = [term_label(*term) for term in dict.fromkeys(TERM.findall(" ".join(texts)))]
    return labels[0] if len(labels) == 1 and labels[0] else Label()


def _named_axes(labels: Iterable[Label]) -> set[str]:
    return {axis for label in labels for axis in label.fixed}


def _axes(header: Header, body: Body, hints: Hints) -> tuple[dict[int, str | None], str | None]:
    """The axis of the bare indices in each key column, and of those in the header."""
    keys, across = dict(header.keys), header.across
    row_labels = [label for _, labels in body.rows for label in labels.values()]
    labels = [*row_labels, *header.values.values()]
    has_bare_rows = any(label.bare is not None for label in row_labels)
    has_bare_columns = any(label.bare is not None for label in header.values.values())
    if header.position:
        across = across or axis_of(header.grid.lines[header.position - 1].text)
    if len(keys) == 1:
        [(key, down)] = keys.items()
        if not has_bare_rows or body.down not in (None, down):
            # The corner then names the indices beside it.
            taken = _named_axes(row_labels)
            down, across = body.down, across or (None if down in taken else down)
        if hints.rows and has_bare_rows:
            down, across = hints.rows, down if across == hints.rows else across
        keys[key] = down
    named = {*keys.values(), across if has_bare_columns else None, *_named_axes(labels)} - {None}
    free = [axis for label in labels for axis in label.free]
    spare = [axis for axis in (*free, "m", "n", "i") if axis not in named | set(hints.fixed)]
    if has_bare_rows and None in keys.values():
        if not (named or free) or not spare or len(keys) > 1:
            raise InputError(
                "nothing says which index runs down; put a label such as n\\m in the corner, "
                "or give --rows n, m or i"
            )
        keys = dict.fromkeys(keys, spare[0])
        spare = [axis for axis in spare if axis != spare[0]]
    if has_bare_columns and across is None:
        if not spare:
            raise InputError("no index is left to run across; check --period and --target")
        across = spare[0]
    return keys, across


def _indices(label: Label, axis: str | None, text: str, instance: Instance) -> dict[str, int]:
    if label.bare is None or axis is None:
        return dict(label.fixed)
    names = [target.name for target in instance.targets] if axis == "i" else []
    return {axis: named_target(text, text, names) or label.bare}


def _joined(parts: Iterable[Mapping[str, int]]) -> dict[str, int]:
    state: dict[str, int] = {}
    for part in parts:
        if twice := state.keys() & part.keys():
            raise InputError(f"two labels give {min(twice)}; check the corner and --rows")
        state |= part
    return state


def _reading(entries: Sequence[Entry], edges: Mapping[str, Sequence[str]], of: Instance) -> str:
    symbols = " and ".join(dict.fromkeys(SYMBOLS[entry.of] for entry in entries))
    parts = [f"{', '.join(axes)} {way}" for way, axes in edges.items() if axes]
    for axis in AXES:
        values = {getattr(entry, axis) for entry in entries} - {None}
        if len(values) == 1 and all(axis not in axes for axes in edges.values()):
            [value] = values
            is_target = axis == "i" and 1 <= value <= len(of.targets)
            parts.append(target_label(of, value - 1) if is_target else f"{axis} = {value}")
    return f"{symbols}: {'; '.join(parts)}"


def _entry(
    row: str, column: str, printed: str, mark: str, of: str, state: Mapping[str, int]
) -> Entry:
    figure = read_figure(printed, mark)
    if of == "k" and figure.value.denominator != 1:
        raise InputError(f"{quoted(printed)} cannot be a k; for values give --of v or --of vbar")
    i = None if of == "vbar" else state["i"]
    return Entry(row, column, printed, figure, of, state["n"], state["m"], i)


def _check_no_state_twice(entries: Sequence[Entry]) -> None:
    seen: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        first = seen.setdefault((entry.of, entry.n, entry.m, entry.i), entry)
        if first.figure != entry.figure:
            raise InputError(
                f"row {quoted(entry.row)}, column {quoted(entry.column)} is given twice, as "
                f"{quoted(first.printed)} and {quoted(entry.printed)}; give each table a file of "
                "its own, and each index a column headed n, m or i"
            )


def lay_out(header: Header, body: Body, hints: Hints, instance: Instance, mark: str) -> Layout:
    caption = _caption(header)
    keys, across = _axes(header, body, hints)
    labels = [*header.values.values(), *(x for _, row in body.rows for x in row.values())]
    is_mixed = len({label.symbol for label in labels} - {None}) > 1
    only_target = {"i": 1} if len(instance.targets) == 1 else {}
    defaults = {"n": 1, "m": instance.units, **only_target, **caption.fixed, **hints.fixed}
    columns = {
        column: _indices(label, across, header.line.cell(column), instance)
        for column, label in header.values.items()
    }
    entries, skipped, left_out, down = [], 0, 0, set[str]()
    for line, row in body.rows:
        parts = [_indices(row[key], keys[key], line.cell(key), instance) for key in keys]
        down.update(*parts)
        name = ", ".join(line.cell(key) for key in keys)
        for column, label in header.values.items():
            heading, printed = header.line.cell(column), line.cell(column)
            with Located(f"line {line.number}, column {quoted(heading)}"):
                state = defaults | _joined([*parts, columns[column]])
                symbol = next((x.symbol for x in (label, *row.values()) if x.symbol), None)
                of = (symbol if is_mixed else hints.of or symbol) or caption.symbol or "k"
                is_wanted = all(state[axis] == value for axis, value in hints.fixed.items())
                if not is_wanted or hints.of not in (None, of):
                    left_out += 1
                    continue
                if is_blank(printed):
                    skipped += 1
                    continue
                entries.append(_entry(name, heading, printed, mark, of, {"i": -1} | state))
    if any(entry.i == -1 for entry in entries):
        raise InputError("nothing says which target the table is for; give --target, or --of vbar")
    if not entries:
        raise InputError("the table has no cell to compare: all are blank or left out by options")
    _check_no_state_twice(entries)
    edges = {
        "down": tuple(axis for axis in AXES if axis in down),
        "across": tuple(axis for axis in AXES if any(axis in each for each in columns.values())),
    }
    notes = [f"{left_out:,} cells are not of the kind, period or target asked for."] * bool(
        left_out
    )
    reading = _reading(entries, edges, instance)
    return Layout(entries, skipped, edges["down"], edges["across"], reading, notes)
