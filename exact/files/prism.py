"""An instance as a PRISM model, for Storm or PRISM to solve by their own means."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import cast

from exact.arithmetic.rationals import to_text
from exact.errors import InputError
from exact.model.arguments import require_instance
from exact.model.instance import Instance, arrivals_in, has_rational_data, period_data
from exact.model.schedule import schedule_of
from exact.progress import tracked

PROPERTY = 'Rmax=? [ F "over" ]'


def _number(number: Fraction) -> str:
    """A fraction in PRISM. Past 32 bits it is a decimal, which Storm reads exactly."""
    parts = [number.numerator, *[number.denominator] * (number.denominator != 1)]
    return "/".join(to_text(part) + ".0" * (part >= 2**31) for part in parts)


def _choice(chances: Sequence[tuple[Fraction, str]]) -> str:
    return " + ".join(f"{_number(chance)} : {update}" for chance, update in chances if chance)


def _periods(instance: Instance) -> Iterator[str]:
    """One command for each run of equal q's: the process stops, or the next target is drawn."""
    schedule = schedule_of(instance.horizon)
    last = schedule.distinct or 0

    data = period_data(instance, schedule.first(last))

    def move(n: int) -> tuple[Fraction, tuple[Fraction, ...], str]:
        following = schedule.repeats_from if n == last else None
        chances = data[(following or min(n + 1, last)) - 1].arrivals.chances
        return cast(Fraction, data[n - 1].q) if n else Fraction(1), chances, str(following or "n+1")

    moves = groupby(tracked(range(last + 1), last + 1, "exporting"), move)
    for (q, chances, following), run in moves:
        first, *rest = run
        periods = f"n>={first} & n<={rest[-1]}" if rest else f"n={first}"
        goes_on = [(q * r, f"(n'={following}) & (i'={i})") for i, r in enumerate(chances)]
        stops = 1 - q, "(over'=true) & (n'=0) & (m'=0)"
        yield f"  [] !over & i=0 & {periods} -> {_choice([*goes_on, stops])};"


def _reward(offers: Sequence[Fraction], first: int = 1) -> str:
    """The offer of target i as nested choices, by halves so that they nest only a little."""
    if len(set(offers)) == 1:
        return _number(offers[0])
    half = len(offers) // 2
    low, high = _reward(offers[:half], first), _reward(offers[half:], first + half)
    return f"(i<{first + half} ? {low} : {high})"


def to_prism(instance: Instance) -> str:
    """Write an instance as a PRISM model.

    Parameters
    ----------
    instance : Instance
        The instance.

    Returns
    -------
    str
        The model, with a property in a comment whose value is Vbar(1, M).

    Raises
    ------
    InputError
        Unless the data are rational, and the horizon ends or repeats.
    """
    require_instance(instance)
    if not has_rational_data(instance):
        raise InputError(
            "a PRISM model needs rational rewards and a finite, constant or cyclic horizon; "
            "round the formulas to fractions"
        )
    # PRISM allows no negative reward. Spending for nothing is never better than keeping, so a
    # loss can be written as 0, and a j past the last change in any reward can be left out.
    rewards = arrivals_in(instance, 1).rewards
    table = [[max(cast(Fraction, x), Fraction(0)) for x in row] for row in rewards]
    columns = list(zip(*table, strict=True))
    while len(columns) > 1 and columns[-1] == columns[-2]:
        columns.pop()
    names = (
        f"// target {i}: {json.dumps(t.name)}" for i, t in enumerate(instance.targets, 1) if t.name
    )
    periods = schedule_of(instance.horizon).distinct
    lines = [
        "// Sequential allocation over a random horizon, written by seqalloc.",
        f"// property: {PROPERTY}",
        *names,
        "mdp\n",
        "module allocation",
        f"  n : [0..{periods}] init 0; // the period; 0 before the first",
        f"  m : [0..{max(instance.units, 1)}] init {instance.units}; // units on hand",
        f"  i : [0..{len(table)}] init 0; // the target; 0 if none, or once it is dealt with",
        "  over : bool init false;\n",
        *(f"  [spend{j}] i>0 & m>={j} -> (m'=m-{j}) & (i'=0);" for j in range(len(columns))),
        "",
        *_periods(instance),
        "  [] over -> true;",
        "endmodule\n",
        'label "over" = over;\n',
        'rewards "earned"',
        *(f"  [spend{j}] true : {_reward(offers)};" for j, offers in enumerate(columns)),
        "endrewards",
    ]
    return "\n".join(lines) + "\n"
