"""All instances of one size as real unknowns, with (3') and (4') written out in full."""

from collections.abc import Iterator, Set
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from typing import Any

import z3

from exact.model.hypotheses import CONCAVE, MONOTONE_Q, NONDECREASING
from proofs_check.generation.editable_instance import Draft
from proofs_check.proving.statements import Term, fraction_of, greater


def increments(values: list[Term]) -> list[Term]:
    return [after - before for before, after in pairwise(values)]


class Unknowns:
    """The r and R of one size as real unknowns. Targets count from 1; r[0] is for none."""

    def __init__(self, units: int, targets: int, periods: int) -> None:
        self.units, self.periods, self.targets = units, periods, range(1, targets + 1)
        chances = [z3.Real(f"r_{i}") for i in self.targets]
        self.r = [1 - z3.Sum(chances), *chances]
        self.rewards = {
            i: [z3.RealVal(0), *(z3.Real(f"R_{i}_{j}") for j in range(1, units + 1))]
            for i in self.targets
        }

    def conditions(self, dropped: Set[str]) -> Iterator[Term]:
        yield from (r >= 0 for r in self.r)
        for row in self.rewards.values():
            steps = increments(row)
            if NONDECREASING not in dropped:
                yield from (step >= 0 for step in steps)
            if CONCAVE not in dropped:
                yield from (before >= after for before, after in pairwise(steps))


class Unrolled:
    """The solution under q's of its own. Those of the listed periods may be 0 too."""

    def __init__(self, unknowns: Unknowns, letter: str) -> None:
        self.unknowns, last = unknowns, unknowns.periods
        self.qs = [z3.Real(f"{letter}_{n}") for n in range(1, last)]
        self.totals: dict[tuple[int, int, int], list[Term]] = {}
        self.v: dict[tuple[int, int, int], Term] = {}
        self.vbar: dict[tuple[int, int], Term] = {}
        amounts = range(unknowns.units + 1)
        for n in range(last, 0, -1):
            kept = [self.q(n) * self.vbar[n + 1, m] if m and n < last else 0 for m in amounts]
            for m, i in product(amounts, unknowns.targets):
                self.totals[n, m, i] = [unknowns.rewards[i][j] + kept[m - j] for j in range(m + 1)]
                self.v[n, m, i] = reduce(greater, self.totals[n, m, i])
            for m in amounts:
                outcomes = [kept[m], *(self.v[n, m, i] for i in unknowns.targets)]
                self.vbar[n, m] = z3.Sum([r * x for r, x in zip(unknowns.r, outcomes, strict=True)])

    def q(self, n: int) -> Term:
        return self.qs[n - 1] if n <= len(self.qs) else z3.RealVal(0)

    def conditions(self, dropped: Set[str]) -> Iterator[Term]:
        yield from (z3.And(q >= 0, q <= 1) for q in self.qs)
        if MONOTONE_Q not in dropped:
            yield from (before >= after for before, after in pairwise(self.qs))

    def reaches(self, n: int) -> Term:
        return z3.And([q > 0 for q in self.qs[: n - 1]])

    def k(self, n: int, m: int, i: int, *, largest: bool = False) -> Term:
        """The smallest maximiser, or else the largest."""
        *others, (last, _) = list(enumerate(self.totals[n, m, i]))[:: -1 if largest else 1]
        chosen = z3.RealVal(last)
        for j, total in reversed(others):
            chosen = z3.If(total >= self.v[n, m, i], z3.RealVal(j), chosen)
        return chosen


def draft_of(model: Any, base: Unrolled, raised: Unrolled | None) -> Draft:
    """A model as a draft, yet to be checked, since irrational numbers are rounded."""

    def numbers(terms: list[Term]) -> tuple[Fraction, ...]:
        values = (model.eval(term, model_completion=True) for term in terms)
        return tuple(fraction_of(x.approx(20) if z3.is_algebraic_value(x) else x) for x in values)

    rewards = tuple(numbers(row[1:]) for row in base.unknowns.rewards.values())
    larger = numbers(raised.qs) if raised else None
    return Draft(numbers(base.unknowns.r[1:]), rewards, numbers(base.qs), (), larger)
