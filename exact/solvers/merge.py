"""The merge solver, for concave rewards: O(I M) integer operations a period, and no gcd.

It makes Lemma 2 and Theorem 1 true by construction, so no claim is ever checked on its output.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise, takewhile
from operator import mul
from typing import NamedTuple

from exact.numbers import big
from exact.reals import Real, Scalar
from exact.rows import Choices, Row, exact_row
from exact.solvers.driver import Method
from exact.solvers.increments import k_row, merged, mixed, taken_from
from exact.solvers.merge_cycles import cycle_start
from exact.solvers.scaled import Scaled, discounted


def _summed(rising: Sequence[int]) -> list[int]:
    """Values for m = 0..M from their increments in rising order."""
    return list(accumulate(reversed(rising), initial=0))


def _positive(falling: Sequence[int]) -> list[int]:
    """No other increment of a reward is ever taken, since none that is kept is negative."""
    return list(map(big, takewhile(lambda x: x > 0, falling)))


class _Merged(NamedTuple):
    """The increments of every V(n, .; i), over `lift` times the scale, not yet averaged."""

    kept: list[int]
    takens: list[list[int]]
    lift: int


class ExactMerge:
    """(4') is put off to the next step, where q joins its weights and costs no pass of its own."""

    def __init__(self, data: Scaled) -> None:
        self.data = data
        self.weights = list(map(big, data.weights))
        self.steps = [row.increments() for row in data.rewards]
        self.offers = [_positive(row.lo) for row in self.steps]

    def state(self, vbar: Row) -> _Merged:
        kept = list(map(big, reversed(vbar.increments().lo)))
        return _Merged(kept, [[] for _ in self.offers], big(vbar.denominator) // self.data.scale)

    def vbar(self, state: _Merged) -> Row:
        values = _summed(mixed(self.weights, state.kept, state.takens))
        return exact_row(values, state.lift * self.data.scale * self.data.total)

    def step(self, later: _Merged, q: Scalar) -> _Merged:
        assert not isinstance(q, Real)
        if q:
            kept = mixed([w * q.numerator for w in self.weights], later.kept, later.takens)
            lift = later.lift * (q.denominator * self.data.total)
        else:
            kept, lift = [big(0)] * self.data.units, big(1)
        pairs = zip(self.offers, later.takens, strict=True)
        return _Merged(kept, [taken_from(row, lift, kept, len(old)) for row, old in pairs], lift)

    def period(self, later: _Merged, q: Scalar) -> "_ExactPeriod":
        return _ExactPeriod(self, self.step(later, q), q)


class _MergedPeriod:
    """Each table is built when it is first read. `rising` is `kept` as increments."""

    k: Sequence[Row]

    def __init__(self, data: Scaled, steps: list[Row], rising: Row, lift: int, q: Scalar) -> None:
        self.data, self.steps, self.rising, self.lift, self.q = data, steps, rising, lift, q

    @cached_property
    def rewards(self) -> Sequence[Row]:
        return [row.over(self.lift) for row in self.data.rewards]

    @cached_property
    def kept(self) -> Row:
        lo, hi, denominator = self.rising
        values = _summed(lo)
        return Row(values, values if lo is hi else _summed(hi), denominator)

    def choices(self, m: int, index: int) -> Choices:
        """By concavity the optimal j are consecutive; each further one spends a unit at no loss."""
        least, j = self.k[index].lo[m], self.k[index].hi[m]
        steps, kept, offset = self.steps[index], self.rising, self.data.units - m
        certain = least == j
        while j < m and steps.hi[j] * self.lift >= kept.lo[offset + j]:
            certain = certain and steps.lo[j] * self.lift >= kept.hi[offset + j]
            j += 1
        return Choices(tuple(range(least, j + 1)), certain)


class _ExactPeriod(_MergedPeriod):
    def __init__(self, recursion: ExactMerge, state: _Merged, q: Scalar) -> None:
        rising = exact_row(state.kept, state.lift * recursion.data.scale)
        super().__init__(recursion.data, recursion.steps, rising, state.lift, q)
        self.recursion, self.state = recursion, state

    @cached_property
    def k(self) -> Sequence[Row]:  # type: ignore[override]
        return [exact_row(k_row(self.state.kept, taken)) for taken in self.state.takens]

    @cached_property
    def v(self) -> Sequence[Row]:
        rows = (merged(self.state.kept, taken) for taken in self.state.takens)
        return [exact_row(_summed(row), self.rising.denominator) for row in rows]

    @cached_property
    def vbar(self) -> Row:
        return self.recursion.vbar(self.state)


class EnclosingMerge:
    """On lower and upper bounds of the increments of Vbar, in rising order, on a fixed grid.

    The t-th largest of some numbers never falls as any of them rises, so bounds give bounds.
    """

    def __init__(self, data: Scaled) -> None:
        self.data = data
        self.weights = list(map(big, data.weights))
        self.steps = list(map(self._steps, data.rewards, data.unscaled))
        self.offers = [(_positive(row.lo), _positive(row.hi)) for row in self.steps]

    @staticmethod
    def _steps(rewards: Row, unscaled: Sequence[Scalar]) -> Row:
        moves = [after != before for before, after in pairwise(unscaled)]
        lo, hi = (
            sorted((x * moved for x, moved in zip(side, moves, strict=True)), reverse=True)
            for side in rewards.increments()[:2]
        )
        return Row(lo, hi, rewards.denominator)

    def state(self, vbar: Row) -> Row:
        """No increment is negative, or above the first."""
        units = self.data.units
        return Row([0] * units, list(vbar.hi[1:2]) * units, vbar.denominator)

    def vbar(self, state: Row) -> Row:
        return Row(_summed(state.lo), _summed(state.hi), state.denominator)

    def takens(self, side: int, kept: Sequence[int]) -> list[list[int]]:
        """With the lower (0) or the upper (1) bounds of the rewards."""
        return [taken_from(offers[side], 1, kept) for offers in self.offers]

    def step(self, later: Row, q: Scalar) -> Row:
        total, kept = self.data.total, discounted(later, q, self.data.scale)
        lo = mixed(self.weights, list(kept.lo), self.takens(0, kept.lo))
        hi = mixed(self.weights, list(kept.hi), self.takens(1, kept.hi))
        return Row([x // total for x in lo], [-(-x // total) for x in hi], self.data.scale)

    def period(self, later: Row, q: Scalar) -> "_EnclosedPeriod":
        return _EnclosedPeriod(self, later, q)


class _EnclosedPeriod(_MergedPeriod):
    def __init__(self, recursion: EnclosingMerge, later: Row, q: Scalar) -> None:
        data = recursion.data
        super().__init__(data, recursion.steps, discounted(later, q, data.scale), 1, q)
        self.recursion, self.state = recursion, recursion.step(later, q)

    @cached_property
    def k(self) -> Sequence[Row]:  # type: ignore[override]
        """Fewest with low rewards against high values, and most the other way round."""
        lo, hi, _ = self.rising
        pairs = zip(self.recursion.takens(0, hi), self.recursion.takens(1, lo), strict=True)
        return [Row(k_row(hi, fewest), k_row(lo, most)) for fewest, most in pairs]

    @cached_property
    def v(self) -> Sequence[Row]:
        """From the total at k where k is certain, which keeps a rational V a single point."""
        rows, kept, rising = [], self.kept, list(self.rising.hi)
        takens = self.recursion.takens(1, rising)
        for rewards, k, taken in zip(self.data.rewards, self.k, takens, strict=True):
            above = _summed(merged(rising, taken))
            lo, hi = [], []
            for m, (least, most) in enumerate(zip(k.lo, k.hi, strict=True)):
                lo.append(max(rewards.lo[j] + kept.lo[m - j] for j in (least, most)))
                hi.append(rewards.hi[most] + kept.hi[m - most] if least == most else above[m])
            rows.append(Row(lo, hi, self.data.scale))
        return rows

    @cached_property
    def vbar(self) -> Row:
        if self.q:
            return self.recursion.vbar(self.state)
        # In the last period the sums of increments can be wider than the rewards themselves.
        weights, total = self.data.weights[1:], self.data.total
        lo = [
            sum(map(mul, weights, column)) for column in zip(*(v.lo for v in self.v), strict=True)
        ]
        hi = [
            sum(map(mul, weights, column)) for column in zip(*(v.hi for v in self.v), strict=True)
        ]
        return Row([x // total for x in lo], [-(-x // total) for x in hi], self.data.scale)


MERGE = Method(
    name="merge",
    exact=ExactMerge,
    enclosing=EnclosingMerge,
    cycle_start=cycle_start,
    tries_every_j=False,
)
