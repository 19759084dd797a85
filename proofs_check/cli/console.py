"""What all commands share: formats, exit codes, warnings, errors and the progress bar."""

import functools
import importlib
import io
import os
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Annotated, Any, ParamSpec

import typer

from exact import progress
from exact.errors import InputError, InputWarning
from proofs_check.rendering import json_text
from proofs_check.rendering.document import Document

EXIT_CODES = {"holds": 0, "fails": 1, "undecided": 3}
BAD_INPUT = 2
INTERRUPTED = 130
_INTERNAL_ERROR = 70
_CLOSED_PIPE = 141
_SECONDS_BEFORE_A_BAR = 1.0

Options = ParamSpec("Options")


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"


class TextFormat(StrEnum):
    """For a result that is not a table, and so has no CSV form."""

    table = "table"
    json = "json"
    markdown = "markdown"
    latex = "latex"


_RENDERERS = {Format.table: "terminal", Format.csv: "csv_text"}

FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="Output format.")
]
TextFormatOption = Annotated[
    TextFormat, typer.Option("--format", case_sensitive=False, help="Output format.")
]
DigitsOption = Annotated[int, typer.Option(metavar="D", help="An enclosure is at most 10^-D wide.")]
InstanceFile = Annotated[
    str, typer.Argument(metavar="FILE", help="An instance in TOML or JSON; - for standard input.")
]


def examples(*lines: str) -> str:
    """The closing part of a command's help."""
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)


def write(pieces: Iterable[str]) -> None:
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def show(
    format: Format, document: Callable[[], Document], data: Callable[[], Mapping[str, object]]
) -> None:
    if format is Format.json:
        write(json_text.render(data()))
    else:
        module = importlib.import_module(f"proofs_check.rendering.{_RENDERERS.get(format, format)}")
        write(module.render(document()))


def width() -> int:
    from proofs_check.rendering import terminal

    return terminal.width()


def say(kind: str, message: object) -> None:
    print(f"seqalloc: {kind}: {message}", file=sys.stderr)


class _ProgressBar:
    """Shows the outermost loop that has run for a second."""

    def __init__(self) -> None:
        self.bar: Any = None

    def __call__(self, items: Iterable[Any], total: int, label: str) -> Iterator[Any]:
        due, task = time.monotonic() + _SECONDS_BEFORE_A_BAR, None
        try:
            for done, item in enumerate(items):
                if task is not None:
                    self.bar.update(task, completed=done)
                elif self.bar is None and time.monotonic() > due:
                    task = self.start(label, total, done)
                yield item
        finally:
            if task is not None:
                self.stop()

    def start(self, label: str, total: int, done: int) -> object:
        from rich.console import Console
        from rich.progress import Progress

        self.bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
        self.bar.start()
        return self.bar.add_task(label, total=total, completed=done)

    def stop(self) -> None:
        if self.bar is not None:
            self.bar.stop()
        self.bar = None


def _run(command: Callable[[], int]) -> int:
    bar = _ProgressBar()
    try:
        with warnings.catch_warnings(), progress.listening(bar if sys.stderr.isatty() else None):
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: say("warning", message)
            return command()
    finally:
        bar.stop()


def guarded(command: Callable[Options, int]) -> Callable[Options, None]:
    """Turn a command's result, or whatever stops it, into an exit code."""

    @functools.wraps(command)
    def run(*arguments: Options.args, **options: Options.kwargs) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="replace")
        try:
            code = _run(functools.partial(command, *arguments, **options))
        except InputError as error:
            say("error", error)
            code = BAD_INPUT
        except MemoryError:
            say("error", "out of memory; use a smaller instance, --value or --periods")
            code = BAD_INPUT
        except KeyboardInterrupt:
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
        raise typer.Exit(code)

    return run
