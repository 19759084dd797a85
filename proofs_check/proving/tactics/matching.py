"""Where to apply a general statement: at the indices that make its terms ones already met."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.terms import PERIOD, sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.polynomials import Polynomial, constant
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.tactics import memory
from proofs_check.proving.tactics.fact_sets import FactSet, Indices

_MOST_MATCHES, _MOST_CANDIDATES = 600, 40
_FIRST_PERIOD = constant(1)


class _LinearIndex(NamedTuple):
    """A part that is known, plus whole multiples of names."""

    known: Polynomial
    multiples: tuple[tuple[str, int], ...]

    def given(self, indices: Indices) -> "_LinearIndex":
        known, unknown = self.known, []
        for name, times in self.multiples:
            if name not in indices:
                unknown.append((name, times))
            else:
                multiple = indices[name] if times == 1 else indices[name] * times
                known = memory.added(known, "+", multiple)
        return _LinearIndex(known, tuple(unknown))

    @property
    def can_be_solved(self) -> bool:
        return len(self.multiples) == 1 and abs(self.multiples[0][1]) == 1

    def solved(self, value: Polynomial) -> tuple[str, Polynomial]:
        """Its one name, and what that must be for the index to have this value."""
        [(name, sign)] = self.multiples
        if sign == 1:
            return name, memory.added(value, "-", self.known)
        return name, memory.added(self.known, "-", value)


class _Pattern(NamedTuple):
    """A term of a general statement. An index that is not linear is None."""

    symbol: str
    side: str
    indices: tuple[_LinearIndex | None, ...]

    @property
    def most_names(self) -> int:
        return max(len(index.multiples) if index else 0 for index in self.indices)


def _linear(index: Polynomial) -> _LinearIndex | None:
    known = Polynomial(term for term in index if all(atom.symbol == "M" for atom in term[0]))
    named = index - known
    are_names = all(len(monomial) == 1 and monomial[0].symbol == "name" for monomial, _ in named)
    if not (index.is_whole and are_names):
        return None
    return _LinearIndex(known, tuple((str(name), int(times)) for (name,), times in named))


@lru_cache(maxsize=1 << 12)
def _pattern(term: Node, setting: Setting) -> _Pattern | None:
    value = memory.normaliser(setting).value(term)
    if value.is_constant:
        return None
    [((atom,), _)] = value
    return _Pattern(atom.symbol, atom.side, tuple(map(_linear, atom.arguments)))


@lru_cache(maxsize=1 << 12)
def _patterns(terms: tuple[Node, ...], setting: Setting) -> list[_Pattern]:
    """Those that are easiest to solve for come first."""
    found = dict.fromkeys(filter(None, (_pattern(term, setting) for term in terms)))
    return sorted(found, key=lambda pattern: pattern.most_names)


@lru_cache(maxsize=1 << 12)
def _is_idle(period: str, body: Node, setting: Setting) -> bool:
    """Whether a period stands only in data that are the same in every period."""
    if body.operation == "name":
        return body.text != period
    symbol, _ = f.symbol_and_side(body.operation)
    parts = body.arguments
    if symbol == "period" or (symbol in ("r", "R") and symbol in setting.restricted):
        parts = parts[1:]
    return all(_is_idle(period, part, setting) for part in parts)


def _extended(facts: FactSet, indices: Indices, pattern: _Pattern) -> Iterator[Indices]:
    """Each way to choose more indices, so that the term is in the pool."""
    pool = facts.pool[pattern.symbol, pattern.side]
    own = [index.given(indices) for index in pattern.indices if index]
    unsolved = [index for index in own if index.multiples]
    if not unsolved:
        if tuple(index.known for index in own) in pool:
            yield indices
    elif all(index.can_be_solved for index in unsolved):
        for arguments in pool:
            pairs = list(zip(own, arguments, strict=True))
            if all(index.multiples or index.known == value for index, value in pairs):
                solved = (index.solved(value) for index, value in pairs if index.multiples)
                yield {**indices, **dict(solved)}


def matches(
    facts: FactSet, terms: tuple[Node, ...], names: Sequence[str], body: Node
) -> list[Indices]:
    """Each choice of the names under which all of these terms are in the pool."""
    found: list[Indices] = [{}]
    for pattern in _patterns(terms, facts.setting):
        if None not in pattern.indices:
            wider = (each for indices in found for each in _extended(facts, indices, pattern))
            found = list(islice(wider, _MOST_MATCHES))
    for name in names:
        if found and name not in found[0]:
            is_idle = sort_of(name) == PERIOD and _is_idle(name, body, facts.setting)
            spare = [_FIRST_PERIOD] if is_idle else facts.unknowns[sort_of(name)]
            found = [{name: value, **indices} for indices in found for value in spare]
    return found


@lru_cache(maxsize=1 << 12)
def _terms_in(body: Node) -> tuple[Node, ...]:
    return tuple(part for part in body.walk() if f.symbol_and_side(part.operation)[0] in f.SLOTS)


def candidates(facts: FactSet, name: str, body: Node, indices: Indices) -> list[Polynomial]:
    """The values of an index at which some term of the body meets one in the pool."""
    if sort_of(name) == PERIOD and _is_idle(name, body, facts.setting):
        return [_FIRST_PERIOD]
    found = dict.fromkeys(facts.unknowns[sort_of(name)])
    others = {other: value for other, value in indices.items() if other != name}
    for pattern in _patterns(_terms_in(body), facts.setting):
        for position, general in enumerate(pattern.indices):
            index = general.given(others) if general else None
            if index and index.can_be_solved and index.multiples[0][0] == name:
                for _, arguments in facts.terms_of(pattern.symbol):
                    _, value = index.solved(arguments[position])
                    found[value] = None
    return list(found)[:_MOST_CANDIDATES]


def every_candidate(facts: FactSet, formula: Node) -> list[Indices]:
    """The same, for all the indices of a formula at once."""
    names, _, body = memory.binding(formula)
    found: list[Indices] = [{}]
    for name in names:
        wider = (
            {**indices, name: value}
            for indices in found
            for value in candidates(facts, name, body, indices)
        )
        found = list(islice(wider, _MOST_MATCHES))
    return found
