"""What it costs to check a claim, estimated from sizes alone.

The estimates are counts and not timings, so a search that spends them takes the same course on any
machine. None of them decides a verdict.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from exact import limits
from exact.language.syntax import QUANTIFIERS, Node
from exact.model.instance import Instance
from proofs_check.claims import terms

# In the units of `limits.WORK`, each about a nanosecond.
_WORK_FOR_A_NODE, _WORK_FOR_A_TOTAL, _WORK_FOR_A_PERIOD = 2000, 300, 300_000
# An enclosure of an irrational number is slow.
_SLOW = ("sqrt", "exp", "log", "factorial", "**")
_USUAL_WINDOW = 6


class Shape(NamedTuple):
    """`periods` is one more than the listed q's; a `cycle` of so many q's follows them."""

    units: int
    targets: int
    periods: int
    cycle: int = 0


@dataclass
class Budget:
    """Work that is left, in units of about a millisecond."""

    left: float

    def spend(self, work: float) -> bool:
        """Whether there was any left to spend."""
        had_some = self.left > 0
        self.left -= work
        return had_some


def _free_points(tree: Node, ranges: Mapping[str, range]) -> int:
    return math.prod(len(ranges[terms.sort_of(name)]) for name in terms.free_indices(tree))


def _repeats(node: Node, ranges: Mapping[str, range]) -> int:
    """How often its arguments are evaluated."""
    if node.operation not in QUANTIFIERS:
        return 1
    return len(ranges[terms.sort_of(node.arguments[0].text)])


def _nodes_visited(node: Node, ranges: Mapping[str, range]) -> int:
    return 1 + _repeats(node, ranges) * sum(_nodes_visited(x, ranges) for x in node.arguments)


def _widest(node: Node, ranges: Mapping[str, range]) -> int:
    return _repeats(node, ranges) * max((_widest(x, ranges) for x in node.arguments), default=1)


def work_to_examine(tree: Node, instance: Instance, periods: int) -> int:
    """That of a statement at every point of so many periods, once they are solved."""
    ranges = terms.index_ranges(instance.units, len(instance.targets), periods)
    return _free_points(tree, ranges) * _nodes_visited(tree, ranges) * _WORK_FOR_A_NODE


def work_to_solve(instance: Instance, periods: int) -> int:
    totals = len(instance.targets) * (instance.units + 1) ** 2
    return periods * (_WORK_FOR_A_PERIOD + totals * _WORK_FOR_A_TOTAL)


def enforce_work(work: int) -> None:
    limits.WORK.enforce(work, "use a smaller instance, or fewer free variables")


def numbers_at_once(tree: Node, shape: Shape, window: int) -> int:
    """How many a statement needs for each instance of a batch. A cycle adds `window` periods."""
    periods = shape.periods + window if shape.cycle else shape.periods
    ranges = terms.index_ranges(shape.units, shape.targets, periods)
    return _free_points(tree, ranges) * _widest(tree, ranges)


@lru_cache(maxsize=256)
def _milliseconds_at_a_point(tree: Node) -> float:
    return sum(0.1 if part.operation in _SLOW else 0.003 for part in tree.walk())


def milliseconds_to_check(trees: Sequence[Node], shape: Shape, *, solves: int = 1) -> float:
    """For one small instance, which is solved so many times."""
    totals = shape.targets * (shape.units + 3) ** 2
    solving = (shape.periods + 10 * shape.cycle) * totals * solves / 4000
    each = (numbers_at_once(x, shape, _USUAL_WINDOW) * _milliseconds_at_a_point(x) for x in trees)
    return 0.6 + solving + sum(each)
