"""Real algebraic numbers: a root of an irreducible polynomial, in an interval that isolates it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import total_ordering
from typing import Any, TypeVar

from exact.arithmetic.intervals import Interval
from exact.arithmetic.polynomial_text import SYMBOL, polynomial_text
from exact.arithmetic.rationals import approximate, sign_of, simplest_between, to_text

Answer = TypeVar("Answer")
_LARGEST_SQUARE_SOUGHT = 2000


def _sign_at(polynomial: Sequence[int], x: Fraction) -> int:
    value, power = 0, 1
    for coefficient in reversed(polynomial):
        value, power = value * x.numerator + coefficient * power, power * x.denominator
    return sign_of(value)


@total_ordering
@dataclass(frozen=True, eq=False)
class Algebraic:
    """A real algebraic number, such as the end of a region of a sweep.

    It compares exactly with its kind and with fractions.

    Attributes
    ----------
    polynomial : tuple of int
        The coprime coefficients of its minimal polynomial, the constant first and the last
        positive.
    index : int
        Which real root it is, counted upward from 0.
    """

    polynomial: tuple[int, ...]
    index: int
    # Narrowed in place as comparisons require; it always holds this root and no other.
    _bracket: list[Fraction] = field(repr=False)

    @property
    def fraction(self) -> Fraction | None:
        """The number, if it is rational."""
        return self._bracket[0] if len(self.polynomial) == 2 else None

    def _halve(self) -> None:
        lo, hi = self._bracket
        if lo != hi:
            middle = (lo + hi) / 2
            is_below = _sign_at(self.polynomial, middle) == _sign_at(self.polynomial, lo)
            self._bracket[:] = (middle, hi) if is_below else (lo, middle)

    def _settled(self, step_function: Callable[[Fraction], Answer]) -> Answer:
        """The value here of a monotone function that jumps only at rationals."""
        while len(values := set(map(step_function, self._bracket))) > 1:
            self._halve()
        return values.pop()

    def interval(self, digits: int = 15) -> Interval:
        """Decimal bounds, at most 10**-digits apart, that hold no other root of the polynomial."""
        if self.fraction is not None:
            return Interval(self.fraction, self.fraction)
        from exact.arithmetic.polynomials import has_one_root

        while True:
            scale = 10**digits
            below = self._settled(lambda x, scale=scale: math.floor(x * scale))  # type: ignore[misc]
            lo, hi = Fraction(below, scale), Fraction(below + 1, scale)
            if has_one_root(self.polynomial, lo, hi):
                return Interval(lo, hi)
            digits += 5

    def decimal(self, figures: int = 15) -> str:
        """Correctly rounded to some significant figures."""
        if self.fraction is not None:
            return approximate(self.fraction, figures)
        return self._settled(lambda x: approximate(x, figures))

    def expression(self) -> Any:
        """The number in sympy."""
        import sympy

        polynomial = sympy.Poly(self.polynomial[::-1], sympy.Symbol(SYMBOL))
        return sympy.CRootOf(polynomial, self.index, radicals=len(self.polynomial) <= 3)

    def _sympy_(self) -> Any:
        """Without this, sympy would take the number through `float`."""
        return self.expression()

    def __repr__(self) -> str:
        text = str(self) if len(str(self)) <= 80 else f"of degree {len(self.polynomial) - 1}"
        is_plain = self.fraction is not None and not text.startswith("of")
        return f"<Algebraic {text}{'' if is_plain else ' ≈ ' + self.decimal(10)}>"

    def __str__(self) -> str:
        if self.fraction is not None:
            return to_text(self.fraction)
        if len(self.polynomial) == 3:
            return _quadratic_text(self.polynomial, self.index)
        return f"CRootOf({polynomial_text(self.polynomial)}, {self.index})"

    def __float__(self) -> float:
        return float(self.decimal(17))

    def __hash__(self) -> int:
        return hash((self.polynomial, self.index) if self.fraction is None else self.fraction)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Algebraic):
            return (self.polynomial, self.index) == (other.polynomial, other.index)
        return self.fraction is not None and self.fraction == other

    def __lt__(self, other: "Algebraic | Fraction | int") -> bool:
        other = other if isinstance(other, Algebraic) else rational(Fraction(other))
        if self == other:
            return False
        mine, theirs = self._bracket, other._bracket
        while mine[1] >= theirs[0] and theirs[1] >= mine[0]:
            self._halve()
            other._halve()
        return mine[1] < theirs[0]


def rational(number: Fraction) -> Algebraic:
    return Algebraic((-number.numerator, number.denominator), 0, [number, number])


def between(low: Algebraic, high: Algebraic) -> Fraction:
    """A simple fraction strictly between two numbers, and well away from both."""
    if not low < high:
        raise AssertionError("there is nothing between them")
    start, room = low._bracket[1], high._bracket[0] - low._bracket[1]
    return simplest_between(start + room / 4, start + room * 3 / 4)


def _quadratic_text(polynomial: Sequence[int], index: int) -> str:
    c, b, a = polynomial
    outside, inside = 1, b * b - 4 * a * c
    for factor in range(2, _LARGEST_SQUARE_SOUGHT):
        while inside % factor**2 == 0:
            outside, inside = outside * factor, inside // factor**2
    shared = math.gcd(outside, b, 2 * a)
    outside, shift, bottom = outside // shared, -b // shared, 2 * a // shared
    root = f"sqrt({to_text(inside)})"
    if outside > 1:
        root = f"{to_text(outside)}*{root}"
    if index == 0:
        top = f"{to_text(shift)} - {root}"
    else:
        top = f"{root} {'+' if shift > 0 else '-'} {to_text(abs(shift))}" if shift else root
    if bottom == 1:
        return top
    return f"({top})/{to_text(bottom)}" if " " in top else f"{top}/{to_text(bottom)}"
