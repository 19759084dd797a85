"""An instance at a point of a grid: with other parameters, other units or other periods."""

from collections.abc import Mapping
from fractions import Fraction

from exact import limits
from exact.arithmetic.rationals import brief, to_integer
from exact.errors import InputError, Located
from exact.model.horizon import HorizonLike, given_keys, horizon_of
from exact.model.instance import Instance, overridden, remade
from exact.model.schedule import Schedule, schedule_of

UNITS, PERIODS = SIZES = ("units", "periods")


def is_size(instance: Instance, name: str) -> bool:
    """A parameter of the same name goes first."""
    return name in SIZES and name not in instance.parameters


def located(point: Mapping[str, Fraction]) -> Located:
    place = ", ".join(f"{name} = {brief(value)}" for name, value in point.items())
    return Located(place and f"at {place}")


def _of_length(instance: Instance, count: int) -> HorizonLike:
    """A horizon that has no key `periods` is cut after so many."""
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    if PERIODS in keys:
        return {**keys, PERIODS: count}
    cut = Schedule.ending(schedule.first(count - 1))
    if cut.last != count:
        raise InputError(
            f"the horizon ends with period {cut.last}, and says nothing of later ones; "
            "write it with `periods`"
        )
    if not cut.is_rational:
        raise InputError("only a horizon with rational q, or with `periods`, can be cut short")
    return horizon_of(cut)


def at_point(instance: Instance, point: Mapping[str, Fraction]) -> Instance:
    sizes = {name: value for name, value in point.items() if is_size(instance, name)}
    values = {name: value for name, value in point.items() if name not in sizes}
    changes: dict[str, object] = {"parameters": overridden(instance.parameters, values)}
    if UNITS in sizes:
        changes[UNITS] = sizes[UNITS]
    if PERIODS in sizes:
        count = to_integer(sizes[PERIODS], PERIODS, least=1, limit=limits.PERIODS)
        # The q's that are kept may depend on the other values.
        is_cut = PERIODS not in given_keys(instance.horizon)
        horizon = _of_length(remade(instance, **changes) if is_cut else instance, count)
        changes |= {"horizon": horizon, "raised": None}
    return remade(instance, **changes) if point else instance
