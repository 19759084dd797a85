"""A horizon's tail given as a formula in n: its range, its end, and whether it has one."""

import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.rationals import brief
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, LimitError, Located
from exact.language.formula_bounds import avoids_zero, bounds_from
from exact.language.formulas import Formula
from exact.model.schedule import SCANNED_PERIODS, ZERO, Schedule
from exact.progress import tracked

_ONE = Fraction(1)
_SHORTEST_STRETCH = 8
_STRETCHES_ON_LOADING = 200
# An end farther out than this is left for a solver to meet, since few ever read that far.
_NEAR = 20 * SCANNED_PERIODS
NEVER_ENDS = (
    "so the horizon never ends: the smallest maximiser would wait for ever and earn nothing. "
    "Give a value below 1, or a number of periods"
)


def checked_probability(q: Scalar, name: str) -> Scalar:
    """The value of one q, refused if it lies outside [0, 1]."""
    if isinstance(q, Fraction):
        if 0 <= q.numerator <= q.denominator:
            return q
        raise InputError(f"{name} = {brief(q)} is outside [0, 1]; it must be a probability")
    sign = reals.sign(q)
    if sign is None:
        raise InputError(f"{name} cannot be told from 0; simplify it")
    if sign < 0 or reals.is_at_most(q, _ONE) is False:
        value = reals.as_number(q, 32)
        raise InputError(f"{name} is in {value}, outside [0, 1]; it must be a probability")
    return q if sign else ZERO


@dataclass(frozen=True)
class FormulaTail:
    formula: Formula
    known: dict[int, Scalar] = field(default_factory=dict, compare=False, repr=False)

    def __call__(self, n: int) -> Scalar:
        if n in self.known:
            return self.known[n]
        with Located("then"):
            q = checked_probability(self.formula.at(n=n), f"at n = {n}, q_{n}")
        if n <= 4 * SCANNED_PERIODS:
            self.known[n] = q
        return q

    def highest_from(self, n: int) -> Fraction:
        _, highest = bounds_from(self.formula, n)
        return Fraction(min(highest, 1))

    def first_zero(self, first: int, last: int, effort: float = math.inf) -> int | None:
        """The first n in this range with q_n = 0, unless `effort` stretches are not enough."""
        pending = [(first, last)] if first <= last else []
        while pending and effort:
            (low, high), effort = pending.pop(), effort - 1
            if high - low < _SHORTEST_STRETCH:
                if zero := next((n for n in range(low, high + 1) if not self(n)), None):
                    return zero
            elif not avoids_zero(self.formula, low, high):
                pending += [((low + high) // 2 + 1, high), (low, (low + high) // 2)]
        return None


def far_samples(start: int) -> list[int]:
    """Runs of periods, ever farther apart, up to the limit on periods."""
    marks = [start << doubling for doubling in range(1, 11)]
    inside = [mark for mark in marks if mark < limits.PERIODS.most] + [limits.PERIODS.most]
    return [mark - offset for mark in inside for offset in (3, 2, 1, 0)]


def _is_trouble(tail: FormulaTail, n: int) -> bool:
    try:
        return not tail(n)
    except LimitError:
        raise
    except InputError:
        return True


def onset(holds: Callable[[int], bool], before: int, at: int) -> int:
    """By bisection, a period in which something holds that did not in the one before."""
    return before + 1 + bisect_left(range(before + 1, at), True, key=holds)


def formula_schedule(prefix: tuple[Scalar, ...], formula: Formula) -> Schedule:
    """Read the formula ahead, so that an end or an invalid q_n is found before solving."""
    tail = FormulaTail(formula)
    schedule = Schedule(prefix, tail=tail)
    fine = len(prefix)
    samples = [*range(fine + 1, fine + SCANNED_PERIODS + 1), *far_samples(fine + SCANNED_PERIODS)]
    last_below_one = fine
    for n in tracked(samples, len(samples), "reading the horizon"):
        if n == len(prefix) + SCANNED_PERIODS:
            with suppress(InputError):  # a lone zero would slip between the samples
                if end := tail.first_zero(n, n + _NEAR, _STRETCHES_ON_LOADING):
                    return schedule.read_to(end)
        if n <= fine:
            continue
        try:
            troubled = _is_trouble(tail, n)
        except LimitError:
            if n == len(prefix) + 1:
                raise
            return schedule  # the solver refuses, should it ever need a period this far out
        if troubled:
            end = onset(partial(_is_trouble, tail), fine, n)
            if end > _NEAR and not tail.first_zero(len(prefix) + 1, end - 1, _STRETCHES_ON_LOADING):
                tail(end)  # an invalid q this far out is refused without reading all before it
            return schedule.read_to(end)
        fine = n
        if tail(n) != 1:
            last_below_one = n
    if last_below_one < limits.PERIODS.most // 4 and all(
        tail(n) == 1 for n in range(fine - SCANNED_PERIODS, fine)
    ):
        raise InputError(
            f"then: {formula.text!r} is 1 at every n tried after {last_below_one}, up to the "
            f"limit of {limits.PERIODS.most:,} periods, {NEVER_ENDS}"
        )
    return schedule
