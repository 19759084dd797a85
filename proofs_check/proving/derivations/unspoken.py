"""What z3 uses without saying so: that equal arguments give equal terms, and products of signs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice, product

from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import Fact, FactSet, Source
from proofs_check.proving.facts.ground import ZERO, Setting, literals_in
from proofs_check.proving.facts.model import state_axiom
from proofs_check.proving.facts.polynomials import Atom, Literal, Monomial, Polynomial

EQUAL = Source("equal", "equal indices giving equal terms", is_routine=True)
_MOST_PAIRS, _MOST_SUBSTITUTIONS = 400, 1500


def _literals(facts: Iterable[Fact]) -> list[Literal]:
    return list(dict.fromkeys(x for fact in facts for x in literals_in(fact.ground)))


def congruences(facts: Sequence[Fact], setting: Setting) -> list[Fact]:
    found, alike = FactSet(setting), defaultdict[object, list[Atom]](list)
    for atom in dict.fromkeys(a for x in _literals(facts) for a in x.polynomial.atoms()):
        if atom.arguments and atom.symbol != "sum":
            alike[atom.symbol, atom.side].append(atom)
    for one, other in (pair for atoms in alike.values() for pair in combinations(atoms, 2)):
        pairs = [(x.node, y.node) for x, y in zip(one.arguments, other.arguments, strict=True)]
        body = f.given([f.node("==", *pair) for pair in pairs], f.node("==", one.node, other.node))
        arguments = f.node(one.node.operation), *(x for pair in pairs for x in pair)
        found.state(EQUAL, body, {}, f.node(f"equal{len(pairs)}", *arguments))
    return list(found.facts.values())


def substitutions(facts: Sequence[Fact], setting: Setting) -> list[Fact]:
    """Each equation, times whatever multiplies one of its unknowns somewhere."""
    found, polynomials = FactSet(setting), dict.fromkeys(x.polynomial for x in _literals(facts))
    others = defaultdict[Atom, dict[Monomial, None]](dict)
    for monomial in (x for polynomial in polynomials for x, _ in polynomial if x[1:]):
        for at, atom in enumerate(monomial):
            others[atom][monomial[:at] + monomial[at + 1 :]] = None
    zeros = [x for x in polynomials if -x in polynomials]
    # A whole number may be pinned to one value by two bounds.
    zeros += [x + step for x in polynomials if x.is_whole and len(x) < 4 for step in (0, 1)]
    for zero in dict.fromkeys(x if x[-1][1] > 0 else -x for x in zeros):
        for rest in dict.fromkeys(y for x, _ in zero if len(x) == 1 for y in others[x[0]]):
            if len(found.facts) < _MOST_SUBSTITUTIONS:
                state_axiom(found, "scaled", x=zero, y=ZERO, z=Polynomial([(rest, 1)]))
    return list(found.facts.values())


def _cofactors(polynomial: Polynomial) -> Iterator[Polynomial]:
    for atom in dict.fromkeys(atom for x, _ in polynomial if x[1:] for atom in x):
        yield atom.alone
        own = [(x[: x.index(atom)] + x[x.index(atom) + 1 :], c) for x, c in polynomial if atom in x]
        yield Polynomial.of(own)
        yield from (Polynomial([(x, 1)]) for x, _ in own if x)


def _pairs(literals: Sequence[Literal], slack: int) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Those whose product has some monomial that is already there, and at most `slack` others."""
    met = {x for literal in literals for x, _ in literal.polynomial}
    atoms = {atom for x in met if x[1:] for atom in x}
    factors = [each for x in literals for each in _cofactors(x.polynomial)]
    factors += [x.polynomial for x in literals if not atoms.isdisjoint(x.polynomial.atoms())]
    # Between whole numbers, the opposite of a literal is one step away.
    factors += [x + 1 for x in factors if x.is_whole]
    factors = [x if x[-1][1] > 0 else -x for x in factors if not x.is_constant]
    pairs = combinations_with_replacement(dict.fromkeys(factors), 2)
    for x, y in sorted(pairs, key=lambda pair: min(map(len, pair))):
        made = [tuple(sorted(a + b)) in met for a, _ in x for b, _ in y if a and b]
        if any(made) and made.count(False) <= slack:
            yield x, y


def products(
    facts: Sequence[Fact], setting: Setting, slack: int, is_plain: bool = False
) -> list[Fact]:
    """If plain, one factor is a single term that is not negative, which reads best."""
    found = FactSet(setting)
    for x, y in islice(_pairs(_literals(facts), slack), _MOST_PAIRS):
        for name, first, second in product(("product", "strict_product"), (x, -x), (y, -y)):
            if not is_plain or any(len(each) == 1 and each[0][1] > 0 for each in (first, second)):
                state_axiom(found, name, x=first, y=second)
        for one, other in ((x, y), (y, x)):
            state_axiom(found, "scaled", x=one, y=ZERO, z=other)
    return list(found.facts.values())
