"""A derivation as numbered inequalities, each with its reason.

A step goes unsaid only if it keeps track of the ranges of the indices and uses nothing that is
shown, or if it says nothing new to the reader. Where a supposition would only be added in at the
end, its opposite is shown directly.
"""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.terms import FOLLOWED, SOLVED
from proofs_check.claims.writing import listed
from proofs_check.proving.dependencies import facts_used, literals_needed
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation, Sum
from proofs_check.proving.kernel.normal_forms import Junction, NormalForm, literals_in
from proofs_check.proving.kernel.polynomials import Literal, Polynomial
from proofs_check.proving.kernel.statements import THE_RULE, Condition
from proofs_check.proving.kernel.theorems import DENIAL, Fact
from proofs_check.proving.writing.arranging import is_only_added
from proofs_check.proving.writing.phrases import Phrases
from proofs_check.proving.writing.ranges import is_about_reaching, is_range, is_range_of
from proofs_check.proving.writing.reasons import Weight, reason_for

LABEL = re.compile(r"\[\d+\]")


class Line(NamedTuple):
    depth: int
    text: str
    label: str = ""


@dataclass
class _Scope:
    """What the reader has at one place of the proof.

    A literal that is known has a label, which is empty if it goes unsaid. If it goes unsaid but
    rests on some lines, `grounds` has those. `named` has the witnesses and terms introduced.
    """

    depth: int = 0
    labels: dict[Literal, str] = field(default_factory=dict)
    grounds: dict[Literal, Sequence[str]] = field(default_factory=dict)
    named: set[object] = field(default_factory=set)

    def inner(self) -> "_Scope":
        return _Scope(self.depth + 1, dict(self.labels), dict(self.grounds), set(self.named))

    def cited_for(self, literal: Literal) -> Sequence[str]:
        label = self.labels.get(literal)
        return [label] if label else self.grounds.get(literal, ())


def _is_equation(fact: Fact, literal: Literal) -> bool:
    """Whether the fact gives the literal as one half of an equation."""
    halves = {literal, Literal(-literal.polynomial, is_strict=False)}

    def has_both(part: NormalForm) -> bool:
        if not isinstance(part, Junction):
            return False
        return (part.word == "and" and halves <= set(part.parts)) or any(map(has_both, part.parts))

    return has_both(fact.form) and list(literals_in(fact.form)).count(literal) == 1


def _is_the_rule(fact: Fact) -> bool:
    return isinstance(fact.use.source, Condition) and fact.use.source.id == THE_RULE


def _position(label: str) -> float:
    return int(label[1:-1]) if label else math.inf


def _truth_of(plain: Literal) -> bool | None:
    """None, unless it is constant."""
    polynomial, is_strict = plain
    if not polynomial.is_constant:
        return None
    return polynomial.constant > 0 if is_strict else polynomial.constant >= 0


class Steps:
    """Labels are provisional: lines that nothing cites are left out in the end.

    `denied` is the denial of the claim, if the proof is told directly. `passes_the_end` says
    whether some line has a value of a period that is not known to exist.
    """

    def __init__(self, facts: Sequence[Fact], phrases: Phrases, derivation: Derivation) -> None:
        self.facts, self.phrases = facts, phrases
        self.lines: list[Line] = []
        self.passes_the_end = False
        self._essential: set[str] = set()
        self._of_the_rule = {
            x for fact in facts if _is_the_rule(fact) for x in literals_in(fact.form)
        }
        self._denial = [
            x for fact in facts if fact.use.source == DENIAL for x in literals_in(fact.form)
        ]
        self.denied = self._only_added(derivation)
        self._write(derivation, _Scope(), self.denied)

    def _only_added(self, derivation: Derivation) -> Literal | None:
        for number, premises, literal in derivation.deductions:
            if self.facts[number].use.source == DENIAL and literal == self._denial[-1]:
                rest = Derivation((), derivation.end)
                is_direct = not premises and is_only_added(literal, derivation)
                return literal if is_direct and literal in literals_needed(rest) else None
        return None

    # What is said, and what is not

    def _is_bookkeeping(self, deduction: Deduction) -> bool:
        fact = self.facts[deduction.fact]
        return is_range(deduction.literal) and reason_for(fact).weight is Weight.BOOKKEEPING

    def _is_all_bookkeeping(self, derivation: Derivation, scope: _Scope) -> bool:
        end = derivation.end
        if isinstance(end, Cases):
            branches = end.if_true, end.if_false
            if not all(self._is_all_bookkeeping(branch, scope) for branch in branches):
                return False
        needs_only_ranges = all(
            is_range(literal) and not scope.cited_for(literal)
            for literal in literals_needed(derivation)
        )
        return needs_only_ranges and all(map(self._is_bookkeeping, derivation.deductions))

    def _only_orders_indices(self, literal: Literal) -> bool:
        is_order = literal.polynomial.is_whole and not is_range(literal)
        return is_order and literal not in self._of_the_rule

    def _is_trivial(self, literal: Literal) -> bool:
        return _truth_of(self.phrases.plain(literal)) is True

    def _said_before(self, literal: Literal, scope: _Scope) -> str:
        plain = self.phrases.plain(literal)
        return next(
            (x for known, x in scope.labels.items() if x and self.phrases.plain(known) == plain), ""
        )

    def _exists(self, period: Polynomial, scope: _Scope) -> bool:
        """Whether the period is an index, or comes no later than one that can be reached."""
        if period.constant <= (1 if period.is_constant else 0):
            return True
        known, last = (*scope.labels, *self._denial), self.phrases.last
        reached = (x.polynomial[0][0][0] for x in known if is_about_reaching(x) and x.is_strict)
        gaps = [reach.arguments[0] - period for reach in reached]
        gaps += (last - period - x.polynomial for x in known)
        return any(gap.is_constant and gap.constant >= 0 for gap in gaps)

    # Lines

    def _introduce(self, parts: Iterable[Node], scope: _Scope) -> None:
        """Each witness is chosen before it is first used, and so is a short name that has one."""
        parts = list(parts)
        for witness in (x for part in parts for x in self.phrases.witnesses_in(part)):
            if witness not in scope.named:
                scope.named.add(witness)
                earlier = self.phrases.parts_of_choice(witness).values()
                self._introduce((f.name(x) for x in f.names_in(earlier)), scope)
                self.lines.append(Line(scope.depth, self.phrases.choice(witness)))
        terms = dict.fromkeys(term for part in parts for term in self.phrases.short_names_in(part))
        chosen = (term for term in terms if self.phrases.witnesses_in(term))
        if new := [term for term in chosen if term not in scope.named]:
            scope.named.update(new)
            meanings = list(map(self.phrases.abbreviation, new))
            self.lines.append(Line(scope.depth, f"Write {listed(meanings)}."))

    def _stated(self, literal: Literal, scope: _Scope, is_equation: bool = False) -> str:
        plain = self.phrases.plain(literal).polynomial
        self._introduce([plain.node], scope)
        values = (atom for atom in plain.atoms() if atom.symbol in SOLVED + FOLLOWED)
        if not all(self._exists(atom.arguments[0], scope) for atom in values):
            self.passes_the_end = True
        return self.phrases.literal(literal, is_equation)

    def _numbered(self, text: str, scope: _Scope, *, is_essential: bool = False) -> str:
        """A line's label; that of an earlier line, if it says the same and still stands."""
        for line in self.lines:
            if line.text == text and line.label in scope.labels.values():
                return line.label
        label = f"[{len(self.lines)}]"
        self.lines.append(Line(scope.depth, text, label))
        if is_essential:
            self._essential.add(label)
        return label

    def _added(self, total: Sum, scope: _Scope, left_out: Literal | None = None) -> list[str]:
        """What is added, with weights relative to that of the literal left out."""
        literals = [x for x in total if x != left_out and not self._is_trivial(x)]
        unit = total[left_out] if left_out else min(total.values())
        weights: dict[str, Fraction] = {}
        for literal in sorted(literals, key=lambda each: (_position(scope.labels[each]), each)):
            term = scope.labels[literal] or self._unsaid(literal, scope)
            weights[term] = weights.get(term, 0) + Fraction(total[literal], unit)
        return [term if x == 1 else f"{x} times {term}" for term, x in weights.items()]

    def _unsaid(self, literal: Literal, scope: _Scope) -> str:
        """One that went unsaid, now that it is added."""
        grounds = scope.grounds.get(literal)
        text = self._stated(literal, scope)
        return f"{text} (from {listed(grounds)})" if grounds else text

    def _derived(self, literal: Literal, total: Sum, scope: _Scope) -> str:
        """The label of a literal whose opposite would make this sum absurd."""
        if self._is_trivial(literal):
            return ""
        if label := self._said_before(literal, scope):
            return label
        terms = self._added(total, scope, left_out=literal.opposite)
        reason = (
            f"by adding {listed(terms)}" if terms[1:] else f"by {listed(terms) or 'arithmetic'}"
        )
        return self._numbered(f"{self._stated(literal, scope)}, {reason}.", scope)

    def _given(self, deduction: Deduction, scope: _Scope) -> list[str]:
        """The lines that give its premises. A premise that takes some adding gets its own."""
        is_mean = self.facts[deduction.fact].use.source == "extreme_target"
        given: list[str] = []
        for premise, total in deduction.premises.items():
            if is_mean and any(atom.symbol == "sum" for atom in premise.polynomial.atoms()):
                continue  # the sentence of the choice says that this is a mean
            if self._is_trivial(premise):
                continue
            shown = [x for x in total if scope.cited_for(x) and x != premise.opposite]
            if scope.cited_for(premise):
                shown = [premise]
            elif is_range(premise):
                # That an index is in range is plain from the order of the indices.
                shown = [x for x in shown if not self._only_orders_indices(x)]
            elif shown and len(total) > 2 and not premise.polynomial.is_whole:
                scope.labels[premise] = self._derived(premise, total, scope)
                shown = [premise]
            given += (label for x in shown for label in scope.cited_for(x))
        return sorted(set(given), key=_position)

    def _reason(self, deduction: Deduction, scope: _Scope) -> str:
        fact = self.facts[deduction.fact]
        if fact.use.source != DENIAL:
            self._introduce((value for _, value in self.phrases.places(fact)), scope)
            self._introduce([f.name(fact.use.witness)], scope)
            return self.phrases.reason(fact)
        if deduction.premises:
            return "as the claim fails"
        return "as supposed" if self.denied is None else "as we may assume"

    def _deduce(self, deduction: Deduction, scope: _Scope) -> str:
        fact, literal = self.facts[deduction.fact], deduction.literal
        if literal == self.denied or self._is_trivial(literal):
            return ""
        given, is_equation = self._given(deduction, scope), _is_equation(fact, literal)
        if not is_equation and (label := self._said_before(literal, scope)):
            return label
        if is_range_of(fact.use.witness, literal):
            return ""  # the sentence of the choice says what kind of index it is
        if self._is_bookkeeping(deduction) and (not given or fact.use.source == "cut_reach"):
            scope.grounds[literal] = given
            return ""
        text = f"{self._stated(literal, scope, is_equation)}, {self._reason(deduction, scope)}"
        return self._numbered(f"{text}, given {listed(given)}." if given else f"{text}.", scope)

    # The shape of the argument

    def _write(self, derivation: Derivation, scope: _Scope, denied: Literal | None) -> None:
        """Refute it; or, if it only adds in what is `denied`, show the opposite of that."""
        for deduction in derivation.deductions:
            scope.labels[deduction.literal] = self._deduce(deduction, scope)
        end = derivation.end
        if isinstance(end, Cases):
            self._cases(end, scope, denied)
        elif denied and denied in end:
            self.lines.append(Line(scope.depth, self._conclusion(end, scope, denied)))
        else:
            self.lines.append(Line(scope.depth, self._contradiction(end, scope)))

    def _conclusion(self, total: Sum, scope: _Scope, denied: Literal) -> str:
        terms, is_claim = self._added(total, scope, left_out=denied), denied == self.denied
        if is_claim and len(terms) < 2:
            return f"The claim follows from {listed(terms) or 'arithmetic'}."
        shown = self._stated(denied.opposite, scope)
        if len(terms) < 2:
            return f"So {shown}, by {listed(terms) or 'arithmetic'}."
        return f"Adding {listed(terms)} gives {shown}{', as claimed' if is_claim else ''}."

    def _contradiction(self, total: Sum, scope: _Scope) -> str:
        if not total:
            [absurd] = [fact for fact in self.facts if fact.form is False]
            if absurd.use.source == DENIAL:
                return "That is impossible by arithmetic alone."
            return f"That is impossible, {self.phrases.reason(absurd)}."
        terms = self._added(total, scope)
        if len(terms) < 2:
            return f"But {listed(terms) or 'that'} is impossible."
        if len(terms) == 2 and all(map(LABEL.fullmatch, terms)):
            return f"But {terms[1]} contradicts {terms[0]}."
        if any(scope.labels[literal] for literal in total):
            return f"Adding {listed(terms)} gives a contradiction."
        return f"But {listed(terms)} cannot all be so."

    def _cases(self, cases: Cases, scope: _Scope, denied: Literal | None) -> None:
        def order(branch: tuple[Literal, Derivation]) -> tuple[bool, bool, int]:
            """First comes one that cannot arise, and else the shorter."""
            literal, derivation = branch
            is_possible = _truth_of(self.phrases.plain(literal)) is not False
            return is_possible, denied in literals_needed(derivation), len(facts_used(derivation))

        branches = [(cases.literal, cases.if_true), (cases.literal.opposite, cases.if_false)]
        (first, shorter), (second, longer) = sorted(branches, key=order)
        if self._is_trivial(second):
            label = ""
        elif denied in literals_needed(shorter):
            label = self._after_a_case(first, shorter, scope, denied)
        elif is_range(first) and self._is_all_bookkeeping(shorter, scope):
            label = ""
        elif is_only_added(first, shorter):
            label = self._shown_directly(second, shorter, scope)
        else:
            inner = self._supposing(first, "Suppose that", scope)
            self._write(shorter, inner, None)
            text = f"So {self._stated(second, scope)}, as {inner.labels[first]} is impossible."
            label = self._numbered(text, scope, is_essential=True)
        scope.labels[second] = label
        self._write(longer, scope, denied)

    def _supposing(self, literal: Literal, words: str, scope: _Scope) -> _Scope:
        text = f"{words} {self._stated(literal, scope)}."
        label, inner = self._numbered(text, scope, is_essential=True), scope.inner()
        inner.labels[literal] = label
        return inner

    def _after_a_case(
        self, literal: Literal, derivation: Derivation, scope: _Scope, denied: Literal | None
    ) -> str:
        self._write(derivation, self._supposing(literal, "Take first the case that", scope), denied)
        text = f"It remains to take the case that {self._stated(literal.opposite, scope)}."
        return self._numbered(text, scope, is_essential=True)

    def _shown_directly(self, literal: Literal, refutation: Derivation, scope: _Scope) -> str:
        """The label of a literal, from the refutation of its opposite."""
        if not isinstance(refutation.end, Cases):
            for deduction in refutation.deductions:
                scope.labels[deduction.literal] = self._deduce(deduction, scope)
            return self._derived(literal, refutation.end, scope)
        text = f"We first show that {self._stated(literal, scope)}."
        label = self._numbered(text, scope, is_essential=True)
        self._write(refutation, scope.inner(), literal.opposite)
        return label

    def tidied(self) -> list[Line]:
        """Without the lines that nothing cites, and with the labels counted anew."""
        kept: list[Line] = []
        cited = set(self._essential)
        for line in reversed(self.lines):
            if not line.label or line.label in cited:
                kept.insert(0, line)
                cited.update(LABEL.findall(line.text))
        old_labels = [line.label for line in kept if line.label]
        new = {label: f"[{number}]" for number, label in enumerate(old_labels, 1)}
        return [
            Line(x.depth, LABEL.sub(lambda old: new[old[0]], x.text), new.get(x.label, ""))
            for x in kept
        ]
