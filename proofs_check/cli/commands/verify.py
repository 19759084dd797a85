"""The command `verify`."""

import click

from exact.errors import InputError
from proofs_check.certificates import verifying
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show, write
from proofs_check.cli.options import Format, TextFormat
from proofs_check.rendering.document import Block, Document, Paragraph, Verbatim


def show_verification(result: verifying.Verification, format: TextFormat) -> None:
    valid: list[Block] = [Paragraph("VALID.", "good"), Verbatim(result.statement)]
    invalid = [Paragraph(f"INVALID: {result.statement}. Nothing is established.", "bad")]
    document = Document("Certificate", valid if result.valid else invalid)
    show(Format(format), lambda: document, lambda: vars(result))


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
    show_verification(result, format)
    return EXIT_CODES["holds" if result.valid else "fails"]
