"""A finite horizon's data in doubles, with a proved bound on the error of a merge on them.

Rewards are first divided, exactly, by the largest increment of any period, so every number is in
[0, 1] and nothing overflows. A period then takes I + 4 roundings on the way to any one result: of
q, of r_i, of two products, and of a sum of I + 1 terms in any order. The merge itself rounds
nothing. All numbers are nonnegative, and each step is monotone, homogeneous and no expansion, so
the errors add: after t periods a computed x' and the true x satisfy |x' - x| <= e x + h, with

    e = (1 + 2^-53)^((I + 4) t + 1) - 1   and   h = (3 I + 8)(t + 1) 2^-1022 (1 + e),

where h allows for every operation that underflows, even to zero. Since q_n scales the error of the
period after, it is also at most (I + 6) 2^-53 (1 + e) L, where L is the greatest expected number of
periods to come. The margin is the smaller bound, times 8: 2 for the two sides of a comparison, and
the rest for e, and for the margin's own rounding.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, chain, starmap
from operator import truediv
from typing import Any, NamedTuple, cast

import numpy as np

from exact.model.period_data import PeriodData
from exact.solvers.integer_data import Scaling

NEVER_TAKEN = -1.0


class Guess(NamedTuple):
    """k by period of the window, target and m. In period n it is certified above `doubts[n]`."""

    k: Any
    doubts: dict[int, int]


class Rounded:
    """`qs` and `chances` by period from 0. Periods with the same rewards are of one `kind`.

    `offers` has the increments of the rewards by kind, target and j. One of them surely beats a
    kept increment that is computed below its entry in `lows`, and surely loses above `highs`.
    """

    def __init__(self, scaling: Scaling, periods: Sequence[PeriodData]) -> None:
        self.units, self.exact_qs = scaling.units, [cast(Fraction, data.q) for data in periods]
        # Python divides integers of any size with one correct rounding.
        self.qs = list(starmap(truediv, map(Fraction.as_integer_ratio, self.exact_qs)))
        distinct = list(dict.fromkeys(data.arrivals for data in periods))
        numbers = {arrivals: number for number, arrivals in enumerate(distinct)}
        which = np.array([numbers[data.arrivals] for data in periods], dtype=np.intp)
        ratios = list(
            map(Fraction.as_integer_ratio, chain(*(cast(Any, x.chances) for x in distinct)))
        )
        chances = np.fromiter(starmap(truediv, ratios), float).reshape(len(distinct), -1)
        appears = chances > 0
        for at in np.flatnonzero(~appears).tolist():  # it may only have underflowed
            appears.flat[at] = ratios[at][0] > 0
        samples = {id(arrivals.rewards): arrivals for arrivals in distinct}
        places = {key: place for place, key in enumerate(samples)}
        kinds = np.array([places[id(arrivals.rewards)] for arrivals in distinct], dtype=np.intp)
        self.chances, self.kinds = chances[which], kinds[which]

        steps = [[row.lo for row in scaling[x].steps] for x in samples.values()]
        width = max(1, *(sum(x > 0 for x in row) for rows in steps for row in rows))
        self.steps = np.array(
            [[list(map(int, row[:width])) for row in rows] for rows in steps], dtype=object
        )
        self.largest = max(1, self.steps.max())
        offers = (np.maximum(self.steps, 0) / self.largest).astype(float)
        self.offers = np.where(self.steps > 0, offers, NEVER_TAKEN)
        unbeaten = self._unbeaten(kinds, appears)
        margins = self._margins()
        self.lows, self.highs = (
            np.where(unbeaten, np.inf, self.offers + side) for side in (-margins, margins)
        )

    def _unbeaten(self, kinds: Any, appears: Any) -> Any:
        """Which offers surely beat every kept increment.

        If the best offer that ever appears is in no period sure to, keeping a unit is worth
        strictly less. With q = 1 the gap shrinks geometrically, and no precision shows it for long.
        """
        firsts = self.steps[:, :, 0]
        ever = np.zeros(firsts.shape, dtype=bool)
        periods, targets = appears[:, 1:].nonzero()
        ever[kinds[periods], targets] = True
        best = max(1, firsts[ever].max(initial=0))
        may_miss = appears[:, 0] | (appears[:, 1:] & (firsts != best)[kinds]).any(axis=1)
        return self.steps >= best if may_miss.all() else self.steps > best

    def _margins(self) -> Any:
        targets = self.offers.shape[1]
        roundings = (targets + 4) * (len(self.qs) + 1)  # far below 2^50, by the limits on sizes
        relative, absolute = roundings * 2.0**-50, roundings * 2.0**-1017
        longest = max(accumulate(reversed(self.qs), lambda rest, q: 1 + q * rest, initial=1.0))
        return np.minimum(
            abs(self.offers) * relative + absolute, (targets + 6) * longest * 2.0**-50
        )
