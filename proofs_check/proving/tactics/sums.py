"""Equation (4') and `sum`, for any number of terms, by two principles of finite sums.

A mean is at most its largest term with a positive weight. And a sum is positive, or not negative,
only if its largest term is. Either names one new index, at which other facts can then be applied.
Sums are first combined term by term. The combinations are read off the claim's comparisons; any
others would be as sound.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import node
from proofs_check.proving.kernel.normal_forms import literals_in
from proofs_check.proving.kernel.polynomials import Atom, Polynomial, constant
from proofs_check.proving.kernel.rules import MOST_COMBINED
from proofs_check.proving.tactics.fact_sets import FactSet, Pointless
from proofs_check.proving.tactics.products import state_product

INDEX = f.name("i_0")
_ZERO, _ONE = constant(0), constant(1)
_MOST_COMBINATIONS = 4
# The indices whose terms are set apart in a sum, by the letter of its range.
Pinned: TypeAlias = Mapping[str, Sequence[Node]]
# For each mean: the worth of the units kept, that with a target at hand, and the rule (4').
_MEANS = {"Vbar": ("U", "V", "mean"), "Wbar": ("Wkept", "W", "followed_mean")}


class _Part(NamedTuple):
    """A multiple of Vbar(n,m), of r(n,0), or of a sum."""

    atom: Atom
    factor: Polynomial

    @property
    def value(self) -> Polynomial:
        return self.atom.alone * self.factor


class Multiple(NamedTuple):
    """A multiple of the sum, over `INDEX`, of a term."""

    factor: Polynomial
    term: Node


def letter_of(total: Atom) -> str:
    """That of the index over whose range a sum runs."""
    _, _, high, _ = total.arguments
    return {f.LAST: "n", f.UNITS: "m"}.get(high.node, "i")


def term_of(total: Atom) -> Node:
    return f.applied(total.node, INDEX)


def function_for(term: Node) -> Node:
    return node("fun", INDEX, term)


def _unguarded(polynomial: Polynomial) -> Polynomial:
    """As it is where each of its sums has all its terms."""
    total = _ZERO
    for monomial, coefficient in polynomial:
        product = constant(coefficient)
        for atom in monomial:
            is_guarded = atom.symbol.startswith("if_")
            product *= _unguarded(atom.arguments[2]) if is_guarded else atom.alone
        total += product
    return total


def gaps_in(facts: FactSet) -> list[Polynomial]:
    """The difference of the two sides, in each comparison met so far."""
    literals = (literal for form in facts.candidates for literal in literals_in(form))
    return [_unguarded(literal.polynomial) for literal in literals]


def _can_be_opened(atom: Atom) -> bool:
    return atom.symbol in ("sum", *_MEANS) or (atom.symbol == "r" and atom.arguments[1] == _ZERO)


def parts_of(gap: Polynomial) -> list[_Part]:
    """Of each monomial, a sum is opened before a value, and an earlier value before a later one."""

    def rank(atom: Atom) -> tuple[int, float]:
        if atom.symbol in _MEANS:
            return 1, float(atom.arguments[0].constant)
        return 0 if atom.symbol == "sum" else 2, 0

    factors: dict[Atom, Polynomial] = defaultdict(lambda: _ZERO)
    for monomial, coefficient in gap:
        atom = min(filter(_can_be_opened, monomial), key=rank, default=None)
        if atom is not None:
            position = monomial.index(atom)
            others = monomial[:position] + monomial[position + 1 :]
            factors[atom] += Polynomial([(others, coefficient)])
    return [_Part(atom, factor) for atom, factor in factors.items()]


def _total(polynomials: Iterable[Polynomial]) -> Polynomial:
    return sum(polynomials, _ZERO)


class Mean:
    """Parts that (4') opens with the same weights.

    Their `value` is the mean of `idle`, if no target appears, and of `outcome` for target `INDEX`.
    """

    def __init__(self, facts: FactSet, parts: Sequence[_Part]) -> None:
        self.facts = facts
        self.side = parts[0].atom.side
        self.period = parts[0].atom.arguments[0]
        self.value = _total(part.value for part in parts)
        self.idle = _ZERO
        self.outcome = f.ZERO
        self.multiples: list[Multiple] = []
        for atom, factor in parts:
            if atom.symbol == "r":
                self.idle += factor
            else:
                self._open(atom, factor)

    def _open(self, vbar: Atom, factor: Polynomial) -> None:
        side = vbar.side
        n, m = vbar.arguments
        kept_symbol, symbol, rule = _MEANS[vbar.symbol]
        kept = self.facts.term(kept_symbol, side, n, m)
        at_hand = node(symbol + side, n.node, m.node, INDEX)
        term = node("*", node("r" + side, n.node, INDEX), at_hand)
        self.facts.use_rule(rule, side, n=n, m=m)
        self._scale(vbar.alone, self.facts.term("r", side, n, _ZERO) * kept, term, factor)
        self.idle += factor * kept
        self.outcome = node("+", self.outcome, node("*", factor.node, at_hand))
        self.multiples.append(Multiple(factor, term))

    def _scale(self, left: Polynomial, first: Polynomial, term: Node, factor: Polynomial) -> None:
        """Multiply the equation `left == first + the sum of the term` by the factor."""
        if not factor.is_constant:
            rest = self.facts.value(node("sum", INDEX, f.ONE, f.TARGETS, term))
            self.facts.use_rule("scaled", x=left, y=first + rest, z=factor)

    def less(self, base: Polynomial) -> list[Multiple]:
        """The sums for `value - base`, which they are since the r's sum to 1."""
        self.facts.use_rule("r_total", self.side, n=self.period)
        chance = node("r" + self.side, self.period.node, INDEX)
        self._scale(_ONE, self.facts.term("r", self.side, self.period, _ZERO), chance, base)
        return [*self.multiples, Multiple(-base, chance)]


def state_combined(facts: FactSet, bounds: Sequence[Node], multiples: Sequence[Multiple]) -> Node:
    """Returns the term of the one sum that these multiples add up to."""
    if len(multiples) > MOST_COMBINED:
        raise Pointless
    values: list[Node] = []
    combined = f.ZERO
    for factor, term in multiples:
        values += [factor.node, function_for(term)]
        combined = node("+", combined, node("*", factor.node, term))
    if multiples:
        facts.use_schema(f"combined{len(multiples)}", *bounds, *values)
    return combined


def _state_mean(facts: FactSet, parts: Sequence[_Part]) -> None:
    """Some target, or none, has a positive chance and does at least as well as the mean."""
    mean = Mean(facts, parts)
    state_combined(facts, f.BOUNDS["i"], mean.multiples)
    values = mean.period.node, mean.value.node, mean.idle.node, function_for(mean.outcome)
    facts.use_schema("extreme_target", *values, side=mean.side, letter="i")


def state_largest(facts: FactSet, letter: str, term: Node, pinned: Sequence[Node]) -> None:
    """The sign of a sum is at most that of its largest term, apart from those `pinned`."""
    bounds = f.BOUNDS[letter]
    for index in pinned:
        facts.use_schema("set_apart", *bounds, function_for(term), index)
        term = node("if_ne", INDEX, index, term)
    facts.use_schema("largest_term", *bounds, function_for(term), letter=letter)


def by_weights(facts: FactSet, parts: Sequence[_Part], by_period: bool) -> list[list[_Part]]:
    """The parts that are no sums, in groups that have the same chances r."""
    is_apart = by_period or "r" not in facts.setting.restricted
    groups = defaultdict(list)
    for part in parts:
        if part.atom.symbol != "sum":
            period = part.atom.arguments[0] if is_apart else None
            groups[facts.setting.side("r", part.atom.side), period].append(part)
    return list(groups.values())


def _bases(
    way: str, means: Sequence[Mean], sums: Sequence[_Part], gap: Polynomial
) -> list[Polynomial]:
    """For each mean, the b in Vbar - b = r_0 (U - b) + the sum of r_i (V - b)."""
    if way in ("sum", "sum-apart") or not means:
        return [_ZERO for _ in means]
    if way == "sum-itself":
        return [mean.value for mean in means]
    if way in ("sum-rest", "sum-one"):
        opened = _total(each.value for each in means) + _total(each.value for each in sums)
        return [opened - gap, *(_ZERO for _ in means[1:])]
    chosen = means[0] if way == "sum-first" else means[-1]
    return [chosen.idle if mean is chosen else -chosen.idle for mean in means]


def _state_sum(
    facts: FactSet, parts: Sequence[_Part], way: str, gap: Polynomial, pinned: Pinned
) -> None:
    """Make one sum of the values and the sums, and take its largest term."""
    sums = [part for part in parts if part.atom.symbol == "sum"]
    letter = letter_of(sums[0].atom) if sums else "i"
    sums = [part for part in sums if letter_of(part.atom) == letter]
    means = []
    if letter == "i":
        means = [Mean(facts, group) for group in by_weights(facts, parts, by_period=False)]
    if means and way == "sum-one":
        # One sum joins the mean. Its other multiples are a part of the base.
        is_taken_away = bool(means[0].value) and means[0].value[-1][1] < 0
        sums = [_Part(part.atom, _ONE if is_taken_away else -_ONE) for part in sums]
    multiples = []
    for mean, base in zip(means, _bases(way, means, sums, gap), strict=True):
        multiples += mean.less(base)
        if way in ("sum-itself", "sum-one"):
            no_target = facts.term("r", mean.side, mean.period, _ZERO)
            state_product(facts, [no_target, base - mean.idle])
            facts.use_rule("product", x=no_target, y=mean.idle - base)
    multiples += [Multiple(factor, term_of(atom)) for atom, factor in sums]
    term = state_combined(facts, f.BOUNDS[letter], multiples)
    is_apart = letter == "i" or way == "sum-apart"
    state_largest(facts, letter, term, pinned.get(letter, ()) if is_apart else ())


def _state_terms(facts: FactSet, total: Atom) -> None:
    """A sum is that of the sums of its monomials, of which a lemma may speak."""
    index, low, high, body = total.arguments
    name = index.node.text
    factors: dict[Polynomial, Polynomial] = defaultdict(lambda: _ZERO)
    for monomial, coefficient in body:
        varying = tuple(atom for atom in monomial if name in f.free_names(atom.node))
        steady = tuple(atom for atom in monomial if atom not in varying)
        factors[Polynomial([(varying, 1)])] += Polynomial([(steady, coefficient)])
    multiples = [
        Multiple(factor, f.substituted(term.node, {name: INDEX}))
        for term, factor in factors.items()
    ]
    state_combined(facts, (low.node, high.node), multiples)
    facts.value(f.applied(total.node, low.node))  # so that lemmas are applied at its terms


def _state_earliest(
    facts: FactSet, parts: Sequence[_Part], way: str, gap: Polynomial, pinned: Pinned
) -> None:
    """As `_state_sum`, but of the values only those of the earliest period are opened."""
    periods = {x: x.atom.arguments[0].constant for x in parts if x.atom.symbol in _MEANS}
    earliest = min(periods.values(), default=0)
    now = [part for part in parts if part.atom.symbol == "sum" or periods.get(part) == earliest]
    if now and way == "bare":
        _state_sum(facts, now, "sum-first", gap, pinned)
    elif now and len(now) < len(parts):
        _state_sum(facts, now, way.replace("now", "sum"), gap, pinned)


def _adds_nothing(way: str, parts: Sequence[_Part], groups: Sequence[Sequence[_Part]]) -> bool:
    """Whether this way of making one sum would only repeat a simpler one."""
    if way == "sum-second":
        return len(groups) < 2
    return way == "sum-one" and all(part.factor.is_constant for part in parts)


def _open(
    facts: FactSet, parts: Sequence[_Part], way: str, gap: Polynomial, pinned: Pinned
) -> None:
    groups = by_weights(facts, parts, by_period=way == "periods")
    if way == "terms":
        for part in parts:
            if part.atom.symbol == "sum":
                _state_terms(facts, part.atom)
    elif way in ("now", "now-first", "bare"):
        _state_earliest(facts, parts, way, gap, pinned)
    elif way.startswith("sum"):
        is_one_mean = len(groups) == 1 and len(groups[0]) == len(parts)
        is_as_mean = is_one_mean and not pinned.get("i") and way not in ("sum-first", "sum-itself")
        if not (is_as_mean or _adds_nothing(way, parts, groups)):
            _state_sum(facts, parts, way, gap, pinned)
    elif way == "each":
        if len(parts) > 1:
            for part in (part for group in groups for part in group):
                _state_mean(facts, [part])
    elif way == "mean" or len(groups) > 1:
        for group in groups:
            _state_mean(facts, group)


def state_sums(facts: FactSet, way: str, pinned: Pinned) -> None:
    """Open the Vbar and the sums of the comparisons met so far, in one of these ways.

    `mean` takes the values as one mean; `periods` and `each` as one for each period, or value.
    `sum` combines them with the claim's own sums. The other ways that start with `sum` first take
    a base from every outcome; see `_bases`. `sum-itself` takes the mean, which serves for a strict
    inequality. `now` and `now-first` open only the earliest value, and `bare` only the earliest
    that has no factor. `terms` splits a sum. `sum-apart` is `sum`, with the periods that are
    `pinned` set apart; the targets among them always are.
    """
    gaps = gaps_in(facts)
    if way == "bare":
        gaps = [Polynomial(term for term in gap if len(term[0]) == 1) for gap in gaps]
    combinations = {tuple(parts_of(gap)): gap for gap in gaps}
    combinations.pop((), None)
    before = len(facts.candidates)
    for parts, gap in list(combinations.items())[-_MOST_COMBINATIONS:]:
        _open(facts, parts, way, gap, pinned)
    if len(facts.candidates) == before:
        raise Pointless
