"""A printed number, with the digits at which it is to be judged."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from exact.arithmetic.rationals import to_fraction
from exact.errors import InputError, quoted

_BLANK = re.compile(r"[-.*]*|n/?a|nan|#n/a|<na>|none|null|missing", re.IGNORECASE)
_NO_PRICE = re.compile(r"closed?|none|null|no offer|\+?inf(inity)?|∞", re.IGNORECASE)
_FRACTION = re.compile(r"([+-]?)(?:(\d+) )?(\d+) ?/ ?(\d+)", re.ASCII)
_DECIMAL = re.compile(
    r"([+-]?)((?=[.,]?\d)[\d.,'’ ]*\d[.,]?)(?:[eE]([+-]?\d+))? ?(%?)(?:\.\.\.)?", re.ASCII
)
_GROUPED = r"[1-9]\d{0,2}(?:SEPARATOR\d{3})+"
_JOINT = r" ?(?:[/,;|&]|,? ?\b(?:or|and)\b) ?"
_TIE = re.compile(
    rf"[(\[]?(\d{{1,9}}(?:{_JOINT}\d{{1,9}})+|\d{{1,4}} ?(?:-|\.\.|to) ?\d{{1,4}})[)\]]?"
)
_BOUNDS = re.compile(r"\[([-+\d./eE]+), ?([-+\d./eE]+)\]")
_WHOLE = Fraction(1)
MARKS = {"point": ".", "comma": ","}


class Figure(NamedTuple):
    """A printed number, and the worth of its last digit. A fraction claims to be exact.

    A cell of a policy may list more j, which it claims are `tied` with the first. A cell may be
    bounds, from `value` to `upper`. And it may give its number `again`, as a decimal.
    """

    value: Fraction
    step: Fraction | None
    tied: tuple[int, ...] = ()
    upper: Fraction | None = None
    again: "Figure | None" = None

    @property
    def looks_like_a_double(self) -> bool:
        """Whether it has 13 to 19 significant digits, as a double in full has."""
        if (step := self.step) is None or self.upper is not None:
            return False
        top = abs(self.value.numerator) * step.denominator
        return 10**12 <= top // (self.value.denominator * step.numerator) < 10**19


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def is_no_price(text: str) -> bool:
    """Whether, in a table of prices, it says that none is posted."""
    return _NO_PRICE.fullmatch(text) is not None


def is_number(text: str) -> bool:
    if _FRACTION.fullmatch(text) or _DECIMAL.fullmatch(text):
        return True
    # A table that was divided at its decimal commas has pieces such as 25;3.
    return bool(_TIE.fullmatch(text)) and not re.search("[;|&]", text)


def read_tie(text: str) -> Figure | None:
    """The several j of a cell such as `1/2`, `1 or 2`, `{1, 2}` or `1-3`."""
    if not (match := _TIE.fullmatch(text)) or re.search(r"\b0\d", text):
        return None
    first, *others = map(int, re.findall(r"\d+", text))
    if not re.search(_JOINT, match[1]):
        others = [*range(first + 1, others[0]), others[0]]
    return Figure(Fraction(first), Fraction(1), tuple(others))


def without_noise(figures: Sequence[Figure]) -> list[Figure]:
    """790.5700000000001 is the double of 790.57, and has only the digits of that.

    A format that prints more than a double holds shows noise on every number, so there the
    table's longest number tells how far it was rounded.
    """
    shortest = {
        at: read_figure(repr(float(figure.value)), ".")
        for at, figure in enumerate(figures)
        if figure.looks_like_a_double and 1e-300 < abs(figure.value) < 1e15
    }
    finest, found = min((x.step or 1 for x in shortest.values()), default=1), list(figures)
    for at, short in shortest.items():
        value, step = figures[at].value, figures[at].step
        is_noise = value != short.value and abs(Fraction(float(value)) - value) <= (step or 0)
        if abs(value) >= 10**17 * (step or 1):
            short = short._replace(step=Fraction(finest))
        if is_noise and abs(value) < 10**12 * (short.step or 0):
            found[at] = short
    return found


def _is_grouped(digits: str, separators: str) -> bool:
    return re.fullmatch(_GROUPED.replace("SEPARATOR", f"[{separators}]"), digits) is not None


def decimal_mark(texts: Iterable[str], presumed: str | None) -> str:
    """The table's decimal mark, from the cells that leave no doubt about it."""
    sure: dict[str, str] = {}
    doubtful: dict[str, str] = {}  # such as 1,343
    has_both = False
    listed = list(texts)
    if all("," not in text and text.count(".") < 2 for text in listed):
        return "."
    for text in listed:
        match = _DECIMAL.fullmatch(text)
        marks = re.findall("[.,]", match[2]) if match else []
        if not match or not marks:
            continue
        last, other = marks[-1], "," if marks[-1] == "." else "."
        has_both = has_both or len(marks) > 1
        if marks.count(last) > 1:
            sure.setdefault(other, text)
        else:
            (doubtful if _is_grouped(match[2], last) else sure).setdefault(last, text)
    seen = {**doubtful, **sure}
    if len(sure) == 1 and (has_both or len(seen) == 1):
        return next(iter(sure))
    if "," not in seen:
        return "."
    if len(seen) == 1 and presumed:
        return presumed
    raise InputError(
        f"in {' and '.join(map(quoted, seen.values()))} the comma may mark decimals or thousands; "
        "say which mark is the decimal one with --decimal comma or --decimal point"
    )


@cache
def _step(places: int) -> Fraction:
    return Fraction(1, 10**places)


def read_figure(text: str, mark: str) -> Figure:
    whole, _, decimals = text.partition(mark)
    if len(text) < 40 and text.isascii() and (whole + decimals).isdigit():  # the usual case
        return Figure(Fraction(int(whole + decimals), 10 ** len(decimals)), _step(len(decimals)))
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, top, bottom = fraction.groups("0")
        size = to_fraction(whole) + to_fraction(f"{top}/{bottom}")
        return Figure(-size if sign == "-" else size, None)
    if match := _DECIMAL.fullmatch(text):
        sign, digits, exponent, percent = match.groups("")
        whole, _, decimals = digits.partition(mark)
        if _is_grouped(whole, ".,'’ "):
            whole = re.sub(r"\D", "", whole)
        if re.fullmatch(r"(?:\d{3} |\d{5} )+\d{1,5}", decimals):
            decimals = decimals.replace(" ", "")
        if (whole + decimals).isdigit():
            power = f"e{exponent or 0}{percent}"
            step = to_fraction(f"1{power}") / 10 ** len(decimals)
            return Figure(to_fraction(f"{sign}{whole}.{decimals}{power}"), step)
    if bounds := _BOUNDS.fullmatch(text):
        lo, hi = (read_figure(end, ".") for end in bounds.groups())
        return Figure(lo.value, min(lo.step or _WHOLE, hi.step or _WHOLE), upper=hi.value)
    raise InputError(f"{quoted(text)} is not a number; write one, or a dash to skip the cell")
