"""A claim as a formula, which says that the claim is false at no point.

A term of a claim exists only under some conditions, its *guards*: its indices are whole and within
their ranges, and no denominator is 0. `claims.meaning` says what a claim means where a term is
missing. Here the guards are written into the formula.
"""

from collections.abc import Sequence
from functools import reduce

from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import OPPOSITES, where
from proofs_check.claims.writing import fresh_index, substituted
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import ONE, ZERO, Untranslatable, node

_HIGHEST_POWER = 8
_EXTREMES = ("maximum", "minimum")
_NOT_POLYNOMIAL = ("sqrt", "exp", "log", "factorial", "binomial", "if")
# Each `if` in a comparison doubles its length.
_MOST_CHOICES = 6
_HAS_AN_END = node("<=", ONE, f.LAST)


def formula_of(claim: Node) -> Node:
    """`all` of the claim's free indices, and then a body that starts with their ranges."""
    is_paired = terms.has_primes(claim)
    if is_paired and any(map(_sums_over_periods, claim.walk())):
        raise Untranslatable("a sum over the periods of two instances")
    indices = sorted(claim.names() - f.SIDED, key=lambda index: ("nmji".index(index[0]), index))
    ranges = [each for index in indices for each in _ranges(index, is_paired)]
    body = _formula(where(claim, False), is_met=False, is_paired=is_paired)
    return node("all", *map(f.name, indices), f.given(ranges, body))


def value_of(expression: Node) -> Node:
    """An expression of the claim language as a number, which is right wherever that exists."""
    return _value(expression, [])


def _sums_over_periods(part: Node) -> bool:
    return part.operation == "sum" and terms.sort_of(part.arguments[0].text) == terms.PERIOD


def _ranges(index: str, is_paired: bool) -> list[Node]:
    """Between two instances, a period is one that both reach."""
    ranges = [node(f.RANGES[index[0]], f.name(index))]
    if is_paired and terms.sort_of(index) == terms.PERIOD:
        ranges.append(node("period" + f.SECOND, f.name(index)))
    return ranges


def _formula(condition: Node, is_met: bool, is_paired: bool) -> Node:
    """That a condition of `meaning.where` is met, or that it is not."""
    operation, parts = condition.operation, condition.arguments
    if operation in RELATIONS:
        if choices := _outermost(condition, ["if"]):
            return _formula(_without_choice(condition, choices[0]), is_met, is_paired)
        if extremes := _outermost(condition, _EXTREMES):
            return _formula(_without_extreme(condition, extremes[0]), is_met, is_paired)
        return _comparison(condition, is_met)
    if operation == "unmet":
        return _formula(parts[0], not is_met, is_paired)
    if operation == "exists":
        index, subject = parts
        ranges = _ranges(index.text, is_paired)
        body = _formula(subject, is_met, is_paired)
        if is_met:
            return node("some", index, f.joined("and", [*ranges, body]))
        return node("all", index, f.given(ranges, body))
    if is_met:
        return f.joined(operation, [_formula(part, True, is_paired) for part in parts])
    if operation == "or":
        return f.joined("and", [_formula(part, False, is_paired) for part in parts])
    # Not all are met: if the others are, then the last is not.
    others = [_formula(part, True, is_paired) for part in parts[:-1]]
    return f.given(others, _formula(parts[-1], False, is_paired))


def _comparison(comparison: Node, is_met: bool) -> Node:
    guards: list[Node] = []
    sides = [_value(side, guards) for side in comparison.arguments]
    guards = list(dict.fromkeys(guards))
    if is_met:
        return f.joined("and", [*guards, node(comparison.operation, *sides)])
    return f.given(guards, node(OPPOSITES[comparison.operation], *sides))


def _outermost(part: Node, operations: Sequence[str]) -> list[Node]:
    """The parts with one of these operations that lie beneath no other, and no quantifier."""
    if part.operation in operations:
        return [part]
    if part.operation in QUANTIFIERS:
        return []
    return [found for each in part.arguments for found in _outermost(each, operations)]


def _replaced(part: Node, old: Node, new: Node) -> Node:
    """Not beneath a quantifier, where the same text may mean something else."""
    if part is old:
        return new
    if not part.arguments or part.operation in QUANTIFIERS:
        return part
    return node(part.operation, *(_replaced(each, old, new) for each in part.arguments))


def _cases(whole: Node, choice: Node) -> list[tuple[Node, Node]]:
    """For each outcome of the test of an `if`: where it has that, and the whole there."""
    if sum(part.operation == "if" for part in whole.walk()) > _MOST_CHOICES:
        raise Untranslatable("so many ifs")
    test, then, otherwise = choice.arguments
    return [
        (where(test, outcome), _replaced(whole, choice, value))
        for outcome, value in ((True, then), (False, otherwise))
    ]


def _without_choice(comparison: Node, choice: Node) -> Node:
    return node("or", *(node("and", *case) for case in _cases(comparison, choice)))


def _without_extreme(comparison: Node, extreme: Node) -> Node:
    """The comparison is met at some index that no other beats."""
    index, body = extreme.arguments
    chosen = fresh_index(index.text[0], comparison)
    best = substituted(body, {index.text: chosen})
    beats = node(">" if extreme.operation == "maximum" else "<", body, best)
    is_best = node("unmet", node("exists", index, beats))
    return node("exists", chosen, node("and", is_best, _replaced(comparison, extreme, best)))


def _value(part: Node, guards: list[Node]) -> Node:
    """A number. The conditions under which it exists are added to `guards`."""
    operation = part.operation
    constant = terms.constant_value(part)
    if constant is not None:
        return f.number(constant)
    if operation == "name":
        return node(part.text) if part.text in f.SIDED else part
    if operation == "sum":
        return _sum(part, guards)
    if operation in _EXTREMES:
        return _extreme(part)
    if operation in _NOT_POLYNOMIAL or terms.symbol_of(part) in terms.BOUNDS:
        raise Untranslatable(operation)
    if terms.parameter_in(part):
        if part.arguments:
            raise Untranslatable("a list")
        return node(operation)
    if terms.slots_of(part):
        return _term(part, guards)
    values = [_value(each, guards) for each in part.arguments]
    if operation == "/":
        return node("*", values[0], _inverse(values[1], guards))
    if operation == "**":
        return _power(values[0], values[1], guards)
    if operation == "ceil":
        return node("negative", node("floor", node("negative", values[0])))
    if operation in ("min", "max"):
        return f.joined(operation, values)
    return node(operation, *values)


def _term(term: Node, guards: list[Node]) -> Node:
    slots = zip(terms.slots_of(term), term.arguments, strict=True)
    indices = [_index(term, slot, index, guards) for slot, index in slots]
    if len(indices) < f.FUNCTIONS[terms.symbol_of(term)]:
        indices.insert(0, ONE)  # r(i) and R(i,j) are the same in every period
    return node(term.operation, *indices)


def _index(term: Node, slot: str, index: Node, guards: list[Node]) -> Node:
    """A guard is left out if the form of the index shows that it is met."""
    least = terms.least_index(term, slot)
    value = _value(index, guards)
    if not terms.is_whole(index):
        guards.append(node("==", node("floor", value), value))
        value = node("floor", value)
    is_large_enough, is_small_enough = terms.is_in_range(term, slot, index)
    if not is_large_enough:
        guards.append(node("<=", f.number(least), value))
    if not is_small_enough:
        if slot == "n":
            _, side = f.symbol_and_side(term.operation)
            guards.append(node("<", ZERO, node("reach" + side, value)))
        else:
            guards.append(node("<=", value, f.BOUNDS[slot][1]))
    return value


def _inverse(value: Node, guards: list[Node]) -> Node:
    if value.operation == "number" and value.value != 0:
        return f.number(1 / value.value)
    guards.append(node("!=", value, ZERO))
    return node("inverse", value)


def _power(base: Node, exponent: Node, guards: list[Node]) -> Node:
    power = exponent.value
    if exponent.operation != "number" or power.denominator > 1 or abs(power) > _HIGHEST_POWER:
        raise Untranslatable("a power that is not a small whole number")
    if power == 0:
        return ONE
    product = f.joined("*", [base] * abs(power.numerator))
    return product if power > 0 else _inverse(product, guards)


def _sum(total: Node, guards: list[Node]) -> Node:
    """A term that does not exist adds 0. The periods have a sum only if they have an end."""
    index, body = total.arguments
    own: list[Node] = []
    term = _term_of_a_sum(body, own)
    if _sums_over_periods(total) or _HAS_AN_END in own:
        guards.append(_HAS_AN_END)
    own = [guard for guard in dict.fromkeys(own) if guard != _HAS_AN_END]
    of_one_term = [guard for guard in own if index.text in f.free_names(guard)]
    of_every_term = [guard for guard in own if guard not in of_one_term]
    whole = node("sum", index, *f.BOUNDS[index.text[0]], _or_zero(term, of_one_term))
    return _or_zero(whole, of_every_term)


def _extreme(extreme: Node) -> Node:
    """As a number, for use within a sum. Its range must be finite, and all its terms must exist."""
    index, body = extreme.arguments
    guards: list[Node] = []
    term = _value(body, guards)
    if guards or terms.sort_of(index.text) == terms.PERIOD:
        raise Untranslatable(f"this {extreme.operation} within a sum")
    bounds = f.BOUNDS[index.text[0]]
    if extreme.operation == "maximum":
        return node("greatest", index, *bounds, term)
    return node("negative", node("greatest", index, *bounds, node("negative", term)))


def _term_of_a_sum(body: Node, guards: list[Node]) -> Node:
    """With an `if`, it is the sum of two cases, each 0 outside its own, and so has no guards."""
    choices = _outermost(body, ["if"])
    if not choices:
        return _value(body, guards)
    cases = []
    for condition, there in _cases(body, choices[0]):
        own: list[Node] = []
        term = _term_of_a_sum(there, own)
        if term != ZERO:
            cases.append(_where_met(condition, _or_zero(term, _finite(own))))
    return f.joined("+", cases or [ZERO])


def _finite(guards: Sequence[Node]) -> list[Node]:
    if _HAS_AN_END in guards:
        raise Untranslatable("a sum over the periods within an if within a sum")
    return list(dict.fromkeys(guards))


def _where_met(condition: Node, term: Node) -> Node:
    """The term where a condition of `meaning.where` is met, and 0 elsewhere."""
    operation, parts = condition.operation, condition.arguments
    if operation in RELATIONS:
        guards: list[Node] = []
        left, right = (_value(side, guards) for side in parts)
        if operation in (">", ">="):
            operation, left, right = operation.replace(">", "<"), right, left
        return _or_zero(term, [*_finite(guards), node(operation, left, right)])
    if operation == "and":
        return reduce(lambda inner, part: _where_met(part, inner), reversed(parts), term)
    if operation == "or":
        # It is not met exactly where no part is.
        unmet = reduce(lambda inner, part: node("-", inner, _where_met(part, inner)), parts, term)
        return node("-", term, unmet)
    raise Untranslatable("a quantifier in the test of an if within a sum")


def _or_zero(term: Node, guards: Sequence[Node]) -> Node:
    """The term where the guards are met, and 0 elsewhere."""
    for guard in reversed(guards):
        if guard.operation == "==":
            term = node("-", term, node("if_ne", *guard.arguments, term))
        else:
            choice = {"<=": "if_le", "<": "if_lt", "!=": "if_ne"}[guard.operation]
            term = node(choice, *guard.arguments, term)
    return term
