"""Booking classes, and the targets to which they reduce.

Class n books in period n. A demand of d is target d, which pays the fare for each of the first d
units. The seller sees the demand before deciding, where a booking limit is set before it is known.
With a concave salvage that is no advantage: the best limit is the same for every demand.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact import limits
from exact.arithmetic.rationals import brief
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, Located
from exact.language.formulas import (
    Entry,
    Parameters,
    described,
    rational_value,
    read_entry,
    written,
)
from exact.language.keys import read_keys, read_tables
from exact.model.demands import Demand
from exact.model.horizon import HorizonLike
from exact.model.schedule import ZERO
from exact.model.target import Target, derived_target, read_name, require_distinct

KEYS = ("name", "fare", "demand")


class BookingClass(NamedTuple):
    name: str | None
    written_fare: Entry
    demand: Demand

    @property
    def fare(self) -> Fraction:
        return rational_value(self.written_fare)


def _read_class(table: object, parameters: Parameters) -> BookingClass:
    keys = read_keys(table, KEYS, ("fare", "demand"))
    with Located("name"):
        name = read_name(keys.get("name"))
    with Located("fare"):
        fare = read_entry(keys["fare"], "", parameters)
        if (value := rational_value(fare)) < 0:
            raise InputError(f"{brief(value)} is negative; give a fare of 0 or more")
    with Located("demand"):
        return BookingClass(name, fare, Demand.read(keys["demand"], parameters))


@dataclass(frozen=True)
class Classes:
    """In the order in which they book."""

    listed: tuple[BookingClass, ...]

    @classmethod
    def read(cls, given: object, parameters: Parameters) -> "Classes":
        listed = []
        for number, table in enumerate(read_tables(given, "classes"), 1):
            with Located(f"class {number}"):
                listed.append(_read_class(table, parameters))
        require_distinct([each.name for each in listed], "class")
        return cls(tuple(listed))

    @property
    def entries(self) -> tuple[object, ...]:
        """Every number and formula that was written."""
        return tuple((each.written_fare, each.demand.entries) for each in self.listed)

    def to_list(self) -> list[dict[str, object]]:
        return [
            {
                **({"name": name} if name else {}),
                "fare": written(fare),
                "demand": demand.written(),
            }
            for name, fare, demand in self.listed
        ]

    def horizon(self, given: HorizonLike | None) -> HorizonLike:
        """A period for each class, unless the horizon says how long it is."""
        keys = {} if given is None else given
        if isinstance(keys, Mapping) and {str(key).strip().lower() for key in keys} <= {"discount"}:
            return {"periods": len(self.listed), **keys}
        return keys

    def chances(self, units: int) -> list[tuple[Scalar, ...]]:
        """r_0..r_I in each class's period, and then in all later ones, when nobody books."""
        limits.REWARD_CELLS.enforce(units * len(self.listed))
        rows: list[list[Scalar]] = []
        for number, each in enumerate(self.listed, 1):
            if each.demand.family not in (None, "uniform"):  # then any demand can come
                _enforce_size(units, units, len(self.listed))
            with Located(f"class {number}: demand"):
                rows.append(each.demand.chances(units))
        width = max(2, *map(len, rows))
        _enforce_size(units, width - 1, len(rows))
        rows.append([Fraction(1)])
        return [(*row, *[ZERO] * (width - len(row))) for row in rows]

    def targets(self, chances: Sequence[Sequence[Scalar]]) -> tuple[Target, ...]:
        most = len(chances[0]) - 1
        takings = [tuple(each.fare * j for j in range(most + 1)) for each in self.listed]
        laws = [*(str(each.demand) for each in self.listed), ""]
        return tuple(
            derived_target(
                f"demand {d}",
                [
                    described(row[d], f"Pr({law} {'>=' if d == most else '='} {d})")
                    for law, row in zip(laws, chances, strict=True)
                ],
                [row[: d + 1] for row in takings],
            )
            for d in range(1, most + 1)
        )


def _enforce_size(units: int, largest_demand: int, classes: int) -> None:
    mend = "each class counts the units times its largest demand"
    limits.REWARD_CELLS.enforce(units * largest_demand * classes, mend)
