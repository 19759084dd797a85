"""What a stress run returns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from exact.model.instance import Instance
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.claims.verdicts import Outcome, worst
from proofs_check.reported import Reported

# The rows in which seqalloc is itself put to the test.
CROSS_CHECK, BOUNDS_IN_ORDER = SELF_CHECKS = ("solvers-agree", "bounds-in-order")


@dataclass(frozen=True, repr=False)
class StressFailure(Result):
    """The first instance of a run on which a claim failed.

    Attributes
    ----------
    index : int
        Its number in the run.
    instance : Instance
    description : str
        What went wrong.
    replay : str
        The command that shows it again.
    other : Instance or None
        The second instance, if primes name one.
    """

    index: int
    instance: Instance
    description: str
    replay: str
    other: Instance | None = None

    def _answer(self) -> str:
        return f"instance {self.index}: {self.description}"

    def _details(self) -> Iterator[Table | str]:
        yield self.replay


@dataclass(frozen=True, repr=False)
class StressRow(Result):
    """One claim on one family of instances.

    Attributes
    ----------
    claim, family : str
    instances, failures, skipped : int
        The instances checked, those on which it failed, and those on which it passed a limit or
        a bound was refused.
    comparisons, tight, undecided : int
        Counts of comparisons.
    first_failure : StressFailure or None
    least_slack : Fraction or None
        The least that the guided search left, as a share of the largest reward.
    skipped_because : str or None
    """

    claim: str
    family: str
    instances: int = 0
    comparisons: int = 0
    tight: int = 0
    undecided: int = 0
    failures: int = 0
    first_failure: StressFailure | None = None
    least_slack: Fraction | None = None
    skipped: int = 0
    skipped_because: str | None = None

    @property
    def verdict(self) -> Outcome:
        if self.failures:
            return "fails"
        return "holds" if self.comparisons and not (self.undecided or self.skipped) else "undecided"

    def _answer(self) -> str:
        return (
            f"{self.failures:,} of {self.instances:,} instances fail, with {self.undecided:,} of "
            f"{self.comparisons:,} comparisons undecided: {self.claim} on {self.family}"
        )


def combined(rows: Iterable[StressRow], claim: str, family: str) -> StressRow:
    listed = list(rows)
    failures = [row.first_failure for row in listed if row.first_failure]
    return StressRow(
        claim,
        family,
        sum(row.instances for row in listed),
        sum(row.comparisons for row in listed),
        sum(row.tight for row in listed),
        sum(row.undecided for row in listed),
        sum(row.failures for row in listed),
        min(failures, key=lambda failure: failure.index, default=None),
        min((row.least_slack for row in listed if row.least_slack is not None), default=None),
        sum(row.skipped for row in listed),
        min(filter(None, (row.skipped_because for row in listed)), default=None),
    )


@dataclass(frozen=True, repr=False)
class Stress(Reported):
    """What `stress` found.

    Attributes
    ----------
    seed, dropped, instances
        The run.
    interrupted : bool
        Whether it stopped early, with the instances finished so far.
    rows : tuple of StressRow
        Each claim on each family; `totals` has each claim on all.
    error : str or None
        Why it stopped, if the workers were lost.
    assumed : tuple of str
    not_admitted : int
        How many of the instances broke an assumption, and were not checked.
    rule : str or None
    """

    seed: int
    dropped: tuple[str, ...]
    instances: int
    interrupted: bool
    rows: tuple[StressRow, ...]
    error: str | None = None
    assumed: tuple[str, ...] = ()
    not_admitted: int = 0
    rule: str | None = None

    @property
    def totals(self) -> tuple[StressRow, ...]:
        claims = dict.fromkeys(row.claim for row in self.rows)
        return tuple(
            combined((row for row in self.rows if row.claim == claim), claim, "all")
            for claim in claims
        )

    @property
    def verdict(self) -> Outcome:
        """Here "holds" means only that nothing was found."""
        return worst(
            row.verdict for row in self.totals if row.claim not in SELF_CHECKS or row.failures
        )

    def _answer(self) -> str:
        failed = ", ".join(row.claim for row in self.totals if row.failures)
        calm = (
            "no failure" if self.verdict == "holds" else "no failure, but some claim is undecided"
        )
        finding = f"failures of {failed}" if failed else f"{calm}, which is no proof"
        stopped = ", interrupted" if self.interrupted else ""
        return f"{self.instances:,} instances{stopped}: {finding}"
