"""Vbar(1, M) alone."""

from dataclasses import dataclass, field
from typing import Literal

from exact.instance import Instance
from exact.intervals import Number


@dataclass(frozen=True)
class Value:
    """The fields mean what they do on a `Solution`."""

    instance: Instance = field(repr=False)
    kind: Literal["exact", "enclosure"]
    method: str
    value: Number = field(repr=False)
    digits: int | None
    width_reached: bool
    repeats_from: int | None
