"""The option `--coq`: write proofs to a folder, and have Coq check them."""

import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from exact.errors import InputError, Located
from exact.files import storage
from exact.files.storage import FilePath
from exact.progress import tracked
from proofs_check.proving.results import CoqCheck, CoqTheorem
from proofs_check.proving.steps import Step

# What the standard library's real numbers rest on, and excluded middle.
STANDARD_AXIOMS = (
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
)
# The sources, in an order in which they compile.
RULES = (
    "Model", "Finite", "Sequences", "Wider", "Terms", "Wholes", "Sums", "Cuts", "Limits", "Axioms",
    "Derivations",
)  # fmt: skip
PAPER = (
    *RULES[:8], "Instances", "Expectation", "Limit", "Ending", "Uniqueness", "Optimality",
    "Splicing", "Sharing", "Shape", "Steepness", "Slackness", "Converse", "Fractions", "Conditions",
    "Evaluation", "Special", "Results",
)  # fmt: skip
PROJECT = "_CoqProject"
# A file that starts so is ours, and may be written over.
MARK = "Written by seqalloc, which replaces this file."
_NO_AXIOMS = "Closed under the global context"
_THEOREM = re.compile(r"^Theorem ([\w']+) :\s*(.*?)\.\nProof\.", re.MULTILINE | re.DOTALL)
_HOW_TO_INSTALL = (
    "Coq is not installed: coqc and coqchk must be on the PATH. Install Coq 8.16, on Debian 12 "
    "with `apt-get install coq` or anywhere with `opam install coq.8.16.1`, and run this again."
)
_NO_DERIVATION = (
    "z3 proved {}, but by reasoning about products that could not be written out for Coq. "
    "Name the products in a proof file, with the key `products`."
)


class _Rejected(Exception):
    """Coq did not accept the proofs. The argument says why."""


def _source(name: str) -> str:
    part = "rules" if name in RULES else "paper"
    return (files(__package__) / part / f"{name}.v").read_text(encoding="utf-8")


def _write(folder: FilePath, names: Sequence[str], made: Mapping[str, str]) -> None:
    """Write a project, unless that would replace a file which is not ours."""
    texts = {f"{name}.v": _source(name) for name in names}
    texts |= {f"{name}.v": f"(* {MARK} *)\n{text}" for name, text in made.items()}
    texts[PROJECT] = "\n".join([f"# {MARK}", "-Q . Seqalloc", *texts, ""])
    storage.make_folder(folder)
    for name, text in texts.items():
        with Located(str(path := Path(folder) / name)):
            old = storage.read_bytes(path) if path.exists() else text.encode()
            if old != text.encode() and MARK.encode() not in old.partition(b"\n")[0]:
                raise InputError("it is not our file, and would be lost; choose an empty folder")
    for name, text in texts.items():
        storage.write_bytes(Path(folder) / name, text.encode())


def write_paper(folder: FilePath) -> None:
    _write(folder, PAPER, {})


def prepare_folder(folder: FilePath) -> None:
    """So that a bad path is refused before the work, and no earlier theorem is left to mislead."""
    _write(folder, RULES, {"Proofs": "", "Claim": "(* Nothing is proved. *)\n"})


@contextmanager
def _running(folder: Path, program: str, *arguments: str) -> Iterator[list[str]]:
    """Runs it beside the block. Afterwards the list has what it printed."""
    command, printed = [program, "-Q", ".", "Seqalloc", *arguments], list[str]()
    with TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        except OSError as error:
            raise _Rejected(f"{program} could not be run: {error.strerror}.") from None
        try:
            yield printed
            process.wait()
        finally:
            process.kill()
            process.wait()
        output.seek(0)
        printed.append(output.read().decode(errors="replace"))
    if process.returncode:
        said = printed[0].strip()
        raise _Rejected(
            f"{program} stopped: {said if len(said) < 2000 else f'{said[:500]} ... {said[-1500:]}'}"
        )


def _run(folder: Path, program: str, *arguments: str) -> str:
    with _running(folder, program, *arguments) as printed:
        pass
    return printed[0]


def _axioms(folder: Path, module: str, groups: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """For each group of theorems, all that Coq says it assumes, admitted steps included."""
    lines = [f"Require Seqalloc.{module}."]
    for at, names in enumerate(groups):
        every = ", ".join(f"{module}.{name}" for name in names)
        lines.append(f"Definition group{at} := ({every}). Print Assumptions group{at}.")
    with TemporaryDirectory() as scratch:
        (query := Path(scratch) / "Query.v").write_text("\n".join(lines) + "\n")
        said = _run(folder, "coqc", "-q", str(query))
    answers = re.split(rf"^(?:Axioms:|{_NO_AXIOMS})$", said, flags=re.MULTILINE)[1:]
    if len(answers) != len(groups):
        raise _Rejected("coqc did not say which axioms each theorem rests on.")
    return [tuple(sorted(re.findall(r"^\S+", answer, re.MULTILINE))) for answer in answers]


def _checked_theorems(folder: Path) -> tuple[CoqTheorem, ...]:
    modules = re.findall(r"^(\w+)\.v$", (folder / PROJECT).read_text(), re.MULTILINE)
    statements = dict(_THEOREM.findall((folder / f"{modules[-1]}.v").read_text(encoding="utf-8")))
    if not statements:
        raise _Rejected(f"{modules[-1]}.v states no theorem.")
    for module in tracked(modules, len(modules), "compiling with Coq"):
        _run(folder, "coqc", "-q", f"{module}.v")
    # Without -norec, most of the time would go to checking the standard library again.
    again = [word for module in modules for word in ("-norec", f"Seqalloc.{module}")]
    # Each question takes a second, and every derivation rests on the same axioms.
    groups = [list(statements)] if modules[-1] == "Claim" else [[name] for name in statements]
    with _running(folder, "coqchk", "-silent", *again):
        answers = zip(groups, _axioms(folder, modules[-1], groups), strict=True)
    theorems = tuple(
        CoqTheorem(x, statements[x], axioms) for names, axioms in answers for x in names
    )
    for theorem in theorems:
        if foreign := sorted({*theorem.axioms} - {*STANDARD_AXIOMS}):
            raise _Rejected(f"{theorem.name} assumes {', '.join(foreign)}, without proof.")
    return theorems


def check_folder(folder: FilePath) -> CoqCheck:
    """Compile the project in a folder, run coqchk, and ask what its last file's theorems assume."""
    if not (shutil.which("coqc") and shutil.which("coqchk")):
        return CoqCheck(str(folder), None, (), _HOW_TO_INSTALL)
    version = None
    try:
        version = " ".join(_run(Path(folder), "coqc", "-print-version").split()[:1])
        return CoqCheck(str(folder), version, _checked_theorems(Path(folder)), None)
    except _Rejected as reason:
        return CoqCheck(str(folder), version, (), str(reason))


def check_claims(folder: FilePath, claims: Mapping[str, Sequence[Step]]) -> CoqCheck:
    """Each claim is a theorem of Claim.v, which says that all of its steps' lemmas hold."""
    from proofs_check.proving.coq.scripts import NoDerivation, claim_files

    try:
        _write(folder, RULES, claim_files(claims))
    except NoDerivation as missing:
        return CoqCheck(str(folder), None, (), _NO_DERIVATION.format(missing))
    return check_folder(folder)
