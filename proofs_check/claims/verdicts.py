"""What a check returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from exact.horizon import Horizon
from exact.instance import Instance
from exact.intervals import Number
from exact.schedule import Schedule
from exact.tables import readable_text

Outcome: TypeAlias = Literal["holds", "fails", "undecided"]


class Term(NamedTuple):
    """One entry of a solution: k, V or Vbar at (n, m, i). i is 0 for Vbar."""

    symbol: str
    n: int
    m: int
    i: int = 0
    raised: bool = False

    def __str__(self) -> str:
        prime, target = "'" if self.raised else "", f";{self.i}" if self.i else ""
        return f"{self.symbol}{prime}({self.n},{self.m}{target})"


@dataclass(frozen=True)
class Side:
    label: str
    value: Number

    def __str__(self) -> str:
        text = readable_text(self.value)
        return text if text == self.label else f"{self.label} = {text}"


@dataclass(frozen=True)
class Witness:
    """A comparison `left relation right` that the claim requires and that is false.

    `strict` says whether it stays false however ties for the optimal j are broken; it is None
    where an enclosure cannot tell. Primed terms are those under the raised horizon.
    """

    left: Side
    relation: str
    right: Side
    at: Mapping[str, int]
    strict: bool | None
    raised: Horizon | None = None
    condition: str = ""
    _terms: tuple[Term, ...] = field(default=(), repr=False)
    _raised_schedule: Schedule | None = field(default=None, repr=False, compare=False)

    @property
    def statement(self) -> str:
        return f"{self.left.label} {self.relation} {self.right.label}"

    def __str__(self) -> str:
        condition = f", {self.condition}" if self.condition else ""
        return f"{self.statement} is false: {self.left} and {self.right}{condition}"


@dataclass(frozen=True)
class Verdict:
    """One claim on one instance. With no comparisons it is undecided and `vacuous`."""

    id: str
    statement: str
    verdict: Outcome
    comparisons: int
    tight: int
    undecided: int
    failures: int
    periods: str
    witness: Witness | None

    @property
    def vacuous(self) -> bool:
        return self.comparisons == 0

    def __bool__(self) -> bool:
        raise TypeError("a verdict has three outcomes; compare .verdict with 'holds'")


@dataclass(frozen=True)
class Check:
    """The verdicts on one instance. `check[claim]` is one of them."""

    instance: Instance = field(repr=False)
    kind: Literal["exact", "enclosure"]
    hypotheses: Mapping[str, bool | None]
    claims: tuple[Verdict, ...]
    raised_family: str | None

    @property
    def verdict(self) -> Outcome:
        return worst(claim.verdict for claim in self.claims)

    def __getitem__(self, claim: str) -> Verdict:
        return {verdict.id: verdict for verdict in self.claims}[claim]

    def __bool__(self) -> bool:
        raise TypeError("a check has three outcomes; compare .verdict with 'holds'")


def worst(outcomes: Iterable[str]) -> Outcome:
    seen = set(outcomes)
    return "fails" if "fails" in seen else "holds" if seen == {"holds"} else "undecided"
