"""Answers computed independently, published ones, and inputs that have broken similar tools."""

from fractions import Fraction as F
from math import comb, factorial

import pytest

import exact
from exact import InputError, Instance, Target, solve
from tests.samples import die, paper_with, states, unit_demand


def policy(solution, n, i):
    return [solution.k(n, m, i) for m in range(1, 6)]


def starts_with(interval, digits):
    places = len(digits.partition(".")[2])
    return F(digits) <= interval.lo and interval.hi < F(digits) + F(1, 10**places)


def test_example_4_1():
    solution = solve(paper_with(0.8))
    assert [solution.vbar(1, m) for m in range(1, 6)] == [
        *(F(35, 34), F(2145, 1156), F(3063, 1156), F(64001, 19652), F(75091, 19652))
    ]
    assert policy(solution, 1, 1) == policy(solution, 10**9, 1) == [1, 1, 2, 2, 2]
    assert policy(solution, 1, 2) == [1, 2, 3, 3, 3]


def test_example_4_2():
    solution = solve(paper_with([0.9, 0.8, 0.5, 0.2, 0.1, 0]))
    assert solution.value == F(1483316167, 390625000)
    printed = {1: "11223 12233 12344 12345 12345 12345", 2: "12333 12333 12334 12345 12345 12345"}
    for i, table in printed.items():
        assert ["".join(map(str, policy(solution, n, i))) for n in range(1, 7)] == table.split()


def test_prefix_then_cycle():
    solution = solve(paper_with({"q": [0.95], "then": [0.5, 0.9]}))
    expected = [F(1167621769, 312179200), F(18533469, 6243584), F(113393551, 31217920)]
    assert [solution.vbar(n, 5) for n in range(1, 6)] == expected + expected[1:]
    assert solution.repeats_from == 2


@pytest.mark.parametrize(
    ("formula", "digits"),
    [
        ("1/(n+1)", "2.63795036040133446123952126440304"),
        ("n/(n+1)", "2.90409257894144184493718606254021"),
        ("exp(-n/10)", "4.04629160208065816275753056737761"),
    ],
)
def test_formula_tails(formula, digits):
    assert starts_with(solve(paper_with(formula), digits=40).value, digits)


def test_die():
    expected = [F(7, 2), F(17, 4), F(14, 3), F(89, 18), F(277, 54), F(1709, 324)]
    assert [solve(die(rolls)).value for rolls in range(1, 7)] == expected


def test_lucky_dip():
    assert solve(unit_demand(1, [0.2] * 5, [16, 11, 7, 4, 1], {"periods": 4})).value == F(7724, 625)


def test_revenue_management():
    value = solve(unit_demand(100, [0.3, 0.6], [200, 100], {"periods": 200})).value
    assert int(value * 10**6) == 15980404074


def test_job_search():
    def beta(a, b):
        return F(factorial(a - 1) * factorial(b - 1), factorial(a + b - 1))

    chances = [comb(50, t) * beta(t + 200, 50 - t + 100) / beta(200, 100) for t in range(51)]
    value = solve(unit_demand(1, chances, [max(t - 15, 0) * 100 for t in range(51)], 0.99)).value
    assert round(25 + F("0.0099") * value, 10) == F("47.3164997665")


def test_cake_eating():
    solution = solve(Instance(4, [Target(1, "sqrt(j/4)")], {"periods": 4, "discount": 0.9}))
    assert F("1.7195") in solution.vbar(1, 4)
    assert starts_with(solution.vbar(2, 4), "1.562")
    assert starts_with(solution.vbar(3, 4), "1.343")
    assert solution.vbar(4, 4) == exact.Interval(F(1), F(1))


def test_probabilities_whose_floats_sum_past_one():
    assert solve(unit_demand(1, [0.33, 0.56, 0.11], [1, 2, 3], {"periods": 1})).value == F(89, 50)


def test_a_tiny_excess_is_refused_and_shown():
    with pytest.raises(InputError, match="exceeds 1 by 1/10000000000"):
        unit_demand(1, [0.5, 0.5000000001], [1, 1], {"periods": 1})


def test_slow_discount_is_exact():
    assert solve(unit_demand(1, ["1/1000"], [1], 0.999)).value == F(1000, 1999)


def test_thousands_of_digits_print_and_read_back(seqalloc):
    printed = seqalloc(
        "solve", unit_demand(1, ["1/1000"], [1], {"periods": 1500}), "--value", "--format", "json"
    ).json["value"]
    assert len(printed.partition("/")[2]) == 4501
    assert exact.to_fraction(printed) == 1 - F(999, 1000) ** 1500


def test_a_tie_that_doubles_miss():
    targets = [Target(0.3, [0, 0.8, 1.3, 1.6]), Target(0.6, [0, 0.6, 0.9, 1.1])]
    solution = solve(Instance(3, targets, [0.9, 0.5]))
    assert (solution.k(2, 2, 2), solution.optimal(2, 2, 2)) == (1, (1, 2))


@pytest.mark.parametrize("horizon", [[0.5], 0.5, "1/(n+1)"])
@pytest.mark.parametrize(("units", "rewards"), [(3, [0]), (0, [0, 1])])
def test_nothing_to_earn(units, rewards, horizon):
    instance = Instance(units, [Target(0.5, rewards)], horizon)
    solution = solve(instance)
    assert solution.value in (0, exact.Interval(F(0), F(0)))
    assert {solution.k(*state) for state in states(instance, solution.periods)} == {0}


@pytest.mark.parametrize("horizon", [[0.5], 0.5, "1/(n+1)"])
def test_targets_that_never_appear(horizon):
    solution = solve(Instance(3, [Target(0, [0, 1, 2]), Target(0, [0])], horizon))
    assert solution.value in (0, exact.Interval(F(0), F(0)))
    # (3') conditions on the target having appeared, and then keeping units is worth nothing.
    assert [solution.k(1, m, 1) for m in range(4)] == [0, 1, 2, 2]
    assert [solution.k(1, m, 2) for m in range(4)] == [0, 0, 0, 0]


def test_an_irrational_tie_is_undecided():
    solution = solve(Instance(2, [Target(1, "sqrt(2) * min(j, 1 + (j - 1)/2)")], [0.5]))
    assert solution.k(1, 2, 1) is None
    assert solution.optimal(1, 2, 1) == (1, 2)
    assert not solution.optimal_is_certain(1, 2, 1)


@pytest.mark.parametrize("then", [1, [1, 1], "1", "100%", "n/n", "min(1, n/5)", "sqrt(2)**2/2"])
def test_a_horizon_that_never_ends(then):
    with pytest.raises(InputError, match="never ends"):
        paper_with({"then": then})


def test_rewards_start_at_zero():
    with pytest.raises(InputError, match=r"starts at R\(0\), which must be 0"):
        Target(1, [1, 1.8])
