"""The text of a table as rows of cells: once for each way in which it might be divided."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

from proofs_check.auditing.reading.markup import plain_text
from proofs_check.auditing.reading.wrapped_prints import unwrapped

SPACES = " "
_GAPS = "  "
MEMORY = "memory"  # in place of a separator, for a table that was never text
_LONGEST_PLAIN_CELL = 2000
_FIGURES = re.compile(r"[-+0-9.,;eE ]*")
_NAMED = re.compile(r"\b([A-Za-z]+): (?=\d+\b(?![.,]\d))")
_OPEN = re.compile(r"[kV](?:bar)?\([^()]{0,30}$|^\\?\{\d[\d, ]*$", re.IGNORECASE)
_RULE = re.compile(r"[-=_:+|\u2500-\u257f\s]*")
_BARS = "│┃║┆┊"


class Cover(NamedTuple):
    column: int
    raw: str


class Line(NamedTuple):
    """A row of cells: as written, for names that look like markup, and as plain text.

    A cell that is `covered` by a larger one is empty. It has there that cell's column and text.
    """

    number: int
    raw: Sequence[str]
    cells: Sequence[str]
    covered: Mapping[int, Cover] = MappingProxyType({})

    def spread(self, is_wanted: Callable[[int, int], bool]) -> "Line":
        """With a larger cell repeated in each column that it covers, where `is_wanted`."""
        if not self.covered:
            return self
        width = max(len(self.cells), max(self.covered) + 1)
        raw, cells = ([*row, *[""] * (width - len(row))] for row in (self.raw, self.cells))
        for column, cover in self.covered.items():
            if is_wanted(cover.column, column):
                raw[column], cells[column] = cover.raw, plain_text(cover.raw)
        return Line(self.number, raw, cells)

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def at(self, column: int) -> tuple[str, str]:
        """The cell as it was written, and as plain text."""
        return self.raw[column].strip() if 0 <= column < len(self.raw) else "", self.cell(column)

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass(frozen=True)
class Grid:
    """The lines of a table, without empty ones and rules.

    It `is_bare` if its form shows that it has no indices, as the print of a matrix does.
    """

    lines: Sequence[Line]
    separator: str
    is_bare: bool = False

    @property
    def is_even(self) -> bool:
        """Whether a sure sign divides every line into equally many cells."""
        widths = {len(line.cells) for line in self.lines}
        return self.separator in ("\t", "|", _GAPS) and len(widths) == 1 and min(widths) > 1


def _plain_cells(row: Sequence[str]) -> Sequence[str]:
    if _FIGURES.fullmatch("".join(row)):  # most rows, and no markup
        return list(map(str.strip, row))
    return [plain_text(cell) if len(cell) < _LONGEST_PLAIN_CELL else cell.strip() for cell in row]


def grid_of(
    rows: Iterable[tuple[int, Sequence[str]]],
    separator: str,
    is_bare: bool = False,
    covers: Mapping[int, Mapping[int, Cover]] = MappingProxyType({}),
) -> Grid:
    """`covers` are by the position of a row among these, and then by column."""
    lines = []
    for position, (number, row) in enumerate(rows):
        line = Line(number, row, _plain_cells(row), covers.get(position, {}))
        is_covered = any(cover.raw.strip() for cover in line.covered.values())
        if is_covered or not _RULE.fullmatch(line.text):
            lines.append(line)
    return Grid(lines, separator, is_bare)


def _rejoined(cells: Sequence[str], separator: str) -> list[str]:
    """A label such as k(n,m;1), or a tie {1,2}, is one cell, though it is not in quotes."""
    joined: list[str] = []
    for cell in cells:
        if joined and ("(" in joined[-1] or "{" in joined[-1]) and _OPEN.search(joined[-1][-40:]):
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return joined


def _delimited(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # Exact values can be longer than the csv module's default limit.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    for row in reader:
        yield reader.line_num, _rejoined(row, separator)


def _piped(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(re.sub(f"[{_BARS}]", "|", text).split("\n"), 1):
        yield number, re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))


def _spaced(text: str) -> Iterator[tuple[int, list[str]]]:
    # In `t: 1  t: 2` the name is a part of each label; in `t: 1 2` it is not.
    names = Counter(_NAMED.findall(text))
    text = _NAMED.sub(lambda x: f"{x[1]}=" if names[x[1]] > 1 and x[1] not in "kV" else x[0], text)
    text = re.sub(r"(?<=\d) or (?=\d)", "/", text)
    text = re.sub(r"\{[\d, ]+\}", lambda tie: tie[0].replace(" ", ""), text)
    for number, line in enumerate(unwrapped(text.split("\n")), 1):
        line = " ".join(line.replace('"', "").split())
        if _FIGURES.fullmatch(line):
            yield number, line.split()
            continue
        line = re.sub(r" ?([\\=/]) ?", r"\1", plain_text(line))
        line = re.sub(r"\([^()]*\)", lambda match: match[0].replace(" ", ""), line)
        yield number, re.sub(r"(?i)\b(target|type) (?=\d+ \S)", r"\1", line).split()


def text_grids(text: str) -> Iterator[Grid]:
    """Plain text, divided by each separator that it holds."""
    for separator in "\t;,":
        if separator in text:
            yield grid_of(_delimited(text, separator), separator)
    if re.search(f"[|{_BARS}]", text):
        yield grid_of(_piped(text), "|")
    yield grid_of(_spaced(text), SPACES)
    if re.search(r"[^\W\d] \w+(?:  |\n)", text[:5000]):  # a label may have a space in it
        lines = enumerate(text.split("\n"), 1)
        grid = grid_of(((at, re.split("  +", line.strip())) for at, line in lines), _GAPS)
        if grid.is_even:
            yield grid
