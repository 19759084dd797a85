"""Simple random drafts at each size, the smallest sizes first."""

import time
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, product
from random import Random

from exact.errors import LimitError
from exact.model.hypotheses import CONCAVE, NONDECREASING
from exact.model.schedule import ZERO
from exact.progress import OutOfTime, until
from proofs_check.generation.editable_instance import Draft, Fractions, ordered, rewards_from
from proofs_check.searching.problem import Problem, Size, size_rank
from proofs_check.searching.shrinking import rank, shrink

_FIRST_LADDER = Size(4, 2, 4)
_LONGEST_LADDER = Size(8, 3, 8)
_FEWEST_DRAWS, _MOST_DRAWS = 20, 250
# Once there is a counterexample: how many more rounds the sizes up to its own are given.
_ROUNDS_TO_IMPROVE = 6
_MOST_SHRINKS = 6
_ONE = Fraction(1)


def _probability(rng: Random, finest: int) -> Fraction:
    if rng.random() < 0.25:
        return _ONE
    bottom = rng.randint(2, finest)
    # Most failures need a future that matters, so a high q is the likelier.
    return Fraction(max(rng.randint(1, bottom - 1), rng.randint(1, bottom - 1)), bottom)


def _targets(rng: Random, size: Size, problem: Problem, finest: int) -> Draft:
    total = rng.randint(size.targets, max(size.targets, finest))
    cuts = sorted(rng.sample(range(1, total + 1), size.targets))
    if rng.random() < 0.3:
        cuts[-1] = total
    chances = tuple(Fraction(b - a, total) for a, b in zip([0, *cuts], cuts, strict=False))
    highest = rng.randint(2, finest)
    lowest = -highest // 2 if NONDECREASING in problem.dropped else 0
    # Without concavity it is lumps between level stretches that break things.
    level = rng.choice((0, 0.5)) if CONCAVE in problem.dropped else 0
    rewards = tuple(
        rewards_from(
            [
                ZERO if rng.random() < level else Fraction(rng.randint(lowest, highest))
                for _ in range(size.units)
            ],
            problem.dropped,
        )
        for _ in chances
    )
    return Draft(chances, rewards, ())


def _horizons(
    rng: Random, size: Size, problem: Problem, finest: int
) -> tuple[Fractions, Fractions | None]:
    steps = range((size.periods or 1) - 1)
    q = ordered([_probability(rng, finest) for _ in steps], problem.dropped)
    if not problem.claim.needs_raised:
        return q, None
    lower = [x if rng.random() < 0.4 else min(x, 1 - _probability(rng, finest)) for x in q]
    return ordered(lower, problem.dropped), q


def draw(rng: Random, size: Size, problem: Problem, finest: int) -> Draft:
    draft = Draft((), (), ()) if problem.kept_rewards else _targets(rng, size, problem, finest)
    if problem.kept_horizon:
        return draft
    q, raised = _horizons(rng, size, problem, finest)
    return draft._replace(q=q, raised=raised)


def _ladder(problem: Problem, rounds_done: int) -> list[Size]:
    """The sizes to try. Larger ones join as rounds go by without a find."""
    first, longest, growth = _FIRST_LADDER, _LONGEST_LADDER, rounds_done // 3
    units, targets, periods = (
        range(1, min((a or 1) + growth, b or 1) + 1) for a, b in zip(first, longest, strict=True)
    )
    if problem.kept_rewards:
        units = targets = range(1)
    if problem.kept_horizon:
        periods = range(1, 2)
    return sorted((Size(*size) for size in product(units, targets, periods)), key=size_rank)


@dataclass
class RandomSearch:
    problem: Problem
    rng: Random
    deadline: float
    best: Draft | None = None
    tried: Counter[Size] = field(default_factory=Counter)
    comparisons: int = 0
    shrinks_left: int = _MOST_SHRINKS

    def run(self) -> None:
        rounds_left = _ROUNDS_TO_IMPROVE
        for rounds_done in count():
            finest = 9 if self.best or rounds_done % 4 < 3 else 30
            for size in _ladder(self.problem, rounds_done):
                if time.monotonic() > self.deadline:
                    return
                if self.is_worth_trying(size):
                    self.try_size(size, finest)
            rounds_left -= self.best is not None
            if not rounds_left:
                return

    def is_worth_trying(self, size: Size) -> bool:
        if self.best is None:
            return True
        mine, bests = size_rank(size), rank(self.best)[0]
        if mine == bests:
            return self.shrinks_left > 0
        return mine < bests and mine[1] <= 2 * bests[1]

    def try_size(self, size: Size, finest: int) -> None:
        # A failure that needs a larger instance is also the rarer in it.
        numbers = max(size.units * size.targets, 1) * (size.periods or 1)
        for _ in range(min(max(3 * numbers**2, _FEWEST_DRAWS), _MOST_DRAWS)):
            if time.monotonic() > self.deadline:
                return
            draft = draw(self.rng, size, self.problem, finest)
            try:
                with until(self.deadline):
                    tally = self.problem.examine(self.problem.instance(draft))
            except OutOfTime:
                return
            except LimitError:
                if not self.tried:
                    raise
                continue
            self.tried[size] += 1
            self.comparisons += tally.comparisons - tally.undecided
            if self.problem.accepted(tally):
                self.offer(draft)
                return

    def largest_tried(self) -> Size | None:
        if not self.tried:
            return None
        units, targets, periods = (max(counts) for counts in zip(*self.tried, strict=True))
        if kept := self.problem.kept_rewards:
            return Size(kept.units, len(kept.targets), periods)
        kept = self.problem.kept_horizon
        return Size(units, targets, kept.horizon.periods if kept else periods)

    def offer(self, draft: Draft) -> None:
        draft = shrink(self.problem, draft, self.deadline)
        is_smaller = self.best is None or rank(draft)[0] < rank(self.best)[0]
        self.shrinks_left = _MOST_SHRINKS if is_smaller else self.shrinks_left - 1
        self.best = min(draft, self.best or draft, key=rank)
