"""`evaluate`: the expected reward of a policy that is given as a function."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, TypeAlias

from exact import limits
from exact.arithmetic.integer_rows import Row, exact_row
from exact.arithmetic.intervals import Number, stated
from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, Located
from exact.evaluating.following import Followed, Repetition, bytes_to_keep, follow, shared_schedule
from exact.evaluating.narrowing import Precision
from exact.evaluating.optimal_tables import OptimalTables
from exact.evaluating.transitions import Decisions, spending
from exact.model.arguments import read_digits, read_periods, require_instance
from exact.model.instance import Instance, has_rational_data, timeline
from exact.model.schedule import Schedule, schedule_of
from exact.results.notebook import Result
from exact.results.policy import Policy
from exact.results.solution import Solution
from exact.results.solved_states import NotKept, checked_period, checked_units
from exact.solvers.driver import DEFAULT_DIGITS, listed_periods

Rule: TypeAlias = Callable[[int, int, int], int | None]
_PERIODS_WATCHED = 100


@dataclass(frozen=True, eq=False, repr=False)
class PolicyValue(Result):
    """What following a policy earns, as `evaluate` returns it.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
        Whether values are `Fraction`s, or `Interval`s that contain the truth.
    width_reached : bool
        Whether every value is at most 10**-digits wide.
    value : Fraction or Interval
        The expected reward from period 1 with all M units.
    """

    instance: Instance = field(repr=False)
    _followed: Followed = field(repr=False)
    _precision: Precision = field(repr=False)

    @property
    def kind(self) -> Literal["exact", "enclosure"]:
        """Whether values are `Fraction`s, or `Interval`s that contain the truth."""
        return "exact" if self._followed.is_exact else "enclosure"

    @property
    def width_reached(self) -> bool:
        """Whether every value is at most 10**-digits wide."""
        return self._followed.width <= self._precision.goal

    @property
    def value(self) -> Number:
        """The expected reward from period 1 with all M units."""
        return self.vbar(1, self.instance.units)

    def vbar(self, n: int, m: int) -> Number:
        """The expected reward from period n with m units, before the target is seen."""
        n = checked_period(self._followed.schedule, n)
        return self._followed.vbar(n, checked_units(self.instance, m))

    def _answer(self) -> str:
        return stated(f"under this policy, Vbar(1,{self.instance.units})", self.value)


def evaluate(
    instance: Instance,
    policy: Rule,
    *,
    repeats_from: int | None = None,
    digits: int = DEFAULT_DIGITS,
    periods: tuple[int, int] | None = None,
) -> PolicyValue:
    """Find the expected reward of any policy: exactly where the data allow, and else with bounds.

    Parameters
    ----------
    instance : Instance
        The instance.
    policy : callable
        `policy(n, m, i)` is the number of units to spend, or None if that is undecided. The bounds
        then hold for whatever is spent. With rational data on a constant or cyclic tail, it must
        repeat with the cycle; that is tested on a hundred periods, and assumed beyond.
    repeats_from : int, optional
        The period from which it repeats, if that is later than the tail's first.
    digits : int
        An enclosure is made at most 10**-digits wide, if the policy is decided.
    periods : (int, int), optional
        The first and last period to keep. By default those that `solve` keeps, if they fit in
        memory.

    Returns
    -------
    PolicyValue

    Raises
    ------
    InputError
        If the policy spends what it does not have, or does not repeat where it must.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> evaluate(coin, lambda n, m, i: m if n == 2 else 0).value
    Fraction(1, 2)
    """
    require_instance(instance)
    if not callable(policy):
        raise InputError("the policy must be a function of (n, m, i), such as solution.k")
    precision = Precision(read_digits(digits))
    decisions = _decisions_of(instance, policy, precision.digits)
    repetition = None
    if timeline(instance).cycle and has_rational_data(instance):
        start = 1 if repeats_from is None else repeats_from
        repetition = Repetition(to_integer(start, "repeats_from", least=1, limit=limits.PERIODS))
    schedule = shared_schedule(instance, repetition)
    if repetition:
        _require_repetition(decisions, schedule)
    listed = listed_periods(schedule, read_periods(periods))
    if periods is None and bytes_to_keep(instance, schedule, listed) > limits.MEMORY.most:
        listed = range(1, 2)
    followed = follow(instance, spending(decisions), repetition, listed, precision)
    return PolicyValue(instance, followed, precision)


def _decisions_of(instance: Instance, policy: Rule, digits: int) -> Callable[[int], Decisions]:
    """The k of an enclosure is read as bounds, and in more periods than were kept."""
    owner = getattr(policy, "__self__", None)
    targets = range(1, len(instance.targets) + 1)
    if isinstance(owner, Solution | Policy) and policy == owner.k and owner.kind == "enclosure":
        sizes = owner.instance.units, len(owner.instance.targets)
        if sizes == (instance.units, len(targets)):
            tables, schedule = OptimalTables(owner.instance, digits), schedule_of(owner)
            return lambda n: [tables.k(checked_period(schedule, n), i) for i in targets]
    return lambda n: [_row(partial(_spent, policy, n, i=i), instance.units) for i in targets]


def _spent(policy: Rule, n: int, m: int, i: int) -> int | None:
    try:
        j = policy(n, m, i)
        if j is None or (type(j) is int and 0 <= j <= m):
            return j
        j = to_integer(j, least=0)
        if j > m:
            raise InputError(f"it spends {j} units; it may spend at most m")
    except NotKept:
        return None
    except InputError:
        with Located(f"the policy at n = {n}, m = {m}, i = {i}"):
            raise
    return j


def _row(spent: Callable[[int], int | None], units: int) -> Row:
    amounts = list(map(spent, range(units + 1)))
    lo = [j or 0 for j in amounts]
    hi = [m if j is None else j for m, j in enumerate(amounts)]
    return exact_row(lo) if lo == hi else Row(lo, hi)


def _require_repetition(decisions: Callable[[int], Decisions], schedule: Schedule) -> None:
    count = len(schedule.prefix) + len(schedule.cycle)
    for n in range(count + 1, count + len(schedule.cycle) + _PERIODS_WATCHED):
        pairs = zip(decisions(n), decisions(schedule.folded(n)), strict=True)
        for i, (own, earlier) in enumerate(pairs, 1):
            for m in range(len(own.lo)):
                if (own.lo[m], own.hi[m]) != (earlier.lo[m], earlier.hi[m]):
                    raise InputError(
                        f"the policy does not repeat with the horizon at n = {n}, m = {m}, "
                        f"i = {i}; give repeats_from, or write the horizon's cycle out to the "
                        "policy's length"
                    )
