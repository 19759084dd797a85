"""The commands that speak of whole ranges and of all instances: `sweep`, `scan` and `prove`."""

from collections.abc import Sequence
from functools import partial

import click

import exact
from exact.errors import InputError, Located
from exact.files.storage import display_name
from proofs_check.claims.checking import read_claims
from proofs_check.claims.verdicts import Check
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, exit_code, save_instances, say, show, width
from proofs_check.cli.options import Format
from proofs_check.proving import paper_proofs


@command(
    "seqalloc example paper-4-1 | seqalloc sweep - --vary then --plot alpha.png",
    "seqalloc example paper-4-2 | seqalloc sweep - --vary q2 --format latex",
)
@options.file
@click.option(
    "--vary", metavar="NAME", required=True, help="A parameter, then, discount, or a q as q2."
)
@click.option("--range", "span", metavar="LO:HI", help="The default is 0:1.")
@click.option("--claim", metavar="C", multiple=True, help="Find where it fails. Repeatable.")
@click.option("--plot", metavar="OUT", help="Draw values and regions: .png, .svg or .pdf.")
@options.output_format(Format)
@options.settings
def sweep(
    file: str,
    vary: str,
    span: str | None,
    claim: Sequence[str],
    plot: str | None,
    format: Format,
    settings: Sequence[str],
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
    verdicts = sweeps.Verdicts(along, [x for each in claim for x in claim_regions(result, each)])
    if plot:
        plots.save(sweep_plots.sweep_figure(result), plot)
    documents = {
        Format.table: partial(sweeps.glance_document, result, verdicts, width()),
        Format.csv: partial(sweeps.regions_document, result),
    }
    document = documents.get(format, partial(sweeps.full_document, result, verdicts))
    show(format, document, partial(sweeps.sweep_json, result, verdicts))
    return EXIT_CODES[verdicts.verdict]


@command("seqalloc scan bomber.toml --grid miss=0.8:0.9:0.01 --claim 'k(n,m,i) <= k(n,m+1,i)'")
@options.file
@click.option(
    "--grid",
    metavar="NAME=LO:HI:STEP",
    multiple=True,
    required=True,
    help="Both ends included. Repeatable.",
)
@click.option("--claim", metavar="C", required=True, help="A claim's id, or an expression.")
@options.jobs(0)
@options.scheduler
@click.option("--plot", metavar="OUT", help="Draw the map: .png, .svg or .pdf.")
@options.settings
@options.output_format(Format)
def scan(
    file: str,
    grid: Sequence[str],
    claim: str,
    jobs: int,
    scheduler: str | None,
    plot: str | None,
    settings: Sequence[str],
    format: Format,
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
