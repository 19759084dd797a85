"""Equation (3') and the definition of U, at the states that occur. Both are axioms of the model."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet
from proofs_check.proving.facts.ground import ZERO
from proofs_check.proving.facts.model import state_axiom, state_cut
from proofs_check.proving.facts.polynomials import Polynomial

_MOST_COMPLETED = 70


class State(NamedTuple):
    side: int
    n: Polynomial
    m: Polynomial
    i: Polynomial


def states_in(facts: FactSet) -> list[State]:
    found = (State(side, *at) for x in "Vk" for side in range(4) for at in facts.pool[x, side])
    return list(dict.fromkeys(found))


def _tried(facts: FactSet, state: State, others: Sequence[State], depth: int) -> list[Polynomial]:
    """The j near one that is optimal in another state."""
    tried = []
    for other in (other for other in others if other != state):
        k, gap = facts.term("k", *other), state.m - other.m
        is_next = other._replace(m=state.m) == state and gap.is_constant and abs(gap.constant) == 1
        if depth >= 2 or (depth == 1 and is_next):
            tried += [k, *[k + gap] * (is_next or depth > 2)]
    return tried


def state_maxima(
    facts: FactSet, states: Sequence[State], depth: int, named: Sequence[Polynomial], reads_k: bool
) -> None:
    """V is earned at k, and no j earns more. With more `depth`, more j are tried."""
    for state in states:
        at, k = dict(zip("nmi", state[1:], strict=True)), facts.term("k", *state)
        state_axiom(facts, "attained", state.side, **at)
        tried = [ZERO, state.m, *named] if depth >= 0 and (depth != 1 or len(states) < 3) else []
        tried += _tried(facts, state, states, depth) + [k - 1, k + 1] * (
            reads_k and depth in (1, 3)
        )
        for j in tried:
            state_axiom(facts, "optimal", state.side, j=j, **at)
            state_axiom(facts, "smallest", state.side, j=j, **at)


def state_kept(facts: FactSet) -> None:
    for side in range(4):
        for n, m in list(facts.pool["U", side]):
            state_axiom(facts, "kept", side, n=n, m=m)
            state_axiom(facts, "kept_last", side, n=n, m=m)
    state_cut(facts)


def complete(facts: FactSet, symbol: str, sides: Sequence[int]) -> None:
    """Add the terms that mix the indices of those met, so that lemmas can chain them."""
    met = [at for side in range(4) for at in facts.pool[symbol, side]]
    columns = [dict.fromkeys(column) for column in zip(*met, strict=True)]
    if met and symbol != "k":
        columns[f.SLOTS[symbol].index("m")][ZERO] = None
    own = dict.fromkeys(facts.setting.side(symbol, side) for side in sides)
    mixed = list(product(own, *columns)) if met else []
    for side, *at in mixed if len(mixed) <= _MOST_COMPLETED else ():
        facts.term(symbol, side, *at)
