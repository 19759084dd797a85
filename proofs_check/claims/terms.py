"""The words of the claim language, and what can be told of a claim from its text alone.

`VOCABULARY` declares each term once: its indices, when it exists, and how it is written. A term
exists if each index is whole and lies in `index_range`. An evaluator supplies only its value.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exact.errors import InputError, Located, quoted
from exact.language import functions, syntax
from exact.language.formulas import Parameters
from exact.language.syntax import Node

# What an argument of a term indexes, and so what an index runs over.
PERIOD, AMOUNT, TARGET = "n", "m", "i"


# Where a term's value comes from.
DATUM, OPTIMUM, RULE, BOUND, HORIZON = "datum", "optimum", "rule", "bound", "horizon"


class Declaration(NamedTuple):
    """`forms` have a letter for each argument. The last is the full one."""

    forms: tuple[str, ...]
    source: str = OPTIMUM
    # As in k(n,m;i).
    has_semicolon: bool = False
    first_target: int = 1
    # How many periods past its own must be solved.
    periods_ahead: int = 0
    # Only the search for strict failures names it, and no user may.
    is_internal: bool = False


VOCABULARY = {
    "k": Declaration(("nmi",), has_semicolon=True),
    "V": Declaration(("nmi",), has_semicolon=True),
    "Vbar": Declaration(("nm",)),
    "U": Declaration(("nm",), periods_ahead=1),
    "q": Declaration(("n",), DATUM),
    # r(0) is the chance of no target.
    "r": Declaration(("i", "ni"), DATUM, first_target=0),
    "R": Declaration(("im", "nim"), DATUM),
    "L": Declaration(("m",), DATUM),
    "s": Declaration(("im",), DATUM),
    # The largest maximiser, where k is the smallest.
    "K": Declaration(("nmi",), is_internal=True),
    # As k, V, Vbar and U, for one who follows the rule.
    "spend": Declaration(("nmi",), RULE, has_semicolon=True),
    "W": Declaration(("nmi",), RULE, has_semicolon=True),
    "Wbar": Declaration(("nm",), RULE),
    "Wkept": Declaration(("nm",), RULE, periods_ahead=1),
    "Known": Declaration(("m",), BOUND),
    "Prophet": Declaration(("m",), BOUND),
    "Fluid": Declaration(("m",), BOUND),
    # It alone exists past the last period, where it is 0.
    "reach": Declaration(("n",), HORIZON),
}


def _symbols_from(source: str) -> tuple[str, ...]:
    return tuple(name for name, term in VOCABULARY.items() if term.source == source)


SLOTS = {name: term.forms for name, term in VOCABULARY.items() if not term.is_internal}
DATA, SOLVED, FOLLOWED, BOUNDS = map(_symbols_from, (DATUM, OPTIMUM, RULE, BOUND))
INDICES = tuple(letter + suffix for letter in "nmij" for suffix in ("", "2", "3"))
# The numbers of units and of targets.
SIZES = ("M", "I")
_BY_ARITY = {(name, len(form)): form for name, term in VOCABULARY.items() for form in term.forms}
ARITIES: syntax.Arities = {
    **{name + x: tuple(map(len, forms)) for x in ("", "'") for name, forms in SLOTS.items()},
    **functions.ARITIES,
}
# The parameters that a text may name, each with whether it is a list.
ParameterNames: TypeAlias = tuple[tuple[str, bool], ...]
# The operation of a parameter's node is its name after this.
PARAMETER = "$"
# The coefficient of each name, and the constant under "".
LinearForm: TypeAlias = dict[str, Fraction]


def names_of(parameters: Parameters) -> ParameterNames:
    return tuple((name, isinstance(value, tuple)) for name, value in parameters.items())


def parameter_in(node: Node) -> str:
    """The name of the parameter that this node is; empty if it is none."""
    return node.operation[1:] if node.operation.startswith(PARAMETER) else ""


def parameters_in(*trees: Node) -> set[str]:
    return {parameter_in(node) for tree in trees for node in tree.walk()} - {""}


class Lexicon(NamedTuple):
    """The names and functions that one text may use. `parameters` are as it spells them."""

    names: tuple[str, ...]
    arities: syntax.Arities
    parameters: frozenset[str]

    @classmethod
    def of(cls, text: str, parameters: ParameterNames) -> "Lexicon":
        """The language's own words go before a parameter's name."""
        is_list, names = dict(parameters), (*INDICES, *SIZES)
        typed = {word for word in re.findall(r"[A-Za-z]\w*", text) if word.lower() in is_list}
        numbers = {word for word in typed if not is_list[word.lower()]}.difference(names)
        lists = {word for word in typed if is_list[word.lower()]}.difference(ARITIES)
        arities = {**ARITIES, **dict.fromkeys(lists, 1)}
        return cls((*names, *sorted(numbers)), arities, frozenset(numbers | lists))

    def marked(self, node: Node) -> Node:
        """The tree with its parameters told from indices and functions."""
        if not self.parameters:
            return node
        parts = tuple(map(self.marked, node.arguments))
        if node.operation in syntax.QUANTIFIERS and parameter_in(parts[0]):
            raise InputError(f"{node.text}: {parts[0].text} is a parameter, and so no index")
        word = node.text if node.operation == "name" else node.operation
        is_own = word in (*INDICES, *SIZES) if node.operation == "name" else word in ARITIES
        if word in self.parameters and not is_own:
            return Node(PARAMETER + word.lower(), parts, node.text)
        return replace(node, arguments=parts)


def parse(
    text: str, place: str = "claim", parameters: ParameterNames = (), *, is_statement: bool = True
) -> Node:
    with Located(place):
        if not isinstance(text, str):
            kind = "a statement" if is_statement else "a formula"
            raise InputError(f"{quoted(text)} is not {kind}; give one as text")
        lexicon = Lexicon.of(text, parameters)
        tree = syntax.parse(
            text, lexicon.names, lexicon.arities, statement=is_statement, notation=True
        )
        tree = lexicon.marked(tree)
        refuse_slips(tree)
    return tree


def refuse_slips(tree: Node) -> None:
    """Refuse what is well formed, but cannot be what was meant."""
    for node in tree.walk():
        target = dict(zip(slots_of(node), node.arguments, strict=False)).get("i")
        if target and linear(target) == {"": Fraction(0)} and least_index(node, TARGET) > 0:
            raise InputError(
                f"{node.text}: targets count from 1. With no target nothing is spent, and "
                "the paper's V(n,m;0) is q(n)*Vbar(n+1,m)"
            )
        if node.operation in ("max", "min") and any(terms_in(node)):
            for name in (x.text for x in node.arguments if x.operation == "name"):
                if sort_of(name) == TARGET:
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


def least_index(term: Node, slot: str) -> int:
    return index_range(symbol_of(term), slot, 1).start


def index_range(symbol: str, slot: str, last: int) -> range:
    """Where a term exists, given the last period, M, or the number of targets."""
    if slot == TARGET:
        return range(VOCABULARY[symbol].first_target, last + 1)
    return range(0 if slot == AMOUNT else 1, last + 1)


def index_ranges(units: int, targets: int, periods: int) -> dict[str, range]:
    """Those over which a free or a quantified index runs, by its sort."""
    return {PERIOD: range(1, periods + 1), AMOUNT: range(units + 1), TARGET: range(1, targets + 1)}


def terms_in(tree: Node) -> Iterator[Node]:
    return filter(slots_of, tree.walk())


def names_any(symbols: Collection[str], *trees: Node) -> bool:
    return any(symbol_of(term) in symbols for tree in trees for term in terms_in(tree))


def outlives_the_horizon(term: Node) -> bool:
    return VOCABULARY[symbol_of(term)].source == HORIZON


def sort_of(index: str) -> str:
    """The slot over whose range an index runs."""
    return AMOUNT if index[0] == "j" else index[0]


def free_indices(tree: Node) -> list[str]:
    names = tree.names()
    return [name for name in INDICES if name in names]


def has_primes(*trees: Node) -> bool:
    return any(is_primed(term) for tree in trees for term in terms_in(tree))


def primed_data(trees: Iterable[Node]) -> frozenset[str]:
    """The data in which the second instance may differ from the first."""
    terms = (term for tree in trees for term in terms_in(tree))
    symbols = {symbol_of(term) for term in terms if is_primed(term)}
    return frozenset("q" if symbol == "reach" else symbol for symbol in symbols).intersection(DATA)


def require_period(term: Node, varies: bool) -> None:
    """Refuse r(i) or R(i,j) where those data vary."""
    if varies and slots_of(term)[0] != PERIOD:
        mended = term.text.replace("(", "(n,", 1)
        raise InputError(f"{term.text} has no one value where it varies with n; write {mended}")


def constant_value(node: Node) -> Fraction | None:
    """The value of a part that is made of numbers alone, if it is rational."""
    if node.operation == "number":
        return node.value
    if not node.arguments or node.operation not in functions.OPERATIONS:
        return None
    parts = [part for part in map(constant_value, node.arguments) if part is not None]
    if len(parts) < len(node.arguments):
        return None
    try:
        value = functions.apply(node.operation, [*parts])
    except InputError:
        return None
    return value if isinstance(value, Fraction) else None


def is_whole(node: Node) -> bool:
    """Whether its form shows a part to be a whole number."""
    if node.operation == "name" or symbol_of(node) in ("k", "spend", "floor", "ceil"):
        return True
    if node.operation == "if":
        return all(map(is_whole, node.arguments[1:]))
    if node.operation in ("+", "-", "*", "negative", "min", "max", "abs"):
        return all(map(is_whole, node.arguments))
    return node.operation == "number" and node.value.denominator == 1


def linear(node: Node) -> LinearForm | None:
    """None, if the node is not of that form."""
    if node.operation == "name":
        return {"": Fraction(0), node.text: Fraction(1)}
    if node.operation == "number":
        return {"": node.value}
    parts = [part for part in map(linear, node.arguments) if part is not None]
    if len(parts) < len(node.arguments):
        return None
    if node.operation == "*" and min(map(len, parts)) == 1:
        factor, scaled = sorted(parts, key=len)
        return {name: factor[""] * times for name, times in scaled.items()}
    signs = {"+": (1, 1), "-": (1, -1), "negative": (-1,)}.get(node.operation)
    if signs is None:
        return None
    total: LinearForm = {}
    for sign, part in zip(signs, parts, strict=True):
        for name, times in part.items():
            total[name] = total.get(name, 0) + sign * times
    return total


def is_in_range(term: Node, slot: str, index: Node) -> tuple[bool, bool]:
    """Whether this index of a term is surely not too small for it, and surely not too large."""
    is_large_enough, is_small_enough = is_bounded(index, slot, least_index(term, slot))
    return is_large_enough, is_small_enough or outlives_the_horizon(term)


def is_bounded(index: Node, slot: str, least: int) -> tuple[bool, bool]:
    """Whether an index is surely not too small, and surely not too large, for its slot.

    An amount in it lies from 0 to M. A period or a target is at least 1, and may be any larger.
    """
    if symbol_of(index) in ("k", "spend"):
        return least == 0, slot == "m"
    form = linear(index)
    if form is None:
        return False, False
    constant = form.get("", 0)
    amounts = [times for name, times in form.items() if name[:1] in ("m", "j")]
    # I is itself a target's number.
    counts = [
        (name[0].lower(), times)
        for name, times in form.items()
        if name[:1] in ("n", "i", "I") and times
    ]
    # The amounts and M come to at least so many times M, and at most so many.
    fewest_units = form.get("M", 0) + sum(times for times in amounts if times < 0)
    most_units = form.get("M", 0) + sum(times for times in amounts if times > 0)
    rising = [(letter, times) for letter, times in counts if times > 0]

    never_falls = fewest_units >= 0 and rising == counts
    is_large_enough = never_falls and constant + sum(times for _, times in counts) >= least
    if slot == "m":
        is_small_enough = not rising and most_units <= 1 and constant <= 0
    elif rising:
        is_small_enough = rising == [(slot, Fraction(1))] and most_units <= 0 and constant <= 0
    else:
        is_small_enough = most_units <= 0 and constant <= 1
    return is_large_enough, is_small_enough
