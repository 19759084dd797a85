"""An assumption on the data of an instance of known size, as conditions on a few numbers each."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product
from random import Random
from typing import Any, TypeAlias

from exact.errors import InputError
from exact.language import functions
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from proofs_check.claims import terms
from proofs_check.claims.meaning import conjuncts, where
from proofs_check.generation.instance_arrays import InstanceArrays

# The name of an array, and a position in it.
Cell: TypeAlias = tuple[str, tuple[int, ...]]
# A number, a truth, None for a term that does not exist, or a function of the values.
_Part: TypeAlias = Any
_PLAIN = {"+": operator.add, "-": operator.sub, "*": operator.mul, "negative": operator.neg}
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SIGNS |= {"==": operator.eq, "!=": operator.ne}
_TOTALS: dict[str, Callable[..., Any]] = {"sum": sum, "maximum": max, "minimum": min}
_MOST_POINTS = 20_000


class Values(dict[Cell, Fraction]):
    """Those of some arrays, unless they have been set."""

    def __init__(self, drawn: InstanceArrays) -> None:
        self._drawn = drawn.arrays

    def __missing__(self, cell: Cell) -> Any:
        return self._drawn[cell[0]][cell[1]]

    def arrays(self) -> InstanceArrays:
        found = {name: array.copy() for name, array in self._drawn.items()}
        for (name, position), value in self.items():
            found[name][position] = value
        return InstanceArrays(found)


@dataclass(frozen=True, eq=False)
class Condition:
    """Each of the `gaps` is 0 where one of its comparisons is tight."""

    cells: frozenset[Cell]
    is_broken: Callable[[Values], bool]
    gaps: Sequence[Callable[[Values], Fraction | None]]
    is_equation: bool


def data_in(tree: Node) -> set[str]:
    """The data named by those of its conjuncts that say nothing of the solution."""
    named = [{term.operation for term in terms.terms_in(part)} for part in conjuncts(tree)]
    return {x for own in named if all(y.rstrip("'") in terms.DATA for y in own) for x in own}


def _lifted(function: Callable[..., Any], parts: Sequence[_Part], missing: Any = None) -> _Part:
    def at(*given: Any) -> Any:
        try:
            return missing if None in given else function(*given)
        except (InputError, ZeroDivisionError, TypeError):  # the last, for an irrational number
            return missing

    if not any(map(callable, parts)) or any(part is None for part in parts):
        return at(*parts)
    return lambda values: at(*[part(values) if callable(part) else part for part in parts])


def _rational(operation: str, *parts: Fraction) -> Fraction | None:
    value = functions.apply(operation, [*parts])
    return value if isinstance(value, Fraction) else None


class _Reader:
    """A cycle counts as so many more periods, after which none exists."""

    def __init__(self, arrays: InstanceArrays) -> None:
        self.arrays, self.cells, self.gaps = arrays.arrays, set[Cell](), list[tuple[str, _Part]]()
        units, targets, self.listed, cycle = map(arrays.length, "jinc")
        periods = range(1, self.listed + (cycle or 1) + 1)
        self.ranges = {"n": periods, "m": range(units + 1), "i": range(1, targets + 1)}

    def _datum(self, term: Node, indices: Sequence[_Part]) -> _Part:
        symbol, at = terms.symbol_of(term), dict(zip(terms.slots_of(term), indices, strict=True))
        if (symbol, at.get("i")) == ("r", 0):
            chances = [self._datum(term, [*indices[:-1], i]) for i in self.ranges["i"]]
            return _lifted(lambda *each: 1 - sum(each), chances)
        if any(callable(x) or x not in self.ranges[slot] for slot, x in at.items()):
            return None
        n, m, i = (int(at.get(slot, 1)) - (slot != "m") for slot in "nmi")
        name = term.operation if term.operation in self.arrays else symbol
        if symbol == "q" and n >= self.listed:
            name, n = name.replace("q", "then"), n - self.listed
        if name not in self.arrays or not self.arrays[name].size or (symbol, m) == ("R", 0):
            return Fraction(symbol == "s")
        n = min(n, len(self.arrays[name]) - 1)
        cell = name, {"q": (n,), "r": (n, i), "R": (n, i, m - 1), "L": (m,), "s": (i, m)}[symbol]
        self.cells.add(cell)
        return operator.itemgetter(cell)

    def _joined(self, word: str, parts: Iterator[_Part]) -> _Part:
        decisive, kept = word == "or", []
        before = set(self.cells), list(self.gaps)
        for part in parts:
            if part is decisive:
                self.cells, self.gaps = before
                return decisive
            kept += [part] * callable(part)
        return _lifted(lambda *each: (any if decisive else all)(each), kept)

    def read(self, part: Node, at: Mapping[str, int]) -> _Part:
        operation, arguments = part.operation, part.arguments
        if not arguments:
            return (
                Fraction(at.get(part.text, self.ranges["m"][-1]))
                if operation == "name"
                else part.value
            )
        if operation in QUANTIFIERS:
            name = arguments[0].text
            each = (
                self.read(arguments[1], {**at, name: x}) for x in self.ranges[terms.sort_of(name)]
            )
            if operation == "exists":
                return self._joined("or", each)
            total = _TOTALS[operation]
            known = [x for x in each if x is not None]
            return _lifted(lambda *x: total(x), known) if known or operation == "sum" else None
        if operation in ("and", "or"):
            return self._joined(operation, (self.read(each, at) for each in arguments))
        parts = [self.read(each, at) for each in arguments]
        if terms.slots_of(part):
            return self._datum(part, parts)
        if operation in RELATIONS:
            gap = _lifted(operator.sub, parts)
            self.gaps += [(operation, gap)] * callable(gap)
            return _lifted(_SIGNS[operation], [gap, 0], False)
        plain = operator.not_ if operation == "unmet" else _PLAIN.get(operation)
        return _lifted(plain or (lambda *x: _rational(operation, *x)), parts)  # type: ignore[arg-type]


def conditions_on(arrays: InstanceArrays, assumed: Sequence[Node]) -> list[Condition] | None:
    """None if the sizes alone break an assumption, or are too large."""
    found, reader, rng = dict[object, Condition](), _Reader(arrays), Random(0)
    # Conditions that agree at a random point are taken to be the same.
    probe = Values(
        arrays.with_numbers(Fraction(rng.randint(1, 9972), 9973) for _ in arrays.numbers())
    )
    for tree in (part for each in assumed for part in conjuncts(each)):
        names = terms.free_indices(tree)
        ranges = [reader.ranges[terms.sort_of(name)] for name in names]
        # Where a period only picks data that do not vary, the first stands for all.
        varying = (x for x in terms.terms_in(tree) if terms.slots_of(x)[0] == "n")
        periods = (
            [
                x.arguments[0]
                for x in varying
                if x.operation[0] != "q" and len(arrays.arrays[x.operation[0]]) == 1
            ]
            if data_in(tree)
            else []
        )
        if periods and sum(x.text == "n" for x in tree.walk()) == sum(
            x.text == "n" for x in periods
        ):
            ranges = [x[:1] if name == "n" else x for name, x in zip(names, ranges, strict=True)]
        if reduce(operator.mul, map(len, ranges), 1) > _MOST_POINTS:
            return None
        for point in product(*ranges) if data_in(tree) or not any(terms.terms_in(tree)) else ():
            reader.cells, reader.gaps = set(), []
            is_broken = reader.read(where(tree, False), dict(zip(names, point, strict=True)))
            if is_broken is True:
                return None
            gaps = [gap for _, gap in reader.gaps]
            if callable(is_broken) and (
                any(mark := tuple(gap(probe) for gap in gaps)) or is_broken(probe)
            ):
                is_equation = [sign for sign, _ in reader.gaps] == ["!="]
                found[tree, mark] = Condition(frozenset(reader.cells), is_broken, gaps, is_equation)
    return list(found.values())
