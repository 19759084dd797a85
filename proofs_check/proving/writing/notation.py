"""A formula of the kernel in the claim language, as a reader knows it."""

from exact.language.syntax import Node
from proofs_check.claims.terms import DATA
from proofs_check.claims.writing import rebuilt
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.writing.guards import TESTS, test_of

_CONNECTIVES = {"all": "forall", "some": "exists", "unmet": "not"}
_MIRRORED = {"<=": ">=", "<": ">", "!=": "!="}


def symbol_of(part: Node) -> str:
    return f.symbol_and_side(part.operation)[0]


def _is_value(part: Node) -> bool:
    return symbol_of(part) in ("V", "Vbar", "U", "R", "L", "W", "Wbar", "Wkept", "sum", "max")


def _is_guard(part: Node) -> bool:
    if part.operation == "<" and part.arguments[0] == f.ZERO:
        return symbol_of(part.arguments[1]) == "reach"
    if part.operation == "<=":
        return symbol_of(part.arguments[1]) in ("M", "I")
    return symbol_of(part) in ("period", "amount", "target")


def _letter_for(binder: Node) -> str:
    """That of the range over which the index of a sum or a quantifier runs."""
    if binder.operation in f.TOTALS:
        return {f.LAST: "n", f.UNITS: "m"}.get(binder.arguments[2], "i")
    index = binder.arguments[0].text
    if index[0] in f.RANGES:
        return index[0]
    kind = symbol_of(binder.arguments[1].arguments[0])
    return {"period": "n", "amount": "m"}.get(kind, "i")


def _with_plain_indices(part: Node, taken: frozenset[str]) -> Node:
    """Each bound index gets the first name of its kind that means nothing else."""
    if part.operation in (*f.TOTALS, "all", "some"):
        _, bounds, _ = f.binding(part)
        index = f.fresh_name(_letter_for(part), taken | f.free_names(part))
        body = _with_plain_indices(f.applied(part, f.name(index)), taken | {index})
        return f.node(part.operation, f.name(index), *bounds, body)
    if not part.arguments:
        return part
    return f.node(part.operation, *(_with_plain_indices(each, taken) for each in part.arguments))


def _total(operation: str, index: Node, term: Node) -> Node:
    """A test on the index alone is written under the sum, as in sum(i2 != i, ...)."""
    if operation == "sum" and term.operation == "if":
        test, then, _ = term.arguments
        left, right = test.arguments
        if left == index:
            return Node("sum", (test, then))
        if right == index:
            return Node("sum", (Node(_MIRRORED[test.operation], (right, left)), then))
    return Node("sum" if operation == "sum" else "maximum", (index, term))


def _as_claimed(part: Node, setting: Setting) -> Node:
    """Without the ranges and conditions of existence, which a reader takes for granted."""
    symbol, side = f.symbol_and_side(part.operation)
    parts = part.arguments
    if symbol in ("implies", "and") and _is_guard(parts[0]):
        return parts[1]
    if symbol in DATA:
        is_steady = symbol in ("r", "R") and symbol in setting.restricted
        return Node(symbol + setting.side(symbol, side), parts[1:] if is_steady else parts)
    if symbol in f.TOTALS:
        return _total(symbol, parts[0], parts[-1])
    if symbol == "*" and _is_value(parts[0]) and not _is_value(parts[1]):
        return Node("*", parts[::-1])
    if symbol == "inverse":
        return Node("/", (f.ONE, *parts))
    if symbol in TESTS:
        return Node("if", (test_of(part), parts[2], f.ZERO))
    return Node(_CONNECTIVES[symbol], parts) if symbol in _CONNECTIVES else part


def in_claim_language(part: Node, setting: Setting, taken: frozenset[str]) -> Node:
    """No bound index gets a name that is `taken`."""
    renamed = _with_plain_indices(part, taken)
    return f.rebuilt(renamed, lambda each: _as_claimed(each, setting))


def in_the_model(claim: Node, setting: Setting) -> Node:
    """A lemma's statement, without the period of a datum that does not vary here."""

    def steady(part: Node) -> Node:
        symbol = symbol_of(part)
        has_period = symbol in ("r", "R") and len(part.arguments) == f.FUNCTIONS[symbol]
        if has_period and symbol in setting.restricted:
            return Node(part.operation, part.arguments[1:])
        return part

    return rebuilt(claim, steady)
