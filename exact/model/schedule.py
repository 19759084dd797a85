"""The sequence q_1, q_2, ... in the one shape that solvers use."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from exact import limits
from exact.arithmetic.real_expressions import Real, Scalar
from exact.progress import tracked

ZERO = Fraction(0)
# How far a tail given by a formula is read, one period at a time, before anything is solved.
SCANNED_PERIODS = 1000


@dataclass(frozen=True)
class Schedule:
    """A prefix, followed by nothing, by a cycle, or by a tail given period by period.

    Every period listed can be reached: a finite schedule ends with its only zero.
    """

    prefix: tuple[Scalar, ...]
    cycle: tuple[Scalar, ...] = ()
    tail: Callable[[int], Scalar] | None = None
    # Set by a family of distributions that is known to have a nonincreasing q.
    never_rises: bool = False

    @classmethod
    def ending(cls, probabilities: Iterable[Scalar]) -> "Schedule":
        """The finite schedule that runs up to the first zero, or to a zero put at the end."""
        reached = []
        for q in probabilities:
            if not q:
                break
            reached.append(q)
        limits.PERIODS.enforce(len(reached) + 1)
        return cls((*reached, ZERO))

    @property
    def last(self) -> int | None:
        """The last period, or None if there is none."""
        return None if self.cycle or self.tail else len(self.prefix)

    @property
    def repeats_from(self) -> int | None:
        return len(self.prefix) + 1 if self.cycle else None

    @property
    def distinct(self) -> int | None:
        """How many periods tell the whole story: all, or the prefix and one cycle."""
        return None if self.tail else len(self.prefix) + len(self.cycle)

    @property
    def is_rational(self) -> bool:
        return not self.tail and Real not in map(type, self.prefix + self.cycle)

    def q(self, n: int) -> Scalar:
        if n <= len(self.prefix):
            return self.prefix[n - 1]
        if self.cycle:
            return self.cycle[(n - 1 - len(self.prefix)) % len(self.cycle)]
        return self.tail(n) if self.tail else ZERO

    def highest_from(self, n: int) -> Fraction:
        """A bound on every q from period n on, which lies in the tail. It may be just 1."""
        bound = getattr(self.tail, "highest_from", None)
        return min(bound(n), Fraction(1)) if bound else Fraction(1)

    def first(self, count: int) -> list[Scalar]:
        """q_1..q_count, or as far as the first zero of a tail, past which nothing exists."""
        qs, later = list(self.prefix[:count]), range(len(self.prefix) + 1, count + 1)
        for n in tracked(later, len(later), "reading the horizon"):
            qs.append(self.q(n))
            if self.tail and not qs[-1]:
                break
        return qs

    def read_to(self, count: int) -> "Schedule":
        """The same schedule, known to be finite if its tail has a zero by period `count`."""
        if self.tail and not (qs := self.first(count))[-1]:
            return Schedule.ending(qs)
        return self

    def folded(self, n: int) -> int:
        """The period in the prefix or the first cycle whose future is the same as n's."""
        if not self.cycle or n <= len(self.prefix):
            return n
        return len(self.prefix) + 1 + (n - 1 - len(self.prefix)) % len(self.cycle)

    def repeating_from(self, n: int | None) -> "Schedule":
        """The same q's, with a cycle that starts no sooner than period n, or never if n is None."""
        if not self.cycle or (n and n <= len(self.prefix) + 1):
            return self
        return self.with_q(n - 1, self.q(n - 1)) if n else Schedule(self.prefix, tail=self.q)

    def with_q(self, n: int, q: Scalar) -> "Schedule":
        """This schedule with q_n alone replaced."""
        prefix = self.first(max(n, len(self.prefix)))
        prefix[n - 1] = q
        if self.last or not q:
            return Schedule.ending(prefix)
        cycle = tuple(self.q(len(prefix) + step + 1) for step in range(len(self.cycle)))
        return Schedule(tuple(prefix), cycle, self.tail)

    def shared_periods(self, other: "Schedule") -> int | None:
        """How many periods settle a comparison on all that both reach; None if no count does."""
        ends = [last for last in (self.last, other.last) if last]
        if ends:
            return min(ends)
        if self.cycle and other.cycle:
            together = math.lcm(len(self.cycle), len(other.cycle))
            count = max(len(self.prefix), len(other.prefix)) + together
            limits.PERIODS.enforce(count, "the two cycles realign too rarely; match their lengths")
            return count
        return None


def schedule_of(owner: Any) -> Schedule:
    """The schedule behind a `Horizon`, a `Solution` or a `Policy`."""
    return cast(Schedule, owner._schedule)
