"""The inequalities and reasons of one proof, as a reader is shown them."""

import re
from collections.abc import Mapping, Sequence

from exact.language.syntax import Node
from proofs_check.claims.writing import rebuilt, substituted, written
from proofs_check.proving.derivations.trees import Derivation
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import GOAL, INSTANCE, WITNESS, Fact
from proofs_check.proving.facts.ground import Grounder, literals_in
from proofs_check.proving.facts.polynomials import Atom, Literal, Polynomial
from proofs_check.proving.steps import Step
from proofs_check.proving.theories.lemmas import Lemma

_SIZES = ("M", "I", "last")
# Names that the claim language lacks, by how they show in a proof.
_OWN_NAMES = {
    r"\bI\b": "I for the number of targets",
    r"(?<!the )(?<!as a )\blast\b": "last for the last period (0 if there is none)",
}


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def is_range(literal: Literal) -> bool:
    """Whether it says no more than that a period exists, or that an index is within its bounds."""
    atoms = [atom for monomial, _ in literal.polynomial for atom in monomial]
    if any(atom.symbol == "reach" or atom == "T" for atom in atoms):
        return True
    if not all(atom.is_whole for atom in atoms):
        return False
    has_size = any(atom.symbol in _SIZES for atom in atoms)
    return has_size or (
        len(atoms) == 1
        and literal.polynomial[-1][1] > 0
        and literal.polynomial.constant >= -1 + (atoms[0][0] not in "ni")
    )


def _in_claim_language(part: Node, restricted: frozenset[str]) -> Node:
    """Without the ranges and conditions of existence, which a reader takes for granted."""
    (symbol, _), parts = f.symbol_and_side(part.operation), part.arguments
    if symbol in ("implies", "and") and _is_guard(parts[0]):
        return parts[1]
    if symbol in ("r", "R") and symbol in restricted:
        return Node(part.operation, parts[1:])
    if symbol == "sum":
        index = f.name(
            next(
                x
                for x in (parts[0].text[0] + n for n in ("", *"23456789"))
                if x not in parts[-1].names()
            )
        )
        return Node("sum", (index, f.instance(parts[-1], parts[0].text, index)))
    if symbol == "*" and _is_value(parts[0]) and not _is_value(parts[1]):
        return Node("*", parts[::-1])
    if symbol == "inverse":
        return Node("/", (f.ONE, *parts))
    if symbol.startswith("if_"):
        test = Node({"le": "<=", "lt": "<", "ne": "!="}[symbol[3:]], parts[:2])
        return Node("if", (test, parts[2], f.ZERO))
    names = {"all": "forall", "some": "exists", "unmet": "not"}
    return Node(names[symbol], parts) if symbol in names else part


def _is_value(part: Node) -> bool:
    return f.symbol_and_side(part.operation)[0] in ("V", "Vbar", "U", "R", "L")


def _is_guard(part: Node) -> bool:
    symbols = {f.symbol_and_side(x.operation)[0] for x in (part, *part.arguments[-1:])}
    return not symbols.isdisjoint(("period", "amount", "target", "reach", "M", "I"))


class Phrases:
    """Each k that is the index of another term gets a short name."""

    def __init__(self, step: Step, derivation: Derivation) -> None:
        self.step, self.names = step, dict[Node, Node]()
        literals = (x for fact in derivation.facts for x in literals_in(fact.ground))
        atoms = (atom for literal in literals for atom in literal.polynomial.atoms())
        inner = (
            x for atom in atoms if atom.symbol != "sum" for at in atom.arguments for x in at.atoms()
        )
        for atom in dict.fromkeys(x for x in inner if x.symbol == "k"):
            self.names[atom.node] = f.name(f"k{len(self.names) + 1}")

    def _short(self, part: Node) -> Node:
        return self.names.get(part) or Node(
            part.operation, tuple(map(self._short, part.arguments)), part.text, part.value
        )

    def _plain(self, part: Node) -> Node:
        restricted = self.step.lemma.setting.restricted
        return rebuilt(self._short(part), lambda x: _in_claim_language(x, restricted))

    def text(self, part: Node, is_index: bool = False, values: Mapping[str, Node] = {}) -> str:
        plain = {name: self._plain(value) for name, value in values.items()}
        return written(substituted(self._plain(part), plain), 0, is_index)

    def abbreviations(self, proof: str) -> str:
        meanings = [f"{name.text} for {written(term)}" for term, name in self.names.items()]
        meanings += [words for pattern, words in _OWN_NAMES.items() if re.search(pattern, proof)]
        return f"Write {listed(meanings)}." * bool(meanings)

    def _statement(self, atom: Atom) -> str:
        formula, values = atom.meaning
        return self.text(formula, values={name: x.node for name, x in values.items()})

    def literal(self, literal: Literal, is_equation: bool = False) -> str:
        polynomial, is_strict = literal
        (atom, *others), times = polynomial[-1]
        if atom.symbol == "statement":
            return self._statement(atom) + (" holds" if times > 0 else " fails")
        if atom.symbol == "reach" and len(polynomial) == 1 and not others:
            period = self.text(atom.arguments[0].node, True)
            return (
                f"period {period} {'can' if times > 0 else 'cannot'} be reached"
                + " in the second instance" * (atom.side & f.PRIMED_SIDE)
                + " before the cut" * (atom.side >= f.CUT_SIDE)
            )
        if is_equation and min(polynomial, key=_simplicity)[1] > 0:
            polynomial = -polynomial
        elif not is_equation and polynomial.is_whole and polynomial.constant == -1:
            polynomial, is_strict = polynomial + 1, True
        high = Polynomial(pair for pair in polynomial if pair[1] > 0)
        relation = "==" if is_equation else "<" if is_strict else "<="
        return f"{self.text((high - polynomial).node)} {relation} {self.text(high.node)}"

    def reason(self, fact: Fact, is_direct: bool) -> str:
        source = fact.source
        if source is GOAL:
            return "the premise" if is_direct else "as supposed"
        if source is WITNESS or fact.introduces:
            return f"by the choice of {fact.introduces}"
        names = sorted(fact.values, key=lambda name: ("nmji".find(name[0]), name))
        if source is INSTANCE:
            names = [fact.proof.arguments[-1].text]
        elif source.is_axiom:
            names = ["j"] * ("j" in names and not source.is_routine)
        places = [(x, self.text(fact.values[x].node, True)) for x in names if x != "bound"]
        at = ", ".join(
            f"{name} = {value}" for name, value in places if name != value or source.is_axiom
        )
        words = "that statement" if source is INSTANCE else source.words
        if source.id == "attained":
            state = (fact.values[x].node for x in "nmi")
            at = f"j = {self.text(f.node(f.marked('k', source.sides[0]), *state))}"
        elif isinstance(source.cited, Lemma):
            side = source.sides[0] if source.sides[0] == source.sides[1] else 0
            words = f"the lemma {words}" + " for the second instance" * (side & f.PRIMED_SIDE)
        words, comma, remark = words.partition(", ")
        return f"by {words}" + f" at {at}" * bool(at) + comma + remark

    def chosen_in(self, literal: Literal) -> list[str]:
        names = (
            x.text
            for atom in literal.polynomial.atoms()
            if atom.symbol != "statement"
            for x in atom.node.walk()
        )
        return [name for name in dict.fromkeys(names) if self.step.introductions.get(name)]

    def choice(self, name: str) -> str:
        fact = self.step.introductions[name]
        assert fact is not None
        arguments = fact.proof.arguments
        index, body = next(x for x in arguments if x.operation == "fun").arguments
        values = {x: value.node for x, value in fact.values.items()} | {index.text: f.name(name)}
        is_number = fact.source.id in ("extreme_target", "largest_term", "telescoped")
        normal = Grounder(self.step.lemma.setting).value(body, {}).node if is_number else body
        subject = self.text(normal, values=values)
        if fact.source is WITNESS:
            outcome = "fails" if fact.proof.operation.startswith("all") else "holds"
            return f"Let {name} be such that {subject} {outcome}, if any is."
        shown = [
            self.text(x)
            for x in arguments
            if x.operation != "fun" and not x.operation.startswith(("instance", "ltac"))
        ]
        return fact.source.choice.format(name, subject, *shown)


def _simplicity(pair: tuple[Sequence[Atom], object]) -> tuple[int, int]:
    """The term that an equation is solved for comes first."""
    order = ("V", "U", "Vbar")
    rank = min((order.index(x.symbol) for x in pair[0] if x.symbol in order), default=3)
    return abs(len(pair[0]) - 1), rank
