"""`prove CLAIM`. Soundness comes first, so most of these try to get something false proved."""

import re
from pathlib import Path
from random import Random

import pytest

import exact
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check import check, prove_claim, search
from proofs_check.claims.writing import written
from proofs_check.proving.theories.reading import bundled, bundled_names
from tests import conjectures, literature
from tests.benchmarks.conjectures import investigated, is_proved_anyway, outcome
from tests.brute_force import Truth
from tests.conjectures import Case
from tests.proofs_check.proving.test_paper_proofs import cvc5_answer
from tests.theorems import settled

PATIENT = ("--seconds", 600, "--format", "json")


@pytest.mark.long
@pytest.mark.parametrize("case", conjectures.TRUE, ids=lambda case: case.claim)
def test_true_conjectures_are_proved_and_cvc5_agrees(seqalloc, case):
    ran = seqalloc("prove", *case.arguments, "--smtlib", "s", *PATIENT)
    assert (ran.code, ran.json["verdict"], ran.json["vacuous"]) == (0, "holds", False)
    assert ran.json["checked_by"] == ["kernel"]
    assert not set(ran.json["uses"]) & set(case.drop)
    assert {path.stem for path in Path("s").glob("*.smt2")} == {x["id"] for x in ran.json["steps"]}
    for path in Path("s").glob("claim*.smt2"):
        assert cvc5_answer(path) == "unsat"


@pytest.mark.long
@pytest.mark.parametrize("case", literature.TRUE, ids=lambda case: case.claim[:60])
def test_the_literatures_theorems_are_proved_and_brute_force_agrees(case):
    result, _ = settled(case)
    assert (result.verdict, result.tested) == ("holds", True)
    assert not literature.is_broken_by_brute_force(Random(0), case, 5)


@pytest.mark.long
@pytest.mark.parametrize(
    "case", conjectures.FALSE + literature.FALSE[:7], ids=lambda case: case.claim[:60]
)
def test_false_conjectures_are_refuted_and_brute_force_agrees(seqalloc, case):
    ran = seqalloc("prove", *case.arguments, "--out", "x.toml", *PATIENT)
    assert 0 <= ran.json["instances_admitted"] <= ran.json["instances_tried"]
    found = ran.json["counterexample"]
    truth, other = Truth.of(found["instance"]), found["other"] and Truth.of(found["other"])
    assert (ran.code, truth.breaks(case.claim, other, 16)) == (1, True)
    assert not any(truth.breaks(assumption, other) for assumption in case.assume)
    assert all(met or name in case.drop for name, met in truth.hypotheses().items())
    second = exact.load("x.other.toml") if other else None
    assert ("x.other.toml" in ran.err) == bool(other)
    assert (
        check(exact.load("x.toml"), case.claim, assume=case.assume, other=second).verdict == "fails"
    )


# Each is true of every finite horizon.
TRAPS = [
    "implies(r(0) > 0 and Vbar(n,1) > 0, Vbar(n+1,1) < Vbar(n,1))",
    "exists(n, q(n) == 0)",
    "exists(n2, n2 >= n and V(n2,m,i) == R(i,m))",
    "implies(forall(n2, q(n2) > 0), Vbar(n,m) <= 0)",
    "implies(m > 0 and Vbar(n,m) > 0, exists(n2, Vbar(n2,m) <= sum(i, r(i)*R(i,m))))",
]


@pytest.mark.long
@pytest.mark.parametrize("claim", TRAPS)
def test_no_plan_forgets_the_limit(claim):
    investigation = investigated(Case(claim))
    assert not is_proved_anyway(investigation, 2000)
    investigation.search.run(60_000)
    assert investigation.search.found[0].length("c")


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        ("k(n,m,i) < 0", ["q(n) > 1/2", "q(n) < 1/3"]),
        ("implies(k(n,m,i) > m, 1 < 0)", []),
        ("forall(j, implies(R(i,j) < 0, 1 < 0))", []),
        ("Vbar(n,M+1) < 0", []),
    ],
)
def test_what_says_nothing_is_vacuous(claim, assume):
    result = prove_claim(claim, assume=assume)
    assert (result.verdict, result.vacuous, result.checked_by) == ("undecided", True, ("kernel",))
    searched = search(claim, assume=assume)
    assert (searched.proved, searched.vacuous, searched.checked_by) == (False, True, ("kernel",))


def test_a_premise_that_is_rarely_met_is_not_vacuous():
    assert prove_claim("implies(Vbar(n,m) == 3/7 + 5*q(n), k(n,m,i) <= m)").verdict == "holds"


@pytest.mark.long
def test_neither(seqalloc):
    ran = seqalloc("prove", "k(n,m,i) < 1000", *PATIENT)
    assert not ran.json["timed_out"]
    assert (ran.code, ran.json["vacuous"], ran.json["counterexample"]) == (3, False, None)
    assert ran.json["proved_up_to"]["units"] >= 1
    said = seqalloc("prove", "lemma1", "--seconds", 0.01).words
    assert "neither proved nor refuted" in said
    assert "--seconds ended the run" in said
    assert "for no size" not in said


def test_the_proof_is_printed_for_a_reader(seqalloc):
    said = seqalloc("prove", "k(n,m;i) <= k(n,m+1;i)").words
    assert "Not needed: monotone-q, nondecreasing-rewards" in said
    assert "by the lemma k-in-m at m2 = m+1" in said
    outline = seqalloc("prove", "k(n,m;i) <= k(n,m+1;i)", "--premises").words
    assert "k-in-m at [n = n, m = m, m2 = m+1, i = i]" in outline


def test_the_second_instance_is_not_written_over_an_input(seqalloc):
    Path("x.other.toml").write_text("[horizon]\nq = [1]")
    ran = seqalloc(
        "search", "k'(n,m,i) < R'(i,j)", "--keep-horizon", "x.other.toml", "--out", "x.toml"
    )
    assert (ran.code, "same file" in ran.err) == (2, True)


@pytest.mark.long
@pytest.mark.parametrize("source", [conjectures, literature], ids=["paper", "neighbours"])
@pytest.mark.parametrize("first", [0, 10])
def test_no_generated_claim_is_wrongly_proved(first, source):
    words = [outcome(seed, source, 5)[0] for seed in range(first, first + 10)]
    assert words.count("open") < 5


@pytest.mark.long
@pytest.mark.parametrize(
    ("claim", "dropped", "verdict"),
    [
        ("theorem1", RESTRICTIONS[:2], "holds"),
        ("theorem2", RESTRICTIONS[:2], "holds"),
        ("Vbar(n,m) >= 0", RESTRICTIONS[3:], "holds"),
        ("V(n,m,i) >= R(n,i,0) + s(i,0)*(q(n)*Vbar(n+1,m) + (1-q(n))*L(m))", RESTRICTIONS, "holds"),
        ("Vbar(n,m) >= 0", RESTRICTIONS[2:3], "fails"),
        ("Vbar(n,m) <= 2*Vbar(n+1,m)", RESTRICTIONS[:1], "fails"),
        ("k(n,m,i) <= k(n,m+1,i)", RESTRICTIONS[3:], "fails"),
    ],
)
def test_the_wider_model(claim, dropped, verdict):
    result = prove_claim(claim, drop=dropped, seconds=120)
    assert result.verdict == verdict
    if found := result.counterexample:
        assert Truth.of(found.instance.to_dict()).breaks(claim)
        assert not is_proved_anyway(investigated(Case(claim, dropped)), 1000)


def test_data_that_vary_need_their_period():
    with pytest.raises(exact.InputError, match=r"write R\(n,i,m\)"):
        prove_claim("V(n,m,i) >= R(i,m)", drop="constant-rewards")


@pytest.mark.parametrize(
    "claim",
    [
        "k(n,m;i) <= k(n,m+1;i) and k(n,m;i) < M",
        "Vbar(n,m) >= Vbar(n+1,m) and q(n) > 0",
        "Vbar(n,m) > 0 and Vbar(n,m)/Vbar(n,m) == 1",
        "Vbar(n,m-1) <= Vbar(n,m) < Vbar(n,m) + m",
        "not (Vbar(n+1,m) > Vbar(n,m) or q(n) == 0)",
    ],
)
def test_a_missing_term_hides_no_false_half(claim):
    found = prove_claim(claim, seconds=600).counterexample
    assert Truth.of(found.instance.to_dict()).breaks(claim)
    assert not is_proved_anyway(investigated(Case(claim)), 500)


@pytest.mark.long
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("Vbar(n,m) <= m|--assume|R(i,j) <= j and R(i,j+1) > R(i,j)", "is proved"),
        ("Vbar(n,m+1)/Vbar(n,m) <= 2", "where m < M and Vbar(n,m) != 0."),
        (
            "k(n,m;i) <= 1|--assume|M == 2 or M == 1|--assume|M <= 1",
            "assuming (M == 2 or M == 1) and (M <= 1)",
        ),
        ("Vbar(n,m) >= L(m)|--drop|no-salvage|--drop|monotone-q", "endless ones that surely end"),
        ("exists(n, q(n) == 0)|--assume|fixed-horizon", "provided that q is not 1 for ever."),
        ("k(n,m;i) <= k(n+1,m;i)|--assume|fixed-horizon", "endless horizons alike."),
        (
            "sum(n, q(n)) >= 0",
            "instances where the horizon has a last period. It holds at any size. ",
        ),
        ("k(n,m;i) <= k(n,m+1;i)|--assume|M >= 300", "is proved"),
        ("k(n,m;i) <= k(n,m+1;i)|--assume|R(i,j) == j*(2*M-j)|--assume|M >= 10", "is proved"),
        ("Vbar(n,m) <= 2*Vbar(n+1,m)", f"Hypotheses used: {', '.join(RESTRICTIONS)}."),
        ("-Vbar(n,m) <= 0", "is proved"),
    ],
)
def test_a_verdict_is_a_whole_statement(seqalloc, arguments, words):
    ran = seqalloc("prove", *arguments.split("|"), "--seconds", 600)
    assert (ran.code, words in ran.words) == (0, True), ran.out


def test_search_too_says_when_its_proof_needs_an_end(seqalloc):
    ran = seqalloc("search", "exists(n, q(n) == 0)", "--assume", "fixed-horizon", "--seconds", 600)
    assert "provided that q is not 1 for ever." in ran.words


def test_a_targets_number_is_no_quantity():
    with pytest.raises(exact.InputError, match="target"):
        prove_claim("V(n,m;i) <= max(i, R(i,1))")


def pasted_lemmas(result):
    """Each lemma as the output has it: its statement, assumptions and hypotheses."""
    for step in result.steps[:-1]:
        statement = re.split(", (?:directly|by induction)", step.summary)[0]
        claim, _, assumed = statement.partition(", assuming ")
        yield Case(claim, (), tuple(filter(None, assumed[1:-1].split(") and ("))))


@pytest.mark.long
@pytest.mark.parametrize(
    "case",
    [
        Case("Vbar'(n,m) <= Vbar(n+1,m)", HYPOTHESES[:1], ("q(n) <= q(n+1)", "q'(n) <= q(n)")),
        *conjectures.TRUE[10:15],
        *literature.TRUE[:3],
    ],
    ids=lambda case: case.claim,
)
def test_every_lemma_that_is_printed_can_be_pasted_back(case):
    result, _ = settled(case)
    lemmas = list(pasted_lemmas(result))
    assert lemmas
    for lemma in lemmas[-3:]:
        again = prove_claim(lemma.claim, drop=case.drop, assume=lemma.assume, seconds=600)
        assert again.verdict == "holds", lemma


def is_proved_by_a_like_lemma(claim, lemma, drop=(), assume=None):
    assume = tuple(map(written, lemma.statement.assumed)) if assume is None else assume
    investigation = investigated(Case(claim, (*lemma.statement.dropped, *drop), assume))
    investigation._try_lemmas_alike()
    return bool(investigation.proof)


@pytest.mark.long
@pytest.mark.parametrize("theory", bundled_names())
def test_a_lemma_that_waits_for_a_hint_can_be_pasted_back_too(theory):
    lemmas = [x for x in bundled(theory).lemmas if x.occasions == ()] or bundled(theory).lemmas
    for lemma in lemmas[-6:]:
        assert is_proved_by_a_like_lemma(written(lemma.statement.claim), lemma), lemma.id


def test_a_lemma_with_the_same_terms_proves_no_more_than_it_says():
    [lemma] = [x for x in bundled("revenue").lemmas if x.id == "request-worth-rises"]
    assert is_proved_by_a_like_lemma(written(lemma.statement.claim), lemma)
    assert not is_proved_by_a_like_lemma(written(lemma.statement.claim).replace("<=", "<"), lemma)
    assert not is_proved_by_a_like_lemma(
        written(lemma.statement.claim), lemma, drop=["constant-rewards"]
    )
    assert not is_proved_by_a_like_lemma(written(lemma.statement.claim), lemma, assume=())
