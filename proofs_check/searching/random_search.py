"""Random batches of growing size: doubles nominate, and the definition solver decides."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import count, product
from random import Random
from typing import Any

import numpy as np

from exact.errors import LimitError
from exact.model.hypotheses import MONOTONE_Q
from proofs_check.claims.meaning import idleness
from proofs_check.generation.fitting import Fitter
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.generation.random_batches import Batch, Drawer, Shape
from proofs_check.searching.problem import Budget, Problem, Size, size_rank
from proofs_check.searching.screening import points, screen
from proofs_check.searching.shrinking import rank, shrink

_LADDER = sorted(
    map(Shape._make, product(range(1, 5), (1, 2), range(1, 5), [0])), key=lambda x: size_rank(*x)
)
# Data that are fitted to assumptions have little freedom, so their failures need more room.
_ROOMY = [*map(Shape._make, product((3, 4, 5), (2, 3), (4, 6), [0]))]
_ROOMY_FOR_ONE_TARGET = [*map(Shape._make, product((6, 9, 12, 16, 24), [1], (3, 4, 6), [0]))]
_STRETCHED = (1, 2, 3, 4, 5, 6, 8, 11, 16, 24, 40, 64)
_LARGEST = Shape(300, 8, 300)
_STRETCHED_IN_A_ROUND = 48
_NUMBERS_IN_A_BATCH, _MOST_NUMBERS = 30_000, 3_000_000
_LARGEST_BATCH, _UNSCREENED_BATCH = 600, 12
_MOST_CONFIRMED = 3
_SHARE_CLIMBED, _STEPS_IN_A_CLIMB = 0.06, 3
_SELDOM, _WORK_TO_FIT = 5, 12
# Once there is a counterexample: how many more rounds the smaller sizes are given.
_ROUNDS_TO_IMPROVE = 12
_MOST_SHRUNK = 5


class RandomSearch:
    """`comparisons` counts only those that the definition solver made on an admitted instance.

    The last of those `found` is the best.
    """

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.rng = problem, Random(seed)
        trees = (*problem.claim.forms, *problem.assumed)
        constants = sorted({node.value for tree in trees for node in tree.walk()})
        self.drawer = Drawer(seed, problem.dropped, problem.primed, constants)
        self.wanted = [int(x) + 2 for x in constants if 4 <= x < _LARGEST.units - 2]
        self.window = 4 + max(self.wanted, default=2)
        self.hints: list[Shape] = []
        self.found: list[InstanceArrays] = []
        self.tried, self.comparisons, self.largest = 0, 0, Shape(0, 0, 0)
        self.admitted, self.fitter = 0, Fitter(problem.assumed, problem.dropped, seed)
        # How many instances were drawn without regard to the assumptions, and how many met them.
        self._plain, self._fitted = Counter[str](), list[InstanceArrays]()
        self._shapes, self._climbs = self._schedule(), False
        # In a climb: the best margin so far, and the batch and position that have it.
        self._nearest: tuple[float, Batch, int] | None = None

    @cached_property
    def _has_one_target(self) -> bool:
        """Whether the assumptions seem to allow no more."""
        drawer = Drawer(0, self.problem.dropped, self.problem.primed, ())
        shapes = [Shape(2, count, 2) for count in (1, 2, 3) if self.problem.assumed]
        room = [self.fitter.has_room(drawer.exact(drawer.draw(1, x), 0)) for x in shapes]
        return room == [True, False, False]

    @property
    def _is_fitting(self) -> bool:
        return bool(self.fitter.data) and self._plain["admitted"] * _SELDOM < self._plain["drawn"]

    def _stretched(self, rounds_done: int) -> Shape:
        """Small in some directions and large in others, as the claim's own numbers suggest."""
        rng, lengths = self.rng, [*_STRETCHED[: 8 + 2 * rounds_done], *self.wanted * 5]
        units, periods = (rng.choice(rng.choice((lengths, (1, 2, 2, 3, 3, 4)))) for _ in range(2))
        targets = rng.choice(
            (1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 6, *(x for x in self.wanted if x <= _LARGEST.targets))
        )
        if rng.random() < 0.1:
            cycle = rng.choice((1, 2, 3)) if MONOTONE_Q in self.problem.dropped else 1
            return Shape(
                rng.choice((1, 2, units)), min(targets, 3), rng.choice((1, 2, periods)), cycle
            )
        return Shape(units, targets, periods)

    def _schedule(self) -> Iterator[Shape]:
        for rounds_done in count():
            yield from _LADDER if rounds_done % 4 == 0 else ()
            for size in self.wanted[-2:]:
                yield from (Shape(size, 1, 2), Shape(size, 1, 3), Shape(1, 1, size))
            yield from (Shape(0, 1, 2), Shape(1, 1, 1, 1))
            if self._is_fitting:
                yield from (_ROOMY_FOR_ONE_TARGET if self._has_one_target else _ROOMY) * 3
            yield from (self._stretched(rounds_done) for _ in range(_STRETCHED_IN_A_ROUND))
            yield from (x for x in self.hints[-8:] if all(map(int.__le__, x, _LARGEST)))

    def run(self, work: float, *, until_tested: bool = False) -> None:
        """Until a failure is confirmed, or this much work is done."""
        budget = Budget(work)
        while not self.found and not (until_tested and self.comparisons) and budget.spend(0.1):
            shape, self._nearest = next(self._shapes), None
            self._climbs = self.rng.random() < _SHARE_CLIMBED and shape not in _LADDER
            self._try(shape, budget)
            for _ in range(_STEPS_IN_A_CLIMB):
                if self._nearest and not self.found:
                    self._try(shape, budget)
        self._nearest, self._climbs = None, False

    def _inside(self, size: int, shape: Shape, budget: Budget) -> dict[str, Any]:
        """A batch. If chance seldom meets the assumptions, the data that they name are fitted."""
        batch, fitter, self._fitted = dict(self.drawer.draw(size, shape)), self.fitter, []
        if self._nearest:
            batch = dict(self.drawer.near(*self._nearest[1:], batch))
        if not self._is_fitting:
            return batch
        count, before = len(batch["q"]), fitter.work
        for position in self.rng.sample(range(count), count):
            self._fitted += filter(None, [fitter.fitted(self.drawer.exact(batch, position))])
            fitter.work += 0.3
            if fitter.work - before > _WORK_TO_FIT * (1 if self._fitted else 0.2):
                break
        budget.spend(fitter.work - before)
        rows = [self.drawer.inexact(arrays) for arrays in self._fitted]
        for name in self._named(batch) if rows else ():
            batch[name] = np.stack([row[name] for row in rows])[np.arange(count) % len(rows)]
        return batch if rows else {}

    def _named(self, batch: Batch) -> list[str]:
        return [
            name
            for name in batch
            if name.replace("then", "q")[0] in {x[0] for x in self.fitter.data}
        ]

    def _exact(self, batch: Batch, position: int) -> InstanceArrays:
        arrays = self.drawer.exact(batch, position)
        if not self._fitted:
            return arrays
        fitted = self._fitted[position % len(self._fitted)].arrays
        return InstanceArrays({**arrays.arrays, **{x: fitted[x] for x in self._named(batch)}})

    def _try(self, shape: Shape, budget: Budget) -> None:
        problem = self.problem
        if kept := problem.kept_rewards:
            shape = shape._replace(units=1, targets=1)
        if self._has_one_target:
            shape = shape._replace(targets=1)
        if problem.kept_horizon:
            shape = shape._replace(periods=1, cycle=0)
        trees = (*problem.targeted, *problem.assumed)
        tables = (shape.periods + shape.cycle * 100) * shape.targets * (shape.units + 1) ** 2
        cost = max([tables // 4, *(points(tree, shape, self.window) for tree in trees)])
        if problem.keeps_a_part or not problem.targeted:
            batch = self.drawer.draw(_UNSCREENED_BATCH * (cost < 1000) + 1, shape)
            nominees, size = list(range(len(batch["q"]))), 0
        elif cost < _MOST_NUMBERS:
            size = min(
                _LARGEST_BATCH, 1 + _NUMBERS_IN_A_BATCH * (1 + 3 * self._is_fitting) // (1 + cost)
            )
            if not (batch := self._inside(size, shape, budget)):
                return
            idle = () if self.comparisons else tuple(map(idleness, problem.claim.forms))
            screened = screen(
                batch, shape, (problem.assumed, problem.targeted, idle), self.window, problem.strict
            )
            self.tried += len(batch["q"])
            self.admitted += (admitted := int(screened.admitted.sum()))
            self._plain.update({} if self._fitted else {"drawn": size, "admitted": admitted})
            budget.spend(1.5 + size * cost / 8000 + (shape.periods + 60 * shape.cycle) / 12)
            if (
                self._climbs
                and (margins := screened.margins()).max() > (self._nearest or [-np.inf])[0]
            ):
                self._nearest = margins.max(), batch, int(margins.argmax())
            nominees = [
                *screened.fails.nonzero()[0][:_MOST_CONFIRMED],
                *screened.active.nonzero()[0][:1],
            ]
        else:
            return
        for position in nominees:
            budget.spend(problem.work_on(arrays := self._exact(batch, position)))
            before, is_found = self.comparisons, self.confirm(arrays)
            self.tried += not size
            self.admitted += not size and self.comparisons > before
            if is_found:
                break
        shape = shape._replace(units=kept.units, targets=len(kept.targets)) if kept else shape
        self.largest = Shape(*map(max, self.largest, shape))

    def confirm(self, arrays: InstanceArrays) -> bool:
        try:
            tally = self.problem.tally_of(arrays)
        except LimitError:
            if not self.tried:
                raise
            return False
        self.comparisons += tally.comparisons - tally.undecided
        self.found += [arrays] * bool(self.problem.accepted(tally))
        return bool(self.problem.accepted(tally))

    def improve(self, budget: Budget) -> None:
        """Give the sizes below the find their turn."""
        found, shrunk = self.found, 0
        for shape in _LADDER * _ROUNDS_TO_IMPROVE:
            best, mine = found[-1], size_rank(*shape)
            bests = rank(best)[0]
            is_smaller = mine < bests and mine[2] <= 2 * bests[2]
            if budget.left > 0 and (is_smaller or (mine == bests and shrunk < _MOST_SHRUNK)):
                try:
                    self._try(shape, budget)
                    if found[-1] is not best:
                        found.extend(shrink(self.problem, found[-1], budget))
                        shrunk = shrunk + 1 if rank(found[-1])[0] >= bests else 0
                finally:
                    found.append(min(best, found[-1], key=rank))

    def largest_tried(self) -> Size | None:
        units, targets, periods, _ = self.largest
        kept = self.problem.kept_horizon
        return Size(units, targets, kept.horizon.periods if kept else periods) if targets else None
