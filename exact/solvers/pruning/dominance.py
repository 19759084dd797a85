"""The j that no smaller j is sure to match."""

from exact.arithmetic.integer_rows import exact_row
from exact.solvers.integer_data import Scaled


def useful_amounts(data: Scaled) -> list[list[int]]:
    """For each target, j from 0 up, among which is k at every m."""
    return data.once("undominated", _undominated)


def _undominated(data: Scaled) -> list[list[int]]:
    """If L does not fall then nor does U, and if L is not negative then nor is U.

    Then a j that earns no more than a smaller one, and survives no better, cannot be k.
    """
    amounts = range(data.units + 1)
    least, most, _ = data.salvage or exact_row([0])
    may_fall = any(before > after for before, after in zip(most, least[1:], strict=False))
    if may_fall or (data.survival and least[0] < 0):
        return [list(amounts)] * len(data.rewards)
    found = []
    for index, (rewards, unscaled) in enumerate(zip(data.rewards, data.unscaled, strict=True)):
        survival, useful = data.survival and data.survival[index], [0]
        for j in amounts[1:]:
            best = useful[-1]
            may_earn_more = rewards.hi[j] > rewards.lo[best] and unscaled[j] != unscaled[best]
            if may_earn_more or (survival and survival.hi[j] > survival.lo[best]):
                useful.append(j)
        found.append(useful)
    return found
