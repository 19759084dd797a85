"""Where the best attempts at a proof got stuck, and what became of the hints.

This is advice. It takes no part in any verdict.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from proofs_check.claims.writing import Formulas, listed, written
from proofs_check.proving import strategies
from proofs_check.proving.dependencies import facts_of
from proofs_check.proving.finding.open_cases import open_case
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import FROM_THE_END
from proofs_check.proving.kernel.polynomials import Literal, Monomial, Polynomial, variable
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.kernel.theorems import DENIAL, Theorem
from proofs_check.proving.prover import Prover
from proofs_check.proving.results import Explanation
from proofs_check.proving.tactics import maxima
from proofs_check.proving.tactics.attempts import NO_ATTEMPT, Attempt
from proofs_check.proving.tactics.memory import symbols_of
from proofs_check.proving.theories.lemmas import Lemma, Plan, family_of
from proofs_check.proving.writing.phrases import Phrases
from proofs_check.proving.writing.ranges import is_range

_MOST_ATTEMPTS = 3
_Values = Mapping[Polynomial, Fraction]


def _is_true(literal: Literal, values: _Values) -> bool:
    value = values[literal.polynomial]
    return value > 0 if literal.is_strict else value >= 0


class _OpenCase:
    """Reads the case off the values that z3 gives to a few of an attempt's terms."""

    def __init__(self, attempt: Attempt) -> None:
        facts = self.facts = attempt.facts
        self.phrases = Phrases(facts.setting)
        self.states = maxima.states_in(facts)
        denied = facts.literals_from(DENIAL)
        self.denied = [
            x for x in denied if not is_range(x) and "statement" not in symbols_of(x.polynomial)
        ]
        self.choices = [facts.term("k", *state) for state in self.states]
        self.goes_on = []
        if "n" in attempt.goal.names:
            self.goes_on = [facts.term("reach", attempt.sides[0], variable("n") + 1)]
        # For each way of naming a target: the inequalities that may be denied in the claim's place.
        self.narrowed = list(self._narrowed())
        literals = [*self.denied, *(literal for _, literal in self.narrowed)]
        asked = [*(x.polynomial for x in literals), *self.choices, *self.goes_on]
        self.values = open_case(facts, asked)

    def _narrowed(self) -> Iterator[tuple[str, Literal]]:
        for witness, fact in self.facts.choices.items():
            if fact.source == "largest_term":
                term = self.facts.value(f.applied(fact.nodes[2], f.name(witness)))
                if not term.is_constant:
                    yield f"the sums are compared at their term {witness}", Literal(term, True)
            elif fact.source == "extreme_target":
                _, mean, idle, outcome = fact.nodes
                cases = {f"target {witness} appears": f.applied(outcome, f.name(witness))}
                cases["no target appears"] = idle
                opened = self.facts.value(mean)
                for gap, is_strict in (x for x in self.denied if set(opened) <= set(x.polynomial)):
                    for words, value in cases.items():
                        narrowed = gap - opened + self.facts.value(value)
                        if not narrowed.is_constant:
                            yield words, Literal(narrowed, is_strict)

    def _total(self, state: maxima.State, j: Polynomial) -> Polynomial:
        side, n, m, i = state
        term = self.facts.term
        return term("R", side, n, i, j) + term("s", side, i, j) * term("U", side, n, m - j)

    def _in_terms_of_u(self, literal: Literal, values: _Values) -> Literal:
        """With V as the total that k earns, and a k that is too large or small as its condition."""
        gap = literal.polynomial
        multiples = {Polynomial([(monomial, 1)]): coefficient for monomial, coefficient in gap}
        pairs = list(zip(self.states, self.choices, strict=True))
        if gap.is_whole:
            for state, k in pairs:
                has_k = any(k in _factors(x) and coefficient > 0 for x, coefficient in gap)
                if has_k and values[k]:
                    return Literal(self._total(state, k) - self._total(state, k - 1), True)
            for state, k in pairs:
                if multiples.get(k, 0) < 0:
                    return Literal(self._total(state, k) - self._total(state, k + 1), False)
        for state, k in pairs:
            value = self.facts.term("V", *state)
            gap += (self._total(state, k) - value) * multiples.get(value, 0)
        return literal if gap.is_constant else Literal(gap, literal.is_strict)

    def _order_of(self, choices: Sequence[Polynomial], values: _Values) -> str:
        ordered = sorted(choices, key=values.__getitem__)
        text = "0"
        before = Fraction(0)
        for k in ordered:
            relation = "=" if values[k] == before else "<"
            text += f" {relation} {Formulas.plain(self.phrases.text(k.node))}"
            before = values[k]
        return text

    def described(self) -> tuple[str, str]:
        """The case, and the inequality that would close it."""
        values = self.values
        broken = [x for x in self.denied if values is not None and _is_true(x, values)]
        if values is None or not broken:
            return "", ""
        parts, literal = [], broken[-1]
        for reach in self.goes_on:
            parts.append(f"period n is {'not ' if values[reach] > 0 else ''}the last")
        is_of_a_mean = not symbols_of(literal.polynomial).isdisjoint(("Vbar", "Wbar", "sum"))
        for words, narrowed in self.narrowed if is_of_a_mean else ():
            if _is_true(narrowed, values):
                parts.append(words)
                literal = narrowed
                break
        closing = self._in_terms_of_u(literal, values).opposite
        atoms = {atom.alone for x in (literal, closing) for atom in x.polynomial.atoms()}
        if named := [k for k in self.choices if k in atoms]:
            parts.append(self._order_of(named, values))
        left = Formulas.plain(self.phrases.literal(closing))
        case = listed(parts) or "the indices are any in their ranges"
        return case.replace(f.CUT, ""), left.replace(f.CUT, "")


def _factors(monomial: Monomial) -> list[Polynomial]:
    return [atom.alone for atom in monomial]


def _name_of(source: object) -> str:
    if isinstance(source, Theorem):
        return family_of(source.label.id)
    if isinstance(source, Lemma):
        return source.family
    return source.id if isinstance(source, Condition) else str(source)


def _why_unused(prover: Prover, name: str) -> str:
    lemmas = [lemma for lemma in prover.known if lemma.family == name]
    if not lemmas:
        return "it says nothing at those indices"
    lemma = lemmas[-1]
    if not prover.is_citable(lemma):
        return "that lemma was not proved"
    if needed := prover.statement.setting.dropped - lemma.statement.setting.dropped:
        return f"that lemma needs {listed(sorted(needed))}"
    for condition in lemma.statement.conditions:
        if not prover.conditions.knows(condition.formula):
            return f"that lemma needs {condition.id}, which is not known here"
    return "its terms do not occur; name its indices with `apply`"


def _hints(prover: Prover, offered: set[str], needed: set[str] | None) -> Iterator[str]:
    """By the names of the facts that were `offered`, and of those that a proof `needed`."""
    plan = prover.lemma.plan or Plan()
    hints = [(f"use {name}", name) for name in prover.lemma.use or ()]
    hints += [(f"apply {hint.text}", hint.id) for hint in plan.apply]
    hints += [("multiply " + " by ".join(map(written, x)), "product") for x in plan.products]
    for hint, name in hints:
        if needed is not None and name in needed:
            yield f"{hint}: used in the proof."
        elif name not in offered:
            yield f"{hint}: not used, as {_why_unused(prover, name)}."
        elif needed is None:
            yield f"{hint}: used, but it was not enough."
        else:
            yield f"{hint}: not needed."


def _strategy(plan: Plan) -> str:
    if not plan.induction:
        return plan.strategy
    inductions = {FROM_THE_END: "back from the last period"}
    inductions |= dict.fromkeys(("cut", "cut-left"), "back from a cut of the horizon")
    induction = "induction " + inductions.get(plan.induction, f"on {plan.induction}")
    return f"{plan.strategy}, with {induction}" if plan.is_hinted else induction


def _attempts(prover: Prover) -> Iterator[Attempt]:
    citable = list(filter(prover.is_citable, prover.known))
    for plan in strategies.plans_to_explain(prover.statement.claim, prover.lemma.plan):
        with suppress(*NO_ATTEMPT):
            yield prover.attempt(plan, citable)


def explanations(prover: Prover) -> Iterator[Explanation]:
    """Of a lemma that is proved, only what became of its hints."""
    needed = None
    if prover.theorem:
        needed = {_name_of(fact.use.source) for fact in facts_of(prover.theorem)}
    shown: set[str] = set()
    said: set[str] = set()
    for attempt in _attempts(prover):
        strategy = _strategy(attempt.plan)
        hints: tuple[str, ...] = ()
        if strategy in shown or len(shown) == _MOST_ATTEMPTS:
            continue
        if attempt.plan.is_hinted:
            offered = {_name_of(fact.source) for fact in attempt.facts.candidates.values()}
            hints = tuple(_hints(prover, offered, needed))
        case, left = ("", "") if prover.theorem else _OpenCase(attempt).described()
        if hints or (case and left not in said):
            shown.add(strategy)
            said.add(left)
            yield Explanation(strategy, case, left, hints)
