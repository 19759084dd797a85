"""False claims whose counterexamples are too large to draw, so that only the prover is tested."""

import pytest

from proofs_check import prove_claim, prove_file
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
def test_a_bad_hint_proves_nothing(text):
    assert prove_file(text, seconds=3)["false"].verdict != "holds"


def test_a_sum_does_not_capture_a_witness():
    assert prove_claim(CAPTURING, seconds=8).verdict != "holds"
