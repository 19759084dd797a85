"""The j that no smaller j is sure to match."""

from itertools import pairwise

from exact.solvers.integer_data import Scaled


def useful_amounts(data: Scaled) -> list[list[int]]:
    """For each target, j from 0 up, among which is k at every m. The data must be exact."""
    return data.once("undominated", _undominated)


def _undominated(data: Scaled) -> list[list[int]]:
    """If L does not fall then nor does U, and if L is not negative then nor is U.

    Then a j that earns no more than a smaller one, and survives no better, cannot be k.
    """
    amounts, salvage = range(data.units + 1), data.salvage.lo if data.salvage else [0]
    if any(a > b for a, b in pairwise(salvage)) or (data.survival and salvage[0] < 0):
        return [list(amounts)] * len(data.rewards)
    found = []
    for index, (rewards, _, _) in enumerate(data.rewards):
        survival, useful = data.survival and data.survival[index].lo, [0]
        for j in amounts:
            if rewards[j] > rewards[useful[-1]] or (
                survival and survival[j] > survival[useful[-1]]
            ):
                useful.append(j)
        found.append(useful)
    return found
