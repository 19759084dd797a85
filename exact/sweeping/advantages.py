"""How much more a policy's j earns than another, as polynomials in the parameter."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.polynomials import Polynomial, to_flint
from exact.arithmetic.rational_functions import over_one
from exact.arithmetic.root_isolation import vanishes
from exact.sweeping.policy_values import PolicyValues


def _bends(row: Sequence[Polynomial]) -> list[Polynomial]:
    """How much each increment exceeds the next."""
    return [a - b for a, b in pairwise(y - x for x, y in pairwise(row))]


class Advantages:
    """For one period and target, under a policy that is optimal at the `sample`.

    The policy stays optimal there, with the smallest j, while no polynomial in `deciding` has a
    root. In general those are its advantages over every other j. But while R and U are concave, V
    takes their increments in falling order, so it is enough to watch that they stay concave, and
    the pairs at which V turns from one to the other. Concavity is thus checked, and not assumed.
    """

    def __init__(
        self,
        k: Sequence[int],
        offered: Sequence[Polynomial],
        survival: Sequence[Polynomial],
        kept: Sequence[Polynomial],
        bends: Sequence[Polynomial] | None,
    ) -> None:
        self.k, self._offered, self._survival, self._kept = k, offered, survival, kept
        self._is_concave = bends is not None
        if bends is None:
            # A j next to k is the likeliest to end the interval, which makes the other tests cheap.
            rivals = sorted((abs(j - own), m, j) for m, own in enumerate(k) for j in range(m + 1))
            self.deciding = [self._over(m, j) for _, m, j in rivals if j != k[m]]
            return
        spends = [after > before for before, after in pairwise(k)]
        turns = (m for m in range(1, len(k)) if spends[m - 1 : m] != spends[m : m + 1])
        self.deciding = [self._over(m, k[m] + (-1 if spends[m - 1] else 1)) for m in turns]
        self.deciding += bends

    def _total(self, m: int, j: int) -> Polynomial:
        """Equation (3') before its maximum, times a polynomial that has no root in the range."""
        later = self._kept[m - j]
        return self._offered[j] + (self._survival[j] * later if self._survival else later)

    def _over(self, m: int, j: int) -> Polynomial:
        return self._total(m, self.k[m]) - self._total(m, j)

    def k_at(self, end: Algebraic) -> tuple[int, ...]:
        """k at an end of the interval: the smallest j whose advantage vanishes there."""
        row = []
        for m, own in enumerate(self.k):
            for j in reversed(range(own)):
                if vanishes(self._over(m, j), end):
                    own = j
                elif self._is_concave:
                    break
            row.append(own)
        return tuple(row)


def in_period(values: PolicyValues, n: int, sample: Fraction) -> Iterator[Advantages]:
    """One for each target."""
    data, (kept, bottom), point = (
        values.model.data[n - 1],
        over_one(values.kept(n)),
        to_flint(sample),
    )

    def if_concave(bends: list[Polynomial], over: Polynomial) -> list[Polynomial] | None:
        sign = 1 if over(point) > 0 else -1
        return bends if all(sign * bend(point) >= 0 for bend in bends) else None

    kept_bends = None if data.survival else if_concave(_bends(kept), bottom)
    for index, k in enumerate(values.policy[n - 1]):
        tops, shared = over_one(
            data.rewards[index] + (data.survival[index] if data.survival else [])
        )
        rewards, survival = tops[: len(k)], tops[len(k) :]
        if not survival and shared != 1:
            survival = [shared] * len(k)
        own_bends, bends = _bends(rewards), None
        if kept_bends is not None and if_concave(own_bends, shared) is not None:
            bends, kept_bends = [*own_bends, *kept_bends], []  # one target watches them for all
        yield Advantages(k, [x * bottom for x in rewards], survival, kept, bends)
