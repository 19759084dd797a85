"""Posted prices, and the targets to which they reduce.

If a unit that is kept is worth b, posting an entry gains chance * (price - b). The best gain is the
largest height of a point (chance, chance * price) above the line of slope b through the origin. It
is reached on the upper concave envelope, at the end of the last segment that is steeper than b, and
is the sum of width * (slope - b) over those segments. So each segment is a target with unit demand.
If the salvage does not fall then b is not negative, and only the rising segments matter.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import Any, NamedTuple

from gmpy2 import mpq

from exact.arithmetic import reals
from exact.arithmetic.rationals import from_gmp, sign_of
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located
from exact.language import functions
from exact.language.formulas import Entry, Parameters, described, held, value_of, written
from exact.language.keys import read_keys, read_tables
from exact.model.formula_tails import checked_probability
from exact.model.listings import Listing, read_listing, steady_from
from exact.model.schedule import ZERO
from exact.model.target import Target, derived_target, read_name, require_distinct
from exact.progress import tracked

_NUMBERS = ("price", "chance")
KEYS = ("name", *_NUMBERS)


class Offer(NamedTuple):
    """An entry of the menu in one period, by its number from 1. Number 0 is to post nothing."""

    number: int
    price: Scalar
    chance: Scalar


_CLOSED = Offer(0, Fraction(0), Fraction(0))


@dataclass(frozen=True)
class Menu:
    """Each entry's price and chance, as they were written; and its name, if it has one."""

    entries: tuple[tuple[Listing, Listing], ...]
    names: tuple[str | None, ...]

    @classmethod
    def read(cls, given: object, parameters: Parameters) -> "Menu":
        entries, names = [], []
        for number, table in enumerate(read_tables(given, "prices"), 1):
            with Located(f"price {number}"):
                keys, own = read_keys(table, KEYS, _NUMBERS), []
                for key in _NUMBERS:
                    with Located(key):
                        own.append(read_listing(keys[key], "n", parameters))
                with Located("name"):
                    names.append(read_name(keys.get("name")))
            entries.append((own[0], own[1]))
        require_distinct(names, "price")
        return cls(tuple(entries), tuple(names))

    def to_list(self) -> list[dict[str, object]]:
        return [
            {**({"name": name} if name else {}), "price": written(price), "chance": written(chance)}
            for name, (price, chance) in zip(self.names, self.entries, strict=True)
        ]

    @cached_property
    def steady(self) -> int | None:
        """A period from which it does not change, if one is known."""
        periods = [steady_from(listing) for entry in self.entries for listing in entry]
        return max(filter(None, periods)) if all(periods) else None

    def offers(self, n: int) -> list[Offer]:
        """To post nothing, and then each entry."""
        found = [_CLOSED]
        try:
            for number, (price, chance) in enumerate(self.entries, 1):
                paid = value_of(_in_period(price, n), n=n)
                sells = checked_probability(value_of(_in_period(chance, n), n=n), "its chance")
                found.append(Offer(number, paid, sells))
        except InputError:
            with Located(f"price {len(found)}" + ("" if self.steady == 1 else f" in period {n}")):
                raise
        return found

    def envelope(self, n: int) -> list[Offer]:
        """The corners of the rising part, from the origin. Of equal entries, the first."""
        offers = self.offers(n)
        origin, *points = _points(offers)

        def sign(number: Any) -> int:
            return _sign(number, n) if isinstance(number, Real) else sign_of(number)

        def order(one: _Point, other: _Point) -> int:
            """By chance, and the one that earns more first."""
            return sign(one.chance - other.chance) or sign(other.earned - one.earned)

        corners = [origin]
        for point in sorted(points, key=cmp_to_key(order)):
            if sign(point.earned - corners[-1].earned) > 0:
                while len(corners) > 1 and sign(_bend(corners[-2], corners[-1], point)) <= 0:
                    corners.pop()
                corners.append(point)
        return [offers[point.number] for point in corners]

    def _as_text(self, offer: Offer, n: int) -> tuple[str, str]:
        entry = self.entries[offer.number - 1] if offer.number else (Fraction(0), Fraction(0))
        price, chance = (
            re.sub(r"(?i)\bn\b", str(n), str(written(_in_period(x, n)))) for x in entry
        )
        return f"({price})*({chance})", f"({chance})"

    def _written(self, start: Offer, end: Offer, n: int) -> tuple[Entry, Entry]:
        """A segment's width and slope: as fractions, or else as formulas."""
        width, slope = segment(start, end)
        if isinstance(width, Fraction) and isinstance(slope, Fraction):
            return width, slope
        (low, left), (high, right) = self._as_text(start, n), self._as_text(end, n)
        return (
            described(width, f"{right} - {left}"),
            described(slope, f"({high} - {low})/({right} - {left})"),
        )

    def targets(self, envelopes: Sequence[Sequence[Offer]]) -> tuple[Target, ...]:
        """From the envelope of each period. Target t is the t-th segment, where there is one."""
        periods = tracked(enumerate(envelopes, 1), len(envelopes), "deriving targets")
        rows = [[self._written(*pair, n) for pair in pairwise(corners)] for n, corners in periods]
        found = []
        for at in range(max(1, *map(len, rows))):
            own = [row[at] if at < len(row) else (ZERO, ZERO) for row in rows]
            chances, rewards = [width for width, _ in own], [(ZERO, slope) for _, slope in own]
            found.append(derived_target(None, chances, rewards))
        return tuple(found)


class _Point(NamedTuple):
    """An offer in the plane: its chance, and what it earns on average."""

    number: int
    chance: Any
    earned: Any


def _points(offers: Sequence[Any]) -> list[_Point]:
    """In rationals of GMP, which are much the faster, unless some number is irrational."""
    if any(type(price) is Real or type(chance) is Real for _, price, chance in offers):
        return [_Point(number, chance, price * chance) for number, price, chance in offers]
    faster = [(number, _mpq(price), _mpq(chance)) for number, price, chance in offers]
    return [_Point(number, chance, price * chance) for number, price, chance in faster]


def _mpq(number: Fraction) -> Any:
    return mpq(*number.as_integer_ratio())


def segment(start: Offer, end: Offer) -> tuple[Scalar, Scalar]:
    """Its width and its slope."""
    left, right = _points([start, end])
    width, rise = right.chance - left.chance, right.earned - left.earned
    if not isinstance(width, Fraction | Real):
        return from_gmp(width), from_gmp(rise / width)
    width = reals.settled(width)
    return width, reals.settled(functions.apply("/", [rise, width]))


def _in_period(listing: Listing, n: int) -> Entry:
    return held(listing, n - 1) if isinstance(listing, tuple) else listing


def _bend(before: _Point, corner: _Point, after: _Point) -> Any:
    """Positive if the corner lies above the line between the other two."""
    width, whole_width = corner.chance - before.chance, after.chance - before.chance
    return (corner.earned - before.earned) * whole_width - (after.earned - before.earned) * width


def _sign(number: Scalar, n: int) -> int:
    if (sign := reals.sign(number)) is None:
        raise InputError(
            f"prices: in period {n} some entries may be equally good, and that cannot be decided; "
            "remove one, or round the numbers to fractions"
        )
    return sign
