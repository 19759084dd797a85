"""`upper_bound`: one of the three bounds, by the fastest method that is sound."""

from collections.abc import Sequence

from exact.arithmetic.intervals import Number
from exact.evaluating import bounds
from exact.evaluating.narrowing import Precision
from exact.model.arguments import read_digits, require_instance
from exact.model.instance import Instance, table_of
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.method_choice import fastest_method


def bound_by_units(
    instance: Instance, name: str, amounts: Sequence[int], precision: Precision
) -> list[Number]:
    # An endless horizon gives the fixed ones an enclosure, in which a merge takes no salvage.
    may_choose = name == bounds.KNOWN and (
        instance.horizon.periods or not table_of(instance).salvage
    )
    method = fastest_method(instance) if may_choose else DEFINITION
    return bounds.values_of(instance, name, amounts, precision, method)


def upper_bound(instance: Instance, name: str, *, digits: int = DEFAULT_DIGITS) -> Number:
    """Find what one could expect to earn with more knowledge, or with a looser budget.

    Parameters
    ----------
    instance : Instance
        The instance.
    name : {'known', 'prophet', 'fluid'}
        If told the number of periods; if told that and every target; or if the units had to
        suffice only on average.
    digits : int
        An enclosure is made at most 10**-digits wide, if the limits allow.

    Returns
    -------
    Fraction or Interval
        From period 1 with all M units.

    Raises
    ------
    InputError
        If the bound does not apply. The last two need sure survival and no salvage, and the prophet
        needs concave rewards.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> upper_bound(coin, "prophet"), upper_bound(coin, "fluid")
    (Fraction(3, 4), Fraction(1, 1))
    """
    require_instance(instance)
    precision = Precision(read_digits(digits))
    [value] = bound_by_units(instance, bounds.read_bound(name), [instance.units], precision)
    return value
