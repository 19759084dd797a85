"""Vbar(1, M) alone."""

from dataclasses import dataclass, field
from typing import Literal

from exact.arithmetic.intervals import Number, stated
from exact.model.instance import Instance
from exact.results.notebook import Result


@dataclass(frozen=True, repr=False)
class Value(Result):
    """Vbar(1, M) alone, as `solve_value` returns it.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
        Whether values are `Fraction`s, or `Interval`s that contain the truth.
    method : str
        The method that was used.
    value : Fraction or Interval
    digits : int or None
        For an enclosure, the digits asked for.
    width_reached : bool
        Whether every value is at most 10**-digits wide.
    repeats_from : int or None
        The first period of a constant or cyclic tail, on which every later period can be read.
    """

    instance: Instance = field(repr=False)
    kind: Literal["exact", "enclosure"]
    method: str
    value: Number = field(repr=False)
    digits: int | None
    width_reached: bool
    repeats_from: int | None

    def _answer(self) -> str:
        return stated(f"Vbar(1,{self.instance.units})", self.value)
