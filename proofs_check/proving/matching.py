"""Where to apply a general statement: at the indices that make its terms ones already met."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from exact.language.syntax import QUANTIFIERS, Node
from proofs_check.claims.terms import is_primed, linear, slots_of, sort_of, symbol_of, terms_in
from proofs_check.proving.smt_text import Index
from proofs_check.proving.theory import UNITS, Key, Theory
from proofs_check.proving.translation import Scope

_MOST_MATCHES = 600
_Form = tuple[int, tuple[tuple[str, int], ...]]


class _Pattern(NamedTuple):
    """A term whose every index is a constant and whole multiples of names."""

    key: Key
    forms: tuple[_Form | None, ...]


def _form(node: Node) -> _Form | None:
    found = linear(node)
    if found is None or any(x.denominator != 1 for x in found.values()):
        return None
    return int(found[""]), tuple((name, int(x)) for name, x in found.items() if name and x)


def _pattern(theory: Theory, term: Node, scope: Scope) -> _Pattern:
    given = dict(zip(slots_of(term), term.arguments, strict=True))
    forms = tuple(_form(given[s]) if s in given else None for s in theory.slots(symbol_of(term)))
    return _Pattern(theory.key(symbol_of(term), scope.sides[is_primed(term)]), forms)


def _split(form: _Form, values: Mapping[str, Index]) -> tuple[Index, list[tuple[str, int]]]:
    """The part of an index that is known, and the names that are not."""
    known, unknown = Index(form[0]), []
    for name, times in form[1]:
        if name in values or name == "M":
            known += values.get(name, UNITS) * times
        else:
            unknown.append((name, times))
    return known, unknown


def open_terms(node: Node, bound: frozenset[str] = frozenset()) -> Iterator[Node]:
    """The terms in which no quantified index occurs."""
    if node.operation in QUANTIFIERS:
        bound |= {node.arguments[0].text}
    if slots_of(node) and not node.names() & bound:
        yield node
    yield from (term for part in node.arguments for term in open_terms(part, bound))


def matches(
    theory: Theory, terms: Sequence[Node], names: Sequence[str], scope: Scope
) -> list[dict[str, Index]]:
    """Each choice of the names under which all of these terms are in the pool."""
    found: list[dict[str, Index]] = [{}]
    patterns = dict.fromkeys(_pattern(theory, term, scope) for term in terms)
    ranked = sorted(patterns, key=lambda p: max(len(form[1]) if form else 0 for form in p.forms))
    for key, forms in ranked:
        if None not in forms:
            pool, whole = theory.pool[key], [form for form in forms if form]
            wider = (each for values in found for each in _extended(values, whole, pool))
            found = list(islice(wider, _MOST_MATCHES))
    for name in names:
        spare = theory.unknowns[sort_of(name)]
        found = [
            {name: x} | each
            for each in found
            for x in (spare if name not in each else [each[name]])
        ]
    return found


def _extended(
    values: dict[str, Index], forms: Sequence[_Form], pool: Mapping[tuple[Index, ...], None]
) -> Iterator[dict[str, Index]]:
    splits = [_split(form, values) for form in forms]
    if not any(unknown for _, unknown in splits):
        yield from [values] * (tuple(known for known, _ in splits) in pool)
        return
    if any(len(unknown) > 1 or abs(unknown[0][1]) > 1 for _, unknown in splits if unknown):
        return
    for indices in pool:
        pairs = list(zip(splits, indices, strict=True))
        if all(unknown or known == index for (known, unknown), index in pairs):
            solved = {u[0][0]: (index - known) * u[0][1] for (known, u), index in pairs if u}
            yield values | solved


def candidates(theory: Theory, name: str, body: Node, scope: Scope) -> list[Index]:
    """The values of a quantified index at which some term of its body meets one in the pool."""
    values = {other: value for other, value in scope.values.items() if other != name}
    found = dict.fromkeys(theory.unknowns[sort_of(name)])
    for term in terms_in(body):
        (symbol, _), forms = _pattern(theory, term, scope)
        for position, form in enumerate(forms):
            known, unknown = _split(form, values) if form else (Index(), [])
            if unknown in ([(name, 1)], [(name, -1)]):
                met = (at[position] for side in (0, 1) for at in theory.pool[symbol, side])
                found |= dict.fromkeys((index - known) * unknown[0][1] for index in met)
    return list(found)
