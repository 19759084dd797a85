"""A spreadsheet's number as its format shows it.

Only formats that are understood whole are applied. Under any other the stored number is taken,
which has the more digits, so that no wrong cell passes by being misread as a rounder one.
"""

import operator
import re
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![<>=])[^]]*\]')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_TEXT = "\0"  # stands for a literal, which may come before or after the number
_DECORATION = f"{_TEXT} $€£¥()+-"
_DECIMAL = re.compile(
    r"(?P<whole>[#?0]+(?:,[#?0]+)*)?(?:\.(?P<fixed>0*)(?P<optional>[#?]*))?"
    rf"(?:(?P<exponent>[Ee][+-][0#]+)|[ {_TEXT}]?(?P<percent>%))?"
)
_FRACTION = re.compile(
    rf"(?:[#?0,]+[ {_TEXT}]+)?[#?0]+ ?/ ?(?:(?P<fixed>[1-9]\d{{0,8}})|(?P<free>[#?0]{{1,9}}))"
)


def _masked(literal: re.Match[str]) -> str:
    """A literal that could pass for part of the number makes the format one not understood."""
    return "!" if re.search(r"[\d%]", literal[1] or literal[2] or "") else _TEXT


def _section(pattern: str, value: Decimal) -> str:
    """The part of the format that applies: by its condition, or else by the value's sign."""
    sections = [part for part in _LITERAL.sub(_masked, pattern).split(";")[:3] if "@" not in part]
    by_sign = {2: [value >= 0], 3: [value > 0, value < 0]}.get(len(sections), [])
    for position, section in enumerate(sections):
        if condition := _CONDITION.search(section):
            if _RELATIONS[condition[1]](value, Decimal(condition[2])):
                return section.replace(condition[0], "")
        elif position >= len(by_sign) or by_sign[position]:
            return section
    return ""


def _as_fraction(value: Decimal, match: re.Match[str]) -> str:
    if match["fixed"]:
        return f"{(value * int(match['fixed'])).to_integral_value():f}/{match['fixed']}"
    nearest = Fraction(value).limit_denominator(10 ** len(match["free"]) - 1)
    return str(nearest)


def _as_decimal(value: Decimal, match: re.Match[str]) -> str:
    fixed, optional = len(match["fixed"] or ""), len(match["optional"] or "")
    kind = "E" if match["exponent"] else "f"
    shift = 2 if match["percent"] else 0
    digits, mark, exponent = f"{value.scaleb(shift):.{fixed + optional}{kind}}".partition("E")
    if exponent and not value:
        exponent = "0"  # Decimal would make the last digit of a zero a unit
    if optional:
        digits = digits[:-optional] + digits[-optional:].rstrip("0")
    return str(Decimal(digits + mark + exponent).scaleb(-shift))


def shown(number: float, pattern: str) -> str:
    """The text of the number, with just the digits that the format shows."""
    # A spreadsheet holds 15 significant digits; the rest of a double is noise.
    value = Decimal(f"{number:.15g}") if isinstance(number, float) else Decimal(number)
    section = _section(pattern, value).strip(_DECORATION)
    if re.fullmatch(";+", pattern):
        return ""  # the usual way to hide a cell
    with localcontext(prec=1000, rounding=ROUND_HALF_UP):
        if match := _FRACTION.fullmatch(section):
            return _as_fraction(value, match)
        match = _DECIMAL.fullmatch(section)
        if match and (match["whole"] or match["fixed"] or match["optional"]):
            is_engineering = match["exponent"] and len(match["whole"] or "") != 1
            if not is_engineering:
                return _as_decimal(value, match)
    return f"{value:f}"
