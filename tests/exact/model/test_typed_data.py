"""Lists, names and probabilities as people type them, and as programs compute them."""

from fractions import Fraction as F

import mpmath
import pytest

import exact
from exact import InputError, Instance, LimitError, Target
from proofs_check import certify, check, verify

PRICED = Instance(1, [Target(1, "j*p(n)")], {"periods": 3}, parameters={"p": [1, 2]})


@pytest.mark.parametrize(
    "text",
    ["[1,5, 2,5]", "[1,000, 2,000]", "[1,000]", "[1,000,000, 2]", "[1,5; 2]", "[1, 2", "[1,,2]"],
)
def test_a_list_that_may_mean_two_things_is_refused_wherever_it_is_typed(text, seqalloc):
    assert seqalloc("solve", PRICED, "--set", f"p={text}").code == 2
    for spelling in (text, f'"{text}"'):
        with pytest.raises(InputError):
            exact.loads(exact.dumps(PRICED).replace("p = [1, 2]", f"p = {spelling}"))


@pytest.mark.parametrize(
    ("text", "listed"),
    [("[1,5,2]", (1, 5, 2)), ('["1/2", max(1,2), 3,]', (F(1, 2), 2, 3)), ("3", (3,))],
)
def test_lists_that_are_clear(text, listed):
    assert PRICED.with_parameters(p=text).parameters == {"p": listed}


@pytest.mark.parametrize("name", ["lambda", "del", "in", "maximum"])
def test_a_parameter_may_have_a_name_that_python_keeps(name):
    for value, formula in ((2, f"j*{name}"), ([2], f"j*{name}(n)")):
        instance = Instance(1, [Target(1, formula)], [], parameters={name: value})
        assert exact.solve(exact.loads(exact.dumps(instance))).value == 2
        assert exact.solve(instance.with_parameters(**{name: 3})).value == 3


def test_both_readings_of_a_list_without_its_zero_are_named():
    with pytest.raises(InputError, match=r"start at R\(1\).*subtract it from every entry"):
        Target(1, [[3, 5, 6], [2, 7, 8]])
    assert exact.solve(Instance(2, [Target(1, [[0, 2, 3], [0, 5, 6]])], [1])).value + 3 + 2 == 12


@pytest.mark.parametrize("method", ["merge", "definition"])
def test_an_irrational_probability(method):
    instance = Instance(1, [Target("exp(n/100)/20", [0, 200])], {"periods": 2})
    with mpmath.workdps(60):
        first, second = (mpmath.exp(mpmath.mpf(n) / 100) / 20 for n in (1, 2))
        truth = F(str(200 * (first + (1 - first) * second)))
    value = exact.solve(instance, digits=40, method=method).value
    assert str(float(truth)).startswith("19.78728780413248")
    assert truth in value
    assert value.width < F(1, 10**40)
    assert check(instance, "r(n,1) > 0.05").verdict == "holds"


@pytest.mark.parametrize("horizon", [{"periods": 3}, {"then": 0.5}])
def test_irrational_probabilities_with_values_below_zero_are_certified(horizon):
    def instance(chance):
        targets = [Target(chance, [0, 1, 3], survival=[0.5, 1]), Target(f"1 - {chance}", [0, 2])]
        return Instance(2, targets, horizon, salvage=[-9, -4, -5])

    near = exact.solve(instance("0.70710678118654752440084436210484903928483593768847")).value
    assert near in exact.solve(instance("sqrt(1/2)"), digits=5).value
    certificate = certify(instance("sqrt(1/2)"))
    assert F(certificate["value"]["lo"]) < near < F(certificate["value"]["hi"])
    assert "r_1(1) is in" in verify(certificate).statement
    certificate["instance"]["targets"][0]["probability"][0]["lo"] = "0.6"
    certificate["assumptions"][0] = certificate["assumptions"][0].replace("[0.7", "[0.6,")
    assert "breaks (4')" in verify(certificate).statement


def test_irrational_probabilities_that_exceed_one():
    with pytest.raises(InputError, match="exceeds 1"):
        Instance(1, [Target("sqrt(1/2)", [0, 1])] * 2, [])


def test_an_excess_that_doubles_explain_is_scaled_away():
    with pytest.warns(exact.InputWarning, match="exceed 1 by 1e-17"):
        elevenths = Instance(1, [Target(1 / 11, [0, 11])] * 11, [])
    assert [target.probability for target in elevenths.targets] == [F(1, 11)] * 11
    with pytest.warns(exact.InputWarning, match="pmf"):
        assert exact.Horizon(pmf=[1 / 3] * 3).periods == 3
    for chance in (0.5000000001, F(1, 2) + F(1, 10**30)):
        with pytest.raises(InputError, match="exceeds 1"):
            Instance(1, [Target(0.5, [0, 1]), Target(chance, [0, 1])], [])


def test_a_reward_too_low_for_a_double():
    instance = Instance(300, [Target(0.3, "2*j - 10**400*max(j-1,0)")], {"periods": 2000})
    policy = exact.solve_policy(instance)
    assert (policy.method, policy.k(1, 300, 1)) == ("float-merge", 1)


def test_a_horizon_that_may_never_end_gives_the_bounds_reached():
    endless = Instance(1, [Target(0, [0])], {"then": "1 - 1/(n+1)**2"}, salvage=1)
    solved = exact.solve_value(endless)
    assert (F(1, 2) in solved.value, solved.width_reached) == (True, False)
    late = Instance(1, [Target(0, [0])], {"then": "max(1/2, min(1, 3000 - n))"}, salvage=1)
    assert exact.solve_value(late).width_reached


@pytest.mark.parametrize(
    ("units", "target", "periods"),
    [
        (1_000_000, {"rewards": 0, "survival": "1 - 0.829**j"}, 3),
        (10_000, {"rewards": 0, "survival": "1 - 0.829**j"}, 3),
        (1000, {"rewards": "j*n"}, 1_000_000),
    ],
)
def test_a_limit_is_tested_before_the_table_is_filled(units, target, periods, monkeypatch):
    monkeypatch.setattr("exact.model.tabulation.Tabulation.survival", None)
    monkeypatch.setattr("exact.model.tabulation.Tabulation.rewards", lambda *_: ((F(0),),))
    with pytest.raises(LimitError):
        exact.solve(Instance(units, [{"probability": 1, **target}], {"periods": periods}))


def test_too_many_parameters():
    with pytest.raises(LimitError, match="parameters"):
        Instance(1, PRICED.targets, [], parameters=dict.fromkeys(range(100_001)))
    with pytest.raises(LimitError, match="parameters"):
        exact.loads("[parameters]\n" + "a=1\n" * 10**6)
