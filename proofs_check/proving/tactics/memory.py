"""The kernel's functions with a memory, for tactics, which ask the same things again and again."""

from functools import cache, lru_cache

from exact.language.syntax import Node
from proofs_check.claims.terms import FOLLOWED, SOLVED
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel import induction
from proofs_check.proving.kernel.normal_forms import NormalForm, Normaliser
from proofs_check.proving.kernel.polynomials import Polynomial
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.statements import Setting

_FEW, _MANY = 1 << 12, 1 << 16

binding = lru_cache(_FEW)(f.binding)
placed = lru_cache(_FEW)(f.placed)
open_terms = lru_cache(_FEW)(induction.open_terms)


@lru_cache(_FEW)
def free_names(formula: Node) -> frozenset[str]:
    return frozenset(f.free_names(formula))


@lru_cache(_FEW)
def symbols_in(formula: Node) -> frozenset[str]:
    """The model's functions that occur."""
    symbols = (f.symbol_and_side(part.operation)[0] for part in formula.walk())
    return frozenset(symbol for symbol in symbols if symbol in f.SLOTS)


def symbols_of(polynomial: Polynomial) -> set[str]:
    """Those of its factors, but not of their indices."""
    return {atom.symbol for monomial, _ in polynomial for atom in monomial}


def reads_values(formula: Node) -> bool:
    return not symbols_in(formula).isdisjoint(SOLVED + FOLLOWED)


@lru_cache(_FEW)
def reads_reach(formula: Node) -> bool:
    """Whether more is asked of some reach(n) than that it is positive."""
    is_reach = [f.symbol_and_side(part.operation)[0] == "reach" for part in formula.arguments]
    if formula.operation == "<" and formula.arguments[0] == f.ZERO and is_reach[1]:
        return False
    return any(is_reach) or any(map(reads_reach, formula.arguments))


@cache
def rule_on(name: str, side: str) -> Node:
    return f.placed(RULES[name].formula, (side, side))


@lru_cache(_MANY)
def added(left: Polynomial, sign: str, right: Polynomial) -> Polynomial:
    return left + right if sign == "+" else left - right


class _RememberingNormaliser(Normaliser):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._term = lru_cache(_MANY)(super().term)
        self._compared = lru_cache(_MANY)(super().compared)

    def term(self, symbol: str, side: str, *arguments: Polynomial) -> Polynomial:
        return self._term(symbol, side, *arguments)

    def compared(self, left: Polynomial, relation: str, right: Polynomial) -> NormalForm:
        return self._compared(left, relation, right)


@lru_cache(maxsize=8)
def normaliser(setting: Setting) -> Normaliser:
    return _RememberingNormaliser(setting)
