"""The lines under a header, sorted into rows of the table and remarks that are no part of it."""

import re
from dataclasses import dataclass, field
from itertools import filterfalse, pairwise

from exact.errors import InputError, Located, quoted
from proofs_check.auditing.reading.grids import SPACES, Line
from proofs_check.auditing.reading.headers import Header
from proofs_check.auditing.reading.labels import Label, as_target, axis_of, label_of, row_label_of
from proofs_check.auditing.reading.namings import Naming
from proofs_check.auditing.reading.printed_numbers import is_blank, is_no_price, is_number

_SUMMARY = re.compile(r"(?:grand )?totals?|sum|mean|average|\.\.\.", re.IGNORECASE)
SECTION = -2  # the key of a label that stands on a line of its own, above its rows
_DITTO = ("", '"', "〃", "None")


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
        heading, is_in_front = header.line.cell(column), column < header.first_key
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


def _check_titles(header: Header, naming: Naming) -> None:
    """Rows above the header would go unaudited."""
    for line in header.titles:
        is_labelled = all(row_label_of(*line.at(key), naming) for key in header.keys)
        if is_labelled and all(is_number(line.cell(column)) for column in header.values):
            raise InputError(
                f"line {line.number} looks like a row of the table, but the header seems to be "
                f"line {header.line.number}; put one header first, with a corner such as n\\m"
            )


def lone_label(line: Line, naming: Naming) -> Label | None:
    """The label, such as `target 2`, that is all of a line."""
    label = label_of(line.text, line.text, naming)
    return label if label and label.fixed and not label.symbol else None


def _sections(header: Header, naming: Naming) -> dict[int, Label]:
    """By their position: the labels that stand on a line of their own, above their rows."""
    most_cells = 2 if header.grid.separator == SPACES else 1
    found = {}
    for position, (line, below) in enumerate(pairwise(header.grid.lines[header.position + 1 :])):
        is_covered_from_above = any(not line.cell(x.column) for x in line.covered.values())
        if sum(map(bool, line.cells)) > most_cells or is_covered_from_above:
            continue
        if line.cell(1) and naming.in_rows.target(*line.at(0)):
            continue  # the row of a target that is called m, say
        label = lone_label(line, naming.in_rows)
        next_label = label_of(*below.at(header.first_key), naming.in_rows) or Label()
        if label and label.fixed.keys().isdisjoint(next_label.fixed):
            found[position] = label
    return found


def _spread(line: Line, header: Header) -> Line:
    """A value speaks for all the values that it covers, and a label for all the rows."""

    def is_wanted(source: int, column: int) -> bool:
        return column == source or (source in header.values and column in header.values)

    return line.spread(is_wanted)


def _labels_of(line: Line, header: Header, naming: Naming) -> dict[int, Label] | None:
    """Those of a row of the table. A remark has none."""
    labels = {key: row_label_of(*line.at(key), naming) for key in header.keys}
    found = {key: label for key, label in labels.items() if label}
    filled = [line.cell(at) for at in header.values if not is_blank(line.cell(at))]
    has_figures = 2 * sum(is_number(cell) or is_no_price(cell) for cell in filled) > len(filled)
    is_short = header.grid.separator == SPACES and len(line.cells) < len(header.line.cells)
    has_labels = len(found) == len(labels) and len(line.cells) > 1
    is_row = has_labels if header.keys else has_figures
    if is_row and is_short:
        raise InputError(
            "it has fewer cells than the header; put a dash in each gap, or, if a heading has a "
            "space in it, join its words with _"
        )
    if is_row:
        return found
    unread = next((line.cell(key) for key in labels if key not in found), "")
    if has_figures and not is_short and not _SUMMARY.fullmatch(unread):
        raise InputError(f"the label {quoted(unread)} is no index and no target's name; mend it")
    return None


def _read_targets_alike(body: Body, naming: Naming) -> None:
    """A column with a name in it has only names, though some be numbers."""
    named = {key for _, labels in body.rows for key, label in labels.items() if label.is_named}
    for line, labels in body.rows:
        for key in named & labels.keys():
            with Located(f"line {line.number}"):
                labels[key] = as_target(labels[key], line.cell(key), naming)


def read_body(header: Header, naming: Naming) -> Body:
    _check_titles(header, naming)
    body = Body()
    sections = _sections(header, naming)
    section = None
    if sections and header.titles:
        section = lone_label(header.titles[-1], naming.in_rows)
    for position, line in enumerate(header.grid.lines[header.position + 1 :]):
        if _is_header_again(line, header):
            continue
        if position in sections:
            section = sections[position]
            continue
        line = _spread(line, header)
        if axis := axis_of(line.text):
            body.down = axis
            continue
        if header.grid.separator == SPACES:
            line = _aligned(line, header, body)
        figures = filterfalse(is_blank, map(line.cell, header.values))
        if len(header.keys) > 1 and body.rows and any(figures):
            line = _filled_down(line, body.rows[-1][0], header)
        with Located(f"line {line.number}"):
            labels = _labels_of(line, header, naming)
            if labels is None:
                body.remarks.append(line)
            else:
                _check_other_cells(line, header, body)
                body.rows.append((line, {SECTION: section, **labels} if section else labels))
    _read_targets_alike(body, naming)
    return body


def _is_header_again(line: Line, header: Header) -> bool:
    """As on a new page. A row of figures may read like the header, but not in the same columns."""
    if line.text != header.line.text or (not header.keys and is_number(line.cell(0))):
        return False
    is_pasted = header.grid.separator == SPACES
    return is_pasted or all(line.cell(at) == header.line.cell(at) for at in header.values)


def _filled_down(line: Line, above: Line, header: Header) -> Line:
    """With several columns of indices, an outer one is often printed only when it changes."""
    raw, cells = list(line.raw), list(line.cells)
    for key in sorted(header.keys)[:-1]:
        if key < len(cells) and cells[key] in _DITTO:
            raw[key], cells[key] = above.raw[key], above.cells[key]
    return Line(line.number, raw, cells)
