"""The command `scan`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError, Located
from exact.files.storage import display_name
from exact.results.decimals import digits_for, read_decimals
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import exit_code, show
from proofs_check.cli.options import Format


@command(
    "seqalloc scan bomber.toml --grid miss=0.8:0.9:0.01 --claim 'k(n,m,i) <= k(n,m+1,i)'",
    "seqalloc scan die.toml --grid 'periods=[2, 5, 10]' --show 'Vbar(1,M)' --decimals 3",
)
@options.file
@click.option(
    "--grid",
    metavar="NAME=LO:HI:STEP",
    multiple=True,
    required=True,
    help="Both ends included; or NAME=[1, 2, 5]. NAME may be units or periods. Repeatable.",
)
@click.option("--claim", metavar="C", help="A claim's id, or an expression.")
@click.option(
    "--show",
    "shown",
    metavar="EXPR",
    multiple=True,
    help="Tabulate this expression, which has no free index. Repeatable.",
)
@click.option(
    "--rule",
    metavar="FORMULA",
    multiple=True,
    help="The units to spend, in n, m and i. W and Wbar are its values. Repeatable with --show.",
)
@options.digits(DEFAULT_DIGITS)
@options.decimals
@options.enclose
@options.jobs(0)
@options.scheduler
@click.option("--plot", metavar="OUT", help="Draw the curves, or the map: .png, .svg or .pdf.")
@options.settings
@options.output_format(Format)
def scan(
    file: str,
    grid: Sequence[str],
    claim: str | None,
    shown: Sequence[str],
    rule: Sequence[str],
    digits: int,
    places: int | None,
    enclose: bool,
    jobs: int,
    scheduler: str | None,
    plot: str | None,
    settings: Sequence[str],
    format: Format,
) -> int:
    """Tabulate expressions, or decide a claim, at every point of a grid."""
    from proofs_check.columns import is_count
    from proofs_check.reports import scans
    from proofs_check.scanning import scanner

    if plot:
        from proofs_check.rendering import plots, scan_plots

        plots.image_format(plot)
    places = read_decimals(places)
    if not shown and (places is not None or enclose or options.is_given("digits")):
        raise InputError("--decimals, --digits and --enclose are for values; add --show")
    axes = {
        name: text if text.startswith("[") else text.split(":")
        for name, text in options.assignments("--grid", grid).items()
    }
    if both := {*map(str.lower, axes)} & {*map(str.lower, options.assignments("--set", settings))}:
        raise InputError(f"{min(both)} is given by both --grid and --set; keep one")
    instance = options.load(file, settings, [claim, *rule, *shown])
    with Located(display_name(file)):
        result = scanner.scan(
            instance,
            axes,
            claim,
            jobs=jobs,
            scheduler=scheduler,
            rule=rule,
            show=shown,
            digits=digits_for(digits, places),
            enclose=enclose,
        )
    if plot:
        plots.save(scan_plots.scan_figure(result), plot)
    document = partial(
        scans.scan_document,
        result,
        fits_a_screen=format is Format.table,
        places=places,
        counts={heading for heading in result.show if is_count(heading, instance)},
    )
    show(format, document, partial(scans.scan_json, result), places)
    return exit_code(result.verdict, result.interrupted, result.error)
