"""The options that several commands share."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias

import click

import exact
from exact.errors import InputError, quoted
from exact.files.instance_files import load_with_text


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"
    latex_fragment = "latex-fragment"


FOR_PRINT = (Format.latex, Format.latex_fragment)


class TextFormat(StrEnum):
    """For a result that is not a table, and so has no CSV form."""

    table = "table"
    json = "json"
    markdown = "markdown"
    latex = "latex"
    latex_fragment = "latex-fragment"


Decorator: TypeAlias = Callable[[Callable[..., int]], Callable[..., int]]


class Argument(click.Argument):
    """An argument with a line of help."""

    def __init__(self, *declarations: Any, meaning: str, **keys: Any) -> None:
        super().__init__(*declarations, **keys)
        self.meaning = meaning


def argument(name: str, metavar: str, meaning: str, **keys: Any) -> Decorator:
    return click.argument(name, cls=Argument, metavar=metavar, meaning=meaning, **keys)


def output_format(formats: type[StrEnum]) -> Decorator:
    return click.option(
        "--format",
        type=click.Choice([each.value for each in formats], case_sensitive=False),
        default="table",
        callback=lambda _context, _parameter, name: formats(name),
        help="Output format.",
    )


def digits(default: int) -> Decorator:
    meaning = "An enclosure is at most 10^-D wide."
    return click.option("--digits", metavar="D", default=default, help=meaning)


def jobs(default: int) -> Decorator:
    return click.option(
        "--jobs",
        metavar="N",
        default=default,
        help="Processes; 0 is one a core.",
    )


def is_given(name: str) -> bool:
    """Whether the command line has this option, as against its default."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.COMMANDLINE


def require_one_kind(enclose: bool, exactly: bool) -> None:
    if enclose and exactly:
        raise InputError("--enclose asks for bounds and --exact for fractions; keep one")


enclose = click.option(
    "--enclose", is_flag=True, help="Bounds in place of exact fractions, which may cost far less."
)
exactly = click.option(
    "--exact",
    "exactly",
    is_flag=True,
    help="Exact fractions in the terminal, however long they take.",
)
decimals = click.option(
    "--decimals",
    "places",
    metavar="D",
    type=int,
    help="Print so many places, correctly rounded. JSON stays exact.",
)
file = argument("file", "FILE", "An instance in TOML or JSON; - for standard input.")
claims = click.option(
    "--claim",
    metavar="ID_OR_EXPRESSION",
    multiple=True,
    help="lemma1 to lemma4, theorem1, theorem2, corollary, or your own. Repeatable; "
    "the default is all seven.",
)
drop = click.option(
    "--drop",
    metavar="HYPOTHESIS",
    multiple=True,
    help="monotone-q, concave-rewards, nondecreasing-rewards, constant-probabilities, "
    "constant-rewards, no-salvage or sure-survival. Repeatable.",
)
seed = click.option("--seed", metavar="S", default=0, help="The seed of the random instances.")
out = click.option("--out", metavar="FILE", help="Write the failing instance here.")
assume = click.option(
    "--assume",
    metavar="C",
    multiple=True,
    help="Admit only instances on which C holds everywhere; or fixed-horizon, one-target or "
    "unit-demand. Repeatable.",
)
rule = click.option(
    "--rule",
    metavar="FORMULA",
    help="The units to spend, in n, m and i. W and Wbar are its values.",
)
let = click.option(
    "--let",
    metavar="NAME",
    multiple=True,
    help="Any real number that meets the assumptions. Repeatable.",
)
other = click.option("--other", metavar="FILE2", help="The instance that primes refer to.")
settings = click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    help="Override a parameter. Repeatable.",
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
report = click.option(
    "--report", metavar="OUT.html", help="Also write a page to attach to a review."
)


def assignments(option: str, texts: Iterable[str] | None) -> dict[str, str]:
    """The values of an option that is given as NAME=VALUE."""
    found: dict[str, str] = {}
    for text in texts or ():
        # A name may hold an =, and so may a value, within brackets.
        signs = (at for at, character in enumerate(text) if character == "=")
        at = max((x for x in signs if text.count("(", x) == text.count(")", x)), default=0)
        name, value = text[:at].strip(), text[at + 1 :].strip()
        if not name:
            raise InputError(f"{option} {quoted(text)}: write a name, an = and a value")
        if name.lower() in map(str.lower, found):
            raise InputError(f"{option} gives {quoted(name)} twice; keep one")
        found[name] = value
    return found


class Source(NamedTuple):
    """An instance that this command read, with its file's name and text."""

    name: str
    text: str
    instance: exact.Instance


sources: ContextVar[tuple[Source, ...]] = ContextVar("sources", default=())


def _words_in(texts: Iterable[str | None]) -> frozenset[str]:
    return frozenset(re.findall(r"[a-z]\w*", " ".join(filter(None, texts)).lower()))


def load(
    file: str, settings: Iterable[str] | None = None, texts: Iterable[str | None] = ()
) -> exact.Instance:
    """`texts` are the command's claims and rules, which may name the file's parameters."""
    parameters = assignments("--set", settings)
    instance, text = load_with_text(file, parameters, _words_in(texts))
    name = "standard input" if file == "-" else os.path.basename(file)
    if title := re.match(r"# *(.{1,100})$", text.partition("\n")[0]) if file == "-" else None:
        name = title[1]
    name += "".join(f", {key} = {value}" for key, value in parameters.items())
    sources.set((*sources.get(), Source(name, text, instance)))
    return instance


def load_second(
    file: str | None, settings: Iterable[str], texts: Sequence[str | None] = ()
) -> exact.Instance | None:
    """With those of the settings for which it has a parameter."""
    if not file:
        return None
    second = load(file, (), texts)
    changed = assignments("--set", settings).items()
    own = [f"{name}={value}" for name, value in changed if name.lower() in second.parameters]
    return load(file, own, texts) if own else second
