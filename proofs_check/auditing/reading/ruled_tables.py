"""Tables as a terminal shows them: a rule under each header, and perhaps several side by side."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile, zip_longest

from proofs_check.auditing.reading.grids import Grid, grid_of

RULED = "ruled"
_RULE_LINE = re.compile(r" *─[─ ]*")
# Only a table without a title has headings long enough to wrap.
_SHORT_HEADER = re.compile(r" *(?:n|class) ")


def _is_note(line: str, header: str) -> bool:
    """Prose has no gutter, and runs on past the first column."""
    second_column = re.search(r"\S  +", header)
    is_prose = not line.startswith(" ") and "  " not in line.strip()
    return is_prose and len(line.rstrip()) > (second_column.end() if second_column else 0)


def _cells(lines: Sequence[str]) -> list[list[str]]:
    """Columns are divided where every line has two spaces."""
    ink = "".join("x" if "".join(x).strip() else " " for x in zip_longest(*lines, fillvalue=" "))
    spans = [found.span() for found in re.finditer(r"x+(?: x+)*", ink)]
    return [[line[start:end].strip() for start, end in spans] for line in lines]


def _joined(rows: Sequence[Sequence[str]]) -> list[str]:
    return [" ".join(filter(None, column)) for column in zip(*rows, strict=True)]


def _table(above: Sequence[str], below: Sequence[str]) -> Iterator[list[str]]:
    """Its title, its header and its rows, from the lines on either side of its rule."""
    top = list(takewhile(str.strip, reversed(above)))[::-1]
    if not top:
        return
    heads = top[-1:] if _SHORT_HEADER.match(top[-1]) else top
    body = list(takewhile(lambda x: x.strip() and not _is_note(x, heads[-1]), below))
    if title := " ".join(line.strip() for line in top[: -len(heads)]):
        yield [title]
    cells = _cells([*heads, *body])
    rows: list[list[str]] = []
    for row in cells[len(heads) :]:
        first, second = [*row, ""][:2]
        is_wrapped = not first or not (second or first.isdigit())
        if rows and is_wrapped:
            rows[-1] = _joined([rows[-1], row])
        else:
            rows.append(row)
    yield _joined(cells[: len(heads)])
    yield from rows


def _rows(lines: Sequence[str]) -> Iterator[list[str]]:
    rules = [at for at, line in enumerate(lines) if _RULE_LINE.fullmatch(line)]
    if not rules:
        yield from ([line] for line in lines)
    for at in rules:
        starts = [found.start() for found in re.finditer("─+", lines[at])]
        for start, end in zip_longest(starts, starts[1:]):
            strip = [line[start:end] for line in lines]
            yield from _table(strip[:at], strip[at + 1 :])


def ruled_grid(text: str) -> Grid:
    """Each table in turn. A line between the tables is one cell."""
    paragraphs = (part.split("\n") for part in re.split(r"\n *\n", text))
    return grid_of(enumerate((row for lines in paragraphs for row in _rows(lines)), 1), RULED)
