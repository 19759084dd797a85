"""Proof and refutation in turns, the cheapest first. `search` and `prove` both work this way."""

import time
from collections.abc import Callable, Sequence
from functools import cached_property

from exact.language.syntax import Node
from proofs_check.claims.assumptions import Question
from proofs_check.claims.conjectures import from_tree
from proofs_check.claims.meaning import idleness
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.generation.random_batches import Shape
from proofs_check.proving.prover import Derivation, Prover
from proofs_check.proving.theory import Setting
from proofs_check.searching.minimality import SmallSizes, smaller_one
from proofs_check.searching.problem import Problem, size_of
from proofs_check.searching.random_search import RandomSearch
from proofs_check.searching.shrinking import shrink

# The share of the time that z3 may add, to settle whether a find is the smallest.
_SHARE_FOR_MINIMALITY = 0.15


class Investigation:
    """After `run`: `search.found`, a `proof`, a proof that the claim is `idle`, or none of them."""

    def __init__(self, problem: Problem, seed: int, seconds: float) -> None:
        self.problem, self.seconds = problem, seconds
        self.search, self.sizes = RandomSearch(problem, seed), SmallSizes(problem)
        self.proof: Sequence[Derivation] | None = None
        self.idle: Sequence[Derivation] | None = None
        self.deadline = time.monotonic() + seconds

    def _prover(self, claims: Sequence[Node]) -> Prover:
        return Prover(
            claims, self.problem.assumed, Setting(self.problem.dropped, self.problem.primed)
        )

    @cached_property
    def prover(self) -> Prover:
        return self._prover(self.problem.claim.forms)

    def _soon(self, seconds: float, share: float) -> float:
        return min(self.deadline, time.monotonic() + min(seconds, share * self.seconds))

    def _prove(self, seconds: float, share: float, each: float) -> None:
        if self.problem.claim.forms:
            self.proof = self.prover.run(self._soon(seconds, share), each)
            self.search.hints = [Shape(*size) for size in self.prover.sizes]

    def _small_sizes(self, seconds: float, share: float, each: float) -> None:
        if not self.problem.keeps_a_part and (
            found := self.sizes.run(self._soon(seconds, share), each)
        ):
            self.search.found.append(found)

    def run(self) -> None:
        whole = self.seconds
        stages: list[Callable[[], None]] = [
            lambda: self.search.run(self._soon(0.5, 0.1), rounds=1),
            lambda: self._prove(1.5, 0.2, 0.4),
            lambda: self.search.run(self._soon(1.5, 0.15)),
            lambda: self._prove(2.5, 0.25, 0.5),
            lambda: self._small_sizes(1, 0.1, 0.25),
            lambda: self.search.run(self._soon(whole, 0.1)),
            lambda: self._prove(whole, 0.3, whole / 15),
            lambda: self._small_sizes(whole, 0.1, whole / 30),
            lambda: self.search.run(self.deadline),
        ]
        for stage in stages:
            if not (self.search.found or self.proof):
                stage()
        if self.proof and not self.search.comparisons:
            self._look_for_content()

    def _look_for_content(self) -> None:
        """A proof says something only if some instance is admitted and meets the premises."""
        problem, forms = self.problem, tuple(map(idleness, self.problem.claim.forms))
        self.idle = self._prover(forms).run(self._soon(2, 0.3), 0.4)
        if self.idle:
            return
        question = Question([from_tree(forms[0], "")], problem.question.assumptions)
        if not (problem.keeps_a_part or problem.claim.needs_raised):
            found = SmallSizes(Problem(question, problem.dropped)).run(self._soon(2, 0.3), 0.5)
            self.search.comparisons += problem.tally_of(found).comparisons if found else 0
        while (
            not (self.search.comparisons or self.search.found) and time.monotonic() < self.deadline
        ):
            self.search.run(self.deadline, rounds=1)

    @property
    def is_proved(self) -> bool:
        if self.proof and self.search.found:
            raise AssertionError(f"{self.problem.claim.id} is both proved and refuted")
        return bool(self.proof and self.search.comparisons)

    def smallest(self, most_seconds: float) -> tuple[InstanceArrays, str]:
        """The find made small, and whether that is "proved smallest" or the "smallest found"."""
        problem = self.problem
        arrays = self.search.smallest(time.monotonic() + min(most_seconds, max(self.seconds, 0.5)))
        if problem.keeps_a_part:
            return arrays, "smallest found"
        seconds = min(most_seconds / 2, self.seconds * _SHARE_FOR_MINIMALITY)
        deadline = time.monotonic() + seconds
        while not isinstance(
            found := smaller_one(problem, size_of(*problem.instances(arrays)), deadline), str
        ):
            arrays = shrink(problem, found, deadline + seconds)
        return arrays, "proved smallest" if found == "none" else "smallest found"
