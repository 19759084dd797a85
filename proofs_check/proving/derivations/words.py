"""A derivation as a proof in a paper: numbered inequalities, each with its reason."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.ranges import conditions
from proofs_check.proving.derivations.building import derivation_of
from proofs_check.proving.derivations.phrases import Phrases, is_range, listed
from proofs_check.proving.derivations.trees import Cases, Deduction, Derivation, Sum
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import GOAL, Fact
from proofs_check.proving.facts.ground import Junction, literals_in
from proofs_check.proving.facts.polynomials import Literal
from proofs_check.proving.steps import Step
from proofs_check.proving.tactics.sums import EXTREME
from proofs_check.proving.theories.lemmas import CUT_LEFT, FROM_THE_END, Lemma

_NO_DERIVATION = (
    "z3 finds that these cannot all hold with the claim false, by reasoning about products that "
    "could not be written out:"
)
_LABEL = re.compile(r"\[\d+\]")


class Line(NamedTuple):
    depth: int
    text: str
    label: str = ""


@dataclass(frozen=True)
class WrittenProof:
    title: str
    lines: Sequence[Line]
    cited: Sequence[str]

    def __str__(self) -> str:
        lines = ("  " * x.depth + f"{x.label} {x.text}".lstrip() for x in self.lines)
        return "\n".join([self.title, *lines, *self.cited])


# The label of each literal that is known; none if it is too plain to be shown.
_Labels = Mapping[Literal, str]


def _is_plain(derivation: Derivation, labels: _Labels) -> bool:
    """Whether it is all about the ranges."""
    literals = [*derivation.needs, *(x.literal for x in derivation.deductions)]
    if isinstance(end := derivation.end, Cases) and not all(_is_plain(x, labels) for x in end[1:]):
        return False
    return all(
        x.fact.source.is_routine or x.fact.source is GOAL for x in derivation.deductions
    ) and all(is_range(x) and not labels.get(x) for x in literals)


def _is_equation(fact: Fact, literal: Literal) -> bool:
    reverse = Literal(-literal.polynomial, False)

    def has_both(part: object) -> bool:
        if not isinstance(part, Junction):
            return False
        is_here = part.word == "and" and {literal, reverse} <= set(part.parts)
        return is_here or any(map(has_both, part.parts))

    return has_both(fact.ground) and list(literals_in(fact.ground)).count(literal) == 1


class _Writer:
    """Labels are provisional: lines that nothing cites are left out in the end."""

    def __init__(self, step: Step, derivation: Derivation) -> None:
        self.phrases, self.lines, self.chosen = Phrases(step, derivation), list[Line](), set[str]()
        # The denial of the claim, if it is one inequality that only the last sum needs.
        denied = [x for x in derivation.deductions if x.fact.source is GOAL and not x.premises]
        used = {literal for each in derivation.deductions for literal in each.needs}
        lasts = [x.literal for x in denied if x.literal == [*literals_in(x.fact.ground)][-1]]
        is_direct = lasts and lasts[0] not in used and isinstance(derivation.end, dict)
        self.conclusion = lasts[0] if is_direct and lasts[0] in derivation.end else None

    def _numbered(self, depth: int, text: str, known: Collection[str] = ()) -> str:
        """A line's label; that of an earlier line, if it says the same and still stands."""
        label = next((x.label for x in self.lines if x.text == text and x.label in known), "")
        if not label:
            self.lines.append(Line(depth, text, label := f"[{len(self.lines)}]"))
        return label

    def _terms(self, total: Sum, labels: _Labels, but: Literal | None = None) -> list[str]:
        """What is added, with weights relative to that of the literal left out."""
        unit, terms = total[but] if but else min(total.values()), []
        for literal in sorted(total.keys() - {but}, key=lambda x: (_place(labels[x]), x)):
            term = labels[literal] if not is_range(literal) else self.phrases.literal(literal)
            term = term or self.phrases.literal(literal)
            terms.append(
                term if total[literal] == unit else f"{Fraction(total[literal], unit)} times {term}"
            )
        return terms

    def _given(self, deduction: Deduction, labels: dict[Literal, str], depth: int) -> list[str]:
        """The lines that give its premises. A premise that takes some adding gets its own."""
        given: list[str] = []
        for premise, total in deduction.premises.items():
            shown = [labels[x] for x in total if labels.get(x) and x != premise.opposite]
            if deduction.fact.source is EXTREME and "sum_" in premise.polynomial.smt:
                continue  # the sentence of the choice says that this is a mean
            if labels.get(premise):
                given.append(labels[premise])
            elif is_range(premise) or len(total) == 2 or not shown or premise.polynomial.is_whole:
                given += shown * (not is_range(premise) or premise in total)
            else:
                terms = listed(self._terms(total, labels, premise.opposite))
                labels[premise] = self._numbered(
                    depth, f"{self.phrases.literal(premise)}, by adding {terms}."
                )
                given.append(labels[premise])
        return sorted(set(given), key=_place)

    def _deduce(self, deduction: Deduction, labels: dict[Literal, str], depth: int) -> str:
        fact, premises, literal = deduction
        is_routine = fact.source is GOAL or fact.introduces or fact.source.is_routine
        if literal == self.conclusion or (is_range(literal) and fact.introduces):
            return ""
        given = self._given(deduction, labels, depth)
        if is_range(literal) and is_routine and all(is_range(x) or not given for x in premises):
            return "".join(given[-1:])
        for name in self.phrases.chosen_in(literal):
            if name not in self.chosen:
                self.chosen.add(name)
                self.lines.append(Line(depth, self.phrases.choice(name)))
        reason = self.phrases.reason(fact, is_direct=self.conclusion is not None)
        statement = self.phrases.literal(literal, _is_equation(fact, literal))
        because = f", given {listed(given)}" * bool(given)
        return self._numbered(depth, f"{statement}, {reason}{because}.", labels.values())

    def write(self, derivation: Derivation, known: _Labels, depth: int) -> None:
        labels, chosen = dict(known), set(self.chosen)
        for deduction in derivation.deductions:
            labels[deduction.literal] = self._deduce(deduction, labels, depth)
        if isinstance(end := derivation.end, Cases):
            self._cases(end, labels, depth)
        elif self.conclusion:
            terms, result = (
                self._terms(end, labels, self.conclusion),
                self.phrases.literal(self.conclusion.opposite),
            )
            text = f"Adding {listed(terms)} gives {result}, as claimed."
            self.lines.append(
                Line(depth, text if terms[1:] else f"The claim follows from {terms[0]}.")
            )
        elif any(map(labels.get, end)):
            self.lines.append(
                Line(depth, f"Adding {listed(self._terms(end, labels))} gives a contradiction.")
            )
        else:
            self.lines.append(
                Line(depth, f"But {listed(self._terms(end, labels))} cannot all be so.")
            )
        self.chosen = chosen

    def _cases(self, cases: Cases, labels: _Labels, depth: int) -> None:
        branches = [(cases.literal, cases.if_true), (cases.literal.opposite, cases.if_false)]
        (first, short), (second, long) = sorted(branches, key=lambda pair: len(pair[1].facts))
        if is_range(first) and _is_plain(short, labels):
            self.write(long, {**labels, second: ""}, depth)
            return
        label = self._numbered(depth, f"Suppose that {self.phrases.literal(first)}.")
        self.write(short, {**labels, first: label}, depth + 1)
        label = self._numbered(
            depth, f"So {self.phrases.literal(second)}, as {label} is impossible."
        )
        self.write(long, {**labels, second: label}, depth)

    def tidied(self) -> list[Line]:
        kept, cited = list[Line](), set[str]()
        for line in reversed(self.lines):
            if not line.label or line.label in cited or line.text.startswith("So "):
                kept.insert(0, line)
                cited.update(_LABEL.findall(line.text))
        labels = {x.label: f"[{at}]" for at, x in enumerate((x for x in kept if x.label), 1)}
        return [
            Line(x.depth, _LABEL.sub(lambda old: labels[old[0]], x.text), labels.get(x.label, ""))
            for x in kept
        ]


def _place(label: str) -> float:
    return float(label[1:-1] or "inf")


def _opening(step: Step) -> Iterator[str]:
    goal = step.goal
    if goal.is_cut:
        which = "on the left of the claim " * (goal.induction == CUT_LEFT)
        yield (
            f"Cut the horizon after a period T, and let V_T, Vbar_T, U_T and k_T be its solution. "
            f"We prove the claim with these values {which}for the periods up to T, by induction "
            "back from T. They converge to the true values as T grows, and a weak inequality "
            "survives the limit."
        )
    elif goal.induction == FROM_THE_END:
        yield "We use induction on n, back from the last period."
    elif goal.induction:
        yield f"We use induction on {goal.induction}: the claim is known wherever that is smaller."


def _stated(lemma: Lemma) -> str:
    return f"{lemma.id}: {lemma.whole_statement}. {lemma.note}".strip()


def _fixing(names: Sequence[str], claim: Node) -> str:
    where = conditions([claim])
    return f"Fix {listed(names)}{f', with {listed(where)}' * bool(where)}. " * bool(names)


def written_proof(step: Step) -> WrittenProof:
    lines = [Line(0, text) for text in _opening(step)]
    if derivation := derivation_of(step):
        (writer := _Writer(step, derivation)).write(derivation, {}, 0)
        start = _fixing(step.goal.names, step.lemma.claim)
        start += "Suppose that the claim fails there. " * (writer.conclusion is None)
        body = writer.tidied()
        start += writer.phrases.abbreviations(" ".join(line.text for line in body))
        lines += [*[Line(0, start)] * bool(start), *body]
    else:
        lines += [Line(0, _NO_DERIVATION), *(Line(1, x) for x in step.obligation().premises)]
    sources = (fact.source.cited for fact in (derivation or step).facts)
    cited = dict.fromkeys(_stated(lemma) for lemma in sources if isinstance(lemma, Lemma))
    title = (
        f"Proof of {step.lemma.statement}"
        if step.lemma.id == "claim"
        else f"Proof of {step.lemma.id}: {step.lemma.statement}"
    )
    return WrittenProof(
        title, [x._replace(text=x.text.strip().replace(f.CUT, "_T")) for x in lines], list(cited)
    )
