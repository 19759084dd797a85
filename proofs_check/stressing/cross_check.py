"""The definition solver against other solvers, to catch faults that break none of the claims.

It writes (3') and (4') out again on purpose, to be independent of the solver.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from operator import add, le, mul
from typing import Any

from gmpy2 import mpq

from exact.arithmetic.integer_rows import Row
from exact.arithmetic.intervals import as_interval
from exact.model.instance import arrivals_in
from exact.model.period_data import Arrivals
from exact.results.policy import UNDECIDED
from exact.results.solved_states import period_of
from exact.solvers.concave.merge import MERGE
from exact.solvers.driver import Method, solve_with
from exact.solvers.fast_path import RoundedRun
from exact.solvers.method_choice import can_merge
from exact.solvers.pruning.recursion import PRUNING
from proofs_check.claims.subject import Subject


def _fractions(row: Row) -> list[object]:
    return [mpq(numerator, row.denominator) for numerator in row.lo]


def _in_fractions(arrivals: Arrivals) -> tuple[list[Any], list[list[Any]]]:
    return list(map(mpq, arrivals.chances)), [list(map(mpq, row)) for row in arrivals.rewards]


def _against_fractions(subject: Subject) -> Iterator[tuple[str, bool]]:
    """Each period recomputed from the next in reduced fractions, straight from the instance."""
    instance, base = subject.instance, subject.base
    schedule = base.schedule
    in_fractions = cache(_in_fractions)
    amounts = range(instance.units + 1)
    later = (
        _fractions(base.period(len(base.periods) + 1).vbar)
        if schedule.cycle
        else [0] * len(amounts)
    )
    for n in reversed(base.periods):
        period, q, arrivals = base.period(n), mpq(schedule.q(n)), arrivals_in(instance, n)
        chances, rewards = in_fractions(arrivals)
        outcomes = [[q * value for value in later]]
        if arrivals.salvage:
            outcomes = [
                [
                    x + (1 - q) * mpq(end)
                    for x, end in zip(outcomes[0], arrivals.salvage, strict=True)
                ]
            ]
        for index, row in enumerate(rewards):
            kept: Iterable[Any] = (outcomes[0][m::-1] for m in amounts)
            if arrivals.survival:
                kept = [list(map(mul, map(mpq, arrivals.survival[index]), x)) for x in kept]
            totals = [list(map(add, row, x)) for x in kept]
            outcomes.append(list(map(max, totals)))
            smallest = list(map(list.index, totals, outcomes[-1]))
            yield f"V({n},.;{index + 1})", outcomes[-1] == _fractions(period.v[index])
            yield f"k({n},.;{index + 1})", smallest == period.k[index].lo
        later = _fractions(period.vbar)
        means = [sum(map(mul, chances, column)) for column in zip(*outcomes, strict=True)]
        yield f"Vbar({n},.)", means == later


def _overlap(one: Row, other: Row) -> bool:
    """For exact rows, this is equality."""
    if one.denominator != other.denominator:
        one, other = one.over(other.denominator), other.over(one.denominator)
    return all(map(le, one.lo, other.hi)) and all(map(le, other.lo, one.hi))


def _against(
    method: Method, subject: Subject, *, enclose: bool = False
) -> Iterator[tuple[str, bool]]:
    periods = subject.base.periods
    wanted = periods if subject.base.schedule.tail else None
    other = solve_with(
        method, subject.instance, digits=subject.digits, wanted=wanted, enclose=enclose
    )
    for n in periods:
        ours, theirs = subject.base.period(n), period_of(other, n)
        yield f"Vbar({n},.)", _overlap(ours.vbar, theirs.vbar)
        for index in range(len(subject.targets)):
            yield f"V({n},.;{index + 1})", _overlap(ours.v[index], theirs.v[index])
            yield f"k({n},.;{index + 1})", _overlap(ours.k[index], theirs.k[index])


def _against_rounding(method: Method, subject: Subject) -> Iterator[tuple[str, bool]]:
    """Only on irrational data may the fast path leave a k undecided."""
    periods, is_exact = subject.base.periods, subject.solution.kind == "exact"
    run = RoundedRun(subject.instance, method, periods, subject.digits)
    value = as_interval(subject.solution.value)
    yield "Vbar(1,M)", run.value.lo <= value.hi and value.lo <= run.value.hi
    for n in periods:
        for i, (ours, row) in enumerate(zip(subject.base.period(n).k, run.rows[n], strict=True), 1):
            states = zip(ours.lo, row.tolist(), ours.hi, strict=True)
            agrees = (lo <= k <= hi or (k == UNDECIDED and not is_exact) for lo, k, hi in states)
            yield f"k({n},.;{i})", all(agrees)


def _against_fast_methods(subject: Subject) -> Iterator[tuple[str, bool]]:
    instance, is_exact = subject.instance, subject.solution.kind == "exact"
    may_merge = can_merge(instance)
    if may_merge:
        yield from _against(MERGE, subject)
    if is_exact:
        yield from _against(PRUNING, subject)
    if subject.base.schedule.last and instance.units:
        yield from _against_rounding(PRUNING, subject)
        if may_merge:
            yield from _against_rounding(MERGE, subject)
        if may_merge and is_exact:
            yield from _against(MERGE, subject, enclose=True)


def agreements(subject: Subject, *, with_fast_methods: bool) -> Iterator[tuple[str, bool]]:
    """For each row of the solution that another solver can judge, whether that solver agrees."""
    if subject.solution.kind == "exact":
        yield from _against_fractions(subject)
    if with_fast_methods:
        yield from _against_fast_methods(subject)
