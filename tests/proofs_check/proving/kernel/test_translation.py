"""A claim's formula is true of an instance exactly if brute force finds the claim false nowhere."""

import math
import operator as op
import re
from fractions import Fraction as F
from itertools import product
from random import Random

import pytest

from proofs_check.claims.terms import parse
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.translation import formula_of
from tests import conjectures, samples
from tests.brute_force import Missing, Truth

OPERATIONS = {"+": op.add, "-": op.sub, "*": op.mul, "negative": op.neg, "unmet": op.not_}
OPERATIONS |= {"<": op.lt, "<=": op.le, ">": op.gt, ">=": op.ge, "==": op.eq, "!=": op.ne}
OPERATIONS |= {"min": min, "max": max, "abs": abs, "floor": math.floor}
OPERATIONS |= {"and": op.and_, "or": op.or_, "implies": op.le}
TESTS = {"if_le": op.le, "if_lt": op.lt, "if_ne": op.ne}
# The formula's functions are total, so its truth must not depend on what they are outside.
JUNK = F(-7, 3)
MISSING_TERMS = [
    "k(n,m;i) <= k(n,m+1;i) and k(n,m;i) < M",
    "Vbar(n,m) > 0 and Vbar(n,m)/Vbar(n,m) == 1",
    "not (q(n+1) > 0 or m/(m - 1) < 0)",
    "sum(n, sum(j, R(n,i,m-j)/j)) >= U(1,m) + L(m)",
    "maximum(i, s(i,j+1)) > minimum(j, s(1,j)**2) or V(n,m/2;i) < floor(Vbar(n,m))",
    "exists(n2, abs(U(n2+1,m) - U(n,m)) <= ceil(q(n2)**-1) - 1)",
    "implies(forall(j, R(n,i+1,j) >= 0), r(n,i-1) < 1/2)",
    "sum(j, L(j/2) + q(n+1)) <= sum(i, sum(n, q(n+1)))**0 + m**1/2",
    "minimum(j, maximum(m, m - j*j)) + maximum(j, L(j-1)) >= ceil(M/3) - max(1, 2, m)",
    "sum(j, q(j)) >= 1/(1 - 1) or q(m)**2 < 1/2",
]


def value(part, truths, at):
    symbol, side = f.symbol_and_side(part.operation)
    truth = truths[side == f.SECOND]
    if symbol in ("name", "number"):
        return at[part.text] if symbol == "name" else part.value
    if symbol in ("all", "some", "sum"):
        names, bounds, body = f.binding(part)
        low, high = (int(value(x, truths, at)) for x in bounds) if bounds else (-1, 6)
        points = product(map(F, range(low, high + 1)), repeat=len(names))
        each = (value(body, truths, at | dict(zip(names, x, strict=True))) for x in points)
        return {"all": all, "some": any, "sum": sum}[symbol](each)
    if symbol == "implies" and not value(part.arguments[0], truths, at):
        return True
    parts = [value(x, truths, at) for x in part.arguments]
    if symbol in OPERATIONS:
        return OPERATIONS[symbol](*parts)
    if symbol in TESTS:
        return parts[2] if TESTS[symbol](*parts[:2]) else 0
    own = {"k": truth.k, "V": truth.v, "Vbar": truth.vbar, "U": truth.kept, "q": truth.q}
    own |= {"r": truth.r, "R": truth.reward, "L": truth.left, "s": truth.s}
    own |= {"M": lambda: truth.units, "I": lambda: len(truth.targets), "last": lambda: truth.last}
    own |= {"period": range(1, truth.last + 1).__contains__, "reach": lambda n: n <= truth.last}
    own |= {"amount": truth.amounts.__contains__, "target": truth.targets.__contains__}
    try:
        return (own | {"inverse": F(1).__truediv__})[symbol](*parts)
    except (Missing, ZeroDivisionError):
        return JUNK


@pytest.mark.long
@pytest.mark.parametrize("first", range(0, 300, 60))
def test_the_formula_says_what_the_claim_does(first):
    outcomes = []
    for seed in range(first, first + 60):
        rng, is_paired = Random(seed), seed % 4 == 0
        document = samples.wider_document(rng, ["finite"])
        claim = re.sub(r"\b([rR]'?)\(", r"\1(n,", conjectures.statement(rng, is_paired, depth=1))
        claim = claim if seed % 2 == 0 else rng.choice(MISSING_TERMS)
        truths = Truth.of(document), Truth.of(document | {"horizon": {"q": [1, "1/3"]}})
        if truths[0].last <= 6 and truths[0].units <= 6:
            outcomes.append(value(formula_of(parse(claim)), truths, {}))
            assert outcomes[-1] != truths[0].breaks(claim, truths[1]), (seed, claim)
    assert min(outcomes.count(True), outcomes.count(False)) > 10


WITHIN_REACH = "forall(n, n*q'(1) <= 3)"
ON_ONE_PAIR = [
    "n*q'(1) <= 3",
    WITHIN_REACH,
    "not exists(n, n*q'(1) > 3)",
    "maximum(n, n*q'(1)) == 3",
    f"forall(m, {WITHIN_REACH})",
    f"q'(1) < 0 or q'(1) < 0 or {WITHIN_REACH}",
    f"q'(1) < 0 or {WITHIN_REACH} or q'(1) < 0",
    f"not ({WITHIN_REACH} and q'(1) > 0)",
    f"not ({WITHIN_REACH} or q'(1) < 0)",
    "sum(j, j) + maximum(i, r(1,i)) == 7/2",
    "ceil(Vbar(1,m)/3) >= Vbar(1,m)/3 and min(m, 1, 2) + max(m, 1, 0) == m + 1",
    f"not ({WITHIN_REACH} and {WITHIN_REACH} and q'(1) > 0) or q'(1) < 0",
    f"exists(m, {WITHIN_REACH} and q'(1) > 0)",
    "r(0) == 1/2",
    "R(1,1,m/2) >= 0",
    "R(1,1,m-1) > 0",
    "q(n+1) == 1",
    "R(1,1,k(n+1,m;1)) >= 0 and k(n+1,m;1) <= m",
    "R(1,1,m-1) >= 0 and R(1,1,m+1) >= 0 and q(n+1) >= 0 and q(n-1) >= 0 and r(1,i+1) >= 0",
    "R(1,m) == R(1,1,m) and m**1 == m and (m+1)**-1 <= 1 and 1/q(n) >= 1",
    "sum(n, q(n)) == 4 and sum(j, q(j)) == 2",
]


@pytest.mark.parametrize("claim", ON_ONE_PAIR)
@pytest.mark.parametrize("wording", ["{}", "not ({})"])
def test_periods_are_those_that_both_reach_and_each_operation_keeps_its_meaning(claim, wording):
    claim = wording.format(claim)
    truths = [Truth([F(1, 2)], [[0, 1, 3]], q) for q in ([1, 1, 1, 1], [1, F(1, 3)])]
    is_broken = truths[0].breaks(claim, truths[1])
    formula = formula_of(parse(claim))
    assert (formula.operation, value(formula, truths, {})) == ("all", not is_broken)


@pytest.mark.parametrize(
    ("claim", "needs_an_end"),
    [
        ("q(n+1) <= 1", False),
        ("sum(j, q(j)) <= M", False),
        ("sum(n, q(n)) >= 0", True),
        ("sum(j, sum(n, q(n))) >= 0", True),
    ],
)
def test_only_a_sum_over_periods_asks_whether_the_horizon_ends(claim, needs_an_end):
    """The instances above all end, so they cannot show this."""
    formula = formula_of(parse(claim))
    guards = [part for part in formula.walk() if part.operation in ("<", "<=", "==")]
    assert any(f.LAST in guard.arguments for guard in guards) == needs_an_end


@pytest.mark.parametrize(
    "claim",
    [
        "m**9 >= 0",
        "2**m >= 0",
        "m**(1/2) >= 0",
        "sqrt(m) >= 0",
        "sum(n, q'(n)) >= 0",
        "sum(j, maximum(n, j)) >= 0",
        "sum(j, maximum(m, R(1,m+j))) >= 0",
    ],
)
def test_what_is_no_polynomial_has_no_formula(claim):
    with pytest.raises(f.Untranslatable):
        formula_of(parse(claim))
