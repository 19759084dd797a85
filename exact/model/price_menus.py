"""Posted prices, and the targets to which they reduce.

If a unit that is kept is worth b, posting an entry gains chance * (price - b). The best gain is the
largest height of a point (chance, chance * price) above the line of slope b through the origin. It
is reached on the upper concave envelope, at the end of the last segment that is steeper than b, and
is the sum of width * (slope - b) over those segments. So each segment is a target with unit demand.
If the salvage does not fall then b is not negative, and only the rising segments matter.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, Located
from exact.language import functions
from exact.language.formulas import Entry, Parameters, held, is_list, value_of, written
from exact.language.keys import read_keys
from exact.model.formula_tails import checked_probability
from exact.model.listings import Listing, read_listing, steady_from
from exact.progress import tracked

KEYS = ("price", "chance")


class Offer(NamedTuple):
    """An entry of the menu in one period, by its number from 1. Number 0 is to post nothing."""

    number: int
    price: Scalar
    chance: Scalar


_CLOSED = Offer(0, Fraction(0), Fraction(0))


@dataclass(frozen=True)
class Menu:
    """Each entry's price and chance, as they were written."""

    entries: tuple[tuple[Listing, Listing], ...]

    @classmethod
    def read(cls, given: object, parameters: Parameters) -> "Menu":
        if not (listed := list(given) if is_list(given) and isinstance(given, Iterable) else []):
            raise InputError(
                "prices: a list of one or more entries is needed; "
                "in TOML each starts with [[prices]], in double brackets"
            )
        limits.TARGETS.enforce(len(listed))
        entries = []
        for number, table in enumerate(listed, 1):
            with Located(f"price {number}"):
                keys, own = read_keys(table, KEYS, KEYS), []
                for key in KEYS:
                    with Located(key):
                        own.append(read_listing(keys[key], "n", parameters))
            entries.append((own[0], own[1]))
        return cls(tuple(entries))

    def to_list(self) -> list[dict[str, object]]:
        return [dict(zip(KEYS, map(written, entry), strict=True)) for entry in self.entries]

    @cached_property
    def steady(self) -> int | None:
        """A period from which it does not change, if one is known."""
        periods = [steady_from(listing) for entry in self.entries for listing in entry]
        return max(filter(None, periods)) if all(periods) else None

    def offers(self, n: int) -> list[Offer]:
        """To post nothing, and then each entry."""
        found = [_CLOSED]
        for number, entry in enumerate(self.entries, 1):
            with Located(
                f"price {number}" if self.steady == 1 else f"price {number} in period {n}"
            ):
                price, chance = (value_of(_in_period(x, n), n=n) for x in entry)
                found.append(Offer(number, price, checked_probability(chance, "its chance")))
        return found

    def envelope(self, n: int) -> list[Offer]:
        """The corners of the rising part, from the origin. Of equal entries, the first."""

        def order(one: Offer, other: Offer) -> int:
            """By chance, and the one that earns more first."""
            return _sign(one.chance - other.chance, n) or _sign(_earned(other) - _earned(one), n)

        corners = [_CLOSED]
        for offer in sorted(self.offers(n)[1:], key=cmp_to_key(order)):
            if _sign(_rise(corners[-1], offer), n) > 0:
                while len(corners) > 1 and _sign(_bend(corners[-2], corners[-1], offer), n) <= 0:
                    corners.pop()
                corners.append(offer)
        return corners

    def _as_text(self, offer: Offer, n: int) -> tuple[str, str]:
        entry = self.entries[offer.number - 1] if offer.number else (Fraction(0), Fraction(0))
        price, chance = (
            re.sub(r"(?i)\bn\b", str(n), str(written(_in_period(x, n)))) for x in entry
        )
        return f"({price})*({chance})", f"({chance})"

    def _written(self, start: Offer, end: Offer, n: int) -> tuple[object, object]:
        """A segment's width and slope: as fractions, or else as formulas."""
        width, slope = segment(start, end)
        if isinstance(width, Fraction) and isinstance(slope, Fraction):
            return width, slope
        (low, left), (high, right) = self._as_text(start, n), self._as_text(end, n)
        texts = f"{right} - {left}", f"({high} - {low})/({right} - {left})"
        return (
            width if isinstance(width, Fraction) else texts[0],
            slope if isinstance(slope, Fraction) else texts[1],
        )

    def targets(self, envelopes: Sequence[Sequence[Offer]]) -> list[Mapping[str, object]]:
        """From the envelope of each period. Target t is the t-th segment, where there is one."""
        periods = tracked(enumerate(envelopes, 1), len(envelopes), "deriving targets")
        rows = [[self._written(*pair, n) for pair in pairwise(corners)] for n, corners in periods]
        found: list[Mapping[str, object]] = []
        for at in range(max(1, *map(len, rows))):
            own = [row[at] if at < len(row) else (Fraction(0), Fraction(0)) for row in rows]
            chances, rewards = [width for width, _ in own], [[0, slope] for _, slope in own]
            found.append({"probability": _shortest(chances), "rewards": _shortest(rewards)})
        return found


def segment(start: Offer, end: Offer) -> tuple[Scalar, Scalar]:
    """Its width and its slope."""
    width = reals.settled(end.chance - start.chance)
    return width, reals.settled(functions.apply("/", [_rise(start, end), width]))


def _in_period(listing: Listing, n: int) -> Entry:
    return held(listing, n - 1) if isinstance(listing, tuple) else listing


def _shortest(by_period: Sequence[object]) -> object:
    return by_period if any(x != by_period[0] for x in by_period) else by_period[0]


def _earned(offer: Offer) -> Scalar:
    return offer.price * offer.chance


def _rise(start: Offer, end: Offer) -> Scalar:
    return _earned(end) - _earned(start)


def _bend(before: Offer, corner: Offer, after: Offer) -> Scalar:
    """Positive if the corner lies above the line between the other two."""
    width, whole_width = corner.chance - before.chance, after.chance - before.chance
    return _rise(before, corner) * whole_width - _rise(before, after) * width


def _sign(number: Scalar, n: int) -> int:
    if (sign := reals.sign(number)) is None:
        raise InputError(
            f"prices: in period {n} some entries may be equally good, and that cannot be decided; "
            "remove one, or round the numbers to fractions"
        )
    return sign
