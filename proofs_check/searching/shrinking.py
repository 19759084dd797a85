"""Making a counterexample as small and as simple as local changes can.

The order is: a finite horizon; fewest periods; fewest rewards, which is units times targets; fewest
units; the smallest largest numerator or denominator; the smallest sum of them all.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product

from proofs_check.claims.costs import Budget
from proofs_check.generation.instance_arrays import InstanceArrays, datum_of
from proofs_check.searching.problem import Problem, size_rank

_ONE_DIGIT = sorted(
    {Fraction(top, bottom) for top in range(-9, 10) for bottom in range(1, 10)},
    key=lambda x: (abs(x.numerator) + x.denominator, x.denominator, -x),
)


def _height(number: Fraction) -> int:
    return abs(number.numerator) + number.denominator


def rank(arrays: InstanceArrays) -> tuple[tuple[int, ...], int, int]:
    numbers = arrays.numbers()
    largest = max((max(abs(x.numerator), x.denominator) for x in numbers), default=0)
    return size_rank(arrays.shape), largest, sum(map(_height, numbers))


def _smaller(arrays: InstanceArrays) -> Iterator[InstanceArrays]:
    """With all, half, a quarter, ... of one axis left out."""
    for axis in "cnij":
        width = count = arrays.length(axis)
        while width:
            if width < count or axis in "cn":
                starts = range(count - width, -1, -width)
                yield from (arrays.without(axis, range(start, start + width)) for start in starts)
            width //= 2


def _plainest(arrays: InstanceArrays) -> Iterator[InstanceArrays]:
    """With one whole array made plain, or with one target standing for all."""
    for name, array in arrays.arrays.items():
        ones = array * 0 + 1
        plain = [ones, ones / 2, ones * 0]
        if datum_of(name) == "R":
            graded = ones.cumsum(-2)
            plain = [y for x in (ones, graded, graded[:, ::-1]) for y in (x.cumsum(-1), x)]
        yield from (InstanceArrays({**arrays.arrays, name: each}) for each in plain)
    count = arrays.shape.targets
    if count == 1:
        return
    for i in range(count):
        alone = arrays.without("i", range(i + 1, count)).without("i", range(i))
        chances = {
            n: x.sum(-1, keepdims=True) for n, x in arrays.arrays.items() if datum_of(n) == "r"
        }
        yield InstanceArrays({**alone.arrays, **chances})


def _rescaled(arrays: InstanceArrays) -> Iterator[InstanceArrays]:
    """Scaling all rewards changes no k, and often clears a denominator."""
    money = {name: array for name, array in arrays.arrays.items() if datum_of(name) in ("R", "L")}
    rewards = list(dict.fromkeys(x for array in money.values() for x in array.flat if x))
    if not rewards:
        return
    denominator = math.lcm(*(x.denominator for x in rewards))
    to_whole_numbers = Fraction(denominator, math.gcd(*(x.numerator for x in rewards)))
    factors = to_whole_numbers, *(1 / abs(x) for x in rewards[:8])
    for factor, size in product(factors, range(1, 10)):
        scaled = {name: array * factor * size for name, array in money.items()}
        yield InstanceArrays({**arrays.arrays, **scaled})


def _simpler_numbers(arrays: InstanceArrays) -> Iterator[InstanceArrays]:
    numbers = arrays.numbers()
    for position, number in enumerate(numbers):
        steps = range(min(number.denominator.bit_length(), 64))
        nearby = (number.limit_denominator(1 << bits) for bits in steps)
        for simpler in chain(_ONE_DIGIT, nearby):
            if _height(simpler) < _height(number):
                yield arrays.with_numbers([*numbers[:position], simpler, *numbers[position + 1 :]])
                # Numbers that are equal are often equal for a reason.
                if numbers.count(number) > 1:
                    yield arrays.with_numbers(simpler if x == number else x for x in numbers)


def shrink(problem: Problem, arrays: InstanceArrays, budget: Budget) -> Iterator[InstanceArrays]:
    """Counterexamples, each simpler than the last, for as long as the budget lasts."""
    while True:
        current = rank(arrays)
        candidates = chain(
            _smaller(arrays), _plainest(arrays), _rescaled(arrays), _simpler_numbers(arrays)
        )
        for candidate in candidates:
            is_simpler = rank(candidate) < current
            if not budget.spend(problem.work_on(candidate) / 2 if is_simpler else 0.05):
                return
            if is_simpler and problem.is_solved_by(candidate):
                arrays = candidate
                yield arrays
                break
        else:
            return
