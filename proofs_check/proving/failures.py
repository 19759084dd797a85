"""For a claim and a size, formulas of which one holds wherever the claim fails."""

import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from itertools import product

import z3

from exact.language.function_bounds import Undefined
from exact.language.syntax import Node
from proofs_check.claims.conjectures import free_ranges, parse
from proofs_check.claims.expressions import TERMS
from proofs_check.claims.paper import CLAIMS
from proofs_check.proving.statements import Term, fraction_of, greater, numeral
from proofs_check.proving.unrolling import Unrolled, increments

_OPERATIONS: dict[str, Callable[..., Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "negative": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "and": z3.And,
    "or": z3.Or,
    "not": z3.Not,
    "implies": z3.Implies,
    "max": lambda *parts: reduce(greater, parts),
    "min": lambda *parts: -reduce(greater, (-part for part in parts)),
    "abs": lambda part: greater(part, -part),
}


class Untranslatable(Exception):
    """The claim is not polynomial in the instance's numbers."""


def _in_period(claim: str, base: Unrolled, raised: Unrolled, n: int, strict: bool) -> list[Term]:
    """The ways to fail in period n. With `strict`, ties favour the claim."""
    amounts, targets = range(base.unknowns.units + 1), base.unknowns.targets
    vbar, states = [base.vbar[n, m] for m in amounts], list(product(amounts, targets))
    if claim == "lemma2":
        rows = [
            increments(vbar),
            *(increments([base.v[n, m, i] for m in amounts]) for i in targets),
        ]
        return [x < 0 for row in rows for x in row] + [
            x > 0 for row in rows for x in increments(row)
        ]
    if claim == "lemma3":
        pairs = zip(increments(vbar), increments([raised.vbar[n, m] for m in amounts]), strict=True)
        return [low > high for low, high in pairs]
    if claim == "theorem1":
        falls = [base.k(n, m - 1, i) > base.k(n, m, i, largest=strict) for m, i in states if m]
        jumps = [base.k(n, m, i) > base.k(n, m - 1, i, largest=strict) + 1 for m, i in states if m]
        return falls + jumps
    if claim == "theorem2":
        return [raised.k(n, m, i) > base.k(n, m, i, largest=strict) for m, i in states if m]
    if claim == "corollary":
        return [
            base.k(n - 1, m, i) > base.k(n, m, i, largest=strict) for m, i in states if m and n > 1
        ]
    raise Untranslatable


def _constant(term: Term) -> Fraction:
    value = z3.simplify(term)
    if not z3.is_rational_value(value):
        raise Untranslatable
    return fraction_of(value)


def _look_up(symbol: str, indices: list[Fraction], base: Unrolled) -> Term:
    unknowns = base.unknowns
    if any(index.denominator != 1 for index in indices):
        raise Undefined
    at = dict(zip(TERMS[symbol], map(int, indices), strict=True))
    n, m, i = at.get("n", 1), at.get("m", 0), at.get("i", 1)
    is_target = i in unknowns.targets or (symbol, i) == ("r", 0)
    if not (1 <= n <= unknowns.periods and 0 <= m <= unknowns.units and is_target):
        raise Undefined
    if symbol in ("r", "R"):
        return unknowns.r[i] if symbol == "r" else unknowns.rewards[i][m]
    if symbol in ("V", "Vbar"):
        return base.v[n, m, i] if symbol == "V" else base.vbar[n, m]
    return base.q(n) if symbol == "q" else base.k(n, m, i)


def _translated(node: Node, at: Mapping[str, int], base: Unrolled) -> Term:
    if node.operation == "number":
        return numeral(node.value)
    if node.operation == "name":
        return z3.RealVal(base.unknowns.units if node.text == "M" else at[node.text])
    parts = [_translated(part, at, base) for part in node.arguments]
    if node.operation in TERMS:
        return _look_up(node.operation, list(map(_constant, parts)), base)
    if node.operation == "/":
        if not _constant(parts[1]):
            raise Undefined
        return parts[0] / parts[1]
    if node.operation not in _OPERATIONS:
        raise Untranslatable
    return _OPERATIONS[node.operation](*parts)


def failures(claim: str, base: Unrolled, raised: Unrolled, strict: bool) -> Iterator[Term]:
    """Formulas of which one holds if the claim fails; for a conjecture, strictly or not."""
    unknowns = base.unknowns
    periods = range(1, unknowns.periods + 1)
    if claim in CLAIMS:
        for n in periods:
            found = _in_period(claim, base, raised, n, strict)
            yield from (z3.And(base.reaches(n), failure) for failure in found)
        return
    tree = parse(claim)
    ranges = free_ranges(tree, periods, unknowns.units, len(unknowns.targets))
    for indices in product(*ranges.values()):
        try:
            yield z3.Not(_translated(tree, dict(zip(ranges, indices, strict=True)), base))
        except Undefined:
            continue
