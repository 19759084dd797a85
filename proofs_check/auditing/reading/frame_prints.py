"""The print of a tibble or of a polars frame, without its row of types and its row numbers."""

import re

_TIBBLE_TYPES = re.compile(r"\s*(?:#>)?(?:\s*<(?:int|dbl|chr|fct|ord|lgl|num|char)>)+\s*")
_TIBBLE_SIZE = re.compile(r"[#>\s]*A tibble: [\d,]+ . \d+\s*")
_POLARS_TYPE = re.compile(r"[iuf]\d{1,3}|str|cat|enum|bool|null|decimal\[.*\]")


def _is_polars_types(line: str) -> bool:
    cells = [cell.strip() for cell in re.split("[│┆|]", line.strip())]
    return len(cells) > 2 and all(map(_POLARS_TYPE.fullmatch, cells[1:-1])) and not cells[0]


def without_types(text: str) -> str:
    """The lines keep their numbers."""
    if not re.search("[<│|]", text[:5000]):
        return text
    lines = text.split("\n")
    is_in_a_tibble = False
    for position, line in enumerate(lines):
        if _TIBBLE_TYPES.fullmatch(line):
            is_in_a_tibble = True
            lines[position] = ""
            lines[position - 1] = lines[position - 1].removeprefix("#>")
        elif _is_polars_types(line) or _TIBBLE_SIZE.fullmatch(line):
            lines[position] = ""
        elif is_in_a_tibble:
            row_number = re.match(r"\s*(?:#>)?\s*\d+:?\s", line)
            is_in_a_tibble = row_number is not None
            lines[position] = line[row_number.end() :] if row_number else line
    return "\n".join(lines)
