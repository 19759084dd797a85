"""Instance files, in TOML or in JSON with the same keys."""

import json
import os
from typing import Any, Literal

from exact import storage
from exact.documents import looks_like_json, parse_document
from exact.errors import InputError, Located, unknown
from exact.instance import Instance
from exact.keys import read_keys
from exact.numbers import to_integer
from exact.storage import FilePath

FORMAT = 1
_REQUIRED = ("units", "targets", "horizon")
_KEYS = ("format", *_REQUIRED, "raised")


def load(path: FilePath) -> Instance:
    """Read an instance file, or standard input for "-"."""
    with Located(storage.display_name(path)):
        return from_dict(_document(storage.read_bytes(path), os.fspath(path)))


def load_part(path: FilePath, defaults: dict[str, object]) -> Instance:
    """Read a file that may leave out the top-level keys in `defaults`."""
    with Located(storage.display_name(path)):
        return from_dict(
            {**defaults, **read_keys(_document(storage.read_bytes(path), os.fspath(path)), _KEYS)}
        )


def loads(text: str) -> Instance:
    """Read an instance from TOML or JSON text."""
    return from_dict(_document(text.encode(errors="replace")))


def _document(data: bytes, name: str = "") -> object:
    text, guessed_encoding = storage.decode(data)
    is_json = looks_like_json(text, name)
    return parse_document(text, is_json=is_json, guessed_encoding=guessed_encoding)


def from_dict(document: object) -> Instance:
    # The version comes first, since a later format may well have keys unknown to this one.
    if isinstance(document, dict):
        _check_format(document.get("format", FORMAT))
    keys: dict[str, Any] = read_keys(document, _KEYS, _REQUIRED)
    _check_format(keys.pop("format", FORMAT))
    return Instance(**keys)


def _check_format(version: object) -> None:
    with Located("format"):
        if to_integer(version, least=1) > FORMAT:
            raise InputError(f"this release reads format {FORMAT} only; upgrade seqalloc")


def dumps(instance: Instance, *, format: Literal["toml", "json"] = "toml") -> str:
    """The text of an instance file that reads back as an equal instance."""
    document: dict[str, Any] = instance.to_dict()
    if format == "json":
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    if format != "toml":
        raise unknown("format", format, ("toml", "json"))
    sections = [("", {key: document[key] for key in ("format", "units")})]
    sections += [("[[targets]]\n", target) for target in document["targets"]]
    sections += [(f"[{key}]\n", document[key]) for key in ("horizon", "raised") if key in document]
    # Integers, strings and flat lists are spelled alike in JSON and TOML.
    return "\n".join(
        header + "".join(f"{k} = {json.dumps(v, ensure_ascii=False)}\n" for k, v in table.items())
        for header, table in sections
    )


def save(instance: Instance, path: FilePath) -> None:
    """Write an instance file atomically: JSON if the name ends in .json, else TOML."""
    is_json = os.fspath(path).lower().endswith(".json")
    storage.write_text(path, dumps(instance, format="json" if is_json else "toml"))
