"""One batch of a stress run. An instance depends on the seed and its index alone."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from random import Random

from exact import progress
from exact.arithmetic.intervals import all_true
from exact.arithmetic.rationals import to_fraction
from exact.errors import LimitError
from exact.evaluating.bounds import BoundRefused
from exact.evaluating.following import Uncovered
from exact.model.instance import Instance, with_more_parameters
from proofs_check.claims.assumptions import Question
from proofs_check.claims.checking import read_question
from proofs_check.claims.paper import CLAIMS, Claim
from proofs_check.claims.rule_formulas import ANY, read_rule
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.generation.editable_instance import Draft
from proofs_check.generation.families import FAMILIES
from proofs_check.generation.fitting import drawn_inside
from proofs_check.generation.random_batches import REALS
from proofs_check.generation.second_instances import second_instance
from proofs_check.stressing import cross_check, guided, order_of_bounds
from proofs_check.stressing.results import (
    BOUNDS_IN_ORDER,
    CROSS_CHECK,
    SELF_CHECKS,
    StressFailure,
    StressRow,
)

GUIDED, INSIDE = "guided", "inside"
# The merge solver costs as much as several claims, so it is compared in some rounds only.
_ROUNDS_FOR_EACH_FAST_CHECK = 8
_SECOND_INSTANCES_TRIED = 8
_REFUSALS = (LimitError, BoundRefused, Uncovered)


@dataclass(frozen=True)
class Plan:
    seed: int
    claims: tuple[str, ...]
    families: tuple[str, ...]
    dropped: frozenset[str]
    families_were_chosen: bool
    assumed: tuple[str, ...] = ()
    rule: str | None = None
    let: tuple[str, ...] = ()

    @property
    def question(self) -> Question:
        return read_question(self.claims, self.assumed, self.rule, let=self.let)

    @cached_property
    def rota(self) -> list[str]:
        """The families in the order of their turns: each once, then those with more turns."""
        turns = {name: FAMILIES[name].turns if name in FAMILIES else 1 for name in self.families}
        if INSIDE in turns:  # the others may seldom meet the assumptions
            turns[INSIDE] = sum(turns.values())
        return [name for turn in range(max(turns.values())) for name in turns if turn < turns[name]]

    def family(self, index: int) -> str:
        return self.rota[index % len(self.rota)]

    def _inside(self, index: int) -> tuple[Instance, Instance | None]:
        return drawn_inside(Random(f"{self.seed}:{index}"), self.question, self.dropped)

    def draw(self, index: int, claims: Sequence[Claim]) -> tuple[Instance, dict[str, Fraction]]:
        """The instance with this index and, if it was guided, the slack left to its claim."""
        rng = Random(f"{self.seed}:{index}")
        if self.family(index) == INSIDE:
            return self._inside(index)[0], {}
        constants = {name: to_fraction(rng.choice(REALS)) for name in self.let}
        if self.family(index) != GUIDED:
            instance = FAMILIES[self.family(index)].instance(rng, self.dropped)
            return with_more_parameters(instance, constants), {}
        claim = claims[index // len(self.rota) % len(claims)]
        rule = self.question.rule

        def solved(draft: Draft) -> Subject:
            return Subject(with_more_parameters(draft.instance(), constants), rule=rule)

        draft = guided.start(rng, self.dropped, claim)
        draft, slack = guided.climb(rng, self.dropped, claim, draft, solved)
        instance = with_more_parameters(draft.instance(), constants)
        return instance, {claim.id: slack} if 0 < slack < 1 else {}

    def admitted(
        self, question: Question, instance: Instance, index: int
    ) -> tuple[Subject, bool | None]:
        """The instance solved, with any second one, and whether it meets the assumptions."""
        rng = Random(f"{self.seed}:{index}:second") if question.has_primes else None
        for _ in range(_SECOND_INSTANCES_TRIED if question.primed else 1):
            other = second_instance(rng, instance, question.primed, self.dropped) if rng else None
            other = self._inside(index)[1] if other and self.family(index) == INSIDE else other
            rule = question.rule or read_rule(ANY, may_be_any=True)
            subject = Subject(instance, lookahead=question.lookahead, other=other, rule=rule)
            try:
                met = all_true([assumption.met for assumption in question.assumed(subject)])
            except _REFUSALS:
                met = None
            if met is not False:
                break
        return subject, met

    def replay(self, index: int) -> str:
        words = f"seqalloc stress --seed {self.seed} --start {index} --count 1".split()
        options = {
            "--claim": () if self.claims == tuple(CLAIMS) else self.claims,
            "--assume": self.assumed,
            "--rule": () if self.rule is None else [self.rule],
            "--let": self.let,
            "--drop": sorted(self.dropped),
            "--family": self.families if self.families_were_chosen else (),
        }
        words += [word for flag, values in options.items() for v in values for word in (flag, v)]
        return shlex.join(words)


@dataclass(slots=True)
class _Counts:
    instances: int = 0
    comparisons: int = 0
    tight: int = 0
    undecided: int = 0
    failures: int = 0
    first_failure: StressFailure | None = None
    slacks: list[Fraction] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)

    def row(self, claim: str, family: str) -> StressRow:
        counts = self.instances, self.comparisons, self.tight, self.undecided, self.failures
        slack, skips = min(self.slacks, default=None), len(self.refusals)
        reason = min(self.refusals, default=None)
        return StressRow(claim, family, *counts, self.first_failure, slack, skips, reason)


def run_batch(plan: Plan, indices: range) -> list[StressRow]:
    question = plan.question
    claims, is_about_bounds = question.claims, bool(question.rule or question.bounds_named)
    # The order of the bounds has a row of its own only if it was asked about.
    rows = (*plan.claims, *(SELF_CHECKS if is_about_bounds else [CROSS_CHECK]))
    counts = {(row, family): _Counts() for row in rows for family in plan.families}

    def record(claim: str, tally: Tally, problem: object) -> None:
        count = counts[claim, plan.family(index)]
        count.instances += 1
        count.comparisons += tally.comparisons
        count.tight += tally.tight
        count.undecided += tally.undecided
        if claim in slacks:
            count.slacks.append(slacks[claim])
        if problem:
            count.failures += 1
            count.first_failure = count.first_failure or StressFailure(
                index, instance, str(problem), plan.replay(index), subject.other
            )

    def record_agreements(name: str, agreements: Sequence[tuple[str, bool]]) -> None:
        tally = Tally()
        tally.comparisons = len(agreements) * (instance.units + 1)
        disputed = (dispute for dispute, agreed in agreements if not agreed)
        record(name, tally, next(disputed, None))

    with progress.listening(None):
        for index in indices:
            instance, slacks = plan.draw(index, claims)
            subject, met = plan.admitted(question, instance, index)
            if met is False:
                continue
            for claim in claims:
                tally = Tally()
                try:
                    question.examine(claim, subject, met, tally)
                except _REFUSALS as refusal:
                    if not tally.witness:
                        counts[claim.id, plan.family(index)].refusals.append(str(refusal))
                        continue
                record(claim.id, tally, tally.witness)
            with_fast_methods = index // len(plan.rota) % _ROUNDS_FOR_EACH_FAST_CHECK == 0
            compared = cross_check.agreements(subject, with_fast_methods=with_fast_methods)
            agreements = [(f"the solvers disagree on {row}", agreed) for row, agreed in compared]
            if is_about_bounds:
                record_agreements(BOUNDS_IN_ORDER, list(order_of_bounds.agreements(subject)))
            elif with_fast_methods and order_of_bounds.is_small(subject):
                agreements += order_of_bounds.agreements(subject)
            record_agreements(CROSS_CHECK, agreements)
    return [count.row(*key) for key, count in counts.items()]
