"""A policy in the terms of revenue management: protection levels and posted prices."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from exact.arithmetic import reals
from exact.arithmetic.intervals import Number
from exact.errors import InputError
from exact.model.booking_classes import BookingClass
from exact.model.instance import Instance, classes_of, envelope_in, menu_of
from exact.model.price_menus import Offer
from exact.progress import tracked
from exact.results.notebook import data_frame
from exact.results.period import Period

if TYPE_CHECKING:
    from pandas import DataFrame

_STATES_AT_A_TIME = 200_000
TIE, OPEN_TIE, UNDECIDED, NOT_MONOTONE = "tie", "tie undecided", "undecided", "not monotone"


class Level(NamedTuple):
    """The largest m at which nothing is spent is `least`, or if undecided at most `greatest`."""

    least: int
    greatest: int
    remarks: tuple[str, ...]

    @property
    def certain(self) -> int | None:
        return self.least if self.least == self.greatest else None


class Choice(NamedTuple):
    """Bounds on k by target and m, as arrays; with the period, if its values are known."""

    lo: Any
    hi: Any
    period: Period | None = None


def choice_in(period: Period) -> Choice:
    import numpy

    lo = numpy.array([row.lo for row in period.k], dtype=int)
    is_exact = all(row.lo is row.hi for row in period.k)
    return Choice(lo, lo if is_exact else numpy.array([x.hi for x in period.k], dtype=int), period)


class ClassLevel(NamedTuple):
    """Class n, with the seats held back from it; and its booking limit, which is all the rest."""

    n: int
    booking: BookingClass
    level: Level
    limit: Level


def levels_of(choice: Choice) -> list[Level]:
    lo, hi, period = choice
    least = (hi.shape[1] - 1 - (hi[:, ::-1] == 0).argmax(1)).tolist()
    greatest = least if lo is hi else (lo.shape[1] - 1 - (lo[:, ::-1] == 0).argmax(1)).tolist()
    ties = [""] * len(least)
    for index, m in enumerate(least) if period else ():
        if period and len((choices := period.choices(m, index)).optimal) > 1:
            ties[index] = TIE if choices.certain else OPEN_TIE
    return list(map(_level, least, greatest, (hi[:, 1:] < lo[:, :-1]).any(1).tolist(), ties))


@lru_cache(maxsize=4096)
def _level(least: int, greatest: int, falls: bool, tie: str) -> Level:
    remarks = UNDECIDED if least < greatest else "", NOT_MONOTONE if falls else "", tie
    return Level(least, greatest, tuple(filter(None, remarks)))


def posted_of(instance: Instance, n: int, choice: Choice) -> list[Offer | None]:
    """For each m, the entry at the end of the last segment accepted; None if undecided."""
    corners = envelope_in(instance, n)
    counts = ((k[: len(corners) - 1] > 0).sum(0).tolist() for k in choice[:2])
    return [corners[a] if a == b else None for a, b in zip(*counts, strict=True)]


def price_of(offer: Offer | None) -> Number | None:
    return reals.as_number(offer.price) if offer and offer.number else None


def price_names(instance: Instance) -> Sequence[str | None]:
    """Those of the menu's entries; empty if none has one."""
    menu = menu_of(instance)
    return menu.names if menu and any(menu.names) else ()


def name_of(instance: Instance, offer: Offer | None) -> str | None:
    names = price_names(instance)
    return names[offer.number - 1] if names and offer and offer.number else None


def require_menu(instance: Instance) -> None:
    if not menu_of(instance):
        own = "classes" if classes_of(instance) else "targets"
        raise InputError(f"posted prices need an instance with [[prices]]; this one has [[{own}]]")


class RevenueViews:
    """What a `Solution` and a `Policy` both offer."""

    instance: Instance
    periods: range

    def _choice(self, n: int) -> Choice:
        raise NotImplementedError

    def _levels(self, periods: range) -> list[Level]:
        """By period, and then by target."""
        return [level for n in periods for level in levels_of(self._choice(n))]

    def protection_levels(self) -> "DataFrame":
        """For each period and target, the largest m at which nothing is spent.

        Returns
        -------
        pandas.DataFrame
            With the columns n, i, level and remark. An undecided level is missing. The remark says
            if k is not monotone in m, and for a `Solution` if the level rests on a tie.

        Raises
        ------
        ModuleNotFoundError
            Without pandas.
        """
        rows = (
            (n, i, level.certain, ", ".join(level.remarks))
            for n, own in levels_in(self, self.periods)
            for i, level in enumerate(own, 1)
        )
        return data_frame(("n", "i", "level", "remark"), rows, floats=False)

    def class_levels(self) -> "DataFrame":
        """For each booking class, the seats held back from it, and the most that it may book.

        Returns
        -------
        pandas.DataFrame
            With the columns n, name, fare, protection and limit, for the classes of the periods
            listed. An undecided level is missing.

        Raises
        ------
        InputError
            If the instance has no booking classes.
        ModuleNotFoundError
            Without pandas.
        """
        if not classes_of(self.instance):
            raise InputError("class levels need an instance with [[classes]]")
        rows = (
            (x.n, x.booking.name, x.booking.fare, x.level.certain, x.limit.certain)
            for x in levels_by_class(self)
        )
        return data_frame(("n", "name", "fare", "protection", "limit"), rows, floats=False)

    def posted_prices(self, *, floats: bool = False) -> "DataFrame":
        """For each period and m, the entry of the menu to post.

        Parameters
        ----------
        floats : bool
            Whether to turn exact prices into floats.

        Returns
        -------
        pandas.DataFrame
            With the columns n, m, entry and price. Entries count from 1. Entry 0 is to post
            nothing, and has no price. An undecided entry is missing. If the menu has names, a
            column has them too.

        Raises
        ------
        InputError
            If the instance has no menu.
        ModuleNotFoundError
            Without pandas.
        """
        require_menu(self.instance)
        header = ["n", "m", "entry", "price", *(["name"] if price_names(self.instance) else [])]
        rows = (
            (n, m, offer and offer.number, price_of(offer), name_of(self.instance, offer))
            for n in self.periods
            for m, offer in enumerate(posted_in(self, n))
        )
        return data_frame(header, (row[: len(header)] for row in rows), floats)


def levels_in(result: RevenueViews, periods: range) -> Iterator[tuple[int, Sequence[Level]]]:
    count = len(result.instance.targets)
    step = 1 + _STATES_AT_A_TIME // (count * (result.instance.units + 1))
    for start in tracked(range(0, len(periods), step), -(-len(periods) // step), "reading levels"):
        part = periods[start : start + step]
        levels = result._levels(part)
        yield from ((n, levels[at * count : (at + 1) * count]) for at, n in enumerate(part))


def levels_at(result: RevenueViews, n: int) -> list[Level]:
    return levels_of(result._choice(n))


def posted_in(result: RevenueViews, n: int) -> list[Offer | None]:
    return posted_of(result.instance, n, result._choice(n))


def levels_by_class(result: RevenueViews) -> Iterator[ClassLevel]:
    """A class gets nothing just where its largest demand does."""
    units = result.instance.units
    for n, booking in enumerate(classes_of(result.instance), 1):
        if n in result.periods:
            level = levels_at(result, n)[-1]
            limit = Level(units - level.greatest, units - level.least, ())
            yield ClassLevel(n, booking, level, limit)
