"""The command `audit`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import click

from exact.errors import InputError
from exact.files import storage
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import Format
from proofs_check.cli.report_option import write_report
from proofs_check.cli.table_options import reading_from, reading_options


@command(
    "seqalloc audit paper.toml table-3.csv --target 1 --rows n",
    "seqalloc audit cake.toml values.xlsx --of vbar --report audit.html",
    "seqalloc audit seats.toml savetxt.txt --of vbar --bare --rows n",
    "seqalloc audit die.toml table-3.csv --column T=periods --column 'value=Vbar(1,M)'",
)
@options.file
@options.argument(
    "table",
    "TABLE...",
    "CSV, TSV, text, Markdown, LaTeX, xlsx, or a printed matrix.",
    nargs=-1,
    required=True,
)
@click.option("--target", metavar="I", help="By number or name.")
@click.option(
    "--table",
    "table_numbers",
    metavar="N",
    multiple=True,
    type=int,
    help="Which of several tables in a file. Repeatable.",
)
@reading_options
@click.option("--tolerance", metavar="T", help="A relative error that still passes.")
@options.rule
@options.report
@options.output_format(Format)
@options.settings
def audit(
    file: str,
    table: Sequence[str],
    target: str | None,
    table_numbers: Sequence[int],
    tolerance: str | None,
    rule: str | None,
    report: str | None,
    format: Format,
    settings: Sequence[str],
    **reading: Any,
) -> int:
    """Compare printed tables of policies, values or prices with the truth, cell by cell."""
    from proofs_check.auditing import auditor
    from proofs_check.claims.verdicts import worst
    from proofs_check.reports import audits

    numbers: list[int | None] = [*dict.fromkeys(table_numbers)] or [None]
    if [file, *list(table) * len(numbers)].count("-") > 1:
        raise InputError("only one of FILE and TABLE can be standard input, and for one table")
    instance = options.load(file, settings, [rule, reading["of"], *reading["column"]])
    results = {
        storage.display_name(path) + ("" if number is None else f", table {number}"): auditor.audit(
            instance,
            path,
            target=target,
            tolerance=tolerance,
            table_number=number,
            rule=rule,
            **reading_from(reading),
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
