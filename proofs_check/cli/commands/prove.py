"""The command `prove`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click

from exact.errors import InputError
from proofs_check.claims.verdicts import Outcome
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, save_instances, say, show
from proofs_check.cli.options import Format
from proofs_check.proving import paper_proofs
from proofs_check.proving.results import CoqCheck
from proofs_check.proving.writing.words import WrittenProof
from proofs_check.settling.results import FileSettlement, Settlement


@command(
    "seqalloc prove 'Vbar(n,m) <= 2*Vbar(n+1,m)' --drop monotone-q",
    'seqalloc prove "k\'(n,m;i) <= k(n,m;i)" --assume "r\'(i) >= r(i)"',
    "seqalloc prove 'k(n,m;i) <= k(n,m+1;i)' --proof --coq out",
    "seqalloc theorems revenue | seqalloc prove --file -",
    "seqalloc prove --premises --smtlib steps",
    "seqalloc prove --coq proofs",
)
@options.argument("claim", "[CLAIM]", "An id or an expression; else the paper's.", required=False)
@click.option("--file", metavar="FILE", help="A proof file; - for standard input.")
@options.drop
@options.assume
@options.rule
@options.let
@options.out
@click.option("--smtlib", metavar="DIR", help="Write every step there as SMT-LIB 2.")
@click.option("--coq", metavar="DIR", help="Write the proofs there, and have Coq check them.")
@click.option("--proof", is_flag=True, help="Show the proof in full.")
@click.option(
    "--expand", metavar="ID", multiple=True, help="And that of this lemma, or of all. Repeatable."
)
@click.option("--why", is_flag=True, help="If it stays open, show where the attempts got stuck.")
@click.option("--premises", is_flag=True, help="Show what each step assumes.")
@click.option(
    "--seconds",
    metavar="T",
    type=float,
    default=paper_proofs.DEFAULT_SECONDS,
    help="The time for the claim, and for each lemma of a file or step of the paper.",
)
@options.output_format(Format)
def prove(
    claim: str | None,
    file: str | None,
    drop: Sequence[str],
    assume: Sequence[str],
    rule: str | None,
    let: Sequence[str],
    out: str | None,
    smtlib: str | None,
    coq: str | None,
    proof: bool,
    expand: Sequence[str],
    why: bool,
    premises: bool,
    seconds: float,
    format: Format,
) -> int:
    """Prove or refute a claim for all instances, or machine-check the paper's proofs."""
    if claim is None and (drop or assume or rule or let or (out and file is None)):
        raise InputError("--rule, --let, --drop, --assume and --out need a CLAIM")
    if claim is None and file is None:
        if proof or expand or why:
            raise InputError("--proof, --expand and --why need a CLAIM, or a --file")
        return _prove_the_paper(seconds, smtlib, coq, premises, format)
    if format is Format.csv:
        raise InputError("the proof of a claim is no table; choose another --format")
    from proofs_check.reports import settlements
    from proofs_check.settling.claims import settle_claim, settle_file

    # A path cannot be taken for the text of a file, as a string with a line break would be.
    path = file if file in (None, "-") else Path(str(file))
    result: Settlement | FileSettlement
    if claim is None:
        result, ledger = settle_file(path or "", seconds=seconds, smtlib=smtlib, coq=coq, why=why)
        asked_for: Sequence[int] = range(len(result.lemmas))
    else:
        result, ledger = settle_claim(
            claim,
            drop=drop,
            assume=assume,
            seconds=seconds,
            smtlib=smtlib,
            file=path,
            coq=coq,
            rule=rule,
            let=let,
            why=why,
        )
        asked_for = [-1]
    counterexamples = (ledger.results[position].counterexample for position in asked_for)
    if found := next(filter(None, counterexamples), None):
        save_instances(out, found.instance, found.other)
    if format in options.FOR_PRINT and not why:
        from proofs_check.reports.theorems import ledger_for_print

        if result.coq and result.coq.problem:
            say("note", result.coq.problem)
        show(format, partial(ledger_for_print, ledger, expand), dict)
        return _exit_code(result.verdict, result.coq)
    is_asked_for = proof or bool(expand)
    proofs: Sequence[WrittenProof]
    expanded: Sequence[WrittenProof]
    proofs, expanded = (
        ledger.written_proofs(asked_for, expand) if is_asked_for or claim else ((), ())
    )
    detail = settlements.Detail(
        horizons=ledger.horizons(),
        with_premises=premises,
        proofs=proofs if is_asked_for else (),
        expanded=expanded,
        asks_why=why,
    )
    if isinstance(result, Settlement):
        shown = detail if premises else detail.in_full_if_short(proofs, len(ledger.theorems[-1]))
        document = partial(settlements.settlement_document, result, shown)
        show(format, document, partial(settlements.settlement_json, result, detail))
    else:
        document = partial(settlements.file_document, result, detail)
        show(format, document, partial(settlements.file_json, result, detail))
    return _exit_code(result.verdict, result.coq)


def _prove_the_paper(
    seconds: float, smtlib: str | None, coq: str | None, with_premises: bool, format: Format
) -> int:
    from proofs_check.reports import proofs

    result = paper_proofs.prove(seconds=seconds, smtlib=smtlib, coq=coq)
    if format is Format.csv and result.coq and result.coq.problem:
        say("note", result.coq.problem)
    document = partial(proofs.proof_document, result, with_premises=with_premises)
    show(format, document, partial(proofs.proof_json, result))
    return _exit_code(result.verdict, result.coq)


def _exit_code(verdict: Outcome, coq: CoqCheck | None) -> int:
    """A script that asks for Coq must not take a run without Coq for a pass."""
    is_unchecked = coq is not None and not coq.checked
    return EXIT_CODES["undecided" if verdict == "holds" and is_unchecked else verdict]
