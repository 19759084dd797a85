"""How far (3') and (4') can err in doubles.

Let u = 2^-53. A datum is rounded by less than 3u of itself, even if it is irrational. A maximum
rounds nothing. So on the way from one period's results to any one result of the period before,
there are at most I + 12 errors of u each: in q, s, r and R or L, in their products, and in a sum
of I + 1 terms in any order.

If all the numbers have one sign, nothing cancels. Each step is then monotone and homogeneous, so
these errors add up, each *relative* to the result itself, however tiny that is.

If signs are mixed, let B bound every value and total: the largest reward times the number of
rewards that can be earned, plus the largest salvage. q, s and the r's only form weighted means, so
no step magnifies an error, and each is at most u B.

An operation that underflows errs by less than `UNDERFLOW`, on a scale where no number is above 1.
"""

from typing import Any

import numpy as np

_SMALLEST_SCALE = 2.0**-40
UNDERFLOW = 2.0**-990
# Only a j this many errors from the best can be optimal: one for each total, one for subtracting.
NEAR = 3


def roundings(targets: int, periods: Any) -> Any:
    """With so many periods to go. By the limits on sizes, it is below 2^37."""
    return (targets + 12) * (periods + 1)


def relative_error(targets: int, periods: Any) -> Any:
    """As a share of the true number, or of the computed one. The 1.01 covers products of errors."""
    return 1.01 * 2.0**-53 * roundings(targets, periods)


def value_error(reward: Any, salvage: Any, units: int, targets: int, periods: Any) -> Any:
    """Of any value or total if signs are mixed, given the largest |R| and |L|.

    It has room for data that err by 2^-100 besides, and for a 1 - q that is taken in doubles.
    """
    largest = reward * np.minimum(periods, units + 1) + salvage
    return np.maximum(largest, _SMALLEST_SCALE) * 2 * relative_error(targets, periods)
