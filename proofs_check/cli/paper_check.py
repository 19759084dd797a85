"""The commands that judge claims on given instances: `paper` and `check`."""

from functools import partial
from typing import Annotated

import typer

from exact.errors import Located
from exact.files.storage import display_name
from proofs_check.claims import checking
from proofs_check.claims.assumptions import read_assumptions
from proofs_check.claims.subject import DEFAULT_DIGITS
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import (
    AssumeOption,
    ClaimOption,
    DigitsOption,
    Format,
    FormatOption,
    InstanceFile,
)
from proofs_check.cli.report_option import ReportOption, write_report
from proofs_check.reports import checks


def paper(
    context: typer.Context, report: ReportOption = None, format: FormatOption = Format.table
) -> int:
    """Recompute the paper's tables, compare them with the printed ones, and check its claims."""
    from proofs_check.reports import reproductions
    from proofs_check.reproduction import reproduce

    result = reproduce()
    instances = {f"Example {name}": each.instance for name, each in result.solutions.items()}
    write_report(report, context, partial(reproductions.paper_document, result), instances)
    layout = reproductions.cells_document if format is Format.csv else reproductions.paper_document
    show(format, partial(layout, result), partial(reproductions.paper_json, result))
    return EXIT_CODES[result.verdict]


def check(
    context: typer.Context,
    file: InstanceFile,
    claim: ClaimOption = None,
    assume: AssumeOption = None,
    other: Annotated[
        str | None, typer.Option(metavar="FILE2", help="The instance that primes refer to.")
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
    periods: Annotated[
        int | None,
        typer.Option(metavar="N", help="On an endless horizon, examine periods 1-N."),
    ] = None,
    report: ReportOption = None,
    format: FormatOption = Format.table,
    settings: options.SetOption = None,
) -> int:
    """Check the paper's claims, or your own, on one instance."""
    checking.read_claims(claim or None)
    read_assumptions(assume or ())
    instance, second = options.load(file, settings), options.load(other) if other else None
    if second and settings:
        changed = options.assignments("--set", settings).items()
        second = options.load(
            other or "", [f"{k}={v}" for k, v in changed if k.lower() in second.parameters]
        )
    with Located(display_name(file)):
        result = checking.check(
            instance,
            claim or None,
            digits=digits,
            periods=periods,
            assume=assume or (),
            other=second,
        )
    shown = {"The instance": instance} | ({"The second instance": second} if second else {})
    write_report(report, context, partial(checks.check_document, result), shown)
    document = partial(
        checks.check_document, result, at_a_glance=format not in (Format.csv, Format.markdown)
    )
    show(format, document, partial(checks.check_json, result))
    return EXIT_CODES[result.verdict]
