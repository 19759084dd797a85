"""A Theorem's derivation as a proof in a paper: numbered inequalities, each with its reason.

A step goes unsaid only if it keeps track of the ranges of the indices, and uses nothing that is
shown.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from proofs_check.claims.ranges import UNKNOWN_PARTS, conditions, has_optional_parts
from proofs_check.claims.writing import listed
from proofs_check.proving.dependencies import (
    cited_by,
    facts_used,
    literals_needed,
    literals_needed_for,
)
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation, Sum
from proofs_check.proving.kernel.induction import CUT_LEFT, FROM_THE_END, Goal
from proofs_check.proving.kernel.normal_forms import Junction, NormalForm, literals_in
from proofs_check.proving.kernel.polynomials import Literal
from proofs_check.proving.kernel.theorems import DENIAL, Fact, Theorem
from proofs_check.proving.writing.phrases import Phrases, is_range, is_range_of
from proofs_check.proving.writing.reasons import Weight, reason_for
from proofs_check.proving.writing.statements import claim_text, what_may_differ, with_assumptions

_LABEL = re.compile(r"\[\d+\]")
# The label of each literal that is known; an empty one if it goes unsaid.
_Labels = Mapping[Literal, str]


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


def _is_equation(fact: Fact, literal: Literal) -> bool:
    """Whether the fact gives the literal as one half of an equation."""
    halves = {literal, Literal(-literal.polynomial, is_strict=False)}

    def has_both(part: NormalForm) -> bool:
        if not isinstance(part, Junction):
            return False
        return (part.word == "and" and halves <= set(part.parts)) or any(map(has_both, part.parts))

    return has_both(fact.form) and list(literals_in(fact.form)).count(literal) == 1


def _position(label: str) -> float:
    return int(label[1:-1]) if label else math.inf


class _Writer:
    """Labels are provisional: lines that nothing cites are left out in the end.

    `denied` is the denial of the claim, if that is one inequality which only the last sum needs.
    The proof can then be told directly.
    """

    def __init__(self, theorem: Theorem) -> None:
        self.facts = theorem.proof.facts
        self.phrases = Phrases(theorem.statement.setting, self.facts)
        self.lines: list[Line] = []
        self.chosen: set[str] = set()
        self.denied = self._denied_only_at_the_end(theorem.proof.derivation)

    def _denied_only_at_the_end(self, derivation: Derivation) -> Literal | None:
        if isinstance(derivation.end, Cases):
            return None
        used = {x for each in derivation.deductions for x in literals_needed_for(each)}
        for number, premises, literal in derivation.deductions:
            fact = self.facts[number]
            is_denial = fact.use.source == DENIAL and not premises
            if is_denial and literal == list(literals_in(fact.form))[-1]:
                return literal if literal in derivation.end and literal not in used else None
        return None

    def _is_bookkeeping(self, deduction: Deduction) -> bool:
        fact = self.facts[deduction.fact]
        return is_range(deduction.literal) and reason_for(fact).weight is Weight.BOOKKEEPING

    def _is_all_bookkeeping(self, derivation: Derivation, labels: _Labels) -> bool:
        end = derivation.end
        if isinstance(end, Cases):
            branches = end.if_true, end.if_false
            if not all(self._is_all_bookkeeping(branch, labels) for branch in branches):
                return False
        needs_only_ranges = all(
            is_range(literal) and not labels.get(literal) for literal in literals_needed(derivation)
        )
        return needs_only_ranges and all(map(self._is_bookkeeping, derivation.deductions))

    def _stated(self, literal: Literal, depth: int, is_equation: bool = False) -> str:
        """Its text. Any index in it that is not yet chosen is chosen first."""
        for witness in self.phrases.witnesses_in(literal.polynomial.node):
            if witness not in self.chosen:
                self.chosen.add(witness)
                self.lines.append(Line(depth, self.phrases.choice(witness)))
        return self.phrases.literal(literal, is_equation)

    def _numbered(self, depth: int, text: str, standing: Collection[str] = ()) -> str:
        """A line's label; that of an earlier line, if it says the same and still stands."""
        for line in self.lines:
            if line.text == text and line.label in standing:
                return line.label
        self.lines.append(Line(depth, text, f"[{len(self.lines)}]"))
        return self.lines[-1].label

    def _added(
        self, total: Sum, labels: _Labels, depth: int, left_out: Literal | None = None
    ) -> list[str]:
        """What is added, with weights relative to that of the literal left out."""
        unit = total[left_out] if left_out else min(total.values())
        literals = (literal for literal in total if literal != left_out)
        terms = []
        for literal in sorted(literals, key=lambda each: (_position(labels[each]), each)):
            term = labels[literal] or self._stated(literal, depth)
            weight = Fraction(total[literal], unit)
            terms.append(term if weight == 1 else f"{weight} times {term}")
        return terms

    def _given(self, deduction: Deduction, labels: dict[Literal, str], depth: int) -> list[str]:
        """The lines that give its premises. A premise that takes some adding gets its own."""
        is_mean = self.facts[deduction.fact].use.source == "extreme_target"
        given = []
        for premise, total in deduction.premises.items():
            if is_mean and any(atom.symbol == "sum" for atom in premise.polynomial.atoms()):
                continue  # the sentence of the choice says that this is a mean
            shown = [x for x in total if labels.get(x) and x != premise.opposite]
            if labels.get(premise):
                given.append(labels[premise])
            elif is_range(premise):
                # That an index is in range is plain from the order of the indices.
                given += [labels[x] for x in shown if not x.polynomial.is_whole or is_range(x)]
            elif premise.polynomial.is_whole or len(total) == 2 or not shown:
                given += [labels[x] for x in shown]
            else:
                terms = listed(self._added(total, labels, depth, left_out=premise.opposite))
                text = f"{self._stated(premise, depth)}, by adding {terms}."
                labels[premise] = self._numbered(depth, text)
                given.append(labels[premise])
        return sorted(set(given), key=_position)

    def _deduce(self, deduction: Deduction, labels: dict[Literal, str], depth: int) -> str:
        fact, literal = self.facts[deduction.fact], deduction.literal
        if literal == self.denied:
            return ""
        given = self._given(deduction, labels, depth)
        if is_range_of(fact.use.witness, literal):
            return ""  # the sentence of the choice says what kind of index it is
        if self._is_bookkeeping(deduction) and not given:
            return ""
        text = self._stated(literal, depth, _is_equation(fact, literal))
        text += ", " + self.phrases.reason(fact, is_direct=self.denied is not None)
        if given:
            text += f", given {listed(given)}"
        return self._numbered(depth, text + ".", labels.values())

    def write(self, derivation: Derivation, known: _Labels, depth: int) -> None:
        labels, chosen_before = dict(known), set(self.chosen)
        for deduction in derivation.deductions:
            labels[deduction.literal] = self._deduce(deduction, labels, depth)
        if isinstance(derivation.end, Cases):
            self._cases(derivation.end, labels, depth)
        else:
            self.lines.append(Line(depth, self._ending(derivation.end, labels, depth)))
        self.chosen = chosen_before

    def _ending(self, total: Sum, labels: _Labels, depth: int) -> str:
        if not total:
            [absurd] = [fact for fact in self.facts if fact.form is False]
            if absurd.use.source == DENIAL:
                return "That is impossible by arithmetic alone."
            return f"That is impossible, {self.phrases.reason(absurd, is_direct=False)}."
        terms = self._added(total, labels, depth, left_out=self.denied)
        if self.denied and len(terms) == 1:
            return f"The claim follows from {terms[0]}."
        if self.denied:
            claim = self._stated(self.denied.opposite, depth)
            return f"Adding {listed(terms)} gives {claim}, as claimed."
        if any(labels[literal] for literal in total):
            return f"Adding {listed(terms)} gives a contradiction."
        return f"But {listed(terms)} cannot all be so."

    def _cases(self, cases: Cases, labels: _Labels, depth: int) -> None:
        branches = [(cases.literal, cases.if_true), (cases.literal.opposite, cases.if_false)]
        branches.sort(key=lambda branch: len(facts_used(branch[1])))
        (first, shorter), (second, longer) = branches
        if is_range(first) and self._is_all_bookkeeping(shorter, labels):
            self.write(longer, {**labels, second: ""}, depth)
            return
        supposed = self._numbered(depth, f"Suppose that {self._stated(first, depth)}.")
        self.write(shorter, {**labels, first: supposed}, depth + 1)
        text = f"So {self._stated(second, depth)}, as {supposed} is impossible."
        self.write(longer, {**labels, second: self._numbered(depth, text)}, depth)

    def tidied(self) -> list[Line]:
        """Without the lines that nothing cites, and with the labels counted anew."""
        kept: list[Line] = []
        cited: set[str] = set()
        for line in reversed(self.lines):
            if not line.label or line.label in cited or line.text.startswith("So "):
                kept.insert(0, line)
                cited.update(_LABEL.findall(line.text))
        old_labels = [line.label for line in kept if line.label]
        new = {label: f"[{number}]" for number, label in enumerate(old_labels, 1)}
        return [
            Line(x.depth, _LABEL.sub(lambda old: new[old[0]], x.text), new.get(x.label, ""))
            for x in kept
        ]


def _opening(goal: Goal) -> Iterator[str]:
    if goal.is_cut:
        where = "on the left of the claim " if goal.induction == CUT_LEFT else ""
        rule = (
            " W_T, Wbar_T and Wkept_T are the rule's values on it."
            if f.has_policy(goal.formula)
            else ""
        )
        yield (
            f"Cut the horizon after a period T, and let V_T, Vbar_T, U_T and k_T be its solution."
            f"{rule} We prove the claim with these values {where}for the periods up to T, by "
            "induction back from T. They converge to the true values as T grows, and a weak "
            "inequality survives the limit."
        )
    elif goal.induction == FROM_THE_END:
        yield "We use induction on n, back from the last period."
    elif goal.induction:
        yield f"We use induction on {goal.induction}: the claim is known wherever that is smaller."


def _fixing(theorem: Theorem) -> Iterator[str]:
    claim, names = theorem.statement.claim, theorem.proof.goal.names
    where = conditions([claim])
    if names and where:
        yield f"Fix {listed(names)}, with {listed(where)}."
    elif names:
        yield f"Fix {listed(names)}."
    if has_optional_parts(claim):
        yield UNKNOWN_PARTS


def _as_cited(lemma: Theorem) -> str:
    text = f"{lemma.label.id}: {with_assumptions(lemma.statement)}"
    if primed := lemma.statement.setting.primed:
        text += f", if {what_may_differ(primed)}"
    return f"{text}. {lemma.label.note}".strip()


def written_proof(theorem: Theorem) -> WrittenProof:
    writer = _Writer(theorem)
    writer.write(theorem.proof.derivation, {}, depth=0)
    body = writer.tidied()
    start = list(_fixing(theorem))
    if writer.denied is None:
        start.append("Suppose that the claim fails there.")
    start.append(writer.phrases.abbreviations(" ".join(line.text for line in body)))
    preamble = [*_opening(theorem.proof.goal), " ".join(start).strip()]
    lines = [*(Line(0, text) for text in preamble if text), *body]
    name = "" if theorem.label.id == "claim" else f"{theorem.label.id}: "
    return WrittenProof(
        title=f"Proof of {name}{claim_text(theorem.statement.claim)}",
        lines=[line._replace(text=line.text.replace(f.CUT, "_T")) for line in lines],
        cited=list(dict.fromkeys(map(_as_cited, cited_by(theorem)))),
    )
