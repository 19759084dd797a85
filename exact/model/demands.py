"""The demand of a booking class: a list of chances, or a named distribution.

To add a family, write one function from M and its parameters to the chances of a demand of
0, 1, ..., and list it in `_FAMILIES`. A demand above M counts as M.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from exact import limits
from exact.arithmetic.rationals import brief, brief_decimal, from_gmp, to_integer
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located, quoted
from exact.language import functions
from exact.language.formulas import (
    Entry,
    Parameters,
    is_list,
    rational_value,
    read_entry,
    read_list,
    written,
)
from exact.language.keys import read_keys
from exact.model.distributions import check_negative_binomial, check_rate, read_family
from exact.model.rounding import summing_to_one
from exact.model.schedule import ZERO

_HALF, _ONE = Fraction(1, 2), Fraction(1)


def _counted(units: int, first: Scalar, a: Fraction, b: Fraction) -> list[Scalar]:
    """If Pr{X = 0} = first, and Pr{X = t} / Pr{X = t-1} = a + b/t."""
    masses, weight, total = [], mpq(1), mpq(0)
    for t in range(1, units + 1):
        masses.append(first * from_gmp(weight))
        total += weight
        weight *= mpq(a + b / t)
    return [*masses, 1 - first * from_gmp(total)]


def _poisson(units: int, rate: Fraction) -> list[Scalar]:
    check_rate(rate)
    return _counted(units, functions.apply("exp", [-rate]), ZERO, rate)


def _negative_binomial(units: int, successes: Fraction, p: Fraction) -> list[Scalar]:
    """The failures before so many successes."""
    check_negative_binomial(successes, p)
    return _counted(units, functions.apply("**", [p, successes]), 1 - p, (successes - 1) * (1 - p))


def _uniform(units: int, low: Fraction, high: Fraction) -> list[Scalar]:
    least = to_integer(low, "low", least=0)
    most = to_integer(high, "high", least=least)
    each = Fraction(1, most - least + 1)
    masses = [each if least <= demand <= most else ZERO for demand in range(units)]
    return [*masses, 1 - sum(masses, ZERO)]


def _normal(units: int, mean: Fraction, deviation: Fraction) -> list[Scalar]:
    """Rounded to the nearest whole number. Each chance is taken from the nearer tail."""
    if deviation <= 0:
        raise InputError(
            f"deviation: {brief(deviation)} is not allowed; give a positive number, or for a "
            "sure demand use a uniform one with low = high"
        )
    if not units:
        return [_ONE]
    cuts = [(demand + _HALF - mean) / deviation for demand in range(units)]
    tails = {cut: Real("normal tail", (abs(cut),)) if cut else _HALF for cut in cuts}

    def between(low: Fraction, high: Fraction) -> Scalar:
        if low >= 0:
            return tails[low] - tails[high]
        return tails[high] - tails[low] if high <= 0 else 1 - tails[low] - tails[high]

    first, last = cuts[0], cuts[-1]
    none = tails[first] if first <= 0 else 1 - tails[first]
    every_unit = tails[last] if last >= 0 else 1 - tails[last]
    return [none, *(between(*pair) for pair in pairwise(cuts)), every_unit]


def _listed(units: int, chances: Sequence[Fraction]) -> list[Scalar]:
    for demand, chance in enumerate(chances):
        if chance < 0:
            raise InputError(f"the chance of a demand of {demand} is {brief(chance)}, below 0")
    masses = summing_to_one(list(chances), "the chances of a demand of 0, 1, 2, ...")
    return [*masses[:units], sum(masses[units:], ZERO)]


_FAMILIES: dict[str, tuple[tuple[str, ...], Callable[..., list[Scalar]]]] = {
    "poisson": (("rate",), _poisson),
    "negative-binomial": (("successes", "p"), _negative_binomial),
    "uniform": (("low", "high"), _uniform),
    "normal": (("mean", "deviation"), _normal),
}


@dataclass(frozen=True)
class Demand:
    """As it was written: a family with its parameters, or with no family the listed chances."""

    family: str | None
    entries: tuple[Entry, ...]

    @classmethod
    def read(cls, given: Any, parameters: Parameters) -> "Demand":
        if is_list(given):
            entries = read_list(given, parameters)
            limits.UNITS.enforce(len(entries))
            return cls(None, entries)
        if not isinstance(given, Mapping):
            raise InputError(
                f"{quoted(given)} is no distribution; list the chances of 0, 1, 2, ..., or write "
                'one like {distribution = "poisson", rate = 17.3}'
            )
        any_key = ["distribution", *(key for keys, _ in _FAMILIES.values() for key in keys)]
        table = read_keys(given, any_key, ["distribution"])
        family = read_family(table["distribution"], _FAMILIES)
        names, values = _FAMILIES[family][0], []
        with Located(f"distribution {family!r}"):
            read_keys(table, ("distribution", *names), names)
        for name in names:
            with Located(name):
                values.append(read_entry(table[name], "", parameters))
        return cls(family, tuple(values))

    def written(self) -> object:
        if self.family is None:
            return written(self.entries)
        keys = zip(_FAMILIES[self.family][0], map(written, self.entries), strict=True)
        return {"distribution": self.family, **dict(keys)}

    def __str__(self) -> str:
        if self.family is None:
            return "listed"
        values = (brief_decimal(rational_value(entry)) for entry in self.entries)
        return f"{self.family}({', '.join(values)})"

    def chances(self, units: int) -> list[Scalar]:
        """Of a demand of 0, 1, ..., up to M or the largest that can come. They sum to 1."""
        values = list(map(rational_value, self.entries))
        if self.family is None:
            masses = _listed(units, values)
        else:
            masses = _FAMILIES[self.family][1](units, *values)
        while not masses[-1]:
            masses.pop()
        return masses
