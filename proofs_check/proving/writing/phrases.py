"""The inequalities and reasons of one proof, as a reader is shown them."""

from collections.abc import Sequence

from exact.language.syntax import Node
from proofs_check.claims.terms import DATA
from proofs_check.claims.writing import listed, written
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import Normaliser, literals_in
from proofs_check.proving.kernel.polynomials import Atom, Literal, Polynomial, variable
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS, Fact, Theorem
from proofs_check.proving.writing.reasons import reason_for

_SIZES = ("M", "I", "last")
_TESTS = {"if_le": "<=", "if_lt": "<", "if_ne": "!="}
_CONNECTIVES = {"all": "forall", "some": "exists", "unmet": "not"}
# The names that a reader of the paper does not know.
_OWN_NAMES = {
    "I": "the number of targets",
    "last": "the last period (0 if there is none)",
    "spend": "what the rule spends",
    "Wkept": "the worth of the units kept, to one who follows the rule",
}


def _is_about_reaching(literal: Literal) -> bool:
    """Whether it says that some reach(n) is positive, or that it is not."""
    (monomial, coefficient), *others = literal.polynomial
    is_alone = not others and [atom.symbol for atom in monomial] == ["reach"]
    return is_alone and literal.is_strict == (coefficient > 0)


def is_range(literal: Literal) -> bool:
    """Whether it says no more than that a period exists, or that an index is within its bounds."""
    polynomial = literal.polynomial
    atoms = [atom for monomial, _ in polynomial for atom in monomial]
    if "T" in atoms or _is_about_reaching(literal):
        return True
    if not all(atom.is_whole for atom in atoms):
        return False
    if any(atom.symbol in _SIZES for atom in atoms):
        return True
    _, coefficient = polynomial[-1]
    least = 1 if atoms[0][0] in "ni" else 0
    return len(atoms) == 1 and coefficient > 0 and -polynomial.constant <= least


def is_range_of(index: str, literal: Literal) -> bool:
    """Whether it is one of the bounds of this index's own range."""
    own, polynomial = variable(index), literal.polynomial
    if polynomial in (own, own - 1):
        return True
    if len(polynomial) == 1 and polynomial[0][0][0].symbol == "reach":
        return literal.is_strict and polynomial[0][0][0].arguments == (own,)
    return (polynomial + own).node in (f.UNITS, f.TARGETS, f.LAST)


def _symbol(part: Node) -> str:
    return f.symbol_and_side(part.operation)[0]


def _is_value(part: Node) -> bool:
    return _symbol(part) in ("V", "Vbar", "U", "R", "L", "W", "Wbar", "Wkept")


def _is_guard(part: Node) -> bool:
    if part.operation == "<" and part.arguments[0] == f.ZERO:
        return _symbol(part.arguments[1]) == "reach"
    if part.operation == "<=":
        return _symbol(part.arguments[1]) in ("M", "I")
    return _symbol(part) in ("period", "amount", "target")


def _letter_for(binder: Node) -> str:
    """That of the range over which the index of a sum or a quantifier runs."""
    if binder.operation in f.TOTALS:
        return {f.LAST: "n", f.UNITS: "m"}.get(binder.arguments[2], "i")
    index = binder.arguments[0].text
    if index[0] in f.RANGES:
        return index[0]
    kind = _symbol(binder.arguments[1].arguments[0])
    return {"period": "n", "amount": "m"}.get(kind, "i")


def _with_plain_indices(part: Node, taken: frozenset[str]) -> Node:
    """Each bound index gets the first name of its kind that means nothing else."""
    if part.operation in (*f.TOTALS, "all", "some"):
        _, bounds, _ = f.binding(part)
        index = f.fresh_name(_letter_for(part), taken | f.free_names(part))
        body = _with_plain_indices(f.applied(part, f.name(index)), taken | {index})
        return f.node(part.operation, f.name(index), *bounds, body)
    if not part.arguments:
        return part
    return f.node(part.operation, *(_with_plain_indices(each, taken) for each in part.arguments))


def _in_claim_language(part: Node, setting: Setting) -> Node:
    """Without the ranges and conditions of existence, which a reader takes for granted."""
    symbol, side = f.symbol_and_side(part.operation)
    parts = part.arguments
    if symbol in ("implies", "and") and _is_guard(parts[0]):
        return parts[1]
    if symbol in DATA:
        is_steady = symbol in ("r", "R") and symbol in setting.restricted
        return Node(symbol + setting.side(symbol, side), parts[1:] if is_steady else parts)
    if symbol in f.TOTALS:
        return Node("sum" if symbol == "sum" else "maximum", (parts[0], parts[-1]))
    if symbol == "*" and _is_value(parts[0]) and not _is_value(parts[1]):
        return Node("*", parts[::-1])
    if symbol == "inverse":
        return Node("/", (f.ONE, *parts))
    if symbol in _TESTS:
        return Node("if", (Node(_TESTS[symbol], parts[:2]), parts[2], f.ZERO))
    return Node(_CONNECTIVES[symbol], parts) if symbol in _CONNECTIVES else part


class Phrases:
    """Each k or spend that is the index of another term gets a short name."""

    def __init__(self, setting: Setting, facts: Sequence[Fact] = ()) -> None:
        self.setting = setting
        self.choices = {fact.use.witness: fact for fact in facts if fact.use.witness}
        self._short_names: dict[Node, Node] = {}
        literals = (literal for fact in facts for literal in literals_in(fact.form))
        for atom in (atom for literal in literals for atom in literal.polynomial.atoms()):
            indices = () if atom.symbol in f.TOTALS else atom.arguments
            for inner in (inner for index in indices for inner in index.atoms()):
                if inner.symbol in ("k", "spend"):
                    letter = "k" if inner.symbol == "k" else "x"
                    name = f.name(f"{letter}{len(self._short_names) + 1}")
                    self._short_names.setdefault(inner.node, name)
        # By each text that has been written: those of our own names that are in it.
        self._own_names_in: dict[str, set[str]] = {}

    def _shortened(self, part: Node) -> Node:
        if part in self._short_names or not part.arguments:
            return self._short_names.get(part, part)
        return f.node(part.operation, *map(self._shortened, part.arguments))

    def text(self, part: Node, is_index: bool = False) -> str:
        short = _with_plain_indices(self._shortened(part), frozenset())
        plain = f.rebuilt(short, lambda each: _in_claim_language(each, self.setting))
        text = written(plain, is_index=is_index)
        self._own_names_in[text] = {_symbol(each) for each in plain.walk()} & _OWN_NAMES.keys()
        return text

    def abbreviations(self, proof: str) -> str:
        """A sentence on the names in a proof that was written with these phrases."""
        meanings = [f"{name.text} for {written(term)}" for term, name in self._short_names.items()]
        used = {name for text, own in self._own_names_in.items() if text in proof for name in own}
        meanings += [f"{name} for {words}" for name, words in _OWN_NAMES.items() if name in used]
        return f"Write {listed(meanings)}." if meanings else ""

    def literal(self, literal: Literal, is_equation: bool = False) -> str:
        polynomial, is_strict = literal
        monomial, coefficient = polynomial[-1]
        if monomial[0].symbol == "statement":
            return f"{self.text(monomial[0].node)} {'holds' if coefficient > 0 else 'fails'}"
        if _is_about_reaching(literal):
            return self._reaching(monomial[0], can=coefficient > 0)
        if is_equation:
            _, subjects_coefficient = min(polynomial, key=_simplicity)
            polynomial = -polynomial if subjects_coefficient > 0 else polynomial
            relation = "=="
        elif polynomial.is_whole and polynomial.constant == -1:
            polynomial += 1
            relation = "<"
        else:
            relation = "<" if is_strict else "<="
        right = Polynomial(term for term in polynomial if term[1] > 0)
        return f"{self.text((right - polynomial).node)} {relation} {self.text(right.node)}"

    def _reaching(self, reach: Atom, can: bool) -> str:
        period = self.text(reach.arguments[0].node, is_index=True)
        text = f"period {period} {'can' if can else 'cannot'} be reached"
        if f.SECOND in reach.side:
            text += " in the second instance"
        if f.CUT in reach.side:
            text += " before the cut"
        return text

    def _places(self, fact: Fact) -> list[tuple[str, Node]]:
        """The indices that a reader needs, to find the fact in its source."""
        source, values = fact.use.source, fact.values
        if source in ("all_instance", "some_instance"):
            return [(values["P"].arguments[0].text, values["t"])]
        if source == "attained":
            state = (values[index] for index in "nmi")
            return [("j", f.node("k" + fact.use.placing[0], *state))]
        if source in ("optimal", "smallest"):
            return [("j", values["j"])]
        if isinstance(source, str) and source != HYPOTHESIS:
            return []
        return [(index, value) for index, value in values.items() if value != f.name(index)]

    def reason(self, fact: Fact, is_direct: bool) -> str:
        source, _, placing, witness = fact.use
        if source == DENIAL:
            return "the premise" if is_direct else "as supposed"
        if witness:
            return f"by the choice of {witness}"
        words, remark = reason_for(fact).words, ""
        if source == "smallest":
            words, remark = "(3')", ", k being smallest"
        elif isinstance(source, Theorem):
            words = f"the lemma {words}"
            if all(f.SECOND in side for side in placing):
                words += " for the second instance"
        places = [f"{name} = {self.text(x, is_index=True)}" for name, x in self._places(fact)]
        if places:
            words += f" at {', '.join(places)}"
        return f"by {words}{remark}"

    def witnesses_in(self, part: Node) -> list[str]:
        """Those that it names, each after those on which its choice depends."""
        found = []
        for name in sorted(f.free_names(part) & self.choices.keys()):
            for value in self.choices[name].use.values:
                found += self.witnesses_in(value)
            found.append(name)
        return list(dict.fromkeys(found))

    def choice(self, witness: str) -> str:
        fact = self.choices[witness]
        texts = {}
        for name, value in fact.values.items():
            part = f.applied(value, f.name(witness)) if value.operation == "fun" else value
            if name in ("f", "g"):
                part = Normaliser(self.setting).value(part).node
            if name in ("f", "g", "x", "y", "P"):
                texts[name] = self.text(part)
        return reason_for(fact).choice.format(witness=witness, **texts)


def _simplicity(term: tuple[Sequence[Atom], object]) -> tuple[int, int]:
    """The term that an equation is solved for comes first."""
    monomial, _ = term
    order = ("V", "W", "U", "Wkept", "Vbar", "Wbar")
    ranks = [order.index(atom.symbol) for atom in monomial if atom.symbol in order]
    return abs(len(monomial) - 1), min(ranks, default=len(order))
