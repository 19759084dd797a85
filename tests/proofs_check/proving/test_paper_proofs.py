from pathlib import Path

import cvc5
import pytest

from proofs_check import prove, search
from proofs_check.claims.costs import Budget, Shape
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving import necessity, paper_proofs
from proofs_check.proving.theories.reading import bundled
from proofs_check.searching import minimality
from proofs_check.searching.search import read_problem
from tests import samples


def test_every_cell_is_settled(seqalloc):
    ran = seqalloc("prove", "--format", "json")
    needed = {(n["claim"], n["hypothesis"]): n["needed"] for n in ran.json["needs"]}
    assert (ran.code, len(needed)) == (0, 42)
    for (claim, hypothesis), is_needed in needed.items():
        always = hypothesis in ("concave-rewards", "no-salvage", "sure-survival")
        steady = "corollary" in claim and hypothesis.startswith("constant")
        expected = always or steady or (claim, hypothesis) == ("corollary", "monotone-q")
        assert is_needed is expected
    assert "What the kernel takes for granted" in seqalloc("prove").out


def cvc5_answer(path):
    terms = cvc5.TermManager()
    other = cvc5.Solver(terms)
    other.setOption("tlimit-per", "10000")
    parser = cvc5.InputParser(other)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(other, parser.getSymbolManager())
    return output.strip()


def test_cvc5_confirms_every_step(seqalloc):
    assert seqalloc("prove", "--smtlib", "steps").code == 0
    names = [path.name for path in Path("steps").glob("*.smt2")]
    assert len(names) > 20
    for name in names:
        assert cvc5_answer(f"steps/{name}") == "unsat", name
        assert cvc5_answer(f"steps/premises/{name}") != "unsat", name


def test_contradictory_premises_prove_nothing(monkeypatch):
    monkeypatch.setattr(paper_proofs, "premises_of", lambda theorem: theorem.proof.facts)
    assert paper_proofs._step("step", bundled("paper").lemmas[0], 600).result == "undecided"


def test_a_step_that_runs_out_of_time_is_undecided(seqalloc):
    ran = seqalloc("prove", "--seconds", "1e-9", "--format", "json")
    assert (ran.code, any(claim["proved"] for claim in ran.json["claims"])) == (3, False)
    assert False not in [need["needed"] for need in ran.json["needs"]]


def test_a_step_that_is_lost_takes_all_that_builds_on_it(monkeypatch):
    lost = next(lemma for lemma in bundled("paper").lemmas if lemma.id.startswith("lemma3"))
    real = paper_proofs.bundled_theorem
    monkeypatch.setattr(
        paper_proofs, "bundled_theorem", lambda x: (x is not lost and real(x)) or None
    )
    unproved = [claim.id for claim in prove().claims if not claim.proved]
    assert unproved == ["lemma3", "theorem2"]


def test_a_counterexample_counts_only_if_it_checks_out():
    holds, lumpy = samples.paper_with([0.5]), necessity.candidates()["corollary", "concave-rewards"]
    assert necessity.refutation("corollary", "monotone-q", holds) is None
    assert necessity.refutation("corollary", "monotone-q", lumpy) is None


def test_search_says_when_a_claim_is_proved(seqalloc):
    ran = seqalloc("search", "theorem2", "--drop", "monotone-q", "--drop", "nondecreasing-rewards")
    assert (ran.code, "is proved" in ran.out) == (0, True)
    assert search("corollary").proved


def test_a_horizon_not_known_to_be_monotone_is_not_leaned_on():
    assert not search("corollary", keep_horizon=samples.paper_with("1/(n+1)"), seconds=0.2).proved


@pytest.mark.parametrize("strict", [False, True])
def test_the_corollarys_counterexamples_are_proved_smallest(strict):
    found = search("corollary", drop="monotone-q", strict=strict, seconds=200).counterexample
    assert found.minimality == "proved smallest"


@pytest.mark.parametrize(
    ("claim", "dropped", "strict", "size", "exists"),
    [
        ("corollary", "monotone-q", False, (1, 1, 3), True),
        ("corollary", "monotone-q", True, (1, 1, 3), False),
        ("corollary", "monotone-q", True, (2, 1, 3), True),
        ("lemma3", "concave-rewards", False, (3, 1, 2), True),
        ("theorem1", "concave-rewards", True, (2, 2, 2), True),
        ("V(n,m,i) < 1000 + R(i,m)", "monotone-q", False, (1, 2, 2), True),
        ("V(n,m,i) >= R(i,m) / 2 - abs(q(n))", "monotone-q", False, (1, 2, 2), False),
    ],
)
def test_a_size_is_decided_both_ways(claim, dropped, strict, size, exists):
    problem = read_problem(claim, dropped, (), strict)
    found = minimality.at_size(problem, Shape(*size), Budget(60_000))
    assert isinstance(found, InstanceArrays) if exists else found == "none"


def test_what_z3_cannot_be_asked_is_only_the_smallest_found():
    assert search("sqrt(V(n,m,i)) <= m").counterexample.minimality == "smallest found"


def test_z3_finds_a_smaller_size_than_sampling_does():
    found = search("implies(m + n < 3, R(i,m) != 12345) and k(n,m,i) < 2").counterexample
    assert (found.size, found.minimality) == ((1, 1, 1), "proved smallest")
