"""A backward run whose periods can be read in any order, in bounded memory.

A short run keeps every period. A long one keeps a checkpoint every sqrt(T) periods and
recomputes the stretch that is asked for. So reading all periods costs two more runs, or one if they
are read backward.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, cast

from exact.arithmetic.integer_rows import Row
from exact.model.period_data import PeriodData
from exact.progress import tracked
from exact.results.period import Period
from exact.results.solved_states import SolvedStates
from exact.solvers.costs import Workload
from exact.solvers.integer_data import Scaling

_PERIODS_CACHED = 3
State: TypeAlias = Any
Reader: TypeAlias = Callable[[int, Period], None]


class Recursion(Protocol):
    """One period of (3') and (4'). A state is Vbar(n, .) in whatever form suits the method."""

    scaling: Scaling

    def state(self, vbar: Row) -> State: ...

    def vbar(self, state: State) -> Row: ...

    def step(self, later: State, data: PeriodData) -> State:
        """The state of period n from that of period n + 1."""

    def period(self, later: State, data: PeriodData) -> Period:
        """All tables of period n from the state of period n + 1."""


class Run:
    """Periods 1..len(data) from the Vbar that follows them. Those in `window` can be read.

    With a `reader`, each is shown to that and then forgotten. A period that is read passes through
    `revised`, if that has been set.
    """

    def __init__(
        self,
        recursion: Recursion,
        data: Sequence[PeriodData],
        after: Row,
        window: range,
        size: Workload,
        reader: Reader | None = None,
    ) -> None:
        self.recursion, self.data, self.window, self.size = recursion, data, window, size
        self._whole: dict[int, Period] = {}
        self._checkpoints: dict[int, State] = {}  # by period, the state that follows it
        self._stretch: dict[int, State] = {}
        self._cached: dict[int, Period] = {}
        self.revised: Callable[[int, Period], Period] | None = None
        self._last_revised: tuple[int, Any] = 0, None
        self._stride = math.isqrt(len(window)) + 1
        if not reader and size.fits_whole(len(window)):
            reader = self._whole.__setitem__
        state = recursion.state(after)
        for n in tracked(range(len(data), 0, -1), len(data), "solving"):
            if reader and n in window:
                period = recursion.period(state, data[n - 1])
                reader(n, period)
                state = period.state
                continue
            if n in window and (window[-1] - n) % self._stride == 0:
                self._checkpoints[n] = state
            state = recursion.step(state, data[n - 1])
        self.first_vbar = recursion.vbar(state)

    def period(self, n: int) -> Period:
        period = self._whole.get(n) or self._cached.get(n)
        if period is None:
            period = self.recursion.period(self._state_after(n), self.data[n - 1])
            self._cached = dict([*self._cached.items(), (n, period)][-_PERIODS_CACHED:])
        if not self.revised:
            return period
        if self._last_revised[0] != n:
            self._last_revised = n, self.revised(n, period)
        return cast(Period, self._last_revised[1])

    def _state_after(self, n: int) -> State:
        if later_one := self._cached.get(n + 1):
            return later_one.state
        stretch = self._stretch
        if n not in stretch:
            top = n + (self.window[-1] - n) % self._stride
            self._stretch = {}  # freed before the next one is built
            stretch = {top: self._checkpoints[top]}
            for later in range(top, max(top - self._stride + 1, self.window[0]), -1):
                stretch[later - 1] = self.recursion.step(stretch[later], self.data[later - 1])
            self._stretch = stretch
        return stretch[n]


def run_of(solution: SolvedStates) -> Run:
    """The run behind a solution, with its method, its data and its size."""
    return cast(Run, solution._run)
