from dataclasses import replace

import pytest
from hypothesis import given

from exact import InputError, Instance, LimitError, Target
from exact.arithmetic.integer_rows import exact_row
from proofs_check import check, example
from proofs_check.claims import subject
from proofs_check.claims import subject as subjects
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from tests.oracles import plain_data, transcription
from tests.samples import finite, instances, paper_with, states


def verdicts(result):
    return {claim.id: claim.verdict for claim in result.claims}


@pytest.mark.parametrize("name", ["paper-4-1", "paper-4-2", "whaler", "die"])
def test_all_seven_hold_under_the_hypotheses(name):
    result = check(example(name))
    assert verdicts(result) == dict.fromkeys(CLAIMS, "holds")
    assert len(result.claims) == 7
    assert all(result.hypotheses.values())


def test_a_rising_q_breaks_the_corollary_alone():
    result = check(paper_with([0.5, 0.9, 0.8]))
    assert verdicts(result) == {**dict.fromkeys(CLAIMS, "holds"), "corollary": "fails"}
    assert result.hypotheses["monotone-q"] is False
    witness = result["corollary"].witness
    assert (str(witness.left), str(witness.right)) == ("k(1,2;1) = 2", "k(2,2;1) = 1")


def test_the_corollary_is_checked_across_the_wrap_around():
    verdict = check(paper_with({"then": [0.9, 0.5]}), "corollary")["corollary"]
    assert (verdict.verdict, verdict.periods, verdict.witness.at["n"]) == ("fails", "every n", 2)


def test_two_cycles_are_compared_until_they_realign():
    result = check(paper_with({"then": [0.5, 0.6]}, {"then": [0.7, 0.8, 0.9]}), "theorem2")
    assert (result["theorem2"].comparisons, result["theorem2"].periods) == (6 * 6 * 2, "every n")
    assert result.raised_family is None


@pytest.mark.parametrize(
    ("horizon", "raised"),
    [([0.5], "0.6 + 0.1/n"), ("1/(n+1)", 0.75), ("1/(n+2)", "1/(n+1)"), ([0.5], [0.6, 0.7, 0.8])],
)
def test_raised_horizons_of_another_kind(horizon, raised):
    assert check(paper_with(horizon, raised), ["lemma3", "lemma4", "theorem2"]).verdict == "holds"


def test_nothing_compared_is_not_a_pass():
    verdict = check(paper_with([]), "corollary")["corollary"]
    assert (verdict.verdict, verdict.vacuous, verdict.periods) == ("undecided", True, "none")


def test_overlap_is_never_a_pass():
    verdict = check(Instance(3, [Target(1, "sqrt(2) * j")], [0.5]), "lemma2")["lemma2"]
    assert verdict.verdict == "undecided"
    assert verdict.undecided > 0


@pytest.mark.long
def test_an_enclosure_can_refute():
    assert check(paper_with("n/(n+1)"), "corollary").verdict == "fails"


def test_a_failure_through_a_tie_is_told_apart():
    witness = check(Instance(1, [Target(1, [0, 1])], [0.5, 1]), "corollary")["corollary"].witness
    assert witness.strict is False


def test_a_verdict_is_not_a_boolean():
    with pytest.raises(TypeError, match="three outcomes"):
        bool(check(paper_with([])))


def test_an_unknown_claim():
    with pytest.raises(InputError, match="did you mean 'corollary'"):
        check(paper_with([]), "corolary")


def test_a_long_horizon_says_which_q_were_raised(monkeypatch):
    monkeypatch.setattr(subjects, "_WORK_FOR_SINGLE_RAISES", 1)
    assert "each of 2 q_n spread evenly" in check(paper_with([0.5] * 9), "lemma3").raised_family


@given(instances(concave=True))
def test_concave_rewards_are_enough_for_all_but_the_corollary(instance):
    assert not any(claim.failures for claim in check(instance).claims if claim.id != "corollary")


@given(instances(finite))
def test_failures_are_counted_as_a_plain_reading_counts_them(instance):
    qs = [instance.horizon.q(n) for n in range(1, instance.horizon.periods + 1)]
    periods = transcription(instance.units, *plain_data(instance), qs)
    k = {
        (n, m, i): periods[n - 1][2][i - 1][m][0]
        for n, m, i in states(instance, range(1, len(qs) + 1))
    }
    rows = [row for vbar, v, _ in periods for row in (vbar, *v)]
    result = check(instance)
    assert result["corollary"].failures == sum(
        k[n, m, i] > k.get((n + 1, m, i), m) for n, m, i in k
    )
    assert result["theorem1"].failures == sum(
        k.get((n, m + 1, i), k[n, m, i]) - k[n, m, i] not in (0, 1) for n, m, i in k
    )
    assert result["lemma2"].failures == sum(
        row[m + 1] - row[m] > row[m] - row[m - 1] for row in rows for m in range(1, instance.units)
    )
    assert result["lemma1"].failures == result["lemma4"].failures == 0


def with_entry(row, m, change):
    return exact_row(
        [x + change * row.denominator * (at == m) for at, x in enumerate(row.lo)], row.denominator
    )


@pytest.mark.parametrize(
    ("claim", "horizon", "table", "m", "change"),
    [
        ("lemma1", "base", "vbar", 3, 1),
        ("lemma2", "base", "vbar", 5, -1),
        ("lemma2", "base", "v", 5, 1),
        ("theorem1", "base", "k", 5, 2),
        ("theorem1", "base", "k", 5, -1),
        ("lemma3", "base", "vbar", 5, 1),
        ("lemma4", "raised", "vbar", 3, 1),
        ("theorem2", "raised", "k", 5, 2),
        ("corollary", "base", "k", 5, -1),
    ],
)
def test_each_checker_rejects_a_corrupted_solution(claim, horizon, table, m, change):
    subject = Subject(paper_with([0.9, 0.8, 0.5, 0.2, 0.1], [0.91, 0.81, 0.5, 0.2, 0.1]))
    assert judge(CLAIMS[claim], subject).verdict == "holds"
    periods = (subject.base if horizon == "base" else subject.all_raised[0]).run._whole
    rows = getattr(periods[2], table)
    if table == "vbar":
        periods[2] = replace(periods[2], vbar=with_entry(rows, m, change))
    else:
        rows[0] = with_entry(rows[0], m, change)
    verdict = judge(CLAIMS[claim], subject)
    assert verdict.verdict == "fails"
    assert verdict.witness.left.value > verdict.witness.right.value


def test_every_run_of_a_check_counts_toward_the_limit_on_an_enclosure_too():
    with pytest.raises(LimitError, match="estimated work"):
        check(Instance(10_000, [Target(0.5, "sqrt(j)")], 0.9))


def judge(claim, subject):
    claim.examine(subject, tally := Tally())
    return tally.verdict(claim.id, claim.statement)


@pytest.mark.parametrize("rewards", [[0, 3, 5, 6], [0, 1, 1, 6]])
def test_raised_horizons_too_large_to_keep_are_solved_once_with_the_same_result(
    monkeypatch, rewards
):
    instance = Instance(3, [Target(0.3, rewards), Target(0.6, [0, 2, 3])], [0.9, 0.5, 0.8, 0.7])
    claims = ["lemma3", "theorem2"]
    kept, runs, solve = check(instance, claims), [], subject.Run
    monkeypatch.setattr(subject.Subject, "_kept_raises", None)
    monkeypatch.setattr(subject, "Run", lambda *parts: runs.append(parts) or solve(*parts))
    assert check(instance, claims).claims == kept.claims
    assert len(runs) == 2 * 5 + 2 or kept["theorem2"].failures
