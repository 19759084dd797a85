"""Rules and bounds: known answers, and agreement with a brute force."""

from fractions import Fraction as F
from random import Random

import pytest

import exact
from exact import InputError, Instance, Interval, Target
from exact.arithmetic.intervals import as_interval
from exact.files.instance_files import from_dict
from proofs_check import evaluate, example, plot
from tests.brute_force_rules import Ruled, Uncovered
from tests.samples import die, paper_with, unit_demand, wider_document

pytestmark = pytest.mark.filterwarnings("ignore::exact.InputWarning")
BOUNDS = ("known", "prophet", "fluid")
POISSON = {"distribution": "poisson", "rate": 3}
RULES = [
    "m", "0", "1", "m/2", "n - 2", "3 - n", "-m", "k(n,m;i)", "k(1,m;i)", "k(n+1,m;i)",
    "k(min(n,2),m;i)", "k(n,m-1;i) + 1", "if(R(n,i,1) >= 1, m, 0)", "if(n >= m, 2, i - 1)",
    "m*(1 - q(n))", "m/(n - 2)", "if(R(n,i,1) >= U(n,m) - U(n,m-1), 1, 0)", "m*reach(n)",
    "sum(j, if(j <= m and R(n,i,j) - R(n,i,j-1) > 1, 1, 0))", "if(i == I or not m < M, m, 1)",
    "n - 2*floor(n/2)", "if(exists(i2, r(n,i2) > r(n,i)), 1, m)", "m**2/(1 + n)",
]  # fmt: skip


def values(result):
    return [rule.value for rule in result.rules]


def test_the_known_answers_on_a_finite_horizon():
    answers = {
        "m": F(149429694, 48828125),
        "1": F(83634691, 39062500),
        "m/2": F(22536751, 7812500),
        "if(R(i,1) >= 2, 3, 1)": F(4527104823, 1562500000),
        "k(1,m;i)": F(1423213447, 390625000),
        "k'(min(n,3),m;i)": F(737947571, 195312500),
    }
    result = evaluate(
        example("paper-4-2"), answers, other=paper_with({"periods": 3}), bounds=BOUNDS
    )
    assert {rule.rule: rule.value for rule in result.rules} == answers
    assert result.value == F(1483316167, 390625000)
    assert (result["m"].loss, result["m"].share) == (
        result.value - answers["m"],
        answers["m"] / result.value,
    )
    assert list(result.bounds.values()) == [
        F(3094685409, 781250000), F(52927615749, 12500000000), F(76033, 15625)
    ]  # fmt: skip


def test_the_known_answers_on_an_endless_horizon():
    result = evaluate(example("paper-4-1"), ["m", "1"], bounds=BOUNDS)
    known, prophet, fluid = result.bounds.values()
    assert (values(result), fluid) == ([3, F(8197175, 2839714)], F(23, 4))
    assert F("4.330933914904") < known.lo < known.hi < F("4.330933914905")
    assert F("4.618155949048") < prophet < F("4.618155949049")


def test_the_known_answers_for_a_die():
    result = evaluate(die(3), "if(R(i,1) >= 5, 1, 0)", bounds=["prophet", "fluid"])
    assert [result.value, *values(result), *result.bounds.values()] == [
        F(14, 3), F(209, 54), F(119, 24), F(11, 2)
    ]  # fmt: skip


@pytest.mark.parametrize("seed", range(40))
def test_rules_agree_with_brute_force(seed):
    rng = Random(seed)
    document = wider_document(rng)
    instance, truth = from_dict(document), Ruled.of(document)
    for rule in rng.sample(RULES, 6):
        try:
            expected = truth.following(rule, cut=None if truth.last else 45).wbar(1, truth.units)
        except Uncovered:
            with pytest.raises(InputError, match=r"can reach the state n = \d+, m = [1-9]"):
                evaluate(instance, rule)
            continue
        value = as_interval(*values(evaluate(instance, rule, digits=9)))
        missed = 0 if truth.last else 40 * truth.reach(46)
        assert value.lo - missed <= expected <= value.hi + missed
        assert value.width <= (0 if truth.last else F(1, 10**9))


@pytest.mark.parametrize("seed", range(60))
def test_bounds_agree_with_brute_force(seed):
    document = wider_document(Random(seed), horizons=["finite"])
    if seed % 4:
        document.pop("salvage", None)
        for target in document["targets"]:
            target.pop("survival", None)
    instance, truth = from_dict(document), Ruled.of(document)
    assert exact.upper_bound(instance, "known") == truth.known(truth.units)
    is_plain = not exact.hypotheses(instance).keys() & {"no-salvage", "sure-survival"}
    applies = {"fluid": is_plain, "prophet": is_plain and truth.hypotheses()["concave-rewards"]}
    for name, does in applies.items():
        if does:
            assert exact.upper_bound(instance, name) == getattr(truth, name)(truth.units)
        else:
            with pytest.raises(InputError, match=f"the {name} bound needs"):
                exact.upper_bound(instance, name)


@pytest.mark.parametrize("seed", range(12))
def test_enclosures_hold_the_exact_answers(seed):
    """Each number is written as a formula that seqalloc does not see to be rational."""
    document = wider_document(Random(seed))
    if seed % 3:
        document.pop("salvage", None)
        document["targets"] = [{**x, "survival": 1} for x in document["targets"]]
    plain = from_dict(document)
    rare = Target("exp(-200)*0 + exp(-200)", "sqrt(2)*min(j, 1)")
    targets = [
        Target(
            [F(x) * (1 - F(1, 10**40)) for x in _listed(t["probability"])],
            t["rewards"],
            survival=t.get("survival", 1),
        )
        for t in document["targets"]
    ]
    near = Instance(
        plain.units, [*targets, rare], plain.horizon, salvage=document.get("salvage", 0)
    )
    names = [name for name in BOUNDS if _applies(plain, name)]
    exactly, enclosed = (
        evaluate(x, ["m/2", "n - 1"], bounds=names, digits=12) for x in (plain, near)
    )
    assert enclosed.width_reached
    for one, other in zip(
        *([*values(x), *x.bounds.values()] for x in (exactly, enclosed)), strict=True
    ):
        assert 0 in as_interval(one) - other + Interval(-F(1, 10**30), F(1, 10**30))


def _listed(value):
    return value if isinstance(value, list) else [value]


def _applies(instance, name):
    try:
        exact.upper_bound(instance, name, digits=1)
    except InputError:
        return False
    return True


@pytest.mark.parametrize(
    "horizon",
    [POISSON, {"distribution": "negative-binomial", "successes": "1/2", "p": "1/2"}, "1/(n+1)"],
)
def test_a_tail_that_does_not_repeat_is_enclosed(horizon):
    instance = paper_with(horizon)
    result = evaluate(instance, ["m/2", "k(n,m;i)"], bounds=BOUNDS)
    qs = [as_interval(instance.horizon.q(n)).lo.limit_denominator(10**15) for n in range(1, 60)]
    cut = evaluate(paper_with(qs), ["m/2", "k(n,m;i)"], bounds=BOUNDS)
    assert (result.kind, result.width_reached) == ("enclosure", True)
    for wide, finite in zip(
        *([*values(x), *x.bounds.values()] for x in (result, cut)), strict=True
    ):
        assert abs(wide - finite).hi < F(1, 10**14)
    assert result["k(n,m;i)"].loss.lo == 0


@pytest.mark.parametrize(
    ("rule", "is_exact"),
    [
        ("if(n <= 7, 1, m)", True),
        ("k(min(n,3),m;i)", True),
        ("k(n+2,m;i)", True),
        ("if(2*n > m + sum(n, reach(n)), m, 0)", True),
        ("max(9 - n, 1)", True),
        ("n/3 - 1", True),
        ("n - 2*floor(n/2)", False),
        ("if(reach(n) < 0.1, m, 1)", False),
    ],
)
def test_a_rule_that_comes_to_repeat_has_an_exact_value(rule, is_exact):
    horizon = {"q": [1], "then": ["1/2", "3/4"]}
    [value] = values(evaluate(paper_with(horizon), rule))
    plain = rule.replace("sum(n, reach(n))", "17/5")
    expected = Ruled.of(paper_with(horizon).to_dict()).following(plain, cut=110).wbar(1, 5)
    assert isinstance(value, F) == is_exact
    assert abs(as_interval(value) - expected).hi < F(1, 10**19)


def test_an_undecided_choice_widens_the_enclosure():
    instance = unit_demand(1, [1], ["sqrt(2)"], {"periods": 1})
    result = evaluate(instance, "if(R(1,1)*R(1,1) >= 2, 1, 0)")
    assert not result.width_reached
    assert {0, "1.414"} <= {x for x in (0, "1.414") if x in result.rules[0].value}
    undecided = exact.evaluate(die(1), lambda n, m, i: None if i == 6 else m)
    assert (undecided.kind, undecided.width_reached) == ("enclosure", False)
    assert "5/2" in undecided.value
    assert "7/2" in undecided.value


def test_a_rule_may_choose_a_loss_on_an_endless_horizon():
    instance = Instance(1, [Target(1, [0, -1])], "1 - 1/(n+1)**2")
    [value] = values(evaluate(instance, "if(n*n > 10**9, 1, 0)", digits=3))
    assert "-1/2" in value


def test_a_function_is_evaluated_wherever_an_instance_is_solved():
    instance = paper_with(POISSON)
    solution = exact.solve(instance)
    followed = exact.evaluate(instance, solution.k)
    assert followed.width_reached
    assert 0 in followed.value - solution.value
    assert 0 in followed.vbar(4, 2) - solution.vbar(4, 2)
    wrapped = exact.evaluate(instance, lambda n, m, i: solution.k(n, m, i))
    assert not wrapped.width_reached
    assert solution.value.lo in wrapped.value


@pytest.mark.parametrize("flags", [[], ["--policy"]])
@pytest.mark.parametrize("name", ["paper-4-1", "paper-4-2", "seasons", "bomber"])
def test_our_own_policy_loses_nothing(seqalloc, tmp_path, name, flags):
    instance = example(name)
    if instance.units > 10:
        instance = Instance(
            4, instance.targets, {"periods": 3}, salvage=1, parameters=instance.parameters
        )
    (tmp_path / "k.csv").write_text(seqalloc("solve", instance, "--format", "csv", *flags).out)
    ran = seqalloc("evaluate", instance, "--table", "k.csv", "--format", "json")
    assert (ran.code, ran.json["rules"][0]["loss"]) == (0, "0")


def test_levels_are_followed_for_several_units_too():
    instance = Instance(3, [Target("1/2", [0, 1, 2]), Target("1/2", [0, 5])], {"periods": 3})
    table = b"n,1,2\n1,2,0\n2,1,0\n3,0,0"
    result = evaluate(instance, tables=table, reading={"of": "protection"})
    assert values(result) == values(evaluate(instance, "if(i == 1, min(2, m - 3 + n), 1)"))


def test_a_price_off_the_envelope_earns_what_it_earns():
    menu = example("prices").to_dict()["prices"]
    instance = Instance(1, horizon={"periods": 2}, prices=menu)
    result = evaluate(instance, tables=b"n,m,price\n1,1,7\n2,1,4")
    assert values(result) == [F(7, 4) + F(3, 4) * F(36, 10)]
    with pytest.raises(InputError, match="fits no entry"):
        evaluate(instance, tables=b"n,m,price\n1,1,8\n2,1,4")
    with pytest.raises(InputError, match="state n = 2, m = 1, but"):
        evaluate(instance, tables=b"n,m,price\n1,1,7")


def test_only_a_state_that_can_be_reached_must_be_covered():
    instance = Instance(2, [Target(1, "j", name="sure")], {"periods": 2})
    assert values(evaluate(instance, tables=b"n,m,k\n1,2,1\n2,1,1")) == [2]
    with pytest.raises(InputError, match=r"n = 2, m = 2, i = 1 \(sure\)"):
        evaluate(instance, tables=b"n,m,k\n1,2,0\n2,1,1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "nothing to evaluate"),
        (["--rule", "j"], "a formula in n, m and i"),
        (["--rule", "Wbar(n,m)"], "only the data and the solution"),
        (["--rule", "m > 1"], "column 1"),
        (["--rule", "k'(n,m;i)"], "give --other"),
        (["--rule", "if(m > 1, 2)"], "if takes 3 arguments"),
        (["--bound", "profit"], "did you mean 'prophet'"),
        (["--rule", "1", "--of", "k"], "need a --table"),
    ],
)
def test_bad_input(seqalloc, arguments, message):
    ran = seqalloc("evaluate", example("paper-4-2"), *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


@pytest.mark.parametrize("format", ["table", "csv", "markdown", "latex", "latex-fragment"])
def test_every_format_has_each_row(seqalloc, format):
    ran = seqalloc("evaluate", die(3), "--rule", "m", "--bound", "fluid", "--format", format)
    assert ran.code == 0
    assert all(word in ran.out for word in ("optimum", "fluid", "share"))


def test_a_parameter_that_only_the_rule_names_can_be_set(seqalloc, tmp_path):
    (tmp_path / "die.toml").write_text(exact.dumps(die(3)) + "[parameters]\nBar = 1\n")
    arguments = "--rule", "if(R(i,1) >= Bar, 1, 0)", "--set", "bar=5", "--format", "json"
    ran = seqalloc("evaluate", "die.toml", *arguments)
    assert (ran.json["rules"][0]["value"], ran.err) == ("209/54", "")


def test_the_plot_and_the_frame():
    result = evaluate(example("paper-4-2"), ["m", "1"], bounds="known")
    lines = {line.get_label(): list(line.get_ydata()) for line in plot(result).axes[0].lines}
    assert list(lines) == ["known", "optimum", "rule m", "rule 1"]
    assert (lines["rule 1"][0], lines["rule 1"][5]) == (0, float(result["1"].value))
    assert list(result.to_frame()["name"]) == ["m", "1", "optimum", "known"]


def test_a_target_shows_its_rewards():
    assert Target(1, [0, 1.5]).rewards == (0, F(3, 2))
    assert (Target(1, "j*n").rewards, Target(1, "j*n").reward(2, n=3)) == ("j*n", 6)
    assert Target(1, [[0, 1], [0, 2]]).reward(9, n=9) == 2


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        (".2f", "[-0.34, 0.67]"),
        (">14.1f", "   [-0.4, 0.7]"),
        ("+.1e", "[-3.4e-1, +6.7e-1]"),
        (".0%", "[-34%, 67%]"),
        ("f", "[-0.333334, 0.666667]"),
    ],
)
def test_a_formatted_interval_still_encloses(spec, text):
    assert format(Interval(F(-1, 3), F(2, 3)), spec) == text
