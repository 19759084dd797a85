"""A statement with all that it assumes, and the hints for its proof."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims import terms
from proofs_check.claims.assumptions import HYPOTHESIS_STATEMENTS
from proofs_check.claims.meaning import conjuncts
from proofs_check.claims.writing import rebuilt, written
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.ground import RESTRICTION_ON, Setting

CUT, CUT_LEFT, FROM_THE_END = "cut", "cut-left", "from-the-end"
AVERAGINGS = (
    "mean", "periods", "each", "now", "now-first", "sum", "sum-first", "sum-second", "sum-rest",
    "sum-one", "terms",
)  # fmt: skip
# What `apply` may name besides lemmas: the induction hypothesis, and equations (3') and (4').
HYPOTHESIS = "hypothesis"
APPLICABLE = (HYPOTHESIS, "attained", "optimal", "smallest", "mean", "kept", "kept_last")
# What a claim must have, to be offered a lemma that waits for it.
OCCASIONS = ("leaps", "products", "sums", "q", "rising-q", "wider", "some-periods")
# As an index in `apply`: each one that the proof has chosen so far.
ANY = Node("name", (), "any")


class Application(NamedTuple):
    """A lemma to apply at the claim's own indices, except for these."""

    id: str
    values: tuple[tuple[str, Node], ...] = ()


@dataclass(frozen=True)
class Plan:
    """One way to attempt a proof. The reference on proof files describes its parts."""

    induction: str = ""
    averaging: str = ""
    depth: int = 0
    rounds: int = 1
    apply: tuple[Application, ...] = ()
    products: tuple[tuple[Node, ...], ...] = ()
    # Which of the places to try at which something stops being so, counted from 1.
    boundary: int = 0
    telescope: bool = False
    # The bundled theories whose lemmas about values are not cited.
    without: tuple[str, ...] = ()
    # Whether to keep to the terms that occur, and not mix their indices.
    lean: bool = False


class Condition(NamedTuple):
    """A hypothesis or an assumption, as a formula."""

    id: str
    formula: Node


@dataclass(frozen=True, eq=False)
class Lemma:
    """A claim under its own hypotheses and assumptions.

    `above` are the lemmas before it in its file. If it has a `use`, its proof cites no others.
    It is offered to other proofs only on one of its `occasions`, if those are not None, and is
    applied where the terms of its `trigger` occur.
    """

    id: str
    claim: Node
    dropped: frozenset[str]
    assumed: tuple[Node, ...] = ()
    also_primed: frozenset[str] = frozenset()
    note: str = ""
    plan: Plan | None = None
    use: tuple[str, ...] | None = None
    occasions: tuple[str, ...] | None = None
    trigger: tuple[Node, ...] = ()
    above: tuple["Lemma", ...] = field(default=(), repr=False)
    theory: str = ""

    @cached_property
    def setting(self) -> Setting:
        primed = terms.primed_data([self.claim, *self.assumed]) | self.also_primed
        fixed = (datum for datum in "Ls" if RESTRICTION_ON[datum] not in self.dropped)
        return Setting(self.dropped.intersection(RESTRICTIONS), primed.difference(fixed))

    def _formula_of(self, claim: Node) -> Node:
        """If no datum is primed, the second instance is the first."""
        if not self.setting.primed and terms.has_primes(claim):
            claim = rebuilt(claim, lambda x: Node(terms.symbol_of(x), x.arguments, x.text, x.value))
        return f.formula_of(claim)

    @cached_property
    def formula(self) -> Node:
        return self._formula_of(self.claim)

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """The hypotheses kept, of each instance, and then the assumptions.

        One that is not polynomial is left out, which only makes the statement stronger.
        """
        sides = [(0, 0), (1, 1)][: 1 + bool(self.setting.primed)]
        found = [
            Condition(name, f.placed(hypothesis_formula(name), pair))
            for name in HYPOTHESES
            if name not in self.dropped
            for pair in sides
        ]
        for tree in (part for each in self.assumed for part in conjuncts(each)):
            try:
                found.append(Condition(tree.text or written(tree), self._formula_of(tree)))
            except f.Untranslatable:
                continue
        return tuple(found)

    @property
    def statement(self) -> str:
        return self.claim.text if self.claim.operation == "unmet" else written(self.claim)

    @property
    def whole_statement(self) -> str:
        """With its assumptions, without which it may be false."""
        assumed = " and ".join(f"({written(tree)})" for tree in self.assumed)
        return self.statement + f", assuming {assumed}" * bool(assumed)


def hypothesis_formula(name: str) -> Node:
    return f.formula_of(terms.parse(HYPOTHESIS_STATEMENTS[name]))
