"""The definition solver: equations (3') and (4') as they stand, with every j tried.

    V(n,m;i)  = max over j = 0..m of  R_i(j) + q_n Vbar(n+1, m-j)        (3')
    Vbar(n,m) = r_0 q_n Vbar(n+1,m) + sum over i of r_i V(n,m;i)         (4')

It assumes nothing of the rewards or of q, so the paper's claims are checked on its output alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import add, mul

from exact import reals
from exact.progress import tracked
from exact.reals import Real, Scalar
from exact.rows import Choices, Period, Row, exact_row
from exact.solvers.cycles import cycle_start
from exact.solvers.driver import Method
from exact.solvers.scaled import Scaled, discounted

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

    def __init__(self, data: Scaled) -> None:
        self.data = data

    def state(self, vbar: Row) -> Row:
        return vbar

    def vbar(self, state: Row) -> Row:
        return state


class ExactDefinition(_OnValues):
    """On integers. Every denominator is a multiple of the rewards' scale, and none is reduced."""

    def period(self, later: Row, q: Scalar) -> Period:
        assert not isinstance(q, Real)
        data, (q_top, q_bottom) = self.data, q.as_integer_ratio()
        denominator = later.denominator * q_bottom
        lift = denominator // data.scale
        kept = [q_top * value for value in later.lo]
        rewards, values, v, k = [], [], [], []
        for row in data.rewards:
            lifted = [lift * reward for reward in row.lo]
            best, smallest = maximise(lifted, kept)
            values.append(best)
            rewards.append(exact_row(lifted, denominator))
            v.append(exact_row(best, denominator))
            k.append(exact_row(smallest))
        vbar = exact_row(average(data.weights, kept, values), denominator * data.total)
        return _Tables(q, rewards, exact_row(kept, denominator), v, k, vbar)

    def step(self, later: Row, q: Scalar) -> Row:
        """`period` without its tables, which are much of the cost on a small instance."""
        assert not isinstance(q, Real)
        data, (q_top, q_bottom) = self.data, q.as_integer_ratio()
        denominator = later.denominator * q_bottom
        lift, kept = denominator // data.scale, [q_top * value for value in later.lo]
        v = [maximise([lift * reward for reward in row.lo], kept)[0] for row in data.rewards]
        return exact_row(average(data.weights, kept, v), denominator * data.total)


class EnclosingDefinition(_OnValues):
    """On a fixed grid: lower data rounded down, upper data rounded up.

    While Vbar >= 0, both equations are nondecreasing in R, q and Vbar, so bounds give bounds.
    """

    def __init__(self, data: Scaled) -> None:
        super().__init__(data)
        self._useful = [_records(row) for row in data.unscaled]

    def _values(self, later: Row, q: Scalar) -> tuple[Row, list[Row], Row]:
        data = self.data
        kept = discounted(later, q, data.scale)
        v = [
            Row(maximise(row.lo, kept.lo)[0], maximise(row.hi, kept.hi)[0], data.scale)
            for row in data.rewards
        ]
        lo = average(data.weights, kept.lo, [row.lo for row in v])
        hi = average(data.weights, kept.hi, [row.hi for row in v])
        vbar = Row([x // data.total for x in lo], [-(-x // data.total) for x in hi], data.scale)
        return kept, v, vbar

    def step(self, later: Row, q: Scalar) -> Row:
        return self._values(later, q)[2]

    def period(self, later: Row, q: Scalar) -> Period:
        kept, v, vbar = self._values(later, q)
        k = [
            smallest_maximisers(rewards, kept, useful)
            for rewards, useful in zip(self.data.rewards, self._useful, strict=True)
        ]
        return _Tables(q, self.data.rewards, kept, v, k, vbar)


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


DEFINITION = Method(
    name="definition",
    exact=ExactDefinition,
    enclosing=EnclosingDefinition,
    cycle_start=cycle_start,
    tries_every_j=True,
)
