"""In place of a counterexample about a target that never appears, one as small that reads well."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from exact.model.instance import arrivals_in
from proofs_check.claims.conjectures import conjecture
from proofs_check.claims.costs import Budget, Shape
from proofs_check.claims.verdicts import cited_terms
from proofs_check.generation.instance_arrays import InstanceArrays, datum_of
from proofs_check.searching.minimality import Finding, at_size
from proofs_check.searching.problem import Problem, size_of
from proofs_check.searching.shrinking import shrink

# What every target should do, the most wanted first.
_WISHES = ("r(n,i) > 0 and R(n,i,M) > 0", "r(n,i) > 0")


def _is_about_an_absent_target(problem: Problem, arrays: InstanceArrays) -> bool:
    witness = problem.accepted(problem.tally_of(arrays))
    instance, _ = problem.instances(arrays)
    cited = cited_terms(witness) if witness else ()
    return any(term.i and not arrivals_in(instance, term.n).chances[term.i] for term in cited)


def _evened(arrays: InstanceArrays) -> InstanceArrays:
    share = Fraction(1, arrays.shape.targets)
    chances = {name: x * 0 + share for name, x in arrays.arrays.items() if datum_of(name) == "r"}
    return InstanceArrays({**arrays.arrays, **chances})


def more_plausible(problem: Problem, arrays: InstanceArrays, work: int) -> Iterator[InstanceArrays]:
    """Counterexamples of the same size in which every target can appear, the plainest last."""
    if problem.kept_rewards or not _is_about_an_absent_target(problem, arrays):
        return
    size = size_of(*problem.instances(arrays))
    evened = _evened(arrays)
    for wish in map(conjecture, _WISHES):
        assumptions = (*problem.question.assumptions, wish)
        narrowed = replace(problem, question=replace(problem.question, assumptions=assumptions))
        found: Finding = evened
        if not narrowed.is_solved_by(evened):
            if size.periods is None or problem.keeps_a_part:
                continue
            found = at_size(narrowed, Shape(size.units, size.targets, size.periods), Budget(work))
        if isinstance(found, InstanceArrays):
            yield found
            yield from shrink(narrowed, found, Budget(work))
            return
