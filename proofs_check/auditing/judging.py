"""One printed cell against the truth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from exact.arithmetic.intervals import Interval, Number, as_interval, to_digits
from exact.arithmetic.rationals import digits_in
from exact.model.instance import Instance
from exact.results.period import Period
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.method_choice import solve
from proofs_check.auditing.reading.layouts import Entry
from proofs_check.auditing.reading.printed_numbers import Figure

CellVerdict: TypeAlias = Literal["exact", "rounded", "truncated", "tie", "wrong", "undecided"]
_DIGITS_TO_SPARE = 20


@dataclass(frozen=True)
class AuditCell:
    """One printed cell beside the truth.

    Attributes
    ----------
    row, column, printed : str
        Its labels and its text.
    computed : Fraction, Interval or None
        None if the instance has no such state.
    verdict : str
    of : {'k', 'v', 'vbar'}
    n, m, i : int
        The state; i is None for Vbar.
    loss : Fraction, Interval or None
        What a wrong k gives up in its own state, if all later choices are optimal.
    remark : str
    """

    row: str
    column: str
    printed: str
    computed: Number | None
    verdict: CellVerdict
    of: str
    n: int
    m: int
    i: int | None
    loss: Number | None = None
    remark: str = ""


def judge_value(figure: Figure, truth: Number) -> CellVerdict:
    """The verdict on a printed value. An exact half may be rounded either way."""
    bounds, (value, step) = as_interval(truth), figure
    if value < 0 or (value == 0 and bounds.hi < 0):  # truncation is toward zero
        bounds, value = -bounds, -value
    if bounds.lo == bounds.hi == value:
        return "exact"
    if step is None:
        return "undecided" if bounds.lo <= value <= bounds.hi else "wrong"
    if value - step / 2 <= bounds.lo and bounds.hi <= value + step / 2:
        return "rounded"
    if value <= bounds.lo and bounds.hi < value + step:
        return "truncated"
    return "wrong" if bounds.hi < value - step / 2 or bounds.lo >= value + step else "undecided"


def _judge_k(period: Period, m: int, index: int, j: int) -> tuple[CellVerdict, Number | None]:
    least, greatest = period.k[index].lo[m], period.k[index].hi[m]
    if least == greatest == j:
        return "exact", None
    if not 0 <= j <= m:
        return "wrong", None
    optimal, certain = period.choices(m, index)
    if j in optimal:
        return "tie" if certain and j > greatest else "undecided", None
    return "wrong", period.v[index].at(m) - period.totals(m, index).at(j)


def missing_state(entry: Entry, instance: Instance) -> str:
    """Why the instance has no such state; empty if it has."""
    if not 1 <= entry.n <= (instance.horizon.periods or entry.n):
        return f"there is no period {entry.n}"
    if not 0 <= entry.m <= instance.units:
        return f"m = {entry.m} is out of range"
    if entry.i is not None and not 1 <= entry.i <= len(instance.targets):
        return f"there is no target {entry.i}"
    return ""


def solve_for(entries: Iterable[Entry], instance: Instance) -> Solution:
    """A solution with more digits than any cell has, and one period past the last named."""
    listed = list(entries)
    finest = min((entry.figure.step or Fraction(1) for entry in listed), default=Fraction(1))
    digits = digits_in(finest.denominator.bit_length()) + _DIGITS_TO_SPARE
    if instance.horizon.periods:
        return solve(instance, digits=digits)
    return solve(instance, digits=digits, periods=(1, max(entry.n for entry in listed) + 1))


def _judge(entry: Entry, solution: Solution) -> AuditCell:
    row, column, printed, figure, of, n, m, i = entry
    if reason := missing_state(entry, solution.instance):
        return AuditCell(row, column, printed, None, "wrong", of, n, m, i, None, reason)
    period, index, loss, remark = period_of(solution, n), (i or 1) - 1, None, ""
    computed: Number
    if of == "k":
        least, greatest = Fraction(period.k[index].lo[m]), Fraction(period.k[index].hi[m])
        computed = least if least == greatest else Interval(least, greatest)
        verdict, loss = _judge_k(period, m, index, int(figure.value))
        remark = "" if 0 <= figure.value <= m else f"j must be from 0 to m = {m}"
    else:
        computed = (period.vbar if of == "vbar" else period.v[index]).at(m)
        verdict, computed = judge_value(figure, computed), to_digits(computed, solution.digits)
    loss = loss and to_digits(loss, solution.digits)
    return AuditCell(row, column, printed, computed, verdict, of, n, m, i, loss, remark)


def judged(entries: Iterable[Entry], solution: Solution) -> Iterator[tuple[int, AuditCell]]:
    """Each cell with its position, period by period, as a long solution is cheapest to read."""
    for position, entry in sorted(enumerate(entries), key=lambda pair: pair[1].n):
        yield position, _judge(entry, solution)
