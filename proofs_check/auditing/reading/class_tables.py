"""One protection level for each booking class: in a row or a column, by name or by fare."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from exact.errors import InputError, Located, quoted, unknown
from exact.model.instance import Instance, classes_of
from proofs_check.auditing.reading.grids import Grid
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.known_forms import listing, mark_of, states_nothing
from proofs_check.auditing.reading.labels import axis_of, corner_of, folded
from proofs_check.auditing.reading.layouts import Entry, Layout
from proofs_check.auditing.reading.namings import FARES, NAMES, NUMBERS, Naming
from proofs_check.auditing.reading.printed_numbers import Figure, is_number, read_figure

_LEVELS = re.compile(r"protect|level|reserve|held")
_LIMITS = re.compile(r"limit")
_DATA = re.compile(r"fare|price|demand|mean|deviation|std|sigma|mu$|rate|class|name|index|period")
_MOST_LINES = 10_000
_IN_ORDER = "It has no labels, so the classes are taken in the order in which they book."


class _Edge(NamedTuple):
    """The line that labels the classes, as the class in each of its positions."""

    at: int
    classes: dict[int, int]
    way: str


def _class_of(text: str, naming: Naming) -> int | None:
    if naming.way != NUMBERS:
        return naming.target(text, text) or naming.target(text, text, in_any_case=True)
    number = re.fullmatch(r"(?i)(?:class)? ?(\d{1,6})", text)
    return int(number[1]) if number and 1 <= int(number[1]) <= len(naming.names) else None


def _edge(at: int, line: Sequence[str], naming: Naming) -> _Edge | None:
    """Past a heading, each of its cells must be for another class."""
    filled = [position for position, text in enumerate(line) if text]
    found = {x: n for x in filled if (n := _class_of(line[x], naming))}
    heading = [line[position] for position in filled if position < min(found, default=0)]
    if len(heading) + len(found) < len(filled) or len(set(found.values())) < len(found):
        return None
    if len(found) < min(2, len(naming.names)) or any(map(corner_of, heading)):
        return None
    if any(is_number(text) or axis_of(text) in ("n", "m") for text in heading):
        return None
    says_class = any(text.lower().startswith("class") for text in line)
    return _Edge(at, found, naming.way) if naming.way != NUMBERS or says_class else None


def _namings(instance: Instance, hints: Hints) -> Iterator[Naming]:
    names = [each.name for each in classes_of(instance)]
    fares = [each.fare for each in classes_of(instance)]
    for way in [hints.labels] if hints.labels else [NAMES, FARES, NUMBERS]:
        yield Naming(way, names, fares)


def _require_their_fares(line: Sequence[str], edge: _Edge, instance: Instance) -> None:
    for position, n in edge.classes.items():
        fare = classes_of(instance)[n - 1].fare
        text = line[position]
        if not states_nothing(text) and not Naming(FARES, [None], [fare]).target("", text):
            raise InputError(
                f"it gives class {n} the fare {quoted(text)}, but the instance has {fare}"
            )


def _kinds(
    lines: Sequence[Sequence[str]], edge: _Edge, instance: Instance, hints: Hints
) -> tuple[dict[int, tuple[str, bool]], list[str]]:
    """The lines to judge, each with its label and whether it has limits; and the other labels."""
    judged, unnamed, others = {}, {}, list[str]()
    for at, line in enumerate(lines):
        cells = [line[position] for position in edge.classes]
        label = " ".join(filter(None, line[: min(edge.classes)]))
        word = folded(label)
        if at == edge.at:
            continue
        # Such a figure is most likely the level of a class whose name is misspelt.
        before = zip(lines[edge.at][: min(edge.classes)], line, strict=False)
        others += (f"{name} {text}" for name, text in before if name and is_number(text))
        if not (
            any(map(is_number, cells)) and all(is_number(x) or states_nothing(x) for x in cells)
        ):
            others.append(" ".join(filter(None, line)))
        elif hints.columns:
            if hints.columns.get(word) == "protection":
                judged[at] = label, False
            else:
                others.append(label)
        elif _LIMITS.search(word) or _LEVELS.search(word):
            judged[at] = label, bool(_LIMITS.search(word)) and hints.restating != "booking-limits"
        elif _DATA.search(word):
            if word in ("fare", "fares"):
                _require_their_fares(line, edge, instance)
            others.append(label)
        else:
            unnamed[at] = label, False
    if hints.columns and not judged:
        raise unknown("column of levels", min(hints.columns), others)
    if judged or len(unnamed) == 1:
        return judged or unnamed, others + [label for label, _ in unnamed.values() if judged]
    if unnamed:
        labels = ", ".join(quoted(label) for label, _ in unnamed.values())
        raise InputError(f"any of {labels} may hold the levels; give --column NAME=protection")
    return {}, others


def _layout(
    lines: Sequence[Sequence[str]], edge: _Edge, grid: Grid, instance: Instance, hints: Hints
) -> Layout | None:
    judged, others = _kinds(lines, edge, instance, hints)
    mark = mark_of((lines[at][x] for at in judged for x in edge.classes), grid, hints)
    entries, blanks, units = [], [], instance.units
    for at, (label, is_limit) in judged.items():
        for position, n in edge.classes.items():
            row, column, text = lines[edge.at][position], label or "level", lines[at][position]
            if states_nothing(text):
                blanks.append((row, column))
                continue
            with Located(f"class {quoted(row)}"):
                figure = read_figure(text, mark)
            figure = Figure(units - figure.value, figure.step) if is_limit else figure
            entries.append(Entry(row, column, text, figure, "protection", n, units, None))
    notes = [
        f"The classes are labelled by their {edge.way}." if edge.way else _IN_ORDER,
        *listing("Not compared", list(filter(None, others))),
        *listing("Blank, by class and column", ["; ".join(blank) for blank in blanks]),
    ]
    return Layout(entries, blanks, ("n",), (), "class", notes, ()) if entries else None


def _unlabelled(lines: Sequence[Sequence[str]], count: int) -> list[Sequence[str]] | None:
    """A lone line of figures, one for each class, under their numbers."""
    if len(lines) == 1 and len(lines[0]) == count and all(map(is_number, lines[0])):
        return [[str(n) for n in range(1, count + 1)], lines[0]]
    return None


def _is_a_name(text: str, instance: Instance) -> bool:
    return any(folded(each.name or "") == folded(text) for each in classes_of(instance))


def class_layout(grid: Grid, instance: Instance, hints: Hints) -> Layout | None:
    """None if it is no such table."""
    count = len(classes_of(instance))
    if not count or hints.of not in (None, "protection") or len(grid.lines) > _MOST_LINES:
        return None
    given = [[cell.strip("[]() ") for cell in line.cells] for line in grid.lines]
    titles = [line[0] for line in given if not any(line[1:])] if any(x[1:] for x in given) else []
    rows = [line for line in given if any(line[1:]) or not titles] or given
    if rows[1:] and folded(rows[-1][0]) == "total" and not _is_a_name(rows[-1][0], instance):
        titles.append(" ".join(rows.pop()))
    columns = list(zip_longest(*rows, fillvalue=""))
    # Text that was pasted has nothing where its corner was empty.
    widest = max(map(len, rows), default=0)
    padded = [[""] * (widest - len(row)) + row for row in rows]
    lines: Sequence[Sequence[str]]
    for naming in _namings(instance, hints):
        for lines in (padded, columns):
            for at, line in enumerate(lines):
                edge = _edge(at, line, naming)
                if edge and (layout := _layout(lines, edge, grid, instance, hints)):
                    return replace(
                        layout, notes=[*layout.notes, *listing("Lines taken as text", titles)]
                    )
    for lines in (padded, columns):
        if numbered := _unlabelled(lines, count):
            edge = _Edge(0, {position: position + 1 for position in range(count)}, "")
            return _layout(numbered, edge, grid, instance, hints)
    return None
