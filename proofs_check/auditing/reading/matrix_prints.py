"""Matrices as numpy, Python, R, MATLAB, Octave and Julia print them, each as a bare grid."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exact.errors import InputError
from proofs_check.auditing.reading.grids import SPACES, Grid, grid_of
from proofs_check.auditing.reading.printed_numbers import is_blank, is_no_price, is_number

_R_ROW = re.compile(r"\W*?\[ *(\d+),\]\"?(.*)")
_R_COLUMNS = re.compile(r"\[, *\d+\]")
_NAME = re.compile(
    r"[\w(),: ]{1,40}=|\d+ ?(?:[×x] ?\d+|-element) .*(?:Matrix|Array|Vector).*", re.IGNORECASE
)
_COLUMNS = re.compile(r"Columns? \d+(?: (?:through|and) \d+)?:?")
_SCALE = re.compile(r"1\.0(e[+-]\d+) +\*")
_PROMPT = re.compile(r"\s*(?:#+>?|>>)?\s*")
_ELISIONS = {
    r"\.\.\.[^[\]]*\]|\][\s,]*\.\.\.[\s,]*\[": "write it with numpy.savetxt, and give --bare",
    r"(?s)\s\.\.+\s.*\[\d+ rows x \d+ columns\]": "write it with to_csv, or print to_string()",
    r"reached[^\n]*max\.print": "write it with write.csv",
    r"(?s)(?:Matrix|Array|Vector)\{.*[⋮…]": "write it with writedlm, and give --bare",
}


@dataclass
class _Print:
    """The rows of one matrix, by their line numbers, under the text that came before it."""

    titles: list[tuple[int, str]]
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    lead: str = ""

    def extend(self, position: int, number: int, cells: list[str]) -> None:
        """A wrapped row goes on in a later block."""
        if position < len(self.rows):
            self.rows[position][1].extend(cells)
        else:
            self.rows.append((number, cells))

    def grid(self) -> Grid:
        titles = [(number, [text]) for number, text in self.titles]
        return grid_of([*titles, *self.rows], SPACES, is_bare=True)


def _cells(text: str) -> list[str]:
    """In a line that spaces divide, a comma between digits is a decimal comma."""
    text = text.replace("//", "/").replace('"', " ").strip(" \t,;")
    return re.split(r",?[\s;]+,?" if re.search(r"[\s;]", text) else ",", text) if text else []


def _are_figures(cells: Sequence[str]) -> bool:
    figures = (is_number(cell) or is_blank(cell) or is_no_price(cell.strip("'")) for cell in cells)
    return 2 * sum(figures) > len(cells)


def _r_prints(lines: Sequence[str]) -> Iterator[_Print]:
    current = _Print([])
    for number, line in enumerate(lines, 1):
        if row := _R_ROW.fullmatch(line):
            current.extend(int(row[1]) - 1, number, _cells(row[2]))
            continue
        columns, cells = _R_COLUMNS.findall(line), _cells(line)
        names_next_block = columns[:1] != ["[,1]"] if columns else _are_figures(cells)
        if current.rows and cells and not names_next_block:
            yield current
            current = _Print([])
        if not columns and not current.rows:
            current.titles.append((number, line))
    yield current


def _bracketed_prints(text: str) -> Iterator[_Print]:
    text = re.sub(r"(?:np\.\w+|Decimal)\('?([^()']*)'?\)", r"\1", text)
    text = re.sub(r"Fraction\((-?\d+), *(\d+)\)", r"\1/\2", text)
    if re.search(r"\[\s*\[\s*\[\s*-?\d", text):
        raise InputError("it is an array of three dimensions; print one target's matrix")
    done = 0
    for match in re.finditer(r"\[(?:\s*\[[^[\]]*\][\s,;]*)+\]|\[[^[\]]*\]", text):
        inside = match[0][1:-1]
        rows = list(re.finditer(r"(?<=\[)[^[\]]+" if "[" in inside else r"[^;\s][^;]*", inside))
        if len(rows) == 1 and "[" not in inside:  # a vector stands for a column
            rows = list(re.finditer(r"[^\s,]+", inside))
        cells = [re.findall(r"[^\s,;]+", row[0].replace("//", "/")) for row in rows]
        if not all(map(_are_figures, cells)) or not cells:
            continue
        first = 1 + text.count("\n", 0, done)
        titles = list(enumerate(text[done : match.start()].split("\n")[:-1], first))
        first += text.count("\n", done, match.start())
        numbers = (first + inside.count("\n", 0, row.start()) for row in rows)
        yield _Print(titles, list(zip(numbers, cells, strict=True)), _lead(text, match.start()))
        done = match.end()


def _lead(text: str, start: int) -> str:
    """What stands on the line before a list, less any list before it."""
    before = text[:start].rpartition("\n")[2].rpartition("]")[2]
    return re.sub(r"dtype=\w+|\barray\b|[][(),;]", "", before).strip()


def _stacked(vectors: Sequence[_Print]) -> _Print | None:
    """Lists of one length, one after another, as the rows of one matrix.

    Each may have a label such as `Day 1:`, if those differ only in a number that counts up.
    """
    first, *later = vectors
    has_text_between = any(text.strip(" []()\t,") for each in later for _, text in each.titles)
    if not later or has_text_between or len({len(each.rows) for each in vectors}) > 1:
        return None
    leads = [re.fullmatch(r"(\D*)(\d*)(\D*)", each.lead) for each in vectors]
    wordings = {(lead[1].strip(), lead[3].strip()) if lead else None for lead in leads[1:]}
    if None in leads or len(wordings) > 1:
        return None
    numbers = [int(lead[2]) for lead in leads if lead and lead[2]]
    if any(each.lead for each in later) and numbers not in (
        list(range(start, start + len(vectors))) for start in (0, 1)
    ):
        return None
    rows = [(each.rows[0][0], [cells[0] for _, cells in each.rows]) for each in vectors]
    return _Print(first.titles, rows)


def _named_prints(lines: Sequence[str]) -> Iterator[_Print]:
    """What follows `V =`, or Julia's size and type. MATLAB may put one factor in front."""
    current, is_named, scale, position = _Print([]), False, "", 0
    for number, line in enumerate(lines, 1):
        text = line.strip(' \t,;"')
        if _COLUMNS.fullmatch(" ".join(text.split())):
            is_named, position = True, 0
        elif factor := _SCALE.fullmatch(" ".join(text.split())):
            is_named, scale = True, factor[1]
        elif is_named and _are_figures(cells := _cells(text)):
            # A bare 0 is not made coarser by a large factor.
            plain = "0" if "+" in scale else ""
            scaled = [cell if cell == plain or is_blank(cell) else cell + scale for cell in cells]
            current.extend(position, number, scaled)
            position += 1
        elif text:
            if current.rows:
                yield current
                current, is_named, scale, position = _Print([]), False, "", 0
            is_named = _NAME.fullmatch(text) is not None
            current.titles.append((number, text))
    yield current


def refuse_elisions(text: str) -> None:
    for pattern, mend in _ELISIONS.items():
        if re.search(pattern, text):
            raise InputError(f"this print leaves out rows or columns with '...'; {mend}")


def printed_matrices(text: str, may_stack: bool) -> list[Grid]:
    """The matrices in the text, if they are what it holds, and not a remark beside a table."""
    lines = [_PROMPT.sub("", line, count=1) for line in text.split("\n")]
    prints = [each for each in _r_prints(lines) if each.rows] if ",]" in text else []
    if not prints and "[" in text:
        prints = list(_bracketed_prints("\n".join(lines)))
        outside = re.sub(r"\[[^[\]]*\]", "x", text).split("\n")
        if sum(_are_figures(cells) for cells in map(_cells, outside) if cells[1:]):
            prints = []
        matrices = [each for each in prints if len(each.rows[0][1]) > 1]
        stacked = _stacked(prints) if may_stack and prints and not matrices else None
        prints = [stacked] if stacked else matrices or prints
    if not prints and re.search(r"[=:*]|Column", text):
        prints = [each for each in _named_prints(lines) if each.rows]
        if any(len({len(cells) for _, cells in each.rows}) > 1 for each in prints):
            prints = []
    return [each.grid() for each in prints]
