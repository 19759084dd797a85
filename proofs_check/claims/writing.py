"""A tree as text in the claim language, and trees rebuilt with some parts replaced."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache

from exact.arithmetic.rationals import to_text
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims.terms import INDICES

_BINDING = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "negative": 7, "**": 8}
_BINDING |= dict.fromkeys(RELATIONS, 4)


@lru_cache(maxsize=1 << 14)
def written(node: Node, within: int = 0, is_index: bool = False) -> str:
    """The text, in brackets if the operation around it binds more tightly."""
    operation, parts = node.operation, node.arguments
    binding = _BINDING.get(operation, 9)
    if operation == "number":
        text = node.text or to_text(node.value)
        binding = 6 if "/" in text else 7 if text[0] == "-" else 9
    elif not parts:
        text = node.text or operation
    elif operation in ("negative", "not"):
        text = ("-" if operation == "negative" else "not ") + written(parts[0], binding, is_index)
    elif operation in _BINDING:
        is_tight = binding > 5 or (is_index and binding == 5)
        first = written(parts[0], binding + (operation == "**"), is_index)
        rest = (written(part, binding + 1, is_index) for part in parts[1:])
        text = (operation if is_tight else f" {operation} ").join([first, *rest])
    elif (operation[0] in "kVUqRLs" and operation[1:2] not in ("q", "u", "o")) or operation[:2] in (
        "r",
        "r'",
    ):
        *state, last = (written(part, 0, True) for part in parts)
        mark = ";" if len(parts) == 3 and operation[0] in "kV" else ","
        text = f"{operation}({','.join(state)}{mark * bool(state)}{last})"
    else:
        text = f"{operation}({', '.join(written(part, 0, is_index) for part in parts)})"
    return f"({text})" if binding < within else text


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
            inner[node.arguments[0].text] = index = fresh_index(
                index.text[0], node, *inner.values()
            )
        return Node(node.operation, (index, substituted(body, inner)))
    return Node(node.operation, tuple(substituted(part, values) for part in node.arguments))
