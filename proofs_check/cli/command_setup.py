"""A function made into a command, with examples in its help."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import click

from proofs_check.cli.console import guarded
from proofs_check.cli.options import Argument


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Refuses a repeated option, of which the parser would keep only the last."""
        given: list[Any] = self.make_parser(ctx).parse_args(list(args))[2]
        for option, count in Counter(given).items():
            if count > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                ctx.fail(f"{option.opts[0]} is given {count} times, but takes one value; keep one")
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if rows := [(x.metavar or "", x.meaning) for x in self.params if isinstance(x, Argument)]:
            with formatter.section("Arguments"):
                formatter.write_dl(rows)
        super().format_options(ctx, formatter)


def command(*examples: str) -> Callable[[Callable[..., int]], Command]:
    epilog = "\b\nExamples:\n" + "\n".join(f"  {line}" for line in examples)

    def make(function: Callable[..., int]) -> Command:
        built = click.command(cls=Command, epilog=epilog, short_help=function.__doc__)
        return built(guarded(function))

    return make
