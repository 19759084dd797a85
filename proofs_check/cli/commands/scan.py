"""The command `scan`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError, Located
from exact.files.storage import display_name
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import exit_code, show
from proofs_check.cli.options import Format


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
@options.rule
@options.jobs(0)
@options.scheduler
@click.option("--plot", metavar="OUT", help="Draw the map: .png, .svg or .pdf.")
@options.settings
@options.output_format(Format)
def scan(
    file: str,
    grid: Sequence[str],
    claim: str,
    rule: str | None,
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
    instance = options.load(file, settings, [claim, rule])
    with Located(display_name(file)):
        result = scanner.scan(instance, axes, claim, jobs=jobs, scheduler=scheduler, rule=rule)
    if plot:
        plots.save(scan_plots.scan_figure(result), plot)
    document = partial(scans.scan_document, result, fits_a_screen=format is Format.table)
    show(format, document, partial(scans.scan_json, result))
    return exit_code(result.verdict, result.interrupted, result.error)
