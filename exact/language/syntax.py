"""User text as a tree of whitelisted operations. Nothing in the text is ever run."""

import ast
import keyword
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from exact import limits
from exact.arithmetic.rationals import plain_characters, read_literal
from exact.errors import InputError, UnknownName, unknown

_BINARY = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_SPELLINGS = {"^": "**", "≤": "<=", "≥": ">=", "≠": "!=", "\n": " ", "\r": " ", "\t": " "}
# A prime is carried through Python's parser as an underscore, and `if` with a capital.
_NOTATION = (
    (r"(?<=[A-Za-z0-9\u0304\u0305])['′’](?= *\()", "_"),
    (r"(?<![<>=!])=(?![<>=])", "=="),
    (r"(?<=V)[\u0304\u0305]", "bar"),
    (r"\bif(?= *\()", "I"),
    (";", ","),
)
_CONNECTIVES = ("and", "or", "not")
RELATIONS = frozenset(_RELATIONS.values())
# What binds an index and gives a number; and all that binds one.
AGGREGATES = ("sum", "maximum", "minimum")
QUANTIFIERS = ("forall", "exists", *AGGREGATES)
# The numbers of arguments that each function takes; None is two or more.
Arities: TypeAlias = Mapping[str, int | tuple[int, ...] | None]


@dataclass(frozen=True)
class Node:
    """An operation with its arguments, or a leaf: "number" with a value, or "name"."""

    operation: str
    arguments: tuple["Node", ...] = ()
    text: str = ""
    value: Fraction = Fraction(0)

    @cached_property
    def _hash(self) -> int:
        return hash((self.operation, self.arguments, self.text, self.value))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        # The hash of a text differs from one process to the next.
        return Node, (self.operation, self.arguments, self.text, self.value)

    def walk(self) -> Iterator["Node"]:
        """It and all its parts, each before its own arguments."""
        waiting = [self]
        while waiting:
            part = waiting.pop()
            yield part
            waiting += reversed(part.arguments)

    def names(self) -> set[str]:
        """The names that no quantifier binds."""
        if self.operation in QUANTIFIERS and self.arguments[1:]:  # a list may be named maximum
            return self.arguments[1].names() - {self.arguments[0].text}
        found = {self.text} if self.operation == "name" else set()
        return found.union(*(argument.names() for argument in self.arguments))


def parse(
    text: str,
    names: tuple[str, ...],
    arities: Arities,
    *,
    statement: bool = False,
    notation: bool = False,
    predicates: Collection[str] = (),
) -> Node:
    """Parse an arithmetic expression or, with `statement`, one that is true or false.

    A statement is in the paper's notation, and with `notation` so is an expression. `predicates`
    are those of the names and functions that stand for statements.
    """
    limits.FORMULA_LENGTH.enforce(len(text), "shorten it")
    return _Parser(text, names, arities, statement or notation, predicates).parse(statement)


def parse_long(text: str, names: tuple[str, ...], arities: Arities, *, statement: bool) -> Node:
    """The same in the paper's notation, for text whose length was limited in another way."""
    return _Parser(text, names, arities, True, ()).parse(statement)


def _in_python(text: str) -> list[str]:
    """For each character of a statement in the paper's notation, what Python would write."""
    spelled = list(text)
    for pattern, replacement in _NOTATION:
        for match in re.finditer(pattern, text):
            spelled[match.start()] = replacement
    return spelled


class _Parser:
    def __init__(
        self,
        text: str,
        names: tuple[str, ...],
        arities: Arities,
        notation: bool,
        predicates: Collection[str],
    ) -> None:
        self.typed = "".join(c if c.isprintable() else " " for c in text)
        self.names, self.arities, self.has_notation = names, arities, notation
        self.predicates = predicates
        self.source = ""
        self.columns: list[int] = []  # where each character of the source was typed
        plain = plain_characters(text)
        for column, character in enumerate(_in_python(plain) if notation else plain):
            spelled = _SPELLINGS.get(character, character)
            if not (spelled.isascii() and spelled.isprintable()) or spelled in "#\\'\"":
                raise self.error_at(column, f"the character {character!r} is not allowed")
            if self.source or spelled != " ":
                self.source += spelled
                self.columns += [column] * len(spelled)
        self.columns.append(len(text))

    def error_at(self, column: int, problem: str) -> InputError:
        start = max(0, column - 50)
        pointer = " " * (column - start) + "^"
        return InputError(
            f"column {column + 1}: {problem}\n    {self.typed[start : column + 20]}\n    {pointer}"
        )

    def error(self, node: ast.expr, problem: str) -> InputError:
        return self.error_at(self.columns[node.col_offset], problem)

    def unknown(self, node: ast.expr, problem: str) -> InputError:
        return UnknownName(*self.error(node, problem).args)

    def parse(self, statement: bool) -> Node:
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(self.without_keywords(), mode="eval").body
        except (RecursionError, MemoryError):
            limits.FORMULA_DEPTH.enforce(float("inf"), "write it more simply")
            raise
        except SyntaxError as error:
            if "too many nested" in error.msg:
                limits.FORMULA_DEPTH.enforce(float("inf"), "write it more simply")
            offset = min((error.offset or len(self.columns)) - 1, len(self.source))
            raise self.error_at(self.columns[offset], self.explain(error)) from None
        return self.statement(tree, 1) if statement else self.number(tree, 1)

    def without_keywords(self) -> str:
        """A parameter such as lambda goes through Python's parser with a capital."""

        def disguised(word: re.Match[str]) -> str:
            if self.has_notation:
                is_own = word[0] in (*self.names, *self.arities) and word[0] not in _CONNECTIVES
            else:
                is_own = bool(re.search(r"(^|[-+*/(,]) *$", self.source[: word.start()]))
            return word[0].title() if keyword.iskeyword(word[0]) and is_own else word[0]

        return re.sub(r"\b[a-z]+\b", disguised, self.source)

    def typed_name(self, name: ast.expr) -> str:
        return self.source[name.col_offset : name.end_col_offset]

    def explain(self, error: SyntaxError) -> str:
        if re.search(r"(?<![<>=!])=(?!=)", self.source):
            return "syntax error; comparisons are written <, <=, ==, !=, >= and >"
        if "decimal literal" in error.msg:
            return "syntax error; a product needs its *, as in 2*j"
        if "never closed" in error.msg or "unmatched" in error.msg:
            return f"syntax error: {error.msg}"
        return "syntax error; an operator or a value is missing here"

    def node(self, tree: ast.expr, operation: str, *arguments: Node) -> Node:
        text = self.source[tree.col_offset : tree.end_col_offset]
        text = re.sub(r"\bIf(?= *\()", "if", text)
        return Node(operation, arguments, re.sub(r"_(?= *\()", "'", text))

    def quantified(self, tree: ast.Call, word: str, depth: int) -> Node:
        index = getattr(tree.args[0], "id", "") if len(tree.args) == 2 else ""
        if index not in self.names or not index.islower():
            raise self.error(tree, f"{word} takes an index and then its subject: {word}(j, ...)")
        read = self.number if word in AGGREGATES else self.statement
        return self.node(tree, word, Node("name", (), index), read(tree.args[1], depth + 1))

    def statement(self, tree: ast.expr, depth: int) -> Node:
        limits.FORMULA_DEPTH.enforce(depth, "write it more simply")
        match tree:
            case ast.Compare(left, relations, rest) if all(
                type(r) in _RELATIONS for r in relations
            ):
                sides = [self.number(side, depth + 1) for side in (left, *rest)]
                links = [
                    Node(symbol, (a, b), f"{a.text} {symbol} {b.text}")
                    for relation, a, b in zip(relations, sides, sides[1:], strict=False)
                    for symbol in [_RELATIONS[type(relation)]]
                ]
                return links[0] if len(links) == 1 else self.node(tree, "and", *links)
            case ast.BoolOp(connective, parts):
                word = "and" if isinstance(connective, ast.And) else "or"
                return self.node(tree, word, *(self.statement(p, depth + 1) for p in parts))
            case ast.UnaryOp(ast.Not(), part):
                return self.node(tree, "not", self.statement(part, depth + 1))
            case ast.Call(ast.Name("forall" | "exists" as word), _, []):
                return self.quantified(tree, word, depth)
            case ast.Call(ast.Name("implies"), parts, []):
                if len(parts) != 2:
                    raise self.error(tree, "implies takes 2 arguments")
                return self.node(tree, "implies", *(self.statement(p, depth + 1) for p in parts))
            case ast.Name(word) | ast.Call(ast.Name(word)) if word.rstrip("_") in self.predicates:
                return self.operand(tree, depth)
        raise self.error(tree, "a comparison is needed here, such as k(n,m,i) <= m")

    def number(self, tree: ast.expr, depth: int) -> Node:
        if getattr(getattr(tree, "func", tree), "id", "").rstrip("_") in self.predicates:
            raise self.error(tree, "this stands for a statement, where a number is needed")
        return self.operand(tree, depth)

    def operand(self, tree: ast.expr, depth: int) -> Node:
        limits.FORMULA_DEPTH.enforce(depth, "write it more simply")
        match tree:
            case ast.Constant():
                text = self.node(tree, "number").text
                value = read_literal(text)
                if value is not None:
                    return Node("number", (), text, value)
            case ast.Name():
                if (name := self.typed_name(tree)) in self.names:
                    return Node("name", (), name)
                if not self.names:
                    raise self.unknown(
                        tree,
                        f'{name!r} is not a number or a parameter; write one like 0.8 or "4/5"',
                    )
                raise self.unknown(tree, str(unknown("name", name, self.names)))
            case ast.UnaryOp(ast.UAdd(), part):
                return self.number(part, depth + 1)
            case ast.UnaryOp(ast.USub(), part):
                return self.node(tree, "negative", self.number(part, depth + 1))
            case ast.BinOp(left, operation, right) if type(operation) in _BINARY:
                sides = self.number(left, depth + 1), self.number(right, depth + 1)
                return self.node(tree, _BINARY[type(operation)], *sides)
            case ast.Call(ast.Name(word), _, []) if self.has_notation and word in AGGREGATES:
                return self.quantified(tree, word, depth)
            case ast.Call(ast.Name("If"), parts, []) if self.has_notation:
                if len(parts) != 3:
                    raise self.error(tree, "if takes 3 arguments, as in if(m >= 2, 1, 0)")
                values = (self.number(part, depth + 1) for part in parts[1:])
                return self.node(tree, "if", self.statement(parts[0], depth + 1), *values)
            case ast.Call(ast.Name() as function, parts, []):
                name = self.typed_name(function)
                name = re.sub("_$", "'", name) if self.has_notation else name
                self.check_call(tree, name, len(parts))
                return self.node(tree, name, *(self.number(p, depth + 1) for p in parts))
            case ast.Tuple():
                raise self.error(tree, "a comma stands outside a function; write decimals as 0.5")
        raise self.error(tree, "only numbers, + - * / ** and the listed functions may stand here")

    def check_call(self, tree: ast.expr, name: str, count: int) -> None:
        if name not in self.arities:
            raise self.unknown(tree, str(unknown("function", name, self.arities)))
        arity = self.arities[name]
        allowed = arity if isinstance(arity, tuple) else (arity or max(count, 2),)
        if count not in allowed:
            takes = " or ".join(map(str, allowed))
            if arity is None:
                takes += " or more"
            raise self.error(tree, f"{name} takes {takes} argument(s), not {count}")
        # min(0,5, j) would otherwise pass for three arguments.
        text = self.node(tree, name).text
        if arity is None and count > 2 and re.search(r"\d,\d", text) and ", " in text:
            raise self.error(
                tree, "this may hold a decimal comma; write 0.5, or put a space after each comma"
            )
