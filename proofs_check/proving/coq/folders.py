"""The option `--coq`: a folder of sources, with the list by which Coq compiles them."""

import hashlib
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path

from exact.errors import InputError, Located
from exact.files import storage
from exact.files.storage import FilePath
from proofs_check.proving.kernel.theorems import Theorem

# The sources, in an order in which they compile.
_MODEL = ("Model", "Finite", "Sequences", "Wider", "Terms", "Wholes", "Sums", "Cuts", "Existence")
RULES = (*_MODEL, "Limits", "Rules", "Following", "Derivations")
PAPER = (
    *_MODEL, "Instances", "Expectation", "Limit", "Ending", "Uniqueness", "Optimality",
    "Splicing", "Sharing", "Shape", "Steepness", "Slackness", "Converse", "Fractions", "Conditions",
    "Evaluation", "Special", "Results",
)  # fmt: skip
PROJECT = "_CoqProject"
# A file that starts so is ours, and may be written over.
MARK = "Written by seqalloc, which replaces this file."


def _source(name: str) -> str:
    part = "rules" if name in RULES else "paper"
    return (files(__package__) / part / f"{name}.v").read_text(encoding="utf-8")


def _is_ours(path: Path) -> bool:
    old = storage.read_bytes(path)
    first_line, _, _ = old.partition(b"\n")
    if MARK.encode() in first_line:
        return True
    unmarked = (files(__package__) / "unmarked.txt").read_text(encoding="utf-8").splitlines()
    return f"{hashlib.sha256(old).hexdigest()[:16]} {path.name}" in unmarked


def _write(folder: FilePath, names: Sequence[str], made: Mapping[str, str]) -> None:
    """Write a project, unless that would replace a file which is not ours."""
    sources = {name: _source(name) for name in names} | dict(made)
    texts = {f"{name}.v": f"(* {MARK} *)\n{text}" for name, text in sources.items()}
    texts[PROJECT] = "\n".join([f"# {MARK}", "-Q . Seqalloc", *texts, ""])
    storage.make_folder(folder)
    for name in texts:
        path = Path(folder) / name
        with Located(str(path)):
            if path.exists() and not _is_ours(path):
                raise InputError("it is not our file, and would be lost; choose an empty folder")
    for name, text in texts.items():
        storage.write_bytes(Path(folder) / name, text.encode())


def write_paper(folder: FilePath) -> None:
    _write(folder, PAPER, {})


def prepare_folder(folder: FilePath) -> None:
    """So that a bad path is refused before the work, and no earlier theorem is left to mislead."""
    _write(folder, RULES, {"Proofs": "", "Claim": "(* Nothing is proved. *)\n"})


def write_claims(folder: FilePath, claims: Mapping[str, Sequence[Theorem]]) -> None:
    """Each claim is a theorem of Claim.v, which says that all of its parts hold."""
    from proofs_check.proving.coq.scripts import claim_files

    _write(folder, RULES, claim_files(claims))
