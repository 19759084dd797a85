"""The command `prove`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, save_instances, say, show
from proofs_check.cli.options import Format
from proofs_check.proving import paper_proofs


@command(
    "seqalloc prove 'Vbar(n,m) <= 2*Vbar(n+1,m)' --drop monotone-q",
    'seqalloc prove "k\'(n,m;i) <= k(n,m;i)" --assume "r\'(i) >= r(i)"',
    "seqalloc prove --premises --smtlib steps",
    "seqalloc prove --coq proofs",
)
@options.argument("claim", "[CLAIM]", "An id or an expression; else the paper's.", required=False)
@options.drop
@options.assume
@options.out
@click.option("--smtlib", metavar="DIR", help="Write every step there as SMT-LIB 2.")
@click.option("--coq", metavar="DIR", help="Have Coq check the whole paper there.")
@click.option("--premises", is_flag=True, help="Show what each step assumes.")
@click.option(
    "--seconds",
    metavar="T",
    type=float,
    default=paper_proofs.DEFAULT_SECONDS,
    help="The time for a CLAIM, or else for each step.",
)
@options.output_format(Format)
def prove(
    claim: str | None,
    drop: Sequence[str],
    assume: Sequence[str],
    out: str | None,
    smtlib: str | None,
    coq: str | None,
    premises: bool,
    seconds: float,
    format: Format,
) -> int:
    """Prove or refute a claim for all instances, or machine-check the paper's proofs."""
    if claim is not None:
        from proofs_check.reports import settlements
        from proofs_check.searching.settling import prove_claim

        if coq is not None:
            raise InputError("--coq checks the paper's own results; a CLAIM is proved by z3 alone")
        if format is Format.csv:
            raise InputError("the proof of a claim is no table; choose another --format")
        settled = prove_claim(claim, drop=drop, assume=assume, seconds=seconds, smtlib=smtlib)
        if found := settled.counterexample:
            save_instances(out, found.instance, found.other)
        document = partial(settlements.settlement_document, settled, with_premises=premises)
        show(format, document, partial(settlements.settlement_json, settled))
        return EXIT_CODES[settled.verdict]
    if drop or assume or out:
        raise InputError("--drop, --assume and --out need a CLAIM")
    from proofs_check.reports import proofs

    result = paper_proofs.prove(seconds=seconds, smtlib=smtlib, coq=coq)
    if format is Format.csv and result.coq and result.coq.problem:
        say("note", result.coq.problem)
    document = partial(proofs.proof_document, result, with_premises=premises)
    show(format, document, partial(proofs.proof_json, result))
    return EXIT_CODES[result.verdict]
