"""A counterexample, confirmed by the definition solver."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.files.instance_files import dumps
from exact.model.arguments import read_seconds, require_instance
from exact.model.hypotheses import MONOTONE_Q, first_rise, hypotheses
from exact.model.instance import Instance, with_horizons
from exact.model.schedule import schedule_of
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.claims.assumptions import Question, read_assumptions
from proofs_check.claims.checking import read_claim
from proofs_check.claims.verdicts import Witness, dropped_phrase
from proofs_check.generation.editable_instance import read_dropped
from proofs_check.searching.calculation import calculation
from proofs_check.searching.converse import breaking_instance
from proofs_check.searching.problem import Problem, Size, size_of


@dataclass(frozen=True, repr=False)
class Counterexample(Result):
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
    """

    instance: Instance
    witness: Witness
    size: Size
    calculation: tuple[str, ...]
    minimality: str
    other: Instance | None = None

    def _answer(self) -> str:
        return f"size {self.size}, {self.minimality}: {self.witness.statement} is false"

    def _details(self) -> Iterator[Table | str]:
        yield from counterexample_details(self)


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
    return Counterexample(instance, witness, size_of(instance, other), lines, minimality, other)


def counterexample_details(found: Counterexample | None) -> Iterator[str]:
    if found:
        yield dumps(found.instance)
        yield from ("Primed terms are those of:", dumps(found.other)) if found.other else ()
        yield f"{found.witness}."
