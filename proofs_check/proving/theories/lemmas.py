"""A statement under a name, with the hints for its proof."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.kernel.theorems import HYPOTHESIS, Label

# What `apply` may name besides lemmas: the induction hypothesis, and equations (3') and (4').
APPLICABLE: tuple[str, ...] = (
    HYPOTHESIS,
    "attained",
    "optimal",
    "smallest",
    "mean",
    "kept",
    "kept_last",
)
APPLICABLE += ("followed", "followed_mean", "followed_kept", "followed_last", "mistake")
# What a claim must have, to be offered a lemma that waits for it.
OCCASIONS = ("leaps", "products", "sums", "q", "rising-q", "wider", "some-periods")
# As an index in `apply`: each one that the proof has chosen so far.
ANY = Node("name", (), "any")


class Application(NamedTuple):
    """A lemma to apply at the claim's own indices, except for these. `text` is as it was typed."""

    id: str
    values: tuple[tuple[str, Node], ...] = ()
    text: str = ""


class Choices(IntEnum):
    """The j at which V is said to be a maximum, besides k itself."""

    NONE = -1
    ENDS = 0
    # One unit more or less, and what is optimal with one unit more or less.
    NEIGHBOURS = 1
    # What is optimal in any other state.
    EXCHANGES = 2
    ALL = 3


@dataclass(frozen=True)
class Plan:
    """One attempt at a proof: which tactics add their facts. `strategies` names the useful ones."""

    induction: str = ""
    # How to open (4') and sums; see `tactics.sums`.
    averaging: str = ""
    # Which j to try in (3'); see `tactics.maxima`.
    choices: Choices = Choices.ENDS
    # How often to add the equations and lemmas at the terms met so far.
    rounds: int = 1
    apply: tuple[Application, ...] = ()
    products: tuple[tuple[Node, ...], ...] = ()
    # Which of the places to try at which something stops being so, counted from 1.
    boundary: int = 0
    telescope: bool = False
    mistake: bool = False
    # The bundled theories whose lemmas about values are not cited.
    without: tuple[str, ...] = ()
    # Whether to keep to the terms that occur, and not mix their indices.
    lean: bool = False
    # The indices of the whole claim for which hints were given.
    claim_indices: tuple[str, ...] = ()
    # Whether to multiply what is known by the q's and the constants.
    discounts: bool = False
    is_hinted: bool = False
    # What a reader is told that it tries.
    strategy: str = field(default="", compare=False)


@dataclass(frozen=True, eq=False)
class Lemma:
    """A statement that is yet to be proved, and that may then be cited.

    `above` are the lemmas before it in its file. If it has a `use`, its proof cites no others.
    It is offered to other proofs only on one of its `occasions`, if those are not None, and is
    applied where the terms of its `trigger` occur. `theory` is the name of its file, if bundled.
    """

    id: str
    statement: Statement
    note: str = ""
    plan: Plan | None = None
    use: tuple[str, ...] | None = None
    occasions: tuple[str, ...] | None = None
    trigger: tuple[Node, ...] = ()
    above: tuple["Lemma", ...] = field(default=(), repr=False)
    theory: str = ""

    @property
    def family(self) -> str:
        return family_of(self.id)

    @property
    def label(self) -> Label:
        return Label(self.id, self.note, self.theory)


def family_of(lemma_id: str) -> str:
    """The id in the file, of which this may be one part."""
    return lemma_id.partition(".")[0]
