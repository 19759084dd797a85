"""The facts of one attempt at a proof, each with where it comes from."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from exact.language.syntax import Node
from proofs_check.claims.terms import sort_of
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.ground import Ground, Grounder, Setting, Values, junction
from proofs_check.proving.facts.polynomials import Atom, Literal, Polynomial, variable

_MOST_FACTS, _MOST_REMEMBERED = 6000, 30_000
# Most facts of one attempt were in the last. By formula and indices: each, and the atoms in it.
_GROUNDED: dict[object, tuple[Ground, list[Atom]]] = {}
# In a proof for Coq: that a number is whole, and whatever Coq can infer.
WHOLE = f.node("ltac:(whole)")


class Pointless(Exception):
    """The plan does not apply, repeats a simpler one, or asks too large a question."""


@dataclass(frozen=True, eq=False)
class Source:
    """A lemma on some sides, an assumption, or a rule.

    A reader is told of it in the `words`, unless it is `routine`. `cited` is the lemma, if any.
    A rule that introduces an index has a sentence for that `choice`.
    """

    id: str
    words: str
    is_routine: bool = False
    cited: object = None
    sides: tuple[int, int] = (0, 0)
    is_axiom: bool = False
    choice: str = ""


GOAL = Source("goal", "the supposition")
INSTANCE = Source("instance", "a statement about all indices", is_routine=True)
WITNESS = Source("witness", "the choice of an index", is_routine=True)


@dataclass(frozen=True, eq=False)
class Fact:
    """`body` at the `values`, which is `ground` in normal form.

    `proof` is the term that proves it in Coq; for a lemma, just the indices to apply that to. If
    it `introduces` an unknown, the term proves that there is such a one.
    """

    ground: Ground
    source: Source
    body: Node
    values: Values
    proof: Node
    introduces: str = ""
    # The source of the formula whose quantifier this opens.
    origin: Source | None = None


class Universal(NamedTuple):
    """A quantified formula that says something of every index."""

    atom: Atom
    origin: Source


class FactSet(Grounder):
    """`pool` has the arguments at which each function, on each side, occurs in the facts."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.facts: dict[Ground, Fact] = {}
        self.pool: dict[tuple[str, int], dict[tuple[Polynomial, ...], Atom]] = defaultdict(dict)
        self.unknowns: dict[str, list[Polynomial]] = {"n": [], "m": [], "i": []}
        self.introductions: dict[str, Fact | None] = {}
        self.universals: list[Universal] = []
        # A witness must be new, so it cannot take a name that a hint has used.
        self.named_by_hints: set[str] = set()
        self._origin, self._done = GOAL, set[object]()
        self._met, self._is_plain = list[Atom](), True
        if len(_GROUNDED) > _MOST_REMEMBERED:
            _GROUNDED.clear()

    def met(self, atom: Atom) -> None:
        self._met.append(atom)
        self.pool[atom.symbol, atom.side].setdefault(atom.arguments, atom)

    def is_new(self, *identity: object) -> bool:
        if len(self.facts) > _MOST_FACTS:
            raise Pointless
        is_new = identity not in self._done
        self._done.add(identity)
        return is_new

    def unknown(self, wanted: str) -> str:
        """A new whole number, with a short name like the one wanted."""
        names = (f"{wanted[0]}{number}" for number in count(2))
        while wanted in self.introductions or wanted in self.named_by_hints:
            wanted = next(names)
        self.introductions[wanted] = None
        self.unknowns[sort_of(wanted)].append(variable(wanted))
        return wanted

    def _add(self, fact: Fact) -> None:
        if fact.introduces:
            self.introductions[fact.introduces] = fact
        if fact.ground is not True:
            self.facts.setdefault(fact.ground, fact)

    def state(
        self, source: Source, body: Node, values: Values, proof: Node, introduces: str = ""
    ) -> None:
        before, self._origin = self._origin, source
        key = self.setting, body, *values.items()
        if (found := _GROUNDED.get(key)) is None:
            self._met, self._is_plain = [], True
            found = self.ground(body, values), self._met
            if self._is_plain:
                _GROUNDED[key] = found
        for atom in found[1]:
            self.pool[atom.symbol, atom.side].setdefault(atom.arguments, atom)
        self._met = []
        self._add(Fact(found[0], source, body, values, proof, introduces))
        self._origin = before

    def apply(self, source: Source, formula: Node, values: Values) -> None:
        """State a formula `all` at these values of its indices."""
        *indices, body = formula.arguments
        own = {index.text: values[index.text] for index in indices}
        are_whole = all(value.is_whole for name, value in own.items() if name[0] in f.RANGES)
        if are_whole and self.is_new(formula, *own.values()):
            self.state(source, body, own, f.node("", *indices))

    def quantified(self, atom: Atom, wanted: bool) -> None:
        self._is_plain = False
        if not self.is_new(atom, wanted):
            return
        formula, _ = atom.meaning
        if (formula.operation == "all") == wanted:
            self.universals.append(Universal(atom, self._origin))
        else:
            unknown = self.unknown(formula.arguments[0].text[0])
            self._open(atom, self._origin, variable(unknown), unknown)

    def instantiate(self, universal: Universal, value: Polynomial) -> None:
        if value.is_whole and self.is_new(universal.atom, value):
            self._open(*universal, value)

    def _open(self, atom: Atom, origin: Source, value: Polynomial, introduces: str = "") -> None:
        """Link a quantified formula to its body at one index: any, or one chosen to decide it."""
        formula, own = atom.meaning
        (index, body), is_all = formula.arguments, formula.operation == "all"
        values, follows = {**own, index.text: value}, is_all != bool(introduces)
        before, self._origin = self._origin, origin
        truth = Literal(atom.alone, True)
        parts = truth.opposite if follows else truth, self.ground(body, values, follows)
        self._origin = before
        link = f.node("implies", *((formula, body) if follows else (body, formula)))
        rule = f"{formula.operation}_{'witness' if introduces else 'instance'}"
        proof = f.node(
            rule, f.node("fun", index, body), f.node("ltac:(ranged)") if introduces else index
        )
        source = WITNESS if introduces else INSTANCE
        self._add(Fact(junction("or", parts), source, link, values, proof, introduces, origin))
