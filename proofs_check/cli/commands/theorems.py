"""The command `theorems`."""

from exact.results.table_model import Table
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import show, write
from proofs_check.cli.options import Format
from proofs_check.proving.theories.reading import bundled, bundled_names, bundled_text
from proofs_check.rendering.document import Document


@command("seqalloc theorems", "seqalloc theorems paper | seqalloc prove --file -")
@options.argument("name", "[NAME]", "The one to print.", required=False)
@options.output_format(Format)
def theorems(name: str | None, format: Format) -> int:
    """List the bundled proof files, or print one."""
    if name is not None:
        write([bundled_text(name.strip().lower().removesuffix(".toml"))])
        return 0
    rows = [[each, bundled(each).title] for each in bundled_names()]
    table = Table("", ["name", "description"], rows, "Print one with: seqalloc theorems NAME")
    show(
        format,
        lambda: Document("Bundled proof files", [table]),
        lambda: {"theorems": [dict(zip(table.header, row, strict=True)) for row in rows]},
    )
    return 0
