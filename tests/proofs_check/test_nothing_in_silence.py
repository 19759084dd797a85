"""What a user wrote is used, or the output says that it was not."""

import math
import warnings
from fractions import Fraction

import pytest

import exact
from exact import InputError, InputWarning, Instance, Target
from proofs_check import check, example, prove_claim, scan, search

FILE = """units = 1
[[targets]]
probability = "p"
rewards = [0, 1]
[horizon]
distribution = "poisson"
rate = 3
[parameters]
p = 0.5
"""


@pytest.mark.parametrize(
    ("key", "place"),
    [
        ("salvage", "at the top"),
        ("discount", r"under \[horizon\]"),
        ("survival", r"under \[\[targets\]\]"),
        ("alpha", "use it in a formula"),
    ],
)
def test_a_parameter_that_nothing_names_gets_one_warning(key, place):
    with pytest.warns(InputWarning, match=f"parameter '{key}'.*{place}") as caught:
        exact.loads(FILE + f"{key} = 0.5").with_parameters(p="1/3")
    assert len(caught) == 1


def test_a_parameter_that_is_named_gets_none():
    with warnings.catch_warnings(action="error"):
        assert exact.loads(FILE).parameters == {"p": Fraction(1, 2)}


def test_an_endless_horizon_is_examined_until_it_is_all_but_over():
    whaler = example("whaler")
    assert check(whaler, "k(n,m;1) < 4").claims[0].witness.at["n"] == 20
    result = check(whaler, "k(n,m;1) <= m")
    last = int(result.claims[0].periods.partition("-")[2])
    beyond = [
        sum(6**k / math.factorial(k) for k in range(n, 99)) / math.exp(6) for n in (last - 1, last)
    ]
    assert beyond[0] >= 1e-9 > beyond[1]
    assert f"holds in periods 1-{last}" in repr(result)
    assert "is below 10^-9" in result.notes[0]


def test_a_cycle_is_examined_as_far_if_no_finite_check_covers_the_claim():
    instance = Instance(1, [Target(1, [0, 1])], "1/2")
    assert check(instance, "n*n*k(n,m;i) < 400").verdict == "fails"
    assert not check(instance, "k(n,m;i) <= m").claims[0].partial


def test_it_says_when_the_cost_forbids_going_on(seqalloc):
    instance = Instance(30, [Target(1, "sqrt(j)")], "1 - 1/(n+1)")
    ran = seqalloc("check", instance, "--claim", "k(n,m;i) <= k(n2,m2;i) + 30")
    assert (ran.code, "would cost too much" in ran.words) == (0, True)
    assert "holds in periods 1-" in ran.words


def test_programs_still_read_the_verdict_as_one_word(seqalloc):
    command = ["check", example("whaler"), "--claim", "corollary", "--format"]
    [claim] = seqalloc(*command, "json").json["claims"]
    assert (claim["verdict"], claim["partial"]) == ("holds", True)
    assert "corollary,holds," in seqalloc(*command, "csv").out


def test_a_scan_agrees_with_a_check_or_says_why_not(seqalloc):
    instance, grid = exact.loads(FILE), {"p": ("1/4", "3/4", "1/4")}
    assert scan(instance, grid, "Vbar(1,M) >= 0").verdict == "holds"
    result = scan(instance, grid, "Vbar(n,M) >= 0")
    assert (result.verdict, result.partial) == ("undecided", 3)


def test_a_second_instance_that_breaks_an_assumption_is_pointed_out():
    claim, assumed = "k'(n,m;1) <= 1", ["unit-demand", "R'(1,1) >= R(1,1)"]
    [note] = search(claim, assume=assumed).counterexample.notes
    assert "does not meet unit-demand" in note
    assert "also assume unit-demand'." in note
    assert prove_claim(claim, assume=[*assumed, "unit-demand'"]).verdict == "holds"


def test_an_assumption_that_leaves_the_second_instance_free_is_pointed_out():
    claim, assumed = "k'(n,m;1) >= k(n,m;1)", ["unit-demand", "R'(1,1) >= R(1,1)"]
    assert "unit-demand'" in search(claim, assume=assumed).counterexample.notes[0]
    assert search(claim, assume=[*assumed, "unit-demand'"]).counterexample.notes == ()


def test_a_failure_that_rests_on_an_empty_sum_says_so():
    instance = Instance(1, [Target(1, [0, 1])], [])
    empty = check(instance, "sum(i, r(i)*k(n,m;i)) <= sum(i, r(i)*k(n+1,m;i))").claims[0].witness
    assert "is an empty sum" in str(empty)
    assert "empty" not in str(check(instance, "sum(i, k(n,m;i)) <= 0").claims[0].witness)


def test_a_witness_is_about_a_target_that_can_appear():
    found = prove_claim("implies(m >= 1, k(n,m;i) >= 1)").counterexample
    i = found.witness.at["i"]
    assert found.instance.targets[i - 1].probability > 0
    assert str(found.witness).startswith(f"k(1,1;{i}) >= 1 is false: k(1,1;{i}) = 0, at ")


def test_the_advice_on_a_cost_of_waiting_gives_that_problems_answer():
    with pytest.raises(InputError, match=r"does not hold for a cost that stops.*-c/\(1-q\)"):
        Target(1, [-10, 100])
    cost, q, offers = 10, Fraction(9, 10), [100, 0]
    instance = Instance(1, [Target("1/2", [0, x]) for x in offers], q, salvage=[0, -cost / (1 - q)])
    value = exact.solve(instance).value
    assert value == sum(max(offer, -cost + q * value) for offer in offers) / 2


def test_chances_whose_excess_their_printed_digits_explain_are_scaled():
    with pytest.warns(InputWarning, match="which rounding explains"):
        instance = Instance(1, [Target(x, [0, 1]) for x in (0.99, 6.6667e-03, 3.3334e-03)], [])
    assert sum(target.probability for target in instance.targets) == 1
    for chances in ((0.5, 0.5000000001), (0.51, 0.5), (0.99, 6.6668e-03, 3.3334e-03)):
        with pytest.raises(InputError, match="sum"):
            Instance(1, [Target(x, [0, 1]) for x in chances], [])
