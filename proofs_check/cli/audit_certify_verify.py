"""The commands for a referee and a sceptic: `audit`, `certify` and `verify`."""

from functools import partial
from typing import Annotated

import typer

import exact
from exact.errors import InputError, Located
from exact.files import storage
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.certificates import verifying
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, say, show, write
from proofs_check.cli.options import (
    DigitsOption,
    Format,
    FormatOption,
    InstanceFile,
    TextFormat,
    TextFormatOption,
)
from proofs_check.cli.report_option import ReportOption, write_report
from proofs_check.rendering import json_text
from proofs_check.rendering.document import Block, Document, Paragraph, Verbatim


def audit(
    context: typer.Context,
    file: InstanceFile,
    table: Annotated[
        str, typer.Argument(metavar="TABLE", help="CSV, TSV, text, Markdown, LaTeX or xlsx.")
    ],
    of: Annotated[
        str | None, typer.Option(metavar="k|v|vbar", help="What the cells are; k if nothing says.")
    ] = None,
    target: Annotated[str | None, typer.Option(metavar="I", help="By number or name.")] = None,
    period: Annotated[
        int | None, typer.Option(metavar="N", help="The table's period; 1 if nothing says.")
    ] = None,
    rows: Annotated[
        str | None, typer.Option(metavar="n|m|i", help="The index that runs down.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="In an xlsx file.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The decimal mark, if it is in doubt.")
    ] = None,
    report: ReportOption = None,
    format: FormatOption = Format.table,
    settings: options.SetOption = None,
) -> int:
    """Compare a printed table of k, V or Vbar with the truth, cell by cell."""
    from proofs_check.auditing import auditor
    from proofs_check.reports import audits

    if file == table == "-":
        raise InputError("only one of FILE and TABLE can be standard input")
    instance = options.load(file, settings)
    result = auditor.audit(
        instance,
        table,
        of=of,
        target=target,
        period=period,
        rows=rows,
        sheet=sheet,
        decimal=decimal,
    )
    marked = partial(audits.marked_document, result, fits_a_screen=False)
    write_report(report, context, marked, {"The instance": instance})
    documents = {
        Format.table: partial(marked, fits_a_screen=True),
        Format.csv: partial(audits.cells_document, result),
    }
    show(format, documents.get(format, marked), partial(audits.audit_json, result))
    return EXIT_CODES[result.verdict]


def _show_verification(result: verifying.Verification, format: TextFormat) -> None:
    valid: list[Block] = [Paragraph("VALID.", "good"), Verbatim(result.statement)]
    invalid = [Paragraph(f"INVALID: {result.statement}. Nothing is established.", "bad")]
    document = Document("Certificate", valid if result.valid else invalid)
    show(Format(format), lambda: document, lambda: vars(result))


def certify(
    file: InstanceFile,
    out: Annotated[str, typer.Option("--out", metavar="CERT", help="Write it here.")],
    digits: DigitsOption = DEFAULT_DIGITS,
    format: TextFormatOption = TextFormat.table,
    settings: options.SetOption = None,
) -> int:
    """Write a certificate of the values and the policy that anyone can check."""
    from proofs_check.certificates import issuing

    instance = options.load(file, settings)
    with Located(storage.display_name(file)):
        solution = exact.solve(instance, digits=digits)
        certificate = issuing.certificate_of(solution)
    result = verifying.verify(certificate)
    if not result.valid:
        raise AssertionError(f"the checker rejects the certificate: {result.statement}")
    if storage.descriptor_named(out) == 1:
        write(json_text.render(certificate))
    else:
        storage.write_text(out, "".join(json_text.render(certificate)))
        _show_verification(result, format)
    if not solution.width_reached:
        say("undecided", "the width asked for was not reached; the certificate is still valid")
    return EXIT_CODES["holds" if solution.width_reached else "undecided"]


def verify(
    certificate: Annotated[
        str | None, typer.Argument(metavar="[CERT]", help="A file from certify.")
    ] = None,
    print_checker: Annotated[
        bool, typer.Option("--print-checker", help="Print the checker: one short Python file.")
    ] = False,
    format: TextFormatOption = TextFormat.table,
) -> int:
    """Check a certificate, with code that holds no solver."""
    if print_checker == (certificate is not None):
        raise InputError("give either a certificate or --print-checker")
    if certificate is None:
        write([verifying.checker_source()])
        return 0
    result = verifying.verify(certificate)
    _show_verification(result, format)
    return EXIT_CODES["holds" if result.valid else "fails"]
