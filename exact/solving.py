"""`solve`: reads its options and picks the method."""

from collections.abc import Sequence

from exact.instance import Instance
from exact.options import read_digits, read_periods, require_instance
from exact.policy import Policy, policy_of
from exact.solution import Solution
from exact.solvers.definition import DEFINITION
from exact.solvers.driver import DEFAULT_DIGITS, solve_with


def solve(
    instance: Instance, *, digits: int = DEFAULT_DIGITS, periods: Sequence[int] | None = None
) -> Solution:
    """Solve exactly where the data allow, and otherwise to an absolute width of 10**-digits.

    `periods=(first, last)` keeps those periods only. By default all are kept, or the first ten
    of a tail given by a formula or a distribution.
    """
    require_instance(instance)
    return solve_with(
        DEFINITION, instance, digits=read_digits(digits), wanted=read_periods(periods)
    )


def solve_for_value(instance: Instance, *, digits: int = DEFAULT_DIGITS) -> Solution:
    """A solution that keeps period 1 alone, and takes no pains to certify k."""
    return solve_with(
        DEFINITION, instance, digits=read_digits(digits), wanted=range(1, 2), settle_k=False
    )


def solve_policy(
    instance: Instance, *, digits: int = DEFAULT_DIGITS, periods: Sequence[int] | None = None
) -> Policy:
    """k in every state, without the values. The options are those of `solve`."""
    return policy_of(solve(instance, digits=digits, periods=periods))
