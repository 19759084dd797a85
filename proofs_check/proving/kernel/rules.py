"""All that is taken for granted, of an instance and of numbers.

Each rule holds for any values of its variables, and on any side. It is also the lemma of the same
name in coq/rules, where it is proved from the definitions. The tests have Coq confirm that the two
say the same.

The variables f and g stand for functions, P for a property, and D for one of the three ranges. The
others stand for real numbers. A rule with a `witness` says that some whole number makes it true.
total(u, low, high, x) is the sum of x for u from low to high, and greatest(...) its largest
term. q_cut and reach_cut are those of the horizon that is cut after period T.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from exact.language import syntax
from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f

RANGE_VARIABLE = "D"
_RANGES = ("period", "amount", "target", "whole")
_OPERATIONS = {"forall": "all", "exists": "some", "not": "unmet", "total": "sum"}
_OPERATIONS |= {"q_cut": "q" + f.CUT, "reach_cut": "reach" + f.CUT}
_ARITIES = f.FUNCTIONS | dict.fromkeys(_RANGES, 1) | {"total": 4, "greatest": 4}
_ARITIES |= {"q_cut": 1, "reach_cut": 1}


@dataclass(frozen=True)
class Rule:
    """If all that is `given` holds, `then` this does."""

    name: str
    variables: str
    given: Sequence[str]
    then: str
    reason: str
    witness: str = ""

    @cached_property
    def formula(self) -> Node:
        """`all` of its variables and then its witness, if it has one."""
        names = [*self.variables.split(), *self.witness.split()]
        body = f.given([_read(text, names) for text in self.given], _read(self.then, names))
        return f.node("all", *map(f.name, names), body)


def is_function(variable: str) -> bool:
    return variable[0] in "fgPD"


def _read(text: str, variables: Sequence[str]) -> Node:
    """The text as it stands. Unlike a claim, it gets no guards."""
    functions = [variable for variable in variables if is_function(variable)]
    names = (*variables, "u", "n2", "m2", "i2", "T", "M", "I", "last")
    arities = _ARITIES | dict.fromkeys(functions, (1, 2, 3))
    predicates = (*_RANGES, "P", RANGE_VARIABLE)

    def as_formula(part: Node) -> Node:
        if part.operation == "number":
            return f.number(part.value)
        if part.operation == "name":
            return f.node(part.text) if part.text in f.SIDED else part
        if part.operation in functions:
            return f.node("apply", f.name(part.operation), *part.arguments)
        if part.operation in ("and", "or"):
            return f.joined(part.operation, part.arguments)
        return f.node(_OPERATIONS.get(part.operation, part.operation), *part.arguments)

    tree = syntax.parse(text, names, arities, statement=True, predicates=predicates)
    return f.rebuilt(tree, as_formula)


_STATE = ("period(n)", "amount(m)", "target(i)")
_CHOICE = ("period(n)", "amount(m)", "amount(j)", "target(i)")

_EQUATIONS = [
    Rule(
        "attained",
        "n m i",
        _STATE,
        "V(n,m,i) == R(n,i,k(n,m,i)) + s(i,k(n,m,i))*U(n,m-k(n,m,i))",
        "By (3'), V is a maximum over j, and k attains it.",
    ),
    Rule(
        "optimal",
        "n m j i",
        [*_CHOICE, "0 <= m - j"],
        "R(n,i,j) + s(i,j)*U(n,m-j) <= V(n,m,i)",
        "By (3'), no j that one can afford earns more than V.",
    ),
    Rule(
        "smallest",
        "n m j i",
        [*_CHOICE, "j < k(n,m,i)"],
        "R(n,i,j) + s(i,j)*U(n,m-j) < V(n,m,i)",
        "k is the smallest j that attains V.",
    ),
    Rule(
        "affordable",
        "n m i",
        _STATE,
        "0 <= k(n,m,i) <= m",
        "k is one of the j in (3').",
    ),
    Rule(
        "mean",
        "n m",
        ["period(n)", "amount(m)"],
        "Vbar(n,m) == r(n,0)*U(n,m) + total(u, 1, I, r(n,u)*V(n,m,u))",
        "This is (4').",
    ),
    Rule(
        "kept",
        "n m",
        ["period(n)", "amount(m)", "0 < reach(n+1)"],
        "U(n,m) == q(n)*Vbar(n+1,m) + (1 - q(n))*L(m)",
        "This is the definition of U.",
    ),
    Rule(
        "kept_last",
        "n m",
        ["period(n)", "amount(m)", "reach(n+1) <= 0"],
        "U(n,m) == L(m)",
        "In the last period q is 0.",
    ),
]

_POLICIES = [
    Rule("spend_range", "n m i", _STATE, "0 <= spend(n,m,i) <= m", "A policy spends what it has."),
    Rule(
        "followed",
        "n m i",
        _STATE,
        "W(n,m,i) == R(n,i,spend(n,m,i)) + s(i,spend(n,m,i))*Wkept(n,m-spend(n,m,i))",
        "This is (3'), with the policy's choice in place of the best.",
    ),
    Rule(
        "followed_mean",
        "n m",
        ["period(n)", "amount(m)"],
        "Wbar(n,m) == r(n,0)*Wkept(n,m) + total(u, 1, I, r(n,u)*W(n,m,u))",
        "This is (4').",
    ),
    Rule(
        "followed_kept",
        "n m",
        ["period(n)", "amount(m)", "0 < reach(n+1)"],
        "Wkept(n,m) == q(n)*Wbar(n+1,m) + (1 - q(n))*L(m)",
        "This is the definition of Wkept.",
    ),
    Rule(
        "followed_last",
        "n m",
        ["period(n)", "amount(m)", "reach(n+1) <= 0"],
        "Wkept(n,m) == L(m)",
        "In the last period q is 0.",
    ),
    Rule(
        "mistake",
        "n m",
        [
            "period(n)",
            "amount(m)",
            "Wbar(n,m) < Vbar(n,m)",
            "1 <= last or"
            " (forall(n2, implies(period(n2), implies(0 < reach(n2+1), q(n2+1) <= q(n2))))"
            " and forall(n2, implies(period(n2), forall(m2, implies(amount(m2),"
            " forall(i2, implies(target(i2), R(n2,i2,m2) <= R(1,i2,m2))))))))",
        ],
        "exists(n2, period(n2) and exists(m2, amount(m2) and exists(i2, target(i2) and"
        " R(n2,i2,spend(n2,m2,i2)) + s(i2,spend(n2,m2,i2))*U(n2,m2-spend(n2,m2,i2))"
        " < V(n2,m2,i2))))",
        "A policy that attains every maximum in (3') can lose only what it puts off for ever. That"
        " is nothing if the horizon ends, or if q never rises and the rewards are bounded.",
    ),
]

_DATA = [
    Rule("sizes", "", [], "0 <= M and 1 <= I", "There is at least one target."),
    Rule("q_range", "n", ["period(n)"], "0 <= q(n) <= 1", "q is a probability."),
    Rule(
        "r_range",
        "n t",
        ["period(n)", "whole(t)", "0 <= t <= I"],
        "0 <= r(n,t) <= 1",
        "r is a probability.",
    ),
    Rule(
        "r_total",
        "n",
        ["period(n)"],
        "r(n,0) + total(u, 1, I, r(n,u)) == 1",
        "One target appears, or none.",
    ),
    Rule("s_range", "i j", ["amount(j)", "target(i)"], "0 <= s(i,j) <= 1", "s is a probability."),
    Rule("R_zero", "n i", ["period(n)", "target(i)"], "R(n,i,0) == 0", "Nothing earns nothing."),
]

_HORIZONS = [
    Rule(
        "goes_on",
        "n",
        ["period(n)"],
        "implies(0 < q(n), 0 < reach(n+1)) and implies(0 < reach(n+1), 0 < q(n))",
        "reach(n+1) is reach(n) q(n).",
    ),
    Rule(
        "first_period",
        "t",
        ["whole(t)", "t <= 1"],
        "0 < reach(t)",
        "Up to period 1, reach is a product of no q's, which is 1.",
    ),
    Rule(
        "earlier_period",
        "t t2",
        ["whole(t)", "whole(t2)", "t <= t2 and 0 < reach(t2)"],
        "0 < reach(t)",
        "reach never rises.",
    ),
    Rule("reach_first", "", [], "reach(1) == 1", "Period 1 is always reached."),
    Rule("reach_next", "n", ["period(n)"], "reach(n+1) == reach(n)*q(n)", "By definition."),
    Rule("reach_range", "t", [], "0 <= reach(t) <= 1", "It is a product of probabilities."),
    Rule("reach_falls", "t t2", ["t <= t2"], "reach(t2) <= reach(t)", "No q is above 1."),
    Rule(
        "last_period",
        "",
        ["1 <= last"],
        "0 < reach(last) and reach(last+1) <= 0",
        "This is the definition of the last period.",
    ),
    Rule(
        "has_last",
        "t",
        ["whole(t)", "reach(t) <= 0"],
        "1 <= last",
        "If some period is not reached, there is a last one that is.",
    ),
    Rule(
        "may_end",
        "n",
        ["period(n)"],
        "exists(n2, period(n2) and n <= n2 and q(n2) < 1)",
        "Data in which q is 1 for ever are no instance. A verdict that needs this says so.",
    ),
    Rule("cut_late", "", [], "1 <= T", "The first cut is after period 1."),
    Rule(
        "cut_q",
        "t",
        ["whole(t)"],
        "implies(t < T, q_cut(t) == q(t)) and implies(T <= t, q_cut(t) == 0)",
        "This is the definition of a cut.",
    ),
    Rule(
        "cut_reach",
        "t",
        ["whole(t)"],
        "implies(0 < reach_cut(t), 0 < reach(t) and t <= T)"
        " and implies(0 < reach(t) and t <= T, 0 < reach_cut(t))",
        "A cut keeps the periods up to T.",
    ),
]

_NUMBERS = [
    Rule(
        "of_max",
        "x y",
        [],
        "x <= max(x, y) and y <= max(x, y) and (max(x, y) <= x or max(x, y) <= y)",
        "By definition.",
    ),
    Rule(
        "of_min",
        "x y",
        [],
        "min(x, y) <= x and min(x, y) <= y and (x <= min(x, y) or y <= min(x, y))",
        "By definition.",
    ),
    Rule(
        "of_abs",
        "x",
        [],
        "x <= abs(x) and -x <= abs(x) and (abs(x) <= x or abs(x) <= -x)",
        "By definition.",
    ),
    Rule("of_floor", "x", [], "floor(x) <= x < floor(x) + 1", "By definition."),
    Rule("of_inverse", "x", ["x != 0"], "x*inverse(x) == 1", "By definition."),
    Rule(
        "of_if_le",
        "x y z",
        [],
        "implies(x <= y, if_le(x, y, z) == z) and implies(x > y, if_le(x, y, z) == 0)",
        "By definition.",
    ),
    Rule(
        "of_if_lt",
        "x y z",
        [],
        "implies(x < y, if_lt(x, y, z) == z) and implies(x >= y, if_lt(x, y, z) == 0)",
        "By definition.",
    ),
    Rule(
        "of_if_ne",
        "x y z",
        [],
        "implies(x != y, if_ne(x, y, z) == z) and implies(x == y, if_ne(x, y, z) == 0)",
        "By definition.",
    ),
    Rule("scaled", "x y z", ["x == y"], "z*x == z*y", "Both sides are multiplied alike."),
    Rule("product", "x y", ["0 <= x and 0 <= y"], "0 <= x*y", "The rule of signs."),
    Rule("strict_product", "x y", ["0 < x and 0 < y"], "0 < x*y", "The rule of signs."),
    Rule("equal1", "f x y", ["x == y"], "f(x) == f(y)", "A function has one value."),
    Rule(
        "equal2",
        "f x y x2 y2",
        ["x == y", "x2 == y2"],
        "f(x, x2) == f(y, y2)",
        "A function has one value.",
    ),
    Rule(
        "equal3",
        "f x y x2 y2 x3 y3",
        ["x == y", "x2 == y2", "x3 == y3"],
        "f(x, x2, x3) == f(y, y2, y3)",
        "A function has one value.",
    ),
]

_QUANTIFIERS = [
    Rule("all_instance", "P t", ["forall(u, P(u))"], "P(t)", "What holds of all holds of t."),
    Rule("some_instance", "P t", ["P(t)"], "exists(u, P(u))", "What holds of t holds of some."),
    Rule(
        "some_witness",
        "D P",
        ["exists(u, D(u) and P(u))"],
        "D(t) and P(t)",
        "Take an example, if there is one. It is whole, as it lies in a range.",
        witness="t",
    ),
    Rule(
        "all_witness",
        "D P",
        ["implies(D(t), P(t))"],
        "forall(u, implies(D(u), P(u)))",
        "Take a counterexample, if there is one. It is whole, as it lies in a range.",
        witness="t",
    ),
    Rule(
        "boundary",
        "P",
        ["P(0)"],
        "amount(t) and P(t) and implies(t + 1 <= M, not P(t+1))",
        "Go up from 0 for as long as P holds.",
        witness="t",
    ),
    Rule(
        "onset",
        "P",
        ["period(last)", "P(last)"],
        "period(t) and P(t) and implies(1 <= t - 1, not P(t-1))",
        "Go back from the last period for as long as P holds.",
        witness="t",
    ),
]

_SUMS = [
    Rule(
        "set_apart",
        "low high f t",
        ["whole(t - low)", "low <= t", "t <= high"],
        "total(u, low, high, f(u)) == f(t) + total(u, low, high, if_ne(u, t, f(u)))",
        "A sum is one of its terms plus the others.",
    ),
    Rule(
        "largest_term",
        "low high f",
        ["whole(low)", "low <= high"],
        "low <= t and t <= high and implies(0 < total(u, low, high, f(u)), 0 < f(t))"
        " and implies(0 <= total(u, low, high, f(u)), 0 <= f(t))",
        "Take the largest term. The sum is at most that times the number of terms.",
        witness="t",
    ),
    Rule(
        "extreme_target",
        "n x y f",
        ["period(n)", "x == r(n,0)*y + total(u, 1, I, r(n,u)*f(u))"],
        "(0 < r(n,0) and x <= y) or (target(t) and 0 < r(n,t) and x <= f(t))",
        "A mean x is at most the best of the outcomes that have a positive chance.",
        witness="t",
    ),
    Rule(
        "below_greatest",
        "low high f t",
        ["whole(t - low)", "low <= t", "t <= high"],
        "f(t) <= greatest(u, low, high, f(u))",
        "By definition.",
    ),
    Rule(
        "greatest_attained",
        "low high f",
        ["whole(low)", "low <= high"],
        "low <= t and t <= high and greatest(u, low, high, f(u)) == f(t)",
        "By definition.",
        witness="t",
    ),
    Rule(
        "by_parts",
        "f g high",
        ["total(u, 1, high, f(u)*g(u)) < 0"],
        "1 <= t and t <= high"
        " and (g(t) - if_lt(1, t, g(t-1)))*total(u, 1, high, if_le(t, u, f(u))) < 0",
        "Take g as 0 before 1. By parts, the sum is that of its steps times the tails of f.",
        witness="t",
    ),
    Rule(
        "by_parts_twice",
        "f g high",
        ["whole(high)", "total(u, 1, high, f(u)*g(u)) < 0"],
        "1 <= t and t <= high and (g(t) - if_lt(1, t, g(t-1)) - if_lt(t, high, g(t+1) - g(t)))"
        "*total(u, 1, high, min(u, t)*f(u)) < 0",
        "Take g as 0 before 1, and as level after the end. Then g(u) is the sum over t of"
        " min(u, t) times the fall of its slope at t.",
        witness="t",
    ),
    Rule(
        "telescoped",
        "g f high",
        ["whole(high)", "1 <= high", "g(1) < total(u, 1, high, f(u))"],
        "1 <= t and t <= high and implies(t + 1 <= high, g(t) - g(t+1) < f(t))"
        " and implies(high <= t, g(t) < f(t))",
        "g(1) is the sum of the g(t) - g(t+1), with g = 0 past the end. So some f(t) exceeds that.",
        witness="t",
    ),
]

RULES = {
    rule.name: rule
    for group in (_EQUATIONS, _POLICIES, _DATA, _HORIZONS, _NUMBERS, _QUANTIFIERS, _SUMS)
    for rule in group
}
MOST_COMBINED = 24


def _combined(count: int) -> Rule:
    numbers = range(1, count + 1)
    sums = " + ".join(f"x{k}*total(u,low,high,f{k}(u))" for k in numbers)
    terms = " + ".join(f"x{k}*f{k}(u)" for k in numbers)
    return Rule(
        f"combined{count}",
        " ".join(["low high", *(f"x{k} f{k}" for k in numbers)]),
        [],
        f"0 + {sums} == total(u, low, high, 0 + {terms})",
        "Multiples of sums are added term by term.",
    )


RULES |= {rule.name: rule for rule in map(_combined, range(1, MOST_COMBINED + 1))}
