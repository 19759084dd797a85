"""The three upper bounds by name, and where each is refused.

They come in order: any policy <= the optimum <= known <= prophet <= fluid.
"""

from collections.abc import Sequence

from exact.arithmetic.intervals import Number
from exact.errors import InputError, unknown
from exact.evaluating.fluid import fluid
from exact.evaluating.known_horizon import known_horizon
from exact.evaluating.narrowing import Precision
from exact.evaluating.prophet import prophet
from exact.model.hypotheses import is_concave
from exact.model.instance import Instance, table_of
from exact.solvers.driver import Method

KNOWN, PROPHET, FLUID = BOUNDS = ("known", "prophet", "fluid")


class BoundRefused(InputError):
    """The formula of a bound does not hold on this instance."""


def read_bound(name: object) -> str:
    if str(name).strip().lower() not in BOUNDS:
        raise unknown("bound", name, BOUNDS)
    return str(name).strip().lower()


def _obstacle(instance: Instance, name: str) -> str:
    table = table_of(instance)
    if table.survival:
        return "sure survival, since here what is spent changes how many targets come"
    if table.salvage:
        return "no salvage, since its formula counts the rewards alone"
    is_met = is_concave(instance) if name == PROPHET else True
    if not is_met:
        finding = "are not" if is_met is False else "cannot be shown to be"
        return f"concave rewards, since it takes the largest increments, and these {finding}"
    return ""


def require_bound(instance: Instance, name: str) -> None:
    if name != KNOWN and (obstacle := _obstacle(instance, name)):
        raise BoundRefused(f"the {name} bound needs {obstacle}")


def values_of(
    instance: Instance, name: str, amounts: Sequence[int], precision: Precision, method: Method
) -> list[Number]:
    """A bound with each of these numbers of units. The `method` solves the fixed horizons."""
    require_bound(instance, name)
    if name == KNOWN:
        return known_horizon(instance, method, amounts, precision)
    return (prophet if name == PROPHET else fluid)(instance, amounts, precision)
