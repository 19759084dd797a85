"""Pruning against brute force, on ties, on near-ties beyond any double, and on huge numbers."""

import json
from fractions import Fraction as F
from random import Random

import pytest

import exact
from exact import Instance, Target
from exact.solvers.pruning import recursion, rounded_run
from tests import samples
from tests.benchmarks.family import batches, bomber
from tests.brute_force import Truth


def agrees(document):
    instance, truth = exact.loads(json.dumps(document)), Truth.of(document)
    solution = exact.solve(instance, method="pruning")
    policy = exact.solve_policy(instance, method="pruning")
    assert exact.solve_value(instance, method="pruning").value == truth.vbar(1, instance.units)
    for state in samples.states(instance, solution.periods):
        optimal = truth.optimal(*state)
        assert solution.k(*state) == policy.k(*state) == optimal[0], state
        assert (solution.v(*state), solution.optimal(*state)) == (truth.v(*state), tuple(optimal))
    return solution.method == policy.method == "pruning"


@pytest.mark.parametrize("few", [0, 5])
def test_small_instances_of_the_wider_model(few, monkeypatch):
    monkeypatch.setattr(recursion, "FEW_AMOUNTS", few)
    assert all(agrees(samples.wider_document(Random(seed))) for seed in range(120))


def near_ties(rng):
    """Small whole numbers, each moved by nothing or by very little, on a scale of any size."""
    units, count, is_batch = rng.randint(6, 11), rng.randint(1, 3), rng.random() < 0.5
    scale, tiny = rng.choice([1, 1, F(1, 10**400), 10**400]), F(1, 10 ** rng.choice([15, 34, 400]))

    def moved(number):
        return number + tiny * rng.choice([0, 0, 1, 2])

    def row(low):
        sizes = rng.sample(range(1, units + 1), 2) if is_batch else range(1, units + 1)
        worth = {j: moved(j + rng.choice([0, 0, 0, low])) for j in sizes}
        return [str(scale * worth.get(j, 0)) for j in range(units + 1)]

    targets = [
        {"probability": rng.choice(["1/3", "1/3", "1/7", 0]), "rewards": row(-1)}
        for _ in range(count)
    ]
    document = {"units": units, "targets": targets}
    if not is_batch and rng.random() < 0.7:
        for target in targets:
            chances = (rng.choice([1, 1 - moved(0), moved(F(1, 2)), 0]) for _ in range(units + 1))
            target["survival"] = [str(x) for x in sorted(chances)]
            target["rewards"] = rng.choice([target["rewards"], [0]])
        document["salvage"] = rng.choice([str(scale), str(-scale), row(-9)])
    q = [str(rng.choice([1, 1, 1, 1 - tiny, F(2, 3)])) for _ in range(rng.randint(0, 3))]
    return document | {"horizon": {"q": q}}


@pytest.mark.parametrize("first", [0, 40, 80])
def test_near_ties(first):
    assert all(agrees(near_ties(Random(seed))) for seed in range(first, first + 40))


def test_the_doubles_margin_is_needed(monkeypatch):
    monkeypatch.setattr(rounded_run, "NEAR", 0)
    with pytest.raises(AssertionError):
        test_near_ties(0)


@pytest.mark.parametrize(
    "instance",
    [
        batches(40, 5, 700),
        batches(12, 140, 6),
        bomber(260, 2),
        bomber(40, 30),
        Instance(30, [Target("1/(n+1)", "n*floor(j/12)"), Target(0.5, [0, 0, 3])], [0.99] * 150),
    ],
    ids=["long", "many targets", "near 1", "near 0", "varying"],
)
def test_it_equals_the_definition_at_size(instance):
    slow = exact.solve_policy(instance, method="definition")
    for periods in (None, (2, 2)):
        fast = exact.solve_policy(instance, periods=periods, method="pruning")
        for n in fast.periods:
            for i in range(1, len(instance.targets) + 1):
                assert fast.row(n, i) == slow.row(n, i)
    values = [exact.solve_value(instance, method=x).value for x in ("pruning", "definition")]
    assert values[0] == values[1]


def test_auto_prunes_only_what_is_large_and_exact():
    assert exact.solve_value(batches(100, 5, 50)).method == "pruning"
    assert exact.solve_value(batches(10, 5, 5)).method == "definition"
    irrational = Instance(3, [Target(1, "sqrt(j)")], {"periods": 2})
    with pytest.raises(exact.InputError, match="needs an exact answer"):
        exact.solve(irrational, method="pruning")
