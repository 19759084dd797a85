"""The kernel's guards, as a reader takes them.

The kernel writes a term that may not exist as if(guard, term, 0). For a reader a sum simply leaves
such terms out, so there the guard need not be shown. Nor need one that the claim's range meets.
"""

from collections.abc import Iterator, Set

from exact.language.syntax import Node
from proofs_check.claims.terms import PERIOD, index_range
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import NormalForm, Normaliser

TESTS = {"if_le": "<=", "if_lt": "<", "if_ne": "!="}


def test_of(choice: Node) -> Node:
    return f.node(TESTS[choice.operation], *choice.arguments[:2])


def _needs_of(part: Node) -> Iterator[Node]:
    """The conditions without which it does not exist. An inner sum or choice always does."""
    symbol, side = f.symbol_and_side(part.operation)
    if symbol in f.TOTALS or symbol in TESTS:
        return
    for slot, index in zip(f.SLOTS.get(symbol, ""), part.arguments, strict=False):
        yield f.node("<=", f.number(index_range(symbol, slot, 1).start), index)
        if slot == PERIOD:
            yield f.node("<", f.ZERO, f.node("reach" + f.uncut(side), index))
        else:
            yield f.node("<=", index, f.BOUNDS[slot][1])
    for argument in part.arguments:
        yield from _needs_of(argument)


class Guards:
    """`met` are the conditions that hold throughout a proof."""

    def __init__(self, normaliser: Normaliser, met: Set[NormalForm] = frozenset()) -> None:
        self.normaliser, self.met = normaliser, met

    def _is_needed_by(self, choice: Node, term: Node) -> bool:
        test = self.normaliser.form(test_of(choice))
        return any(self.normaliser.form(need) == test for need in _needs_of(term))

    def _summand(self, part: Node) -> Node:
        if part.operation == "negative":
            return f.node("negative", self._summand(part.arguments[0]))
        if part.operation not in TESTS:
            return part
        term = self._summand(part.arguments[2])
        if self._is_needed_by(part, term):
            return term
        return f.node(part.operation, *part.arguments[:2], term)

    def leaves_a_sum_empty(self, choice: Node) -> bool:
        """Whether it only says that no term of a sum exists unless its test is met."""
        term = choice.arguments[2]
        return term.operation == "sum" and self._is_needed_by(choice, term.arguments[-1])

    def _changed(self, part: Node) -> Node:
        if part.operation == "sum":
            return f.node("sum", *part.arguments[:-1], self._summand(part.arguments[-1]))
        if part.operation not in TESTS:
            return part
        test = self.normaliser.form(test_of(part))
        is_met = test is True or test in self.met
        return part.arguments[2] if is_met or self.leaves_a_sum_empty(part) else part

    def without(self, formula: Node) -> Node:
        return f.rebuilt(formula, self._changed)
