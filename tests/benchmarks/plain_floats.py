"""The problems of flights.py as one would write them in numpy, with no bound on the error.

Each finds the policy, and returns the value. As a script it runs the one that is named.
"""

import math
import sys

import numpy as np


def _unit_demand(units, periods, fares, chances, salvage=0):
    value, policy = salvage * np.arange(units + 1.0), []
    for n in range(periods, 0, -1):
        gains = fares[:, None] - np.diff(value)
        policy.append(gains > 0)
        value[1:] += chances(n) @ np.maximum(gains, 0)
    return value[-1]


def flight(periods=10_000, count=26, salvage=0):
    c = np.arange(count)
    chances = 0.0008 + 0.00005 * c
    return _unit_demand(300, periods, 1200.0 - 43 * c, lambda n: chances, salvage)


def with_exp():
    c = np.arange(26)
    return _unit_demand(
        300, 1000, 1200.0 - 43 * c, lambda n: 0.03 * np.exp(-(26 - c) * (1000 - n) / 10_000)
    )


def menu():
    prices, value, policy = np.arange(50.0, 250, 5)[:, None], np.zeros(101), []
    for n in range(1000, 0, -1):
        gains = (250 + n / 10 - prices) / 400 * (prices - np.diff(value))
        policy.append(gains.argmax(axis=0))
        value[1:] += np.maximum(gains.max(axis=0), 0)
    return value[-1]


def bomber():
    m, j = np.ogrid[:101, :101]
    survival, value, policy = np.where(j <= m, 1 - 0.829**j, 0), np.ones(101), []
    for _ in range(500):
        totals = survival * value[m - j]
        policy.append(totals.argmax(axis=1))
        value = 0.17 * value + 0.83 * totals.max(axis=1)
    return value[-1]


def classes():
    m, d = np.ogrid[:301, :301]
    value = np.zeros(301)
    for c in reversed(range(10)):
        fare, mean, deviation = 200 + 90 * c, 60 - 5 * c, 20 - 1.5 * c
        below = [math.erfc((mean - x - 0.5) / deviation / 2**0.5) / 2 for x in range(300)]
        level = np.count_nonzero(np.diff(value) > fare)
        sold = np.clip(m - level, 0, d)
        value = (fare * sold + value[m - sold]) @ np.diff([0, *below, 1])
    return value[-1]


PROBLEMS = {
    "plain": flight,
    "salvage": lambda: flight(salvage=20),
    "exp": with_exp,
    "menu": menu,
    "bomber": bomber,
    "classes": classes,
    "long": lambda: flight(128_899, 28),
}

if __name__ == "__main__":
    print(PROBLEMS[sys.argv[1]]())
