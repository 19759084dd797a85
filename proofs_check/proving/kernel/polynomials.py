"""Polynomials in a normal form, so that equal ones are equal objects, and their signs."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f

Rational: TypeAlias = Fraction | int
_MOST_MONOMIALS = 2000


class Atom(str):
    """A number that arithmetic cannot take apart: a name, a function at some arguments, or a sum.

    As a string it is a text that says all about it, so two with the same text are the same number.
    A sum has its index, its bounds and its term as `arguments`. A quantified formula is an atom
    too, with the symbol "statement": some number that is positive exactly if its `node` is true.
    """

    symbol: str
    side: str = f.FIRST
    arguments: tuple["Polynomial", ...] = ()
    is_whole: bool = False

    @property
    def alone(self) -> "Polynomial":
        return Polynomial([((self,), 1)])

    @cached_property
    def node(self) -> Node:
        if self.symbol == "name":
            return f.name(str(self))
        return f.node(self.symbol + self.side, *(argument.node for argument in self.arguments))


def function_atom(
    symbol: str, side: str, arguments: tuple["Polynomial", ...], is_whole: bool
) -> Atom:
    atom = Atom(f"({' '.join([symbol + side, *(argument.text for argument in arguments)])})")
    atom.symbol = symbol
    atom.side = side
    atom.arguments = arguments
    atom.is_whole = is_whole
    return atom


def statement_atom(text: str, formula: Node) -> Atom:
    atom = Atom(f"statement{text}")
    atom.symbol = "statement"
    atom.node = formula
    return atom


# Its factors, in order. The constant term has none.
Monomial: TypeAlias = tuple[Atom, ...]


class Polynomial(tuple[tuple[Monomial, Rational], ...]):
    """Its monomials in order, each with a coefficient that is not 0."""

    @staticmethod
    def of(terms: Iterable[tuple[Monomial, Rational]]) -> "Polynomial":
        total: dict[Monomial, Rational] = {}
        for monomial, coefficient in terms:
            total[monomial] = total.get(monomial, 0) + coefficient
        return Polynomial(sorted([term for term in total.items() if term[1]]))

    def __add__(self, other: "Polynomial | int") -> "Polynomial":  # type: ignore[override]
        if isinstance(other, int):
            other = constant(other)
        return Polynomial.of([*self, *other]) if other else self

    def __sub__(self, other: "Polynomial | int") -> "Polynomial":
        return self + -other

    def __neg__(self) -> "Polynomial":
        return Polynomial([(monomial, -coefficient) for monomial, coefficient in self])

    def __mul__(self, other: "Polynomial | Rational") -> "Polynomial":  # type: ignore[override]
        if not isinstance(other, Polynomial):
            other = constant(other)
        if len(self) * len(other) > _MOST_MONOMIALS:
            raise f.Untranslatable("a polynomial with too many terms")
        return Polynomial.of(
            [(tuple(sorted(x + y)), _plain(a * b)) for x, a in self for y, b in other]
        )

    @property
    def constant(self) -> Rational:
        return self[0][1] if self and not self[0][0] else 0

    @property
    def is_constant(self) -> bool:
        return not self or not self[-1][0]

    @property
    def is_whole(self) -> bool:
        """Whether its form shows it to be a whole number."""
        for monomial, coefficient in self:
            if coefficient.denominator != 1:
                return False
            for atom in monomial:
                if not atom.is_whole:
                    return False
        return True

    def atoms(self) -> Iterator[Atom]:
        """Those of its monomials, and all within their arguments, but not within a sum."""
        for monomial, _ in self:
            for atom in monomial:
                yield atom
                if atom.symbol not in f.TOTALS:
                    for argument in atom.arguments:
                        yield from argument.atoms()

    @cached_property
    def text(self) -> str:
        """A text that no other polynomial has."""
        terms = ["*".join([*monomial, to_text(coefficient)]) for monomial, coefficient in self]
        return f"({' + '.join(terms)})"

    @cached_property
    def node(self) -> Node:
        """As one would write it: what is added before what is taken, and the constant last."""
        if not self:
            return f.ZERO
        first, *others = sorted(self, key=lambda term: (term[1] < 0, not term[0]))
        if first[0] and first[1] == -1:
            total = f.node("negative", _term_node(first[0], 1))
        else:
            total = _term_node(*first)
        for monomial, coefficient in others:
            if coefficient > 0:
                total = f.node("+", total, _term_node(monomial, coefficient))
            else:
                total = f.node("-", total, _term_node(monomial, -coefficient))
        return total


def _term_node(monomial: Monomial, coefficient: Rational) -> Node:
    factors = [atom.node for atom in monomial]
    if coefficient != 1 or not factors:
        factors.insert(0, f.number(coefficient))
    product = factors[0]
    for factor in factors[1:]:
        product = f.node("*", product, factor)
    return product


def _plain(value: Rational) -> Rational:
    """The same number. Integers hash far faster than fractions."""
    return value.numerator if value.denominator == 1 else value


def constant(value: Rational) -> Polynomial:
    return Polynomial([((), _plain(value))] if value else [])


def variable(name: str) -> Polynomial:
    """Every name in a proof stands for a whole number."""
    atom = Atom(name)
    atom.symbol = "name"
    atom.is_whole = True
    return atom.alone


class _Sign(NamedTuple):
    polynomial: Polynomial
    is_strict: bool


class Literal(_Sign):
    """`polynomial > 0` if it is strict, and otherwise `polynomial >= 0`."""

    @cached_property
    def opposite(self) -> "Literal":
        """The literal that holds exactly if this one does not."""
        if self.polynomial.is_whole and not self.is_strict:
            return Literal(-self.polynomial - 1, is_strict=False)
        return Literal(-self.polynomial, not self.is_strict)


def positive(polynomial: Polynomial, is_strict: bool) -> Literal | bool:
    """That it is positive, or not negative; in lowest terms, and rounded if it is whole."""
    offset = polynomial.constant
    if polynomial.is_constant:
        return offset > 0 if is_strict else offset >= 0
    rest = Polynomial([term for term in polynomial if term[0]])
    denominator = math.lcm(*(coefficient.denominator for _, coefficient in rest))
    divisor = math.gcd(*(coefficient.numerator for _, coefficient in rest))
    if denominator != divisor:
        rest *= Fraction(denominator, divisor)
        offset *= Fraction(denominator, divisor)
    if not rest.is_whole:
        return Literal(rest + constant(offset), is_strict)
    # For a whole x, x + 1/2 >= 0 is x >= 0, and x > 0 is x - 1 >= 0.
    rounded = math.ceil(offset) - 1 if is_strict else math.floor(offset)
    return Literal(rest + rounded, is_strict=False)
