"""The option `--smtlib`: each step as a file, for any other solver to confirm."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from exact.files import storage
from exact.files.storage import FilePath
from proofs_check.proving.facts import smt
from proofs_check.proving.facts.fact_sets import GOAL, Fact
from proofs_check.proving.steps import Step


def premises_of(step: Step) -> list[Fact]:
    """Its facts, but for the denial of its goal."""
    return [fact for fact in step.facts if fact.source is not GOAL]


def _lines(facts: Sequence[Fact], status: str) -> Iterator[str]:
    yield from (
        "(set-info :smt-lib-version 2.6)",
        "(set-logic ALL)",
        f"(set-info :status {status})",
    )
    yield from smt.declarations(fact.ground for fact in facts)
    for source in dict.fromkeys(fact.source for fact in facts):
        yield f"; {source.id}"
        yield from (f"(assert {smt.text_of(x.ground)})" for x in facts if x.source is source)
    yield "(check-sat)\n"


def write_scripts(folder: FilePath, steps: Iterable[tuple[str, Step]]) -> None:
    """Each named step, which must be unsatisfiable, and its premises alone."""
    storage.make_folder(premises := Path(folder) / "premises")
    for name, step in steps:
        storage.write_text(Path(folder) / f"{name}.smt2", "\n".join(_lines(step.facts, "unsat")))
        status = "unknown" if step.lemma.assumed else "sat"
        storage.write_text(premises / f"{name}.smt2", "\n".join(_lines(premises_of(step), status)))
