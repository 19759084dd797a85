"""The definition solver against other solvers, to catch faults that break none of the claims."""

from collections.abc import Iterator
from operator import add, le, mul

from gmpy2 import mpq

from exact.assumptions import is_concave
from exact.horizon import schedule_of
from exact.instance import no_target_probability, reward_table
from exact.rows import Row
from exact.solution import period_of
from exact.solvers.driver import solve_with
from exact.solvers.merge import MERGE
from proofs_check.claims.subject import Subject


def _fractions(row: Row) -> list[object]:
    return [mpq(numerator, row.denominator) for numerator in row.lo]


def _against_fractions(subject: Subject) -> Iterator[tuple[str, bool]]:
    """Each period recomputed from the next in reduced fractions, straight from the instance."""
    instance, base = subject.instance, subject.base
    schedule = schedule_of(instance.horizon)
    chances = [
        mpq(no_target_probability(instance)),
        *(mpq(t.probability) for t in instance.targets),
    ]
    rewards = [list(map(mpq, row)) for row in reward_table(instance)]
    amounts = range(instance.units + 1)
    later = (
        _fractions(base.period(len(base.periods) + 1).vbar)
        if schedule.cycle
        else [0] * len(amounts)
    )
    for n in reversed(base.periods):
        period, q = base.period(n), mpq(schedule.q(n))
        outcomes = [[q * value for value in later]]
        for index, row in enumerate(rewards):
            totals = [list(map(add, row, outcomes[0][m::-1])) for m in amounts]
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


def _against_merge(subject: Subject) -> Iterator[tuple[str, bool]]:
    periods = subject.base.periods
    wanted = periods if subject.base.schedule.tail else None
    merged = solve_with(MERGE, subject.instance, digits=subject.digits, wanted=wanted)
    for n in periods:
        ours, theirs = subject.base.period(n), period_of(merged, n)
        yield f"Vbar({n},.)", _overlap(ours.vbar, theirs.vbar)
        for index in range(len(subject.targets)):
            yield f"V({n},.;{index + 1})", _overlap(ours.v[index], theirs.v[index])
            yield f"k({n},.;{index + 1})", _overlap(ours.k[index], theirs.k[index])


def agreements(subject: Subject, *, with_merge: bool) -> Iterator[tuple[str, bool]]:
    """For each row of the solution that another solver can judge, whether that solver agrees."""
    if subject.solution.kind == "exact":
        yield from _against_fractions(subject)
    if with_merge and is_concave(subject.instance):
        yield from _against_merge(subject)
