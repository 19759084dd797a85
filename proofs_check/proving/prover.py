"""A claim for all instances: plans are tried in turn, and every lemma cited is proved."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES
from proofs_check.claims.terms import terms_in
from proofs_check.claims.writing import written
from proofs_check.proving import solver
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts import smt
from proofs_check.proving.facts.fact_sets import Fact, Pointless, Source
from proofs_check.proving.facts.ground import Setting
from proofs_check.proving.steps import Step
from proofs_check.proving.tactics import plans
from proofs_check.proving.tactics.attempts import Attempt
from proofs_check.proving.tactics.induction import Goal
from proofs_check.proving.theories.lemmas import Application, Condition, Lemma, Plan
from proofs_check.proving.theories.reading import LIBRARY, bundled, bundled_names, family_of

# In units of about a millisecond.
_WORK_FOR_A_FACT, _WORK_FOR_AN_ATTEMPT = 0.15, 10
_EFFORT_WITH_HINTS, _EFFORT_FOR_A_CONDITION = 10_000, 150
# z3 counts little of its complete procedure for products, which on many facts only the clock would
# stop. So it may use that on so many facts, at up to so much effort.
_FACTS_FOR_PRODUCTS = ((200, 400), (700, 5000), (math.inf, math.inf))
# What has been proved of each lemma. None means that it must not be cited.
_PROOFS: dict[Lemma, Step | None] = {}
_Found = tuple[Goal, Sequence[Fact], dict[str, Fact | None]]


def _ask(attempt: Attempt, effort: int, is_linear: bool, tidy: bool = False) -> solver.Answer:
    """With `tidy`, from as few hypotheses and lemmas as z3 finds enough at once."""
    facts = list(attempt.facts.facts.values())

    def needs(source: Source, name: str) -> bool:
        return (
            name not in source.cited.dropped
            if isinstance(source.cited, Lemma)
            else source.id == name
        )

    avoid = [{at for at, x in enumerate(facts) if needs(x.source, name)} for name in HYPOTHESES]
    cited = dict.fromkeys(fact.source.cited for fact in reversed(facts) if fact.source.cited)
    omit = [{at for at, x in enumerate(facts) if x.source.cited is each} for each in cited if tidy]
    declarations = smt.declarations((fact.ground for fact in facts), is_linear=is_linear)
    texts = [smt.text_of(fact.ground) for fact in facts]
    is_complete = len(facts) <= next(most for most, limit in _FACTS_FOR_PRODUCTS if effort <= limit)
    return solver.contradiction(declarations, texts, effort, avoid * tidy, omit, is_complete)


def _found(attempt: Attempt, core: Iterable[int]) -> _Found:
    facts = list(attempt.facts.facts.values())
    return attempt.goal, [facts[at] for at in core], attempt.facts.introductions


@lru_cache(maxsize=1024)
def _implied(formula: Node, setting: Setting, conditions: tuple[Condition, ...]) -> _Found | None:
    """A short proof of a lemma's condition, from those that are given."""
    # As assumptions, the hypotheses are applied more freely.
    given = [
        each._replace(id=f"({each.id})") if each.id in HYPOTHESES else each for each in conditions
    ]
    amounts = [name for name in f.indices_and_body(formula)[0] if name[0] in "mj"]
    for induction in ("", *amounts):
        with suppress(Pointless, f.Untranslatable):
            attempt = Attempt(Goal(formula, induction), Plan(induction), setting, given, (), bool)
            if (core := _ask(attempt, _EFFORT_FOR_A_CONDITION, False, tidy=True).core) is not None:
                return _found(attempt, core)
    return None


def _terms_of(lemma: Lemma) -> set[str]:
    return {written(term) for term in terms_in(lemma.claim)}


class Prover:
    """Works on one lemma for as long as it is given, and takes up where it left off.

    It may cite the `known` lemmas, and for a trial the `supposed` ones too.
    `sizes` are the units, targets and periods at which z3 found
    an attempt wanting.
    """

    def __init__(
        self, lemma: Lemma, known: Iterable[Lemma], supposed: Sequence[Lemma] = ()
    ) -> None:
        self.lemma, self.known, self.supposed = lemma, list(known), supposed
        self.step: Step | None = None
        self.work, self.sizes = 0.0, list[tuple[int, int, int]]()
        self._untried = list(dict.fromkeys(plans.plans_for(lemma.claim)))
        self._guesses, self._is_hinted = list(plans.first_steps(lemma)), bool(lemma.plan)

    def learn(self, lemmas: Iterable[Lemma]) -> None:
        """Take in more lemmas. If any applies, the plans are worth trying again."""
        setting, knows = self.lemma.setting, self._knows
        new = [
            lemma
            for lemma in plans.offered(self.lemma, list(lemmas))
            if lemma not in self.known and setting.dropped <= lemma.setting.dropped
            if all(knows(each.formula) for each in lemma.conditions if not lemma.setting.primed)
        ]
        if new and not self.step:
            self.known[:0] = new
            self._untried = list(dict.fromkeys(plans.plans_for(self.lemma.claim)))

    def _support(self, formula: Node) -> Step | None:
        symbols = {symbol for symbol, _ in f.symbols_in(formula)}
        related = tuple(
            each
            for each in self.lemma.conditions
            if not (own := {x for x, _ in f.symbols_in(each.formula)}) or own & symbols
        )
        found = _implied(formula, self.lemma.setting, related)
        return found and Step(self.lemma, *found, {})

    def _knows(self, formula: Node) -> bool:
        is_given = any(formula == each.formula for each in self.lemma.conditions)
        return is_given or self._support(formula) is not None

    def _step(self, found: _Found) -> Step:
        own = {condition.formula for condition in self.lemma.conditions}
        needed = (
            f.placed(condition.formula, fact.source.sides)
            for fact in found[1]
            if isinstance(lemma := fact.source.cited, Lemma)
            for condition in lemma.conditions
        )
        supports = {x: self._support(x) for x in dict.fromkeys(needed) if x not in own}
        return Step(self.lemma, *found, {x: step for x, step in supports.items() if step})

    def _citable(self, plan: Plan) -> tuple[list[Condition], list[Lemma]]:
        lemma, named = self.lemma, {each.id for each in plan.apply}
        known = [x for x in self.known if _PROOFS.get(x, x.theory) or x in self.supposed]
        if plan is lemma.plan and lemma.use is not None:
            named.update(lemma.use)
            # Of two lemmas with one id, the later is meant.
            theories = {family_of(x.id): x.theory for x in known}
            known = [
                x
                for x in known
                if family_of(x.id) in named and theories[family_of(x.id)] == x.theory
            ]
            return [x for x in lemma.conditions if x.id in named or x.id not in HYPOTHESES], known
        chosen = plans.offered(lemma, known)
        known = [x for x in known if x in chosen or family_of(x.id) in named]
        return list(lemma.conditions), [
            x for x in known if not (x.theory in plan.without and f.reads_values(x.formula))
        ]

    def _try(self, plan: Plan, effort: int) -> bool:
        """Whether the plan is done with, as against too hard for this effort."""
        try:
            goal = Goal(self.lemma.formula, plan.induction)
            attempt = Attempt(goal, plan, self.lemma.setting, *self._citable(plan), self._knows)
        except (Pointless, f.Untranslatable):
            return True
        is_hinted = plan is self.lemma.plan
        # Often no product need be thought of, and then the proof is quicker and reads better.
        for is_linear in (True, False):
            answer = _ask(attempt, effort, is_linear, tidy=not is_hinted)
            self.work += (
                answer.work + _WORK_FOR_AN_ATTEMPT + _WORK_FOR_A_FACT * len(attempt.facts.facts)
            )
            if answer.core is not None:
                step = self._step(_found(attempt, answer.core))
                if all(x in self.supposed or proof_of(x) for x in step.cited):
                    self.step = step
                return self.step is not None
        if (sizes := answer.model) is not None:
            units, targets, last = (int(sizes.get(name, 1)) for name in ("M", "I", "last"))
            self.sizes.append((max(units, 0), max(targets, 1), last if last > 0 else 3))
        return sizes is not None

    def follow_hints(self) -> Step | None:
        if self._is_hinted and self.lemma.plan:
            self._try(self.lemma.plan, _EFFORT_WITH_HINTS)
            self._is_hinted = False
        return self.step

    def try_alike(self, lemmas: Iterable[Lemma], effort: int) -> None:
        """Apply each lemma that has just the claim's terms, whatever occasion it waits for."""
        own = _terms_of(self.lemma)
        for lemma in (x for x in lemmas if not self.step and _terms_of(x) == own):
            other = Prover(self.lemma, [lemma])
            other._try(Plan(rounds=0, apply=(Application(family_of(lemma.id)),)), effort)
            self.step = other.step

    def run(self, work: int, effort: int) -> Step | None:
        """A proof, if one is found in this much work, with this much effort for each plan."""
        limit = self.work + work
        while not self.follow_hints() and self._guesses and work:
            guess = self._guesses.pop()
            if record(guess, Prover(guess, self.known).follow_hints()):
                self.known.append(guess)
        for plan in list(self._untried):
            if self.follow_hints() or self.work >= limit:
                break
            if self._try(plan, effort):
                self._untried.remove(plan)
        return self.step


def library() -> tuple[Lemma, ...]:
    return bundled(LIBRARY).lemmas


def neighbours() -> list[Lemma]:
    """The lemmas of the bundled theories of other models."""
    names = (name for name in bundled_names() if name not in (LIBRARY, "paper"))
    return [lemma for name in names for lemma in bundled(name).lemmas]


def record(lemma: Lemma, step: Step | None) -> Step | None:
    _PROOFS[lemma] = step
    return step


def proof_of(lemma: Lemma) -> Step | None:
    """The proof that was recorded; or for a bundled lemma, the one that its hints lead to."""
    if lemma not in _PROOFS and lemma.theory:
        known = (*(() if lemma.theory == LIBRARY else library()), *lemma.above)
        record(lemma, Prover(lemma, known).follow_hints())
    return _PROOFS.get(lemma)


def with_lemmas(steps: Iterable[Step]) -> list[Step]:
    """The steps, each after the proofs of all the lemmas that it rests on."""
    found: dict[Lemma, Step] = {}

    def visit(step: Step) -> None:
        for lemma in step.cited:
            if lemma not in found and (proof := proof_of(lemma)):
                visit(proof)
        found.setdefault(step.lemma, step)

    for step in steps:
        visit(step)
    return list(found.values())
