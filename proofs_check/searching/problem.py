"""What a search is after, and the one test of whether an instance is it.

Whatever nominates an instance, `Problem.tally_of` decides, on the definition solver.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from exact.errors import InputError, LimitError
from exact.evaluating.bounds import BoundRefused
from exact.evaluating.following import Uncovered
from exact.language.syntax import Node
from exact.model.horizon import Horizon
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance, with_horizons, with_more_parameters
from proofs_check.claims.assumptions import Question
from proofs_check.claims.checking import subject_for
from proofs_check.claims.costs import Shape, milliseconds_to_check
from proofs_check.claims.paper import CLAIMS, RAISED, Claim
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import parse, slots_of
from proofs_check.claims.verdicts import Witness
from proofs_check.generation.instance_arrays import InstanceArrays

# Lemmas 1 and 4 start from several guesses, at several periods.
_SOLVES_FOR_A_BOUND = 31
_SOLVES_FOR_A_RULE = 4


class Size(NamedTuple):
    """How large an instance is.

    Attributes
    ----------
    units, targets : int
    periods : int or None
        The longer of the horizon and the raised one; None if one is endless.
    """

    units: int
    targets: int
    periods: int | None

    def __str__(self) -> str:
        return f"({self.units},{self.targets},{self.periods or 'endless'})"


def size_of(instance: Instance, other: Instance | None = None) -> Size:
    horizons = instance.horizon, instance.raised, other and other.horizon
    periods = [horizon.periods or 0 for horizon in horizons if horizon]
    return Size(instance.units, len(instance.targets), max(periods) if all(periods) else None)


class SizeRank(NamedTuple):
    cycle: int
    periods: int
    rewards: int
    units: int


def size_rank(shape: Shape) -> SizeRank:
    """The one order of sizes: finite first; by periods, then units times targets, then units."""
    return SizeRank(shape.cycle, shape.periods, shape.units * shape.targets, shape.units)


def _favouring_ties(form: Node) -> Node:
    """A form `k <= ...` of the paper's, with the largest maximiser on its right."""

    def largest(node: Node) -> Node:
        operation = node.operation.replace("k", "K") if slots_of(node) else node.operation
        return replace(node, operation=operation, arguments=tuple(map(largest, node.arguments)))

    return replace(form, arguments=(form.arguments[0], largest(form.arguments[1])))


@dataclass(frozen=True)
class Problem:
    """A claim to break, and on what terms. A part that is kept takes the place of one drawn."""

    question: Question
    dropped: frozenset[str]
    strict: bool = False
    kept_rewards: Instance | None = None
    kept_horizon: Instance | None = None

    @property
    def claim(self) -> Claim:
        return self.question.claims[0]

    @property
    def keeps_a_part(self) -> bool:
        return bool(self.kept_rewards or self.kept_horizon)

    @cached_property
    def primed(self) -> frozenset[str]:
        return self.question.primed | ({"q"} if self.claim.needs_raised else set())

    @cached_property
    def assumed(self) -> tuple[Node, ...]:
        own = [tree for assumption in self.question.assumptions for tree in assumption.forms]
        return (*own, parse(RAISED)) if self.claim.needs_raised else tuple(own)

    @cached_property
    def targeted(self) -> tuple[Node, ...]:
        """Statements of which every failure sought breaks one."""
        is_plain = self.strict and self.claim.id in CLAIMS
        return tuple(map(_favouring_ties, self.claim.forms)) if is_plain else self.claim.forms

    def work_at(self, shape: Shape) -> float:
        """That of checking one instance of this shape."""
        solves = 1 if self.claim.forms else _SOLVES_FOR_A_BOUND
        if self.question.bounds_named:
            solves += shape.units * shape.targets
        if self.question.follows_the_rule:
            solves += _SOLVES_FOR_A_RULE
        return milliseconds_to_check((*self.claim.forms, *self.assumed), shape, solves=solves)

    def work_on(self, arrays: InstanceArrays) -> float:
        shape = arrays.shape
        if kept := self.kept_rewards:
            shape = shape._replace(units=kept.units, targets=len(kept.targets))
        if kept := self.kept_horizon:
            shape = shape._replace(periods=(kept.horizon.periods or 20) + 1)
        return self.work_at(shape)

    def instances(self, arrays: InstanceArrays) -> tuple[Instance, Instance | None]:
        def built(horizon: Horizon, raised: Horizon | None, primed: bool) -> Instance:
            if self.kept_rewards:
                own = with_horizons(self.kept_rewards, horizon, raised)
                return with_more_parameters(own, arrays.constants)
            return arrays.instance(horizon, raised, primed, parameters)

        kept = self.kept_horizon
        parameters = kept.parameters if kept else None
        first = kept.horizon if kept else arrays.horizon()
        second = (kept.raised if kept else arrays.horizon(True)) if "q" in self.primed else None
        other = built(second or first, None, True) if self.question.has_primes else None
        return built(first, second if self.claim.needs_raised else None, False), other

    def examine(
        self,
        instance: Instance,
        other: Instance | None,
        periods: int | None = None,
        *,
        whole: bool = False,
    ) -> Tally:
        """The comparisons, up to the first failure sought; none unless the instance is admitted."""
        tally = Tally(None if whole else "strict" if self.strict else "any")
        subject = subject_for(self.question, instance, other, periods=periods)
        if all(assumption.met for assumption in self.question.assumed(subject)):
            self.claim.examine(subject, tally)
        return tally

    def accepted(self, tally: Tally) -> Witness | None:
        """The tally's witness, if it is a failure of the kind asked for."""
        witness = tally.witness
        return witness if witness and (witness.strict or not self.strict) else None

    def tally_of(self, arrays: InstanceArrays) -> Tally:
        """The same for arrays, which may not make an instance that meets the hypotheses kept."""
        if arrays.has_excess:  # which an instance might put down to rounding
            return Tally()
        try:
            instance, other = self.instances(arrays)
        except InputError:
            return Tally()
        drawn = instance.raised if not self.kept_horizon else None
        raised = with_horizons(instance, drawn) if drawn else None
        for each in filter(None, (instance, other, raised)):
            if not all(met or name in self.dropped for name, met in hypotheses(each).items()):
                return Tally()
        try:
            return self.examine(instance, other)
        except (BoundRefused, Uncovered):  # the claim says nothing of this instance
            return Tally()

    def is_solved_by(self, arrays: InstanceArrays) -> bool:
        try:
            return self.accepted(self.tally_of(arrays)) is not None
        except LimitError:
            return False
