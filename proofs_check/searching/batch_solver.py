"""(3') and (4') on a batch of instances, in plain doubles. A cycle is iterated until it settles."""

from typing import NamedTuple

import numpy as np

from proofs_check.claims.batch_walk import Array, Tables
from proofs_check.claims.costs import Shape
from proofs_check.claims.terms import PARAMETER
from proofs_check.generation.random_batches import Batch

# Numbers that are relatively so close are taken to be equal.
CLOSE = 1e-10
MOST_SWEEPS = 300


class _Period(NamedTuple):
    """By instance, then by target if it has one, then by m. `totals` are also by j."""

    vbar: Array
    kept: Array
    v: Array
    totals: Array


def _data(batch: Batch, shape: Shape, prime: str) -> dict[str, Array]:
    count, amounts = len(batch["q"]), shape.units + 1
    given = {
        "L": np.zeros((count, amounts)),
        "s": np.ones((count, shape.targets, amounts)),
        **batch,
    }
    q, then, r, steps, salvage, survival = (
        given.get(name + prime, given[name]) for name in ("q", "then", "r", "R", "L", "s")
    )
    qs = np.hstack([q, then if shape.cycle else np.zeros((count, 1))])
    first = np.ones((count, 1), dtype=bool)
    return {
        "q": qs,
        "r": np.concatenate([1 - r.sum(-1, keepdims=True), r], -1),
        "R": np.concatenate([np.zeros((*steps.shape[:-1], 1)), steps.cumsum(-1)], -1),
        "L": salvage,
        "s": survival,
        "reached": np.hstack([first, np.logical_and.accumulate(qs > 0, 1)]),
    }


def held(table: Array, position: int) -> Array:
    """Past its last period, that one holds."""
    return table[:, min(position, table.shape[1] - 1)]


def solve(batch: Batch, shape: Shape, prime: str) -> dict[str, Array]:
    """The tables of the first instances, or with a prime those of the second."""
    constants = {name: batch[name] for name in batch if name.startswith(PARAMETER)}
    return solved(_data(batch, shape, prime), shape) | constants


def solved(data: Tables, shape: Shape) -> dict[str, Array]:
    salvage, stored = data["L"], data["q"].shape[1]
    amounts = np.arange(shape.units + 1, dtype=np.intp)
    left = amounts[:, None] - amounts
    barred = np.where(left < 0, -np.inf, 0)

    def period(position: int, later: Array) -> _Period:
        kept = data["q"][:, position, None] * (later - salvage) + salvage
        rewards, chances = held(data["R"], position), held(data["r"], position)
        totals = rewards[:, :, None] + data["s"][:, :, None] * kept[:, None, left] + barred
        v = totals.max(-1)
        return _Period(chances[:, :1] * kept + (chances[:, 1:, None] * v).sum(1), kept, v, totals)

    later = salvage
    for _ in range(MOST_SWEEPS if shape.cycle else 0):
        before = later
        for position in reversed(range(shape.periods - 1, stored)):
            later = period(position, later).vbar
        if (abs(later - before) <= 1e-14 * abs(later)).all():
            break
    rows: dict[str, list[Array]] = {"Vbar": [], "U": [], "V": [], "k": [], "K": []}
    for position in reversed(range(stored)):
        later, kept, v, totals = period(position, later)
        optimal = totals >= (v - CLOSE * abs(v))[..., None]
        rows["Vbar"].append(later)
        rows["U"].append(kept)
        rows["V"].append(v.swapaxes(1, 2))
        rows["k"].append(optimal.argmax(-1).swapaxes(1, 2))
        rows["K"].append(shape.units - optimal[..., ::-1].argmax(-1).swapaxes(1, 2))
    return {**data, **{name: np.stack(each[::-1], 1) for name, each in rows.items()}}
