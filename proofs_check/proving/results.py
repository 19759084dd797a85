"""What `prove` returns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from exact.model.instance import Instance
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.claims.verdicts import Outcome, Witness
from proofs_check.reported import Reported

KERNEL, COQ = "kernel", "coq"
LEFT_TO_PAPER = (
    "The principle of induction, over an index or back from a cut; and the principles of finite "
    "sums, by which (4') is used for any number of targets.",
    "The passage to the limit: a horizon cut at T has values that converge as T grows, and weak "
    "inequalities between values survive. The steps about k then apply to the limit itself.",
    "That its rules say what (3') and (4') say.",
)


@dataclass(frozen=True, repr=False)
class Obligation(Result):
    """One step of a proof.

    Attributes
    ----------
    id, summary : str
    result : {'proved', 'not proved', 'vacuous', 'undecided'}
        It is proved only if the kernel has checked its proof.
    premises : tuple of str
    """

    id: str
    summary: str
    result: Literal["proved", "not proved", "vacuous", "undecided"]
    premises: tuple[str, ...]

    def _answer(self) -> str:
        return f"{self.id}, {self.result}: {self.summary}"

    def _details(self) -> Iterator[Table | str]:
        yield from self.premises


@dataclass(frozen=True, repr=False)
class ClaimProof(Result):
    """The proof of one of the paper's claims.

    Attributes
    ----------
    id, statement : str
    proved : bool
        Whether all its steps are, and those of all that it builds on.
    obligations : tuple of Obligation
    builds_on : tuple of str
        The ids of earlier claims.
    uses : tuple of str
        The hypotheses among all these premises.
    checked_by : tuple of str
        "kernel" if it is proved, and then "coq" if Coq has checked it too.
    """

    id: str
    statement: str
    proved: bool
    obligations: tuple[Obligation, ...]
    builds_on: tuple[str, ...]
    uses: tuple[str, ...]
    checked_by: tuple[str, ...] = ()

    def _answer(self) -> str:
        return f"{self.id} is {'proved' if self.proved else 'NOT proved'}: {self.statement}"

    def _details(self) -> Iterator[Table | str]:
        yield steps_table(self.obligations)


@dataclass(frozen=True)
class Explanation:
    """How far one attempt at a proof got.

    Attributes
    ----------
    strategy : str
        What was tried.
    case : str
        A case that it did not close; empty if it closed all, or none could be named.
    left : str
        The inequality that would close that case.
    hints : tuple of str
        Each hint, as used or not, and why.
    """

    strategy: str
    case: str
    left: str
    hints: tuple[str, ...] = ()


@dataclass(frozen=True)
class Need:
    """Whether a claim needs a hypothesis.

    Attributes
    ----------
    claim, hypothesis : str
    needed : bool or None
        False by proof, True by counterexample, None if neither was found.
    counterexample : Instance or None
    witness : Witness or None
    """

    claim: str
    hypothesis: str
    needed: bool | None
    counterexample: Instance | None = field(default=None, repr=False)
    witness: Witness | None = field(default=None, repr=False)


@dataclass(frozen=True)
class CoqTheorem:
    """A theorem that Coq has checked.

    Attributes
    ----------
    name, statement : str
        As in Results.v, or in Claim.v.
    axioms : tuple of str
        All that it rests on.
    """

    name: str
    statement: str
    axioms: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class CoqCheck(Result):
    """What Coq made of some proofs.

    Attributes
    ----------
    folder : str
        Where the sources are.
    version : str or None
        None if Coq did not run.
    theorems : tuple of CoqTheorem
        Empty unless Coq accepted them all.
    problem : str or None
        Why nothing was checked.
    rejected : bool
        Whether the problem is that Coq ran, and found fault with a proof.
    """

    folder: str
    version: str | None
    theorems: tuple[CoqTheorem, ...]
    problem: str | None
    rejected: bool = False

    @property
    def checked(self) -> bool:
        """Whether Coq ran and accepted every proof."""
        return self.problem is None

    def _answer(self) -> str:
        return self.problem or f"Coq {self.version} checked {len(self.theorems)} theorems"

    def _details(self) -> Iterator[Table | str]:
        yield Table("", ["theorem", "statement"], [[x.name, x.statement] for x in self.theorems])


@dataclass(frozen=True, repr=False)
class Proof(Reported):
    """The paper's claims for all instances, as `prove` returns them.

    Attributes
    ----------
    claims : tuple of ClaimProof
    needs : tuple of Need
    solver : str
        Its name and version.
    coq : CoqCheck or None
        None unless it was asked for.
    """

    claims: tuple[ClaimProof, ...]
    needs: tuple[Need, ...]
    solver: str
    coq: CoqCheck | None = None

    @property
    def verdict(self) -> Outcome:
        """A step that is not proved refutes nothing, so this is never "fails"."""
        if self.coq and self.coq.rejected:
            return "undecided"
        is_settled = all(need.needed is not None for need in self.needs)
        return "holds" if is_settled and all(c.proved for c in self.claims) else "undecided"

    def __bool__(self) -> bool:
        raise TypeError("a proof may be undecided; compare .verdict with 'holds'")

    def _answer(self) -> str:
        proved = sum(claim.proved for claim in self.claims)
        coq = ""
        if self.coq:
            coq = "; checked by Coq" if self.coq.checked else "; NOT checked by Coq"
        return f"{self.verdict}: {proved} of {len(self.claims)} claims have all steps proved{coq}"


def steps_table(steps: Iterable[Obligation]) -> Table:
    return Table("", ["step", "result", "statement"], [[x.id, x.result, x.summary] for x in steps])
