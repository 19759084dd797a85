"""How far to examine an endless horizon that no finite check covers, if the user does not say.

The chance of getting past period n is q_1 ... q_n. It is taken in doubles, as it decides no
verdict.
"""

from typing import NamedTuple

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval
from exact.model.instance import Instance, timeline
from exact.solvers.driver import DEFAULT_PERIODS
from proofs_check.claims.assumptions import Question
from proofs_check.claims.costs import work_to_solve
from proofs_check.claims.subject import periods_to_examine

_NEGLIGIBLE = 1e-9
# In the units of `limits.WORK`, each about a nanosecond.
_MOST_WORK = 3 * 10**9


class Reach(NamedTuple):
    """The last period to examine. It `is_far_enough` if the chance of passing it is negligible."""

    periods: int
    is_far_enough: bool

    @property
    def sentence(self) -> str:
        chance = f"the chance of getting past period {self.periods:,}"
        if self.is_far_enough:
            return f"Later periods were not examined: {chance} is below 10^-9."
        return (
            f"Later periods would cost too much, though {chance} is not below 10^-9. "
            "To go further, give --periods."
        )


def _work(question: Question, instance: Instance, periods: int) -> int:
    # A claim on raised horizons solves again for each q_n that it raises.
    runs = 1 + periods // 2 if any(claim.needs_raised for claim in question.claims) else 1
    solving = runs * work_to_solve(instance, periods)
    claims = (*question.claims, *question.assumptions)
    return solving + sum(claim.work(instance, periods) for claim in claims if claim.work)


def reach_for(question: Question, instance: Instance) -> Reach | None:
    """None, if the horizon ends."""
    schedule = timeline(instance)
    if schedule.last:
        return None
    least = periods_to_examine(instance, None) + (DEFAULT_PERIODS if schedule.cycle else 0)
    n, chance = 0, 1.0
    while n < least or (chance >= _NEGLIGIBLE and _work(question, instance, n + 1) <= _MOST_WORK):
        n += 1
        q = reals.as_number(schedule.q(n))
        chance *= float(q.hi if isinstance(q, Interval) else q)
    return Reach(n, chance < _NEGLIGIBLE)
