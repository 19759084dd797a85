"""The merge solver, for concave rewards: O(I M) integer operations a period, and no gcd.

It needs sure survival. It takes a concave salvage if the horizon surely ends, so that
Vbar(n,0) is L(0).
It makes Lemma 2 and Theorem 1 true by construction, so no claim is ever checked on its output.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise, takewhile
from operator import add, mul
from typing import NamedTuple, cast

from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.rationals import big
from exact.arithmetic.real_expressions import Scalar
from exact.model.period_data import PeriodData
from exact.results.period import Choices
from exact.solvers.concave.cycles import cycle_start
from exact.solvers.concave.increments import k_row, merged, mixed, taken_from
from exact.solvers.driver import Method
from exact.solvers.integer_data import Scaled, Scaling, discounted


def _summed(rising: Sequence[int], empty: int = 0) -> list[int]:
    """Values for m = 0..M from their increments in rising order."""
    return list(accumulate(reversed(rising), initial=empty))


def _positive(falling: Sequence[int]) -> list[int]:
    """The increments that can be taken with no salvage, where none that is kept is negative."""
    return list(map(big, takewhile(lambda x: x > 0, falling)))


def _offers(scaled: Scaled) -> list[list[int]]:
    if scaled.salvage:
        return [list(map(big, row.lo)) for row in scaled.steps]
    return [_positive(row.lo) for row in scaled.steps]


def _empty(scaled: Scaled, lift: int, side: int = 0) -> int:
    """The value of no units, over `lift` times the scale: its lower (0) or upper (1) bound."""
    return (scaled.salvage.hi if side else scaled.salvage.lo)[0] * lift if scaled.salvage else 0


class _Merged(NamedTuple):
    """The increments of every V(n, .; i), over `lift` times the scale, not yet averaged."""

    kept: list[int]
    takens: list[list[int]]
    lift: int
    scaled: Scaled


class ExactMerge:
    """On integers. (4') is put off to the next step, where q joins its weights at no cost."""

    def __init__(self, scaling: Scaling) -> None:
        self.scaling = scaling
        self._salvage = scaling.salvage and scaling.salvage.increments().lo[::-1]

    def state(self, vbar: Row) -> _Merged:
        kept, first = list(map(big, reversed(vbar.increments().lo))), self.scaling.first
        return _Merged(kept, [[]] * len(first.rewards), big(vbar.denominator) // first.scale, first)

    def vbar(self, state: _Merged) -> Row:
        kept, takens, lift, scaled = state
        values = _summed(
            mixed(list(map(big, scaled.weights)), kept, takens), _empty(scaled, lift * scaled.total)
        )
        return exact_row(values, lift * scaled.scale * scaled.total)

    def step(self, later: _Merged, data: PeriodData) -> _Merged:
        scaled, q = self.scaling[data.arrivals], cast(Fraction, data.q)
        if q:
            top = big(q.numerator)
            kept = mixed([w * top for w in later.scaled.weights], later.kept, later.takens)
            lift = later.lift * (q.denominator * later.scaled.total)
        else:
            kept, lift = [big(0)] * scaled.units, big(1)
        if self._salvage:
            share = (q.denominator - q.numerator) * (lift // q.denominator)
            kept = [x + share * end for x, end in zip(kept, self._salvage, strict=True)]
        pairs = zip(scaled.once("offers", _offers), later.takens, strict=True)
        takens = [taken_from(row, lift, kept, len(old)) for row, old in pairs]
        return _Merged(kept, takens, lift, scaled)

    def period(self, later: _Merged, data: PeriodData) -> "_ExactPeriod":
        return _ExactPeriod(self, self.step(later, data), data.q)


class _MergedPeriod:
    """A period whose tables are built when first read. `rising` is U as increments."""

    k: Sequence[Row]

    def __init__(self, data: Scaled, steps: list[Row], rising: Row, lift: int, q: Scalar) -> None:
        self.data, self.steps, self.rising, self.lift, self.q = data, steps, rising, lift, q

    def totals(self, m: int, index: int) -> Row:
        rewards, kept = self.data.rewards[index].part(0, m + 1).over(self.lift), self.u
        lo = list(map(add, rewards.lo, kept.lo[m::-1]))
        hi = lo if kept.lo is kept.hi else list(map(add, rewards.hi, kept.hi[m::-1]))
        return Row(lo, hi, kept.denominator)

    @cached_property
    def u(self) -> Row:
        lo, hi, denominator = self.rising
        values = _summed(lo, _empty(self.data, self.lift))
        if lo is hi:
            return exact_row(values, denominator)
        return Row(values, _summed(hi, _empty(self.data, self.lift, 1)), denominator)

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
        rising = exact_row(state.kept, state.lift * state.scaled.scale)
        super().__init__(state.scaled, state.scaled.steps, rising, state.lift, q)
        self.recursion, self.state = recursion, state

    @cached_property
    def k(self) -> Sequence[Row]:  # type: ignore[override]
        return [exact_row(k_row(self.state.kept, taken)) for taken in self.state.takens]

    @cached_property
    def v(self) -> Sequence[Row]:
        rows = (merged(self.state.kept, taken) for taken in self.state.takens)
        empty = _empty(self.data, self.lift)
        return [exact_row(_summed(row, empty), self.rising.denominator) for row in rows]

    @cached_property
    def vbar(self) -> Row:
        return self.recursion.vbar(self.state)


def _falling(steps: Row, unscaled: Sequence[Scalar]) -> Row:
    """Bounds on the increments of a concave row. Where it is level, they are exactly 0."""
    if steps.lo is steps.hi:
        return steps
    moves = [after is not before and after != before for before, after in pairwise(unscaled)]
    lo, hi = (sorted(map(mul, side, moves), reverse=True) for side in steps[:2])
    return Row(lo, hi, steps.denominator)


class _Offers:
    """Bounds on the increments of a period's rewards, in falling order."""

    def __init__(self, scaled: Scaled) -> None:
        self.steps = list(map(_falling, scaled.steps, scaled.unscaled))
        useful: Callable[[Sequence[int]], list[int]] = list if scaled.salvage else _positive
        self.useful: list[tuple[list[int], list[int]]] = []
        for lo, hi, _ in self.steps:
            lower = useful(lo)
            self.useful.append((lower, lower if lo is hi else useful(hi)))

    def takens(self, side: int, kept: Sequence[int]) -> list[list[int]]:
        """The increments taken, by the lower (0) or the upper (1) bounds of the rewards."""
        return [taken_from(offers[side], 1, kept) for offers in self.useful]


class EnclosingMerge:
    """On lower and upper bounds of the increments of Vbar, in rising order, on a fixed grid.

    The t-th largest of some numbers never falls as any of them rises, so bounds give bounds.
    """

    def __init__(self, scaling: Scaling) -> None:
        self.scaling = scaling
        self.salvage = None
        if scaling.salvage and scaling.units:
            worths = scaling.table.salvage or ()
            lo, hi, scale = _falling(scaling.salvage.increments(), worths)
            self.salvage = Row(lo[::-1], hi[::-1], scale)
        # No increment of Vbar is below it.
        self._floor = self.salvage.lo[0] if self.salvage else 0

    def state(self, vbar: Row) -> Row:
        """Bounds on the increments: none is below the floor, or above the first."""
        units = self.scaling.units
        first = [most - vbar.lo[0] for most in vbar.hi[1:2]]
        return Row([self._floor] * units, first * units, vbar.denominator)

    def vbar(self, state: Row) -> Row:
        lo, hi = (_empty(self.scaling.first, 1, side) for side in (0, 1))
        return Row(_summed(state.lo, lo), _summed(state.hi, hi), state.denominator)

    def kept(self, later: Row, q: Scalar) -> Row:
        return discounted(later, q, self.scaling.scale, self.salvage)

    def step(self, later: Row, data: PeriodData) -> Row:
        scaled = self.scaling[data.arrivals]
        offers, kept = scaled.once("bounds", _Offers), self.kept(later, data.q)
        sides = []
        for side, weights in enumerate((scaled.weights, scaled.upper_weights)):
            rising = list(kept.hi if side else kept.lo)
            mean = mixed(list(map(big, weights)), rising, offers.takens(side, rising))
            # Bounds on the chances give bounds on the mean of what lies above the floor.
            if rest := self._floor * (scaled.total - sum(weights)):
                mean = [x + rest for x in mean]
            sides.append(mean)
        return outward(sides[0], sides[1], scaled.total, scaled.scale)

    def period(self, later: Row, data: PeriodData) -> "_EnclosedPeriod":
        return _EnclosedPeriod(self, later, data)


class _EnclosedPeriod(_MergedPeriod):
    def __init__(self, recursion: EnclosingMerge, later: Row, data: PeriodData) -> None:
        scaled, self.recursion = recursion.scaling[data.arrivals], recursion
        self.offers, self.state = scaled.once("bounds", _Offers), recursion.step(later, data)
        rising = recursion.kept(later, data.q)
        super().__init__(scaled, self.offers.steps, rising, 1, data.q)

    @cached_property
    def k(self) -> Sequence[Row]:  # type: ignore[override]
        """Fewest with low rewards against high values, and most the other way round."""
        lo, hi, _ = self.rising
        pairs = zip(self.offers.takens(0, hi), self.offers.takens(1, lo), strict=True)
        return [Row(k_row(hi, fewest), k_row(lo, most)) for fewest, most in pairs]

    @cached_property
    def v(self) -> Sequence[Row]:
        """From the total at k where k is certain, which keeps a rational V a single point."""
        rows, kept, rising = [], self.u, list(self.rising.hi)
        takens = self.offers.takens(1, rising)
        for rewards, k, taken in zip(self.data.rewards, self.k, takens, strict=True):
            above = _summed(merged(rising, taken), _empty(self.data, 1, 1))
            lo, hi = [], []
            for m, (least, most) in enumerate(zip(k.lo, k.hi, strict=True)):
                lo.append(max(rewards.lo[j] + kept.lo[m - j] for j in (least, most)))
                hi.append(rewards.hi[most] + kept.hi[m - most] if least == most else above[m])
            rows.append(Row(lo, hi, self.data.scale))
        return rows

    @cached_property
    def vbar(self) -> Row:
        if self.q or self.data.salvage:
            return self.recursion.vbar(self.state)
        # In the last period the sums of increments can be wider than the rewards themselves.
        weights, upper = self.data.weights[1:], self.data.upper_weights[1:]
        lo = [sum(map(mul, weights, x)) for x in zip(*(v.lo for v in self.v), strict=True)]
        hi = [sum(map(mul, upper, x)) for x in zip(*(v.hi for v in self.v), strict=True)]
        return outward(lo, hi, self.data.total, self.data.scale)


MERGE = Method("merge", ExactMerge, EnclosingMerge, cycle_start, "merged")
