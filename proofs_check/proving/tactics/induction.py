"""Induction: on an index, back from the last period, or back from a cut and then in the limit.

Each takes a whole number, the *measure*, and assumes the claim wherever that is smaller but not
negative. This is sound for any claim and any measure.

With a cut, the claim is proved of the values of a horizon that is cut at a late period T, while
its q's and periods stay those of the whole horizon. These values converge as T grows, so the claim
passes to the limit if it is a closed condition on them.
"""

from dataclasses import dataclass
from functools import cached_property

from exact.language.syntax import RELATIONS, Node
from proofs_check.claims.terms import SOLVED
from proofs_check.claims.writing import rebuilt
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import GOAL, WHOLE, FactSet, Pointless, Source
from proofs_check.proving.facts.ground import Values
from proofs_check.proving.theories.lemmas import CUT, CUT_LEFT, FROM_THE_END

INDUCTION = Source("hypothesis", "the induction hypothesis")
_CUT_AT = f.name("T")
_CONTINUOUS = ("+", "-", "*", "negative", "min", "max", "abs")


def cut(part: Node) -> Node:
    """With the values of the cut horizon in place of the true ones."""

    def moved(term: Node) -> Node:
        symbol, side = f.symbol_and_side(term.operation)
        return (
            f.node(f.marked(symbol, side | f.CUT_SIDE), *term.arguments)
            if symbol in SOLVED
            else term
        )

    return rebuilt(part, moved)


def _cut_left(part: Node) -> Node:
    """With those of the cut horizon on the left of each comparison."""
    if part.operation in RELATIONS:
        return f.node(part.operation, cut(part.arguments[0]), part.arguments[1])
    return f.node(part.operation, *map(_cut_left, part.arguments)) if part.arguments else part


def moves(part: Node) -> bool:
    return any(side >= f.CUT_SIDE for _, side in f.symbols_in(part))


def _is_continuous(part: Node) -> bool:
    if not moves(part):
        return True
    symbol, parts = f.symbol_and_side(part.operation)[0], part.arguments
    if symbol in ("V", "Vbar", "U"):
        return not any(map(moves, parts))
    if symbol == "sum" or symbol.startswith("if_"):
        return not any(map(moves, parts[:-1])) and _is_continuous(parts[-1])
    return symbol in _CONTINUOUS and all(map(_is_continuous, parts))


def is_closed(formula: Node, wanted: bool = True) -> bool:
    """Whether it has the outcome wanted in the limit, if it has at cuts as late as one likes."""
    operation, parts = formula.operation, formula.arguments
    if not moves(formula):
        return True
    if operation in RELATIONS:
        return (operation in ("<=", ">=", "==")) == wanted and all(map(_is_continuous, parts))
    if operation in ("all", "some"):
        # A period that exists for each cut may move off to infinity.
        is_search = (operation == "some") == wanted and parts[0].text[0] == "n"
        return not is_search and is_closed(parts[1], wanted)
    denied = operation in ("unmet", "implies")
    return all(is_closed(x, wanted != (denied and not at)) for at, x in enumerate(parts))


@dataclass(frozen=True)
class Goal:
    """A formula, and what is proved in its place under this `induction`."""

    formula: Node
    induction: str = ""

    @cached_property
    def names(self) -> list[str]:
        return f.indices_and_body(self.formula)[0]

    @property
    def is_cut(self) -> bool:
        return self.induction in (CUT, CUT_LEFT)

    @cached_property
    def body(self) -> Node:
        body = self.formula.arguments[-1]
        if not self.is_cut:
            return body
        body = cut(body) if self.induction == CUT else _cut_left(body)
        if "n" not in self.names or not moves(body) or not is_closed(body):
            raise Pointless
        # Any period lies before the cut, once that is late enough.
        named = (x.arguments[0] for x in f.open_terms(body) if moves(x))
        others = (f.node("+", f.name(x), f.ONE) for x in self.names if x[0] == "n" and x != "n")
        periods = dict.fromkeys([f.name("n"), *named, *others])
        return f.given([f.node("<=", period, _CUT_AT) for period in periods], body)

    @cached_property
    def measure(self) -> Node | None:
        index = "n" if self.is_cut or self.induction == FROM_THE_END else self.induction
        if index and index not in self.names:
            raise Pointless
        if index != self.induction:
            return f.node("-", _CUT_AT if self.is_cut else f.LAST, f.name("n"))
        return f.name(index) if index else None

    def deny(self, facts: FactSet) -> None:
        for name in self.names:
            facts.unknown(name)
        facts.state(GOAL, f.node("unmet", self.body), {}, f.node("goal"))

    def assume_at(self, facts: FactSet, values: Values) -> None:
        """The claim at other indices, if they come earlier in the induction."""
        if not all(value.is_whole for value in values.values()):
            return
        if self.measure is None or not facts.is_new(INDUCTION, *map(values.get, self.names)):
            return
        premises = f.node("<=", f.ZERO, self.measure), f.node("<", self.measure, f.name("bound"))
        values = {**values, "bound": facts.value(self.measure, {})}
        proof = f.node("hypothesis", *map(f.name, self.names), WHOLE)
        facts.state(INDUCTION, f.given(premises, self.body), values, proof)

    def assume_next(self, facts: FactSet) -> None:
        """The same, one step earlier."""
        if self.measure is not None:
            index, step = (self.induction, -1) if self.induction in self.names else ("n", 1)
            own = {name: facts.value(f.name(name), {}) for name in self.names}
            self.assume_at(facts, own | {index: own[index] + step})
