"""The views of a result of `solve`: classes, levels, bid prices, prices and grids."""

from collections.abc import Iterator
from typing import NamedTuple

from exact.model.hypotheses import is_concave_row
from exact.model.instance import Instance, classes_of, has_unit_demand, menu_of, table_of
from exact.results import revenue_tables as tables
from exact.results.grids import grid_tables, grids_of
from exact.results.policy import Policy
from exact.results.revenue_views import levels_at, levels_by_class, posted_in, price_names
from exact.results.solution import Solution
from exact.results.solution_tables import fits_a_screen
from exact.results.solved_states import bid_prices_in
from proofs_check.rendering.document import Block, Paragraph

_LEVELS = "A protection level is the largest m at which nothing is spent."
_LINES, _LINES_IF_ASKED = 40, 1000


class Views(NamedTuple):
    """Those that were asked for: `of` is the quantity of a grid. `places` is --decimals."""

    protection: bool = False
    bid_prices: bool = False
    of: str = ""
    places: int | None = None

    @property
    def are_asked(self) -> bool:
        return self.protection or self.bid_prices or bool(self.of)

    @property
    def need_values(self) -> bool:
        return self.bid_prices or self.of in ("v", "vbar")


NO_VIEWS = Views()


def class_notes(instance: Instance) -> Iterator[str]:
    """How the demands were read, and what a level then says."""
    if any(booking.demand.family == "normal" for booking in classes_of(instance)):
        yield (
            "A normal demand is rounded to the nearest whole number, and held within 0 to "
            f"{instance.units}. Its chances are bounded by Arb."
        )
    salvage = table_of(instance).salvage
    if classes_of(instance) and salvage and not is_concave_row(salvage):
        yield (
            "The salvage is not known to be concave. So the best sale may depend on the demand, "
            "which is taken to be seen first, and booking limits may earn less."
        )


def _classes(result: Solution | Policy, views: Views) -> list[Block]:
    if not classes_of(result.instance) or (views.are_asked and not views.protection):
        return []
    return [*map(Paragraph, class_notes(result.instance)), tables.class_table(result)]


def at_a_glance(result: Solution | Policy, views: Views, width: int) -> list[Block]:
    """Empty if the tables of k say it best."""
    instance, blocks = result.instance, _classes(result, views)
    if not views.are_asked and menu_of(instance):
        return [tables.price_grid(result, width, views.places)]
    is_large = not fits_a_screen(instance, result.periods, width)
    if not blocks and (
        views.protection or (not views.are_asked and is_large and has_unit_demand(instance))
    ):
        lines = _LINES_IF_ASKED if views.protection else _LINES
        blocks += [Paragraph(_LEVELS), *tables.level_runs(result, width, lines)]
    if views.bid_prices and isinstance(result, Solution):
        blocks.append(tables.bid_price_grid(result, width, views.places))
    return [*blocks, *grid_tables(result, views.of)] if views.of else blocks


def in_full(result: Solution | Policy, views: Views) -> list[Block]:
    if not views.are_asked and menu_of(result.instance):
        return [tables.price_table(result)]
    blocks = _classes(result, views)
    if views.protection and not blocks:
        blocks.append(tables.level_table(result))
    if views.bid_prices and isinstance(result, Solution):
        blocks.append(tables.bid_price_table(result))
    return [*blocks, *grid_tables(result, views.of)] if views.of else blocks


def _grids_json(result: Solution | Policy, of: str) -> Iterator[dict[str, object]]:
    for target, amounts, cells in grids_of(result, of):
        yield {
            "of": of,
            "target": target,
            "n": list(result.periods),
            "m": list(amounts),
            "rows": ([None if x.mark == "?" else x.content for x in row] for row in cells),
        }


def views_json(result: Solution | Policy, views: Views) -> dict[str, object]:
    """The keys that stand beside the periods."""
    found: dict[str, object] = {}
    if classes_of(result.instance):
        found["classes"] = [
            {
                "name": booking.name,
                "n": n,
                "fare": booking.fare,
                "protection": level.certain,
                "booking_limit": limit.certain,
                "remarks": level.remarks,
            }
            for n, booking, level, limit in levels_by_class(result)
        ]
        found["notes"] = list(class_notes(result.instance))
    if names := price_names(result.instance):
        found["price_names"] = names
    if views.of:
        found["grids"] = _grids_json(result, views.of)
    return found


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
