"""Pictures of a solution. Floats appear here for drawing only."""

import io
import math
import os
import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import matplotlib
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.arithmetic.intervals import Number, as_interval
from exact.arithmetic.rationals import digits_in
from exact.errors import InputError
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.instance import target_label
from exact.results.policy import Policy
from exact.results.solution import Solution
from exact.results.solution_tables import shown_targets
from exact.results.solved_states import period_of

MOST_PIXELS = 400
MOST_CURVES = 6


class NotebookFigure(Figure):
    """A figure that a notebook shows without pyplot, whose list of figures would keep it alive."""

    def _repr_png_(self) -> bytes:
        return image_bytes(self, "png", dpi=90)


def new_figure(width: float, height: float) -> Figure:
    return NotebookFigure(figsize=(width, height), layout="constrained")


def legend_beside(axes: Any, **options: Any) -> None:
    """Outside the axes, where it covers no curve."""
    axes.legend(
        fontsize="small", loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, **options
    )


def spread(indices: Sequence[int], most: int) -> list[int]:
    if len(indices) <= most:
        return list(indices)
    return [indices[t * (len(indices) - 1) // (most - 1)] for t in range(most)]


def float_scale(largest: Fraction) -> tuple[Callable[[Number], float], str]:
    """A conversion to floats that neither overflows nor underflows, and its label for an axis."""
    power = digits_in(largest.numerator.bit_length() - largest.denominator.bit_length())
    power = power if largest and abs(power) > 100 else 0
    unit = Fraction(10) ** power
    return lambda number: float(as_interval(number).lo / unit), f" / 1e{power}" if power else ""


def _heat_map(axes: Any, grid: list[list[float]], periods: list[int], units: int) -> Any:
    levels = min(units + 1, 256)
    colours = matplotlib.colormaps["viridis"].resampled(levels).with_extremes(bad="lightgrey")
    extent = (-0.5, units + 0.5, periods[-1] + 0.5, periods[0] - 0.5)
    top = max((k for row in grid for k in row if k == k), default=0) if units > 12 else units
    image = axes.imshow(
        grid, cmap=colours, aspect="auto", extent=extent, vmin=-0.5, vmax=top + 0.5,
        interpolation="nearest",
    )  # fmt: skip
    if units <= 12 and len(periods) <= 14:
        for n, row in zip(periods, grid, strict=True):
            for m, k in enumerate(row):
                ink = "white" if k <= units / 2 else "black"
                axes.text(m, n, f"{k:.0f}" if k == k else "?", ha="center", va="center", color=ink)
    axes.set(xlabel="units on hand m", ylabel="period n")
    return image


def value_curves(
    axes: Any, amounts: list[int], curves: dict[int, list[Number]], title: str, label: str
) -> None:
    sizes = (abs(as_interval(value)).hi for curve in curves.values() for value in curve)
    largest = max(sizes, default=Fraction(0))
    to_float, unit = float_scale(largest)
    for n, curve in curves.items():
        marker = "o" if len(amounts) <= 20 else ""
        axes.plot(amounts, list(map(to_float, curve)), marker=marker, ms=4, label=f"n = {n}")
    axes.set(title=title, xlabel="units on hand m", ylabel=label + unit)
    legend_beside(axes)


def solution_figure(solution: Solution | Policy) -> Figure:
    """Each target's policy as a heat map, grey where k is undecided, and any value curves."""
    instance = solution.instance
    targets = shown_targets(instance)
    periods = spread(solution.periods, MOST_PIXELS)
    amounts = spread(range(instance.units + 1), MOST_PIXELS)
    curves: dict[int, list[Number]] = {}
    grids: dict[int, list[list[float]]] = {index: [] for index in targets}
    for n in periods:
        if isinstance(solution, Policy):
            rows = {index: solution.row(n, index + 1) for index in targets}
        else:
            period = period_of(solution, n)
            ends = {index: zip(*period.k[index][:2], strict=True) for index in targets}
            rows = {index: [a if a == b else None for a, b in ends[index]] for index in targets}
            if n in spread(periods, MOST_CURVES):
                curves[n] = [period.vbar.at(m) for m in amounts]
        for index, grid in grids.items():
            grid.append([math.nan if (k := rows[index][m]) is None else k for m in amounts])

    panels = len(targets) + 1 if curves else len(targets)
    across = min(panels, 3)
    down = -(-panels // across)
    figure = new_figure(4.3 * across + (0.6 if curves else 0), 3.6 * down)
    for position, index in enumerate(targets, 1):
        axes = figure.add_subplot(down, across, position)
        image = _heat_map(axes, grids[index], periods, instance.units)
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_title(f"k: {target_label(instance, index)[:45]}", parse_math=False)
        figure.colorbar(image, ax=axes, ticks=MaxNLocator(integer=True, min_n_ticks=1))
    if curves:
        value_curves(
            figure.add_subplot(down, across, panels), amounts, curves, "Value", "Vbar(n,m)"
        )
    for panel in figure.axes:
        if panel.get_xlabel():
            panel.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, nbins=6))
    return figure


def image_format(path: FilePath) -> str:
    extension = os.path.splitext(path)[1].lstrip(".").lower()
    if extension not in FigureCanvasBase.get_supported_filetypes() or extension == "pgf":
        raise InputError(f"{os.fspath(path)}: not a known kind of image; use .png, .svg or .pdf")
    return extension


def image_bytes(figure: Figure, extension: str, dpi: int = 130) -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=extension, dpi=dpi)
    return image.getvalue()


def save(figure: Figure, path: FilePath) -> None:
    storage.write_bytes(path, image_bytes(figure, image_format(path)))
