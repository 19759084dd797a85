"""The command `evaluate`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from exact.errors import InputError, Located
from exact.files.storage import display_name
from exact.model.instance import has_rational_data
from exact.results.decimals import digits_for, read_decimals
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.method_choice import is_costly
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, say, show
from proofs_check.cli.options import Format
from proofs_check.cli.table_options import reading_from, reading_options
from proofs_check.comparing import comparison
from proofs_check.reports import comparisons


@command(
    "seqalloc evaluate whaler.toml --rule 1 --rule 'm/2' --bound known --plot rules.png",
    'seqalloc evaluate random.toml --other fixed.toml --rule "k\'(min(n,3),m;i)"',
    "seqalloc evaluate seats.toml --table levels.csv --of protection",
)
@options.file
@click.option(
    "--rule",
    metavar="FORMULA",
    multiple=True,
    help="The units to spend, in n, m and i. Repeatable.",
)
@click.option(
    "--table",
    metavar="TABLE",
    multiple=True,
    help="A printed policy: k, protection levels or prices. Repeatable.",
)
@options.other
@click.option(
    "--bound", metavar="known|prophet|fluid", multiple=True, help="An upper bound. Repeatable."
)
@options.digits(DEFAULT_DIGITS)
@options.decimals
@options.enclose
@options.exactly
@click.option("--plot", metavar="OUT", help="Draw them against the units: .png, .svg or .pdf.")
@click.option("--target", metavar="I", multiple=True, help="Of each table, by number or name.")
@click.option("--table-number", metavar="N", type=int, help="Which of several tables in a file.")
@reading_options
@options.output_format(Format)
@options.settings
def evaluate(
    file: str,
    rule: Sequence[str],
    table: Sequence[str],
    other: str | None,
    bound: Sequence[str],
    digits: int,
    places: int | None,
    enclose: bool,
    exactly: bool,
    plot: str | None,
    format: Format,
    settings: Sequence[str],
    **reading: Any,
) -> int:
    """Set rules and printed policies beside the optimum and its upper bounds."""
    if [file, other, *table].count("-") > 1:
        raise InputError("only one of FILE, FILE2 and TABLE can be standard input")
    options.require_one_kind(enclose, exactly)
    places = read_decimals(places)
    if plot:
        from proofs_check.rendering import comparison_plots, plots

        plots.image_format(plot)
    instance = options.load(file, settings, rule)
    second = options.load_second(other, settings, rule)
    with Located(display_name(file)):
        # The terminal shows only the first figures anyway.
        is_shortcut = format is Format.table and not (enclose or exactly) and is_costly(instance)
        is_shortcut = is_shortcut and has_rational_data(instance)
        result = comparison.evaluate(
            instance,
            rule,
            tables=table,
            other=second,
            bounds=bound,
            digits=digits_for(digits, places),
            enclose=enclose or is_shortcut,
            reading=reading_from(reading),
        )
        if plot:
            plots.save(comparison_plots.comparison_figure(result), plot)
    document = partial(
        comparisons.comparison_document,
        result,
        at_a_glance=format is Format.table,
        places=places,
        offers_fractions=is_shortcut,
    )
    show(format, document, partial(comparisons.comparison_json, result), places)
    for note in result.notes if format is Format.csv else ():
        say("note", note)
    if result.width_reached:
        return 0
    say("undecided", "the width asked for was not reached; the bounds shown are sound")
    return EXIT_CODES["undecided"]
