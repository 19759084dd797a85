"""A rule's values and the three bounds on a batch, in plain doubles. They only nominate.

The bounds are for finite horizons, and are NaN where the exact ones are refused.
"""

from collections.abc import Callable

import numpy as np

from proofs_check.claims.batch_walk import Array, Tables
from proofs_check.claims.costs import Shape
from proofs_check.searching.batch_solver import CLOSE, MOST_SWEEPS, held, solved


def followed(tables: Tables, spend: Array, shape: Shape) -> dict[str, Array]:
    """`spend` is by instance, period, m and target. NaN spreads from a state that it lacks."""
    salvage, (count, stored) = tables["L"], tables["q"].shape
    amounts = np.arange(shape.units + 1, dtype=np.intp)[:, None]
    is_idle = (amounts == 0) | ~tables["reached"][:, :stored, None, None]
    spend = np.where(is_idle, 0.0, spend)
    rows = np.arange(count, dtype=np.intp)[:, None, None]
    targets = np.arange(shape.targets, dtype=np.intp)

    def period(position: int, later: Array) -> tuple[Array, Array, Array]:
        kept = tables["q"][:, position, None] * (later - salvage) + salvage
        j = np.nan_to_num(spend[:, position]).astype(np.intp)
        w = held(tables["R"], position)[rows, targets, j]
        w = w + tables["s"][rows, targets, j] * kept[rows, amounts - j] + 0 * spend[:, position]
        chances = held(tables["r"], position)
        return chances[:, :1] * kept + (chances[:, None, 1:] * w).sum(-1), kept, w

    later = salvage
    for _ in range(MOST_SWEEPS if shape.cycle else 0):
        before = later
        for position in reversed(range(shape.periods - 1, stored)):
            later, _, _ = period(position, later)
        if not (abs(later - before) > 1e-14 * abs(later)).any():
            break
    periods = []
    for position in reversed(range(stored)):
        periods.append(period(position, later))
        later = periods[-1][0]
    columns = zip(("Wbar", "Wkept", "W"), zip(*periods[::-1], strict=True), strict=True)
    return {"spend": spend, **{name: np.stack(each, 1) for name, each in columns}}


def _reaches(tables: Tables) -> Array:
    q = tables["q"]
    return np.hstack([np.ones((len(q), 1)), q[:, :-1].cumprod(1)])


def _known(tables: Tables, shape: Shape) -> Array:
    count, periods = tables["q"].shape

    def fixed(length: int) -> Array:
        q = np.hstack([np.ones((count, length - 1)), np.zeros((count, 1))])
        return solved({**tables, "q": q}, shape._replace(periods=length))["Vbar"]

    if tables["r"].shape[1] == tables["R"].shape[1] == 1:
        values = fixed(periods)[:, ::-1]
    else:
        values = np.stack([fixed(length)[:, 0] for length in range(1, periods + 1)], 1)
    return np.asarray(((_reaches(tables) * (1 - tables["q"]))[..., None] * values).sum(1))


def _is_plain(tables: Tables) -> Array:
    return np.asarray((tables["L"] == 0).all(1) & (tables["s"] == 1).all((1, 2)))


def _prophet(tables: Tables, shape: Shape) -> Array:
    steps, count = np.diff(tables["R"]), len(tables["q"])
    levels = np.sort(np.maximum(steps, 0).reshape(count, -1))
    amounts = np.arange(shape.units + 1, dtype=np.intp)
    # By instance, level and m: the mean number of increments taken that are at least that level.
    taken = np.zeros((*levels.shape, shape.units + 1))
    for position in reversed(range(shape.periods)):
        kept, chances = tables["q"][:, position, None, None] * taken, held(tables["r"], position)
        offered = (held(steps, position)[:, None] >= levels[..., None, None]).sum(-1)
        j = np.minimum(offered[..., None], amounts)
        outcomes = j + np.take_along_axis(kept[:, :, None], amounts - j, -1)
        taken = chances[:, :1, None] * kept + (chances[:, None, 1:, None] * outcomes).sum(2)
    value = (np.diff(levels, prepend=0)[..., None] * taken).sum(1)
    is_concave = (np.diff(steps) <= CLOSE * abs(steps[..., 1:])).all((1, 2, 3))
    return np.where((is_concave & _is_plain(tables))[:, None], value, np.nan)


def _fluid(tables: Tables, shape: Shape) -> Array:
    """The best c is sought among the increments and the mean rates, so it may come out high."""
    rewards, count = tables["R"], len(tables["q"])
    frequencies = _reaches(tables)[..., None] * tables["r"][..., 1:]
    if rewards.shape[1] == 1:
        frequencies = frequencies.sum(1, keepdims=True)
    amounts = np.arange(shape.units + 1, dtype=float)
    slopes = np.diff(rewards), rewards[..., 1:] / amounts[1:], np.zeros(count)
    prices = np.maximum(np.hstack([x.reshape(count, -1) for x in slopes]), 0)
    gains = np.maximum.accumulate(rewards[:, None] - prices[..., None, None, None] * amounts, -1)
    totals = prices[..., None] * amounts + (frequencies[:, None, ..., None] * gains).sum((2, 3))
    return np.where(_is_plain(tables)[:, None], totals.min(1), np.nan)


BOUNDS: dict[str, Callable[[Tables, Shape], Array]] = {
    "Known": _known,
    "Prophet": _prophet,
    "Fluid": _fluid,
}


def numbers_for_a_bound(shape: Shape, rewards_vary: bool) -> int:
    """About how many it takes on one instance."""
    rewards = shape.targets * (shape.units + 1)
    return shape.periods * rewards**2 * (shape.periods if rewards_vary else 1)
