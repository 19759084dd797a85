"""The proof, by the rules of Limits.v, that what holds of every cut horizon holds of the whole."""

from exact.language.syntax import Node
from proofs_check.claims.terms import FOLLOWED
from proofs_check.proving.coq.statements import ARGUMENT, INSTANCES, POLICIES, coq
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.induction import moves

_OF_NUMBERS = {
    "+": "CV_plus _ _ _ _",
    "-": "CV_minus _ _ _ _",
    "*": "CV_mult _ _ _ _",
    "min": "cv_min _ _ _ _",
    "max": "cv_max _ _ _ _",
    "negative": "cv_negative",
    "abs": "cv_abs",
}
_NAMES = {"<=": "le", "<": "lt", ">=": "ge", ">": "gt", "==": "eq", "!=": "ne", "unmet": "not"}


def _text(*parts: Node) -> str:
    return " ".join(coq(part, ARGUMENT) for part in parts)


def _converges(part: Node) -> str:
    symbol, side = f.symbol_and_side(part.operation)
    parts = part.arguments
    if not moves(part):
        return f"(cv_constant {_text(part)})"
    if symbol in _OF_NUMBERS:
        return f"({_OF_NUMBERS[symbol]} {' '.join(map(_converges, parts))})"
    if symbol == "sum":
        index, low, high, term = parts
        return f"(cv_sum {_text(low, high)} (fun {index.text} : R => {_converges(term)}))"
    if symbol.startswith("if_"):
        left, right, term = parts
        return f"(cv_{symbol} {_converges(term)} {_text(left, right)})"
    subject = INSTANCES[f.uncut(side)]
    if symbol in FOLLOWED:
        subject += f" {POLICIES[f.uncut(side)]}"
    return f"(cv_{symbol} {subject} {_text(*parts)})"


def passes(formula: Node, is_closed: bool = True) -> str:
    """That the formula is closed under the limit, or else that it is open."""
    operation, parts = formula.operation, formula.arguments
    kind = "closed" if is_closed else "opened"
    rule = f"{kind}_{_NAMES.get(operation, operation)}"
    if not moves(formula):
        return f"({kind}_fixed {_text(formula)})"
    if operation in ("all", "some"):
        index, body = parts
        if operation == ("some" if is_closed else "all"):
            # These two rules need a finite range, and have it built in.
            rule += " " + _text(*f.BOUNDS[index.text[0]])
            _, body = body.arguments
        return f"({rule} (fun {index.text} : R => {passes(body, is_closed)}))"
    if operation == "unmet":
        return f"({rule} {passes(parts[0], not is_closed)})"
    if operation == "implies":
        return f"({rule} {passes(parts[0], not is_closed)} {passes(parts[1], is_closed)})"
    if operation in ("and", "or"):
        return f"({rule} {passes(parts[0], is_closed)} {passes(parts[1], is_closed)})"
    return f"({rule} {' '.join(map(_converges, parts))})"
