"""A document as one page that needs no other file and runs no script."""

import base64
from collections.abc import Iterator
from importlib import resources

import jinja2

from exact.results.table_model import html_table
from proofs_check.rendering.document import Document, Plot
from proofs_check.rendering.plots import image_bytes


def _image(plot: Plot) -> str:
    return base64.b64encode(image_bytes(plot.draw(), "png")).decode()


def render(document: Document) -> Iterator[str]:
    source = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    blocks = [(type(block).__name__, block) for block in document.blocks]
    yield from environment.from_string(source).generate(
        title=document.title, blocks=blocks, table=html_table, image=_image
    )
