"""A finite horizon's data in doubles, with a proved bound on the error of a merge on them.

Every unit is in the end either spent or salvaged. So one amount can be taken from every increment
of R and of L, and no choice changes. The last increment of L is taken: then no unit is worth less
than 0, and an offer that is not above 0 is never accepted. All is then divided by a power of 2, so
that every number is in [0, 1].

The merge itself rounds nothing, so the relative bound of error_bound.py holds for each increment.
And since q_n scales the error of the period after, that bound also holds as an absolute one, with
the greatest expected number of periods to come in place of their whole number.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, as_interval
from exact.arithmetic.real_expressions import Real, Scalar
from exact.language import functions
from exact.model.hypotheses import increments
from exact.model.instance import Instance, table_of
from exact.model.period_data import Arrivals, PeriodData
from exact.model.schedule import ZERO
from exact.solvers.error_bound import NEAR, UNDERFLOW, relative_error, roundings

NEVER_TAKEN = -1.0
# Numbers whose doubles differ by more than this share are surely in the same order.
_SURELY_APART = 2.0**-48


def doubles(numbers: Sequence[Scalar]) -> list[float]:
    return list(map(reals.double, numbers))


class _Steps:
    """The increments of rewards, less the floor, each by its place in `values`.

    Place 0 is for all that are not above 0. Rows share their numbers, so few are computed.
    """

    def __init__(self, floor: Scalar) -> None:
        self.floor = floor
        self.values: list[Scalar] = [ZERO]
        self._by_pair: dict[tuple[int, int], int] = {}
        self._by_value: dict[Scalar, int] = {}

    def place(self, step: Scalar) -> int:
        value = step - self.floor if self.floor else step
        if reals.sign(value) in (0, -1):
            return 0
        place = self._by_value.setdefault(value, len(self.values))
        if place == len(self.values):
            self.values.append(value)
        return place

    def of_row(self, rewards: Sequence[Scalar]) -> list[int]:
        """Up to the first that is never taken."""
        places, known = [], self._by_pair
        for before, after in pairwise(rewards):
            pair = id(before), id(after)
            if (place := known.get(pair)) is None:
                place = known[pair] = self.place(after - before)
            if not place:
                break
            places.append(place)
        return places


def _power_above(values: Sequence[Scalar]) -> Fraction:
    """A power of 2 that is at least each of them, and not much more than the greatest."""
    ends = (as_interval(reals.as_number(x)).hi if isinstance(x, Real) else x for x in values)
    sizes = (x.numerator.bit_length() - x.denominator.bit_length() + 1 for x in ends if x > 0)
    return Fraction(2) ** max(sizes, default=0)


class Rounded:
    """`qs` and `chances` by period from 0. Periods with the same rewards are of one `kind`.

    `offers` has the increments of the rewards by kind, target and j, and `steps` has their places
    in `values`. One of them surely beats a kept increment that is computed below its entry in
    `lows`, and surely loses above `highs`. `salvage` has the increments of L, from the first unit.
    """

    def __init__(self, instance: Instance, periods: Sequence[PeriodData]) -> None:
        table = table_of(instance)
        self.units, self.targets = instance.units, len(instance.targets)
        self._exact_qs = [data.q for data in periods]
        self.qs = doubles(self._exact_qs)
        distinct = list(dict.fromkeys(data.arrivals for data in periods))
        numbers = {arrivals: number for number, arrivals in enumerate(distinct)}
        which = np.array([numbers[data.arrivals] for data in periods], dtype=np.intp)
        chances = np.array([doubles(arrivals.chances) for arrivals in distinct])
        samples = {id(arrivals.rewards): arrivals for arrivals in distinct}
        places = {key: place for place, key in enumerate(samples)}
        kinds = np.array([places[id(arrivals.rewards)] for arrivals in distinct], dtype=np.intp)
        self.chances, self.kinds = chances[which], kinds[which]

        worths = table.salvage or (ZERO,) * (self.units + 1)
        self._empty, self._floor = worths[0], increments(worths[-2:])[0]
        steps = _Steps(self._floor)
        rows = [[steps.of_row(row) for row in arrivals.rewards] for arrivals in samples.values()]
        self.steps = np.zeros((len(rows), self.targets, max(1, *map(len, chain(*rows)))), np.intp)
        for kind, by_target in enumerate(rows):
            for index, row in enumerate(by_target):
                self.steps[kind, index, : len(row)] = row
        self.salvage_steps = np.array(list(map(steps.place, increments(worths))), dtype=np.intp)
        self.values, self._unit = steps.values, _power_above(steps.values)
        self._doubles = self.less(0)
        # Irrational numbers that are nearly equal may round out of order.
        self.salvage = np.minimum.accumulate(self._doubles[self.salvage_steps])
        offers = np.where(self.steps > 0, self._doubles[self.steps], NEVER_TAKEN)
        self.offers = np.minimum.accumulate(offers, axis=2)
        unbeaten = self._unbeaten(distinct, kinds, chances)
        margins = NEAR * self._error(abs(self.offers))
        self.lows, self.highs = (
            np.where(unbeaten, np.inf, self.offers + side) for side in (-margins, margins)
        )

    def less(self, place: int) -> Any:
        """Each of the `values` less the one in this place, as a double."""
        origin, factor = self.values[place], 1 / self._unit
        return np.array(doubles([(value - origin) * factor for value in self.values]))

    @cached_property
    def endings(self) -> list[float]:
        """1 - q by period from 0."""
        distinct = {id(q): q for q in self._exact_qs}
        rounded = {key: reals.double(1 - q) for key, q in distinct.items()}
        return [rounded[id(q)] for q in self._exact_qs]

    @property
    def rate(self) -> Fraction:
        """No unit is worth more."""
        return max(self._unit + as_interval(reals.as_number(self._floor)).hi, ZERO)

    def value(self, worths: Any) -> Interval:
        """Bounds on Vbar(., M), from its computed increments."""
        total = Fraction(math.fsum(worths))
        # The last factor covers the rounding of both sums.
        error = Fraction(math.fsum(self._error(worths))) + total * Fraction(1, 2**51)
        rest = reals.as_number(self._empty + self._floor * self.units)
        return Interval(max(total - error, ZERO), total + error) * self._unit + rest

    @cached_property
    def _longest(self) -> float:
        return max(accumulate(reversed(self.qs), lambda rest, q: 1 + q * rest, initial=1.0))

    def _error(self, size: Any) -> Any:
        """Of an increment of this size."""
        relative = relative_error(self.targets, len(self.qs))
        absolute = 3 * roundings(self.targets, len(self.qs)) * UNDERFLOW
        return np.minimum(size * relative + absolute, relative_error(self.targets, self._longest))

    def _unbeaten(self, distinct: Sequence[Arrivals], kinds: Any, chances: Any) -> Any:
        """Which offers surely beat every kept increment.

        If the best offer that ever appears is in no period sure to, keeping a unit is worth
        strictly less. With q = 1 the gap shrinks geometrically, and no precision shows it for long.
        """
        appears, may_appear = chances > 0, chances > 0
        for at, i in np.argwhere(~appears).tolist():  # it may only have underflowed
            chance = distinct[at].chances[i]
            may_appear[at, i] = bool(chance)
            appears[at, i] = bool(chance) and i == 0 and reals.sign(chance) == 1
        firsts = self.steps[kinds, :, 0]
        order = self._beside_the_best([*firsts[may_appear[:, 1:]], self.salvage_steps[0]])
        may_miss = appears[:, 0] | (appears[:, 1:] & (order[firsts] < 0)).any(axis=1)
        is_strict = may_miss.all() and order[self.salvage_steps[0]] < 0
        return (order[self.steps] >= 0 if is_strict else order[self.steps] > 0) & (self.steps > 0)

    def _beside_the_best(self, places: Sequence[int]) -> Any:
        """The sign of each value less the greatest in these places; nan if it is unknown."""
        ever = np.unique(places)
        threshold = self._doubles[ever].max() * (1 - _SURELY_APART) - UNDERFLOW
        close = [self.values[place] for place in ever[self._doubles[ever] >= threshold]]
        best = functions.apply("max", close)
        order = np.full(len(self.values), -1.0)
        for place in np.flatnonzero(self._doubles >= threshold).tolist():
            sign = reals.sign(self.values[place] - best)
            order[place] = np.nan if sign is None else sign
        return order
