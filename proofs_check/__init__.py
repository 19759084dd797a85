"""Is a claim about sequential allocation true?

The names listed here, and `proofs_check.strategies`, are the public interface. The modules
beneath may change. Heavy libraries are loaded only by the functions that need them.
"""

from proofs_check.claims.checking import check
from proofs_check.claims.verdicts import Check, Side, Verdict, Witness
from proofs_check.examples import example
from proofs_check.searching.finding import Counterexample, Search, search
from proofs_check.searching.problem import Size
from proofs_check.stressing.results import Stress, StressFailure, StressRow
from proofs_check.stressing.running import stress

__all__ = [
    "Check",
    "Counterexample",
    "Search",
    "Side",
    "Size",
    "Stress",
    "StressFailure",
    "StressRow",
    "Verdict",
    "Witness",
    "check",
    "example",
    "search",
    "stress",
]
