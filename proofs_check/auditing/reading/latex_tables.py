"""The tabulars and matrices of a LaTeX source, each as a grid under its caption."""

import re
from collections import defaultdict
from itertools import product

from exact import limits
from proofs_check.auditing.reading.grids import Cover, Grid, grid_of
from proofs_check.auditing.reading.markup import plain_text

_ENVIRONMENT = r"\{(tabular[*xy]?|longtable|array|tblr|NiceTabular|(?:[bBpvV]|small)?matrix\*?)\}"
_RULES = re.compile(
    r"\\(?:(?:top|mid|bottom)rule|hline|hdashline|addlinespace|end(?:first)?head|end(?:last)?foot)"
    r"(?:\[[^]]*\])?|\\(?:cmidrule|cline|hhline|noalign)(?:\[[^]]*\])?(?:\([^)]*\))?\{[^{}]*\}"
)


def is_latex(text: str) -> bool:
    pattern = rf"\\begin{_ENVIRONMENT}|&[^&\n]*\\\\\s*(?:\\\w+\s*)?$"
    return re.search(pattern, text, re.MULTILINE) is not None


def _after_groups(text: str, count: int) -> str:
    """The text after an optional [...] and `count` groups in braces."""
    depth = 0
    for position, character in enumerate(text):
        if character == "{":
            depth += 1
        elif character == "}":
            depth -= 1
            if depth == 0:
                count -= 1
        if not count:
            return "\n" * text.count("\n", 0, position) + text[position + 1 :]
    return ""


def _extent(cell: str) -> tuple[str, int, int]:
    """A cell's text, and how many columns and rows it takes. Rows upward count as negative."""
    if sizes := re.match(r"\s*\\SetCell\s*\[([^]]*)\]\s*\{[^{}]*\}", cell):  # from tabularray
        given = dict(re.findall(r"\b([rc]) *= *(\d{1,4})", sizes[1]))
        return cell[sizes.end() :], int(given.get("c", 1)), int(given.get("r", 1))
    wide = re.match(r"\s*\\multicolumn\s*\{\s*(\d{1,4})\s*\}", cell)
    tall = re.search(r"\\multirow\s*(?:\[.\])?\s*\{\s*(-?\d{1,4})(?:\.\d*)?\s*\}", cell)
    text = _after_groups(cell, 2) if wide else cell
    return text, int(wide[1]) if wide else 1, int(tall[1]) if tall else 1


def _grid(captions: list[tuple[int, list[str]]], body: str, number: int, is_bare: bool) -> Grid:
    """`number` is that of the line on which the body starts."""
    rows = list(captions)
    covers: dict[int, dict[int, Cover]] = defaultdict(dict)
    for row in re.split(r"(?:\\\\|\\tabularnewline)\*?(?:\[[-\d. ]+[a-z]{2}\])?", body):
        bare = _RULES.sub("", row)
        cells: list[str] = []
        for cell in re.split(r"(?<!\\)&", bare):
            text, width, height = _extent(cell)
            here, first = len(rows), len(cells)
            limits.TABLE_CELLS.enforce(width * abs(height))
            others = range(here, here + height, 1 if height > 0 else -1)
            for position, column in product(others, range(first, first + width)):
                if plain_text(text) and (position, column) != (here, first):
                    covers[position][column] = Cover(first, text)
            # In tabularray the covered cells are still written.
            cells += [text] if "SetCell" in cell else [text, *[""] * (width - 1)]
        rows.append((number + bare.count("\n", 0, len(bare) - len(bare.lstrip())), cells))
        number += row.count("\n")
    for position, (_, cells) in enumerate(rows):
        for column, cell in enumerate(cells):
            if plain_text(cell):  # LaTeX prints it, under whatever covers it
                covers[position].pop(column, None)
    return grid_of(rows, "&", is_bare, covers)


def _captions(text: str) -> list[tuple[int, list[str]]]:
    return [(1, [caption]) for caption in re.findall(r"\\caption\*?\{(.*)\}", text)]


def _bold_titles(text: str) -> list[tuple[int, list[str]]]:
    """As our own tables have them."""
    return [(1, [title]) for title in re.findall(r"\\textbf\{(.*)\}\\par\\nopagebreak", text)]


def _float_around(text: str, position: int) -> str:
    """The table or subtable environment at this position; nothing if there is none."""
    edge = r"\\(begin|end)\{(?:sub)?table\*?\}"
    before, after = re.split(edge, text[:position]), re.split(edge, text[position:])
    return before[-1] + after[0] if before[-2:-1] == ["begin"] else ""


def latex_grids(text: str) -> list[Grid]:
    text = re.sub(r"\\allowbreak%\n", "", text)
    text = re.sub(r"\\parbox\[[tb]\]\{[\d.]+cm\}\{\\raggedright (.*?)\\strut\}", r"\1", text)
    text = re.sub(r"(?<!\\)%.*", "", text)
    starts = list(re.finditer(rf"\\begin{_ENVIRONMENT}", text))
    grids = []
    for before, start in zip([0, *(start.end() for start in starts)], starts, strict=False):
        is_matrix = "matrix" in start[1]
        body = re.split(rf"\\end{_ENVIRONMENT}", text[start.end() :], maxsplit=1)[0]
        if is_matrix:
            body = re.sub(r"\A\[[lcr]\]", "", body)
        else:
            has_a_width = start[1].endswith(("*", "x", "ry"))
            body = _after_groups(body, 2 if has_a_width else 1)
        captions = _captions(_float_around(text, start.end()) if starts[1:] else text)
        captions += _bold_titles(text[before : start.start()])
        grids.append(_grid(captions, body, 1 + text.count("\n", 0, start.end()), is_matrix))
    return grids or [_grid(_captions(text), text, 1, is_bare=False)]
