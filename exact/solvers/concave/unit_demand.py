"""The merge in doubles where no target takes more than one unit, as in revenue management.

With x_m the worth of keeping the m-th unit, V's m-th increment under the fare f is the median
min(max(f, x_m), x_(m-1)). That rounds nothing and needs no sorting. It is monotone, homogeneous and
no expansion, so the error bound of `Rounded` holds.

With q near 1, many x_m settle closer to a fare than that bound. Those k come from a second pass on
x - f, where doubles are finest. It carries a lower and an upper bound. The median commutes with
z -> z -+ g|z|, so a bound that has been widened by g|z| absorbs the roundings of the next period's
sum, whatever the signs of its terms; g, the bound for two periods, also covers those of the
widening. What the end of the horizon adds, (1 - q) times the salvage less f, is widened likewise.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from exact.progress import tracked
from exact.solvers.concave.rounded_data import Rounded
from exact.solvers.corners import Guess
from exact.solvers.error_bound import UNDERFLOW, relative_error, roundings

_FAR = 4.0  # beyond every worth and every fare
# Periods are certified in blocks of about this many worths, which stay in the processor's cache.
_BLOCK = 100_000
_MOST_SECOND_PASSES = 10


def _blocks(
    data: Rounded, fares: Any, start: Any, first: int, adjust: Callable[[int, Any], None] | None
) -> Iterator[tuple[Any, Any]]:
    """Periods from the last to `first`, with the worths kept in each, after a column of _FAR.

    `fares` is by kind and target, and then by column or the same for all. `adjust` adds what the
    end of the horizon brings. `start` is left as the increments of Vbar in period `first`.
    """
    last, height = len(data.qs), max(1, _BLOCK // len(start))
    worths = np.tile(start, (min(height, last) + 1, 1))
    own, before = list(worths[:, 1:]), list(worths[:, :-1])
    idle = np.full_like(fares[:, :1], -_FAR)
    fares, kinds = list(np.concatenate([idle, fares], axis=1)), data.kinds.tolist()
    medians = np.empty((data.chances.shape[1], len(start) - 1))
    if len(fares) == 1:  # numpy is faster on two whole arrays
        fares = [np.broadcast_to(fares[0], medians.shape).copy()]
    # What is kept in the period before; but in the end, Vbar itself.
    factors = np.array([*[1.0] * first, *data.qs[first - 1 :]])
    tops = range(last, first - 1, -height)
    for top in tracked(tops, len(tops), "solving"):
        periods = np.arange(top, max(top - height, first - 1), -1, dtype=np.intp)
        weights = data.chances[periods - 1] * factors[periods - 1, None]
        for row, (n, weight) in enumerate(zip(periods.tolist(), weights, strict=True)):
            np.maximum(fares[kinds[n - 1]], own[row], out=medians)
            np.minimum(medians, before[row], out=medians)
            weight.dot(medians, out=own[row + 1])
            if adjust and n > first:
                adjust(n - 1, own[row + 1])
        yield periods, worths[: len(periods)]
        worths[0] = worths[len(periods)]
    start[:] = worths[0]


def _kept_units(worths: Any, limits: Any) -> Any:
    """By period and limit, an m whose worth is not below the limit, though the next one's is."""
    width = worths.shape[1]
    starts = np.arange(len(worths), dtype=np.intp)[:, None] * width
    low, high, flat = starts, starts + width, worths.reshape(-1)
    for _ in range(width.bit_length()):  # a binary search in all rows at once
        middle = (low + high) >> 1
        is_kept = flat.take(middle) >= limits
        low, high = np.where(is_kept, middle, low), np.where(is_kept, high, middle)
    return low - starts


def _second_pass(data: Rounded, fare: int, counts: Any, doubtful: Any, first: int) -> None:
    """Settle what can be of the `counts` of units kept, which are too large where `doubtful`."""
    periods = doubtful.any(axis=1)
    units, spread = int(counts[doubtful].max()), relative_error(data.targets, 1)
    tiny, values = roundings(data.targets, 1) * UNDERFLOW, data.less(fare)
    worth_at_the_end = values[data.salvage_steps[:units]]
    salvage = np.concatenate([worth_at_the_end, [0.0], worth_at_the_end])
    sides = np.repeat([-1.0, 0.0, 1.0], [units, 1, units])
    widening, scratch = spread * sides, np.empty_like(sides)

    def widened(numbers: Any) -> Any:
        return numbers + sides * (spread * abs(numbers) + tiny)

    @lru_cache(maxsize=16)
    def shift(ending: float) -> Any:
        return widened(ending * salvage)

    def adjust(n: int, worths: Any) -> None:
        worths += shift(data.endings[n - 1])
        worths += np.multiply(np.abs(worths, out=scratch), widening, out=scratch)
        worths[units] = _FAR

    start = np.full(2 * units + 2, _FAR)
    start[1:] = 0
    adjust(len(data.qs), start[1:])
    fares = widened(values[data.steps])
    for block, worths in _blocks(data, fares, start, first + int(periods.argmax()), adjust):
        for n, row in zip(block.tolist(), worths, strict=True):
            if n - first < len(periods) and periods[n - first]:
                lows, highs = row[: units + 1], row[units + 1 :]
                count = int(np.flatnonzero(highs >= 0)[-1])
                if lows[count] >= 0:
                    counts[n - first, doubtful[n - first]] = count
                    doubtful[n - first] = False


def by_medians(data: Rounded, window: range) -> Guess:
    """k in the periods of the window. No reward may rise past its first unit."""
    units, first = data.units, window[0]
    shape = len(window), data.targets
    # k is 1 past so many units, since the true worths fall with m.
    counts, doubtful = np.empty(shape, dtype=np.intp), np.empty(shape, dtype=bool)
    start = np.concatenate([[np.inf], data.salvage])

    def add_salvage(n: int, worths: Any) -> None:
        if ending := data.endings[n - 1]:
            worths += ending * data.salvage

    adjust = add_salvage if data.salvage.any() else None
    for block, kept_in_block in _blocks(data, data.offers, start, first, adjust):
        periods, worths = block[block < window.stop], kept_in_block[block < window.stop]
        lows, highs = (side[data.kinds[periods - 1], :, 0] for side in (data.lows, data.highs))
        counts[periods - first] = kept = _kept_units(worths, lows)
        doubtful[periods - first] = (np.take_along_axis(worths, kept, 1) <= highs) & (kept > 0)
    rows, targets = doubtful.nonzero()
    fares = data.steps[data.kinds[rows + first - 1], targets, 0]
    for fare in list(dict.fromkeys(fares))[:_MOST_SECOND_PASSES]:
        places = rows[fares == fare], targets[fares == fare]
        own = np.zeros_like(doubtful)
        own[places] = True
        _second_pass(data, fare, counts, own, first)
        doubtful[places] = own[places]
    steps = np.repeat(np.array([0, 1], dtype=np.uint8), [units + 1, units])
    k = sliding_window_view(steps, units + 1)[units - counts]
    left = np.flatnonzero(doubtful.any(axis=1)).tolist()
    doubts = {first + row: int(counts[row, doubtful[row]].max()) for row in left}
    return Guess(k, doubts, data.value(start[1:]), data.rate)
