"""The equations of a policy and what its rule says, at the states that occur."""

from collections.abc import Sequence

from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.tactics import matching, memory
from proofs_check.proving.tactics.fact_sets import FactSet, Pointless


def state_policy(facts: FactSet, rules: Sequence[Condition]) -> None:
    for side, (n, m, i) in facts.terms_of("W"):
        facts.use_rule("followed", side, n=n, m=m, i=i)
    for rule in rules:
        names, _, body = memory.binding(rule.formula)
        spend = (term for term in memory.open_terms(body) if term.operation.startswith("spend"))
        for indices in matching.matches(facts, tuple(spend), names, body):
            facts.use(rule, rule.formula, indices)


def state_no_better(facts: FactSet) -> None:
    """What the policy spends is one of the j in (3')."""
    for side, (n, m, i) in facts.terms_of("V"):
        if (n, m, i) in facts.pool["spend", f.uncut(side)]:
            spend = facts.term("spend", side, n, m, i)
            facts.use_rule("optimal", side, n=n, m=m, i=i, j=spend)


def state_mistake(facts: FactSet) -> None:
    """Where a policy earns less than the optimum, it makes a mistake somewhere."""
    states = [(side, at) for side, at in facts.terms_of("Wbar") if at in facts.pool["Vbar", side]]
    if not states:
        raise Pointless
    for side, (n, m) in states:
        facts.use_rule("mistake", side, n=n, m=m)
