"""An instance solved, and claims judged, in plain fractions. It shares no code with seqalloc."""

import math
import re
from fractions import Fraction as F
from itertools import count, pairwise, product


class Missing(Exception):
    """A term that does not exist."""


class Truth:
    """`q` is followed by the cycle `then`, or else by 0."""

    def __init__(self, chances, rewards, q, then=()):
        self.chances, self.rewards, self.units = chances, rewards, len(rewards[0]) - 1
        self.targets, self.amounts = range(1, len(chances) + 1), range(self.units + 1)
        qs = [*q, *(then or [0])]
        self.last = qs.index(0) + 1 if 0 in qs else None
        self.qs, self.cycle = qs[: self.last], 0 if self.last else len(then)
        self.rows = [[] for _ in self.qs]
        for m in self.amounts:
            self._add_level(m)

    @classmethod
    def of(cls, document):
        """From the keys of a file with listed rewards, and a horizon of `q` and `then`."""
        units, horizon = document["units"], document["horizon"]
        then = horizon.get("then", [])
        return cls(
            [F(target["probability"]) for target in document["targets"]],
            [
                [F(t["rewards"][min(j, len(t["rewards"]) - 1)]) for j in range(units + 1)]
                for t in document["targets"]
            ],
            [F(x) for x in horizon.get("q", [])],
            [F(x) for x in (then if isinstance(then, list) else [then])],
        )

    def _add_level(self, m):
        """On a cycle, the best of all rules for when to keep every unit."""
        start, best = len(self.qs) - self.cycle, F(0)
        for row in self.rows:
            row.append(F(0))
        rules = product(product((False, True), repeat=len(self.chances)), repeat=self.cycle)
        for rule in rules if self.cycle and m else ():
            constant, slope = F(0), F(1)
            for n, spends in reversed(list(enumerate(rule, start + 1))):
                acting = [i for i in self.targets if spends[i - 1]]
                gain = sum(self.chances[i - 1] * max(self.totals(n, m, i)[1:]) for i in acting)
                share = (1 - sum(self.chances[i - 1] for i in acting)) * self.q(n)
                constant, slope = gain + share * constant, share * slope
            best = max(best, constant / (1 - slope))
        if self.cycle:
            self.rows[start][m] = best
        for n in range(len(self.qs), 0, -1):
            outcomes = [self.kept(n, m), *(self.v(n, m, i) for i in self.targets)]
            self.rows[n - 1][m] = sum(self.r(i) * x for i, x in enumerate(outcomes))

    def _position(self, n, m=0, i=1):
        if n < 1 or n > (self.last or n) or m not in self.amounts or i not in self.targets:
            raise Missing
        start = len(self.qs) - self.cycle
        return int(n - 1 if n <= start else start + (n - 1 - start) % self.cycle)

    def q(self, n):
        return F(self.qs[self._position(n)])

    def r(self, i):
        if i != 0:
            self._position(1, 0, i)
        return self.chances[int(i) - 1] if i else 1 - sum(self.chances)

    def reward(self, i, j):
        self._position(1, j, i)
        return self.rewards[int(i) - 1][int(j)]

    def vbar(self, n, m):
        return self.rows[self._position(n, m)][int(m)]

    def kept(self, n, m):
        return self.q(n) and self.q(n) * self.vbar(n + 1, m)

    def totals(self, n, m, i):
        self._position(n, m, i)
        return [self.reward(i, j) + self.kept(n, m - j) for j in range(int(m) + 1)]

    def v(self, n, m, i):
        return max(self.totals(n, m, i))

    def optimal(self, n, m, i):
        totals = self.totals(n, m, i)
        return [j for j, total in enumerate(totals) if total == max(totals)]

    def k(self, n, m, i):
        return F(self.optimal(n, m, i)[0])

    def hypotheses(self):
        qs = self.qs + self.qs[len(self.qs) - self.cycle :]
        steps = [[b - a for a, b in pairwise(row)] for row in self.rewards]
        return {
            "monotone-q": all(a >= b for a, b in pairwise(qs)),
            "concave-rewards": all(a >= b for row in steps for a, b in pairwise(row)),
            "nondecreasing-rewards": all(step >= 0 for row in steps for step in row),
        }

    def outcome(self, claim, point, k=None):
        """True, False, or None where a term is missing. Use all([..]) and any([..]) to connect."""
        names = {"k": k or self.k, "V": self.v, "Vbar": self.vbar, "q": self.q, "R": self.reward}
        names |= {"r": self.r, "M": F(self.units), "floor": math.floor, "F": F}
        try:
            text = re.sub(r"\b(\d+)\b", r"F(\1)", claim)
            return eval(text, {**names, **{name: F(x) for name, x in point.items()}})
        except (Missing, ZeroDivisionError):
            return None

    def points(self, claim, periods):
        ranges = {"n": periods, "m": self.amounts, "i": self.targets, "j": self.amounts}
        free = [name for name in ranges if re.search(rf"\b{name}\b", claim)]
        return [dict(zip(free, at, strict=True)) for at in product(*map(ranges.get, free))]

    def fails_strictly(self, claim, point):
        """Whether it is false at the point for every optimal j in place of each k."""
        for ranks in product(self.amounts, repeat=claim.count("k(")):
            seen, fresh = {}, count()

            def choose(*state, ranks=ranks, seen=seen, fresh=fresh):
                optimal = self.optimal(*state)
                if state not in seen:
                    seen[state] = F(optimal[ranks[next(fresh)] % len(optimal)])
                return seen[state]

            if self.outcome(claim, point, choose) is not False:
                return False
        return True
