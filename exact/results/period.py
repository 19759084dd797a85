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
    """One period solved. `v`, `k` and `rewards` hold a row for each target."""

    @property
    def q(self) -> Scalar: ...

    @property
    def rewards(self) -> Sequence[Row]: ...

    @property
    def kept(self) -> Row:
        """q_n Vbar(n+1, m), the worth of keeping m units, over the denominator of `rewards`."""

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
