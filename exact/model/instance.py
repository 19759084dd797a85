"""An instance of the problem: units, types of target and a horizon."""

import numbers
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, pairwise, repeat
from typing import Any

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.rationals import NumberLike, to_integer
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, InputWarning, Located, quoted, unknown
from exact.language.formulas import NO_PARAMETERS, formulas_in, held, written
from exact.language.parameters import read_name, read_parameters
from exact.model.booking_classes import BookingClass, Classes
from exact.model.horizon import Horizon, HorizonLike, given_keys, to_horizon
from exact.model.listings import Listing, read_listing, row_of
from exact.model.period_data import Arrivals, PeriodData
from exact.model.price_menus import Menu, Offer
from exact.model.raised_horizons import check_raised
from exact.model.schedule import ZERO, Schedule, schedule_of
from exact.model.tabulation import Rows, Tabulation
from exact.model.target import Target, parts_of, read_targets, without_rounding_excess
from exact.progress import tracked

# Larger tables of rewards are filled only once the work on them has been estimated.
_CELLS_CHECKED_AT_ONCE = 20_000
# How far data that change for ever are read, before a solver needs them.
PERIODS_LOOKED_AT = 100
# In TOML, a key that is written below [parameters] becomes a parameter.
_PLACES = {
    ("salvage", "units", "format"): "such a key belongs at the top, above every [table]",
    (
        "q",
        "then",
        "periods",
        "discount",
        "pmf",
        "distribution",
    ): "such a key belongs under [horizon]",
    ("probability", "rewards", "survival"): "such a key belongs under [[targets]]",
    ("price", "chance"): "such a key belongs under [[prices]]",
    ("fare", "demand"): "such a key belongs under [[classes]]",
}
_ANY_KEY = "use it in a formula, or, if it is a key of the instance, move it out of [parameters]"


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
    salvage : NumberLike, or iterable of NumberLike
        L, paid for the units left at the end: a number, a list from m = 0, or a formula in m.
    parameters : mapping, optional
        Exact numbers, or lists of them by period, that any formula may name.
    prices : iterable of dict, optional
        In place of `targets`, which are then derived: a menu, each entry with a `price` and the
        `chance` that one unit sells at it. Either is a number, a list by period or a formula in n.
        An entry may have a `name`.
    classes : iterable of dict, optional
        In place of `targets` too: booking classes in the order in which they book, each with a
        `fare`, a `demand` and perhaps a `name`. The horizon is then by default a period for each.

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
    _salvage: Listing = field(repr=False)
    _parameters: tuple[tuple[str, Fraction | tuple[Fraction, ...]], ...] = field(repr=False)
    _menu: Menu | None = field(repr=False)
    _classes: Classes | None = field(repr=False)
    # The menu's envelope in each period, of which the last holds from there on.
    _envelopes: list[list[Offer]] = field(repr=False, compare=False)
    _table: Tabulation = field(repr=False, compare=False)

    def __init__(
        self,
        units: int,
        targets: Iterable[Target | Mapping[str, object]] | None = None,
        horizon: HorizonLike | None = None,
        raised: HorizonLike | None = None,
        *,
        salvage: Iterable[NumberLike] | NumberLike = ZERO,
        parameters: Mapping[str, Iterable[NumberLike] | NumberLike] | None = None,
        prices: Iterable[Mapping[str, object]] | None = None,
        classes: Iterable[Mapping[str, object]] | None = None,
    ) -> None:
        self._assemble(units, targets, horizon, raised, salvage, parameters, prices, classes)
        warn_of_unused(self, self.parameters)

    def _assemble(
        self,
        units: int,
        targets: Iterable[Target | Mapping[str, object]] | None = None,
        horizon: HorizonLike | None = None,
        raised: HorizonLike | None = None,
        salvage: Any = ZERO,
        parameters: Mapping[str, Iterable[NumberLike] | NumberLike] | None = None,
        prices: Iterable[Mapping[str, object]] | None = None,
        classes: Iterable[Mapping[str, object]] | None = None,
    ) -> None:
        if horizon is None and classes is None:
            raise InputError("the key 'horizon' is missing; add it")
        _require_one(targets=targets, prices=prices, classes=classes)
        units = to_integer(units, "units", least=0, limit=limits.UNITS)
        with Located("parameters"):
            named = NO_PARAMETERS if parameters is None else read_parameters(parameters)
        with Located("salvage"):
            listing = read_listing(salvage, "m", named)
        booking = None if classes is None else Classes.read(classes, named)
        with Located("horizon"):
            own = to_horizon(booking.horizon(horizon) if booking else horizon, named)
        with Located("raised"):
            larger = None if raised is None else to_horizon(raised, named)
            if larger is not None:
                check_raised(schedule_of(own), schedule_of(larger))
        menu = None if prices is None else Menu.read(prices, named)
        envelopes: list[list[Offer]] = []
        chances: Rows = ()
        if menu or booking:
            _require_no_burden(row_of(listing, "m", units), "Prices" if menu else "Classes")
        if menu:
            envelopes = _envelopes(menu, (larger or own).periods)
            read = menu.targets(envelopes)
        elif booking:
            chances = tuple(booking.chances(units))
            read = booking.targets(chances)
        else:
            read = without_rounding_excess(read_targets(targets or (), named))
        limits.REWARD_CELLS.enforce(units * len(read))
        vars(self).update(
            units=units,
            targets=read,
            horizon=own,
            raised=larger,
            _salvage=listing,
            _parameters=tuple(named.items()),
            _menu=menu,
            _classes=booking,
            _envelopes=envelopes,
            _table=Tabulation(units, read, listing, chances),
        )
        self._check_early_periods()

    def _check_early_periods(self) -> None:
        table, last = self._table, (self.raised or self.horizon).periods
        if last:
            table.enforce_cells(min(last, table.rewards_steady or last))
        count = min(
            filter(
                None,
                (last or table.steady or PERIODS_LOOKED_AT, table.steady, _CELLS_CHECKED_AT_ONCE),
            )
        )
        for n in range(1, count + 1):
            cells = self.units * len(self.targets) * min(n, table.rewards_steady or n)
            table[n] if cells <= _CELLS_CHECKED_AT_ONCE else table.chances(n)

    @property
    def parameters(self) -> dict[str, Fraction | tuple[Fraction, ...]]:
        """The named numbers, by their names in lower case."""
        return dict(self._parameters)

    def with_parameters(self, **values: Iterable[NumberLike] | NumberLike) -> "Instance":
        """The same instance with other values for some of its parameters.

        Raises
        ------
        InputError
            If one is unknown, or no formula names it.
        """
        instance = with_values(self, values)
        require_used(instance, values)
        return instance

    def to_dict(self) -> dict[str, object]:
        """The instance with the keys of the file format."""
        wider = {"salvage": written(self._salvage)} if self._salvage else {}
        if self._parameters:
            wider["parameters"] = {name: written(value) for name, value in self._parameters}
        if self._classes:
            version, demand = 4, {"classes": self._classes.to_list()}
        elif self._menu:
            version, demand = 4 if any(self._menu.names) else 3, {"prices": self._menu.to_list()}
        else:
            version = 2 if wider or any(map(_is_wider, self.targets)) else 1
            demand = {"targets": [target.to_dict() for target in self.targets]}
        horizon = self.horizon.to_dict()
        is_implied = self._classes and horizon == self._classes.horizon(None)
        return {
            "format": version,
            "units": self.units,
            **wider,
            **demand,
            **({} if is_implied else {"horizon": horizon}),
            **({} if self.raised is None else {"raised": self.raised.to_dict()}),
        }


def _require_one(**ways: object) -> None:
    """Of the ways to say what arrives."""
    given = [key for key, value in ways.items() if value is not None]
    if not given:
        raise InputError("the key 'targets' is missing; add it")
    if given[1:]:
        raise InputError(
            f"it has both {given[0]} and {given[1]}; keep one, as {given[1]} make the targets"
        )


def _require_no_burden(salvage: Sequence[Scalar], reduced: str) -> None:
    for m, (before, after) in enumerate(pairwise(salvage)):
        if before is not after and not reals.is_at_most(before, after):
            raise InputError(
                f"salvage: it falls from m = {m} to {m + 1}, or may. {reduced} reduce to targets "
                "only if a unit is never a burden, or else a target would be given several"
            )


def _envelopes(menu: Menu, last: int | None) -> list[list[Offer]]:
    """Those of the periods up to where the menu stops changing, or the horizon ends."""
    if not (count := min(filter(None, (menu.steady, last)), default=0)):
        raise InputError(
            "prices: they change for ever, so they reduce to no list of targets; end the horizon, "
            "or let them settle, as with min(n, 100)"
        )
    limits.PERIODS.enforce(count)
    limits.WORK.enforce(count * len(menu.entries) * 100_000, "use fewer prices or periods")
    return [menu.envelope(n) for n in tracked(range(1, count + 1), count, "reading the menu")]


def menu_of(instance: Instance) -> Menu | None:
    return instance._menu


def classes_of(instance: Instance) -> tuple[BookingClass, ...]:
    """Empty, unless it was given by its booking classes."""
    return instance._classes.listed if instance._classes else ()


def envelope_in(instance: Instance, n: int) -> list[Offer]:
    return held(instance._envelopes, n - 1)


def _is_wider(target: Target) -> bool:
    chances, rewards, survival = parts_of(target)
    names_n = any("n" in formula.variables for formula in formulas_in((chances, rewards)))
    return isinstance(chances, tuple) or len(rewards) > 1 or survival != 1 or names_n


def written_data(instance: Instance) -> dict[str, object]:
    """The entries behind each datum: q, r, R, s and L."""
    chances, rewards, survival = zip(*map(parts_of, instance.targets), strict=True)
    horizons = tuple(
        tuple(given_keys(x).values()) for x in (instance.horizon, instance.raised) if x
    )
    if reduced := instance._menu or instance._classes:  # it also sets the number of targets
        chances = rewards = survival = reduced.entries
    return {"q": horizons, "r": chances, "R": rewards, "s": survival, "L": instance._salvage}


def parameters_in(entries: object) -> set[str]:
    return {name for formula in formulas_in(entries) for name, _ in formula.named}


def overridden(own: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    found = {read_name(name): value for name, value in own.items()}
    for name in map(read_name, values):
        if not found:
            raise InputError(f"{quoted(name)} cannot be set: the instance has no [parameters]")
        if name not in found:
            raise unknown("parameter", name, found)
    # One number, in place of a list, holds in every period.
    return found | {
        name: (value,) if isinstance(found[name], tuple) and not isinstance(value, tuple) else value
        for name, value in read_parameters(values).items()
    }


def _unused(instance: Instance, names: Iterable[str]) -> list[str]:
    wanted = set(map(read_name, names))
    return sorted(wanted and wanted - parameters_in(tuple(written_data(instance).values())))


def _no_effect(name: str) -> str:
    advice = next((place for keys, place in _PLACES.items() if name in keys), _ANY_KEY)
    return f"no formula names the parameter {name!r}, so it has no effect; {advice}"


def warn_of_unused(instance: Instance, names: Iterable[str]) -> None:
    """Of these parameters, if nothing names them; and of classes that never book."""
    last = instance.horizon.periods
    if last and last < len(classes_of(instance)):
        message = f"the horizon ends with period {last}, so the later classes never book"
        warnings.warn(message, InputWarning, stacklevel=3)
    for name in _unused(instance, names):
        warnings.warn(_no_effect(name), InputWarning, stacklevel=3)


def with_values(instance: Instance, values: Mapping[str, Any]) -> Instance:
    """The same instance with other values for some parameters, even ones that no formula names."""
    return remade(instance, parameters=overridden(instance.parameters, values))


def with_more_parameters(instance: Instance, values: Mapping[str, Fraction]) -> Instance:
    if not values:
        return instance
    return remade(instance, parameters={**instance.parameters, **values})


def require_used(instance: Instance, names: Iterable[str]) -> None:
    if unused := _unused(instance, names):
        raise InputError(f"no formula names the parameter {unused[0]!r}, so it has no effect")


def with_horizons(
    instance: Instance, horizon: HorizonLike, raised: HorizonLike | None = None
) -> Instance:
    """The same instance under other horizons."""
    return remade(instance, horizon=horizon, raised=raised)


def remade(instance: Instance, **changes: Any) -> Instance:
    """The same instance, but for these arguments of `Instance`."""
    if instance._classes:
        demand: dict[str, object] = {"classes": instance._classes.to_list()}
    elif instance._menu:
        demand = {"prices": instance._menu.to_list()}
    else:
        demand = {"targets": instance.targets}
    own = {
        "units": instance.units,
        "horizon": instance.horizon,
        "raised": instance.raised,
        "salvage": instance._salvage,
        "parameters": instance.parameters,
    }
    return assembled(**{**own, **demand, **changes})


def assembled(**keys: Any) -> Instance:
    """As `Instance`, but with no warning about the parameters that nothing names."""
    made = Instance.__new__(Instance)
    made._assemble(**keys)
    return made


def table_of(instance: Instance) -> Tabulation:
    return instance._table


def arrivals_in(instance: Instance, n: int) -> Arrivals:
    """The data of period n, but for its q."""
    return instance._table[n]


def period_data(instance: Instance, qs: Iterable[Scalar]) -> list[PeriodData]:
    """The data of periods 1, 2, ... under these q's."""
    if instance._table.steady == 1:
        return list(map(PeriodData, qs, repeat(instance._table[1])))
    return [PeriodData(q, instance._table[n]) for n, q in enumerate(qs, 1)]


def timeline(instance: Instance, schedule: Schedule | None = None) -> Schedule:
    """A schedule, by default the horizon's, that repeats only where all the data do."""
    return (schedule or schedule_of(instance.horizon)).repeating_from(instance._table.steady)


def distinct_arrivals(instance: Instance, count: int) -> Iterator[Arrivals]:
    """Those of the first `count` periods, up to where they stop changing."""
    periods = range(1, min(count, instance._table.steady or count) + 1)
    return map(instance._table.__getitem__, tracked(periods, len(periods), "tabling the data"))


def longest_rise(instance: Instance) -> int:
    """A j past which every reward is level, found without filling the table."""
    return instance._table.rise


def has_unit_demand(instance: Instance) -> bool:
    """Whether no target can be worth more than one unit, as far as the data are looked at."""
    table = instance._table
    periods = distinct_arrivals(instance, instance.horizon.periods or PERIODS_LOOKED_AT)
    distinct = {id(each.rewards): each.rewards for each in periods}.values()
    rows = (row[1 : table.rise + 1] for rewards in distinct for row in rewards)
    return not (table.survival or any(x != row[0] for row in rows for x in row))


def has_rational_data(instance: Instance, schedule: Schedule | None = None) -> bool:
    """Whether the instance can be solved exactly, under `schedule` or its own horizon."""
    table, schedule = instance._table, timeline(instance, schedule)
    if not schedule.is_rational:
        return False
    periods = range(1, min(filter(None, (schedule.distinct, table.rewards_steady))) + 1)
    rewards = (row[: table.rise + 1] for n in periods for row in table.rewards(n))
    rows = chain(rewards, table.survival or (), [table.salvage or ()])
    timed = range(1, min(filter(None, (schedule.distinct, table.chances_steady))) + 1)
    chances = (table[n].chances for n in timed if table.has_formula_chances)
    return not any(Real in map(type, row) for row in chain(rows, chances))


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
