"""Theorems for the tests to look at. Each is proved once in a run."""

from functools import cache

from proofs_check.proving.prover import bundled_theorem
from proofs_check.proving.theories.reading import bundled
from proofs_check.settling.claims import settle_claim


def bundled_lemma(name, theory="library"):
    [lemma] = [each for each in bundled(theory).lemmas if each.id == name]
    return lemma


def theorem(name, theory="library"):
    return bundled_theorem(bundled_lemma(name, theory))


@cache
def settled(case):
    """The Settlement of a sample, and the ledger that has its Theorems."""
    return settle_claim(case.claim, drop=case.drop, assume=case.assume, seconds=600)
