"""The commands for a sceptic: `certify` and `verify`."""

from collections.abc import Sequence

import click

import exact
from exact.errors import InputError, Located
from exact.files import storage
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.certificates import verifying
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, say, show, write
from proofs_check.cli.options import Format, TextFormat
from proofs_check.rendering import json_text
from proofs_check.rendering.document import Block, Document, Paragraph, Verbatim


def _show_verification(result: verifying.Verification, format: TextFormat) -> None:
    valid: list[Block] = [Paragraph("VALID.", "good"), Verbatim(result.statement)]
    invalid = [Paragraph(f"INVALID: {result.statement}. Nothing is established.", "bad")]
    document = Document("Certificate", valid if result.valid else invalid)
    show(Format(format), lambda: document, lambda: vars(result))


@command("seqalloc certify whaler.toml --out whaler.json --digits 30")
@options.file
@click.option("--out", metavar="CERT", required=True, help="Write it here.")
@options.digits(DEFAULT_DIGITS)
@options.output_format(TextFormat)
@options.settings
def certify(file: str, out: str, digits: int, format: TextFormat, settings: Sequence[str]) -> int:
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


@command(
    "seqalloc verify whaler.json",
    "seqalloc verify --print-checker > checker.py && python checker.py whaler.json",
)
@options.argument("certificate", "[CERT]", "A file from certify.", required=False)
@click.option("--print-checker", is_flag=True, help="Print the checker: one short Python file.")
@options.output_format(TextFormat)
def verify(certificate: str | None, print_checker: bool, format: TextFormat) -> int:
    """Check a certificate, with code that holds no solver."""
    if print_checker == (certificate is not None):
        raise InputError("give either a certificate or --print-checker")
    if certificate is None:
        write([verifying.checker_source()])
        return 0
    result = verifying.verify(certificate)
    _show_verification(result, format)
    return EXIT_CODES["holds" if result.valid else "fails"]
