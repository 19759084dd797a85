"""For `stress`: a second instance that differs from a given one in some of its data."""

from collections.abc import Set
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import cast

from exact.model.hypotheses import CONCAVE
from exact.model.instance import Instance, arrivals_in
from exact.model.schedule import schedule_of
from proofs_check.generation.editable_instance import Draft, Fractions, ordered, steps_of


def _moved(rng: Random, numbers: Fractions, limit: Fraction) -> Fractions:
    """Some of the numbers, each a part of the way to the limit."""
    return tuple(x + (limit - x) * Fraction(rng.choice((0, 1, 3)), 4) for x in numbers)


def second_instance(
    rng: Random, instance: Instance, primed: Set[str], dropped: Set[str]
) -> Instance:
    """Each primed datum is moved one way, up or down, and still meets the hypotheses kept."""
    arrivals, schedule = arrivals_in(instance, 1), schedule_of(instance.horizon)
    (nothing, *chances), rewards = arrivals.chances, cast(tuple[Fractions, ...], arrivals.rewards)
    draft, horizon = Draft(tuple(chances), tuple(row[1:] for row in rewards), ()), instance.horizon
    if "r" in primed:
        more = _moved(rng, (Fraction(0),) * len(chances), nothing / len(chances))
        fewer = _moved(rng, draft.chances, Fraction(0))
        draft = draft._replace(
            chances=rng.choice((tuple(map(Fraction.__add__, chances, more)), fewer))
        )
    if "R" in primed:
        limit = rng.choice((0, 2)) * max(abs(x) for row in rewards for x in row)
        rows = (_moved(rng, tuple(steps_of(row)), limit) for row in draft.rewards)
        steps = (row if CONCAVE in dropped else sorted(row, reverse=True) for row in rows)
        draft = draft._replace(rewards=tuple(tuple(accumulate(row)) for row in steps))
    if "q" in primed and not schedule.tail:
        limit, cycle = Fraction(rng.randint(0, 1)), cast(Fractions, schedule.cycle)
        then = tuple(x + (limit - x) / 4 for x in cycle)
        prefix = _moved(rng, cast(Fractions, schedule.prefix), limit)
        q = ordered([*prefix, *then[:1]], dropped)
        horizon = draft._replace(
            q=q[: len(prefix)], then=then if q[-1:] == then[:1] else q[-1:] * bool(then)
        ).horizon()
    return Instance(instance.units, draft.targets(), horizon)
