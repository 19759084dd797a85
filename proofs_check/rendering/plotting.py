"""`plot`: the picture that belongs to a result."""

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from exact.errors import InputError, unknown
from exact.results.policy import Policy
from exact.results.solution import Solution
from exact.sweeping.regions import Sweep
from proofs_check.auditing.results import Audit, tally
from proofs_check.claims.verdicts import Check
from proofs_check.comparing.results import Comparison
from proofs_check.rendering.comparison_plots import comparison_figure
from proofs_check.rendering.plots import new_figure, spread
from proofs_check.rendering.revenue_plots import figure_of
from proofs_check.rendering.scan_plots import scan_figure
from proofs_check.rendering.sweep_plots import sweep_figure
from proofs_check.scanning.results import Scan

_GOOD, _UNSURE, _BAD = "#a6d5aa", "#f0c94a", "#b3261e"
_CELL_COLOURS = {
    "exact": _GOOD,
    "rounded": "#d3ead5",
    "truncated": "#cfe3f2",
    "close": "#9fc6e4",
    "tie": "#f8e7ad",
    "undecided": _UNSURE,
    "wrong": _BAD,
}


def _audit_figure(result: Audit) -> Figure:
    rows = {label: at for at, label in enumerate(dict.fromkeys(x.row for x in result.cells))}
    columns = {label: at for at, label in enumerate(dict.fromkeys(x.column for x in result.cells))}
    grid, words = [[float("nan")] * len(columns) for _ in rows], list(_CELL_COLOURS)
    for cell in result.cells:
        grid[rows[cell.row]][columns[cell.column]] = words.index(cell.verdict)
    figure = new_figure(7, 4.5)
    axes, colours = figure.subplots(), ListedColormap(list(_CELL_COLOURS.values()))
    axes.pcolormesh(grid, cmap=colours, vmin=-0.5, vmax=len(words) - 0.5)
    # A dot, since in a large table one cell is less than a pixel.
    wrong = [cell for cell in result.cells if cell.verdict == "wrong"]
    across, down = [columns[x.column] + 0.5 for x in wrong], [rows[x.row] + 0.5 for x in wrong]
    axes.scatter(across, down, s=6, color=_BAD)
    for axis, labels in ((axes.xaxis, list(columns)), (axes.yaxis, list(rows))):
        shown = spread(range(len(labels)), 12)
        axis.set_ticks(
            [at + 0.5 for at in shown], [labels[at][:12] for at in shown], parse_math=False
        )
    axes.invert_yaxis()
    axes.set_title(f"{tally(result)}\nRead as {result.reading[:70]}", parse_math=False)
    keys = [Patch(color=_CELL_COLOURS[x], label=x) for x, count in result.counts.items() if count]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    return figure


def _check_figure(result: Check) -> Figure:
    claims = result.claims
    figure = new_figure(7.5, 1.4 + 0.4 * len(claims))
    axes, places, left = figure.subplots(), range(len(claims)), [0] * len(claims)
    counts = {
        ("false", _BAD): [x.failures for x in claims],
        ("undecided", _UNSURE): [x.undecided for x in claims],
        ("true", _GOOD): [x.comparisons - x.failures - x.undecided for x in claims],
    }
    for (word, colour), widths in counts.items():
        axes.barh(places, widths, left=left, color=colour, label=word)
        left = [a + b for a, b in zip(left, widths, strict=True)]
    labels = [f"{x.id[:40]}: {'vacuous' if x.vacuous else x.verdict}" for x in claims]
    axes.set_yticks(places, labels, parse_math=False)
    axes.invert_yaxis()
    axes.set_xlabel("comparisons")
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return figure


def plot(
    result: Solution | Policy | Sweep | Scan | Audit | Check | Comparison, *, of: str | None = None
) -> Figure:
    """Draw a result. Floats serve for the drawing only.

    Parameters
    ----------
    result : Solution, Policy, Sweep, Scan, Audit, Check or Comparison
        What to draw.
    of : {'protection', 'bid-price'}, optional
        For a solution, these in place of the policy and the values.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it; `savefig` writes it.

    Raises
    ------
    InputError
        If the result is of another kind.
    """
    if of not in (None, "protection", "bid-price"):
        raise unknown("kind of picture", of, ("protection", "bid-price"))
    if of and not isinstance(result, Solution if of == "bid-price" else Solution | Policy):
        raise InputError(f"a {type(result).__name__} has no picture of {of}; give a Solution")
    match result:
        case Solution() | Policy():
            return figure_of(result, of == "protection", of == "bid-price")
        case Sweep():
            return sweep_figure(result)
        case Scan():
            return scan_figure(result)
        case Audit():
            return _audit_figure(result)
        case Check():
            return _check_figure(result)
        case Comparison():
            return comparison_figure(result)
    raise InputError(
        f"a {type(result).__name__} has no picture; give a Solution, Policy, Sweep, Scan, Audit, "
        "Check or Comparison"
    )
