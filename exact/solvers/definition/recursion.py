"""The definition solver: equations (3') and (4') as they stand, with every j tried.

    U(n,m)    = q_n Vbar(n+1,m) + (1 - q_n) L(m)
    V(n,m;i)  = max over j = 0..m of  R_i(n,j) + s_i(j) U(n,m-j)         (3')
    Vbar(n,m) = r_0(n) U(n,m) + sum over i of r_i(n) V(n,m;i)            (4')

The paper has L = 0 and s = 1.
It assumes nothing of the rewards or of q, so the paper's claims are checked on its output alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from operator import add, mul
from typing import TypeAlias

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.rationals import big
from exact.arithmetic.real_expressions import Scalar
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.results.period import Choices, Period
from exact.solvers.definition.cycles import cycle_start
from exact.solvers.driver import Method
from exact.solvers.integer_data import Scaled, Scaling, discounted

# From this many units on, a single row takes long enough to be worth a word on its progress.
_LONG_ROW = 300
# For every m: the maximum in (3'), and the smallest j that attains it.
Maxima: TypeAlias = tuple[list[int], list[int]]


def maximise(
    rewards: Sequence[int], kept: Sequence[int], survival: Sequence[int] | None = None
) -> Maxima:
    """Equation (3') for every m."""
    v, k = [], []
    row = kept if len(kept) < _LONG_ROW else tracked(kept, len(kept), "trying every j")
    for m, best in enumerate(row):
        later = kept
        if survival:
            later = list(map(mul, survival[m::-1], kept))  # s(j) U(m-j), by m - j
            best = later[m]
        smallest = j = 0
        while j < m:
            j += 1
            if (total := rewards[j] + later[m - j]) > best:
                best, smallest = total, j
        v.append(best)
        k.append(smallest)
    return v, k


def average(weights: Sequence[int], kept: Sequence[int], v: Sequence[Sequence[int]]) -> list[int]:
    """Equation (4') for every m, times the sum of the weights."""
    return [sum(map(mul, weights, outcomes)) for outcomes in zip(kept, *v)]  # noqa: B905


def enclosed_totals(rewards: Row, kept: Row, survival: Row | None, m: int) -> Row:
    """Bounds on what each j = 0..m earns in (3')."""
    lo, hi = kept.lo[m::-1], kept.hi[m::-1]
    if survival:
        # What is kept may be worth less than nothing, so either bound on s may be the extreme one.
        ends, whole = list(zip(survival.lo, survival.hi, strict=True)), survival.denominator
        lo = [
            x * (high if x < 0 else low) // whole for x, (low, high) in zip(lo, ends, strict=False)
        ]
        hi = [
            -(-x * (high if x > 0 else low) // whole)
            for x, (low, high) in zip(hi, ends, strict=False)
        ]
    return Row(list(map(add, rewards.lo, lo)), list(map(add, rewards.hi, hi)), kept.denominator)


def _choices(totals: Row, best: int) -> Choices:
    lo, hi, _ = totals
    optimal = tuple(j for j, total in enumerate(hi) if total >= best)
    return Choices(optimal, len(optimal) == 1 or all(lo[j] == hi[j] for j in optimal))


@dataclass(slots=True)
class _ExactPeriod:
    """The rows of V are made when read, since most claims read only k or Vbar."""

    q: Scalar
    data: Scaled
    lift: int
    kept: list[int]
    best: list[list[int]]
    over: int
    k: Sequence[Row]
    vbar: Row
    state: Row
    _v: Sequence[Row] = ()

    @property
    def u(self) -> Row:
        survival = self.data.survival
        return exact_row(self.kept, self.over // (survival[0].denominator if survival else 1))

    @property
    def v(self) -> Sequence[Row]:
        self._v = self._v or [exact_row(row, self.over) for row in self.best]
        return self._v

    def totals(self, m: int, index: int) -> Row:
        survival, kept, lift = self.data.survival, self.kept[m::-1], self.lift
        later = map(mul, survival[index].lo, kept) if survival else kept
        pairs = zip(self.data.rewards[index].lo, later, strict=False)
        return exact_row([lift * reward + x for reward, x in pairs], self.over)

    def choices(self, m: int, index: int) -> Choices:
        return _choices(self.totals(m, index), self.best[index][m])


@dataclass(slots=True)
class _EnclosedPeriod:
    """`totals` takes m and a target's index."""

    q: Scalar
    totals: Callable[[int, int], Row]
    u: Row
    v: Sequence[Row]
    k: Sequence[Row]
    vbar: Row
    state: Row

    def choices(self, m: int, index: int) -> Choices:
        return _choices(self.totals(m, index), self.v[index].lo[m])


class _OnValues:
    """A recursion whose state is Vbar itself."""

    def __init__(self, scaling: Scaling) -> None:
        self.scaling = scaling

    def state(self, vbar: Row) -> Row:
        return vbar

    def vbar(self, state: Row) -> Row:
        return state


class ExactDefinition(_OnValues):
    """On integers. Every denominator is a multiple of the rewards' scale, and none is reduced."""

    def maxima(self, data: Scaled, lift: int, kept: list[int]) -> list[Maxima]:
        """For each target. `lift` brings a reward to the denominator of s U."""
        survival = [row.lo for row in data.survival] if data.survival else repeat(None)
        rewards = ([lift * reward for reward in row.lo] for row in data.rewards)
        return list(map(maximise, rewards, repeat(kept), survival))

    def mean(self, weights: Sequence[int], outcomes: Sequence[list[int]]) -> list[int]:
        return average(weights, outcomes[0], outcomes[1:])

    def period(self, later: Row, data: PeriodData) -> Period:
        scaled, q = self.scaling[data.arrivals], data.q
        q_top, q_bottom = q.as_integer_ratio()  # type: ignore[union-attr]
        over = later.denominator * q_bottom
        kept = list(later.lo) if q_top == 1 else [q_top * value for value in later.lo]
        if scaled.salvage:
            share = (q_bottom - q_top) * (later.denominator // scaled.scale)
            kept = [x + share * end for x, end in zip(kept, scaled.salvage.lo, strict=True)]
        idle = kept
        if scaled.survival:
            sure, kept = big(scaled.survival[0].denominator), list(map(big, kept))
            over, idle = over * sure, [sure * x for x in kept]
        lift = over // scaled.scale
        maxima = self.maxima(scaled, lift, kept)
        v, k = [best for best, _ in maxima], [exact_row(smallest) for _, smallest in maxima]
        vbar = exact_row(self.mean(scaled.weights, [idle, *v]), over * scaled.total)
        return _ExactPeriod(q, scaled, lift, kept, v, over, k, vbar, vbar)

    def step(self, later: Row, data: PeriodData) -> Row:
        return self.period(later, data).vbar


def enclosed_maximum(rewards: Row, kept: Row, survival: Row | None) -> Row:
    """Bounds on V for every m."""
    if survival is None:
        return Row(maximise(rewards.lo, kept.lo)[0], maximise(rewards.hi, kept.hi)[0], kept[2])
    amounts = tracked(range(len(kept.lo)), len(kept.lo), "trying every j")
    totals = [tuple(map(max, enclosed_totals(rewards, kept, survival, m)[:2])) for m in amounts]
    return Row([lo for lo, _ in totals], [hi for _, hi in totals], kept.denominator)


class EnclosingDefinition(_OnValues):
    """On a fixed grid: lower bounds rounded down, and upper bounds rounded up.

    Both equations are nondecreasing in R, L and Vbar, and linear in q and s, so bounds give bounds.
    """

    def _values(self, later: Row, q: Scalar, data: Scaled) -> tuple[Row, list[Row], Row]:
        kept = discounted(later, q, data.scale, data.salvage)
        v = list(map(enclosed_maximum, data.rewards, repeat(kept), data.survival or repeat(None)))
        lo = average(data.weights, kept.lo, [row.lo for row in v])
        hi = average(data.weights, kept.hi, [row.hi for row in v])
        if data.upper_weights is not data.weights:
            # The chance that the lower weights leave out may fall on the worst outcome or the best.
            rest, rows = data.total - sum(data.weights), (kept, *v)
            lo = [x + rest * min(row.lo[m] for row in rows) for m, x in enumerate(lo)]
            hi = [x + rest * max(row.hi[m] for row in rows) for m, x in enumerate(hi)]
        return kept, v, outward(lo, hi, data.total, data.scale)

    def step(self, later: Row, data: PeriodData) -> Row:
        return self._values(later, data.q, self.scaling[data.arrivals])[2]

    def period(self, later: Row, data: PeriodData) -> Period:
        scaled = self.scaling[data.arrivals]
        kept, v, vbar = self._values(later, data.q, scaled)

        def totals(m: int, index: int) -> Row:
            survival = scaled.survival[index] if scaled.survival else None
            return enclosed_totals(scaled.rewards[index], kept, survival, m)

        useful = enumerate(scaled.once("useful", _useful))
        k = [smallest_maximisers(partial(totals, index=i), scaled.units, js) for i, js in useful]
        return _EnclosedPeriod(data.q, totals, kept, v, k, vbar, vbar)


def _useful(scaled: Scaled) -> list[list[int]]:
    if scaled.salvage or scaled.survival:
        return [list(range(scaled.units + 1))] * len(scaled.rewards)
    return list(map(_records, scaled.unscaled))


def _records(rewards: Sequence[Scalar]) -> list[int]:
    """The j that may earn more than every smaller j.

    With no salvage and sure survival no other j can be k, since a unit can always be left unused.
    """
    useful = [0]
    for j in range(1, len(rewards)):
        if not reals.is_at_most(rewards[j], rewards[useful[-1]]):
            useful.append(j)
    return useful


def smallest_maximisers(totals: Callable[[int], Row], units: int, useful: list[int]) -> Row:
    """For every m, the least and the greatest j that the bounds on its totals leave as k."""
    least, greatest = [], []
    for m in tracked(range(units + 1), units + 1, "certifying k"):
        lows, highs, _ = totals(m)
        best = max(lows)
        surely_reached = lows.index(best)
        # Past the j that surely earns `best`, another must be able to earn strictly more.
        candidates = [
            j
            for j in useful
            if j <= m and (highs[j] > best if j > surely_reached else highs[j] >= best)
        ]
        least.append(candidates[0])
        greatest.append(candidates[-1])
    return Row(least, greatest)


DEFINITION = Method("definition", ExactDefinition, EnclosingDefinition, cycle_start, "every")
