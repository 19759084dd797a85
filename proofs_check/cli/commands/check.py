"""The command `check`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import Located
from exact.files.storage import display_name
from proofs_check.claims import checking
from proofs_check.claims.assumptions import read_assumptions
from proofs_check.claims.subject import DEFAULT_DIGITS
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import Format
from proofs_check.cli.report_option import write_report
from proofs_check.reports import checks


@command(
    "seqalloc check whaler.toml",
    "seqalloc example rising-q | seqalloc check - --claim corollary",
    "seqalloc check whaler.toml --claim 'k(n+1,m,i) <= k(n,m,i) + 1'",
)
@options.file
@options.claims
@options.assume
@click.option("--other", metavar="FILE2", help="The instance that primes refer to.")
@options.digits(DEFAULT_DIGITS)
@click.option(
    "--periods", metavar="N", type=int, help="On an endless horizon, examine periods 1-N."
)
@options.report
@options.output_format(Format)
@options.settings
def check(
    file: str,
    claim: Sequence[str],
    assume: Sequence[str],
    other: str | None,
    digits: int,
    periods: int | None,
    report: str | None,
    format: Format,
    settings: Sequence[str],
) -> int:
    """Check the paper's claims, or your own, on one instance."""
    checking.read_claims(claim or None)
    read_assumptions(assume)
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
            assume=assume,
            other=second,
        )
    shown = {"The instance": instance} | ({"The second instance": second} if second else {})
    write_report(report, partial(checks.check_document, result), shown)
    document = partial(
        checks.check_document,
        result,
        at_a_glance=format not in (Format.csv, Format.markdown),
        as_data=format == Format.csv,
    )
    show(format, document, partial(checks.check_json, result))
    return EXIT_CODES[result.verdict]
