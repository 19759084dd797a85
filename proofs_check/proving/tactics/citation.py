"""A lemma, said of an instance, of the second one, or of either with its horizon cut.

Each of these is an instance too. So a lemma holds of it if it meets the lemma's restrictions and
conditions; and of two of them, if they also differ in no data but those that the lemma allows.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product

from exact.language.syntax import Node
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet, Source
from proofs_check.proving.facts.ground import Setting, Values
from proofs_check.proving.tactics import matching
from proofs_check.proving.theories.lemmas import Lemma

# Whether a formula is known of the instances in question.
Knows = Callable[[Node], bool]


@cache
def _source(lemma: Lemma, sides: tuple[int, int]) -> Source:
    return Source(lemma.id, lemma.id, cited=lemma, sides=sides)


def placings(lemma: Lemma, setting: Setting, sides: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The sides whose restrictions and differences the lemma allows."""
    if not setting.dropped <= lemma.setting.dropped:
        return
    if not f.reads_values(lemma.formula):  # the data of a cut are stated through the whole
        sides = list(dict.fromkeys(side & f.PRIMED_SIDE for side in sides))
    for one, other in product(sides, repeat=2):
        if not lemma.setting.primed:
            yield from [(one, one)] * (one == other)
        elif one != other and setting.differences(one, other) <= lemma.setting.primed:
            yield one, other


def apply(
    facts: FactSet, lemma: Lemma, sides: tuple[int, int], choices: Sequence[Values], knows: Knows
) -> None:
    if choices and all(knows(f.placed(each.formula, sides)) for each in lemma.conditions):
        source, formula = _source(lemma, sides), f.placed(lemma.formula, sides)
        for values in choices:
            facts.apply(source, formula, values)


def cite(facts: FactSet, lemma: Lemma, sides: Sequence[int], knows: Knows) -> None:
    """Apply it wherever its terms occur."""
    for pair in placings(lemma, facts.setting, sides):
        names, body = f.indices_and_body(f.placed(lemma.formula, pair))
        trigger = (
            f.placed(f.node("and", *map(f.value_of, lemma.trigger)), pair)
            if lemma.trigger
            else body
        )
        apply(
            facts, lemma, pair, matching.matches(facts, f.open_terms(trigger), names, body), knows
        )
