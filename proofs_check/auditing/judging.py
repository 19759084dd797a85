"""One printed cell against the truth."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, stated, to_digits
from exact.arithmetic.rationals import digits_in
from exact.model.instance import Instance, arrivals_in
from exact.results.notebook import Result
from exact.results.period import Period
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.method_choice import solve
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.layouts import SYMBOLS, Entry
from proofs_check.auditing.reading.printed_numbers import Figure
from proofs_check.claims.verdicts import Term

CellVerdict: TypeAlias = Literal[
    "exact", "rounded", "truncated", "close", "tie", "wrong", "undecided"
]
_ERROR_OF_DOUBLES = Fraction(1, 10**12)
_DIGITS_TO_SPARE = 20


@dataclass(frozen=True, repr=False)
class AuditCell(Result):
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

    def _answer(self) -> str:
        truth = self.remark if self.computed is None else stated(term_of(self), self.computed)
        return f"{self.verdict}: {self.printed} is printed, and {truth}"


def _at_its_digits(figure: Figure, lo: Any, hi: Any) -> CellVerdict:
    """An exact half may be rounded either way."""
    value = mpq(figure.value)
    if value < 0 or (value == 0 and hi < 0):  # truncation is toward zero
        lo, hi, value = -hi, -lo, -value
    if lo == hi == value:
        return "exact"
    if figure.step is None:
        return "undecided" if lo <= value <= hi else "wrong"
    step = mpq(figure.step)
    if value - step / 2 <= lo and hi <= value + step / 2:
        return "rounded"
    if value <= lo and hi < value + step:
        return "truncated"
    return "wrong" if hi < value - step / 2 or lo >= value + step else "undecided"


def judge_value(figure: Figure, truth: Number, tolerance: Fraction | None = None) -> CellVerdict:
    """The verdict on a printed value, if it is the same for every number in an enclosure."""
    lo, hi = map(mpq, (truth.lo, truth.hi)) if isinstance(truth, Interval) else [mpq(truth)] * 2
    verdict = _at_its_digits(figure, lo, hi)
    if verdict not in ("wrong", "undecided"):
        return verdict
    if figure.looks_like_a_double:
        tolerance = max(tolerance or Fraction(0), _ERROR_OF_DOUBLES)
    if not tolerance:
        return verdict
    # |value - x| <= tolerance |x| on an interval of x, since the tolerance is below 1.
    least, greatest = sorted(mpq(figure.value) / (1 + sign * mpq(tolerance)) for sign in (1, -1))
    if least <= lo and hi <= greatest:
        return "close"
    return verdict if hi < least or lo > greatest else "undecided"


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


def _judge_tie(
    verdicts: Sequence[tuple[CellVerdict, Number | None]],
) -> tuple[CellVerdict, Number | None]:
    """A cell that lists several j is as good as the worst of them."""
    return max(verdicts, key=lambda each: ("exact", "tie", "undecided", "wrong").index(each[0]))


class Placed(NamedTuple):
    """A printed cell, with its period and target as the instance numbers them."""

    entry: Entry
    n: int
    i: int | None


def placed(entries: Iterable[Entry], hints: Hints, instance: Instance) -> Iterator[Placed]:
    last, swaps = (
        instance.horizon.periods,
        dict(zip(hints.swapped, hints.swapped[::-1], strict=True)),
    )
    for entry in entries:
        n = 1 if entry.n is None else hints.period(entry.n, last)
        yield Placed(entry, n, swaps.get(entry.i or 0, entry.i))


def missing_state(cell: Placed, instance: Instance) -> str:
    """Why the instance has no such state; empty if it has."""
    if not 1 <= cell.n <= (instance.horizon.periods or cell.n):
        return f"there is no period {cell.n}"
    if not 0 <= cell.entry.m <= instance.units:
        return f"m = {cell.entry.m} is out of range"
    if cell.i is not None and not 1 <= cell.i <= len(instance.targets):
        return f"there is no target {cell.i}"
    return ""


def is_terminal(cell: Placed, instance: Instance) -> bool:
    """Whether it is the 0 or the salvage after the last period, from which a program starts."""
    entry = cell.entry
    if cell.n - 1 != instance.horizon.periods or missing_state(cell._replace(n=1), instance):
        return False
    salvage = arrivals_in(instance, 1).salvage
    if entry.figure.value == 0 or entry.of == "k" or not salvage:
        return entry.figure.value == 0 and not any(entry.figure.tied)
    return judge_value(entry.figure, reals.as_number(salvage[entry.m])) != "wrong"


def solve_for(entries: Iterable[Entry], last: int, instance: Instance) -> Solution:
    """A solution with more digits than any cell has, and one period past the last named."""
    finest = max(entry.figure.step.denominator if entry.figure.step else 1 for entry in entries)
    digits = digits_in(finest.bit_length()) + _DIGITS_TO_SPARE
    if instance.horizon.periods:
        return solve(instance, digits=digits)
    return solve(instance, digits=digits, periods=(1, max(last, 0) + 1))


def judge(cell: Placed, solution: Solution, tolerance: Fraction | None) -> AuditCell:
    (row, column, printed, figure, of, _, m, _), n, i = cell
    if reason := missing_state(cell, solution.instance):
        return AuditCell(row, column, printed, None, "wrong", of, n, m, i, None, reason)
    period, index, loss, remark = period_of(solution, n), (i or 1) - 1, None, ""
    computed: Number
    if of == "k":
        least, greatest = period.k[index].lo[m], period.k[index].hi[m]
        computed = Fraction(least)
        computed = computed if least == greatest else Interval(computed, Fraction(greatest))
        listed = dict.fromkeys((figure.value.numerator, *figure.tied))
        verdict, loss = _judge_tie([_judge_k(period, m, index, j) for j in listed])
        remark = "" if all(0 <= j <= m for j in listed) else f"j must be from 0 to m = {m}"
    else:
        computed = (period.vbar if of == "vbar" else period.v[index]).at(m)
        verdict = judge_value(figure, computed, tolerance)
        computed = to_digits(computed, solution.digits)
    loss = loss and to_digits(loss, solution.digits)
    return AuditCell(row, column, printed, computed, verdict, of, n, m, i, loss, remark)


def relative_error(figure: Figure, truth: Number) -> Any:
    """An upper bound on |printed - truth| / |truth|, or None if the truth may be 0."""
    if not isinstance(truth, Interval):
        return abs(mpq(figure.value) / mpq(truth) - 1) if truth else None
    return None if 0 in truth else max(relative_error(figure, x) for x in (truth.lo, truth.hi))


def term_of(cell: AuditCell) -> str:
    return str(Term(SYMBOLS[cell.of], cell.n, cell.m, cell.i or 0))
