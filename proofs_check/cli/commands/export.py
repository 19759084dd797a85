"""The command `export`."""

from collections.abc import Sequence

import click

import exact
from exact.errors import Located, unknown
from exact.files.storage import display_name, write_text
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import write


@command("seqalloc example die | seqalloc export - --to prism > die.prism")
@options.file
@click.option("--to", metavar="prism", required=True, help="The language to write.")
@click.option("--out", metavar="FILE", help="Write it here, not to the output.")
@options.settings
def export(file: str, to: str, out: str | None, settings: Sequence[str]) -> int:
    """Write the model and its property for Storm or PRISM."""
    if to.strip().lower() != "prism":
        raise unknown("language", to, ["prism"])
    instance = options.load(file, settings)
    with Located(display_name(file)):
        model = exact.to_prism(instance)
    if out and out != "-":
        write_text(out, model)
    else:
        write([model])
    return 0
