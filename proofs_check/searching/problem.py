"""What a search is after, and the one test of whether an instance is it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from exact.errors import InputError, LimitError
from exact.language.syntax import Node
from exact.model.horizon import Horizon
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance, with_horizons
from proofs_check.claims.assumptions import Question
from proofs_check.claims.checking import subject_for
from proofs_check.claims.paper import CLAIMS, RAISED, Claim
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import parse, slots_of
from proofs_check.claims.verdicts import Witness
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.generation.random_batches import Shape
from proofs_check.searching.screening import points


@dataclass
class Budget:
    """Work that is counted and not timed, in units of about a millisecond."""

    left: float

    def spend(self, work: float) -> bool:
        """Whether there was any left to spend."""
        had_some, self.left = self.left > 0, self.left - work
        return had_some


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


def size_rank(units: int, targets: int, periods: int, cycle: int = 0) -> tuple[int, ...]:
    """The one order of sizes: finite first; by periods, then units times targets, then units."""
    return cycle, periods, units * targets, units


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
        return (*own, *[parse(RAISED)] * self.claim.needs_raised)

    @cached_property
    def targeted(self) -> tuple[Node, ...]:
        """Statements of which every failure sought breaks one."""
        is_plain = self.strict and self.claim.id in CLAIMS
        return tuple(map(_favouring_ties, self.claim.forms)) if is_plain else self.claim.forms

    @cached_property
    def _weights(self) -> list[tuple[Node, float]]:
        """What each statement costs at one point. An enclosure of an irrational number is slow."""
        slow = ("sqrt", "exp", "log", "factorial", "**")
        return [
            (tree, sum(0.1 if part.operation in slow else 0.003 for part in tree.walk()))
            for tree in (*self.claim.forms, *self.assumed)
        ]

    def work_at(self, units: int, targets: int, periods: int, cycle: int = 0) -> float:
        """That of checking one instance of this size."""
        shape, totals = Shape(units, targets, periods, cycle), targets * (units + 3) ** 2
        solving = (periods + 10 * cycle) * totals * (1 + 30 * (not self.claim.forms)) / 4000
        return (
            0.6 + solving + sum(points(tree, shape, 6) * weight for tree, weight in self._weights)
        )

    def work_on(self, arrays: InstanceArrays) -> float:
        units, targets, listed, cycle = map(arrays.length, "jinc")
        if kept := self.kept_rewards:
            units, targets = kept.units, len(kept.targets)
        if kept := self.kept_horizon:
            listed = kept.horizon.periods or 20
        return self.work_at(units, targets, listed + 1, cycle)

    def instances(self, arrays: InstanceArrays) -> tuple[Instance, Instance | None]:
        def built(horizon: Horizon, raised: Horizon | None, primed: bool) -> Instance:
            if self.kept_rewards:
                return with_horizons(self.kept_rewards, horizon, raised)
            return arrays.instance(horizon, raised, primed)

        kept = self.kept_horizon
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
        for each in filter(
            None, (instance, other, with_horizons(instance, drawn) if drawn else None)
        ):
            if not all(met or name in self.dropped for name, met in hypotheses(each).items()):
                return Tally()
        return self.examine(instance, other)

    def is_solved_by(self, arrays: InstanceArrays) -> bool:
        try:
            return self.accepted(self.tally_of(arrays)) is not None
        except LimitError:
            return False
