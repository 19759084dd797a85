"""The fast path for a finite horizon: rounded numbers under a proved bound on their error.

One run gives bounds on the value, and k wherever it is further from a tie than that bound. Only
the states left in doubt get more bits.
"""

from functools import cached_property
from typing import Any

from exact.arithmetic.intervals import Interval
from exact.model.instance import Instance, period_data, timeline
from exact.results.policy import UNDECIDED
from exact.solvers.concave import float_merge
from exact.solvers.concave.merge import MERGE
from exact.solvers.corners import Corners
from exact.solvers.driver import DEFAULT_DIGITS, Method
from exact.solvers.pruning.recursion import PRUNING


class RoundedRun:
    """From the last period back to the first of the window. Needs M at least 1.

    `method` is MERGE or PRUNING. On irrational data, `digits` limits the search for a k in doubt.
    """

    def __init__(
        self, instance: Instance, method: Method, window: range, digits: int = DEFAULT_DIGITS
    ) -> None:
        import numpy

        from exact.solvers.pruning import rounded_run

        self.window = window
        self.name = float_merge.NAME if method is MERGE else PRUNING.name
        data = period_data(instance, timeline(instance).prefix)
        with numpy.errstate(under="ignore"):
            guess = (float_merge if method is MERGE else rounded_run).guess(instance, data, window)
        self._corners = Corners(instance, method, data, guess, digits)

    @property
    def value(self) -> Interval:
        """Bounds on Vbar(., M) in the first period of the window."""
        return self._corners.guess.value

    @cached_property
    def rows(self) -> dict[int, Any]:
        """k by period, target and m. Only on irrational data can one be UNDECIDED."""
        rows = dict(zip(self.window, self._corners.guess.k, strict=True))
        for n, k in self._corners.settled():
            if UNDECIDED in k:
                rows[n] = rows[n].astype(k.dtype)  # which has a sign
            rows[n][:, : k.shape[1]] = k
        return rows

    @property
    def is_decided(self) -> bool:
        return not any((self.rows[n] == UNDECIDED).any() for n in self._corners.guess.doubts)
