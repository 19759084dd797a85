"""Proof and refutation in turns, the cheapest first. `search` and `prove` both work this way.

Each turn has a budget of counted work, in units of about a millisecond. So the outcome is the same
on any machine. A deadline only cuts the schedule short.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from exact.model.hypotheses import RESTRICTIONS
from proofs_check.claims import terms
from proofs_check.claims.conjectures import from_tree
from proofs_check.claims.costs import Budget, Shape
from proofs_check.claims.meaning import idleness
from proofs_check.deadlines import finishes_by
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.lemma_search import LemmaSearch
from proofs_check.proving.prover import Prover
from proofs_check.proving.theories.lemmas import Lemma
from proofs_check.proving.theories.reading import bundled, lemmas_for, library, neighbours
from proofs_check.searching.counterexamples import Counterexample, confirmed
from proofs_check.searching.minimality import SmallSizes, smaller_one
from proofs_check.searching.plausibility import more_plausible
from proofs_check.searching.problem import Problem, size_of
from proofs_check.searching.random_search import RandomSearch
from proofs_check.searching.shrinking import shrink


class Investigation:
    """After `run` there is `search.found`, or a `proof`, or neither.

    With a proof there may also be a proof that the claim is `idle`, and so says nothing.
    `parts` are the claim as lemmas, if it comes from a proof file, and `proved` has the Theorems
    of the lemmas above it.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        seed: int,
        deadline: float,
        parts: Sequence[Lemma] = (),
        proved: Mapping[Lemma, Theorem] | None = None,
    ) -> None:
        self.problem = problem
        self.deadline = deadline
        self.timed_out = False
        self.search = RandomSearch(problem, seed)
        self.sizes = SmallSizes(problem)
        self.parts = parts or lemmas_for("claim", problem.question, problem.dropped)
        self.provers = [Prover(part, (*library(), *part.above), proved) for part in self.parts]
        self.idle: Theorem | None = None
        self.lemma_search: LemmaSearch | None = None

    @property
    def proved_parts(self) -> dict[Lemma, Theorem]:
        return {prover.lemma: prover.theorem for prover in self.provers if prover.theorem}

    @property
    def proof(self) -> list[Theorem]:
        """A Theorem for each part; or nothing, unless all are proved."""
        theorems = list(self.proved_parts.values())
        return theorems if len(theorems) == len(self.parts) else []

    @property
    def obstacle(self) -> str:
        """Why an open part can have no proof, or why a contradiction that z3 found is none."""
        if terms.names_any(terms.BOUNDS, *self.problem.claim.forms):
            return "A claim about Known, Prophet or Fluid can be refuted here, but not proved."
        return next((x.obstacle for x in self.provers if x.obstacle and not x.theorem), "")

    def in_time(self, work: Callable[[], object]) -> None:
        if not finishes_by(self.deadline, work):
            self.timed_out = True

    def stages(self) -> list[Callable[[], object]]:
        search = self.search
        # With a part kept, each instance is solved exactly, which is far slower.
        first_search = 1500 if self.problem.keeps_a_part else 200
        # So is fitting each instance to the assumptions.
        second_search = 1800 if search.fitter.data else 300
        return [
            self._follow_hints,
            partial(search.run, work=first_search),
            partial(self._prove, work=150, effort=400),
            self._learn_from_the_neighbours,
            partial(self._prove, work=1300, effort=400),
            partial(search.run, work=1200),
            self._try_lemmas_alike,
            partial(self._guess_lemmas, work=12_000),
            partial(self._prove, work=2000, effort=500),
            partial(search.run, work=second_search),
            partial(self._rule_out_small_sizes, work=1000, each=250),
            partial(search.run, work=3500),
            partial(self._prove, work=2000, effort=1500),
            partial(self._rule_out_small_sizes, work=2000, each=800),
            partial(search.run, work=3000),
        ]

    def run(self) -> None:
        self.in_time(self._take_turns)
        if self.proof and self.search.found:
            raise AssertionError(f"{self.problem.claim.id} is both proved and refuted")

    def _take_turns(self) -> None:
        for stage in self.stages():
            if not (self.search.found or self.proof):
                stage()
        if self.proof and not self.search.comparisons:
            self._look_for_content()

    def _prove_parts(self, prove: Callable[[Prover], Theorem | None]) -> None:
        """In order, up to the first that stays open. Each may cite those before it."""
        for prover in self.provers:
            prover.proved |= self.proved_parts
            if not prove(prover):
                self.search.hints = [Shape(*size) for size in prover.sizes]
                return

    def _follow_hints(self) -> None:
        self._prove_parts(Prover.follow_hints)

    def _prove(self, *, work: int, effort: int) -> None:
        self._prove_parts(partial(Prover.run, work=work, effort=effort))

    def _learn_from_the_neighbours(self) -> None:
        """Outside the paper's model, the theories of its neighbours may apply."""
        is_narrowed = not all(map(terms.has_primes, self.problem.assumed))
        if is_narrowed or not self.problem.dropped.isdisjoint(RESTRICTIONS):
            for prover in self.provers:
                prover.learn(neighbours())

    def _try_lemmas_alike(self) -> None:
        for prover in self.provers:
            lemmas = [*prover.known, *neighbours(), *bundled("paper").lemmas]
            prover.try_alike(lemmas, effort=400)
            prover.try_related(lemmas, effort=400)

    def _guess_lemmas(self, *, work: int) -> None:
        if self.problem.keeps_a_part or self.problem.question.bounds_named:
            return
        budget = Budget(work)

        def prove(prover: Prover) -> Theorem | None:
            if prover.theorem:
                return prover.theorem
            survives = self.search.samples.survives
            self.lemma_search = LemmaSearch(prover, survives, budget, neighbours())
            return self.lemma_search.run()

        self._prove_parts(prove)

    def _rule_out_small_sizes(self, *, work: int, each: int) -> None:
        if not self.problem.keeps_a_part and (found := self.sizes.run(work, each)):
            self.search.found.append(found)

    def _look_for_content(self) -> None:
        """A proof says something only if some instance is admitted and meets the premises."""
        problem, search = self.problem, self.search
        search.run(150, until_tested=True)
        if search.comparisons:
            return
        first = self.provers[0]
        for form in problem.claim.forms:
            statement = replace(first.statement, claim=idleness(form))
            prover = Prover(Lemma("vacuity", statement), first.known, first.proved)
            self.idle = prover.run(work=500, effort=200)
            if self.idle:
                return
        if not (problem.keeps_a_part or problem.claim.needs_raised):
            question = replace(problem.question, claims=[from_tree(statement.claim, "")])
            if found := SmallSizes(Problem(question, problem.dropped)).run(800, 300):
                search.confirm(found)
        search.run(700, until_tested=True)

    def prefer_strict(self, work: int) -> None:
        """If the find rests on a tie, go on with one that does not, if one is soon found."""
        parts = (part for form in self.problem.claim.forms for part in form.walk())
        if not (self.search.found and any(terms.symbol_of(part) == "k" for part in parts)):
            return
        strict = RandomSearch(replace(self.problem, strict=True), 0)

        def look() -> None:
            if not strict.confirm(self.search.found[-1]):
                strict.run(work)

        self.in_time(look)
        if strict.found:
            strict.tried += self.search.tried
            strict.admitted += self.search.admitted
            self.problem = strict.problem
            self.search = strict

    def counterexample(self, *, work: int, below: int) -> Counterexample | None:
        """The find, made small; and whether it is "proved smallest" or the "smallest found".

        Of the `work`, at most `below` goes to a search of the smaller sizes.
        """
        problem, found = self.problem, self.search.found
        if not found:
            return None
        minimality = "smallest found"

        def make_it_small() -> None:
            nonlocal minimality
            budget = Budget(work)
            found.extend(shrink(problem, found[-1], budget))
            self.search.improve(Budget(min(below, budget.left)))
            budget = Budget(below / 2)
            while not problem.keeps_a_part:
                smaller = smaller_one(problem, size_of(*problem.instances(found[-1])), budget)
                if isinstance(smaller, str):
                    if smaller == "none":
                        minimality = "proved smallest"
                    return
                found.append(smaller)
                found.extend(shrink(problem, smaller, Budget(work / 2)))

        self.in_time(make_it_small)
        self.in_time(lambda: found.extend(more_plausible(problem, found[-1], below // 4)))
        return confirmed(problem, problem.instances(found[-1]), minimality)
