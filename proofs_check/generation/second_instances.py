"""For `stress`: a second instance that differs from a given one in some of its data."""

from collections.abc import Set
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import Any, cast

from exact.model.hypotheses import CONCAVE
from exact.model.instance import Instance, table_of
from exact.model.schedule import schedule_of
from exact.model.target import Target
from proofs_check.generation.editable_instance import Draft, Fractions, ordered, steps_of


def _moved(rng: Random, numbers: Fractions, limit: Fraction) -> Fractions:
    """Some of the numbers, each a part of the way to the limit."""
    return tuple(x + (limit - x) * Fraction(rng.choice((0, 1, 3)), 4) for x in numbers)


def _other_chances(rng: Random, chances: Fractions, is_up: int) -> Fractions:
    nothing, own = chances[0], chances[1:]
    more = _moved(rng, (Fraction(0),) * len(own), nothing / len(own))
    return tuple(map(Fraction.__add__, own, more)) if is_up else _moved(rng, own, Fraction(0))


def _other_rewards(rng: Random, row: Fractions, limit: Fraction, dropped: Set[str]) -> Fractions:
    steps = _moved(rng, tuple(steps_of(row[1:])), limit)
    return row[0], *accumulate(steps if CONCAVE in dropped else sorted(steps, reverse=True))


def second_instance(
    rng: Random, instance: Instance, primed: Set[str], dropped: Set[str]
) -> Instance:
    """Each primed datum is moved one way, up or down, and still meets the hypotheses kept."""
    table, schedule, horizon = table_of(instance), schedule_of(instance.horizon), instance.horizon
    periods = range(1, (table.steady or 1) + 1)
    chances: Any = [table.chances(n) for n in periods[: table.chances_steady]]
    rewards: Any = [table.rewards(n) for n in periods[: table.rewards_steady]]
    if "r" in primed:
        is_up = rng.randint(0, 1)
        chances = [(r[0], *_other_chances(rng, r, is_up)) for r in chances]
    if "R" in primed:
        limit = rng.choice((0, 2)) * max(abs(x) for rows in rewards for row in rows for x in row)
        rewards = [[_other_rewards(rng, row, limit, dropped) for row in rows] for rows in rewards]
    survival: Any = table.survival or [1] * len(instance.targets)
    if "s" in primed and table.survival:
        limit = Fraction(rng.randint(0, 1))
        survival = [_moved(rng, row, limit) for row in survival]
    salvage: Any = table.salvage or 0
    if "L" in primed and salvage:
        salvage = _moved(rng, salvage, rng.choice((min, max))(*salvage, Fraction(0)))
    targets = [
        Target(
            [r[i + 1] for r in chances] if chances[1:] else chances[0][i + 1],
            [rows[i] for rows in rewards] if rewards[1:] else rewards[0][i],
            survival=survival[i],
        )
        for i in range(len(instance.targets))
    ]
    if "q" in primed and not schedule.tail:
        limit, cycle = Fraction(rng.randint(0, 1)), cast(Fractions, schedule.cycle)
        then = tuple(x + (limit - x) / 4 for x in cycle)
        prefix = _moved(rng, cast(Fractions, schedule.prefix), limit)
        q = ordered([*prefix, *then[:1]], dropped)
        if then and q[-1] != then[0]:  # the sorting moved it
            then = q[-1:]
        horizon = Draft((), (), q[: len(prefix)], then).horizon()
    return Instance(instance.units, targets, horizon, salvage=salvage)
