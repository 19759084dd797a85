"""(3') and (4') on many finite instances at once, with every j tried, under a proved error bound.

Let B bound every value and total: the largest reward times the number of rewards that can be
earned, plus the largest salvage. Each datum is rounded once, by at most 2^-53 of itself plus
2^-100, and q, s and the r's only form weighted means, so no step magnifies an error in Vbar. A
period adds fewer than 2 I + 16 errors of at most 2^-53 B each; the bound takes twice that, which
also covers products of errors. B is at least 2^-40, so underflow and the 2^-100 are covered too.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

_SMALLEST_SCALE = 2.0**-40


def solve(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Lower and upper bounds on every term, as arrays by instance and then by slot.

    The data are arrays by q[n], r[n, i from 0], R[n, i, j], s[i, j] and L[m], with the instance
    last, so that every operation runs along it. r and R may have fewer periods: the last holds.
    """
    q, r, rewards, survival, salvage = (data[name] for name in ("q", "r", "R", "s", "L"))
    periods, (targets, size, count) = len(q), survival.shape
    largest = abs(rewards).max((0, 1, 2)) * min(periods, size) + abs(salvage).max(0)
    error = np.maximum(largest, _SMALLEST_SCALE) * (periods * (2 * targets + 16) * 2.0**-52)
    amounts = np.arange(size, dtype=np.min_scalar_type(size))[:, None]
    v = np.empty((periods, size, targets, count))
    least, greatest = (np.empty(v.shape, dtype=amounts.dtype) for _ in range(2))
    vbar, later, totals = np.empty((periods, size, count)), salvage, np.empty((size, count))
    for n in reversed(range(periods)):
        kept, chances = q[n] * later + (1 - q[n]) * salvage, r[min(n, len(r) - 1)]
        for i, offered in enumerate(rewards[min(n, len(rewards) - 1)]):
            pays = offered.any()
            for m in range(size):
                each = np.multiply(survival[i, : m + 1], kept[m::-1], out=totals[: m + 1])
                if pays:
                    each += offered[: m + 1]
                # Only a j this near the best can be optimal. The third error is this subtraction's.
                near = (each >= each.max(0, out=v[n, m, i]) - 3 * error).view(np.uint8)
                (near * amounts[: m + 1]).max(0, out=greatest[n, m, i])
                least[n, m, i] = m - (near * amounts[m::-1]).max(0)
        later = vbar[n] = chances[0] * kept + (chances[1:] * v[n]).sum(1)
    sides = []
    for way, k in ((-1, least), (1, greatest)):
        # A datum that is 0 or 1 as a double may not be so exactly.
        side = {name: x + way * (abs(x) * 2.0**-51 + 2.0**-99) for name, x in data.items()}
        side |= {"k": k, "V": v + way * 2 * error, "Vbar": vbar + way * 2 * error}
        sides.append({name: np.moveaxis(table, -1, 0) for name, table in side.items()})
        sides[-1]["reached"] = np.broadcast_to(
            np.arange(periods + 1, dtype=np.intp) < periods, (count, periods + 1)
        )
    return sides
