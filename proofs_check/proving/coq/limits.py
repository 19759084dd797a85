"""The proof, by the rules of Limits.v, that what holds of every cut horizon holds of the whole."""

from exact.language.syntax import Node
from proofs_check.proving.coq.statements import ARGUMENT, INSTANCES, coq
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.tactics.induction import moves

_OF_NUMBERS = {"+": "CV_plus _ _ _ _", "-": "CV_minus _ _ _ _", "*": "CV_mult _ _ _ _"}
_OF_NUMBERS |= {
    "min": "cv_min _ _ _ _",
    "max": "cv_max _ _ _ _",
    "negative": "cv_negative",
    "abs": "cv_abs",
}
_NAMES = {"<=": "le", "<": "lt", ">=": "ge", ">": "gt", "==": "eq", "!=": "ne", "unmet": "not"}


def _text(*parts: Node) -> str:
    return " ".join(coq(part, ARGUMENT) for part in parts)


def _converges(part: Node) -> str:
    (symbol, side), parts = f.symbol_and_side(part.operation), part.arguments
    if not moves(part):
        return f"(cv_constant {_text(part)})"
    if symbol in _OF_NUMBERS:
        return f"({_OF_NUMBERS[symbol]} {' '.join(map(_converges, parts))})"
    if symbol == "sum":
        return f"(cv_sum {_text(*parts[1:3])} (fun {parts[0].text} : R => {_converges(parts[3])}))"
    if symbol.startswith("if_"):
        return f"(cv_{symbol} {_converges(parts[2])} {_text(*parts[:2])})"
    return f"(cv_{symbol} {INSTANCES[side & f.PRIMED_SIDE]} {_text(*parts)})"


def passes(formula: Node, is_closed: bool = True) -> str:
    operation, parts = formula.operation, formula.arguments
    kind = "closed" if is_closed else "opened"
    rule = f"{kind}_{_NAMES.get(operation, operation)}"
    if not moves(formula):
        return f"({kind}_fixed {_text(formula)})"
    if operation in ("all", "some"):
        index, body = parts
        if (operation == "some") == is_closed:
            low, high = f.BOUNDS[index.text[0]]
            rule, body = f"{rule} {_text(low, high)}", body.arguments[1]
        return f"({rule} (fun {index.text} : R => {passes(body, is_closed)}))"
    if operation in ("and", "or", "implies", "unmet"):
        denied = operation in ("implies", "unmet")
        proofs = (passes(x, is_closed != (denied and not at)) for at, x in enumerate(parts))
        return f"({rule} {' '.join(proofs)})"
    return f"({rule} {' '.join(map(_converges, parts))})"
