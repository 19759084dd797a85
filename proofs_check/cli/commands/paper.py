"""The command `paper`."""

from functools import partial

from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, show
from proofs_check.cli.options import Format
from proofs_check.cli.report_option import write_report


@command("seqalloc paper", "seqalloc paper --format latex > paper.tex")
@options.report
@options.output_format(Format)
def paper(report: str | None, format: Format) -> int:
    """Recompute the paper's tables, compare them with the printed ones, and check its claims."""
    from proofs_check.reports import reproductions
    from proofs_check.reproduction import reproduce

    result = reproduce()
    instances = {f"Example {name}": each.instance for name, each in result.solutions.items()}
    write_report(report, partial(reproductions.paper_document, result), instances)
    layout = reproductions.cells_document if format is Format.csv else reproductions.paper_document
    show(format, partial(layout, result), partial(reproductions.paper_json, result))
    return EXIT_CODES[result.verdict]
