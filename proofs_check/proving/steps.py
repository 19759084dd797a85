"""What z3 has found: facts that contradict the denial of one statement."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.writing import written
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import Fact, Source
from proofs_check.proving.facts.ground import RESTRICTION_ON
from proofs_check.proving.results import Obligation
from proofs_check.proving.tactics.induction import Goal
from proofs_check.proving.theories.lemmas import FROM_THE_END, Condition, Lemma

_MOST_PLACES = 4


def place_of(fact: Fact) -> str:
    """The indices at which a general statement is applied."""
    values = ((name, value) for name, value in fact.values.items() if name != "bound")
    return ", ".join(
        f"{name} = {written(x.node, 0, True).replace(f.CUT, '')}" for name, x in values
    )


@dataclass(frozen=True, eq=False)
class Step:
    """A proof of the `goal` under the hypotheses and assumptions of the `lemma`.

    `introductions` has the fact that chose each unknown. `supports` prove those conditions of the
    lemmas cited that are not simply among the lemma's own.
    """

    lemma: Lemma
    goal: Goal
    facts: Sequence[Fact]
    introductions: Mapping[str, Fact | None]
    supports: Mapping[Node, "Step"]

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(fact.source for fact in self.facts))

    @property
    def cited(self) -> list[Lemma]:
        return list(dict.fromkeys(x.cited for x in self.sources if isinstance(x.cited, Lemma)))

    @property
    def method(self) -> str:
        if self.goal.is_cut:
            return "by induction back from a cut at period T, and in the limit as T grows"
        if self.goal.induction == FROM_THE_END:
            return "by induction back from the last period"
        return f"by induction on {self.goal.induction}" if self.goal.induction else "directly"

    @property
    def needs_a_chance_to_end(self) -> bool:
        """Whether it would not do for a horizon with q = 1 for ever."""
        own = any(source.id == "may_end" for source in self.sources)
        return own or any(support.needs_a_chance_to_end for support in self.supports.values())

    def _needs(self) -> Iterator[str]:
        own = {condition.formula: condition.id for condition in self.lemma.conditions}
        for source in self.sources:
            if isinstance(source.cited, Condition):
                yield source.cited.id.strip("()")
            elif isinstance(lemma := source.cited, Lemma):
                yield from set(RESTRICTIONS) - lemma.dropped
                placed = (f.placed(each.formula, source.sides) for each in lemma.conditions)
                yield from (own[formula] for formula in placed if formula in own)
        for symbol, _ in (pair for fact in self.facts for pair in f.symbols_in(fact.body)):
            yield from [RESTRICTION_ON[symbol]] if symbol in self.lemma.setting.restricted else ()
        for support in self.supports.values():
            yield from support._needs()  # noqa: SLF001

    def obligation(self, name: str = "") -> Obligation:
        premises = []
        for words in dict.fromkeys(x.words for x in self.sources if not x.is_routine):
            facts = [fact for fact in self.facts if fact.source.words == words]
            places = list(dict.fromkeys(filter(None, map(place_of, facts))))
            more = [f"{len(places) - _MOST_PLACES} more places"] * (len(places) > _MOST_PLACES)
            at = " and ".join(f"[{place}]" for place in places[:_MOST_PLACES] + more)
            if facts[0].source.id not in ("goal", "product", "strict_product"):
                premises.append(words.format(facts[0].introduces) + f" at {at}" * bool(at))
        summary = f"{self.lemma.whole_statement}, {self.method}"
        return Obligation(name or self.lemma.id, summary, "proved", tuple(premises))


def hypotheses_used(steps: Iterable[Step]) -> tuple[str, ...]:
    """Those of the seven on which these steps rest, directly or through a lemma."""
    needs = {need for step in steps for need in step._needs()}  # noqa: SLF001
    return tuple(name for name in HYPOTHESES + RESTRICTIONS if name in needs)
