"""What all commands share: formats, exit codes, warnings, errors and the progress bar."""

import codecs
import functools
import importlib
import io
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from dataclasses import replace
from typing import ParamSpec

import click

import exact
from exact import progress
from exact.errors import InputError, InputWarning
from exact.files import storage
from exact.model.instance import menu_of
from exact.results.revenue_tables import derived_targets
from proofs_check import signals
from proofs_check.cli import safeguards
from proofs_check.cli.options import Format, sources
from proofs_check.cli.progress_bar import ProgressBar
from proofs_check.rendering import json_text
from proofs_check.rendering.document import Document

EXIT_CODES = {"holds": 0, "fails": 1, "undecided": 3}
BAD_INPUT = 2
INTERRUPTED = 130
_INTERNAL_ERROR = 70
_CLOSED_PIPE = 141
_CHARACTERS_AT_ONCE = 1 << 14
_STAND_INS = str.maketrans({"≈": "~", "…": "...", "─": "-", "≤": "<=", "≥": ">=", "≠": "!="})
_bar: ContextVar[ProgressBar | None] = ContextVar("bar", default=None)
Options = ParamSpec("Options")


_RENDERERS = {
    Format.table: ("terminal", "render"),
    Format.csv: ("csv_text", "render"),
    Format.latex_fragment: ("latex", "render_fragment"),
}


def _clear_bar() -> None:
    if bar := _bar.get():
        bar.stop()


def write(pieces: Iterable[str]) -> None:
    remaining = iter(pieces)
    first = next(remaining, "")
    if not storage.identity(1):  # unless it goes to a file, the output now needs the screen
        _clear_bar()
    sys.stdout.write(first)
    # Where output is unbuffered, each write is a call to the system.
    batch, size = [], 0
    for piece in remaining:
        batch.append(piece)
        if (size := size + len(piece)) > _CHARACTERS_AT_ONCE:
            sys.stdout.write("".join(batch))
            batch, size = [], 0
    sys.stdout.write("".join(batch))
    sys.stdout.flush()


def show(
    format: Format,
    document: Callable[[], Document],
    data: Callable[[], Mapping[str, object]],
    places: int | None = None,
) -> None:
    """`places` is --decimals. JSON stays exact."""
    priced = [source.instance for source in sources.get()[:1] if menu_of(source.instance)]
    if format is Format.json:
        targets = [target.to_dict() for each in priced for target in each.targets]
        derived = {"derived_targets": targets} if targets else {}
        write(json_text.render({**data(), **derived}))
    else:
        shown = document() if places is None else document().with_places(places)
        if priced and format is Format.csv:
            say("note", "the targets are derived from the prices; any other --format shows them")
        elif priced:
            shown = replace(shown, blocks=[*shown.blocks, derived_targets(priced[0])])
        module, function = _RENDERERS.get(format, (format, "render"))
        render = getattr(importlib.import_module(f"proofs_check.rendering.{module}"), function)
        write(render(replace(shown, sources={x.name: x.text for x in sources.get()})))


def width() -> int:
    from proofs_check.rendering import terminal

    return terminal.width()


def say(kind: str, message: object) -> None:
    print(f"seqalloc: {kind}: {message}", file=sys.stderr)


def save_instances(
    path: str | None, instance: exact.Instance, other: exact.Instance | None
) -> None:
    if path:
        exact.save(instance, path)
    if path and other:
        second = safeguards.beside(path)
        exact.save(other, second)
        say("note", f"the second instance is in {second}; give it to check with --other")


def exit_code(verdict: str, interrupted: bool, error: str | None) -> int:
    """For a run that may have stopped early. A failure that it found still counts."""
    if error:
        say("error", error)
    if interrupted and verdict != "fails":
        return BAD_INPUT if error else INTERRUPTED
    return EXIT_CODES[verdict]


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """For characters that a terminal lacks. Python's own "?" is our mark for undecided."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_STAND_INS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("seqalloc", _stand_in)


def _run(name: str, command: Callable[[], int], options: Mapping[str, object]) -> int:
    is_typed_in = "-" in safeguards.inputs(options) and sys.stdin.isatty()
    bar = ProgressBar(name) if sys.stderr.isatty() and not is_typed_in else None
    _bar.set(bar)
    sources.set(())
    try:
        with warnings.catch_warnings(), progress.listening(bar):
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: say("warning", message)
            safeguards.protect_files(options)
            return command()
    finally:
        _clear_bar()


def guarded(command: Callable[Options, int]) -> Callable[Options, None]:
    """Turn a command's result, or whatever stops it, into an exit code."""

    @functools.wraps(command)
    def run(*arguments: Options.args, **options: Options.kwargs) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="seqalloc")
        try:
            code = _run(
                command.__name__, functools.partial(command, *arguments, **options), options
            )
        except InputError as error:
            say("error", error)
            code = BAD_INPUT
        except MemoryError:
            say("error", "out of memory; use a smaller instance, --value or --periods")
            code = BAD_INPUT
        except KeyboardInterrupt:
            signals.acknowledge()
            say("stopped", "interrupted")
            code = INTERRUPTED
        except OSError as error:
            # Python would try to flush the same output again on its way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            code = _CLOSED_PIPE if isinstance(error, BrokenPipeError) else BAD_INPUT
            if code == BAD_INPUT:
                say("error", error)
        except Exception:
            # Python's own exit code for a crash is 1, which here would mean "a claim is false".
            traceback.print_exc()
            say("internal error", "this is a fault in seqalloc, and no verdict")
            code = _INTERNAL_ERROR
        raise click.exceptions.Exit(code)

    return run
