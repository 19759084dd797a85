"""One attempt at a proof: the order in which the tactics add their facts."""

from collections.abc import Sequence
from functools import cache
from itertools import product

from exact.language.syntax import Node
from exact.model.hypotheses import HYPOTHESES
from exact.progress import tracked
from proofs_check.claims.terms import SOLVED, sort_of
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import GOAL, FactSet, Source
from proofs_check.proving.facts.ground import ONE, ZERO, Setting, Values
from proofs_check.proving.facts.model import AXIOMS, axiom, state_axiom, state_definitions
from proofs_check.proving.facts.polynomials import Polynomial, variable
from proofs_check.proving.tactics import citation, induction, matching, maxima
from proofs_check.proving.tactics.boundaries import state_boundary
from proofs_check.proving.tactics.induction import Goal
from proofs_check.proving.tactics.products import state_product
from proofs_check.proving.tactics.sums import state_sums
from proofs_check.proving.tactics.telescopes import state_telescope
from proofs_check.proving.theories.lemmas import (
    ANY,
    CUT,
    FROM_THE_END,
    HYPOTHESIS,
    Application,
    Condition,
    Lemma,
    Plan,
)
from proofs_check.proving.theories.reading import family_of

_DEEPEST_QUANTIFIER = 3
_TOLD = {"concave-rewards": "concavity", "monotone-q": "q being monotone"}
_TOLD |= {"nondecreasing-rewards": "R being nondecreasing"}


@cache
def _source(condition: Condition) -> Source:
    words = _TOLD.get(condition.id, f"the assumption {condition.id}")
    return Source(condition.id, words, cited=condition)


class Attempt:
    """Builds `facts`, which are contradictory only if the goal holds under the conditions."""

    def __init__(
        self,
        goal: Goal,
        plan: Plan,
        setting: Setting,
        conditions: Sequence[Condition],
        lemmas: Sequence[Lemma],
        knows: citation.Knows,
    ) -> None:
        self.goal, self.plan, self.conditions, self.knows = goal, plan, conditions, knows
        self.facts = facts = FactSet(setting)
        symbols = f.symbols_in(goal.body)
        cuts = {side & f.CUT_SIDE for symbol, side in symbols if symbol in SOLVED} or {0}
        self.sides = [
            cut + side for cut in sorted(cuts) for side in range(1 + bool(setting.primed))
        ]
        self.reads_k, self.seen = any(symbol == "k" for symbol, _ in symbols), set[maxima.State]()
        self.witnesses = dict[str, list[Polynomial]]()
        self._open_goal()
        for application in plan.apply:
            self._apply(application, lemmas)
        for factors in plan.products:
            state_product(facts, [facts.value(self._hinted(x), {}) for x in factors])
        self.named = [at[-1] for side in (0, 1) for at in facts.pool["R", side]]
        self.periods = {
            at[0] for x in ("q", "Vbar") for side in range(4) for at in facts.pool[x, side]
        }
        applied = {application.id for application in plan.apply}
        self.lemmas = [lemma for lemma in lemmas if family_of(lemma.id) not in applied]
        for _ in range(plan.rounds):
            self._saturate()
        if plan.rounds and not plan.lean and not self.seen.issuperset(maxima.states_in(facts)):
            self._saturate()
        if plan.rounds:
            maxima.state_kept(facts)
        else:
            self._instantiate()
        state_definitions(facts)

    def _hinted(self, expression: Node) -> Node:
        self.facts.named_by_hints |= expression.names()
        value = f.placed(f.value_of(expression), (0, int(bool(self.facts.setting.primed))))
        return induction.cut(value) if self.plan.induction == CUT else value

    def _open_goal(self) -> None:
        facts, plan, body = self.facts, self.plan, self.goal.body
        self.goal.deny(facts)
        letters = {each.atom.meaning[0].arguments[0].text[0] for each in facts.universals}
        formulas = [body, *(x.formula for x in self.conditions if x.id not in HYPOTHESES)]
        bound = {x.text[0] for each in formulas for x in each.walk() if x.operation == "name"}
        if not facts.unknowns["i"] and "i" in bound:
            facts.unknowns["i"].append(ONE)
        if "n" in bound and (not facts.unknowns["n"] or "n" in letters):
            facts.unknowns["n"] += [ONE, *[facts.term("last", 0)] * ("n" in letters)]
        if not facts.unknowns["m"] and bound & {"m", "j"}:
            facts.unknowns["m"].append(ZERO)
        if plan.induction == FROM_THE_END or ("n" in letters and "n" not in self.goal.names):
            # On a fixed horizon, this shows that there is a last period.
            state_axiom(facts, "may_end", n=ONE)
        if plan.boundary:
            self.witnesses = state_boundary(facts, body, plan.boundary)
        if plan.telescope:
            state_telescope(facts)
        self._instantiate_universals(GOAL)
        if plan.averaging:
            weighs = any(term.operation[0] == "r" for term in f.open_terms(body))
            pinned = [f.name(name) for name in self.goal.names if name[0] == "i" and weighs]
            state_sums(facts, plan.averaging, pinned)
        if not self.goal.is_cut or plan == Plan(CUT):
            self.goal.assume_next(facts)

    def _apply(self, application: Application, lemmas: Sequence[Lemma]) -> None:
        """A hint: at the goal's own indices, but for those that it gives."""
        facts, name = self.facts, application.id
        given = {
            index: [*facts.unknowns[sort_of(index)]]
            if x == ANY
            else [facts.value(self._hinted(x), {})]
            for index, x in application.values
        }

        def at(formula: Node) -> list[Values]:
            names = f.indices_and_body(formula)[0]
            own = (given.get(x, [variable(x) if x in self.goal.names else ONE]) for x in names)
            return [dict(zip(names, values, strict=True)) for values in product(*own)]

        for values in at(self.goal.formula) if name == HYPOTHESIS else ():
            self.goal.assume_at(facts, values)
        general = [axiom(name, side) for side in self.sides if name in AXIOMS]
        general += [(_source(each), each.formula) for each in self.conditions if each.id == name]
        for source, formula in general:
            for values in at(formula):
                facts.apply(source, formula, values)
        for lemma in (lemma for lemma in lemmas if family_of(lemma.id) == name):
            for pair in citation.placings(lemma, facts.setting, self.sides):
                citation.apply(facts, lemma, pair, at(lemma.formula), self.knows)

    def _saturate(self) -> None:
        facts, goal = self.facts, self.goal
        states = [state for state in maxima.states_in(facts) if state not in self.seen]
        maxima.state_maxima(facts, states, self.plan.depth, self.named, self.reads_k)
        for side in range(4):
            for n, m in facts.pool["Vbar", side]:
                for period in filter(self.periods.__contains__, (n, n - 1)):
                    facts.term("U", side, period, m)
        for symbol in () if self.plan.lean else ("U",):
            maxima.complete(facts, symbol, self.sides)
        maxima.state_kept(facts)
        for symbol in () if self.plan.lean else ("Vbar", "V", "k", "R"):
            maxima.complete(facts, symbol, self.sides)
        self.seen.update(maxima.states_in(facts))
        if goal.measure:
            solved = tuple(filter(f.reads_values, f.open_terms(goal.body)))
            for values in matching.matches(facts, solved, goal.names, goal.body):
                goal.assume_at(facts, values)
        for condition in (each for each in self.conditions if each.id in HYPOTHESES):
            names, body = f.indices_and_body(condition.formula)
            for values in matching.matches(facts, f.open_terms(body), names, body):
                facts.apply(_source(condition), condition.formula, values)
        for lemma in tracked(self.lemmas, len(self.lemmas), "choosing lemmas"):
            citation.cite(facts, lemma, self.sides, self.knows)
        self._instantiate()

    def _instantiate(self) -> None:
        """The assumptions, and whatever else is said of all indices."""
        for depth in range(_DEEPEST_QUANTIFIER):
            assumed = [x for x in self.conditions if x.id not in HYPOTHESES and depth != 1]
            choices = [matching.every_candidate(self.facts, each.formula) for each in assumed]
            for condition, values in (
                (x, v) for x, vs in zip(assumed, choices, strict=True) for v in vs
            ):
                self.facts.apply(_source(condition), condition.formula, values)
            self._instantiate_universals()

    def _instantiate_universals(self, only: Source | None = None) -> None:
        for each in [x for x in self.facts.universals if only in (None, x.origin)]:
            formula, values = each.atom.meaning
            index, body = formula.arguments
            is_sought = each.origin is GOAL and formula.operation == "some"
            chosen = self.witnesses.get(sort_of(index.text)) if is_sought else None
            for value in chosen or matching.candidates(self.facts, index.text, body, values):
                self.facts.instantiate(each, value)
