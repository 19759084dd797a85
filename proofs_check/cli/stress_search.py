"""The commands that look for failures: `stress` and `search`."""

from collections.abc import Sequence
from functools import partial

import click

from exact.errors import InputError
from exact.files.instance_files import load_part
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, exit_code, save_instances, show
from proofs_check.cli.options import Format, TextFormat
from proofs_check.cli.report_option import write_report

_ANY_TARGETS = {"units": 0, "targets": [{"probability": 0, "rewards": [0]}]}


@command(
    "seqalloc stress --count 100000 --jobs 0",
    "seqalloc stress --drop monotone-q --claim corollary",
    "seqalloc stress --family guided --claim 'k(n,m,i) <= k(n+2,m,i)'",
)
@options.claims
@click.option("--count", metavar="N", default=2000, help="How many instances.")
@options.seed
@options.drop
@options.assume
@click.option("--family", metavar="NAME", multiple=True, help="Only this family. Repeatable.")
@click.option("--start", metavar="N", default=0, help="The first instance's number.")
@options.jobs(1)
@options.scheduler
@click.option("--detail", is_flag=True, help="Each claim on each family.")
@options.out
@options.output_format(Format)
def stress(
    claim: Sequence[str],
    count: int,
    seed: int,
    drop: Sequence[str],
    assume: Sequence[str],
    family: Sequence[str],
    start: int,
    jobs: int,
    scheduler: str | None,
    detail: bool,
    out: str | None,
    format: Format,
) -> int:
    """Check claims on many random and adversarial instances."""
    from proofs_check.reports import stresses
    from proofs_check.stressing import running

    result = running.stress(
        claim or None,
        count=count,
        seed=seed,
        drop=drop,
        assume=assume,
        families=family or None,
        start=start,
        jobs=jobs,
        scheduler=scheduler,
    )
    in_detail = detail or format is not Format.table
    document = partial(stresses.stress_document, result, in_detail=in_detail)
    show(format, document, partial(stresses.stress_json, result))
    failures = [row.first_failure for row in result.totals if row.first_failure]
    if failures:
        save_instances(out, failures[0].instance, failures[0].other)
    return exit_code(result.verdict, result.interrupted, result.error)


@command(
    "seqalloc search corollary --drop monotone-q --strict --out smallest.toml",
    "seqalloc search 'k(n+1,m,i) <= k(n,m,i) + 1'",
    "seqalloc example rising-q | seqalloc search corollary --keep-horizon -",
)
@options.argument("claim", "CLAIM", "A claim's id, or an expression.")
@options.drop
@options.assume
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
    from proofs_check.searching import finding

    values = options.assignments("--set", settings)
    if values and not (keep_horizon or keep_rewards):
        raise InputError("--set needs a file, from --keep-horizon or --keep-rewards")
    result = finding.search(
        claim,
        drop=drop,
        assume=assume,
        strict=strict,
        keep_horizon=load_part(keep_horizon, _ANY_TARGETS, values) if keep_horizon else None,
        keep_rewards=load_part(keep_rewards, {"horizon": {"q": []}}, values)
        if keep_rewards
        else None,
        seed=seed,
        seconds=seconds,
    )
    found = result.counterexample
    if found:
        save_instances(out, found.instance, found.other)
    document = partial(searches.search_document, result)
    write_report(report, document, {"The counterexample": found.instance} if found else {})
    show(Format(format), document, partial(searches.search_json, result))
    return EXIT_CODES["fails" if found else "undecided" if result.vacuous else "holds"]
