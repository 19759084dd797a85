"""Polynomials in a normal form, so that equal ones are equal objects, and their signs."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import Any, NamedTuple, TypeAlias

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from proofs_check.proving.facts.formulas import Untranslatable, marked, name, node, number

Rational: TypeAlias = Fraction | int
_MOST_MONOMIALS = 2000


class Atom(str):
    """An unknown, or a function at some arguments. As a string it is its term in SMT-LIB.

    A `sum` has its index, its bounds and its term as arguments. A `statement` stands for the
    quantified formula in `meaning`, and is positive exactly if that is true.
    """

    symbol: str
    side: int
    arguments: tuple["Polynomial", ...]
    is_whole: bool
    meaning: tuple[Node, Mapping[str, "Polynomial"]]

    def __new__(cls, text: str, symbol: str, is_whole: bool, side: int = 0, *at: Any) -> "Atom":
        made = super().__new__(cls, text)
        made.symbol, made.is_whole, made.side, made.arguments = symbol, is_whole, side, at
        return made

    @cached_property
    def alone(self) -> "Polynomial":
        return Polynomial([((self,), 1)])

    @cached_property
    def node(self) -> Node:
        if self.symbol == "name":
            return name(str(self))
        return node(marked(self.symbol, self.side), *(each.node for each in self.arguments))


Monomial: TypeAlias = tuple[Atom, ...]


def numeral(value: Rational, is_whole: bool = False) -> str:
    top, bottom = (to_text(abs(x)) + ".0" * (not is_whole) for x in value.as_integer_ratio())
    text = top if value.denominator == 1 else f"(/ {top} {bottom})"
    return f"(- {text})" if value < 0 else text


class Polynomial(tuple[tuple[Monomial, Rational], ...]):
    """Its monomials in order, each with a coefficient that is not 0."""

    @staticmethod
    def of(pairs: Iterable[tuple[Monomial, Rational]]) -> "Polynomial":
        total: dict[Monomial, Rational] = {}
        for monomial, times in pairs:
            total[monomial] = total.get(monomial, 0) + times
        return Polynomial(sorted(pair for pair in total.items() if pair[1]))

    def __add__(self, other: "Polynomial | int") -> "Polynomial":  # type: ignore[override]
        return _sum(self, constant(other) if isinstance(other, int) else other, 1)

    def __sub__(self, other: "Polynomial | int") -> "Polynomial":
        return _sum(self, constant(other) if isinstance(other, int) else other, -1)

    def __neg__(self) -> "Polynomial":
        return self * -1

    def __mul__(self, other: "Polynomial | Rational") -> "Polynomial":  # type: ignore[override]
        if not isinstance(other, Polynomial):
            return Polynomial((x, _plain(times * other)) for x, times in self if other)
        if len(self) * len(other) > _MOST_MONOMIALS:
            raise Untranslatable("a polynomial with too many terms")
        return Polynomial.of((tuple(sorted(x + y)), a * b) for x, a in self for y, b in other)

    @property
    def constant(self) -> Rational:
        return self[0][1] if self and not self[0][0] else 0

    @property
    def is_constant(self) -> bool:
        return not self or not self[-1][0]

    @cached_property
    def is_whole(self) -> bool:
        return all(times.denominator == 1 and all(a.is_whole for a in x) for x, times in self)

    def atoms(self) -> Iterator[Atom]:
        """Those of its monomials, and all within their arguments, but not within a sum."""
        for atom in (atom for monomial, _ in self for atom in monomial):
            yield atom
            if atom.symbol != "sum":
                yield from (inner for each in atom.arguments for inner in each.atoms())

    def _smt(self, is_whole: bool) -> str:
        parts = []
        for monomial, times in self:
            factors = [x if is_whole or not x.is_whole else f"(to_real {x})" for x in monomial]
            # `times` is a function of our own, which can be left without a meaning.
            head = "*" if all(atom.is_whole for atom in monomial) else "times"
            text = reduce(lambda x, y: f"({head} {x} {y})", factors) if factors else ""
            scale = numeral(times, is_whole)
            parts.append(scale if not text else text if times == 1 else f"(* {scale} {text})")
        return (
            f"(+ {' '.join(parts)})" if parts[1:] else parts[0] if parts else numeral(0, is_whole)
        )

    @cached_property
    def smt(self) -> str:
        """Its term, of the sort Int if it is whole."""
        return self._smt(self.is_whole)

    @property
    def real_smt(self) -> str:
        return self._smt(False) if self.is_whole else self.smt

    @cached_property
    def node(self) -> Node:
        """As one would write it: what is added before what is taken, and the constant last."""
        total = None
        for monomial, times in sorted(self, key=lambda pair: (pair[1] < 0, not pair[0])):
            is_signed = total is None and (not monomial or times != -1)
            size = times if is_signed or times > 0 else -times
            factors = [number(size)] * (size != 1 or not monomial) + [x.node for x in monomial]
            term = reduce(lambda x, y: node("*", x, y), factors)
            if total is None:
                total = term if size == times else node("negative", term)
            else:
                total = node("+-"[times < 0], total, term)
        return total or number(0)


def _plain(value: Rational) -> Rational:
    """Integers hash far faster than fractions."""
    return value.numerator if value.denominator == 1 else value


@lru_cache(maxsize=1 << 16)
def _sum(left: Polynomial, right: Polynomial, sign: int) -> Polynomial:
    return Polynomial.of([*left, *((x, sign * times) for x, times in right)])


@lru_cache(maxsize=1 << 10)
def constant(value: Rational) -> Polynomial:
    return Polynomial([((), _plain(value))] * bool(value))


@lru_cache(maxsize=1 << 10)
def variable(text: str) -> Polynomial:
    return Atom(text, "name", True).alone


class Literal(NamedTuple):
    """`polynomial > 0`, or else `polynomial >= 0`. One between whole numbers is never strict."""

    polynomial: Polynomial
    is_strict: bool

    @property
    def opposite(self) -> "Literal":
        return _opposite(self)


@lru_cache(maxsize=1 << 16)
def _opposite(literal: Literal) -> Literal:
    if literal.polynomial.is_whole:
        return Literal(-literal.polynomial - 1, False)
    return Literal(-literal.polynomial, not literal.is_strict)


@lru_cache(maxsize=1 << 16)
def positive(polynomial: Polynomial, is_strict: bool) -> Literal | bool:
    """That it is positive, or not negative; in lowest terms, and rounded if it is whole."""
    offset = polynomial.constant
    if polynomial.is_constant:
        return offset > 0 if is_strict else offset >= 0
    rest = Polynomial(polynomial[bool(offset) :])
    tops, bottoms = zip(*(times.as_integer_ratio() for _, times in rest), strict=True)
    scale = _plain(Fraction(math.lcm(*bottoms), math.gcd(*tops)))
    rest, offset = rest if scale == 1 else rest * scale, offset * scale
    if rest.is_whole:
        offset, is_strict = math.ceil(offset) - 1 if is_strict else math.floor(offset), False
    return Literal(rest + constant(offset), is_strict)
