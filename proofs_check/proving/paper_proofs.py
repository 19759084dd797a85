"""`prove`: every step of every proof, and which claim needs which hypothesis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.checking import SHARPER
from proofs_check.claims.paper import CLAIMS
from proofs_check.proving import necessity
from proofs_check.proving.results import ClaimProof, Need, Obligation, Proof
from proofs_check.proving.smtlib_files import Script, write_scripts
from proofs_check.proving.z3_thread import uses_z3

if TYPE_CHECKING:
    from proofs_check.proving.obligations import Step

DEFAULT_SECONDS = 30
_SHARPER = "k(n,m;i) <= k(n+1,m;i) if q_n is at least every later q"
_CONVERSE = "any rise in q breaks the Corollary strictly, for some rewards"


def discharge(claim: str, step: "Step", seconds: float) -> Obligation:
    import z3

    from proofs_check.proving.solver import ask

    premises = [formula for _, formulas in step.instances() for formula in formulas]
    answers = ask(premises, seconds)[0], ask([*premises, z3.Not(step.goal)], seconds)[0]
    texts = tuple(statement.text for statement in step.statements())
    name = f"{claim}.{step.name}"
    if answers == ("sat", "unsat"):
        return Obligation(name, step.summary, "proved", texts)
    if "unknown" in answers:
        return Obligation(name, step.summary, "undecided", texts)
    return Obligation(
        name, step.summary, "vacuous" if answers[0] == "unsat" else "not proved", texts
    )


def _uses(claim: str) -> tuple[str, ...]:
    from proofs_check.proving.lemmas import LEMMAS
    from proofs_check.proving.obligations import FORMS, PROOFS

    if claim == SHARPER:
        return tuple(LEMMAS[SHARPER].needs)

    steps = (step for name in (claim, *PROOFS[claim][1]) for step in PROOFS[name][0]())
    used = {statement.hypothesis for step in steps for statement in step.statements()}
    used.update(restriction for name in (claim, *PROOFS[claim][1]) for restriction in FORMS[name])
    return tuple(name for name in HYPOTHESES + RESTRICTIONS if name in used)


def _prove_claim(claim: str, done: dict[str, ClaimProof], seconds: float) -> ClaimProof:
    from proofs_check.proving.obligations import PROOFS

    if claim not in done:
        steps, builds_on = PROOFS[claim]
        earlier = [_prove_claim(name, done, seconds).proved for name in builds_on]
        obligations = tuple(discharge(claim, step, seconds) for step in steps())
        proved = all(earlier) and all(each.result == "proved" for each in obligations)
        statement = CLAIMS[claim].statement if claim in CLAIMS else _CONVERSE
        uses = tuple(name for name in _uses(claim) if name in HYPOTHESES)
        done[claim] = ClaimProof(claim, statement, proved, obligations, builds_on, uses)
    return done[claim]


@uses_z3
def is_proved_without(claim: str, dropped: frozenset[str], seconds: float) -> bool:
    from proofs_check.proving.obligations import PROOFS

    can_be = claim in PROOFS and dropped.isdisjoint(_uses(claim))
    return can_be and _prove_claim(claim, {}, seconds).proved


def _needs(proof: ClaimProof, hypotheses: Sequence[str]) -> Iterator[Need]:
    uses = _uses(proof.id)
    for hypothesis in hypotheses:
        instance = necessity.candidates().get((proof.id, hypothesis))
        if instance and (witness := necessity.refutation(proof.id, hypothesis, instance)):
            if proof.proved and hypothesis not in uses:
                raise AssertionError(f"{proof.id} is both proved and refuted without {hypothesis}")
            yield Need(proof.id, hypothesis, True, instance, witness)
        else:
            is_spare = proof.proved and hypothesis not in uses
            yield Need(proof.id, hypothesis, False if is_spare else None)


def _sharper_corollary() -> tuple[ClaimProof, list[Script]]:
    """Its proof is that of the library of lemmas, which builds on none of the others."""
    from proofs_check.proving.lemmas import LEMMAS
    from proofs_check.proving.prover import hypotheses_used, lemma_proof, with_lemmas

    last = lemma_proof(LEMMAS[SHARPER], frozenset())
    steps = with_lemmas([last], frozenset()) or [] if last else []
    steps = [replace(step, id=f"{SHARPER}.{step.id}") for step in steps]
    obligations = tuple(step.obligation() for step in steps)
    proof = ClaimProof(SHARPER, _SHARPER, bool(steps), obligations, (), hypotheses_used(steps))
    return proof, [step.script() for step in steps]


def _scripts() -> Iterator[Script]:
    from proofs_check.proving.obligations import PROOFS
    from proofs_check.proving.solver import smtlib

    for claim, (steps, _) in PROOFS.items():
        for step in steps():
            yield Script(
                f"{claim}.{step.name}", *(smtlib(step, with_goal=x) for x in (True, False))
            )


@uses_z3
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
    import z3

    from proofs_check.proving.coq_check import check_sources, write_sources
    from proofs_check.proving.obligations import PROOFS

    seconds = read_seconds(seconds)
    if coq is not None:
        write_sources(coq)
    if smtlib is not None:
        write_scripts(smtlib, _scripts())
    sharper, scripts = _sharper_corollary()
    if smtlib is not None:
        write_scripts(smtlib, scripts)
    done: dict[str, ClaimProof] = {}
    proofs = (*(_prove_claim(claim, done, seconds) for claim in PROOFS), sharper)
    rows, groups = [proof for proof in proofs if proof.id != "converse"], (HYPOTHESES, RESTRICTIONS)
    needs = tuple(need for group in groups for proof in rows for need in _needs(proof, group))
    by_coq = None if coq is None else check_sources(coq)
    return Proof(proofs, needs, f"z3 {z3.get_version_string()}", by_coq)
