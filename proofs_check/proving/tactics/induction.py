"""The two facts that come from the goal: its denial, and the induction hypothesis."""

from functools import lru_cache

from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import Goal
from proofs_check.proving.kernel.polynomials import variable
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS
from proofs_check.proving.tactics.fact_sets import FactSet, Indices


def deny(facts: FactSet, goal: Goal) -> None:
    for name in goal.names:
        facts.declare(name)
    facts.propose(DENIAL, f.node("unmet", goal.body), {})


@lru_cache(maxsize=256)
def _hypothesis(goal: Goal) -> Node:
    """At indices that have an underscore, to tell them from the goal's own."""
    others = [f.name(f"{name}_") for name in goal.names]
    return f.node("all", *others, goal.hypothesis_at(others))


def assume_at(facts: FactSet, goal: Goal, indices: Indices) -> None:
    """The claim at other indices, if they come earlier in the induction."""
    if goal.measure is not None:
        others = {f"{name}_": indices[name] for name in goal.names}
        facts.use(HYPOTHESIS, _hypothesis(goal), others)


def assume_next(facts: FactSet, goal: Goal) -> None:
    """The same, one step earlier."""
    if goal.measure is None:
        return
    indices = {name: variable(name) for name in goal.names}
    if goal.induction in goal.names:
        indices[goal.induction] -= 1
    else:
        indices["n"] += 1
    assume_at(facts, goal, indices)
