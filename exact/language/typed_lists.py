"""A list as it is typed: in a file, in quotes, or after `--set`."""

import re

from exact.errors import InputError, quoted

# A comma outside brackets and quotes.
_ENTRY = re.compile(r"""(?:"[^"]*"|'[^']*'|\((?:[^()]|\([^()]*\))*\)|[^,])+|(?<=,)(?=,)|^(?=,)""")


def refuse_decimal_commas(inside: str) -> None:
    """[0, 1, 1,8] is a valid list of four, but its spacing says that three were meant."""
    entries = [entry.strip() for entry in re.split(r",\s+", inside.strip())]
    if len(entries) == 1 or any(entry.count(",") > 1 for entry in entries):
        return
    for entry in entries:
        if re.fullmatch(r"[+-]?\d+,\d+([eE][+-]?\d+)?", entry):
            raise InputError(
                f"{quoted(entry)} in a list may be one number with a decimal comma, or two; "
                f"write {quoted(entry.replace(',', '.'))} or {quoted(entry.replace(',', ', '))}"
            )


def entries_of(text: str) -> list[str]:
    """The entries of a list in brackets, under the rules for one in a file."""
    if not (match := re.fullmatch(r"\s*\[([^\[\]]*)\]\s*", text)):
        raise InputError(f"{quoted(text)} is not a list; write one like [0.9, 0.8]")
    inside = match[1].strip()
    if ";" in inside:
        raise InputError("it has a semicolon; separate the entries by commas, and write 0.5")
    refuse_decimal_commas(inside)
    if grouped := re.search(r"\d+,0\d+", inside):
        raise InputError(
            f"{quoted(grouped[0])} in a list may have a decimal comma or a thousands separator; "
            "write a decimal point and no separators"
        )
    return [entry.strip().strip("\"'") for entry in _ENTRY.findall(inside)]
