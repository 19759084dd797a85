"""What the label of a row or column says: `3`, `m = 3`, `k(m;1)`, `Vbar`, or a target's name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

AXES = ("n", "m", "i")
_AXIS_WORDS = {
    "n": r"n|t|periods?|stages?",
    "m": r"m|units?|units (?:left|on hand)|stock|resources?",
    "i": r"i|targets?|types?|target type|class(?:es)?|fares?|fare[ _]class",
}
_SYMBOLS = {"k": "k", "v": "v", "vbar": "vbar", "v_bar": "vbar", "v-bar": "vbar", "v bar": "vbar"}
REVENUE_KINDS = ("protection", "bid-price", "price")
_SYMBOLS |= dict.fromkeys(
    ("protection", "protection level", "protection_level", "level"), "protection"
)
_SYMBOLS |= dict.fromkeys(("bid price", "bid_price", "bid-price"), "bid-price") | {"price": "price"}
_ANY_VALUE = ("value", "values", "printed", "entry")
ROLES = (*AXES, "k", "v", "vbar", *REVENUE_KINDS)
_INDEX = r"(\d{1,18})(?:[.,]0*)?"
TERM = re.compile(r"\b(k|v|v[_ -]?bar)\s*\(([^()]{1,60})\)", re.IGNORECASE)


@dataclass(frozen=True)
class Label:
    """What a label says. `bare` is an index of an unnamed axis; `free` are a term's letters."""

    bare: int | None = None
    fixed: Mapping[str, int] = field(default_factory=dict)
    symbol: str | None = None
    free: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def axis_of(text: str) -> str | None:
    """The axis that `n`, `period`, `Period (n)` or `seats m` names."""
    text = text.lower().strip(" :→↓")
    for axis, words in _AXIS_WORDS.items():
        if re.fullmatch(rf"(?:{words})(?:,? ?\(?{axis}\)?)?|{axis} \((?:{words})\)", text):
            return axis
    own_word = re.fullmatch(r"[a-z]{3,}(?: left| remaining)?,? \(?([nmi])\)?", text)
    return own_word[1] if own_word and not text.startswith("table") else None


def folded(heading: str) -> str:
    """A column's name without regard to case, spaces and underscores."""
    return re.sub(r"[\s_]+", " ", heading).strip().casefold()


def corner_of(text: str) -> tuple[str | None, str | None] | None:
    """The axes that a corner such as `n\\m` puts down and across."""
    parts = re.split(r"[\\/]", text)
    if len(parts) != 2 or not any(parts) or not all(map(axis_of, filter(None, parts))):
        return None
    return axis_of(parts[0]), axis_of(parts[1])


def term_label(symbol: str, inside: str) -> Label | None:
    symbol = _SYMBOLS[symbol.lower()]
    arguments = [part.strip().lower() for part in re.split("[,;]", inside)]
    # Two arguments are (m; i) where there is no n to speak of, as in the paper's Table 2.
    signatures = ["nm", "m", "n"] if symbol == "vbar" else ["nmi", "mi", "nm", "m", "n", "i"]
    for signature in signatures:
        pairs = list(zip(signature, arguments, strict=False))
        fits = all(given == axis or re.fullmatch(r"\d{1,18}", given) for axis, given in pairs)
        if len(signature) == len(arguments) and fits:
            fixed = {axis: int(given) for axis, given in pairs if given != axis}
            return Label(None, fixed, symbol, tuple(a for a in signature if a not in fixed))
    return None


def named_target(raw: str, text: str, names: Sequence[str | None]) -> int | None:
    for fold in (str, str.casefold):
        for spelling in (raw, text):
            found = [i for i, name in enumerate(names, 1) if name and fold(name) == fold(spelling)]
            if len(found) == 1:
                return found[0]
    return None


def label_of(raw: str, text: str, names: Sequence[str | None]) -> Label | None:
    if text.isascii() and text.isdigit() and len(text) <= 18:
        return Label(bare=int(text))
    if index := re.fullmatch(r"(\d{1,18})(?:[.,](\d{0,30}))?(?:[eE]\+?(\d\d?))?", text):
        number = Fraction("{}.{}e{}".format(*index.groups("0")))
        return Label(bare=int(number)) if number.denominator == 1 else None
    if target := named_target(raw, text, names):
        return Label(fixed={"i": target})
    if text.lower() in _SYMBOLS or text.lower() in _ANY_VALUE:
        return Label(symbol=_SYMBOLS.get(text.lower()))
    if term := TERM.fullmatch(text):
        return term_label(*term.groups())
    named = re.fullmatch(rf"([^\d=]{{1,30}}?) ?[=_]? ?{_INDEX}(?: ?\(.*\))?", text)
    if named and (axis := axis_of(named[1])):
        return Label(fixed={axis: int(named[2])})
    # A name that we do not know, as in x=1 or Seats: 2, leaves the index bare.
    own = re.fullmatch(rf"([^\W\d][^\d=:]{{0,30}}?(?= ?[=:])|y_?) ?[=:]? ?{_INDEX}", text)
    if own and own[1].lower() not in (*_SYMBOLS, *_ANY_VALUE, "table"):
        return Label(bare=int(own[2]))
    return None
