"""The option `--report`."""

import shlex
from collections.abc import Callable, Iterator, Mapping

import click

from exact.files import storage
from exact.model.instance import Instance
from proofs_check.cli.options import sources
from proofs_check.rendering.document import Document


def _words(context: click.Context) -> Iterator[str]:
    yield from ("seqalloc", context.info_name or "")
    for parameter in context.command.params:
        value = context.params.get(parameter.name or "")
        if value is None or value is False or value == parameter.default:
            continue
        for each in value if isinstance(value, list | tuple) else [value]:
            if parameter.param_type_name == "option":
                yield parameter.opts[0]
            if each is not True:
                yield str(each)


def write_report(
    path: str | None,
    result: Callable[[], Document],
    instances: Mapping[str, Instance],
) -> None:
    if path is not None:
        from proofs_check.rendering import html
        from proofs_check.reports.pages import page_document

        texts = {source.instance: source.text for source in sources.get()}
        page = page_document(
            result(), instances, texts, shlex.join(_words(click.get_current_context()))
        )
        storage.write_text(path, "".join(html.render(page)))
