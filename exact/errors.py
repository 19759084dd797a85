"""The one error type for bad input, and helpers that word its messages."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the mend."""


class LimitError(InputError):
    """Input past one of the stated limits."""


class UnknownName(InputError):
    """A formula names what may yet turn out to be a parameter."""


class InputWarning(UserWarning):
    """Input that is legal but probably not what was meant."""


class Located:
    """A context that puts a file or key in front of any `InputError` raised inside it."""

    def __init__(self, place: str) -> None:
        self.place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self.place and isinstance(error, InputError):
            error.args = (f"{self.place}: {error}",)


def quoted(value: object) -> str:
    """The value as a message shows it: short, and free of control characters."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer or a nesting too long for repr
        return f"a very long {type(value).__name__}"
    return text if len(text) <= 60 else f"{text[:40]}...{text[-15:]}"


def unknown(what: str, word: object, choices: Iterable[str]) -> InputError:
    """An error for a word that is not among the choices, with the nearest one."""
    known = list(choices)
    in_another_case = [each for each in known if each.lower() == str(word).lower()]
    near = in_another_case or difflib.get_close_matches(str(word), known, n=1)
    mend = f"did you mean {near[0]!r}?" if near else f"use one of: {', '.join(known[:20])}"
    return InputError(f"unknown {what} {quoted(word)}; {mend}")
