"""Which state (n, m, i) each cell of a table speaks of, and of which quantity."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exact.errors import InputError, Located, quoted
from exact.model.instance import Instance
from proofs_check.auditing.reading.grids import Line
from proofs_check.auditing.reading.headers import Header
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.labels import (
    AXES,
    REVENUE_KINDS,
    TERM,
    Label,
    axis_of,
    term_label,
)
from proofs_check.auditing.reading.namings import NAMES, Naming
from proofs_check.auditing.reading.printed_numbers import (
    Figure,
    decimal_mark,
    is_blank,
    is_no_price,
    is_number,
    read_figure,
    read_tie,
    without_noise,
)
from proofs_check.auditing.reading.table_body import SECTION, Body, lone_label
from proofs_check.columns import Column

SYMBOLS = {"k": "k", "v": "V", "vbar": "Vbar"}
SYMBOLS |= {"protection": "protection level", "bid-price": "bid price", "price": "price"}
_BY_TARGET = ("k", "v", "protection")
_NO_TARGET = -1


class Entry(NamedTuple):
    """One printed cell. `i` is None for Vbar, and `n` is None if the table names no period."""

    row: str
    column: str
    printed: str
    figure: Figure
    of: str
    n: int | None
    m: int
    i: int | None

    @property
    def meaning(self) -> tuple[object, ...]:
        return self.printed, self.of, self.n, self.m, self.i


class ValueEntry(NamedTuple):
    """One printed cell of a table over parameters."""

    row: str
    column: str
    printed: str
    figure: Figure
    at: Mapping[str, Fraction]
    expression: Column


class _Cell(NamedTuple):
    """An entry before its number is read."""

    line: int
    row: str
    column: str
    printed: str
    of: str
    state: tuple[int | None, int, int | None]


@dataclass(frozen=True)
class Layout:
    """The cells of a table, with the axes that change `down` and `across` its edges."""

    entries: Sequence[Entry]
    # The row and column of each blank cell.
    blanks: Sequence[tuple[str, str]]
    down: tuple[str, ...]
    across: tuple[str, ...]
    corner: str
    notes: Sequence[str]
    # The headings of the columns, and the first cells of the lines, that were passed over.
    unread: Sequence[str]
    # A table over parameters has these, and no entries.
    values: Sequence[ValueEntry] = ()

    @cached_property
    def meanings(self) -> set[tuple[object, ...]]:
        return {entry.meaning for entry in self.entries}


def _caption(header: Header, naming: Naming) -> Label:
    """What a term such as k(n,m;1) in the titles or the corner says, if there is just one."""
    texts = [line.text for line in header.titles] + [header.line.cell(key) for key in header.keys]
    labels = [term_label(*term) for term in dict.fromkeys(TERM.findall(" ".join(texts)))]
    if not labels and header.titles:
        labels = [lone_label(header.titles[-1], replace(naming, way=NAMES))]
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
    outer = {key for key in sorted(keys)[:-1] if not header.line.cell(key)}
    inner = [each for each in keys.items() if each[0] not in outer]
    if len(inner) == 1:
        [(key, down)] = inner
        if not has_bare_rows or body.down not in (None, down):
            # The corner then names the indices beside it.
            taken = _named_axes(row_labels)
            down, across = body.down, across or (None if down in taken else down)
        if hints.rows and has_bare_rows:
            down, across = hints.rows, down if across == hints.rows else across
        keys[key] = down
    named = {*keys.values(), across if has_bare_columns else None, *_named_axes(labels)} - {None}
    free = [axis for label in labels for axis in label.free]
    spare = [axis for axis in (*free, *hints.axes) if axis not in named | set(hints.fixed)]
    if has_bare_rows and any(keys[key] is None for key, _ in inner):
        if not (named or free) or not spare or len(inner) > 1 or (outer and not across):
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


def _indices(label: Label, axis: str | None, text: str, naming: Naming) -> dict[str, int]:
    if label.bare is None or axis is None:
        return dict(label.fixed)
    return {**label.fixed, axis: naming.numbered(label.bare, text) if axis == "i" else label.bare}


def _joined(parts: Iterable[Mapping[str, int]]) -> dict[str, int]:
    state: dict[str, int] = {}
    for part in parts:
        if twice := state.keys() & part.keys():
            raise InputError(f"two labels give {min(twice)}; check the corner and --rows")
        state |= part
    return state


def _check_no_state_twice(entries: Sequence[Entry]) -> None:
    seen: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        first = seen.setdefault(entry[4:], entry)
        if first is not entry and first.figure != entry.figure:
            raise InputError(
                f"row {quoted(entry.row)}, column {quoted(entry.column)} is given twice, as "
                f"{quoted(first.printed)} and {quoted(entry.printed)}; head each column of indices "
                "n, m or i, or give --column NAME=ROLE"
            )


def _name(section: Label) -> str:
    return ", ".join(f"{axis} = {index}" for axis, index in section.fixed.items())


def _policy_figure(printed: str, mark: str, is_policy: bool, has_decimals: bool) -> Figure:
    """Several j are a tie, unless the table may well be one of values."""
    tie = None if printed.isdigit() else read_tie(printed)
    if tie and is_policy and not (has_decimals and re.fullmatch(r"\d+,\d+", printed)):
        return tie
    figure = None if tie and "," not in printed else read_figure(printed, mark)
    if figure is None or figure.value.denominator != 1:
        raise InputError(f"{quoted(printed)} cannot be a k; for values give --of v or --of vbar")
    return figure


def _figures(
    cells: Sequence[_Cell], hints: Hints, presumed: str | None, units: int
) -> tuple[list[Figure], str]:
    """The numbers in the cells, and the decimal mark by which they were read."""
    ks = [cell.printed for cell in cells if cell.of == "k"]
    ties = [tie for text in ks if not text.isdigit() and (tie := read_tie(text))]
    is_in_range = all(max(int(tie.value), *tie.tied) <= units for tie in ties)
    is_policy = hints.of == "k" or is_in_range or 2 * sum(map(str.isdigit, ks)) >= len(ks)
    has_decimals = hints.mark == "," or all(re.fullmatch(r"\d+,0+", text) for text in ks)
    are_ties = is_policy and not has_decimals
    texts = (x.printed for x in cells if not (x.of == "k" and are_ties and read_tie(x.printed)))
    mark, figures = hints.mark or decimal_mark(texts, presumed), []
    for cell in cells:
        try:
            if cell.of == "k":
                figures.append(_policy_figure(cell.printed, mark, is_policy, has_decimals))
            elif cell.of == "price" and is_no_price(cell.printed):
                figures.append(Figure(Fraction(0), None))
            else:
                figures.append(read_figure(cell.printed, mark))
        except InputError:
            with Located(f"line {cell.line}, column {quoted(cell.column)}"):
                raise
    return without_noise(figures), mark


def _overruled(
    rows: list[dict[str, int]], columns: dict[int, dict[str, int]], down: str | None
) -> tuple[list[dict[str, int]], dict[int, dict[str, int]]]:
    """`--rows` overrules even labels such as `m = 1`, where it names the index across."""
    ours, across = set[str]().union(*rows), set[str]().union(*columns.values())
    if len(ours) != 1 or across != {down}:
        return rows, columns
    [theirs], [own] = across, ours
    return (
        [{theirs: row[own]} if row else {} for row in rows],
        {at: {own: column[theirs]} if column else {} for at, column in columns.items()},
    )


def _of_one_family(header: Header, body: Body, hints: Hints) -> Header:
    """Beside other columns, one of levels or prices is compared only if it is asked for."""
    own = {at: x for at, x in header.values.items() if x.symbol in REVENUE_KINDS}
    asked = {at: label for at, label in own.items() if label.symbol == hints.of}
    values = asked or {at: x for at, x in header.values.items() if at not in own} or own
    body.unread_columns |= {at: header.heading(at) for at in header.values if at not in values}
    return replace(header, values=values)


class _Edges(NamedTuple):
    """The indices that each row of the body gives, and each column of values."""

    rows: list[dict[str, int]]
    columns: dict[int, dict[str, int]]

    @property
    def down(self) -> tuple[str, ...]:
        return tuple(axis for axis in AXES if any(axis in row for row in self.rows))

    @property
    def across(self) -> tuple[str, ...]:
        return tuple(axis for axis in AXES if any(axis in x for x in self.columns.values()))


def _edges(header: Header, body: Body, hints: Hints, naming: Naming) -> _Edges:
    keys, across = _axes(header, body, hints)
    rows = []
    for line, row in body.rows:
        with Located(f"line {line.number}"):
            parts = (_indices(row[key], keys.get(key), line.cell(key), naming) for key in row)
            rows.append(_joined(parts))
    columns = {
        column: _indices(label, across, header.line.cell(column), naming)
        for column, label in header.values.items()
    }
    edges = _Edges(*_overruled(rows, columns, hints.rows))
    _joined([dict.fromkeys(edges.down, 0), dict.fromkeys(edges.across, 0)])
    if spare := sorted({*edges.down, *edges.across} - set(hints.axes)):
        raise InputError(
            f"a table of {SYMBOLS[hints.of or '']}s has no index {spare[0]}; check --of and --rows"
        )
    return edges


class _Sorted(NamedTuple):
    """The cells to judge, the places of the blank ones, and how many the options leave out."""

    cells: list[_Cell]
    blanks: list[tuple[str, str]]
    left_out: int


def _sorted_cells(
    header: Header, body: Body, edges: _Edges, caption: Label, hints: Hints, instance: Instance
) -> _Sorted:
    labels = [*header.values.values(), *(x for _, row in body.rows for x in row.values())]
    is_mixed = len({label.symbol for label in labels} - {None}) > 1
    only_target = 1 if len(instance.targets) == 1 else _NO_TARGET
    defaults = {"m": instance.units, "i": only_target, **caption.fixed, **hints.fixed}
    headings = {column: header.heading(column) for column in header.values}
    cells, blanks, left_out = [], [], 0
    for (line, row), indices in zip(body.rows, edges.rows, strict=True):
        name = ", ".join(line.cell(key) if key != SECTION else _name(row[key]) for key in row)
        row_symbol = next((label.symbol for label in row.values() if label.symbol), None)
        for column, label in header.values.items():
            state = defaults | indices | edges.columns[column]
            printed = line.cell(column)
            symbol = label.symbol or row_symbol
            of = (symbol if is_mixed else hints.of or symbol) or caption.symbol or "k"
            if hints.of not in (None, of) or not hints.fixed.items() <= state.items():
                left_out += 1
            elif is_blank(printed) and not (of == "price" and is_no_price(printed)):
                blanks.append((name, headings[column]))
            else:
                place = state.get("n"), state["m"], state["i"] if of in _BY_TARGET else None
                cells.append(_Cell(line.number, name, headings[column], printed, of, place))
    return _Sorted(cells, blanks, left_out)


def _could_be_a_row(line: Line, header: Header) -> bool:
    is_as_wide = len(line.cells) == len(header.line.cells) and line.cell(max(header.values))
    return bool(is_as_wide) or any(map(is_number, line.cells))


def lay_out(header: Header, body: Body, hints: Hints, instance: Instance, naming: Naming) -> Layout:
    header = _of_one_family(header, body, hints)
    edges = _edges(header, body, hints, naming)
    caption = _caption(header, naming)
    cells, blanks, left_out = _sorted_cells(header, body, edges, caption, hints, instance)
    # Semicolons are what a spreadsheet separates with where the comma is the decimal mark.
    presumed = "," if header.grid.separator == ";" else None
    figures, mark = _figures(cells, hints, presumed, instance.units)
    entries = [
        Entry(x.row, x.column, x.printed, figure, x.of, *x.state)
        for x, figure in zip(cells, figures, strict=True)
    ]
    if any(entry.i == _NO_TARGET for entry in entries):
        mend = "--target" if hints.of == "protection" else "--target, or --of vbar"
        raise InputError(f"nothing says which target the table is for; give {mend}")
    if not entries:
        raise InputError("the table has no cell to compare: all are blank or left out by options")
    _check_no_state_twice(entries)
    notes = []
    if mark == "," and not hints.mark:
        notes.append("Commas were read as decimal marks.")
    if left_out:
        notes.append(f"{left_out:,} cells are not of the kind, period or target asked for.")
    corner = ", ".join(filter(None, map(header.line.cell, header.keys)))
    corner = corner or "\\".join(", ".join(edge) for edge in (edges.down, edges.across) if edge)
    unread = [*body.unread_columns.values()]
    unread += [
        line.cell(header.first_key) for line in body.remarks if _could_be_a_row(line, header)
    ]
    return Layout(entries, blanks, edges.down, edges.across, corner, notes, unread)
