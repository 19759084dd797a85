"""The command `check`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import Located
from exact.files.storage import display_name
from proofs_check.claims import checking
from proofs_check.claims.subject import DEFAULT_DIGITS
from proofs_check.claims.terms import names_of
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
@options.rule
@options.other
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
    rule: str | None,
    other: str | None,
    digits: int,
    periods: int | None,
    report: str | None,
    format: Format,
    settings: Sequence[str],
) -> int:
    """Check the paper's claims, or your own, on one instance."""
    texts = [*claim, *assume, rule]
    instance = options.load(file, settings, texts)
    checking.read_question(claim or None, assume, rule, names_of(instance.parameters))
    second = options.load_second(other, settings, texts)
    with Located(display_name(file)):
        result = checking.check(
            instance,
            claim or None,
            digits=digits,
            periods=periods,
            assume=assume,
            other=second,
            rule=rule,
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
