"""`prove`: every step of every proof, and which claim needs which hypothesis."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from exact.errors import InputError
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims.paper import CLAIMS
from proofs_check.proving import necessity
from proofs_check.proving.results import ClaimProof, Need, Obligation, Proof
from proofs_check.proving.z3_thread import uses_z3

if TYPE_CHECKING:
    from proofs_check.proving.obligations import Step

DEFAULT_SECONDS = 30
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
    from proofs_check.proving.obligations import PROOFS

    steps = (step for name in (claim, *PROOFS[claim][1]) for step in PROOFS[name][0]())
    used = {statement.hypothesis for step in steps for statement in step.statements()}
    return tuple(name for name in HYPOTHESES if name in used)


def _prove_claim(claim: str, done: dict[str, ClaimProof], seconds: float) -> ClaimProof:
    from proofs_check.proving.obligations import PROOFS

    if claim not in done:
        steps, builds_on = PROOFS[claim]
        earlier = [_prove_claim(name, done, seconds).proved for name in builds_on]
        obligations = tuple(discharge(claim, step, seconds) for step in steps())
        proved = all(earlier) and all(each.result == "proved" for each in obligations)
        statement = CLAIMS[claim].statement if claim in CLAIMS else _CONVERSE
        done[claim] = ClaimProof(claim, statement, proved, obligations, builds_on, _uses(claim))
    return done[claim]


@uses_z3
def is_proved_without(claim: str, dropped: frozenset[str], seconds: float) -> bool:
    from proofs_check.proving.obligations import PROOFS

    can_be = claim in PROOFS and dropped.isdisjoint(_uses(claim))
    return can_be and _prove_claim(claim, {}, seconds).proved


def _needs(proof: ClaimProof) -> Iterator[Need]:
    for hypothesis in HYPOTHESES:
        instance = necessity.candidates().get((proof.id, hypothesis))
        if instance and (witness := necessity.refutation(proof.id, hypothesis, instance)):
            if proof.proved and hypothesis not in proof.uses:
                raise AssertionError(f"{proof.id} is both proved and refuted without {hypothesis}")
            yield Need(proof.id, hypothesis, True, instance, witness)
        else:
            is_spare = proof.proved and hypothesis not in proof.uses
            yield Need(proof.id, hypothesis, False if is_spare else None)


def _write_smtlib(folder: FilePath) -> None:
    from proofs_check.proving.obligations import PROOFS
    from proofs_check.proving.solver import smtlib

    premises = Path(folder) / "premises"
    try:
        premises.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{os.fspath(folder)}: cannot be made a folder: {error.strerror}; choose another path"
        ) from None
    for claim, (steps, _) in PROOFS.items():
        for step in steps():
            name = f"{claim}.{step.name}.smt2"
            storage.write_text(Path(folder) / name, smtlib(step, with_goal=True))
            storage.write_text(premises / name, smtlib(step, with_goal=False))


@uses_z3
def prove(*, seconds: float = DEFAULT_SECONDS, smtlib: FilePath | None = None) -> Proof:
    """Machine-check the paper's proofs, and settle which claim needs which hypothesis.

    Parameters
    ----------
    seconds : float
        The time allowed for each step.
    smtlib : str or path, optional
        A folder to write the steps to.

    Returns
    -------
    Proof

    Raises
    ------
    InputError
        If an argument cannot be used.
    """
    import z3

    from proofs_check.proving.obligations import PROOFS

    seconds = read_seconds(seconds)
    if smtlib is not None:
        _write_smtlib(smtlib)
    done: dict[str, ClaimProof] = {}
    proofs = tuple(_prove_claim(claim, done, seconds) for claim in PROOFS)
    needs = tuple(need for proof in proofs if proof.id in CLAIMS for need in _needs(proof))
    return Proof(proofs, needs, f"z3 {z3.get_version_string()}")
