"""Where to apply a general statement: at the indices that make its terms ones already met."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.terms import sort_of
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import FactSet
from proofs_check.proving.facts.ground import ONE, Grounder, Setting, Values
from proofs_check.proving.facts.polynomials import Polynomial

_MOST_MATCHES, _MOST_CANDIDATES = 600, 40
# An index as a part that no name is in, and whole multiples of names.
_Form = tuple[Polynomial, tuple[tuple[str, int], ...]]


class _Pattern(NamedTuple):
    symbol: str
    side: int
    forms: tuple[_Form | None, ...]


def _form(index: Polynomial) -> _Form | None:
    known = Polynomial(pair for pair in index if all(atom == "M" for atom in pair[0]))
    named = index - known
    if not index.is_whole or any(x[1:] or x[0].symbol != "name" for x, _ in named):
        return None
    return known, tuple((str(x[0]), int(times)) for x, times in named)


@lru_cache(maxsize=1 << 12)
def _pattern(term: Node, setting: Setting) -> _Pattern | None:
    value = Grounder(setting).value(term, {})
    if value.is_constant:
        return None
    atom = value[0][0][0]
    return _Pattern(atom.symbol, atom.side, tuple(map(_form, atom.arguments)))


@lru_cache(maxsize=1 << 12)
def _patterns(terms: tuple[Node, ...], setting: Setting) -> list[_Pattern]:
    found = dict.fromkeys(filter(None, (_pattern(term, setting) for term in terms)))
    return sorted(found, key=lambda x: max(len(form[1]) if form else 0 for form in x.forms))


@lru_cache(maxsize=1 << 12)
def _is_idle(name: str, body: Node, setting: Setting) -> bool:
    """Whether a period stands only in data that are the same in every period."""
    if body.operation == "name":
        return body.text != name
    symbol = f.symbol_and_side(body.operation)[0]
    skipped = symbol == "period" or (symbol in "rR" and symbol in setting.restricted)
    return all(_is_idle(name, part, setting) for part in body.arguments[skipped:])


def _split(form: _Form, values: Values) -> tuple[Polynomial, list[tuple[str, int]]]:
    """The part of an index that is known, and the names that are not."""
    known, unknown = form[0], []
    for name, times in form[1]:
        if name in values:
            known = known + values[name] if times == 1 else known + values[name] * times
        else:
            unknown.append((name, times))
    return known, unknown


def _extended(facts: FactSet, values: Values, pattern: _Pattern) -> Iterator[Values]:
    pool = facts.pool[pattern.symbol, pattern.side]
    splits = [_split(form, values) for form in pattern.forms if form]
    if not any(unknown for _, unknown in splits):
        yield from [values] * (tuple(known for known, _ in splits) in pool)
    elif all(not unknown[1:] and abs(unknown[0][1]) == 1 for _, unknown in splits if unknown):
        for indices in pool:
            pairs = list(zip(splits, indices, strict=True))
            if all(unknown or known == index for (known, unknown), index in pairs):
                yield {
                    **values,
                    **{u[0][0]: (at - known) * u[0][1] for (known, u), at in pairs if u},
                }


def matches(
    facts: FactSet, terms: tuple[Node, ...], names: Sequence[str], body: Node
) -> list[Values]:
    """Each choice of the names under which all of these terms are in the pool."""
    found: list[Values] = [{}]
    for pattern in _patterns(terms, facts.setting):
        if None not in pattern.forms:
            wider = (each for values in found for each in _extended(facts, values, pattern))
            found = list(islice(wider, _MOST_MATCHES))
    for name in names:
        spare = (
            [ONE]
            if _is_idle(name, body, facts.setting) and name[0] == "n"
            else facts.unknowns[sort_of(name)]
        )
        found = [
            {name: x, **each} for each in found for x in ([each[name]] if name in each else spare)
        ]
    return found


def candidates(facts: FactSet, name: str, body: Node, values: Values) -> list[Polynomial]:
    """The values of an index at which some term of the body meets one in the pool."""
    if name[0] == "n" and _is_idle(name, body, facts.setting):
        return [ONE]
    found, others = dict.fromkeys(facts.unknowns[sort_of(name)]), {**values}
    others.pop(name, None)
    terms = tuple(x for x in body.walk() if f.symbol_and_side(x.operation)[0] in f.SLOTS)
    for symbol, _, forms in _patterns(terms, facts.setting):
        for position, form in enumerate(forms):
            known, unknown = _split(form, others) if form else (ONE, [])
            if unknown in ([(name, 1)], [(name, -1)]):
                met = (at[position] for side in range(4) for at in facts.pool[symbol, side])
                found |= dict.fromkeys((index - known) * unknown[0][1] for index in met)
    return list(found)[:_MOST_CANDIDATES]


def every_candidate(facts: FactSet, formula: Node) -> list[Values]:
    """The same, for all the indices of a formula at once."""
    names, body = f.indices_and_body(formula)
    found: list[Values] = [{}]
    for name in names:
        wider = ({**x, name: value} for x in found for value in candidates(facts, name, body, x))
        found = list(islice(wider, _MOST_MATCHES))
    return found
