"""One printed cell against the truth."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, stated, to_digits
from exact.arithmetic.rationals import digits_in
from exact.errors import LimitError
from exact.model.instance import Instance, arrivals_in
from exact.results.notebook import Result
from exact.results.period import Period
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.solving import solve
from proofs_check.auditing.printed_values import CellVerdict, judge_value
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.layouts import SYMBOLS, Entry
from proofs_check.auditing.reading.printed_numbers import Figure
from proofs_check.auditing.restatings import RESTATINGS, Restating
from proofs_check.auditing.revenue_cells import judge_level, judge_price
from proofs_check.claims.verdicts import Term

_DIGITS_TO_SPARE = 20
_MOST_STATES_KEPT = 2_000_000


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
    of : {'k', 'v', 'vbar', 'protection', 'bid-price', 'price'}
    n, m, i : int
        The state. i is None where there is no target, and m is M for a protection level.
    loss : Fraction, Interval or None
        What a wrong k or price gives up in its own state, if all later choices are optimal.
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


@dataclass(frozen=True, repr=False)
class ExpressionCell(AuditCell):
    """A cell of a table over parameters. It is `of` 'expression', and its n and m are 0."""

    expression: str = ""
    at: Mapping[str, Fraction] = field(default_factory=dict)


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
    # Whether a restating has moved it past the edge of what the instance has.
    is_outside: bool = False


def _restated(cell: Placed, restating: Restating, instance: Instance) -> Placed:
    periods, amounts, targets = restating.steps
    if cell.entry.of == "protection" and cell.i is None:
        periods = -targets  # the next class down is the one that books before
    entry = cell.entry._replace(
        figure=restating.figure(cell.entry.figure, instance.units),
        m=restating.amount(cell.entry.m, instance.units) + amounts,
    )
    moved = Placed(entry, cell.n + periods, cell.i and cell.i + targets)
    has_left = bool(missing_state(moved, instance)) and not missing_state(cell, instance)
    return moved._replace(is_outside=has_left or (periods != 0 and cell.entry.m == 0))


def placed(entries: Iterable[Entry], hints: Hints, instance: Instance) -> Iterator[Placed]:
    swaps = dict(zip(hints.swapped, reversed(hints.swapped), strict=True))
    restating = RESTATINGS.get(hints.restating or "")
    for entry in entries:
        n = 1 if entry.n is None else hints.period(entry.n, instance.horizon.periods)
        cell = Placed(entry, n, swaps.get(entry.i or 0, entry.i))
        if restating and entry.of in restating.kinds:
            cell = _restated(cell, restating, instance)
        yield cell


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
    """Whether it is the 0 or the salvage after the last period, from which a program starts.

    So is the 0 that stands for the bid price of no unit.
    """
    entry = cell.entry
    if cell.is_outside or (entry.of == "bid-price" and entry.m == entry.figure.value == 0):
        return True
    if cell.n - 1 != instance.horizon.periods or missing_state(cell._replace(n=1), instance):
        return False
    salvage = arrivals_in(instance, 1).salvage
    if entry.figure.value == 0 or entry.of not in ("v", "vbar") or not salvage:
        return entry.figure.value == 0 and not any(entry.figure.tied)
    return judge_value(entry.figure, reals.as_number(salvage[entry.m])) != "wrong"


def periods_of(cells: Iterable[Placed], instance: Instance) -> range:
    """From the first that the cells name to the last, of those that exist."""
    last = instance.horizon.periods
    periods = {cell.n for cell in cells if 1 <= cell.n <= (last or cell.n)} or {last or 1}
    return range(min(periods), max(periods) + 1)


def digits_to_judge(figures: Iterable[Figure]) -> int:
    """More than any of them has."""
    finest = max(figure.step.denominator if figure.step else 1 for figure in figures)
    return digits_in(finest.bit_length()) + _DIGITS_TO_SPARE


def solve_for(entries: Iterable[Entry], periods: range, instance: Instance) -> Solution:
    """A solution with more digits than any cell has. A large one keeps only these periods."""
    digits, last = digits_to_judge(entry.figure for entry in entries), instance.horizon.periods
    kept = None
    if not last:
        kept = 1, periods[-1] + 1
    elif last * len(instance.targets) * instance.units > _MOST_STATES_KEPT:
        # The periods on either side serve the slips that are one period off.
        kept = max(periods[0] - 1, 1), periods[-1] + 1
    try:
        return solve(instance, digits=digits, periods=kept)
    except LimitError:
        return solve(instance, digits=digits, periods=kept, enclose=True)


def judge(cell: Placed, solution: Solution, tolerance: Fraction | None) -> AuditCell:
    (row, column, printed, figure, of, _, m, _), n, i, _ = cell
    reason = missing_state(cell, solution.instance)
    if of == "bid-price" and m == 0:
        reason = "there is no bid price at m = 0"
    if reason:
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
    elif of == "protection":
        # A booking class gets nothing just where its largest demand does.
        computed, verdict = judge_level(period, index if i else len(period.k) - 1, figure)
    elif of == "price":
        computed, verdict, loss, remark = judge_price(solution, n, m, figure, tolerance)
        computed = to_digits(computed, solution.digits or _DIGITS_TO_SPARE)
    else:
        if of == "bid-price":
            computed = period.u.part(m - 1, m + 1).increments().at(0)
        else:
            computed = (period.vbar if of == "vbar" else period.v[index]).at(m)
        verdict = judge_value(figure, computed, tolerance)
        computed = to_digits(computed, solution.digits)
    loss = loss and to_digits(loss, solution.digits)
    return AuditCell(row, column, printed, computed, verdict, of, n, m, i, loss, remark)


def term_of(cell: AuditCell) -> str:
    if isinstance(cell, ExpressionCell):
        return cell.expression
    if cell.of == "protection":
        return f"level({cell.n};{cell.i})" if cell.i else f"level({cell.n})"
    return str(Term(SYMBOLS[cell.of], cell.n, cell.m, cell.i or 0))
