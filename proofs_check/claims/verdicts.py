"""What a check returns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from exact.arithmetic.intervals import Number, stated
from exact.model.horizon import Horizon
from exact.model.instance import Instance
from exact.model.schedule import Schedule
from exact.results.notebook import Result, data_frame
from exact.results.table_model import Cell, Content, Table, Tone, full_text, readable_text
from proofs_check.claims.rule_formulas import ANY
from proofs_check.reported import Reported

if TYPE_CHECKING:
    from pandas import DataFrame

Outcome: TypeAlias = Literal["holds", "fails", "undecided"]
TONES: dict[str, Tone] = {"holds": "good", "fails": "bad", "undecided": "unsure"}
_TIES = {
    True: "It fails however ties are broken.",
    False: "It rests on a tie: another choice among the optimal j would satisfy it.",
    None: "Whether it rests on a tie is undecided.",
}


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
    """One side of a comparison.

    Attributes
    ----------
    label : str
        Its text, with the indices filled in.
    value : Fraction or Interval
    """

    label: str
    value: Number

    def __str__(self) -> str:
        text = readable_text(self.value)
        return text if text == self.label else f"{self.label} = {text}"


@dataclass(frozen=True, repr=False)
class Witness(Result):
    """A comparison that a claim requires, and that is false.

    Attributes
    ----------
    left, right : Side
        Primed terms are those of the second instance.
    relation : str
        What should hold between them.
    at : mapping of str to int
        The indices.
    strict : bool or None
        Whether it stays false however ties for the optimal j are broken; None where an enclosure
        cannot tell.
    raised : Horizon or None
        The raised horizon, if one is compared and it is rational.
    condition : str
        Where or when it fails, in words.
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
        """The comparison that should hold, as text."""
        return f"{self.left.label} {self.relation} {self.right.label}"

    def __str__(self) -> str:
        condition = f", {self.condition}" if self.condition else ""
        return self._is_false(str) + condition

    def _answer(self) -> str:
        return self._is_false(lambda side: stated(side.label, side.value))

    def _is_false(self, worded: Callable[[Side], str]) -> str:
        """With the value of each side that is not a plain number."""
        sides = [worded(side) for side in (self.left, self.right) if str(side) != side.label]
        return f"{self.statement} is false" + (f": {' and '.join(sides)}" if sides else "")


def cited_terms(witness: Witness) -> tuple[Term, ...]:
    """The entries of the solution on which it rests."""
    return witness._terms


def raised_schedule(witness: Witness) -> Schedule | None:
    return witness._raised_schedule


def ties_sentence(witness: Witness) -> str:
    """Empty, unless it rests on some k."""
    return _TIES[witness.strict] if any(term.symbol == "k" for term in witness._terms) else ""


@dataclass(frozen=True, repr=False)
class Verdict(Result):
    """One claim judged on one instance.

    Attributes
    ----------
    id, statement : str
        The claim.
    verdict : {'holds', 'fails', 'undecided'}
        With no comparisons it is undecided, and `vacuous`.
    comparisons, tight, undecided, failures : int
        How many were made, had equal sides, could not be told, and were false.
    periods : str
        Those that the verdict covers.
    witness : Witness or None
    partial : bool
        Whether it speaks of later periods too, which were not examined.
    """

    id: str
    statement: str
    verdict: Outcome
    comparisons: int
    tight: int
    undecided: int
    failures: int
    periods: str
    witness: Witness | None
    partial: bool = False

    @property
    def vacuous(self) -> bool:
        """Whether there was nothing to compare."""
        return self.comparisons == 0

    def __bool__(self) -> bool:
        raise TypeError("a verdict has three outcomes; compare .verdict with 'holds'")

    def _answer(self) -> str:
        word = verdict_words(self)
        count = f"{self.comparisons:,} comparisons"
        if self.failures:
            count = f"{self.failures:,} of {count}"
        if word in ("vacuous", "undecided"):
            word = f"is {word}"
        if not word.endswith(self.periods):
            count += f", periods {self.periods}"
        return f"{word} ({count}): {self.id}"

    def _details(self) -> Iterator[Table | str]:
        yield f"{self.witness}." if self.witness else ""


@dataclass(frozen=True)
class Assumption:
    """An assumption tested on one instance.

    Attributes
    ----------
    statement : str
    met : bool or None
        Whether it holds at every point; None if that could not be established.
    witness : Witness or None
    """

    statement: str
    met: bool | None
    witness: Witness | None


@dataclass(frozen=True, repr=False)
class Check(Reported):
    """The verdicts on one instance, as `check` returns them. `result[id]` is one of them.

    Attributes
    ----------
    instance : Instance
    kind : {'exact', 'enclosure'}
    hypotheses : mapping of str to bool or None
        As from `exact.hypotheses`.
    claims : tuple of Verdict
    raised_family : str or None
        The raised horizons that were compared, if the instance names none.
    assumptions : tuple of Assumption
        If one is not met, every claim is vacuous.
    notes : tuple of str
        What was not examined, or not assumed.
    rule : str or None
        The one whose values are W and Wbar.
    """

    instance: Instance = field(repr=False)
    kind: Literal["exact", "enclosure"]
    hypotheses: Mapping[str, bool | None]
    claims: tuple[Verdict, ...]
    raised_family: str | None
    assumptions: tuple[Assumption, ...] = ()
    notes: tuple[str, ...] = ()
    rule: str | None = None

    @property
    def verdict(self) -> Outcome:
        """The worst verdict of any claim."""
        return worst(claim.verdict for claim in self.claims)

    def __getitem__(self, claim: str) -> Verdict:
        return {verdict.id: verdict for verdict in self.claims}[claim]

    def __bool__(self) -> bool:
        raise TypeError("a check has three outcomes; compare .verdict with 'holds'")

    def to_frame(self) -> "DataFrame":
        """The verdicts, with a row for each claim.

        Returns
        -------
        pandas.DataFrame
            With the column claim, which holds the id, and one for each other field of `Verdict`.

        Raises
        ------
        ModuleNotFoundError
            Without the extra `pandas`.
        """
        names = [each.name for each in fields(Verdict) if each.name != "partial"]
        names += ["vacuous", "partial"]
        rows = ([getattr(claim, name) for name in names] for claim in self.claims)
        return data_frame(["claim", *names[1:]], rows, floats=False)

    def _answer(self) -> str:
        groups: dict[str, list[str]] = {}
        for claim in sorted(self.claims, key=lambda claim: claim.verdict == "holds"):
            groups.setdefault(verdict_words(claim), []).append(claim.id)
        return "; ".join(f"{word}: {', '.join(ids)}" for word, ids in groups.items()) or "no claims"


def worst(outcomes: Iterable[str]) -> Outcome:
    seen = set(outcomes)
    return "fails" if "fails" in seen else "holds" if seen == {"holds"} else "undecided"


def hypotheses_sentence(hypotheses: Mapping[str, bool | None]) -> str:
    groups = {"met": True, "BROKEN": False, "not established": None}
    parts = []
    for word, state in groups.items():
        if names := [name for name, met in hypotheses.items() if met is state]:
            parts.append(f"{word}: {', '.join(names)}")
    return f"Hypotheses {'; '.join(parts)}."


def rule_phrase(rule: str) -> str:
    return "for any rule" if rule == ANY else f"for the rule {rule}"


def dropped_phrase(
    dropped: Sequence[str], assumed: Sequence[str] = (), rule: str | None = None
) -> str:
    terms = f"without {' or '.join(dropped)}" if dropped else "under the paper's hypotheses"
    if rule:
        terms += f", {rule_phrase(rule)}"
    # Joined by a bare "and", `a or b` and `c` would read as another statement.
    apart = [f"({each})" if assumed[1:] else each for each in assumed]
    return f"{terms}, assuming {' and '.join(apart)}" if assumed else terms


def verdict_words(claim: Verdict) -> str:
    """The verdict as it may be quoted."""
    if claim.vacuous:
        return "vacuous"
    if claim.partial and claim.verdict == "holds":
        return f"holds in {'period' if claim.periods.isdigit() else 'periods'} {claim.periods}"
    return claim.verdict


def verdict_cell(verdict: Outcome, is_vacuous: bool) -> Cell:
    return Cell("vacuous" if is_vacuous else verdict, tone=TONES[verdict])


def witness_text(witness: Witness) -> str:
    """The witness with nothing shortened."""
    values = "; ".join(full_text(side.value) for side in (witness.left, witness.right))
    return f"{witness.statement} is false, with sides {values} {witness.condition}".strip()


def verdict_table(check: Check, *, with_witnesses: bool = False, as_data: bool = False) -> Table:
    """`as_data` keeps each verdict to one word, for a program to read."""
    header = ["claim", "verdict", "comparisons", "periods", "statement"]
    rows: list[list[Cell | Content]] = []
    for claim in check.claims:
        statement = claim.statement if claim.statement != claim.id else ""
        verdict = verdict_cell(claim.verdict, claim.vacuous)
        rows.append(
            [
                claim.id,
                verdict if as_data else Cell(verdict_words(claim), tone=verdict.tone),
                claim.comparisons,
                claim.periods,
                statement,
            ]
        )
        if with_witnesses:
            rows[-1].append(witness_text(claim.witness) if claim.witness else "")
    return Table("", [*header, "witness"] if with_witnesses else header, rows)
