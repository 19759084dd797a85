"""`search`: a smallest counterexample to a claim, confirmed by the definition solver."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.model.arguments import read_seconds, require_instance
from exact.model.hypotheses import MONOTONE_Q, first_rise, hypotheses
from exact.model.instance import Instance
from exact.model.schedule import schedule_of
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.claims.assumptions import Question, read_assumptions
from proofs_check.claims.checking import read_claim
from proofs_check.claims.ranges import conditions
from proofs_check.claims.verdicts import dropped_phrase
from proofs_check.generation.editable_instance import read_dropped
from proofs_check.searching.converse import breaking_instance
from proofs_check.searching.counterexamples import Counterexample, confirmed, counterexample_details
from proofs_check.searching.problem import Problem, Size
from proofs_check.settling.investigation import Investigation
from proofs_check.settling.results import scope_sentences

DEFAULT_SECONDS = 20
_WORK_TO_SHRINK = 12_000


@dataclass(frozen=True, repr=False)
class Search(Result):
    """What `search` found. Without a counterexample the claim is open, unless it is proved.

    Attributes
    ----------
    claim, dropped, assumed, strict, seed
        The question.
    counterexample : Counterexample or None
    proved : bool
    instances_tried, comparisons : int
    largest_tried : Size or None
    instances_admitted, where, timed_out
        As in a `Settlement`.
    """

    claim: str
    dropped: tuple[str, ...]
    strict: bool
    seed: int
    counterexample: Counterexample | None
    proved: bool
    instances_tried: int
    comparisons: int
    largest_tried: Size | None
    assumed: tuple[str, ...] = ()
    instances_admitted: int = 0
    where: tuple[str, ...] = ()
    timed_out: bool = False
    _scope: tuple[str, ...] = field(default=(), compare=False)

    @property
    def vacuous(self) -> bool:
        """Whether the claim was never put to the test."""
        return not (self.counterexample or self.proved or self.comparisons)

    def _answer(self) -> str:
        terms = dropped_phrase(self.dropped, self.assumed)
        if found := self.counterexample:
            return f"false, at size {found.size}: {self.claim}, {terms}"
        if self.proved:
            return f"proved: {self.claim}, {terms}"
        kind = "strict counterexample" if self.strict else "counterexample"
        tried = f"{self.instances_tried:,} instances"
        finding = f"vacuous or undecided on {tried}" if self.vacuous else f"no {kind} in {tried}"
        return f"{finding}, which is no proof: {self.claim}, {terms}"

    def _details(self) -> Iterator[Table | str]:
        yield from counterexample_details(self.counterexample)


def read_problem(
    claim: str,
    drop: str | Iterable[str],
    assume: str | Iterable[str],
    strict: bool = False,
    keep_rewards: Instance | None = None,
    keep_horizon: Instance | None = None,
) -> Problem:
    if keep_rewards is not None and keep_horizon is not None:
        raise InputError("keeping both rewards and horizon leaves nothing to search; use check")
    dropped, question = read_dropped(drop), Question([read_claim(claim)], read_assumptions(assume))
    # What is kept cannot be made to meet a hypothesis that it breaks, or may break.
    for kept, is_horizon in ((keep_rewards, False), (keep_horizon, True)):
        if kept is not None:
            require_instance(kept)
            met = hypotheses(kept)
            dropped |= {
                name for name in met if not met[name] and (name == MONOTONE_Q) == is_horizon
            }
    question.require_periods(dropped)
    if question.primed - {"q"} and (keep_rewards or question.claims[0].needs_raised):
        raise InputError(
            "here the second instance may differ only in q; leave out other primed data"
        )
    if "q" in question.primed and keep_horizon and not keep_horizon.raised:
        raise InputError("a claim about q' needs [raised] in the horizon that is kept")
    return Problem(question, dropped, bool(strict), keep_rewards, keep_horizon)


def _from_the_converse(problem: Problem) -> Counterexample | None:
    if problem.kept_horizon is None or problem.claim.id != "corollary" or problem.assumed:
        return None
    horizon = problem.kept_horizon.horizon
    n = first_rise(schedule_of(horizon))
    if n is None:
        return None
    return confirmed(problem, (breaking_instance(horizon, n), None), "built from the converse", n)


def search(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    strict: bool = False,
    keep_rewards: Instance | None = None,
    keep_horizon: Instance | None = None,
    seed: int = 0,
    seconds: float = DEFAULT_SECONDS,
    assume: str | Iterable[str] = (),
) -> Search:
    """Look for a smallest instance that meets the hypotheses kept and breaks a claim.

    Parameters
    ----------
    claim : str
        An id, or an expression.
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.
    strict : bool
        Whether the failure must survive every way of breaking ties.
    keep_rewards, keep_horizon : Instance, optional
        Keep this part, and find the other. A hypothesis that it is not known to meet counts as
        dropped.
    seed : int
    seconds : float
        When to give up.
    assume : str or iterable of str
        Statements that an instance must meet at every point.

    Returns
    -------
    Search

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> print(search("k(n,m,i) < 2").counterexample.size)
    (2,1,1)
    """
    problem = read_problem(claim, drop, assume, strict, keep_rewards, keep_horizon)
    seed, seconds = to_integer(seed, "seed", least=0), read_seconds(seconds)
    found, assumed = _from_the_converse(problem), tuple(x.id for x in problem.question.assumptions)
    investigation = Investigation(problem, seed, time.monotonic() + seconds)
    done = investigation.search
    if not found:
        investigation.run()
        with investigation.in_time():
            while not (done.found or investigation.proof):
                done.run(_WORK_TO_SHRINK)
        found = investigation.counterexample(_WORK_TO_SHRINK, _WORK_TO_SHRINK)
    proved = bool(investigation.proof and not investigation.idle)
    counts = done.tried, done.comparisons, done.largest_tried()
    question = problem.claim.id, tuple(sorted(problem.dropped)), problem.strict, seed
    forms = problem.claim.forms
    rest = done.admitted, conditions(forms), investigation.timed_out
    scope = scope_sentences(forms, problem.dropped, investigation.proof) if proved else ()
    return Search(*question, found, proved, *counts, assumed, *rest, scope)
