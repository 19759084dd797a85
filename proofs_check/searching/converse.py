"""The converse of the Corollary: rewards that break it at any rise in q.

Let q_n <= a < b <= q_(n+1). Take one unit. Type 2 has probability 1 - e and pays 1; type 1 has
probability e and pays x, where a < x < b (1 - e). Then 1 - e <= Vbar(., 1) <= 1, so keeping the
unit is worth less than x in period n and more than x in period n + 1.
"""

import math
from fractions import Fraction

from exact.arithmetic import reals
from exact.arithmetic.intervals import as_interval
from exact.arithmetic.rationals import simplest_between
from exact.model.horizon import Horizon
from exact.model.instance import Instance
from exact.model.schedule import schedule_of
from exact.model.target import Target


def breaking_instance(horizon: Horizon, n: int) -> Instance:
    """The instance for a period n with q_n < q_(n+1), in fractions as simple as the rise allows."""
    schedule, bits = schedule_of(horizon), 32
    a = b = Fraction(0)
    while a >= b:
        a = as_interval(reals.as_number(schedule.q(n), bits)).hi
        b = as_interval(reals.as_number(schedule.q(n + 1), bits)).lo
        bits *= 2
    e = Fraction(1, math.ceil(2 * b / (b - a)))
    room = b * (1 - e) - a
    x = simplest_between(a + room / 8, a + room * 7 / 8)
    return Instance(1, [Target(e, [Fraction(0), x]), Target(1 - e, [0, 1])], horizon)
