"""The sign of a product follows from those of its factors. Solvers are slow to think of it."""

from collections.abc import Sequence

from proofs_check.proving.facts.fact_sets import FactSet
from proofs_check.proving.facts.ground import ZERO
from proofs_check.proving.facts.model import state_axiom
from proofs_check.proving.facts.polynomials import Polynomial


def state_product(facts: FactSet, factors: Sequence[Polynomial]) -> None:
    """It is not negative if no factor is; and a positive factor can be cancelled; and 0 gives 0."""
    so_far = factors[0]
    for factor in factors[1:]:
        state_axiom(facts, "product", x=so_far, y=factor)
        for x, y in ((so_far, factor), (so_far, -factor), (-so_far, factor)):
            state_axiom(facts, "strict_product", x=x, y=y)
        for x, z in ((so_far, factor), (factor, so_far)):
            state_axiom(facts, "scaled", x=x, y=ZERO, z=z)
        so_far *= factor
