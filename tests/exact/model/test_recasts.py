"""Each recast in the guide to revenue management, against the problem's own recursion."""

from fractions import Fraction as F
from functools import cache
from itertools import combinations, product
from math import prod

import pytest

import exact
from exact import Instance, Target


def test_customers_who_choose_among_the_fares(seqalloc):
    fares, weights, units, periods = {"Y": 80, "M": 50, "K": 45}, {"Y": 1, "M": 2, "K": 6}, 3, 7
    offers = [offer for size in (1, 2, 3) for offer in combinations(fares, size)]

    def chances(offer):
        return {x: F(weights[x], 3 + sum(weights[y] for y in offer)) for x in offer}

    def total(offer, n, m):
        gain = sum(p * (fares[x] + value(n + 1, m - 1)) for x, p in chances(offer).items())
        return gain + (1 - sum(chances(offer).values())) * value(n + 1, m)

    @cache
    def value(n, m):
        return max(total(offer, n, m) for offer in [(), *offers]) if m and n <= periods else 0

    def as_a_price(offer):
        sale = sum(chances(offer).values())
        paid = sum(p * fares[x] for x, p in chances(offer).items())
        return {"name": "+".join(offer), "chance": sale, "price": paid / sale}

    instance = Instance(units, None, {"periods": periods}, prices=list(map(as_a_price, offers)))
    printed = seqalloc("solve", instance, "--format", "json").json
    assert F(printed["value"]) == value(1, units)
    for period, m in product(printed["periods"], range(1, units + 1)):
        name = printed["price_names"][period["posted"][m] - 1]
        assert total(name.split("+"), period["n"], m) == value(period["n"], m)


def test_a_cost_for_each_unit_left():
    menu, cost, units, periods = {10: F(1, 5), 6: F(1, 2), 1: F(9, 10)}, 4, 4, 5

    @cache
    def value(n, m):
        if n > periods or not m:
            return -cost * m
        kept, sold = value(n + 1, m), value(n + 1, m - 1)
        return max(kept, *(p * (price + sold) + (1 - p) * kept for price, p in menu.items()))

    prices = [{"price": price + cost, "chance": p} for price, p in menu.items()]
    instance = Instance(units, None, {"periods": periods}, prices=prices)
    assert exact.solve(instance).value - cost * units == value(1, units)


@pytest.mark.parametrize("cost", [F(1, 10), F(1), F(9)])
def test_a_cost_for_each_period_in_which_one_unit_is_kept(cost):
    q, offers = F(9, 10), range(1, 7)

    def value_of(least):
        taken = [offer for offer in offers if offer >= least]
        waits = 1 - F(len(taken), 6)
        return (F(sum(taken), 6) - waits * cost) / (1 - waits * q)

    targets = [Target(F(1, 6), [0, offer]) for offer in offers]
    instance = Instance(1, targets, q, salvage=[0, -cost / (1 - q)])
    assert exact.solve(instance).value == max(map(value_of, range(1, 8)))


def one_target_for_each_period(rewards, survivals, salvage=0):
    count = len(survivals)
    targets = [
        Target([int(n == own) for n in range(count)], rewards, survival=survival)
        for own, survival in enumerate(survivals)
    ]
    return Instance(len(survivals[0]) - 1, targets, {"periods": count}, salvage=salvage)


def plans(units, periods):
    return (plan for plan in product(range(units + 1), repeat=periods) if sum(plan) <= units)


def test_survival_that_varies_by_period():
    rewards = [0, 3, 5, 6]
    survivals = [[1 - miss ** (j + 1) for j in range(4)] for miss in (F(1, 2), F(4, 5), F(1, 9))]

    def earned(plan):
        alive = [prod(survivals[n][plan[n]] for n in range(end)) for end in range(3)]
        return sum(chance * rewards[j] for chance, j in zip(alive, plan, strict=True))

    instance = one_target_for_each_period(rewards, survivals)
    assert exact.solve(instance).value == max(map(earned, plans(3, 3)))


def test_the_least_product_of_chances_of_failure():
    failures = [[F(x, 100) for x in row] for row in ([50, 22, 17], [70, 45, 20], [90, 40, 35])]
    least = min(prod(failures[n][j] for n, j in enumerate(plan)) for plan in plans(2, 3))
    assert exact.solve(one_target_for_each_period([0, 0], failures, -1)).value == -least


def test_an_endless_queue_where_to_fire_nothing_is_fatal():
    units, kill = 9, [1 - F(2, 5) ** j for j in range(10)]

    @cache
    def kills(m):
        return max((kill[j] * (1 + kills(m - j)) for j in range(1, m + 1)), default=0)

    instance = Instance(units, [Target(1, kill, survival=kill)], {"periods": units})
    assert exact.solve(instance).value == kills(units)
