"""Answers found without the solvers, from an instance's written form alone."""

from fractions import Fraction
from itertools import product

import mpmath


def plain_data(instance):
    """Probabilities and full reward lists of an instance whose rewards are listed."""
    targets = instance.to_dict()["targets"]
    rewards = [[Fraction(x) for x in target["rewards"]] for target in targets]
    return (
        [Fraction(target["probability"]) for target in targets],
        [[row[min(j, len(row) - 1)] for j in range(instance.units + 1)] for row in rewards],
    )


def best_of_all_policies(instance, qs, units, first=None):
    """The best expected reward over every policy, each summed over every run of arrivals.

    There is no recursion on values here. `first` = (i, j) fixes the first arrival and action.
    """
    chances, rewards = plain_data(instance)
    chances = [1 - sum(chances), *chances]
    kinds = range(len(chances))
    states = [(n, m, i) for n in range(len(qs)) for m in range(1, units + 1) for i in kinds[1:]]
    states = [(n, m, i) for n, m, i in states if n or (m == units and not first)]

    def earned(policy, arrivals):
        left, alive, total, likelihood = units, Fraction(1), Fraction(0), Fraction(1)
        for n, i in enumerate(arrivals):
            forced = first and n == 0
            likelihood *= (i == first[0]) if forced else chances[i]
            j = 0 if i == 0 else first[1] if forced else policy.get((n, left, i), 0)
            total += alive * rewards[i - 1][j]
            left, alive = left - j, alive * qs[n]
        return likelihood * total

    runs = list(product(kinds, repeat=len(qs)))
    return max(
        sum(earned(dict(zip(states, actions, strict=True)), run) for run in runs)
        for actions in product(*(range(m + 1) for _, m, _ in states))
    )


def transcription(units, chances, rewards, qs, after=None):
    """(3') and (4') on any number type: for each period, Vbar, V and the optimal j."""
    later, periods = after or [0] * (units + 1), []
    for q in reversed(qs):
        v, optimal = [], []
        for reward in rewards:
            totals = [
                [reward[j] + q * later[m - j] for j in range(m + 1)] for m in range(units + 1)
            ]
            v.append([max(row) for row in totals])
            optimal.append(
                [
                    tuple(j for j, total in enumerate(row) if total == best)
                    for row, best in zip(totals, v[-1], strict=True)
                ]
            )
        later = [
            (1 - sum(chances)) * q * later[m]
            + sum(r * row[m] for r, row in zip(chances, v, strict=True))
            for m in range(units + 1)
        ]
        periods.append((later, v, optimal))
    return periods[::-1]


def to_mpf(number):
    return mpmath.mpf(number.numerator) / number.denominator
