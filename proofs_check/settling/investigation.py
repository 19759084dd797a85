"""Proof and refutation in turns, the cheapest first. `search` and `prove` both work this way.

Each turn has a budget of counted work, so the outcome is the same on any machine. A deadline only
cuts the schedule short.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from exact.model.hypotheses import RESTRICTIONS
from exact.progress import OutOfTime, until
from proofs_check.claims import terms
from proofs_check.claims.assumptions import Question
from proofs_check.claims.conjectures import from_tree
from proofs_check.claims.meaning import idleness
from proofs_check.generation.random_batches import Shape
from proofs_check.proving.prover import Prover, library, neighbours, record
from proofs_check.proving.steps import Step
from proofs_check.proving.theories.lemmas import Lemma
from proofs_check.proving.theories.reading import bundled, lemmas_for
from proofs_check.searching.counterexamples import Counterexample, confirmed
from proofs_check.searching.minimality import SmallSizes, smaller_one
from proofs_check.searching.problem import Budget, Problem, size_of
from proofs_check.searching.random_search import RandomSearch
from proofs_check.searching.shrinking import shrink


class Investigation:
    """After `run`: `search.found`, a `proof`, a proof that the claim is `idle`, or none of them.

    `parts` are the claim as lemmas, if it comes from a proof file.
    """

    def __init__(
        self, problem: Problem, seed: int, deadline: float | None, parts: Sequence[Lemma] = ()
    ) -> None:
        self.problem, self.deadline, self.timed_out = problem, deadline, False
        self.search, self.sizes = RandomSearch(problem, seed), SmallSizes(problem)
        self.parts = parts or lemmas_for(
            "claim", problem.claim, problem.dropped, problem.question.assumptions
        )
        self.provers = [Prover(part, (*library(), *part.above)) for part in self.parts]
        self.idle: Step | None = None

    @property
    def proof(self) -> list[Step]:
        steps = [prover.step for prover in self.provers if prover.step]
        return steps if len(steps) == len(self.provers) else []

    @contextmanager
    def in_time(self) -> Iterator[None]:
        try:
            with until(self.deadline):
                yield
        except OutOfTime:
            self.timed_out = True

    def _prove(self, work: int, effort: int) -> None:
        for prover in self.provers:
            if not record(prover.lemma, prover.run(work, effort)):
                self.search.hints = [Shape(*size) for size in prover.sizes]
                return

    def _widen(self) -> None:
        """Outside the paper's model, the theories of its neighbours may apply."""
        is_narrowed = not all(map(terms.has_primes, self.problem.assumed))
        if is_narrowed or not self.problem.dropped.isdisjoint(RESTRICTIONS):
            for prover in self.provers:
                prover.learn(neighbours())

    def _try_alike(self) -> None:
        for prover in self.provers:
            prover.try_alike([*prover.known, *neighbours(), *bundled("paper").lemmas], 400)
            record(prover.lemma, prover.step)

    def _small_sizes(self, work: int, each: int) -> None:
        if not self.problem.keeps_a_part and (found := self.sizes.run(work, each)):
            self.search.found.append(found)

    def stages(self) -> list[Callable[[], None]]:
        """The budgets are in units of about a millisecond."""
        return [
            lambda: self._prove(0, 0),  # by the hints, if there are any
            # With a part kept, each instance is solved exactly, which is far slower.
            lambda: self.search.run(1500 if self.problem.keeps_a_part else 200),
            lambda: self._prove(150, 400),
            self._widen,
            lambda: self._prove(1300, 400),
            lambda: self.search.run(3000 if self.search.fitter.data else 1500),
            lambda: self._prove(2500, 500),
            self._try_alike,
            lambda: self._small_sizes(1000, 250),
            lambda: self.search.run(3500),
            lambda: self._prove(6000, 1500),
            lambda: self._small_sizes(2000, 800),
            lambda: self.search.run(3000),
        ]

    def run(self) -> None:
        with self.in_time():
            for stage in self.stages():
                if not (self.search.found or self.proof):
                    stage()
            if self.proof and not self.search.comparisons:
                self._look_for_content()
        if self.proof and self.search.found:
            raise AssertionError(f"{self.problem.claim.id} is both proved and refuted")

    def _look_for_content(self) -> None:
        """A proof says something only if some instance is admitted and meets the premises."""
        problem, search = self.problem, self.search
        search.run(150, until_tested=True)
        for form in problem.claim.forms:
            if search.comparisons or self.idle:
                return
            idle = replace(self.parts[0], id="vacuity", claim=idleness(form), plan=None, use=None)
            self.idle = Prover(idle, (*library(), *idle.above)).run(500, 200)
        if not (self.idle or problem.keeps_a_part or problem.claim.needs_raised):
            question = Question([from_tree(idle.claim, "")], problem.question.assumptions)
            if found := SmallSizes(Problem(question, problem.dropped)).run(800, 300):
                search.confirm(found)
        if not self.idle:
            search.run(700, until_tested=True)

    def prefer_strict(self, work: int) -> None:
        """If the find rests on a tie, go on with one that does not, if one is soon found."""
        problem, found = self.problem, self.search.found
        if found and any(
            terms.symbol_of(x) == "k" for tree in problem.claim.forms for x in tree.walk()
        ):
            search = RandomSearch(replace(problem, strict=True), 0)
            with self.in_time():
                if not search.confirm(found[-1]):
                    search.run(work)
            if search.found:
                search.tried += self.search.tried
                search.admitted += self.search.admitted
                self.problem, self.search = search.problem, search

    def counterexample(self, work: int, below: int) -> Counterexample | None:
        """The find, made small; and whether it is "proved smallest" or the "smallest found".

        Of the `work`, at most `below` goes to a search of the smaller sizes.
        """
        problem, search, outcome = self.problem, self.search, "unknown"
        if not search.found:
            return None
        with self.in_time():
            budget = Budget(work)
            search.found.extend(shrink(problem, search.found[-1], budget))
            search.improve(Budget(min(below, budget.left)))
            budget = Budget(below / 2)
            while not problem.keeps_a_part:
                found = smaller_one(problem, size_of(*problem.instances(search.found[-1])), budget)
                if isinstance(found, str):
                    outcome = found
                    break
                search.found.append(found)
                search.found.extend(shrink(problem, found, Budget(work / 2)))
        minimality = "proved smallest" if outcome == "none" else "smallest found"
        return confirmed(problem, problem.instances(search.found[-1]), minimality)
