"""Whether the conditions of a lemma hold here, however the assumptions are worded."""

from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from exact.language.syntax import Node
from proofs_check.claims.terms import AMOUNT, sort_of
from proofs_check.proving.finding import solver
from proofs_check.proving.finding.contradictions import ask_z3
from proofs_check.proving.finding.refutations import Contradiction
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Condition, Setting, Statement
from proofs_check.proving.tactics import memory
from proofs_check.proving.tactics.attempts import NO_ATTEMPT, Attempt, Premises
from proofs_check.proving.theories.lemmas import Lemma, Plan

_EFFORT_FOR_A_CONDITION = 150


class NotProved(Exception):
    """A lemma that was to be cited has no proof."""


@lru_cache(maxsize=1024)
def _implication(
    formula: Node,
    setting: Setting,
    conditions: tuple[Condition, ...],
    lemmas: tuple[Lemma, ...] = (),
    given: frozenset[Node] = frozenset(),
) -> Contradiction | None:
    """A short proof of a lemma's condition, from these conditions and lemmas about the data."""
    # As assumptions, the hypotheses are applied more freely.
    premises = Premises((), assumptions=conditions, lemmas=lemmas, knows=given.__contains__)
    amounts = [name for name in f.binding(formula).indices if sort_of(name) == AMOUNT]
    for induction in ("", *amounts):
        with suppress(*NO_ATTEMPT):
            attempt = Attempt(formula, Plan(induction), setting, premises)
            finding = ask_z3(attempt, _EFFORT_FOR_A_CONDITION, is_linear=False, is_frugal=True)
            if finding.contradiction:
                return finding.contradiction
    with solver.session() as z3:
        if z3.has_given_up:
            raise NotProved  # which is not remembered, as it may only have been short of time
    return None


class Conditions:
    """What is known under one statement. `proved` are the lemmas so far, and may grow."""

    def __init__(self, statement: Statement, proved: Collection[Lemma]) -> None:
        self.statement = statement
        self.proved = proved

    def is_given(self, formula: Node) -> bool:
        return any(formula == condition.formula for condition in self.statement.conditions)

    def support(self, formula: Node, with_lemmas: bool = True) -> Contradiction | None:
        """A proof from the assumptions about the same data, or else from a lemma about them."""
        symbols, setting = memory.symbols_in(formula), self.statement.setting
        related = []
        for condition in self.statement.conditions:
            own = memory.symbols_in(condition.formula)
            if not own or own & symbols:
                related.append(condition)
        with suppress(NotProved):
            found = _implication(formula, setting, tuple(related))
            if found or not with_lemmas:
                return found
            lemmas = [x for x in self.proved if memory.symbols_in(x.statement.formula) == symbols]
            if lemmas:
                given = frozenset(condition.formula for condition in self.statement.conditions)
                return _implication(formula, setting, (), tuple(lemmas), given)
        return None

    def knows(self, formula: Node, with_lemmas: bool = True) -> bool:
        return self.is_given(formula) or self.support(formula, with_lemmas) is not None
