"""The order in which the random search tries sizes: small ones often, and large ones in time."""

from collections.abc import Sequence
from itertools import product
from random import Random

from proofs_check.claims.costs import Shape
from proofs_check.searching.problem import size_rank


def _all_of(units: Sequence[int], targets: Sequence[int], periods: Sequence[int]) -> list[Shape]:
    return [Shape(*size) for size in product(units, targets, periods)]


LADDER = sorted(_all_of(range(1, 5), (1, 2), range(1, 5)), key=size_rank)
# Data that are fitted to assumptions have little freedom, so their failures need more room.
ROOMY = _all_of((3, 4, 5), (2, 3), (4, 6))
ROOMY_FOR_ONE_TARGET = _all_of((6, 9, 12, 16, 24), [1], (3, 4, 6))
LARGEST = Shape(units=300, targets=8, periods=300)
_SHORT = (1, 2, 2, 3, 3, 4)
_LONG = (1, 2, 3, 4, 5, 6, 8, 11, 16, 24, 40, 64)
_TARGETS = (1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 6)
_SHARE_OF_CYCLES = 0.1


def is_within_bounds(shape: Shape) -> bool:
    return all(length <= most for length, most in zip(shape, LARGEST, strict=True))


def stretched(rng: Random, wanted: Sequence[int], rounds_done: int, *, q_may_rise: bool) -> Shape:
    """Small in some directions and large in others. The claim's own numbers suggest `wanted`."""
    lengths = [*_LONG[: 8 + 2 * rounds_done], *list(wanted) * 5]
    units = rng.choice(rng.choice((lengths, _SHORT)))
    periods = rng.choice(rng.choice((lengths, _SHORT)))
    targets = rng.choice((*_TARGETS, *(count for count in wanted if count <= LARGEST.targets)))
    if rng.random() >= _SHARE_OF_CYCLES:
        return Shape(units, targets, periods)
    cycle = rng.choice((1, 2, 3)) if q_may_rise else 1
    units = rng.choice((1, 2, units))
    periods = rng.choice((1, 2, periods))
    return Shape(units, min(targets, 3), periods, cycle)
