"""One model of a table, which feeds the terminal, CSV, Markdown, LaTeX, HTML and notebooks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import Literal, TypeAlias

from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import approximate, brief_decimal, to_text

Tone: TypeAlias = Literal["", "good", "bad", "unsure"]
# A Decimal is shown with just the places that it has.
Content: TypeAlias = str | int | Fraction | Interval | Decimal

_LONGEST_FRACTION = 44
_MOST_PLACES = 26


@dataclass(frozen=True)
class Cell:
    """Text or a number. The mark and the words carry the meaning; the tone only colours it."""

    content: Content
    mark: str = ""
    tone: Tone = ""


@dataclass(frozen=True)
class Table:
    """A titled table. `rows` may be a generator, for one that is larger than memory.

    The first `keys` columns label the rows. Where no title can be shown, as in CSV, any `symbol`
    takes the place of the corner.
    """

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell | Content]]
    note: str = ""
    keys: int = 1
    symbol: str = ""


def as_cell(item: Cell | Content) -> Cell:
    return item if isinstance(item, Cell) else Cell(item)


def full_text(content: Content) -> str:
    """Nothing shortened; the ends of an interval rounded outward."""
    if isinstance(content, Decimal):
        return format(content, "f")
    return to_text(content) if isinstance(content, Fraction | int) else str(content)


def as_given(number: Fraction) -> Content:
    """A datum such as a fare, which is never rounded: as a decimal, if a short one is exact."""
    text = brief_decimal(number)
    return text if "/" in text else Decimal(text)


def readable_text(content: Content, *, shorten: bool = True) -> str:
    """A fraction with its decimal beside it, labelled = or ≈. `shorten` trims what is long."""
    if isinstance(content, Interval):
        return str(content.rounded(_MOST_PLACES) if shorten else content)
    if not isinstance(content, Fraction):
        return full_text(content)
    text = to_text(content)
    too_long = shorten and len(text) > _LONGEST_FRACTION
    if content.denominator == 1 and not too_long:
        return text
    decimal = approximate(content)
    is_exact = (
        abs(content.numerator) < 10**40 > content.denominator and Fraction(decimal) == content
    )
    if too_long:
        text = "/".join(
            part if len(part) < 20 else f"{part[:6]}…({len(part.lstrip('-')):,} digits)"
            for part in text.split("/")
        )
    return f"{text} {'=' if is_exact else '≈'} {decimal}"


def html_table(table: Table, *, shorten: bool = False) -> str:
    def cell_html(position: int, item: Cell | Content) -> str:
        cell = as_cell(item)
        kind = "text" if isinstance(cell.content, str) else "number"
        text = escape(readable_text(cell.content, shorten=shorten) + cell.mark)
        tag, scope = ("td", "") if position else ("th", ' scope="row"')
        return f'<{tag}{scope} class="{kind} {cell.tone}">{text}</{tag}>'

    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in table.header)
    body = "\n".join(
        f"<tr>{''.join(cell_html(*pair) for pair in enumerate(row))}</tr>" for row in table.rows
    )
    note = f'<p class="note">{escape(table.note)}</p>' if table.note else ""
    return (
        f"<table><caption>{escape(table.title)}</caption>\n"
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table>{note}"
    )
