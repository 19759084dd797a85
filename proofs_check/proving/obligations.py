"""The steps of each proof. docs/proofs.md says how they fit together.

W is Vbar(n+1, .), U is q_n W, V is V(n, .; i) and k its smallest maximiser. A name that ends in 2
belongs to the larger sequence of q's. A step assumes its premises, at the indices listed, and
nothing else; a wrong choice of indices can lose a proof but cannot make one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import z3

from exact.model.hypotheses import CONCAVE, MONOTONE_Q, RESTRICTIONS
from proofs_check.proving.statements import (
    M,
    Statement,
    Term,
    concave,
    defined,
    given,
    greater,
    locally_concave,
    maximum,
    nondecreasing,
    nonincreasing,
    probabilities,
    product_grows,
    sequence,
    steeper,
    step,
)


@dataclass(frozen=True)
class Step:
    """A goal, and its premises: statements paired with the indices at which they are used."""

    name: str
    summary: str
    premises: Sequence[tuple[Sequence[Statement], Sequence[Term]]]
    goal: Term

    def statements(self) -> Iterator[Statement]:
        return (statement for statements, _ in self.premises for statement in statements)

    def instances(self) -> Iterator[tuple[Statement, list[Term]]]:
        for statements, indices in self.premises:
            yield from ((each, list(each.instances(indices))) for each in statements)


m, n, a = z3.Ints("m n a")
q, q2, r = z3.Reals("q q2 r")
R, W, W2, S, S2, T, T2, Q = map(sequence, ("R", "W", "W2", "S", "S2", "T", "T2", "Q"))
low, high = maximum(R), maximum(R, "2")
U, V, k, U2, V2, k2 = low.kept, low.v, low.k, high.kept, high.v, high.k

CONCAVE_REWARDS = concave(R).by_hypothesis(CONCAVE)
NEAR = [m, m + 1, m + 2]


def _room(units: int) -> Statement:
    """Stated outright, so that premises that can be met are met where the goal has content."""
    return given(f"0 <= m <= M - {units}", z3.And(m >= 0, m + units <= M))


def _well_shaped(f: Term) -> Term:
    return z3.And(nondecreasing(f).at(m), locally_concave(f).at(m))


def lemma2() -> Iterator[Step]:
    zero = defined(W, "0", lambda _: 0)
    shaped = [nondecreasing(W), concave(W)]
    yield Step(
        "base",
        "after the last period, Vbar = 0 has the shape",
        [([zero, _room(1)], NEAR)],
        _well_shaped(W),
    )
    scaling = [given("q >= 0", q >= 0), defined(U, "q W", lambda x: q * W(x)), _room(1)]
    yield Step("scale", "scaling by q keeps the shape", [(shaped + scaling, NEAR)], _well_shaped(U))
    yield Step(
        "rises",
        "V is nondecreasing if U is",
        [(low.definition(), [m, m + 1, k(m)]), ([nondecreasing(U), _room(1)], [m - k(m)])],
        nondecreasing(V).at(m),
    )
    first, last = k(m), k(m + 2)
    yield Step(
        "maximum",
        "V is concave if R and U are",
        [
            (low.definition(), [*NEAR, first, first + 1, last, last - 1]),
            ([CONCAVE_REWARDS], [first, last - 1]),
            ([concave(U), _room(2)], [m - first, m + 1 - last]),
        ],
        locally_concave(V).at(m),
    )
    mixing = [given("r >= 0", r >= 0), defined(T, "S + r V", lambda x: S(x) + r * V(x)), _room(1)]
    parts = [statement(f) for f in (S, V) for statement in (nondecreasing, concave)]
    yield Step(
        "mix", "adding one more type keeps the shape", [(parts + mixing, NEAR)], _well_shaped(T)
    )
    reached = given(
        "the increment at m is at most that at a <= m", z3.And(a >= 0, a <= m, concave(V).at(a, m))
    )
    yield Step(
        "chain",
        "concavity between neighbours extends to any two points",
        [([reached, locally_concave(V), _room(2)], [m])],
        concave(V).at(a, m + 1),
    )


def theorem1() -> Iterator[Step]:
    here, there = k(m), k(m + 1)
    choices = (low.definition(), [m, m + 1, here, here - 1, here + 1, there, there - 1, there + 1])
    yield Step(
        "lower",
        "k(m) <= k(m+1) if U is concave",
        [choices, ([concave(U), _room(1)], [m - here, m - there])],
        here <= there,
    )
    yield Step(
        "upper",
        "k(m+1) <= k(m) + 1 if R is concave",
        [choices, ([CONCAVE_REWARDS, _room(1)], [here, there - 1])],
        there <= here + 1,
    )


def _scaling(less: Term, more: Term) -> list[tuple[list[Statement], list[Term]]]:
    scaled = [
        defined(U, f"{less} W", lambda x: less * W(x)),
        defined(U2, f"{more} W2", lambda x: more * W2(x)),
    ]
    return [
        ([*scaled, nondecreasing(W), steeper(W2, W), _room(1)], [m, m + 1]),
        ([product_grows(less, more)], [step(W, m), step(W2, m)]),
    ]


def lemma3() -> Iterator[Step]:
    zeros = [defined(f, "0", lambda _: 0) for f in (W, W2)]
    yield Step(
        "base",
        "after the last period, both Vbar are 0",
        [([*zeros, _room(1)], NEAR)],
        steeper(W2, W).at(m),
    )
    larger = given("0 <= q <= q2", z3.And(q >= 0, q <= q2))
    yield Step(
        "product",
        "a product of larger factors is larger",
        [([larger], [])],
        product_grows(q, q2).at(*z3.Reals("x y")),
    )
    yield Step(
        "scale",
        "a larger q keeps increments larger",
        [([larger], []), *_scaling(q, q2)],
        steeper(U2, U).at(m),
    )
    more, less = k(m + 1), k2(m)
    yield Step(
        "maximum",
        "V2 is steeper than V if U2 is steeper than U",
        [
            (low.definition() + high.definition(), [m, m + 1, more, more - 1, less, less + 1]),
            ([CONCAVE_REWARDS], [less, more - 1]),
            ([concave(U), steeper(U2, U), _room(1)], [m - more, m - less]),
        ],
        steeper(V2, V).at(m),
    )
    mixing = [
        *(given("r >= 0", r >= 0), steeper(S2, S), steeper(V2, V), _room(1)),
        defined(T, "S + r V", lambda x: S(x) + r * V(x)),
        defined(T2, "S2 + r V2", lambda x: S2(x) + r * V2(x)),
    ]
    yield Step(
        "mix", "adding one more type keeps the order", [(mixing, NEAR[:2])], steeper(T2, T).at(m)
    )


def theorem2() -> Iterator[Step]:
    less, more = k(m), k2(m)
    yield Step(
        "order",
        "k2 <= k if U2 is steeper than U",
        [
            (low.definition() + high.definition(), [m, less, less + 1, more, more - 1]),
            ([CONCAVE_REWARDS], [less, more - 1]),
            ([concave(U), steeper(U2, U), _room(0)], [m - less - 1, m - more]),
        ],
        more <= less,
    )


def corollary() -> Iterator[Step]:
    """Period n takes the part of the larger sequence, and period n + 1 that of the smaller."""
    last = [defined(W, "0", lambda _: 0), nondecreasing(W2), _room(1)]
    yield Step(
        "base", "the last Vbar is steeper than the 0 after it", [(last, NEAR)], steeper(W2, W).at(m)
    )
    falling = [
        nonincreasing(Q).by_hypothesis(MONOTONE_Q),
        probabilities(Q),
        given("n >= 1", n >= 1),
    ]
    yield Step(
        "scale",
        "q_n Vbar(n+1) is steeper than q_(n+1) Vbar(n+2)",
        [(falling, [n, n + 1]), *_scaling(Q(n + 1), Q(n))],
        steeper(U2, U).at(m),
    )


def converse() -> Iterator[Step]:
    """One unit; type 1 has probability e and pays x, type 2 has probability 1 - e and pays 1."""
    e, x, w, next_w, any_q = z3.Reals("e x w next_w any_q")
    choice = [
        given("0 < q < q2 <= 1", z3.And(q > 0, q < q2, q2 <= 1)),
        given("e = (q2 - q)/(2 q2)", 2 * q2 * e == q2 - q),
        given("x is halfway between q and q2 (1 - e)", 2 * x == q + q2 * (1 - e)),
    ]
    valid = z3.And(e > 0, e < 1, x > 0, x < 1)
    yield Step("valid", "e is a probability, and 0 < x < 1", [(choice, [])], valid)

    mean = e * greater(x, any_q * w) + (1 - e) * greater(z3.RealVal(1), any_q * w)
    ranges = given("w and any_q are in [0, 1]", z3.And(w >= 0, w <= 1, any_q >= 0, any_q <= 1))
    yield Step(
        "bounds",
        "1 - e <= Vbar(., 1) <= 1 in every period",
        [([given("0 < e < 1 and 0 < x < 1", valid), ranges], [])],
        z3.And(mean >= 1 - e, mean <= 1),
    )
    bounded = [given(f"1 - e <= {v} <= 1", z3.And(v >= 1 - e, v <= 1)) for v in (w, next_w)]
    yield Step(
        "breaks",
        "type 1 is strictly taken at n, and strictly passed at n + 1",
        [(choice + bounded, [])],
        z3.And(x > q * w, x < q2 * next_w),
    )


# Each proof's own steps, and the proofs whose results or steps it builds on.
PROOFS = {
    "lemma2": (lemma2, ()),
    "theorem1": (theorem1, ("lemma2",)),
    "lemma3": (lemma3, ("lemma2",)),
    "theorem2": (theorem2, ("lemma2", "lemma3")),
    "corollary": (corollary, ("lemma2", "lemma3", "theorem2")),
    "converse": (converse, ()),
}
# What the form of each proof's steps takes for granted. U = q W has no salvage, and R + U sure
# survival. The R and r of a step are those of one period, except where two periods play its parts.
FORMS = dict.fromkeys(PROOFS, RESTRICTIONS[2:]) | dict.fromkeys(
    ("corollary", "converse"), RESTRICTIONS
)
