"""Equation (3') and the definition of U, at the states that occur.

V(n,m;i) is at least each total R(n,i,j) + s(i,j) U(n,m-j), equals that at j = k, and exceeds those
at a smaller j. This only chooses the j at which to say so; the kernel states the facts.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.polynomials import Polynomial, constant
from proofs_check.proving.tactics.definitions import state_cut
from proofs_check.proving.tactics.fact_sets import FactSet
from proofs_check.proving.theories.lemmas import Choices

_MOST_COMPLETED = 70
_ZERO = constant(0)
_KEPT = {"U": ("kept", "kept_last"), "Wkept": ("followed_kept", "followed_last")}


class State(NamedTuple):
    side: str
    n: Polynomial
    m: Polynomial
    i: Polynomial


def states_in(facts: FactSet) -> list[State]:
    found = (State(side, *at) for symbol in ("V", "k") for side, at in facts.terms_of(symbol))
    return list(dict.fromkeys(found))


def _borrowed(
    facts: FactSet, state: State, others: Sequence[State], choices: Choices
) -> list[Polynomial]:
    """The j that spend as much as is optimal in another state, or that keep as much."""
    tried = []
    for other in others:
        if other == state:
            continue
        k = facts.term("k", *other)
        gap = state.m - other.m
        is_next = other._replace(m=state.m) == state and gap.is_constant and abs(gap.constant) == 1
        if choices >= Choices.EXCHANGES or (choices is Choices.NEIGHBOURS and is_next):
            tried.append(k)
            if is_next or choices is Choices.ALL:
                tried.append(k + gap)
        if choices is Choices.ALL and other.i != state.i:
            tried += [k - 1, k + 1]
    return tried


def state_maxima(
    facts: FactSet,
    states: Sequence[State],
    choices: Choices,
    named: Sequence[Polynomial],
    reads_k: bool,
) -> None:
    """V is earned at k, and no j earns more."""
    is_crowded = choices is Choices.NEIGHBOURS and len(states) >= 3
    tries_the_ends = choices >= Choices.ENDS and not is_crowded
    for state in states:
        side, n, m, i = state
        k = facts.term("k", *state)
        facts.use_rule("attained", side, n=n, m=m, i=i)
        tried = [_ZERO, m, *named] if tries_the_ends else []
        tried += _borrowed(facts, state, states, choices)
        if reads_k and choices in (Choices.NEIGHBOURS, Choices.ALL):
            tried += [k - 1, k + 1]
        for j in tried:
            facts.use_rule("optimal", side, n=n, m=m, i=i, j=j)
            facts.use_rule("smallest", side, n=n, m=m, i=i, j=j)


def state_kept(facts: FactSet) -> None:
    for symbol, rules in _KEPT.items():
        for (side, (n, m)), rule in product(facts.terms_of(symbol), rules):
            facts.use_rule(rule, side, n=n, m=m)
    state_cut(facts)


def complete(facts: FactSet, symbol: str, sides: Sequence[str]) -> None:
    """Add the terms that mix the indices of those met, so that lemmas can chain them."""
    met = [arguments for _, arguments in facts.terms_of(symbol)]
    if not met:
        return
    columns = [dict.fromkeys(column) for column in zip(*met, strict=True)]
    if symbol != "k":
        columns[f.SLOTS[symbol].index("m")][_ZERO] = None
    own_sides = dict.fromkeys(facts.setting.side(symbol, side) for side in sides)
    mixed = list(product(*columns))
    if len(own_sides) * len(mixed) <= _MOST_COMPLETED:
        for side, arguments in product(own_sides, mixed):
            facts.term(symbol, side, *arguments)
