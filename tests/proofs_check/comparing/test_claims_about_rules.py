"""W, the bounds, reach, if, I and parameters, in each command that takes a claim."""

from fractions import Fraction as F
from random import Random

import numpy as np
import pytest

import exact
from exact import InputError, InputWarning
from exact.evaluating import bounds
from exact.files.instance_files import from_dict
from proofs_check import check, example, prove_claim, prove_file, scan, search, stress
from proofs_check.claims.checking import read_question
from proofs_check.claims.costs import Shape
from proofs_check.generation.random_batches import Drawer
from proofs_check.proving.finding import solver
from proofs_check.proving.prover import Prover
from proofs_check.proving.theories.reading import lemmas_for, library
from proofs_check.searching.problem import Problem
from proofs_check.searching.screening import Screen
from tests.brute_force_rules import Ruled
from tests.samples import die, paper_with, wider_document

ALIJANI = "Prophet(1) <= (2 - 1/sum(n, reach(n)))*Vbar(1,1)"
IN_ORDER = "Vbar(1,m) <= Known(m) <= Prophet(m) <= Fluid(m)"
TRUE = [
    ("1", "Wbar(n,m) <= Vbar(n,m)"),
    ("k(n,m;i)", "Wbar(n,m) == Vbar(n,m)"),
    ("m", "Wbar(1,M) >= sum(i, r(i)*R(i,M))"),
    ("if(R(i,1) >= 2, m, 0)", "implies(R(i,1) < 2, W(n,m;i) == Wkept(n,m))"),
    (None, "reach(n+1) <= reach(n) <= 1"),
    (None, "if(m >= 1, k(n,m-1;I), 0) <= k(n,m;I)"),
    (None, "sum(i, if(R(i,1) > 1 or i == 1, r(i), 0)) >= 0"),
]
FALSE = [
    ("m", "2*Wbar(1,M) >= Vbar(1,M)", (3, 1, 3)),
    ("k(1,m;i)", "Wbar(1,M) >= 0.9*Vbar(1,M)", (1, 1, 2)),
    (None, "Known(M) <= 1.1*Vbar(1,M)", (2, 1, 2)),
    (None, "Prophet(1) <= 1.3*Vbar(1,1)", (1, 2, 3)),
]
# Each is true or false by the instance.
VARIOUS = [
    "Wbar(n,m) >= 0.9*Vbar(n,m)",
    "W(n,m;i) >= Wkept(n,m)",
    "spend(n,m;i) <= k(n,m;i)",
    "Wbar(n+1,m) <= Wbar(n,m)",
    "Known(m) <= 1.02*Vbar(1,m)",
    "reach(n+2) >= 1/5 or n > I",
    "sum(n, reach(n)) <= 2",
    "if(q(n+1) > 1/3, k(n,m;I), m) >= 1 or m == 0",
    "sum(i, if(R(n,i,m+1) > 1, r(n,i), 1/(m-1))) <= 1/2",
]


@pytest.mark.filterwarnings("ignore::exact.InputWarning")
@pytest.mark.parametrize("seed", range(25))
def test_check_agrees_with_brute_force(seed):
    rng = Random(seed)
    document = wider_document(rng, horizons=["finite"])
    rule = rng.choice(["m/2", "1", "k(1,m;i)", "if(n > 1, m, 0)"])
    truth = Ruled.of(document).following(rule)
    for verdict in check(from_dict(document), VARIOUS, rule=rule).claims:
        assert (verdict.verdict == "fails") == truth.breaks(verdict.id), verdict.id


@pytest.mark.parametrize(
    "claim", [*VARIOUS, "Prophet(m) <= 1.1*Known(m)", "Fluid(m) <= 1.2*Prophet(m)"]
)
def test_the_doubles_nominate_what_is_false(claim):
    dropped = frozenset(["monotone-q", "constant-rewards"])
    problem = Problem(read_question(claim, rule="k(1,m;i) + n - 2"), dropped)
    drawer, shape = Drawer(1, dropped, (), ()), Shape(2, 2, 3)
    batch = drawer.draw(24, shape)
    nominated = Screen(batch, shape, 6, problem.question).breaks(problem.targeted)
    confirmed = [problem.is_solved_by(drawer.exact(batch, at)) for at in range(24)]
    assert np.array_equal(nominated, confirmed)


def test_a_verdict_covers_every_n_only_if_the_rule_repeats():
    instance, claim = example("paper-4-1"), "Wbar(n,m) >= 0"
    assert check(instance, claim, rule="if(n < 4, 0, m)").claims[0].periods == "every n"
    assert check(instance, claim, rule="n - 2*floor(n/2)").claims[0].partial
    assert check(instance, "Wbar(n,m) <= Wbar(n+1,m)", rule="if(n < 30, m, 0)").verdict == "fails"
    assert check(instance, "reach(n) > 1/100").verdict == "fails"


def test_the_mean_of_an_endless_horizon():
    assert check(example("paper-4-1"), "sum(n, reach(n)) == 5").verdict == "holds"
    poisson = paper_with({"distribution": "poisson", "rate": 3})
    assert check(poisson, "abs(sum(n, reach(n)) - 4) < 10**-25").verdict == "holds"
    assert check(paper_with("n/(n+1)"), "sum(n, reach(n)) < 100", periods=3).verdict == "undecided"


def test_the_bundled_counterexample_to_the_prophet_inequality():
    witness = check(example("long-tail"), ALIJANI).claims[0].witness
    assert F("2.526276772") < witness.left.value < F("2.526276773")
    assert F("1.409072948") < exact.solve(example("long-tail")).value < F("1.409072949")
    offers = zip(["0.904", "0.060", "0.034", "0.002"], [1, 2, 3, 179], strict=True)
    targets = [exact.Target(r, [0, x]) for r, x in offers]
    narrow = exact.Instance(1, targets, [F(n, n + 1) for n in range(1, 16)])
    assert check(narrow, ALIJANI).verdict == "fails"


def test_a_claim_may_name_parameters():
    targets = [exact.Target("lambda", [0, "price(1)"])]
    parameters = {"lambda": "1/2", "price": [4, 6], "T": 2}
    instance = exact.Instance(1, targets, {"periods": "t"}, parameters=parameters)
    claims = ["Vbar(T,1) == lambda*price(1)", "price(n) < 6", "price(0) > 99"]
    verdicts = check(instance, claims).claims
    assert [x.verdict for x in verdicts] == ["holds", "fails", "undecided"]
    assert verdicts[1].witness.statement == "price(2) < 6"
    with pytest.raises(InputError, match="a parameter, and so no index"):
        check(instance, "sum(t, 1) > 0")


@pytest.mark.filterwarnings("ignore::exact.InputWarning")
def test_a_scan_over_the_threshold_of_a_rule():
    instance = exact.Instance(1, die(3).targets, {"periods": 3}, parameters={"bar": 1})
    grid, rule = {"bar": (1, 6, 1)}, "if(R(i,1) >= bar, 1, 0)"
    result = scan(instance, grid, "Wbar(1,1) >= 4", rule=rule)
    assert [failure.at["bar"] for failure in result.failures] == [1, 2, 5, 6]
    assert scan(instance, grid, "if(I == 6, bar, 9) < 6").holds == 5


def test_a_rule_is_needed_and_an_idle_one_is_pointed_out():
    with pytest.raises(InputError, match="--rule"):
        check(die(2), "Wbar(1,1) > 0")
    with pytest.warns(InputWarning, match="is not used"):
        check(die(2), "Vbar(1,1) > 0", rule="m")


@pytest.mark.parametrize(("rule", "claim", "size"), FALSE)
def test_false_claims_are_refuted(rule, claim, size):
    found = search(claim, rule=rule, seconds=8).counterexample
    assert found.size <= size
    assert Ruled.of(found.instance.to_dict()).following(rule).breaks(claim)


def test_stress_finds_nothing_against_the_true_claims_and_counts_refusals():
    result = stress([IN_ORDER, ALIJANI], count=30)
    assert not any(row.failures or row.skipped for row in result.totals)
    assert {row.claim: row.instances for row in result.totals}["bounds-in-order"] == 30
    refused, *_ = stress(IN_ORDER, count=20, drop="concave-rewards", families="random").totals
    assert 0 < refused.skipped < 20
    assert "needs concave rewards" in refused.skipped_because


def test_stress_notices_a_bound_that_is_out_of_order(monkeypatch):
    monkeypatch.setattr(bounds, "fluid", lambda _, amounts, __: [F(0)] * len(amounts))
    failure = stress("theorem1", count=5, families="random", rule="1").totals[-1].first_failure
    assert failure.description == "Prophet is above Fluid"
    assert "--rule 1" in failure.replay


@pytest.mark.parametrize(("rule", "claim"), TRUE)
def test_true_claims_are_proved(rule, claim):
    assert prove_claim(claim, rule=rule).verdict == "holds"


def test_a_proof_says_whether_it_needs_the_rule():
    assert "for any rule" in " ".join(prove_claim(TRUE[0][1], rule="1").scope)
    assert "for any rule" not in " ".join(prove_claim(TRUE[2][1], rule="m").scope)
    refuted = prove_claim("Wbar(n,m) == Vbar(n,m)", rule="any")
    assert (refuted.verdict, refuted.rule) == ("fails", "ceil(m/2)")


@pytest.mark.long
@pytest.mark.parametrize(
    ("rule", "claim", "drop"),
    [
        ("min(k(n,m;i), 500)", "Wbar(n,m) == Vbar(n,m)", ()),
        ("if(n < 900, k(n,m;i), 0)", "Wbar(n,m) >= Vbar(n,m)", ()),
        # Rewards that rise for ever make the smallest maximiser wait, and earn nothing.
        ("k(n,m;i)", "Wbar(n,m) >= Vbar(n,m)", ("monotone-q", "constant-rewards")),
        ("k(n+1,m;i)", "spend(n,m;i) == k(n,m;i) or n < 700", ()),
        ("m", "Wbar(n,m) >= 0 or m < 700", ("nondecreasing-rewards",)),
        (None, "reach(n+600) > 0 or q(n) < 1", ()),
        (None, "sum(i, if(i < 800 or R(i,1) > 1, r(i), -1)) >= 0", ()),
        (None, "if(k(n,m;i) < 700, 0, 1/0) + if(m < 900, 0, 1) == 0", ()),
        (None, "I < 1000", ()),
    ],
)
def test_the_prover_alone_proves_no_false_claim(rule, claim, drop):
    [lemma] = lemmas_for("claim", read_question(claim, rule=rule), frozenset(drop))
    with solver.session():
        assert Prover(lemma, library()).run(work=2500, effort=300) is None


def test_a_claim_about_a_bound_is_said_to_be_beyond_proof():
    assert "but not proved" in prove_claim("Known(m) >= 0", seconds=1).reason


def test_a_proof_file_may_still_define_the_new_words():
    text = '[definitions]\n"W(m)" = "2*m"\nI = "M"\n"pick(m)" = "if(m > 0, 1, 0)"\n'
    text += '[[lemmas]]\nid = "own"\nclaim = "W(m) + pick(m) <= 3*I"\n'
    assert prove_file(text).verdict == "holds"
