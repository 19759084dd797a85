"""The usual slips, tried one by one and then in pairs, to find those that explain a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import combinations, islice
from typing import Any, TypeAlias

from exact import limits
from exact.errors import InputError
from exact.model.horizon import given_keys, horizon_of
from exact.model.instance import Instance, with_horizons
from exact.model.schedule import Schedule, schedule_of
from exact.progress import tracked
from exact.results.solution import Solution
from proofs_check.auditing.judging import is_terminal, judge, missing_state, placed, solve_for
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.layouts import Entry, Layout
from proofs_check.auditing.reading.table_files import PrintedTable
from proofs_check.auditing.revenue_slips import RESTATINGS

_MOST_SWAPS = 60
_CELLS_SAMPLED, _ROWS_SAMPLED = 200, 8


@dataclass(frozen=True)
class Slip:
    """A reading under which every cell is right. It is reported, and not applied unasked.

    Attributes
    ----------
    id, description : str
    option : str
        What to add to the command to apply it.
    """

    id: str
    description: str
    option: str = ""


_COUNTINGS = {
    "from-1": ("periods-from-1", "periods are counted from 1"),
    "from-0": ("periods-from-0", "periods are counted from 0"),
    "to-go": ("periods-backward", "periods are counted backward, with 1 for the last"),
    "to-go-from-0": (
        "periods-backward-from-0",
        "periods are counted backward, with 0 for the last",
    ),
}
_LENGTHS = {
    1: ("one-period-more", "the table is for one period more, with the last q repeated"),
    -1: ("one-period-fewer", "the table is for one period fewer"),
}
# A slip, and the hints that it changes. It is tried by the very code that its option runs.
_Trial: TypeAlias = tuple[Slip, dict[str, Any]]


def _trials(layout: Layout, is_bare: bool, instance: Instance, hints: Hints) -> Iterator[_Trial]:
    if len(layout.down) == len(layout.across) == 1:
        down, across = layout.down[0], layout.across[0]
        if "i" not in (down, across) or all(entry.i is not None for entry in layout.entries):
            words = f"rows and columns are swapped: {across} runs down and {down} across"
            yield Slip("transposed", words, f"--rows {across}"), {"rows": across}
    for counting, (name, words) in _COUNTINGS.items():
        is_possible = instance.horizon.periods or not counting.startswith("to-go")
        if counting != hints.counting and is_possible and not (is_bare and "0" in counting):
            yield Slip(name, words, f"--counting {counting}"), {"counting": counting}
    if instance.horizon.periods and not hints.extra_periods:
        for extra, (name, words) in _LENGTHS.items():
            yield Slip(name, words, f"--extra-periods {extra}"), {"extra_periods": extra}
    kinds = {entry.of for entry in layout.entries if not hints.restating}
    for name, restating in (pair for pair in RESTATINGS.items() if pair[1].of in kinds):
        yield Slip(name, restating.words, f"--as {name}"), {"restating": name}
    used = {entry.i for entry in layout.entries if not hints.swapped}
    pairs = combinations(range(1, min(len(instance.targets), _MOST_SWAPS) + 1), 2)
    for one, other in islice((pair for pair in pairs if used & set(pair)), _MOST_SWAPS):
        words, option = f"targets {one} and {other} are swapped", f"--swap-targets {one},{other}"
        yield Slip("targets-swapped", words, option), {"swapped": (one, other)}


def lengthened(instance: Instance, extra: int) -> Instance:
    """The instance with more periods, in which the last q is repeated, or with fewer."""
    if not extra:
        return instance
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    last, qs = instance.horizon.periods, schedule.prefix[:-1]
    if not last or last + extra < 1:
        raise InputError(f"the horizon has {last or 'no end of'} periods")
    limits.PERIODS.enforce(last + extra)
    if "periods" in keys:
        return with_horizons(instance, {**keys, "periods": last + extra})
    if not qs or not schedule.is_rational:
        raise InputError("it needs a horizon with `periods`, or a list of rational q")
    changed = Schedule.ending((qs + qs[-1:] * extra)[: last + extra - 1])
    return with_horizons(instance, horizon_of(changed))


def explanations(
    table: PrintedTable,
    layout: Layout,
    hints: Hints,
    instance: Instance,
    solution: Solution,
    tolerance: Fraction | None,
) -> tuple[Slip, ...]:
    """The slips under which no cell is wrong. `instance` is as it was before `hints` changed it."""
    is_bare = table.is_bare(hints)

    @cache
    def transposed(rows: str, most_rows: int | None) -> Sequence[Entry]:
        return table.layout(instance, replace(hints, rows=rows), most_rows).entries

    @cache
    def solved(extra: int, last: int) -> Solution:
        if extra == hints.extra_periods and last <= solution.periods[-1]:
            return solution
        return solve_for(layout.entries, last, lengthened(instance, extra))

    def entries(tried: Hints, changed: Instance, most_rows: int | None) -> Sequence[Entry]:
        if is_bare or tried.bare:  # then the indices depend on all the hints
            return table.layout(changed, tried, most_rows).entries
        if tried.rows == hints.rows:
            return layout.entries[:: 1 + len(layout.entries) // _CELLS_SAMPLED if most_rows else 1]
        return transposed(tried.rows, most_rows)

    def explains(changes: Mapping[str, Any]) -> bool:
        tried, is_compared = replace(hints, **changes), False
        try:
            changed = lengthened(instance, tried.extra_periods)
            for most_rows in (_ROWS_SAMPLED, None):  # most trials fail at once
                every = placed(entries(tried, changed, most_rows), tried, changed)
                cells = sorted((x for x in every if not is_terminal(x, changed)), key=lambda x: x.n)
                if any(missing_state(cell, changed) for cell in cells):
                    return False
                for cell in cells:
                    truth = solved(
                        tried.extra_periods, 1 if changed.horizon.periods else cells[-1].n
                    )
                    if judge(cell, truth, tolerance).verdict in ("wrong", "undecided"):
                        return False
                    is_compared = True
        except InputError:  # no such reading, too much work, or data that make no sense there
            return False
        return is_compared

    trials = list(_trials(layout, is_bare, instance, hints))
    singly = tracked(trials, len(trials), "trying slips")
    if found := tuple(slip for slip, changes in singly if explains(changes)):
        return found
    pairs = [
        (one, other) for one, other in combinations(trials, 2) if one[1].keys() != other[1].keys()
    ]
    for (one, first), (other, second) in tracked(pairs, len(pairs), "trying pairs of slips"):
        if explains(first | second):
            words = f"{one.description}, and {other.description}"
            return (Slip(f"{one.id}+{other.id}", words, f"{one.option} {other.option}"),)
    if not is_bare and len(layout.down) == 1 and explains({"bare": True, "rows": layout.down[0]}):
        option = f"--bare --rows {layout.down[0]}"
        return (Slip("positions", "the labels only number the rows and columns", option),)
    return ()
