"""The command `certify`."""

from collections.abc import Sequence

import click

from exact.errors import Located
from exact.files import storage
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.certificates import verifying
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.commands.verify import show_verification
from proofs_check.cli.console import EXIT_CODES, say, write
from proofs_check.cli.options import TextFormat
from proofs_check.rendering import json_text


@command("seqalloc certify whaler.toml --out whaler.json --digits 30")
@options.file
@click.option("--out", metavar="CERT", required=True, help="Write it here.")
@options.digits(DEFAULT_DIGITS)
@options.enclose
@options.output_format(TextFormat)
@options.settings
def certify(
    file: str, out: str, digits: int, enclose: bool, format: TextFormat, settings: Sequence[str]
) -> int:
    """Write a certificate of the values and the policy that anyone can check."""
    from proofs_check.certificates import issuing

    instance = options.load(file, settings)
    with Located(storage.display_name(file)):
        certificate, solution = issuing.issued(instance, digits, enclose)
    result = verifying.verify(certificate)
    if not result.valid:
        raise AssertionError(f"the checker rejects the certificate: {result.statement}")
    if storage.descriptor_named(out) == 1:
        write(json_text.render(certificate))
    else:
        storage.write_text(out, "".join(json_text.render(certificate)))
        show_verification(result, format)
    if not solution.width_reached:
        say("undecided", "the width asked for was not reached; the certificate is still valid")
    return EXIT_CODES["holds" if solution.width_reached else "undecided"]
