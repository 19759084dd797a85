"""A picture of a sweep. Floats appear here for drawing only."""

from fractions import Fraction

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.model.instance import target_label
from exact.results.solution_tables import shown_targets
from exact.sweeping.regions import Sweep, model_of, policy_in, values_of
from proofs_check.rendering.plots import float_scale, spread

_POINTS = 300
_MOST_CURVES, _MOST_TARGETS = 6, 4


def sweep_figure(sweep: Sweep) -> Figure:
    """Values over alternating bands for the regions, and under them k in period 1."""
    instance, regions = sweep.instance, sweep.regions
    targets = shown_targets(instance)[:_MOST_TARGETS]
    figure = Figure(figsize=(9, 4 + 1.6 * len(targets)), layout="constrained")
    ratios = [2.5] + [1] * len(targets)
    top, *panels = figure.subplots(len(ratios), sharex=True, height_ratios=ratios)
    edges = [float(regions[0].start), *(float(region.end) for region in regions)]
    for position, region in enumerate(regions):
        colour = "#ffe9a8" if sweep.own_value in region else ("#ffffff", "#e6eaee")[position % 2]
        top.axvspan(edges[position], edges[position + 1], color=colour, lw=0)
        if region.start == region.end:
            top.axvline(edges[position], color="#555555", lw=1.5, ls=":", clip_on=False)

    points, remaining = [], iter(regions)
    region = next(remaining)
    low, high = model_of(sweep).parameter.low, model_of(sweep).parameter.high
    for step in range(not regions[0].includes_start, _POINTS + regions[-1].includes_end):
        while (value := low + (high - low) * Fraction(step, _POINTS)) not in region:
            region = next(remaining)
        points.append((value, values_of(region)))
    to_float, unit = float_scale(abs(points[-1][1].at(1, instance.units, points[-1][0])))
    amounts = range(min(1, instance.units), instance.units + 1)
    for m in reversed(spread(amounts, _MOST_CURVES)):
        heights = [to_float(values.at(1, m, a)) for a, values in points]
        top.plot([float(a) for a, _ in points], heights, label=f"m = {m}")
    top.axvline(float(sweep.own_value), color="black", lw=1, ls="--", label="the file's value")
    top.set(
        title="Value, with a band for each region",
        ylabel=f"Vbar(1,m){unit}",
        xlim=(edges[0], edges[-1]),
    )
    top.legend(fontsize="small", loc="upper left")

    for index, axes in zip(targets, panels, strict=True):
        grid = [[policy_in(region)[0][index][m] for region in regions] for m in amounts]
        rows = [m - 0.5 for m in (*amounts, amounts.stop)]
        mesh = axes.pcolormesh(edges, rows, grid, vmin=0, vmax=max(instance.units, 1))
        axes.set_title(f"k(1,m): {target_label(instance, index)[:45]}", parse_math=False)
        axes.set_ylabel("m")
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    figure.colorbar(mesh, ax=panels, ticks=MaxNLocator(integer=True), label="k")
    panels[-1].set_xlabel(f"a = {sweep.parameter}")
    return figure
