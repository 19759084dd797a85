"""One attempt at a proof: the claim denied, and facts at its own indices and their neighbours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from exact.progress import tracked
from proofs_check.claims import terms
from proofs_check.claims.terms import SOLVED, free_indices, has_primes, symbol_of
from proofs_check.proving import matching
from proofs_check.proving import smt_text as smt
from proofs_check.proving.averaging import state_averages
from proofs_check.proving.lemmas import Lemma, Plan
from proofs_check.proving.smt_text import Index
from proofs_check.proving.theory import CUT, ONE, SLOTS, ZERO, Setting, Theory
from proofs_check.proving.translation import Scope

GOAL, INDUCTION, ASSUMED = "the claim is false", "the induction hypothesis", "assumed: "
ARITHMETIC = "the sign of a product"
_MOST_FACTS = 4000
_MOST_COMPLETED = 70
_MOST_INSTANCES = 40


class Pointless(Exception):
    """The plan does not apply, repeats a simpler one, or asks too large a question."""


def reads_values(node: Node) -> bool:
    return any(symbol_of(term) in SOLVED for term in terms.terms_in(node))


def _is_continuous(node: Node) -> bool:
    if not reads_values(node):
        return True
    if terms.slots_of(node):
        return symbol_of(node) in ("V", "Vbar", "U") and not any(map(reads_values, node.arguments))
    if node.operation in ("/", "**"):
        has_no_pole = node.operation == "/" or node.arguments[1].operation == "number"
        if reads_values(node.arguments[1]) or not has_no_pole:
            return False
    is_smooth = node.operation in ("+", "-", "*", "/", "**", "negative", "min", "max", "abs", "sum")
    return is_smooth and all(map(_is_continuous, node.arguments))


def is_closed(node: Node, wanted: bool = True) -> bool:
    """Whether it has the outcome wanted for a limit of values, if it has for each of them."""
    if not reads_values(node):
        return True
    if node.operation in RELATIONS:
        is_weak = node.operation in ("<=", ">=", "==")
        return is_weak == wanted and all(map(_is_continuous, node.arguments))
    if node.operation in QUANTIFIERS:
        # A period that exists in each cut horizon may move off to infinity.
        is_search = (node.operation == "exists") == wanted and node.arguments[0].text[0] == "n"
        return not is_search and is_closed(node.arguments[1], wanted)
    denied = node.operation in ("not", "implies")
    return all(is_closed(x, wanted != (denied and not at)) for at, x in enumerate(node.arguments))


@lru_cache(maxsize=1024)
def specialised(node: Node, constant: frozenset[str]) -> Node:
    """A lemma without the period in data that do not vary with it."""
    parts = tuple(specialised(part, constant) for part in node.arguments)
    has_period = symbol_of(node) in constant and terms.slots_of(node)[:1] == "n"
    return replace(node, arguments=parts[has_period:])


def _shown(values: Mapping[str, Index]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in sorted(values.items()))


class Attempt:
    """Builds `theory.facts`, which are contradictory only if the claim holds."""

    def __init__(
        self,
        claim: Node,
        known: Mapping[str, Node],
        lemmas: Sequence[Lemma],
        setting: Setting,
        plan: Plan,
    ) -> None:
        self.claim, self.plan, self.names = claim, plan, free_indices(claim)
        is_limit = plan.induction == "limit"
        if is_limit and not ("n" in self.names and reads_values(claim) and is_closed(claim)):
            raise Pointless
        self.theory = theory = Theory(replace(setting, cut=plan.lag if is_limit else None))
        self._stated: set[object] = set()
        for source, assumption in known.items():
            # The values of a cut horizon need not meet an assumption that their limit does.
            if not (is_limit and reads_values(assumption)):
                self._assume(assumption, source)
        values = {name: theory.unknown(name) for name in self.names}
        self.scope, theory.source = Scope(values, is_paired=has_primes(claim)), GOAL
        theory.add(smt.negated(self._claim_at(values, -1)), GOAL)
        self._bound_from_goal()
        for lemma in (lemma for lemma in lemmas if lemma.id in plan.here):
            self._apply(lemma, replace(self.scope, is_own=False))
        lemmas = [lemma for lemma in lemmas if lemma.id not in plan.here]
        for pair in plan.products:
            self._state_product(*pair)
        self._named_rewards = [at for side in (0, 1) for at in theory.pool["R", side]]
        timed = (theory.pool[symbol, side] for symbol in ("q", "Vbar") for side in (0, 1))
        self._own_periods = {at[0] for found in timed for at in found}
        for _ in range(plan.rounds):
            self._saturate(lemmas)
        if any(self._new_states()):
            self._saturate(lemmas)
        self._state_kept()
        theory.state_data()

    def _state_product(self, *factors: str) -> None:
        trees = (terms.parse_lemma(f"{factor} >= 0").arguments[0] for factor in factors)
        constant = self.theory.setting.constant
        values = [self.theory.number(specialised(x, constant), self.scope, []) for x in trees]
        *signs, whole = (smt.related(x, ">=", ZERO) for x in (*values, smt.multiplied(*values)))
        self.theory.add(smt.implies(smt.all_of(*signs), whole), ARITHMETIC)

    def _assume(self, assumption: Node, source: str) -> None:
        closed, scope = assumption, Scope({}, is_paired=has_primes(assumption))
        for name in free_indices(assumption):
            closed = Node("forall", (Node("name", (), name), closed))
        self.theory.source = source
        self.theory.add(self.theory.holds(closed, [], scope, 1), self.theory.source)

    def _claim_at(self, values: Mapping[str, Index], sign: int) -> str:
        holds = self.theory.holds(self.claim, self.names, self.scope.with_values(values), sign)
        if self.plan.induction != "limit":
            return holds
        self.theory.declare("T", "() Int")
        # Any periods lie before the cut once it is late enough.
        early = (
            smt.related(values[x], "<=" if x == "n" else "<", CUT)
            for x in self.names
            if x[0] == "n"
        )
        return smt.implies(smt.all_of(*early), holds)

    def _bound_from_goal(self) -> None:
        theory, plan = self.theory, self.plan
        if not theory.unknowns["i"] and any(u.name[0] == "i" for u in theory.universals):
            theory.unknowns["i"].append(ONE)
        if any(universal.name[0] == "n" for universal in theory.universals):
            theory.unknowns["n"] += [ONE, theory.horizon(0, whole=True)[1]]
        self._instantiate_universals(only=GOAL)
        pinned = [self.scope.values[name] for name in self.names if name[0] == "i"]
        weighs = any(symbol_of(term) == "r" for term in matching.open_terms(self.claim))
        if plan.averaging and not state_averages(theory, plan.averaging, pinned * weighs):
            raise Pointless
        if plan.induction:
            index, way = ("n", 1) if plan.induction == "limit" else (plan.induction, -1)
            if way < 0 or plan == Plan("limit"):
                self._induct({**self.scope.values, index: self.scope.values[index] + way})

    def _induct(self, values: Mapping[str, Index]) -> None:
        """The claim at other indices, if they come earlier in the induction."""
        is_limit = self.plan.induction == "limit"
        index = "n" if is_limit else self.plan.induction
        earlier = smt.related(values[index], ">" if is_limit else "<", self.scope.values[index])
        if earlier != smt.FALSE:
            self.theory.source = INDUCTION
            self.theory.add(
                smt.implies(earlier, self._claim_at(values, 1)), INDUCTION, _shown(values)
            )

    def _is_new(self, *identity: object) -> bool:
        if len(self.theory.facts) > _MOST_FACTS:
            raise Pointless
        is_new = identity not in self._stated
        self._stated.add(identity)
        return is_new

    def _new_states(self) -> Iterator[tuple[int, tuple[Index, ...]]]:
        for symbol, side in product("Vk", (0, 1)):
            states = list(self.theory.pool[symbol, side])
            yield from ((side, at) for at in states if (side, at) not in self._stated)

    def _saturate(self, lemmas: Sequence[Lemma]) -> None:
        theory = self.theory
        states = list(dict.fromkeys(self._new_states()))
        self._stated.update(states)
        for side, (n, m, i) in states:
            theory.state_maximum(side, n, m, i, self._tried(side, n, m, i, states))
        for side in (0, 1):
            for n, m in theory.pool["Vbar", side]:
                for period in filter(self._own_periods.__contains__, (n, n - 1)):
                    theory.apply("U", side, period, m)
        self._complete("U")
        self._state_kept()
        for symbol in ("Vbar", "V", "k", "R"):
            self._complete(symbol)
        self._stated.update(self._new_states())
        if self.plan.induction:
            solved = [t for t in matching.open_terms(self.claim) if symbol_of(t) in SOLVED]
            for values in matching.matches(theory, solved, self.names, self.scope):
                self._induct(values)
        for lemma in tracked(lemmas, len(lemmas), "choosing lemmas"):
            self._cite(lemma)
        for _ in range(3):  # the depth to which the lemmas nest quantifiers
            self._instantiate_universals()

    def _tried(
        self,
        side: int,
        n: Index,
        m: Index,
        i: Index,
        states: Sequence[tuple[int, tuple[Index, ...]]],
    ) -> list[Index]:
        """The j at which (3') is applied: the ends, those named, and those near an optimal one."""
        theory, depth = self.theory, self.plan.depth
        if depth < 0:
            return []
        named = [at[-1] for at in self._named_rewards]
        tried, k = (
            [ZERO, m, *named] if depth != 1 or len(states) < 3 else [],
            theory.k(side, n, m, i),
        )
        for other_side, (other_n, other_m, other_i) in states:
            other = theory.k(other_side, other_n, other_m, other_i)
            is_next = (other_side, other_n, other_i) == (side, n, i) and other_m in (m - 1, m + 1)
            if depth >= 1 and is_next:
                tried += [other, other + m - other_m]
            elif depth >= 2 and other != k:
                tried += [other, *[other + m - other_m] * (depth > 2)]
        if depth in (1, 3) and any(symbol_of(term) == "k" for term in terms.terms_in(self.claim)):
            tried += [k - 1, k + 1]
        return list(dict.fromkeys(tried))

    def _complete(self, symbol: str) -> None:
        """Add the terms that mix the indices of those met, so that lemmas can chain them."""
        theory, slots = self.theory, self.theory.slots(symbol)
        met = [at for side in (0, 1) for at in theory.pool[symbol, side]]
        columns = [dict.fromkeys(column) for column in zip(*met, strict=True)]
        if met and symbol != "k":
            columns[slots.index("m")][ZERO] = None
        mixed = list(product(dict.fromkeys(theory.sides), *columns)) if met else []
        for side, *at in mixed if len(mixed) <= _MOST_COMPLETED else ():
            theory.apply(symbol, side, *[ONE] * (len(SLOTS[symbol]) - len(at)), *at)

    def _state_kept(self) -> None:
        for side in (0, 1):
            for n, m in list(self.theory.pool["U", side]):
                if self._is_new("U", side, n, m):
                    self.theory.state_kept(side, n, m)

    def _apply(self, lemma: Lemma, scope: Scope) -> None:
        theory, tree = self.theory, specialised(lemma.tree, self.theory.setting.constant)
        if self._is_new(lemma.id, scope.sides, scope.is_own, frozenset(scope.values.items())):
            theory.source, which = lemma.id, " of the second instance" * scope.sides[0]
            formula = theory.holds(tree, free_indices(tree), scope, 1)
            theory.add(formula, lemma.id, _shown(scope.values) + which)

    def _cite(self, lemma: Lemma) -> None:
        theory, constant = self.theory, self.theory.setting.constant
        tree, trigger = specialised(lemma.tree, constant), specialised(lemma.trigger, constant)
        is_paired = bool(terms.primed_data([tree]))
        sides = [(0, 1), (1, 0)] if is_paired else [(0, 0), (1, 1)]
        if theory.sides == (0, 0):
            sides = [] if is_paired else sides[:1]
        # The data of the whole horizon meet the hypotheses too.
        is_of_data = theory.setting.cut is not None and not reads_values(tree)
        patterns = list(matching.open_terms(trigger))
        for pair, is_own in product(sides, {False, is_of_data}):
            scope = Scope({}, pair, is_paired, is_own)
            for values in matching.matches(theory, patterns, free_indices(tree), scope):
                self._apply(lemma, scope.with_values(values))

    def _instantiate_universals(self, only: str | None = None) -> None:
        theory = self.theory
        for each in list(theory.universals):
            if only in (None, each.source):
                theory.source = each.source
                for value in matching.candidates(theory, each.name, each.body, each.scope)[
                    :_MOST_INSTANCES
                ]:
                    if self._is_new(each.proxy, value):
                        scope = each.scope.with_values({each.name: value})
                        formula = theory.holds(each.body, [each.name], scope, 1)
                        theory.add(
                            smt.implies(each.proxy, formula), each.source, _shown(scope.values)
                        )
