"""`prove` with no claim: the proof file `paper`, and which claim needs which hypothesis."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.progress import OutOfTime, until
from proofs_check.claims.checking import SHARPER
from proofs_check.claims.paper import CLAIMS
from proofs_check.proving import necessity, solver
from proofs_check.proving.coq.checking import check_folder, write_paper
from proofs_check.proving.facts import smt
from proofs_check.proving.prover import proof_of, with_lemmas
from proofs_check.proving.results import ClaimProof, Need, Obligation, Proof
from proofs_check.proving.smtlib_files import premises_of, write_scripts
from proofs_check.proving.steps import Step, hypotheses_used
from proofs_check.proving.theories.lemmas import Lemma
from proofs_check.proving.theories.reading import bundled

DEFAULT_SECONDS = 30
_EFFORT_FOR_PREMISES = 10_000
_STATEMENTS = {name: claim.statement for name, claim in CLAIMS.items() if claim.forms} | {
    "converse": "any rise in q breaks the Corollary strictly, for some rewards",
    SHARPER: "k(n,m;i) <= k(n+1,m;i) if q_n is at least every later q",
}


def _result_of(lemma: Lemma) -> str | None:
    """The result to which a lemma of the file belongs: its id starts with that result's."""
    return next(
        (x for x in _STATEMENTS if lemma.theory == "paper" and lemma.id.startswith(x)), None
    )


@cache
def _can_be_met(step: Step) -> bool | None:
    """Whether its premises can, so that it is not proved from a contradiction."""
    grounds = [fact.ground for fact in premises_of(step)]
    answer = solver.satisfy(
        smt.declarations(grounds), map(smt.text_of, grounds), _EFFORT_FOR_PREMISES
    )
    return answer.model is not None if answer.model is not None or answer.core is not None else None


def _obligation(name: str, lemma: Lemma, seconds: float) -> Obligation:
    with suppress(OutOfTime), until(time.monotonic() + seconds):
        if not (step := proof_of(lemma)):
            return Obligation(name, lemma.statement, "not proved", ())
        if (can_be_met := _can_be_met(step)) is not None:
            return replace(step.obligation(name), result="proved" if can_be_met else "vacuous")
    return Obligation(name, lemma.statement, "undecided", ())


def _claim_proof(
    claim: str, done: Sequence[ClaimProof], seconds: float
) -> tuple[ClaimProof, dict[str, Step], tuple[str, ...]]:
    """With its steps by name, and those of all seven hypotheses on which it rests."""

    def name(lemma: Lemma) -> str:
        return f"{claim}.{lemma.id.removeprefix(claim).lstrip('-.') or 'conclusion'}"

    own = [lemma for lemma in bundled("paper").lemmas if _result_of(lemma) == claim]
    found = {lemma: _obligation(name(lemma), lemma, seconds) for lemma in own}
    steps = with_lemmas(filter(None, (proof_of(x) for x in own if found[x].result == "proved")))
    results = {_result_of(step.lemma) for step in steps}
    builds_on = [earlier for earlier in done if earlier.id in results]
    borrowed = {x.partition(".")[2] for each in builds_on for x in (o.id for o in each.obligations)}
    listed = [
        x
        for x in steps
        if _result_of(x.lemma) in (None, claim) and (x.lemma in found or x.lemma.id not in borrowed)
    ]
    general = (_obligation(name(x.lemma), x.lemma, seconds) for x in listed if x.lemma not in found)
    obligations = (*general, *found.values())
    proved = all(x.proved for x in builds_on) and all(x.result == "proved" for x in obligations)
    # The file states each result under the hypotheses that it needs, and no others.
    needs = {x for x in HYPOTHESES + RESTRICTIONS if any(x not in each.dropped for each in own)}
    uses = tuple(x for x in hypotheses_used(steps) if x in HYPOTHESES)
    proof = ClaimProof(
        claim, _STATEMENTS[claim], proved, obligations, tuple(x.id for x in builds_on), uses
    )
    return proof, {name(step.lemma): step for step in listed}, tuple(needs)


def _needs(proof: ClaimProof, uses: Sequence[str], hypotheses: Sequence[str]) -> Iterator[Need]:
    for hypothesis in hypotheses:
        instance = necessity.candidates().get((proof.id, hypothesis))
        if instance and (witness := necessity.refutation(proof.id, hypothesis, instance)):
            if proof.proved and hypothesis not in uses:
                raise AssertionError(f"{proof.id} is both proved and refuted without {hypothesis}")
            yield Need(proof.id, hypothesis, True, instance, witness)
        else:
            is_spare = proof.proved and hypothesis not in uses
            yield Need(proof.id, hypothesis, False if is_spare else None)


def prove(
    *, seconds: float = DEFAULT_SECONDS, smtlib: FilePath | None = None, coq: FilePath | None = None
) -> Proof:
    """Machine-check the paper's proofs, and settle which claim needs which hypothesis.

    Parameters
    ----------
    seconds : float
        The time allowed for each step.
    smtlib : str or path, optional
        A folder to write the steps to.
    coq : str or path, optional
        A folder to write the whole proofs to, for Coq to check if it is installed.

    Returns
    -------
    Proof

    Raises
    ------
    InputError
        If an argument cannot be used.
    """
    seconds = read_seconds(seconds)
    if coq is not None:
        write_paper(coq)
    if smtlib is not None:
        write_scripts(smtlib, ())  # so that a bad path is refused before the work
    proofs, uses = list[ClaimProof](), {}
    for claim in _STATEMENTS:
        proof, steps, uses[claim] = _claim_proof(claim, proofs, seconds)
        proofs.append(proof)
        if smtlib is not None:
            write_scripts(smtlib, steps.items())
    rows, groups = [proof for proof in proofs if proof.id != "converse"], (HYPOTHESES, RESTRICTIONS)
    needs = tuple(x for group in groups for row in rows for x in _needs(row, uses[row.id], group))
    return Proof(tuple(proofs), needs, solver.version(), None if coq is None else check_folder(coq))
