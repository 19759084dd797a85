"""A labelled table that pandas or R printed in blocks of columns, put together again."""

import re
from collections.abc import Sequence

_LINES_SEARCHED = 60


def _label(line: str) -> str:
    """Both programs set a row's label flush left, and indent the header past it."""
    return re.split(r"\s", line, maxsplit=1)[0]


def _block_height(lines: Sequence[str]) -> int | None:
    """The height of the first block, if the next has the same rows under other headings."""
    labels = list(map(_label, lines))
    is_continued = any(line.rstrip().endswith(" \\") for line in lines[:2])
    if not labels[1] or (labels[0] and not is_continued) or labels[1] not in labels[2:]:
        return None
    height = labels.index(labels[1], 2) - 1
    ours, next_ones = (set(lines[at].split()) - {labels[0], "\\"} for at in (0, height))
    return height if labels[:height] == labels[height:][:height] and not ours & next_ones else None


def unwrapped(lines: Sequence[str]) -> list[str]:
    """The lines, with those of later blocks appended to the first block's and left empty."""
    joined = list(lines)
    filled = [at for at, line in enumerate(lines) if line.strip()]
    for start in range(min(len(filled) - 3, _LINES_SEARCHED)):
        first = lines[filled[start]]
        if not first[0].isspace() and "\\" not in first + lines[filled[start + 1]]:
            continue
        if height := _block_height([lines[at] for at in filled[start:]]):
            block = filled[start : start + height]
            for position, at in enumerate(filled[start + height :]):
                home = block[position % height]
                if _label(lines[at]) != _label(lines[home]):
                    break
                more = lines[at].removeprefix(_label(lines[at]))
                joined[home], joined[at] = f"{joined[home]} {more}", ""
            return [re.sub(r"\s\\(?=\s|$)", "", line) for line in joined]
    return joined
