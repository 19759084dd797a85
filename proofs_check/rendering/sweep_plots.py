"""A picture of a sweep. Floats appear here for drawing only."""

from fractions import Fraction
from itertools import pairwise
from typing import Any

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.model.instance import target_label
from exact.results.solution_tables import shown_targets
from exact.sweeping.regions import Sweep, model_of, policy_in, values_of
from proofs_check.rendering.plots import float_scale, legend_beside, new_figure, spread

_POINTS = 300
_MOST_CURVES, _MOST_TARGETS, _MOST_PERIODS = 6, 4, 8
_BANDS, _OWN = ("#ffffff", "#dfe5ec"), "#ffe9a8"


def _values(axes: Any, sweep: Sweep, edges: list[float]) -> None:
    instance, regions = sweep.instance, sweep.regions
    for position, region in enumerate(regions):
        colour = _OWN if sweep.own_value in region else _BANDS[position % 2]
        axes.axvspan(edges[position], edges[position + 1], color=colour, lw=0)
        if region.start == region.end:
            axes.axvline(edges[position], color="#555555", lw=1.5, ls=":", clip_on=False)
    points, remaining = [], iter(regions)
    region = next(remaining)
    low, high = model_of(sweep).parameter.low, model_of(sweep).parameter.high
    first = 0 if regions[0].includes_start else 1
    last = _POINTS if regions[-1].includes_end else _POINTS - 1
    for step in range(first, last + 1):
        while (value := low + (high - low) * Fraction(step, _POINTS)) not in region:
            region = next(remaining)
        points.append((value, values_of(region)))
    to_float, unit = float_scale(abs(points[-1][1].at(1, instance.units, points[-1][0])))
    for m in reversed(spread(range(min(1, instance.units), instance.units + 1), _MOST_CURVES)):
        heights = [to_float(values.at(1, m, a)) for a, values in points]
        axes.plot([float(a) for a, _ in points], heights, label=f"m = {m}")
    axes.axvline(float(sweep.own_value), color="black", lw=1, ls="--", label="the file's value")
    axes.set(ylabel=f"value Vbar(1,m){unit}", xlim=(edges[0], edges[-1]))
    title = f"The value against {sweep.parameter}, with a band for each optimal policy"
    axes.set_title(title, parse_math=False)
    legend_beside(axes)


def _periods(axes: Any, sweep: Sweep, edges: list[float]) -> None:
    """A strip for each period, cut wherever the policy of that period changes."""
    cuts: dict[int, list[float]] = {n: [] for n in sweep.periods}
    for edge, region in zip(edges, sweep.regions, strict=False):
        for n in {change.n for change in region.changes}:
            cuts[n].append(edge)
    for n, places in cuts.items():
        parts = [(a, b - a) for a, b in pairwise([edges[0], *places, edges[-1]])]
        axes.broken_barh(parts, (n - 0.45, 0.9), facecolors=("#eef1f5", "#c3cedb"))
        axes.vlines(places, n - 0.45, n + 0.45, color="#333333", lw=0.7, clip_on=False)
    axes.set(ylabel="period n", ylim=(sweep.periods[-1] + 0.5, sweep.periods[0] - 0.5))
    axes.set_title("The regions of each period")
    axes.yaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))


def _policy(axes: Any, sweep: Sweep, edges: list[float], index: int) -> Any:
    """k over a and m, in a block for each period."""
    units, periods = sweep.instance.units, spread(sweep.periods, _MOST_PERIODS)
    amounts = range(min(1, units), units + 1)
    tables = [policy_in(region) for region in sweep.regions]
    grid = [[table[n - 1][index][m] for table in tables] for n in periods for m in amounts]
    rows = [amounts[0] - 0.5 + row for row in range(len(grid) + 1)]
    colours = colormaps["viridis"].resampled(min(units + 1, 256))
    mesh = axes.pcolormesh(edges, rows, grid, cmap=colours, vmin=-0.5, vmax=units + 0.5)
    name = target_label(sweep.instance, index)[:45]
    axes.set_title(f"Units to spend on {name}", parse_math=False)
    axes.invert_yaxis()
    if periods[1:]:
        starts = rows[:: len(amounts)]
        axes.hlines(starts[1:-1], edges[0], edges[-1], color="white", lw=1.5)
        axes.set_yticks([(a + b) / 2 for a, b in pairwise(starts)], [f"n = {n}" for n in periods])
        axes.set_ylabel(f"m = {amounts[0]} to {units} in each")
    else:
        axes.set_ylabel("units on hand m")
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    return mesh


def sweep_figure(sweep: Sweep) -> Figure:
    """Values over a band for each region; under them each period's regions, and the policy."""
    targets, count = shown_targets(sweep.instance)[:_MOST_TARGETS], len(sweep.periods)
    strips = [min(0.7 + 0.2 * count, 3)] if count > 1 else []
    heights = [3, *strips, *[1.3 + 0.2 * min(count, _MOST_PERIODS)] * len(targets)]
    figure = new_figure(9.5, sum(heights) + 0.8)
    top, *panels = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    edges = [float(sweep.regions[0].start), *(float(region.end) for region in sweep.regions)]
    _values(top, sweep, edges)
    if strips:
        _periods(panels.pop(0), sweep, edges)
    for index, axes in zip(targets, panels, strict=True):
        mesh = _policy(axes, sweep, edges, index)
        scale = axes.inset_axes((1.02, 0, 0.02, 1))
        figure.colorbar(
            mesh, cax=scale, ticks=MaxNLocator(5, integer=True), label=f"k(n,m;{index + 1})"
        )
    panels[-1].set_xlabel(f"{model_of(sweep).symbol} = {sweep.parameter}")
    return figure
