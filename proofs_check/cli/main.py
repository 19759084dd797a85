"""The list of commands, with the examples that their help shows."""

from collections.abc import Callable
from typing import Annotated

import typer

from exact import __version__
from proofs_check.cli import (
    audit,
    certify_verify,
    example_solve_export,
    paper_check,
    stress_search,
    sweep_prove,
)
from proofs_check.cli.console import examples, guarded
from proofs_check.cli.safeguards import SingleUseOptions

_COMMANDS: dict[Callable[..., int], tuple[str, ...]] = {
    paper_check.paper: ("seqalloc paper", "seqalloc paper --format latex > paper.tex"),
    example_solve_export.example: ("seqalloc example", "seqalloc example whaler > whaler.toml"),
    example_solve_export.solve: (
        "seqalloc solve whaler.toml --plot whaler.png",
        "seqalloc solve whaler.toml --value --digits 100",
        "seqalloc example die | seqalloc solve - --format csv",
    ),
    paper_check.check: (
        "seqalloc check whaler.toml",
        "seqalloc example rising-q | seqalloc check - --claim corollary",
        "seqalloc check whaler.toml --claim 'k(n+1,m,i) <= k(n,m,i) + 1'",
    ),
    stress_search.stress: (
        "seqalloc stress --count 100000 --jobs 0",
        "seqalloc stress --drop monotone-q --claim corollary",
        "seqalloc stress --family guided --claim 'k(n,m,i) <= k(n+2,m,i)'",
    ),
    stress_search.search: (
        "seqalloc search corollary --drop monotone-q --strict --out smallest.toml",
        "seqalloc search 'k(n+1,m,i) <= k(n,m,i) + 1'",
        "seqalloc example rising-q | seqalloc search corollary --keep-horizon -",
    ),
    audit.audit: (
        "seqalloc audit paper.toml table-3.csv --target 1 --rows n",
        "seqalloc audit cake.toml values.xlsx --of vbar --report audit.html",
        "seqalloc audit seats.toml savetxt.txt --of vbar --bare --rows n",
    ),
    certify_verify.certify: ("seqalloc certify whaler.toml --out whaler.json --digits 30",),
    certify_verify.verify: (
        "seqalloc verify whaler.json",
        "seqalloc verify --print-checker > checker.py && python checker.py whaler.json",
    ),
    sweep_prove.sweep: (
        "seqalloc example paper-4-1 | seqalloc sweep - --vary then --plot alpha.png",
        "seqalloc example paper-4-2 | seqalloc sweep - --vary q2 --format latex",
    ),
    sweep_prove.scan: (
        "seqalloc scan bomber.toml --grid miss=0.8:0.9:0.01 --claim 'k(n,m,i) <= k(n,m+1,i)'",
    ),
    sweep_prove.prove: (
        "seqalloc prove 'Vbar(n,m) <= 2*Vbar(n+1,m)' --drop monotone-q",
        'seqalloc prove "k\'(n,m;i) <= k(n,m;i)" --assume "r\'(i) >= r(i)"',
        "seqalloc prove --premises --smtlib steps",
        "seqalloc prove --coq proofs",
    ),
    example_solve_export.export: (
        "seqalloc example die | seqalloc export - --to prism > die.prism",
    ),
}

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples("seqalloc paper", "seqalloc example whaler | seqalloc solve -")
    + "\n\nExit codes: 0 all holds or nothing found; 1 something is false; 2 bad input; "
    "3 undecided.",
)
for _command, _lines in _COMMANDS.items():
    app.command(cls=SingleUseOptions, epilog=examples(*_lines), short_help=_command.__doc__)(
        guarded(_command)
    )


def _print_version(asked: bool) -> None:
    if asked:
        print(f"seqalloc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Exact and symbolic verification of sequential allocation over a random horizon."""


def main() -> None:
    app(prog_name="seqalloc")
