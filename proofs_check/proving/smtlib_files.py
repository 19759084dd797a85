"""The option `--smtlib`: the facts of each Theorem as a file, for any solver to confirm."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from exact.files import storage
from exact.files.storage import FilePath
from proofs_check.proving.finding import smt
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.kernel.theorems import DENIAL, Fact, Theorem


def premises_of(theorem: Theorem) -> list[Fact]:
    """Its facts, but for the denial of its goal."""
    return [fact for fact in theorem.proof.facts if fact.use.source != DENIAL]


def _name_of(fact: Fact) -> str:
    source = fact.use.source
    if isinstance(source, Theorem):
        return source.label.id
    return source.id if isinstance(source, Condition) else source


def _lines(facts: Sequence[Fact], status: str) -> Iterator[str]:
    yield "(set-info :smt-lib-version 2.6)"
    yield "(set-logic ALL)"
    yield f"(set-info :status {status})"
    yield from smt.declarations(fact.form for fact in facts)
    for fact in facts:
        yield f"; {_name_of(fact)}"
        yield f"(assert {smt.text_of(fact.form)})"
    yield "(check-sat)\n"


def write_scripts(folder: FilePath, theorems: Iterable[tuple[str, Theorem]]) -> None:
    """For each name the facts, which must be unsatisfiable, and the premises alone."""
    of_premises = Path(folder) / "premises"
    storage.make_folder(of_premises)
    for name, theorem in theorems:
        whole = _lines(theorem.proof.facts, "unsat")
        premises = _lines(premises_of(theorem), "unknown" if theorem.statement.assumed else "sat")
        storage.write_text(Path(folder) / f"{name}.smt2", "\n".join(whole))
        storage.write_text(of_premises / f"{name}.smt2", "\n".join(premises))
