"""A rule's value and the three bounds, from every path of a finite horizon, in plain fractions.

It shares no code with seqalloc, and none of its formulas.
"""

import math
from fractions import Fraction as F
from functools import cache
from itertools import combinations, product

from tests.brute_force import Truth


class Uncovered(Exception):
    """The rule has no value in a state that it reaches."""


class Ruled(Truth):
    """`rule` is a formula, which may name `other`. An endless horizon is cut after `cut`."""

    rule, other, cut = "m", None, None

    def following(self, rule, other=None, cut=None):
        self.rule, self.other, self.cut = rule, other, cut
        self.wbar = cache(self._wbar)
        return self

    def spend(self, n, m, i):
        self._position(n, m, i)
        value = self.outcome(self.rule, {"n": n, "m": m, "i": i}, other=self.other) if m else 0
        if value is None:
            raise Uncovered
        return F(min(max(math.floor(value), 0), m))

    def wkept(self, n, m):
        q = self.q(n)
        goes_on = q and n != self.cut
        return (q * self.wbar(n + 1, m) if goes_on else 0) + (1 - q) * self.left(m)

    def w(self, n, m, i):
        j = self.spend(n, m, i)
        return self.reward(n, i, j) + (self.s(i, j) and self.s(i, j) * self.wkept(n, m - j))

    def _wbar(self, n, m):
        self._position(n, m)
        idle = self.r(n, 0) and self.r(n, 0) * self.wkept(n, m)
        return idle + sum(self.r(n, i) * self.w(n, m, i) for i in self.targets if self.r(n, i))

    def _lengths(self):
        return [(t, self.reach(t) * (1 - self.q(t))) for t in range(1, (self.cut or self.last) + 1)]

    def known(self, m):
        self._position(1, m)
        first, *later = self.periods
        fixed = (
            (chance, Truth(*first, [1] * (t - 1), (), later, self.salvage, self.survival))
            for t, chance in self._lengths()
        )
        return sum(chance * truth.vbar(1, m) for chance, truth in fixed)

    def prophet(self, m):
        self._position(1, m)
        total = F(0)
        for t, ending in self._lengths():
            for arrivals in product((0, *self.targets), repeat=t):
                chance = math.prod(self.r(n, i) for n, i in enumerate(arrivals, 1))
                best = [F(0)] * (int(m) + 1)
                for n, i in enumerate(arrivals, 1):
                    if i:
                        best = [
                            max(self.reward(n, i, j) + best[x - j] for j in range(x + 1))
                            for x in range(len(best))
                        ]
                total += ending * chance * best[-1]
        return total

    def fluid(self, m):
        """The function of c is convex and piecewise linear, with its corners among these."""
        self._position(1, m)
        pairs = list(product(range(1, (self.cut or self.last) + 1), self.targets))
        amounts = range(int(m) + 1)
        corners = {
            (self.reward(n, i, b) - self.reward(n, i, a)) / (b - a)
            for n, i in pairs
            for a, b in combinations(amounts, 2)
        }

        def bound(c):
            gains = (max(self.reward(n, i, j) - c * j for j in amounts) for n, i in pairs)
            weights = (self.reach(n) * self.r(n, i) for n, i in pairs)
            return c * m + sum(weight * gain for weight, gain in zip(weights, gains, strict=True))

        return min(bound(c) for c in {F(0), *corners} if c >= 0)

    def more_terms(self):
        values = {"spend": self.spend, "W": self.w, "Wkept": self.wkept}
        bounds = {"Known": self.known, "Prophet": self.prophet, "Fluid": self.fluid}
        return {"Wbar": lambda n, m: self.wbar(n, m), **values, **bounds}
