"""The values of a proof file's keys, each checked to be of its kind."""

from collections.abc import Collection, Mapping
from typing import Any

from exact.errors import InputError, quoted, unknown


def read_texts(keys: Mapping[str, Any], key: str) -> list[str]:
    given = keys.get(key, [])
    listed = [given] if isinstance(given, str) else given
    if not isinstance(listed, list) or not all(isinstance(text, str) for text in listed):
        raise InputError(f"{key}: {quoted(given)} is not a list of texts in quotes")
    return listed


def read_text(keys: Mapping[str, Any], key: str) -> str:
    """On one line, and with nothing that cannot be printed."""
    text = keys.get(key, "")
    if not isinstance(text, str):
        raise InputError(f"{key}: {quoted(text)} is not text; put it in quotes")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def read_switch(keys: Mapping[str, Any], key: str) -> bool:
    is_on = keys.get(key, False)
    if not isinstance(is_on, bool):
        raise InputError(f"{key}: {quoted(is_on)} is neither true nor false")
    return is_on


def read_choice(what: str, word: str, choices: Collection[str]) -> str:
    """The choice that the word is, in any case."""
    if word in choices:
        return word
    spelled = {choice.lower(): choice for choice in choices}
    if word.strip().lower() not in spelled:
        raise unknown(what, word, filter(None, choices))
    return spelled[word.strip().lower()]
