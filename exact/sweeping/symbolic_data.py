"""An instance's data as rational functions of one of its parameters."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from exact import limits
from exact.arithmetic.algebraic import between, rational
from exact.arithmetic.rational_functions import VARIABLE, RationalFunction
from exact.arithmetic.rationals import brief
from exact.arithmetic.root_isolation import Gap
from exact.errors import InputError, quoted
from exact.language.formulas import Entry, Formula, evaluated, held, rational_value
from exact.language.syntax import Node
from exact.model.instance import Instance, written_data
from exact.model.listings import Listing
from exact.model.target import listings_of

Row = list[RationalFunction]
_OPERATIONS: dict[str, Callable[..., RationalFunction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
}


class SymbolicPeriod(NamedTuple):
    """A `PeriodData` whose numbers are functions. `survival` is empty if it is sure."""

    q: RationalFunction
    chances: Row
    rewards: list[Row]
    survival: list[Row]
    salvage: Row

    def numbers(self) -> Row:
        rows = self.chances, *self.rewards, *self.survival, self.salvage
        return [self.q, *(number for row in rows for number in row)]


class Symbols:
    """Reads entries with the parameter `name` open on [low, high], where they must be valid."""

    def __init__(self, name: str, low: Fraction, high: Fraction) -> None:
        self.name, self.low, self.high = name, low, high
        self._gap = Gap(rational(low), rational(high))

    def refusal(self, what: str, at: object) -> InputError:
        return InputError(f"{what} at {self.name} = {at}; give a --range that leaves that out")

    def require_nonzero(self, function: RationalFunction, what: str, *, at_ends: bool) -> None:
        zeros = [*(x for x in (self.low, self.high) if at_ends and not function.at(x))]
        for zero in (*map(brief, zeros), *self._gap.roots(function.top)):
            raise self.refusal(what, zero)

    def require_probability(self, function: RationalFunction, what: str) -> None:
        product = function * (1 - function)
        cuts = [self._gap.low, *sorted(self._gap.roots(product.top)), self._gap.high]
        for value in (between(*pair) for pair in pairwise(cuts)):
            if product.at(value) < 0:
                raise self.refusal(f"{what} is outside [0, 1]", brief(value))

    def _of_node(self, node: Node, values: Mapping[str, Any]) -> RationalFunction | None:
        if self.name not in node.names():
            number = evaluated(node, values)
            return RationalFunction.of(number) if isinstance(number, Fraction) else None
        parts = [part for x in node.arguments if (part := self._of_node(x, values))]
        if node.operation == "name" or len(parts) < len(node.arguments):
            return VARIABLE if node.operation == "name" else None
        power = parts[-1].constant if node.operation == "**" else None
        if node.operation == "/" or (power and power < 0):
            divisor = parts[1] if node.operation == "/" else parts[0]
            self.require_nonzero(divisor, f"{node.text} divides by 0", at_ends=True)
        if power is not None and power.denominator == 1:
            limits.SWEPT_POWER.enforce(abs(power.numerator), "use scan")
            return parts[0] ** int(power)
        return _OPERATIONS[node.operation](*parts) if node.operation in _OPERATIONS else None

    def of(self, entry: Entry, **at: int) -> RationalFunction:
        if not isinstance(entry, Formula) or self.name not in dict(entry.named):
            return RationalFunction.of(rational_value(entry, **at))
        if (found := self._of_node(entry.tree, {**dict(entry.named), **at})) is None:
            raise InputError(f"{quoted(entry.text)} is not rational in {self.name}; use scan")
        return found

    def period(self, instance: Instance, n: int, q: RationalFunction) -> SymbolicPeriod:
        def row(listing: Listing, variable: str) -> Row:
            entries = listing if isinstance(listing, tuple) else (listing,)
            return [
                self.of(held(entries, x), n=n, **{variable: x}) for x in range(instance.units + 1)
            ]

        chances, rewards, survival = zip(
            *(listings_of(x, n) for x in instance.targets), strict=True
        )
        own = [self.of(chance, n=n) for chance in chances]
        salvage: Any = written_data(instance)["L"]
        found = SymbolicPeriod(
            q,
            [1 - sum(own, RationalFunction.of(0)), *own],
            [row(listing, "j") for listing in rewards],
            [row(listing, "j") for listing in survival if any(x != 1 for x in survival)],
            row(salvage, "m"),
        )
        if any(each[0].constant != 0 for each in found.rewards):
            raise InputError(f"R(0) must be 0 at every value of {self.name}")
        shares = {f"r_{i} in period {n}": r for i, r in enumerate(found.chances)}
        shares |= {
            f"s_{i}({j})": s for i, x in enumerate(found.survival, 1) for j, s in enumerate(x)
        }
        for what, share in shares.items():
            if share.constant is None:
                self.require_probability(share, what)
        return found
