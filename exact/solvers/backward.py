"""A backward run whose periods can be read in any order, in bounded memory.

A short run keeps every period. A long one keeps a checkpoint every sqrt(T) periods and
recomputes the stretch that is asked for, so reading all periods in order costs one more run.
"""

import math
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

from exact.progress import tracked
from exact.reals import Scalar
from exact.rows import Period, Row
from exact.solvers.costs import Size

_PERIODS_CACHED = 3
State: TypeAlias = Any


class Recursion(Protocol):
    """One period of (3') and (4'). A state is Vbar(n, .) in whatever form suits the method."""

    def state(self, vbar: Row) -> State: ...

    def vbar(self, state: State) -> Row: ...

    def step(self, later: State, q: Scalar) -> State:
        """The state of period n from that of period n + 1."""

    def period(self, later: State, q: Scalar) -> Period:
        """All tables of period n from the state of period n + 1."""


class Run:
    """Periods 1..len(qs) from the Vbar that follows them. Those in `window` can be read."""

    def __init__(
        self, recursion: Recursion, qs: Sequence[Scalar], after: Row, window: range, size: Size
    ) -> None:
        whole = size.fits_whole(len(window))
        self.size = size
        self.recursion = recursion
        self.qs = qs
        self.window = window
        self._whole: dict[int, Period] = {}
        self._checkpoints: dict[int, State] = {}  # by period, the state that follows it
        self._stretch: dict[int, State] = {}
        self._cached: dict[int, Period] = {}
        self._stride = math.isqrt(len(window)) + 1
        state = recursion.state(after)
        for n in tracked(range(len(qs), 0, -1), len(qs), "solving"):
            if whole and n in window:
                self._whole[n] = recursion.period(state, qs[n - 1])
                state = self._whole[n].state
                continue
            if n in window and (window[-1] - n) % self._stride == 0:
                self._checkpoints[n] = state
            state = recursion.step(state, qs[n - 1])
        self.first_vbar = recursion.vbar(state)

    def period(self, n: int) -> Period:
        period = self._whole.get(n) or self._cached.get(n)
        if period is None:
            period = self.recursion.period(self._state_after(n), self.qs[n - 1])
            self._cached = dict([*self._cached.items(), (n, period)][-_PERIODS_CACHED:])
        return period

    def _state_after(self, n: int) -> State:
        stretch = self._stretch
        if n not in stretch:
            top = n + (self.window[-1] - n) % self._stride
            self._stretch = {}  # freed before the next one is built
            stretch = {top: self._checkpoints[top]}
            for later in range(top, max(top - self._stride + 1, self.window[0]), -1):
                stretch[later - 1] = self.recursion.step(stretch[later], self.qs[later - 1])
            self._stretch = stretch
        return stretch[n]
