"""A printed table of k, of protection levels or of prices, as a policy to follow."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row, exact_row
from exact.errors import InputError, quoted
from exact.evaluating.following import Repetition
from exact.evaluating.transitions import UNCOVERED, Course, Decisions, Transition, spending
from exact.model.instance import Instance, menu_of, table_of, timeline
from exact.model.price_menus import Offer
from exact.solvers.integer_data import Scaled
from proofs_check.auditing.judging import Placed, is_terminal, missing_state
from proofs_check.auditing.reading.layouts import SYMBOLS
from proofs_check.auditing.revenue_cells import printed_as
from proofs_check.claims.writing import listed
from proofs_check.comparing.posted_prices import is_rational, posting

_EVERY_TARGET = 0
_POLICIES = ("k", "protection", "price")


class Candidate(NamedTuple):
    """A policy under the name by which it is shown, with what must be said of it."""

    name: str
    course: Course
    repetition: Repetition | None
    may_be_exact: bool = True
    notes: Sequence[str] = ()


def _place(cell: Placed) -> str:
    return f"the cell in row {quoted(cell.entry.row)}, column {quoted(cell.entry.column)}"


def _wholes(cell: Placed) -> tuple[int, ...]:
    figure = cell.entry.figure
    if figure.value.denominator != 1 or figure.value < 0:
        raise InputError(f"{_place(cell)} is {cell.entry.printed}, which is no number of units")
    return figure.value.numerator, *figure.tied


class _Table:
    """The cells of one kind, by period; each under its m, its target or both."""

    def __init__(self, cells: Sequence[Placed], instance: Instance) -> None:
        self.instance = instance
        self.schedule = timeline(instance)
        self.of = cells[0].entry.of
        self.is_timeless = all(cell.entry.n is None for cell in cells)
        self.by_period: dict[int, dict[tuple[int, int], Placed]] = defaultdict(dict)
        for cell in cells:
            m = 0 if self.of == "protection" else cell.entry.m
            # A price is for all targets, and so is the level of a booking class.
            i = cell.i or _EVERY_TARGET
            first = self.by_period[cell.n].setdefault((m, i), cell)
            if first.entry.figure.value != cell.entry.figure.value:
                raise InputError(
                    f"{_place(first)} and {_place(cell)} are for one state, but differ"
                )
        self.last = max(self.by_period)
        # A table that runs through a whole cycle is meant to go on with it.
        self.repeats = bool(self.schedule.cycle) and self.last >= (self.schedule.distinct or 0)

    @property
    def repetition(self) -> Repetition | None:
        if self.is_timeless:
            return Repetition()
        if self.repeats:
            length = len(self.schedule.cycle)
            return Repetition(self.last - length + 1, length)
        return Repetition(self.last + 1)

    def listed_period(self, n: int) -> int:
        if self.is_timeless:
            return self.last
        if self.repeats and n > self.last:
            return self.last - (self.last - n) % len(self.schedule.cycle)
        return min(n, self.last + 1)

    def notes(self) -> Iterator[str]:
        if self.is_timeless and self.schedule.last != 1:
            yield "It names no period, so it is followed in all."
        elif self.repeats:
            yield f"After period {self.last}, it is taken to repeat as the horizon does."


def _k_row(table: _Table, n: int, i: int) -> Row:
    """A cell that lists several j may mean any from the least to the greatest."""
    cells, lo, hi = table.by_period[n], [0], [0]
    for m in range(1, table.instance.units + 1):
        spent = [min(j, m) for j in _wholes(cells[m, i])] if (m, i) in cells else [UNCOVERED]
        lo.append(min(spent))
        hi.append(max(spent))
    return exact_row(lo) if lo == hi else Row(lo, hi)


def _demand(instance: Instance, n: int, i: int) -> int:
    """The fewest units that earn the most."""
    table, best = table_of(instance), 0
    rewards = table.rewards(n)[i - 1]
    for j in range(1, table.rise + 1):
        if not reals.is_at_most(rewards[j], rewards[best]):
            best = j
    return best


def _under_a_level(table: _Table, n: int, i: int) -> Row:
    """A target gets all that it wants of the units above its level."""
    amounts = range(table.instance.units + 1)
    cells = table.by_period[table.listed_period(n)]
    cell = cells.get((0, i)) or cells.get((0, _EVERY_TARGET))
    if cell is None:
        return exact_row([0, *[UNCOVERED] * table.instance.units])
    levels, wanted = _wholes(cell), _demand(table.instance, n, i)
    lo, hi = (
        [min(max(m - level, 0), wanted) for m in amounts] for level in (max(levels), min(levels))
    )
    return exact_row(lo) if lo == hi else Row(lo, hi)


def _offer(cell: Placed, offers: Sequence[Offer]) -> Offer:
    meant = {offer[1:]: offer for offer in printed_as(offers, cell.entry.figure, None)}
    if len(meant) != 1:
        fits = f"{len(meant)} entries" if meant else "no entry"
        raise InputError(f"{_place(cell)} is {cell.entry.printed}, which fits {fits} of the menu")
    [offer] = meant.values()
    if reals.sign(offer.price) == -1:
        raise InputError(f"{_place(cell)} is a price below 0, which is not evaluated")
    return offer


def _of_prices(table: _Table) -> tuple[Course, bool]:
    menu = menu_of(table.instance)
    assert menu is not None

    @cache
    def posted(n: int) -> dict[int, Offer]:
        offers, cells = menu.offers(n), table.by_period[table.listed_period(n)]
        return {m: _offer(cell, offers) for (m, _), cell in cells.items() if m}

    def course(n: int, data: Scaled) -> Transition:
        return posting(posted(n), data)

    periods = range(1, max(table.last, table.schedule.distinct or 1) + 1)
    return course, all(is_rational(x) for n in periods for x in posted(n).values())


def _course(table: _Table) -> tuple[Course, bool]:
    """And whether all its numbers are rational."""
    if table.of == "price":
        return _of_prices(table)
    targets = range(1, len(table.instance.targets) + 1)

    def decisions(n: int) -> Decisions:
        if table.of == "k":
            return [_k_row(table, table.listed_period(n), i) for i in targets]
        return [_under_a_level(table, n, i) for i in targets]

    return spending(decisions), True


def printed_policy(name: str, cells: Sequence[Placed], instance: Instance) -> Candidate:
    kinds = list(dict.fromkeys(cell.entry.of for cell in cells))
    of = next((kind for kind in _POLICIES if kind in kinds), None)
    if of is None:
        raise InputError("it has no k, protection level or price, and so is no policy")
    own = [cell for cell in cells if cell.entry.of == of and not is_terminal(cell, instance)]
    existing = [cell for cell in own if not missing_state(cell, instance)]
    if not existing:
        raise InputError("none of its cells is for a state of the instance; check --rows")
    table = _Table(existing, instance)
    notes = list(table.notes())
    if others := [SYMBOLS[kind] for kind in kinds if kind != of]:
        notes.append(f"Its cells of {listed(others)} were not used.")
    if outside := [cell for cell in own if missing_state(cell, instance)]:
        reason = missing_state(outside[0], instance)
        notes.append(f"Cells for no state were not used: {len(outside):,}. In the first, {reason}.")
    if too_large := [x for x in existing if of == "k" and max(_wholes(x)) > x.entry.m]:
        notes.append(
            f"Cells above m were read as m: {len(too_large):,}, first {_place(too_large[0])}."
        )
    course, may_be_exact = _course(table)
    return Candidate(
        name,
        course,
        table.repetition,
        may_be_exact,
        [f"{name}: {x[0].lower()}{x[1:]}" for x in notes],
    )
