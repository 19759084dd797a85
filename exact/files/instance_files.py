"""Instance files, in TOML or in JSON with the same keys."""

import json
import os
from collections.abc import Mapping, Set
from typing import Any, Literal

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, Located, unknown
from exact.files import storage
from exact.files.storage import FilePath
from exact.files.toml_and_json import looks_like_json, parse_document
from exact.language.keys import read_keys
from exact.language.parameters import read_name, read_parameters
from exact.model.instance import Instance, assembled, overridden, require_used, warn_of_unused

FORMAT = 4
_LISTS = ("targets", "prices", "classes")
KEYS = ("format", "units", *_LISTS, "horizon", "raised", "salvage", "parameters")


def load(path: FilePath, *, parameters: Mapping[str, Any] | None = None) -> Instance:
    """Read an instance file, in TOML or JSON.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    parameters : mapping, optional
        Values to use in place of the file's own.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If it cannot be read, or is no instance. The message names the line or the key.
    """
    return load_with_text(path, parameters)[0]


def load_with_text(
    path: FilePath, parameters: Mapping[str, Any] | None, named_elsewhere: Set[str] = frozenset()
) -> tuple[Instance, str]:
    """A parameter that is `named_elsewhere`, as in a claim, needs no use in the file."""
    with Located(storage.display_name(path)):
        data = storage.read_bytes(path)
        instance = from_dict(_document(data, os.fspath(path)), parameters, named_elsewhere)
        return instance, storage.decode(data)[0]


def load_part(
    path: FilePath, defaults: dict[str, object], parameters: Mapping[str, Any]
) -> Instance:
    """Read a file that may leave out the top-level keys in `defaults`."""
    with Located(storage.display_name(path)):
        keys = read_keys(_document(storage.read_bytes(path), os.fspath(path)), KEYS)
        implied = {"prices": ["targets"], "classes": ["targets", "horizon"]}
        needless = [key for given in implied.keys() & keys for key in implied[given]]
        defaults = {key: value for key, value in defaults.items() if key not in needless}
        return from_dict({**defaults, **keys}, parameters)


def loads(text: str) -> Instance:
    """Read an instance from text.

    Parameters
    ----------
    text : str
        TOML or JSON.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If it is no instance. The message names the line or the key.
    """
    return from_dict(_document(text.encode(errors="replace")))


def _document(data: bytes, name: str = "") -> object:
    text, guessed_encoding = storage.decode(data)
    is_json = looks_like_json(text, name)
    return parse_document(text, is_json=is_json, guessed_encoding=guessed_encoding)


def from_dict(
    document: object,
    parameters: Mapping[str, Any] | None = None,
    named_elsewhere: Set[str] = frozenset(),
) -> Instance:
    # The version comes first, since a later format may well have keys unknown to this one.
    if isinstance(document, dict):
        _check_format(document.get("format", FORMAT))
    keys: dict[str, Any] = read_keys(document, KEYS, ["units"])
    _check_format(keys.pop("format", FORMAT))
    if parameters:
        with Located("parameters"):
            keys["parameters"] = overridden(read_parameters(keys.get("parameters", {})), parameters)
    instance = assembled(**keys)
    warn_of_unused(instance, instance.parameters.keys() - named_elsewhere)
    require_used(instance, {*map(read_name, parameters or ())} - named_elsewhere)
    return instance


def _check_format(version: object) -> None:
    with Located("format"):
        if to_integer(version, least=1) > FORMAT:
            raise InputError(f"this release reads formats up to {FORMAT} only; upgrade seqalloc")


def dumps(instance: Instance, *, format: Literal["toml", "json"] = "toml") -> str:
    """Write an instance as text that reads back as an equal one.

    Parameters
    ----------
    instance : Instance
        The instance.
    format : {'toml', 'json'}

    Returns
    -------
    str

    Raises
    ------
    InputError
        If the format is unknown.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> loads(dumps(coin)) == coin
    True
    """
    document: dict[str, Any] = instance.to_dict()
    if format == "json":
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    if format != "toml":
        raise unknown("format", format, ("toml", "json"))
    sections = [
        ("", {key: document[key] for key in ("format", "units", "salvage") if key in document})
    ]
    sections += [("[parameters]\n", document["parameters"])] if "parameters" in document else []
    sections += [(f"[[{key}]]\n", x) for key in _LISTS for x in document.get(key, ())]
    sections += [(f"[{key}]\n", document[key]) for key in ("horizon", "raised") if key in document]
    return "\n".join(
        header + "".join(f"{k} = {_toml(v)}\n" for k, v in table.items())
        for header, table in sections
    )


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
    # Integers, strings and lists are spelled alike in JSON and TOML.
    return json.dumps(value, ensure_ascii=False)


def save(instance: Instance, path: FilePath) -> None:
    """Write an instance file, whole or not at all.

    Parameters
    ----------
    instance : Instance
        The instance.
    path : str or path
        JSON is written if it ends in .json, and otherwise TOML.

    Raises
    ------
    InputError
        If it cannot be written.
    """
    is_json = os.fspath(path).lower().endswith(".json")
    storage.write_text(path, dumps(instance, format="json" if is_json else "toml"))
