"""The sign of a product follows from those of its factors. Solvers are slow to think of it."""

from collections.abc import Sequence

from proofs_check.proving.kernel.polynomials import Polynomial, constant
from proofs_check.proving.tactics.fact_sets import FactSet


def state_product(facts: FactSet, factors: Sequence[Polynomial]) -> None:
    """It is not negative if no factor is; and a positive factor can be cancelled; and 0 gives 0."""
    so_far = factors[0]
    for factor in factors[1:]:
        facts.use_rule("product", x=so_far, y=factor)
        for x, y in ((so_far, factor), (so_far, -factor), (-so_far, factor)):
            facts.use_rule("strict_product", x=x, y=y)
        for x, z in ((so_far, factor), (factor, so_far)):
            facts.use_rule("scaled", x=x, y=constant(0), z=z)
        so_far *= factor
