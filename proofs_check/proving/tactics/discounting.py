"""What is known of the next period, multiplied by the chance of getting there.

U is q Vbar + (1 - q) L. So a shape passes from Vbar and L to U once it is multiplied by q and by
1 - q, and two periods or instances compare through the difference of their q's. With these products
stated, z3 needs only linear reasoning. The same goes for the chances r and s, and real constants.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from proofs_check.claims.terms import PARAMETER
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import literals_in
from proofs_check.proving.kernel.polynomials import Literal, Monomial, Polynomial, constant
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS
from proofs_check.proving.tactics.fact_sets import FactSet
from proofs_check.proving.tactics.memory import symbols_of
from proofs_check.proving.tactics.products import state_product

_MOST_PRODUCTS = 400
_EQUATIONS = ("attained", "optimal", "smallest", "kept", "kept_last")
_ZERO, _ONE = constant(0), constant(1)


def _known(facts: FactSet, sources: tuple[str, ...]) -> list[Literal]:
    """The inequalities between real numbers in the lemmas, the assumptions and these sources."""
    found: dict[Literal, None] = {}
    for fact in facts.candidates.values():
        if fact.source in sources or not isinstance(fact.source, str):
            found |= dict.fromkeys(x for x in literals_in(fact.form) if not x.polynomial.is_whole)
    return [x for x in found if symbols_of(x.polynomial).isdisjoint(("reach", "statement"))]


def _state_ends(facts: FactSet) -> Iterator[Polynomial]:
    """Where q is 0 or 1, so that U is just L or Vbar. Yields each q."""
    for kept, value in (("U", "Vbar"), ("Wkept", "Wbar")):
        for side, (n, m) in facts.terms_of(kept):
            q = facts.term("q", side, n)
            gain = facts.term(value, side, n + 1, m) - facts.term("L", side, m)
            for end in (_ZERO, _ONE):
                facts.use_rule("scaled", x=q, y=end, z=gain)
            yield q


def _products(facts: FactSet) -> Iterator[tuple[Polynomial, Literal]]:
    chances = list(dict.fromkeys(_state_ends(facts)))
    differences = [one - other for one, other in permutations(chances, 2)]
    for literal in _known(facts, (HYPOTHESIS,)):
        symbols = symbols_of(literal.polynomial)
        if symbols.isdisjoint(("q", "U", "V", "W", "Wkept")):
            if symbols & {"Vbar", "Wbar"}:
                yield from ((factor, literal) for factor in (*chances, *differences))
            elif "L" in symbols:
                yield from ((_ONE - q, literal) for q in chances)

    constants = {symbol for x in _known(facts, ()) for symbol in symbols_of(x.polynomial)}
    for name in sorted(symbol for symbol in constants if symbol.startswith(PARAMETER)):
        for literal in _known(facts, _EQUATIONS):
            sides = (atom.side for monomial, _ in literal.polynomial for atom in monomial)
            is_first = all(f.SECOND not in side for side in sides)
            if is_first and symbols_of(literal.polynomial) & {"U", "V"}:
                yield facts.value(f.node(name)), literal


def _monomials(facts: FactSet) -> list[Monomial]:
    known = _known(facts, (DENIAL, *_EQUATIONS))
    return list(dict.fromkeys(monomial for x in known for monomial, _ in x.polynomial))


def _state_cases(facts: FactSet) -> None:
    """A multiple of a min or max is that of one of its two numbers. One of q may be 0, or whole."""
    for monomial in _monomials(facts):
        for position, atom in enumerate(monomial):
            if atom.symbol in ("min", "max", "q") and len(monomial) > 1:
                rest = Polynomial([(monomial[:position] + monomial[position + 1 :], 1)])
                for number in (_ZERO, _ONE) if atom.symbol == "q" else atom.arguments:
                    facts.use_rule("scaled", x=atom.alone, y=number, z=rest)


def _state_weights(facts: FactSet) -> None:
    """The largest term of a sum has the sign of what its chance r multiplies."""
    for polynomial, _ in dict.fromkeys(facts.literals_from("largest_term")):
        (first, _), *_ = polynomial
        for chance in (atom for atom in first if atom.symbol == "r"):
            if all(monomial.count(chance) == 1 for monomial, _ in polynomial):
                rest = ((tuple(x for x in each if x != chance), k) for each, k in polynomial)
                facts.use_rule("product", x=chance.alone, y=-Polynomial(rest))


def _state_survival(facts: FactSet) -> None:
    """Two worths that one chance of survival multiplies stay in their order."""
    worths = defaultdict(list)
    for monomial in _monomials(facts):
        if sorted(atom.symbol for atom in monomial) == ["U", "s"]:
            kept, chance = sorted(monomial, key=lambda atom: atom.symbol)
            worths[chance.alone].append(kept.alone)
    for survival, own in worths.items():
        for worth, other in permutations([*own, _ZERO], 2):
            facts.use_rule("product", x=survival, y=worth - other)
        for worth in own:
            facts.use_rule("product", x=_ONE - survival, y=worth)


def _state_counts(facts: FactSet) -> None:
    """In the induction hypothesis, the sign of so many units or periods times a rate."""
    for polynomial, _ in dict.fromkeys(facts.literals_from(HYPOTHESIS)):
        counts: dict[Monomial, Polynomial] = defaultdict(lambda: _ZERO)
        for monomial, coefficient in polynomial:
            rate = tuple(atom for atom in monomial if not atom.is_whole)
            counts[rate] += Polynomial([(tuple(x for x in monomial if x.is_whole), coefficient)])
        for rate, count in counts.items():
            if rate and not count.is_constant:
                state_product(facts, [count, Polynomial([(rate, 1)])])


def state_discounting(facts: FactSet) -> None:
    _state_counts(facts)
    _state_survival(facts)
    _state_weights(facts)
    _state_cases(facts)
    for factor, (polynomial, is_strict) in list(_products(facts))[:_MOST_PRODUCTS]:
        facts.use_rule("product", x=factor, y=polynomial)
        if is_strict:
            facts.use_rule("strict_product", x=factor, y=polynomial)
