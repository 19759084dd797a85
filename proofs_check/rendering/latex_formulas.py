"""A tree of the claim language as mathematics, in plain LaTeX with no package.

No bracket is sized, so a long formula can break at any of its relations and signs.
"""

import re

from exact.arithmetic.rationals import to_text
from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.terms import BOUNDS, VOCABULARY, parameter_in
from proofs_check.rendering.latex_math import AGGREGATES, BRACKETS, OPERATORS

# How tightly each form binds. A quantifier or a sum reaches as far to the right as it can.
_QUANTIFIED, _IMPLIED, _OR, _AND, _RELATED, _ADDED, _SUMMED, _MULTIPLIED, _RAISED, _ATOM = range(10)
_Set = tuple[str, int]

SYMBOLS = {"Vbar": r"\bar V", "Wbar": r"\bar W", "Wkept": r"\widetilde U", "spend": "x"}
SYMBOLS |= {"reach": r"\rho", "last": "N"} | {name: rf"\mathrm{{{name}}}" for name in BOUNDS}
_BRACKETS = BRACKETS | {"abs": ("|", "|")}
_GREEK = "alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi sigma tau phi psi omega"
_CUT = "°"


def _name(text: str) -> str:
    """Only letters and digits get through, so a name can carry no command in."""
    if text in _GREEK.split():
        return f"\\{text} "
    if indexed := re.fullmatch(r"([A-Za-z])_?(\d*)", text):
        return f"{indexed[1]}_{{{indexed[2]}}}" if indexed[2] else indexed[1]
    return r"\mathit{" + r"\_".join(re.findall("[A-Za-z0-9]+", text)) + "}"


def _word(word: str) -> str:
    return rf"\mathrel{{\;\mbox{{\upshape {word}}}\;}}"


def _within(node: Node, least: int) -> str:
    text, binding = _set(node)
    return text if binding >= least else f"({text})"


def _listed(parts: tuple[Node, ...]) -> str:
    return r",\allowbreak ".join(map(latex_of, parts))


def _number(node: Node) -> _Set:
    value = node.value
    if re.fullmatch(r"\d+(\.\d+)?", node.text):
        return node.text, _ATOM
    top, bottom = to_text(abs(value.numerator)), to_text(value.denominator)
    text = top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    return (f"-{text}", _ADDED) if value < 0 else (text, _ATOM if bottom == "1" else _RAISED)


def _term(node: Node) -> str:
    """As in the paper: q_n, r_i, R_i(j) and V(n,m;i)."""
    symbol, parts = node.operation.rstrip("'" + _CUT), list(map(latex_of, node.arguments))
    head = SYMBOLS.get(symbol, symbol)
    marks = (r"\prime " if "'" in node.operation else "") + ("T" if _CUT in node.operation else "")
    head += f"^{{{marks}}}" if marks else ""
    if parts and symbol in ("q", "r", "R", "s", "reach"):
        head += f"_{{{parts.pop(-2 if symbol in ('R', 's') else -1)}}}"
    if parts and VOCABULARY[symbol].has_semicolon:
        parts[-2:] = [";".join(parts[-2:])]
    return f"{head}({','.join(parts)})" if parts else head


def _product(left: Node, right: Node) -> str:
    first = _within(left, _MULTIPLIED)
    is_last = right.operation in AGGREGATES
    second = latex_of(right) if is_last else _within(right, _MULTIPLIED)
    needs_a_dot = second.startswith((*"0123456789", r"\frac")) or (
        second.startswith("(") and not first.endswith((")", *"0123456789"))
    )
    return rf"{first} \cdot {second}" if needs_a_dot else rf"{first}\, {second}"


def _arithmetic(operation: str, parts: tuple[Node, ...]) -> _Set:
    first, last = parts[0], parts[-1]
    if operation == "negative":
        return f"-{_within(first, _SUMMED)}", _ADDED
    if operation in "+-":
        return f"{_within(first, _ADDED)} {operation} {_within(last, _SUMMED)}", _ADDED
    if operation == "*":
        return _product(first, last), _SUMMED if last.operation in AGGREGATES else _MULTIPLIED
    if operation == "/":
        # It binds loosely, so that nothing beside it can pass for a part of its denominator.
        return f"{_within(first, _MULTIPLIED)}/{_within(last, _RAISED)}", _SUMMED
    base = _within(first, _ATOM)
    return f"{f'({base})' if '^' in base else base}^{{{latex_of(last)}}}", _RAISED


def _statement(operation: str, parts: tuple[Node, ...]) -> _Set:
    if operation in ("forall", "exists"):
        return rf"\{operation} {latex_of(parts[0])}\colon\ {latex_of(parts[1])}", _QUANTIFIED
    if operation == "implies":
        premise, conclusion = (_within(part, _OR) for part in parts)
        return rf"{premise} \;\Rightarrow\; {conclusion}", _IMPLIED
    if operation in ("not", "unmet"):
        return rf"\lnot({latex_of(parts[0])})", _RELATED
    # With brackets around each other connective, no one need know which binds the more tightly.
    texts = (latex_of(x) if x.operation == operation else _within(x, _RELATED) for x in parts)
    return f" {_word(operation)} ".join(texts), _OR if operation == "or" else _AND


def _function(operation: str, parts: tuple[Node, ...]) -> _Set:
    if operation in AGGREGATES:
        under, body = parts
        text = _within(body, _SUMMED)
        return rf"{AGGREGATES[operation]}_{{{latex_of(under)}}} {text}", _SUMMED
    if operation in _BRACKETS:
        opening, closing = _BRACKETS[operation]
        return f"{opening}{_listed(parts)}{closing}", _ATOM
    if operation == "if":
        test, then, otherwise = map(latex_of, parts)
        return rf"\{{{then} {_word('if')} {test}, {_word('else')} {otherwise}\}}", _ATOM
    if operation == "factorial":
        return f"{_within(parts[0], _ATOM)}!", _RAISED
    return rf"\mathrm{{{re.sub('[^A-Za-z]', '', operation)}}}({_listed(parts)})", _ATOM


def _set(node: Node) -> _Set:
    operation, parts = node.operation, node.arguments
    symbol = operation.rstrip("'" + _CUT)
    if operation == "number":
        return _number(node)
    if operation == "name" or parameter_in(node):
        name = _name(parameter_in(node) or node.text)
        return f"{name}({_listed(parts)})" if parts else name, _ATOM
    if symbol in VOCABULARY or symbol in ("M", "I", "last"):
        return _term(node), _ATOM
    if operation in RELATIONS:
        left, right = (_within(part, _ADDED) for part in parts)
        return f"{left} {OPERATORS[operation]} {right}", _RELATED
    if operation in ("+", "-", "*", "/", "**", "negative"):
        return _arithmetic(operation, parts)
    if operation in ("forall", "exists", "implies", "and", "or", "not", "unmet"):
        return _statement(operation, parts)
    return _function(operation, parts)


def latex_of(node: Node) -> str:
    return _set(node)[0]
