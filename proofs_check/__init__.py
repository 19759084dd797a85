"""Is a claim about sequential allocation true?

The names listed here are the public interface. The modules beneath may change.
"""

from proofs_check.claims.checking import check
from proofs_check.claims.verdicts import Check, Side, Verdict, Witness
from proofs_check.examples import example

__all__ = ["Check", "Side", "Verdict", "Witness", "check", "example"]
