"""Rules and bounds against the units. Floats appear here for drawing only."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exact.arithmetic.intervals import Number, as_interval
from exact.evaluating.narrowing import Precision
from exact.evaluating.upper_bound import bound_by_units
from exact.solvers.solving import solve
from proofs_check.comparing.comparison import amounts_to_plot
from proofs_check.comparing.results import OPTIMUM, Comparison
from proofs_check.rendering.plots import new_figure

_DIGITS = 6
_DASHES = {"known": "--", "prophet": "-.", "fluid": ":"}
_LONGEST_LABEL = 45


def _draw(axes: Any, label: str, values: Mapping[int, Number], **style: Any) -> None:
    """A wide enclosure shows as a band."""
    bounds = [as_interval(value) for value in values.values()]
    shown = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
    middles = [bound.to_float() for bound in bounds]
    [line] = axes.plot(list(values), middles, label=shown.replace("$", r"\$"), **style)
    ends = [float(x.lo) for x in bounds], [float(x.hi) for x in bounds]
    axes.fill_between(list(values), *ends, color=line.get_color(), alpha=0.2, linewidth=0)


def comparison_figure(result: Comparison) -> Figure:
    instance, figure = result.instance, new_figure(7, 4)
    axes, amounts = figure.subplots(), amounts_to_plot(instance.units)
    for name in reversed(_DASHES):
        if name in result.bounds:
            values = bound_by_units(instance, name, amounts, Precision(_DIGITS))
            by_units = dict(zip(amounts, values, strict=True))
            _draw(axes, name, by_units, color="#777777", linestyle=_DASHES[name])
    solution = solve(instance, digits=_DIGITS, periods=(1, 1))
    _draw(axes, OPTIMUM, {m: solution.vbar(1, m) for m in amounts}, color="black", linewidth=2)
    for rule, marker in zip(result.rules, cycle("os^vD"), strict=False):
        _draw(axes, f"rule {rule.rule}", rule.by_units, marker=marker, markersize=4)
    axes.set(xlabel="units m", ylabel="expected reward from period 1")
    axes.set_title("What each rule earns, beside the optimum")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside right upper", fontsize="small", frameon=False)
    return figure
