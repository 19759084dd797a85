"""`search`: a smallest counterexample to a claim, confirmed by the definition solver."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.model.arguments import read_seconds, require_instance
from exact.model.hypotheses import MONOTONE_Q, first_rise, hypotheses
from exact.model.instance import Instance
from exact.model.schedule import schedule_of
from proofs_check.claims import terms
from proofs_check.claims.assumptions import read_dropped
from proofs_check.claims.checking import read_question
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.ranges import conditions
from proofs_check.claims.verdicts import dropped_phrase
from proofs_check.proving.finding import solver
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.results import KERNEL
from proofs_check.proving.writing.statements import scope_sentences, vacuity_sentence
from proofs_check.reported import Reported
from proofs_check.searching.converse import breaking_instance
from proofs_check.searching.counterexamples import Counterexample, confirmed
from proofs_check.searching.investigation import Investigation
from proofs_check.searching.problem import Problem, Size

DEFAULT_SECONDS = 20
_WORK_TO_SHRINK = 12_000


@dataclass(frozen=True, repr=False)
class Search(Reported):
    """What `search` found. Without a counterexample the claim is open, unless it is proved.

    Attributes
    ----------
    claim, dropped, assumed, strict, seed
        The question.
    counterexample : Counterexample or None
    proved : bool
    instances_tried, comparisons : int
    largest_tried : Size or None
    instances_admitted, where, timed_out, vacuous, checked_by, scope, reason, rule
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
    vacuous: bool = False
    checked_by: tuple[str, ...] = ()
    scope: tuple[str, ...] = ()
    reason: str = ""
    rule: str | None = None

    @property
    def tested(self) -> bool:
        """Whether an instance was met on which the claim says something."""
        return bool(self.counterexample or self.comparisons)

    def _answer(self) -> str:
        terms = dropped_phrase(self.dropped, self.assumed, self.rule)
        if found := self.counterexample:
            return f"false, at size {found.size}: {self.claim}, {terms}"
        if self.proved:
            return f"proved: {self.claim}, {terms}"
        if self.vacuous:
            return f"vacuous: {self.claim}, {terms}"
        kind = "strict counterexample" if self.strict else "counterexample"
        tried = f"{self.instances_tried:,} instances"
        finding = f"no {kind} in {tried}" if self.tested else f"not put to the test by {tried}"
        return f"{finding}, which is no proof: {self.claim}, {terms}"


def read_problem(
    claim: str,
    drop: str | Iterable[str],
    assume: str | Iterable[str],
    strict: bool = False,
    keep_rewards: Instance | None = None,
    keep_horizon: Instance | None = None,
    rule: str | None = None,
    let: str | Iterable[str] = (),
) -> Problem:
    if keep_rewards is not None and keep_horizon is not None:
        raise InputError("keeping both rewards and horizon leaves nothing to search; use check")
    dropped, parameters = read_dropped(drop), terms.ParameterNames()
    # What is kept cannot be made to meet a hypothesis that it breaks, or may break.
    for kept, is_horizon in ((keep_rewards, False), (keep_horizon, True)):
        if kept is not None:
            require_instance(kept)
            parameters = terms.names_of(kept.parameters)
            met = hypotheses(kept)
            dropped |= {
                name for name in met if not met[name] and (name == MONOTONE_Q) == is_horizon
            }
    question = read_question([claim], assume, rule, parameters, let)
    question.warn_of_the_idle()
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


def _searched(investigation: Investigation) -> Counterexample | None:
    """After the usual turns, all the time that is left goes to random instances."""

    def draw_on() -> None:
        while not investigation.search.found:
            investigation.search.run(_WORK_TO_SHRINK)

    with solver.session():
        investigation.run()
        if not (investigation.proof or investigation.search.found):
            investigation.in_time(draw_on)
        return investigation.counterexample(work=_WORK_TO_SHRINK, below=_WORK_TO_SHRINK)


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
    rule: str | None = None,
    let: str | Iterable[str] = (),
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
    rule : str, optional
        The formula in n, m and i whose values are W and Wbar.
    let : str or iterable of str
        Names for any real numbers that meet the assumptions.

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
    problem = read_problem(claim, drop, assume, strict, keep_rewards, keep_horizon, rule, let)
    result, _ = search_with_proof(problem, seed, seconds)
    return result


def search_with_proof(
    problem: Problem, seed: int, seconds: float
) -> tuple[Search, Sequence[Theorem]]:
    """As `search`, with the theorems that prove the claim, if any do."""
    seed, seconds = to_integer(seed, "seed", least=0), read_seconds(seconds)
    investigation = Investigation(problem, seed=seed, deadline=time.monotonic() + seconds)
    found = _from_the_converse(problem) or _searched(investigation)
    proof, idle, drawn = investigation.proof, investigation.idle, investigation.search
    is_proved = bool(proof) and not idle
    scope: tuple[str, ...] = ()
    if is_proved:
        scope = scope_sentences(proof, problem.dropped, spell_out=problem.claim.id in CLAIMS)
    result = Search(
        claim=problem.claim.id,
        dropped=tuple(sorted(problem.dropped)),
        strict=problem.strict,
        seed=seed,
        counterexample=found,
        proved=is_proved,
        instances_tried=drawn.tried,
        comparisons=drawn.comparisons,
        largest_tried=drawn.largest_tried(),
        assumed=tuple(assumption.id for assumption in problem.question.assumptions),
        instances_admitted=drawn.admitted,
        where=conditions(problem.claim.forms),
        timed_out=investigation.timed_out,
        vacuous=idle is not None,
        checked_by=(KERNEL,) if proof else (),
        scope=scope,
        reason=vacuity_sentence(idle) if idle else "" if found else investigation.obstacle,
        rule=problem.question.rule_id,
    )
    return result, proof if is_proved else ()
