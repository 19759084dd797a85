"""An instance as plain tuples of fractions, which generators and shrinkers can freely edit."""

from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple, TypeAlias

from exact.model.horizon import Horizon
from exact.model.hypotheses import CONCAVE, MONOTONE_Q, NONDECREASING
from exact.model.instance import Instance
from exact.model.schedule import ZERO
from exact.model.target import Target

Fractions: TypeAlias = tuple[Fraction, ...]


def rewards_from(steps: Iterable[Fraction], dropped: Set[str]) -> Fractions:
    """R(1), R(2), ... from increments, which are first made to meet the hypotheses kept."""
    listed = list(steps if NONDECREASING in dropped else map(abs, steps))
    return tuple(accumulate(listed if CONCAVE in dropped else sorted(listed, reverse=True)))


def ordered(qs: Iterable[Fraction], dropped: Set[str]) -> Fractions:
    return tuple(qs if MONOTONE_Q in dropped else sorted(qs, reverse=True))


def steps_of(rewards: Sequence[Fraction]) -> list[Fraction]:
    return [after - before for before, after in pairwise((ZERO, *rewards))]


def _never_rises(numbers: Sequence[Fraction]) -> bool:
    return all(before >= after for before, after in pairwise(numbers))


class Draft(NamedTuple):
    """An instance as tuples. `rewards` leaves out R(0); `raised` is as long as `q`."""

    chances: Fractions
    rewards: tuple[Fractions, ...]
    q: Fractions
    then: Fractions = ()
    raised: Fractions | None = None

    def targets(self) -> list[Target]:
        return [Target(r, (ZERO, *row)) for r, row in zip(self.chances, self.rewards, strict=True)]

    def horizon(self) -> Horizon:
        reached = tuple(takewhile(bool, self.q))
        if not self.then or len(reached) < len(self.q):
            return Horizon(q=reached)
        return Horizon(q=reached or None, then=self.then if len(self.then) > 1 else self.then[0])

    def raised_horizon(self) -> Horizon | None:
        return None if self.raised is None else Horizon(q=tuple(takewhile(bool, self.raised)))

    def instance(self) -> Instance:
        return Instance(len(self.rewards[0]), self.targets(), self.horizon(), self.raised_horizon())

    def is_valid(self, dropped: Set[str]) -> bool:
        """Whether it is an instance that meets every hypothesis not dropped."""
        steps = [steps_of(row) for row in self.rewards]
        sequences = [self.q + self.then * 2, self.raised or ()]
        return (
            all(
                0 <= p <= 1
                for p in (*self.chances, sum(self.chances), *sequences[0], *sequences[1])
            )
            and (not self.then or 0 < min(self.then) < 1)
            and all(low <= high for low, high in zip(self.q, self.raised or (), strict=False))
            and (MONOTONE_Q in dropped or all(map(_never_rises, sequences)))
            and (CONCAVE in dropped or all(map(_never_rises, steps)))
            and (NONDECREASING in dropped or all(step >= 0 for row in steps for step in row))
        )

    def numbers(self) -> list[Fraction]:
        """Every free number, in the order that `with_numbers` takes them."""
        rewards = (reward for row in self.rewards for reward in row)
        return [*self.chances, *rewards, *self.q, *self.then, *(self.raised or ())]

    def with_numbers(self, numbers: Iterable[Fraction]) -> "Draft":
        source = iter(numbers)

        def refilled(old: Fractions) -> Fractions:
            return tuple(next(source) for _ in old)

        return Draft(
            refilled(self.chances),
            tuple(map(refilled, self.rewards)),
            refilled(self.q),
            refilled(self.then),
            None if self.raised is None else refilled(self.raised),
        )

    def with_number(self, position: int, number: Fraction) -> "Draft":
        numbers = self.numbers()
        numbers[position] = number
        return self.with_numbers(numbers)
