"""Theorems, proofs and examples in LaTeX."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from proofs_check.claims.terms import parse
from proofs_check.rendering.latex_formulas import latex_of

HALVING = "prove", "Vbar(n,m) <= 2*Vbar(n+1,m)"
AT_ONCE = "prove", "Vbar(n,m) >= sum(i, r(i)*R(i,m))"
RISING = "search", "corollary", "--drop", "monotone-q", "--strict"
TWO_INSTANCES = "prove", "Vbar'(n,m) >= Vbar(n,m)", "--assume", "r'(i) >= r(i) - 1/2"


def fragment(seqalloc, *arguments):
    return seqalloc(*arguments, "--seconds", 600, "--format", "latex-fragment").out


@pytest.mark.parametrize(
    ("claim", "latex"),
    [
        ("sum(i, r(i)*R(i,m)) <= Vbar(n,m)", r"\sum_{i} r_{i}\, R_{i}(m) \le \bar V(n,m)"),
        ("sum(i, r(i) + 1) + 1 == 2", r"\sum_{i} (r_{i} + 1) + 1 = 2"),
        ("sum(i, r(i))*2 > 0", r"(\sum_{i} r_{i}) \cdot 2 > 0"),
        ("q(n) - (q(1) - q(2)) != 0", r"q_{n} - (q_{1} - q_{2}) \ne 0"),
        ("q(n)/(2*q(1)) < (-q(2))**2", r"q_{n}/(2\, q_{1}) < (-q_{2})^{2}"),
        (
            "implies(forall(n2, q(n2) > 0), k'(n,m;i) <= 1)",
            r"(\forall n_{2}\colon\ q_{n_{2}} > 0) \;\Rightarrow\; k^{\prime }(n,m;i) \le 1",
        ),
    ],
)
def test_brackets_keep_the_meaning(claim, latex):
    assert latex_of(parse(claim)) == latex


@pytest.mark.parametrize("arguments", [HALVING, AT_ONCE, RISING, TWO_INSTANCES], ids=lambda x: x[1])
def test_nothing_of_the_program_shows(seqalloc, arguments):
    text = fragment(seqalloc, *arguments)
    assert r"\begin{theorem}" in text or r"\begin{example}" in text
    assert not re.search(r"\{-\}\{-\}|--|instances|ttfamily|mathrm\{(sum|implies|if)|\\_|⟦", text)


def test_each_lemma_is_stated_before_it_is_cited(seqalloc):
    text = fragment(seqalloc, *HALVING)
    citations = list(re.finditer(r"\\ifcsname (seqalloc:\w+)", text))
    assert len(citations) >= 2
    for citation in citations:
        assert rf"\xdef\csname {citation[1]}" in text[: citation.start()]


@pytest.mark.parametrize("claim", [AT_ONCE[1], "Vbar(n,m) >= Vbar(n+1,m)"])
def test_a_lemma_that_is_the_claim_lends_its_proof(seqalloc, claim):
    before, _, proof = fragment(seqalloc, "prove", claim).partition(r"\begin{theorem}")
    assert not re.search("at-once|next-level", before.replace("{-}", "-"))
    assert r"\begin{proof}" not in before
    assert proof.count(r"\label") > 10


def test_a_lemma_that_is_asked_for_is_proved_however_deep(seqalloc):
    proofs = fragment(seqalloc, *HALVING).count(r"\begin{proof}")
    text = fragment(seqalloc, *HALVING, "--expand", "Vbar-positive")
    assert text.count(r"\begin{proof}") == proofs + 1


def test_a_theorem_has_the_hypotheses_that_it_needs(seqalloc):
    def statement(*arguments):
        text = fragment(seqalloc, *arguments)
        return text[text.index(r"\begin{theorem}") : text.index(r"\end{theorem}")]

    assert "nonincreasing" in statement("prove", "corollary")
    assert "nonincreasing" not in statement(*HALVING)
    assert "$q_{n} > 0$" in statement(*HALVING)


def test_an_open_claim_is_no_theorem(seqalloc):
    claim = "log(1 + Vbar(n,m)) <= Vbar(n,m)"
    ran = seqalloc("prove", claim, "--seconds", 1, "--format", "latex")
    assert (ran.code, r"\begin{conjecture}" in ran.out) == (3, True)
    assert r"\begin{theorem}" not in ran.out
    assert "checked by machine" not in ran.out


@pytest.mark.external
def test_fragments_make_one_note(seqalloc):
    """A lemma is never left under a model in which it may be false."""
    wider = (*HALVING[:1], "Vbar(n,m) >= U(n,m)", "--drop", "no-salvage")
    body = "".join(fragment(seqalloc, *each) for each in (HALVING, HALVING, wider, AT_ONCE, RISING))
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}"
    Path("note.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
    command = [shutil.which("pdflatex"), "-halt-on-error", "note.tex"]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert (ran.returncode, "Overfull" in ran.stdout) == (0, False)
    text = subprocess.check_output(["pdftotext", "note.pdf", "-"], text=True)
    assert text.count("There are M units") == 3
    assert text.count("(many-periods)") == 1
    assert "by Lemma 1" in text
    assert "the lemma" not in text
