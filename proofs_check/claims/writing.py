"""A tree as text in the claim language, and trees rebuilt with some parts replaced."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from exact.arithmetic.rationals import to_text
from exact.errors import InputError
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims.terms import INDICES, VOCABULARY, ParameterNames, parameter_in, parse

_BINDING = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "negative": 7, "**": 8}
_BINDING |= dict.fromkeys(RELATIONS, 4)


_LEAF_BINDING = 9


def listed(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


@lru_cache(maxsize=1 << 14)
def written(node: Node, within: int = 0, is_index: bool = False) -> str:
    """The text, in brackets if the operation around it binds more tightly."""
    operation, parts = node.operation, node.arguments
    binding = _BINDING.get(operation, _LEAF_BINDING)
    if operation == "number":
        text = node.text or to_text(node.value)
        if "/" in text or text.startswith("-"):
            binding = _BINDING["/" if "/" in text else "negative"]
    elif not parts:
        text = node.text or parameter_in(node) or operation
    elif operation in ("negative", "not"):
        text = ("-" if operation == "negative" else "not ") + written(parts[0], binding, is_index)
    elif operation in _BINDING:
        is_tight = binding > _BINDING["+"] or (is_index and binding == _BINDING["+"])
        first = written(parts[0], binding + 1 if operation == "**" else binding, is_index)
        rest = (written(part, binding + 1, is_index) for part in parts[1:])
        text = (operation if is_tight else f" {operation} ").join([first, *rest])
    elif term := VOCABULARY.get(operation.rstrip("'°")):
        indices = [written(part, is_index=True) for part in parts]
        if term.has_semicolon:
            indices[-2:] = [";".join(indices[-2:])]
        text = f"{operation}({','.join(indices)})"
    else:
        name = parameter_in(node) or operation
        text = f"{name}({', '.join(written(part, 0, is_index) for part in parts)})"
    return f"({text})" if binding < within else text


class Formulas(dict[str, Node]):
    """The formulas within some prose, by their text, so that a format can set them as it likes."""

    MARKED = re.compile("⟦([^⟦⟧]*)⟧")
    CITATION = "citation"

    def marked(self, node: Node, is_index: bool = False) -> str:
        """What stands for it in the prose."""
        text = written(node, is_index=is_index)
        self[text] = node
        return f"⟦{text}⟧"

    def typed(self, text: str, parameters: ParameterNames = (), is_statement: bool = False) -> str:
        """The same for a text, which stays as it is if it is not in the claim language."""
        try:
            self[text] = parse(text, "", parameters, is_statement=is_statement)
        except InputError:
            return text
        return f"⟦{text}⟧"

    def citation(self, name: str) -> str:
        """What stands for a lemma. A format that numbers its lemmas gives the number instead."""
        words = f"the lemma {name}"
        self[words] = Node(self.CITATION, text=name)
        return f"⟦{words}⟧"

    @classmethod
    def plain(cls, prose: str) -> str:
        return cls.MARKED.sub(r"\1", prose)


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with every part changed, the innermost first."""
    parts = tuple(rebuilt(part, change) for part in node.arguments)
    return change(replace(node, arguments=parts, text="") if parts else node)


def fresh_index(letter: str, *beside: Node) -> Node:
    taken = {part.text for node in beside for part in node.walk() if part.operation == "name"}
    names = [*(x for x in INDICES if x[0] == letter), *(f"{letter}{x}" for x in range(4, 200))]
    return Node("name", (), next(name for name in names if name not in taken))


def substituted(node: Node, values: Mapping[str, Node]) -> Node:
    """With these in place of free names. A quantifier's index is renamed if it would catch one."""
    if not node.arguments:
        return values.get(node.text, node) if node.operation == "name" else node
    if node.operation in QUANTIFIERS:
        index, body = node.arguments
        inner = {name: x for name, x in values.items() if name in node.names()}
        if any(index.text in value.names() for value in inner.values()):
            renamed = fresh_index(index.text[0], node, *inner.values())
            inner[index.text] = renamed
            index = renamed
        return Node(node.operation, (index, substituted(body, inner)))
    return Node(node.operation, tuple(substituted(part, values) for part in node.arguments))
