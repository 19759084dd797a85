"""Making a counterexample as small and as simple as local changes can.

The order is: fewest periods; fewest rewards, which is units times targets; fewest units; the
smallest largest numerator or denominator; the smallest sum of them all.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain, product
from typing import TypeVar

from exact.progress import OutOfTime, tracked, until
from proofs_check.generation.editable_instance import Draft, steps_of
from proofs_check.searching.problem import Problem, Size, size_rank

Item = TypeVar("Item")
_ONE_DIGIT = sorted(
    {Fraction(top, bottom) for top in range(-9, 10) for bottom in range(1, 10)},
    key=lambda x: (abs(x.numerator) + x.denominator, x.denominator, -x),
)


def _height(number: Fraction) -> int:
    return abs(number.numerator) + number.denominator


def rank(draft: Draft) -> tuple[tuple[int, int, int], int, int]:
    numbers = draft.numbers()
    largest = max((max(abs(x.numerator), x.denominator) for x in numbers), default=0)
    size = Size(max(map(len, draft.rewards), default=0), len(draft.rewards), len(draft.q) + 1)
    return size_rank(size), largest, sum(map(_height, numbers))


def _without(items: tuple[Item, ...], position: int) -> tuple[Item, ...]:
    return items[:position] + items[position + 1 :]


def _smaller(draft: Draft) -> Iterator[Draft]:
    for n in range(len(draft.q)):
        raised = None if draft.raised is None else _without(draft.raised, n)
        yield draft._replace(q=_without(draft.q, n), raised=raised)
    units = max(map(len, draft.rewards), default=0)
    for j in reversed(range(units if units > 1 else 0)):
        lowered = (
            row[:j] + tuple(reward - steps_of(row)[j] for reward in row[j + 1 :])
            for row in draft.rewards
        )
        yield draft._replace(rewards=tuple(lowered))
    for i in range(len(draft.chances) if len(draft.chances) > 1 else 0):
        yield draft._replace(chances=_without(draft.chances, i), rewards=_without(draft.rewards, i))


def _rescaled(draft: Draft) -> Iterator[Draft]:
    """Scaling all rewards changes no k, and often clears a denominator."""
    rewards = [reward for row in draft.rewards for reward in row if reward]
    if rewards:
        whole = Fraction(
            math.lcm(*(x.denominator for x in rewards)), math.gcd(*(x.numerator for x in rewards))
        )
        for factor, size in product((whole, *(1 / abs(x) for x in rewards)), range(1, 10)):
            scaled = tuple(tuple(x * factor * size for x in row) for row in draft.rewards)
            yield draft._replace(rewards=scaled)


def _simpler_numbers(draft: Draft) -> Iterator[Draft]:
    numbers = draft.numbers()
    for position, number in enumerate(numbers):
        nearby = (
            number.limit_denominator(1 << bits) for bits in range(number.denominator.bit_length())
        )
        for simpler in chain(_ONE_DIGIT, nearby):
            if _height(simpler) < _height(number):
                yield draft.with_number(position, simpler)
                # Numbers that are equal are often equal for a reason.
                if numbers.count(number) > 1:
                    yield draft.with_numbers(simpler if x == number else x for x in numbers)


def _improved(problem: Problem, draft: Draft, deadline: float) -> Draft | None:
    current = rank(draft)
    candidates = chain(_smaller(draft), _rescaled(draft), _simpler_numbers(draft))
    with suppress(OutOfTime), until(deadline):
        for candidate in tracked(candidates, 0, "shrinking"):
            if rank(candidate) < current and problem.is_solved_by(candidate):
                return candidate
    return None


def shrink(problem: Problem, draft: Draft, deadline: float) -> Draft:
    while smaller := _improved(problem, draft, deadline):
        draft = smaller
    return draft
