"""A lemma, said of an instance, of the second one, or of either with its horizon cut.

Each of these is an instance too. So a lemma holds of it if it meets the lemma's restrictions and
conditions; and of two of them, if they also differ in no data but those that the lemma allows.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.translation import value_of
from proofs_check.proving.tactics import matching, memory
from proofs_check.proving.tactics.fact_sets import FactSet, Indices
from proofs_check.proving.theories.lemmas import Lemma

# Whether a formula is known of the instances in question.
Knows = Callable[[Node], bool]


def placings(lemma: Lemma, setting: Setting, sides: Sequence[str]) -> Iterator[f.Placing]:
    """The sides whose restrictions and differences the lemma allows."""
    own = lemma.statement.setting
    if not setting.dropped <= own.dropped:
        return
    if not memory.reads_values(lemma.statement.formula):
        # The data of a cut are stated through those of the whole.
        sides = list(dict.fromkeys(map(f.uncut, sides)))
    if not own.primed:
        yield from ((side, side) for side in sides)
        return
    for one, other in permutations(sides, 2):
        if setting.differences(one, other) <= own.primed:
            yield one, other


def apply(
    facts: FactSet, lemma: Lemma, placing: f.Placing, choices: Sequence[Indices], knows: Knows
) -> None:
    conditions = (memory.placed(each.formula, placing) for each in lemma.statement.conditions)
    if choices and all(map(knows, conditions)):
        formula = memory.placed(lemma.statement.formula, placing)
        for indices in choices:
            facts.use(lemma, formula, indices, placing)


@lru_cache(maxsize=1 << 10)
def _trigger(lemma: Lemma) -> Node:
    """What has the terms at whose occurrences the lemma is applied."""
    if lemma.trigger:
        return f.node("and", *map(value_of, lemma.trigger))
    return lemma.statement.formula.arguments[-1]


def cite(facts: FactSet, lemma: Lemma, sides: Sequence[str], knows: Knows) -> None:
    """Apply it wherever its terms occur."""
    for placing in placings(lemma, facts.setting, sides):
        formula = memory.placed(lemma.statement.formula, placing)
        terms = memory.open_terms(memory.placed(_trigger(lemma), placing))
        names, _, body = memory.binding(formula)
        apply(facts, lemma, placing, matching.matches(facts, terms, names, body), knows)
