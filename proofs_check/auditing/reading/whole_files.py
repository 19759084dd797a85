"""A file read whole, if its form is known: ours, a level for each class, or over parameters."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from exact import limits
from exact.errors import InputError, unknown
from exact.model.instance import Instance
from proofs_check.auditing.reading.class_tables import class_layout
from proofs_check.auditing.reading.grids import Grid, Line, text_grids
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.json_tables import json_grid
from proofs_check.auditing.reading.labels import folded
from proofs_check.auditing.reading.latex_tables import is_latex, latex_grids
from proofs_check.auditing.reading.layouts import Layout
from proofs_check.auditing.reading.own_tables import own_layout
from proofs_check.auditing.reading.parameter_tables import parameter_layout
from proofs_check.auditing.reading.ruled_tables import ruled_grid

_OUR_JSON = re.compile(r'\s*\{\s*"format"')
_OUR_PARAGRAPH = re.compile(r"^\{\\raggedright (.*)\\par\}$", re.MULTILINE)
_LINES_OF_A_SAMPLE = 200


def _of_latex(text: str, hints: Hints) -> Iterator[Grid]:
    grids = latex_grids(text)
    sentences = [Line(1, [found], [found]) for found in _OUR_PARAGRAPH.findall(text)]
    if hints.table_number:
        grids = grids[hints.table_number - 1 : hints.table_number]
    # Several tables of another's are audited one at a time.
    if len(grids) == 1 or (grids and "seqalloc" in text):
        yield replace(grids[0], lines=[*sentences, *(line for x in grids for line in x.lines)])


def _divisions(text: str, instance: Instance, hints: Hints) -> Iterator[Grid]:
    if _OUR_JSON.match(text):
        yield json_grid(text, instance)
    elif is_latex(text):
        yield from _of_latex(text, hints)
    else:
        if "──" in text or text.startswith("Vbar("):
            yield ruled_grid(text)
        # In Markdown a comma is part of a cell.
        yield from sorted(text_grids(text), key=lambda grid: grid.separator != "|")


def known_layout(grids: Iterable[Grid], instance: Instance, hints: Hints) -> Layout | None:
    """By the first division that makes sense of it."""
    refusals, headings = [], list[str]()
    is_over_parameters = bool(hints.value_roles or hints.expression)
    readers = (
        [parameter_layout] if is_over_parameters else [own_layout, parameter_layout, class_layout]
    )
    for grid in grids:
        headings += (cell for line in grid.lines[:5] for cell in line.cells if line.cells[1:])
        for read in readers:
            try:
                if layout := read(grid, instance, hints):
                    return layout
            except InputError as refusal:
                refusals.append(refusal)
    if refusals:
        raise refusals[0]
    if missing := hints.value_roles.keys() - set(map(folded, headings)):
        raise unknown("column", min(missing), filter(None, headings))
    if hints.expression:
        raise InputError("--of with an expression needs a corner such as units\\periods")
    if is_over_parameters:
        raise InputError("no column holds values; give one an expression, with --column NAME=EXPR")
    return None


def text_layout(text: str, instance: Instance, hints: Hints) -> Layout | None:
    limits.TABLE_CELLS.enforce(sum(map(text.count, "\n\t;,|&")))
    *sample, rest = text.split("\n", _LINES_OF_A_SAMPLE)
    is_long = len(sample) == _LINES_OF_A_SAMPLE and rest
    if is_long and not (_OUR_JSON.match(text) or is_latex(text) or "──" in text):
        # Most long files are of no such form, and their first lines show it.
        grids = _divisions("\n".join(sample), instance, hints)
        if not any(_may_be_known(grid, instance, hints) for grid in grids):
            return None
    return known_layout(_divisions(text, instance, hints), instance, hints)


def _may_be_known(grid: Grid, instance: Instance, hints: Hints) -> bool:
    try:
        return known_layout([grid], instance, hints) is not None
    except InputError:
        return True
