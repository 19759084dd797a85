"""The command `stress`."""

from collections.abc import Sequence
from functools import partial

import click

from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import exit_code, save_instances, show
from proofs_check.cli.options import Format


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
@options.rule
@options.let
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
    rule: str | None,
    let: Sequence[str],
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
        rule=rule,
        let=let,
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
