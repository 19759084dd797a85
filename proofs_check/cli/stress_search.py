"""The commands that look for failures: `stress` and `search`."""

from functools import partial
from typing import Annotated

import typer

from exact.errors import InputError
from exact.files.instance_files import load_part
from proofs_check.cli import options
from proofs_check.cli.console import EXIT_CODES, exit_code, save_instances, show
from proofs_check.cli.options import ClaimOption, Format, FormatOption, TextFormat, TextFormatOption
from proofs_check.cli.report_option import ReportOption, write_report

_ANY_TARGETS = {"units": 0, "targets": [{"probability": 0, "rewards": [0]}]}


def stress(
    claim: ClaimOption = None,
    count: Annotated[int, typer.Option(metavar="N", help="How many instances.")] = 2000,
    seed: options.SeedOption = 0,
    drop: options.DropOption = None,
    assume: options.AssumeOption = None,
    family: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this family. Repeatable.")
    ] = None,
    start: Annotated[int, typer.Option(metavar="N", help="The first instance's number.")] = 0,
    jobs: options.JobsOption = 1,
    scheduler: options.SchedulerOption = None,
    detail: Annotated[bool, typer.Option("--detail", help="Each claim on each family.")] = False,
    out: options.OutOption = None,
    format: FormatOption = Format.table,
) -> int:
    """Check claims on many random and adversarial instances."""
    from proofs_check.reports import stresses
    from proofs_check.stressing import running

    result = running.stress(
        claim or None,
        count=count,
        seed=seed,
        drop=drop or (),
        assume=assume or (),
        families=family,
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


def search(
    context: typer.Context,
    claim: Annotated[str, typer.Argument(metavar="CLAIM", help="A claim's id, or an expression.")],
    drop: options.DropOption = None,
    assume: options.AssumeOption = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Only failures that rest on no tie.")
    ] = False,
    keep_horizon: Annotated[
        str | None, typer.Option(metavar="FILE", help="Keep this horizon, and find rewards.")
    ] = None,
    keep_rewards: Annotated[
        str | None, typer.Option(metavar="FILE", help="Keep these targets, and find a horizon.")
    ] = None,
    seed: options.SeedOption = 0,
    seconds: Annotated[float, typer.Option(metavar="T", help="Give up after this long.")] = 20,
    out: options.OutOption = None,
    report: ReportOption = None,
    settings: options.SetOption = None,
    format: TextFormatOption = TextFormat.table,
) -> int:
    """Find a smallest counterexample to a claim."""
    from proofs_check.reports import searches
    from proofs_check.searching import finding

    values = options.assignments("--set", settings)
    if values and not (keep_horizon or keep_rewards):
        raise InputError("--set needs a file, from --keep-horizon or --keep-rewards")
    result = finding.search(
        claim,
        drop=drop or (),
        assume=assume or (),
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
    write_report(report, context, document, {"The counterexample": found.instance} if found else {})
    show(Format(format), document, partial(searches.search_json, result))
    return EXIT_CODES["fails" if found else "undecided" if result.vacuous else "holds"]
