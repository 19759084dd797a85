"""Instances made to meet the assumptions on their data, which random numbers seldom do.

The data are settled one at a time. A number that an equation defines is solved for. Any other keeps
the value that was drawn if it can, and else moves to where its constraints are met. Whatever comes
out is checked like any other instance, so nothing here needs to be complete.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from functools import partial
from itertools import pairwise
from random import Random
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES
from exact.model.instance import Instance
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question
from proofs_check.claims.costs import Shape
from proofs_check.claims.named_statements import HYPOTHESIS_STATEMENTS
from proofs_check.generation.constraints import (
    Assignment,
    Cell,
    Constraint,
    constraints_on,
    data_in,
)
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.generation.random_batches import Drawer

_TRIES, _STEPS_FOR_EDGES, _SIZES_TRIED = 4, 3, 8
_SHARE_SCALED, _CEILINGS = 0.5, (Fraction(1), Fraction(1), Fraction(9, 10), Fraction(3, 4))
_SHARES = tuple(map(Fraction, ("1/2", "1/3", "2/3", "1/4", "3/4", "1/10", "9/10")))


class _Step(NamedTuple):
    """A number, the equation that defines it if it is not free, and the constraints it decides."""

    cell: Cell
    equation: Constraint | None
    decided: list[Constraint]


# A free number, and those that equations then define.
_Block: TypeAlias = list[_Step]


def _root(at_zero: Fraction | None, at_one: Fraction | None) -> Fraction | None:
    if at_zero is None or at_one is None or at_zero == at_one:
        return None
    return at_zero / (at_zero - at_one)


def _blocks(order: Sequence[Cell], constraints: Sequence[Constraint]) -> list[_Block]:
    blocks: list[_Block] = []
    settled: set[Cell] = set()
    unsettled = {constraint: set(constraint.cells) for constraint in constraints}
    about: dict[Cell, list[Constraint]] = defaultdict(list)
    for constraint in constraints:
        for cell in constraint.cells:
            about[cell].append(constraint)
    for free in order:
        if free in settled:
            continue
        block = [_Step(free, None, [])]
        blocks.append(block)
        settled.add(free)
        for step in block:  # it grows on the way
            for constraint in about[step.cell]:
                cells = unsettled[constraint]
                cells.discard(step.cell)
                if not cells:
                    step.decided.append(constraint)
                elif constraint.is_equation and len(cells) == 1 and settled.isdisjoint(cells):
                    block.append(_Step(min(cells), constraint, []))
                    settled.update(cells)
    return blocks


def _plans(constraints: Sequence[Constraint]) -> list[list[_Block]]:
    """By the last index, upward or downward; and at each, the rewards first or last."""
    cells = sorted({cell for constraint in constraints for cell in constraint.cells})

    def place(cell: Cell, direction: int, data: str) -> tuple[int, int]:
        name, position = cell
        return direction * position[-1], data.find(name[0])

    keys = (partial(place, direction=way, data=data) for way in (1, -1) for data in ("RsL", "sLR"))
    return [_blocks(sorted(cells, key=key), constraints) for key in keys]


def _with_small_rewards(rng: Random, arrays: InstanceArrays) -> InstanceArrays:
    """Rewards that are tied to a chance must be at most 1. Cut off there, they would be dull.

    So they are bent by x/(x + c), which keeps them rising and concave, and then scaled.
    """
    rewards = arrays.arrays["R"]
    top = max(abs(rewards).flat, default=0)
    if not top:
        return arrays
    bent = rewards / (abs(rewards) + top * rng.choice(_SHARES))
    scale = rng.choice(_CEILINGS) / max(abs(bent).flat)
    return InstanceArrays({**arrays.arrays, "R": bent * scale})


class Fitter:
    """`data` are the arrays that the assumptions speak of. `work` is counted as in a `Budget`."""

    def __init__(self, assumed: Sequence[Node], dropped: Set[str], seed: int = 0) -> None:
        self.assumed = assumed
        self.rng = Random(seed)
        self.work = 0.0
        self.data = {name for tree in assumed for name in data_in(tree)}
        kept = [HYPOTHESIS_STATEMENTS[name] for name in HYPOTHESES if name not in dropped]
        kept += ["0 <= q(n) <= 1", "0 <= r(n,i) and 0 <= r(n,0)", "0 <= s(i,j) <= 1"]
        primed = [re.sub(r"([qrRs])\(", r"\1'(", text) for text in kept]
        self._always = [x for x in map(terms.parse, kept + primed) if data_in(x) & self.data]
        self._plans: dict[object, list[list[_Block]]] = {}

    def _plans_for(self, arrays: InstanceArrays) -> list[list[_Block]]:
        """Orders in which to settle the data, if the sizes alone break no assumption."""
        key = tuple((name, array.shape) for name, array in arrays.arrays.items())
        if key not in self._plans:
            constraints = constraints_on(arrays, [*self.assumed, *self._always])
            self._plans[key] = [] if constraints is None else _plans(constraints)
            self.work += 0.1 * len(constraints or ())
        return self._plans[key]

    def has_room(self, arrays: InstanceArrays) -> bool:
        return bool(self._plans_for(arrays))

    def fitted(self, arrays: InstanceArrays) -> InstanceArrays | None:
        plans = self._plans_for(arrays)
        if not plans:
            return None
        if {"R", "s"} <= self.data and self.rng.random() < _SHARE_SCALED:
            arrays = _with_small_rewards(self.rng, arrays)
        for attempt in range(_TRIES):
            values = Assignment(arrays)
            blocks = plans[attempt] if self.rng.random() < 0.7 else self.rng.choice(plans)
            if all(self._settle(block, values) for block in blocks):
                plans.sort(key=lambda plan: plan is not blocks)  # it may well work again
                return values.arrays()
        return None

    def _follow(self, block: _Block, value: Fraction, values: Assignment) -> Iterator[_Step]:
        """Set the free number, and then each that is defined."""
        for step in block:
            self.work += 0.02 * (len(step.decided) + (3 if step.equation else 0))
            if step.equation:
                drawn, gaps = values[step.cell], []
                for trial in (0, 1):
                    values[step.cell] = Fraction(trial)
                    gaps.append(step.equation.gaps[0](values))
                spare = drawn if drawn and self.rng.random() < 0.3 else self.rng.choice(_SHARES)
                root = _root(*gaps)
                value = spare if root is None else root
            values[step.cell] = value
            yield step

    def _candidates(self, block: _Block, values: Assignment) -> Iterator[Fraction]:
        """The value drawn; then points between and beyond the edges of the constraints."""
        drawn = values[block[0].cell]
        yield drawn
        rng, ends = self.rng, []
        for value in (0, 1):
            steps = self._follow(block[:_STEPS_FOR_EDGES], Fraction(value), values)
            ends.append([gap(values) for x in steps for each in x.decided for gap in each.gaps])
        edges = sorted({x for x in map(_root, *ends) if x is not None} | {Fraction(0), Fraction(1)})
        step = abs(drawn) or Fraction(1)
        inner = [a + (b - a) * rng.choice(_SHARES) for a, b in pairwise(edges)]
        inner += [edges[0] - step, edges[-1] + step * rng.choice((Fraction(1), *_SHARES))]
        simple = [x.limit_denominator(rng.choice((10, 100))) for x in inner]
        for group in (simple, inner, edges) if rng.random() < 0.8 else (edges, simple, inner):
            yield from rng.sample(group, len(group))

    def _settle(self, block: _Block, values: Assignment) -> bool:
        for value in self._candidates(block, values):
            steps = self._follow(block, value, values)
            if not any(each.is_broken(values) for step in steps for each in step.decided):
                return True
        return False


def drawn_inside(
    rng: Random, question: Question, dropped: Set[str]
) -> tuple[Instance, Instance | None]:
    """For `stress`: a small instance and any second one, fitted if a few tries are enough."""
    seed, assumed = rng.getrandbits(32), [x for each in question.assumptions for x in each.forms]
    drawer = Drawer(seed, dropped, question.primed, (), question.constants)
    fitter = Fitter(assumed, dropped, seed)
    for _ in range(_SIZES_TRIED):
        shape = Shape(rng.randint(1, 8), rng.choice((1, 1, 2, 3)), rng.randint(1, 7))
        arrays = drawer.exact(drawer.draw(1, shape), 0)
        if fitted := fitter.fitted(arrays):
            arrays = fitted
            break
    other = arrays.instance(arrays.horizon(True), None, True) if question.has_primes else None
    return arrays.instance(arrays.horizon(), None), other
