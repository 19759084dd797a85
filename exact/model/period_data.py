"""The data of one period: all that equations (3') and (4') need there, in one value."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic.real_expressions import Scalar


@dataclass(frozen=True, eq=False)
class Arrivals:
    """What may appear in a period: r_0..r_I, and rows of R_i(0..M) and s_i(0..M).

    `salvage` is L(0..M). It is None if it is 0, and `survival` is None if it is 1.
    Periods with the same numbers share one such object, so work on it can be cached.
    """

    chances: tuple[Scalar, ...]
    rewards: tuple[tuple[Scalar, ...], ...]
    survival: tuple[tuple[Scalar, ...], ...] | None = None
    salvage: tuple[Scalar, ...] | None = None


class PeriodData(NamedTuple):
    """q_n, with the other data of period n."""

    q: Scalar
    arrivals: Arrivals


def datum(data: PeriodData, symbol: str, m: int, i: int) -> Scalar:
    """q, r_i, R_i(m), s_i(m) or L(m), by its letter."""
    q, arrivals = data
    if symbol == "s":
        return arrivals.survival[i - 1][m] if arrivals.survival else Fraction(1)
    if symbol == "L":
        return arrivals.salvage[m] if arrivals.salvage else Fraction(0)
    return (
        q if symbol == "q" else arrivals.chances[i] if symbol == "r" else arrivals.rewards[i - 1][m]
    )
