"""The definition solver: equations (3') and (4') as they stand, with every j tried.

    V(n,m;i)  = max over j = 0..m of  R_i(j) + q_n Vbar(n+1, m-j)        (3')
    Vbar(n,m) = r_0 q_n Vbar(n+1,m) + sum over i of r_i V(n,m;i)         (4')

It assumes nothing of the rewards or of q, so the paper's claims are checked on its output alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import repeat
from operator import add, mul
from typing import Any, cast

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row, outward
from exact.arithmetic.real_expressions import Scalar
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.results.period import Choices, Period
from exact.solvers.definition.cycles import cycle_start
from exact.solvers.driver import Method
from exact.solvers.integer_data import Scaled, Scaling, discounted

# From this many units on, a single row takes long enough to be worth a word on its progress.
_LONG_ROW = 300


def maximise(rewards: Sequence[int], kept: Sequence[int]) -> tuple[list[int], list[int]]:
    """Equation (3') for every m: the maximum, and the smallest j that attains it."""
    v, k = [], []
    row = kept if len(kept) < _LONG_ROW else tracked(kept, len(kept), "trying every j")
    for m, best in enumerate(row):
        smallest = j = 0
        while j < m:
            j += 1
            total = rewards[j] + kept[m - j]
            if total > best:
                best, smallest = total, j
        v.append(best)
        k.append(smallest)
    return v, k


def average(weights: Sequence[int], kept: Sequence[int], v: Sequence[Sequence[int]]) -> list[int]:
    """Equation (4') for every m, times the sum of the weights."""
    return [sum(map(mul, weights, outcomes)) for outcomes in zip(kept, *v)]  # noqa: B905


@dataclass(slots=True)
class _Tables:
    """A `Period` with every table at hand."""

    q: Scalar
    rewards: Sequence[Row]
    kept: Row
    v: Sequence[Row]
    k: Sequence[Row]
    vbar: Row

    @property
    def state(self) -> Row:
        return self.vbar

    def choices(self, m: int, index: int) -> Choices:
        rewards, kept = self.rewards[index], self.kept
        best = self.v[index].lo[m]
        totals = list(map(add, rewards.hi, kept.hi[m::-1]))
        optimal = tuple(j for j, total in enumerate(totals) if total >= best)
        pinned = all(rewards.lo[j] + kept.lo[m - j] == totals[j] for j in optimal)
        return Choices(optimal, pinned or len(optimal) == 1)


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

    def _solve(self, later: Row, data: PeriodData) -> tuple[Any, ...]:
        scaled = self.scaling[data.arrivals]
        q_top, q_bottom = cast(Fraction, data.q).as_integer_ratio()
        over = later.denominator * q_bottom
        lift, kept = over // scaled.scale, [q_top * value for value in later.lo]
        rewards = [[lift * reward for reward in row.lo] for row in scaled.rewards]
        v, k = zip(*[maximise(row, kept) for row in rewards])  # noqa: B905
        vbar = exact_row(average(scaled.weights, kept, v), over * scaled.total)
        return vbar, over, rewards, kept, v, k

    def step(self, later: Row, data: PeriodData) -> Row:
        return cast(Row, self._solve(later, data)[0])

    def period(self, later: Row, data: PeriodData) -> Period:
        vbar, over, rewards, kept, v, k = self._solve(later, data)
        rewards, v = [exact_row(row, over) for row in rewards], [exact_row(row, over) for row in v]
        return _Tables(data.q, rewards, exact_row(kept, over), v, list(map(exact_row, k)), vbar)


class EnclosingDefinition(_OnValues):
    """On a fixed grid: lower data rounded down, upper data rounded up.

    While Vbar >= 0, both equations are nondecreasing in R, q and Vbar, so bounds give bounds.
    """

    def __init__(self, scaling: Scaling) -> None:
        super().__init__(scaling)
        self._useful = cache(lambda arrivals: list(map(_records, arrivals.rewards)))

    def _values(self, later: Row, q: Scalar, data: Scaled) -> tuple[Row, list[Row], Row]:
        kept = discounted(later, q, data.scale)
        v = [
            Row(maximise(row.lo, kept.lo)[0], maximise(row.hi, kept.hi)[0], data.scale)
            for row in data.rewards
        ]
        lo = average(data.weights, kept.lo, [row.lo for row in v])
        hi = average(data.weights, kept.hi, [row.hi for row in v])
        return kept, v, outward(lo, hi, data.total, data.scale)

    def step(self, later: Row, data: PeriodData) -> Row:
        return self._values(later, data.q, self.scaling[data.arrivals])[2]

    def period(self, later: Row, data: PeriodData) -> Period:
        scaled = self.scaling[data.arrivals]
        kept, v, vbar = self._values(later, data.q, scaled)
        k = map(smallest_maximisers, scaled.rewards, repeat(kept), self._useful(data.arrivals))
        return _Tables(data.q, scaled.rewards, kept, v, list(k), vbar)


def _records(rewards: Sequence[Scalar]) -> list[int]:
    """The j that may earn more than every smaller j.

    No other j can be the smallest maximiser, since a unit that is kept can always be left unused.
    """
    useful = [0]
    for j in range(1, len(rewards)):
        if not reals.is_at_most(rewards[j], rewards[useful[-1]]):
            useful.append(j)
    return useful


def smallest_maximisers(rewards: Row, kept: Row, useful: list[int]) -> Row:
    """For every m, the least and the greatest j that the bounds leave as k."""
    least, greatest = [], []
    for m in tracked(range(len(kept.lo)), len(kept.lo), "certifying k"):
        lows = list(map(add, rewards.lo, kept.lo[m::-1]))
        best = max(lows)
        surely_reached = lows.index(best)
        # Past the j that surely earns `best`, another must be able to earn strictly more.
        candidates = [
            j
            for j in useful
            if j <= m and rewards.hi[j] + kept.hi[m - j] >= best + (j > surely_reached)
        ]
        least.append(candidates[0])
        greatest.append(candidates[-1])
    return Row(least, greatest)


DEFINITION = Method("definition", ExactDefinition, EnclosingDefinition, cycle_start, True)
