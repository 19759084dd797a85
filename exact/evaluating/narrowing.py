"""An enclosure from a horizon that is cut ever later, until it is as narrow as was asked."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, as_interval
from exact.errors import LimitError
from exact.model.schedule import Schedule
from exact.solvers.driver import DEFAULT_DIGITS, is_hopeless

Found = TypeVar("Found")
_FIRST_MARGIN = 32
# They cover the roundings of a million periods, and values of up to 10^18.
_BITS_TO_SPARE = 80


class Precision(NamedTuple):
    """How narrow an enclosure is to be, and how many periods may be read to that end.

    With `encloses`, bounds are given even where the answer could be exact.
    """

    digits: int = DEFAULT_DIGITS
    most_periods: int = limits.PERIODS.most
    encloses: bool = False

    @property
    def goal(self) -> Fraction:
        # Half the width is left for printing, which rounds outward.
        return Fraction(1, 2 * 10**self.digits)

    @property
    def bits(self) -> int:
        return math.ceil(self.digits * math.log2(10)) + _BITS_TO_SPARE


def widest_of(numbers: Iterable[Number]) -> Fraction:
    return max((x.width for x in numbers if isinstance(x, Interval)), default=Fraction(0))


def _bits_lost(schedule: Schedule, periods: range) -> float:
    """About -log2 of the chance of getting through these periods. It decides no bound."""
    qs = (as_interval(reals.as_number(schedule.q(n))).hi for n in periods)
    return -sum(math.log2(q.numerator) - math.log2(q.denominator) if q else -math.inf for q in qs)


def narrowed(
    enclose: Callable[[int], tuple[Found, Fraction]],
    schedule: Schedule,
    precision: Precision,
    last_wanted: int = 1,
) -> Found:
    """`enclose` takes the last period to read, and gives sound bounds and their width.

    It may end wider than was asked: if later periods hardly matter, or would cost too much.
    """
    if schedule.last:
        return enclose(schedule.last)[0]
    cut = last_wanted + _FIRST_MARGIN
    found, width = enclose(cut)
    lost = _bits_lost(schedule, range(last_wanted, cut + 1))
    while width > precision.goal and lost < precision.bits and cut < precision.most_periods:
        before = cut, width
        later = min(2 * cut - last_wanted, precision.most_periods)
        try:
            found, width = enclose(later)
            lost += _bits_lost(schedule, range(cut + 1, later + 1))
        except LimitError:
            break
        cut = later
        if is_hopeless(before, (cut, width), schedule, precision.goal):
            break
    return found
