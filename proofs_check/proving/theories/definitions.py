"""The abbreviations of a proof file, and statements with them spelled out.

A definition is replaced by its body before anything is searched or proved. So the kernel never sees
one, and a theorem says exactly what its spelled-out statement says.
"""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from exact import limits
from exact.errors import InputError, Located, quoted
from exact.language import functions, syntax
from exact.language.syntax import Node
from proofs_check.claims import terms
from proofs_check.claims.conjectures import from_tree
from proofs_check.claims.paper import Claim
from proofs_check.claims.rule_formulas import ANY, Rule, checked_rule, read_rule
from proofs_check.claims.writing import rebuilt, substituted, written

_HEAD = re.compile(r"\s*([A-Za-z](?:\w*[A-Za-z0-9])?)\s*(?:\(([^()]*)\))?\s*", re.ASCII)
_IS_STATEMENT = re.compile(r"[<>=≤≥≠]|\b(and|or|not|implies|forall|exists)\b")
_WORDS = {"M", "and", "or", "not", "implies", "if", *syntax.QUANTIFIERS, *terms.INDICES}
_WORDS |= {*terms.DATA, *terms.SOLVED, *functions.ARITIES}
# The other terms, and I, are not among these. A file that defines one of them means its own.
_OWN_WORDS = {"name", "number", "negative", "unmet"}


def _size(node: Node, sizes: Mapping[str, int]) -> int:
    own = sizes.get(node.text, 1) if node.operation == "name" else 1
    return own + sum(_size(part, sizes) for part in node.arguments)


def _without_ifs(text: str) -> str:
    """The text less each if(...), whose test does not make the whole a statement."""
    kept, depth = [], 0
    for piece in re.findall(r"\bif *\(|.", text, re.DOTALL):
        if depth or piece.startswith("if"):
            depth += {"(": 1, ")": -1}.get(piece[-1], 0)
        else:
            kept.append(piece)
    return "".join(kept)


def _primed(tree: Node) -> Node:
    def with_a_prime(part: Node) -> Node:
        return (
            replace(part, operation=f"{terms.symbol_of(part)}'") if terms.slots_of(part) else part
        )

    return rebuilt(tree, with_a_prime)


def _name_of(part: Node) -> str:
    return part.text if part.operation == "name" else terms.symbol_of(part)


class _Body(NamedTuple):
    indices: list[str]
    tree: Node


class Definitions:
    """Each stands for a number or a statement, and may use those above it. So none can recurse."""

    def __init__(self, table: object = None, let: Sequence[str] = ()) -> None:
        self.let = tuple(let)
        self.typed: dict[str, str] = {}
        self._bodies: dict[str, _Body] = {}
        self._statements: set[str] = set()
        if table is None:
            return
        if not isinstance(table, Mapping):
            raise InputError('definitions: write a table, with lines like "gain(m)" = "..."')
        limits.LEMMAS.enforce(len(table))
        heads = (_HEAD.fullmatch(str(head)) for head in table)
        names = [head[1] for head in heads if head]
        for at, (head, text) in enumerate(table.items()):
            with Located(f"definition {quoted(head)}"):
                self._define(str(head), text, names[at:])

    def with_constants(self, names: Sequence[str]) -> "Definitions":
        wider = copy.copy(self)
        wider.let = tuple(dict.fromkeys([*self.let, *names]))
        return wider

    def _lexicon(self, text: str) -> terms.Lexicon:
        return terms.Lexicon.of(text, tuple((name, False) for name in self.let))

    def _define(self, head: str, text: object, undefined: list[str]) -> None:
        match = _HEAD.fullmatch(head)
        if not match:
            raise InputError("give a name, and any indices in brackets, as in worth(n,m)")
        name, indices = match[1], re.findall(r"[^\s,;]+", match[2] or "")
        if name in _WORDS | _OWN_WORDS or name in self._bodies or name.lower() in self.let:
            raise InputError(f"{name} already has a meaning; choose another name")
        if len(set(indices).intersection(terms.INDICES)) < len(indices):
            raise InputError("its arguments must be different indices, such as n, m, i and j")
        if not isinstance(text, str):
            raise InputError(f"{quoted(text)} is not a formula; give one in quotes")
        words = re.findall(r"[A-Za-z]\w*", text)
        if early := [word for word in words if word in undefined]:
            raise InputError(
                f"it uses {early[0]}, which is not defined above it; definitions cannot recurse"
            )
        first = re.match(r"[\s(]*(\w*)", text)
        if _IS_STATEMENT.search(_without_ifs(text)) or (first and first[1] in self._statements):
            self._statements.add(name)
        body = self._expanded(text, name in self._statements)
        if loose := sorted(body.names() - {*indices, *terms.SIZES}):
            raise InputError(f"{loose[0]} is not one of its arguments; add it to them")
        self._bodies[name] = _Body(indices, body)
        self.typed[head.strip()] = text

    def _spelled_out(self, part: Node) -> Node:
        if _name_of(part) not in self._bodies:
            return part
        indices, body = self._bodies[_name_of(part)]
        values = dict(zip(indices, part.arguments, strict=True))
        sizes = {index: _size(value, {}) for index, value in values.items()}
        limits.EXPANSION.enforce(_size(body, sizes))
        return substituted(_primed(body) if terms.is_primed(part) else body, values)

    def _parsed(self, text: str, is_statement: bool) -> Node:
        """With the definitions so far as further words of the language."""
        lexicon = self._lexicon(text)
        names, arities = [*lexicon.names], dict(lexicon.arities)
        for name, body in self._bodies.items():
            if body.indices:
                arities[name] = arities[f"{name}'"] = len(body.indices)
            else:
                names.append(name)
        tree = syntax.parse(
            text,
            tuple(names),
            arities,
            statement=is_statement,
            notation=True,
            predicates=self._statements,
        )
        return lexicon.marked(tree)

    def _expanded(self, text: str, is_statement: bool) -> Node:
        tree = self._parsed(text, is_statement)
        if not any(_name_of(part) in self._bodies for part in tree.walk()):
            return tree
        tree = rebuilt(tree, self._spelled_out)
        limits.EXPANSION.enforce(_size(tree, {}))
        # Parsed anew, so that each part has its own text, and the depth is within its limit.
        lexicon = self._lexicon(text)
        tree = syntax.parse_long(
            written(tree), lexicon.names, terms.ARITIES, statement=is_statement
        )
        return lexicon.marked(tree)

    def number(self, text: object) -> Node:
        if not isinstance(text, str):
            raise InputError(f"{quoted(text)} is not a formula; give one in quotes")
        return self._expanded(text, is_statement=False)

    def rule(self, text: object) -> Rule:
        if text == ANY or not isinstance(text, str):
            return read_rule(text, may_be_any=True)
        with Located("rule"):
            tree = self.number(text)
        return checked_rule(text, tree)

    def claim(self, text: object, place: str = "claim") -> Claim:
        with Located(place):
            if not isinstance(text, str):
                raise InputError(f"{quoted(text)} is not a statement; give one as text")
            tree = self._expanded(text, is_statement=True)
            terms.refuse_slips(tree)
        return from_tree(tree, " ".join(text.split()))
