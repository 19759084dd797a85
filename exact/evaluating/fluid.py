"""What one could earn if the units had to suffice only on average.

    Fluid(m) = the least, over c >= 0, of
               c m + the sum over n and i of reach(n) r(n,i) max over j <= m of (R(n,i,j) - c j)

By duality, the m units go to the steepest segments of the rewards' concave envelopes on 0..m. A
segment holds its length times the mean number of times that it is on offer. The value never falls
as a reward or such a mean rises, so bounds on them give bounds.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from gmpy2 import mpq

from exact import limits
from exact.arithmetic.intervals import Number
from exact.evaluating.narrowing import Precision, narrowed, widest_of
from exact.evaluating.reaching import Rounding, both_ways, passing, periods_to_come, weighted_sum
from exact.model.instance import Instance, has_rational_data, table_of, timeline
from exact.model.schedule import schedule_of

# In the units of `limits.WORK`.
_WORK_FOR_A_REWARD = 3000


class _Offer(NamedTuple):
    """R(0), R(1), ... up to where it is level, and how often it comes on average."""

    rewards: Sequence[Any]
    frequency: Any


def _offers(instance: Instance, cut: int, rounding: Rounding) -> list[_Offer]:
    """Those of the periods up to the cut, and at least a bound on all later ones."""
    table, schedule = table_of(instance), timeline(instance)
    qs = [rounding.chance(q) for q in schedule.first(cut)]
    to_come = mpq(0)
    if not qs or qs[-1]:
        to_come = periods_to_come(schedule_of(instance.horizon), len(qs) + 1, rounding)
    goes_on_alike = bool(schedule.cycle) and to_come is not None
    steady = min(table.rewards_steady or len(qs), len(qs) + 1 if goes_on_alike else len(qs))

    def rewards(n: int, i: int) -> list[Any]:
        return [rounding(x) for x in table.rewards(n)[i - 1][: table.rise + 1]]

    def chance(n: int, i: int) -> Any:
        return rounding.chance(table[n].chances[i])

    offers, reach = [], mpq(1)
    targets = range(1, len(instance.targets) + 1)
    for n in range(1, steady):
        offers += [_Offer(rewards(n, i), reach * chance(n, i)) for i in targets]
        reach = rounding(reach * qs[n - 1])
    for i in targets:
        chances = [chance(n, i) for n in range(steady, len(qs) + 1)]
        after = to_come * chance(len(qs) + 1, i) if goes_on_alike else 0
        frequency = reach * weighted_sum(qs[steady - 1 :], chances, after, rounding)
        offers.append(_Offer(rewards(steady, i), frequency))
    if rounding.is_upward and to_come != 0 and not goes_on_alike:
        rate = mpq(table.best_rate(len(qs) + 1))
        # An offer that comes once on average can take all the units.
        frequency = mpq(1) if to_come is None else passing(qs, rounding) * to_come
        offers.append(_Offer([rate * j for j in range(instance.units + 1)], frequency))
    return offers


def _rising_segments(rewards: Sequence[Any]) -> list[tuple[Any, int]]:
    """The slope and the length of each, on the least concave function that is at least R."""

    def slope(start: int, end: int) -> Any:
        return (rewards[end] - rewards[start]) / (end - start)

    corners = [0]
    for j in range(1, len(rewards)):
        if rewards[j] > rewards[corners[-1]]:
            while len(corners) > 1 and slope(corners[-2], corners[-1]) <= slope(corners[-1], j):
                corners.pop()
            corners.append(j)
    return [(slope(start, end), end - start) for start, end in pairwise(corners)]


def _filled(offers: Sequence[_Offer], m: int) -> Any:
    segments = [
        (slope, length * frequency)
        for rewards, frequency in offers
        for slope, length in _rising_segments(rewards[: m + 1])
    ]
    value, left = mpq(0), mpq(m)
    for slope, room in sorted(segments, key=itemgetter(0), reverse=True):
        if room >= left:
            return value + slope * left
        value, left = value + slope * room, left - room
    return value


def fluid(instance: Instance, amounts: Sequence[int], precision: Precision) -> list[Number]:
    """With each of these numbers of units. Needs sure survival and no salvage."""
    table, schedule = table_of(instance), timeline(instance)
    bits = None if has_rational_data(instance) and not precision.encloses else precision.bits

    def enclose(cut: int) -> tuple[list[Number], Fraction]:
        rewards = min(cut, table.rewards_steady or cut) * (table.rise + 1) * len(amounts)
        work = (cut + rewards) * len(instance.targets) * _WORK_FOR_A_REWARD
        limits.WORK.enforce(work, "use fewer units, targets or periods")

        def one_bound(rounding: Rounding) -> list[Any]:
            offers = _offers(instance, cut, rounding)
            return [_filled(offers, m) for m in amounts]

        values = both_ways(one_bound, bits)
        return values, widest_of(values)

    if schedule.distinct:
        return enclose(schedule.distinct)[0]
    return narrowed(enclose, schedule, precision, len(schedule.prefix) + 1)
