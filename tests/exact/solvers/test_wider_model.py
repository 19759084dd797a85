"""Data that vary, salvage, survival and parameters: known answers, and an independent oracle."""

import json
from fractions import Fraction as F
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Target, solve
from exact.language.formula_bounds import bounds_from, steady_from
from exact.language.formulas import read_entry
from exact.solvers.method_choice import can_merge
from proofs_check import certify, example, verify
from tests.brute_force import Truth
from tests.samples import PAPER_TARGETS, states, wider_document

seeds = st.integers(0, 10**9)


def row(solution, n, amounts):
    return [solution.k(n, m, 1) for m in amounts]


def bomber(miss, meet, units, horizon):
    target = Target("meet", [0], survival="1 - miss**j")
    return Instance(units, [target], horizon, salvage=1, parameters={"miss": miss, "meet": meet})


def test_data_that_vary():
    secretary, airline = solve(example("secretary")), solve(example("airline"))
    assert secretary.value == F(3349, 8400)
    assert [secretary.k(n, 1, 1) for n in range(1, 11)] == [0] * 3 + [1] * 7
    assert (airline.value, airline.method) == (F(10423500725, 531441), "merge")
    published = ["2437.037", "2735.185", "2985.185", "3235.185"]
    assert [round(airline.v(12, m, 2), 3) for m in range(7, 11)] == list(map(F, published))
    shops = [[0, 2, 3.1, 4.2, 4.7, 5.2, 5.7], [0, 2, 3.25, 4.35, 4.85, 5.35, 5.85]]
    milk = solve(Instance(6, [Target(1, [*shops, [0, 2, 3.4, *shops[1][3:]]])], {"periods": 3}))
    assert (milk.value, milk.optimal(1, 6, 1), milk.k(2, 5, 1)) == (F(39, 4), (1, 2), 3)
    thinning = solve(Instance(3, [Target("1/(n+1)", [0, 2, 3.5, 4.9])], 0.9), digits=35).value
    assert 0 <= thinning.lo - F("4.051522598065330388680474305190940") < F(1, 10**33)
    lull = solve(Instance(2, [Target([1, 0, 1], [0, 2, 3])], ["2/3", "2/3"]))
    assert (lull.value, lull.k(1, 2, 1), lull.k(2, 2, 1)) == (3, 2, 1)


def test_salvage():
    finite = solve(Instance(5, PAPER_TARGETS, [0.9, 0.8, 0.5, 0.2, 0.1], salvage="m/2"))
    assert (finite.value, row(finite, 1, range(6))) == (F(872201691, 195312500), [0, 0, 1, 1, 2, 2])
    endless = solve(Instance(5, PAPER_TARGETS, 0.8, salvage="m/2"))
    values = "37/34", "1203/578", "59029/19652", "1276665/334084", "768391/167042"
    assert [endless.vbar(1, m) for m in range(1, 6)] == list(map(F, values))
    assert finite.method == endless.method == "merge"
    lumpy = solve(Instance(2, [Target(1, [0, 2])], {"periods": 2}, salvage=[0, 0, 3]))
    assert (lumpy.value, row(lumpy, 2, (1, 2)), lumpy.method) == (4, [1, 0], "definition")


@pytest.mark.parametrize(
    ("miss", "meet", "units", "periods", "k"),
    [(0.829, 0.83, 88, 6, 17), ("26/29", "15/29", 59, 4, 22), (0.999, 0.998, 84, 5, 20)],
)
def test_the_bomber_conjecture_is_false(miss, meet, units, periods, k):
    solution = solve(bomber(miss, meet, units, {"periods": periods}))
    assert row(solution, 1, (units - 1, units)) == [k, k - 1]
    assert units != 88 or 0 < solution.value - F("0.782241969817282") < F(1, 10**15)


def test_survival():
    endless = solve(bomber("1/2", "1/2", 4, 0.8))
    assert [str(endless.vbar(1, m)) for m in range(5)] == ["1/6", "11/36", "3/8", "4/9", "53/108"]
    listed = solve(Instance(4, [Target("1/2", [0], survival=[0, 0.25, 0.75, 1])], [1], salvage=1))
    assert (listed.value, row(listed, 1, (3, 4))) == (F(53, 64), [3, 2])
    frail = solve(Instance(5, [Target("6/7", "1 - 2**-j", survival="1 - 2**-j")], {"periods": 3}))
    assert (frail.value, row(frail, 1, (4, 5))) == (F(8205, 5488), [3, 2])


@given(seeds)
def test_every_method_agrees_with_the_oracle(seed):
    document = wider_document(Random(seed))
    instance, truth = exact.loads(json.dumps(document)), Truth.of(document)
    assert exact.loads(exact.dumps(instance)) == instance
    for method in ["definition", *["merge"] * can_merge(instance)]:
        solution = solve(instance, method=method)
        for n, m, i in states(instance, range(1, (truth.last or 9) + 1)):
            assert (solution.vbar(n, m), solution.v(n, m, i)) == (
                truth.vbar(n, m),
                truth.v(n, m, i),
            )
            assert list(solution.optimal(n, m, i)) == truth.optimal(n, m, i)
    assert exact.evaluate(instance, solution.k).value == truth.vbar(1, truth.units)
    assert verify(certify(instance))


@given(seeds)
def test_enclosures_contain_long_truncations(seed):
    rng = Random(seed)
    document = wider_document(rng, ["finite"])
    endless, cut = json.loads(json.dumps(document)), 45
    endless["horizon"]["then"] = "1/(n+3)"
    qs = document["horizon"]["q"]
    qs += [str(F(1, n + 3)) for n in range(len(qs) + 1, cut)]
    if rng.random() < 0.5:
        endless["targets"][0] |= {"probability": "1/(n+1)", "rewards": "j * (3*n - 4) / (n + j)"}
        rewards = [[str(F(j * (3 * n - 4), n + j)) for j in range(5)] for n in range(1, cut)]
        chances = [str(F(1, n + 1)) for n in range(1, cut)]
        document["targets"][0] |= {"probability": chances, "rewards": rewards}
    instance, truth = exact.loads(json.dumps(endless)), Truth.of(document)
    solution, slack = solve(instance, digits=8, periods=(1, 3)), F(1, 10**45)
    for n, m, i in states(instance, range(1, 4)):
        for bounds, value in (
            (solution.vbar(n, m), truth.vbar(n, m)),
            (solution.v(n, m, i), truth.v(n, m, i)),
        ):
            assert bounds.lo - slack <= value <= bounds.hi + slack
        if (k := solution.k(n, m, i)) is not None:
            assert truth.totals(n, m, i)[k] >= truth.v(n, m, i) - slack
    assert solution.width_reached
    assert seed % 10 or verify(certify(instance, digits=3))


def test_irrational_survival_and_salvage_lie_between_rational_ones():
    def value(survival, salvage):
        return solve(
            Instance(3, [Target(0.5, [0, 1], survival=survival)], 0.5, salvage=salvage)
        ).value

    bounds = value("sqrt(1/2)", "-sqrt(2)")
    assert abs(bounds.lo - value("0.70710678118654752", "-1.41421356237309505")) < F(1, 10**15)
    assert verify(
        certify(Instance(2, [Target(0.5, [0, 1], survival="exp(-j)")], [0.5], salvage="-sqrt(m)"))
    )


@pytest.mark.parametrize(
    ("text", "steady"),
    [
        ("j * min(n, 5)", 5),
        ("j * p(n + 1)", 3),
        ("max(0, 7 - 2*n) * j", 4),
        ("j / n", None),
        ("j", 1),
    ],
)
@pytest.mark.filterwarnings("ignore:no formula names")
def test_when_data_stop_changing(text, steady):
    assert steady_from(read_entry(text, "jn", {"p": (F(1), F(2), F(3))})) == steady
    instance = Instance(2, [Target(0.5, text)], 0.5, parameters={"p": [1, 2, 3]})
    assert solve(instance).repeats_from == steady


@pytest.mark.parametrize(
    "text",
    [
        *("n / (n + 1)", "(2*n**2 - n) / (n**2 + 5)", "1 + exp(-n)", "0.9**n", "(-1)**n", "3 - n"),
        *("min(log(n), 4)", "1 / sqrt(n)", "floor(10 / n) - abs(2 - n)", "1 / factorial(n)"),
    ],
)
@pytest.mark.parametrize("first", [1, 3, 40])
def test_bounds_on_a_formula_hold_its_values(text, first):
    formula = read_entry(text, "n")
    lo, hi = bounds_from(formula, first)
    assert hi < 100 or first < 40
    for n in [*range(first, first + 30), 1000]:
        value = exact.arithmetic.intervals.as_interval(
            exact.arithmetic.reals.as_number(formula.at(n=n))
        )
        assert lo <= value.hi
        assert value.lo <= hi


def file_with(target, more="", horizon="periods = 9"):
    return f"units = 2\n{more}\n[[targets]]\n{target}\n[horizon]\n{horizon}"


PLAIN = "probability = 0.5\nrewards = [0, 1]"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            file_with(f'{PLAIN}\n[[targets]]\nprobability = "n/12"\nrewards = "j"'),
            "in period 7 sum",
        ),
        (
            file_with('probability = "n/4"\nrewards = "j"'),
            "probability in period 5: 5/4 is outside",
        ),
        (file_with(f'{PLAIN}\nsurvival = "j"'), r"target 1: survival: s\(2\) = 2 is outside"),
        (file_with('probability = 1\nrewards = "j + n - 1"'), "rewards in period 2: .* must be 0"),
        (file_with("probability = 1\nrewards = [[0], [1]]"), "rewards: period 2: .* must be 0"),
        (file_with('probability = "met"\nrewards = "j"', "parameters.meet = 1"), "mean 'meet'"),
        (file_with(PLAIN, "parameters.n = 1"), "parameters: 'n' already has a meaning"),
        (file_with(PLAIN, "parameters.exp = 1"), "'exp' already has a meaning"),
        (file_with(PLAIN, 'parameters.a = "sqrt(2)"'), "parameters: a: .* must be rational"),
        (file_with('probability = "p"\nrewards = "j"', "parameters.p = [1]"), r"write p\(n\)"),
        (file_with('probability = 1\nrewards = "j*n"', horizon="then = 0.5"), "may grow with n"),
        (file_with(PLAIN, "salvage = []"), "salvage: the list is empty"),
    ],
)
def test_bad_input_names_the_key_and_the_period(text, message):
    with pytest.raises(InputError, match=message):
        solve(exact.loads(text))


@pytest.mark.filterwarnings("ignore:no formula names")
def test_parameters_reach_every_formula_and_can_be_set(seqalloc):
    more = 'salvage = ["a", 0]\n[parameters]\nA = 0.5\nT = 3\nspare = 1'
    instance = exact.loads(
        file_with('probability = "a"\nrewards = [0, "2*a"]', more, 'periods = "T"\ndiscount = "a"')
    )
    plain = Instance(2, [Target("1/4", [0, "1/2"])], ["1/4"], salvage=["1/4", 0])
    assert solve(instance.with_parameters(a="1/4", t=2)).value == solve(plain).value
    ran = seqalloc("solve", instance, "--set", "a=1/4", "--set", "T = 2", "--format", "json")
    assert F(ran.json["value"]) == solve(plain).value
    for setting, message in {
        "b=1": "unknown parameter",
        "spare=2": "no effect",
        "a": "an =",
    }.items():
        assert message in seqalloc("solve", instance, "--set", setting).err


def test_the_new_hypotheses_appear_only_where_they_are_broken():
    steady = Instance(2, [Target([0.5, 0.5], [[0, 1], [0, 1, 1]], survival=[1])], 0.5, salvage=[0])
    assert len(exact.hypotheses(steady)) == 3
    assert exact.hypotheses(example("bomber")).items() >= {
        ("no-salvage", False),
        ("sure-survival", False),
    }
    unknown = exact.hypotheses(Instance(2, [Target(0.5, "j/n")], 0.5))
    assert (unknown["constant-rewards"], unknown["concave-rewards"]) == (False, None)
