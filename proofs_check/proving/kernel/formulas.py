"""Formulas about instances, and substitution that captures nothing.

A formula is a `Node`. It is true or false, since its functions are total and its ranges are spelled
out. It is made of

    all(indices..., body), some(index, body), implies, and, or, unmet (which is "not"),
    the ranges period(n), amount(m), target(i) and whole(t), and comparisons of numbers.

A number is made of constants, names, + - * and `negative`, sum(index, low, high, body), the
`greatest` term of such a sum, the real constants of a statement, and the `FUNCTIONS`. A rule may
also have a function as a variable: it writes apply(f, arguments...), and is given fun(indices...,
body).

A function of an instance belongs to a *side*, which is a suffix of its name. There are four: the
first instance, the second, and each of these with its horizon cut after period T. Each
instance may come with a policy, `spend`, which it keeps when it is cut.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from proofs_check.claims import terms

FIRST, SECOND, CUT = "", "'", "°"
SIDES = (FIRST, SECOND, FIRST + CUT, SECOND + CUT)
# The sides that stand for the first instance and the second, in something that is cited.
Placing: TypeAlias = tuple[str, str]

# What each argument of a term indexes, with the period always written.
SLOTS = {
    name: terms.VOCABULARY[name].forms[-1] for name in (*terms.SOLVED, *terms.DATA, *terms.FOLLOWED)
}
# With the number of arguments. `last` is the last period, or 0 if there is none.
OF_AN_INSTANCE = {name: len(slots) for name, slots in SLOTS.items()}
OF_AN_INSTANCE |= {"M": 0, "I": 0, "last": 0, "reach": 1}
# inverse(x) is 1/x, or anything if x is 0. if_le(a, b, x) is x if a <= b, and otherwise 0.
OF_NUMBERS = {"min": 2, "max": 2, "abs": 1, "floor": 1, "inverse": 1}
OF_NUMBERS |= {"if_le": 3, "if_lt": 3, "if_ne": 3}
FUNCTIONS = OF_AN_INSTANCE | OF_NUMBERS
# By the first letter of an index.
RANGES = {"n": "period", "m": "amount", "j": "amount", "i": "target"}
SIDED = frozenset([*OF_AN_INSTANCE, *RANGES.values()])
# The binders that give a number, and all of them.
TOTALS = ("sum", "greatest")
BINDERS = ("all", "some", "fun", *TOTALS)


class Flaw(Exception):
    """What was proposed is no proof. The argument says why."""


class Untranslatable(Exception):
    """The claim is not a polynomial, of moderate size, in the instance's numbers."""


def node(operation: str, *arguments: Node) -> Node:
    return Node(operation, arguments)


def number(value: Fraction | int) -> Node:
    return Node("number", (), "", Fraction(value))


def name(text: str) -> Node:
    return Node("name", (), text)


ZERO, ONE = number(0), number(1)
UNITS, TARGETS, LAST = node("M"), node("I"), node("last")
CUT_PERIOD = name("T")
BOUNDS = {"n": (ONE, LAST), "m": (ZERO, UNITS), "j": (ZERO, UNITS), "i": (ONE, TARGETS)}


def given(premises: Sequence[Node], conclusion: Node) -> Node:
    for premise in reversed(premises):
        conclusion = node("implies", premise, conclusion)
    return conclusion


def joined(operation: str, parts: Sequence[Node]) -> Node:
    first, *rest = parts
    return node(operation, first, joined(operation, rest)) if rest else first


def rebuilt(formula: Node, change: Callable[[Node], Node]) -> Node:
    """The formula with every part changed, the innermost first."""
    if formula.arguments:
        formula = node(formula.operation, *[rebuilt(part, change) for part in formula.arguments])
    return change(formula)


# Sides


def symbol_and_side(operation: str) -> tuple[str, str]:
    symbol = operation.rstrip(SECOND + CUT)
    return symbol, operation[len(symbol) :]


def uncut(side: str) -> str:
    return side.removesuffix(CUT)


def placed(formula: Node, placing: Placing) -> Node:
    """The formula said of these two sides, in place of the first instance and the second."""
    first, second = placing

    def moved(part: Node) -> Node:
        symbol, side = symbol_and_side(part.operation)
        if symbol not in SIDED:
            return part
        new_side = second if SECOND in side else first
        if CUT in side:
            new_side = uncut(new_side) + CUT
        return node(symbol + new_side, *part.arguments)

    return rebuilt(formula, moved)


def has_policy(formula: Node) -> bool:
    return any(symbol_and_side(part.operation)[0] in terms.FOLLOWED for part in formula.walk())


def sides_in(formula: Node) -> set[str]:
    return {symbol_and_side(part.operation)[1] for part in formula.walk()}


# Names


class Binding(NamedTuple):
    """The parts of a binder. The `indices` are bound in the `body`, but not in a sum's `bounds`."""

    indices: tuple[str, ...]
    bounds: tuple[Node, ...]
    body: Node


def binding(binder: Node) -> Binding:
    *before, body = binder.arguments
    if binder.operation in TOTALS:
        index, low, high = before
        return Binding((index.text,), (low, high), body)
    return Binding(tuple(index.text for index in before), (), body)


def free_names(formula: Node) -> set[str]:
    if formula.operation == "name":
        return {formula.text}
    if formula.operation in BINDERS:
        indices, bounds, body = binding(formula)
        return free_names(body).difference(indices) | names_in(bounds)
    return names_in(formula.arguments)


def names_in(formulas: Iterable[Node]) -> set[str]:
    found: set[str] = set()
    for formula in formulas:
        found |= free_names(formula)
    return found


def fresh_name(letter: str, taken: Collection[str]) -> str:
    """The first of n, n2, n3, ... that is not taken."""
    if letter not in taken:
        return letter
    return next(f"{letter}{suffix}" for suffix in count(2) if f"{letter}{suffix}" not in taken)


def substituted(formula: Node, values: Mapping[str, Node]) -> Node:
    """The formula with these values in place of its free names, all at once."""
    if formula.operation == "name":
        return values.get(formula.text, formula)
    if formula.operation in BINDERS:
        return _substituted_under(formula, values)
    if not formula.arguments:
        return formula
    parts = [substituted(part, values) for part in formula.arguments]
    if formula.operation == "apply" and parts[0].operation == "fun":
        return applied(*parts)
    return node(formula.operation, *parts)


def _substituted_under(binder: Node, values: Mapping[str, Node]) -> Node:
    """An index that would capture a name of some value is first given a new name."""
    indices, bounds, body = binding(binder)
    free = free_names(body).difference(indices)
    inner = {each: value for each, value in values.items() if each in free}
    incoming = names_in(inner.values())
    taken = {*incoming, *free, *indices}
    new_indices = []
    for index in indices:
        if index in incoming:
            inner[index] = name(fresh_name(index[0], taken))
            taken.add(inner[index].text)
        new_indices.append(inner.get(index, name(index)))
    new_bounds = [substituted(bound, values) for bound in bounds]
    return node(binder.operation, *new_indices, *new_bounds, substituted(body, inner))


def applied(binder: Node, *arguments: Node) -> Node:
    """The body of a function or a quantifier, with these in place of its indices."""
    indices, _, body = binding(binder)
    if len(arguments) != len(indices):
        raise Flaw(f"{len(arguments)} values are given for {len(indices)} variables")
    return substituted(body, dict(zip(indices, arguments, strict=True)))
