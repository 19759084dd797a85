"""Vbar at the start of a repeating cycle of q's, by merging, on integers.

The increments are found in turn, for m = 0, 1, ... In each period of the cycle, a type that already
gets some units gains a known amount from one more: the larger of its next reward increment and an
earlier kept one. A type that gets none either starts to, or passes the unit on to the next period.
For fixed choices that is a linear system round the cycle, and policy iteration finds the choices.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from gmpy2 import divexact, gcd

from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.rationals import big
from exact.progress import tracked
from exact.solvers.integer_data import Scaled


def _round_the_cycle(
    factors: Sequence[int], gains: Sequence[int], passed: Sequence[int]
) -> tuple[list[int], int]:
    """Solves factors[t] x[t] = gains[t] + passed[t] x[t+1]: numerators, and their denominator."""
    first, product, slope = big(0), big(1), big(1)
    terms = list(zip(factors, gains, passed, strict=True))
    for factor, gain, share in reversed(terms):
        first, product, slope = gain * product + share * first, product * factor, slope * share
    determinant, found = product - slope, [first]
    for factor, gain, share in terms[:0:-1]:
        found.append(divexact(gain * determinant + share * found[-1], factor))  # by Cramer's rule
    return [first, *found[:0:-1]], determinant


class _Increments:
    """Level m holds the increment from m to m + 1 in each period, over scale times its lift."""

    def __init__(self, data: Scaled, cycle: Sequence[Fraction]) -> None:
        self.total, self.weights = data.total, data.weights[1:]
        self.qs = [q.as_integer_ratio() for q in cycle]
        self.steps = [row.lo for row in data.steps]
        self.spent = [[0] * len(self.steps) for _ in cycle]  # k, by period and type
        self.levels: list[tuple[list[int], int]] = []
        self.lift = big(1)
        self.salvage = data.salvage.increments().lo if data.salvage else [0] * data.units

    def _ending(self, t: int, level: int) -> int:
        """What salvage adds to the worth of a unit kept, over the lift times q's denominator."""
        top, bottom = self.qs[t]
        return self.salvage[level] and (bottom - top) * self.salvage[level] * self.lift

    def _offers(self, t: int) -> list[int]:
        """What each type gains by not passing the unit on, over the lift times q's denominator."""
        (top, bottom), spent, offers = self.qs[t], self.spent[t], []
        for i, (steps, k) in enumerate(zip(self.steps, spent, strict=True)):
            offer = steps[k] * bottom * self.lift
            if k:
                numerators, lift = self.levels[-k]
                kept = numerators[(t + 1) % len(self.qs)] * (top * divexact(self.lift, lift))
                kept += self._ending(t, len(self.levels) - k)
                if offer > kept:
                    spent[i] += 1
                else:
                    offer = kept
            offers.append(offer)
        return offers

    def _solve(self, offers: list[list[int]], acting: list[list[bool]]) -> tuple[list[int], int]:
        gains, passed = [], []
        for t, ((top, _), offered, acts) in enumerate(zip(self.qs, offers, acting, strict=True)):
            active = [
                (w, x) for w, x, does in zip(self.weights, offered, acts, strict=True) if does
            ]
            idle = self.total - sum(w for w, _ in active)
            gains.append(sum(w * x for w, x in active) + idle * self._ending(t, len(self.levels)))
            passed.append(top * idle)
        return _round_the_cycle([bottom * self.total for _, bottom in self.qs], gains, passed)

    def add_level(self) -> None:
        offers = list(map(self._offers, range(len(self.qs))))
        acting, before = [[k > 0 for k in spent] for spent in self.spent], None
        while acting != before:
            numerators, determinant = self._solve(offers, acting)
            before, acting = acting, []
            following = numerators[1:] + numerators[:1]
            for t, later in enumerate(following):
                kept = self.qs[t][0] * later + self._ending(t, len(self.levels)) * determinant
                pairs = zip(self.spent[t], offers[t], strict=True)
                acting.append([k > 0 or x * determinant > kept for k, x in pairs])
        for spent, acts in zip(self.spent, acting, strict=True):
            spent[:] = map(max, spent, map(int, acts))
        # A gcd with a short number is cheap, and mostly leaves the denominator as it was.
        shared = gcd(determinant, *numerators)
        if shared != determinant:
            self.lift = self.lift * divexact(determinant, shared)
        self.levels.append(([divexact(x, shared) for x in numerators], self.lift))


def cycle_start(data: Scaled, cycle: Sequence[Fraction]) -> Row:
    found = _Increments(data, cycle)
    for _ in tracked(range(data.units), data.units, "solving the cycle"):
        found.add_level()
    increments = (numerators[0] * divexact(found.lift, lift) for numerators, lift in found.levels)
    empty = data.salvage.lo[0] * found.lift if data.salvage else 0
    return exact_row(list(accumulate(increments, initial=empty)), found.lift * data.scale)
