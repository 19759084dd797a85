"""What a command has to say, apart from any format."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeAlias

from exact.results.decimals import with_places
from exact.results.table_model import Table, Tone

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from proofs_check.claims.writing import Formulas


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Outline:
    """The lines of a proof, each as its depth, its text and a label to hang before it."""

    lines: Sequence[tuple[int, str, str]]


@dataclass(frozen=True)
class Verbatim:
    """Lines that must not be rewrapped: a file, a command or a calculation."""

    text: str


@dataclass(frozen=True)
class Equation:
    """A formula made from numbers alone, so that `latex` needs no escaping."""

    text: str
    latex: str


@dataclass(frozen=True)
class Tables:
    """Tables that stand side by side where there is room."""

    tables: Sequence[Table]


@dataclass(frozen=True)
class Plot:
    """A picture, drawn only by formats that can show it."""

    description: str
    draw: Callable[[], "Figure"]


@dataclass(frozen=True)
class Prose:
    """Lines as in an `Outline`, with formulas marked in them. Only LaTeX shows it."""

    lines: Sequence[tuple[int, str, str]]
    formulas: "Formulas"
    is_displayed: bool = False
    # Whether its lines stand close together, as the steps of a proof do.
    is_outline: bool = False


@dataclass(frozen=True)
class Numbered:
    """A theorem, a lemma or an example, with any proof. Only LaTeX shows it.

    With no `kind` it is plain text. Where fragments repeat one, it is printed the first time.
    The same words in another `model` are another statement.
    """

    kind: str
    name: str
    blocks: Sequence["Block"]
    proofs: Sequence[Prose] = ()
    model: str = ""


@dataclass(frozen=True)
class Model:
    """The model of all that follows. It is printed unless it is the one that was last set out."""

    blocks: Sequence["Block"]


Block: TypeAlias = (
    Heading
    | Paragraph
    | Bullets
    | Outline
    | Verbatim
    | Equation
    | Table
    | Tables
    | Plot
    | Prose
    | Numbered
    | Model
)


@dataclass(frozen=True)
class Document:
    """`sources` has the text of each instance that was read, by its name."""

    title: str
    blocks: Sequence[Block]
    sources: Mapping[str, str] = field(default_factory=dict)

    def flattened(self) -> list[Block]:
        """The blocks, with tables one after another."""
        return [
            inner
            for block in self.blocks
            for inner in (block.tables if isinstance(block, Tables) else [block])
        ]

    def with_places(self, places: int) -> "Document":
        """With the values in its tables rounded."""

        def rounded(block: Block) -> Block:
            if isinstance(block, Tables):
                return Tables([with_places(table, places) for table in block.tables])
            return with_places(block, places) if isinstance(block, Table) else block

        return replace(self, blocks=list(map(rounded, self.blocks)))
