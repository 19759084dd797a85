"""What every command refuses before it starts: outputs that would lose a file."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping

from exact.errors import InputError, InputWarning
from exact.files import storage

# The commands' parameters that name files.
_INPUTS = ("file", "table", "certificate", "keep_horizon", "keep_rewards", "other")
_OUTPUTS = ("out", "report", "plot")
_OTHER_FORMATS = ("csv", "docx", "htm", "html", "md", "pdf", "png", "svg", "tex", "xlsx", "yaml")


def _paths(options: Mapping[str, object], names: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    for name in names:
        value = options.get(name)
        paths = value if isinstance(value, list | tuple) else [value]
        yield from ((name, path) for path in paths if isinstance(path, str))


def inputs(options: Mapping[str, object]) -> list[str]:
    return [path for _, path in _paths(options, _INPUTS)]


def beside(path: str) -> str:
    """Where a second instance goes, if the first goes to this path."""
    if storage.descriptor_named(path) is not None or not storage.identity(path):
        return path
    stem, extension = os.path.splitext(path)
    return f"{stem}.other{extension}"


def _check_name(option: str, path: str) -> None:
    extension = os.path.splitext(path)[1].lower().lstrip(".")
    if option == "report" and extension.isalpha() and extension not in ("html", "htm"):
        raise InputError(
            f"--report {path}: a report is HTML, so end its name in .html; "
            "a browser can print it to PDF"
        )
    if option == "out" and extension in _OTHER_FORMATS:
        message = f"--out {path}: what is written is not {extension}, whatever its name"
        warnings.warn(message, InputWarning, stacklevel=1)


def protect_files(options: Mapping[str, object]) -> None:
    """Refuse an output that cannot be written, or that is an input or another output."""
    taken = {
        storage.identity(0 if path == "-" else path): f"the input {storage.display_name(path)}"
        for path in inputs(options)
    }
    outputs = list(_paths(options, _OUTPUTS))
    is_of_a_file = options.get("file") and "assume" in options  # whose claims may have primes
    if is_of_a_file or re.search(
        r"['′’]", "".join(text for _, text in _paths(options, ("claim", "assume", "rule")))
    ):
        outputs += [(name, beside(x)) for name, x in outputs if name == "out" and beside(x) != x]
    for option, path in outputs:
        file = storage.identity(1 if path == "-" else path)
        if file is not None and file in taken:
            raise InputError(
                f"--{option} {path} is the same file as {taken[file]}, which would be lost; "
                "choose another path"
            )
        taken[file] = f"--{option} {path}"
        storage.require_writable(path)
        _check_name(option, path)
