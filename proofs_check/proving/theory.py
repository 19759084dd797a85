"""Every instance at once: its data and its solution as unknown functions of the integers.

All that is assumed of them stands in this file, in `averaging.py`, and in the hypotheses of
`lemmas.py`. Each fact is true of every instance, at any indices whatever, so a poor choice of
indices can lose a proof but cannot make one.
"""

from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from exact.model.hypotheses import (
    CONSTANT_PROBABILITIES,
    CONSTANT_REWARDS,
    NO_SALVAGE,
    SURE_SURVIVAL,
)
from proofs_check.claims.terms import SOLVED, has_primes, is_primed, slots_of, sort_of, symbol_of
from proofs_check.proving import smt_text as smt
from proofs_check.proving.smt_text import Index, Value
from proofs_check.proving.translation import Scope, Translator, Untranslatable

ZERO, ONE = Index(0), Index(1)
UNITS, TARGETS, CUT = Index.of("M"), Index.of("I"), Index.of("T")
MODEL, EQUATION_3, EQUATION_4 = "the model", "(3')", "(4')"
SLOTS = {"k": "nmi", "V": "nmi", "Vbar": "nm", "U": "nm", "q": "n"}
SLOTS |= {"r": "ni", "R": "nim", "L": "m", "s": "im"}
# A function, and which of the two instances it belongs to.
Key: TypeAlias = tuple[str, int]


class Fact(NamedTuple):
    """A formula that is true: where it comes from, and the indices at which it is applied."""

    formula: str
    source: str
    at: str = ""


@dataclass(frozen=True)
class Setting:
    """Which model is meant.

    `primed` are the data in which a second instance may differ. With `cut`, values are those of
    the horizons cut at a late period T, or for the second at T + `cut`, while the q and the periods
    of the claim itself stay those of the whole horizons.
    """

    dropped: Set[str]
    primed: Set[str] = frozenset()
    cut: int | None = None

    @cached_property
    def constant(self) -> frozenset[str]:
        """The data that are the same in every period."""
        kept = {"r": CONSTANT_PROBABILITIES, "R": CONSTANT_REWARDS}
        return frozenset(symbol for symbol, name in kept.items() if name not in self.dropped)

    def fixed_value(self, symbol: str) -> str | None:
        """That of salvage or survival, where the model has none."""
        name, value = {"L": (NO_SALVAGE, "0.0"), "s": (SURE_SURVIVAL, "1.0")}.get(
            symbol, ("", None)
        )
        return None if name in self.dropped else value


@dataclass
class Universal:
    """A `forall` that implies each of its instances. `proxy` stands for its truth."""

    proxy: str
    name: str
    body: Node
    scope: Scope
    source: str


def _outline(node: Node) -> object:
    """A part without its spelling."""
    leaf = node.text if node.operation == "name" else node.value
    return node.operation, leaf, tuple(map(_outline, node.arguments))


class Theory(Translator):
    """Translates claims, and records in `pool` the indices at which each function occurs."""

    units = UNITS

    def __init__(self, setting: Setting) -> None:
        self.setting, self.source = setting, MODEL
        self.pool: dict[Key, dict[tuple[Index, ...], None]] = defaultdict(dict)
        self.declared: dict[str, str] = {"M": "() Int", "I": "() Int"}
        self.facts: dict[str, Fact] = {}
        self.universals: list[Universal] = []
        self.comparisons: list[tuple[Node, Scope, int]] = []
        self.unknowns: dict[str, list[Index]] = {"n": [], "m": [], "i": []}
        self._named: dict[object, str] = {}
        self.sides = (0, 1) if setting.primed or setting.cut else (0, 0)
        self.add(smt.all_of("(>= M 0)", "(>= I 1)"), MODEL)

    def add(self, formula: str, source: str, at: str = "") -> None:
        if formula != smt.TRUE:
            self.facts.setdefault(formula, Fact(formula, source, at))

    def declare(self, name: str, signature: str) -> str:
        self.declared[name] = signature
        return name

    def unknown(self, name: str) -> Index:
        """A new integer, named after the index that it stands for."""
        while name in self.declared:
            name += "*"
        self.unknowns[sort_of(name)].append(index := Index.of(self.declare(name, "() Int")))
        return index

    def key(self, symbol: str, side: int) -> Key:
        return symbol, self.sides[side] if symbol in SOLVED or symbol in self.setting.primed else 0

    def slots(self, symbol: str) -> str:
        return SLOTS[symbol][symbol in self.setting.constant :]

    def apply(self, symbol: str, side: int, *indices: Index) -> str:
        """A function at indices for all of its `SLOTS`."""
        if fixed := self.setting.fixed_value(symbol):
            return fixed
        key, indices = self.key(symbol, side), indices[symbol in self.setting.constant :]
        self.pool[key][indices] = None
        signature = f"({' '.join(['Int'] * len(indices))}) {'Int' if symbol == 'k' else 'Real'}"
        return (
            f"({self.declare(symbol + '2' * key[1], signature)} {' '.join(x.smt for x in indices)})"
        )

    def k(self, side: int, n: Index, m: Index, i: Index) -> Index:
        shown = "k" + "'" * self.sides[side] + f"({n},{m};{i})"
        return Index.of(self.apply("k", side, n, m, i), shown)

    def horizon(self, side: int, *, whole: bool = False) -> tuple[str, Index]:
        """Whether the horizon is endless, and its last period if not."""
        suffix = "2" * self.key("q", side)[1]
        endless = self.declare(f"endless{suffix}", "() Bool")
        last = Index.of(self.declare(f"last{suffix}", "() Int"))
        self.add(smt.related(last, ">=", ONE), MODEL)
        if whole or self.setting.cut is None:
            return endless, last
        self.add(f"(> {self.declare('T', '() Int')} {last.smt})", MODEL)
        cut = CUT + self.setting.cut * side
        return smt.FALSE, Index.of(smt.either(endless, cut.smt, last.smt), "the last period")

    def reaches(self, side: int, n: Index, *, whole: bool = False) -> str:
        endless, last = self.horizon(side, whole=whole)
        return smt.all_of(
            smt.related(n, ">=", ONE), smt.any_of(endless, smt.related(n, "<=", last))
        )

    def q(self, side: int, n: Index, *, whole: bool = False) -> str:
        if whole or self.setting.cut is None:
            return self.apply("q", side, n)
        return smt.either(self.reaches(side, n + 1), self.apply("q", side, n), "0.0")

    def in_range(self, name: str, value: Index, scope: Scope) -> str:
        if sort_of(name) != "n":
            return (
                smt.within(ONE, value, TARGETS)
                if name[0] == "i"
                else smt.within(ZERO, value, UNITS)
            )
        sides = scope.sides[: 1 + scope.is_paired]
        return smt.all_of(*(self.reaches(side, value, whole=scope.is_own) for side in sides))

    def look_up(
        self, term: Node, indices: Sequence[Value], scope: Scope, needs: list[str]
    ) -> Value:
        symbol, side, at = symbol_of(term), scope.sides[is_primed(term)], {}
        whole = scope.is_own and symbol not in SOLVED
        for slot, value, node in zip(slots_of(term), indices, term.arguments, strict=True):
            if isinstance(value, str):
                needs.append(f"(is_int {value})")
                value = Index.of(f"(to_int {value})", f"({node.text})")
            at[slot] = value
            if slot == "n":
                needs.append(self.reaches(side, value, whole=whole))
            else:
                least = ONE if slot == "i" and symbol != "r" else ZERO
                needs.append(smt.within(least, value, TARGETS if slot == "i" else UNITS))
        arguments = [at.get(slot, ONE) for slot in SLOTS[symbol]]
        if symbol == "q":
            return self.q(side, at["n"], whole=whole)
        return self.k(side, *arguments) if symbol == "k" else self.apply(symbol, side, *arguments)

    def _identity(self, kind: object, name: str, body: Node, scope: Scope) -> object:
        values = tuple((x, scope.values[x]) for x in sorted(body.names() - {name, "M"}))
        sides = scope.sides[: 1 + (scope.is_paired or has_primes(body))]
        is_timed = name[0] == "n" or any(slots_of(x)[:1] == "n" for x in body.walk())
        return (
            kind,
            name,
            _outline(body),
            values,
            sides,
            is_timed and (scope.is_paired, scope.is_own),
        )

    def for_all(self, name: str, body: Node, scope: Scope, sign: int) -> str:
        identity = self._identity(sign, name, body, scope)
        if identity not in self._named and sign > 0:
            proxy = self._named[identity] = self.declare(f"all{len(self._named)}", "() Bool")
            self.universals.append(Universal(proxy, name, body, scope, self.source))
        elif identity not in self._named:
            # If the body fails anywhere, let this be such a place.
            inner = scope.with_values({name: self.unknown(f"{name}*")})
            self._named[identity] = self.holds(body, [name], inner, sign)
        return self._named[identity]

    def total(self, name: str, body: Node, scope: Scope) -> str:
        if sort_of(name) == "n":
            raise Untranslatable("a sum over periods")
        identity = self._identity("sum", name, body, scope)
        if identity not in self._named:
            self._named[identity] = self.declare(f"sum{len(self._named)}", "() Real")
        return self._named[identity]

    def compared(self, node: Node, scope: Scope, sign: int) -> None:
        self.comparisons.append((node, scope, sign))

    def state_exists(self, side: int, n: Index, m: Index, i: Index = ONE) -> str:
        ranges = smt.within(ZERO, m, UNITS), smt.within(ONE, i, TARGETS)
        return smt.all_of(self.reaches(side, n), *ranges)

    def _earned(self, side: int, n: Index, m: Index, i: Index, j: Index) -> str:
        kept = smt.multiplied(self.apply("s", side, i, j), self.apply("U", side, n, m - j))
        return smt.added(self.apply("R", side, n, i, j), kept)

    def state_maximum(
        self, side: int, n: Index, m: Index, i: Index, tried: Sequence[Index]
    ) -> None:
        """Equation (3'): V is earned at k, and no j earns more, nor as much if it is smaller."""
        k, v = self.k(side, n, m, i), self.apply("V", side, n, m, i)
        exists, at = self.state_exists(side, n, m, i), "V" + str(k)[1:]
        attained = smt.related(v, "==", self._earned(side, n, m, i, k))
        self.add(smt.implies(exists, smt.all_of(smt.within(ZERO, k, m), attained)), EQUATION_3, at)
        for j in tried:
            earned = self._earned(side, n, m, i, j)
            strictly = smt.implies(smt.related(j, "<", k), smt.related(earned, "<", v))
            no_more = smt.all_of(smt.related(earned, "<=", v), strictly)
            allowed = smt.all_of(exists, smt.within(ZERO, j, m))
            self.add(smt.implies(allowed, no_more), EQUATION_3, f"{at} with j = {j}")

    def state_kept(self, side: int, n: Index, m: Index) -> None:
        """U is what the units kept are worth: q Vbar(n+1, .), and else their salvage."""
        q, salvage = self.q(side, n), self.apply("L", side, m)
        going_on = smt.multiplied(self.apply("q", side, n), self.apply("Vbar", side, n + 1, m))
        ending = smt.multiplied(smt.minus(ONE, q), salvage)
        worth = smt.either(self.reaches(side, n + 1), smt.added(going_on, ending), salvage)
        equal = smt.related(self.apply("U", side, n, m), "==", worth)
        self.add(smt.implies(self.state_exists(side, n, m), equal), MODEL)

    def state_data(self) -> None:
        """The q's, r's and s's are probabilities, the last q is the only 0, and R(0) is 0."""
        for (symbol, side), found in list(self.pool.items()):
            for indices in list(found):
                at = dict(zip(self.slots(symbol), indices, strict=True))
                n, i = at.get("n", ONE), at.get("i", ONE)
                full = [at.get(slot, ONE) for slot in SLOTS[symbol]]
                if symbol in ("q", "r", "s"):
                    self.add(smt.within(ZERO, self.apply(symbol, side, *full), ONE), MODEL)
                if symbol == "q":
                    goes_on = self.reaches(side, n + 1, whole=True)
                    is_positive = smt.related(self.apply("q", side, n), ">", ZERO)
                    self.add(
                        smt.implies(smt.related(n, ">=", ONE), f"(= {goes_on} {is_positive})"),
                        MODEL,
                    )
                if symbol == "R":
                    self.add(smt.related(self.apply("R", side, n, i, ZERO), "==", ZERO), MODEL)
