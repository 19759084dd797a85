"""An instance, and any second one, as arrays that can be cut down along each axis alike."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile
from typing import Any

import numpy as np

from exact.language.formulas import Parameters
from exact.model.horizon import Horizon
from exact.model.instance import Instance, assembled
from exact.model.target import Target
from proofs_check.claims.costs import Shape
from proofs_check.claims.terms import PARAMETER

# The axes of each array: periods n, the cycle c, targets i, and units from 1 (j) or from 0 (m).
# Data that do not vary have a period axis of length 1. A prime marks the second instance's.
# A real constant is an array of one number, under the operation of its node.
AXES = {"q": "n", "then": "c", "r": "ni", "R": "nij", "L": "m", "s": "im", PARAMETER: ""}


def datum_of(name: str) -> str:
    """The term that an array gives. A cycle is a part of q."""
    return "q" if name.startswith("then") else name[0]


def _shortest(values: list[Any]) -> Any:
    """The list as a file would have it: its one value, if it has only one."""
    return values if any(value != values[0] for value in values) else values[0]


@dataclass(frozen=True, eq=False)
class InstanceArrays:
    """Arrays of fractions, by the names in `AXES`."""

    arrays: Mapping[str, Any]

    def _get(self, name: str, primed: bool) -> Any:
        own = self.arrays.get(name, ())
        return self.arrays.get(f"{name}'", own) if primed else own

    @property
    def shape(self) -> Shape:
        periods = self.length("n") + 1
        return Shape(self.length("j"), self.length("i"), periods, cycle=self.length("c"))

    def length(self, axis: str) -> int:
        """The number of listed q's (n), of those in the cycle (c), of targets (i) or units (j)."""
        name = {"n": "q", "c": "then"}.get(axis, "R")
        return int(self.arrays[name].shape[AXES[name].index(axis)]) if name in self.arrays else 0

    @property
    def has_excess(self) -> bool:
        """Whether the chances of some period sum to more than 1."""
        return any(
            (x.sum(-1) > 1).any() for name, x in self.arrays.items() if datum_of(name) == "r"
        )

    @property
    def constants(self) -> dict[str, Fraction]:
        return {name[1:]: x[0] for name, x in self.arrays.items() if datum_of(name) == PARAMETER}

    def horizon(self, primed: bool = False) -> Horizon:
        q, then = tuple(self._get("q", primed)), tuple(self._get("then", primed))
        if not then or not all(q + then):
            return Horizon(q=tuple(takewhile(bool, q + then)))
        return Horizon(q=q or None, then=then if then[1:] else then[0])

    def instance(
        self,
        horizon: Horizon,
        raised: Horizon | None,
        primed: bool = False,
        parameters: Parameters | None = None,
    ) -> Instance:
        chances, rewards = self._get("r", primed), self._get("R", primed)
        targets = [
            Target(
                _shortest(chances[:, i].tolist()),
                _shortest([[0, *row] for row in rewards[:, i]]),
                survival=_shortest(self._get("s", primed)[i].tolist()) if "s" in self.arrays else 1,
            )
            for i in range(self.length("i"))
        ]
        salvage = _shortest(self._get("L", primed).tolist()) if "L" in self.arrays else 0
        return assembled(
            units=self.length("j"),
            targets=targets,
            horizon=horizon,
            raised=raised,
            salvage=salvage,
            parameters={**(parameters or {}), **self.constants} or None,
        )

    def numbers(self) -> list[Fraction]:
        return [number for array in self.arrays.values() for number in array.flat]

    def with_numbers(self, numbers: Iterable[Fraction]) -> "InstanceArrays":
        source = iter(numbers)
        return InstanceArrays(
            {
                name: np.fromiter(source, object, array.size).reshape(array.shape)
                for name, array in self.arrays.items()
            }
        )

    def _cut(self, axis: str, part: range) -> Iterator[tuple[str, Any]]:
        for name, array in self.arrays.items():
            axes = AXES.get(name.rstrip("'"), AXES[PARAMETER])
            if axis == "j" and "j" in axes:
                # A unit takes its increment with it.
                yield name, np.delete(np.diff(array, prepend=0), part, -1).cumsum(-1)
            elif axis == "j" and "m" in axes:
                yield name, np.delete(array, [j + 1 for j in part], -1)
            elif axis in axes and not (axis == "n" and len(axes) > 1 and len(array) == 1):
                yield name, np.delete(array, part, axes.index(axis))
            else:
                yield name, array

    def without(self, axis: str, part: range) -> "InstanceArrays":
        """With these positions on one axis left out."""
        return InstanceArrays(dict(self._cut(axis, part)))
