"""A cell's text without its LaTeX, Markdown or typography. What is not known is left in place."""

import re
import unicodedata
from typing import Any

from exact.arithmetic.rationals import plain_characters

_ARGUMENT = r"\s*(?:\{([^{}]*)\}|(\d))"
_WRAPPERS = (
    "textbf|textit|textrm|texttt|textsf|text|emph|mathbf|mathit|mathrm|mathsf|boldsymbol|bm|num"
    "|underline|fbox|boxed|mbox|bfseries|itshape|bf|it|rm|small|displaystyle|left|right|quad"
    "|ensuremath|makecell|thead|approx|space|null"
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_STEPS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:bar|overline)\s*(?:\{\s*V\s*\}|V)|V[\u0304\u0305]", "Vbar"),
        (r"\\(?:[hv]?phantom|(?:cell|row|text)?color|tnote)(?:\[[^]]*\])?\{[^{}]*\}", ""),
        (r"\b(?:(?:np|numpy)\.(?:u?int|float)\w*|Decimal|tensor)\('?([^()']*)'?\)", r"\1"),
        (r"\b(?:Fraction|mpq)\((-?\d+), *(\d+)\)", r"\1/\2"),
        (r"\\rotatebox(?:\[[^]]*\])?\{[^{}]*\}", ""),
        (r"\\multirow\s*(?:\[.\])?\s*\{[^{}]*\}\s*(?:\{[^{}]*\}|\*)", ""),
        (rf"\\(?:{_WRAPPERS})(?![A-Za-z])|\\[()]|</?(?:b|i|em|strong)>", ""),
        (r"\^\{?(?:\*+|[a-z]|\\(?:ast|star|d?dagger))\}?(?![A-Za-z])", ""),
        (rf"(?<=\d)\s*(?=\\(?:[dts]|nice)?frac{_ARGUMENT})", " "),
        (rf"\\(?:[dts]|nice)?frac{_ARGUMENT}{_ARGUMENT}", r"\1\2/\3\4"),
        (r"\s*(?:\\times|\\cdot|[*x])\s*10\s*\^\s*\{?\s*([+-]?\d+)\s*\}?", r"e\1"),
        (r"\\[lcvd]?dots|[…⋮⋯⋱]", "..."),
        (r"\\text(?:em|en)dash|[—‒―‐‑]", "-"),
        (r"\\[,;:!]|~", " "),
        (r"\\([%&_#$*|\[\]<>])", r"\1"),
        (r"\\(?:diagbox|(?:back)?slashbox)(?:\[[^]]*\])?\{(.*?)\}\s*\{(.*?)\}", r"\1∖\2"),
        (r"\\(?:backslash|setminus|textbackslash|diagdown)|\\\\|[∖╲]", r"\\"),
        (r"[{}$€£`≈\u200b\ufeff]|\*\*|__", ""),
    )
]


def _fraction(match: re.Match[str]) -> str:
    """A vulgar fraction, set apart from any whole number before it."""
    fraction = unicodedata.normalize("NFKC", match[2])
    return f"{match[1]} {fraction}" if match[1] else fraction


def plain_text(text: str) -> str:
    if re.fullmatch(r"[A-Za-z0-9.,/+ -]*", text):
        return text.strip()
    text = re.sub(r"(?<=\d)·(?!10[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻])(?=\d)", ".", text)
    text = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(\d?)([¼-¾⅐-⅞])", _fraction, text)
    text = plain_characters(text)
    for pattern, replacement in _STEPS:
        text = pattern.sub(replacement, text)
    return " ".join(text.split()).removeprefix("'").strip("*_†‡ ")


_SIGNS = {"backslash": "\\", "cdot": "*", "le": "<=", "ge": ">=", "ne": "!="}
_SIGNS |= {"approx": "≈", "sim": "~", "ldots": "…"}
# They undo what rendering/latex.py does to a line of text.
_FROM_LATEX: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:bar|overline)\s*(?:\{([VW])\}|([VW]))", r"\1\2bar"),
        (r"\\(?:mathrm|mathit|textbf|text|texttt)\{([^{}]*)\}", r"\1"),
        (r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
        (r"\\times10\^\{(-?\d+)\}", r"e\1"),
        (r"\\(max|min)(?=_)", r"\\\1imum"),
        (r"\\(sum|maximum|minimum)_\{(\w+)(?:_\{(\d)\})?\}\(", r"\1(\2\3, "),
        (r"\\l(floor|ceil) ?", r"\1("),
        (r"\\r(?:floor|ceil) ?", ")"),
        (r"\\(?=(?:min|max|exp|log)\()", ""),
        (r"_\{(\w+)\}", r"\1"),
        (r"\\sqrt(?=\{)", "sqrt"),
        (r"\\(?:backslash|cdot|le|ge|ne|approx|sim|ldots)(?![A-Za-z])", lambda x: _SIGNS[x[0][1:]]),
        (r"\\\^\{\}", "^"),
        (r"\{([][*`-]?)\}|(?<!\\)\$", r"\1"),
        (r"\\([&%#_$])", r"\1"),
    )
]


def typed_text(raw: str, separator: str) -> str:
    """A cell as it would be typed. Unlike `plain_text`, this keeps a formula whole."""
    text = raw.strip()
    if text.isalnum():
        return text
    if separator == "&":
        for pattern, replacement in _FROM_LATEX:
            text = pattern.sub(replacement, text)
        text = text.replace("{", "(").replace("}", ")")
    elif separator == "|":
        text = re.sub(r"\\([^\w ])", r"\1", re.sub(r"\A\*\*(.*)\*\*\Z", r"\1", text))
    return " ".join(plain_characters(text).split()).removeprefix("'")
