"""Terms of SMT-LIB 2 as text, so that what z3 is asked is exactly what can be written out."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from exact.arithmetic.rationals import to_text

TRUE, FALSE = "true", "false"


class Atom(NamedTuple):
    """An integer unknown: as the solver reads it, and as a person does."""

    smt: str
    shown: str


@dataclass(frozen=True)
class Index:
    """A sum of multiples of integer unknowns, in a normal form: equal sums are equal objects."""

    constant: int = 0
    parts: tuple[tuple[Atom, int], ...] = ()

    @classmethod
    def of(cls, smt: str, shown: str = "") -> "Index":
        return cls(0, ((Atom(smt, shown or smt), 1),))

    def __add__(self, other: "Index | int") -> "Index":
        if isinstance(other, int):
            return Index(self.constant + other, self.parts)
        if not (self.parts and other.parts):
            return Index(self.constant + other.constant, self.parts or other.parts)
        total = dict(self.parts)
        for atom, times in other.parts:
            total[atom] = total.get(atom, 0) + times
        parts = tuple(sorted(pair for pair in total.items() if pair[1]))
        return Index(self.constant + other.constant, parts)

    def __mul__(self, factor: int) -> "Index":
        parts = tuple((atom, times * factor) for atom, times in self.parts if factor)
        return Index(self.constant * factor, parts)

    def __sub__(self, other: "Index | int") -> "Index":
        return self + other * -1

    @cached_property
    def smt(self) -> str:
        return _integer_text(self)

    def __str__(self) -> str:
        parts = [*((atom.shown, times) for atom, times in self.parts), ("", self.constant)]
        text = "".join(
            "+-"[times < 0] + ("" if name and abs(times) == 1 else to_text(abs(times))) + name
            for name, times in sorted(parts, key=lambda part: (not part[0], part[1] < 0))
            if times
        )
        return text.removeprefix("+") or "0"


# A whole number, or the text of a real one.
Value: TypeAlias = Index | str


def _signed(text: str, number: Fraction | int) -> str:
    return f"(- {text})" if number < 0 else text


@lru_cache(maxsize=1 << 14)
def _integer_text(index: Index) -> str:
    def whole(number: int) -> str:
        return _signed(to_text(abs(number)), number)

    parts = [a.smt if times == 1 else f"(* {whole(times)} {a.smt})" for a, times in index.parts]
    parts += [whole(index.constant)] * bool(index.constant or not parts)
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def numeral(number: Fraction | int) -> str:
    top, bottom = (f"{to_text(part)}.0" for part in (abs(number.numerator), number.denominator))
    return _signed(top if bottom == "1.0" else f"(/ {top} {bottom})", number)


def real(value: Value) -> str:
    if isinstance(value, str):
        return value
    parts = (multiplied(numeral(times), f"(to_real {atom.smt})") for atom, times in value.parts)
    return added(*parts, numeral(value.constant))


def added(*values: Value) -> str:
    parts = [text for text in map(real, values) if text != "0.0"] or ["0.0"]
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def multiplied(*values: Value) -> str:
    parts = [text for text in map(real, values) if text != "1.0"] or ["1.0"]
    return "0.0" if "0.0" in parts else parts[0] if len(parts) == 1 else f"(* {' '.join(parts)})"


def minus(left: Value, right: Value) -> str:
    return real(left) if real(right) == "0.0" else f"(- {real(left)} {real(right)})"


def either(condition: str, if_so: str, if_not: str) -> str:
    return {TRUE: if_so, FALSE: if_not}.get(condition, f"(ite {condition} {if_so} {if_not})")


def _connected(word: str, neutral: str, decisive: str, formulas: tuple[str, ...]) -> str:
    parts = [formula for formula in dict.fromkeys(formulas) if formula != neutral] or [neutral]
    if decisive in parts:
        return decisive
    return parts[0] if len(parts) == 1 else f"({word} {' '.join(parts)})"


def all_of(*formulas: str) -> str:
    return _connected("and", TRUE, FALSE, formulas)


def any_of(*formulas: str) -> str:
    return _connected("or", FALSE, TRUE, formulas)


def negated(formula: str) -> str:
    return {TRUE: FALSE, FALSE: TRUE}.get(formula, f"(not {formula})")


def implies(premise: str, conclusion: str) -> str:
    return any_of(negated(premise), conclusion)


def related(left: Value, relation: str, right: Value) -> str:
    if relation == "!=":
        return negated(related(left, "==", right))
    gap = 0 if left == right else None
    if isinstance(left, Index) and isinstance(right, Index):
        gap = left.constant - right.constant if left.parts == right.parts else None
        sides = f"{left.smt} {right.smt}"
    else:
        sides = f"{real(left)} {real(right)}"
    if gap is not None:
        return TRUE if ("=" if gap == 0 else "<" if gap < 0 else ">") in relation else FALSE
    return f"({relation.replace('==', '=')} {sides})"


def within(low: Value, value: Value, high: Value) -> str:
    return all_of(related(low, "<=", value), related(value, "<=", high))
