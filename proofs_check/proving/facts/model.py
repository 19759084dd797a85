"""All that is assumed of an instance, and of the functions in a formula.

Each axiom is true at any indices whatever, and is a lemma of the same name in coq/Axioms.v. Here t
and t2 are any whole numbers, and x, y and z any real ones.
"""

from dataclasses import replace
from functools import cache
from itertools import permutations

from exact.language import syntax
from exact.language.syntax import Node
from proofs_check.claims import terms
from proofs_check.claims.writing import rebuilt
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet, Source
from proofs_check.proving.facts.polynomials import Polynomial

_EARNED = "R(n,i,{0}) + s(i,{0})*U(n,m-{0})".format
# By name: the statement, and the reason that a reader is given. A dash marks what is routine.
AXIOMS = {
    "attained": (f"V(n,m;i) == {_EARNED('k(n,m;i)')}", "(3')"),
    "optimal": (f"{_EARNED('j')} <= V(n,m;i)", "(3')"),
    "smallest": (f"implies(j < k(n,m;i), {_EARNED('j')} < V(n,m;i))", "(3'), k being smallest"),
    "affordable": ("0 <= k(n,m;i) <= m", "-the range of k"),
    "mean": ("Vbar(n,m) == r(n,0)*U(n,m) + sum(i, r(n,i)*V(n,m;i))", "-(4')"),
    "kept": ("U(n,m) == q(n)*Vbar(n+1,m) + (1 - q(n))*L(m)", "the definition of U"),
    "kept_last": ("implies(reach(n+1) <= 0, U(n,m) == L(m))", "the definition of U"),
    "sizes": ("0 <= M and 1 <= I", "-the ranges"),
    "q_range": ("0 <= q(n) <= 1", "-q being a probability"),
    "r_range": ("implies(0 <= t <= I, 0 <= r(n,t) <= 1)", "-r being a probability"),
    "r_total": ("r(n,0) + sum(i, r(n,i)) == 1", "-the r's summing to 1"),
    "s_range": ("0 <= s(i,j) <= 1", "-s being a probability"),
    "R_zero": ("R(n,i,0) == 0", "-R(0) being 0"),
    "goes_on": (
        "implies(0 < q(n), 0 < reach(n+1)) and implies(0 < reach(n+1), 0 < q(n))",
        "-the horizon ending at the first q of 0",
    ),
    "first_period": ("implies(t <= 1, 0 < reach(t))", "-the ranges"),
    "earlier_period": ("implies(t <= t2 and 0 < reach(t2), 0 < reach(t))", "-the ranges"),
    "last_period": ("implies(1 <= last, 0 < reach(last) and reach(last+1) <= 0)", "-the ranges"),
    "has_last": ("implies(reach(t) <= 0, 1 <= last)", "-the ranges"),
    "may_end": ("exists(n2, n <= n2 and q(n2) < 1)", "q not being 1 for ever"),
    "cut_late": ("1 <= T", "-the ranges"),
    "cut_q": (
        "implies(t < T, q_cut(t) == q(t)) and implies(T <= t, q_cut(t) == 0)",
        "-the cut at T",
    ),
    "cut_reach": (
        "implies(0 < reach_cut(t), 0 < reach(t) and t <= T) "
        "and implies(0 < reach(t) and t <= T, 0 < reach_cut(t))",
        "-the cut at T",
    ),
    "of_max": (
        "x <= max(x, y) and y <= max(x, y) and (max(x, y) <= x or max(x, y) <= y)",
        "-the definition of max",
    ),
    "of_min": (
        "min(x, y) <= x and min(x, y) <= y and (x <= min(x, y) or y <= min(x, y))",
        "-the definition of min",
    ),
    "of_abs": (
        "x <= abs(x) and -x <= abs(x) and (abs(x) <= x or abs(x) <= -x)",
        "-the definition of abs",
    ),
    "of_floor": ("floor(x) <= x < floor(x) + 1", "-the definition of floor"),
    "of_inverse": ("x*(1/x) == 1", "-division"),
    **{
        f"of_{choice}": (
            f"implies(x {test} y, {choice}(x, y, z) == z) "
            f"and implies(not x {test} y, {choice}(x, y, z) == 0)",
            "-the meaning of if(test, then, else)",
        )
        for choice, test in (("if_le", "<="), ("if_lt", "<"), ("if_ne", "!="))
    },
    "scaled": ("implies(x == y, z*x == z*y)", "-multiplying both sides"),
    "product": ("implies(0 <= x and 0 <= y, 0 <= x*y)", "the sign of a product"),
    "strict_product": ("implies(0 < x and 0 < y, 0 < x*y)", "the sign of a product"),
}
# The axioms to state wherever a function occurs, with the names of its arguments.
_ABOUT = {
    "q": {"q_range": "n", "goes_on": "n"},
    "r": {"r_range": "nt"},
    "R": {"R_zero": "nij"},
    "s": {"s_range": "ij"},
    "k": {"affordable": "nmi"},
    "last": {"last_period": ""},
    **{x: {f"of_{x}": "xyz"} for x in ("max", "min", "abs", "floor", "inverse")},
    **{x: {f"of_{x}": "xyz"} for x in ("if_le", "if_lt", "if_ne")},
}
_NAMES = (*terms.INDICES, "M", "I", "last", "T", "t", "t2", "x", "y", "z")
_ARITIES = {**terms.ARITIES, "reach": 1, "reach_cut": 1, "q_cut": 1}
_ARITIES |= dict.fromkeys(("if_le", "if_lt", "if_ne"), 3)


@cache
def formula_of_axiom(name: str) -> Node:
    tree = syntax.parse(AXIOMS[name][0], _NAMES, _ARITIES, statement=True)
    return f.formula_of(
        rebuilt(tree, lambda x: replace(x, operation=x.operation.replace("_cut", f.CUT)))
    )


@cache
def axiom(name: str, side: int) -> tuple[Source, Node]:
    words, sides = AXIOMS[name][1], (side, side)
    source = Source(name, words.lstrip("-"), words[0] == "-", sides=sides, is_axiom=True)
    return source, f.placed(formula_of_axiom(name), sides)


def state_axiom(facts: FactSet, name: str, side: int = 0, **values: Polynomial) -> None:
    facts.apply(*axiom(name, side), values)


def state_cut(facts: FactSet) -> None:
    """The q's of a cut horizon, in terms of those of the whole."""
    for (symbol, side), found in list(facts.pool.items()):
        for (t,) in list(found) if symbol in ("q", "reach") and side >= f.CUT_SIDE else ():
            state_axiom(facts, f"cut_{symbol}", side - f.CUT_SIDE, t=t)
            state_axiom(facts, "cut_late")


def state_definitions(facts: FactSet) -> None:
    """What each function that occurs is, and how the periods that occur are ordered."""
    state_axiom(facts, "sizes")
    state_cut(facts)
    for (symbol, side), found in list(facts.pool.items()):
        for name, names in _ABOUT.get(symbol, {}).items():
            for arguments in list(found):
                state_axiom(facts, name, side, **dict(zip(names, arguments, strict=False)))
    state_cut(facts)
    for side in (0, f.PRIMED_SIDE):
        periods = [t for (t,) in facts.pool["reach", side]]
        for t in periods:
            state_axiom(facts, "first_period", side, t=t)
            if facts.pool["last", side]:
                state_axiom(facts, "has_last", side, t=t)
        for t, later in permutations(periods, 2):
            # Of periods a fixed distance apart, the nearest are enough.
            is_implied = (gap := later - t).is_constant and (
                gap.constant < 0 or (gap.constant > 1 and t + 1 in periods)
            )
            if not is_implied:
                state_axiom(facts, "earlier_period", side, t=t, t2=later)
