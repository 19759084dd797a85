"""A claim as a plain formula, in which every range and every condition of existence is spelled out.

z3 and Coq both get their statements from here. A formula is a `Node` made of `all`, `some`,
`implies`, `and`, `or`, `unmet`, the ranges `period`, `amount` and `target`, and comparisons. Its
functions are total. Besides the model's there are `I`, the number of targets; `reach(n)`, the
chance of reaching period n; `last`, the last period or else 0; and `if_le(a, b, x)` and its like,
which are x or else 0. Each belongs to a *side*: a prime marks the second instance, and `CUT` an
instance whose horizon is cut at period T.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import OPPOSITES, where
from proofs_check.claims.ranges import is_bounded
from proofs_check.claims.writing import fresh_index, rebuilt, substituted

CUT = "°"
PRIMED_SIDE, CUT_SIDE = 1, 2
SLOTS = {name: forms[-1] for name, forms in terms.SLOTS.items()} | {"K": "nmi"}
RANGES = {"n": "period", "m": "amount", "j": "amount", "i": "target", "t": "whole"}
SIDED = frozenset([*SLOTS, "period", "amount", "target", "M", "I", "last", "reach"])
_BINDERS = ("all", "some", "sum", "fun")
_HIGHEST_POWER = 8
_NOT_POLYNOMIAL = ("sqrt", "exp", "log", "factorial", "binomial", "maximum", "minimum")


class Untranslatable(Exception):
    """The claim is not polynomial in the instance's numbers."""


def node(operation: str, *arguments: Node) -> Node:
    return Node(operation, arguments)


def number(value: Fraction | int) -> Node:
    return Node("number", (), "", Fraction(value))


def name(text: str) -> Node:
    return Node("name", (), text)


ZERO, ONE, UNITS, TARGETS, LAST = number(0), number(1), node("M"), node("I"), node("last")
BOUNDS = {"n": (ONE, LAST), "m": (ZERO, UNITS), "j": (ZERO, UNITS), "i": (ONE, TARGETS)}


@cache
def symbol_and_side(operation: str) -> tuple[str, int]:
    return operation.rstrip("'" + CUT), ("'" in operation) + CUT_SIDE * (CUT in operation)


def marked(symbol: str, side: int) -> str:
    return symbol + "'" * (side & PRIMED_SIDE) + CUT * (side >= CUT_SIDE)


@lru_cache(maxsize=1 << 12)
def placed(formula: Node, sides: tuple[int, int]) -> Node:
    """The formula said of these sides, in place of the first instance and the second."""

    def moved(part: Node) -> Node:
        symbol, side = symbol_and_side(part.operation)
        if symbol not in SIDED:
            return part
        return Node(marked(symbol, sides[side & PRIMED_SIDE] | side & CUT_SIDE), part.arguments)

    return rebuilt(formula, moved)


def given(premises: Sequence[Node], conclusion: Node) -> Node:
    return reduce(lambda rest, premise: node("implies", premise, rest), premises[::-1], conclusion)


def joined(word: str, parts: Sequence[Node]) -> Node:
    return reduce(lambda rest, part: node(word, part, rest), parts[::-1])


def _index(term: Node, slot: str, index: Node, guards: list[Node]) -> Node:
    least = int(slot != "m" and (terms.symbol_of(term), slot) != ("r", "i"))
    value, (is_above, is_below) = _value(index, guards), is_bounded(index, slot, least)
    if not terms.is_whole(index):
        guards.append(node("==", node("floor", value), value))
        value = node("floor", value)
    if not is_above:
        guards.append(node("<=", number(least), value))
    if not is_below and slot == "n":
        guards.append(node("<", ZERO, node("reach" + "'" * terms.is_primed(term), value)))
    elif not is_below:
        guards.append(node("<=", value, BOUNDS[slot][1]))
    return value


def _inverse(value: Node, guards: list[Node]) -> Node:
    if value.operation == "number" and value.value:
        return number(1 / value.value)
    guards.append(node("!=", value, ZERO))
    return node("inverse", value)


def _or_zero(term: Node, guards: Sequence[Node]) -> Node:
    for guard in reversed(guards):
        if guard.operation == "==":
            term = node("-", term, node("if_ne", *guard.arguments, term))
        else:
            choice = {"<=": "if_le", "<": "if_lt", "!=": "if_ne"}[guard.operation]
            term = node(choice, *guard.arguments, term)
    return term


def _sum(total: Node, guards: list[Node]) -> Node:
    """A term that does not exist adds 0. The periods have a sum only if they have an end."""
    (index, body), own = total.arguments, list[Node]()
    term, own = _value(body, own), list(dict.fromkeys(own))
    has_end = node("<=", ONE, LAST)
    guards += [has_end] * (index.text[0] == "n" or has_end in own)
    inner = [guard for guard in own if index.text in free_names(guard)]
    whole = node("sum", index, *BOUNDS[index.text[0]], _or_zero(term, inner))
    return _or_zero(whole, [guard for guard in own if guard not in (*inner, has_end)])


def _value(part: Node, guards: list[Node]) -> Node:
    """A number. The conditions under which it exists are added to `guards`."""
    operation = part.operation
    if (constant := terms.constant_value(part)) is not None:
        return number(constant)
    if operation == "name":
        return node(part.text) if part.text in SIDED else part
    if operation == "sum":
        return _sum(part, guards)
    if slots := terms.slots_of(part):
        at = [_index(part, *pair, guards) for pair in zip(slots, part.arguments, strict=True)]
        return node(operation, *[ONE] * (len(SLOTS[terms.symbol_of(part)]) - len(at)), *at)
    if operation in _NOT_POLYNOMIAL:
        raise Untranslatable(operation)
    first, *others = values = [_value(each, guards) for each in part.arguments]
    if operation == "/":
        return node("*", first, _inverse(others[0], guards))
    if operation == "**":
        power = others[0].value
        if others[0].operation != "number" or power.denominator > 1 or abs(power) > _HIGHEST_POWER:
            raise Untranslatable("a power that is not a small whole number")
        product = joined("*", [first] * abs(power.numerator) or [ONE])
        return product if power >= 0 else _inverse(product, guards)
    if operation == "ceil":
        return node("negative", node("floor", node("negative", first)))
    return joined(operation, values) if operation in ("min", "max") else node(operation, *values)


def _extremes(part: Node) -> list[Node]:
    if part.operation in ("maximum", "minimum"):
        return [part]
    return [x for each in part.arguments if part.operation != "sum" for x in _extremes(each)]


def _without_extreme(comparison: Node, extreme: Node) -> Node:
    """The comparison is met at some index that no other beats."""

    def swapped(part: Node) -> Node:
        if part is extreme or not part.arguments or part.operation == "sum":
            return best if part is extreme else part
        return node(part.operation, *map(swapped, part.arguments))

    index, body = extreme.arguments
    best = substituted(body, {index.text: (chosen := fresh_index(index.text[0], comparison))})
    beats = node(">" if extreme.operation == "maximum" else "<", body, best)
    is_best = node("unmet", node("exists", index, beats))
    return node("exists", chosen, node("and", is_best, swapped(comparison)))


def ranges_of(index: str, is_paired: bool) -> list[Node]:
    sides = ("", "'")[: 1 + (is_paired and index[0] == "n")] * (index[0] in RANGES)
    return [node(RANGES[index[0]] + prime, name(index)) for prime in sides]


def _formula(condition: Node, is_met: bool, is_paired: bool) -> Node:
    """That a condition of `meaning.where` is met, or that it is not."""
    operation, parts = condition.operation, condition.arguments
    if operation in RELATIONS and (extremes := _extremes(condition)):
        return _formula(_without_extreme(condition, extremes[0]), is_met, is_paired)
    if operation in RELATIONS:
        guards = list[Node]()
        sides = [_value(side, guards) for side in parts]
        guards = list(dict.fromkeys(guards))
        if is_met:
            return joined("and", [*guards, node(operation, *sides)])
        return given(guards, node(OPPOSITES[operation], *sides))
    if operation == "unmet":
        return _formula(parts[0], not is_met, is_paired)
    if operation == "exists":
        ranges, body = ranges_of(parts[0].text, is_paired), _formula(parts[1], is_met, is_paired)
        if is_met:
            return node("some", parts[0], joined("and", [*ranges, body]))
        return node("all", parts[0], given(ranges, body))
    if operation == "and" and not is_met:
        premises = [_formula(part, True, is_paired) for part in parts[:-1]]
        return given(premises, _formula(parts[-1], False, is_paired))
    return joined(operation if is_met else "and", [_formula(x, is_met, is_paired) for x in parts])


def value_of(expression: Node) -> Node:
    """An expression of the claim language as a number, wherever that exists."""
    return _value(expression, [])


@lru_cache(maxsize=1 << 10)
def formula_of(claim: Node) -> Node:
    """That the claim is false at no point: `all` of its free indices, and then a body."""
    is_paired, free = terms.has_primes(claim), claim.names() - SIDED - {"T"}
    names = sorted(free, key=lambda index: ("nmji".find(index[0]), index))
    ranges = [each for index in names for each in ranges_of(index, is_paired)]
    if is_paired and any(
        x.operation == "sum" and x.arguments[0].text[0] == "n" for x in claim.walk()
    ):
        raise Untranslatable("a sum over the periods of two instances")
    body = given(ranges, _formula(where(claim, False), False, is_paired))
    return node("all", *map(name, names), body)


def indices_and_body(formula: Node) -> tuple[list[str], Node]:
    return [index.text for index in formula.arguments[:-1]], formula.arguments[-1]


@lru_cache(maxsize=1 << 12)
def free_names(formula: Node) -> frozenset[str]:
    if formula.operation == "name":
        return frozenset([formula.text])
    found = frozenset[str]().union(*map(free_names, formula.arguments))
    if formula.operation in ("all", "some"):
        return found.difference(indices_and_body(formula)[0])
    return found - {formula.arguments[0].text} if formula.operation in ("sum", "fun") else found


@lru_cache(maxsize=1 << 12)
def symbols_in(formula: Node) -> frozenset[tuple[str, int]]:
    """The model's functions that occur, each with its side."""
    found = (symbol_and_side(part.operation) for part in formula.walk())
    return frozenset(pair for pair in found if pair[0] in SLOTS)


@lru_cache(maxsize=1 << 12)
def open_terms(formula: Node) -> tuple[Node, ...]:
    """The terms in which no index occurs that is bound within the formula."""
    found = [formula] if symbol_and_side(formula.operation)[0] in SLOTS else []
    found += [term for part in formula.arguments for term in open_terms(part)]
    if formula.operation in _BINDERS:
        found = [term for term in found if formula.arguments[0].text not in free_names(term)]
    return tuple(dict.fromkeys(found))


def instance(formula: Node, index: str, value: Node) -> Node:
    """With a value in place of an index. A bound name that would capture it is changed."""
    if index not in free_names(formula):
        return formula
    if formula.operation == "name":
        return value
    parts = formula.arguments
    if formula.operation in _BINDERS and parts[0].text in free_names(value):
        renamed = fresh_index(parts[0].text[0], formula, value)
        parts = (renamed, *parts[1:-1], instance(parts[-1], parts[0].text, renamed))
    return node(formula.operation, *(instance(part, index, value) for part in parts))


def instance_on(side: int) -> Node:
    """The instance itself, as an argument in a proof for Coq."""
    return node(marked("instance", side))


def reads_values(formula: Node) -> bool:
    return any(symbol in terms.SOLVED for symbol, _ in symbols_in(formula))
