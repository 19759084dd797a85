"""Families of instances, random and adversarial. Each keeps every hypothesis not dropped."""

from collections.abc import Callable, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import TypeAlias

from exact.arithmetic.intervals import as_interval
from exact.errors import InputError, unknown
from exact.model.horizon import Horizon
from exact.model.hypotheses import MONOTONE_Q, NONDECREASING
from exact.model.instance import Instance
from exact.model.schedule import ZERO
from exact.solvers.backward_run import run_of
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import solve_with
from proofs_check.generation.editable_instance import (
    Draft,
    Fractions,
    ordered,
    rewards_from,
    steps_of,
)
from proofs_check.generation.widening import widened

Builder: TypeAlias = Callable[[Random, Set[str]], Draft | Instance]
MOST_UNITS, MOST_TARGETS, MOST_PERIODS = 8, 3, 8
_ONE = Fraction(1)


@dataclass(frozen=True)
class Family:
    name: str
    build: Builder
    # How many turns it gets in each round; costly families get few.
    turns: int
    needs_rising_q: bool

    def instance(self, rng: Random, dropped: Set[str]) -> Instance:
        built = self.build(rng, dropped)
        return widened(rng, built.instance() if isinstance(built, Draft) else built, dropped)


FAMILIES: dict[str, Family] = {}


def family(turns: int = 6, *, needs_rising_q: bool = False) -> Callable[[Builder], Builder]:
    def register(build: Builder) -> Builder:
        name = build.__name__.strip("_").replace("_", "-")
        FAMILIES[name] = Family(name, build, turns, needs_rising_q)
        return build

    return register


def available(dropped: Set[str]) -> list[str]:
    return [name for name, f in FAMILIES.items() if MONOTONE_Q in dropped or not f.needs_rising_q]


def read_family(name: str, dropped: Set[str], others: tuple[str, ...] = ()) -> str:
    if name not in FAMILIES and name not in others:
        raise unknown("family", name, [*FAMILIES, *others])
    if name in FAMILIES and name not in available(dropped):
        raise InputError(f"the family {name!r} has a q that rises; add --drop {MONOTONE_Q}")
    return name


def _probability(rng: Random, grain: int = 10) -> Fraction:
    return Fraction(rng.randint(1, grain), grain)


def _size(rng: Random, most: int) -> int:
    """Often small, since small instances show many faults as well and cost far less."""
    return rng.randint(1, most if rng.randint(0, 1) else min(most, 4))


def _below_one(rng: Random) -> Fraction:
    return Fraction(rng.randint(1, 19), 20)


def _chances(weights: list[int]) -> Fractions:
    """The first weight is that of no target."""
    return tuple(Fraction(weight, sum(weights) or 1) for weight in weights[1:])


def drawn(
    rng: Random,
    dropped: Set[str],
    step: Callable[[], Fraction] | None = None,
    q: Callable[[], Fraction] | None = None,
    weight: Callable[[], int] | None = None,
    most_units: int = MOST_UNITS,
    most_periods: int = MOST_PERIODS,
) -> Draft:
    """A draft of random size, whose numbers come from the sources given or from plain ones."""
    grain, lowest = rng.choice((1, 2, 10)), -4 if NONDECREASING in dropped else 0
    step = step or (lambda: Fraction(rng.randint(lowest * grain, 9 * grain), grain))
    q = q or (lambda: _probability(rng, 2 * grain))
    weight = weight or (lambda: rng.randint(1, 6))
    units, targets = _size(rng, most_units), rng.randint(1, MOST_TARGETS)
    return Draft(
        _chances([weight() for _ in range(targets + 1)]),
        tuple(rewards_from([step() for _ in range(units)], dropped) for _ in range(targets)),
        ordered([q() for _ in range(_size(rng, most_periods - 1))], dropped),
    )


@family(turns=18)
def random(rng: Random, dropped: Set[str]) -> Draft:
    """small random fractions"""
    return drawn(rng, dropped)


def _tied(rng: Random, dropped: Set[str], offset: Fraction) -> Draft:
    """A unit's reward is made to differ from the worth of keeping it by `offset`."""
    draft = drawn(rng, dropped)
    solution = solve_with(DEFINITION, draft.instance())

    def worths(n: int) -> list[Fraction]:
        return steps_of([as_interval(x).lo for x in run_of(solution).period(n).vbar.numbers()[1:]])

    # Either a new first period whose q makes the tie, or a new type that never appears.
    lowest = ZERO if MONOTONE_Q in dropped else draft.q[0]
    steps = {step + offset for row in draft.rewards for step in steps_of(row)}
    ratios = sorted(step / worth for step in steps for worth in worths(1) if worth)
    usable = [q for q in ratios if lowest < q <= 1]
    if usable and rng.randint(0, 2):
        return draft._replace(q=(rng.choice(usable), *draft.q))
    n = rng.randint(1, len(draft.q))
    tying = [draft.q[n - 1] * worth + offset for worth in worths(n + 1)]
    return draft._replace(
        chances=(*draft.chances, ZERO), rewards=(*draft.rewards, rewards_from(tying, dropped))
    )


@family()
def ties(rng: Random, dropped: Set[str]) -> Draft:
    """exact ties between two j, built on purpose"""
    return _tied(rng, dropped, ZERO)


@family()
def near_ties(rng: Random, dropped: Set[str]) -> Draft:
    """such ties, missed by 10^-30"""
    return _tied(rng, dropped, Fraction(rng.choice((1, -1)), 10**30))


@family()
def linear(rng: Random, dropped: Set[str]) -> Draft:
    """rewards in proportion to j"""
    draft = drawn(rng, dropped)
    return draft._replace(
        rewards=tuple(rewards_from(row[:1] * len(row), dropped) for row in draft.rewards)
    )


@family()
def flat(rng: Random, dropped: Set[str]) -> Draft:
    """rewards that mostly stay level, unit demand among them"""
    return drawn(rng, dropped, step=lambda: Fraction(rng.choice((0, 0, 0, 0, 1, 2))))


@family()
def zero_probabilities(rng: Random, dropped: Set[str]) -> Draft:
    """types that never appear"""
    return drawn(rng, dropped, weight=lambda: rng.choice((0, 0, 1, 2)))


@family()
def always_a_target(rng: Random, dropped: Set[str]) -> Draft:
    """r_0 = 0"""
    draft = drawn(rng, dropped)
    return draft._replace(chances=tuple(r / sum(draft.chances) for r in draft.chances))


@family()
def extreme_q(rng: Random, dropped: Set[str]) -> Draft:
    """q at 0 and 1, and within 10^-20 of them"""
    hair = Fraction(1, 10**20)
    return drawn(rng, dropped, q=lambda: rng.choice((_ONE, _ONE, 1 - hair, 1 - hair, hair, ZERO)))


@family(turns=3)
def huge_denominators(rng: Random, dropped: Set[str]) -> Draft:
    """fractions of 25 digits"""

    def share() -> Fraction:
        return _probability(rng, rng.randint(10**24, 10**25))

    return drawn(rng, dropped, share, share, lambda: rng.randint(1, 10**25), 5, 5)


@family()
def scales(rng: Random, dropped: Set[str]) -> Draft:
    """increments from 10^-40 to 10^40, and probabilities down to 10^-20"""
    return drawn(
        rng,
        dropped,
        step=lambda: rng.choice((1, 3, -1)) * Fraction(10) ** rng.randint(-40, 40),
        weight=lambda: 10 ** rng.randint(0, 20),
    )


@family()
def constant_tail(rng: Random, dropped: Set[str]) -> Draft:
    """a prefix, then one q for ever"""
    draft = drawn(rng, dropped, most_periods=4)
    *prefix, then = ordered([*draft.q[1:], _below_one(rng)], dropped)
    return draft._replace(q=tuple(prefix), then=(then,))


@family()
def cyclic_tail(rng: Random, dropped: Set[str]) -> Draft:
    """a prefix, then a cycle, which a monotone q forces to be level"""
    draft = drawn(rng, dropped, most_units=5, most_periods=3)
    *prefix, last = ordered([*draft.q[1:], _below_one(rng)], dropped)
    others = [
        _probability(rng) if MONOTONE_Q in dropped else last for _ in range(rng.randint(1, 2))
    ]
    return draft._replace(q=tuple(prefix), then=(*others, last))


_FALLING_TAILS = ("{}/(n+4)", "1/4 + 1/(n+1+{})", "exp(-n/{})", "1/sqrt(n+2+{})", "poisson")
_OTHER_TAILS = ("n/(2*n+{})", "1/2 + (-1)**n/(2+{})")


@lru_cache
def _endless(template: str, parameter: int) -> Horizon:
    if template == "poisson":
        return Horizon(distribution=template, rate=parameter)
    return Horizon(then=template.format(parameter))


@family(turns=1)
def formula_tail(rng: Random, dropped: Set[str]) -> Instance:
    """a formula or a Poisson horizon, checked on enclosures"""
    # Distinct increments, since enclosures cannot decide a comparison whose sides are equal.
    units, targets = rng.randint(1, 4), rng.randint(1, 2)
    steps = [Fraction(step, 4) for step in rng.sample(range(1, 40), units * targets)]
    rewards = tuple(rewards_from(steps[i::targets], dropped) for i in range(targets))
    draft = Draft(_chances([rng.randint(1, 6) for _ in range(targets + 1)]), rewards, ())
    tails = _FALLING_TAILS + (_OTHER_TAILS if MONOTONE_Q in dropped else ())
    return Instance(units, draft.targets(), _endless(rng.choice(tails), rng.randint(3, 4)))


def _shaped(
    rng: Random, dropped: Set[str], shape: Callable[[list[Fraction]], list[Fraction]]
) -> Draft:
    """`shape` rearranges a rising list of q's."""
    rising = sorted(_probability(rng, 20) for _ in range(rng.randint(3, MOST_PERIODS - 1)))
    return drawn(rng, dropped)._replace(q=tuple(shape(rising)))


@family(needs_rising_q=True)
def spikes(rng: Random, dropped: Set[str]) -> Draft:
    """a level q with one high period"""

    def spiked(qs: list[Fraction]) -> list[Fraction]:
        at = rng.randint(1, len(qs) - 1)
        return [qs[-1] if n == at else qs[0] for n in range(len(qs))]

    return _shaped(rng, dropped, spiked)


@family(needs_rising_q=True)
def sawteeth(rng: Random, dropped: Set[str]) -> Draft:
    """a q that climbs and drops, again and again"""
    tooth = rng.randint(2, 3)
    return _shaped(rng, dropped, lambda qs: [qs[-tooth:][n % tooth] for n in range(len(qs))])


@family(needs_rising_q=True)
def bathtubs(rng: Random, dropped: Set[str]) -> Draft:
    """a q, or a hazard 1 - q, that falls and then rises"""
    way = rng.choice((1, -1))
    return _shaped(rng, dropped, lambda qs: qs[::way][::2][::-1] + qs[::way][1::2])


@family(needs_rising_q=True)
def rising(rng: Random, dropped: Set[str]) -> Draft:
    """a q that rises until the end"""
    return _shaped(rng, dropped, list)
