"""The options that say how a printed table is to be read. `audit` and `evaluate` share them."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import click

from proofs_check.cli.options import assignments

_OPTIONS = (
    click.option(
        "--of", metavar="KIND", help="k (if nothing says), v, vbar, protection, bid-price or price."
    ),
    click.option("--period", metavar="N", type=int, help="The table's period, if it names none."),
    click.option("--rows", metavar="n|m|i", help="The index that runs down."),
    click.option("--bare", is_flag=True, help="The file has no indices."),
    click.option(
        "--counting", metavar="HOW", help="Of periods: from-1, from-0, to-go or to-go-from-0."
    ),
    click.option(
        "--column",
        metavar="NAME=ROLE",
        multiple=True,
        help="n, m, i or a KIND; or a parameter, units, periods or an expression. Repeatable.",
    ),
    click.option("--sheet", metavar="NAME", help="In an xlsx file."),
    click.option("--decimal", metavar="point|comma", help="The decimal mark, if in doubt."),
    click.option(
        "--extra-periods",
        metavar="D",
        default=0,
        help="The table is for D more periods than the instance.",
    ),
    click.option("--swap-targets", metavar="I,J", help="The table has these two swapped."),
    click.option("--as", "printed_as", metavar="SLIP", help="Read the cells by this slip."),
    click.option(
        "--labels", metavar="WAY", help="Of targets, if in doubt: numbers, names or fares."
    ),
)


def reading_options(command: Callable[..., int]) -> Callable[..., int]:
    return reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), command)


def reading_from(given: Mapping[str, Any]) -> dict[str, Any]:
    """The values of these options, as `audit` takes them in Python."""
    reading, swapped = dict(given), given["swap_targets"]
    reading["columns"] = assignments("--column", reading.pop("column"))
    reading["swap_targets"] = swapped and [each.strip() for each in swapped.split(",")]
    return reading
