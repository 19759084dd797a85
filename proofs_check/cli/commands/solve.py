"""The command `solve`."""

import re
from collections.abc import Sequence
from functools import partial

import click

import exact
from exact.errors import InputError, Located, quoted
from exact.files.storage import display_name
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.console import EXIT_CODES, say, show, width
from proofs_check.cli.options import Format
from proofs_check.rendering.document import Document
from proofs_check.reports import policies, solutions
from proofs_check.reports.revenue import Views


def _read_span(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"\s*(\d{1,18})\s*(?:(?:-|–|\.\.)\s*(\d{1,18})\s*)?", text)
    if match is None:
        raise InputError(f"--periods: {quoted(text)} is not a range; write one like 3-7")
    return int(match[1]), int(match[2] or match[1])


@command(
    "seqalloc solve whaler.toml --plot whaler.png",
    "seqalloc solve whaler.toml --value --digits 100",
    "seqalloc example revenue | seqalloc solve - --protection --plot levels.png",
    "seqalloc example die | seqalloc solve - --format csv",
)
@options.file
@click.option("--value", is_flag=True, help="Only Vbar(1,M).")
@click.option("--policy", is_flag=True, help="Only k.")
@click.option("--protection", is_flag=True, help="The largest m at which nothing is spent.")
@click.option("--bid-prices", is_flag=True, help="U(n,m) - U(n,m-1).")
@click.option("--periods", metavar="A-B", help="Only these periods.")
@options.digits(DEFAULT_DIGITS)
@click.option("--plot", metavar="OUT", help="Draw policy and values: .png, .svg or .pdf.")
@click.option(
    "--method",
    metavar="auto|merge|pruning|definition",
    default="auto",
    help="auto takes the fastest sound one.",
)
@options.output_format(Format)
@options.settings
def solve(
    file: str,
    value: bool,
    policy: bool,
    protection: bool,
    bid_prices: bool,
    periods: str | None,
    digits: int,
    plot: str | None,
    method: str,
    format: Format,
    settings: Sequence[str],
) -> int:
    """Solve an instance, exactly or with rigorous bounds."""
    views = Views(protection, bid_prices)
    if value and (policy or periods or any(views)):
        raise InputError(
            "--value gives Vbar(1,M) alone; it cannot go with --policy or --periods, nor with "
            "--protection or --bid-prices"
        )
    if policy and bid_prices:
        raise InputError("--policy finds no values, so it cannot go with --bid-prices")
    span = _read_span(periods)
    if plot:
        from proofs_check.rendering import plots, revenue_plots

        plots.image_format(plot)
    instance = options.load(file, settings)
    with Located(display_name(file)):
        if plot or not (value or policy):
            solution = exact.solve(instance, digits=digits, periods=span, method=method)
        if plot:
            plots.save(revenue_plots.figure_of(solution, *views), plot)
        if policy:
            return _show_policy(
                exact.solve_policy(instance, digits=digits, periods=span, method=method),
                views,
                digits,
                format,
            )
        if value:
            return _show_value(exact.solve_value(instance, digits=digits, method=method), format)
        return _show_solution(solution, views, format)


def _undecided(reason: str) -> int:
    say("undecided", reason)
    return EXIT_CODES["undecided"]


_TOO_WIDE = "the width asked for was not reached within the limits; the bounds shown are sound"


_K_UNDECIDED = "some k could not be certified: a true tie, or one that more --digits would part"


def _show_value(solution: exact.Value, format: Format) -> int:
    show(
        format,
        partial(solutions.value_document, solution, at_a_glance=format is Format.table),
        partial(solutions.solution_json, solution),
    )
    return 0 if solution.width_reached else _undecided(_TOO_WIDE)


def _show_policy(policy: exact.Policy, views: Views, digits: int, format: Format) -> int:
    def document() -> Document:
        if format is Format.table:
            return policies.glance_document(policy, views, width())
        return policies.full_document(policy, views)

    show(format, document, partial(policies.policy_json, policy, views, digits))
    return 0 if policy.is_decided else _undecided(_K_UNDECIDED)


def _show_solution(solution: exact.Solution, views: Views, format: Format) -> int:
    def document() -> Document:
        if format is Format.table:
            return solutions.glance_document(solution, views, width())
        return solutions.full_document(solution, views)

    if format is Format.json or (format is not Format.table and views != Views(protection=True)):
        solutions.enforce_output_limit(solution)
    show(format, document, partial(solutions.solution_json, solution, views))
    if not solution.width_reached:
        return _undecided(_TOO_WIDE)
    return _undecided(_K_UNDECIDED) if solutions.has_undecided_k(solution) else 0
