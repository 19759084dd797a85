"""What the label of a row or column says: `3`, `m = 3`, `k(m;1)`, `Vbar`, or a target's name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from proofs_check.auditing.reading.namings import FARES, Naming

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
_CAPTIONS = ("table", "figure", "page", "note", "panel")
ROLES = (*AXES, "k", "v", "vbar", *REVENUE_KINDS)
_INDEX = r"(\d{1,18})(?:[.,]0*)?"
TERM = re.compile(r"\b(k|v|v[_ -]?bar)\s*\(([^()]{1,60})\)", re.IGNORECASE)


@dataclass(frozen=True)
class Label:
    """What a label says. `bare` is an index of an unnamed axis; `free` are a term's letters.

    It `is_named` if it gives a target by its name or its fare.
    """

    bare: int | None = None
    fixed: Mapping[str, int] = field(default_factory=dict)
    symbol: str | None = None
    free: tuple[str, ...] = ()
    is_named: bool = False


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


def _named(target: int | None) -> Label | None:
    return Label(fixed={"i": target}, is_named=True) if target else None


def _whole_number(text: str) -> int | None:
    if text.isascii() and text.isdigit() and len(text) <= 18:
        return int(text)
    match = re.fullmatch(r"(\d{1,18})(?:[.,](\d{0,30}))?(?:[eE]\+?(\d\d?))?", text)
    number = Fraction("{}.{}e{}".format(*match.groups("0"))) if match else None
    return int(number) if number is not None and number.denominator == 1 else None


def _indexed(word: str, index: int, naming: Naming) -> Label | None:
    """A label such as `m = 3`. In `class 300` the number may be a fare."""
    axis = axis_of(word)
    if axis == "i" and naming.way == FARES:
        may_be_fare = word.lower().startswith(("class", "fare")) or index > len(naming.names)
        if may_be_fare:
            return _named(naming.target("", str(index))) or Label(fixed={"i": 0})
    return Label(fixed={axis: index}) if axis else None


def label_of(raw: str, text: str, naming: Naming) -> Label | None:
    """A whole number stays bare: whether it is a name or a fare is for its whole axis to say."""
    number = _whole_number(text)
    if number is not None:
        return Label(bare=number)
    if target := naming.target(raw, text):
        return _named(target)
    if text.lower() in _SYMBOLS or text.lower() in _ANY_VALUE:
        return Label(symbol=_SYMBOLS.get(text.lower()))
    if not axis_of(text) and (target := naming.target(raw, text, in_any_case=True)):
        return _named(target)
    if term := TERM.fullmatch(text):
        return term_label(*term.groups())
    worded = re.fullmatch(rf"([^\d=]{{1,30}}?) ?[=_]? ?{_INDEX}(?: ?\(.*\))?", text)
    if worded and (label := _indexed(worded[1], int(worded[2]), naming)):
        return label
    # A name that we do not know, as in x=1 or Seats: 2, leaves the index bare.
    own = re.fullmatch(rf"([^\W\d][^\d=:]{{0,30}}?(?= ?[=:])|y_?) ?[=:]? ?{_INDEX}", text)
    if own and own[1].lower() not in (*_SYMBOLS, *_ANY_VALUE, "table"):
        return Label(bare=int(own[2]))
    return None


def row_label_of(raw: str, text: str, naming: Naming) -> Label | None:
    """Beside a row, any word may stand before the index, as in `day 1`."""
    worded = re.fullmatch(r"([^\W\d]{2,20}) ?(\d{1,18}):?", text)
    label = label_of(raw, text, naming.in_rows)
    if label or not worded or worded[1].lower() in _CAPTIONS or text in naming.names:
        return label
    return Label(bare=int(worded[2]))


def as_target(label: Label, text: str, naming: Naming) -> Label:
    """A label on an axis that is known to be that of the targets."""
    if label.bare is None:
        return label
    return Label(fixed={**label.fixed, "i": naming.numbered(label.bare, text)}, is_named=True)


def has_another_meaning(name: str) -> bool:
    """Whether a target's name could be taken for an index, a heading, or a number."""
    nameless = Naming("numbers", ())
    return bool(axis_of(name) or corner_of(name) or label_of(name, name, nameless))
