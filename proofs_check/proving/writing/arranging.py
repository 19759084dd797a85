"""A derivation put in the order in which it is best read. It remains one that the kernel passes."""

from collections.abc import Callable

from proofs_check.proving.dependencies import literals_needed, literals_needed_for
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation
from proofs_check.proving.kernel.polynomials import Literal


def arranged(derivation: Derivation, comes_first: Callable[[Deduction], bool]) -> Derivation:
    """Each deduction goes into the one case that needs it, and a needless split is undone.

    So a term of the next period is not met before it is known that there is one.
    """
    end = derivation.end
    if not isinstance(end, Cases):
        return derivation
    cases = (end.literal, end.if_true), (end.literal.opposite, end.if_false)
    for literal, branch in cases:
        if literal not in literals_needed(branch):
            joined = Derivation((*derivation.deductions, *branch.deductions), branch.end)
            return arranged(joined, comes_first)
    needs = [set(literals_needed(branch)) - {literal} for literal, branch in cases]
    moved: list[list[Deduction]] = [[], []]
    shared: list[Deduction] = []
    for deduction in reversed(derivation.deductions):
        users = [side for side, needed in enumerate(needs) if deduction.literal in needed]
        if len(users) == 2 or comes_first(deduction):
            users = [0, 1]
            shared.insert(0, deduction)
        elif users:
            moved[users[0]].insert(0, deduction)
        for side in users:
            needs[side] = (needs[side] - {deduction.literal}) | literals_needed_for(deduction)
    if_true, if_false = (
        arranged(Derivation((*before, *branch.deductions), branch.end), comes_first)
        for before, (_, branch) in zip(moved, cases, strict=True)
    )
    return Derivation(tuple(shared), Cases(end.literal, if_true, if_false))


def is_only_added(literal: Literal, derivation: Derivation) -> bool:
    """Whether nothing is deduced from it. Its opposite can then be shown directly."""
    if any(literal in literals_needed_for(deduction) for deduction in derivation.deductions):
        return False
    end = derivation.end
    if not isinstance(end, Cases):
        return True
    return all(is_only_added(literal, branch) for branch in (end.if_true, end.if_false))
