"""A claim with all that it assumes. This is what a Theorem says, in words and in Coq alike.

It says: take any instance that meets the restrictions and hypotheses which are not dropped. If some
data are primed, take a second such instance, which differs from the first in those data alone. If
the assumptions hold of them at every point, then so does the claim.

If it speaks of a policy, it holds of any one that spends as its rule says, wherever the formula of
that rule has a value. Without a rule, it holds of any policy at all. Its constants are any real
numbers that meet the assumptions.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from exact.language.syntax import Node
from exact.model import hypotheses as h
from proofs_check.claims import terms
from proofs_check.claims.meaning import conjuncts
from proofs_check.claims.named_statements import HYPOTHESIS_STATEMENTS
from proofs_check.claims.rule_formulas import as_statement
from proofs_check.claims.writing import rebuilt, written
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.translation import formula_of

RESTRICTION_ON = {
    "r": h.CONSTANT_PROBABILITIES,
    "R": h.CONSTANT_REWARDS,
    "L": h.NO_SALVAGE,
    "s": h.SURE_SURVIVAL,
}
THE_RULE = "the rule"
# The data that their restriction leaves no freedom, and their value then.
FIXED_AT = {"L": 0, "s": 1}
HYPOTHESIS_FORMULAS = {
    name: formula_of(terms.parse(HYPOTHESIS_STATEMENTS[name])) for name in h.HYPOTHESES
}
_OF_THE_SECOND = {
    name: f.placed(formula, (f.SECOND, f.SECOND)) for name, formula in HYPOTHESIS_FORMULAS.items()
}


@dataclass(frozen=True)
class Setting:
    """Which model is meant: the restrictions `dropped`, and the data that may differ."""

    dropped: frozenset[str]
    primed: frozenset[str] = frozenset()

    @cached_property
    def restricted(self) -> frozenset[str]:
        """The data that are as in the paper: r and R the same in every period, L = 0, s = 1."""
        return frozenset(
            datum for datum, name in RESTRICTION_ON.items() if name not in self.dropped
        )

    def side(self, symbol: str, side: str) -> str:
        """The first of the sides on which this function is the same as it is on the one given."""
        if symbol in terms.SOLVED:
            return side
        if symbol in terms.FOLLOWED:
            return f.uncut(side) if symbol == "spend" else side
        datum = "q" if symbol in ("reach", "last") else symbol
        instance = f.uncut(side) if datum in self.primed else f.FIRST
        is_cut = f.CUT in side and datum == "q"
        return instance + f.CUT if is_cut else instance

    def differences(self, one: str, other: str) -> set[str]:
        """The data that may differ between two sides."""
        return {datum for datum in terms.DATA if self.side(datum, one) != self.side(datum, other)}


class Condition(NamedTuple):
    """A hypothesis or an assumption, as a formula."""

    id: str
    formula: Node


@dataclass(frozen=True)
class Statement:
    """`also_primed` are data that may differ, though neither claim nor assumption primes them."""

    claim: Node
    dropped: frozenset[str]
    assumed: tuple[Node, ...] = ()
    also_primed: frozenset[str] = frozenset()
    rule: Node | None = None

    @cached_property
    def has_policy(self) -> bool:
        return terms.names_any(terms.FOLLOWED, self.claim, *self.assumed)

    @cached_property
    def _trees(self) -> list[Node]:
        rules = [self.rule] if self.rule and self.has_policy else []
        return [self.claim, *self.assumed, *rules]

    @cached_property
    def constants(self) -> frozenset[str]:
        return frozenset(terms.parameters_in(*self._trees))

    @cached_property
    def setting(self) -> Setting:
        primed = terms.primed_data(self._trees) | self.also_primed
        fixed = {datum for datum in FIXED_AT if RESTRICTION_ON[datum] not in self.dropped}
        return Setting(self.dropped.intersection(h.RESTRICTIONS), primed - fixed)

    @cached_property
    def formula(self) -> Node:
        return _formula_under(self.setting, self.claim)

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        return (*self.hypotheses, *self.assumptions)

    @cached_property
    def hypotheses(self) -> tuple[Condition, ...]:
        """Those of the paper's three that are kept, said of each instance."""
        found = []
        for name, formula in HYPOTHESIS_FORMULAS.items():
            if name not in self.dropped:
                found.append(Condition(name, formula))
                if self.setting.primed:
                    found.append(Condition(name, _OF_THE_SECOND[name]))
        return tuple(found)

    @cached_property
    def assumptions(self) -> tuple[Condition, ...]:
        """One that is not polynomial is left out, which only makes the statement stronger."""
        found = []
        for part in (part for assumption in self.assumed for part in conjuncts(assumption)):
            try:
                found.append(
                    Condition(part.text or written(part), _formula_under(self.setting, part))
                )
            except f.Untranslatable:
                continue
        if self.rule and self.has_policy:
            found += [Condition(THE_RULE, x) for x in rule_formulas(self.rule, self.setting)]
        return tuple(found)


def _formula_under(setting: Setting, claim: Node) -> Node:
    if terms.has_primes(claim) and not setting.primed:
        # No datum may differ, so the second instance is the first.
        claim = rebuilt(claim, _unprimed)
    return formula_of(claim)


def rule_formulas(rule: Node, setting: Setting) -> list[Node]:
    """What a rule says of each instance's policy. Nothing, if it is not polynomial."""
    try:
        formula = _formula_under(setting, as_statement(rule))
    except f.Untranslatable:
        return []
    return [formula, f.placed(formula, (f.SECOND, f.SECOND))] if setting.primed else [formula]


def _unprimed(part: Node) -> Node:
    return Node(terms.symbol_of(part), part.arguments, part.text, part.value)
