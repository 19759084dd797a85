"""Everything that a proof may assume, each written once as a statement about all indices.

A sequence is a function from the integers to the reals, of which only the values at 0..M matter.
"""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any  # a z3 expression
Function: TypeAlias = Callable[[Term], Term]

M = z3.Int("M")


@dataclass(frozen=True)
class Statement:
    """A statement about all indices; `at` gives its formula at some of them."""

    text: str
    at: Callable[..., Term]
    # The paper's hypothesis that this is, if it is one.
    hypothesis: str | None = None

    def instances(self, indices: Sequence[Term]) -> Iterator[Term]:
        arity = len(inspect.signature(self.at).parameters)
        return (self.at(*chosen) for chosen in product(indices, repeat=arity))

    def by_hypothesis(self, hypothesis: str) -> "Statement":
        return replace(self, hypothesis=hypothesis)


def sequence(name: str) -> Function:
    return z3.Function(name, z3.IntSort(), z3.RealSort())  # type: ignore[no-any-return]


def step(f: Function, a: Term) -> Term:
    return f(a + 1) - f(a)


def greater(one: Term, other: Term) -> Term:
    return z3.If(one >= other, one, other)


def given(text: str, formula: Term) -> Statement:
    return Statement(text, lambda: formula)


def defined(f: Function, text: str, value: Function) -> Statement:
    return Statement(f"{f} = {text}", lambda a: f(a) == value(a))


def nondecreasing(f: Function) -> Statement:
    return Statement(
        f"{f} is nondecreasing", lambda a: z3.Implies(z3.And(a >= 0, a < M), step(f, a) >= 0)
    )


def concave(f: Function) -> Statement:
    return Statement(
        f"{f} is concave",
        lambda a, b: z3.Implies(z3.And(a >= 0, a <= b, b < M), step(f, b) <= step(f, a)),
    )


def locally_concave(f: Function) -> Statement:
    """Concavity between neighbours, from which the obligation lemma2.chain leads to the rest."""
    return Statement(f"{f} is concave between neighbours", lambda a: concave(f).at(a, a + 1))


def steeper(high: Function, low: Function) -> Statement:
    return Statement(
        f"each increment of {high} is at least that of {low}",
        lambda a: z3.Implies(z3.And(a >= 0, a < M), step(low, a) <= step(high, a)),
    )


def product_grows(less: Term, more: Term) -> Statement:
    """No hypothesis but arithmetic, which the obligation lemma3.product proves."""
    return Statement(
        f"if 0 <= {less} <= {more} and 0 <= x <= y, then {less} x <= {more} y",
        lambda x, y: z3.Implies(
            z3.And(less >= 0, less <= more, x >= 0, x <= y), less * x <= more * y
        ),
    )


def nonincreasing(q: Function) -> Statement:
    return Statement(f"{q} is nonincreasing in n", lambda n: z3.Implies(n >= 1, q(n + 1) <= q(n)))


def probabilities(q: Function) -> Statement:
    return Statement(f"each {q}(n) is in [0, 1]", lambda n: z3.And(q(n) >= 0, q(n) <= 1))


@dataclass(frozen=True)
class Maximum:
    """Equation (3') for one type of target, with `kept` for q_n Vbar(n+1, .)."""

    rewards: Function
    kept: Function
    v: Function
    k: Function

    def total(self, m: Term, j: Term) -> Term:
        return self.rewards(j) + self.kept(m - j)

    def definition(self) -> list[Statement]:
        v, k, sum_ = self.v, self.k, f"{self.rewards}(j) + {self.kept}(m-j)"
        attained = Statement(
            f"{v}(m) = {sum_} at j = {k}(m), which is in 0..m",
            lambda m: z3.Implies(
                z3.And(m >= 0, m <= M), z3.And(k(m) >= 0, k(m) <= m, v(m) == self.total(m, k(m)))
            ),
        )
        greatest = Statement(
            f"{sum_} <= {v}(m) for j in 0..m, and strictly so for j < {k}(m)",
            lambda m, j: z3.Implies(
                z3.And(j >= 0, j <= m, m <= M),
                z3.And(self.total(m, j) <= v(m), z3.Implies(j < k(m), self.total(m, j) < v(m))),
            ),
        )
        return [attained, greatest]


def maximum(rewards: Function, suffix: str = "") -> Maximum:
    k = z3.Function(f"k{suffix}", z3.IntSort(), z3.IntSort())
    return Maximum(rewards, sequence(f"U{suffix}"), sequence(f"V{suffix}"), k)
