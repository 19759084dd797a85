"""The option `--coq`: write the paper's proofs to a folder, and have Coq check them."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from exact.errors import InputError, Located
from exact.files import storage
from exact.files.storage import FilePath
from exact.progress import tracked
from proofs_check.proving.results import CoqCheck, CoqTheorem

# What the standard library's real numbers rest on.
AXIOMS_OF_THE_REALS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
)
_NO_AXIOMS = "Closed under the global context"
_PROJECT = "_CoqProject"
_THEOREM = re.compile(r"^Theorem (\w+) :\s*(.*?)\.\nProof\.", re.MULTILINE | re.DOTALL)
_HOW_TO_INSTALL = (
    "Coq is not installed: coqc and coqchk must be on the PATH. Install Coq 8.16, on Debian 12 "
    "with `apt-get install coq` or anywhere with `opam install coq.8.16.1`, and run this again."
)


class _Rejected(Exception):
    """Coq did not accept the proofs. The argument says why."""


def write_sources(folder: FilePath) -> None:
    """Write the sources, unless that would replace a file with other content."""
    package = files(__package__) / "coq"
    project = (package / _PROJECT).read_text()
    sources = {Path(folder) / x: (package / x).read_bytes() for x in (_PROJECT, *_listed(project))}
    storage.make_folder(folder)
    for path, content in sources.items():
        with Located(str(path)):
            if path.exists() and storage.read_bytes(path) != content:
                raise InputError("it is not our file, and would be lost; choose an empty folder")
    for path, content in sources.items():
        storage.write_bytes(path, content)


def _listed(project: str) -> list[str]:
    return [word for word in project.split() if word.endswith(".v")]


def _run(folder: Path, program: str, *arguments: str) -> str:
    command = [program, "-Q", ".", "Seqalloc", *arguments]
    try:
        ran = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    except OSError as error:
        raise _Rejected(f"{program} could not be run: {error.strerror}.") from None
    if ran.returncode:
        raise _Rejected(f"{program} stopped: {(ran.stderr or ran.stdout).strip()[-2000:]}")
    return ran.stdout


def _axioms(folder: Path, names: list[str]) -> list[tuple[str, ...]]:
    """For each theorem, all that Coq says it assumes: axioms, admitted steps, disabled checks."""
    with TemporaryDirectory() as scratch:
        query = Path(scratch) / "Query.v"
        lines = ["Require Seqalloc.Results.", *(f"Print Assumptions Results.{x}." for x in names)]
        query.write_text("\n".join(lines) + "\n")
        said = _run(folder, "coqc", "-q", str(query))
    answers = re.split(rf"^(?:Axioms:|{_NO_AXIOMS})$", said, flags=re.MULTILINE)[1:]
    if len(answers) != len(names):
        raise _Rejected("coqc did not say which axioms each theorem rests on.")
    return [tuple(sorted(re.findall(r"^\S+", answer, re.MULTILINE))) for answer in answers]


def _checked_theorems(folder: Path) -> tuple[CoqTheorem, ...]:
    sources = _listed((folder / _PROJECT).read_text())
    statements = dict(_THEOREM.findall((folder / "Results.v").read_text()))
    if not statements:
        raise _Rejected("Results.v states no theorem.")
    for source in tracked(sources, len(sources), "compiling with Coq"):
        _run(folder, "coqc", "-q", source)
    # Without -norec, most of the time would go to checking the standard library again.
    modules = [word for x in sources for word in ("-norec", f"Seqalloc.{x.removesuffix('.v')}")]
    with ThreadPoolExecutor() as pool:
        rechecked = pool.submit(_run, folder, "coqchk", "-silent", *modules)
        axioms = _axioms(folder, list(statements))
        rechecked.result()
    theorems = tuple(map(CoqTheorem, statements, statements.values(), axioms))
    for theorem in theorems:
        if foreign := sorted({*theorem.axioms} - {*AXIOMS_OF_THE_REALS}):
            raise _Rejected(f"{theorem.name} assumes {', '.join(foreign)}, without proof.")
    return theorems


def check_sources(folder: FilePath) -> CoqCheck:
    """Compile the project in a folder, run coqchk, and ask what each theorem assumes."""
    if not (shutil.which("coqc") and shutil.which("coqchk")):
        return CoqCheck(str(folder), None, (), _HOW_TO_INSTALL)
    version = None
    try:
        version = " ".join(_run(Path(folder), "coqc", "-print-version").split()[:1])
        return CoqCheck(str(folder), version, _checked_theorems(Path(folder)), None)
    except _Rejected as reason:
        return CoqCheck(str(folder), version, (), str(reason))
