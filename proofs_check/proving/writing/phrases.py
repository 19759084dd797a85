"""The inequalities and reasons of one proof, as a reader is shown them.

Each formula is marked within its prose; `formulas` has its tree.
"""

import re
from collections.abc import Iterator, Sequence, Set

from exact.language.syntax import Node
from proofs_check.claims.meaning import conjuncts
from proofs_check.claims.terms import linear
from proofs_check.claims.writing import Formulas, written
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import Junction, Normaliser, literals_in
from proofs_check.proving.kernel.polynomials import Atom, Literal, Polynomial
from proofs_check.proving.kernel.statements import THE_RULE, Condition, Setting
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS, Fact, Theorem
from proofs_check.proving.writing.guards import TESTS, Guards
from proofs_check.proving.writing.notation import in_claim_language, in_the_model, symbol_of
from proofs_check.proving.writing.ranges import is_about_reaching
from proofs_check.proving.writing.reasons import reason_for

# In a reason, these are symbols and not words.
_OWN_NAME = re.compile(r"(?<= of )(Wkept|spend|last)$|^[rRs](?= being)")


def _is_quantified(literal: Literal) -> bool:
    return literal.polynomial[-1][0][0].symbol == "statement"


def _has_two_numbers(index: Node) -> bool:
    numbers = [part for part in index.walk() if part.operation == "number"]
    return len(numbers) > 1 and linear(index) is not None


class Phrases:
    """`setting` is the reader's, which may be narrower than that in which the facts were found."""

    def __init__(
        self, setting: Setting, facts: Sequence[Fact] = (), assumed: Sequence[Node] = ()
    ) -> None:
        self.setting, self.formulas = setting, Formulas()
        self.choices = {fact.use.witness: fact for fact in facts if fact.use.witness}
        self._assumed = {x.text or written(x): x for each in assumed for x in conjuncts(each)}
        self._taken = frozenset(f.names_in(fact.formula for fact in facts))
        self._normaliser = Normaliser(setting)
        self.last = self._normaliser.value(f.LAST)
        denials = (fact.form for fact in facts if fact.use.source == DENIAL)
        met = {
            x
            for form in denials
            if isinstance(form, Junction) and form.word == "and"
            for x in form.parts
        }
        self._guards = Guards(self._normaliser, met)
        # Each k or spend that is the index of another term gets a short name, once it is met.
        self._short_names: dict[Node, Node] = {}
        self._to_shorten: set[Node] = set()
        literals = (literal for fact in facts for literal in literals_in(fact.form))
        for atom in (atom for literal in literals for atom in literal.polynomial.atoms()):
            indices = () if atom.symbol in f.TOTALS else atom.arguments
            inner = (each for index in indices for each in index.atoms())
            self._to_shorten.update(x.node for x in inner if x.symbol in ("k", "spend"))

    def plain(self, literal: Literal) -> Literal:
        """As the reader has it: in that setting, and without guards. It may then be constant."""
        if _is_quantified(literal):
            return literal
        return Literal(self._value(literal.polynomial.node), literal.is_strict)

    def _value(self, part: Node) -> Polynomial:
        return self._normaliser.value(self._guards.without(part))

    def short_names_in(self, part: Node) -> Iterator[Node]:
        """The terms that have one, each after those within it."""
        for argument in part.arguments:
            yield from self.short_names_in(argument)
        if part in self._to_shorten:
            yield part

    def _short_name(self, term: Node) -> Node:
        letter = "k" if term.operation.startswith("k") else "x"
        return self._short_names.setdefault(term, f.name(f"{letter}{len(self._short_names) + 1}"))

    def _shortened(self, part: Node) -> Node:
        if part in self._to_shorten:
            return self._short_name(part)
        return (
            f.node(part.operation, *map(self._shortened, part.arguments))
            if part.arguments
            else part
        )

    def abbreviation(self, term: Node) -> str:
        in_full = f.node(term.operation, *map(self._shortened, term.arguments))
        return f"{self._marked(self._short_name(term))} for {self._marked(in_full)}"

    def opening_abbreviations(self, used: Set[str]) -> list[str]:
        """Those of these names that rest on no choice, with any that they need in turn."""
        terms = [term for term, name in self._short_names.items() if name.text in used]
        needed = dict.fromkeys(inner for term in terms for inner in self.short_names_in(term))
        return [self.abbreviation(term) for term in needed if not self.witnesses_in(term)]

    def text(self, part: Node, is_index: bool = False) -> str:
        return self._marked(self._shortened(self._guards.without(part)), is_index)

    def _marked(self, part: Node, is_index: bool = False) -> str:
        tidy = f.rebuilt(part, self._with_numbers_gathered)
        return self.formulas.marked(in_claim_language(tidy, self.setting, self._taken), is_index)

    def _with_numbers_gathered(self, part: Node) -> Node:
        """An index such as m-1+1 comes from putting a value into a lemma."""
        if symbol_of(part) not in f.SLOTS:
            return part
        indices = (
            self._normaliser.value(index).node if _has_two_numbers(index) else index
            for index in part.arguments
        )
        return f.node(part.operation, *indices)

    def literal(self, literal: Literal, is_equation: bool = False) -> str:
        monomial, coefficient = literal.polynomial[-1]
        if _is_quantified(literal):
            statement = self.text(monomial[0].node)
            return statement if coefficient > 0 else f"it is false that {statement}"
        if is_about_reaching(literal):
            return self._reaching(monomial[0], can=coefficient > 0)
        polynomial, is_strict = self.plain(literal)
        if is_equation and polynomial:
            _, subjects_coefficient = min(polynomial, key=_simplicity)
            polynomial = -polynomial if subjects_coefficient > 0 else polynomial
            relation = "=="
        elif polynomial.is_whole and polynomial.constant == -1 and not is_strict:
            polynomial += 1
            relation = "<"
        else:
            relation = "<" if is_strict else "<="
        right = Polynomial(term for term in polynomial if term[1] > 0)
        return self._marked(
            self._shortened(f.node(relation, (right - polynomial).node, right.node))
        )

    def _reaching(self, reach: Atom, can: bool) -> str:
        period = self.text(reach.arguments[0].node, is_index=True)
        text = f"period {period} {'can' if can else 'cannot'} be reached"
        if f.SECOND in reach.side:
            text += " in the second instance"
        if f.CUT in reach.side:
            text += " before the cut"
        return text

    def places(self, fact: Fact) -> list[tuple[str, Node]]:
        """The indices that a reader needs, to find the fact in its source."""
        source, values = fact.use.source, fact.values
        if source in ("all_instance", "some_instance"):
            return [("", values["t"])]
        if source == "attained":
            state = (self._value(values[index]).node for index in "nmi")
            return [("j", f.node("k" + fact.use.placing[0], *state))]
        if source in ("optimal", "smallest"):
            return [("j", self._value(values["j"]).node)]
        if isinstance(source, str) and source != HYPOTHESIS:
            return []
        shown = self._indices_shown(fact)
        places = (
            (index, self._value(value).node) for index, value in values.items() if index in shown
        )
        return [(index, value) for index, value in places if value != f.name(index)]

    def _indices_shown(self, fact: Fact) -> set[str]:
        """A datum that does not vary has no period to give."""
        source = fact.use.source
        if isinstance(source, Theorem):
            return in_the_model(source.statement.claim, self.setting).names()
        if isinstance(source, Condition) and source.id.endswith("-rewards"):
            return {*fact.values} - ({"n"} if "R" in self.setting.restricted else set())
        return {*fact.values}

    def _source(self, fact: Fact) -> str:
        source, _, placing, _ = fact.use
        words = reason_for(fact).words
        if isinstance(source, Condition) and source.id in self._assumed and source.id != THE_RULE:
            assumed = in_the_model(self._assumed[source.id], self.setting)
            return f"the assumption {self.formulas.marked(assumed)}"
        if not isinstance(source, Theorem):
            return "(3')" if source == "smallest" else _OWN_NAME.sub(self._own_name, words)
        lemma = self.formulas.citation(words)
        if all(f.SECOND in side for side in placing):
            return f"{lemma} for the second instance"
        if all(f.CUT in side for side in placing):
            return f"{lemma} for the cut horizon"
        return lemma

    def _own_name(self, found: re.Match[str]) -> str:
        return self.formulas.marked(f.node(found[0]))

    def _place(self, index: str, value: Node) -> str:
        shown = self.text(value, is_index=True)
        return f"{self.formulas.marked(f.name(index))} = {shown}" if index else shown

    def reason(self, fact: Fact) -> str:
        source, _, _, witness = fact.use
        if witness:
            return f"by the choice of {self.text(f.name(witness))}"
        test = source.removeprefix("of_") if isinstance(source, str) else ""
        if test in TESTS and self._guards.leaves_a_sum_empty(f.node(test, *fact.use.values)):
            return "as a sum leaves out the terms that do not exist"
        words = self._source(fact)
        if places := [self._place(*place) for place in self.places(fact)]:
            words += f" at {', '.join(places)}"
        return f"by {words}, k being smallest" if source == "smallest" else f"by {words}"

    def witnesses_in(self, part: Node) -> list[str]:
        return sorted(f.free_names(part) & self.choices.keys())

    def parts_of_choice(self, witness: str) -> dict[str, Node]:
        """What the sentence that chooses it speaks of."""
        parts = {}
        for name, value in self.choices[witness].values.items():
            part = f.applied(value, f.name(witness)) if value.operation == "fun" else value
            if name in ("f", "g", "x", "y"):
                parts[name] = self._value(part).node
            elif name == "P":
                parts[name] = part
        return parts

    def choice(self, witness: str) -> str:
        """A term that has the witness in it is written out, since its short name comes later."""
        parts, reason = self.parts_of_choice(witness), reason_for(self.choices[witness])
        sentence = reason.choice
        if reason.mirrored:
            values = {name: self._value(part) for name, part in parts.items()}
            if all(x < 0 for name in "xg" for _, x in values.get(name, ())):
                parts, sentence = {name: (-x).node for name, x in values.items()}, reason.mirrored
        texts = {name: self._marked(self._guards.without(part)) for name, part in parts.items()}
        return sentence.format(witness=self.text(f.name(witness)), **texts)


def _simplicity(term: tuple[Sequence[Atom], object]) -> tuple[int, int]:
    """The term that an equation is solved for comes first."""
    monomial, _ = term
    order = ("V", "W", "U", "Wkept", "Vbar", "Wbar")
    ranks = [order.index(atom.symbol) for atom in monomial if atom.symbol in order]
    return abs(len(monomial) - 1), min(ranks, default=len(order))
