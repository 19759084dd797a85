"""All instances of one size as real unknowns, with (3') and (4') written out in full."""

import time
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from typing import Literal

import numpy as np

from exact.language.syntax import Node
from exact.model.hypotheses import CONCAVE, MONOTONE_Q, NONDECREASING
from proofs_check.claims import terms
from proofs_check.claims.terms import SOLVED, is_primed, slots_of, sort_of, symbol_of
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving import smt_text as smt
from proofs_check.proving import solver
from proofs_check.proving.smt_text import Index, Value
from proofs_check.proving.theory import ONE, SLOTS, ZERO, Setting
from proofs_check.proving.translation import Scope, Translator, Untranslatable
from proofs_check.proving.z3_thread import uses_z3


class Unrolled(Translator):
    """Any listed q may be 0, so the periods are at most `periods`; one horizon has that many."""

    def __init__(self, units: int, targets: int, periods: int, setting: Setting) -> None:
        self.units, self.setting, self.declared = Index(units), setting, dict[str, str]()
        self.ranges = {
            "n": range(1, periods + 1),
            "m": range(units + 1),
            "i": range(1, targets + 1),
        }
        self.sides = (0, 1) if setting.primed else (0,)
        self.facts = [fact for side in self.sides for fact in self._data(side)]
        self.facts.append(smt.any_of(*(self._reaches(side, periods) for side in self.sides)))
        self.solved: dict[tuple[object, ...], str] = {}
        for side, n in product(self.sides, reversed(self.ranges["n"])):
            self._solve(side, n)

    def datum(self, symbol: str, side: int, *at: int) -> str:
        """At indices for all of its `SLOTS`."""
        is_zero = {"q": at[0] == self.ranges["n"][-1], "R": at[-1] == 0}.get(symbol)
        if fixed := "0.0" if is_zero else self.setting.fixed_value(symbol):
            return fixed
        if symbol == "r" and at[1] == 0:
            chances = (self.datum("r", side, at[0], i) for i in self.ranges["i"])
            return smt.minus(ONE, smt.added(*chances))
        own = symbol + "2" * (side and symbol in self.setting.primed)
        name = "_".join([own, *map(str, at[symbol in self.setting.constant :])])
        self.declared[name] = "() Real"
        return name

    def _data(self, side: int) -> Iterator[str]:
        periods, amounts, targets = self.ranges.values()
        dropped, qs = self.setting.dropped, [self.datum("q", side, n) for n in periods]
        chances = [self.datum("r", side, n, i) for n in periods for i in (0, *targets)]
        survival = [self.datum("s", side, i, j) for i in targets for j in amounts]
        yield from (smt.within(ZERO, x, ONE) for x in dict.fromkeys(qs + chances + survival))
        yield from (smt.related(a, ">=", b) for a, b in pairwise(qs) if MONOTONE_Q not in dropped)
        rows = [
            tuple(self.datum("R", side, n, i, j) for j in amounts) for n in periods for i in targets
        ]
        for row in dict.fromkeys(rows):
            steps = [smt.minus(b, a) for a, b in pairwise(row)]
            yield from (smt.related(x, ">=", ZERO) for x in steps if NONDECREASING not in dropped)
            yield from (
                smt.related(a, ">=", b) for a, b in pairwise(steps) if CONCAVE not in dropped
            )

    def _define(self, key: tuple[object, ...], value: str) -> str:
        self.declared[name := "_".join(map(str, key))] = f"() Real {value}"
        self.solved[key] = name
        return name

    def _solve(self, side: int, n: int) -> None:
        q, kept = self.datum("q", side, n), []
        for m in self.ranges["m"]:
            going_on = smt.multiplied(q, self.solved.get(("Vbar", side, n + 1, m), "0.0"))
            ending = smt.multiplied(smt.minus(ONE, q), self.datum("L", side, m))
            kept.append(self._define(("U", side, n, m), smt.added(going_on, ending)))
            mean = [smt.multiplied(self.datum("r", side, n, 0), kept[m])]
            for i in self.ranges["i"]:
                later = (
                    smt.multiplied(self.datum("s", side, i, j), kept[m - j]) for j in range(m + 1)
                )
                totals = [smt.added(self.datum("R", side, n, i, j), x) for j, x in enumerate(later)]
                v = self._maximum((side, n, m, i), totals)
                mean.append(smt.multiplied(self.datum("r", side, n, i), v))
            self._define(("Vbar", side, n, m), smt.added(*mean))

    def _maximum(self, state: tuple[int, ...], totals: Sequence[str]) -> str:
        v = totals[0]
        for j, total in enumerate(totals[1:], 1):
            v = self._define(("best", *state, j), smt.either(f"(>= {v} {total})", v, total))
        for symbol, way in (("k", -1), ("K", 1)):
            (first, _), *others = list(enumerate(totals))[::way]
            choice = smt.numeral(first)
            for j, total in others:
                choice = smt.either(f"(>= {total} {v})", smt.numeral(j), choice)
            self._define((symbol, *state), choice)
        return self._define(("V", *state), v)

    def _reaches(self, side: int, n: int) -> str:
        return smt.all_of(*(f"(> {self.datum('q', side, t)} 0.0)" for t in range(1, n)))

    def in_range(self, name: str, value: Index, scope: Scope) -> str:
        sides = self.sides[: 1 + scope.is_paired] if sort_of(name) == "n" else ()
        return smt.all_of(*(self._reaches(side, value.constant) for side in sides))

    def look_up(
        self, term: Node, indices: Sequence[Value], scope: Scope, needs: list[str]
    ) -> Value:
        """An index that is unknown, such as a k, is each of its possible values in turn."""
        symbol, side, slots = symbol_of(term), self.sides[-is_primed(term)], slots_of(term)
        options = [
            [
                (x, smt.related(index, "==", Index(x)))
                for x in [0] * (symbol + slot == "ri") + [*self.ranges[slot]]
            ]
            for slot, index in zip(slots, indices, strict=True)
        ]
        cases = []
        for choice in product(
            *([pair for pair in each if pair[1] != smt.FALSE] for each in options)
        ):
            at = {slot: x for slot, (x, _) in zip(slots, choice, strict=True)}
            full = [at.get(slot, 1) for slot in SLOTS[symbol.replace("K", "k")]]
            value = (
                self.solved[symbol, side, *full]
                if symbol in SOLVED
                else self.datum(symbol, side, *full)
            )
            cases.append((smt.all_of(*(test for _, test in choice)), at.get("n", 1), value))
        needs.append(
            smt.any_of(*(smt.all_of(test, self._reaches(side, n)) for test, n, _ in cases))
        )
        return reduce(lambda rest, case: smt.either(case[0], case[2], rest), cases, "0.0")

    def _scopes(self, names: Sequence[str], scope: Scope) -> Iterator[Scope]:
        for values in product(*(self.ranges[sort_of(name)] for name in names)):
            yield scope.with_values(dict(zip(names, map(Index, values), strict=True)))

    def for_all(self, name: str, body: Node, scope: Scope, sign: int) -> str:
        return smt.all_of(*(self.holds(body, [name], x, sign) for x in self._scopes([name], scope)))

    def total(self, name: str, body: Node, scope: Scope) -> str:
        return smt.added(*(self.summand(name, body, x) for x in self._scopes([name], scope)))

    def at_each_point(self, tree: Node) -> Iterator[str]:
        """That the statement holds, for each value of its free indices."""
        names, scope = terms.free_indices(tree), Scope({}, is_paired=terms.has_primes(tree))
        return (self.holds(tree, names, each, 1) for each in self._scopes(names, scope))

    def arrays(self, values: Mapping[str, Fraction]) -> InstanceArrays:
        """A model as an instance, yet to be checked, since irrational numbers are rounded."""
        periods, amounts, targets = self.ranges.values()
        by_period = {x: periods[: 1 if x in self.setting.constant else None] for x in "rR"}
        axes = {"q": [periods[:-1]], "r": [by_period["r"], targets]}
        axes |= {
            "R": [by_period["R"], targets, amounts[1:]],
            "L": [amounts],
            "s": [targets, amounts],
        }
        found = {}
        for (symbol, ranges), side in product(axes.items(), self.sides):
            if not self.setting.fixed_value(symbol) and (not side or symbol in self.setting.primed):
                numbers = [
                    values.get(self.datum(symbol, side, *at), Fraction(0))
                    for at in product(*ranges)
                ]
                found[symbol + "'" * side] = np.array(numbers, dtype=object).reshape(
                    [*map(len, ranges)]
                )
        return InstanceArrays(found)


@uses_z3
def failure_at_size(
    claims: Sequence[Node],
    assumed: Sequence[Node],
    setting: Setting,
    size: Sequence[int],
    deadline: float,
) -> InstanceArrays | Literal["none", "unknown"]:
    """Data of this many units, targets and periods that break a claim, or that there are none."""
    unrolled = Unrolled(size[0], size[1], size[2], setting)
    try:
        premises = unrolled.facts + [x for tree in assumed for x in unrolled.at_each_point(tree)]
        points = dict.fromkeys(x for tree in claims for x in unrolled.at_each_point(tree))
    except Untranslatable:
        return "unknown"
    for holds in (point for point in points if point != smt.TRUE):
        if (seconds := deadline - time.monotonic()) <= 0:
            return "unknown"
        answer, model = solver.ask_text(unrolled.declared, [*premises, smt.negated(holds)], seconds)
        if answer != "unsat":
            return "unknown" if model is None else unrolled.arrays(solver.values_in(model))
    return "none"
