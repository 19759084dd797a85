"""The command `audit`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError
from exact.files import storage
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import Format
from proofs_check.cli.report_option import write_report


@command(
    "seqalloc audit paper.toml table-3.csv --target 1 --rows n",
    "seqalloc audit cake.toml values.xlsx --of vbar --report audit.html",
    "seqalloc audit seats.toml savetxt.txt --of vbar --bare --rows n",
)
@options.file
@options.argument(
    "table",
    "TABLE...",
    "CSV, TSV, text, Markdown, LaTeX, xlsx, or a printed matrix.",
    nargs=-1,
    required=True,
)
@click.option(
    "--of", metavar="KIND", help="k (if nothing says), v, vbar, protection, bid-price or price."
)
@click.option("--target", metavar="I", help="By number or name.")
@click.option("--period", metavar="N", type=int, help="The table's period; else the first.")
@click.option("--rows", metavar="n|m|i", help="The index that runs down.")
@click.option("--bare", is_flag=True, help="The file has no indices.")
@click.option(
    "--counting", metavar="HOW", help="Of periods: from-1, from-0, to-go or to-go-from-0."
)
@click.option(
    "--column",
    metavar="NAME=ROLE",
    multiple=True,
    help="A column is n, m, i, or a KIND. Repeatable.",
)
@click.option(
    "--table",
    "table_numbers",
    metavar="N",
    multiple=True,
    type=int,
    help="Which of several tables in a file. Repeatable.",
)
@click.option("--sheet", metavar="NAME", help="In an xlsx file.")
@click.option("--decimal", metavar="point|comma", help="The decimal mark, if in doubt.")
@click.option("--tolerance", metavar="T", help="A relative error that still passes.")
@click.option(
    "--extra-periods",
    metavar="D",
    default=0,
    help="The table is for D more periods than the instance.",
)
@click.option("--swap-targets", metavar="I,J", help="The table has these two swapped.")
@click.option("--as", "printed_as", metavar="SLIP", help="Read the cells by this slip.")
@click.option("--labels", metavar="WAY", help="Of targets, if in doubt: numbers, names or fares.")
@options.report
@options.output_format(Format)
@options.settings
def audit(
    file: str,
    table: Sequence[str],
    of: str | None,
    target: str | None,
    period: int | None,
    rows: str | None,
    bare: bool,
    counting: str | None,
    column: Sequence[str],
    table_numbers: Sequence[int],
    sheet: str | None,
    decimal: str | None,
    tolerance: str | None,
    extra_periods: int,
    swap_targets: str | None,
    printed_as: str | None,
    labels: str | None,
    report: str | None,
    format: Format,
    settings: Sequence[str],
) -> int:
    """Compare printed tables of policies, values or prices with the truth, cell by cell."""
    from proofs_check.auditing import auditor
    from proofs_check.claims.verdicts import worst
    from proofs_check.reports import audits

    numbers: list[int | None] = [*dict.fromkeys(table_numbers)] or [None]
    if [file, *list(table) * len(numbers)].count("-") > 1:
        raise InputError("only one of FILE and TABLE can be standard input, and for one table")
    instance = options.load(file, settings)
    results = {
        storage.display_name(path) + ("" if number is None else f", table {number}"): auditor.audit(
            instance,
            path,
            of=of,
            target=target,
            period=period,
            rows=rows,
            sheet=sheet,
            decimal=decimal,
            tolerance=tolerance,
            counting=counting,
            bare=bare,
            columns=options.assignments("--column", column),
            table_number=number,
            extra_periods=extra_periods,
            swap_targets=swap_targets and [each.strip() for each in swap_targets.split(",")],
            printed_as=printed_as,
            labels=labels,
        )
        for path in table
        for number in numbers
    }
    first = next(iter(results.values()))
    marked = partial(audits.several_document, results)
    data = partial(audits.several_json, results)
    if len(table) == len(numbers) == 1:
        marked, data = partial(audits.marked_document, first), partial(audits.audit_json, first)
    in_full = partial(marked, fits_a_screen=False)
    write_report(report, in_full, {"The instance": instance})
    documents = {
        Format.table: partial(marked, fits_a_screen=True),
        Format.csv: partial(audits.cells_document, results),
    }
    show(format, documents.get(format, in_full), data)
    return EXIT_CODES[worst(result.verdict for result in results.values())]
