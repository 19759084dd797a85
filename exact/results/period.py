"""One period solved, and a run of such periods: what every solver hands back."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from exact.arithmetic.integer_rows import Row
from exact.arithmetic.real_expressions import Scalar


class Choices(NamedTuple):
    """The j that attain the maximum in one state. Unless `certain`, those that may."""

    optimal: tuple[int, ...]
    certain: bool


class Period(Protocol):
    """One period solved. `v` and `k` hold a row for each target."""

    @property
    def q(self) -> Scalar: ...

    def totals(self, m: int, index: int) -> Row:
        """What each j = 0..m earns in (3'), with optimal choices afterwards."""

    @property
    def u(self) -> Row:
        """U(n, .), the worth of the units kept."""

    @property
    def v(self) -> Sequence[Row]: ...

    @property
    def k(self) -> Sequence[Row]:
        """The least and the greatest j that may be the smallest maximiser."""

    @property
    def vbar(self) -> Row: ...

    @property
    def state(self) -> Any:
        """What the recursion that made this period needs to make the one before."""

    def choices(self, m: int, index: int) -> Choices: ...


class Periods(Protocol):
    """Solved periods, of which those in `window` can be read."""

    window: range
    first_vbar: Row

    def period(self, n: int) -> Period: ...
