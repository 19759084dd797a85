"""Numbers that may be irrational, kept as expressions.

A `Real` is always well defined: the functions that build one check its domain first.
Equal expressions are equal numbers, which settles many ties that no precision could.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True)
class Real:
    """`operation` applied to `arguments`; arb_balls.py gives each operation its meaning."""

    operation: str
    arguments: tuple["Scalar", ...]

    def __reduce__(self) -> tuple[object, ...]:
        # Without the ball that arb_balls.py keeps on it.
        return Real, (self.operation, self.arguments)

    def __add__(self, other: "Scalar | int") -> "Scalar":
        return self if other == 0 else Real("+", (self, _scalar(other)))

    def __sub__(self, other: "Scalar | int") -> "Scalar":
        if other == self:
            return Fraction(0)
        return self if other == 0 else Real("-", (self, _scalar(other)))

    def __rsub__(self, other: "Scalar | int") -> "Scalar":
        return Real("-", (_scalar(other), self))

    def __neg__(self) -> "Scalar":
        return 0 - self

    def __mul__(self, other: "Scalar | int") -> "Scalar":
        if other == 0:
            return Fraction(0)
        return self if other == 1 else Real("*", (self, _scalar(other)))

    __radd__ = __add__
    __rmul__ = __mul__


Scalar: TypeAlias = Fraction | Real


def _scalar(number: Scalar | int) -> Scalar:
    return Fraction(number) if isinstance(number, int) else number
