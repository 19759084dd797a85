"""The command for a referee: `audit`."""

from functools import partial
from typing import Annotated, Any

import typer

from exact.errors import InputError
from exact.files import storage
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import Format, FormatOption, InstanceFile
from proofs_check.cli.report_option import ReportOption, write_report


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def audit(
    context: typer.Context,
    file: InstanceFile,
    table: Annotated[
        list[str],
        typer.Argument(
            metavar="TABLE...", help="CSV, TSV, text, Markdown, LaTeX, xlsx, or a printed matrix."
        ),
    ],
    of: Annotated[str | None, _option("k|v|vbar", "What the cells are; k if nothing says.")] = None,
    target: Annotated[str | None, _option("I", "By number or name.")] = None,
    period: Annotated[int | None, _option("N", "The table's period; else the first.")] = None,
    rows: Annotated[str | None, _option("n|m|i", "The index that runs down.")] = None,
    bare: Annotated[bool, typer.Option("--bare", help="The file has no indices.")] = False,
    counting: Annotated[
        str | None, _option("HOW", "Of periods: from-1, from-0, to-go or to-go-from-0.")
    ] = None,
    column: Annotated[
        list[str] | None, _option("NAME=ROLE", "A column is n, m, i, k, v or vbar. Repeatable.")
    ] = None,
    table_numbers: Annotated[
        list[int] | None, _option("N", "Which of several tables in a file. Repeatable.", "--table")
    ] = None,
    sheet: Annotated[str | None, _option("NAME", "In an xlsx file.")] = None,
    decimal: Annotated[str | None, _option("point|comma", "The decimal mark, if in doubt.")] = None,
    tolerance: Annotated[str | None, _option("T", "A relative error that still passes.")] = None,
    extra_periods: Annotated[
        int, _option("D", "The table is for D more periods than the instance.")
    ] = 0,
    swap_targets: Annotated[str | None, _option("I,J", "The table has these two swapped.")] = None,
    report: ReportOption = None,
    format: FormatOption = Format.table,
    settings: options.SetOption = None,
) -> int:
    """Compare printed tables of k, V or Vbar with the truth, cell by cell."""
    from proofs_check.auditing import auditor
    from proofs_check.claims.verdicts import worst
    from proofs_check.reports import audits

    numbers: list[int | None] = [*dict.fromkeys(table_numbers or ())] or [None]
    if [file, *table * len(numbers)].count("-") > 1:
        raise InputError("only one of FILE and TABLE can be standard input, and for one table")
    instance = options.load(file, settings)
    results = {
        storage.display_name(path) + f", table {number}" * (number is not None): auditor.audit(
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
    write_report(report, context, in_full, {"The instance": instance})
    documents = {
        Format.table: partial(marked, fits_a_screen=True),
        Format.csv: partial(audits.cells_document, results),
    }
    show(format, documents.get(format, in_full), data)
    return EXIT_CODES[worst(result.verdict for result in results.values())]
