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
