"""Equation (4') and `sum`, for any number of terms, by two principles of finite sums.

A mean is at most its largest term with a positive weight. And a sum is positive, or not negative,
only if its largest term is. Either names one new index, at which other facts can then be applied.
Sums are first combined term by term. The combinations are read off the claim's comparisons; any
others would be as sound. Each principle is a lemma of the same name in coq/Sums.v.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import WHOLE, FactSet, Pointless, Source
from proofs_check.proving.facts.formulas import node
from proofs_check.proving.facts.ground import ONE, ZERO, literals_in
from proofs_check.proving.facts.model import state_axiom
from proofs_check.proving.facts.polynomials import Atom, Polynomial

COMBINED = Source("combined", "adding sums term by term", is_routine=True)
SET_APART = Source("set_apart", "taking one term out of a sum", is_routine=True)
EXTREME = Source(
    "extreme_target",
    "(4'), as no mean exceeds its best outcome, {} or no target",
    choice="By (4'), {3} is a mean of the outcomes {1}, and of {4} if no target appears. "
    "Let {0} be the best target that can appear: no mean exceeds its best outcome.",
)
LARGEST = Source(
    "largest_term",
    "the sign of a sum, whose largest term is that for {}",
    choice="Let {0} be where {1} is largest. A sum of such terms is positive, "
    "or not negative, only if that one is.",
)
INDEX = f.name("i_0")
_MOST_COMBINATIONS = 4


class _Part(NamedTuple):
    """A multiple of Vbar(n,m), of r(n,0), or of a sum."""

    atom: Atom
    factor: Polynomial


def _unguarded(polynomial: Polynomial) -> Polynomial:
    """As it is where each of its sums has all its terms."""
    total = ZERO
    for monomial, times in polynomial:
        factors = (
            _unguarded(x.arguments[2]) if x.symbol[:3] == "if_" else x.alone for x in monomial
        )
        total += reduce(Polynomial.__mul__, factors, ONE) * times
    return total


def gaps_in(facts: FactSet) -> list[Polynomial]:
    literals = (x for fact in facts.facts.values() for x in literals_in(fact.ground))
    return [_unguarded(literal.polynomial) for literal in literals]


def _parts(gap: Polynomial) -> list[_Part]:
    def rank(atom: Atom) -> tuple[int, float]:
        is_idle = atom.symbol == "r" and atom.arguments[1] == ZERO
        kind = {"sum": 0, "Vbar": 1}.get(atom.symbol, 2 if is_idle else 3)
        return kind, float(atom.arguments[0].constant) if kind == 1 else 0

    factors: dict[Atom, Polynomial] = defaultdict(lambda: ZERO)
    for monomial, times in gap:
        if monomial and rank(atom := min(monomial, key=rank))[0] < 3:
            at = monomial.index(atom)
            factors[atom] += Polynomial([(monomial[:at] + monomial[at + 1 :], times)])
    return [_Part(*pair) for pair in factors.items()]


def _total(polynomials: Sequence[Polynomial]) -> Polynomial:
    return reduce(Polynomial.__add__, polynomials, ZERO)


class _Mean:
    """Parts that (4') opens with the same weights: `value` is the mean of `idle` and `outcome`."""

    def __init__(self, facts: FactSet, parts: Sequence[_Part]) -> None:
        self.facts, self.side, self.n = facts, parts[0].atom.side, parts[0].atom.arguments[0]
        self.value, self.idle = _total([x.atom.alone * x.factor for x in parts]), ZERO
        self.outcome, self.terms = f.ZERO, list[tuple[Polynomial, Node]]()
        for atom, factor in parts:
            if atom.symbol == "r":
                self.idle += factor
                continue
            (n, m), kept = atom.arguments, facts.term("U", atom.side, *atom.arguments)
            v = node(f.marked("V", atom.side), n.node, m.node, INDEX)
            term = node("*", node(f.marked("r", atom.side), n.node, INDEX), v)
            state_axiom(facts, "mean", atom.side, n=n, m=m)
            self._scale(atom.alone, facts.term("r", atom.side, n, ZERO) * kept, term, factor)
            self.idle += factor * kept
            self.outcome = node("+", self.outcome, node("*", factor.node, v))
            self.terms.append((factor, term))

    def chance(self, i: Node) -> Node:
        return node(f.marked("r", self.side), self.n.node, i)

    def _scale(self, left: Polynomial, first: Polynomial, term: Node, factor: Polynomial) -> None:
        if not factor.is_constant:
            rest = self.facts.value(node("sum", INDEX, f.ONE, f.TARGETS, term), {})
            state_axiom(self.facts, "scaled", x=left, y=first + rest, z=factor)

    def less(self, base: Polynomial) -> list[tuple[Polynomial, Node]]:
        """The terms of the sum for `value - base`, which it is since the r's sum to 1."""
        state_axiom(self.facts, "r_total", self.side, n=self.n)
        self._scale(ONE, self.facts.term("r", self.side, self.n, ZERO), self.chance(INDEX), base)
        return [*self.terms, (-base, self.chance(INDEX))]


def state_combined(
    facts: FactSet, bounds: Sequence[Node], terms: Sequence[tuple[Polynomial, Node]]
) -> Node:
    """The term of the one sum that a combination of sums is."""
    left, term, proof = f.ZERO, f.ZERO, node("sum_of_nothing", *bounds)
    for factor, each in terms:
        left = node("+", node("*", factor.node, node("sum", INDEX, *bounds, each)), left)
        term = node("+", node("*", factor.node, each), term)
        proof = node("combined", factor.node, node("fun", INDEX, each), proof)
    facts.state(COMBINED, node("==", left, node("sum", INDEX, *bounds, term)), {}, proof)
    return term


def _state_mean(facts: FactSet, parts: Sequence[_Part]) -> None:
    """Some target, or none, has a positive chance and does at least as well as the mean."""
    mean, i = _Mean(facts, parts), f.name(facts.unknown("i"))
    state_combined(facts, (f.ONE, f.TARGETS), mean.terms)
    value, idle = mean.value.node, mean.idle.node
    weighted = node("*", mean.chance(INDEX), mean.outcome)
    total = node("sum", INDEX, f.ONE, node(f.marked("I", mean.side)), weighted)
    is_mean = node("==", value, node("+", node("*", mean.chance(f.ZERO), idle), total))
    at_none = node("and", node("<", f.ZERO, mean.chance(f.ZERO)), node("<=", value, idle))
    at_target = [node(f.marked("target", mean.side), i), node("<", f.ZERO, mean.chance(i))]
    at_target.append(node("<=", value, f.instance(mean.outcome, INDEX.text, i)))
    exists = node(f.marked("period", mean.side), mean.n.node)
    fact = f.given([exists, is_mean], node("or", at_none, f.joined("and", at_target)))
    arguments = (
        f.instance_on(mean.side),
        mean.n.node,
        value,
        idle,
        node("fun", INDEX, mean.outcome),
    )
    facts.state(EXTREME, fact, {}, node("extreme_target", *arguments), i.text)


def _state_largest(
    facts: FactSet, letter: str, bounds: Sequence[Node], term: Node, pinned: Sequence[Node]
) -> None:
    """The sign of a sum is at most that of its largest term, apart from those `pinned`."""

    def within(index: Node) -> list[Node]:
        return [node("<=", bounds[0], index), node("<=", index, bounds[1])]

    for index in pinned:
        rest = node("if_ne", INDEX, index, term)
        whole, others = (node("sum", INDEX, *bounds, each) for each in (term, rest))
        apart = node("==", whole, node("+", f.instance(term, INDEX.text, index), others))
        proof = node("set_apart", *bounds, node("fun", INDEX, term), index, WHOLE)
        facts.state(SET_APART, f.given(within(index), apart), {}, proof)
        term = rest
    total, largest = node("sum", INDEX, *bounds, term), f.name(facts.unknown(letter))
    signs = (
        node(
            "implies",
            node(sign, f.ZERO, total),
            node(sign, f.ZERO, f.instance(term, INDEX.text, largest)),
        )
        for sign in ("<", "<=")
    )
    fact = node("implies", node("<=", *bounds), f.joined("and", [*within(largest), *signs]))
    proof = node("largest_term", *bounds, node("fun", INDEX, term), WHOLE)
    facts.state(LARGEST, fact, {}, proof, largest.text)


def _by_weights(facts: FactSet, parts: Sequence[_Part], by_period: bool) -> list[list[_Part]]:
    groups, varies = defaultdict(list), "r" not in facts.setting.restricted
    for part in (part for part in parts if part.atom.symbol != "sum"):
        period = part.atom.arguments[0] if by_period or varies else None
        groups[facts.setting.side("r", part.atom.side), period].append(part)
    return list(groups.values())


def _state_sum(
    facts: FactSet, parts: Sequence[_Part], way: str, gap: Polynomial, pinned: Sequence[Node]
) -> None:
    """Vbar - b is r_0 (U - b) plus the sum of r_i (V - b). The `way` chooses b."""
    sums = [part for part in parts if part.atom.symbol == "sum"]
    letter = sums[0].atom.arguments[0].smt[0] if sums else "i"
    sums = [x for x in sums if f.BOUNDS[x.atom.arguments[0].smt[0]] == f.BOUNDS[letter]]
    means = [_Mean(facts, group) for group in _by_weights(facts, parts, False) if letter == "i"]
    bases = [ZERO] * len(means)
    if means and way == "sum-one":
        # One sum joins the mean. Its other multiples are a part of b.
        sign = 1 if means[0].value and means[0].value[-1][1] < 0 else -1
        sums = [_Part(x.atom, ONE * sign) for x in sums]
    if means and way in ("sum-rest", "sum-one"):
        bases[0] = (
            _total([*(x.value for x in means), *(x.atom.alone * x.factor for x in sums)]) - gap
        )
    elif means and way != "sum":
        chosen = 0 if way == "sum-first" else len(means) - 1
        bases = [means[chosen].idle * (1 if at == chosen else -1) for at in range(len(means))]
    terms = [term for mean, base in zip(means, bases, strict=True) for term in mean.less(base)]
    for atom, factor in sums:
        index, *_, body = atom.arguments
        terms.append((factor, f.instance(body.node, index.smt, INDEX)))
    term = state_combined(facts, f.BOUNDS[letter], terms)
    _state_largest(facts, letter, f.BOUNDS[letter], term, pinned if letter == "i" else ())


def _state_terms(facts: FactSet, total: Atom) -> None:
    """A sum is that of the sums of its monomials, of which a lemma may speak."""
    index, low, high, body = total.arguments
    factors: dict[Polynomial, Polynomial] = defaultdict(lambda: ZERO)
    for monomial, times in body:
        own = tuple(atom for atom in monomial if index.smt in f.free_names(atom.node))
        rest = tuple(atom for atom in monomial if atom not in own)
        factors[Polynomial([(own, 1)])] += Polynomial([(rest, times)])
    terms = [(factor, f.instance(x.node, index.smt, INDEX)) for x, factor in factors.items()]
    state_combined(facts, (low.node, high.node), terms)
    facts.value(body.node, {index.smt: low})  # so that lemmas are applied at its terms


def state_sums(facts: FactSet, way: str, pinned: Sequence[Node]) -> None:
    """Open the Vbar and the sums of the comparisons met so far, in one of the `AVERAGINGS`."""
    combinations = {tuple(own): gap for gap in gaps_in(facts) if (own := _parts(gap))}
    before = len(facts.facts)
    for parts, gap in list(combinations.items())[-_MOST_COMBINATIONS:]:
        groups = _by_weights(facts, parts, way == "periods")
        if way == "terms":
            for part in (part for part in parts if part.atom.symbol == "sum"):
                _state_terms(facts, part.atom)
        elif way.startswith("now"):
            periods = {x: x.atom.arguments[0].constant for x in parts if x.atom.symbol == "Vbar"}
            earliest = min(periods.values(), default=0)
            now = [x for x in parts if x.atom.symbol == "sum" or periods.get(x) == earliest]
            if now and len(now) < len(parts):
                _state_sum(facts, now, way.replace("now", "sum"), gap, pinned)
        elif way.startswith("sum"):
            is_plain = len(groups) == 1 and len(groups[0]) == len(parts)
            is_repeated = way == "sum-second" and len(groups) < 2
            is_repeated |= way == "sum-one" and all(x.factor.is_constant for x in parts)
            if (not is_plain or pinned or way == "sum-first") and not is_repeated:
                _state_sum(facts, parts, way, gap, pinned)
        elif way == "mean" or len(parts if way == "each" else groups) > 1:
            for group in [[part] for g in groups for part in g] if way == "each" else groups:
                _state_mean(facts, group)
    if len(facts.facts) == before:
        raise Pointless
