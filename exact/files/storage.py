"""Bytes in and out: bounded reads, the encodings that people save in, and atomic writes."""

import codecs
import errno
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from exact import limits
from exact.errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]

_MOST_LINKS = 40
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def display_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: FilePath, limit: limits.Limit = limits.FILE_BYTES) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit.most + 1)
        else:
            limit.enforce(os.path.getsize(path))
            with open(path, "rb") as file:
                data = file.read(limit.most + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}; check the path") from None
    limit.enforce(len(data))
    return data


def decode(data: bytes) -> tuple[str, bool]:
    """The text with plain line ends, and whether its code page had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    guessed = False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding} text; save it again as UTF-8") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        guessed = True
    if "\0" in text:
        raise InputError("it is a binary file, not text; save it as plain UTF-8 text")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), guessed


def identity(path: FilePath | int) -> object:
    """A value that two names of one regular file share, even before it exists; else None."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None if isinstance(path, int) else os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def descriptor_named(path: FilePath) -> int | None:
    """The open descriptor that "-", /dev/stdout, /dev/fd/3 or a link to one stands for."""
    if path == "-":
        return 1
    folders, name = {os.path.realpath(each) for each in ("/dev/fd", "/proc/self/fd")}, Path(path)
    for _ in range(_MOST_LINKS):
        if name.name.isdecimal() and os.path.realpath(name.parent) in folders:
            return int(name.name)
        if not os.path.islink(name):
            break
        name = name.parent / os.readlink(name)
    # Replacing the file to which a stream is redirected would lose all that it is sent.
    return next((fd for fd in (1, 2) if identity(fd) and identity(fd) == identity(path)), None)


def _unwritable(path: FilePath, reason: str | None) -> InputError:
    return InputError(f"{os.fspath(path)}: cannot be written: {reason}; choose another path")


def require_writable(path: FilePath) -> None:
    if os.path.basename(path) in ("", ".", "..") or os.path.isdir(path):
        raise _unwritable(path, "it names a folder, not a file")
    if os.path.exists(path):
        if descriptor_named(path) is None and not os.access(path, os.W_OK):
            raise _unwritable(path, os.strerror(errno.EACCES))
    elif not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise _unwritable(path, os.strerror(errno.ENOENT))


def _replace(final: Path, content: bytes) -> None:
    draft = final.parent / f".{final.name[:50]}.{os.urandom(4).hex()}.part"
    try:
        with open(draft, "xb") as file:
            file.write(content)
        if final.exists():
            draft.chmod(final.stat().st_mode)
        draft.replace(final)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: FilePath, content: bytes) -> None:
    """A regular file is replaced once the new one is whole. Anything else is written to."""
    require_writable(path)
    try:
        if (descriptor := descriptor_named(path)) == 1:
            sys.stdout.flush()
        if descriptor is not None or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
                stream.write(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def write_text(path: FilePath, text: str) -> None:
    # The text may quote a file's name, whose bytes need not be UTF-8.
    write_bytes(path, text.encode(errors="backslashreplace"))


def make_folder(path: FilePath) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{os.fspath(path)}: cannot be made a folder: {error.strerror}; choose another path"
        ) from None
