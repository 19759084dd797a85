"""`prove CLAIM`. Soundness comes first, so most of these try to get something false proved."""

import time
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path
from random import Random

import pytest
from proofs_check.proving.attempts import is_closed
from proofs_check.proving.lemmas import LEMMAS
from proofs_check.proving.theory import Setting
from proofs_check.proving.unrolling import Unrolled
from proofs_check.searching.finding import read_problem
from proofs_check.searching.investigation import Investigation

import exact
from exact.model.hypotheses import RESTRICTIONS
from proofs_check import check, prove_claim
from proofs_check.claims.terms import parse
from proofs_check.proving import prover, solver
from proofs_check.proving import smt_text as smt
from tests import conjectures
from tests.benchmarks.conjectures import outcome
from tests.brute_force import Truth
from tests.proofs_check.proving.test_paper_proofs import cvc5_answer

PROVED = [lemma for lemma in LEMMAS.values() if lemma.plan]


def options_of(case):
    return [
        word
        for flag, x in (("--drop", case.drop), ("--assume", case.assume))
        for each in x
        for word in (flag, each)
    ]


@pytest.mark.parametrize("case", conjectures.TRUE, ids=lambda case: case.claim)
def test_true_conjectures_are_proved_and_cvc5_agrees(seqalloc, case):
    ran = seqalloc(
        "prove",
        case.claim,
        *options_of(case),
        "--seconds",
        120,
        "--smtlib",
        "s",
        "--format",
        "json",
    )
    assert (ran.code, ran.json["verdict"], ran.json["vacuous"]) == (0, "holds", False)
    assert not set(ran.json["uses"]) & set(case.drop)
    assert {path.stem for path in Path("s").glob("*.smt2")} == {x["id"] for x in ran.json["steps"]}
    for path in Path("s").glob("claim*.smt2"):
        assert cvc5_answer(path) == "unsat"


@pytest.mark.parametrize("case", conjectures.FALSE, ids=lambda case: case.claim)
def test_false_conjectures_are_refuted_and_brute_force_agrees(seqalloc, case):
    ran = seqalloc(
        "prove",
        case.claim,
        *options_of(case),
        "--seconds",
        120,
        "--out",
        "x.toml",
        "--format",
        "json",
    )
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


@pytest.mark.parametrize("lemma", PROVED, ids=lambda lemma: lemma.id)
def test_every_lemma_is_proved_and_cvc5_agrees(lemma, tmp_path):
    for dropped in {frozenset(), frozenset(RESTRICTIONS) - lemma.needs}:
        step = prover.lemma_proof(lemma, dropped)
        assert {each.id for each in step.cited} <= set(lemma.cites)
        (path := tmp_path / "step.smt2").write_text(step.script().whole)
        assert cvc5_answer(path) == "unsat"


def test_a_lemma_that_is_not_proved_is_not_used(monkeypatch):
    monkeypatch.setattr(prover, "_PROVED", {})
    monkeypatch.setitem(LEMMAS, "waiting", replace(LEMMAS["waiting"], statement="Vbar(n,m) <= 1"))
    problem = read_problem("Vbar(n,m) <= 1", (), ())
    attempt = Investigation(problem, 0, 10).prover
    assert attempt.run(time.monotonic() + 10, 1) is None
    assert attempt.steps


# Each is true of every finite horizon.
TRAPS = [
    "implies(r(0) > 0 and Vbar(n,1) > 0, Vbar(n+1,1) < Vbar(n,1))",
    "exists(n, q(n) == 0)",
    "exists(n2, n2 >= n and V(n2,m,i) == R(i,m))",
    "implies(forall(n2, q(n2) > 0), Vbar(n,m) <= 0)",
    "implies(m > 0 and Vbar(n,m) > 0, exists(n2, Vbar(n2,m) <= sum(i, r(i)*R(i,m))))",
]


@pytest.mark.parametrize("claim", TRAPS)
def test_no_plan_forgets_the_limit(claim):
    investigation = Investigation(read_problem(claim, (), ()), 0, 60)
    assert investigation.prover.run(time.monotonic() + 3, 0.3) is None
    investigation.search.run(time.monotonic() + 60)
    assert investigation.search.found[0].length("c")


@pytest.mark.parametrize(
    ("claim", "closed"),
    [
        ("implies(Vbar(n,m) > 0 and q(n) < 1, V(n,m,i) <= Vbar(n,m)**2 / m)", True),
        ("exists(i, forall(n2, Vbar(n2,m) == V(n,m,i)))", True),
        ("Vbar(n,m) < 1", False),
        ("not Vbar(n,m) == 1", False),
        ("implies(Vbar(n,m) <= 1, m < 0)", False),
        ("k(n,m,i) <= 1", False),
        ("R(i,k(n,m,i)) <= 1", False),
        ("floor(Vbar(n,m)) <= 1", False),
        ("1 / Vbar(n,m) <= 1", False),
        ("Vbar(n,m)**-1 <= 1", False),
        ("exists(n2, Vbar(n2,m) <= 1)", False),
        ("implies(forall(n2, Vbar(n2,m) > 1), m < 0)", False),
    ],
)
def test_only_closed_conditions_pass_to_the_limit(claim, closed):
    assert is_closed(parse(claim)) == closed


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
    assert (result.verdict, result.vacuous) == ("undecided", True)


def test_a_premise_that_is_rarely_met_is_not_vacuous():
    assert prove_claim("implies(Vbar(n,m) == 3/7 + 5*q(n), k(n,m,i) <= m)").verdict == "holds"


def test_neither(seqalloc):
    ran = seqalloc("prove", "k(n,m,i) < 1000", "--seconds", 4, "--format", "json")
    assert (ran.code, ran.json["vacuous"], ran.json["counterexample"]) == (3, False, None)
    assert ran.json["proved_up_to"]["units"] >= 1
    assert "neither proved nor refuted" in seqalloc("prove", "lemma1", "--seconds", 0.3).words


def test_the_proof_is_printed_for_a_reader(seqalloc):
    said = seqalloc("prove", "k(n,m;i) <= k(n,m+1;i)").words
    assert "Not needed: monotone-q, nondecreasing-rewards" in said
    assert "k-in-m at [i = i, m = m, m2 = m+1, n = n]" in said


def test_the_second_instance_is_not_written_over_an_input(seqalloc):
    Path("x.other.toml").write_text("[horizon]\nq = [1]")
    ran = seqalloc(
        "search", "k'(n,m,i) < R'(i,j)", "--keep-horizon", "x.other.toml", "--out", "x.toml"
    )
    assert (ran.code, "same file" in ran.err) == (2, True)


@pytest.mark.parametrize("seed", range(40))
def test_no_generated_claim_is_wrongly_proved(seed):
    assert outcome(seed, 2) in ("proved", "refuted", "vacuous", "open")


@pytest.mark.parametrize("seed", range(4))
def test_the_unrolled_claim_fails_exactly_where_brute_force_says(seed):
    rng, dropped = Random(seed), frozenset(conjectures.HYPOTHESES.values())
    for _ in range(40):
        claim = conjectures.statement(rng, primes=True)
        sides = conjectures.adversarial(rng, dropped, "qrR")
        if not all(side.last for side in sides):
            continue
        size = sides[0].units, len(sides[0].chances), max(side.last for side in sides)
        unrolled, data = Unrolled(*size, Setting(dropped, frozenset("qrR"))), {}
        for at, side in enumerate(sides):
            data |= {("q", at, n): q for n, q in enumerate(side.qs, 1)}
            data |= {("r", at, 1, i): side.r(i) for i in side.targets}
            data |= {
                ("R", at, 1, i, j): side.reward(i, j) for i in side.targets for j in side.amounts
            }
        fixed = [f"(= {unrolled.datum(*key)} {smt.numeral(F(x))})" for key, x in data.items()]
        fails = smt.negated(smt.all_of(*unrolled.at_each_point(parse(claim))))
        answer, _ = solver.ask_text(unrolled.declared, [*unrolled.facts, *fixed, fails], 60)
        assert answer == ("sat" if sides[0].breaks(claim, sides[1]) else "unsat"), claim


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
        assert not Investigation(read_problem(claim, dropped, ()), 0, 9).prover.run(
            time.monotonic() + 2, 0.2
        )


def test_data_that_vary_need_their_period():
    with pytest.raises(exact.InputError, match=r"write R\(n,i,m\)"):
        prove_claim("V(n,m,i) >= R(i,m)", drop="constant-rewards")
