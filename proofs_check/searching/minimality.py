"""Whether a counterexample is the smallest, asked of z3 over all real parameters."""

import time
from collections.abc import Iterator
from itertools import product
from typing import Literal

from proofs_check.generation.editable_instance import Draft
from proofs_check.proving.failures import Untranslatable, failures
from proofs_check.proving.solver import ask
from proofs_check.proving.unrolling import Unknowns, Unrolled, draft_of
from proofs_check.searching.problem import Problem, Size, size_rank


def smaller_sizes(size: Size) -> Iterator[Size]:
    """Those with no more units, targets or periods, and fewer of one of them."""
    boxed = product(
        range(size.units + 1), range(1, size.targets + 1), range(1, (size.periods or 0) + 1)
    )
    return (each for each in sorted(map(Size._make, boxed), key=size_rank) if each != size)


def at_size(problem: Problem, size: Size, deadline: float) -> Draft | Literal["none", "unknown"]:
    """A counterexample of this size, or the certainty that there is none, or neither."""
    unknowns = Unknowns(size.units, size.targets, size.periods or 1)
    base = Unrolled(unknowns, "q")
    raised = Unrolled(unknowns, "p") if problem.claim.needs_raised else None
    conditions = [
        *(c for part in (unknowns, base, raised) if part for c in part.conditions(problem.dropped)),
        *(low <= high for low, high in zip(base.qs, raised.qs if raised else (), strict=False)),
        (raised or base).reaches(unknowns.periods),
    ]
    try:
        for failure in failures(problem.claim.id, base, raised or base, problem.strict):
            seconds = deadline - time.monotonic()
            answer, model = (
                ask([*conditions, failure], seconds) if seconds > 0 else ("unknown", None)
            )
            if answer != "unsat":
                draft = None if model is None else draft_of(model, base, raised)
                return draft if draft and problem.is_solved_by(draft) else "unknown"
    except Untranslatable:
        return "unknown"
    return "none"


def smaller_one(
    problem: Problem, size: Size, deadline: float
) -> Draft | Literal["none", "unknown"]:
    """The same answers, for all the sizes below `size`."""
    outcome: Literal["none", "unknown"] = "none"
    for smaller in smaller_sizes(size):
        found = at_size(problem, smaller, deadline)
        if isinstance(found, Draft):
            return found
        if found == "unknown":
            outcome = "unknown"
    return outcome
