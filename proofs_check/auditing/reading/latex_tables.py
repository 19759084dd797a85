"""The tabulars and matrices of a LaTeX source, each as a grid under its caption."""

import re
from collections.abc import Iterator
from itertools import chain

from proofs_check.auditing.reading.grids import Grid, grid_of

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
        depth += (character == "{") - (character == "}")
        count -= character == "}" and depth == 0
        if not count:
            return "\n" * text.count("\n", 0, position) + text[position + 1 :]
    return ""


def _rows(body: str, number: int) -> Iterator[tuple[int, list[str]]]:
    for row in re.split(r"(?:\\\\|\\tabularnewline)\*?(?:\[[-\d. ]+[a-z]{2}\])?", body):
        bare, cells = _RULES.sub("", row), []
        for cell in re.split(r"(?<!\\)&", bare):
            wide = re.match(r"\s*\\multicolumn\s*\{(\d{1,4})\}", cell)
            spanned = [""] * (int(wide[1]) - 1) if wide else []
            cells += [_after_groups(cell, 2) if wide else cell, *spanned]
        yield number + bare.count("\n", 0, len(bare) - len(bare.lstrip())), cells
        number += row.count("\n")


def _captions(text: str) -> Iterator[tuple[int, list[str]]]:
    return ((1, [caption]) for caption in re.findall(r"\\caption\*?\{(.*)\}", text))


def _float_around(text: str, position: int) -> str:
    """The table or subtable environment at this position; nothing if there is none."""
    edge = r"\\(begin|end)\{(?:sub)?table\*?\}"
    before, after = re.split(edge, text[:position]), re.split(edge, text[position:])
    return before[-1] + after[0] if before[-2:-1] == ["begin"] else ""


def latex_grids(text: str) -> list[Grid]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    starts = list(re.finditer(rf"\\begin{_ENVIRONMENT}", text))
    grids = []
    for start in starts:
        is_matrix = "matrix" in start[1]
        body = re.split(rf"\\end{_ENVIRONMENT}", text[start.end() :], maxsplit=1)[0]
        if is_matrix:
            body = re.sub(r"\A\[[lcr]\]", "", body)
        else:
            body = _after_groups(body, 1 + start[1].endswith(("*", "x", "ry")))
        captions = _captions(_float_around(text, start.end()) if starts[1:] else text)
        rows = _rows(body, 1 + text.count("\n", 0, start.end()))
        grids.append(grid_of(chain(captions, rows), "&", is_matrix))
    return grids or [grid_of(chain(_captions(text), _rows(text, 1)), "&")]
