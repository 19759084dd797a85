"""Is a claim about sequential allocation true?

The names listed here, and `proofs_check.strategies`, are the public interface. The modules
beneath may change. Each is loaded on first use, so that a command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from proofs_check.auditing.auditor import audit
    from proofs_check.auditing.judging import AuditCell
    from proofs_check.auditing.results import Audit
    from proofs_check.auditing.slips import Slip
    from proofs_check.certificates.issuing import certify
    from proofs_check.certificates.verifying import Verification, verify
    from proofs_check.claims.along_a_sweep import check_sweep
    from proofs_check.claims.checking import check
    from proofs_check.claims.claim_regions import ClaimRegion, claim_regions
    from proofs_check.claims.verdicts import Assumption, Check, Side, Verdict, Witness
    from proofs_check.comparing.comparison import evaluate
    from proofs_check.comparing.results import Comparison, RuleValue
    from proofs_check.examples import example
    from proofs_check.proving.paper_proofs import prove
    from proofs_check.proving.results import (
        ClaimProof,
        CoqCheck,
        CoqTheorem,
        Explanation,
        Need,
        Obligation,
        Proof,
    )
    from proofs_check.rendering.plotting import plot
    from proofs_check.scanning.results import Scan, ScanFailure, ScanRow
    from proofs_check.scanning.scanner import scan
    from proofs_check.searching.counterexamples import Counterexample
    from proofs_check.searching.problem import Size
    from proofs_check.searching.search import Search, search
    from proofs_check.settling.claims import prove_claim, prove_file
    from proofs_check.settling.results import FileSettlement, Settlement
    from proofs_check.stressing.results import Stress, StressFailure, StressRow
    from proofs_check.stressing.running import stress

__all__ = [
    "Assumption",
    "Audit",
    "AuditCell",
    "Check",
    "ClaimProof",
    "ClaimRegion",
    "Comparison",
    "CoqCheck",
    "CoqTheorem",
    "Counterexample",
    "Explanation",
    "FileSettlement",
    "Need",
    "Obligation",
    "Proof",
    "RuleValue",
    "Scan",
    "ScanFailure",
    "ScanRow",
    "Search",
    "Settlement",
    "Side",
    "Size",
    "Slip",
    "Stress",
    "StressFailure",
    "StressRow",
    "Verdict",
    "Verification",
    "Witness",
    "audit",
    "certify",
    "check",
    "check_sweep",
    "claim_regions",
    "evaluate",
    "example",
    "plot",
    "prove",
    "prove_claim",
    "prove_file",
    "scan",
    "search",
    "stress",
    "verify",
]

_MODULES = {
    "auditing.auditor": "audit",
    "auditing.results": "Audit",
    "rendering.plotting": "plot",
    "auditing.judging": "AuditCell",
    "auditing.slips": "Slip",
    "certificates.issuing": "certify",
    "certificates.verifying": "Verification verify",
    "claims.along_a_sweep": "check_sweep",
    "claims.claim_regions": "ClaimRegion claim_regions",
    "scanning.results": "Scan ScanFailure ScanRow",
    "scanning.scanner": "scan",
    "claims.checking": "check",
    "claims.verdicts": "Assumption Check Side Verdict Witness",
    "comparing.comparison": "evaluate",
    "comparing.results": "Comparison RuleValue",
    "examples": "example",
    "proving.paper_proofs": "prove",
    "proving.results": "ClaimProof CoqCheck CoqTheorem Explanation Need Obligation Proof",
    "searching.counterexamples": "Counterexample",
    "searching.search": "Search search",
    "searching.problem": "Size",
    "settling.claims": "prove_claim prove_file",
    "settling.results": "FileSettlement Settlement",
    "stressing.results": "Stress StressFailure StressRow",
    "stressing.running": "stress",
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
