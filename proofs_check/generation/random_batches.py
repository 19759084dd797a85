"""Batches of random instances in doubles, each drawn in one of many plain or extreme styles.

The arrays are those of `InstanceArrays` with the batch as a first axis, except that R holds
increments. Every number is a short fraction, so that it can be recovered exactly.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from exact.model import hypotheses as h
from proofs_check.claims.costs import Shape
from proofs_check.claims.terms import PARAMETER
from proofs_check.generation.instance_arrays import InstanceArrays, datum_of

Batch: TypeAlias = Mapping[str, Any]
_SIMPLE = [top / bottom for bottom in range(1, 10) for top in range(1, bottom + 1)]
_EXTREME = [1, 1, 1, 1 - 1e-4, 0.99, 0.9, 0.5, 0.1, 0.01, 1e-4, 1e-6]
# A larger q would make a cycle slow to iterate.
_HIGHEST_IN_A_CYCLE = 0.9
_STYLES_IN_A_BATCH = 6
REALS = (0, 1, 2, 2, 3, 5, 10, 1000, 0.5, 0.5, 0.25, 0.1, 0.9, 1.5, -1, -2, -0.5)


class Drawer:
    """Draws batches that meet the hypotheses kept. `constants` are the claim's own numbers.

    Each name in `let` gets a real number.
    """

    def __init__(
        self,
        seed: int,
        dropped: Set[str],
        primed: Set[str],
        constants: Iterable[Fraction],
        let: Sequence[str] = (),
    ) -> None:
        self.rng = np.random.default_rng(seed)
        self.dropped = dropped
        self.primed = primed
        self.let = let
        own = [x for x in map(abs, constants) if 1e-9 < x < 1e9]
        near = [y for x in own for y in (x, 1 / x, x * 2, x / 2, x * 1001 / 1000, x * 999 / 1000)]
        self.exactly = {float(x): x for x in near}
        self.constants = [*self.exactly, 1.0]
        self.shares = [y for x in self.constants if x <= 1 for y in (x, 1 - x or 1)]

    def _one_of(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]

    def _shares(self, shape: tuple[int, ...]) -> Any:
        """Numbers in (0, 1]."""
        fine = np.arange(1, 101, dtype=float) / 100
        pool = self._one_of(
            _SIMPLE, _SIMPLE, _SIMPLE, _EXTREME, _EXTREME, self.shares, [1, 0.5], fine
        )
        return self.rng.choice(np.array(pool, dtype=float), shape)

    def _qs(self, count: int, shape: Shape) -> Any:
        size = count, shape.periods - 1 + shape.cycle
        qs, level = self._shares(size), self._shares((count, 1))
        style = self._one_of("any", "any", "any", "high", "level", "ones", "spike")
        if style == "high":
            qs = np.maximum(qs, self._shares(size))
        elif style != "any":
            rare = (self.rng.random(size) * size[1] < 1) & (style != "level")
            qs = np.where(
                rare & self._one_of(True, style == "spike"), qs, 1 if style == "ones" else level
            )
        if h.MONOTONE_Q not in self.dropped:
            qs = np.sort(qs)[:, ::-1].copy()
        if shape.cycle:
            qs[:, -1] = np.minimum(qs[:, -1], _HIGHEST_IN_A_CYCLE)
            if h.MONOTONE_Q not in self.dropped:
                qs[:, -shape.cycle :] = qs[:, -1:]
        return qs

    def _chances(self, size: tuple[int, ...]) -> Any:
        if self._one_of(True, False):
            weights = self.rng.integers(
                self._one_of(0, 1), self._one_of(2, 4, 9), (*size[:-1], size[-1] + 1)
            )
            weights[..., 0] *= self._one_of(0, 1, 1)
            return weights[..., 1:] / np.maximum(weights.sum(-1, keepdims=True), 1)
        chances = self._shares(size)
        chances[self.rng.random(size) <= self._one_of(0, 0, 0.3)] = 0
        return np.where(chances.sum(-1, keepdims=True) > 1, chances / size[-1], chances)

    def _increments(self, size: tuple[int, ...]) -> Any:
        pool = self._one_of(
            range(10),
            range(10),
            range(4),
            [0, 0, 1, 2],
            range(90, 100),
            range(100),
            self.constants,
            [1],
            [0, 1e-3, 1, 1e3],
        )
        steps = self.rng.choice(np.array(pool, dtype=float), size)
        style = self._one_of("any", "any", "any", "linear", "linear", "capped", "scaled", "alike")
        rows = *size[:-1], 1
        if style in ("linear", "capped"):
            cap = self.rng.integers(1, size[-1] + 2, rows) if style == "capped" else size[-1]
            steps = np.where(np.arange(size[-1], dtype=np.intp) < cap, steps[..., :1], 0.0)
        elif style == "scaled":
            steps *= self.rng.choice([1, 1, 2, 10, 1000, 0.01], rows)
        elif style == "alike":
            steps[..., :, :] = steps[..., :1, :].copy()
        if h.NONDECREASING in self.dropped:
            steps *= np.where(self.rng.random(size) < self._one_of(0, 0.3), -1, 1)
        return steps if h.CONCAVE in self.dropped else np.sort(steps)[..., ::-1]

    def _first(self, count: int, shape: Shape) -> dict[str, Any]:
        units, targets, periods, _ = shape
        r, rewards = (periods if name in self.dropped else 1 for name in h.RESTRICTIONS[:2])
        batch = {
            "q": self._qs(count, shape),
            "r": self._chances((count, r, targets)),
            "R": self._increments((count, rewards, targets, units)),
        }
        if h.NO_SALVAGE in self.dropped:
            worth = self.rng.integers(self._one_of(0, -3), 10, (count, units + 1)).astype(float)
            batch["L"] = self._one_of(worth, np.sort(worth), np.ones_like(worth))
        if h.SURE_SURVIVAL in self.dropped:
            chances = self._shares((count, targets, units + 1))
            chances[self.rng.random(chances.shape) <= self._one_of(0, 0.3)] = 0
            batch["s"] = self._one_of(chances, np.sort(chances))
        return batch

    def _pair(self, name: str, one: Any, fresh: Any) -> tuple[Any, Any]:
        """A datum of both instances. Mostly one is the larger, which is what people assume."""
        style = self._one_of("larger", "larger", "smaller", "scaled", "same", "any")
        if name == "q" and style in ("larger", "any") and self._one_of(True, False):
            # One horizon ends sooner.
            ends = self.rng.integers(0, one.shape[1] + 1, (len(one), 1))
            one = np.where(np.arange(one.shape[1], dtype=np.intp) < ends, one, 0.0)
        if style == "larger":
            other = (
                one + (1 - one.sum(-1, keepdims=True)) * fresh
                if name == "r"
                else np.maximum(one, fresh)
            )
        elif style == "smaller" and name == "R":
            other = np.diff(np.minimum(one.cumsum(-1), fresh.cumsum(-1)), prepend=0)
        elif style == "scaled":
            other = one * self._one_of(0.5, *self.shares)
        else:
            other = {"smaller": np.minimum(one, fresh), "same": one, "any": fresh}[style]
        return (one, other) if self._one_of(True, False) else (other, one)

    def draw(self, count: int, shape: Shape) -> Batch:
        """At least `count` instances, in a few styles."""
        styles = min(count, _STYLES_IN_A_BATCH)
        parts = [self._in_one_style(-(-count // styles), shape) for _ in range(styles)]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def near(self, batch: Batch, position: int, fresh: Batch) -> Batch:
        """Instances between one of a batch and fresh ones. Such mixtures keep the hypotheses."""
        mixed, count = {}, len(fresh["q"])
        shares = {x: self.rng.choice([0, 0, 0.1, 0.25, 0.5, 1], count) for x in "qrRLs"}
        if self.let:
            shares[PARAMETER] = self.rng.choice([0, 0, 0.5, 1], count)
        for name, array in fresh.items():
            share = shares[datum_of(name)].reshape(-1, *[1] * (array.ndim - 1))
            mixed[name] = batch[name][position] * (1 - share) + array * share
        return mixed

    def _in_one_style(self, count: int, shape: Shape) -> Batch:
        batch = self._first(count, shape)
        fresh = self._first(count, shape) if self.primed else {}
        for name in sorted(fresh.keys() & self.primed):
            batch[name], batch[f"{name}'"] = self._pair(name, batch[name], fresh[name])
        for name in self.let:
            batch[PARAMETER + name] = self.rng.choice([*REALS, *self.constants], (count, 1))
        for prime in ("", "'") if "q" in self.primed else ("",):
            batch[f"q{prime}"], batch[f"then{prime}"] = np.split(
                batch[f"q{prime}"], [shape.periods - 1], 1
            )
        return batch

    def _fraction(self, number: float) -> Fraction:
        simple = (Fraction(number).limit_denominator(10**digits) for digits in (2, 4, 6, 8, 12))
        near = (x for x in simple if abs(x - number) <= 1e-11 * abs(number) + 1e-14)
        return self.exactly.get(number) or next(near, Fraction(number))

    def inexact(self, arrays: InstanceArrays) -> dict[str, Any]:
        """The reverse of `exact`."""
        steps = {
            n: np.diff(x, prepend=0) if datum_of(n) == "R" else x for n, x in arrays.arrays.items()
        }
        return {name: array.astype(float) for name, array in steps.items()}

    def exact(self, batch: Batch, position: int) -> InstanceArrays:
        """One instance of a batch in fractions."""
        convert = np.frompyfunc(self._fraction, 1, 1)
        arrays = {name: convert(array[position]) for name, array in batch.items()}
        return InstanceArrays(
            {n: x.cumsum(-1) if datum_of(n) == "R" else x for n, x in arrays.items()}
        )
