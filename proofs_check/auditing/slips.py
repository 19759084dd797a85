"""The usual slips, tried one by one and then in pairs, to find those that explain a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, islice

from exact.errors import InputError
from exact.model.horizon import given_keys, horizon_of
from exact.model.instance import Instance, with_horizons
from exact.model.schedule import Schedule, schedule_of
from exact.progress import tracked
from exact.results.solution import Solution
from proofs_check.auditing.judging import judged, missing_state, solve_for
from proofs_check.auditing.reading.layouts import Entry, Layout

_MOST_SWAPS = 60


@dataclass(frozen=True)
class Slip:
    """A reading under which every cell is right. It is reported, and never applied.

    Attributes
    ----------
    id, description : str
    """

    id: str
    description: str


@dataclass(frozen=True)
class _Trial:
    """A slip to try. `move` takes a cell, and the last period, to the state meant."""

    kind: str
    slip: Slip
    move: Callable[[Entry, int], Entry] = lambda entry, _: entry
    extra_periods: int = 0


def _transposed(down: str, across: str, entry: Entry, _: int) -> Entry:
    return entry._replace(**{down: getattr(entry, across), across: getattr(entry, down)})


def _swapped(one: int, other: int, entry: Entry, _: int) -> Entry:
    return entry._replace(i={one: other, other: one}.get(entry.i or 0, entry.i))


def _trials(layout: Layout, instance: Instance) -> Iterator[_Trial]:
    if len(layout.down) == len(layout.across) == 1:
        down, across = layout.down[0], layout.across[0]
        if "i" not in (down, across) or all(entry.i is not None for entry in layout.entries):
            words = f"rows and columns are swapped: {across} runs down and {down} across"
            yield _Trial("layout", Slip("transposed", words), partial(_transposed, down, across))
    from_zero = Slip("periods-from-0", "periods are counted from 0")
    yield _Trial("count", from_zero, lambda entry, _: entry._replace(n=entry.n + 1))
    if instance.horizon.periods:
        backward = Slip("periods-backward", "periods are counted backward, with 1 for the last")
        yield _Trial("count", backward, lambda entry, last: entry._replace(n=last + 1 - entry.n))
        to_go = Slip("periods-backward-from-0", "periods are counted backward, with 0 for the last")
        yield _Trial("count", to_go, lambda entry, last: entry._replace(n=last - entry.n))
        more = Slip("one-period-more", "the table is for one period more, with the last q repeated")
        yield _Trial("length", more, extra_periods=1)
        fewer = Slip("one-period-fewer", "the table is for one period fewer")
        yield _Trial("length", fewer, extra_periods=-1)
    used = {entry.i for entry in layout.entries}
    pairs = combinations(range(1, min(len(instance.targets), _MOST_SWAPS) + 1), 2)
    for one, other in islice((pair for pair in pairs if used & set(pair)), _MOST_SWAPS):
        swapped = Slip("targets-swapped", f"targets {one} and {other} are swapped")
        yield _Trial("targets", swapped, partial(_swapped, one, other))


def _lengthened(instance: Instance, extra: int) -> Instance | None:
    keys, schedule = given_keys(instance.horizon), schedule_of(instance.horizon)
    if "periods" in keys:
        keys["periods"] = len(schedule.prefix) + extra
        return with_horizons(instance, keys) if keys["periods"] else None
    qs = schedule.prefix[:-1]
    if not qs or not schedule.is_rational:
        return None
    changed = Schedule.ending(qs + qs[-1:] if extra > 0 else qs[:-1])
    return with_horizons(instance, horizon_of(changed))


def explanations(layout: Layout, solution: Solution) -> tuple[Slip, ...]:
    instance = solution.instance

    @cache
    def solved(extra: int, last_needed: int) -> Solution | None:
        if not extra and last_needed <= solution.periods[-1]:
            return solution
        entries = [entry._replace(n=last_needed) for entry in layout.entries]
        try:
            changed = _lengthened(instance, extra) if extra else instance
            return solve_for(entries, changed) if changed else None
        except InputError:  # too much work, or data that make no sense in one period more
            return None

    def explains(trials: Sequence[_Trial]) -> bool:
        extra, entries = sum(trial.extra_periods for trial in trials), list(layout.entries)
        last = (instance.horizon.periods or 0) + extra
        for trial in trials:
            entries = [trial.move(entry, last) for entry in entries]
        truth = solved(extra, 1 if instance.horizon.periods else max(e.n for e in entries))
        if truth is None or any(missing_state(entry, truth.instance) for entry in entries):
            return False
        return all(cell.verdict not in ("wrong", "undecided") for _, cell in judged(entries, truth))

    trials = list(_trials(layout, instance))
    singly = tracked(trials, len(trials), "trying slips")
    if found := tuple(trial.slip for trial in singly if explains([trial])):
        return found
    pairs = [(one, other) for one, other in combinations(trials, 2) if one.kind != other.kind]
    for one, other in tracked(pairs, len(pairs), "trying pairs of slips"):
        if explains([one, other]):
            words = f"{one.slip.description}, and {other.slip.description}"
            return (Slip(f"{one.slip.id}+{other.slip.id}", words),)
    return ()
