"""Having Coq, or Rocq, check a folder of proofs.

A proof is *rejected* only if Coq runs, accepts our rules, and then finds fault with the proof. Any
other trouble says nothing about the proof.
"""

import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

from exact.files.storage import FilePath
from exact.progress import tracked
from proofs_check.proving.coq.folders import PROJECT, RULES, write_claims
from proofs_check.proving.kernel.theorems import Theorem
from proofs_check.proving.results import CoqCheck, CoqTheorem

# What the standard library's real numbers rest on, and excluded middle.
STANDARD_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
)
_NO_AXIOMS = "Closed under the global context"
_THEOREM = re.compile(r"^Theorem ([\w']+) :\s*(.*?)\.\nProof\.", re.MULTILINE | re.DOTALL)
_HOW_TO_INSTALL = (
    "Coq is not installed: rocq, or coqc and coqchk, must be on the PATH. Install any version from "
    "Coq 8.16 to Rocq 9 with its standard library, as with `apt-get install coq` or "
    "`brew install rocq`, and run this again."
)
# Rocq 9 warns of the names under which Coq 8 knows the standard library.
_QUIETLY = ("-q", "-w", "-deprecated")
_LONGEST_COMPLAINT = 2000


class _CannotRun(Exception):
    """Coq gave no verdict. The argument says why."""


class _Rejected(Exception):
    """Coq found fault with a file. The argument says why."""


class _Programs(NamedTuple):
    compiler: Sequence[str]
    checker: Sequence[str]


def _installed() -> _Programs | None:
    if shutil.which("coqc") and shutil.which("coqchk"):
        return _Programs(["coqc"], ["coqchk"])
    if shutil.which("rocq"):
        return _Programs(["rocq", "compile"], ["rocq", "check"])
    return None


@contextmanager
def _running(folder: Path, program: Sequence[str], *arguments: str) -> Iterator[list[str]]:
    """Runs it beside the block. Afterwards the list has what it printed."""
    command = [*program, "-Q", ".", "Seqalloc", *arguments]
    name = " ".join(program)
    printed: list[str] = []
    with TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        except OSError as error:
            raise _CannotRun(f"{name} could not be run: {error.strerror}.") from None
        try:
            yield printed
            process.wait()
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        said = output.read().decode(errors="replace")
    printed.append(said)
    if process.returncode < 0 or "Out of memory" in said:
        raise _CannotRun(f"{name} was stopped from outside, perhaps for want of memory.")
    if process.returncode > 0:
        if len(said) > _LONGEST_COMPLAINT:
            said = f"{said[:500]} ... {said[-1500:]}"
        raise _Rejected(f"{name} stopped: {said.strip()}")


class _Project:
    def __init__(self, folder: Path, programs: _Programs) -> None:
        self.folder = folder
        self.programs = programs
        self.modules = re.findall(r"^(\w+)\.v$", (folder / PROJECT).read_text(), re.MULTILINE)

    def compile(self, *arguments: str, is_our_own: bool = False) -> str:
        """A complaint about what is no part of the proof is no rejection."""
        try:
            with _running(self.folder, self.programs.compiler, *arguments) as printed:
                pass
        except _Rejected as complaint:
            if is_our_own:
                raise _CannotRun(f"This Coq cannot load our rules. {complaint}") from None
            raise
        return printed[0]

    def _axioms(self, groups: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
        """For each group of theorems, all that Coq says it assumes, admitted steps included."""
        module = self.modules[-1]
        lines = [f"Require Seqalloc.{module}."]
        for number, names in enumerate(groups):
            every = ", ".join(f"{module}.{name}" for name in names)
            lines.append(f"Definition group{number} := ({every}). Print Assumptions group{number}.")
        with TemporaryDirectory() as scratch:
            query = Path(scratch) / "Query.v"
            query.write_text("\n".join(lines) + "\n")
            said = self.compile(*_QUIETLY, str(query))
        _, *answers = re.split(rf"^(?:Axioms:|{_NO_AXIOMS})$", said, flags=re.MULTILINE)
        if len(answers) != len(groups):
            raise _CannotRun("Coq did not say which axioms each theorem rests on.")
        return [tuple(sorted(re.findall(r"^\S+", answer, re.MULTILINE))) for answer in answers]

    def checked_theorems(self) -> tuple[CoqTheorem, ...]:
        last = self.modules[-1]
        statements = dict(_THEOREM.findall((self.folder / f"{last}.v").read_text(encoding="utf-8")))
        if not statements:
            raise _Rejected(f"{last}.v states no theorem.")
        for module in tracked(self.modules, len(self.modules), "compiling with Coq"):
            self.compile(*_QUIETLY, f"{module}.v", is_our_own=module in RULES)
        # Without -norec, most of the time would go to checking the standard library again.
        again = [word for module in self.modules for word in ("-norec", f"Seqalloc.{module}")]
        # Each question takes a second, and every derivation rests on the same axioms.
        groups = [list(statements)] if last == "Claim" else [[name] for name in statements]
        with _running(self.folder, self.programs.checker, "-silent", *again):
            axioms_of_groups = self._axioms(groups)
        theorems: list[CoqTheorem] = []
        for names, axioms in zip(groups, axioms_of_groups, strict=True):
            if foreign := sorted({*axioms} - {*STANDARD_AXIOMS}):
                raise _Rejected(f"{names[0]} assumes {', '.join(foreign)}, without proof.")
            theorems += [CoqTheorem(name, statements[name], axioms) for name in names]
        return tuple(theorems)


def check_folder(folder: FilePath) -> CoqCheck:
    """Compile the project in a folder, run coqchk, and ask what its last file's theorems assume."""
    programs = _installed()
    if programs is None:
        return CoqCheck(str(folder), None, (), _HOW_TO_INSTALL)
    project = _Project(Path(folder), programs)
    version = None
    try:
        version = " ".join(project.compile("-print-version", is_our_own=True).split()[:1])
        return CoqCheck(str(folder), version, project.checked_theorems(), None)
    except _CannotRun as reason:
        return CoqCheck(str(folder), version, (), str(reason))
    except _Rejected as reason:
        return CoqCheck(str(folder), version, (), str(reason), rejected=True)


def check_claims(folder: FilePath, claims: Mapping[str, Sequence[Theorem]]) -> CoqCheck:
    write_claims(folder, claims)
    return check_folder(folder)
