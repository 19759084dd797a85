"""What `prove` returns."""

from dataclasses import dataclass, field
from typing import Literal

from exact.instance import Instance
from proofs_check.claims.verdicts import Outcome, Witness

LEFT_TO_PAPER = (
    "The induction principle: over the periods back from the last, over the types in (4'), and "
    "over the distance between two points in lemma2.chain.",
    "The passage to the limit: a horizon cut at T has values that converge as T grows, and weak "
    "inequalities between values survive. The steps about k then apply to the limit itself.",
    "That the steps fit together, and that their statements say what (3') and (4') say.",
)


@dataclass(frozen=True)
class Obligation:
    """It is "proved" only if its premises can be met, and cannot be with its goal false."""

    id: str
    summary: str
    result: Literal["proved", "not proved", "vacuous", "undecided"]
    premises: tuple[str, ...]


@dataclass(frozen=True)
class ClaimProof:
    """`uses` are the hypotheses among its premises, and among those of what it builds on."""

    id: str
    statement: str
    proved: bool
    obligations: tuple[Obligation, ...]
    builds_on: tuple[str, ...]
    uses: tuple[str, ...]


@dataclass(frozen=True)
class Need:
    """Whether a claim needs a hypothesis: False by proof, True by counterexample, else None."""

    claim: str
    hypothesis: str
    needed: bool | None
    counterexample: Instance | None = field(default=None, repr=False)
    witness: Witness | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Proof:
    claims: tuple[ClaimProof, ...]
    needs: tuple[Need, ...]
    solver: str

    @property
    def verdict(self) -> Outcome:
        """A step that is not proved refutes nothing, so this is never "fails"."""
        is_settled = all(need.needed is not None for need in self.needs)
        return "holds" if is_settled and all(c.proved for c in self.claims) else "undecided"

    def __bool__(self) -> bool:
        raise TypeError("a proof may be undecided; compare .verdict with 'holds'")
