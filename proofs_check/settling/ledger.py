"""The lemmas of one proof file, or one claim after them, settled in order.

A lemma may cite those above it, but only as Theorems. So an open lemma can prove nothing.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from exact.errors import unknown
from exact.files.storage import FilePath
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims.assumptions import Question
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.ranges import conditions
from proofs_check.claims.writing import written
from proofs_check.deadlines import finishes_by
from proofs_check.proving.coq.checking import check_claims
from proofs_check.proving.dependencies import hypotheses_kept, with_lemmas
from proofs_check.proving.explaining import explanations
from proofs_check.proving.finding import solver
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.results import COQ, KERNEL, CoqCheck, Explanation
from proofs_check.proving.smtlib_files import write_scripts
from proofs_check.proving.theories.lemmas import Lemma, family_of
from proofs_check.proving.theories.reading import Entry, Theory
from proofs_check.proving.writing.outlines import named, outline_of
from proofs_check.proving.writing.statements import (
    horizons_phrase,
    scope_sentences,
    vacuity_sentence,
)
from proofs_check.proving.writing.words import WrittenProof, with_sole_lemmas, written_proof
from proofs_check.searching.investigation import Investigation
from proofs_check.searching.problem import Problem
from proofs_check.settling.results import Settlement

_WORK_TO_SHRINK, _WORK_FOR_A_STRICT_ONE = 2500, 400
_SECONDS_TO_EXPLAIN, _MOST_GUESSES = 5, 6
_WITHDRAWN = "The kernel accepted its proof, but Coq did not. So the verdict is withdrawn."


class Ledger:
    """`results` has a `Settlement` for each entry so far, and `theorems` those that it rests on."""

    def __init__(self, theory: Theory, *, explains: bool = False) -> None:
        self.theory = theory
        self.explains = explains
        self.questions: list[Question] = []
        self.results: list[Settlement] = []
        self.theorems: list[Sequence[Theorem]] = []
        self._proved: dict[Lemma, Theorem] = {}

    def settle(self, entries: Iterable[Entry], seconds: float) -> None:
        """Each has so many seconds of its own."""
        with solver.session() as z3:
            for entry in entries:
                z3.has_given_up = False
                self.questions.append(entry.question)
                investigation = Investigation(
                    Problem(entry.question, entry.dropped),
                    seed=0,
                    deadline=time.monotonic() + seconds,
                    parts=entry.parts,
                    proved=self._proved,
                )
                investigation.run()
                self._proved |= investigation.proved_parts
                result = self._with_verdict(self._findings(entry, investigation, z3), investigation)
                self.results.append(_explained(result, investigation) if self.explains else result)
                self.theorems.append(
                    [investigation.idle] if investigation.idle else investigation.proof
                )

    def _findings(
        self, entry: Entry, investigation: Investigation, z3: solver.Session
    ) -> Settlement:
        """All but what follows from a proof."""
        investigation.prefer_strict(_WORK_FOR_A_STRICT_ONE)
        # Below a strict failure, sizes often fail on ties alone, and would use up any budget.
        below = _WORK_FOR_A_STRICT_ONE if investigation.problem.strict else _WORK_TO_SHRINK
        found = investigation.counterexample(work=_WORK_TO_SHRINK, below=below)
        is_open = not (found or investigation.proof)
        rests_on: list[str] = []
        if is_open:
            investigation.in_time(lambda: rests_on.extend(self._missing(investigation)))
        problem, search = investigation.problem, investigation.search
        is_paired = problem.primed or problem.question.has_primes
        return Settlement(
            claim=problem.claim.id,
            verdict="fails" if found else "undecided",
            vacuous=False,
            dropped=tuple(sorted(entry.dropped)),
            assumed=tuple(assumption.id for assumption in entry.question.assumptions),
            steps=(),
            proved_up_to=investigation.sizes.proved_up_to if is_open else None,
            counterexample=found,
            uses=(),
            not_needed=(),
            primed=tuple(sorted(problem.primed)) if is_paired else None,
            instances_tried=search.tried,
            largest_tried=search.largest_tried(),
            solver=z3.version,
            where=conditions(problem.claim.forms),
            instances_admitted=search.admitted,
            tested=search.comparisons > 0,
            timed_out=investigation.timed_out or (is_open and z3.has_given_up),
            id=entry.id,
            note=entry.note,
            rests_on=tuple(dict.fromkeys(rests_on)),
            reason=investigation.obstacle if is_open else "",
            strict=problem.strict,
            definitions=tuple(self.theory.definitions.typed.items()),
            rule=problem.question.tested_rule if found else problem.question.rule_id,
        )

    def _with_verdict(self, result: Settlement, investigation: Investigation) -> Settlement:
        idle, proof = investigation.idle, investigation.proof
        if not proof:
            return result
        own = [idle] if idle else proof
        result = replace(
            result,
            steps=tuple(outline_of(theorem, name) for name, theorem in named(with_lemmas(own))),
            uses=hypotheses_kept(own),
            checked_by=(KERNEL,),
        )
        if idle:
            return replace(result, vacuous=True, reason=vacuity_sentence(idle))
        return replace(
            result,
            verdict="holds",
            not_needed=tuple(x for x in HYPOTHESES if x not in (*result.uses, *result.dropped)),
            proof="\n\n".join(
                str(written_proof(x, result.dropped)) for x in with_sole_lemmas(proof)
            ),
            scope=scope_sentences(proof, result.dropped, spell_out=result.claim in CLAIMS),
        )

    def _missing(self, investigation: Investigation) -> Iterator[str]:
        """The open lemmas above that the hints name, or from which the claim would follow."""
        for prover in investigation.provers:
            lemma = prover.lemma
            others = (each for each in lemma.above if each not in investigation.parts)
            unproved = [each for each in others if each not in self._proved]
            if prover.theorem or not unproved:
                continue
            hinted = {*(lemma.use or ())}
            if lemma.plan:
                hinted.update(hint.id for hint in lemma.plan.apply)
            missing = [each for each in unproved if each.family in hinted]
            missing = missing or prover.would_follow_from(unproved, work=1500, effort=400)
            yield from (each.family for each in missing)

    def _proofs_at(self, positions: Iterable[int]) -> list[Theorem]:
        holding = (at for at in positions if self.results[at].verdict == "holds")
        return [theorem for at in holding for theorem in self.theorems[at]]

    def write_smtlib(self, folder: FilePath, positions: Iterable[int]) -> None:
        theorems = (theorem for at in positions for theorem in self.theorems[at])
        write_scripts(folder, named(with_lemmas(theorems)))

    def ask_coq(self, folder: FilePath, positions: Sequence[int]) -> CoqCheck | None:
        """Have it check these results, and enter what it says for all that it saw."""
        holding = (at for at in positions if self.results[at].verdict == "holds")
        claims = {self.results[at].id: self.theorems[at] for at in holding}
        if not claims:
            return None
        checked = check_claims(folder, claims)
        seen = set(with_lemmas(self._proofs_at(positions)))
        for at, (result, theorems) in enumerate(zip(self.results, self.theorems, strict=True)):
            if result.verdict != "holds":
                continue
            if checked.checked and seen.issuperset(theorems):
                self.results[at] = replace(result, checked_by=(KERNEL, COQ))
            elif checked.rejected and not seen.isdisjoint(with_lemmas(theorems)):
                self.results[at] = _withdrawn(result)
        return checked

    def shown_in_full(self, positions: Sequence[int], ids: Sequence[str] = ()) -> list[Theorem]:
        """The theorems at these positions, and then the lemmas whose proofs go with theirs.

        Those are any in which a whole argument lies, and the ones with these ids, or `all`.
        """
        own = self._proofs_at(positions)
        lemmas = [theorem for theorem in reversed(with_lemmas(own)) if theorem not in own]
        known = dict.fromkeys(family_of(lemma.label.id) for lemma in lemmas)
        for name in ids:
            if own and name != "all" and name not in known:
                raise unknown("lemma of this proof", name, [*known, "all"])
        wanted = known if "all" in ids else ids
        asked_for = [lemma for lemma in lemmas if family_of(lemma.label.id) in wanted]
        return list(dict.fromkeys([*with_sole_lemmas(own), *asked_for]))

    def dropped_at(self, positions: Sequence[int]) -> set[str]:
        return {name for at in positions for name in self.results[at].dropped}

    def written_proofs(
        self, positions: Sequence[int], ids: Sequence[str] = ()
    ) -> tuple[list[WrittenProof], list[WrittenProof]]:
        """Those of `shown_in_full`: first what comes unasked, and then the expansions."""
        unasked, dropped = len(self.shown_in_full(positions)), self.dropped_at(positions)
        proofs = [written_proof(x, dropped) for x in self.shown_in_full(positions, ids)]
        return proofs[:unasked], proofs[unasked:]

    def horizons(self) -> str:
        """Those on which all of the file's lemmas that are proved hold."""
        count = len(self.theory.entries)
        dropped = {name for result in self.results[:count] for name in result.dropped}
        return horizons_phrase(dropped, self._proofs_at(range(count)))


def _explained(result: Settlement, investigation: Investigation) -> Settlement:
    """It has a little time of its own, since a claim that stays open may have used up all."""
    if result.counterexample:
        return result
    found: list[Explanation] = []
    guesses: list[str] = []

    def explain() -> None:
        for prover in investigation.provers:
            if prover.lemma.plan or not prover.theorem:
                found.extend(explanations(prover))
            if not prover.theorem:
                break
        if investigation.lemma_search and not investigation.proof:
            unproved = islice(investigation.lemma_search.unproved(), _MOST_GUESSES)
            guesses.extend(written(guess.statement.claim) for guess in unproved)

    finishes_by(max(investigation.deadline, time.monotonic() + _SECONDS_TO_EXPLAIN), explain)
    return replace(result, why=tuple(found), guesses=tuple(guesses))


def _withdrawn(result: Settlement) -> Settlement:
    return replace(
        result,
        verdict="undecided",
        steps=(),
        uses=(),
        not_needed=(),
        checked_by=(),
        proof="",
        scope=(),
        reason=_WITHDRAWN,
    )
