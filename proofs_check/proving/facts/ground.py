"""A formula at particular indices, as `and` and `or` over the signs of polynomials."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from exact.language.syntax import RELATIONS, Node
from exact.model import hypotheses as h
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.claims.terms import DATA, SOLVED
from proofs_check.claims.writing import written
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.polynomials import (
    Atom,
    Literal,
    Polynomial,
    constant,
    positive,
    variable,
)

Values: TypeAlias = Mapping[str, Polynomial]
RESTRICTION_ON = {"r": h.CONSTANT_PROBABILITIES, "R": h.CONSTANT_REWARDS}
RESTRICTION_ON |= {"L": h.NO_SALVAGE, "s": h.SURE_SURVIVAL}
ZERO, ONE = constant(0), constant(1)
_FIXED = {"L": ZERO, "s": ONE}
_WHOLE = ("k", "M", "I", "last", "floor")


class Junction(NamedTuple):
    word: str
    parts: tuple["Ground", ...]


Ground: TypeAlias = Junction | Literal | bool


def junction(word: str, parts: Iterable[Ground]) -> Ground:
    """`and` or `or`. The parts after one that decides it are not asked for."""
    found: dict[Ground, None] = {}
    for part in parts:
        if isinstance(part, bool):
            if part == (word == "or"):
                return part
        elif isinstance(part, Junction) and part.word == word:
            found.update(dict.fromkeys(part.parts))
        else:
            found[part] = None
    return Junction(word, tuple(found)) if len(found) > 1 else next(iter(found), word == "and")


def literals_in(formula: Ground) -> Iterator[Literal]:
    if isinstance(formula, Junction):
        yield from (literal for part in formula.parts for literal in literals_in(part))
    elif isinstance(formula, Literal):
        yield formula


def simplified(formula: Ground, truth: Callable[[Literal], bool | None]) -> Ground:
    """What is left of a formula once some of its literals are known."""
    if isinstance(formula, Junction):
        return junction(formula.word, (simplified(part, truth) for part in formula.parts))
    known = formula if isinstance(formula, bool) else truth(formula)
    return formula if known is None else known


def compared(left: Polynomial, relation: str, right: Polynomial) -> Ground:
    if relation in ("==", "!="):
        word, ways = ("and", ("<=", ">=")) if relation == "==" else ("or", ("<", ">"))
        return junction(word, (compared(left, way, right) for way in ways))
    return positive(right - left if "<" in relation else left - right, "=" not in relation)


@dataclass(frozen=True)
class Setting:
    """Which model is meant. `primed` are the data in which a second instance may differ."""

    dropped: frozenset[str]
    primed: frozenset[str] = frozenset()

    @cached_property
    def restricted(self) -> frozenset[str]:
        """The data that are as in the paper: r and R the same in every period, L = 0, s = 1."""
        return frozenset(x for x, name in RESTRICTION_ON.items() if name not in self.dropped)

    def side(self, symbol: str, side: int) -> int:
        """The first of the sides that share this function."""
        datum = "q" if symbol in ("reach", "last") else symbol
        if symbol in SOLVED:
            return side
        return side & (f.PRIMED_SIDE * (datum in self.primed) + f.CUT_SIDE * (datum == "q"))

    def differences(self, one: int, other: int) -> set[str]:
        free = (x for x in DATA if x not in _FIXED or x not in self.restricted)
        return {datum for datum in free if self.side(datum, one) != self.side(datum, other)}


@lru_cache(maxsize=1 << 16)
def _atom(symbol: str, side: int, at: tuple[Polynomial, ...]) -> Atom:
    is_plain = symbol in f.SIDED
    keeps_whole = symbol in ("min", "max", "abs") and all(x.is_whole for x in at)
    head = symbol + "2" * (side & f.PRIMED_SIDE) + "_cut" * (side >= f.CUT_SIDE)
    head += "" if is_plain else "_int" if keeps_whole else "_real"
    texts = [x.smt if is_plain or keeps_whole else x.real_smt for x in at]
    text = f"({head} {' '.join(texts)})" if at else head
    return Atom(text, symbol, keeps_whole or symbol in _WHOLE, side, *at)


def _digest(*parts: object) -> str:
    return hashlib.blake2b(repr(parts).encode(), digest_size=8).hexdigest()


def _height(part: Node) -> int:
    return (part.operation == "sum") + max(map(_height, part.arguments), default=0)


def range_parts(formula: Node) -> list[Node]:
    """What `period`, `amount` or `target` says of an index, besides that it is whole."""
    (symbol, side), [index] = f.symbol_and_side(formula.operation), formula.arguments
    if symbol == "whole":
        return []
    if symbol == "period":
        upper = f.node("<", f.ZERO, f.node(f.marked("reach", side), index))
    else:
        upper = f.node("<=", index, f.node(f.marked("M" if symbol == "amount" else "I", side)))
    return [f.node("<=", f.ZERO if symbol == "amount" else f.ONE, index), upper]


class Grounder:
    """Normalises under one setting. A name without a value is an unknown whole number."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self._depth = setting, 0

    def met(self, atom: Atom) -> None:
        """Told of each function at arguments, unless it is within a sum."""

    def quantified(self, atom: Atom, wanted: bool) -> None:
        """Told of each quantified formula, and whether it is said or denied."""

    def term(self, symbol: str, side: int, *at: Polynomial) -> Polynomial:
        if symbol in self.setting.restricted:
            if symbol in _FIXED:
                return _FIXED[symbol]
            at = ONE, *at[1:]
        atom = _atom(symbol, self.setting.side(symbol, side), at)
        if not self._depth:
            self.met(atom)
        return atom.alone

    def value(self, part: Node, values: Values) -> Polynomial:
        operation, arguments = part.operation, part.arguments
        if operation == "name":
            return values[part.text] if part.text in values else variable(part.text)
        if operation == "number":
            return constant(part.value)
        if operation == "sum":
            return self._sum(part, values)
        at = [self.value(each, values) for each in arguments]
        if operation in ("+", "-", "*"):
            return (
                at[0] + at[1]
                if operation == "+"
                else at[0] - at[1]
                if operation == "-"
                else at[0] * at[1]
            )
        return -at[0] if operation == "negative" else self.term(*f.symbol_and_side(operation), *at)

    def _sum(self, total: Node, values: Values) -> Polynomial:
        index, *bounds, body = total.arguments
        letter = {"l": "n", "M": "m", "I": "i"}[bounds[1].operation[0]]
        bound = variable(f"{letter}_{_height(total)}")
        at = [bound, *(self.value(each, values) for each in bounds)]
        self._depth += 1
        at.append(self.value(body, {**values, index.text: bound}))
        self._depth -= 1
        atom = Atom(f"sum_{_digest(*(each.smt for each in at))}", "sum", False, 0, *at)
        if not self._depth:
            self.met(atom)
        return atom.alone

    def statement(self, formula: Node, values: Values) -> Atom:
        own = {x: values.get(x, variable(x)) for x in sorted(f.free_names(formula))}
        text = _digest(written(formula), *(value.smt for value in own.values()))
        atom = Atom(f"statement_{text}", "statement", False)
        atom.meaning = formula, own
        return atom

    def ground(self, formula: Node, values: Values, wanted: bool = True) -> Ground:
        """That the formula is true, or that it is false."""
        operation, parts = formula.operation, formula.arguments
        if operation in RELATIONS:
            left, right = self.value(parts[0], values), self.value(parts[1], values)
            return compared(left, operation if wanted else OPPOSITES[operation], right)
        if operation in ("all", "some"):
            self.quantified(atom := self.statement(formula, values), wanted)
            return Literal(atom.alone, True) if wanted else Literal(-atom.alone, False)
        if operation == "unmet":
            return self.ground(parts[0], values, not wanted)
        if operation == "implies":
            sides = zip(parts, (not wanted, wanted), strict=True)
            return junction(
                "or" if wanted else "and", (self.ground(x, values, w) for x, w in sides)
            )
        if operation not in ("and", "or"):
            operation, parts = "and", _range_parts(formula)
        word = "and" if (operation == "and") == wanted else "or"
        return junction(word, (self.ground(part, values, wanted) for part in parts))


_range_parts = lru_cache(maxsize=256)(lambda formula: tuple(range_parts(formula)))
