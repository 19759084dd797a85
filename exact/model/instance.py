"""An instance of the problem: units, types of target and a horizon."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from exact import limits
from exact.arithmetic.rationals import to_integer
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located, quoted, unknown
from exact.language.formulas import Formula
from exact.model.horizon import Horizon, HorizonLike, to_horizon
from exact.model.period_data import Arrivals, PeriodData
from exact.model.raised_horizons import check_raised
from exact.model.schedule import ZERO, Schedule, schedule_of
from exact.model.target import Target, read_targets, reward_row

# Larger tables of rewards are filled only once the work on them has been estimated.
_CELLS_CHECKED_AT_ONCE = 20_000


@dataclass(frozen=True, init=False)
class Instance:
    """One allocation problem, checked and frozen.

    Parameters
    ----------
    units : int
        M.
    targets : iterable of Target or dict
        The types of target.
    horizon : HorizonLike
        A `Horizon`, a dict of its keys, a list q_1, q_2, ..., or a number or formula in n for every
        q_n.
    raised : HorizonLike, optional
        A horizon q' that is at least as large, for the claims that compare two.

    Raises
    ------
    InputError
        If the parts do not make an instance. The message names the key.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> coin.horizon.periods
    2
    """

    units: int
    targets: tuple[Target, ...]
    horizon: Horizon
    raised: Horizon | None

    def __init__(
        self,
        units: int,
        targets: Iterable[Target | Mapping[str, object]],
        horizon: HorizonLike,
        raised: HorizonLike | None = None,
    ) -> None:
        object.__setattr__(self, "units", to_integer(units, "units", least=0, limit=limits.UNITS))
        object.__setattr__(self, "targets", read_targets(targets))
        cells = self.units * len(self.targets)
        limits.REWARD_CELLS.enforce(cells)
        with Located("horizon"):
            object.__setattr__(self, "horizon", to_horizon(horizon))
        with Located("raised"):
            object.__setattr__(self, "raised", None if raised is None else to_horizon(raised))
            if self.raised is not None:
                check_raised(schedule_of(self.horizon), schedule_of(self.raised))
        if cells <= _CELLS_CHECKED_AT_ONCE:
            arrivals_in(self, 1)

    @cached_property
    def _arrivals(self) -> Arrivals:
        rows, chances = [], [target.probability for target in self.targets]
        for number, target in enumerate(self.targets, 1):
            with Located(f"target {number}: rewards"):
                rows.append(reward_row(target, self.units))
        return Arrivals((1 - sum(chances, ZERO), *chances), tuple(rows))

    @cached_property
    def _longest_rise(self) -> int:
        written = (target._rewards for target in self.targets)
        ends = (self.units if isinstance(each, Formula) else len(each) - 1 for each in written)
        return min(max(ends), self.units)

    def to_dict(self) -> dict[str, object]:
        """The instance with the keys of the file format."""
        raised = {} if self.raised is None else {"raised": self.raised.to_dict()}
        return {
            "format": 1,
            "units": self.units,
            "targets": [target.to_dict() for target in self.targets],
            "horizon": self.horizon.to_dict(),
            **raised,
        }


def with_horizons(
    instance: Instance, horizon: HorizonLike, raised: HorizonLike | None = None
) -> Instance:
    """The same instance under other horizons."""
    return Instance(instance.units, instance.targets, horizon, raised)


def arrivals_in(instance: Instance, n: int) -> Arrivals:
    """The probabilities and rewards of period n."""
    return instance._arrivals


def period_data(instance: Instance, qs: Iterable[Scalar], first: int = 1) -> list[PeriodData]:
    """The data of the periods from `first` on, under these q's."""
    return [PeriodData(q, arrivals_in(instance, n)) for n, q in enumerate(qs, first)]


def longest_rise(instance: Instance) -> int:
    """A j past which every reward is level, found without filling the table."""
    return instance._longest_rise


def has_rational_data(instance: Instance, schedule: Schedule | None = None) -> bool:
    """Whether the instance can be solved exactly, under `schedule` or its own horizon."""
    count = longest_rise(instance) + 1
    return (schedule or schedule_of(instance.horizon)).is_rational and not any(
        Real in map(type, row[:count]) for row in arrivals_in(instance, 1).rewards
    )


def target_index(instance: Instance, target: object) -> int:
    """The position from 0 of a target addressed by name or by its number from 1."""
    if isinstance(target, str):
        names = [known.name for known in instance.targets]
        if target in names:
            return names.index(target)
        if not (target.isascii() and target.isdecimal() and len(target) < 10):
            raise unknown("target", target, (name or str(i) for i, name in enumerate(names, 1)))
        target = int(target)
    if isinstance(target, numbers.Integral) and 1 <= int(target) <= len(instance.targets):
        return int(target) - 1
    raise InputError(f"there is no target {quoted(target)}; use 1 to {len(instance.targets)}")


def target_label(instance: Instance, index: int) -> str:
    name = instance.targets[index].name
    return f"target {index + 1}" + (f" ({name})" if name else "")
