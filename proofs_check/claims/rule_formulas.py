"""A rule: a formula in n, m and i for the units to spend, rounded down and held within 0 to m."""

from dataclasses import dataclass
from functools import lru_cache

from exact.errors import InputError, Located, quoted
from exact.language.syntax import Node
from proofs_check.claims import terms
from proofs_check.claims.terms import ParameterNames

ANY = "any"
# A claim about any rule is put to the test on this one.
_EXAMPLE = "ceil(m/2)"


@dataclass(frozen=True)
class Rule:
    """If it `is_any`, its formula is only an example."""

    text: str
    tree: Node
    is_any: bool = False

    @property
    def id(self) -> str:
        return ANY if self.is_any else self.text


def checked_rule(text: str, tree: Node) -> Rule:
    with Located("rule"):
        if loose := [name for name in terms.free_indices(tree) if name not in ("n", "m", "i")]:
            raise InputError(f"{quoted(text)} names {loose[0]}; a rule is a formula in n, m and i")
        for term in terms.terms_in(tree):
            if terms.symbol_of(term) in terms.FOLLOWED + terms.BOUNDS:
                raise InputError(
                    f"{quoted(text)} names {term.operation}; a rule may name only the data and "
                    "the solution"
                )
    return Rule(" ".join(text.split()), tree)


@lru_cache(maxsize=64)
def _parsed(text: str, parameters: ParameterNames) -> Rule:
    return checked_rule(text, terms.parse(text, "rule", parameters, is_statement=False))


def read_rule(text: object, parameters: ParameterNames = (), *, may_be_any: bool = False) -> Rule:
    if may_be_any and text == ANY:
        return Rule(_EXAMPLE, _parsed(_EXAMPLE, ()).tree, is_any=True)
    if not isinstance(text, str | int) or isinstance(text, bool):
        raise InputError(f"rule: {quoted(text)} is not a formula; give one as text")
    return _parsed(str(text), parameters)


def optional_rule(
    text: object, parameters: ParameterNames = (), *, may_be_any: bool = False
) -> Rule | None:
    return None if text is None else read_rule(text, parameters, may_be_any=may_be_any)


def as_statement(rule: Node) -> Node:
    """What the rule says of `spend`. It says nothing where its formula has no value."""
    n, m, i = (Node("name", (), index) for index in "nmi")
    zero = Node("number", (), "0")
    whole = rule if terms.is_whole(rule) else Node("floor", (rule,))
    held = Node("min", (m, Node("max", (zero, whole))))
    return Node("==", (Node("spend", (n, m, i)), held))
