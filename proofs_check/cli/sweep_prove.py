"""The commands that speak of whole ranges and of all instances: `sweep`, `scan` and `prove`."""

from functools import partial
from typing import Annotated

import typer

import exact
from exact.errors import InputError, Located
from exact.files.storage import display_name
from proofs_check.claims.checking import read_claims
from proofs_check.claims.verdicts import Check
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, exit_code, save_instances, say, show, width
from proofs_check.cli.options import Format, FormatOption, InstanceFile
from proofs_check.proving import paper_proofs


def sweep(
    file: InstanceFile,
    vary: Annotated[
        str,
        typer.Option("--vary", metavar="NAME", help="A parameter, then, discount, or a q as q2."),
    ],
    span: Annotated[
        str | None, typer.Option("--range", metavar="LO:HI", help="The default is 0:1.")
    ] = None,
    claim: Annotated[
        list[str] | None, typer.Option(metavar="C", help="Find where it fails. Repeatable.")
    ] = None,
    plot: Annotated[
        str | None, typer.Option(metavar="OUT", help="Draw values and regions: .png, .svg or .pdf.")
    ] = None,
    format: FormatOption = Format.table,
    settings: options.SetOption = None,
) -> int:
    """Find the exact ranges of a parameter on which each policy is optimal."""
    from proofs_check.claims.along_a_sweep import check_sweep
    from proofs_check.claims.claim_regions import claim_regions
    from proofs_check.reports import sweeps

    if plot:
        from proofs_check.rendering import plots, sweep_plots

        plots.image_format(plot)
    instance = options.load(file, settings)
    with Located(display_name(file)):
        read_claims(claim or None)
        result = exact.sweep(instance, vary, span=None if span is None else span.split(":"))
    is_named = result.parameter in instance.parameters
    along = (
        Check(instance, "exact", exact.hypotheses(instance), (), None)
        if is_named
        else check_sweep(result)
    )
    verdicts = sweeps.Verdicts(
        along, [x for each in claim or () for x in claim_regions(result, each)]
    )
    if plot:
        plots.save(sweep_plots.sweep_figure(result), plot)
    documents = {
        Format.table: partial(sweeps.glance_document, result, verdicts, width()),
        Format.csv: partial(sweeps.regions_document, result),
    }
    document = documents.get(format, partial(sweeps.full_document, result, verdicts))
    show(format, document, partial(sweeps.sweep_json, result, verdicts))
    return EXIT_CODES[verdicts.verdict]


def scan(
    file: InstanceFile,
    grid: Annotated[
        list[str], typer.Option(metavar="NAME=LO:HI:STEP", help="Both ends included. Repeatable.")
    ],
    claim: Annotated[str, typer.Option(metavar="C", help="A claim's id, or an expression.")],
    jobs: options.JobsOption = 0,
    scheduler: options.SchedulerOption = None,
    plot: Annotated[
        str | None, typer.Option(metavar="OUT", help="Draw the map: .png, .svg or .pdf.")
    ] = None,
    settings: options.SetOption = None,
    format: FormatOption = Format.table,
) -> int:
    """Decide a claim at every point of a grid of parameters."""
    from proofs_check.reports import scans
    from proofs_check.scanning import scanner

    if plot:
        from proofs_check.rendering import plots, scan_plots

        plots.image_format(plot)
    axes = {name: text.split(":") for name, text in options.assignments("--grid", grid).items()}
    if both := {*map(str.lower, axes)} & {*map(str.lower, options.assignments("--set", settings))}:
        raise InputError(f"{min(both)} is given by both --grid and --set; keep one")
    instance = options.load(file, settings)
    with Located(display_name(file)):
        result = scanner.scan(instance, axes, claim, jobs=jobs, scheduler=scheduler)
    if plot:
        plots.save(scan_plots.scan_figure(result), plot)
    document = partial(scans.scan_document, result, fits_a_screen=format is Format.table)
    show(format, document, partial(scans.scan_json, result))
    return exit_code(result.verdict, result.interrupted, result.error)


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
    coq: Annotated[
        str | None, typer.Option(metavar="DIR", help="Have Coq check the whole paper there.")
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

        if coq is not None:
            raise InputError("--coq checks the paper's own results; a CLAIM is proved by z3 alone")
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

    result = paper_proofs.prove(seconds=seconds, smtlib=smtlib, coq=coq)
    if format is Format.csv and result.coq and result.coq.problem:
        say("note", result.coq.problem)
    document = partial(proofs.proof_document, result, with_premises=premises)
    show(format, document, partial(proofs.proof_json, result))
    return EXIT_CODES[result.verdict]
