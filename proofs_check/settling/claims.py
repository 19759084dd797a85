"""`prove_claim` and `prove_file`: a proof, a counterexample, or how far either was sought."""

import os
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from exact.errors import InputError, Located, quoted
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims.assumptions import Question
from proofs_check.claims.ranges import conditions
from proofs_check.generation.editable_instance import read_dropped
from proofs_check.proving import solver
from proofs_check.proving.coq.checking import check_claims, prepare_folder
from proofs_check.proving.paper_proofs import DEFAULT_SECONDS
from proofs_check.proving.prover import Prover, library, proof_of, with_lemmas
from proofs_check.proving.smtlib_files import write_scripts
from proofs_check.proving.steps import Step, hypotheses_used
from proofs_check.proving.theories.reading import Entry, Theory, family_of, lemmas_for, read_theory
from proofs_check.searching.problem import Problem
from proofs_check.settling.investigation import Investigation
from proofs_check.settling.results import FileSettlement, Settlement, scope_sentences

_WORK_TO_SHRINK, _WORK_FOR_A_STRICT_ONE = 2500, 400


def _theory(source: FilePath) -> Theory:
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a proof file; give its path, or its text")
    if isinstance(source, str) and "\n" in source:
        return read_theory(source.encode(errors="replace"))
    with Located(storage.display_name(source)):
        return read_theory(storage.read_bytes(source))


def _missing(entry: Entry, investigation: Investigation) -> tuple[str, ...]:
    """The lemmas above, not proved, that its hints name or from which it would follow."""
    found: list[str] = []
    for part in (part for part in entry.parts if not proof_of(part)):
        unproved = [x for x in part.above if not proof_of(x) and x not in entry.parts]
        named = {*(part.use or ()), *(each.id for each in (part.plan.apply if part.plan else ()))}
        found += [family_of(x.id) for x in unproved if family_of(x.id) in named]
        with investigation.in_time():
            trial = Prover(part, (*library(), *part.above), unproved)
            if unproved and not found and (step := trial.run(1500, 400)):
                found += [family_of(x.id) for x in step.cited if x in unproved]
    return tuple(dict.fromkeys(found))


def _named(steps: Iterable[Step]) -> Iterator[tuple[str, Step]]:
    """Each with its lemma's id, after that of its file if two are alike."""
    listed = list(steps)
    ids = [step.lemma.id for step in listed]
    for step, name in zip(listed, ids, strict=True):
        yield (f"{step.lemma.theory}.{name}".lstrip(".") if ids.count(name) > 1 else name), step


def _settled(entry: Entry, theory: Theory, deadline: float) -> Settlement:
    problem = Problem(Question([entry.claim], entry.assumptions), entry.dropped)
    investigation = Investigation(problem, 0, deadline, entry.parts)
    investigation.run()
    investigation.prefer_strict(_WORK_FOR_A_STRICT_ONE)
    # Below a strict failure, sizes often fail on ties alone, and would use up any budget in vain.
    below = _WORK_FOR_A_STRICT_ONE if investigation.problem.strict else _WORK_TO_SHRINK
    found, search = investigation.counterexample(_WORK_TO_SHRINK, below), investigation.search
    own = [investigation.idle] if investigation.idle else investigation.proof
    is_proved, uses = bool(own) and not investigation.idle, hypotheses_used(own)
    rests_on = () if found or own else _missing(entry, investigation)
    return Settlement(
        claim=entry.claim.id,
        verdict="fails" if found else "holds" if is_proved else "undecided",
        vacuous=bool(investigation.idle),
        dropped=tuple(sorted(entry.dropped)),
        assumed=tuple(assumption.id for assumption in entry.assumptions),
        steps=tuple(step.obligation(name) for name, step in _named(with_lemmas(own))),
        proved_up_to=None if found or own else investigation.sizes.proved_up_to,
        counterexample=found,
        uses=uses,
        not_needed=tuple(x for x in HYPOTHESES if is_proved and x not in (*uses, *entry.dropped)),
        primed=tuple(sorted(problem.primed))
        if problem.primed or problem.question.has_primes
        else None,
        instances_tried=search.tried,
        largest_tried=search.largest_tried(),
        solver=solver.version(),
        where=conditions(entry.claim.forms),
        instances_admitted=search.admitted,
        tested=bool(search.comparisons),
        timed_out=investigation.timed_out,
        id=entry.id,
        note=entry.note,
        rests_on=rests_on,
        _is_strict=investigation.problem.strict,
        _scope=scope_sentences(entry.claim.forms, entry.dropped, own) if is_proved else (),
        _working=tuple(own),
        _definitions=tuple(theory.definitions.typed.items()),
    )


def _prepare(smtlib: FilePath | None, coq: FilePath | None) -> None:
    """So that a bad path is refused before the work."""
    if smtlib is not None:
        write_scripts(smtlib, ())
    if coq is not None:
        prepare_folder(coq)


def _write_steps(smtlib: FilePath | None, results: Sequence[Settlement]) -> None:
    if smtlib is not None:
        write_scripts(smtlib, _named(with_lemmas(x for each in results for x in each._own_steps)))


def prove_claim(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    assume: str | Iterable[str] = (),
    seconds: float = DEFAULT_SECONDS,
    smtlib: FilePath | None = None,
    file: FilePath | None = None,
    coq: FilePath | None = None,
) -> Settlement:
    """Prove a claim for every instance that meets the hypotheses kept, or refute it.

    Parameters
    ----------
    claim : str
        An id, or an expression.
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.
    assume : str or iterable of str
        Statements that an instance must meet at every point, or their names.
    seconds : float
        When to stop, if the counted work is not done by then. Coq's time is not included.
    smtlib : str or path, optional
        A folder to write the steps to.
    file : str or path, optional
        A proof file, or its text, whose `drop`, `assume`, definitions and lemmas apply.
    coq : str or path, optional
        A folder to write the proof to, for Coq to check.

    Returns
    -------
    Settlement

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> prove_claim("k(n,m;i) <= m").verdict
    'holds'
    """
    theory = Theory() if file is None else _theory(file)
    read, dropped = theory.read_claim(claim), theory.dropped | read_dropped(drop)
    assumptions = theory.with_assumptions([assume] if isinstance(assume, str) else assume)
    (question := Question([read], assumptions)).require_periods(dropped)
    if read.needs_raised and question.primed - {"q"}:
        raise InputError("here the second instance may differ only in q; prime no other data")
    deadline = time.monotonic() + read_seconds(seconds)
    _prepare(smtlib, coq)
    # Half of the time is kept for the claim itself.
    sooner = (time.monotonic() + deadline) / 2
    lemmas = tuple(_settled(entry, theory, sooner) for entry in theory.entries)
    parts = lemmas_for("claim", read, dropped, assumptions, above=theory.lemmas)
    result = _settled(Entry("claim", read, dropped, assumptions, "", parts), theory, deadline)
    _write_steps(smtlib, [result])
    is_wanted = coq is not None and result.verdict == "holds"
    checked = (
        check_claims(coq, {"claim": result._own_steps}) if coq is not None and is_wanted else None
    )
    timed_out = any(each.timed_out for each in (result, *lemmas))
    return replace(result, lemmas=lemmas, coq=checked, timed_out=timed_out)


def prove_file(
    path_or_text: FilePath,
    *,
    seconds: float | None = None,
    smtlib: FilePath | None = None,
    coq: FilePath | None = None,
) -> FileSettlement:
    """Prove or refute each lemma of a proof file, from the library and those proved above it.

    Parameters
    ----------
    path_or_text : str or path
        The file; "-" for standard input; or its text, if that has more than one line.
    seconds : float, optional
        When to stop. By default each lemma has 30 seconds. Coq's time is not included.
    smtlib, coq : str or path, optional
        As for `prove_claim`.

    Returns
    -------
    FileSettlement

    Raises
    ------
    InputError
        If the file cannot be read. The message names the lemma and the column.

    Examples
    --------
    >>> prove_file('[[lemmas]]\\nid = "affordable"\\nclaim = "k(n,m;i) <= m"').verdict
    'holds'
    """
    if not (theory := _theory(path_or_text)).entries:
        raise InputError("the proof file has no lemmas; each starts with [[lemmas]]")
    deadline = None if seconds is None else time.monotonic() + read_seconds(seconds)
    _prepare(smtlib, coq)
    lemmas = tuple(
        _settled(entry, theory, deadline or time.monotonic() + DEFAULT_SECONDS)
        for entry in theory.entries
    )
    _write_steps(smtlib, lemmas)
    proved = {each.id: each._own_steps for each in lemmas if each.verdict == "holds"}
    checked = check_claims(coq, proved) if coq is not None and proved else None
    return FileSettlement(theory.title, lemmas, checked)
