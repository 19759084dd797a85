"""A formula as `and` and `or` over the signs of polynomials, which is true exactly if it is.

Only what the setting says is used on the way: that a restricted datum is as in the paper, and that
two sides share a datum. All else that is known of a function must come from a rule.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from exact.arithmetic.rationals import to_text
from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.meaning import OPPOSITES
from proofs_check.claims.terms import parameter_in
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import Flaw
from proofs_check.proving.kernel.polynomials import (
    Atom,
    Literal,
    Polynomial,
    constant,
    function_atom,
    positive,
    statement_atom,
    variable,
)
from proofs_check.proving.kernel.statements import FIXED_AT, Setting

_ALWAYS_WHOLE = ("k", "spend", "M", "I", "last", "floor")
_KEEPING_WHOLE = ("min", "max", "abs")


class Junction(NamedTuple):
    """`and` or `or`."""

    word: str
    parts: tuple["NormalForm", ...]


NormalForm: TypeAlias = Junction | Literal | bool


def junction(word: str, parts: Iterable[NormalForm]) -> NormalForm:
    """The parts after one that decides it are not asked for."""
    deciding = word == "or"
    found: dict[NormalForm, None] = {}
    for part in parts:
        if part is deciding:
            return deciding
        if isinstance(part, Junction) and part.word == word:
            found.update(dict.fromkeys(part.parts))
        elif not isinstance(part, bool):
            found[part] = None
    if len(found) > 1:
        return Junction(word, tuple(found))
    return next(iter(found), not deciding)


def literals_in(form: NormalForm) -> Iterator[Literal]:
    if isinstance(form, Junction):
        for part in form.parts:
            yield from literals_in(part)
    elif isinstance(form, Literal):
        yield form


def range_parts(formula: Node) -> list[Node]:
    """What `period`, `amount`, `target` or `whole` says of an index, besides that it is whole."""
    symbol, side = f.symbol_and_side(formula.operation)
    if symbol not in ("period", "amount", "target", "whole"):
        raise Flaw(f"{symbol} is no formula")
    [index] = formula.arguments
    if symbol == "period":
        return [f.node("<=", f.ONE, index), f.node("<", f.ZERO, f.node("reach" + side, index))]
    if symbol == "amount":
        return [f.node("<=", f.ZERO, index), f.node("<=", index, f.node("M" + side))]
    if symbol == "target":
        return [f.node("<=", f.ONE, index), f.node("<=", index, f.node("I" + side))]
    return []


def _alike_text(formula: Node, bound: tuple[str, ...] = ()) -> str:
    """A text that two formulas share exactly if they differ only in the names that they bind."""
    if formula.operation == "number":
        return to_text(formula.value)
    if formula.operation == "name":
        return f"#{bound.index(formula.text)}" if formula.text in bound else formula.text
    if formula.operation in f.BINDERS:
        indices, bounds, body = f.binding(formula)
        parts = [str(len(indices)), *(_alike_text(each, bound) for each in bounds)]
        parts.append(_alike_text(body, indices + bound))
    else:
        parts = [_alike_text(part, bound) for part in formula.arguments]
    return f"({' '.join([formula.operation, *parts])})"


def _depth_of_sums(part: Node) -> int:
    inner = max(map(_depth_of_sums, part.arguments), default=0)
    return inner + 1 if part.operation in f.TOTALS else inner


class Normaliser:
    """Puts numbers and formulas in normal form, under one setting."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    def form(self, formula: Node, wanted: bool = True) -> NormalForm:
        """That the formula is true, or that it is false."""
        operation, parts = formula.operation, formula.arguments
        if operation in RELATIONS:
            left, right = parts
            relation = operation if wanted else OPPOSITES[operation]
            return self.compared(self.value(left), relation, self.value(right))
        if operation in ("all", "some"):
            return self.quantified(formula, wanted)
        if operation == "unmet":
            return self.form(parts[0], not wanted)
        if operation == "implies":
            cases = zip(parts, (not wanted, wanted), strict=True)
            return junction("or" if wanted else "and", (self.form(*case) for case in cases))
        if operation in ("and", "or"):
            word = operation if wanted else {"and": "or", "or": "and"}[operation]
            return junction(word, (self.form(part, wanted) for part in parts))
        bounds = range_parts(formula)
        if not self.value(parts[0]).is_whole:
            raise Flaw("an index is given a number that may not be whole")
        return self.form(f.node("and", *bounds), wanted)

    def compared(self, left: Polynomial, relation: str, right: Polynomial) -> NormalForm:
        if relation == "==":
            return junction("and", (self.compared(left, each, right) for each in ("<=", ">=")))
        if relation == "!=":
            return junction("or", (self.compared(left, each, right) for each in ("<", ">")))
        gap = right - left if relation in ("<", "<=") else left - right
        return positive(gap, is_strict=relation in ("<", ">"))

    def quantified(self, formula: Node, wanted: bool) -> Literal:
        """A quantified formula stays shut. Only a rule can open it."""
        is_true = Literal(statement_atom(_alike_text(formula), formula).alone, is_strict=True)
        return is_true if wanted else is_true.opposite

    def value(self, part: Node) -> Polynomial:
        operation = part.operation
        if operation == "name":
            return variable(part.text)
        if operation == "number":
            return constant(part.value)
        if operation in f.TOTALS:
            return self.total(part).alone
        if parameter_in(part) and not part.arguments:
            return function_atom(operation, f.FIRST, (), is_whole=False).alone
        values = [self.value(each) for each in part.arguments]
        match operation, values:
            case "+", [left, right]:
                return left + right
            case "-", [left, right]:
                return left - right
            case "*", [left, right]:
                return left * right
            case "negative", [only]:
                return -only
        return self.term(*f.symbol_and_side(operation), *values)

    def term(self, symbol: str, side: str, *arguments: Polynomial) -> Polynomial:
        """A function at some arguments."""
        if f.FUNCTIONS.get(symbol) != len(arguments):
            raise Flaw(f"{symbol} is no function of {len(arguments)} numbers")
        if symbol in self.setting.restricted:
            if symbol in FIXED_AT:
                return constant(FIXED_AT[symbol])
            arguments = (constant(1), *arguments[1:])
        is_whole = symbol in _ALWAYS_WHOLE or (
            symbol in _KEEPING_WHOLE and all(each.is_whole for each in arguments)
        )
        return function_atom(symbol, self.setting.side(symbol, side), arguments, is_whole).alone

    def total(self, total: Node) -> Atom:
        """Its index is named for the depth of the sums within, so none of those can share it."""
        index = f"t_{_depth_of_sums(total)}"
        _, (low, high), _ = f.binding(total)
        term = f.applied(total, f.name(index))
        arguments = (variable(index), self.value(low), self.value(high), self.value(term))
        return function_atom(total.operation, f.FIRST, arguments, is_whole=False)
