"""From facts that z3 found contradictory, a derivation from which nothing can be left out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq

from exact.progress import check_time
from proofs_check.proving import solver
from proofs_check.proving.derivations import checker, unspoken
from proofs_check.proving.derivations.simplex import Simplex
from proofs_check.proving.derivations.trees import Cases, Deduction, Derivation, Sum
from proofs_check.proving.facts import smt
from proofs_check.proving.facts.fact_sets import GOAL, Fact
from proofs_check.proving.facts.formulas import Untranslatable
from proofs_check.proving.facts.ground import Ground, Grounder, Junction, Setting, junction
from proofs_check.proving.facts.polynomials import Literal, Polynomial
from proofs_check.proving.steps import Step

_EFFORT, _MOST_CLAUSES, _MOST_SPLITS, _DEEPEST_SPLIT = 6000, 3000, 3000, 60
# How many monomials that occur nowhere else a product may have, in one try after another.
_SLACKS = (0, 1, 3)
_ANY = Literal(Grounder(Setting(frozenset())).term("M", 0), False)


class _TooLarge(Exception):
    pass


class _Clause(NamedTuple):
    """By the fact, one of the literals holds."""

    fact: Fact
    literals: tuple[Literal, ...]


def _clauses(formula: Ground) -> list[tuple[Literal, ...]]:
    if not isinstance(formula, Junction):
        return [(formula,)] if isinstance(formula, Literal) else [()] * (not formula)
    found: list[tuple[Literal, ...]] = [()] * (formula.word == "or")
    for own in map(_clauses, formula.parts):
        found = found + own if formula.word == "and" else [x + y for x, y in product(found, own)]
        if len(found) > _MOST_CLAUSES:
            raise _TooLarge
    return [tuple(dict.fromkeys(x)) for x in found if not any(one.opposite in x for one in x)]


def _needed(facts: Sequence[Fact]) -> list[_Clause] | None:
    """Clauses that contradict each other linearly, and no longer do if one is left out."""
    texts = smt.abstracted([fact.ground for fact in facts])
    omit = [{at} for at in reversed(range(len(facts)))]
    if (core := solver.contradiction(*texts, _EFFORT, omit=omit).core) is None:
        return None
    clauses = [_Clause(facts[at], x) for at in core for x in _clauses(facts[at].ground)]
    texts = smt.abstracted([junction("or", clause.literals) for clause in clauses])
    omit = [{at} for at in reversed(range(len(clauses)))]
    core = solver.contradiction(*texts, _EFFORT, omit=omit).core
    return clauses if core is None else [clauses[at] for at in core]


class _Search:
    """Deduces all that needs no split, then splits on a clause that the current point breaks."""

    def __init__(self, clauses: Sequence[_Clause]) -> None:
        numbers = (x for each in clauses for one in each.literals for _, x in one.polynomial)
        largest = max((abs(x.numerator) * x.denominator for x in numbers), default=1)
        self.clauses, self.simplex = clauses, Simplex(mpq(1, largest**4 << 40))
        self.known, self.done, self.splits = list[Literal](), list[Derivation](), 0

    def _conflict(self, literal: Literal) -> Sum | None:
        conflict = self.simplex.assume(literal)
        self.simplex.retract()
        if conflict:
            self.simplex.search()
        return conflict

    def _open(self, clause: _Clause, most: int) -> tuple[list[Literal], dict[Literal, Sum]]:
        """The literals that may hold, if they are at most so many; and why the others cannot."""
        possible, premises = list(filter(self.simplex.holds, clause.literals)), {}
        for literal in clause.literals:
            if literal in possible or len(possible) > most:
                continue
            if literal.opposite in self.known:
                premises[literal.opposite] = {literal: 1, literal.opposite: 1}
            elif conflict := self._conflict(literal):
                premises[literal.opposite] = conflict
            else:
                possible.append(literal)
        return possible, premises

    def _deductions(self, clauses: list[_Clause]) -> Iterator[Deduction]:
        """Forward from premises where it can, as that reads best. Each leaves the list."""
        is_forward = True
        while True:
            count = len(clauses)
            for clause in list(clauses):
                if any(literal in self.known for literal in clause.literals):
                    clauses.remove(clause)
                    continue
                possible, premises = self._open(clause, 1)
                literal = (possible or clause.literals)[-1]
                if len(possible) < 2 and (literal == clause.literals[-1] or not is_forward):
                    clauses.remove(clause)
                    premises.pop(literal.opposite, None)
                    yield Deduction(clause.fact, premises, literal)
                    if not is_forward:
                        break
            if len(clauses) == count and not is_forward:
                return
            is_forward = len(clauses) < count

    def _split(self, clauses: list[_Clause], depth: int) -> Derivation:
        check_time()
        self.splits += 1
        if self.splits > _MOST_SPLITS or depth > _DEEPEST_SPLIT:
            raise _TooLarge
        if broken := [x for x in clauses if not any(map(self.simplex.holds, x.literals))]:
            choices = [self._open(clause, len(clause.literals))[0] for clause in broken]
            every = [literal for choice in choices for literal in choice]
            literal = max(sorted(choices, key=len)[0], key=every.count)
        elif fraction := self.simplex.fraction():
            literal = Literal(Polynomial([(fraction[0], 1)]) - fraction[1], False)
        else:
            raise _TooLarge
        branches = []
        for case in (literal, literal.opposite):
            branches.append(branch := self.refute(list(clauses), case, depth + 1))
            if case not in branch.needs:
                return branch
        return Derivation((), Cases(literal, *branches))

    def refute(self, clauses: list[_Clause], case: Literal | None, depth: int = 0) -> Derivation:
        before, made, deductions = len(self.known), list[Deduction](), self._deductions(clauses)
        conflict = self._assume(case) if case else None
        while not conflict and (deduction := next(deductions, None)):
            made.append(deduction)
            conflict = self._assume(deduction.literal)
        known = set(self.known)
        rest = next((x for x in self.done if x.needs <= known), None)
        rest = Derivation((), conflict) if conflict else rest or self._split(clauses, depth)
        self.simplex.retract(len(self.known) - before)
        self.simplex.search()
        del self.known[before:]
        self.done.append(found := rest.after(made))
        return found

    def _assume(self, literal: Literal) -> Sum | None:
        self.known.append(literal)
        return self.simplex.assume(literal)


def _with_the_unspoken(step: Step) -> Iterator[list[Fact]]:
    facts, setting = sorted(step.facts, key=lambda x: x.source is not GOAL), step.lemma.setting
    yield facts
    yield (facts := facts + unspoken.congruences(facts, setting))
    plain = unspoken.products(facts, setting, 0, is_plain=True)
    yield facts + plain
    yield (substituted := facts + unspoken.substitutions(facts, setting)) + plain
    yield (substituted := facts + unspoken.substitutions(substituted, setting)) + plain
    for slack in _SLACKS:
        yield substituted + (signs := unspoken.products(facts, setting, slack))
        yield facts + signs + unspoken.products(facts + signs, setting, 0)


@cache
def derivation_of(step: Step) -> Derivation | None:
    """One that the checker has confirmed; None if z3 reasoned about products in some other way."""
    with suppress(_TooLarge, Untranslatable):
        for facts in _with_the_unspoken(step):
            if clauses := _needed(facts):
                # A fact that is false as it stands gives any literal, and its opposite.
                if absurd := next((x.fact for x in clauses if not x.literals), None):
                    clauses = [_Clause(absurd, (x,)) for x in (_ANY, _ANY.opposite)]
                checker.check(derivation := _Search(clauses).refute(list(clauses), None), facts)
                return derivation
    return None
