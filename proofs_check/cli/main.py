"""The list of commands. Each is loaded when it is called, so that it waits for no other."""

import atexit
import gc
from importlib import import_module

import click

from exact import __version__
from exact.errors import unknown

_MODULES = {
    "paper": "paper_check",
    "example": "example_solve_export",
    "solve": "example_solve_export",
    "check": "paper_check",
    "stress": "stress_search",
    "search": "stress_search",
    "audit": "audit",
    "certify": "certify_verify",
    "verify": "certify_verify",
    "sweep": "sweep_prove",
    "scan": "sweep_prove",
    "prove": "sweep_prove",
    "export": "example_solve_export",
}
_EPILOG = """\b
Examples:
  seqalloc paper
  seqalloc example whaler | seqalloc solve -

Exit codes: 0 all holds or nothing found; 1 something is false; 2 bad input; 3 undecided."""
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            ctx.fail(str(unknown("command", cmd_name, _MODULES)))
        found: click.Command = getattr(
            import_module(f"{__package__}.{_MODULES[cmd_name]}"), cmd_name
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
    # Large tables are many small objects and few cycles, so frequent collections find nothing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # nor need the last one look at anything
    app(prog_name="seqalloc")
