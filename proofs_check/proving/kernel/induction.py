"""What may be proved in place of a formula: the step of an induction, perhaps on a cut horizon.

An induction takes a whole number, the *measure*, and assumes the claim wherever that is smaller but
not negative. This is sound for any claim and any measure. It is `by_induction` in Wholes.v.

With a cut, the claim is proved of the values of a horizon that is cut at a late period T, while its
q's and periods stay those of the whole horizon. These values converge as T grows. So the claim
passes to the limit if it is a closed condition on them, as Limits.v shows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.terms import PERIOD, SOLVED, sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import Flaw, node

# The kinds of induction, besides that on an index and none at all.
CUT, CUT_LEFT, FROM_THE_END = "cut", "cut-left", "from-the-end"
_CONVERGING = ("V", "Vbar", "U", "W", "Wbar", "Wkept")
_CONTINUOUS = ("+", "-", "*", "negative", "min", "max", "abs")
_WEAK = ("<=", ">=", "==")


@dataclass(frozen=True)
class Goal:
    """A formula `all`, and how it is to be proved."""

    formula: Node
    induction: str = ""

    @cached_property
    def names(self) -> tuple[str, ...]:
        return f.binding(self.formula).indices

    @property
    def is_cut(self) -> bool:
        return self.induction in (CUT, CUT_LEFT)

    @cached_property
    def measure(self) -> Node | None:
        if not self.induction:
            return None
        is_backward = self.is_cut or self.induction == FROM_THE_END
        index = "n" if is_backward else self.induction
        if index not in self.names:
            raise Flaw(f"the claim has no index {index} to induct on")
        if not is_backward:
            return f.name(index)
        return node("-", f.CUT_PERIOD if self.is_cut else f.LAST, f.name("n"))

    @cached_property
    def of_the_cut(self) -> Node:
        """The formula's body, with values of the cut horizon."""
        body = f.binding(self.formula).body
        body = cut(body) if self.induction == CUT else _cut_on_the_left(body)
        if not is_closed(body):
            raise Flaw("the claim would not survive the limit")
        return body

    @cached_property
    def early_periods(self) -> list[Node]:
        """Periods that may be taken to lie before the cut, as any does once T is late enough."""
        named = [term.arguments[0] for term in open_terms(self.of_the_cut) if moves(term)]
        others = [
            f.name(index) for index in self.names if sort_of(index) == PERIOD and index != "n"
        ]
        after_others = [node("+", other, f.ONE) for other in others]
        return list(dict.fromkeys([f.name("n"), *named, *after_others]))

    @cached_property
    def body(self) -> Node:
        """What is to be shown, at any whole values of the `names`."""
        if not self.is_cut:
            return f.binding(self.formula).body
        are_early = [node("<=", period, f.CUT_PERIOD) for period in self.early_periods]
        return f.given(are_early, self.of_the_cut)

    def hypothesis_at(self, values: Sequence[Node]) -> Node:
        """The body at other indices, provided that they come earlier in the induction."""
        if self.measure is None:
            raise Flaw("there is no induction, and so no induction hypothesis")
        indices = [f.name(index) for index in self.names]
        there = f.applied(node("fun", *indices, self.measure), *values)
        is_earlier = [node("whole", there), node("<=", f.ZERO, there)]
        is_earlier.append(node("<", there, self.measure))
        return f.given(is_earlier, f.applied(node("fun", *indices, self.body), *values))


def cut(part: Node) -> Node:
    """With the solution, and a policy's values, of the cut horizon in place of the true ones."""

    def moved(term: Node) -> Node:
        symbol, side = f.symbol_and_side(term.operation)
        does_move = symbol in SOLVED or symbol in _CONVERGING
        return node(symbol + side + f.CUT, *term.arguments) if does_move else term

    return f.rebuilt(part, moved)


def _cut_on_the_left(part: Node) -> Node:
    if part.operation in RELATIONS:
        left, right = part.arguments
        return node(part.operation, cut(left), right)
    return node(part.operation, *map(_cut_on_the_left, part.arguments)) if part.arguments else part


def moves(part: Node) -> bool:
    """Whether it depends on where the horizon is cut."""
    return any(f.CUT in side for side in f.sides_in(part))


def open_terms(formula: Node) -> tuple[Node, ...]:
    """The terms of the model in which no index occurs that is bound within the formula."""
    return tuple(dict.fromkeys(_open_terms(formula, frozenset())))


def _open_terms(part: Node, bound: frozenset[str]) -> Iterator[Node]:
    if f.symbol_and_side(part.operation)[0] in f.SLOTS and bound.isdisjoint(f.free_names(part)):
        yield part
    if part.operation in f.BINDERS:
        bound = bound.union(f.binding(part).indices)
    for argument in part.arguments:
        yield from _open_terms(argument, bound)


def is_closed(formula: Node, wanted: bool = True) -> bool:
    """Whether it has the outcome wanted in the limit, if it has at cuts as late as one likes."""
    operation, parts = formula.operation, formula.arguments
    if not moves(formula):
        return True
    if operation in RELATIONS:
        is_weak = operation in _WEAK if wanted else operation not in _WEAK
        return is_weak and all(map(_converges, parts))
    if operation in ("all", "some"):
        index, body = parts
        seeks_one = operation == ("some" if wanted else "all")
        # Of finitely many amounts or targets, one serves again and again. A period may run off.
        if seeks_one and sort_of(index.text) == PERIOD:
            return False
        return is_closed(body, wanted)
    if operation == "unmet":
        return is_closed(parts[0], not wanted)
    if operation == "implies":
        return is_closed(parts[0], not wanted) and is_closed(parts[1], wanted)
    return operation in ("and", "or") and all(is_closed(part, wanted) for part in parts)


def _converges(part: Node) -> bool:
    """Whether a number of the cut horizon tends to that of the whole."""
    if not moves(part):
        return True
    symbol, _ = f.symbol_and_side(part.operation)
    if symbol in _CONVERGING:
        return not any(map(moves, part.arguments))
    if symbol in ("sum", "if_le", "if_lt", "if_ne"):
        *which_terms, term = part.arguments
        return not any(map(moves, which_terms)) and _converges(term)
    return symbol in _CONTINUOUS and all(map(_converges, part.arguments))
