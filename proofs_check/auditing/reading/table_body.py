"""The lines under a header, sorted into rows of the table and remarks that are no part of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import filterfalse, pairwise

from exact.errors import InputError, Located, quoted
from proofs_check.auditing.reading.grids import SPACES, Line
from proofs_check.auditing.reading.headers import Header
from proofs_check.auditing.reading.labels import Label, axis_of, label_of
from proofs_check.auditing.reading.printed_numbers import is_blank, is_number

_SUMMARY = re.compile(r"(?:grand )?totals?|sum|mean|average|\.\.\.", re.IGNORECASE)
SECTION = -2  # the key of a label that stands on a line of its own, above its rows
_DITTO = ("", '"', "〃")


@dataclass
class Body:
    """Each row with the labels in its key columns. `down` is an axis named beside the rows."""

    rows: list[tuple[Line, dict[int, Label]]] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)
    unread_columns: dict[int, str] = field(default_factory=dict)
    down: str | None = None


def _aligned(line: Line, header: Header, body: Body) -> Line:
    """In pasted text, words in front of the cells belong to the row's label."""
    extra = len(line.cells) - len(header.line.cells)
    if extra <= 0 or is_number(line.cells[0]):
        return line
    if extra == 1 and (axis := axis_of(line.cells[0])):
        body.down = axis
        return Line(line.number, line.raw[1:], line.cells[1:])
    cells = [" ".join(line.cells[: extra + 1]), *line.cells[extra + 1 :]]
    return Line(line.number, cells, cells)


def _check_other_cells(line: Line, header: Header, body: Body) -> None:
    is_grid = any(label.bare is not None for label in header.values.values())
    for column, text in enumerate(line.cells):
        if column in header.keys or column in header.values or is_blank(text):
            continue
        heading, is_in_front = header.line.cell(column), column < min(header.keys)
        if is_in_front and not heading and axis_of(text):
            body.down = axis_of(text)
        elif is_in_front or not is_number(text) or _SUMMARY.fullmatch(heading):
            body.unread_columns[column] = heading
        elif not heading and (column < len(header.line.cells) or header.grid.separator != ","):
            raise InputError(
                f"{quoted(text)} stands under an empty heading, the cell in line "
                f"{header.line.number}, column {column + 1}; give that its index or name"
            )
        elif not heading:
            raise InputError(
                f"{quoted(text)} stands under no heading; if commas are both decimal marks and "
                "separators, save the table with semicolons or tabs"
            )
        elif is_grid:
            raise InputError(f"the heading {quoted(heading)} is not an index; mend or remove it")
        else:
            body.unread_columns[column] = heading


def _check_titles(header: Header, names: Sequence[str | None]) -> None:
    """Rows above the header would go unaudited."""
    for line in header.titles:
        is_labelled = all(label_of(*line.at(key), names) for key in header.keys)
        if is_labelled and all(is_number(line.cell(column)) for column in header.values):
            raise InputError(
                f"line {line.number} looks like a row of the table, but the header seems to be "
                f"line {header.line.number}; put one header first, with a corner such as n\\m"
            )


def lone_label(line: Line, names: Sequence[str | None]) -> Label | None:
    """The label, such as `target 2`, that is all of a line."""
    label = label_of(line.text, line.text, names)
    return label if label and label.fixed and not label.symbol else None


def read_body(header: Header, names: Sequence[str | None]) -> Body:
    _check_titles(header, names)
    body, is_pasted = Body(), header.grid.separator == SPACES
    lines, section = header.grid.lines[header.position + 1 :], None
    sections = {
        line.number: label
        for line, below in pairwise(lines)
        if sum(map(bool, line.cells)) <= 1 + is_pasted
        and (label := lone_label(line, names))
        and not (label_of(*below.at(0), names) or Label()).fixed.keys() & label.fixed.keys()
    }
    if sections and header.titles:
        section = lone_label(header.titles[-1], names)
    for line in lines:
        if line.number in sections and line.text != header.line.text:
            section = sections[line.number]
            continue
        if line.text == header.line.text:
            continue  # repeated on a new page
        if axis := axis_of(line.text):
            body.down = axis
            continue
        line = _aligned(line, header, body) if is_pasted else line
        figures = filterfalse(is_blank, map(line.cell, header.values))
        if len(header.keys) > 1 and body.rows and any(figures):
            line = _filled_down(line, body.rows[-1][0], header)
        labels = {key: label_of(*line.at(key), names) for key in header.keys}
        found = {key: label for key, label in labels.items() if label}
        with Located(f"line {line.number}"):
            if len(found) == len(labels) and len(line.cells) > 1:
                if is_pasted and len(line.cells) < len(header.line.cells):
                    raise InputError("it has fewer cells than the header; put a dash in each gap")
                _check_other_cells(line, header, body)
                body.rows.append((line, {SECTION: section, **found} if section else found))
                continue
            unread = next((line.cell(key) for key in labels if key not in found), "")
            filled = list(filterfalse(is_blank, map(line.cell, header.values)))
            has_figures = 2 * sum(map(is_number, filled)) > len(filled)
            is_sentence = is_pasted and len(line.cells) < len(header.line.cells)
            if has_figures and not is_sentence and not _SUMMARY.fullmatch(unread):
                raise InputError(
                    f"the label {quoted(unread)} is no index and no target's name; mend it"
                )
        body.remarks.append(line)
    return body


def _filled_down(line: Line, above: Line, header: Header) -> Line:
    """With several columns of indices, an outer one is often printed only when it changes."""
    raw, cells = list(line.raw), list(line.cells)
    for key in sorted(header.keys)[:-1]:
        if key < len(cells) and cells[key] in _DITTO:
            raw[key], cells[key] = above.raw[key], above.cells[key]
    return Line(line.number, raw, cells)
