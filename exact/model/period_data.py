"""The data of one period: all that equations (3') and (4') need there, in one value."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic.real_expressions import Scalar


@dataclass(frozen=True, eq=False)
class Arrivals:
    """What may appear in a period: r_0..r_I, and a row of R_i(0..M) for each target.

    Periods with the same numbers share one such object, so work on it can be cached.
    """

    chances: tuple[Fraction, ...]
    rewards: tuple[tuple[Scalar, ...], ...]


class PeriodData(NamedTuple):
    """q_n, with the r and R of period n."""

    q: Scalar
    arrivals: Arrivals
