"""The command `search`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError
from exact.files.instance_files import load_part
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, save_instances, show
from proofs_check.cli.options import Format, TextFormat
from proofs_check.cli.report_option import write_report

_ANY_TARGETS = {"units": 0, "targets": [{"probability": 0, "rewards": [0]}]}


@command(
    "seqalloc search corollary --drop monotone-q --strict --out smallest.toml",
    "seqalloc search 'k(n+1,m,i) <= k(n,m,i) + 1'",
    "seqalloc example rising-q | seqalloc search corollary --keep-horizon -",
)
@options.argument("claim", "CLAIM", "A claim's id, or an expression.")
@options.drop
@options.assume
@options.rule
@options.let
@click.option("--strict", is_flag=True, help="Only failures that rest on no tie.")
@click.option("--keep-horizon", metavar="FILE", help="Keep this horizon, and find rewards.")
@click.option("--keep-rewards", metavar="FILE", help="Keep these targets, and find a horizon.")
@options.seed
@click.option("--seconds", metavar="T", type=float, default=20, help="Give up after this long.")
@options.out
@options.report
@options.settings
@options.output_format(TextFormat)
def search(
    claim: str,
    drop: Sequence[str],
    assume: Sequence[str],
    rule: str | None,
    let: Sequence[str],
    strict: bool,
    keep_horizon: str | None,
    keep_rewards: str | None,
    seed: int,
    seconds: float,
    out: str | None,
    report: str | None,
    settings: Sequence[str],
    format: TextFormat,
) -> int:
    """Find a smallest counterexample to a claim."""
    from proofs_check.reports import searches
    from proofs_check.searching import search as finding

    values = options.assignments("--set", settings)
    if values and not (keep_horizon or keep_rewards):
        raise InputError("--set needs a file, from --keep-horizon or --keep-rewards")
    horizon = load_part(keep_horizon, _ANY_TARGETS, values) if keep_horizon else None
    rewards = load_part(keep_rewards, {"horizon": {"q": []}}, values) if keep_rewards else None
    problem = finding.read_problem(claim, drop, assume, strict, rewards, horizon, rule, let)
    result, proof = finding.search_with_proof(problem, seed, seconds)
    found = result.counterexample
    if found:
        save_instances(out, found.instance, found.other)
    document = partial(searches.search_document, result)
    write_report(report, document, {"The counterexample": found.instance} if found else {})
    if Format(format) in options.FOR_PRINT:
        from proofs_check.reports.theorems import search_for_print

        document = partial(search_for_print, result, problem.question, proof)
    show(Format(format), document, partial(searches.search_json, result))
    if found:
        return EXIT_CODES["fails"]
    return EXIT_CODES["holds" if result.proved or result.tested else "undecided"]
