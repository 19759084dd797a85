"""Batches to any number of bits: a row over m is one long integer, with a slot for each m.

Then one addition serves every m, and a shift spends j units. A comparison is a subtraction that
leaves the top bit of a slot set or not. A quotient cannot be taken slot by slot, so the scale grows
with each period and is then halved until it is in [u, 2u). A period rounds down twice, by less than
1/u each time, and no step magnifies an error. So after t periods every value is low by under 2t/u.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, cast

import numpy as np

from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import big, ratio
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.solvers.costs import FEW_AMOUNTS
from exact.solvers.integer_data import Scaled, Scaling
from exact.solvers.pruning.dominance import useful_amounts

_WIDE = 500


def can_pack(data: Scaled) -> bool:
    """Then no number is negative, and there are few passes over each row."""
    return (
        not (data.salvage or data.survival) and max(map(len, useful_amounts(data))) <= FEW_AMOUNTS
    )


def by_packed_rows(
    scaling: Scaling, data: Sequence[PeriodData], k: Any, doubts: list[int], bits: int
) -> Interval:
    """Find k anew in each period with a doubt, and the largest m at which one remains.

    It returns bounds on Vbar in the first such period, at the largest m that was in doubt.
    """
    size, first = max(doubts) + 1, next(at for at, m in enumerate(doubts) if m)
    periods = [(cast(Fraction, q), scaling[arrivals]) for q, arrivals in data]
    kinds = {id(each): each for _, each in periods}.values()
    reward = max(row.lo[js[-1]] for x in kinds for row, js in zip(x.rewards, useful_amounts(x)))  # noqa: B905
    growth = max(q.denominator * each.total for q, each in periods).bit_length()
    # The scale is `scale` over 2**`halvings`. No value is more than `size` rewards, so none has
    # more than `bits` bits between periods; nor has a margin.
    scale, halvings = big(1) << bits - 1, int(size * reward).bit_length()
    steady, width = bits - halvings, -(-(bits + growth + 3) // 8) * 8
    every = (big(1) << size * width) - 1
    ones = _repeated(big(1), size, width)
    tops, later = ones << width - 1, big(0)
    for at in tracked(range(len(data) - 1, first - 1, -1), len(data) - first, "solving"):
        (q, scaled), is_read, close = periods[at], at < len(k) and doubts[at], big(0)
        kept, scale = later * q.numerator, scale * q.denominator
        margins = ones * (4 * (len(data) - at) * q.denominator)
        later, offers, taken = kept * scaled.weights[0], list[tuple[int, int]](), list[int]()
        for index, amounts in enumerate(useful_amounts(scaled)):
            best = kept
            for j in (j for j in amounts[1:] if j < size):
                offer = scaled.rewards[index].lo[j] * scale >> halvings
                offer = ones * offer if width < _WIDE else _repeated(offer, size, width)
                lead = ((kept + offer) << j * width & every | tops) - best
                wins = lead & tops
                flags = wins >> width - 1
                best += lead & wins - flags
                if is_read:
                    close |= ((lead + margins) ^ (lead - margins)) >> j * width << j * width
                    if len(offers) % width == 0:
                        taken.append(big(0))
                    taken[-1] |= flags << len(offers) % width
                    offers.append((index, j))
            later += best * scaled.weights[index + 1]
        if is_read:
            doubts[at] = max((close & tops).bit_length() - 1, 0) // width
            _unpack(taken, offers, width, k[at, :, :size])
        scale *= scaled.total
        shift = scale.bit_length() - halvings - steady
        later, halvings = later >> shift & (ones << width - shift) - ones, halvings + shift
    least = later >> (size - 1) * width
    ends = (ratio(x << halvings, scale * scaling.scale) for x in (least, least + 4 * len(data)))
    return Interval(*ends)


def _repeated(number: int, count: int, width: int) -> int:
    """So many slots of it. If they are wide, doubling is quicker than a product with ones."""
    if count < 2:
        return number
    half = _repeated(number, count // 2, width)
    both = half << count // 2 * width | half
    return both << width | number if count % 2 else both


def _unpack(taken: Sequence[int], offers: Sequence[tuple[int, int]], width: int, k: Any) -> None:
    """Each slot has a bit for each offer, which says that it beat all before it."""
    size, k[:] = k.shape[1], 0
    slots = [np.frombuffer(x.to_bytes(size * width // 8, "little"), np.uint8) for x in taken]
    for at, (index, j) in enumerate(offers):
        flags = slots[at // width][at % width // 8 :: width // 8] & 1 << at % 8
        flags[:j] = 0
        k[index, flags.nonzero()[0]] = j
