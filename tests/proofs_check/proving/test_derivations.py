"""The checker of derivations, on sound ones and corrupted ones; and the proofs in words."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from proofs_check import prove_claim
from proofs_check.proving.derivations.building import derivation_of
from proofs_check.proving.derivations.checker import Flaw, check
from proofs_check.proving.derivations.trees import Cases, Derivation
from proofs_check.proving.prover import library, proof_of
from tests import conjectures

LEMMAS = {lemma.id: lemma for lemma in library()}


def corrupted_sums(total):
    for literal, weight in total.items():
        rest = {x: w for x, w in total.items() if x != literal}
        yield from (rest, {**rest, literal: -weight}, {**rest, literal.opposite: weight})
        yield from [{**rest, literal: weight + 1}] * bool(rest)


def corrupted(tree):
    """Each has one thing left out or changed."""
    steps, end = tree.deductions, tree.end
    for at, step in enumerate(steps):
        changes = [[], [step._replace(literal=step.literal.opposite)]]
        for premise, total in step.premises.items():
            rest = {x: own for x, own in step.premises.items() if x != premise}
            sums = ({**rest, premise: other} for other in corrupted_sums(total))
            changes += [[step._replace(premises=premises)] for premises in (rest, *sums)]
        yield from (Derivation((*steps[:at], *x, *steps[at + 1 :]), end) for x in changes)
    if isinstance(end, Cases):
        ends = [end._replace(literal=end.literal.opposite)]
        ends += [end._replace(if_true=x) for x in corrupted(end.if_true)]
        ends += [end._replace(if_false=x) for x in corrupted(end.if_false)]
    else:
        ends = corrupted_sums(end)
    yield from (Derivation(steps, other) for other in ends)


@pytest.mark.parametrize("name", ["waiting", "k-in-m", "R-concave", "V-steeper", "U-rises"])
def test_a_derivation_passes_and_no_corruption_of_it_does(name):
    step = proof_of(LEMMAS[name])
    check(tree := derivation_of(step), tree.facts)
    changed = list(corrupted(tree))
    assert len(changed) > 10
    for each in changed:
        with pytest.raises(Flaw):
            check(each, tree.facts)
    for fact in tree.facts:
        with pytest.raises(Flaw, match="not given"):
            check(tree, set(tree.facts) - {fact})


@pytest.mark.parametrize("case", conjectures.TRUE[:15], ids=lambda case: case.claim)
def test_a_proof_in_words_fits_a_page_and_has_short_names(case):
    proof = prove_claim(case.claim, drop=case.drop, assume=case.assume, seconds=600).proof
    assert 2 < len(proof.splitlines()) < 60
    assert not re.search(r"\*\*\*|_\d\d|°", proof)


def test_a_proof_says_what_last_means_if_it_has_that_name():
    opens = "exists(n2, forall(n, n <= n2 and k(n,m;i) == 0 or n > n2 and k(n,m;i) == 1))"
    seats = "fixed-horizon", "implies(j >= 1, R(i,j) == R(i,1))"
    claims = f"implies(k(1,m;i) == 0, {opens})", "Vbar(n+1,m) <= Vbar(n,m)"
    with_name, without = (prove_claim(x, assume=seats, seconds=600).proof for x in claims)
    assert "last for the last period" in with_name
    assert "last for" not in without


def test_a_lemma_is_cited_with_its_statement_and_can_be_expanded(seqalloc):
    claim = "k(n,m;i) <= k(n,m+1;i)"
    plain = seqalloc("prove", claim, "--proof").words
    assert LEMMAS["k-in-m"].statement in plain
    assert "(3')" not in plain
    assert "(3')" in seqalloc("prove", claim, "--expand", "k-in-m").words
    assert seqalloc("prove", claim, "--expand", "k-in-x").code == 2


@pytest.mark.external
@pytest.mark.parametrize("case", conjectures.TRUE[:15], ids=lambda case: case.claim)
def test_a_proof_in_latex_compiles(seqalloc, case):
    ran = seqalloc("prove", *case.arguments, "--expand", "all", "--format", "latex")
    Path("proof.tex").write_text(ran.out)
    command = [shutil.which("pdflatex"), "-halt-on-error", "proof.tex"]
    assert subprocess.run(command, capture_output=True).returncode == 0
