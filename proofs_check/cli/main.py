"""The list of commands. Each is loaded when it is called, so that it waits for no other."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from exact import __version__
from exact.errors import unknown

_COMMANDS = (
    "paper", "example", "solve", "evaluate", "check", "stress", "search", "audit", "certify",
    "verify", "sweep", "scan", "prove", "theorems", "export",
)  # fmt: skip
_EPILOG = """\b
Examples:
  seqalloc paper
  seqalloc example whaler | seqalloc solve -

Exit codes: 0 all holds or nothing found; 1 something is false; 2 bad input; 3 undecided."""


@contextmanager
def _own_exit_codes() -> Iterator[None]:
    """click would exit with 1 for both, which here means that a claim is false."""
    try:
        yield
    except (KeyboardInterrupt, BrokenPipeError) as stop:
        raise click.exceptions.Exit(130 if isinstance(stop, KeyboardInterrupt) else 141) from None


class _Commands(click.Group):
    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _own_exit_codes():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _own_exit_codes():
            return super().invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            ctx.fail(str(unknown("command", cmd_name, _COMMANDS)))
        found: click.Command = getattr(
            import_module(f"{__package__}.commands.{cmd_name}"), cmd_name
        )
        return found


@click.group(
    cls=_Commands,
    epilog=_EPILOG,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "max_content_width": 100,
        "show_default": True,
    },
)
@click.version_option(__version__, message="seqalloc %(version)s", help="Show the version.")
def app() -> None:
    """Exact and symbolic verification of sequential allocation over a random horizon."""


def main() -> None:
    """The entry point that the script of an older editable install still calls."""
    import_module("proofs_check.__main__").main()
