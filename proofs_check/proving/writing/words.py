"""A Theorem's proof as in a paper: how it is set up, its steps, and the lemmas that it cites."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from exact.language.syntax import Node
from proofs_check.claims.ranges import UNKNOWN_PARTS, has_optional_parts, marked_conditions
from proofs_check.claims.writing import Formulas, listed
from proofs_check.proving.dependencies import cited_by, facts_used, with_lemmas
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Deduction
from proofs_check.proving.kernel.induction import CUT_LEFT, FROM_THE_END, Goal
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.theorems import DENIAL, Theorem
from proofs_check.proving.writing.arranging import arranged
from proofs_check.proving.writing.notation import in_the_model, symbol_of
from proofs_check.proving.writing.phrases import Phrases
from proofs_check.proving.writing.reasons import Weight, reason_for
from proofs_check.proving.writing.statements import (
    as_read,
    claim_text,
    what_may_differ,
    with_assumptions,
)
from proofs_check.proving.writing.steps import Line, Steps

# The names that a reader of the paper does not know.
_OWN_NAMES = {
    "I": "the number of targets",
    "last": "the last period (0 if there is none)",
    "spend": "what the rule spends",
    "Wkept": "the worth of the units kept, to one who follows the rule",
}
_PAST_THE_END = "Take every value past the last period as 0; no step depends on that choice."


@dataclass(frozen=True)
class WrittenProof:
    """In `marked`, each formula can be found among the `formulas`."""

    title: str
    marked: Sequence[Line]
    formulas: Formulas
    cited: Sequence[str]

    @property
    def lines(self) -> list[Line]:
        return [x._replace(text=Formulas.plain(x.text).replace(f.CUT, "_T")) for x in self.marked]

    def __str__(self) -> str:
        lines = ("  " * x.depth + f"{x.label} {x.text}".lstrip() for x in self.lines)
        return "\n".join([self.title, *lines, *self.cited])


def _opening(goal: Goal, formulas: Formulas) -> Iterator[str]:
    if goal.is_cut:
        symbols = ["q", "V", "Vbar", "U", "k"]
        if f.has_policy(goal.formula):
            symbols += ["W", "Wbar", "Wkept"]
        names = listed([formulas.marked(f.node(symbol + f.CUT)) for symbol in symbols])
        where = "on the left of the claim " if goal.induction == CUT_LEFT else ""
        yield (
            f"Cut the horizon after a period T, and let {names} be those of the cut horizon. "
            f"We prove the claim with these values {where}for the periods up to T, by induction "
            "back from T. They converge to the true values as T grows, and a weak inequality "
            "survives the limit."
        )
    elif goal.induction == FROM_THE_END:
        yield "We use induction on n, back from the last period."
    elif goal.induction:
        index = formulas.marked(f.name(goal.induction))
        yield f"We use induction on {index}: the claim is known wherever that is smaller."


def _fixing(theorem: Theorem, formulas: Formulas) -> Iterator[str]:
    claim = theorem.statement.claim
    where = list(marked_conditions([claim], formulas))
    names = [formulas.marked(f.name(name)) for name in theorem.proof.goal.names]
    if names and where:
        yield f"Fix {listed(names)}, where {listed(where)}."
    elif names:
        yield f"Fix {listed(names)}."
    if has_optional_parts(claim):
        yield UNKNOWN_PARTS


def _own_names(body: Sequence[Line], phrases: Phrases) -> Iterator[str]:
    formulas = phrases.formulas
    shown = [formulas[text] for line in body for text in Formulas.MARKED.findall(line.text)]
    parts = [part for formula in shown for part in formula.walk()]
    meanings = phrases.opening_abbreviations({part.text for part in parts})
    for name, words in _OWN_NAMES.items():
        if name in map(symbol_of, parts):
            meanings.append(f"{formulas.marked(f.node(name))} for {words}")
    if meanings:
        yield f"Write {listed(meanings)}."


def _capitalised(line: Line) -> Line:
    """One that starts with a formula starts with its mark, and so stays as it is."""
    return line._replace(text=line.text[0].upper() + line.text[1:])


def _as_cited(lemma: Theorem, dropped: Collection[str] | None) -> str:
    statement = as_read(lemma.statement, dropped)
    text = f"{lemma.label.id}: {with_assumptions(statement)}"
    if primed := statement.setting.primed:
        text += f", if {what_may_differ(primed)}"
    return f"{text}. {lemma.label.note}".strip()


def written_proof(theorem: Theorem, dropped: Collection[str] | None = None) -> WrittenProof:
    """In the model that lacks only the restrictions `dropped`; by default, in its own."""
    statement, facts = as_read(theorem.statement, dropped), theorem.proof.facts
    setting = replace(theorem.statement.setting, dropped=statement.setting.dropped)

    def is_supposed(deduction: Deduction) -> bool:
        return facts[deduction.fact].use.source == DENIAL and not deduction.premises

    phrases = Phrases(setting, facts, theorem.statement.assumed)
    steps = Steps(facts, phrases, arranged(theorem.proof.derivation, is_supposed))
    body, formulas = steps.tidied(), phrases.formulas
    start = list(_fixing(theorem, formulas))
    if steps.denied is None:
        start.append(f"Suppose that the claim fails{' there' if theorem.proof.goal.names else ''}.")
    start += _own_names(body, phrases)
    if steps.passes_the_end:
        start.append(_PAST_THE_END)
    preamble = [*_opening(theorem.proof.goal, formulas), " ".join(start)]
    name = "" if theorem.label.id == "claim" else f"{theorem.label.id}: "
    own_model = statement.setting.dropped
    return WrittenProof(
        title=f"Proof of {name}{claim_text(statement.claim)}",
        marked=[*(Line(0, text) for text in preamble if text), *map(_capitalised, body)],
        formulas=formulas,
        cited=list(dict.fromkeys(_as_cited(lemma, own_model) for lemma in cited_by(theorem))),
    )


def sole_lemma(theorem: Theorem) -> Theorem | None:
    """The lemma of which it is a case, if that is all its proof."""
    used = (theorem.proof.facts[number] for number in facts_used(theorem.proof.derivation))
    sources = [x.use.source for x in used if reason_for(x).weight is not Weight.BOOKKEEPING]
    return sources[0] if len(sources) == 1 and isinstance(sources[0], Theorem) else None


def _as_compared(theorem: Theorem) -> str:
    """The same for two claims that differ only in the direction in which they are written."""
    claim = in_the_model(theorem.statement.claim, Setting(dropped=frozenset()))
    if claim.operation in (">=", ">"):
        claim = Node(claim.operation.replace(">", "<"), claim.arguments[::-1])
    return claim_text(claim)


def restated_lemma(theorem: Theorem) -> Theorem | None:
    """The first lemma under it that says the same, and supposes no more. Its proof will do."""
    claim, dropped = _as_compared(theorem), theorem.statement.dropped
    for lemma in with_lemmas([theorem])[:-1]:
        statement = lemma.statement
        is_plain = not (statement.assumed or statement.rule or statement.setting.primed)
        if is_plain and statement.dropped >= dropped and _as_compared(lemma) == claim:
            return lemma
    return None


def with_sole_lemmas(theorems: Sequence[Theorem]) -> list[Theorem]:
    """Then come the lemmas in which their whole argument lies.

    One that is cited and says the same as a claim is among them, or the proof would look circular.
    """
    found, claims = list(theorems), set(map(_as_compared, theorems))
    for theorem in found:
        same = (lemma for lemma in cited_by(theorem) if _as_compared(lemma) in claims)
        for lemma in (sole_lemma(theorem), *same):
            if lemma and lemma not in found:
                found.append(lemma)
    return found
