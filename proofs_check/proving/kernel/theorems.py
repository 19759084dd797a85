"""A proposed proof, and the check that alone makes it a Theorem.

A proof is by contradiction. Take whole numbers at which the goal fails. Each *fact* is true of
them: it is that denial, the induction hypothesis, a rule, an assumption, or an earlier Theorem. The
derivation shows that the facts cannot all be true.

A proposal only names its facts, and gives values for their variables. The formulas are built here.
"""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from typing import NamedTuple, final

from exact.language.syntax import Node
from proofs_check.claims.terms import parameters_in
from proofs_check.proving.kernel import derivations
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Derivation
from proofs_check.proving.kernel.formulas import Flaw
from proofs_check.proving.kernel.induction import Goal
from proofs_check.proving.kernel.normal_forms import NormalForm, Normaliser
from proofs_check.proving.kernel.rules import RANGE_VARIABLE, RULES
from proofs_check.proving.kernel.statements import Condition, Statement

# The two sources of facts that depend on the goal.
DENIAL, HYPOTHESIS = "goal", "hypothesis"
_INDEX = re.compile(r"[nmij][0-9]*")


class Use(NamedTuple):
    """A fact as it is proposed: where it comes from, and a value for each of its variables.

    A rule is given by its name. It and a Theorem are said of the sides in the `placing`. `witness`
    is the name for the number whose existence a rule asserts.
    """

    source: "str | Condition | Theorem"
    values: tuple[Node, ...] = ()
    placing: f.Placing = (f.FIRST, f.FIRST)
    witness: str = ""


class Argument(NamedTuple):
    """A proposed proof of one formula. The derivation numbers the `uses` from 0."""

    induction: str
    uses: tuple[Use, ...]
    derivation: Derivation


class Label(NamedTuple):
    """What a reader knows a statement by. It plays no part in the check."""

    id: str
    note: str = ""
    theory: str = ""


class Proposal(NamedTuple):
    """`supports` are proofs of those conditions of cited Theorems that are not simply assumed."""

    statement: Statement
    argument: Argument
    supports: Mapping[Node, Argument]
    label: Label


class Fact(NamedTuple):
    """A fact as the kernel has built it. `values` are those of the use, by their variables."""

    use: Use
    values: Mapping[str, Node]
    formula: Node
    form: NormalForm


class Refutation(NamedTuple):
    """An argument that has passed the check."""

    goal: Goal
    facts: tuple[Fact, ...]
    derivation: Derivation


@final
@dataclass(frozen=True, eq=False, repr=False)
class Theorem:
    """A statement that is true. To make one is to check its proposal, so there is no other way.

    Raises
    ------
    Flaw
        If the proposal is no proof.
    """

    proposal: Proposal
    proof: Refutation = field(init=False)
    supports: Mapping[Node, Refutation] = field(init=False)

    def __post_init__(self) -> None:
        statement, argument, supports, _ = self.proposal
        goal = Goal(statement.formula, argument.induction)
        checker = _Checker(statement, goal.is_cut, supports)
        object.__setattr__(self, "proof", checker.refutation(goal, argument))
        object.__setattr__(self, "supports", checker.supported)

    def __reduce__(self) -> tuple[object, ...]:
        # A copy, or one that is read back from a pickle, is checked anew.
        return Theorem, (self.proposal,)

    @property
    def statement(self) -> Statement:
        return self.proposal.statement

    @property
    def label(self) -> Label:
        return self.proposal.label


class _Checker:
    """Checks arguments about the instances of one statement, and perhaps about their cuts at T."""

    def __init__(
        self, statement: Statement, has_cut: bool, supports: Mapping[Node, Argument]
    ) -> None:
        self.statement = statement
        self.has_cut = has_cut
        self.supports = supports
        self.supported: dict[Node, Refutation] = {}
        self.given = {condition.formula for condition in statement.conditions}
        self.sides = {f.FIRST, f.SECOND} if statement.setting.primed else {f.FIRST}
        if has_cut:
            self.sides |= {side + f.CUT for side in self.sides}

    def refutation(self, goal: Goal, argument: Argument) -> Refutation:
        names = {*goal.names, f.CUT_PERIOD.text} if self.has_cut else {*goal.names}
        normaliser = Normaliser(self.statement.setting)
        facts = []
        for use in argument.uses:
            # So a witness depends only on the goal's indices and on earlier witnesses.
            if not f.names_in(use.values) <= names:
                raise Flaw("a value has a name that is not yet chosen")
            if use.witness:
                if use.witness in names or not _INDEX.fullmatch(use.witness):
                    raise Flaw(f"the witness {use.witness} does not have a new name")
                names.add(use.witness)
            values, formula = self._fact(goal, use)
            if not (f.sides_in(formula) <= self.sides and f.free_names(formula) <= names):
                raise Flaw("a fact speaks of an instance or a cut that this proof does not have")
            self._require_own(f.has_policy(formula), parameters_in(formula))
            facts.append(Fact(use, values, formula, normaliser.form(formula)))
        derivation = derivations.checked(argument.derivation, [fact.form for fact in facts])
        return Refutation(goal, tuple(facts), derivation)

    def _fact(self, goal: Goal, use: Use) -> tuple[dict[str, Node], Node]:
        """The values by their variables, and the formula."""
        if use.source == DENIAL:
            return {}, f.node("unmet", goal.body)
        if use.source == HYPOTHESIS:
            return dict(zip(goal.names, use.values, strict=False)), goal.hypothesis_at(use.values)
        values = list(use.values)
        if isinstance(use.source, Theorem):
            general = self._cited(use.source, use.placing)
        elif isinstance(use.source, Condition):
            if use.source.formula not in self.given:
                raise Flaw(f"{use.source.id} is not assumed")
            general = use.source.formula
        else:
            general = _rule_at(use)
            if use.witness:
                values.append(f.name(use.witness))
        variables = f.binding(general).indices
        return dict(zip(variables, values, strict=False)), f.applied(general, *values)

    def _cited(self, theorem: Theorem, placing: f.Placing) -> Node:
        """Each side is an instance too. So a Theorem holds of those that meet its terms."""
        here, there = self.statement.setting, theorem.statement.setting
        if not self.sides.issuperset(placing):
            raise Flaw("a lemma is cited of an instance or a cut that this proof does not have")
        self._require_own(theorem.statement.has_policy, theorem.statement.constants)
        if not here.dropped <= there.dropped:
            raise Flaw("a lemma needs a restriction that is dropped here")
        if not here.differences(*placing) <= there.primed:
            raise Flaw("two instances may differ in more than a lemma allows")
        for condition in theorem.statement.conditions:
            self._require(f.placed(condition.formula, placing))
        return f.placed(theorem.statement.formula, placing)

    def _require_own(self, has_policy: bool, constants: Set[str]) -> None:
        if has_policy and not self.statement.has_policy:
            raise Flaw("a fact speaks of a policy, and this statement has none")
        if not constants <= self.statement.constants:
            raise Flaw("a fact speaks of a constant that this statement does not have")

    def _require(self, condition: Node) -> None:
        if condition in self.given or condition in self.supported:
            return
        if condition not in self.supports:
            raise Flaw("a condition of a lemma is neither assumed nor proved")
        argument = self.supports[condition]
        goal = Goal(condition, argument.induction)
        if goal.is_cut:
            raise Flaw("the proof of a condition takes a cut of its own")
        # It gets no supports in turn, so that none can rest on itself.
        inner = _Checker(self.statement, self.has_cut, supports={})
        self.supported[condition] = inner.refutation(goal, argument)


def _rule_at(use: Use) -> Node:
    """The rule that is used, on its side, with its variables still open."""
    if use.source not in RULES:
        raise Flaw(f"there is no rule {use.source}")
    rule = RULES[str(use.source)]
    if bool(rule.witness) != bool(use.witness):
        raise Flaw("a witness is named exactly if the rule gives one")
    for variable, value in zip(rule.variables.split(), use.values, strict=False):
        if variable == RANGE_VARIABLE and not _is_range(value):
            raise Flaw("a witness is chosen from what is no range")
    return f.placed(rule.formula, use.placing)


def _is_range(function: Node) -> bool:
    """Whether it is `period`, `amount` or `target` of its own index, and so only of whole ones."""
    if function.operation != "fun":
        return False
    *indices, body = function.arguments
    symbol, _ = f.symbol_and_side(body.operation)
    return symbol in f.RANGES.values() and body.arguments == tuple(indices)
