"""Random batches of growing size: doubles nominate, and the definition solver decides.

So a find is always a true counterexample. A miss shows nothing.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from random import Random
from typing import NamedTuple

import numpy as np

from exact.errors import LimitError
from exact.model.hypotheses import CONSTANT_REWARDS, MONOTONE_Q
from proofs_check.claims.costs import Budget, Shape, numbers_at_once
from proofs_check.claims.meaning import idleness
from proofs_check.claims.rule_formulas import as_statement
from proofs_check.generation.fitting import Fitter
from proofs_check.generation.instance_arrays import InstanceArrays, datum_of
from proofs_check.generation.random_batches import Batch, Drawer
from proofs_check.searching import shapes
from proofs_check.searching.batch_rules import numbers_for_a_bound
from proofs_check.searching.problem import Problem, Size, size_rank
from proofs_check.searching.samples import Samples
from proofs_check.searching.screening import Screen
from proofs_check.searching.shrinking import rank, shrink

_STRETCHED_IN_A_ROUND = 48
_NUMBERS_IN_A_BATCH, _NUMBERS_IN_A_FITTED_BATCH, _MOST_NUMBERS = 30_000, 120_000, 3_000_000
_LARGEST_BATCH, _UNSCREENED_BATCH = 600, 13
_MOST_CONFIRMED = 3
_SHARE_CLIMBED, _STEPS_IN_A_CLIMB = 0.06, 3
_SELDOM, _WORK_TO_FIT = 5, 12
# Once there is a counterexample: how many more rounds the smaller sizes are given.
_ROUNDS_TO_IMPROVE = 12
_MOST_SHRUNK = 5


class _NearMiss(NamedTuple):
    """The instance of a climb that has come nearest to breaking the claim."""

    margin: float
    batch: Batch
    position: int


class RandomSearch:
    """`comparisons` counts only those that the definition solver made on an admitted instance.

    The last of those `found` is the best. `hints` are sizes at which a proof failed.
    """

    def __init__(self, problem: Problem, seed: int) -> None:
        trees = (*problem.claim.forms, *problem.assumed, *problem.question.rule_trees)
        constants = sorted({node.value for tree in trees for node in tree.walk()})
        self.problem = problem
        self.fitter = Fitter(problem.assumed, problem.dropped, seed)
        self.hints: list[Shape] = []
        self.found: list[InstanceArrays] = []
        self.samples = Samples()
        self.tried = self.admitted = self.comparisons = 0
        self._largest = Shape(0, 0, 0)
        self._rng = Random(seed)
        self._drawer = Drawer(
            seed, problem.dropped, problem.primed, constants, problem.question.constants
        )
        # A claim that names 20 may first fail at a size just past it.
        self._wanted = [int(x) + 2 for x in constants if 4 <= x < shapes.LARGEST.units - 2]
        self._window = 4 + max(self._wanted, default=2)
        # How many instances were drawn without regard to the assumptions, and how many met them.
        self._drawn_freely = self._admitted_by_chance = 0
        self._fitted: list[InstanceArrays] = []
        self._shapes = self._schedule()
        self._is_climbing = False
        self._nearest: _NearMiss | None = None

    @cached_property
    def _has_one_target(self) -> bool:
        """Whether the assumptions seem to allow no more."""
        if not self.problem.assumed:
            return False
        drawer = Drawer(0, self.problem.dropped, self.problem.primed, (), self._drawer.let)
        batches = (drawer.draw(1, Shape(2, targets, 2)) for targets in (1, 2, 3))
        room = [self.fitter.has_room(drawer.exact(batch, 0)) for batch in batches]
        return room == [True, False, False]

    @property
    def _is_fitting(self) -> bool:
        return bool(self.fitter.data) and self._admitted_by_chance * _SELDOM < self._drawn_freely

    def _schedule(self) -> Iterator[Shape]:
        q_may_rise = MONOTONE_Q in self.problem.dropped
        for rounds_done in count():
            if rounds_done % 4 == 0:
                yield from shapes.LADDER
            for size in self._wanted[-2:]:
                yield from (Shape(size, 1, 2), Shape(size, 1, 3), Shape(1, 1, size))
            yield from (Shape(0, 1, 2), Shape(1, 1, 1, cycle=1))
            if self._is_fitting:
                roomy = shapes.ROOMY_FOR_ONE_TARGET if self._has_one_target else shapes.ROOMY
                yield from roomy * 3
            for _ in range(_STRETCHED_IN_A_ROUND):
                yield shapes.stretched(self._rng, self._wanted, rounds_done, q_may_rise=q_may_rise)
            yield from filter(shapes.is_within_bounds, self.hints[-8:])

    def run(self, work: float, *, until_tested: bool = False) -> None:
        """Until a failure is confirmed, or this much work is done."""
        budget = Budget(work)
        while not self.found and not (until_tested and self.comparisons) and budget.spend(0.1):
            shape = next(self._shapes)
            climbs = self._rng.random() < _SHARE_CLIMBED and shape not in shapes.LADDER
            self._visit(shape, budget, steps=_STEPS_IN_A_CLIMB if climbs else 0)

    def _visit(self, shape: Shape, budget: Budget, steps: int) -> None:
        """One batch; and then so many more, each near the nearest miss so far."""
        finds = len(self.found)
        self._is_climbing = steps > 0
        try:
            self._try(shape, budget)
            for _ in range(steps):
                if self._nearest and len(self.found) == finds:
                    self._try(shape, budget)
        finally:
            self._nearest = None
            self._is_climbing = False

    def _draw(self, size: int, shape: Shape, budget: Budget) -> Batch | None:
        """A batch. If chance seldom meets the assumptions, the data that they name are fitted."""
        batch = self._drawer.draw(size, shape)
        if self._nearest:
            batch = self._drawer.near(self._nearest.batch, self._nearest.position, batch)
        self._fitted = []
        if not self._is_fitting:
            return batch
        self._fit_some(batch, budget)
        if not self._fitted:
            return None
        rows = [self._drawer.inexact(arrays) for arrays in self._fitted]
        in_turn = np.arange(len(batch["q"])) % len(rows)
        fitted = {x: np.stack([row[x] for row in rows])[in_turn] for x in self._named(batch)}
        return {**batch, **fitted}

    def _fit_some(self, batch: Batch, budget: Budget) -> None:
        fitter, size = self.fitter, len(batch["q"])
        before = fitter.work
        for position in self._rng.sample(range(size), size):
            if arrays := fitter.fitted(self._drawer.exact(batch, position)):
                self._fitted.append(arrays)
            fitter.work += 0.3
            # A shape that allows nothing is soon given up.
            if fitter.work - before > _WORK_TO_FIT * (1 if self._fitted else 0.2):
                break
        budget.spend(fitter.work - before)

    def _named(self, batch: Batch) -> list[str]:
        """The arrays of which the assumptions speak."""
        named = set(map(datum_of, self.fitter.data))
        return [name for name in batch if datum_of(name) in named]

    def _exact(self, batch: Batch, position: int) -> InstanceArrays:
        arrays = self._drawer.exact(batch, position)
        if not self._fitted:
            return arrays
        fitted = self._fitted[position % len(self._fitted)].arrays
        return InstanceArrays({**arrays.arrays, **{x: fitted[x] for x in self._named(batch)}})

    def _to_draw(self, shape: Shape) -> Shape:
        """Of a part that is kept, as little as possible is drawn."""
        if self.problem.kept_rewards:
            shape = shape._replace(units=1, targets=1)
        if self._has_one_target:
            shape = shape._replace(targets=1)
        if self.problem.kept_horizon:
            shape = shape._replace(periods=1, cycle=0)
        if self.problem.question.bounds_named:
            shape = shape._replace(cycle=0)
        return shape

    def _numbers_for_one(self, shape: Shape) -> int:
        totals = (shape.periods + shape.cycle * 100) * shape.targets * (shape.units + 1) ** 2
        rules = map(as_statement, self.problem.question.rule_trees)
        trees = (*self.problem.targeted, *self.problem.assumed, *rules)
        if self.problem.question.bounds_named:
            totals += numbers_for_a_bound(shape, CONSTANT_REWARDS in self.problem.dropped)
        return max([totals // 4, *(numbers_at_once(tree, shape, self._window) for tree in trees)])

    def _try(self, shape: Shape, budget: Budget) -> None:
        shape = self._to_draw(shape)
        numbers = self._numbers_for_one(shape)
        if self.problem.keeps_a_part or not self.problem.targeted:
            batch = self._drawer.draw(_UNSCREENED_BATCH if numbers < 1000 else 1, shape)
            self._confirm_each(batch, budget)
        elif numbers >= _MOST_NUMBERS or not self._try_screened(shape, numbers, budget):
            return
        if kept := self.problem.kept_rewards:
            shape = shape._replace(units=kept.units, targets=len(kept.targets))
        self._largest = Shape(*map(max, self._largest, shape))

    def _confirm_each(self, batch: Batch, budget: Budget) -> None:
        for position in range(len(batch["q"])):
            before = self.comparisons
            is_found = self._confirm_at(batch, position, budget)
            self.tried += 1
            if self.comparisons > before:
                self.admitted += 1
            if is_found:
                return

    def _try_screened(self, shape: Shape, numbers: int, budget: Budget) -> bool:
        """Whether a batch could be drawn."""
        room = _NUMBERS_IN_A_FITTED_BATCH if self._is_fitting else _NUMBERS_IN_A_BATCH
        size = min(_LARGEST_BATCH, 1 + room // (1 + numbers))
        batch = self._draw(size, shape, budget)
        if batch is None:
            return False
        nominees = self._nominees(batch, shape, size)
        budget.spend(1.5 + size * numbers / 8000 + (shape.periods + 60 * shape.cycle) / 12)
        for position in nominees:
            if self._confirm_at(batch, position, budget):
                break
        return True

    def _nominees(self, batch: Batch, shape: Shape, size: int) -> Sequence[int]:
        """A few that seem to break the claim; and one that seems to test it, if none has yet."""
        problem, screen = self.problem, Screen(batch, shape, self._window, self.problem.question)
        is_admitted = ~screen.breaks(problem.assumed)
        admitted = int(is_admitted.sum())
        self.samples.offer(shape, screen, is_admitted)
        self.tried += len(is_admitted)
        self.admitted += admitted
        if not self._fitted:
            self._drawn_freely += size
            self._admitted_by_chance += admitted
        if self._is_climbing:
            margins = np.where(is_admitted, screen.margins(problem.targeted), -np.inf)
            if margins.max() > (self._nearest.margin if self._nearest else -np.inf):
                self._nearest = _NearMiss(margins.max(), batch, int(margins.argmax()))
        idle = [] if self.comparisons else [idleness(form) for form in problem.claim.forms]
        failing = np.flatnonzero(
            is_admitted & screen.breaks(problem.targeted, strict=problem.strict)
        )
        testing = np.flatnonzero(is_admitted & screen.breaks(idle))
        return [*failing[:_MOST_CONFIRMED], *testing[:1]]

    def _confirm_at(self, batch: Batch, position: int, budget: Budget) -> bool:
        arrays = self._exact(batch, position)
        budget.spend(self.problem.work_on(arrays))
        return self.confirm(arrays)

    def confirm(self, arrays: InstanceArrays) -> bool:
        """Whether the definition solver finds it a counterexample, which is then kept."""
        try:
            tally = self.problem.tally_of(arrays)
        except LimitError:
            if not self.tried:
                raise
            return False
        self.comparisons += tally.comparisons - tally.undecided
        if self.problem.accepted(tally) is None:
            return False
        self.found.append(arrays)
        return True

    def improve(self, budget: Budget) -> None:
        """Give the sizes below the find their turn, and its own size a few."""
        found, shrunk_in_vain = self.found, 0
        # z3 will look at the smaller sizes too, but it cannot where a bound is named.
        steps = _STEPS_IN_A_CLIMB if self.problem.question.bounds_named else 0
        for shape in shapes.LADDER * _ROUNDS_TO_IMPROVE:
            best = found[-1]
            size, best_size = size_rank(shape), size_rank(best.shape)
            is_smaller = size < best_size and size.rewards <= 2 * best_size.rewards
            is_worth_a_try = is_smaller or (size == best_size and shrunk_in_vain < _MOST_SHRUNK)
            if budget.left <= 0 or not is_worth_a_try:
                continue
            try:
                self._visit(shape, budget, steps)
                if found[-1] is not best:
                    found.extend(shrink(self.problem, found[-1], budget))
                    has_gained = size_rank(found[-1].shape) < best_size
                    shrunk_in_vain = 0 if has_gained else shrunk_in_vain + 1
            finally:  # the deadline may come at any moment
                found.append(min(best, found[-1], key=rank))

    def largest_tried(self) -> Size | None:
        units, targets, periods, _ = self._largest
        kept = self.problem.kept_horizon
        return Size(units, targets, kept.horizon.periods if kept else periods) if targets else None
