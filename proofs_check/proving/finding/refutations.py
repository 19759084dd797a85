"""From facts that z3 found contradictory, an argument for the kernel, with no fact to spare."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from proofs_check.proving.dependencies import facts_used
from proofs_check.proving.finding import smt, solver
from proofs_check.proving.finding.case_splitting import Clause, TooLarge, derivation_from
from proofs_check.proving.finding.congruence import congruences, substitutions
from proofs_check.proving.finding.denominators import cleared_denominators
from proofs_check.proving.finding.signs_of_products import products
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Derivation
from proofs_check.proving.kernel.normal_forms import Junction, NormalForm, junction
from proofs_check.proving.kernel.polynomials import Literal
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.theorems import DENIAL, Argument, Theorem, Use
from proofs_check.proving.tactics.fact_sets import Candidate, Pointless
from proofs_check.proving.theories.lemmas import Lemma

_EFFORT, _MOST_CLAUSES, _FEW_FACTS = 6000, 3000, 100
# How many monomials that occur nowhere else a product may have, in one try after another.
_SLACKS = (0, 1, 3)


class Contradiction(NamedTuple):
    """Facts that z3 says cannot all hold. `choices` are those that chose each witness.

    It `is_linear` if z3 knew nothing of products but that they are functions.
    """

    induction: str
    setting: Setting
    facts: Sequence[Candidate]
    choices: Mapping[str, Candidate]
    is_linear: bool

    @property
    def cited(self) -> list[Lemma]:
        sources = (fact.source for fact in self.facts)
        return list(dict.fromkeys(source for source in sources if isinstance(source, Lemma)))


class Derived(NamedTuple):
    """A derivation, with the facts that it numbers: each after the choice of its witnesses."""

    induction: str
    facts: Sequence[Candidate]
    derivation: Derivation

    def argument(self, theorem_of: Callable[[Lemma], Theorem]) -> Argument:
        uses = []
        for fact in self.facts:
            source = theorem_of(fact.source) if isinstance(fact.source, Lemma) else fact.source
            uses.append(Use(source, fact.nodes, fact.placing, fact.witness))
        return Argument(self.induction, tuple(uses), self.derivation)


def derived(found: Contradiction) -> Derived | None:
    """None, if z3 reasoned about products in a way that could not be written out."""
    for fact in found.facts:
        if fact.form is False:
            return Derived(found.induction, _in_order([fact], found.choices), Derivation((), {}))
    with suppress(TooLarge, Pointless, f.Untranslatable):
        for facts in _with_the_unspoken(found):
            if clauses := _clauses_needed(facts):
                return _trimmed(derivation_from(clauses), facts, found)
    return None


def _trimmed(derivation: Derivation, facts: Sequence[Candidate], found: Contradiction) -> Derived:
    kept = _in_order([facts[number] for number in facts_used(derivation)], found.choices)
    renumbered = derivation.changed(lambda number: kept.index(facts[number]), lambda same: same)
    return Derived(found.induction, kept, renumbered)


def _in_order(facts: Sequence[Candidate], choices: Mapping[str, Candidate]) -> list[Candidate]:
    ordered: list[Candidate] = []
    seen = set()

    def add(fact: Candidate) -> None:
        if fact not in seen:
            seen.add(fact)
            for name in sorted(f.names_in(fact.nodes) & choices.keys()):
                add(choices[name])
            ordered.append(fact)

    for fact in facts:
        add(fact)
    return ordered


def _with_the_unspoken(found: Contradiction) -> Iterator[list[Candidate]]:
    """The facts, with more and more of what z3 may have used without saying so."""
    setting = found.setting
    facts = sorted(found.facts, key=lambda fact: fact.source != DENIAL)
    if found.is_linear:
        yield facts
    facts = facts + congruences(facts, setting)
    if found.is_linear:
        yield facts
    facts = facts + cleared_denominators(facts, setting)
    plain = products(facts, setting, is_plain=True)
    yield facts + plain
    once = facts + substitutions(facts, setting)
    yield once + plain
    twice = facts + substitutions(once, setting)
    yield twice + plain
    for slack in _SLACKS:
        signed = facts + products(facts, setting, slack=slack)
        yield twice + signed[len(facts) :]
        yield signed + products(signed, setting)


def _clauses(form: NormalForm) -> list[tuple[Literal, ...]]:
    """Its conjunctive normal form, without the clauses that always hold."""
    if isinstance(form, bool):
        return [] if form else [()]
    if not isinstance(form, Junction):
        return [(form,)]
    found: list[tuple[Literal, ...]] = [] if form.word == "and" else [()]
    for own in map(_clauses, form.parts):
        found = found + own if form.word == "and" else [x + y for x, y in product(found, own)]
        if len(found) > _MOST_CLAUSES:
            raise TooLarge
    return [tuple(dict.fromkeys(x)) for x in found if not any(one.opposite in x for one in x)]


def _core(forms: Sequence[NormalForm], omit: Sequence[Collection[int]]) -> list[int] | None:
    """Some that contradict each other linearly. In turn, each group is left out if it can be."""
    return solver.contradiction(*smt.abstracted(forms), _EFFORT, omit=omit).core


def _clauses_needed(facts: Sequence[Candidate]) -> list[Clause] | None:
    """Such that no fact can be left out, and no clause. The later facts go first."""
    numbers: Sequence[int] | None = range(len(facts))
    if len(facts) > _FEW_FACTS:
        one_by_one = [{number} for number in reversed(range(len(facts)))]
        numbers = _core([fact.form for fact in facts], omit=one_by_one)
    if numbers is None:
        return None
    clauses: list[Clause] = []
    by_fact = []
    for number in numbers:
        own = [Clause(number, literals) for literals in _clauses(facts[number].form)]
        by_fact.append(range(len(clauses), len(clauses) + len(own)))
        clauses += own
    singly = [{position} for position in range(len(clauses))]
    forms = [junction("or", clause.literals) for clause in clauses]
    core = _core(forms, omit=[*reversed(by_fact), *reversed(singly)])
    return None if core is None else [clauses[position] for position in core]
