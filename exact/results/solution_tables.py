"""A solution as tables: in full, one state to a row, or as a glance that fits a screen."""

from collections.abc import Callable, Iterator, Sequence

from exact.arithmetic.intervals import Interval, brief_number, to_digits
from exact.errors import unknown
from exact.model.formula_tails import FormulaTail
from exact.model.instance import Instance, target_label
from exact.model.schedule import Schedule
from exact.results.decimals import stated_to_places
from exact.results.period import Period
from exact.results.solved_states import SolvedStates, period_of
from exact.results.table_model import Cell, Content, Table, readable_text
from exact.results.value import Value

GAP = "…"
CORNER = "n \\ m"
QUANTITIES = ("k", "v", "vbar")
MOST_PERIODS = 14
# A smaller value is shown with an exponent, in place of all its zeros.
_TINY = 1e-15
_MARKS = {
    "*": "* another j is optimal too.",
    "?": "? undecided: k lies in this range.",
    "~": "~ k is certified; whether a larger j ties with it is undecided.",
}


def read_quantity(of: object) -> str:
    if (symbol := str(of).strip().lower()) not in QUANTITIES:
        raise unknown("quantity", of, QUANTITIES)
    return symbol


def grid_title(instance: Instance, of: str, index: int) -> str:
    if of == "vbar":
        return "Vbar(n,m): the value before the target is seen"
    if of == "v":
        return f"V(n,m;{index + 1}): the value on seeing {target_label(instance, index)}"
    return f"k(n,m;{index + 1}): units to spend on {target_label(instance, index)}"


def legend(rows: Sequence[Sequence[Cell]]) -> str:
    """What the marks on these cells of k mean."""
    used = {cell.mark for row in rows for cell in row}
    return " ".join(meaning for mark, meaning in _MARKS.items() if mark in used)


def sample(indices: Sequence[int], most: int) -> list[int | None]:
    """All the indices, or the first and last few with None for the gap."""
    if len(indices) <= most:
        return list(indices)
    return [*indices[: most - most // 3 - 1], None, *indices[-(most // 3) :]]


def span(periods: range) -> str:
    return f"period {periods[0]}" if len(periods) == 1 else f"periods {periods[0]}-{periods[-1]}"


def k_cell(period: Period, m: int, index: int) -> Cell:
    least, greatest = period.k[index].lo[m], period.k[index].hi[m]
    if least != greatest:
        return Cell(f"{least}..{greatest}", "?", "unsure")
    optimal, certain = period.choices(m, index)
    return Cell(least, "" if len(optimal) == 1 else "*" if certain else "~")


def shown_targets(instance: Instance) -> list[int]:
    return [index for index in sample(range(len(instance.targets)), 10) if index is not None]


def _room(instance: Instance, width: int) -> int:
    return max(6, (width - 12) // (len(str(instance.units)) + 4))


def fits_a_screen(instance: Instance, periods: range, width: int) -> bool:
    """Whether `k_tables` leaves out no period and no m."""
    return len(periods) <= MOST_PERIODS and instance.units <= _room(instance, width)


def k_tables(
    instance: Instance, periods: range, cell: Callable[[int, int, int], Cell], width: int
) -> list[Table]:
    """Each target's policy, n down and m across. `cell` takes n, m and the target's index."""
    columns = sample(range(min(1, instance.units), instance.units + 1), _room(instance, width))
    grids: dict[int, list[list[Cell]]] = {index: [] for index in shown_targets(instance)}
    for n in sample(
        periods, MOST_PERIODS
    ):  # outermost, since reading a period may mean recomputing it
        for index, grid in grids.items():
            cells = (cell(n, m, index) if n and m is not None else Cell(GAP) for m in columns)
            grid.append([Cell(n or GAP), *cells])
    return [
        Table(
            grid_title(instance, "k", index),
            [CORNER, *(GAP if m is None else str(m) for m in columns)],
            grid,
            legend(grid),
        )
        for index, grid in grids.items()
    ]


def vbar_table(solution: SolvedStates) -> Table:
    units = solution.instance.units
    amounts = sample(range(min(1, units), units + 1), 10)
    rows: list[list[Content]] = [
        [GAP] * 3 if m is None else [n, m, to_digits(solution.vbar(n, m), solution.digits)]
        for n in solution.periods[: max(1, 15 // len(amounts))]
        for m in amounts
    ]
    return Table(grid_title(solution.instance, "vbar", 0), ["n", "m", "Vbar"], rows)


def glance(solution: SolvedStates, width: int = 100) -> list[Table]:
    """The policy and Vbar, with the middle of long tables left out."""

    def cell(n: int, m: int, index: int) -> Cell:
        return k_cell(period_of(solution, n), m, index)

    values = vbar_table(solution)
    return [*k_tables(solution.instance, solution.periods, cell, width), values]


def state_table(solution: SolvedStates) -> Table:
    """Every state of every listed period, produced as it is read."""

    def rows() -> Iterator[list[Cell | Content]]:
        for n in solution.periods:
            period = period_of(solution, n)
            vbar = period.vbar.numbers()
            for index, target in enumerate(solution.instance.targets):
                for m, v in enumerate(period.v[index].numbers()):
                    k = period.k[index]
                    optimal, certain = period.choices(m, index)
                    choices = " ".join(map(str, optimal))
                    yield [
                        *(n, m, index + 1, target.name or ""),
                        k.lo[m] if k.lo[m] == k.hi[m] else "undecided",
                        choices if certain else f"among {choices}",
                        *(to_digits(value, solution.digits) for value in (v, vbar[m])),
                    ]

    return Table("Solution", ["n", "m", "i", "name", "k", "optimal", "V", "Vbar"], rows())


def headline(solution: SolvedStates | Value, places: int | None = None) -> str:
    name, value = f"Vbar(1,{solution.instance.units})", solution.value
    if places is not None:
        return stated_to_places(name, value, places)
    if not isinstance(value, Interval):
        return f"{name} = {readable_text(value)}"
    if 0 < max(abs(value.lo), abs(value.hi)) < _TINY and 0 not in value:
        return f"{name} is in {brief_number(value)}"
    return f"{name} is in {to_digits(value, solution.digits)}"


def description(solution: SolvedStates | Value) -> str:
    """What kind of answer this is, and how it was found."""
    if solution.kind == "exact":
        return f"Exact, by the {solution.method} method."
    width = f"10^-{solution.digits}"
    reach = f"at most {width} wide" if solution.width_reached else f"width {width} NOT reached"
    return f"Enclosure ({reach}), by the {solution.method} method."


def coverage(schedule: Schedule, periods: range) -> str:
    """What follows the listed periods."""
    if schedule.repeats_from:
        cycle = range(schedule.repeats_from, schedule.repeats_from + len(schedule.cycle))
        verb = "repeats" if len(cycle) == 1 else "repeat"
        return f"{span(cycle).capitalize()} {verb} for ever."
    if schedule.last:
        return f"The last period is {schedule.last}."
    if isinstance(schedule.tail, FormulaTail):
        return f"The horizon goes on; shown: {span(periods)}."
    return f"The horizon has no last period; shown: {span(periods)}."
