"""A derivation as a proof in a paper: numbered inequalities, each with its reason."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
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
from proofs_check.proving.theories.lemmas import CUT_LEFT, FROM_THE_END, Lemma

_NO_DERIVATION = (
    "z3 finds that these cannot all hold with the claim false, by reasoning about products that "
    "could not be written out:"
)
_RANGES = "the ranges of the indices"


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
    def __init__(self, step: Step, derivation: Derivation) -> None:
        self.step, self.phrases = step, Phrases(step, derivation)
        self.lines, self.count, self.chosen = list[Line](), 0, set[str]()
        # The denial of the claim, if it is one inequality that only the last sum needs.
        denied = [
            x for x in derivation.deductions if x.fact.source is GOAL and not is_range(x.literal)
        ]
        used = {literal for each in derivation.deductions for literal in each.needs}
        is_last = (
            not isinstance(derivation.end, Cases) and denied and denied[-1].literal not in used
        )
        last = [*literals_in(denied[-1].fact.ground)][-1] if denied else None
        is_whole = is_last and denied[-1].literal == last and not denied[-1].premises
        self.conclusion = last if is_whole else None

    def _numbered(self, depth: int, text: str) -> str:
        self.count += 1
        self.lines.append(Line(depth, text, f"[{self.count}]"))
        return f"[{self.count}]"

    def _terms(self, total: Sum, labels: _Labels, but: Literal | None = None) -> list[str]:
        """What is added, with weights relative to that of the literal left out."""
        unit, hidden = total[but] if but else 1, [x for x in total if x != but and not labels[x]]
        shown = sorted(
            (int(labels[x][1:-1]), w) for x, w in total.items() if x != but and labels[x]
        )
        terms = [
            f"[{at}]" if w == unit else f"{self.phrases.ratio(w, unit)} times [{at}]"
            for at, w in shown
        ]
        return terms + [self.phrases.literal(x) for x in hidden]

    def _deduce(self, deduction: Deduction, labels: dict[Literal, str], depth: int) -> None:
        fact, premises, literal = deduction
        if literal == self.conclusion:
            labels[literal] = ""
            return
        given: list[str] = []
        for premise, total in premises.items():
            shown = [labels[x] for x in total if labels.get(x) and x != premise.opposite]
            if is_range(premise) or not shown or premise in total or premise.polynomial.is_whole:
                given += [] if is_range(premise) and premise not in total else shown
            else:
                terms = listed(self._terms(total, labels, premise.opposite))
                how = "from" if len(total) == 2 else "by adding"
                labels[premise] = self._numbered(
                    depth, f"{self.phrases.literal(premise)}, {how} {terms}."
                )
                given.append(labels[premise])
        is_supposed = fact.source is GOAL or fact.introduces or fact.source.is_routine
        if is_range(literal) and is_supposed and not given:
            labels[literal] = ""
            return
        for name in self.phrases.chosen_in(literal):
            if name not in self.chosen:
                self.chosen.add(name)
                self.lines.append(Line(depth, self.phrases.choice(name)))
        is_equation = _is_equation(fact, literal)
        because = f", given {listed(sorted(set(given), key=lambda x: int(x[1:-1])))}" * bool(given)
        reason = self.phrases.reason(fact, is_direct=self.conclusion is not None)
        text = f"{self.phrases.literal(literal, is_equation)}, {reason}{because}."
        reverse = Literal(-literal.polynomial, False)
        if (
            is_equation
            and labels.get(reverse)
            and any(x.label == labels[reverse] and x.text == text for x in self.lines)
        ):
            labels[literal] = labels[reverse]
        else:
            labels[literal] = self._numbered(depth, text)

    def write(self, derivation: Derivation, known: _Labels, depth: int) -> None:
        labels = dict(known)
        for deduction in derivation.deductions:
            self._deduce(deduction, labels, depth)
        if isinstance(end := derivation.end, Cases):
            self._cases(end, labels, depth)
        elif self.conclusion:
            terms, result = self._terms(end, labels, self.conclusion), self.conclusion.opposite
            start = f"Adding {listed(terms)} gives" if terms[1:] else f"By {terms[0]},"
            self.lines.append(Line(depth, f"{start} {self.phrases.literal(result)}, as claimed."))
        else:
            terms = self._terms(end, labels)
            text = f"Adding {listed(terms)} gives a contradiction."
            self.lines.append(
                Line(depth, text if any(map(labels.get, end)) else f"This is outside {_RANGES}.")
            )

    def _cases(self, cases: Cases, labels: _Labels, depth: int) -> None:
        branches = [(cases.literal, cases.if_true), (cases.literal.opposite, cases.if_false)]
        branches.sort(key=lambda pair: len(pair[1].facts))
        (first, short), (second, long) = branches
        if is_range(first) and _is_plain(short, labels):
            self.write(long, {**labels, second: ""}, depth)
            return
        label = self._numbered(depth, f"Suppose that {self.phrases.literal(first)}.")
        self.write(short, {**labels, first: label}, depth + 1)
        label = self._numbered(
            depth, f"So {self.phrases.literal(second)}, as {label} is impossible."
        )
        self.write(long, {**labels, second: label}, depth)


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
    assumed = " and ".join(f"({x.id})" for x in lemma.conditions if re.search(r"[<>=]", x.id))
    return f"{lemma.id}: {lemma.statement}{f', assuming {assumed}' * bool(assumed)}. {lemma.note}".strip()


def _fixing(names: Sequence[str], claim: Node) -> str:
    where = conditions([claim])
    return f"Fix {listed(names)}{f', with {listed(where)}' * bool(where)}. " * bool(names)


def written_proof(step: Step) -> WrittenProof:
    lines = [Line(0, text) for text in _opening(step)]
    if derivation := derivation_of(step):
        (writer := _Writer(step, derivation)).write(derivation, {}, 0)
        start = _fixing(step.goal.names, step.lemma.claim)
        start += "Suppose that the claim fails there. " * (writer.conclusion is None)
        lines += [Line(0, text) for text in [start + writer.phrases.abbreviations()] if text]
        lines += writer.lines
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
