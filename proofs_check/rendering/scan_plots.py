"""The map of a scan. Floats appear here for drawing only."""

from matplotlib.figure import Figure

from proofs_check.rendering.plots import new_figure
from proofs_check.scanning.scanner import Scan


def scan_figure(result: Scan) -> Figure:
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
