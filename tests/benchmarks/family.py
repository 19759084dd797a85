"""The instances that the benchmarks use."""

from fractions import Fraction
from itertools import accumulate, pairwise
from random import Random

from exact import Instance, Target


def family_instance(units, targets, periods):
    """Probabilities and reward increments in hundredths; q in thousandths, from 0.999 to 0.9.

    `periods` is a count, or any other horizon.
    """
    rng = Random(0)
    cuts = [0, *sorted(rng.sample(range(1, 100), targets))]
    listed = []
    for low, high in pairwise(cuts):
        steps = sorted((rng.randint(1, 10_000) for _ in range(units)), reverse=True)
        rewards = [Fraction(total, 100) for total in accumulate(steps, initial=0)]
        listed.append(Target(Fraction(high - low, 100), rewards))
    if isinstance(periods, int):
        periods = [Fraction(999 - 99 * n // (periods - 2), 1000) for n in range(periods - 1)]
    return Instance(units, listed, periods)


def revenue(seats, fares, periods, varying=False):
    """Fares of 100, 200, ..., which together arrive with chance 0.9.

    They are equally likely, or else the low ones start as the likeliest and end as the rarest.
    """

    def chance(fare):
        tilt = f" * (1 + {2 * fare - fares - 1}/{fares} * (2*n/{periods} - 1))"
        return f"0.9/{fares}" + tilt * varying

    targets = [Target(chance(fare), [0, 100 * fare]) for fare in range(1, fares + 1)]
    return Instance(seats, targets, {"periods": periods})


def batches(units, targets, periods):
    """Orders of 1 to 12 units, all or nothing, which together arrive with chance 0.85."""
    rng = Random(0)
    orders = [(size := rng.randint(1, 12), size * rng.randint(50, 150)) for _ in range(targets)]
    chance = Fraction(85, 100 * targets)
    listed = [Target(chance, [0] * size + [worth]) for size, worth in orders]
    return Instance(units, listed, {"periods": periods})


def bomber(units, periods):
    enemy = Target(0.83, [0], survival="1 - 0.829**j")
    return Instance(units, [enemy], {"periods": periods}, salvage=1)
