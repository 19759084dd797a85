"""The states that a run on rounded numbers leaves in doubt, settled with more bits or exactly.

A state depends on no earlier period and on no larger m. So some doubts, with the later periods and
the smaller m, form a corner of the instance that can be solved alone.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import big
from exact.model.instance import Instance, has_rational_data
from exact.model.period_data import PeriodData
from exact.model.schedule import Schedule
from exact.results.period import Period
from exact.results.policy import UNDECIDED, rows_of
from exact.solvers.backward_run import Reader, Run
from exact.solvers.driver import Method, exact_size, most_bits
from exact.solvers.integer_data import Scaling

_FIRST_MARGIN = 32
_BITS_FOR_A_PERIOD_OF_MARGIN = 4
# Bounds may have to be found again, and exact numbers never, so these may cost somewhat more.
_BREAK_EVEN = 3


class Guess(NamedTuple):
    """What a run on rounded numbers finds.

    `k` is by period of the window, target and m. In period n it is certified above `doubts[n]`.
    `value` encloses Vbar(., M) in the window's first period. No unit is ever worth more than
    `rate`; that is given only if every Vbar is concave.
    """

    k: Any
    doubts: dict[int, int]
    value: Interval
    rate: Fraction | None = None


def _next_corner(doubts: dict[int, int]) -> range:
    """The periods of the earliest cluster among the doubts at large m."""
    units = max(doubts.values())
    first, *others = sorted(n for n, m in doubts.items() if 2 * m >= units)
    last = first
    for n in others:
        if n - last > _FIRST_MARGIN:
            break
        last = n
    return range(first, last + 1)


@dataclass
class Corners:
    """`data` are those of every period. On irrational data, `digits` limits the bits tried."""

    instance: Instance
    method: Method
    data: Sequence[PeriodData]
    guess: Guess
    digits: int

    def settled(self) -> Iterator[tuple[int, Any]]:
        """For each period with a doubt, k by target and m, up to that doubt.

        Only on irrational data can one be UNDECIDED.
        """
        doubts = dict(self.guess.doubts)
        while doubts:
            corner, margin = _next_corner(doubts), _FIRST_MARGIN
            while own := [n for n in corner if n in doubts]:
                found, is_final = self._attempt(range(own[0], own[-1] + 1), margin, doubts)
                for n, k in found.items():
                    if is_final or UNDECIDED not in k:
                        del doubts[n]
                        yield n, k
                margin *= 4

    def _attempt(
        self, corner: range, margin: int, doubts: dict[int, int]
    ) -> tuple[dict[int, Any], bool]:
        """Bounds from `margin` periods past the corner; or, if no dearer, exact numbers.

        It also says whether nothing more can be learned.
        """
        import numpy

        units = max(doubts.get(n, 0) for n in corner)
        skipped, found = corner[0] - 1, {}

        def read(at: int, period: Period) -> None:
            if 0 < (m := doubts.get(at + skipped, 0)) <= units:
                found[at + skipped] = numpy.array(rows_of(period))[:, : m + 1]

        data, bits = self.data[skipped:], _BITS_FOR_A_PERIOD_OF_MARGIN * margin
        cut = len(data) if self.guess.rate is None else min(len(corner) + margin, len(data))
        size = replace(self.method.for_bounds.size(self.instance, 2 * cut, bits, bits), units=units)
        is_rational = has_rational_data(self.instance)
        if is_rational and self._ran_exactly(data, units, size.work, read):
            return found, True
        size.enforce(range(0))
        scaling = Scaling(self.instance, bits, units=units)
        most = math.ceil((self.guess.rate or 0) * scaling.scale)
        after = Row([0] * (units + 1), [most * m for m in range(units + 1)], scaling.scale)
        window = range(1, len(corner) + 1)
        Run(self.method.enclosing(scaling), data[:cut], after, window, size, read)
        return found, not is_rational and cut == len(data) and bits >= most_bits(self.digits)

    def _ran_exactly(
        self, data: Sequence[PeriodData], units: int, work_of_bounds: float, read: Reader
    ) -> bool:
        size = exact_size(self.method, self.instance, Schedule(tuple(x.q for x in data)), units)
        # Without a merge, bounds try every j, and are the slower at any size.
        if self.guess.rate is not None and size.work > _BREAK_EVEN * work_of_bounds:
            return False
        scaling = Scaling(self.instance, units=units)
        self.method.refined(size, scaling.first).enforce(range(0))
        after = exact_row([big(0)] * (units + 1), big(scaling.scale))
        Run(self.method.exact(scaling), data, after, range(1, len(data) + 1), size, read)
        return True
