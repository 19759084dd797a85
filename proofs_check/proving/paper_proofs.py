"""`prove` with no claim: the proof file `paper`, and which claim needs which hypothesis."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.checking import SHARPER
from proofs_check.claims.paper import CLAIMS
from proofs_check.deadlines import finishes_by
from proofs_check.proving import necessity
from proofs_check.proving.coq.checking import check_folder
from proofs_check.proving.coq.folders import write_paper
from proofs_check.proving.dependencies import hypotheses_kept, with_lemmas
from proofs_check.proving.finding import smt, solver
from proofs_check.proving.kernel.theorems import Label, Theorem
from proofs_check.proving.prover import bundled_theorem
from proofs_check.proving.results import COQ, KERNEL, ClaimProof, CoqCheck, Need, Obligation, Proof
from proofs_check.proving.smtlib_files import premises_of, write_scripts
from proofs_check.proving.theories.lemmas import Lemma
from proofs_check.proving.theories.reading import bundled
from proofs_check.proving.writing.outlines import outline_of
from proofs_check.proving.writing.statements import claim_text

DEFAULT_SECONDS = 30
_EFFORT_FOR_PREMISES = 10_000
_STATEMENTS = {name: claim.statement for name, claim in CLAIMS.items() if claim.forms} | {
    "converse": "any rise in q breaks the Corollary strictly, for some rewards",
    SHARPER: "k(n,m;i) <= k(n+1,m;i) if q_n is at least every later q",
}


class _Proved(NamedTuple):
    """One of the paper's results, with its steps by name, and the hypotheses that it rests on."""

    proof: ClaimProof
    steps: dict[str, Theorem]
    kept: tuple[str, ...]


def _result_of(label: Label) -> str | None:
    """The result to which a lemma of the file belongs: its id starts with that result's."""
    if label.theory != "paper":
        return None
    return next((result for result in _STATEMENTS if label.id.startswith(result)), None)


def _step_name(result: str, label: Label) -> str:
    return f"{result}.{label.id.removeprefix(result).lstrip('-.') or 'conclusion'}"


def _has_content(theorem: Theorem) -> bool:
    """Whether z3 can meet its premises, so that it is not proved from a contradiction."""
    forms = [fact.form for fact in premises_of(theorem)]
    answer = solver.satisfy(smt.declarations(forms), map(smt.text_of, forms), _EFFORT_FOR_PREMISES)
    return answer.model is not None


def _step(name: str, lemma: Lemma, seconds: float) -> Theorem | Obligation:
    """Its Theorem, or else what is said of it."""
    unproved = Obligation(name, claim_text(lemma.statement.claim), "undecided", ())
    outcome: Theorem | Obligation = unproved

    def prove_it() -> None:
        nonlocal outcome
        theorem = bundled_theorem(lemma)
        if theorem is None:
            outcome = replace(unproved, result="not proved")
        elif _has_content(theorem):
            outcome = theorem

    finishes_by(time.monotonic() + seconds, prove_it)
    return outcome


def _proved(result: str, earlier: Sequence[_Proved], seconds: float) -> _Proved:
    lemmas = [lemma for lemma in bundled("paper").lemmas if _result_of(lemma.label) == result]
    names = [_step_name(result, lemma.label) for lemma in lemmas]
    own = {name: _step(name, lemma, seconds) for name, lemma in zip(names, lemmas, strict=True)}
    theorems = {name: step for name, step in own.items() if isinstance(step, Theorem)}
    every = with_lemmas(theorems.values())
    results = {_result_of(theorem.label) for theorem in every}
    builds_on = [each for each in earlier if each.proof.id in results]
    shown_before = [theorem for each in builds_on for theorem in each.steps.values()]
    from_the_library = {
        _step_name(result, theorem.label): theorem
        for theorem in every
        if _result_of(theorem.label) is None and theorem not in shown_before
    }
    obligations = tuple(
        outline_of(step, name) if isinstance(step, Theorem) else step
        for name, step in (*from_the_library.items(), *own.items())
    )
    is_proved = len(theorems) == len(own) and all(each.proof.proved for each in builds_on)
    kept = hypotheses_kept(every)
    proof = ClaimProof(
        id=result,
        statement=_STATEMENTS[result],
        proved=is_proved,
        obligations=obligations,
        builds_on=tuple(each.proof.id for each in builds_on),
        uses=tuple(name for name in kept if name in HYPOTHESES),
        checked_by=(KERNEL,) if is_proved else (),
    )
    return _Proved(proof, from_the_library | theorems, kept)


def _needs(result: _Proved, hypotheses: Sequence[str]) -> Iterator[Need]:
    claim = result.proof.id
    for hypothesis in hypotheses:
        is_spare = result.proof.proved and hypothesis not in result.kept
        instance = necessity.candidates().get((claim, hypothesis))
        witness = necessity.refutation(claim, hypothesis, instance) if instance else None
        if witness and is_spare:
            raise AssertionError(f"{claim} is both proved and refuted without {hypothesis}")
        if witness:
            yield Need(claim, hypothesis, True, instance, witness)
        else:
            yield Need(claim, hypothesis, False if is_spare else None)


def _after_coq(proof: ClaimProof, coq: CoqCheck | None) -> ClaimProof:
    if coq and coq.rejected:
        return replace(proof, proved=False, checked_by=())
    if coq and coq.checked and proof.proved:
        return replace(proof, checked_by=(KERNEL, COQ))
    return proof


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
    results: list[_Proved] = []
    with solver.session() as z3:
        for result in _STATEMENTS:
            results.append(_proved(result, results, seconds))
            if smtlib is not None:
                write_scripts(smtlib, results[-1].steps.items())
        version = z3.version
    needs = tuple(
        need
        for group in (HYPOTHESES, RESTRICTIONS)
        for result in results
        if result.proof.id != "converse"
        for need in _needs(result, group)
    )
    checked = None if coq is None else check_folder(coq)
    return Proof(tuple(_after_coq(x.proof, checked) for x in results), needs, version, checked)
