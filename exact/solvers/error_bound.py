"""How far (3') and (4') can err in doubles, if no order among the totals is assumed.

Let B bound every value and total: the largest reward times the number of rewards that can be
earned, plus the largest salvage. Each datum is rounded once, by at most 2^-53 of itself plus
2^-100, and q, s and the r's only form weighted means, so no step magnifies an error in Vbar. A
period adds fewer than 2 I + 16 errors of at most 2^-53 B each; the bound takes twice that, which
also covers products of errors. B is at least 2^-40, so underflow and the 2^-100 are covered too.
"""

from typing import Any

import numpy as np

_SMALLEST_SCALE = 2.0**-40
# Only a j this many errors from the best can be optimal: one for each total, one for subtracting.
NEAR = 3


def value_error(reward: Any, salvage: Any, units: int, targets: int, periods: Any) -> Any:
    """Of any value or total with so many periods to go, given the largest |R| and |L|."""
    largest = reward * np.minimum(periods, units + 1) + salvage
    return np.maximum(largest, _SMALLEST_SCALE) * (periods * (2 * targets + 16) * 2.0**-52)
