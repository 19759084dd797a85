"""`audit`: a printed table against the truth, cell by cell."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exact.arithmetic.rationals import NumberLike, ratio, rounded_up, to_fraction
from exact.errors import InputError, Located
from exact.files.storage import FilePath
from exact.model.arguments import require_instance
from exact.model.instance import Instance, target_label
from proofs_check.auditing.expression_cells import judge_values, reading_of
from proofs_check.auditing.judging import (
    AuditCell,
    is_terminal,
    judge,
    periods_of,
    placed,
    solve_for,
)
from proofs_check.auditing.printed_values import relative_error
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.labels import AXES
from proofs_check.auditing.reading.layouts import SYMBOLS, Layout
from proofs_check.auditing.reading.printed_numbers import Figure
from proofs_check.auditing.restatings import RESTATINGS
from proofs_check.auditing.results import Audit
from proofs_check.auditing.slips import Explanations, SlipSearch, lengthened
from proofs_check.auditing.table_options import name_of, read_hints, read_printed

_IDLE_RULE = "--rule was not used, as no column names W or Wbar."


def audit(
    instance: Instance,
    table: "FilePath | bytes | Iterable[Any]",
    *,
    of: str | None = None,
    target: int | str | None = None,
    period: int | None = None,
    rows: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    tolerance: NumberLike | None = None,
    counting: str | None = None,
    bare: bool = False,
    columns: Mapping[str, str] | None = None,
    table_number: int | None = None,
    extra_periods: int = 0,
    swap_targets: Iterable[int | str] | None = None,
    printed_as: str | None = None,
    labels: str | None = None,
    rule: str | None = None,
) -> Audit:
    """Judge every cell of a printed table.

    The options say what the table's own labels do not, and overrule its corner and its title.

    Parameters
    ----------
    instance : Instance
        The instance.
    table : str, path, bytes, array, list of rows or DataFrame
        A file, its content, or the table itself. A float is read through its shortest repr.
    of : {'k', 'v', 'vbar', 'protection', 'bid-price', 'price'}, optional
        What the cells are. In a two-way table over parameters, it is an expression.
    target : int or str, optional
        The table's target.
    period : int, optional
        The table's period, in its own counting.
    rows : {'n', 'm', 'i'}, optional
        The index that runs down.
    sheet : str, optional
        The sheet of an xlsx file.
    decimal : {'point', 'comma'}, optional
        The decimal mark, if it is in doubt.
    tolerance : NumberLike, optional
        A value with at most this relative error is `close`, and does not fail the audit.
    counting : {'from-1', 'from-0', 'to-go', 'to-go-from-0'}, optional
        How the table numbers its periods.
    bare : bool
        Whether the file has no indices. An array never has any.
    columns : mapping, optional
        For a long table, the role of each heading: 'n', 'm', 'i', or a value of `of`. In a table
        over parameters: a parameter, 'units', 'periods', or an expression with no free index.
    table_number : int, optional
        Which of several tables in one file, from 1.
    extra_periods : int
        How many more periods the table is for than the instance has; it may be negative.
    swap_targets : pair of int or str, optional
        Two targets that the table has the other way round.
    printed_as : str, optional
        The id of a slip, such as 'booking-limits' or 'costs', to read the table by.
    labels : {'numbers', 'names', 'fares'}, optional
        How the table labels its targets, if that is in doubt.
    rule : str, optional
        In a table over parameters, the formula in n, m and i whose values are W and Wbar.

    Returns
    -------
    Audit

    Raises
    ------
    InputError
        If the table cannot be read, or can be read in more than one way.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> audit(coin, b"n,Vbar\\n1,0.75").verdict
    'holds'
    """
    require_instance(instance)
    hints = read_hints(
        instance,
        of=of,
        target=target,
        period=period,
        rows=rows,
        sheet=sheet,
        decimal=decimal,
        counting=counting,
        bare=bare,
        columns=columns,
        table_number=table_number,
        extra_periods=extra_periods,
        swap_targets=swap_targets,
        printed_as=printed_as,
        labels=labels,
        rule=rule,
    )
    return _audit(instance, table, hints, None if tolerance is None else _tolerance(tolerance))


def _tolerance(given: NumberLike) -> Fraction:
    with Located("tolerance"):
        tolerance = to_fraction(given)
        if not 0 <= tolerance < 1:
            raise InputError("it is relative; give one from 0 to below 1, such as 1e-6")
    return tolerance


def _audit(given: Instance, source: object, hints: Hints, tolerance: Fraction | None) -> Audit:
    with Located("--extra-periods"):
        instance = lengthened(given, hints.extra_periods)
    printed = read_printed(source, instance, hints)
    layout = printed.layout
    if layout.values:
        with Located(name_of(source)):
            return _audit_values(instance, layout, hints, tolerance)
    every = list(placed(layout.entries, hints, instance))
    compared = [cell for cell in every if not is_terminal(cell, instance)] or every
    with Located("solving the instance"):
        solution = solve_for(layout.entries, periods_of(compared, instance), instance)
    with Located(name_of(source)):
        # Period by period, as a long solution is cheapest to read.
        order = sorted(range(len(compared)), key=lambda at: compared[at].n)
        judged = {at: judge(compared[at], solution, tolerance) for at in order}
        cells = tuple(judged[at] for at in range(len(compared)))
        wrong = [
            x.entry for x, cell in zip(compared, cells, strict=True) if cell.verdict == "wrong"
        ]
        found = Explanations()
        if wrong:
            search = SlipSearch(printed, wrong, hints, given, solution, tolerance)
            found = search.explanations()
        reading = _reading(cells, layout, hints, instance)
        if not found.slips and all(cell.computed is None for cell in cells):
            raise InputError(
                f"read as {reading}, the table has no cell to compare: {cells[0].remark}; "
                "check the instance and --rows"
            )
    terminal = len(every) - len(compared)
    return Audit(
        solution=solution,
        cells=cells,
        skipped=len(layout.blanks) + terminal,
        reading=reading,
        notes=(*layout.notes, *_notes(cells, terminal, found, hints)),
        slips=found.slips,
        corner=layout.corner,
        largest_error=_largest_error([cell.entry.figure for cell in compared], cells),
    )


def _audit_values(
    instance: Instance, layout: Layout, hints: Hints, tolerance: Fraction | None
) -> Audit:
    cells, notes = judge_values(layout.values, instance, tolerance), list(layout.notes)
    if hints.rule and not any(entry.expression.rule for entry in layout.values):
        notes.append(_IDLE_RULE)
    by_state = hints.fixed, hints.rows, hints.swapped, hints.restating, hints.labels
    if any(by_state) or hints.counting != "from-1":
        notes.append("The options for a table over states were not used.")
    return Audit(
        solution=None,
        cells=cells,
        skipped=len(layout.blanks),
        reading=reading_of(layout.values),
        notes=tuple(notes),
        slips=(),
        corner=layout.corner,
        largest_error=_largest_error([entry.figure for entry in layout.values], cells),
    )


def _notes(
    cells: Sequence[AuditCell], terminal: int, found: Explanations, hints: Hints
) -> Iterator[str]:
    if terminal and (hints.of == "bid-price" or hints.restating):
        yield f"Cells that stand for no state were skipped: {terminal:,}."
    elif terminal:
        yield f"Terminal values, which follow the last period, were skipped: {terminal:,}."
    prices = (cell for cell in cells if cell.of == "price" and cell.computed is not None)
    if vague := [cell for cell in prices if cell.remark]:
        yield (
            f"Cells that fit several entries of the menu: {len(vague):,}. The first is "
            f"{vague[0].printed}: {vague[0].remark}. Such a cell passes if one of them is optimal."
        )
    if hints.restating and not any(x.of in RESTATINGS[hints.restating].kinds for x in cells):
        yield f"--as {hints.restating} was not used, as it applies to none of these cells."
    if hints.rule:
        yield _IDLE_RULE
    if not (found.slips or found.is_complete):
        yield "Some slips were not tried, as that would have taken long."


def _largest_error(printed: Sequence[Figure], cells: Sequence[AuditCell]) -> Fraction | None:
    errors = (
        relative_error(each, cell.computed)
        for each, cell in zip(printed, cells, strict=True)
        if cell.of in ("v", "vbar", "bid-price", "expression") and cell.computed is not None
    )
    largest = max((error for error in errors if error is not None), default=None)
    return None if largest is None else rounded_up(ratio(largest.numerator, largest.denominator), 2)


def _reading(cells: Sequence[AuditCell], layout: Layout, hints: Hints, instance: Instance) -> str:
    symbols = " and ".join(SYMBOLS[of] for of in dict.fromkeys(cell.of for cell in cells))
    edges = {"down": layout.down, "across": layout.across}
    parts = [f"{', '.join(axes)} {way}" for way, axes in edges.items() if axes]
    for axis in AXES if cells[0].of != "protection" else "ni":
        values = set() if axis in layout.down + layout.across else {getattr(c, axis) for c in cells}
        if len(values - {None}) == 1:
            [value] = values - {None}
            is_target = axis == "i" and 1 <= value <= len(instance.targets)
            parts.append(target_label(instance, value - 1) if is_target else f"{axis} = {value}")
    if hints.counting != "from-1":
        parts.append(f"periods counted {hints.counting}")
    if hints.extra_periods:
        parts.append(f"{instance.horizon.periods} periods")
    if hints.restating:
        parts.append(f"as {hints.restating}")
    if hints.swapped:
        parts.append("targets {} and {} swapped".format(*hints.swapped))
    return f"{symbols}: {'; '.join(parts)}"
