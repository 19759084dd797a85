"""Values and choices, state by state. n and i count from 1, as in the paper; m counts from 0."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from exact.arithmetic import reals
from exact.arithmetic.intervals import Number, to_digits
from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.model.instance import Instance, target_index
from exact.model.schedule import Schedule
from exact.results.period import Period, Periods

Kind: TypeAlias = Literal["exact", "enclosure"]


@dataclass(frozen=True, eq=False, repr=False)
class SolvedStates:
    """The part of a `Solution` that answers questions; its tables are made from this."""

    instance: Instance = field(repr=False)
    kind: Kind
    method: str
    periods: range
    digits: int | None
    width_reached: bool
    _schedule: Schedule = field(repr=False)
    _run: Periods = field(repr=False)

    @property
    def value(self) -> Number:
        """Vbar(1, M)."""
        return self._run.first_vbar.at(self.instance.units)

    @property
    def repeats_from(self) -> int | None:
        """The first period of a constant or cyclic tail."""
        return self._schedule.repeats_from

    def q(self, n: int) -> Number:
        """The probability of going on after period n."""
        q = period_of(self, checked_period(self._schedule, n)).q
        return reals.as_number(q, 4 * (self.digits or 0) + 16)

    def vbar(self, n: int, m: int) -> Number:
        """The value of m units in period n, before the target is seen.

        Parameters
        ----------
        n : int
            The period, from 1.
        m : int
            The units on hand.

        Returns
        -------
        Fraction or Interval

        Raises
        ------
        InputError
            If there is no such state, or its period was not kept.
        """
        return self._period(n).vbar.at(checked_units(self.instance, m))

    def v(self, n: int, m: int, i: int | str) -> Number:
        """The value of m units in period n when a target of type i has appeared.

        Parameters
        ----------
        n : int
            The period, from 1.
        m : int
            The units on hand.
        i : int or str
            The target, by its number from 1 or by its name.

        Returns
        -------
        Fraction or Interval

        Raises
        ------
        InputError
            If there is no such state, or its period was not kept.
        """
        return self._period(n).v[target_index(self.instance, i)].at(checked_units(self.instance, m))

    def k(self, n: int, m: int, i: int | str) -> int | None:
        """The smallest optimal number of units to spend.

        Parameters
        ----------
        n : int
            The period, from 1.
        m : int
            The units on hand.
        i : int or str
            The target, by its number from 1 or by its name.

        Returns
        -------
        int or None
            None where an enclosure cannot certify it.

        Raises
        ------
        InputError
            If there is no such state, or its period was not kept.
        """
        row = self._period(n).k[target_index(self.instance, i)]
        m = checked_units(self.instance, m)
        return row.lo[m] if row.lo[m] == row.hi[m] else None

    def optimal(self, n: int, m: int, i: int | str) -> tuple[int, ...]:
        """All optimal j. Unless `optimal_is_certain`, all j that may be optimal."""
        index = target_index(self.instance, i)
        return self._period(n).choices(checked_units(self.instance, m), index).optimal

    def optimal_is_certain(self, n: int, m: int, i: int | str) -> bool:
        """Whether every j in `optimal` is proved optimal. It always is in an exact solution."""
        index = target_index(self.instance, i)
        return self._period(n).choices(checked_units(self.instance, m), index).certain

    def _period(self, n: int) -> Period:
        return period_of(self, checked_period(self._schedule, n))


def checked_period(schedule: Schedule, n: int) -> int:
    n = to_integer(n, "period", least=1)
    if schedule.last and n > schedule.last:
        raise InputError(f"there is no period {n}; the last one is {schedule.last}")
    return n


def checked_units(instance: Instance, m: int) -> int:
    m = to_integer(m, "m", least=0)
    if m > instance.units:
        raise InputError(f"m = {m} is more than the instance's {instance.units} units")
    return m


class NotKept(InputError):
    """A period exists, but its tables were not kept."""


def not_kept(n: int) -> NotKept:
    return NotKept(f"period {n} was not kept; solve with periods=({n}, {n}) or a wider range")


def period_of(solution: SolvedStates, n: int) -> Period:
    """The tables of a period that exists."""
    folded = solution._schedule.folded(n)
    if folded not in solution._run.window:
        raise not_kept(n)
    return solution._run.period(folded)


def bid_prices_in(solution: SolvedStates, n: int) -> list[Number]:
    """U(n,m) - U(n,m-1), for m from 1."""
    return [to_digits(x, solution.digits) for x in period_of(solution, n).u.increments().numbers()]
