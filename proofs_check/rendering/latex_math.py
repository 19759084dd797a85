"""The mathematics in a line of plain text, found and set as LaTeX.

Only the tokens listed here ever reach math mode, so a name from a file cannot carry a command in.
"""

import re
from collections.abc import Callable

_FUNCTIONS = (
    "min|max|abs|exp|log|sqrt|gamma|maximum|minimum|floor|if|sum|forall|exists|implies|CRootOf"
    "|ceil|reach|spend|Wkept|Known|Prophet|Fluid"
)
_NAME = re.compile(
    rf"(?:([VW])bar|({_FUNCTIONS})(?=\()|([kVWUqrRLsnmijaMT])(\d+|_\d+|_[nmis])?)('?)"
    r"(_T|_\d+)?(?![\w'])"
)
_NUMBER = re.compile(r"(\d+(?:\.\d+)?)(?:[eE]([+-]?\d+))?(?![\w%])")
OPERATORS = {
    "<=": r"\le", "≤": r"\le", ">=": r"\ge", "≥": r"\ge", "!=": r"\ne", "≠": r"\ne", "==": "=",
    "=": "=", "<": "<", ">": ">", "≈": r"\approx", "+": "+", "-": "-", "**": "^", "^": "^",
    "*": r"\cdot", "/": "/", "\\": r"\backslash",
}  # fmt: skip
_OPERATOR = re.compile(rf" ?({'|'.join(map(re.escape, OPERATORS))}) ?")
_START = re.compile(r"(?<![\w'./\\-])[-(\[\w]")
_SEPARATOR = re.compile(r"([,;]) ?")
AGGREGATES = {"sum": r"\sum", "maximum": r"\max", "minimum": r"\min"}
BRACKETS = {"sqrt": (r"\sqrt{", "}"), "floor": (r"\lfloor ", r"\rfloor ")}
BRACKETS |= {"ceil": (r"\lceil ", r"\rceil ")}
BRACKETS |= {name: (f"\\{name}(", ")") for name in ("min", "max", "exp", "log")}
_DEEPEST = 30
# Alone, these are words or parts of words.
_PLAIN = re.compile(r"[\d.-]*\d|[arRLs]|\([\d.,']*\)|\([a-z]\)")
Parsed = tuple[str, int] | None


def _list(text: str, at: int, depth: int) -> tuple[list[str], int] | None:
    """Expressions up to a closing bracket, with the separators between them."""
    parts = []
    while depth < _DEEPEST and (item := _expression(text, at, depth + 1)):
        parts.append(item[0])
        if text[item[1] : item[1] + 1] in (")", "]"):
            return parts, item[1] + 1
        if not (separator := _SEPARATOR.match(text, item[1])):
            break
        parts.append(separator[1])
        at = separator.end()
    return None


def _operand(text: str, at: int, depth: int) -> Parsed:
    if text.startswith("-", at) and not text.startswith("--", at):
        return (negated := _operand(text, at + 1, depth)) and ("-" + negated[0], negated[1])
    if number := _NUMBER.match(text, at):
        power = rf"\times10^{{{number[2].removeprefix('+')}}}" if number[2] else ""
        return number[1] + power, number.end()
    if text[at : at + 1] in ("(", "["):
        inside = _list(text, at + 1, depth)
        return inside and (text[at] + "".join(inside[0]) + text[inside[1] - 1], inside[1])
    if not (name := _NAME.match(text, at)):
        return None
    bar, function, letter, index, prime, after_prime = name.groups("")
    index = index or after_prime
    head = rf"\bar{{{bar}}}" if bar else rf"\mathrm{{{function}}}" if function else letter
    head += f"_{{{index.lstrip('_')}}}{prime}" if index else prime
    inside = _list(text, name.end() + 1, depth) if text.startswith("(", name.end()) else None
    if not inside or text[inside[1] - 1] != ")":
        return None if function else (head, name.end())
    parts, end = inside
    if letter in ("k", "V", "W") and len(parts) == 5:
        parts[3] = ";"  # the paper's k(n,m;i)
    if function in AGGREGATES and len(parts) == 3:
        return f"{AGGREGATES[function]}_{{{parts[0]}}}({parts[2]})", end
    opening, closing = BRACKETS.get(function, (f"{head}(", ")"))
    return opening + "".join(parts) + closing, end


def _expression(text: str, at: int, depth: int) -> Parsed:
    if not (first := _operand(text, at, depth)):
        return None
    parts, at, open_powers = [first[0]], first[1], 0
    while (sign := _OPERATOR.match(text, at)) and (operand := _operand(text, sign.end(), depth)):
        if (symbol := OPERATORS[sign[1]]) == "^":
            parts.append("^{" + operand[0])
            open_powers += 1
        else:
            space = "" if symbol == "/" else " "
            parts.append(f"{'}' * open_powers}{space}{symbol}{space}{operand[0]}")
            open_powers = 0
        at = operand[1]
    return "".join(parts) + "}" * open_powers, at


def with_mathematics(text: str, escape: Callable[[str], str]) -> str:
    """The text with each formula between dollars, and all else escaped."""
    pieces, done, at = [], 0, 0
    while start := _START.search(text, at):
        at = start.start() + 1
        if found := _expression(text, start.start(), 0):
            latex, end = found
            is_plain = _PLAIN.fullmatch(text, start.start(), end) and not latex.startswith("-")
            is_part_of_a_word = re.match(r"-[A-Za-z]|\.[a-z]", text[end:])
            if not is_plain and not is_part_of_a_word:
                pieces += [escape(text[done : start.start()]), f"${latex}$"]
                done = end
            at = end
    return "".join(pieces) + escape(text[done:])
