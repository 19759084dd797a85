"""One attempt at a proof: the order in which the tactics add their facts.

Any facts may be proposed. A poor choice can lose a proof, but cannot make a false one.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from exact.errors import InputError, quoted
from exact.language.syntax import Node
from proofs_check.claims.terms import PERIOD, SOLVED, TARGET, sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import CUT, FROM_THE_END, Goal, cut, moves
from proofs_check.proving.kernel.polynomials import Polynomial, constant, variable
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.statements import Condition, Setting
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS
from proofs_check.proving.kernel.translation import value_of
from proofs_check.proving.tactics import citation, induction, matching, maxima, memory, policies
from proofs_check.proving.tactics.by_parts import BY_PARTS, state_by_parts
from proofs_check.proving.tactics.definitions import state_definitions, state_reach
from proofs_check.proving.tactics.discounting import state_discounting
from proofs_check.proving.tactics.extremes import state_extremes
from proofs_check.proving.tactics.fact_sets import FactSet, Indices, Pointless
from proofs_check.proving.tactics.products import state_product
from proofs_check.proving.tactics.sums import Pinned, state_sums
from proofs_check.proving.tactics.telescopes import state_telescope
from proofs_check.proving.tactics.witnesses import state_boundary
from proofs_check.proving.theories.lemmas import ANY, Application, Lemma, Plan

# What stops an attempt before z3 is asked. A Flaw is here an induction that does not fit the claim.
NO_ATTEMPT = (Pointless, f.Untranslatable, f.Flaw)
_DEEPEST_QUANTIFIER = 3
_VALUES = (*SOLVED, "W", "Wbar", "Wkept")
_ZERO, _ONE = constant(0), constant(1)


class Premises(NamedTuple):
    """What an attempt may use.

    A hypothesis is applied only where all of its terms occur, and an assumption where any does.
    """

    hypotheses: Sequence[Condition]
    assumptions: Sequence[Condition]
    lemmas: Sequence[Lemma]
    knows: citation.Knows
    # What the rule says of the policy. It is applied where that spends.
    rules: Sequence[Condition] = ()


class Attempt:
    """Builds `facts`, which are contradictory only if the goal follows from the premises."""

    def __init__(self, formula: Node, plan: Plan, setting: Setting, premises: Premises) -> None:
        self.goal = Goal(formula, plan.induction)
        self.plan = plan
        self.premises = premises
        self.facts = FactSet(setting)
        if self.goal.is_cut and not moves(self.goal.of_the_cut):
            raise Pointless
        self.sides = _sides_for(self.goal.body, setting)
        self._seen: set[maxima.State] = set()
        self._witnesses: dict[str, list[Polynomial]] = {}
        # By each name in a hint that was not yet chosen when the hint was applied.
        self._early_names: dict[str, str] = {}

        self._open_goal()
        for application in plan.apply:
            self._apply(application)
        for factors in plan.products:
            state_product(self.facts, [self._hinted(x, x.text) for x in factors])
        self._saturate_in_rounds()
        if plan.discounts:
            self._cite_about_data()
            state_discounting(self.facts)
        assumed = (each.formula for each in premises.assumptions)
        if any(map(memory.reads_reach, (formula, *assumed))):
            state_reach(self.facts)
        state_definitions(self.facts)
        self._refuse_loose_names()

    def _open_goal(self) -> None:
        facts, plan, goal = self.facts, self.plan, self.goal
        induction.deny(facts, goal)
        is_about_all_periods = any(sort_of(each.bound) == PERIOD for each in facts.universals)
        self._add_default_indices(is_about_all_periods)
        if plan.induction == FROM_THE_END or (is_about_all_periods and "n" not in goal.names):
            # On a fixed horizon, this shows that there is a last period.
            facts.use_rule("may_end", n=_ONE)
        if plan.boundary:
            self._witnesses = state_boundary(facts, goal.body, plan.boundary)
        if plan.mistake:
            policies.state_mistake(facts)
        if plan.telescope:
            state_telescope(facts)
        self._instantiate_universals(only_of_the_goal=True)
        if plan.averaging in BY_PARTS:
            state_by_parts(facts, plan.averaging, self.premises.assumptions)
        elif plan.averaging:
            state_sums(facts, plan.averaging, self._pinned())
        if not goal.is_cut or plan == Plan(CUT):
            induction.assume_next(facts, goal)

    def _pinned(self) -> Pinned:
        """The term of a target or period whose chance the claim names is kept apart in a sum."""
        terms = memory.open_terms(self.goal.body)
        chances = [x.arguments for x in terms if f.symbol_and_side(x.operation)[0] == "r"]
        if not chances:
            return {}
        targets = [f.name(name) for name in self.goal.names if sort_of(name) == TARGET]
        numbered = [i for _, i in chances if i.operation == "number" and i != f.ZERO]
        periods = [n for n, _ in chances]
        return {"i": list(dict.fromkeys(targets or numbered)), "n": list(dict.fromkeys(periods))}

    def _add_default_indices(self, is_about_all_periods: bool) -> None:
        """Where to apply a statement, if the goal has no index of the sort that it needs."""
        unknowns = self.facts.unknowns
        formulas = [self.goal.body, *(each.formula for each in self.premises.assumptions)]
        parts = (part for formula in formulas for part in formula.walk())
        sorts = {sort_of(part.text) for part in parts if part.operation == "name"}
        # As in i == i2, which says that there is one target.
        compares_targets = any(
            not memory.symbols_in(each.formula) and len(f.binding(each.formula).indices) > 1
            for each in self.premises.assumptions
        )
        if compares_targets or ("i" in sorts and not unknowns["i"]):
            unknowns["i"].append(_ONE)
        if is_about_all_periods:
            unknowns["n"] += [_ONE, self.facts.value(f.LAST)]
        elif "n" in sorts and not unknowns["n"]:
            unknowns["n"].append(_ONE)
        if "m" in sorts and not unknowns["m"]:
            unknowns["m"].append(_ZERO)

    # Hints

    def _hinted(self, expression: Node, hint: str) -> Polynomial:
        for name in expression.names() - self.facts.names - f.SIDED:
            self._early_names.setdefault(name, hint)
        second = f.SECOND if self.facts.setting.primed else f.FIRST
        value = f.placed(value_of(expression), (f.FIRST, second))
        return self.facts.value(cut(value) if self.plan.induction == CUT else value)

    def _refuse_loose_names(self) -> None:
        """A hint may name a witness that is chosen later, unless that choice rests on the hint.

        If it names an index of some other part of the claim, it is meant for that part alone.
        """
        for name, hint in self._early_names.items():
            if name in self.facts.choices and name not in self._reasons_for(name):
                continue
            if name not in self.plan.claim_indices:
                raise InputError(
                    f"the hint {quoted(hint)} names {name}, which is no index of the claim, and "
                    "is not chosen before the hint is needed"
                )
            for form, fact in list(self.facts.candidates.items()):
                if name in f.names_in(fact.nodes):
                    del self.facts.candidates[form]

    def _reasons_for(self, witness: str) -> set[str]:
        """The names on which the choice of a witness depends."""
        found: set[str] = set()
        waiting = [witness]
        while waiting:
            choice = self.facts.choices.get(waiting.pop())
            new = f.names_in(choice.nodes) - found if choice else set()
            found |= new
            waiting += new
        return found

    def _apply(self, hint: Application) -> None:
        """At the goal's own indices, but for those that the hint gives."""
        facts = self.facts
        given = {
            index: [*facts.unknowns[sort_of(index)]] if x == ANY else [self._hinted(x, hint.text)]
            for index, x in hint.values
        }

        def choices(formula: Node) -> list[Indices]:
            names = f.binding(formula).indices
            own = {name: [variable(name) if name in self.goal.names else _ONE] for name in names}
            options = [given.get(name, own[name]) for name in names]
            return [dict(zip(names, values, strict=True)) for values in product(*options)]

        if hint.id == HYPOTHESIS:
            for indices in choices(self.goal.formula):
                induction.assume_at(facts, self.goal, indices)
        if hint.id in RULES:
            for side, indices in product(self.sides, choices(RULES[hint.id].formula)):
                facts.use_rule(hint.id, side, **indices)
        for condition in self.premises.hypotheses:
            if condition.id == hint.id:
                for indices in choices(condition.formula):
                    facts.use(condition, condition.formula, indices)
        for lemma in self.premises.lemmas:
            if lemma.family == hint.id:
                for placing in citation.placings(lemma, facts.setting, self.sides):
                    at = choices(lemma.statement.formula)
                    citation.apply(facts, lemma, placing, at, self.premises.knows)

    # Facts at the terms that occur

    def _saturate_in_rounds(self) -> None:
        facts = self.facts
        if not self.plan.rounds:
            self._instantiate()
            return
        amounts = [arguments[-1] for _, arguments in facts.terms_of("R")]
        periods = {at[0] for symbol in ("q", "Vbar", "Wbar") for _, at in facts.terms_of(symbol)}
        for _ in range(self.plan.rounds):
            self._saturate(amounts, periods)
        if not self.plan.lean and not self._seen.issuperset(maxima.states_in(facts)):
            self._saturate(amounts, periods)
        maxima.state_kept(facts)

    def _saturate(self, amounts: Sequence[Polynomial], periods: set[Polynomial]) -> None:
        """`amounts` and `periods` are those that the goal and the hints name."""
        facts, goal = self.facts, self.goal
        policies.state_policy(facts, self.premises.rules)
        states = [state for state in maxima.states_in(facts) if state not in self._seen]
        reads_k = "k" in memory.symbols_in(goal.body)
        maxima.state_maxima(facts, states, self.plan.choices, amounts, reads_k)
        policies.state_no_better(facts)
        for value, kept in (("Vbar", "U"), ("Wbar", "Wkept")):
            for side, (n, m) in facts.terms_of(value):
                for period in (n, n - 1):
                    if period in periods:
                        facts.term(kept, side, period, m)
            if not self.plan.lean:
                maxima.complete(facts, kept, self.sides)
        maxima.state_kept(facts)
        if not self.plan.lean:
            for symbol in ("Vbar", "V", "k", "R", "Wbar"):
                maxima.complete(facts, symbol, self.sides)
        self._seen.update(maxima.states_in(facts))

        if goal.measure is not None:
            for part in _conclusions(goal.body) if self.plan.discounts else [goal.body]:
                solved = tuple(filter(memory.reads_values, memory.open_terms(part)))
                for indices in matching.matches(facts, solved, goal.names, goal.body):
                    induction.assume_at(facts, goal, indices)
        for hypothesis in self.premises.hypotheses:
            names, _, body = memory.binding(hypothesis.formula)
            for indices in matching.matches(facts, memory.open_terms(body), names, body):
                facts.use(hypothesis, hypothesis.formula, indices)
        applied = {hint.id for hint in self.plan.apply}
        for lemma in self.premises.lemmas:
            if lemma.family not in applied:
                citation.cite(facts, lemma, self.sides, self.premises.knows)
        self._instantiate()

    def _cite_about_data(self) -> None:
        """Once more, for the terms of the witnesses that were chosen late."""
        for lemma in self.premises.lemmas:
            if self.plan.rounds and not memory.reads_values(lemma.statement.formula):
                citation.cite(self.facts, lemma, self.sides, self.premises.knows)

    def _instantiate(self) -> None:
        """The assumptions, and whatever else is said of all indices."""
        state_extremes(self.facts)
        for depth in range(_DEEPEST_QUANTIFIER):
            # In between, the quantifiers within the assumptions catch up.
            if depth != 1:
                for assumption, indices in list(self._assumptions_at_candidates()):
                    self.facts.use(assumption, assumption.formula, indices)
            self._instantiate_universals()
        state_extremes(self.facts)

    def _assumptions_at_candidates(self) -> Iterator[tuple[Condition, Indices]]:
        for assumption in self.premises.assumptions:
            for indices in matching.every_candidate(self.facts, assumption.formula):
                yield assumption, indices

    def _instantiate_universals(self, only_of_the_goal: bool = False) -> None:
        for universal in list(self.facts.universals):
            is_of_the_goal = universal.origin == DENIAL
            if only_of_the_goal and not is_of_the_goal:
                continue
            values = None
            if is_of_the_goal and universal.formula.operation == "some":
                values = self._witnesses.get(sort_of(universal.bound))
            if values is None:
                body = universal.formula.arguments[1]
                values = matching.candidates(self.facts, universal.bound, body, universal.indices)
            for value in values:
                self.facts.instantiate(universal, value)


def _conclusions(body: Node) -> list[Node]:
    """The claims that one induction carries together, each of which may be needed elsewhere."""
    part = body
    while part.operation == "implies":
        part = part.arguments[1]
    if part.operation != "and":
        return [body]
    return [each for conjunct in part.arguments for each in _conclusions(conjunct)]


def _sides_for(body: Node, setting: Setting) -> list[str]:
    """Each instance, whole or cut or both, as the goal's values are."""
    terms = (f.symbol_and_side(part.operation) for part in body.walk())
    cuts = {side.removeprefix(f.SECOND) for symbol, side in terms if symbol in _VALUES}
    instances = [f.FIRST, f.SECOND] if setting.primed else [f.FIRST]
    return [instance + mark for mark in sorted(cuts or {""}) for instance in instances]
