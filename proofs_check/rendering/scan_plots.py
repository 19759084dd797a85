"""The curves or the map of a scan. Floats appear here for drawing only."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle
from operator import itemgetter
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.arithmetic.intervals import Number, as_interval
from exact.arithmetic.rationals import brief_decimal
from proofs_check.columns import UNDER
from proofs_check.rendering.plots import float_scale, legend_beside, new_figure, spread
from proofs_check.scanning.results import Scan

_MOST_MARKERS, _MOST_IN_A_LEGEND = 25, 12


def _label(text: str, width: int = 36) -> str:
    """Matplotlib would read text between dollars as mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")


def _curves(result: Scan, column: int) -> dict[str, list[tuple[float, Number | None]]]:
    """The points of a column along the last grid, by the values of the other grids."""
    curves: dict[str, list[tuple[float, Number | None]]] = defaultdict(list)
    for row in result.rows:
        *others, (_, across) = row.at.items()
        place = ", ".join(f"{name} = {brief_decimal(value)}" for name, value in others)
        curves[place].append((float(across), row.values[column]))
    return {place: sorted(points, key=itemgetter(0)) for place, points in curves.items()}


def _draw(axes: Any, result: Scan, columns: Sequence[int]) -> None:
    """A wide enclosure shows as a band, and a missing value as a gap."""
    values = [x for row in result.rows for at in columns if (x := row.values[at]) is not None]
    to_float, unit = float_scale(max((abs(as_interval(x)).hi for x in values), default=Fraction(0)))
    styles = cycle(zip("os^vD", ("-", "--", "-.", ":", "-"), strict=True))
    expressions = dict.fromkeys(result.show[column].partition(UNDER)[0] for column in columns)
    for column in columns:
        heading = result.show[column]
        if len(expressions) == 1 and UNDER in heading:  # the axis has the expression
            heading = f"rule {heading.partition(UNDER)[2]}"
        for place, points in _curves(result, column).items():
            across, (marker, dashes) = [x for x, _ in points], next(styles)
            bounds = [None if value is None else as_interval(value) for _, value in points]
            lo = [math.nan if x is None else to_float(x.lo) for x in bounds]
            hi = [math.nan if x is None else to_float(x.hi) for x in bounds]
            [line] = axes.plot(
                across,
                [(low + high) / 2 for low, high in zip(lo, hi, strict=True)],
                label=_label(place or heading),
                marker=marker if len(points) <= _MOST_MARKERS else "",
                markersize=4,
                linestyle=dashes,
            )
            axes.fill_between(across, lo, hi, color=line.get_color(), alpha=0.2, linewidth=0)
    what = "Values" if len(expressions) > 1 else next(iter(expressions))
    title = result.show[columns[0]] if len(columns) == 1 else what
    name = result.axes[-1].name
    axes.set_title(_label(f"{title} against {name}", 70))
    axes.set(xlabel=name, ylabel=_label("value" if len(expressions) > 1 else what) + unit)
    if all(row.at[name].denominator == 1 for row in result.rows):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if 1 < len(axes.lines) <= _MOST_IN_A_LEGEND:
        legend_beside(axes)
    elif len(axes.lines) > 1:
        lines = spread(range(len(axes.lines)), _MOST_IN_A_LEGEND)
        legend_beside(axes, handles=[axes.lines[at] for at in lines])


def _line_plot(result: Scan) -> Figure:
    """With several grids, each expression has a panel of its own."""
    columns = range(len(result.show))
    panels = [[column] for column in columns] if result.axes[1:] else [list(columns)]
    figure = new_figure(7.5, 0.4 + 2.8 * len(panels))
    for position, panel in enumerate(panels, 1):
        _draw(figure.add_subplot(len(panels), 1, position), result, panel)
    return figure


def scan_figure(result: Scan) -> Figure:
    return _line_plot(result) if result.show else _map(result)


def _map(result: Scan) -> Figure:
    """The points that fail or are undecided, over the first two parameters."""
    figure = new_figure(7.5, 5.2 if result.axes[1:] else 2.4)
    axes, shown = figure.subplots(), result.axes[:2]
    axes.set_facecolor("#ffffff" if result.interrupted else "#e7f3e8")
    groups = {"fails": [each.at for each in result.failures], "undecided": result.undecided}
    for (word, found), colour, mark in zip(
        groups.items(), ("#b3261e", "#b58100"), "ox", strict=True
    ):
        sides = [[float(point[axis.name]) for point in found] for axis in shown] + [
            [0.0] * len(found)
        ]
        axes.scatter(
            sides[0], sides[1], s=14, color=colour, marker=mark, label=f"{word} at {len(found):,}"
        )
    axes.scatter([], [], s=60, color="#cfe7d1", marker="s", label=f"holds at {result.holds:,}")
    for axis, letter in zip(shown, "xy", strict=False):
        low, high = axis.low - axis.step / 2, axis.low + axis.step * (2 * axis.count - 1) / 2
        axes.set(**{f"{letter}lim": (float(low), float(high)), f"{letter}label": axis.name})
    if not shown[1:]:
        axes.set_yticks([])
    others = ", ".join(axis.name for axis in result.axes[2:])
    title = f"{result.claim[:70]}, at any {others}" if others else result.claim[:70]
    axes.set_title(title, parse_math=False)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure
