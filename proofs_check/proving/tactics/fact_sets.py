"""The facts that one attempt at a proof proposes, and the terms that occur in them.

An attempt has thousands of facts, of which a proof keeps a few. So their normal forms are worked
out here, by a short cut and with a memory. The kernel works out those of the few again.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from exact.language.syntax import Node
from proofs_check.claims.terms import sort_of
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import NormalForm, Normaliser, junction, literals_in
from proofs_check.proving.kernel.polynomials import Atom, Literal, Polynomial, variable
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.statements import Condition, Setting
from proofs_check.proving.kernel.theorems import DENIAL
from proofs_check.proving.tactics import memory
from proofs_check.proving.theories.lemmas import Lemma

_MOST_FACTS, _MOST_REMEMBERED = 6000, 60_000
Indices: TypeAlias = Mapping[str, Polynomial]
Source: TypeAlias = str | Condition | Lemma
# Most facts of one attempt were in the last. By formula and indices: each, and the atoms in it.
_FORMS: dict[object, tuple[NormalForm, list[Atom]]] = {}


class Pointless(Exception):
    """The plan does not apply, repeats a simpler one, or asks too large a question."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A fact that may be proposed to the kernel, with the normal form that it should have there."""

    source: Source
    values: tuple[Polynomial | Node, ...]
    form: NormalForm
    placing: f.Placing = (f.FIRST, f.FIRST)
    witness: str = ""

    @property
    def nodes(self) -> tuple[Node, ...]:
        return tuple(x.node if isinstance(x, Polynomial) else x for x in self.values)


class Quantified(NamedTuple):
    """A formula `all` or `some`, at some values of its free names, in a fact of that `origin`."""

    formula: Node
    indices: Indices
    atom: Atom
    origin: Source

    @property
    def bound(self) -> str:
        return self.formula.arguments[0].text


class FactSet(Normaliser):
    """`pool` has the arguments at which each function, on each side, occurs in the facts.

    `universals` are the quantified formulas that say something of every index. `unknowns` are the
    indices of the goal and the witnesses, by their sort, and `choices` the facts that chose those.
    """

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.candidates: dict[NormalForm, Candidate] = {}
        self.pool: dict[tuple[str, str], dict[tuple[Polynomial, ...], Atom]] = defaultdict(dict)
        self.universals: list[Quantified] = []
        self.unknowns: dict[str, list[Polynomial]] = {"n": [], "m": [], "i": []}
        self.names: set[str] = set()
        self.choices: dict[str, Candidate] = {}
        self._done: set[object] = set()
        # About the formula that is being put in normal form:
        self._origin: Source = DENIAL
        self._indices: Indices = {}
        self._met: list[Atom] = []
        self._has_quantifier = False
        if len(_FORMS) > _MOST_REMEMBERED:
            _FORMS.clear()

    def terms_of(self, symbol: str) -> Iterator[tuple[str, tuple[Polynomial, ...]]]:
        """The side and the arguments of each occurrence of a function so far."""
        found = [(side, at) for side in f.SIDES for at in self.pool[symbol, side]]
        return iter(found)

    def literals_from(self, source: str) -> list[Literal]:
        own = (fact for fact in self.candidates.values() if fact.source == source)
        return [literal for fact in own for literal in literals_in(fact.form)]

    def is_new(self, *identity: object) -> bool:
        if len(self.candidates) > _MOST_FACTS:
            raise Pointless
        is_new = identity not in self._done
        self._done.add(identity)
        return is_new

    def declare(self, name: str) -> str:
        self.names.add(name)
        self.unknowns[sort_of(name)].append(variable(name))
        return name

    def new_unknown(self, letter: str) -> str:
        return self.declare(f.fresh_name(letter, self.names))

    # Proposing facts

    def use(
        self,
        source: Source,
        formula: Node,
        indices: Indices,
        placing: f.Placing = (f.FIRST, f.FIRST),
    ) -> None:
        """Propose a formula `all` at these values of its indices."""
        names, _, body = memory.binding(formula)
        own = {name: indices[name] for name in names}
        if self.is_new(formula, *own.values()):
            self.propose(source, body, own, placing)

    def propose(
        self, source: Source, body: Node, indices: Indices, placing: f.Placing = (f.FIRST, f.FIRST)
    ) -> None:
        form = self._form_at(source, body, indices)
        self._add(Candidate(source, tuple(indices.values()), form, placing))

    def use_rule(self, name: str, side: str = f.FIRST, **numbers: Polynomial) -> None:
        """A rule whose variables are all numbers."""
        self.use(name, memory.rule_on(name, side), numbers, (side, side))

    def use_schema(self, name: str, *values: Node, side: str = f.FIRST, letter: str = "") -> str:
        """A rule with functions among its variables. Its witness gets a name with this letter."""
        witness = self.new_unknown(letter) if RULES[name].witness else ""
        arguments = [*values, f.name(witness)] if witness else values
        formula = f.applied(memory.rule_on(name, side), *arguments)
        self._add(Candidate(name, values, self._form_at(name, formula, {}), (side, side), witness))
        return witness

    def use_congruence(self, one: Atom, other: Atom) -> None:
        """Two terms of one function are equal if their arguments are."""
        rule = RULES[f"equal{len(one.arguments)}"]
        function, body = _congruence(rule.name, one.symbol + one.side)
        pairs = zip(one.arguments, other.arguments, strict=True)
        arguments = [argument for pair in pairs for argument in pair]
        indices = dict(zip(rule.variables.split()[1:], arguments, strict=True))
        form = self._form_at(rule.name, body, indices)
        self._add(Candidate(rule.name, (function, *arguments), form))

    def instantiate(self, universal: Quantified, value: Polynomial) -> None:
        if value.is_whole and self.is_new(universal.atom, value):
            formula = universal.atom.node
            is_all = formula.operation == "all"
            form = self._link(universal, value, implies_body=is_all)
            values = f.node("fun", *formula.arguments), value
            self._add(Candidate(f"{formula.operation}_instance", values, form))

    def _choose_witness(self, sought: Quantified) -> None:
        witness = self.new_unknown(sought.bound[0])
        formula = sought.atom.node
        index, body = formula.arguments
        form = self._link(sought, variable(witness), implies_body=formula.operation == "some")
        values = tuple(f.node("fun", index, part) for part in body.arguments)
        self._add(Candidate(f"{formula.operation}_witness", values, form, witness=witness))

    def _link(self, quantified: Quantified, value: Polynomial, implies_body: bool) -> NormalForm:
        """That the formula implies its body at this value, or that the body there implies it."""
        with self._reading(quantified.origin, {**quantified.indices, quantified.bound: value}):
            body = self.form(quantified.formula.arguments[1], wanted=implies_body)
        is_true = Literal(quantified.atom.alone, is_strict=True)
        return junction("or", (is_true.opposite if implies_body else is_true, body))

    def _add(self, candidate: Candidate) -> None:
        if candidate.witness:
            self.choices[candidate.witness] = candidate
        if candidate.form is not True:
            self.candidates.setdefault(candidate.form, candidate)

    # Normal forms

    @contextmanager
    def _reading(self, origin: Source, indices: Indices) -> Iterator[None]:
        before = self._origin, self._indices
        self._origin, self._indices = origin, indices
        try:
            yield
        finally:
            self._origin, self._indices = before

    def _form_at(self, source: Source, body: Node, indices: Indices) -> NormalForm:
        """True, which says nothing, where the kernel would refuse the fact."""
        key = self.setting, body, *indices.items()
        if key in _FORMS:
            form, atoms = _FORMS[key]
            self._meet(atoms)
            return form
        self._met = []
        self._has_quantifier = False
        try:
            with self._reading(source, indices):
                form = self.form(body)
        except f.Flaw:
            return True
        if not self._has_quantifier:
            _FORMS[key] = form, self._met
        self._met = []
        return form

    def _meet(self, atoms: Iterable[Atom]) -> None:
        for atom in atoms:
            self.pool[atom.symbol, atom.side].setdefault(atom.arguments, atom)

    def value(self, part: Node) -> Polynomial:
        if part.operation == "name" and part.text in self._indices:
            return self._indices[part.text]
        if part.operation in ("+", "-"):
            left, right = part.arguments
            return memory.added(self.value(left), part.operation, self.value(right))
        return super().value(part)

    def compared(self, left: Polynomial, relation: str, right: Polynomial) -> NormalForm:
        return memory.normaliser(self.setting).compared(left, relation, right)

    def term(self, symbol: str, side: str, *arguments: Polynomial) -> Polynomial:
        value = memory.normaliser(self.setting).term(symbol, side, *arguments)
        if not value.is_constant:
            [((atom,), _)] = value
            self._met.append(atom)
            self.pool[symbol, atom.side].setdefault(atom.arguments, atom)
        return value

    def total(self, total: Node) -> Atom:
        """The terms within a sum stay out of the pool."""
        atom = _sum_at(self.setting, total, self._own_indices(total))
        self._met.append(atom)
        self._meet([atom])
        return atom

    def quantified(self, formula: Node, wanted: bool) -> Literal:
        self._has_quantifier = True
        own = self._own_indices(formula)
        is_true = _truth_at(self.setting, formula, own)
        [((atom,), _)] = is_true.polynomial
        if self.is_new(atom, wanted):
            met = Quantified(formula, dict(own), atom, self._origin)
            if formula.operation == ("all" if wanted else "some"):
                self.universals.append(met)
            else:
                self._choose_witness(met)
        return is_true if wanted else is_true.opposite

    def _own_indices(self, part: Node) -> tuple[tuple[str, Polynomial], ...]:
        names = sorted(memory.free_names(part))
        return tuple((name, self.value(f.name(name))) for name in names)


@lru_cache(maxsize=256)
def _congruence(rule: str, operation: str) -> tuple[Node, Node]:
    """The operation as a value for the rule's f, and the rule's body with that value."""
    symbol, _ = f.symbol_and_side(operation)
    places = [f.name(f"t{number}") for number in range(f.FUNCTIONS[symbol])]
    function = f.node("fun", *places, f.node(operation, *places))
    return function, f.substituted(f.binding(RULES[rule].formula).body, {"f": function})


def _closed(part: Node, indices: Iterable[tuple[str, Polynomial]]) -> Node:
    return f.substituted(part, {name: value.node for name, value in indices})


@lru_cache(maxsize=1 << 12)
def _sum_at(setting: Setting, total: Node, indices: tuple[tuple[str, Polynomial], ...]) -> Atom:
    return memory.normaliser(setting).total(_closed(total, indices))


@lru_cache(maxsize=1 << 12)
def _truth_at(
    setting: Setting, formula: Node, indices: tuple[tuple[str, Polynomial], ...]
) -> Literal:
    return memory.normaliser(setting).quantified(_closed(formula, indices), wanted=True)
