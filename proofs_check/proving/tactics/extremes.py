"""A `maximum` or `minimum` within a sum: one term attains it, and none is beyond it."""

from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.tactics.fact_sets import FactSet
from proofs_check.proving.tactics.maxima import states_in


def state_extremes(facts: FactSet) -> None:
    """Each is compared with its terms at the indices that the proof has named so far."""
    for _, (index, low, high, term) in facts.terms_of("greatest"):
        values = low.node, high.node, f.node("fun", index.node, term.node)
        letter = "m" if high.node == f.UNITS else "i"
        if facts.is_new("attained", *values):
            facts.use_schema("greatest_attained", *values, letter=letter)
        tried = [low, *facts.unknowns[letter]]
        if letter == "m":
            tried += [facts.term("k", *state) for state in states_in(facts)]
        for each in tried:
            if facts.is_new("below", *values, each):
                facts.use_schema("below_greatest", *values, each.node)
