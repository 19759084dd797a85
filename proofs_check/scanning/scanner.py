"""`scan`: doubles clear the points that they can, and the definition solver judges the rest."""

import math
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from exact import progress
from exact.arithmetic.rationals import NumberLike
from exact.errors import InputWarning
from exact.model.arguments import require_instance
from exact.model.hypotheses import RESTRICTIONS
from exact.model.instance import Instance, table_of, with_values
from proofs_check import signals
from proofs_check.claims.assumptions import Question
from proofs_check.claims.checking import read_question, subject_for
from proofs_check.claims.costs import Shape, numbers_at_once
from proofs_check.claims.reach import reach_for
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import names_of
from proofs_check.claims.verdicts import Outcome, Witness
from proofs_check.reported import Reported
from proofs_check.scanning import bounded_doubles
from proofs_check.scanning.grids import Axis, Doubles, located, point_at, read_axes
from proofs_check.scanning.interval_claims import Unsupported, surely_holds
from proofs_check.workers import WorkersLost, in_order, read_jobs

GridPoint = Mapping[str, Fraction]
_LARGEST_BATCH, _BATCH_WITHOUT_DOUBLES = 512, 8
_NUMBERS_IN_A_BATCH = 1_000_000
# On a part of an endless horizon, a claim is not shown to hold.
_PARTIAL = "partial"


def headings(axes: Sequence[Axis]) -> list[str]:
    """The parameters' names, told apart from the other columns of a table."""
    names = (axis.name for axis in axes)
    return [f"parameter {name}" if name in ("verdict", "witness") else name for name in names]


class ScanFailure(NamedTuple):
    """A point of a grid at which a claim fails.

    Attributes
    ----------
    at : mapping of str to Fraction
    witness : Witness
        From the definition solver.
    """

    at: GridPoint
    witness: Witness


@dataclass(frozen=True, repr=False)
class Scan(Reported):
    """A claim on a grid of parameter values, as `scan` returns it.

    Attributes
    ----------
    claim : str
    points, holds, solved_exactly : int
        How many points were judged; at how many it holds; and how many needed the definition
        solver.
    undecided : tuple of mapping
    failures : tuple of ScanFailure
    interrupted : bool
        Whether it stopped early, with the points judged so far.
    error : str or None
        Why, if the workers were lost.
    axes : tuple
        Each has a `name`, and its `low` end, `step` and `count`.
    partial : int
        At how many of the undecided points it holds in all the periods examined, of an endless
        horizon.
    rule : str or None
    """

    claim: str
    points: int
    holds: int
    undecided: tuple[GridPoint, ...] = field(repr=False)
    failures: tuple[ScanFailure, ...] = field(repr=False)
    solved_exactly: int
    interrupted: bool
    error: str | None
    axes: tuple[Axis, ...] = field(repr=False)
    partial: int = 0
    rule: str | None = None

    @property
    def verdict(self) -> Outcome:
        """It holds only if it does at every point of the whole grid."""
        if self.failures:
            return "fails"
        return "undecided" if self.undecided or self.interrupted else "holds"

    def __bool__(self) -> bool:
        raise TypeError("a scan has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        stopped = "interrupted; " if self.interrupted else ""
        return (
            f"{stopped}holds at {self.holds:,}, fails at "
            f"{len(self.failures):,} and is undecided at {len(self.undecided):,} points: "
            f"{self.claim}"
        )


@dataclass(frozen=True)
class _Task:
    instance: Instance
    axes: tuple[Axis, ...]
    claim: str
    rule: str | None

    @property
    def question(self) -> Question:
        return read_question([self.claim], (), self.rule, names_of(self.instance.parameters))


_doubles = lru_cache(maxsize=1)(Doubles)


def _numbers_for_a_point(task: _Task, periods: int | None) -> int | None:
    """How many doubles one point takes; None if they are of no use."""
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


def _run_batch(task: _Task, indices: range) -> tuple[int, list[tuple[GridPoint, str, Any]]]:
    """The number of points, and the verdict and witness at each that was solved exactly."""
    question, judged = task.question, list[tuple[GridPoint, str, Any]]()
    with progress.listening(None), warnings.catch_warnings(action="ignore", category=InputWarning):
        cleared = _cleared(task, indices)
        for point in (point_at(task.axes, index) for index in indices if index not in cleared):
            with located(point):
                instance = with_values(task.instance, point)
                other, reach = (
                    question.second_instance(instance, None),
                    reach_for(question, instance),
                )
                subject = subject_for(question, instance, other, periods=reach and reach.periods)
                tally = question.examine(question.claims[0], subject, True, Tally(until="any"))
            is_partial = tally.is_partial and tally.outcome == "holds"
            judged.append((point, _PARTIAL if is_partial else tally.outcome, tally.witness))
    return len(indices), judged


def scan(
    instance: Instance,
    grid: Mapping[str, Sequence[NumberLike]],
    claim: str,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    rule: str | None = None,
) -> Scan:
    """Decide a claim at every point of a grid of parameter values.

    Parameters
    ----------
    instance : Instance
    grid : mapping of str to (low, high, step)
        Both ends are included.
    claim : str
        An id, or an expression.
    jobs : int
        How many processes; 0 is one for each core.
    scheduler : str, optional
        The address of a Dask cluster.
    rule : str, optional
        The formula in n, m and i whose values are W and Wbar.

    Returns
    -------
    Scan

    Raises
    ------
    InputError
        If an argument cannot be used, or some point gives no instance.
    """
    require_instance(instance)
    question = read_question([claim], (), rule, names_of(instance.parameters))
    question.warn_of_the_idle()
    read, table = question.claims[0], table_of(instance)
    steady = zip(RESTRICTIONS, (table.chances_steady, table.rewards_steady), strict=False)
    question.require_periods({name for name, period in steady if period != 1})
    task = _Task(instance, read_axes(instance, grid, question.parameters), read.id, rule)
    count, jobs = math.prod(axis.count for axis in task.axes), read_jobs(jobs)
    numbers = _numbers_for_a_point(task, instance.horizon.periods)
    size = (
        min(_LARGEST_BATCH, 1 + _NUMBERS_IN_A_BATCH // numbers)
        if numbers
        else _BATCH_WITHOUT_DOUBLES
    )
    starts = range(0, count, size)
    batches = (range(start, min(start + size, count)) for start in starts)
    done, solved_exactly, error = 0, 0, None
    doubtful: list[tuple[GridPoint, str, Any]] = []
    try:
        with closing(
            in_order(partial(_run_batch, task), batches, jobs if starts[1:] else 1, scheduler)
        ) as finished:
            for length, judged in progress.tracked(finished, len(starts), "scanning"):
                doubtful += (each for each in judged if each[1] != "holds")
                solved_exactly += len(judged)
                done += length
    except KeyboardInterrupt:
        signals.acknowledge()
    except WorkersLost as lost:
        error = str(lost)
    return Scan(
        claim=read.id,
        points=done,
        holds=done - len(doubtful),
        undecided=tuple(point for point, outcome, _ in doubtful if outcome != "fails"),
        failures=tuple(ScanFailure(point, witness) for point, _, witness in doubtful if witness),
        solved_exactly=solved_exactly,
        interrupted=done < count,
        error=error,
        axes=task.axes,
        partial=sum(outcome == _PARTIAL for _, outcome, _ in doubtful),
        rule=question.rule_id,
    )
