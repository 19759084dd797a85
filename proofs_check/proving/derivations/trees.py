"""A refutation as a value: deductions from facts, then a split into cases or an absurd sum."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from proofs_check.proving.facts.fact_sets import Fact
from proofs_check.proving.facts.polynomials import Literal

# Literals with positive weights, whose sum says that a constant has a sign which it has not.
Sum: TypeAlias = dict[Literal, int]


class Deduction(NamedTuple):
    """The `fact` gives the `literal`. Each premise is shown by a sum that has its opposite."""

    fact: Fact
    premises: dict[Literal, Sum]
    literal: Literal

    @property
    def needs(self) -> set[Literal]:
        return {x for own, total in self.premises.items() for x in total if x != own.opposite}


class Cases(NamedTuple):
    literal: Literal
    if_true: "Derivation"
    if_false: "Derivation"


@dataclass(frozen=True, eq=False)
class Derivation:
    deductions: tuple[Deduction, ...]
    end: Sum | Cases

    @cached_property
    def needs(self) -> frozenset[Literal]:
        """The literals that must be known before it starts."""
        if isinstance(end := self.end, Cases):
            found = set(end.if_true.needs - {end.literal})
            found |= end.if_false.needs - {end.literal.opposite}
        else:
            found = set(end)
        for deduction in reversed(self.deductions):
            found = found - {deduction.literal} | deduction.needs
        return frozenset(found)

    @cached_property
    def facts(self) -> list[Fact]:
        branches = self.end[1:] if isinstance(self.end, Cases) else ()
        later = (fact for branch in branches for fact in branch.facts)
        return list(dict.fromkeys([*(each.fact for each in self.deductions), *later]))

    def after(self, deductions: list[Deduction]) -> "Derivation":
        """With those of the deductions in front that it needs."""
        needs, kept = set(self.needs), []
        for deduction in reversed(deductions):
            if deduction.literal in needs:
                needs = needs - {deduction.literal} | deduction.needs
                kept.append(deduction)
        return Derivation((*reversed(kept), *self.deductions), self.end)
