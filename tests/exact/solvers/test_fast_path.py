"""The fast path and `enclose` against the definition: with salvage, irrational data and menus."""

import json
import pickle
from fractions import Fraction as F
from itertools import accumulate
from random import Random

import numpy as np
import pytest

import exact
from exact import Instance, Interval, Target
from exact.arithmetic.intervals import as_interval
from exact.results.policy import UNDECIDED
from exact.solvers import corners, method_choice
from exact.solvers.concave import rounded_data
from exact.solvers.concave.merge import MERGE
from exact.solvers.fast_path import RoundedRun
from exact.solvers.method_choice import can_merge
from exact.solvers.pruning import rounded_run
from exact.solvers.pruning.recursion import PRUNING
from proofs_check import certify, evaluate, example, stress, verify
from tests import samples
from tests.benchmarks.family import batches, bomber
from tests.benchmarks.flights import flight, menu


def contains(bounds, truth):
    return bounds.lo <= as_interval(truth).hi and as_interval(truth).lo <= bounds.hi


def assert_agrees(instance, method):
    truth = exact.solve(instance, method="definition", digits=40)
    with np.errstate(all="raise"):
        run = RoundedRun(instance, method, truth.periods)
    assert contains(run.value, truth.value)
    for n, m, i in samples.states(instance, truth.periods):
        k, true_k = run.rows[n][i - 1][m], truth.k(n, m, i)
        if k == UNDECIDED:  # then it is all but a tie
            coarse = exact.solve(instance, method="definition", digits=0)
            assert truth.kind == "enclosure"
            assert len(coarse.optimal(n, m, i)) > 1
        else:
            assert k == true_k or (true_k is None and k in truth.optimal(n, m, i)), (n, m, i)


def concave(rng):
    """Small whole numbers, which tie often, each perhaps moved by about one rounding."""
    units, count, rise = rng.randint(1, 6), rng.randint(1, 3), rng.choice([1, 1, 3])
    factor = rng.choice(["1", "1", "sqrt(2)", "10**300", "10**-300"])

    def row(length, least):
        moves = [0, 0, 0, F(1, 2**52), F(1, 10**30)]
        steps = [rng.randint(least, 4) + rng.choice(moves) for _ in range(length)]
        return list(accumulate(sorted(steps, reverse=True), initial=F(0)))

    def written(numbers):
        return [
            f"({x})*{factor}" if factor != "sqrt(2)" or not x else f"{x}*sqrt(2)" for x in numbers
        ]

    chances = [0, F(1, count), F(1, 2 * count), f"exp(-n/3)/{count}", f"1/(n + {count})"]
    targets = [Target(rng.choice(chances), written(row(rise, 0))) for _ in range(count)]
    qs = [
        rng.choice([1, 1, F(1, 2), 1 - F(1, 2**53), "exp(-1/9)"]) for _ in range(rng.randint(0, 6))
    ]
    shift = rng.choice([0, 0, -7])
    salvage = rng.choice([0, "m", "2*m", "log(1 + m)", written(x + shift for x in row(units, -2))])
    return Instance(units, targets, qs, salvage=salvage)


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_concave_data_with_salvage_ties_and_irrational_numbers(first, monkeypatch):
    monkeypatch.setattr(corners, "_BREAK_EVEN", 0.4 if first == 40 else 3)
    merged = 0
    for seed in range(first, first + 40):
        instance = concave(Random(seed))
        assert_agrees(instance, PRUNING)
        if can_merge(instance):
            assert_agrees(instance, MERGE)
            merged += 1
    assert merged > 25


def test_the_bounds_of_the_merge_contain_those_of_the_definition():
    for instance in filter(can_merge, (concave(Random(seed)) for seed in range(60))):
        truth = exact.solve(instance, method="definition", digits=50)
        bounds = exact.solve(instance, enclose=True, digits=5)
        assert bounds.kind == "enclosure"
        for n, m, i in samples.states(instance, truth.periods):
            assert contains(bounds.v(n, m, i), truth.v(n, m, i))
            assert contains(bounds.vbar(n, m), truth.vbar(n, m))
            if truth.kind == "exact":
                assert bounds.k(n, m, i) == truth.k(n, m, i)
                assert set(truth.optimal(n, m, i)) <= set(bounds.optimal(n, m, i))


def test_the_wider_model():
    for seed in range(120):
        instance = exact.loads(json.dumps(samples.wider_document(Random(seed))))
        if instance.horizon.periods and instance.units:
            assert_agrees(instance, PRUNING)


@pytest.mark.parametrize(
    ("module", "method"), [(rounded_data, MERGE), (rounded_run, PRUNING)], ids=["merge", "pruning"]
)
def test_the_bound_on_the_error_is_needed(monkeypatch, module, method):
    monkeypatch.setattr(module, "relative_error", lambda *_: 0.0)
    instance = Instance(2, [Target("1/3001", [0, 1])], {"periods": 400}, salvage="m/11")
    with pytest.raises(AssertionError):
        assert_agrees(instance, method)


def test_stress_notices_a_fast_path_that_errs(monkeypatch):
    def run():
        return stress("lemma2", count=30, families=["ties"], jobs=1).verdict

    assert run() == "holds"
    monkeypatch.setattr(corners.Corners, "settled", lambda _: iter(()))
    assert run() == "fails"


@pytest.mark.parametrize("salvage", [1, -1])
def test_the_bombers_tiny_values_leave_nothing_in_doubt(salvage):
    survival = "1 - 0.829**j" if salvage > 0 else "0.829**j"
    chance = 0.99 if salvage > 0 else 1
    instance = Instance(8, [Target(chance, [0], survival=survival)], [1] * 199, salvage=salvage)
    assert_agrees(instance, PRUNING)
    run = RoundedRun(instance, PRUNING, range(1, 150))
    assert run.value.width < abs(run.value).lo / 10**11
    if salvage > 0:
        assert run.value.hi < F(1, 10**330)
        assert not run._corners.guess.doubts


def test_values_that_span_more_than_doubles_can():
    target = Target(1 - F(1, 10**90), [0], survival="1 - 0.5**j")
    assert_agrees(Instance(9, [target], {"periods": 12}, salvage=1), PRUNING)


@pytest.mark.parametrize(
    ("instance", "method"),
    [
        (flight(40, 400, salvage="20*m"), "float-merge"),
        (flight(40, 400, salvage="125*m"), "float-merge"),
        (flight(30, 60, chance="0.03*exp(-(26 - {c})*(60 - n)/600)"), "float-merge"),
        (menu(12, 60), "float-merge"),
        (bomber(30, 60), "pruning"),
        (batches(40, 5, 100), "pruning"),
    ],
    ids=["salvage", "salvage at a fare", "exp", "menu", "bomber", "batches"],
)
def test_each_variant_takes_the_fast_path(instance, method, monkeypatch):
    monkeypatch.setattr(method_choice, "_WORK_WORTH_FLOATS", 0)
    monkeypatch.setattr(method_choice, "_WORK_WORTH_PRUNING", 0)
    policy, value = (
        exact.solve_policy(instance),
        exact.solve_value(instance, digits=4, enclose=True),
    )
    slow = exact.solve(instance, method="merge" if method == "float-merge" else "definition")
    assert (policy.method, value.method, policy.is_decided) == (method, method, True)
    assert contains(value.value, slow.value)
    assert value.value.width <= F(1, 10**4)
    for n in slow.periods[::7]:
        for i in range(1, len(instance.targets) + 1):
            assert policy.row(n, i) == [slow.k(n, m, i) for m in range(instance.units + 1)]


@pytest.mark.parametrize("name", ["paper-4-1", "paper-4-2", "bomber", "prices", "airline"])
def test_enclose_gives_bounds_as_close_as_were_asked(name):
    instance = example(name)
    truth = exact.solve_value(instance).value
    for digits in (0, 40):
        value = exact.solve_value(instance, digits=digits, enclose=True)
        assert (value.kind, value.width_reached) == ("enclosure", True)
        assert truth in value.value
        assert value.value.width <= F(1, 10**digits)


def test_enclose_on_rules_bounds_and_certificates():
    instance, keys = (
        flight(4, 60, classes=3, chance="1/7"),
        {"bounds": ["known", "prophet", "fluid"]},
    )
    truth, bounds = (
        evaluate(instance, "if(i == 1, 1, m/3)", enclose=x, **keys) for x in (False, True)
    )
    assert (truth.kind, bounds.kind, bounds.width_reached) == ("exact", "enclosure", True)
    assert truth.rules[0].loss in as_interval(bounds.rules[0].loss)
    assert all(truth.bounds[name] in as_interval(x) for name, x in bounds.bounds.items())
    certificate = certify(instance, enclose=True, digits=8)
    assert verify(certificate)
    assert truth.value in Interval(*(F(certificate["value"][end]) for end in ("lo", "hi")))


def test_a_true_tie_keeps_its_k_beside_bounds():
    targets = [Target(0.3, [0, 0.8, 1.3, 1.6]), Target(0.6, [0, 0.6, 0.9, 1.1])]
    bounds = exact.solve(Instance(3, targets, [0.9, 0.5]), enclose=True)
    assert (bounds.k(2, 2, 2), bounds.optimal(2, 2, 2)) == (1, (1, 2))
    assert pickle.loads(pickle.dumps(bounds)).k(2, 2, 2) == 1


def test_the_terminal_shows_bounds_where_the_fraction_is_costly(seqalloc, monkeypatch):
    instance = flight(40, 400)
    monkeypatch.setattr(method_choice, "_COSTLY_WORK", 0)
    monkeypatch.setattr(method_choice, "_WORK_WORTH_FLOATS", 0)
    truth = exact.solve_value(instance).value
    for options in ([], ["--value"], ["--protection"], ["--periods", "3-5"], ["--digits", "30"]):
        words = seqalloc("solve", instance, *options).words
        lo, hi = words.partition("is in [")[2].partition("]")[0].split(", ")
        assert F(lo) <= truth <= F(hi)
        assert F(hi) - F(lo) <= F(1, 10**30 if "--digits" in options else 10**4)
        assert "add --exact" in words
    assert "Exact, by" in seqalloc("solve", instance, "--value", "--exact").out
    assert seqalloc("solve", instance, "--value", "--format", "json").json["value"] == str(truth)
    assert "add --exact" in seqalloc("evaluate", instance, "--rule", "1").words
    both = seqalloc(
        "solve", instance, "--policy", "--enclose", "--periods", "1", "--format", "json"
    )
    assert F(both.json["value"]["lo"]) <= truth <= F(both.json["value"]["hi"])
    assert seqalloc("solve", instance, "--enclose", "--exact").code == 2


def test_a_refusal_names_enclose_just_where_it_would_serve(seqalloc):
    long = flight(100, 128_899, classes=28, chance="({c} + 8)/1000000")
    refused = seqalloc("solve", long, "--value", "--digits", "3", "--format", "json")
    assert (refused.code, "--enclose" in refused.err) == (2, True)
    for option in ([], ["--enclose"]):
        served = seqalloc("solve", long, "--value", "--digits", "3", *option)
        assert (served.code, "is in [37939.968" in served.out) == (0, True)
    hopeless = Instance(100_000, [Target(0.5, "j**2")], {"periods": 100_000})
    refused = seqalloc("solve", hopeless, "--value")
    assert (refused.code, "--enclose" in refused.err) == (2, False)


def test_a_certificate_that_is_too_long_names_enclose(seqalloc, monkeypatch):
    limit = exact.limits.Limit("bytes in a certificate", 2_000_000)
    monkeypatch.setattr(exact.limits, "CERTIFICATE_BYTES", limit)
    instance = flight(6, 300, classes=2)
    refused = seqalloc("certify", instance, "--out", "c.json")
    assert (refused.code, "--enclose" in refused.err) == (2, True)
    assert seqalloc("certify", instance, "--out", "c.json", "--enclose").code == 0
    assert verify("c.json")
