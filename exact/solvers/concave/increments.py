"""Merging falling sequences of increments, which is all that (3') asks of concave data.

If R and U are concave, the increments of m -> max R(j) + U(m-j) are the largest M of those of R and
of U together, and k(m) counts those of R among the first m. A tie goes to U, so k is the smallest.

`kept` holds U's increments in rising order, so that its last entry is that of the first unit.
`taken` holds, in falling order, those of R's increments that are among the largest M.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, count, repeat
from operator import mul, sub

from gmpy2 import fma, fmma

# Starting a stretch costs about as much as this many entries in it.
_ENTRIES_FOR_A_STRETCH = 12
# Iterators that feed one another use the C stack.
_DEEPEST_CHAIN = 256


def taken_from(offers: Sequence[int], lift: int, kept: Sequence[int], guess: int = 0) -> list[int]:
    """Of R's increments `offers`, times `lift`: the j-th must beat the j-th smallest kept.

    `guess` is about how many that will be, and changes only the speed.
    """
    taken = list(map(mul, offers[:guess], repeat(lift)))
    while taken and taken[-1] <= kept[len(taken) - 1]:
        taken.pop()
    for j in range(len(taken), len(offers)):
        if (value := offers[j] * lift) <= kept[j]:
            break
        taken.append(value)
    return taken


def merged(kept: list[int], taken: list[int]) -> list[int]:
    """V's increments, in rising order."""
    both = kept[len(taken) :] + taken[::-1]
    both.sort()  # in linear time, since it is two sorted runs
    return both


def k_row(kept: Sequence[int], taken: Sequence[int]) -> list[int]:
    """k(m) for m = 0..M."""
    rises = [0] * (len(kept) + 1)
    for m in map(sub, count(len(kept) + 1), map(bisect_left, repeat(kept), taken)):
        rises[m] = 1
    return list(accumulate(rises))


def _combination(terms: Iterable[tuple[int, Sequence[int]]]) -> Iterator[int]:
    """The sum of the lists, each times its weight."""
    (weight, row), *others = terms
    if not others:
        return map(mul, repeat(weight), row)
    total = map(fmma, repeat(weight), row, repeat(others[0][0]), others[0][1])
    for depth, (weight, row) in enumerate(others[1:], 1):
        total = map(fma, repeat(weight), row, total if depth % _DEEPEST_CHAIN else list(total))
    return total


def _grouped(weights: Sequence[int], kept: list[int], takens: Sequence[list[int]]) -> list[int]:
    """Between taken increments each V is `kept` shifted; types with equal shifts share a term."""
    shares = Counter({0: weights[0]})
    events = []
    for weight, taken in zip(weights[1:], takens, strict=True):
        shares[len(taken)] += weight
        events += [(bisect_left(kept, x) - 1 - j, j, weight, x) for j, x in enumerate(taken)]
    mean: list[int] = []
    for stop, j, weight, _ in [*sorted(events), (len(kept), 0, 0, 0)]:
        start = len(mean)
        if stop > start:
            mean += _combination((w, kept[start + s : stop + s]) for s, w in shares.items() if w)
        shares[j + 1] -= weight
        shares[j] += weight
    for at, j, weight, value in events:
        mean[at] += weight * (value - kept[at + j])
    return mean


def is_grouped(counts: Sequence[int], units: int) -> bool:
    """Whether grouping pays, with so many increments taken for each type, as in unit demand."""
    shifts, stretches = max(counts) + 1, sum(counts) + 1
    return shifts * (units + _ENTRIES_FOR_A_STRETCH * stretches) < (len(counts) + 1) * units


def mixed(weights: Sequence[int], kept: list[int], takens: Sequence[list[int]]) -> list[int]:
    """Equation (4') on increments, times the sum of the weights, which must not be 0."""
    if is_grouped(list(map(len, takens)), len(kept)):
        return _grouped(weights, kept, takens)
    idle, terms = weights[0], []
    for weight, taken in zip(weights[1:], takens, strict=True):
        if weight and taken:
            terms.append((weight, merged(kept, taken)))
        else:
            idle += weight
    return list(_combination([(idle, kept), *terms] if idle else terms))
