"""`prove_claim` and `prove_file`: a proof, a counterexample, or how far either was sought."""

import os
from collections.abc import Iterable
from dataclasses import replace

from exact.errors import InputError, Located, quoted
from exact.files import storage
from exact.files.storage import FilePath
from exact.model.arguments import read_seconds
from proofs_check.claims.assumptions import Question, read_dropped
from proofs_check.proving.coq.folders import prepare_folder
from proofs_check.proving.paper_proofs import DEFAULT_SECONDS
from proofs_check.proving.smtlib_files import write_scripts
from proofs_check.proving.theories.reading import Entry, Theory, lemmas_for, read_theory
from proofs_check.settling.ledger import Ledger
from proofs_check.settling.results import FileSettlement, Settlement


def _theory(source: FilePath) -> Theory:
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a proof file; give its path, or its text")
    if isinstance(source, str) and "\n" in source:
        return read_theory(source.encode(errors="replace"))
    with Located(storage.display_name(source)):
        return read_theory(storage.read_bytes(source))


def _prepare(smtlib: FilePath | None, coq: FilePath | None) -> None:
    """So that a bad path is refused before the work."""
    if smtlib is not None:
        write_scripts(smtlib, ())
    if coq is not None:
        prepare_folder(coq)


def settle_claim(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    assume: str | Iterable[str] = (),
    seconds: float = DEFAULT_SECONDS,
    smtlib: FilePath | None = None,
    file: FilePath | None = None,
    coq: FilePath | None = None,
    rule: str | None = None,
    let: str | Iterable[str] = (),
    why: bool = False,
) -> tuple[Settlement, Ledger]:
    """As `prove_claim`, with the ledger, in which the claim comes last."""
    theory = (Theory() if file is None else _theory(file)).with_constants(let)
    question = Question(
        [theory.read_claim(claim)],
        theory.with_assumptions([assume] if isinstance(assume, str) else assume),
        rule=theory.with_rule(rule),
        let=theory.definitions.let,
    )
    question.require_rule()
    if file is None or rule is not None:
        question.warn_of_the_idle()
    dropped = theory.dropped | read_dropped(drop)
    question.require_periods(dropped)
    if question.claims[0].needs_raised and question.primed - {"q"}:
        raise InputError("here the second instance may differ only in q; prime no other data")
    seconds = read_seconds(seconds)
    _prepare(smtlib, coq)
    parts = lemmas_for("claim", question, dropped, above=theory.lemmas)
    ledger = Ledger(theory, explains=why)
    ledger.settle([*theory.entries, Entry("claim", question, dropped, "", tuple(parts))], seconds)
    if smtlib is not None:
        ledger.write_smtlib(smtlib, [-1])
    checked = None if coq is None else ledger.ask_coq(coq, [-1])
    *lemmas, result = ledger.results
    timed_out = any(each.timed_out for each in ledger.results)
    return replace(result, lemmas=tuple(lemmas), coq=checked, timed_out=timed_out), ledger


def settle_file(
    path_or_text: FilePath,
    *,
    seconds: float | None = None,
    smtlib: FilePath | None = None,
    coq: FilePath | None = None,
    why: bool = False,
) -> tuple[FileSettlement, Ledger]:
    """As `prove_file`, with the ledger."""
    theory = _theory(path_or_text)
    if not theory.entries:
        raise InputError("the proof file has no lemmas; each starts with [[lemmas]]")
    seconds = read_seconds(DEFAULT_SECONDS if seconds is None else seconds)
    _prepare(smtlib, coq)
    ledger = Ledger(theory, explains=why)
    ledger.settle(theory.entries, seconds)
    every = range(len(theory.entries))
    if smtlib is not None:
        ledger.write_smtlib(smtlib, every)
    checked = None if coq is None else ledger.ask_coq(coq, every)
    return FileSettlement(theory.title, tuple(ledger.results), checked), ledger


def prove_claim(
    claim: str,
    *,
    drop: str | Iterable[str] = (),
    assume: str | Iterable[str] = (),
    seconds: float = DEFAULT_SECONDS,
    smtlib: FilePath | None = None,
    file: FilePath | None = None,
    coq: FilePath | None = None,
    rule: str | None = None,
    let: str | Iterable[str] = (),
    why: bool = False,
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
        When to stop, if the counted work is not done by then. Each lemma of a proof file has as
        long again. Coq's time is not included.
    smtlib : str or path, optional
        A folder to write the steps to.
    file : str or path, optional
        A proof file, or its text, whose `drop`, `assume`, definitions and lemmas apply.
    coq : str or path, optional
        A folder to write the proof to, for Coq to check.
    rule : str, optional
        The formula in n, m and i whose values are W and Wbar; or "any".
    let : str or iterable of str
        Names for any real numbers that meet the assumptions.
    why : bool
        Whether to say, of a claim that stays open, where the best attempts got stuck.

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
    result, _ = settle_claim(
        claim,
        drop=drop,
        assume=assume,
        seconds=seconds,
        smtlib=smtlib,
        file=file,
        coq=coq,
        rule=rule,
        let=let,
        why=why,
    )
    return result


def prove_file(
    path_or_text: FilePath,
    *,
    seconds: float | None = None,
    smtlib: FilePath | None = None,
    coq: FilePath | None = None,
    why: bool = False,
) -> FileSettlement:
    """Prove or refute each lemma of a proof file, from the library and those proved above it.

    Parameters
    ----------
    path_or_text : str or path
        The file; "-" for standard input; or its text, if that has more than one line.
    seconds : float, optional
        The time for each lemma; by default 30. Coq's time is not included.
    smtlib, coq : str or path, optional
        As for `prove_claim`.
    why : bool
        Likewise, for each lemma.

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
    result, _ = settle_file(path_or_text, seconds=seconds, smtlib=smtlib, coq=coq, why=why)
    return result
