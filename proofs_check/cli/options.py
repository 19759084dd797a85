"""The options that several commands share."""

import os
import re
from collections.abc import Iterable
from contextvars import ContextVar
from enum import StrEnum
from typing import Annotated, NamedTuple

import typer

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


class TextFormat(StrEnum):
    """For a result that is not a table, and so has no CSV form."""

    table = "table"
    json = "json"
    markdown = "markdown"
    latex = "latex"
    latex_fragment = "latex-fragment"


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


ClaimOption = Annotated[
    list[str] | None,
    typer.Option(
        "--claim",
        metavar="ID_OR_EXPRESSION",
        help="lemma1 to lemma4, theorem1, theorem2, corollary, or your own. Repeatable; "
        "the default is all seven.",
    ),
]


DropOption = Annotated[
    list[str] | None,
    typer.Option(
        "--drop",
        metavar="HYPOTHESIS",
        help="monotone-q, concave-rewards, nondecreasing-rewards, constant-probabilities, "
        "constant-rewards, no-salvage or sure-survival. Repeatable.",
    ),
]
SeedOption = Annotated[int, typer.Option(metavar="S", help="The seed of the random instances.")]
OutOption = Annotated[
    str | None, typer.Option("--out", metavar="FILE", help="Write the failing instance here.")
]
AssumeOption = Annotated[
    list[str] | None,
    typer.Option(metavar="C", help="Admit only instances on which C holds everywhere. Repeatable."),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter. Repeatable."),
]
JobsOption = Annotated[int, typer.Option(metavar="N", help="Processes; 0 is one a core.")]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
]


def assignments(option: str, texts: Iterable[str] | None) -> dict[str, str]:
    """The values of an option that is given as NAME=VALUE."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, sign, value = (part.strip() for part in text.rpartition("="))
        if not (name and sign):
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


def load(file: str, settings: Iterable[str] | None = None) -> exact.Instance:
    parameters = assignments("--set", settings)
    instance, text = load_with_text(file, parameters)
    name = "standard input" if file == "-" else os.path.basename(file)
    if title := re.match(r"# *(.{1,100})$", text.partition("\n")[0]) if file == "-" else None:
        name = title[1]
    name += "".join(f", {key} = {value}" for key, value in parameters.items())
    sources.set((*sources.get(), Source(name, text, instance)))
    return instance
