"""False claims whose counterexamples are too large to draw, so that only the prover is tested."""

import pytest

from proofs_check import prove_claim
from proofs_check.proving import prover
from proofs_check.proving.tactics import citation
from tests.benchmarks.conjectures import investigated, is_proved_anyway
from tests.conjectures import Case
from tests.proofs_check.proving.test_proof_files import lemma

STEP = lemma("step", "implies(m < m2, m + 1 <= m2)")
MIRROR = lemma("mirror", "exists(m2, m2 == M - m and R(1,m2) <= R(1,M-m))")
BAD_HINTS = [
    STEP + lemma("false", "k(n,m;i) <= 100", 'apply = ["step at m = m/2, m2 = (m+1)/2"]'),
    lemma("false", "m <= 100", 'induction = "m"', 'apply = ["hypothesis at m = m - 1/2"]'),
    lemma("false", "m <= 1", 'induction = "m"', 'apply = ["hypothesis at m = m - 1/2"]'),
    MIRROR
    + lemma(
        "false",
        "M <= 1000 or M == 2*floor(M/2)",
        'apply = ["mirror at m = min(max(m, 0), M)"]',
    ),
]
CAPTURING = (
    "implies(sum(m, Vbar(n,m)) > sum(m, Vbar(n,0)), "
    "exists(j, sum(m, Vbar(n,m)) > sum(m, Vbar(n,j)) and j >= M - 100))"
)


@pytest.mark.parametrize("text", BAD_HINTS)
def test_a_bad_hint_gets_an_error_that_names_it(seqalloc, text):
    ran = seqalloc("prove", "--file", "-", stdin=text)
    hint = text.rpartition('apply = ["')[2].partition('"')[0]
    assert (ran.code, "lemma 'false'" in ran.err, hint in " ".join(ran.err.split())) == (2, 1, 1)


@pytest.mark.parametrize(
    "claim",
    [
        CAPTURING,
        "exists(j, sum(m, m - j) >= 0 and j >= M - 100)",
        "implies(exists(m2, sum(m, m2 - m) > 0), M <= 1000)",
        "implies(forall(m, exists(j, j == M - m)), M <= 1000 or M == 2*floor(M/2))",
        "implies(exists(n2, sum(n, q(n2) - q(n)) > 0), sum(n, 1) <= 500)",
        "Vbar(1,m) <= 500*Vbar(n,m)",
        "k(n,m;i) <= k(n,floor(m/2);i) + 400",
    ],
)
def test_the_prover_alone_proves_nothing_false(claim):
    assert not is_proved_anyway(investigated(Case(claim)), 1200)


def test_a_fault_in_a_tactic_only_loses_the_proof(monkeypatch):
    """This tactic cites lemmas outside their setting."""
    monkeypatch.setattr(citation, "placings", lambda *_: [("", "")])
    investigation = investigated(Case("Vbar(n,m) >= 0", ("no-salvage",)))
    assert not is_proved_anyway(investigation, 200)
    assert "The kernel refused" in investigation.obstacle


def test_a_contradiction_with_no_derivation_is_no_proof(monkeypatch):
    monkeypatch.setattr(prover, "derived", lambda _: None)
    result = prove_claim("k(n,m;i) <= m", seconds=3)
    assert (result.verdict, result.checked_by) == ("undecided", ())
    assert "could not be written out" in result.reason
