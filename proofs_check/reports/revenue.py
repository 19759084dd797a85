"""The parts of a result of `solve` that speak of protection levels, bid prices and prices."""

from typing import NamedTuple

from exact.model.instance import has_unit_demand, menu_of
from exact.results import revenue_tables as tables
from exact.results.policy import Policy
from exact.results.revenue_views import levels_at, posted_in
from exact.results.solution import Solution
from exact.results.solution_tables import fits_a_screen
from exact.results.solved_states import bid_prices_in
from proofs_check.rendering.document import Block, Paragraph

_LEVELS = "A protection level is the largest m at which nothing is spent."
_LINES, _LINES_IF_ASKED = 40, 1000


class Views(NamedTuple):
    """Those that were asked for."""

    protection: bool = False
    bid_prices: bool = False


NO_VIEWS = Views()


def at_a_glance(result: Solution | Policy, views: Views, width: int) -> list[Block]:
    """Empty if the tables of k say it best."""
    instance, blocks = result.instance, list[Block]()
    if not any(views) and menu_of(instance):
        return [tables.price_grid(result, width)]
    is_large = not fits_a_screen(instance, result.periods, width)
    if views.protection or (not any(views) and is_large and has_unit_demand(instance)):
        lines = _LINES_IF_ASKED if views.protection else _LINES
        blocks += [Paragraph(_LEVELS), *tables.level_runs(result, width, lines)]
    if views.bid_prices and isinstance(result, Solution):
        blocks.append(tables.bid_price_grid(result, width))
    return blocks


def in_full(result: Solution | Policy, views: Views) -> list[Block]:
    if not any(views) and menu_of(result.instance):
        return [tables.price_table(result)]
    blocks: list[Block] = [tables.level_table(result)] if views.protection else []
    if views.bid_prices and isinstance(result, Solution):
        blocks.append(tables.bid_price_table(result))
    return blocks


def period_json(result: Solution | Policy, n: int, views: Views) -> dict[str, object]:
    found: dict[str, object] = {}
    if views.protection:
        levels = levels_at(result, n)
        found["protection"] = [level.certain for level in levels]
        found["protection_remarks"] = [level.remarks for level in levels]
    if views.bid_prices and isinstance(result, Solution):
        found["bid_prices"] = bid_prices_in(result, n)
    if menu_of(result.instance):
        found["posted"] = [offer and offer.number for offer in posted_in(result, n)]
    return found
