from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import Instance, Target
from proofs_check import check, example, search
from tests.oracles import plain_data
from tests.samples import paper_with, positive


def numbers_in(instance):
    chances, rewards = plain_data(instance)
    return [*chances, *sum(rewards, []), *map(F, instance.horizon.to_dict()["q"])]  # noqa: RUF017


@pytest.mark.parametrize(
    ("strict", "sizes"), [(False, [(1, 1, 3)]), (True, [(2, 1, 3), (1, 2, 3)])]
)
def test_the_corollary_without_a_monotone_q(strict, sizes):
    found = search("corollary", drop="monotone-q", strict=strict).counterexample
    assert found.size in sizes
    assert found.witness.strict is strict
    assert all(abs(x.numerator) < 10 > x.denominator for x in numbers_in(found.instance))


@pytest.mark.parametrize(
    ("claim", "known"),
    [
        ("lemma2", (2, 1, 2)),
        ("theorem1", (2, 1, 2)),
        ("lemma3", (3, 1, 2)),
        ("theorem2", (3, 1, 4)),
        ("corollary", (4, 1, 4)),
    ],
)
def test_every_claim_needs_concavity(seqalloc, claim, known):
    options = "--drop", "concave-rewards", "--seconds", 100, "--out", "found.toml"
    ran = seqalloc("search", claim, *options, "--format", "json")
    found = ran.json["counterexample"]
    assert ran.code == 1
    assert all(size <= most for size, most in zip(found["size"].values(), known, strict=True))
    checked = seqalloc("check", "found.toml", "--claim", claim, "--format", "json").json
    assert checked["claims"][0]["witness"] == found["witness"]
    assert [name for name, met in checked["hypotheses"].items() if not met] == ["concave-rewards"]
    assert ("raised" in found["instance"]) == (claim in ("lemma3", "theorem2"))


def test_a_conjecture_and_its_calculation(seqalloc):
    ran = seqalloc("search", "k(n+1,m,i) <= k(n,m,i) + 1")
    assert ran.code == 1
    assert "Size (2,1,2)" in ran.out
    assert "so k(1,2;1) = 0 (tied with 1, 2)" in ran.out


def test_finding_nothing_is_no_proof(seqalloc):
    ran = seqalloc("search", "k(n,m,i) < 1000", "--seconds", 1)
    assert ran.code == 0
    assert "This is no proof" in ran.words


def test_a_claim_that_compares_nothing_is_vacuous(seqalloc):
    ran = seqalloc("search", "k(n,M+1,i) <= 0", "--seconds", 600)
    assert (ran.code, "vacuous" in ran.out) == (3, True)


def test_keeping_the_rewards():
    kept = example("whaler")
    found = search("corollary", drop="monotone-q", keep_rewards=kept).counterexample
    assert (found.instance.units, found.instance.targets, found.size.periods) == (
        8,
        kept.targets,
        3,
    )


def test_keeping_a_horizon_that_needs_a_raised_one():
    kept = paper_with([0.5, 0.25])
    found = search("lemma3", drop="concave-rewards", keep_horizon=kept, seconds=3).counterexample
    assert found.instance.horizon == kept.horizon
    assert check(found.instance, "lemma3")["lemma3"].witness == found.witness


@pytest.mark.parametrize(
    ("horizon", "n"),
    [
        ([0.5, F(1, 2) + F(1, 10**200)], 1),
        ([0.9] * 700 + [0.91], 700),
        ({"then": [0.9, 0.5]}, 2),
        ("n/(n+1)", 1),
        ("1/2 + max(0, n - 3000)/10**60", 3000),
        ("exp(-1 - abs(n - 40)/10**50) * min(1, 2 - 1/n)", 1),
        (["sqrt(1/2)", "sqrt(1/2 + 10**-90)"], 1),
        ({"distribution": "negative-binomial", "successes": 0.5, "p": 0.5}, 1),
    ],
    ids=lambda value: str(value)[:30],
)
def test_any_rise_in_q_breaks_the_corollary(horizon, n):
    found = search("corollary", keep_horizon=paper_with(horizon)).counterexample
    assert (found.witness.at["n"], found.witness.strict) == (n, True)
    result = check(exact.loads(exact.dumps(found.instance)), "corollary")
    assert result["corollary"].witness == found.witness
    assert result.hypotheses["concave-rewards"]


@given(st.lists(positive, min_size=2, max_size=5).filter(lambda q: q != sorted(q, reverse=True)))
def test_the_converse(qs):
    result = search("corollary", keep_horizon=Instance(0, [Target(0, [0])], qs))
    assert result.counterexample.witness.strict
    assert result.dropped == ("monotone-q",)


def test_a_kept_file_needs_only_its_own_part(seqalloc):
    ran = seqalloc("search", "corollary", "--keep-horizon", "-", stdin="[horizon]\nq = [0.5, 0.6]")
    assert (ran.code, "built from the converse" in ran.out) == (1, True)


def test_smallest_is_said_of_strict_failures_only_if_those_were_asked_for(seqalloc):
    ran = seqalloc("search", "corollary", "--drop", "monotone-q", "--strict", "--seconds", 200)
    assert "proved smallest among strict failures" in ran.words
    assert "break it strictly with fewer" in ran.words
