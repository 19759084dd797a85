"""A Theorem in brief: how it is proved, and from what."""

from collections.abc import Iterable, Iterator, Sequence

from proofs_check.claims.writing import written
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import FROM_THE_END, Goal
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.theorems import Fact, Theorem
from proofs_check.proving.results import Obligation
from proofs_check.proving.writing.reasons import Weight, reason_for
from proofs_check.proving.writing.statements import what_may_differ, with_assumptions

_MOST_PLACES = 4


def _method(goal: Goal) -> str:
    if goal.is_cut:
        return "by induction back from a cut at period T, and in the limit as T grows"
    if goal.induction == FROM_THE_END:
        return "by induction back from the last period"
    return f"by induction on {goal.induction}" if goal.induction else "directly"


def _place_of(fact: Fact) -> str:
    """The indices at which a general statement is applied."""
    source = fact.use.source
    if isinstance(source, str) and source in RULES and RULES[source].witness:
        return ""
    places = (f"{name} = {written(value, is_index=True)}" for name, value in fact.values.items())
    return ", ".join(places).replace(f.CUT, "")


def _premise(words: str, facts: Sequence[Fact]) -> str:
    places = list(dict.fromkeys(filter(None, map(_place_of, facts))))
    if len(places) > _MOST_PLACES:
        places[_MOST_PLACES:] = [f"{len(places) - _MOST_PLACES} more places"]
    if not places:
        return words
    return f"{words} at " + " and ".join(f"[{place}]" for place in places)


def outline_of(theorem: Theorem, name: str) -> Obligation:
    by_words: dict[str, list[Fact]] = {}
    for fact in theorem.proof.facts:
        reason = reason_for(fact)
        if reason.weight is Weight.MAIN:
            by_words.setdefault(reason.words, []).append(fact)
    summary = f"{with_assumptions(theorem.statement)}, {_method(theorem.proof.goal)}"
    if primed := theorem.statement.setting.primed:
        summary += f"; {what_may_differ(primed)}"
    premises = tuple(_premise(words, facts) for words, facts in by_words.items())
    return Obligation(name, summary, "proved", premises)


def named(theorems: Iterable[Theorem]) -> Iterator[tuple[str, Theorem]]:
    """Each with its id, after the name of its file if two ids are alike."""
    listed = list(theorems)
    ids = [theorem.label.id for theorem in listed]
    for theorem in listed:
        name, _, theory = theorem.label
        yield f"{theory}.{name}" if theory and ids.count(name) > 1 else name, theorem
