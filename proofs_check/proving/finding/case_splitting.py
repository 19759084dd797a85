"""A derivation from clauses that contradict each other, when each monomial is taken as an unknown.

It deduces all that needs no split, and then splits on a clause that the simplex method's current
point breaks. A deduction that nothing needs is left out again.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from proofs_check.proving.dependencies import literals_needed, literals_needed_for
from proofs_check.proving.finding.simplex import Simplex
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation, Sum
from proofs_check.proving.kernel.polynomials import Literal, Polynomial

_MOST_SPLITS, _DEEPEST_SPLIT = 3000, 60


class TooLarge(Exception):
    """No derivation of a moderate size was found."""


class Clause(NamedTuple):
    """By the fact of this number, one of the literals holds."""

    fact: int
    literals: tuple[Literal, ...]


def derivation_from(clauses: Sequence[Clause]) -> Derivation:
    return _Search(clauses).refute(list(clauses), case=None, depth=0)


def _preceded_by(deductions: Sequence[Deduction], derivation: Derivation) -> Derivation:
    """With those of the deductions in front that it needs."""
    needed = literals_needed(derivation)
    kept = []
    for deduction in reversed(deductions):
        if deduction.literal in needed:
            needed = (needed - {deduction.literal}) | literals_needed_for(deduction)
            kept.append(deduction)
    return Derivation((*reversed(kept), *derivation.deductions), derivation.end)


class _Search:
    def __init__(self, clauses: Sequence[Clause]) -> None:
        literals = (literal for clause in clauses for literal in clause.literals)
        numbers = (number for literal in literals for _, number in literal.polynomial)
        largest = max((abs(x.numerator) * x.denominator for x in numbers), default=1)
        self.simplex = Simplex(margin=mpq(1, largest**4 << 40))
        self.known: list[Literal] = []
        # A derivation serves again wherever the literals that it needs are known.
        self.done: list[Derivation] = []
        self.splits = 0

    def refute(self, clauses: list[Clause], case: Literal | None, depth: int) -> Derivation:
        known_before = len(self.known)
        conflict = self._assume(case) if case else None
        made = []
        if not conflict:
            for deduction in self._deductions(clauses):
                made.append(deduction)
                if conflict := self._assume(deduction.literal):
                    break
        if conflict:
            rest = Derivation((), conflict)
        else:
            rest = self._done_before() or self._split(clauses, depth)
        self.simplex.retract(len(self.known) - known_before)
        self.simplex.search()
        del self.known[known_before:]
        self.done.append(_preceded_by(made, rest))
        return self.done[-1]

    def _assume(self, literal: Literal) -> Sum | None:
        self.known.append(literal)
        return self.simplex.assume(literal)

    def _done_before(self) -> Derivation | None:
        known = set(self.known)
        return next((each for each in self.done if literals_needed(each) <= known), None)

    def _conflict_with(self, literal: Literal) -> Sum | None:
        if literal.opposite in self.known:
            return {literal: 1, literal.opposite: 1}
        conflict = self.simplex.assume(literal)
        self.simplex.retract()
        if conflict:
            self.simplex.search()
        return conflict

    def _possible(self, clause: Clause, most: int) -> tuple[list[Literal], dict[Literal, Sum]]:
        """The literals that may hold, if they are at most so many; and why the others cannot."""
        possible = list(filter(self.simplex.holds, clause.literals))
        premises = {}
        for literal in clause.literals:
            if literal in possible or len(possible) > most:
                continue
            if conflict := self._conflict_with(literal):
                premises[literal.opposite] = conflict
            else:
                possible.append(literal)
        return possible, premises

    def _deduction(self, clause: Clause, only_forward: bool) -> Deduction | None:
        """A forward one concludes the clause's last literal, from premises for the others."""
        possible, premises = self._possible(clause, most=1)
        literal = (possible or clause.literals)[-1]
        if len(possible) > 1 or (only_forward and literal != clause.literals[-1]):
            return None
        premises.pop(literal.opposite, None)
        return Deduction(clause.fact, premises, literal)

    def _deductions(self, clauses: list[Clause]) -> Iterator[Deduction]:
        """Forward for as long as it can, as that reads best. Each clause used leaves the list."""
        only_forward = True
        while True:
            count = len(clauses)
            for clause in list(clauses):
                if any(literal in self.known for literal in clause.literals):
                    clauses.remove(clause)
                elif deduction := self._deduction(clause, only_forward):
                    clauses.remove(clause)
                    yield deduction
                    if not only_forward:
                        break
            has_progressed = len(clauses) < count
            if not (has_progressed or only_forward):
                return
            only_forward = has_progressed

    def _literal_to_split_on(self, clauses: Sequence[Clause]) -> Literal:
        broken = [each for each in clauses if not any(map(self.simplex.holds, each.literals))]
        if broken:
            choices = [self._possible(each, most=len(each.literals))[0] for each in broken]
            every = [literal for choice in choices for literal in choice]
            fewest = min(choices, key=len)
            return max(fewest, key=every.count)
        if fraction := self.simplex.fraction():
            monomial, rounded_up = fraction
            return Literal(Polynomial([(monomial, 1)]) - rounded_up, is_strict=False)
        raise TooLarge

    def _split(self, clauses: list[Clause], depth: int) -> Derivation:
        self.splits += 1
        if self.splits > _MOST_SPLITS or depth > _DEEPEST_SPLIT:
            raise TooLarge
        literal = self._literal_to_split_on(clauses)
        branches = []
        for case in (literal, literal.opposite):
            branch = self.refute(list(clauses), case, depth + 1)
            if case not in literals_needed(branch):
                return branch
            branches.append(branch)
        return Derivation((), Cases(literal, *branches))
