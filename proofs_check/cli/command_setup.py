"""A function made into a command, with examples in its help."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

import click

from proofs_check.cli.console import guarded
from proofs_check.cli.options import Argument


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Refuses a repeated option, of which the parser would keep only the last."""
        args = self._with_negatives_last(args)
        given: list[Any] = self.make_parser(ctx).parse_args(list(args))[2]
        for option, count in Counter(given).items():
            if count > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                ctx.fail(f"{option.opts[0]} is given {count} times, but takes one value; keep one")
        return super().parse_args(ctx, args)

    def _with_negatives_last(self, args: list[str]) -> list[str]:
        """A claim that starts with a minus sign is an argument, though it looks like an option."""
        options = (x for x in self.params if isinstance(x, click.Option) and not x.is_flag)
        takes_a_value = {name for option in options for name in option.opts}
        for at, word in enumerate(args if "--" not in args else ()):
            is_claim = re.match(r"-(?!-[a-z][a-z-]+(=|$)).*[<>=≤≥≠]", word, re.DOTALL)
            if is_claim and not (at and args[at - 1] in takes_a_value):
                return [*args[:at], *args[at + 1 :], "--", word]
        return args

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
