"""The words of the claim language, and what can be told of a claim from its text alone."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from exact.errors import InputError, Located, quoted
from exact.language import functions, syntax
from exact.language.syntax import Node

# What each argument of a term indexes: a period, an amount of units, or a target.
SLOTS = {
    "k": ("nmi",),
    "V": ("nmi",),
    "Vbar": ("nm",),
    "U": ("nm",),
    "q": ("n",),
    "r": ("i", "ni"),
    "R": ("im", "nim"),
    "L": ("m",),
    "s": ("im",),
}
DATA = ("q", "r", "R", "L", "s")
# K is the largest maximiser, which only a search for strict failures names.
SOLVED = ("k", "V", "Vbar", "U", "K")
INDICES = tuple(letter + suffix for letter in "nmij" for suffix in ("", "2", "3"))
_BY_ARITY = {
    (name, len(each)): each for name, forms in (SLOTS | {"K": SLOTS["k"]}).items() for each in forms
}
ARITIES: syntax.Arities = {
    **{name + x: tuple(map(len, forms)) for x in ("", "'") for name, forms in SLOTS.items()},
    **functions.ARITIES,
}


def parse(text: str, place: str = "claim") -> Node:
    with Located(place):
        if not isinstance(text, str):
            raise InputError(f"{quoted(text)} is not a statement; give one as text")
        tree = syntax.parse(text, (*INDICES, "M"), ARITIES, statement=True)
        refuse_slips(tree)
    return tree


def refuse_slips(tree: Node) -> None:
    """Refuse what is well formed, but cannot be what was meant."""
    for node in tree.walk():
        target = dict(zip(slots_of(node), node.arguments, strict=False)).get("i")
        if target and linear(target) == {"": Fraction(0)} and symbol_of(node) != "r":
            raise InputError(
                f"{node.text}: targets count from 1. With no target nothing is spent, and "
                "the paper's V(n,m;0) is q(n)*Vbar(n+1,m)"
            )
        if node.operation in ("max", "min") and any(terms_in(node)):
            for name in (x.text for x in node.arguments if x.operation == "name"):
                if name[0] == "i":
                    raise InputError(
                        f"{node.text}: {name} is a target's number, which is no quantity; for the "
                        f"extreme over all targets write {node.operation}imum({name}, ...)"
                    )


def symbol_of(node: Node) -> str:
    return node.operation.rstrip("'")


def is_primed(node: Node) -> bool:
    return node.operation.endswith("'")


def slots_of(node: Node) -> str:
    """What the arguments of a term index; empty if the node is no term."""
    return _BY_ARITY.get((symbol_of(node), len(node.arguments)), "")


def terms_in(tree: Node) -> Iterator[Node]:
    return filter(slots_of, tree.walk())


def sort_of(index: str) -> str:
    """The slot over whose range an index runs."""
    return "m" if index[0] == "j" else index[0]


def free_indices(tree: Node) -> list[str]:
    names = tree.names()
    return [name for name in INDICES if name in names]


def has_primes(*trees: Node) -> bool:
    return any(is_primed(term) for tree in trees for term in terms_in(tree))


def primed_data(trees: Iterable[Node]) -> frozenset[str]:
    """The data in which the second instance may differ from the first."""
    terms = (term for tree in trees for term in terms_in(tree))
    return frozenset(symbol_of(term) for term in terms if is_primed(term)).intersection(DATA)


def require_period(term: Node, varies: bool) -> None:
    """Refuse r(i) or R(i,j) where those data vary."""
    if varies and slots_of(term)[0] != "n":
        mended = term.text.replace("(", "(n,", 1)
        raise InputError(f"{term.text} has no one value where it varies with n; write {mended}")


def constant_value(node: Node) -> Fraction | None:
    """The value of a part that is made of numbers alone, if it is rational."""
    if node.operation == "number":
        return node.value
    if not node.arguments or slots_of(node) or node.operation in syntax.QUANTIFIERS:
        return None
    parts = [part for part in map(constant_value, node.arguments) if part is not None]
    try:
        value = len(parts) == len(node.arguments) and functions.apply(node.operation, [*parts])
    except InputError:
        return None
    return value if isinstance(value, Fraction) else None


def is_whole(node: Node) -> bool:
    """Whether its form shows a part to be a whole number."""
    if node.operation == "name" or symbol_of(node) in ("k", "floor", "ceil"):
        return True
    if node.operation in ("+", "-", "*", "negative", "min", "max", "abs"):
        return all(map(is_whole, node.arguments))
    return node.operation == "number" and node.value.denominator == 1


def linear(node: Node) -> dict[str, Fraction] | None:
    """The coefficient of each name, and the constant under "", if the node is of that form."""
    if not node.arguments:
        return {"": node.value} | ({node.text: Fraction(1)} if node.operation == "name" else {})
    parts = [part for part in map(linear, node.arguments) if part is not None]
    if len(parts) < len(node.arguments):
        return None
    if node.operation == "*" and min(map(len, parts)) == 1:
        factor, scaled = sorted(parts, key=len)
        return {name: factor[""] * x for name, x in scaled.items()}
    signs = {"+": (1, 1), "-": (1, -1), "negative": (-1,)}.get(node.operation)
    if signs is None:
        return None
    pairs = list(zip(signs, parts, strict=True))
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: Fraction(sum(s * p.get(name, 0) for s, p in pairs)) for name in names}
