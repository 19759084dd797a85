"""The merge in doubles, with a proved error bound, to certify k on a finite horizon.

Rewards are first divided, exactly, by their largest increment, so every number is in [0, 1] and
nothing overflows. A period then takes I + 4 roundings on the way to any one result: of q, of r_i,
of two products, and of a sum of I + 1 terms in any order. The merge itself rounds nothing. All
numbers are nonnegative, and each step is monotone, homogeneous and no expansion, so the errors add:
after t periods a computed x' and the true x satisfy |x' - x| <= e x + h, with

    e = (1 + 2^-53)^((I + 4) t + 1) - 1   and   h = (3 I + 8)(t + 1) 2^-1022 (1 + e),

where h allows for every operation that underflows, even to zero. Since q_n scales the error of the
period after, it is also at most (I + 6) 2^-53 (1 + e) L, where L is the greatest expected number of
periods to come. The margin is the smaller bound, times 8: 2 for the two sides of a comparison, and
the rest for e, and for the margin's own rounding.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple, cast

import numpy as np

from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.solvers.integer_data import Scaled, Scaling

_NEVER_TAKEN = -1.0


class Guess(NamedTuple):
    """k in period n, by target and m. It is certified for every m above `doubt`, and for m = 0."""

    n: int
    k: Any
    doubt: int


def _offers(data: Scaled) -> tuple[Any, Any]:
    """The increments of the rewards, and which of them surely beat every kept increment."""
    steps = [row.lo for row in data.steps]
    largest = max(1, *(row[0] for row in steps))
    width = max(sum(x > 0 for x in row) for row in steps)
    # Python divides integers of any size with one correct rounding.
    offers = [[x / largest if x > 0 else _NEVER_TAKEN for x in row[:width]] for row in steps]
    # If the best offer that appears is not sure to, keeping a unit is worth strictly less than
    # it. With q = 1 the gap shrinks geometrically, and no precision would show it for long.
    appearing = [(row[0], w) for row, w in zip(steps, data.weights[1:], strict=True) if w]
    best = max(1, max(appearing, default=(0, 0))[0])
    is_sure = sum(weight for first, weight in appearing if first == best) == data.total
    unbeaten = [[x >= best + is_sure for x in row[:width]] for row in steps]
    return np.array(offers, dtype=float), np.array(unbeaten, dtype=bool)


def guesses(scaling: Scaling, periods: Sequence[PeriodData], window: range) -> Iterator[Guess]:
    """k in the periods of the window, last first."""
    data, qs = scaling.first, [cast(Fraction, period.q) for period in periods]
    units, targets = data.units, len(data.rewards)
    offers, unbeaten = _offers(data)
    roundings = (targets + 4) * (len(qs) + 1)  # far below 2^50, by the limits on sizes
    relative, absolute = roundings * 2.0**-50, roundings * 2.0**-1017
    rounded_qs = [q.numerator / q.denominator for q in qs]
    longest = max(accumulate(reversed(rounded_qs), lambda rest, q: 1 + q * rest, initial=1.0))
    with np.errstate(under="ignore"):
        margins = np.minimum(abs(offers) * relative + absolute, (targets + 6) * longest * 2.0**-50)
    lows, highs = (np.where(unbeaten, np.inf, offers + side) for side in (-margins, margins))
    best = highs.max(axis=0, initial=_NEVER_TAKEN)
    chances = np.array([weight / data.total for weight in data.weights], dtype=float)
    starts = np.arange(len(best), dtype=np.intp) + units + 1
    row_starts = (units + 2) * np.arange(targets, dtype=np.intp)[:, None]
    kind = np.min_scalar_type(units)
    later = np.zeros(units)  # the increments of Vbar(n+1, .), in rising order
    for n in tracked(range(len(qs), window[0] - 1, -1), len(qs) - window[0] + 1, "solving"):
        with np.errstate(under="ignore"):
            kept = later * rounded_qs[n - 1]
            width = int(np.count_nonzero(best >= kept[: len(best)]))
            both = np.empty((targets, units + width))
            both[:, :units], both[:, units:] = kept, offers[:, :width][:, ::-1]
            both.sort(axis=1, kind="stable")  # in linear time, since it is two sorted runs
            later = chances[0] * kept + chances[1:] @ both[:, width:]
        later.sort(kind="stable")  # a sum may round differently from one column to the next
        if n in window:
            below = kept.searchsorted(highs[:, :width])
            # Where k rises for each offer, if every kept increment that may lose to it does.
            rises_at = np.minimum(starts[:width] - below, units + 1)
            is_unsure = (kept[below - 1] >= lows[:, :width]) & (below > 0) & (rises_at <= units)
            doubt = 0
            if is_unsure.any():
                latest = starts[:width] - kept.searchsorted(lows[:, :width])
                doubt = min(int(latest[is_unsure].max()), units)
            rises = np.zeros((targets, units + 2), dtype=kind)
            rises.reshape(-1)[rises_at + row_starts] = 1
            yield Guess(n, rises[:, :-1].cumsum(axis=1, dtype=kind), doubt)
