"""The columns of a table over parameters: expressions with no free index, and their values."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic.intervals import Number, collapsed, to_digits
from exact.errors import InputError, InputWarning, Located, quoted
from exact.evaluating.narrowing import Precision
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import Node
from exact.model.instance import Instance
from exact.model.variations import at_point, located
from proofs_check.claims import terms
from proofs_check.claims.assumptions import paired_with
from proofs_check.claims.expressions import Evaluation
from proofs_check.claims.period_ranges import PeriodRange
from proofs_check.claims.rule_formulas import Rule, optional_rule
from proofs_check.fast_quantities import FastQuantities

# In a heading, it joins an expression to a rule of its own.
UNDER = " under rule "
MISSING, UNDECIDED = "none", "undecided"
_PERIODS_OF_A_QUANTIFIER = 10


class Column(NamedTuple):
    """`rule` is None unless the expression follows one."""

    heading: str
    tree: Node
    rule: Rule | None

    @property
    def trees(self) -> list[Node]:
        return [self.tree, self.rule.tree] if self.rule else [self.tree]


class Outcome(NamedTuple):
    """A column's value at a point; or else the `lack` of one, which is MISSING or UNDECIDED.

    Of a k, `tied` are the other j that are surely optimal.
    """

    value: Number | None
    lack: str = ""
    tied: tuple[int, ...] = ()


def rule_note(rule: str) -> str:
    """The sentence by which a table says which rule it follows."""
    return f"W and Wbar are those of the rule {rule}."


def closed_expression(text: str, instance: Instance) -> Node:
    names = terms.names_of(instance.parameters)
    tree = terms.parse(text, "expression", names, is_statement=False)
    if free := terms.free_indices(tree):
        raise InputError(
            f"{quoted(text)} has the free index {free[0]}, and so no one value; "
            "fix it, as in Vbar(1,M), or bind it with sum, maximum or minimum"
        )
    return tree


def follows_a_rule(tree: Node) -> bool:
    return terms.names_any(terms.FOLLOWED, tree)


def is_count(heading: str, instance: Instance) -> bool:
    """Whether its form shows it to be a whole number, as a k is."""
    return terms.is_whole(closed_expression(heading.partition(UNDER)[0], instance))


def read_column(heading: str, instance: Instance, rule: str | None) -> Column:
    """`rule` serves unless the heading names its own."""
    heading = " ".join(str(heading).split())
    text, _, own_rule = heading.partition(UNDER)
    tree = closed_expression(text, instance)
    if not follows_a_rule(tree):
        if own_rule:
            raise InputError(f"{quoted(text)} names neither W nor Wbar, so it follows no rule")
        return Column(heading, tree, None)
    followed = optional_rule(own_rule or rule, terms.names_of(instance.parameters))
    if followed is None:
        raise InputError(f"{quoted(text)} is the value of a rule; give one with --rule")
    return Column(heading, tree, followed)


def _outcome(column: Column, quantities: FastQuantities) -> Outcome:
    sides = [quantities, quantities.side(terms.has_primes(column.tree))]
    schedules = [side.rule_schedule if column.rule else side.schedule for side in sides]
    point = Evaluation(
        quantities, PeriodRange(column.tree, schedules, _PERIODS_OF_A_QUANTIFIER, None), {}
    )
    try:
        value = collapsed(to_digits(point.number(column.tree), quantities.precision.digits))
    except Undefined:
        return Outcome(None, MISSING)
    except Undecided:
        return Outcome(None, UNDECIDED)
    if column.tree.operation != "k":
        return Outcome(value)
    n, m, i = point.indices(column.tree)
    optimal, certain = quantities.period(n).choices(m, i - 1)
    return Outcome(value, tied=optimal[1:] if certain else ())


def _outcomes(
    instance: Instance, columns: Sequence[Column], precision: Precision
) -> Iterator[Outcome]:
    has_primes = terms.has_primes(*(tree for column in columns for tree in column.trees))
    optimal = FastQuantities(instance, precision, paired_with(instance, None, has_primes))
    by_rule = {column.rule: optimal.following(column.rule) for column in columns}
    for column in columns:
        with Located(column.heading):
            outcome = _outcome(column, by_rule[column.rule])
        yield outcome


def outcomes_at(
    instance: Instance,
    point: Mapping[str, Fraction],
    columns: Sequence[Column],
    precision: Precision,
) -> list[Outcome]:
    with located(point), warnings.catch_warnings(action="ignore", category=InputWarning):
        return list(_outcomes(at_point(instance, point), columns, precision))
