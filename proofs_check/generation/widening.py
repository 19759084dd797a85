"""An instance of the paper's model, made to break those of its restrictions that are dropped."""

from collections.abc import Set
from fractions import Fraction
from random import Random
from typing import Any

from exact.model import hypotheses as h
from exact.model.instance import Instance, arrivals_in
from exact.model.target import Target
from proofs_check.generation.editable_instance import rewards_from, steps_of

_MOST_CHANGES = 4


def widened(rng: Random, instance: Instance, dropped: Set[str]) -> Instance:
    if dropped.isdisjoint(h.RESTRICTIONS):
        return instance

    def shares(count: int) -> list[Fraction]:
        return [Fraction(rng.choice((0, 1, 2, 3, 4, 4)), 4) for _ in range(count)]

    arrivals: Any = arrivals_in(instance, 1)
    periods, amounts, targets = rng.randint(2, _MOST_CHANGES), instance.units + 1, []
    for chance, row in zip(arrivals.chances[1:], arrivals.rewards, strict=True):
        keys: dict[str, Any] = {"probability": chance, "rewards": row}
        if h.CONSTANT_PROBABILITIES in dropped:
            keys["probability"] = [chance * share for share in shares(periods)]
        if h.CONSTANT_REWARDS in dropped:
            steps = (
                map(Fraction.__mul__, steps_of(row[1:]), shares(amounts)) for _ in range(periods)
            )
            keys["rewards"] = [(0, *rewards_from(each, dropped)) for each in steps]
        if h.SURE_SURVIVAL in dropped:
            keys["survival"] = rng.choice((list, sorted))(shares(amounts))
        targets.append(Target(**keys))
    salvage: Any = 0
    if h.NO_SALVAGE in dropped:
        worth = [Fraction(rng.randint(-2, 9)) for _ in range(amounts)]
        salvage = rng.choice((worth, (0, *rewards_from(worth[1:], set()))))
    return Instance(instance.units, targets, instance.horizon, instance.raised, salvage=salvage)
