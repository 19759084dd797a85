"""A cell's text without its LaTeX, Markdown or typography. What is not known is left in place."""

import re
import unicodedata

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
