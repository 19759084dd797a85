"""Pictures of protection levels, bid prices and posted prices."""

import math
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.model.instance import menu_of, target_label
from exact.results.notebook import as_float
from exact.results.policy import Policy
from exact.results.revenue_views import levels_at, posted_in, price_of
from exact.results.solution import Solution
from exact.results.solution_tables import shown_targets
from exact.results.solved_states import bid_prices_in
from proofs_check.rendering import plots
from proofs_check.rendering.plots import MOST_CURVES, MOST_PIXELS, spread


def _levels(axes: Any, result: Solution | Policy) -> None:
    periods, marked = spread(result.periods, MOST_PIXELS), list[tuple[int, int]]()
    rows = [levels_at(result, n) for n in periods]
    for index in shown_targets(result.instance):
        own = [row[index] for row in rows]
        label = target_label(result.instance, index)[:30].replace("$", r"\$")
        marker = "o" if len(periods) <= 20 else ""
        axes.step(periods, [x.least for x in own], where="mid", marker=marker, ms=4, label=label)
        marked += [(n, x.least) for n, x in zip(periods, own, strict=True) if x.remarks]
    if marked:
        label = "a tie, undecided,\nor k not monotone"
        axes.scatter(*zip(*marked, strict=True), marker="x", color="black", zorder=3, label=label)
    axes.set(title="Protection levels", xlabel="period n", ylabel="largest m with nothing spent")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    plots.legend_beside(axes)


def _bid_prices(axes: Any, solution: Any) -> None:
    amounts = spread(range(1, solution.instance.units + 1), MOST_PIXELS)
    rows = {n: bid_prices_in(solution, n) for n in spread(solution.periods, MOST_CURVES)}
    curves = {n: [row[m - 1] for m in amounts] for n, row in rows.items()}
    plots.value_curves(axes, amounts, curves, "Bid prices", "U(n,m) - U(n,m-1)")


def _prices(axes: Any, result: Solution | Policy) -> None:
    periods = spread(result.periods, MOST_PIXELS)
    rows = [posted_in(result, n) for n in periods]
    for m in spread(range(min(1, result.instance.units), result.instance.units + 1), MOST_CURVES):
        prices = [math.nan if (x := price_of(row[m])) is None else as_float(x) for row in rows]
        marker = "o" if len(periods) <= 20 else ""
        axes.step(periods, prices, where="mid", marker=marker, ms=4, alpha=0.8, label=f"m = {m}")
    axes.set(title="The price to post", xlabel="period n", ylabel="price; a gap if none is posted")
    plots.legend_beside(axes)


def figure_of(result: Solution | Policy, protection: bool, bid_prices: bool) -> Figure:
    """The views asked for; or else the prices, if there is a menu; or else k and the values."""
    asked = {_levels: protection, _bid_prices: bid_prices}
    panels: list[Any] = [panel for panel, is_asked in asked.items() if is_asked]
    if not panels and menu_of(result.instance):
        panels = [_prices]
    if not panels:
        return plots.solution_figure(result)
    figure = plots.new_figure(7 * len(panels), 4)
    for position, draw in enumerate(panels, 1):
        axes = figure.add_subplot(1, len(panels), position)
        draw(axes, result)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return figure
