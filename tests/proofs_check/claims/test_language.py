"""The paper's notation, quantifiers, second instances and assumptions."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Target
from proofs_check import check, example, stress
from proofs_check.claims.paper import CLAIMS, RAISED
from tests import conjectures, samples
from tests.samples import paper_with

FINITE, CYCLIC = example("paper-4-2"), example("seasons")


def verdict(instance, text, **options):
    return check(instance, text, **options).claims[0]


def instance_of(truth):
    targets = [Target(*pair) for pair in zip(truth.chances, truth.rewards, strict=True)]
    start = len(truth.qs) - (truth.cycle or 1)
    then = truth.qs[start:] if truth.cycle else None
    return Instance(truth.units, targets, exact.Horizon(q=truth.qs[:start], then=then))


@pytest.mark.parametrize(
    "text",
    ["k(n,m;i) ≤ m", "V̄(n,m) ≥ 0", "Vbar(n,0) = 0", "k(n,m;i) ≠ m+1", "k′(n,m;i) = k (n, m; i)"],
)
def test_the_papers_notation(text):
    assert verdict(Instance(2, FINITE.targets, [0.5], [0.5]), text).verdict == "holds"


@given(samples.instances(samples.finite), samples.positive)
def test_the_order_claims_in_the_language_agree_with_the_built_in_ones(instance, more):
    qs = [exact.to_fraction(q) for q in instance.horizon.to_dict()["q"]]
    both = Instance(instance.units, instance.targets, qs, [max(q, more) for q in qs] + [more])
    for claim in (claim for claim in CLAIMS.values() if claim.forms):
        built_in = verdict(both, claim.id)
        own = check(both, [form.text for form in claim.forms], assume=[RAISED] * claim.needs_raised)
        assert sum(part.failures for part in own.claims) == built_in.failures
        assert sum(part.comparisons for part in own.claims) == built_in.comparisons
        if built_in.witness:
            assert verdict(both, built_in.witness.statement).verdict == "fails"


@given(st.integers(0, 10**6))
def test_check_agrees_with_brute_force(seed):
    rng = Random(seed)
    for _ in range(5):
        claim = conjectures.statement(rng, primes=rng.random() < 0.3)
        truth, other = conjectures.adversarial(rng, conjectures.HYPOTHESES.values(), "qrR")
        options = {"other": instance_of(other), "assume": "r'(1) + q'(1) + R'(1,0) >= 0"}
        said = verdict(instance_of(truth), claim, **options)
        assert (said.verdict == "fails") == truth.breaks(claim, other), claim
        assert not said.undecided


@pytest.mark.parametrize(
    ("text", "expected", "periods"),
    [
        ("exists(n, q(n) == 0)", "fails", "1-3"),
        ("exists(n2, n2 > n + 40 and q(n2) == 0.9)", "holds", "every n"),
        ("forall(n2, implies(n2 > n, q(n2) <= q(n))) or q(n) == 0.5", "holds", "every n"),
        ("implies(n >= 30 and n2 - n == 2, q(n) == q(n2))", "holds", "every n"),
        ("n < 500", "fails", "every n"),
        ("forall(n, q(n) <= 100/n)", "undecided", "1-53"),
        ("sum(n, q(n)) > 0", "undecided", "none"),
    ],
)
def test_quantifiers_on_a_cycle(text, expected, periods):
    found = verdict(CYCLIC, text)
    assert (found.verdict, found.periods) == (expected, periods)


def test_quantifiers_over_nothing_and_over_a_formula():
    assert (
        verdict(FINITE, "not exists(j, R(1,M+1) > 0) and sum(j, R(1,M+1)) == 0").verdict == "holds"
    )
    assert verdict(FINITE, "forall(j, R(1,M+1) > 0)").vacuous
    assert verdict(paper_with("1/(n+1)"), "forall(n, q(n) > 1/500)").verdict == "undecided"


def test_a_witness_names_the_inner_index():
    assert str(verdict(FINITE, "forall(j, sum(i, R(i,j)) < 7 + m)").witness) == (
        "sum(i, R(i,3)) < 7 + 0 is false: sum(i, R(i,3)) = 73/10 = 7.3 and 7 + 0 = 7, "
        "at m = 0, j = 3"
    )


def test_an_assumption_that_is_not_met_or_not_known():
    unmet = check(FINITE, "k(n,m,i) < 0", assume="q(n) <= 1/2")
    assert (unmet.claims[0].vacuous, unmet.assumptions[0].met) == (True, False)
    unknown = check(paper_with("1/(n+1)"), "k(n,m,i) < 0", assume="q(n) > 1/500")
    assert (unknown.verdict, unknown.assumptions[0].met) == ("undecided", None)


def test_an_assumption_covers_the_first_horizons_last_q():
    longer = Instance(5, FINITE.targets, [0.5, 0.5])
    result = check(paper_with([0.5]), "k'(n,m,i) >= 0", assume="q'(n) <= q(n)", other=longer)
    assert result.assumptions[0].witness.statement == "q'(2) <= q(2)"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("V(n,m,0) >= 0", {}, "targets count from 1"),
        ("k'(n,m,i) >= 0", {}, "give --other"),
        ("k'(n,m,i) >= 0", {"other": example("die")}, "same units"),
        ("k'(n,m,i) >= r'(i)", {"other": CYCLIC}, "differs in its horizon"),
        ("k(n,m,i) >= 0", {"other": CYCLIC}, "no claim speaks of a second"),
        ("forall(M, m > 0)", {}, "takes an index"),
        ("m >= 0", {"assume": "m >"}, "assumption: column"),
    ],
)
def test_errors(text, options, message):
    with pytest.raises(InputError, match=message):
        check(FINITE, text, **options)


@pytest.mark.parametrize("assume", conjectures.ASSUMPTIONS)
def test_stress_with_a_second_instance(assume):
    weak, strong = "Vbar'(n,m) >= Vbar(n,m)", "Vbar'(n,m) <= Vbar(n,m)"
    true, false = (strong, weak) if "<=" in assume else (weak, strong)
    held, broken, _ = stress([true, false], count=60, assume=assume).totals
    assert held.comparisons > 300
    assert held.failures == 0
    failure = broken.first_failure
    assert check(failure.instance, false, assume=assume, other=failure.other).verdict == "fails"
    assert all(met is not False for met in exact.hypotheses(failure.other).values())
