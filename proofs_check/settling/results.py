"""What `prove_claim` and `prove_file` return."""

from dataclasses import dataclass

from proofs_check.claims.verdicts import Outcome, dropped_phrase, worst
from proofs_check.proving.results import CoqCheck, Explanation, Obligation
from proofs_check.reported import Reported
from proofs_check.searching.counterexamples import Counterexample
from proofs_check.searching.problem import Size

_WORDS = {"holds": "proved", "fails": "refuted", "undecided": "neither proved nor refuted"}


@dataclass(frozen=True, repr=False)
class Settlement(Reported):
    """A claim about all instances, as `prove_claim` leaves it.

    Attributes
    ----------
    claim, dropped, assumed
        The question.
    verdict : {'holds', 'fails', 'undecided'}
        It holds only if it is proved, and not proved vacuous.
    vacuous : bool
        Whether it is proved that no admitted instance puts it to the test.
    steps : tuple of Obligation
        The lemmas used, each with its proof's premises, and then the claim.
    proved_up_to : Size or None
        If it is undecided: z3 finds that no instance within this size breaks it.
    counterexample : Counterexample or None
    uses, not_needed : tuple of str
        The hypotheses kept on which the proof rests, and the others.
    primed : tuple of str, or None
        The data in which a second instance may differ; None if there is none.
    instances_tried, instances_admitted : int
        How many were drawn, and how many of those met the assumptions.
    largest_tried : Size or None
    solver : str
    where : tuple of str
        The conditions under which its terms exist.
    tested : bool
        Whether an instance was met on which it says something.
    timed_out : bool
        Whether the limit on time ended the run. If not, any machine gives the same result.
    id, note : str
        Those of a lemma in a proof file.
    rests_on : tuple of str
        If it is undecided: the lemmas above it that it would need, but that were not proved.
    lemmas : tuple of Settlement
        Those of the proof file, if one was given.
    coq : CoqCheck or None
        None unless it was asked for, and the claim proved.
    checked_by : tuple of str
        If it is proved or vacuous: "kernel", and then "coq" if Coq has checked it too.
    proof : str
        The proof in words, with the lemmas that it cites; empty unless the claim holds.
    scope : tuple of str
        If it holds: the sentences with which it must be quoted.
    reason : str
        If it is vacuous, what was proved. If it is undecided, why no proof could be given.
    strict : bool
        Whether the counterexample was sought among strict failures.
    definitions : tuple of (str, str)
        Those of the proof file.
    rule : str or None
        The one whose values are W and Wbar. If a claim about any rule fails, that for which it
        does.
    why : tuple of Explanation
        If it was asked for: the best attempts at a claim that stays open, and what became of
        the hints.
    guesses : tuple of str
        With `why`, if it stays open: the guesses that passed every test but were not proved.
    """

    claim: str
    verdict: Outcome
    vacuous: bool
    dropped: tuple[str, ...]
    assumed: tuple[str, ...]
    steps: tuple[Obligation, ...]
    proved_up_to: Size | None
    counterexample: Counterexample | None
    uses: tuple[str, ...]
    not_needed: tuple[str, ...]
    primed: tuple[str, ...] | None
    instances_tried: int
    largest_tried: Size | None
    solver: str
    where: tuple[str, ...] = ()
    instances_admitted: int = 0
    tested: bool = True
    timed_out: bool = False
    id: str = "claim"
    note: str = ""
    rests_on: tuple[str, ...] = ()
    lemmas: tuple["Settlement", ...] = ()
    coq: CoqCheck | None = None
    checked_by: tuple[str, ...] = ()
    proof: str = ""
    scope: tuple[str, ...] = ()
    reason: str = ""
    strict: bool = False
    definitions: tuple[tuple[str, str], ...] = ()
    rule: str | None = None
    why: tuple[Explanation, ...] = ()
    guesses: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        raise TypeError("a claim has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        terms = dropped_phrase(self.dropped, self.assumed, self.rule)
        return f"{word_for(self)}: {self.claim}, {terms}"


def word_for(result: Settlement) -> str:
    return "vacuous" if result.vacuous else _WORDS[result.verdict]


@dataclass(frozen=True, repr=False)
class FileSettlement(Reported):
    """The lemmas of a proof file, as `prove_file` leaves them. `result[id]` is one of them.

    Attributes
    ----------
    title : str
    lemmas : tuple of Settlement
    coq : CoqCheck or None
        What Coq made of those that were proved; None unless it was asked for.
    """

    title: str
    lemmas: tuple[Settlement, ...]
    coq: CoqCheck | None = None

    @property
    def verdict(self) -> Outcome:
        """The worst verdict of any lemma."""
        return worst(lemma.verdict for lemma in self.lemmas)

    def __getitem__(self, lemma: str) -> Settlement:
        return {each.id: each for each in self.lemmas}[lemma]

    def __bool__(self) -> bool:
        raise TypeError("a proof file has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        proved = sum(lemma.verdict == "holds" for lemma in self.lemmas)
        return f"{self.verdict}: {proved} of {len(self.lemmas)} lemmas are proved"
