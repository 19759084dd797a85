"""Instances made to meet the assumptions on their data, which random numbers seldom do.

The data are settled one at a time. A number that an equation defines is solved for. Any other keeps
the value that was drawn if it can, and else moves to where its conditions are met. Whatever comes
out is checked like any other instance, so nothing here needs to be complete.
"""

import re
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import NamedTuple

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims import terms
from proofs_check.claims.assumptions import HYPOTHESIS_STATEMENTS
from proofs_check.generation.conditions import Cell, Condition, Values, conditions_on, data_in
from proofs_check.generation.instance_arrays import InstanceArrays

_TRIES, _MOST_ROOTS = 4, 10
_SHARES = tuple(map(Fraction, ("1/2", "1/3", "2/3", "1/4", "3/4", "1/10", "9/10")))


class _Block(NamedTuple):
    """A free number, those that equations then define, and the conditions that this decides."""

    free: Cell
    defined: list[tuple[Cell, Condition]]
    decided: list[Condition]


def _root(at_zero: Fraction | None, at_one: Fraction | None) -> Fraction | None:
    if at_zero is None or at_one is None or at_zero == at_one:
        return None
    return at_zero / (at_zero - at_one)


def _blocks(order: Sequence[Cell], conditions: Sequence[Condition]) -> list[_Block]:
    blocks, waiting = list[_Block](), {each: set(each.cells) for each in conditions}
    for free in order:
        if not any(free in cells for cells in waiting.values()):
            continue
        blocks.append(block := _Block(free, [], []))
        for cell in (settled := [free]):
            for condition, cells in list(waiting.items()):
                cells.discard(cell)
                if not cells:
                    block.decided.append(condition)
                    del waiting[condition]
                elif condition.is_equation and len(cells) == 1 and not cells & {*settled}:
                    block.defined.append((min(cells), condition))
                    settled.extend(cells)
    return blocks


def _holds(block: _Block, value: Fraction, values: Values) -> bool:
    values[block.free] = value
    for cell, equation in block.defined:
        gaps = []
        for trial in (0, 1):
            values[cell] = Fraction(trial)
            gaps.append(equation.gaps[0](values))
        values[cell] = _root(*gaps) or Fraction(0)
    return not any(condition.is_broken(values) for condition in block.decided)


def _candidates(block: _Block, values: Values, rng: Random) -> Iterator[Fraction]:
    """The value drawn; then the edges of the conditions, and points between and beyond them."""
    yield (drawn := values[block.free])
    gaps, ends = [gap for each in block.decided for gap in each.gaps][:_MOST_ROOTS], []
    for value in (0, 1):
        _holds(block, Fraction(value), values)
        ends.append([gap(values) for gap in gaps])
    edges = sorted({x for x in map(_root, *ends) if x is not None} | {Fraction(0), Fraction(1)})
    step = abs(drawn) or 1
    inner = [a + (b - a) * rng.choice(_SHARES) for a, b in pairwise(edges)]
    inner += [edges[0] - step, edges[-1] + step * rng.choice((1, *_SHARES))]
    simple = [x.limit_denominator(rng.choice((10, 100))) for x in inner]
    for group in (simple, inner, edges) if rng.random() < 0.8 else (edges, simple, inner):
        yield from rng.sample(group, len(group))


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
                order = sorted(cells, key=lambda x: (way * x[1][-1], names.find(x[0][0])))  # noqa: B023
                self._plans[key] += [_blocks(order, conditions)] if conditions is not None else []
        return self._plans[key]

    def fitted(self, arrays: InstanceArrays) -> InstanceArrays | None:
        plans = self._plans_for(arrays)
        for attempt in range(_TRIES * bool(plans)):
            values = Values(arrays)
            blocks = plans[attempt] if self.rng.random() < 0.7 else self.rng.choice(plans)
            if all(self._settle(block, values) for block in blocks):
                plans.sort(key=lambda plan: plan is not blocks)  # it may well work again
                return values.arrays()
        return None

    def _settle(self, block: _Block, values: Values) -> bool:
        for value in _candidates(block, values, self.rng):
            self.work += 0.012 * (len(block.decided) + 3 * len(block.defined))
            if _holds(block, value, values):
                return True
        return False
