"""An instance under examination: its solution by the definition, and its raised horizons.

Only the definition solver is used. It tries every j, and so assumes nothing that a claim may say.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain

from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import Number
from exact.arithmetic.real_expressions import Scalar
from exact.errors import Located
from exact.evaluating import bounds
from exact.evaluating.narrowing import Precision
from exact.language.function_bounds import Undecided
from exact.model.hypotheses import first_rise
from exact.model.instance import Instance, period_data, table_of, timeline
from exact.model.raised_horizons import check_raised
from exact.model.schedule import Schedule, schedule_of
from exact.progress import tracked
from exact.results.period import Period
from exact.solvers.backward_run import Run, run_of
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import DEFAULT_PERIODS, solve_with
from proofs_check.claims.rule_formulas import Rule
from proofs_check.claims.rule_values import WithRule
from proofs_check.claims.series import Solved
from proofs_check.claims.terms import DATA

DEFAULT_DIGITS = 30
# Each step raises a q by this share of its distance to 1.
STEPS = (Fraction(1, 1000), Fraction(9, 10))
# Raising each q_n alone costs a run for each n, so past this much work only some n are taken.
_WORK_FOR_SINGLE_RAISES = 10**10
_RUNS_IN_A_CHECK = 10
# How far past those examined an endless horizon is read, for a rule's value or a bound.
_PERIODS_TO_NARROW = 4000
_MOST_TOTALS_TO_A_RISE = 10**7


def raised_by(q: Scalar, step: Fraction) -> Scalar:
    if isinstance(q, Fraction):
        gap = (q.denominator - q.numerator) * step.numerator
        return Fraction(q.numerator * step.denominator + gap, q.denominator * step.denominator)
    return q * (1 - step) + step


@dataclass(frozen=True)
class _RaisedTail:
    tail: Callable[[int], Scalar]
    step: Fraction

    def __call__(self, n: int) -> Scalar:
        return raised_by(self.tail(n), self.step)


def _all_raised(schedule: Schedule, step: Fraction, may_lengthen: bool) -> Schedule:
    prefix = tuple(raised_by(q, step) for q in schedule.prefix)
    if schedule.last:
        return Schedule((*prefix[: None if may_lengthen else -1], Fraction(0)))
    cycle = tuple(raised_by(q, step) for q in schedule.cycle)
    return Schedule(prefix, cycle, _RaisedTail(schedule.tail, step) if schedule.tail else None)


def _key(k: Sequence[Row]) -> bytes:
    return array("i", chain.from_iterable(chain(row.lo, row.hi) for row in k)).tobytes()


def periods_to_examine(instance: Instance, asked: int | None) -> int:
    """All that differ, or those asked for; else ten past the listed q's, and on to a rise in q."""
    schedule = timeline(instance)
    if count := schedule.distinct or asked:
        return count
    rise = first_rise(schedule) or 0  # where the Corollary is most in doubt
    is_near = rise * len(instance.targets) * (instance.units + 1) ** 2 <= _MOST_TOTALS_TO_A_RISE
    return max(len(schedule.prefix) + DEFAULT_PERIODS, rise if is_near else 0)


class Subject(WithRule):
    """An instance solved by the definition, `lookahead` periods past those to examine."""

    def __init__(
        self,
        instance: Instance,
        digits: int = DEFAULT_DIGITS,
        periods: int | None = None,
        lookahead: int = 1,
        other: Instance | None = None,
        rule: Rule | None = None,
    ) -> None:
        self._open_ended = periods_to_examine(instance, periods)
        # Those that are examined, if a rule keeps a cyclic horizon from repeating.
        self.window = max(self._open_ended, periods or self._open_ended + DEFAULT_PERIODS)
        known = self.window + lookahead
        super().__init__(instance, Precision(digits, known + _PERIODS_TO_NARROW), rule, known)
        self.other = other
        self.digits = digits
        self._lookahead = lookahead
        self.periods_asked = periods
        wanted = range(1, self._open_ended + lookahead + 1) if self.schedule.tail else None
        self.solution = solve_with(
            DEFINITION, instance, digits=digits, wanted=wanted, runs=_RUNS_IN_A_CHECK
        )
        self.schedule = schedule_of(self.solution)
        count = self.schedule.distinct or self._open_ended
        self.base = Solved(partial(run_of, self.solution), self.schedule, range(1, count + 1))
        self.family_was_used = False
        self._raised_ks: list[list[Sequence[Row]]] = []
        # Data that vary need not make sense in a period past the last.
        self._may_lengthen = table_of(instance).steady == 1

    def period(self, n: int) -> Period:
        if self.schedule.folded(n) not in self.base.run.window:
            raise Undecided  # the period lies past those that were solved
        return self.base.period(n)

    def look_up(self, symbol: str, n: int, m: int, i: int) -> Number:
        if symbol in DATA and self.schedule.tail and n > len(self.base.run.data):
            raise Undecided  # the horizon may have ended by then
        return super().look_up(symbol, n, m, i)

    def bound(self, name: str) -> Sequence[Number]:
        amounts = range(self.instance.units + 1)
        return bounds.values_of(self.instance, name, amounts, self.precision, DEFINITION)

    def side(self, primed: bool) -> "Subject":
        return self._second if primed else self

    @cached_property
    def _second(self) -> "Subject":
        if self.other is None:
            return self
        periods = self.periods_asked or (self._open_ended if self.schedule.tail else None)
        shared = max(periods or 0, self.schedule.last or 0) or None
        second = Subject(self.other, self.digits, shared, self._lookahead, rule=self.rule)
        second.parameters = self.parameters
        return second

    @property
    def raised_repeats(self) -> bool:
        """Whether both horizons repeat, so that a comparison of the two covers every n."""
        return bool(self.base.schedule.cycle and self.all_raised[-1].schedule.cycle)

    @cached_property
    def all_raised(self) -> list[Solved]:
        """The instance's own raised horizon, or else every q_n raised by each step."""
        if self.instance.raised is not None:
            return [
                self._solve(
                    timeline(self.instance, schedule_of(self.instance.raised)),
                    lambda: "with q' as in [raised]",
                )
            ]
        self.family_was_used = True
        return [
            self._solve(
                _all_raised(self.base.schedule, step, self._may_lengthen),
                partial("with every q_n raised by {} of its distance to 1".format, step),
            )
            for step in STEPS
        ]

    def _solve(self, schedule: Schedule, raising: Callable[[], str]) -> Solved:
        count = self.base.schedule.shared_periods(schedule) or self._open_ended
        if schedule.tail and self.base.schedule.cycle:
            count = self.periods_asked or len(self.base.schedule.prefix) + DEFAULT_PERIODS
        run = self.base.run
        if self.base.is_exact and schedule.last and self.instance.raised is None:
            # One period longer than the instance's own run, and on the same data.
            after = exact_row([0] * (self.instance.units + 1), run.recursion.scaling.scale)
            window = range(1, schedule.last + 1)
            data = period_data(self.instance, schedule.prefix)
            return Solved(
                partial(Run, run.recursion, data, after, window, run.size),
                schedule,
                range(1, count + 1),
                raising,
            )
        wanted = range(1, count + 2) if schedule.tail else None
        solution = solve_with(
            DEFINITION, self.instance, schedule=schedule, digits=self.digits, wanted=wanted
        )
        if self.instance.raised is not None:
            # The solvers may have read further than the instance did when it was made.
            read = max(len(run.data), len(run_of(solution).data))
            with Located("raised"):
                check_raised(self.base.schedule, schedule, read)
        return Solved(
            partial(run_of, solution), schedule_of(solution), range(1, count + 1), raising
        )

    @cached_property
    def _raisable(self) -> list[int]:
        qs = ((n, self.base.schedule.q(n)) for n in self.base.periods)
        return [n for n, q in qs if q != 1 and (q or self._may_lengthen)]

    @cached_property
    def _raised_alone(self) -> list[int]:
        """The n at which q_n is raised alone."""
        below_one = self._raisable
        most = max(2, int(_WORK_FOR_SINGLE_RAISES / self.base.run.size.work))
        if len(below_one) <= most:
            return below_one
        return [below_one[t * (len(below_one) - 1) // (most - 1)] for t in range(most)]

    def _single_raises(self) -> Iterator[Solved]:
        base = self.base
        for n in tracked(self._raised_alone, len(self._raised_alone), "raising each q_n"):
            # Later periods are unchanged. A period added at the end is like the last one was.
            after = base.period(n if n == base.schedule.last else n + 1).vbar
            for step in STEPS:
                schedule = base.schedule.with_q(n, raised_by(base.schedule.q(n), step))
                window = range(1, n + 1)
                data = period_data(self.instance, schedule.first(n))
                solve = partial(Run, base.run.recursion, data, after, window, base.run.size)
                raising = partial("with q_{} raised by {} of its distance to 1".format, n, step)
                yield Solved(solve, schedule, window, raising)

    def _remembered_raises(self) -> Iterator[Solved]:
        """Too large to keep whole. Their k's are kept, which is all that Theorem 2 reads."""
        distinct: dict[object, Sequence[Row]] = {}  # most periods have the k of some other
        for number, raised in enumerate(self._single_raises()):
            if number == len(self._raised_ks):
                periods = (raised.period(n).k for n in raised.periods)
                self._raised_ks.append([distinct.setdefault(_key(k), k) for k in periods])
            raised.ks = self._raised_ks[number]
            yield raised

    @cached_property
    def _kept_raises(self) -> list[Solved] | None:
        periods = 2 * len(self.base.periods) * len(self._raised_alone)
        return list(self._single_raises()) if self.base.run.size.fits_whole(periods) else None

    def raised_horizons(self) -> Iterable[Solved]:
        """Every raised horizon to compare with."""
        if self.instance.raised is None:
            yield from self._kept_raises or self._remembered_raises()
        yield from self.all_raised

    def raised_family(self) -> str | None:
        if not self.family_was_used:
            return None
        alone = self._raised_alone
        which = (
            f"each q_n < 1 with n <= {self.base.periods[-1]}"
            if alone == self._raisable
            else f"each of {len(alone)} q_n spread evenly from n = {alone[0]} to {alone[-1]}"
        )
        steps = " and by ".join(map(str, STEPS))
        keeps_its_end = self.base.schedule.last and not self._may_lengthen
        kept = ", but not the final 0" if keeps_its_end else ""
        return f"{which} alone, and all q_n together, raised by {steps} of the distance to 1{kept}"
