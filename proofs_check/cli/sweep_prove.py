"""The commands that speak of whole ranges and of all instances: `sweep` and `prove`."""

from functools import partial
from typing import Annotated

import typer

import exact
from exact.errors import InputError, Located
from exact.files.storage import display_name
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, save_instances, show, width
from proofs_check.cli.options import Format, FormatOption, InstanceFile
from proofs_check.proving import paper_proofs


def sweep(
    file: InstanceFile,
    vary: Annotated[
        str, typer.Option("--vary", metavar="then|discount|qN", help="The parameter, such as q2.")
    ],
    plot: Annotated[
        str | None, typer.Option(metavar="OUT", help="Draw values and regions: .png, .svg or .pdf.")
    ] = None,
    format: FormatOption = Format.table,
) -> int:
    """Find the exact ranges of a parameter on which each policy is optimal."""
    from proofs_check.claims.along_a_sweep import check_sweep
    from proofs_check.reports import sweeps

    if plot:
        from proofs_check.rendering import plots, sweep_plots

        plots.image_format(plot)
    instance = exact.load(file)
    with Located(display_name(file)):
        result = exact.sweep(instance, vary)
    verdicts = check_sweep(result)
    if plot:
        plots.save(sweep_plots.sweep_figure(result), plot)
    documents = {
        Format.table: partial(sweeps.glance_document, result, verdicts, width()),
        Format.csv: partial(sweeps.regions_document, result),
    }
    document = documents.get(format, partial(sweeps.full_document, result, verdicts))
    show(format, document, partial(sweeps.sweep_json, result, verdicts))
    return EXIT_CODES[verdicts.verdict]


def prove(
    claim: Annotated[
        str | None,
        typer.Argument(metavar="[CLAIM]", help="An id or an expression; else the paper's."),
    ] = None,
    drop: options.DropOption = None,
    assume: options.AssumeOption = None,
    out: options.OutOption = None,
    smtlib: Annotated[
        str | None, typer.Option(metavar="DIR", help="Write every step there as SMT-LIB 2.")
    ] = None,
    premises: Annotated[
        bool, typer.Option("--premises", help="Show what each step assumes.")
    ] = False,
    seconds: Annotated[
        float, typer.Option(metavar="T", help="The time for a CLAIM, or else for each step.")
    ] = paper_proofs.DEFAULT_SECONDS,
    format: FormatOption = Format.table,
) -> int:
    """Prove or refute a claim for all instances, or machine-check the paper's proofs."""
    if claim is not None:
        from proofs_check.reports import settlements
        from proofs_check.searching.settling import prove_claim

        if format is Format.csv:
            raise InputError("the proof of a claim is no table; choose another --format")
        settled = prove_claim(
            claim, drop=drop or (), assume=assume or (), seconds=seconds, smtlib=smtlib
        )
        if found := settled.counterexample:
            save_instances(out, found.instance, found.other)
        document = partial(settlements.settlement_document, settled, with_premises=premises)
        show(format, document, partial(settlements.settlement_json, settled))
        return EXIT_CODES[settled.verdict]
    if drop or assume or out:
        raise InputError("--drop, --assume and --out need a CLAIM")
    from proofs_check.reports import proofs

    result = paper_proofs.prove(seconds=seconds, smtlib=smtlib)
    document = partial(proofs.proof_document, result, with_premises=premises)
    show(format, document, partial(proofs.proof_json, result))
    return EXIT_CODES[result.verdict]
