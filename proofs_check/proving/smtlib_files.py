"""The option `--smtlib`: each step as a file, for any other solver to confirm."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from exact.files import storage
from exact.files.storage import FilePath


class Script(NamedTuple):
    """A step that must be unsatisfiable, and its premises alone, which must not be."""

    id: str
    whole: str
    premises: str


def write_scripts(folder: FilePath, scripts: Iterable[Script]) -> None:
    premises = Path(folder) / "premises"
    storage.make_folder(premises)
    for script in scripts:
        storage.write_text(Path(folder) / f"{script.id}.smt2", script.whole)
        storage.write_text(premises / f"{script.id}.smt2", script.premises)
