"""Reading the arguments that several entry points share."""

from collections.abc import Sequence

from exact import limits
from exact.arithmetic.rationals import to_fraction, to_integer
from exact.errors import InputError, Located, quoted
from exact.model.instance import Instance

_MOST_SECONDS = 10**7


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"{quoted(instance)} is not an Instance; read a file with exact.load")


def read_digits(digits: object) -> int:
    return to_integer(digits, "digits", least=0, limit=limits.ENCLOSURE_DIGITS)


def read_seconds(seconds: float) -> float:
    with Located("seconds"):
        allowed = to_fraction(seconds)
        if not 0 < allowed <= _MOST_SECONDS:
            raise InputError(f"give a time above 0 and at most {_MOST_SECONDS:,}")
    return float(allowed)


def read_periods(periods: Sequence[int] | None) -> range | None:
    """A pair (first, last), or a range of consecutive periods, as a range."""
    if periods is None:
        return None
    if isinstance(periods, range) and periods.step == 1:
        periods = periods.start, periods.stop - 1
    with Located("periods"):
        if not isinstance(periods, tuple | list) or len(periods) != 2:
            raise InputError(f"{quoted(periods)} is not a pair; give (first, last)")
        first = to_integer(periods[0], least=1)
        last = to_integer(periods[1], least=first)
        limits.PERIODS.enforce(last - first + 1)
    return range(first, last + 1)
