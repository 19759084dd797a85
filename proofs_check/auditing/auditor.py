"""`audit`: a printed table of k, V or Vbar against the truth, cell by cell."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import get_args

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, Located, unknown
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.arguments import require_instance
from exact.model.instance import Instance, target_index
from exact.results.solution import Solution
from proofs_check.auditing.judging import AuditCell, CellVerdict, judged, solve_for
from proofs_check.auditing.reading.labels import AXES
from proofs_check.auditing.reading.layouts import SYMBOLS, Hints, Layout
from proofs_check.auditing.reading.printed_numbers import MARKS
from proofs_check.auditing.reading.table_files import read_table
from proofs_check.auditing.slips import Slip, explanations
from proofs_check.claims.verdicts import Outcome


@dataclass(frozen=True)
class Audit:
    """A table judged cell by cell, as `audit` returns it.

    Attributes
    ----------
    solution : Solution
        The truth.
    cells : tuple of AuditCell
    skipped : int
        How many cells were blank.
    reading : str
        How the table was understood.
    notes : tuple of str
        What was passed over.
    slips : tuple of Slip
        Readings under which every cell would be right.
    """

    solution: Solution = field(repr=False)
    cells: tuple[AuditCell, ...]
    skipped: int
    reading: str
    notes: tuple[str, ...]
    slips: tuple[Slip, ...]

    @property
    def counts(self) -> dict[str, int]:
        """How many cells have each verdict."""
        counted = Counter(cell.verdict for cell in self.cells)
        return {verdict: counted[verdict] for verdict in get_args(CellVerdict)}

    @property
    def verdict(self) -> Outcome:
        """It fails if a cell is wrong, and is undecided if one is."""
        counts = self.counts
        return "fails" if counts["wrong"] else "undecided" if counts["undecided"] else "holds"

    def __bool__(self) -> bool:
        raise TypeError("an audit has three outcomes; compare .verdict with 'holds'")


def _choice(what: str, word: str | None, choices: Iterable[str]) -> str | None:
    if word is not None and str(word).strip().lower() not in choices:
        raise unknown(what, word, choices)
    return word and word.strip().lower()


def audit(
    instance: Instance,
    table: FilePath | bytes,
    *,
    of: str | None = None,
    target: int | str | None = None,
    period: int | None = None,
    rows: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Audit:
    """Judge every cell of a printed table.

    The options say what the table's own labels do not, and overrule its corner and its title.

    Parameters
    ----------
    instance : Instance
        The instance.
    table : str, path or bytes
        A file, or its content.
    of : {'k', 'v', 'vbar'}, optional
        What the cells are.
    target : int or str, optional
        The table's target.
    period : int, optional
        The table's period.
    rows : {'n', 'm', 'i'}, optional
        The index that runs down.
    sheet : str, optional
        The sheet of an xlsx file.
    decimal : {'point', 'comma'}, optional
        The decimal mark, if it is in doubt.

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
    fixed = {} if target is None else {"i": target_index(instance, target) + 1}
    if period is not None:
        fixed["n"] = to_integer(period, "period", least=1)
    hints = Hints(_choice("kind of table", of, SYMBOLS), _choice("index", rows, AXES), fixed)
    mark = MARKS.get(_choice("decimal mark", decimal, MARKS) or "")
    in_the_table = Located("table" if isinstance(table, bytes) else storage.display_name(table))
    with in_the_table:
        data = table if isinstance(table, bytes) else storage.read_bytes(table)
        layout = _without_closing_zeros(read_table(data, instance, hints, sheet, mark), instance)
    with Located("solving the instance"):
        solution = solve_for(layout.entries, instance)
    with in_the_table:
        cells = tuple(cell for _, cell in sorted(judged(layout.entries, solution)))
        has_faults = any(cell.verdict == "wrong" for cell in cells)
        slips = explanations(layout, solution) if has_faults else ()
        if not slips and all(cell.computed is None for cell in cells):
            raise InputError(
                f"read as {layout.reading}, the table has no cell to compare: {cells[0].remark}; "
                "check the instance and --rows"
            )
    return Audit(solution, cells, layout.skipped, layout.reading, tuple(layout.notes), slips)


def _without_closing_zeros(layout: Layout, instance: Instance) -> Layout:
    """Many tables show the zeros that follow the last period, where the recursion starts."""
    after = (instance.horizon.periods or -2) + 1
    closing = [entry for entry in layout.entries if entry.n == after]
    others = [entry for entry in layout.entries if entry.n != after]
    if not closing or not others or any(e.of == "k" or e.figure.value for e in closing):
        return layout
    note = f"The zeros in period {after}, which follows the last, were skipped."
    return replace(
        layout, entries=others, skipped=layout.skipped + len(closing), notes=[*layout.notes, note]
    )
