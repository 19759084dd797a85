"""`scan`: doubles clear the points that they can, and the definition solver judges the rest."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from exact import limits, progress
from exact.errors import InputError, InputWarning
from exact.evaluating.narrowing import Precision
from exact.model.arguments import read_digits, require_instance
from exact.model.hypotheses import RESTRICTIONS
from exact.model.instance import Instance, table_of
from exact.model.variations import at_point, is_size, located
from exact.solvers.driver import DEFAULT_DIGITS
from proofs_check import signals
from proofs_check.claims.assumptions import Question
from proofs_check.claims.checking import read_question, subject_for
from proofs_check.claims.costs import Shape, numbers_at_once
from proofs_check.claims.reach import reach_for
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import names_of, parameters_in
from proofs_check.columns import (
    UNDECIDED,
    UNDER,
    Column,
    closed_expression,
    follows_a_rule,
    outcomes_at,
    read_column,
)
from proofs_check.scanning import bounded_doubles
from proofs_check.scanning.grids import Axis, Doubles, Span, point_at, read_axes
from proofs_check.scanning.interval_claims import Unsupported, surely_holds
from proofs_check.scanning.results import GridPoint, Scan, ScanFailure, ScanRow
from proofs_check.workers import WorkersLost, in_order, read_jobs

_LARGEST_BATCH, _BATCH_WITHOUT_DOUBLES = 512, 8
_NUMBERS_IN_A_BATCH = 1_000_000
# On a part of an endless horizon, a claim is not shown to hold.
_PARTIAL = "partial"


@dataclass(frozen=True)
class _Task:
    instance: Instance
    axes: tuple[Axis, ...]
    claim: str | None
    rule: str | None
    columns: tuple[Column, ...]
    precision: Precision

    @property
    def may_use_doubles(self) -> bool:
        """They serve a claim alone, on many instances of one size."""
        return not (self.columns or any(is_size(self.instance, x.name) for x in self.axes))

    @property
    def question(self) -> Question:
        return read_question([self.claim or ""], (), self.rule, names_of(self.instance.parameters))


_doubles = lru_cache(maxsize=1)(Doubles)


def _numbers_for_a_point(task: _Task, periods: int | None) -> int | None:
    """How many doubles one point takes; None if they are of no use."""
    if not task.may_use_doubles:
        return None
    question, instance = task.question, task.instance
    claim, shape = question.claims[0], Shape(instance.units, len(instance.targets), periods or 0)
    if not (periods and claim.forms) or claim.needs_raised or question.has_primes:
        return None
    if question.follows_the_rule or question.bounds_named or question.parameters:
        return None
    tables = periods * shape.targets * (shape.units + 1)
    count = max(tables, *(numbers_at_once(tree, shape, 0) for tree in claim.forms))
    return count if count <= 10 * _NUMBERS_IN_A_BATCH else None


def _cleared(task: _Task, indices: range) -> set[int]:
    """The points at which bounds in doubles show that the claim holds."""
    if not task.may_use_doubles:
        return set()
    doubles, cleared = _doubles(task.instance, task.axes), set[int]()
    forms = task.question.claims[0].forms
    by_shape: dict[tuple[int, ...], dict[int, Any]] = defaultdict(dict)
    for index in indices:
        data = doubles.at(index)
        by_shape[tuple(len(data[name]) for name in "qsrR")][index] = data
    for (periods, targets, *_), group in by_shape.items():
        if _numbers_for_a_point(task, periods):
            data = {
                name: np.array([x[name] for x in group.values()], dtype=float) for name in "qrRsL"
            }
            data = {name: np.ascontiguousarray(np.moveaxis(x, 0, -1)) for name, x in data.items()}
            shape = Shape(task.instance.units, targets, periods)
            with suppress(Unsupported), np.errstate(all="ignore"):
                if not any(np.isnan(table).any() for table in data.values()):
                    holds = surely_holds(forms, bounded_doubles.solve(data), shape)
                    cleared.update(index for index, does in zip(group, holds, strict=True) if does)
    return cleared


def _judged(task: _Task, indices: range) -> list[tuple[GridPoint, str, Any]]:
    """The verdict and the witness at each point that had to be solved exactly."""
    question, judged = task.question, list[tuple[GridPoint, str, Any]]()
    cleared = _cleared(task, indices)
    for point in (point_at(task.axes, index) for index in indices if index not in cleared):
        with located(point):
            instance = at_point(task.instance, point)
            other, reach = question.second_instance(instance, None), reach_for(question, instance)
            subject = subject_for(question, instance, other, periods=reach and reach.periods)
            tally = question.examine(question.claims[0], subject, True, Tally(until="any"))
        is_partial = tally.is_partial and tally.outcome == "holds"
        judged.append((point, _PARTIAL if is_partial else tally.outcome, tally.witness))
    return judged


def _row(task: _Task, index: int) -> ScanRow:
    point = point_at(task.axes, index)
    outcomes = outcomes_at(task.instance, point, task.columns, task.precision)
    undecided = tuple(at for at, each in enumerate(outcomes) if each.lack == UNDECIDED)
    return ScanRow(point, tuple(each.value for each in outcomes), undecided)


def _run_batch(
    task: _Task, indices: range
) -> tuple[int, list[tuple[GridPoint, str, Any]], list[ScanRow]]:
    """The number of points, what was judged of the claim, and the rows to show."""
    with progress.listening(None), warnings.catch_warnings(action="ignore", category=InputWarning):
        judged = [] if task.claim is None else _judged(task, indices)
        rows = [_row(task, index) for index in indices] if task.columns else []
    return len(indices), judged, rows


def _columns(instance: Instance, show: Sequence[str], rules: Sequence[str]) -> tuple[Column, ...]:
    """Under several rules, an expression that follows one has a column for each."""
    headings = []
    for text in show:
        if rules[1:] and UNDER not in text and follows_a_rule(closed_expression(text, instance)):
            headings += [f"{text}{UNDER}{rule}" for rule in rules]
        else:
            headings.append(text)
    columns = (read_column(x, instance, rules[0] if rules else None) for x in headings)
    return tuple({column.heading: column for column in columns}.values())


def _task(
    instance: Instance,
    grid: Mapping[str, Span],
    claim: str | None,
    rules: Sequence[str],
    show: Sequence[str],
    precision: Precision,
) -> _Task:
    if claim is None and not show:
        raise InputError("there is nothing to scan; give --claim or --show")
    if claim is not None and rules[1:]:
        raise InputError("a claim speaks of one rule; give one --rule, or leave out --claim")
    columns, rule = _columns(instance, show, rules), rules[0] if len(rules) == 1 else None
    named = parameters_in(*(tree for column in columns for tree in column.trees))
    is_followed = any(column.rule for column in columns)
    if claim is not None:
        question = read_question([claim], (), rule, names_of(instance.parameters))
        if not is_followed:
            question.warn_of_the_idle()
        table = table_of(instance)
        steady = zip(RESTRICTIONS, (table.chances_steady, table.rewards_steady), strict=False)
        question.require_periods({name for name, period in steady if period != 1})
        claim, rule, named = question.claims[0].id, question.rule_id, named | question.parameters
    elif rules and not is_followed:
        message = "--rule has no effect, since nothing shown names W or Wbar"
        warnings.warn(message, InputWarning, stacklevel=3)
    return _Task(instance, read_axes(instance, grid, named), claim, rule, columns, precision)


def _batch_size(task: _Task) -> int:
    numbers = _numbers_for_a_point(task, task.instance.horizon.periods)
    if numbers is None:
        return _BATCH_WITHOUT_DOUBLES
    return min(_LARGEST_BATCH, 1 + _NUMBERS_IN_A_BATCH // numbers)


def _several(given: str | Iterable[str] | None) -> list[str]:
    if given is None:
        return []
    return [str(given)] if isinstance(given, str | int) else list(given)


def scan(
    instance: Instance,
    grid: Mapping[str, Span],
    claim: str | None = None,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    rule: str | Iterable[str] | None = None,
    show: str | Iterable[str] = (),
    digits: int = DEFAULT_DIGITS,
    enclose: bool = False,
) -> Scan:
    """Decide a claim, or tabulate some expressions, at every point of a grid.

    Parameters
    ----------
    instance : Instance
    grid : mapping of str to (low, high, step)
        By the name of a parameter, or 'units' or 'periods'. Both ends are included. A list of
        values is given as `{"values": [1, 2, 5]}`, or as the text "[1, 2, 5]".
    claim : str, optional
        An id, or an expression.
    jobs : int
        How many processes; 0 is one for each core.
    scheduler : str, optional
        The address of a Dask cluster.
    rule : str or iterable of str, optional
        The formula in n, m and i whose values are W and Wbar. There may be several if there is no
        claim.
    show : str or iterable of str
        Expressions with no free index.
    digits : int
        The terms of an expression that is not exact are at most 10**-digits wide.
    enclose : bool
        Whether to show bounds even where the values could be exact.

    Returns
    -------
    Scan

    Raises
    ------
    InputError
        If an argument cannot be used, or some point gives no instance.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> scan(coin, {"periods": (1, 3, 1)}, show="Vbar(1,M)").rows[-1].values
    (Fraction(7, 8),)
    """
    require_instance(instance)
    precision = Precision(read_digits(digits), encloses=enclose)
    task = _task(instance, grid, claim, _several(rule), _several(show), precision)
    count, jobs = math.prod(axis.count for axis in task.axes), read_jobs(jobs)
    limits.TABLE_CELLS.enforce(count * len(task.columns), "use a coarser grid")
    size = _batch_size(task)
    starts = range(0, count, size)
    batches = (range(start, min(start + size, count)) for start in starts)
    rows: list[ScanRow] = []
    done, solved_exactly, error = 0, 0, None
    doubtful: list[tuple[GridPoint, str, Any]] = []
    try:
        with closing(
            in_order(partial(_run_batch, task), batches, jobs if starts[1:] else 1, scheduler)
        ) as finished:
            for length, judged, shown in progress.tracked(finished, len(starts), "scanning"):
                doubtful += (each for each in judged if each[1] != "holds")
                solved_exactly += len(judged)
                rows += shown
                done += length
    except KeyboardInterrupt:
        signals.acknowledge()
    except WorkersLost as lost:
        error = str(lost)
    return Scan(
        claim=task.claim or "",
        points=done,
        holds=done - len(doubtful) if task.claim else 0,
        undecided=tuple(point for point, outcome, _ in doubtful if outcome != "fails"),
        failures=tuple(ScanFailure(point, witness) for point, _, witness in doubtful if witness),
        solved_exactly=solved_exactly,
        interrupted=done < count,
        error=error,
        axes=task.axes,
        partial=sum(outcome == _PARTIAL for _, outcome, _ in doubtful),
        rule=task.rule,
        show=tuple(column.heading for column in task.columns),
        rows=tuple(rows),
    )
