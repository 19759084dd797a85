"""The random horizon, in each of the forms that a file or a program may give it."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias, cast

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import Number
from exact.arithmetic.rationals import NumberLike, to_integer
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, InputWarning, Located, quoted
from exact.language import formulas
from exact.language.formulas import (
    NO_PARAMETERS,
    Entry,
    Formula,
    Parameters,
    is_list,
    value_of,
    written,
)
from exact.language.keys import read_keys
from exact.model.distributions import FAMILIES, read_family
from exact.model.formula_tails import NEVER_ENDS, checked_probability, formula_schedule
from exact.model.rounding import summing_to_one
from exact.model.schedule import ZERO, Schedule

_PARAMETERS = tuple(key for family in FAMILIES.values() for key in family.parameters)
_FORMS = (("q", "then"), ("periods", "discount"), ("pmf",), ("distribution", *_PARAMETERS))
KEYS = tuple(key for form in _FORMS for key in form)


@dataclass(frozen=True, init=False, repr=False)
class Horizon:
    """When the process stops.

    Parameters
    ----------
    **keys
        Those of a file's `[horizon]` table: `q` and `then`; `periods` and `discount`; `pmf`; or
        `distribution` with its parameters.

    Raises
    ------
    InputError
        If the keys clash, a q is outside [0, 1], or the horizon never ends.

    Examples
    --------
    >>> Horizon(q=[0.9, 0.8], then=0.5).q(7)
    Fraction(1, 2)
    >>> Horizon(distribution="uniform", low=2, high=4).periods
    4
    """

    _given: tuple[tuple[str, Any], ...]
    _schedule: Schedule = field(compare=False)

    def __init__(self, **keys: NumberLike | Iterable[NumberLike] | None) -> None:
        self._read(keys, NO_PARAMETERS)

    def _read(self, keys: object, parameters: Parameters) -> None:
        table, given = read_keys(keys, KEYS), {}
        for key in KEYS:
            if key in table:
                with Located(key):
                    given[key] = _read_value(key, table[key], parameters)
        object.__setattr__(self, "_given", tuple(given.items()))
        object.__setattr__(self, "_schedule", _build(given))

    @property
    def periods(self) -> int | None:
        """The number of periods that can be reached, or None if there is no last one."""
        return self._schedule.last

    def q(self, n: int) -> Number:
        """The probability of going on after period n; an interval if it is irrational."""
        return reals.as_number(self._schedule.q(to_integer(n, "period", least=1)))

    def to_dict(self) -> dict[str, object]:
        """The keys of the `[horizon]` table that gives this horizon."""
        return {key: written(value) for key, value in self._given}

    def __repr__(self) -> str:
        return f"Horizon({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"


HorizonLike: TypeAlias = Horizon | Mapping[str, Any] | Iterable[NumberLike] | NumberLike


def given_keys(horizon: Horizon) -> dict[str, Any]:
    """The keys as they were given, with their values read."""
    return dict(horizon._given)


def horizon_of(schedule: Schedule) -> Horizon:
    """A horizon that gives a rational schedule."""
    q, cycle = cast(tuple[tuple[Fraction, ...], ...], (schedule.prefix, schedule.cycle))
    if cycle:
        return Horizon(q=q or None, then=cycle if cycle[1:] else cycle[0])
    return Horizon(q=q[:-1])


def to_horizon(value: Any, parameters: Parameters = NO_PARAMETERS) -> Horizon:
    """A `Horizon`, a table of its keys, a list for `q`, or a value for `then`."""
    if isinstance(value, Horizon):
        if not any(formula.named for formula in formulas.formulas_in(value._given)):
            return value
        value = value.to_dict()
    keys = value if hasattr(value, "items") else {"q" if is_list(value) else "then": value}
    horizon = Horizon.__new__(Horizon)
    horizon._read(keys, parameters)
    return horizon


def _periods(entry: Entry | int) -> int:
    value = value_of(entry) if isinstance(entry, Formula) else entry
    return to_integer(value, least=1, limit=limits.PERIODS)


def _read_value(key: str, value: object, parameters: Parameters) -> object:
    if key in ("q", "pmf") or (key == "then" and is_list(value)):
        return formulas.read_list(value, parameters)
    if key in ("then", "discount"):
        return formulas.read_entry(value, "n" if key == "then" else "", parameters)
    if key == "distribution":
        return read_family(value, FAMILIES)
    entry = formulas.read_entry(value, "", parameters)
    number = formulas.rational_value(entry)
    count = key == "periods" and _periods(number)
    return count if count and entry is number else entry


def _build(given: dict[str, Any]) -> Schedule:
    if not given:
        raise InputError("no keys are given; give q, then, periods, pmf or distribution")
    first = next(iter(given))
    form = next(form for form in _FORMS if first in form)
    for key in given:
        if key not in form:
            raise InputError(f"the keys {first!r} and {key!r} clash; keep one way to give it")
    if "pmf" in given:
        with Located("pmf"):
            return _from_pmf(given["pmf"])
    if "q" in form:
        return _from_sequence(given.get("q", ()), given.get("then", ZERO))
    if first != form[0]:
        mend = "; for a discount without end, use then" if first == "discount" else "; add it"
        raise InputError(f"the key {first!r} needs {form[0]!r} beside it{mend}")
    if "periods" in given:
        discount = checked_probability(value_of(given.get("discount", Fraction(1))), "discount")
        return Schedule((discount,) * (_periods(given["periods"]) - 1 if discount else 0) + (ZERO,))
    family = FAMILIES[given["distribution"]]
    with Located(f"distribution {given['distribution']!r}"):
        read_keys(given, ("distribution", *family.parameters), family.parameters)
    return family.schedule(*(formulas.rational_value(given[key]) for key in family.parameters))


def _probabilities(key: str, entries: tuple[Entry, ...], start: int) -> tuple[Scalar, ...]:
    with Located(key):
        limits.PERIODS.enforce(len(entries))
        return tuple(
            checked_probability(value_of(entry), f"q_{n}") for n, entry in enumerate(entries, start)
        )


def _from_sequence(listed: tuple[Entry, ...], then: Entry | tuple[Entry, ...]) -> Schedule:
    prefix = _probabilities("q", listed, 1)
    if isinstance(then, Formula) and then.variables:
        if all(prefix):
            return formula_schedule(prefix, then)
        return _cut_at_zero((*prefix, Fraction(1)))
    cycle = _probabilities("then", then if isinstance(then, tuple) else (then,), len(prefix) + 1)
    if not cycle:
        raise InputError("then: the list is empty; give the values that repeat, or leave it out")
    if not all(prefix + cycle):
        return _cut_at_zero(prefix + cycle)
    if all(q == 1 for q in cycle):
        raise InputError(f"then: q is 1 for ever from period {len(prefix) + 1} on, {NEVER_ENDS}")
    return Schedule(prefix, cycle)


def _cut_at_zero(probabilities: tuple[Scalar, ...]) -> Schedule:
    schedule = Schedule.ending(probabilities)
    last = len(schedule.prefix)
    if any(probabilities[last:]):
        warnings.warn(
            f"q_{last} = 0 makes period {last} the last; later nonzero entries have no effect",
            InputWarning,
            stacklevel=5,
        )
    return schedule


def _from_pmf(entries: tuple[Entry, ...]) -> Schedule:
    limits.PERIODS.enforce(len(entries))
    masses = []
    for n, entry in enumerate(entries, 1):
        mass = value_of(entry)
        if not isinstance(mass, Fraction) or mass < 0:
            shown = quoted(written(entry))
            raise InputError(f"Pr{{N = {n}}} is {shown}; give a rational number of 0 or more")
        masses.append(mass)
    masses = summing_to_one(masses, "the entries of the pmf")
    probabilities, left = [], Fraction(1)
    for mass in masses:
        if left == mass:
            break
        probabilities.append((left - mass) / left)
        left -= mass
    return Schedule.ending(probabilities)
