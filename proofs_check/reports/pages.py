"""What a page for a review adds to a result: the instances, their plots, and how to redo it."""

from collections.abc import Mapping
from functools import partial

import exact
from exact.model.schedule import schedule_of
from exact.results import solution_tables
from proofs_check.claims.verdicts import hypotheses_sentence
from proofs_check.rendering.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Plot,
    Tables,
    Verbatim,
)
from proofs_check.rendering.plots import solution_figure

_PLOT = "Heat maps of k over n and m for each target, and curves of Vbar over m"


def page_document(
    result: Document,
    instances: Mapping[str, exact.Instance],
    texts: Mapping[exact.Instance, str],
    command: str,
) -> Document:
    """The result, followed by each instance as it was written, and the command."""
    blocks: list[Block] = list(result.blocks)
    for heading, instance in instances.items():
        solution = exact.solve(instance)
        *policies, _ = solution_tables.glance(solution)
        blocks += [
            Heading(heading),
            Verbatim(texts.get(instance) or exact.dumps(instance)),
            Paragraph(hypotheses_sentence(exact.hypotheses(instance))),
            Paragraph(
                f"{solution_tables.headline(solution)}. {solution_tables.description(solution)}"
            ),
            Paragraph(solution_tables.coverage(schedule_of(solution), solution.periods)),
            Tables(policies),
            Plot(_PLOT, partial(solution_figure, solution)),
        ]
    made_by = Paragraph(f"This page was made by seqalloc {exact.__version__}, with the command")
    return Document(result.title, [*blocks, Heading("To reproduce"), made_by, Verbatim(command)])
