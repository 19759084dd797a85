"""What a claim means where a term does not exist. Every evaluator takes it from here.

A comparison with a missing term, or a zero denominator, is unknown. The connectives are Kleene's,
and a quantifier leaves out the points at which its body is unknown.

`where` rewrites this three-valued meaning as a *condition*, which has two values. A condition is
made of comparisons, `and`, `or`, `exists` and `unmet`, which is the plain negation. A comparison
with a missing term is simply false in it. So no evaluator needs its own logic of the unknown.
"""

from functools import lru_cache

from exact.language.syntax import RELATIONS, Node

OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


@lru_cache(maxsize=4096)
def where(claim: Node, outcome: bool) -> Node:
    """The condition under which a claim is true, or false. Where neither is met, it is unknown."""
    operation, parts = claim.operation, claim.arguments
    if operation in RELATIONS:
        return claim if outcome else Node(OPPOSITES[operation], parts)
    if operation == "unmet":
        return claim if outcome else parts[0]
    if operation == "not":
        return where(parts[0], not outcome)
    if operation == "implies":
        return where(Node("or", (Node("not", parts[:1]), parts[1])), outcome)
    if operation in ("and", "or"):
        needs_all = (operation == "and") == outcome
        return Node("and" if needs_all else "or", tuple(where(part, outcome) for part in parts))
    decisive = operation == "exists"
    found = Node("exists", (parts[0], where(parts[1], decisive)))
    return found if outcome == decisive else Node("unmet", (found,))


@lru_cache(maxsize=1024)
def where_tested(claim: Node) -> Node:
    """The condition under which a claim is true, and not merely for want of its premises."""
    operation, parts = claim.operation, claim.arguments
    if operation == "implies":
        return Node("and", (Node("unmet", (where(parts[0], False),)), where_tested(parts[1])))
    if operation == "forall":
        somewhere = Node("exists", (parts[0], where_tested(parts[1])))
    elif operation == "and" and any(where_tested(x) != where(x, True) for x in parts):
        somewhere = Node("or", tuple(map(where_tested, parts)))
    else:
        return where(claim, True)
    return Node("and", (where(claim, True), somewhere))


def idleness(claim: Node) -> Node:
    """A claim that fails exactly where this one is put to the test and passes."""
    return Node("unmet", (where_tested(claim),), f"no instance puts {claim.text} to the test")


def conjuncts(claim: Node) -> tuple[Node, ...]:
    """The statements that `and`, or a chain, joins. The claim holds exactly if each does."""
    if claim.operation != "and":
        return (claim,)
    return tuple(each for part in claim.arguments for each in conjuncts(part))
