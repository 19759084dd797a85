"""An instance as a PRISM model, for Storm or PRISM to solve by their own means."""

import json
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any, TypeVar, cast

from exact.arithmetic.rationals import to_text
from exact.errors import InputError
from exact.language.formulas import held
from exact.model.arguments import require_instance
from exact.model.instance import (
    Instance,
    has_rational_data,
    menu_of,
    period_data,
    table_of,
    timeline,
)
from exact.progress import tracked

PROPERTY = 'Rmax=? [ F "over" ]'


Item = TypeVar("Item")
_ENDS = "(over'=true) & (n'=0) & (m'=0)"


def _number(number: Fraction) -> str:
    """A fraction in PRISM. Past 32 bits it is a decimal, which Storm reads exactly."""
    parts = [number.numerator] if number.denominator == 1 else number.as_integer_ratio()
    return "/".join(to_text(x) if abs(x) < 2**31 else f"{to_text(x)}.0" for x in parts)


def _choice(chances: Sequence[tuple[Fraction, str]]) -> str:
    return " + ".join(f"{_number(chance)} : {update}" for chance, update in chances if chance)


def _runs(values: Iterable[Item], first: int) -> Iterator[tuple[str, Item]]:
    """A guard on n for each run of equal values."""
    for value, run in groupby(enumerate(values, first), itemgetter(1)):
        start, *rest = (n for n, _ in run)
        yield f"n>={start} & n<={rest[-1]}" if rest else f"n={start}", value


def _periods(instance: Instance) -> Iterator[str]:
    """One command for each run of equal q's: the process stops, or the next target is drawn."""
    schedule = timeline(instance)
    last = schedule.distinct or 0

    data = period_data(instance, schedule.first(last))

    def move(n: int) -> tuple[Fraction, tuple[Fraction, ...], str]:
        following = schedule.repeats_from if n == last else None
        chances: Any = data[(following or min(n + 1, last)) - 1].arrivals.chances
        return cast(Fraction, data[n - 1].q) if n else Fraction(1), chances, str(following or "n+1")

    moves = map(move, tracked(range(last + 1), last + 1, "exporting"))
    action = "move" if table_of(instance).salvage else ""
    for periods, (q, chances, following) in _runs(moves, 0):
        goes_on = [(q * r, f"(n'={following}) & (i'={i})") for i, r in enumerate(chances)]
        stops = 1 - q, _ENDS
        yield f"  [{action}] !over & i=0 & {periods} -> {_choice([*goes_on, stops])};"


def _reward(offers: Sequence[Any], first: int = 1, index: str = "i") -> str:
    """The entry at an index as nested choices, by halves so that they nest only a little."""
    if len(set(offers)) == 1:
        return _number(offers[0])
    half = len(offers) // 2
    low, high = _reward(offers[:half], first, index), _reward(offers[half:], first + half, index)
    return f"({index}<{first + half} ? {low} : {high})"


def _offers(instance: Instance) -> list[list[tuple[Any, ...]]]:
    """For each j, in each period until they stop changing, the reward of each target."""
    table, count = table_of(instance), timeline(instance).distinct or 1
    tables = map(table.rewards, range(1, min(count, table.rewards_steady or count) + 1))
    columns = [list(x) for x in zip(*(zip(*rows, strict=True) for rows in tables), strict=True)]
    if table.salvage or table.survival:
        return columns
    # PRISM allows no negative reward. Here spending for nothing is never better than keeping, so a
    # loss can be written as 0, and a j past the last change in any reward can be left out.
    columns = [[tuple(max(x, Fraction(0)) for x in offer) for offer in each] for each in columns]
    while len(columns) > 1 and columns[-1] == columns[-2]:
        columns.pop()
    return columns


def _spending(instance: Instance, j: int) -> Iterator[str]:
    spent, survival = f"(m'=m-{j}) & (i'=0)", table_of(instance).survival
    if not survival:
        yield f"  [spend{j}] i>0 & m>={j} -> {spent};"
    for i, row in enumerate(cast(Sequence[Sequence[Fraction]], survival or ()), 1):
        outcomes = [(row[j], spent), (1 - row[j], f"{_ENDS} & (i'=0)")]
        yield f"  [spend{j}] i={i} & m>={j} -> {_choice(outcomes)};"


def _earnings(instance: Instance, columns: Sequence[Sequence[tuple[Any, ...]]]) -> Iterator[str]:
    schedule, salvage = timeline(instance), table_of(instance).salvage
    periods = range(schedule.distinct or 1)
    for j, by_period in enumerate(columns):
        runs = list(_runs((held(by_period, n) for n in periods[: None if by_period[1:] else 1]), 1))
        yield from (
            f"  [spend{j}] {guard if runs[1:] else 'true'} : {_reward(x)};" for guard, x in runs
        )
    for guard, q in _runs(schedule.first(len(periods)), 1) if salvage else ():
        worth = _reward(salvage or (), 0, "m")
        yield f"  [move] {guard} : {_number(1 - cast(Fraction, q))} * {worth};"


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
    columns = _offers(instance)
    names = (
        f"// target {i}: {json.dumps(t.name)}" for i, t in enumerate(instance.targets, 1) if t.name
    )
    derived = [json.dumps(each.to_dict()) for each in instance.targets if menu_of(instance)]
    periods = timeline(instance).distinct
    lines = [
        "// Sequential allocation over a random horizon, written by seqalloc.",
        f"// property: {PROPERTY}",
        *names,
        *(f"// derived from the prices, target {i}: {x}" for i, x in enumerate(derived, 1)),
        "mdp\n",
        "module allocation",
        f"  n : [0..{periods}] init 0; // the period; 0 before the first",
        f"  m : [0..{max(instance.units, 1)}] init {instance.units}; // units on hand",
        f"  i : [0..{len(instance.targets)}] init 0; "
        "// the target; 0 if none, or once it is dealt with",
        "  over : bool init false;\n",
        *(line for j in range(len(columns)) for line in _spending(instance, j)),
        "",
        *_periods(instance),
        "  [] over -> true;",
        "endmodule\n",
        'label "over" = over;\n',
        'rewards "earned"',
        *_earnings(instance, columns),
        "endrewards",
    ]
    return "\n".join(lines) + "\n"
