"""A counterexample, confirmed by the definition solver.

However it was found, it is solved once more here, as the user would solve it.
"""

from dataclasses import dataclass

from exact.model.instance import Instance, with_horizons
from proofs_check.claims.checking import subject_for
from proofs_check.claims.verdicts import Witness
from proofs_check.reported import Reported
from proofs_check.searching.calculation import calculation, rule_calculation
from proofs_check.searching.problem import Problem, Size, size_of


@dataclass(frozen=True, repr=False)
class Counterexample(Reported):
    """An instance on which a claim fails, confirmed by the definition solver.

    Attributes
    ----------
    instance : Instance
    witness : Witness
    size : Size
    calculation : tuple of str
        The arithmetic, for a reader with a pencil.
    minimality : str
        "proved smallest", "smallest found" or "built from the converse".
    other : Instance or None
        The second instance, if primes name one.
    notes : tuple of str
        On assumptions that bind the first instance, but not the second.
    """

    instance: Instance
    witness: Witness
    size: Size
    calculation: tuple[str, ...]
    minimality: str
    other: Instance | None = None
    notes: tuple[str, ...] = ()

    def _answer(self) -> str:
        return f"size {self.size}, {self.minimality}: {self.witness.statement} is false"


def confirmed(
    problem: Problem,
    instances: tuple[Instance, Instance | None],
    minimality: str,
    periods: int | None = None,
) -> Counterexample:
    instance, other = instances
    witness = problem.accepted(problem.examine(instance, other, periods, whole=True))
    if witness and witness.raised and not instance.raised:
        instance = with_horizons(instance, instance.horizon, witness.raised)
        witness = problem.accepted(problem.examine(instance, other, periods, whole=True))
    witness = witness or problem.accepted(problem.examine(instance, other, periods))
    if witness is None:
        raise AssertionError("the definition solver does not confirm the counterexample")
    lines = calculation(instance, other, witness)
    if problem.question.follows_the_rule:
        lines += tuple(rule_calculation(subject_for(problem.question, instance, other), witness))
    size, notes = size_of(instance, other), tuple(problem.question.unbound(instance, other))
    return Counterexample(instance, witness, size, lines, minimality, other, notes)
