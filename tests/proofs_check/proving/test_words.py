"""Proofs in words."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from proofs_check import prove_claim
from proofs_check.claims.ranges import conditions, range_sentences
from proofs_check.claims.terms import parse
from proofs_check.claims.writing import written
from proofs_check.proving.kernel.derivations import checked
from proofs_check.proving.writing.arranging import arranged
from proofs_check.proving.writing.words import written_proof
from tests import conjectures
from tests.theorems import bundled_lemma, settled, theorem


@pytest.mark.long
@pytest.mark.parametrize("case", conjectures.TRUE[:15], ids=lambda case: case.claim)
def test_a_proof_in_words_fits_a_page_and_has_short_names(case):
    proof = settled(case)[0].proof
    own = proof.split("Proof of ")[1]  # those of lemmas may follow
    assert 2 < len(own.splitlines()) < 60
    assert not re.search(r"\*\*\*|_\d\d|°", proof)


@pytest.mark.parametrize(
    "name", ["k-in-m", "at-once", "Vbar-concave", "next-level", "Wbar-below", "at-once-or-later"]
)
def test_a_proof_as_it_is_told_is_one_that_the_kernel_passes(name):
    proof = theorem(name).proof
    told = arranged(proof.derivation, lambda deduction: False)
    assert checked(told, [fact.form for fact in proof.facts])
    lines = written_proof(theorem(name), dropped=()).lines
    stands_at = {}
    for line in lines:
        stands_at = {label: depth for label, depth in stands_at.items() if depth <= line.depth}
        assert set(re.findall(r"\[\d+\]", line.text)) <= stands_at.keys(), line
        stands_at[line.label] = line.depth
        assert "if(" not in line.text


def test_an_index_is_chosen_before_it_is_used():
    lines = [line.text for line in written_proof(theorem("at-once"), dropped=()).lines]
    assert next(line for line in lines if re.search(r"[(;]i[,)]", line)).startswith("Let i be")


def test_the_next_period_is_used_only_once_it_is_known_to_come():
    proof = str(written_proof(theorem("Wbar-below")))
    assert 0 < proof.index("n+1 can be reached") < proof.index("(n+1,")


def test_a_denial_that_would_only_be_added_in_is_not_made():
    proof = str(written_proof(theorem("V-rises")))
    assert proof.count("as claimed") == 1
    assert "fails" not in proof


@pytest.mark.parametrize(
    ("claim", "lemma"),
    [("Wbar(n,m) <= Vbar(n,m)", "Wbar-below"), ("Vbar(n,m) >= Vbar(n+1,m)", "next-level")],
)
def test_a_lemma_that_is_the_claim_comes_with_its_proof(claim, lemma):
    rule = "any" if "W" in claim else None
    assert f"Proof of {lemma}:" in prove_claim(claim, rule=rule, seconds=600).proof


def test_a_step_that_uses_the_rule_says_so():
    proof = prove_claim("Wbar(1,M) >= sum(i, r(i)*R(i,M))", rule="m", seconds=600).proof
    assert "by the rule" in proof


def test_a_proof_says_what_last_means_if_it_has_that_name():
    opens = "exists(n2, forall(n, n <= n2 and k(n,m;i) == 0 or n > n2 and k(n,m;i) == 1))"
    seats = "fixed-horizon", "implies(j >= 1, R(i,j) == R(i,1))"
    claims = f"implies(k(1,m;i) == 0, {opens})", "Vbar(n+1,m) <= Vbar(n,m)"
    with_name, without = (prove_claim(x, assume=seats, seconds=600).proof for x in claims)
    assert "last for the last period" in with_name
    assert "last for" not in without


def test_a_lemma_is_cited_with_its_statement_and_can_be_expanded(seqalloc):
    claim = "k(n,m;i) <= k(n+1,m+1;i)"
    plain = seqalloc("prove", claim, "--proof").words
    assert written(bundled_lemma("k-in-m").statement.claim) in plain
    assert "(3')" not in plain
    assert "(3')" in seqalloc("prove", claim, "--expand", "k-in-m").words
    assert seqalloc("prove", claim, "--expand", "k-in-x").code == 2


def test_no_step_that_uses_the_model_is_hidden():
    claim = "Vbar(1,1) <= sum(n, sum(i, r(n,i)*R(n,i,1)))"
    varying = "constant-probabilities", "constant-rewards"
    proof = prove_claim(claim, drop=varying, assume="fixed-horizon", seconds=600).proof
    assert "So last <= n" in proof
    assert "by the definition of U" in proof
    for line in proof.splitlines():
        assert "be reached" not in line or re.search(r"^\s*\[\d+\].*, by ", line), line


@pytest.mark.parametrize(
    ("claim", "needs", "has_unknown_parts"),
    [
        ("implies(q(n) == 0 or Vbar(n+1,m) <= 1, U(n,m+1) <= 1)", ("m < M",), True),
        ("implies(q(n+1) == 0 or Vbar(n+2,m) <= 1, U(n,m) <= 1)", ("q(n) > 0",), True),
        ("Vbar(n,m) <= Vbar(n+1,m) and Vbar(n,m) <= 1", (), True),
        ("Vbar(n,m) <= Vbar(n+1,m) or Vbar(n,m+1) <= 1", ("q(n) > 0", "m < M"), False),
    ],
)
def test_a_range_leaves_out_no_point_at_which_the_claim_can_fail(claim, needs, has_unknown_parts):
    assert conditions([parse(claim)]) == needs
    assert ("is unknown" in " ".join(range_sentences([parse(claim)]))) == has_unknown_parts


def test_a_lemma_opens_with_its_true_range():
    proof = str(written_proof(theorem("salvage-kept-falls", "selling")))
    assert "q(n+1) > 0" not in proof.splitlines()[1]
    assert "is unknown" in proof


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            ["Vbar'(n,m) >= Vbar(n,m)", "--assume", "R'(i,j) >= R(i,j)"],
            "have the same M, number of targets, q, r, L and s. They may differ in R,",
        ),
        (["theorem2"], "It says that k'(n,m;i) <= k(n,m;i), assuming (q'(n) >= q(n))."),
        (["lemma3"], "assuming (q'(n) >= q(n))."),
        (
            ["exists(m, k(n,m;i) == 0 and (m == M or k(n,m+1;i) > 0))"],
            "leaves out the points at which its body is unknown",
        ),
        (["Vbar(n,m) >= 0", "--drop", "constant-rewards"], "wherever the values are finite."),
    ],
)
def test_what_is_printed_is_the_whole_theorem(seqalloc, arguments, words):
    for command in ("prove", "search"):
        ran = seqalloc(command, *arguments, "--seconds", 600)
        assert (ran.code, words in ran.words) == (0, True), ran.out


@pytest.mark.external
@pytest.mark.parametrize("case", conjectures.TRUE[:15], ids=lambda case: case.claim)
def test_a_proof_in_latex_compiles(seqalloc, case):
    ran = seqalloc("prove", *case.arguments, "--expand", "all", "--format", "latex")
    Path("proof.tex").write_text(ran.out)
    command = [shutil.which("pdflatex"), "-halt-on-error", "proof.tex"]
    assert subprocess.run(command, capture_output=True).returncode == 0
