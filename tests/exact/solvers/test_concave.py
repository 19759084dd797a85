"""The merge solvers against the definition solver."""

from fractions import Fraction as F
from itertools import accumulate
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Target, solve
from exact.arithmetic.intervals import as_interval
from exact.model.instance import period_data
from exact.model.schedule import schedule_of
from exact.solvers import corners, method_choice
from exact.solvers.concave import big_integer_arrays, certified_doubles, increments
from exact.solvers.concave import unit_demand as medians
from exact.solvers.concave.meet_in_the_middle import PolicyEvaluator
from exact.solvers.concave.merge import MERGE
from exact.solvers.concave.rounded_data import Rounded
from exact.solvers.fast_path import RoundedRun
from exact.solvers.integer_data import Scaling
from proofs_check.generation.families import FAMILIES
from tests.benchmarks.family import family_instance
from tests.samples import finite, instances, paper_with, states, unit_demand


def assert_agree(instance):
    fast, slow = solve(instance), solve(instance, method="definition")
    assert (fast.method, slow.method) == ("merge", "definition")
    for state in states(instance, slow.periods):
        for ours, theirs in zip(
            (fast.v(*state), fast.vbar(*state[:2])),
            (slow.v(*state), slow.vbar(*state[:2])),
            strict=True,
        ):
            ours, theirs = as_interval(ours), as_interval(theirs)
            assert max(ours.lo, theirs.lo) <= min(ours.hi, theirs.hi)
        assert (fast.k(*state), fast.optimal(*state)) == (slow.k(*state), slow.optimal(*state))
    if instance.horizon.periods and instance.units:
        assert_floats_agree(instance, slow)


def assert_floats_agree(instance, truth):
    schedule = schedule_of(instance.horizon)
    rows = RoundedRun(instance, MERGE, truth.periods).rows
    for n, m, i in states(instance, truth.periods):
        assert rows[n][i - 1][m] == truth.k(n, m, i)
    evaluator = PolicyEvaluator(Scaling(instance), period_data(instance, schedule.prefix))
    assert not evaluator.fits or evaluator.value(rows) == truth.value


@pytest.mark.parametrize("dropped", [{"monotone-q"}, {"monotone-q", "nondecreasing-rewards"}])
@pytest.mark.parametrize("family", FAMILIES)
def test_values_k_and_ties_agree_on_every_adversarial_family(family, dropped):
    for seed in range(12):
        assert_agree(FAMILIES[family].instance(Random(seed), dropped))


@pytest.mark.parametrize("grouped", [True, False])
@given(instance=instances(units=7, concave=True))
def test_both_ways_of_mixing_agree_with_the_definition(grouped, instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(increments, "is_grouped", lambda *_: grouped)
        assert_agree(instance)


def test_hundreds_of_targets():
    assert_agree(unit_demand(2, [F(1, 600)] * 600, range(1, 601), [1, 0.5]))


HUGE, TINY = F(10**400), F(1, 10**400)
HARD = {
    "unit demand, q = 1": unit_demand(6, [0.3, 0.6], [200, 100], {"periods": 150}),
    "the best offer is sure": unit_demand(4, [0.5, 0.5, 0], [3, 3, 4], {"periods": 20}),
    "a plateau": unit_demand(40, [0.01, 0.9], [2, 1], {"periods": 160}),
    "huge": unit_demand(3, [0.3, 0.6], [2 * HUGE, HUGE], {"periods": 9, "discount": 0.9}),
    "tiny": unit_demand(3, [0.3, 0.6], [2 * TINY, TINY], {"periods": 9, "discount": 0.9}),
    "both": Instance(3, [Target(0.5, [0, HUGE, HUGE + TINY]), Target(0.5, [0, TINY])], [1, 1, 1]),
    "q underflows": Instance(2, [Target(1, [0, 1]), Target(0, [0, TINY])], [TINY, 2 * TINY, 1]),
    "subnormal": unit_demand(2, [0.5, 0], [1, F(3, 2**1074)], [F(5, 2**1074), F(7, 2**1074)]),
    "tiny chances": unit_demand(2, [TINY, 0], [1, 2 * TINY], {"periods": 6}),
    "nothing to earn": unit_demand(2, [0.5, 0.5], [0, -1], [1]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", HARD)
def test_floats_on_hard_instances(name):
    with np.errstate(all="raise"):
        assert_floats_agree(HARD[name], solve(HARD[name], method="definition"))


@given(instances(finite, concave=True), st.integers(-70, -44), st.sampled_from([-1, 0, 1]))
def test_floats_on_ties_missed_by_about_one_rounding(base, exponent, sign):
    base = Instance(base.units or 1, base.targets, [F(6, 7), *base.horizon.to_dict()["q"]])
    later = solve(base)
    rewards = [
        F(6, 7) * later.vbar(2, m) * (1 + sign * F(2) ** exponent) for m in range(base.units + 1)
    ]
    instance = Instance(base.units, [*base.targets, Target(0, rewards)], base.horizon)
    assert_floats_agree(instance, solve(instance, method="definition"))


def doubts_of(instance, guess):
    qs = schedule_of(instance.horizon).prefix
    rounded = Rounded(instance, period_data(instance, qs))
    with np.errstate(under="ignore"):
        return guess(rounded, range(1, len(qs) + 1)).doubts


def test_floats_alone_settle_what_is_not_close():
    for instance in (family_instance(30, 3, 40), HARD["unit demand, q = 1"], HARD["huge"]):
        assert len(doubts_of(instance, certified_doubles.by_sorting)) <= 1


@pytest.mark.parametrize("discount", [1, 1 - F(1, 10**30)])
def test_a_second_pass_settles_a_plateau_that_doubles_cannot_see(monkeypatch, discount):
    instance = unit_demand(120, [0.02, 0.95], [2, 1], {"periods": 150, "discount": discount})
    assert not doubts_of(instance, medians.by_medians)
    assert_floats_agree(instance, solve(instance, method="definition"))
    monkeypatch.setattr(medians, "_MOST_SECOND_PASSES", 0)
    assert len(doubts_of(instance, medians.by_medians)) > 20


@st.composite
def varying(draw):
    """Few fares and simple chances, which tie often, and change from period to period."""
    periods, rise = draw(st.integers(1, 14)), draw(st.sampled_from([1, 1, 2]))

    def by_period(items):
        return draw(st.lists(items, min_size=1, max_size=draw(st.sampled_from([1, periods]))))

    steps = st.lists(st.integers(0, 4), min_size=rise, max_size=rise)
    rewards = steps.map(lambda x: [0, *accumulate(sorted(x, reverse=True))])
    count = draw(st.integers(1, 3))
    chances = st.sampled_from([0, F(1, count), F(1, 2 * count), F(1, count) - F(1, 10**19)])
    qs = st.sampled_from([1, 1, F(1, 2), 1 - F(1, 2**53), 1 - F(1, 10**25)])
    targets = [Target(by_period(chances), by_period(rewards)) for _ in range(count)]
    return Instance(draw(st.integers(1, 7)), targets, [draw(qs) for _ in range(periods - 1)])


@given(varying(), st.sampled_from([1, 20, 10**5]), st.data())
def test_floats_on_data_that_vary_in_any_window_and_block(instance, block, data):
    truth = solve(instance, method="definition")
    first = data.draw(st.sampled_from(truth.periods))
    window = range(first, data.draw(st.integers(first, truth.periods[-1])) + 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(medians, "_BLOCK", block)
        patch.setattr(corners, "_FIRST_MARGIN", 1 if block == 1 else 32)
        patch.setattr(corners, "_BREAK_EVEN", 0.4 if block == 1 else 3)
        rows = RoundedRun(instance, MERGE, window).rows
    for n, m, i in states(instance, window):
        assert rows[n][i - 1][m] == truth.k(n, m, i)


@given(varying(), st.integers(-75, -40), st.sampled_from([-1, 0, 1]), st.data())
def test_a_fare_that_misses_a_worth_by_about_one_rounding(base, exponent, sign, data):
    solution = solve(base)
    n, m = data.draw(st.sampled_from(solution.periods)), data.draw(st.integers(1, base.units))
    worth = solution.q(max(n - 1, 1)) * (solution.vbar(n, m) - solution.vbar(n, m - 1))
    probe = Target(0, [0, worth * (1 + sign * F(2) ** exponent)])
    instance = Instance(base.units, [*base.targets, probe], base.horizon)
    truth = solve(instance, method="definition")
    rows = RoundedRun(instance, MERGE, truth.periods).rows
    assert np.array_equal(np.array(list(rows.values())), truth.to_numpy("k").transpose(0, 2, 1))


def test_near_ties_are_settled_on_an_instance_with_parameters():
    targets = [Target("p", [0, 2]), Target(0.25, [0, 1])]
    instance = Instance(2, targets, [1, F(4, 5)], parameters={"p": 0.5})
    assert doubts_of(instance, medians.by_medians)
    assert_floats_agree(instance, solve(instance, method="definition"))


@pytest.mark.parametrize("name", ["a plateau", "both", "tiny chances"])
def test_more_bits_settle_doubts_before_exact_numbers_do(monkeypatch, name):
    monkeypatch.setattr(corners, "_BREAK_EVEN", 0.4)
    monkeypatch.setattr(corners, "_FIRST_MARGIN", 1)
    assert_floats_agree(HARD[name], solve(HARD[name], method="definition"))


@pytest.mark.parametrize("weight_bits", [16, big_integer_arrays.MOST_WEIGHT_BITS])
def test_limbs_are_exact_under_the_heaviest_weights(monkeypatch, weight_bits):
    monkeypatch.setattr(big_integer_arrays, "_BLOCK", 100)
    rng, count, steps, most = Random(0), 7, 40, 2**weight_bits - 1
    numbers = big_integer_arrays.Integers(count, 1, 2 ** (weight_bits * steps + 70), 2, weight_bits)
    plain = [1] * count
    for step in range(1, steps):
        sources = np.array([[rng.randrange(count + 1) for _ in plain] for _ in range(2)])
        shares, factor = (
            [2**62 - 1 - rng.randrange(2) for _ in plain],
            2 ** (weight_bits * step) - 1,
        )
        numbers.combine(np.array([most - 1, 1]), sources, factor << 70, (np.array(shares), factor))
        padded = [*plain, 0]
        plain = [
            (most - 1) * padded[a] + padded[b] + c * factor
            for a, b, c in zip(*sources, shares, strict=True)
        ]
        assert numbers.values() == plain
        assert numbers.dot(np.array(shares)) == sum(map(int.__mul__, shares, plain))


def test_solve_picks_the_method_and_says_which(monkeypatch, seqalloc):
    large, lumpy = family_instance(200, 2, 30), Instance(2, [Target(1, [0, 0, 1])], [0.5])
    monkeypatch.setattr(method_choice, "_WORK_WORTH_FLOATS", 0)
    truth = solve(large)
    value, policy = exact.solve_value(large), exact.solve_policy(large, periods=(3, 9))
    assert (value.method, policy.method, value.value) == ("float-merge", "float-merge", truth.value)
    assert policy.row(3, 2) == [truth.k(3, m, 2) for m in range(201)]
    assert exact.solve_policy(lumpy).method == exact.solve_value(lumpy).method == "definition"
    with pytest.raises(InputError, match="concave"):
        solve(lumpy, method="merge")
    assert "by the merge method" in seqalloc("solve", paper_with(0.8)).out
    for option in ([], ["--value"], ["--policy"]):
        ran = seqalloc("solve", paper_with([0.8]), *option, "--method", "definition")
        assert "by the definition method" in ran.out


@given(st.lists(st.integers(-2, 3), max_size=5), st.integers(0, 7))
def test_the_test_of_concavity(steps, units):
    rewards = [0, *accumulate(steps)]
    padded = (steps + [0] * units)[:units]
    met = exact.hypotheses(Instance(units, [Target(1, rewards)], []))
    assert met["concave-rewards"] == (padded == sorted(padded, reverse=True))
    assert met["nondecreasing-rewards"] == all(step >= 0 for step in padded)


@pytest.mark.parametrize("place", [0, 28, 29, 30, 31, 60, 68])
@pytest.mark.parametrize("scale", [1, F(1, 7**500)])
def test_one_bend_is_found_wherever_it_lies_in_a_long_row(place, scale):
    steps = [F(1, j) for j in range(1, 71)]
    for changed, name in ((steps[place] + F(1, 10**9), "concave"), (-1, "nondecreasing")):
        for row, is_met in (
            (steps, True),
            ([*steps[: place + 1], changed, *steps[place + 2 :]], False),
        ):
            instance = Instance(
                70, [Target(1, [scale * x for x in accumulate(row, initial=0)])], []
            )
            assert exact.hypotheses(instance)[f"{name}-rewards"] is is_met


def test_no_array_takes_the_platforms_integer_width(monkeypatch):
    """Before numpy 2, a whole number with no dtype has 32 bits on Windows."""
    instance = family_instance(300, 5, 800)
    expected = exact.solve(instance, method="merge", periods=(1, 1)).value

    def narrow(make):
        def made(*arguments, **options):
            array = make(*arguments, **options)
            is_default = array.dtype == np.int64 and "dtype" not in options
            return array.astype(np.int32) if is_default else array

        return made

    for name in ("array", "arange"):
        monkeypatch.setattr(np, name, narrow(getattr(np, name)))
    found = exact.solve_value(instance)
    assert (found.method, found.value) == ("float-merge", expected)
