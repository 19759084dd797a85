"""`search`: a smallest counterexample to a claim, confirmed by the definition solver."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.model.arguments import read_seconds, require_instance
from exact.model.hypotheses import CONCAVE, MONOTONE_Q, NONDECREASING, first_rise, hypotheses
from exact.model.instance import Instance
from exact.model.schedule import schedule_of
from proofs_check.claims.checking import read_claim
from proofs_check.claims.verdicts import Witness
from proofs_check.generation.editable_instance import Draft, read_dropped
from proofs_check.proving.paper_proofs import is_proved_without
from proofs_check.proving.z3_thread import uses_z3
from proofs_check.searching.calculation import calculation
from proofs_check.searching.converse import breaking_instance
from proofs_check.searching.problem import Problem, Size, size_of
from proofs_check.searching.random_search import RandomSearch
from proofs_check.searching.shrinking import shrink

DEFAULT_SECONDS = 20
# The share of `seconds` that z3 may add, to settle whether a find is the smallest.
_SHARE_FOR_MINIMALITY = 0.15


@dataclass(frozen=True)
class Counterexample:
    """An instance on which a claim fails, confirmed by the definition solver.

    Attributes
    ----------
    instance : Instance
    witness : Witness
    size : Size
    calculation : tuple of str
        The arithmetic, for a reader with a pencil.
    minimality : str
        "proved smallest", "smallest found" or "built from the converse".
    """

    instance: Instance
    witness: Witness
    size: Size
    calculation: tuple[str, ...]
    minimality: str


@dataclass(frozen=True)
class Search:
    """What `search` found. Without a counterexample the claim is open, unless it is proved.

    Attributes
    ----------
    claim, dropped, strict, seed
        The question.
    counterexample : Counterexample or None
    proved : bool
    instances_tried, comparisons : int
    largest_tried : Size or None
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

    @property
    def vacuous(self) -> bool:
        """Whether the claim was never put to the test."""
        return not (self.counterexample or self.proved or self.comparisons)


def _read_problem(
    claim: str,
    drop: str | Iterable[str],
    strict: bool,
    keep_rewards: Instance | None,
    keep_horizon: Instance | None,
) -> Problem:
    if keep_rewards is not None and keep_horizon is not None:
        raise InputError("keeping both rewards and horizon leaves nothing to search; use check")
    dropped = read_dropped(drop)
    # What is kept cannot be made to meet a hypothesis that it breaks, or may break.
    for kept, names in ((keep_rewards, (CONCAVE, NONDECREASING)), (keep_horizon, (MONOTONE_Q,))):
        if kept is not None:
            require_instance(kept)
            met = hypotheses(kept)
            dropped |= {name for name in names if not met[name]}
    return Problem(read_claim(claim), dropped, bool(strict), keep_rewards, keep_horizon)


def _confirmed(
    problem: Problem, instance: Instance, minimality: str, periods: int | None = None
) -> Counterexample:
    witness = problem.witness(instance, periods)
    if witness and witness.raised and not instance.raised:
        instance = Instance(instance.units, instance.targets, instance.horizon, witness.raised)
        witness = problem.witness(instance, periods)
    if witness is None:
        raise AssertionError("the definition solver does not confirm the counterexample")
    lines = calculation(instance, witness)
    return Counterexample(instance, witness, size_of(instance), lines, minimality)


def _from_the_converse(problem: Problem) -> Counterexample | None:
    if problem.kept_horizon is None or problem.claim.id != "corollary":
        return None
    horizon = problem.kept_horizon.horizon
    n = first_rise(schedule_of(horizon))
    if n is None:
        return None
    return _confirmed(problem, breaking_instance(horizon, n), "built from the converse", n)


@uses_z3
def _smallest(problem: Problem, draft: Draft, seconds: float) -> Counterexample:
    from proofs_check.searching.minimality import smaller_one

    if problem.kept_rewards or problem.kept_horizon:
        return _confirmed(problem, problem.instance(draft), "smallest found")
    deadline = time.monotonic() + seconds
    while isinstance(found := smaller_one(problem, size_of(draft.instance()), deadline), Draft):
        draft = shrink(problem, found, deadline + seconds)
    minimality = "proved smallest" if found == "none" else "smallest found"
    return _confirmed(problem, draft.instance(), minimality)


def search(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    strict: bool = False,
    keep_rewards: Instance | None = None,
    keep_horizon: Instance | None = None,
    seed: int = 0,
    seconds: float = DEFAULT_SECONDS,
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
    problem = _read_problem(claim, drop, strict, keep_rewards, keep_horizon)
    seed = to_integer(seed, "seed", least=0)
    seconds = read_seconds(seconds)
    found = _from_the_converse(problem)
    proved = found is None and is_proved_without(problem.claim.id, problem.dropped, seconds)
    hunt = RandomSearch(problem, Random(seed), time.monotonic() + seconds)
    if found is None and not proved:
        hunt.run()
        if hunt.best is not None:
            found = _smallest(problem, hunt.best, seconds * _SHARE_FOR_MINIMALITY)
    return Search(
        problem.claim.id,
        tuple(sorted(problem.dropped)),
        problem.strict,
        seed,
        found,
        proved,
        hunt.tried.total(),
        hunt.comparisons,
        hunt.largest_tried(),
    )
