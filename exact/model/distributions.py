"""Named distributions of the horizon N, each turned into q_n = Pr{N > n} / Pr{N >= n}.

To add a family, write one function from its parameters to a `Schedule` and list it in
`FAMILIES`. The names of its parameters become keys of the file format.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction

from exact import limits
from exact.arithmetic.rationals import brief, to_integer
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located, unknown
from exact.model.schedule import Schedule


@dataclass(frozen=True)
class _OnePlusCount:
    """q_n for N = 1 + X, where Pr{X = 0} = first and Pr{X = t} / Pr{X = t-1} = a + b/t."""

    a: Fraction
    b: Fraction
    first: Scalar

    def __call__(self, n: int) -> Scalar:
        return Real("survival", (Fraction(n - 1), self.a, self.b, self.first))

    def highest_from(self, n: int) -> Fraction:
        """q_n is a weighted mean of the ratios a + b/t from t = n on."""
        return self.a + max(self.b, Fraction(0)) / n


def read_family(name: object, families: Collection[str]) -> str:
    spelled = str(name).strip().lower().replace("_", "-").replace(" ", "-")
    if spelled not in families:
        raise unknown("distribution", spelled, families)
    return spelled


def check_rate(rate: Fraction) -> None:
    if rate < 0:
        raise InputError(f"rate: {brief(rate)} is negative; give a rate of 0 or more")
    with Located("rate"):
        limits.PERIODS.enforce(int(rate))


def _poisson(rate: Fraction) -> Schedule:
    check_rate(rate)
    if rate == 0:
        return Schedule.ending(())
    # A log-concave distribution has a nondecreasing hazard rate, which is 1 - q_n.
    tail = _OnePlusCount(Fraction(0), rate, Real("exp", (-rate,)))
    return Schedule((), tail=tail, never_rises=True)


def check_negative_binomial(successes: Fraction, p: Fraction) -> None:
    if successes <= 0:
        raise InputError(f"successes: {brief(successes)} is not allowed; give a positive number")
    if not 0 < p <= 1:
        raise InputError(f"p: {brief(p)} is not allowed; give a probability above 0, at most 1")
    with Located("successes"):
        limits.PERIODS.enforce(int(successes))


def _negative_binomial(successes: Fraction, p: Fraction) -> Schedule:
    check_negative_binomial(successes, p)
    if p == 1:
        return Schedule.ending(())
    if successes == 1:
        return Schedule((), cycle=(1 - p,))
    # Log-concave exactly when there is at least one success to wait for.
    tail = _OnePlusCount(1 - p, (successes - 1) * (1 - p), Real("**", (p, successes)))
    return Schedule((), tail=tail, never_rises=successes > 1)


def _uniform(low: Fraction, high: Fraction) -> Schedule:
    first = to_integer(low, "low", least=1)
    last = to_integer(high, "high", least=first, limit=limits.PERIODS)
    certain = [Fraction(1)] * (first - 1)
    return Schedule.ending(
        certain + [Fraction(left, left + 1) for left in range(last - first, 0, -1)]
    )


@dataclass(frozen=True)
class Family:
    parameters: tuple[str, ...]
    schedule: Callable[..., Schedule]


FAMILIES = {
    "poisson": Family(("rate",), _poisson),
    "negative-binomial": Family(("successes", "p"), _negative_binomial),
    "uniform": Family(("low", "high"), _uniform),
}
