"""The ways in which a table may label its targets: all by number, all by name, or all by fare."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from exact.errors import InputError, quoted
from exact.model.instance import Instance, arrivals_in
from proofs_check.auditing.reading.printed_numbers import is_number, read_figure

NUMBERS, NAMES, FARES = WAYS = ("numbers", "names", "fares")
# Where names are looked for, if one could also be read as something else, as N and M can.
ANYWHERE, ACROSS, PAST_THE_CORNER, DOWN = "anywhere", "across", "past the corner", "down"


@dataclass(frozen=True)
class Naming:
    """`fares` are the rewards for one unit in period 1."""

    way: str
    names: Sequence[str | None]
    fares: Sequence[object] = ()
    place: str = ANYWHERE

    @classmethod
    def of(cls, instance: Instance, way: str, place: str = ANYWHERE) -> "Naming":
        names = [target.name for target in instance.targets]
        if way != FARES or not instance.units:
            return cls(way, names, (), place)
        return cls(way, names, [row[1] for row in arrivals_in(instance, 1).rewards], place)

    @property
    def by_number(self) -> "Naming":
        return replace(self, way=NUMBERS)

    @property
    def in_headings(self) -> "Naming":
        return self.by_number if self.place == DOWN else self

    @property
    def in_rows(self) -> "Naming":
        return self if self.place in (ANYWHERE, DOWN) else self.by_number

    def target(self, raw: str, text: str, *, in_any_case: bool = False) -> int | None:
        """The one target that has this name, or this fare. `raw` is the text with its markup."""
        if self.way == FARES:
            return self._with_fare(text)
        if self.way == NUMBERS:
            return None
        fold = str.casefold if in_any_case else str
        for spelling in (raw, text):
            found = [i for i, x in enumerate(self.names, 1) if x and fold(x) == fold(spelling)]
            if len(found) == 1:
                return found[0]
        return None

    def _with_fare(self, text: str) -> int | None:
        values: set[Fraction] = set()
        for mark in ".," if is_number(text) else "":
            with suppress(InputError):
                values.add(read_figure(text, mark).value)
        found = [i for i, fare in enumerate(self.fares, 1) if fare in values]
        return found[0] if len(found) == 1 else None

    def numbered(self, number: int, text: str) -> int:
        """The target that a plain number stands for. One that has no name keeps its number."""
        if self.way == NUMBERS:
            return number
        if target := self.target(text, text) or self.target("", str(number)):
            return target
        if self.way == NAMES and 1 <= number <= len(self.names) and not self.names[number - 1]:
            return number
        raise InputError(
            f"the label {quoted(text)} is not the {self.way[:-1]} of one target; label the targets "
            "all by number, all by name, or all by fare"
        )
