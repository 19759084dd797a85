"""The parameter that a sweep varies, and the horizon at each of its values."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from exact import limits
from exact.errors import InputError, quoted
from exact.model.horizon import given_keys
from exact.model.instance import Instance
from exact.model.schedule import Schedule, schedule_of

_ANY = Fraction(1, 2)


@dataclass(frozen=True)
class Parameter:
    """q_n is the parameter for n in `periods`, and otherwise as in `shape`."""

    name: str
    own_value: Fraction
    shape: Schedule
    periods: range

    @property
    def is_tail(self) -> bool:
        return self.name == "then"

    @property
    def listed(self) -> range:
        return range(1, (self.shape.distinct or 0) + 1)

    def q(self, n: int) -> Fraction | None:
        """q_n, or None where it is the parameter."""
        return None if n in self.periods else cast(Fraction, self.shape.q(n))

    def schedule(self, value: Fraction) -> Schedule:
        qs = tuple(value if n in self.periods else self.shape.q(n) for n in self.listed)
        split = len(self.shape.prefix)
        return Schedule(qs[:split], qs[split:]) if all(qs) else Schedule.ending(qs)


def _then(instance: Instance) -> Parameter:
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    own = keys.get("then", Fraction(0))
    own = own[0] if isinstance(own, tuple) and len(set(own)) == 1 else own
    if not keys.keys() <= {"q", "then"} or not isinstance(own, Fraction):
        raise InputError(
            "to vary then, the horizon must be a list q, a single number then, or both"
        )
    count = len(keys.get("q", ()))
    if schedule.last and schedule.last <= count:
        raise InputError(
            f"q_{schedule.last} = 0 ends the horizon, so then has no effect; remove it"
        )
    shape = Schedule(schedule.prefix[:count], (_ANY,))
    return Parameter("then", own, shape, range(count + 1, count + 2))


def _discount(instance: Instance) -> Parameter:
    keys = given_keys(instance.horizon)
    own = keys.get("discount", Fraction(1))
    if "periods" not in keys or not isinstance(own, Fraction):
        raise InputError("to vary discount, give periods and a rational discount; or vary then")
    shape = Schedule.ending([_ANY] * (keys["periods"] - 1))
    return Parameter("discount", own, shape, range(1, keys["periods"]))


def _single(instance: Instance, n: int) -> Parameter:
    schedule = schedule_of(instance.horizon)
    limits.PERIODS.enforce(n)
    if schedule.last and n > schedule.last:
        raise InputError(f"there is no period {n}; the last one is {schedule.last}")
    own = schedule.q(n)
    if not isinstance(own, Fraction):
        raise InputError(f"q_{n} is irrational; give a fraction or a decimal")
    return Parameter(f"q{n}", own, schedule.with_q(n, _ANY), range(n, n + 1))


def read_parameter(instance: Instance, vary: str) -> Parameter:
    name = str(vary).strip().lower()
    if single := re.fullmatch(r"q_?([1-9]\d{0,17})", name):
        return _single(instance, int(single[1]))
    if name in ("then", "discount"):
        return _then(instance) if name == "then" else _discount(instance)
    raise InputError(f"{quoted(vary)} cannot be varied; use then, discount, or a q such as q2")
