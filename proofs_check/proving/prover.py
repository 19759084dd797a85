"""A claim for all instances: plans are tried in turn, until the kernel accepts a proposal.

Nothing here is trusted. A fault in it, or in anything that it calls, can only lose a proof.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from exact.errors import Located, quoted
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.terms import SOLVED, symbol_of, terms_in
from proofs_check.claims.writing import written
from proofs_check.proving import guessing, strategies
from proofs_check.proving.conditions import Conditions, NotProved
from proofs_check.proving.dependencies import hypotheses_needed, needs_the_rule
from proofs_check.proving.finding.contradictions import ask_z3
from proofs_check.proving.finding.refutations import Contradiction, derived
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import THE_RULE
from proofs_check.proving.kernel.theorems import Argument, Proposal, Theorem
from proofs_check.proving.tactics import memory, occasions
from proofs_check.proving.tactics.attempts import NO_ATTEMPT, Attempt, Premises
from proofs_check.proving.theories.lemmas import APPLICABLE, Application, Lemma, Plan
from proofs_check.proving.theories.reading import LIBRARY, bundled, bundled_names, library

# In units of about a millisecond.
_EFFORT_WITH_HINTS, _WORK_FOR_A_LOST_PROOF = 10_000, 300
_FEW_FACTS = 300
_NO_DERIVATION = (
    "z3 finds its denial contradictory, but by reasoning about products that could not be written "
    "out for the kernel to check. Name the products in a proof file, with the key `products`."
)


def _tightened(theorem: Theorem) -> Theorem:
    """The same proof, of the statement without any hypothesis or rule that it does not need."""
    statement = theorem.statement
    dropped = frozenset(HYPOTHESES + RESTRICTIONS) - hypotheses_needed(theorem)
    rule = statement.rule if needs_the_rule(theorem) else None
    if (dropped, rule) == (statement.dropped, statement.rule):
        return theorem
    tight = replace(statement, dropped=dropped, also_primed=statement.setting.primed, rule=rule)
    return Theorem(theorem.proposal._replace(statement=tight))


def _terms_of(lemma: Lemma) -> set[str]:
    return {written(term) for term in terms_in(lemma.statement.claim)}


def _solved_in(lemma: Lemma) -> set[str]:
    found = terms_in(lemma.statement.claim)
    return {term.operation for term in found if symbol_of(term) in SOLVED}


class Prover:
    """Works on one lemma for as long as it is given, and takes up where it left off.

    Of the `known` lemmas it may cite the bundled ones, and those that are `proved`.

    Attributes
    ----------
    theorem : Theorem or None
    sizes : list of tuple
        The units, targets and periods at which z3 found an attempt wanting.
    obstacle : str
        Why a contradiction that z3 found is no proof, if there was such a one.
    """

    def __init__(
        self, lemma: Lemma, known: Iterable[Lemma], proved: Mapping[Lemma, Theorem] | None = None
    ) -> None:
        self.lemma = lemma
        self.statement = lemma.statement
        self.known = list(known)
        self.proved = dict(proved or {})
        self.conditions = Conditions(self.statement, self.proved)
        self.theorem: Theorem | None = None
        self.sizes: list[tuple[int, int, int]] = []
        self.obstacle = ""
        self.work = 0.0
        self._untried = self._every_plan()
        self._first_steps = list(guessing.first_steps(lemma.statement))
        self._has_hints_to_follow = lemma.plan is not None
        self.known[:0] = self._named_elsewhere()

    def _named_elsewhere(self) -> list[Lemma]:
        """The lemmas of other bundled theories that the hints name. Some share an id."""
        plan = self.lemma.plan
        named = {*(self.lemma.use or ()), *(hint.id for hint in plan.apply)} if plan else set()
        named -= {*APPLICABLE, *HYPOTHESES, *(lemma.family for lemma in self.known)}
        found: list[Lemma] = []
        for name in sorted(named):
            alike = [
                x for each in bundled_names() for x in bundled(each).lemmas if x.family == name
            ]
            dropped = self.statement.setting.dropped
            found += [x for x in alike if dropped <= x.statement.setting.dropped] or alike
        return found

    def _every_plan(self) -> list[Plan]:
        claim, hints = self.statement.claim, self.lemma.plan
        hinted = strategies.plans_with_hints(hints, claim) if hints else []
        return [*hinted, *strategies.plans_for(claim)]

    def start_again(self) -> None:
        self._untried = self._every_plan()

    def follow_hints(self) -> Theorem | None:
        if self._has_hints_to_follow and self.lemma.plan:
            with Located(f"lemma {quoted(self.lemma.family)}"):
                self._try(self.lemma.plan, _EFFORT_WITH_HINTS)
            self._has_hints_to_follow = False
        return self.theorem

    def run(self, *, work: int, effort: int) -> Theorem | None:
        """A proof, if one is found in this much work, with this much effort for each plan."""
        limit = self.work + work
        self.follow_hints()
        while self._first_steps and not self.theorem:
            name = f"{self.lemma.id}-step-{len(self._first_steps)}"
            guess = Lemma(name, self._first_steps.pop(), plan=strategies.first_step())
            if theorem := Prover(guess, self.known, self.proved).follow_hints():
                self.known.append(guess)
                self.proved[guess] = theorem
        for plan in list(self._untried):
            if self.theorem or self.work >= limit:
                break
            if self._try(plan, effort):
                self._untried.remove(plan)
        return self.theorem

    def learn(self, lemmas: Iterable[Lemma]) -> None:
        """Take in more lemmas. If any applies, the plans are worth trying again."""
        if self.theorem:
            return
        offered = occasions.offered(self.statement, list(lemmas))
        new = [lemma for lemma in offered if lemma not in self.known and self._may_apply(lemma)]
        if new:
            self.known[:0] = new
            self.start_again()

    def try_alike(self, lemmas: Iterable[Lemma], effort: int) -> None:
        """Apply each lemma that has just the claim's terms, whatever occasion it waits for."""
        own = _terms_of(self.lemma)
        for lemma in lemmas:
            if not self.theorem and _terms_of(lemma) == own:
                plan = Plan(rounds=0, apply=(Application(lemma.family),))
                self._try(plan, effort, among=[lemma])

    def try_related(self, lemmas: Iterable[Lemma], effort: int) -> None:
        """Cite all that speak of just the claim's functions, whatever occasion they wait for."""
        own = _solved_in(self.lemma)
        related = [x for x in lemmas if _solved_in(x) == own and self._may_apply(x)]
        related = [x for x in dict.fromkeys(related) if self.is_citable(x)]
        for plan in strategies.plans_to_reword(self.statement.claim):
            if not self.theorem and related and (found := self.lead(plan, effort, related)):
                self.conclude(found)

    def lead(self, plan: Plan, effort: int, trusted: Sequence[Lemma]) -> Contradiction | None:
        """What z3 finds if these lemmas are taken on trust. That proves nothing yet."""
        citable = [x for x in self.known if self.is_citable(x) and x not in trusted]
        try:
            attempt = self.attempt(plan, citable, trusted)
        except NO_ATTEMPT:
            return None
        return self._contradiction(attempt, effort)

    def would_follow_from(
        self, unproved: Sequence[Lemma], *, work: int, effort: int
    ) -> list[Lemma]:
        """Those of these lemmas from which z3 says that it follows, if any. That proves nothing."""
        limit = self.work + work
        for plan in self._every_plan():
            if self.work >= limit:
                break
            if found := self.lead(plan, effort, unproved):
                return [lemma for lemma in found.cited if lemma in unproved]
        return []

    # What may be cited

    def is_citable(self, lemma: Lemma) -> bool:
        return bool(lemma.theory) or lemma in self.proved

    def _is_meant(self, lemma: Lemma) -> bool:
        return lemma.theory in ("", LIBRARY, self.lemma.theory) or self._may_apply(lemma)

    def _may_apply(self, lemma: Lemma) -> bool:
        theirs = lemma.statement
        if not self.statement.setting.dropped <= theirs.setting.dropped:
            return False
        # Between two instances, the conditions depend on which is put first.
        return bool(theirs.setting.primed) or all(
            self.conditions.knows(x.formula) for x in theirs.conditions
        )

    def attempt(
        self, plan: Plan, citable: Sequence[Lemma], trusted: Sequence[Lemma] = ()
    ) -> Attempt:
        """Of the `citable` lemmas the plan chooses. The `trusted` ones are cited in any case."""
        statement = self.statement
        hypotheses = statement.hypotheses
        named = {hint.id for hint in plan.apply}
        if plan.is_hinted and self.lemma.use is not None:
            named.update(self.lemma.use)
            hypotheses = tuple(each for each in hypotheses if each.id in named)
            # Of two lemmas with one id, the later is meant.
            candidates = (x for x in citable if x.family in named)
            meant = {x.family: x.theory for x in sorted(candidates, key=self._is_meant)}
            lemmas = [lemma for lemma in citable if meant.get(lemma.family) == lemma.theory]
        else:
            offered = set(occasions.offered(statement, citable))

            def is_left_out(lemma: Lemma) -> bool:
                return lemma.theory in plan.without and memory.reads_values(lemma.statement.formula)

            lemmas = [
                lemma
                for lemma in citable
                if lemma.family in named or (lemma in offered and not is_left_out(lemma))
            ]
        lemmas += trusted
        if not statement.has_policy:
            lemmas = [lemma for lemma in lemmas if not lemma.statement.has_policy]
        rules = [each for each in statement.assumptions if each.id == THE_RULE]
        assumptions = [each for each in statement.assumptions if each.id != THE_RULE]
        premises = Premises(hypotheses, assumptions, lemmas, self.conditions.knows, rules)
        return Attempt(statement.formula, plan, statement.setting, premises)

    # From a plan to a Theorem

    def _try(self, plan: Plan, effort: int, among: Sequence[Lemma] | None = None) -> bool:
        """Whether the plan is done with, as against too hard for this effort."""
        citable = list(filter(self.is_citable, self.known if among is None else among))
        try:
            attempt = self.attempt(plan, citable)
        except NO_ATTEMPT:
            return True
        models_before = len(self.sizes)
        found = self._contradiction(attempt, effort)
        if found is None:
            return len(self.sizes) > models_before
        self.conclude(found)
        return True

    def conclude(self, found: Contradiction) -> Theorem | None:
        """Put it to the kernel."""
        try:
            self.theorem = _tightened(Theorem(self._proposal(found)))
        except NotProved as missing:
            self.obstacle = str(missing)
            self.work += _WORK_FOR_A_LOST_PROOF
        except f.Flaw as flaw:
            self.obstacle = f"The kernel refused the proof that was found, since {flaw}."
            self.work += _WORK_FOR_A_LOST_PROOF
        return self.theorem

    def _contradiction(self, attempt: Attempt, effort: int) -> Contradiction | None:
        is_frugal = attempt.plan is not self.lemma.plan
        # Often no product need be thought of, and then the proof is quicker and reads better.
        has_its_products = attempt.plan.discounts and len(attempt.facts.candidates) > _FEW_FACTS
        for is_linear in (True,) if has_its_products else (True, False):
            finding = ask_z3(attempt, effort, is_linear=is_linear, is_frugal=is_frugal)
            self.work += finding.work
            if finding.contradiction:
                return finding.contradiction
        if finding.size:
            self.sizes.append(finding.size)
        return None

    def _theorem_of(self, lemma: Lemma) -> Theorem:
        theorem = self.proved.get(lemma) or bundled_theorem(lemma)
        if theorem is None:
            raise NotProved(f"It follows from the lemma {lemma.id}, whose proof was not found.")
        return theorem

    def _argument(self, found: Contradiction | None) -> Argument:
        derivation = derived(found) if found else None
        if derivation is None:
            raise NotProved(_NO_DERIVATION)
        return derivation.argument(self._theorem_of)

    def _proposal(self, found: Contradiction) -> Proposal:
        argument = self._argument(found)
        supports = {}
        for use in argument.uses:
            if isinstance(use.source, Theorem):
                for condition in use.source.statement.conditions:
                    formula = memory.placed(condition.formula, use.placing)
                    if not (self.conditions.is_given(formula) or formula in supports):
                        supports[formula] = self._argument(self.conditions.support(formula))
        return Proposal(self.statement, argument, supports, self.lemma.label)


@cache
def _proved_by_its_hints(lemma: Lemma) -> Theorem:
    known = lemma.above if lemma.theory == LIBRARY else (*library(), *lemma.above)
    theorem = Prover(lemma, known).follow_hints()
    if theorem is None:
        raise NotProved  # which is not remembered, as it may only have been short of time
    return theorem


def bundled_theorem(lemma: Lemma) -> Theorem | None:
    """A bundled lemma is proved from its hints when it is first needed."""
    with suppress(NotProved):
        return _proved_by_its_hints(lemma)
    return None
