"""Guess, test, prove: the search for the lemmas that a claim is missing.

The guesses that survive testing are first taken on trust, to see whether the claim follows. Only
those that it then needs are proved, each in the same way from the guesses before it. One that fails
is dropped, and the attempt is made again without it. Nothing is cited until it is a Theorem.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from exact.language.syntax import QUANTIFIERS, Node
from proofs_check.claims import terms
from proofs_check.claims.costs import Budget
from proofs_check.claims.writing import written
from proofs_check.proving import strategies
from proofs_check.proving.dependencies import assumptions_needed
from proofs_check.proving.guessing import Guesser, Survives
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.kernel.theorems import Label, Theorem
from proofs_check.proving.prover import Prover
from proofs_check.proving.theories.lemmas import Lemma, Plan
from proofs_check.proving.theories.reading import library

_EFFORT, _EFFORT_TO_CITE = 600, 200
# No one guess may use up the work of all.
_WORK_FOR_A_GUESS, _WORK_FOR_A_CONDITION, _WORK_WITH_NEW_CONDITIONS = 3500, 500, 1200
_MOST_PARTNERS = 2
_NOTE = "It was guessed, tested and then proved."


class LemmaSearch:
    """`survivors` are the guesses that passed the tests, and `failed` those tried in vain."""

    def __init__(
        self, prover: Prover, survives: Survives, budget: Budget, neighbours: Sequence[Lemma]
    ) -> None:
        self.prover = prover
        self.neighbours = neighbours
        self.guesser = Guesser(prover.statement, survives)
        self.budget = budget
        self.survivors: list[Lemma] = []
        self.failed: set[Lemma] = set()
        self._proved: dict[Lemma, Theorem] = {}

    def run(self) -> Theorem | None:
        prover = self.prover
        if self._prove_conditions():
            prover.learn(self.neighbours)
            prover.start_again()
            if prover.run(work=_WORK_WITH_NEW_CONDITIONS, effort=_EFFORT):
                return prover.theorem
        self.survivors += self._lemmas(self.guesser.of_values())
        # If the claim is itself among the guesses, those after it would lean on it.
        claim = written(prover.statement.claim)
        self.survivors = list(
            takewhile(lambda x: written(x.statement.claim) != claim, self.survivors)
        )
        return self._establish(prover, self.survivors, self.budget.left)

    def unproved(self) -> Iterator[Lemma]:
        """Those that were needed, and then the most particular, less what a citation gives."""
        yield from (guess for guess in self.survivors if guess in self.failed)
        for guess in reversed(self.survivors):
            if guess not in self.failed and guess not in self._proved:
                [citing, *_] = self._plans_for(guess.statement)
                if not self._prover_for(guess).lead(citing, _EFFORT_TO_CITE, ()):
                    yield guess

    def _lemmas(self, claims: Iterable[Node]) -> list[Lemma]:
        lemmas = []
        for claim in claims:
            statement = self._statement(claim)
            with suppress(f.Untranslatable):
                if statement.formula:
                    lemmas.append(Lemma("guess", statement, trigger=_trigger(claim)))
        return lemmas

    def _statement(self, claim: Node) -> Statement:
        """A guess about one instance is made of any instance, so that it serves for both."""
        whole = self.prover.statement
        if terms.has_primes(claim):
            return replace(whole, claim=claim, also_primed=whole.setting.primed)
        assumed = tuple(tree for tree in whole.assumed if not terms.has_primes(tree))
        return replace(whole, claim=claim, assumed=assumed, also_primed=frozenset())

    def _prove_conditions(self) -> bool:
        """Whether something new is now known of the data."""
        prover = self.prover
        if not prover.statement.assumed:
            return False
        guesses = self._lemmas(self.guesser.of_data([*library(), *self.neighbours]))
        for guess in guesses:
            if not prover.conditions.knows(guess.statement.formula, with_lemmas=False) or _leaps(
                guess
            ):
                self.survivors.append(guess)
                self._proves(guess, _WORK_FOR_A_CONDITION)
        return bool(self._proved)

    def _plans_for(self, statement: Statement) -> list[Plan]:
        chances_differ = "r" in statement.setting.primed
        return strategies.plans_with_guesses(statement.claim, chances_differ)

    def _establish(self, prover: Prover, guesses: Sequence[Lemma], work: float) -> Theorem | None:
        limit = prover.work + work
        for plan in self._plans_for(prover.statement):
            while self.budget.left > 0 and prover.work < limit:
                trusted = [guess for guess in guesses if guess not in self.failed]
                before = prover.work
                found = prover.lead(plan, _EFFORT if plan.without else _EFFORT_TO_CITE, trusted)
                self.budget.spend(prover.work - before)
                if found is None:
                    break
                needed = [guess for guess in reversed(trusted) if guess in found.cited]
                if all(self._proves(guess, _WORK_FOR_A_GUESS) for guess in needed):
                    prover.proved |= self._proved
                    if prover.conclude(found):
                        return prover.theorem
                    break
        return None

    def _proves(self, guess: Lemma, work: float) -> bool:
        if guess in self._proved or guess in self.failed:
            return guess in self._proved
        earlier = self.survivors[: self.survivors.index(guess)]
        prover = self._prover_for(guess)
        prover.try_alike([*prover.known, *self.neighbours], _EFFORT_TO_CITE)
        theorem = prover.theorem or self._establish(prover, earlier, work)
        theorem = theorem or self._proved_together(guess, earlier, work)
        if theorem is None:
            self.failed.add(guess)
            return False
        self._accept(guess, theorem)
        return True

    def _prover_for(self, guess: Lemma) -> Prover:
        known = [lemma for lemma in self.prover.known if lemma not in self.survivors]
        return Prover(guess, known, self.prover.proved)

    def _proved_together(
        self, guess: Lemma, earlier: Sequence[Lemma], work: float
    ) -> Theorem | None:
        """With a later guess that it would follow from, both in one induction."""
        if not _is_of_the_mean(guess):
            return None
        later = self.survivors[len(earlier) + 1 :]
        partners = [x for x in later if _is_of_the_mean(x) and x not in self.failed]
        prover = self._prover_for(guess)
        trusted = [x for x in (*earlier, *partners) if x not in self.failed]
        found = prover.lead(strategies.step_back(), _EFFORT, trusted)
        self.budget.spend(prover.work)
        needed = [x for x in partners if found and x in found.cited]
        if not 0 < len(needed) <= _MOST_PARTNERS:
            return None
        claims = tuple(lemma.statement.claim for lemma in (guess, *needed))
        together = Lemma("guess", self._statement(Node("and", claims)))
        theorem = self._establish(self._prover_for(together), earlier, work)
        if theorem is None:
            return None
        self._accept(together, theorem)
        return self._establish(self._prover_for(guess), [together], work)

    def _accept(self, guess: Lemma, theorem: Theorem) -> None:
        """Under a name of its own, and with only the assumptions that its proof needs."""
        name = f"{self.prover.lemma.id.replace('.', '-')}-lemma-{len(self._proved) + 1}"
        proposal = theorem.proposal._replace(label=Label(name, _NOTE))
        statement = theorem.statement
        tight = replace(
            statement, assumed=assumptions_needed(theorem), also_primed=statement.setting.primed
        )
        try:
            theorem = Theorem(proposal._replace(statement=tight))
        except f.Flaw:
            theorem = Theorem(proposal)
        self._proved[guess] = self.prover.proved[guess] = theorem
        self.prover.known.append(guess)


def _trigger(claim: Node) -> tuple[Node, ...]:
    """Where its values occur, whether or not its data do. For an equation, those on its left."""
    conclusion = claim.arguments[1] if claim.operation == "implies" else claim
    part = conclusion.arguments[0] if conclusion.operation == "==" else claim
    if any(each.operation in QUANTIFIERS for each in part.walk()):
        return ()
    return tuple(x for x in terms.terms_in(part) if terms.symbol_of(x) in terms.SOLVED)


def _is_of_the_mean(guess: Lemma) -> bool:
    solved = {terms.symbol_of(term) for term in terms.terms_in(guess.statement.claim)}
    return solved.intersection(terms.SOLVED) == {"Vbar"}


def _leaps(guess: Lemma) -> bool:
    """Whether it relates amounts that are any distance apart, as an assumption seldom does."""
    return {"m", "m2"} <= guess.statement.claim.names()
