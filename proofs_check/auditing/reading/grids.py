"""The text of a table as rows of cells: once for each way in which it might be divided."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exact.errors import InputError
from proofs_check.auditing.reading.markup import plain_text

SPACES = " "
_LONGEST_PLAIN_CELL = 2000
_RULE = re.compile(r"[-=_:+─━═┼├┤┌┐└┘┬┴\s]*")
_ENVIRONMENT = r"\{(?:tabular[*xy]?|longtable|array|tblr|NiceTabular)\}"
_LATEX_RULES = re.compile(
    r"\\(?:(?:top|mid|bottom)rule|hline|hdashline|addlinespace|end(?:first)?head|end(?:last)?foot)"
    r"(?:\[[^]]*\])?|\\(?:cmidrule|cline|hhline|noalign)(?:\[[^]]*\])?(?:\([^)]*\))?\{[^{}]*\}"
)


class Line(NamedTuple):
    """A row of cells: as written, for names that look like markup, and as plain text."""

    number: int
    raw: Sequence[str]
    cells: Sequence[str]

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
    """The lines of a table, without empty ones and rules."""

    lines: Sequence[Line]
    separator: str


def grid_of(rows: Iterable[tuple[int, Sequence[str]]], separator: str) -> Grid:
    lines = (
        Line(n, row, [plain_text(c) if len(c) < _LONGEST_PLAIN_CELL else c.strip() for c in row])
        for n, row in rows
    )
    return Grid([line for line in lines if not _RULE.fullmatch(line.text)], separator)


def _rejoined(cells: Sequence[str], separator: str) -> list[str]:
    """A label such as k(n,m;1) is one cell, though nobody put it in quotes."""
    joined: list[str] = []
    for cell in cells:
        if joined and re.search(r"[kV](?:bar)?\([^()]{0,30}$", joined[-1][-40:], re.IGNORECASE):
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
    for number, line in enumerate(re.sub("[│┃]", "|", text).split("\n"), 1):
        yield number, re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))


def _spaced(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        line = " ".join(line.split())
        line = re.sub(r" ?([\\=/]) ?", r"\1", plain_text(line))
        line = re.sub(r"\([^()]*\)", lambda match: match[0].replace(" ", ""), line)
        yield number, re.sub(r"(?i)\b(target|type) (?=\d+ \S)", r"\1", line).split()


def _after_groups(text: str, count: int) -> str:
    """The text after an optional [...] and `count` groups in braces."""
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "{") - (character == "}")
        count -= character == "}" and depth == 0
        if not count:
            return "\n" * text.count("\n", 0, position) + text[position + 1 :]
    return ""


def _latex(text: str) -> Iterator[tuple[int, list[str]]]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    starts = list(re.finditer(rf"\\begin{_ENVIRONMENT}", text))
    if len(starts) > 1:
        raise InputError(f"it holds {len(starts)} LaTeX tables; give each a file of its own")
    for caption in re.findall(r"\\caption\*?\{(.*)\}", text):
        yield 1, [caption]
    number = 1
    if starts:
        number += text.count("\n", 0, starts[0].end())
        has_width = starts[0][0].endswith(("*}", "x}", "ry}"))
        body = _after_groups(text[starts[0].end() :], 1 + has_width)
        text = re.split(rf"\\end{_ENVIRONMENT}", body)[0]
    for row in re.split(r"(?:\\\\|\\tabularnewline)\*?(?:\[[-\d. ]+[a-z]{2}\])?", text):
        bare, cells = _LATEX_RULES.sub("", row), []
        for cell in re.split(r"(?<!\\)&", bare):
            wide = re.match(r"\s*\\multicolumn\s*\{(\d{1,4})\}", cell)
            spanned = [""] * (int(wide[1]) - 1) if wide else []
            cells += [_after_groups(cell, 2) if wide else cell, *spanned]
        yield number + bare.count("\n", 0, len(bare) - len(bare.lstrip())), cells
        number += row.count("\n")


def text_grids(text: str) -> Iterator[Grid]:
    if re.search(rf"\\begin{_ENVIRONMENT}|&[^&\n]*\\\\\s*(?:\\\w+\s*)?$", text, re.MULTILINE):
        yield grid_of(_latex(text), "&")
        return
    text = re.sub(r"\A\"?sep=.\"?(?=\n)", "", text)  # a hint to Excel
    for separator in "\t;,":
        if separator in text:
            yield grid_of(_delimited(text, separator), separator)
    if re.search("[|│┃]", text):
        yield grid_of(_piped(text), "|")
    yield grid_of(_spaced(text), SPACES)
