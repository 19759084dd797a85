"""The words of the claim language, and what can be told of a claim from its text alone."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from exact.errors import InputError, Located, quoted
from exact.language import functions, syntax
from exact.language.syntax import Node

# What each argument of a term indexes: a period, an amount of units, or a target.
SLOTS = {
    "k": ("nmi",),
    "V": ("nmi",),
    "Vbar": ("nm",),
    "q": ("n",),
    "r": ("i", "ni"),
    "R": ("im", "nim"),
    "L": ("m",),
    "s": ("im",),
}
DATA = ("q", "r", "R")
# For lemmas only: U is the worth of what is kept, and K the largest maximiser.
_INNER_SLOTS = {"U": ("nm",), "K": ("nmi",)}
SOLVED = ("k", "V", "Vbar", "U", "K")
INDICES = ("n", "n2", "m", "m2", "i", "i2", "j", "j2")
_ALL_SLOTS = {**SLOTS, **_INNER_SLOTS}
_BY_ARITY = {(name, len(each)): each for name, forms in _ALL_SLOTS.items() for each in forms}


def _arities(slots: Mapping[str, tuple[str, ...]]) -> syntax.Arities:
    terms = {name: tuple(map(len, forms)) for name, forms in slots.items()}
    primed = {f"{name}'": terms[name] for name in terms if name in SOLVED + DATA}
    return {**terms, **primed, **functions.ARITIES}


def parse(text: str, place: str = "claim") -> Node:
    with Located(place):
        if not isinstance(text, str):
            raise InputError(f"{quoted(text)} is not a statement; give one as text")
        tree = syntax.parse(text, (*INDICES, "M"), _arities(SLOTS), statement=True)
        for term in terms_in(tree):
            target = dict(zip(slots_of(term), term.arguments, strict=True)).get("i")
            if target and linear(target) == {"": Fraction(0)} and symbol_of(term) != "r":
                raise InputError(
                    f"{term.text}: targets count from 1. With no target nothing is spent, and "
                    "the paper's V(n,m;0) is q(n)*Vbar(n+1,m)"
                )
    return tree


def parse_lemma(text: str) -> Node:
    return syntax.parse(text, (*INDICES, "n3", "M"), _arities(_ALL_SLOTS), statement=True)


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
    return [name for name in (*INDICES, "n3") if name in names]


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
