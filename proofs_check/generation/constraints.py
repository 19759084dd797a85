"""An assumption on the data of an instance of known size, as constraints on a few numbers each.

The assumption is evaluated at each point with the data left open. What remains is a function of
the cells that it names, which says whether it is broken there.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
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


class Assignment(dict[Cell, Fraction]):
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
class Constraint:
    """Each of the `gaps` is 0 where one of its comparisons is tight."""

    cells: frozenset[Cell]
    is_broken: Callable[[Assignment], bool]
    gaps: Sequence[Callable[[Assignment], Fraction | None]]
    is_equation: bool


def data_in(tree: Node) -> set[str]:
    """The data and constants named by those of its conjuncts that say nothing of the solution."""
    found: set[str] = set()
    for part in conjuncts(tree):
        if all(terms.symbol_of(term) in terms.DATA for term in terms.terms_in(part)):
            found.update(term.operation for term in terms.terms_in(part))
            found.update(terms.PARAMETER + name for name in terms.parameters_in(part))
    return found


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
        units, targets, periods, cycle = arrays.shape
        self.arrays = arrays.arrays
        self.listed = periods - 1
        self.ranges = terms.index_ranges(units, targets, self.listed + (cycle or 1))
        # Those of the constraint that is being read.
        self.cells: set[Cell] = set()
        self.gaps: list[tuple[str, _Part]] = []

    def _datum(self, term: Node, indices: Sequence[_Part]) -> _Part:
        symbol, at = terms.symbol_of(term), dict(zip(terms.slots_of(term), indices, strict=True))
        if (symbol, at.get("i")) == ("r", 0):
            chances = [self._datum(term, [*indices[:-1], i]) for i in self.ranges["i"]]
            return _lifted(lambda *each: 1 - sum(each), chances)
        if any(callable(x) or x not in self.ranges[slot] for slot, x in at.items()):
            return None
        n, m, i = int(at.get("n", 1)) - 1, int(at.get("m", 1)), int(at.get("i", 1)) - 1
        name = term.operation if term.operation in self.arrays else symbol
        if symbol == "q" and n >= self.listed:
            name, n = name.replace("q", "then"), n - self.listed
        if name not in self.arrays or not self.arrays[name].size or (symbol, m) == ("R", 0):
            return Fraction(1 if symbol == "s" else 0)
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
            if callable(part):
                kept.append(part)
        return _lifted(lambda *each: (any if decisive else all)(each), kept)

    def _chosen(self, choice: Node, at: Mapping[str, int]) -> _Part:
        test, *values = choice.arguments
        is_true = self.read(where(test, True), at)
        if callable(is_true):
            parts = [is_true, *(self.read(value, at) for value in values)]
            return _lifted(lambda is_so, then, otherwise: then if is_so else otherwise, parts)
        if is_true or self.read(where(test, False), at):
            return self.read(values[0 if is_true else 1], at)
        return None

    def read(self, part: Node, at: Mapping[str, int]) -> _Part:
        operation, arguments = part.operation, part.arguments
        if operation == "name":
            sizes = {"M": self.ranges["m"][-1], "I": self.ranges["i"][-1]}
            return Fraction({**sizes, **at}[part.text])
        if terms.parameter_in(part):
            if operation not in self.arrays:
                return None
            self.cells.add((operation, (0,)))
            return operator.itemgetter((operation, (0,)))
        if not arguments:
            return part.value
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
        if operation == "if":
            return self._chosen(part, at)
        parts = [self.read(each, at) for each in arguments]
        if terms.slots_of(part):
            return self._datum(part, parts)
        if operation in RELATIONS:
            gap = _lifted(operator.sub, parts)
            if callable(gap):
                self.gaps.append((operation, gap))
            return _lifted(_SIGNS[operation], [gap, 0], False)
        plain = operator.not_ if operation == "unmet" else _PLAIN.get(operation)
        return _lifted(plain or (lambda *x: _rational(operation, *x)), parts)  # type: ignore[arg-type]


def _is_alike_in_every_period(tree: Node, arrays: InstanceArrays) -> bool:
    """Whether n only picks the period of data that do not vary."""
    if not data_in(tree):
        return False
    timed = (term for term in terms.terms_in(tree) if terms.symbol_of(term) in ("r", "R"))
    steady = [
        term.arguments[0]
        for term in timed
        if terms.slots_of(term)[0] == "n" and len(arrays.arrays[terms.symbol_of(term)]) == 1
    ]
    uses = sum(part.text == "n" for part in tree.walk())
    return bool(steady) and uses == sum(period.text == "n" for period in steady)


def constraints_on(arrays: InstanceArrays, assumed: Sequence[Node]) -> list[Constraint] | None:
    """None if the sizes alone break an assumption, or are too large."""
    found: dict[object, Constraint] = {}
    reader, rng = _Reader(arrays), Random(0)
    # Constraints that agree at a random point are taken to be the same.
    numbers = (Fraction(rng.randint(1, 9972), 9973) for _ in arrays.numbers())
    probe = Assignment(arrays.with_numbers(numbers))
    for tree in (part for each in assumed for part in conjuncts(each)):
        ranges = {name: reader.ranges[terms.sort_of(name)] for name in terms.free_indices(tree)}
        if "n" in ranges and _is_alike_in_every_period(tree, arrays):
            ranges["n"] = range(1, 2)
        if math.prod(map(len, ranges.values())) > _MOST_POINTS:
            return None
        if not data_in(tree) and any(terms.terms_in(tree)):
            continue  # it speaks of the solution
        for point in product(*ranges.values()):
            reader.cells, reader.gaps = set(), []
            is_broken = reader.read(where(tree, False), dict(zip(ranges, point, strict=True)))
            if is_broken is True:
                return None
            if not callable(is_broken):
                continue
            gaps = [gap for _, gap in reader.gaps]
            mark = tuple(gap(probe) for gap in gaps)
            if any(mark) or is_broken(probe):
                is_equation = [sign for sign, _ in reader.gaps] == ["!="]
                cells = frozenset(reader.cells)
                found[tree, mark] = Constraint(cells, is_broken, gaps, is_equation)
    return list(found.values())
