"""Instances made to meet the assumptions on their data, which random numbers seldom do.

The data are settled one at a time. A number that an equation defines is solved for. Any other keeps
the value that was drawn if it can, and else moves to where its conditions are met. Whatever comes
out is checked like any other instance, so nothing here needs to be complete.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES
from exact.model.instance import Instance
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question
from proofs_check.claims.named_statements import HYPOTHESIS_STATEMENTS
from proofs_check.generation.conditions import Cell, Condition, Values, conditions_on, data_in
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.generation.random_batches import Drawer, Shape

_TRIES, _STEPS_FOR_EDGES, _SIZES_TRIED = 4, 3, 8
_SHARES = tuple(map(Fraction, ("1/2", "1/3", "2/3", "1/4", "3/4", "1/10", "9/10")))


class _Step(NamedTuple):
    """A number, the equation that defines it if it is not free, and the conditions it decides."""

    cell: Cell
    equation: Condition | None
    decided: list[Condition]


# A free number, and those that equations then define.
_Block: TypeAlias = list[_Step]


def _root(at_zero: Fraction | None, at_one: Fraction | None) -> Fraction | None:
    if at_zero is None or at_one is None or at_zero == at_one:
        return None
    return at_zero / (at_zero - at_one)


def _blocks(order: Sequence[Cell], conditions: Sequence[Condition]) -> list[_Block]:
    blocks, settled, waiting = list[_Block](), set[Cell](), {x: set(x.cells) for x in conditions}
    about = defaultdict[Cell, list[Condition]](list)
    for condition, cell in ((each, cell) for each in conditions for cell in each.cells):
        about[cell].append(condition)
    for free in (cell for cell in order if cell not in settled):
        blocks.append(block := [_Step(free, None, [])])
        settled.add(free)
        for step in block:
            for condition in about[step.cell]:
                (cells := waiting[condition]).discard(step.cell)
                if not cells:
                    step.decided.append(condition)
                elif condition.is_equation and len(cells) == 1 and settled.isdisjoint(cells):
                    block.append(_Step(min(cells), condition, []))
                    settled.update(cells)
    return blocks


class Fitter:
    """`data` are the arrays that the assumptions speak of. `work` is counted as in a `Budget`."""

    def __init__(self, assumed: Sequence[Node], dropped: Set[str], seed: int = 0) -> None:
        self.assumed, self.rng, self.work = assumed, Random(seed), 0.0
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
            conditions = conditions_on(arrays, [*self.assumed, *self._always])
            self._plans[key] = []
            self.work += 0.1 * len(conditions or ())
            cells = sorted({cell for each in conditions or () for cell in each.cells})
            for names, way in ((x, y) for y in (1, -1) for x in ("RsL", "sLR")):
                order = sorted(cells, key=lambda x: (way * x[1][-1], names.find(x[0][0])))
                self._plans[key] += [_blocks(order, conditions)] if conditions is not None else []
        return self._plans[key]

    def has_room(self, arrays: InstanceArrays) -> bool:
        return bool(self._plans_for(arrays))

    def fitted(self, arrays: InstanceArrays) -> InstanceArrays | None:
        plans = self._plans_for(arrays)
        for attempt in range(_TRIES * bool(plans)):
            values = Values(arrays)
            blocks = plans[attempt] if self.rng.random() < 0.7 else self.rng.choice(plans)
            if all(self._settle(block, values) for block in blocks):
                plans.sort(key=lambda plan: plan is not blocks)  # it may well work again
                return values.arrays()
        return None

    def _follow(self, block: _Block, value: Fraction, values: Values) -> Iterator[_Step]:
        """Set the free number, and then each that is defined."""
        for step in block:
            self.work += 0.02 * (len(step.decided) + 3 * bool(step.equation))
            if step.equation:
                drawn, gaps = values[step.cell], []
                for trial in (0, 1):
                    values[step.cell] = Fraction(trial)
                    gaps.append(step.equation.gaps[0](values))
                spare = drawn if drawn and self.rng.random() < 0.3 else self.rng.choice(_SHARES)
                value = spare if (root := _root(*gaps)) is None else root
            values[step.cell] = value
            yield step

    def _candidates(self, block: _Block, values: Values) -> Iterator[Fraction]:
        """The value drawn; then points between and beyond the edges of the conditions."""
        yield (drawn := values[block[0].cell])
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

    def _settle(self, block: _Block, values: Values) -> bool:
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
    drawer, fitter = Drawer(seed, dropped, question.primed, ()), Fitter(assumed, dropped, seed)
    for _ in range(_SIZES_TRIED):
        shape = Shape(rng.randint(1, 8), rng.choice((1, 1, 2, 3)), rng.randint(1, 7))
        arrays = drawer.exact(drawer.draw(1, shape), 0)
        if fitted := fitter.fitted(arrays):
            arrays = fitted
            break
    other = arrays.instance(arrays.horizon(True), None, True) if question.has_primes else None
    return arrays.instance(arrays.horizon(), None), other
