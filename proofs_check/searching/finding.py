"""`search`: a smallest counterexample to a claim, confirmed by the definition solver."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from exact.assumptions import CONCAVE, MONOTONE_Q, NONDECREASING, first_rise, hypotheses
from exact.errors import InputError, Located
from exact.horizon import schedule_of
from exact.instance import Instance
from exact.numbers import to_integer
from exact.options import read_seconds, require_instance
from proofs_check.claims.checking import read_claim
from proofs_check.claims.verdicts import Witness
from proofs_check.drafts import Draft, read_dropped
from proofs_check.searching.calculation import calculation
from proofs_check.searching.converse import breaking_instance
from proofs_check.searching.problem import Problem, Size, size_of
from proofs_check.searching.sampling import Hunt
from proofs_check.searching.shrinking import shrink
from proofs_check.smt.proving import is_proved_without
from proofs_check.smt.session import uses_z3

DEFAULT_SECONDS = 20
# The share of `seconds` that z3 may add, to settle whether a find is the smallest.
_SHARE_FOR_MINIMALITY = 0.15


@dataclass(frozen=True)
class Counterexample:
    """`minimality` is "proved smallest", "smallest found" or "built from the converse"."""

    instance: Instance
    witness: Witness
    size: Size
    calculation: tuple[str, ...]
    minimality: str


@dataclass(frozen=True)
class Search:
    """Without a counterexample the claim is still open, unless it is `proved`."""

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
    """Look for a smallest instance on which the claim fails and every hypothesis kept holds.

    With `strict`, the failure must survive every way of breaking ties. A hypothesis that the
    kept rewards or horizon are not known to meet counts as dropped.
    """
    problem = _read_problem(claim, drop, strict, keep_rewards, keep_horizon)
    with Located("seed"):
        seed = to_integer(seed, least=0)
    seconds = read_seconds(seconds)
    found = _from_the_converse(problem)
    proved = found is None and is_proved_without(problem.claim.id, problem.dropped, seconds)
    hunt = Hunt(problem, Random(seed), time.monotonic() + seconds)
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
