"""Polynomials and their ratios as text, for sympy and for LaTeX.

sympy's own printers take minutes on the thousands of formulas that a large sweep has.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from exact.arithmetic.rationals import to_text

SYMBOL = "a"


def _power(base: str, exponent: int, latex: bool) -> str:
    return base if exponent == 1 else f"{base}^{{{exponent}}}" if latex else f"{base}**{exponent}"


def polynomial_text(
    coefficients: Sequence[int], *, latex: bool = False, symbol: str = SYMBOL
) -> str:
    text = ""
    for degree, coefficient in enumerate(coefficients):
        if coefficient:
            parts = [_power(symbol, degree, latex)] if degree else []
            if abs(coefficient) != 1 or not degree:
                parts.insert(0, to_text(abs(coefficient)))
            minus, plus = (" - ", " + ") if text else ("-", "")
            sign = minus if coefficient < 0 else plus
            text += sign + (" " if latex else "*").join(parts)
    return text or "0"


class Ratio(NamedTuple):
    """numerator / (constant times each factor to its power); coefficients from the constant up."""

    numerator: tuple[int, ...]
    constant: int
    factors: tuple[tuple[tuple[int, ...], int], ...]

    def text(self, symbol: str, *, latex: bool = False, on_one_line: bool = False) -> str:
        written = partial(polynomial_text, latex=latex, symbol=symbol)
        top = written(self.numerator)
        if [power for _, power in self.factors] == [1]:
            bottom = written([self.constant * c for c in self.factors[0][0]])
        else:
            parts = [] if self.constant == 1 else [to_text(self.constant)]
            for factor, power in self.factors:
                parts.append(_power(f"({written(factor)})", power, latex))
            bottom = ("\\allowbreak " if on_one_line else " " if latex else "*").join(parts)
        if not bottom:
            return top
        if latex and not on_one_line:
            return f"\\frac{{{top}}}{{{bottom}}}"
        return "/".join(part if part.isdigit() else f"({part})" for part in (top, bottom))
