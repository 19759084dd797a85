"""The command `prove`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from exact.errors import InputError
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, save_instances, say, show
from proofs_check.cli.options import Format
from proofs_check.proving import paper_proofs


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
@options.out
@click.option("--smtlib", metavar="DIR", help="Write every step there as SMT-LIB 2.")
@click.option("--coq", metavar="DIR", help="Write the proofs there, and have Coq check them.")
@click.option("--proof", is_flag=True, help="Show the proof in full.")
@click.option(
    "--expand", metavar="ID", multiple=True, help="And that of this lemma, or of all. Repeatable."
)
@click.option("--premises", is_flag=True, help="Show what each step assumes.")
@click.option(
    "--seconds",
    metavar="T",
    type=float,
    default=paper_proofs.DEFAULT_SECONDS,
    help="When to stop. By default, for each lemma of a file or step of the paper.",
)
@options.output_format(Format)
def prove(
    claim: str | None,
    file: str | None,
    drop: Sequence[str],
    assume: Sequence[str],
    out: str | None,
    smtlib: str | None,
    coq: str | None,
    proof: bool,
    expand: Sequence[str],
    premises: bool,
    seconds: float,
    format: Format,
) -> int:
    """Prove or refute a claim for all instances, or machine-check the paper's proofs."""
    if claim is None and (drop or assume or (out and file is None)):
        raise InputError("--drop, --assume and --out need a CLAIM")
    if claim is not None or file is not None:
        from proofs_check.reports import settlements
        from proofs_check.settling.claims import prove_claim, prove_file

        if format is Format.csv:
            raise InputError("the proof of a claim is no table; choose another --format")
        path, in_full = (
            None if file is None else file if file == "-" else Path(file),
            proof or bool(expand),
        )
        outputs: dict[str, Any] = {"smtlib": smtlib, "coq": coq}
        settled: Any
        if claim is not None:
            settled = prove_claim(
                claim, drop=drop, assume=assume, seconds=seconds, file=path, **outputs
            )
            results, data = [settled], settlements.settlement_json
            layout: Any = partial(settlements.settlement_document, with_premises=premises)
        else:
            is_given = (
                click.get_current_context().get_parameter_source("seconds")
                is ParameterSource.COMMANDLINE
            )
            settled = prove_file(path or "", seconds=seconds if is_given else None, **outputs)
            results, data, layout = settled.lemmas, settlements.file_json, settlements.file_document  # type: ignore[assignment]
        if found := next((each.counterexample for each in results if each.counterexample), None):
            save_instances(out, found.instance, found.other)
        expanded = settlements.expansions(results, expand)
        document = partial(layout, settled, in_full=in_full, expanded=expanded)
        show(format, document, partial(data, settled, in_full, expanded))
        is_unchecked = settled.verdict == "holds" and settled.coq and not settled.coq.checked
        return EXIT_CODES["undecided" if is_unchecked else settled.verdict]
    if proof or expand:
        raise InputError("--proof and --expand need a CLAIM, or a --file")
    from proofs_check.reports import proofs

    result = paper_proofs.prove(seconds=seconds, smtlib=smtlib, coq=coq)
    if format is Format.csv and result.coq and result.coq.problem:
        say("note", result.coq.problem)
    document = partial(proofs.proof_document, result, with_premises=premises)
    show(format, document, partial(proofs.proof_json, result))
    return EXIT_CODES[result.verdict]
