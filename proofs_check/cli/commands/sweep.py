"""The command `sweep`."""

from collections.abc import Sequence
from functools import partial

import click

import exact
from exact.errors import Located
from exact.files.storage import display_name
from proofs_check.claims.checking import read_claims
from proofs_check.claims.verdicts import Check
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show, width
from proofs_check.cli.options import Format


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
    from proofs_check.claims.claim_regions import claim_regions, hypotheses_throughout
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
        Check(instance, "exact", hypotheses_throughout(result), (), None)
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
