"""Equation (4') and `sum`, for any number of targets, by two principles of finite sums.

A mean is at most its largest term with a positive weight. And a sum is positive, or not negative,
only if its largest term is. Either names one new target, at which (3') can then be applied.
The combinations are read off the claim's comparisons; any others would be as sound.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.terms import is_primed, linear, sort_of, symbol_of
from proofs_check.proving import smt_text as smt
from proofs_check.proving.smt_text import Index
from proofs_check.proving.theory import EQUATION_4, ONE, TARGETS, UNITS, ZERO, Theory
from proofs_check.proving.translation import Scope

# How the Vbar of a comparison are opened: as one mean, period by period, or each on its own; or as
# a sum over the targets, less nothing, its first or second part's U, or the rest of the comparison.
# With "now", only the Vbar of the earliest period are opened.
WAYS = ("mean", "periods", "each", "now", "now-first", "sum", "sum-first", "sum-second", "sum-rest")
_MOST_COMBINATIONS = 4


class _Part(NamedTuple):
    """A multiple of Vbar(n, m), of r(0) if there is no m, or of a `sum`."""

    factor: str
    side: int = 0
    n: Index = ONE
    m: Index | None = None
    total: Node | None = None


def _parts(theory: Theory, node: Node, scope: Scope, factor: str) -> Iterator[_Part]:
    operation, arguments, side = node.operation, node.arguments, scope.sides[is_primed(node)]

    def value(part: Node) -> smt.Value:
        return theory.number(part, scope, [])

    if operation == "sum":
        yield _Part(factor, total=node)
    elif symbol_of(node) == "Vbar" or (
        symbol_of(node) == "r" and linear(arguments[-1]) == {"": Fraction(0)}
    ):
        at = [x for x in map(value, arguments) if isinstance(x, Index)]
        if len(at) == len(arguments):
            yield _Part(factor, side, *(at if symbol_of(node) == "Vbar" else at[:-1]))  # type: ignore[arg-type]
    elif operation in ("+", "-", "negative"):
        for position, part in enumerate(reversed(arguments)):
            is_taken = operation != "+" and not position
            yield from _parts(theory, part, scope, f"(- {factor})" if is_taken else factor)
    elif operation == "/":
        yield from _parts(
            theory, arguments[0], scope, f"(/ {factor} {smt.real(value(arguments[1]))})"
        )
    elif operation == "*":
        for inner, outer in (arguments[::-1], arguments):
            found = list(_parts(theory, inner, scope, smt.multiplied(factor, value(outer))))
            if any(part.m or part.total for part in found) or (found and inner is arguments[0]):
                yield from found
                return
        yield from _parts(theory, arguments[1], scope, smt.multiplied(factor, value(arguments[0])))


def _combined(theory: Theory, parts: Sequence[_Part], symbol: str, *target: Index) -> str:
    """The parts with V, U or Vbar in the place of Vbar; r(0) is the mean of 1 for none, else 0."""
    return smt.added(
        *(
            smt.multiplied(part.factor, theory.apply(symbol, part.side, part.n, part.m, *target))
            if part.m
            else smt.multiplied(
                part.factor,
                {"U": ONE, "V": ZERO}.get(symbol) or theory.apply("r", part.side, part.n, ZERO),
            )
            for part in parts
        )
    )


def _by_weights(theory: Theory, parts: Sequence[_Part], by_period: bool) -> list[list[_Part]]:
    groups = defaultdict(list)
    for part in parts:
        if not part.total:
            period = part.n if by_period or "r" not in theory.setting.constant else None
            groups[theory.key("r", part.side), period].append(part)
    return list(groups.values())


def _exist(theory: Theory, parts: Sequence[_Part]) -> str:
    return smt.all_of(
        *(theory.state_exists(p.side, p.n, p.m or ZERO) for p in parts if not p.total)
    )


def _state_mean(theory: Theory, parts: Sequence[_Part]) -> None:
    """Some target, or none, has a positive chance and does at least as well as the mean."""
    i, mean = theory.unknown("i*"), _combined(theory, parts, "Vbar")
    at_none, at_target = _combined(theory, parts, "U"), _combined(theory, parts, "V", i)
    cases = [
        smt.all_of(
            smt.related(theory.apply("r", parts[0].side, parts[0].n, index), ">", ZERO),
            smt.related(mean, "<=", value),
        )
        for index, value in ((ZERO, at_none), (i, at_target))
    ]
    fact = smt.all_of(smt.within(ONE, i, TARGETS), smt.any_of(*cases))
    theory.add(smt.implies(_exist(theory, parts), fact), EQUATION_4, f"the extreme target {i}")


def _state_sum(
    theory: Theory,
    parts: Sequence[_Part],
    scope: Scope,
    way: str,
    gap: str,
    pinned: Sequence[Index],
) -> None:
    """Vbar - b = r_0 (U - b) + the sum of r_i (V - b), for any b, since the r's sum to 1."""
    sums = [(part.factor, part.total) for part in parts if part.total]
    sort = sort_of(sums[0][1].arguments[0].text) if sums else "i"
    sums = [(factor, node) for factor, node in sums if sort_of(node.arguments[0].text) == sort]
    groups = _by_weights(theory, parts, False) if sort == "i" else []
    means = [_combined(theory, group, "Vbar") for group in groups]
    kept = [_combined(theory, group, "U") for group in groups]
    totals = [smt.multiplied(factor, theory.number(node, scope, [])) for factor, node in sums]
    bases = ["0.0"] * len(groups)
    if groups and way == "sum-rest":
        bases[0] = smt.minus(smt.added(*means, *totals), gap)
    elif groups and way != "sum":
        chosen = 0 if way == "sum-first" else len(groups) - 1
        bases = [
            kept[chosen] if at == chosen else f"(- {kept[chosen]})" for at in range(len(groups))
        ]

    def chance(group: Sequence[_Part], i: Index) -> str:
        return theory.apply("r", group[0].side, group[0].n, i)

    def term(at: Index) -> str:
        found = [
            smt.multiplied(chance(group, at), smt.minus(_combined(theory, group, "V", at), base))
            for group, base in zip(groups, bases, strict=True)
        ]
        for factor, node in sums:
            name, body = node.arguments[0].text, node.arguments[1]
            summand = theory.summand(name, body, scope.with_values({name: at}))
            found.append(smt.multiplied(factor, summand))
        return smt.added(*found)

    for group, mean, base, none in zip(groups, means, bases, kept, strict=True):
        idle = smt.multiplied(chance(group, ZERO), smt.minus(none, base))
        totals.append(smt.minus(mean, smt.added(base, idle)))
    low, high = (ONE, TARGETS) if sort == "i" else (ZERO, UNITS)
    largest, rest = theory.unknown("i*" if sort == "i" else "j*"), smt.added(*totals)
    is_other = [smt.within(low, largest, high)]
    for position, index in enumerate(pinned if sort == "i" else ()):
        is_new = (smt.related(index, "!=", earlier) for earlier in pinned[:position])
        counts = smt.all_of(smt.within(low, index, high), *is_new)
        rest = smt.minus(rest, smt.either(counts, term(index), "0.0"))
        is_other.append(smt.related(largest, "!=", index))
    facts = [
        smt.implies(
            smt.related(rest, sign, ZERO), smt.all_of(*is_other, f"({sign} {term(largest)} 0.0)")
        )
        for sign in (">", ">=")[: 1 + (len(is_other) == 1)]
    ]
    place = f"the largest term {largest}"
    theory.add(smt.implies(_exist(theory, parts), smt.all_of(*facts)), EQUATION_4, place)


def state_averages(theory: Theory, way: str, pinned: Sequence[Index]) -> bool:
    """Open the comparisons met so far in this way. False if that adds nothing new."""
    combinations: dict[tuple[_Part, ...], tuple[Scope, str]] = {}
    for node, scope, sign in list(theory.comparisons):
        gap = Node("-", node.arguments)
        # What is asserted, or denied, makes the gap large in one direction; equality in both.
        directions = {"<": [-sign], ">": [sign]}.get(node.operation[0], [1, -1])
        for direction in directions:
            if parts := tuple(_parts(theory, gap, scope, smt.numeral(direction))):
                signed = smt.multiplied(Index(direction), theory.number(gap, scope, []))
                combinations.setdefault(parts, (scope, signed))
    before = len(theory.facts)
    for parts, (scope, signed) in list(combinations.items())[-_MOST_COMBINATIONS:]:
        if way.startswith("now"):
            earliest = min((part.n.constant for part in parts if part.m), default=0)
            now = [part for part in parts if part.total or (part.m and part.n.constant == earliest)]
            if now and len(now) < len(parts):
                _state_sum(theory, now, scope, way.replace("now", "sum"), signed, pinned)
            continue
        groups = _by_weights(theory, parts, way == "periods")
        is_plain = len(groups) == 1 and len(groups[0]) == len(parts)
        if way.startswith("sum"):
            is_repeated = way == "sum-second" and len(groups) < 2
            if (not is_plain or pinned or way == "sum-first") and not is_repeated:
                _state_sum(theory, parts, scope, way, signed, pinned)
        elif way == "mean" or len(parts if way == "each" else groups) > 1:
            for group in [[part] for g in groups for part in g] if way == "each" else groups:
                _state_mean(theory, group)
    return len(theory.facts) > before
