"""(3') and (4') on many finite instances at once, with every j tried and the error bounded."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from exact.solvers.error_bound import NEAR, value_error


def solve(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Lower and upper bounds on every term, as arrays by instance and then by slot.

    The data are arrays by q[n], r[n, i from 0], R[n, i, j], s[i, j] and L[m], with the instance
    last, so that every operation runs along it. r and R may have fewer periods: the last holds.
    """
    q, r, rewards, survival, salvage = (data[name] for name in ("q", "r", "R", "s", "L"))
    periods, (targets, size, count) = len(q), survival.shape
    error = value_error(
        abs(rewards).max((0, 1, 2)), abs(salvage).max(0), size - 1, targets, periods
    )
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
                is_near = each >= each.max(0, out=v[n, m, i]) - NEAR * error
                # A mask of bytes, since a product is far faster here than numpy.where.
                mask = is_near.view(np.uint8)
                (mask * amounts[: m + 1]).max(0, out=greatest[n, m, i])
                least[n, m, i] = m - (mask * amounts[m::-1]).max(0)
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
