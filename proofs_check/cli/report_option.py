"""The option `--report`."""

import shlex
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated

import typer

from exact.files import storage
from exact.model.instance import Instance
from proofs_check.cli.options import sources
from proofs_check.rendering.document import Document

ReportOption = Annotated[
    str | None,
    typer.Option("--report", metavar="OUT.html", help="Also write a page to attach to a review."),
]


def _words(context: typer.Context) -> Iterator[str]:
    yield from ("seqalloc", context.info_name or "")
    for parameter in context.command.params:
        value = context.params.get(parameter.name or "")
        if value is None or value == parameter.default:
            continue
        for each in value if isinstance(value, list | tuple) else [value]:
            if parameter.param_type_name == "option":
                yield parameter.opts[0]
            if each is not True:
                yield str(each)


def write_report(
    path: str | None,
    context: typer.Context,
    result: Callable[[], Document],
    instances: Mapping[str, Instance],
) -> None:
    if path is not None:
        from proofs_check.rendering import html
        from proofs_check.reports.pages import page_document

        texts = {source.instance: source.text for source in sources.get()}
        page = page_document(result(), instances, texts, shlex.join(_words(context)))
        storage.write_text(path, "".join(html.render(page)))
