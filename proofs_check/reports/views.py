"""The report of a result, as the tables and texts that a notebook shows."""

from collections.abc import Iterator

from exact.results.table_model import Table
from proofs_check.auditing.results import Audit
from proofs_check.claims.verdicts import Check
from proofs_check.comparing.results import Comparison
from proofs_check.proving.results import Proof
from proofs_check.rendering import document as blocks
from proofs_check.rendering.document import Document
from proofs_check.reported import Reported
from proofs_check.reports import (
    audits,
    checks,
    comparisons,
    proofs,
    scans,
    searches,
    settlements,
    stresses,
)
from proofs_check.scanning.results import Scan
from proofs_check.searching.counterexamples import Counterexample
from proofs_check.searching.search import Search
from proofs_check.settling.results import FileSettlement, Settlement
from proofs_check.stressing.results import Stress


def _document(result: Reported) -> Document:
    match result:
        case Audit():
            return audits.marked_document(result, fits_a_screen=True)
        case Check():
            return checks.check_document(result)
        case Comparison():
            return comparisons.comparison_document(result, at_a_glance=True)
        case Counterexample():
            return Document("", list(searches.counterexample_blocks(result)))
        case FileSettlement():
            return settlements.file_document(result, settlements.Detail())
        case Proof():
            return proofs.proof_document(result, with_premises=False)
        case Scan():
            return scans.scan_document(result, fits_a_screen=True)
        case Search():
            return searches.search_document(result)
        case Settlement():
            outline = settlements.settlement_document(result, settlements.Detail())
            return Document(outline.title, [*outline.blocks, blocks.Verbatim(result.proof)])
        case Stress():
            return stresses.stress_document(result, in_detail=False)
    raise TypeError(f"{type(result).__name__} has no report")


def details(result: Reported) -> Iterator[Table | str]:
    for block in _document(result).flattened():
        match block:
            case Table():
                yield block
            case blocks.Bullets(items):
                yield from items
            case blocks.Outline(lines):
                yield "\n".join(
                    "    " * depth + f"{label} {text}".strip() for depth, text, label in lines
                )
            case blocks.Heading(text) | blocks.Paragraph(text) | blocks.Verbatim(text):
                yield text
