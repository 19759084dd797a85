"""The parameter that a sweep varies, and the instance at each of its values."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exact import limits
from exact.arithmetic.rationals import NumberLike, to_fraction
from exact.errors import InputError, InputWarning, Located, quoted
from exact.language.formulas import Entry, Formula, rational_value, value_of
from exact.model.horizon import given_keys
from exact.model.instance import (
    Instance,
    classes_of,
    menu_of,
    parameters_in,
    require_used,
    timeline,
    with_horizons,
    written_data,
)
from exact.model.schedule import Schedule, schedule_of

_ANY = Fraction(1, 2)


@dataclass(frozen=True)
class Parameter:
    """One of the instance's own parameters; or, if `periods` are given, q_n in those periods.

    `shape` is the schedule at any value inside the range.
    """

    name: str
    own_value: Fraction
    shape: Schedule
    periods: range | None
    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)

    @property
    def listed(self) -> range:
        return range(1, (self.shape.distinct or 0) + 1)

    def at(self, instance: Instance, value: Fraction) -> tuple[Instance, Schedule]:
        if self.periods is None:
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                instance = with_horizons(instance, instance.horizon).with_parameters(
                    **{self.name: value}
                )
            return instance, timeline(instance)
        qs = tuple(value if n in self.periods else self.shape.q(n) for n in self.listed)
        split = len(self.shape.prefix)
        return instance, Schedule(qs[:split], qs[split:]) if all(qs) else Schedule.ending(qs)


def written_qs(instance: Instance) -> tuple[Sequence[Entry], Sequence[Entry]] | None:
    """The entries of the listed q's and of the cycle, if the horizon is written as such."""
    keys = given_keys(instance.horizon)
    if "periods" in keys and not isinstance(keys["periods"], Formula):
        return [keys.get("discount", Fraction(1))] * (keys["periods"] - 1), [Fraction(0)]
    then = keys.get("then", Fraction(0))
    if not keys.keys() <= {"q", "then"} or (isinstance(then, Formula) and then.variables):
        return None
    return keys.get("q", ()), then if isinstance(then, tuple) else [then]


def _named(instance: Instance, name: str) -> Parameter:
    own, shape = instance.parameters[name], timeline(instance)
    require_used(with_horizons(instance, instance.horizon), [name])
    if not isinstance(own, Fraction):
        raise InputError(f"the parameter {name} is a list, and cannot be varied")
    if name in parameters_in(tuple(given_keys(instance.horizon).values())):
        if (written := written_qs(instance)) is None:
            raise InputError(f"to vary {name} in the horizon, write that as q, then or discount")
        q, then = (
            [_ANY if name in parameters_in(x) else value_of(x) for x in xs] for xs in written
        )
        shape = Schedule((*q,), (*then,)) if all(q + then) else Schedule.ending(q + then)
    return Parameter(name, own, timeline(instance, shape), None)


def _then(instance: Instance) -> Parameter:
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    own = keys.get("then", Fraction(0))
    own = own[0] if isinstance(own, tuple) and len(set(own)) == 1 else own
    own = value_of(own) if isinstance(own, Formula) and not own.variables else own
    if not keys.keys() <= {"q", "then"} or not isinstance(own, Fraction):
        raise InputError(
            "to vary then, the horizon must be a list q, a single number then, or both"
        )
    count = len(keys.get("q", ()))
    if schedule.last and schedule.last <= count:
        raise InputError(
            f"q_{schedule.last} = 0 ends the horizon, so then has no effect; remove it"
        )
    shape = timeline(instance, Schedule(schedule.prefix[:count], (_ANY,)))
    return Parameter("then", own, shape, range(count + 1, len(shape.prefix) + 2))


def _discount(instance: Instance) -> Parameter:
    keys = given_keys(instance.horizon)
    own = value_of(keys.get("discount", Fraction(1)))
    if "periods" not in keys or not isinstance(own, Fraction):
        raise InputError("to vary discount, give periods and a rational discount; or vary then")
    count = (
        int(rational_value(keys["periods"]))
        if isinstance(keys["periods"], Formula)
        else keys["periods"]
    )
    return Parameter("discount", own, Schedule.ending([_ANY] * (count - 1)), range(1, count))


def _single(instance: Instance, n: int) -> Parameter:
    schedule = schedule_of(instance.horizon)
    limits.PERIODS.enforce(n)
    if schedule.last and n > schedule.last:
        raise InputError(f"there is no period {n}; the last one is {schedule.last}")
    own = schedule.q(n)
    if not isinstance(own, Fraction):
        raise InputError(f"q_{n} is irrational; give a fraction or a decimal")
    return Parameter(f"q{n}", own, timeline(instance, schedule.with_q(n, _ANY)), range(n, n + 1))


def _by_name(instance: Instance, vary: str) -> Parameter:
    name = str(vary).strip().lower()
    if name in instance.parameters:
        return _named(instance, name)
    if single := re.fullmatch(r"q_?([1-9]\d{0,17})", name):
        return _single(instance, int(single[1]))
    if name in ("then", "discount"):
        return _then(instance) if name == "then" else _discount(instance)
    own = "".join(f"{each}, " for each in instance.parameters)
    raise InputError(f"{quoted(vary)} cannot be varied; use {own}then, discount, or a q such as q2")


def read_parameter(instance: Instance, vary: str, span: Sequence[NumberLike] | None) -> Parameter:
    parameter = _by_name(instance, vary)
    is_named = parameter.periods is None
    in_classes = parameters_in(written_data(instance)["r"]) if classes_of(instance) else set()
    if is_named and parameter.name in in_classes:
        raise InputError(f"{parameter.name} is in the booking classes; use scan, or --set")
    if menu := menu_of(instance):
        if is_named and parameter.name in parameters_in(menu.entries):
            raise InputError(
                f"{parameter.name} is in the menu of prices, whose envelope changes its corners "
                "along a sweep, so no one set of targets serves; use scan, or --set"
            )
        last = instance.horizon.periods
        if last and parameter.shape.last != last and not (menu.steady or last + 1) <= last:
            raise InputError("the prices change with n, so a sweep cannot lengthen the horizon")
    if span is None:
        if not 0 <= parameter.own_value <= 1:
            raise InputError(f"{parameter.name} is outside the default range of 0:1; give --range")
        return parameter
    with Located("range"):
        ends = [] if isinstance(span, str) else list(map(to_fraction, span))
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError("give two numbers, the lower first")
    return replace(parameter, low=ends[0], high=ends[1])
