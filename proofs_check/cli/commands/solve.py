"""The command `solve`."""

import re
from collections.abc import Sequence

import click

from exact.errors import InputError, Located, quoted
from exact.files.storage import display_name
from exact.model.arguments import read_digits
from exact.results.decimals import read_decimals
from exact.results.solution_tables import read_quantity
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check.cli import options
from proofs_check.cli.command_setup import command
from proofs_check.cli.options import Format
from proofs_check.cli.solve_request import Request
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
    "seqalloc example die | seqalloc solve - --of vbar --decimals 3 --format latex",
)
@options.file
@click.option("--value", is_flag=True, help="Only Vbar(1,M).")
@click.option("--policy", is_flag=True, help="Only k.")
@click.option("--protection", is_flag=True, help="The largest m at which nothing is spent.")
@click.option("--bid-prices", is_flag=True, help="U(n,m) - U(n,m-1).")
@click.option("--of", metavar="k|v|vbar", help="A grid for each target: n down and m across.")
@click.option("--periods", metavar="A-B", help="Only these periods.")
@options.digits(DEFAULT_DIGITS)
@options.decimals
@options.enclose
@options.exactly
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
    of: str | None,
    digits: int,
    places: int | None,
    enclose: bool,
    exactly: bool,
    plot: str | None,
    method: str,
    format: Format,
    settings: Sequence[str],
) -> int:
    """Solve an instance, exactly or with rigorous bounds."""
    views = Views(protection, bid_prices, read_quantity(of) if of else "", read_decimals(places))
    options.require_one_kind(enclose, exactly)
    if value and (policy or periods or views.are_asked):
        raise InputError(
            "--value gives Vbar(1,M) alone; it cannot go with --policy or --periods, nor with "
            "--protection, --bid-prices or --of"
        )
    if policy and views.need_values:
        asked = "--bid-prices" if bid_prices else f"--of {views.of}"
        raise InputError(f"--policy finds no values, so it cannot go with {asked}")
    span = _read_span(periods)
    if plot:
        from proofs_check.rendering import plots, revenue_plots

        plots.image_format(plot)
    instance = options.load(file, settings)
    with Located(display_name(file)):
        request = Request(
            instance=instance,
            views=views,
            format=format,
            periods=span,
            method=method,
            given_digits=read_digits(digits) if options.is_given("digits") else None,
            enclose=enclose,
            exactly=exactly,
        )
        solution = None
        if plot:
            solution = request.solution()
            plots.save(revenue_plots.figure_of(solution, protection, bid_prices), plot)
        if policy:
            return request.show_policy()
        return request.show_value() if value else request.show_all(solution)
