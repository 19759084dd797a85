"""The command `example`."""

import exact
from exact.results.table_model import Table
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import show, write
from proofs_check.cli.options import Format
from proofs_check.rendering.document import Document


@command("seqalloc example", "seqalloc example whaler > whaler.toml")
@options.argument("name", "[NAME]", "The one to print.", required=False)
@options.output_format(Format)
def example(name: str | None, format: Format) -> int:
    """List the bundled instances, or print one to start from."""
    from proofs_check.examples import example_names, example_text

    if name is not None:
        text = example_text(name.strip().lower().removesuffix(".toml"))
        write([exact.dumps(exact.loads(text), format="json") if format is Format.json else text])
        return 0
    rows = [[name, example_text(name).partition("\n")[0].lstrip("# ")] for name in example_names()]
    table = Table("", ["name", "description"], rows, "Print one with: seqalloc example NAME")
    show(
        format,
        lambda: Document("Bundled instances", [table]),
        lambda: {"examples": [dict(zip(table.header, row, strict=True)) for row in rows]},
    )
    return 0
