"""What z3 uses without saying so: that equal arguments give equal terms, and products of signs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice, product

from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import Fact, FactSet, Source
from proofs_check.proving.facts.ground import Setting, literals_in
from proofs_check.proving.facts.model import state_axiom
from proofs_check.proving.facts.polynomials import Atom, Literal, Polynomial

EQUAL = Source("equal", "the indices being equal", is_routine=True)
_MOST_PRODUCTS = 2500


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


def _pairs(literals: Sequence[Literal], slack: int) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Those whose product has some monomial that is already there, and at most `slack` others."""
    met = {x for literal in literals for x, _ in literal.polynomial}
    atoms = dict.fromkeys(atom for x in sorted(met) if x[1:] for atom in x)
    parts = [x[:at] + x[at + 1 :] for x in sorted(met) if x[1:] for at in range(len(x))]
    factors = [*(x.polynomial for x in literals), *(atom.alone for atom in atoms)]
    factors += [Polynomial([(x, 1)]) for x in parts]
    factors = [
        x if x[-1][1] > 0 else -x for x in factors if any(a in atoms for y, _ in x for a in y)
    ]
    # Between whole numbers, the opposite of a literal is one step away.
    factors += [x + step for x in factors if x.is_whole for step in (-1, 1)]
    for x, y in combinations_with_replacement(dict.fromkeys(factors), 2):
        made = [tuple(sorted(a + b)) in met for a, _ in x for b, _ in y if a and b]
        if any(made) and made.count(False) <= slack:
            yield x, y


def products(facts: Sequence[Fact], setting: Setting, slack: int) -> list[Fact]:
    found = FactSet(setting)
    for x, y in islice(_pairs(_literals(facts), slack), _MOST_PRODUCTS // 8):
        for name, first, second in product(("product", "strict_product"), (x, -x), (y, -y)):
            state_axiom(found, name, x=first, y=second)
    return list(found.facts.values())
