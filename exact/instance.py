"""An instance of the problem: units, types of target and a horizon."""

import numbers
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from exact import limits, reals
from exact.errors import InputError, LimitError, Located, quoted, unknown
from exact.formulas import (
    Entry,
    Formula,
    is_list,
    read_entry,
    read_list,
    read_rational,
    value_of,
    written,
)
from exact.horizon import Horizon, schedule_of, to_horizon
from exact.keys import read_keys
from exact.numbers import approximate, brief, to_integer
from exact.progress import tracked
from exact.reals import Real, Scalar
from exact.schedule import SCANNED_PERIODS, ZERO, Schedule
from exact.tails import FormulaTail, far_samples

# Larger tables of rewards are filled only once the work on them has been estimated.
_CELLS_CHECKED_AT_ONCE = 20_000


@dataclass(frozen=True, init=False, repr=False)
class Target:
    """A type of target: its chance to appear in a period, and R(0), R(1), ...

    `rewards` is a list, whose last value holds past its end, or a formula in j.
    """

    probability: Fraction
    _rewards: Formula | tuple[Entry, ...]
    name: str | None

    def __init__(self, probability: object, rewards: object, name: str | None = None) -> None:
        with Located("probability"):
            chance = read_rational(probability)
            if not 0 <= chance.numerator <= chance.denominator:
                raise InputError(f'{brief(chance)} is outside [0, 1]; write a percentage as "80%"')
        object.__setattr__(self, "probability", chance)
        with Located("rewards"):
            object.__setattr__(self, "_rewards", _read_rewards(rewards))
        with Located("name"):
            object.__setattr__(self, "name", _read_name(name))

    def to_dict(self) -> dict[str, object]:
        """The keys of the `[[targets]]` table that gives this target."""
        named = {} if self.name is None else {"name": self.name}
        return {
            **named,
            "probability": written(self.probability),
            "rewards": written(self._rewards),
        }

    def __repr__(self) -> str:
        return f"Target({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"


def _read_rewards(value: object) -> Formula | tuple[Entry, ...]:
    if is_list(value):
        listed = read_list(value)
        if not listed or reals.sign(value_of(listed[0])) != 0:
            start = f"starts with {quoted(written(listed[0]))}" if listed else "is empty"
            raise InputError(
                f"the list {start}, but it starts at R(0), which must be 0; put a 0 in front"
            )
        return listed
    entry = read_entry(value, "j")
    if isinstance(entry, Formula) and reals.sign(entry.at(0)) == 0:
        return entry
    if entry == 0:
        return (ZERO,)
    raise InputError(
        f"{quoted(written(entry))} is not 0 at j = 0, but R(0) must be 0; "
        "give a list like [0, 5], or a formula in j that starts at 0"
    )


def _read_name(name: object) -> str | None:
    if name is None:
        return None
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{quoted(name)} is not a name; give some text in quotes, or leave it out")
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in name):
        raise InputError(f"{quoted(name)} holds a control character; keep a name to one plain line")
    return unicodedata.normalize("NFC", name.strip())


def _reward_row(target: Target, units: int) -> tuple[Scalar, ...]:
    rewards = target._rewards
    if isinstance(rewards, Formula):
        last = rewards.at(units)
        if isinstance(last, Fraction):
            bits = last.numerator.bit_length() + last.denominator.bit_length()
            limits.MEMORY.enforce(units * bits // 8, "use fewer units or a simpler formula")
        return (ZERO, *map(rewards.at, tracked(range(1, units + 1), units, "tabling rewards")))
    listed = (ZERO, *map(value_of, rewards[1 : units + 1]))
    return listed + listed[-1:] * (units + 1 - len(listed))


@dataclass(frozen=True, init=False)
class Instance:
    """M units, the types of target, the horizon and, optionally, a raised horizon q'.

    A target is a `Target` or a dict of its keys. A horizon is a `Horizon`, a dict of its keys,
    a list (q_1, q_2, ...), or a number or formula in n for every q_n.
    """

    units: int
    targets: tuple[Target, ...]
    horizon: Horizon
    raised: Horizon | None

    def __init__(
        self,
        units: object,
        targets: Iterable[Target | Mapping[str, object]],
        horizon: object,
        raised: object = None,
    ) -> None:
        with Located("units"):
            object.__setattr__(self, "units", to_integer(units, least=0))
            limits.UNITS.enforce(self.units)
        object.__setattr__(self, "targets", _read_targets(targets))
        cells = self.units * len(self.targets)
        limits.REWARD_CELLS.enforce(cells)
        with Located("horizon"):
            object.__setattr__(self, "horizon", to_horizon(horizon))
        with Located("raised"):
            object.__setattr__(self, "raised", None if raised is None else to_horizon(raised))
            if self.raised is not None:
                check_raised(schedule_of(self.horizon), schedule_of(self.raised))
        if cells <= _CELLS_CHECKED_AT_ONCE:
            reward_table(self)

    @cached_property
    def _reward_table(self) -> tuple[tuple[Scalar, ...], ...]:
        rows = []
        for number, target in enumerate(self.targets, 1):
            with Located(f"target {number}: rewards"):
                rows.append(_reward_row(target, self.units))
        return tuple(rows)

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


def _read_targets(given: Iterable[Target | Mapping[str, object]]) -> tuple[Target, ...]:
    listed = list(given) if is_list(given) else []
    if not listed:
        raise InputError(
            "targets: a list of one or more targets is needed; "
            "in TOML each starts with [[targets]], in double brackets"
        )
    limits.TARGETS.enforce(len(listed))
    targets, names = [], set()
    for number, target in enumerate(listed, 1):
        with Located(f"target {number}"):
            if not isinstance(target, Target):
                needed = ("probability", "rewards")
                keys = read_keys(target, ("name", *needed), needed)
                target = Target(keys["probability"], keys["rewards"], _name_in(keys))
            if target.name is not None and target.name in names:
                raise InputError(f"the name {quoted(target.name)} is used twice; rename one")
        names.add(target.name)
        targets.append(target)
    total = sum((target.probability for target in targets), ZERO)
    if total > 1:
        raise InputError(
            f"targets: the probabilities sum to {brief(total)}, which exceeds 1 by "
            f'{brief(total - 1)} ({approximate(total - 1)}); lower them, or write "1/3"'
        )
    return tuple(targets)


def _name_in(keys: Mapping[str, object]) -> str | None:
    with Located("name"):
        return _read_name(keys.get("name"))


def _first_shortfall(base: Schedule, raised: Schedule, periods: Iterable[int]) -> int | None:
    for n in periods:
        if not reals.is_at_most(base.q(n), raised.q(n)):
            return n
        if not base.q(n):
            break
    return None


def _sampled_shortfall(base: Schedule, raised: Schedule, count: int) -> int | None:
    """A period past `count`, that the horizon reaches, in which samples show q' below q."""
    with suppress(LimitError):
        for low, high in pairwise([count, *far_samples(count)]):
            if reals.is_at_most(base.q(high), raised.q(high)) is False:
                while high - low > 1:
                    middle = (low + high) // 2
                    is_below = reals.is_at_most(base.q(middle), raised.q(middle)) is False
                    low, high = (low, middle) if is_below else (middle, high)
                tail = base.tail
                ends = isinstance(tail, FormulaTail) and tail.first_zero(count, high)
                return None if ends else high
    return None


def check_raised(base: Schedule, raised: Schedule, read: int | None = None) -> None:
    """Refuse a q' below q: in any period, or on endless tails in those `read`, or in samples."""
    shared = base.shared_periods(raised)
    count = shared or read or SCANNED_PERIODS + max(len(base.prefix), len(raised.prefix))
    n = _first_shortfall(base, raised, tracked(range(1, count + 1), count, "comparing horizons"))
    are_formulas = all(isinstance(each.tail, FormulaTail | None) for each in (base, raised))
    if not (n or shared or read) and are_formulas:
        n = _sampled_shortfall(base, raised, count)
    if n:
        low, high = (reals.as_number(q, 32) for q in (raised.q(n), base.q(n)))
        low_text, high_text = (brief(q) if isinstance(q, Fraction) else q for q in (low, high))
        is_below = reals.is_at_most(base.q(n), raised.q(n)) is False
        raise InputError(
            f"q'_{n} = {low_text} {'is below' if is_below else 'cannot be told from'} the "
            f"horizon's q_{n} = {high_text}; "
            "a raised horizon must be at least as large in every period"
        )


def reward_table(instance: Instance) -> tuple[tuple[Scalar, ...], ...]:
    """R_i(j) for j = 0..M, a row for each target."""
    return instance._reward_table


def longest_rise(instance: Instance) -> int:
    """A j past which every reward is level, found without filling the table."""
    return instance._longest_rise


def has_rational_data(instance: Instance, schedule: Schedule | None = None) -> bool:
    """Whether the instance can be solved exactly, under `schedule` or its own horizon."""
    count = longest_rise(instance) + 1
    return (schedule or schedule_of(instance.horizon)).is_rational and not any(
        Real in map(type, row[:count]) for row in reward_table(instance)
    )


def no_target_probability(instance: Instance) -> Fraction:
    """r_0."""
    return 1 - sum((target.probability for target in instance.targets), ZERO)


def probabilities(instance: Instance) -> list[Fraction]:
    """r_0, r_1, ..., r_I."""
    return [no_target_probability(instance), *(target.probability for target in instance.targets)]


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
