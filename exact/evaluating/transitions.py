"""One period under a given policy, with the choices made and the targets averaged.

    Wbar(n,m) = earned(m) + the sum over the branches of chance(m) * kept(left(m)),

where kept is q Wbar(n+1,.) + (1 - q) L. This writes (4') anew, so it also tests the solvers.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from exact.arithmetic.integer_rows import Row, exact_row
from exact.solvers.integer_data import Scaled

# In place of j, in a state of which a policy says nothing.
UNCOVERED = -1
# For each target, a row over m of the least and the greatest j that the policy may spend.
Decisions: TypeAlias = Sequence[Row]


class Branch(NamedTuple):
    """By m: the chance that the process goes on this way, and the units that are then left."""

    chance: Row
    left: Sequence[int]


class Option(NamedTuple):
    """Bounds on one target's part of `earned` and of a `chance`, if it is given one certain j."""

    earned: tuple[int, int]
    chance: tuple[int, int]
    left: int


class Doubt(NamedTuple):
    """With m units, it is undecided which of these options the policy takes for one target."""

    m: int
    options: Sequence[Option]


class Transition(NamedTuple):
    """All chances have one denominator. `gaps` are the (m, i) that are not covered."""

    earned: Row
    branches: Sequence[Branch]
    doubts: Sequence[Doubt] = ()
    gaps: Sequence[tuple[int, int]] = ()


# A policy, as the transition of period n on that period's data.
Course: TypeAlias = Callable[[int, Scaled], Transition]


def weighted(low: int, high: int, row: Row) -> tuple[list[int], list[int]]:
    """Bounds on a row times a number from `low` to `high`, which is not negative."""
    lo = [x * (low if x >= 0 else high) for x in row.lo]
    if low == high and row.lo is row.hi:
        return lo, lo
    return lo, [x * (high if x >= 0 else low) for x in row.hi]


class _Outcome(NamedTuple):
    """For one target and by j: the bounds on its part of `earned`, and of a `chance`."""

    earned: tuple[list[int], list[int]]
    chance: tuple[list[int], list[int]]

    def option(self, m: int, j: int) -> Option:
        (earned_lo, earned_hi), (chance_lo, chance_hi) = self
        return Option((earned_lo[j], earned_hi[j]), (chance_lo[j], chance_hi[j]), m - j)


def _outcome(data: Scaled, i: int) -> _Outcome:
    low, high = data.weights[i], data.upper_weights[i]
    survival = data.survival[i - 1] if data.survival else exact_row([1] * (data.units + 1))
    return _Outcome(weighted(low, high, data.rewards[i - 1]), weighted(low, high, survival))


def _row(lo: list[int], hi: list[int], denominator: int) -> Row:
    return exact_row(lo, denominator) if lo == hi else Row(lo, hi, denominator)


def _branches(
    lower: Sequence[dict[int, int]], upper: Sequence[dict[int, int]], denominator: int
) -> list[Branch]:
    """From bounds, for each m, on the chance of each number of units left."""
    count = max(map(len, upper))
    lefts = [[*chances, *[m] * (count - len(chances))] for m, chances in enumerate(upper)]
    sides = [
        zip(*([*chances.values(), *[0] * (count - len(chances))] for chances in side), strict=True)
        for side in (lower, upper)
    ]
    return [
        Branch(_row(list(lo), list(hi), denominator), left)
        for lo, hi, left in zip(*sides, zip(*lefts, strict=True), strict=True)
    ]


def transition_of(decisions: Decisions, data: Scaled) -> Transition:
    sure = data.survival[0].denominator if data.survival else 1
    outcomes = {i: _outcome(data, i) for i in range(1, len(decisions) + 1) if data.upper_weights[i]}
    decided: dict[int, list[tuple[int, int]]] = {}
    doubts, gaps = [], []
    for i, outcome in outcomes.items():
        lo, hi, _ = decisions[i - 1]
        decided[i] = list(enumerate(lo))
        if lo is hi and UNCOVERED not in lo:
            continue
        for m, least in decided[i]:
            if least == UNCOVERED:
                gaps.append((m, i))
            elif least < hi[m]:
                doubts.append(Doubt(m, [outcome.option(m, j) for j in range(least, hi[m] + 1)]))
        decided[i] = [(m, j) for m, j in decided[i] if UNCOVERED < j == hi[m]]

    def one_side(side: int, idle: int) -> tuple[list[int], list[dict[int, int]]]:
        earned = [0] * (data.units + 1)
        chances: list[dict[int, int]] = [
            defaultdict(int, {m: idle * sure}) for m in range(data.units + 1)
        ]
        for i, outcome in outcomes.items():
            gains, going_on = outcome.earned[side], outcome.chance[side]
            for m, j in decided[i]:
                earned[m] += gains[j]
                chances[m][m - j] += going_on[j]
        return earned, chances

    is_exact = data.weights is data.upper_weights and all(
        lo is hi for outcome in outcomes.values() for lo, hi in outcome
    )
    earned_lo, lower = one_side(0, data.weights[0])
    earned_hi, upper = (earned_lo, lower) if is_exact else one_side(1, data.upper_weights[0])
    earned = _row(earned_lo, earned_hi, data.total * data.scale)
    return Transition(earned, _branches(lower, upper, data.total * sure), doubts, gaps)


def spending(decisions_in: Callable[[int], Decisions]) -> Course:
    """The course of one who spends as these decisions say. Most periods are like the next."""
    latest: dict[Scaled, tuple[Decisions, Transition]] = {}

    def course(n: int, data: Scaled) -> Transition:
        decisions = decisions_in(n)
        if data not in latest or latest[data][0] != decisions:
            latest.clear()
            latest[data] = decisions, transition_of(decisions, data)
        return latest[data][1]

    return course
