"""Facts and a derivation as data for the checker in Derivations.v.

A term stands in a fact as it was written, and in a derivation in normal form. So each comes with a
proof that the two are equal.
"""

from collections.abc import Iterator, Mapping

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from proofs_check.claims.terms import SOLVED
from proofs_check.proving.coq.statements import ARGUMENT, coq, head
from proofs_check.proving.derivations.trees import Cases, Derivation, Sum
from proofs_check.proving.facts import formulas as f
from proofs_check.proving.facts.fact_sets import Fact
from proofs_check.proving.facts.ground import ONE, Grounder, Setting, Values, range_parts
from proofs_check.proving.facts.polynomials import Atom, Literal, Polynomial

_TERMS = {"+": "Plus", "-": "Minus", "*": "Times", "negative": "Negative"}
_OPERATIONS = {"+": "Rplus", "-": "Rminus", "*": "Rmult", "negative": "Ropp"}
_RELATIONS = {"<=": "Le", "<": "Lt", ">=": "Ge", ">": "Gt", "==": "Eq", "!=": "Ne"}
_CONNECTIVES = {"and": "And", "or": "Or", "implies": "Implies", "unmet": "Not"}
_RESTRICTIONS = {"r": "constant_probabilities", "R": "constant_rewards"}
_RESTRICTIONS |= {"L": "no_salvage", "s": "sure_survival"}
_CUT_AT = {"T": "(INR (S T))"}


def text_of(part: Node, values: Values | None = None, names: Mapping[str, str] = {}) -> str:
    """As an argument. Bound names are marked, so that they catch none in the values."""
    given = {name: text_of(value.node) for name, value in (values or {}).items()}
    return coq(part, ARGUMENT, {**_CUT_AT, **given, **names}, "_")


def restriction(name: str, side: int) -> str:
    """The name of a hypothesis in the script. A cut instance has those of the whole one."""
    return f"{name}_{side & f.PRIMED_SIDE}"


def same_function(symbol: str, side: int) -> str:
    """That a function of the second instance, cut or not, is that of the first."""
    if symbol not in ("q", "reach", "last"):
        return f"same_{symbol}"
    inner = "cut_q_of T h" if side >= f.CUT_SIDE else "h"
    return f"(f_equal (fun h : R -> R => {f'{symbol}_of ' * (symbol != 'q')}({inner})) same_q)"


def _listed(items: list[str], between: str = ";\n ") -> str:
    return f"[{between.join(items)}]"


class Quotation:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.grounder = setting, Grounder(setting)
        self.atoms: dict[str, int] = {}
        self.meanings, self.wholes = list[str](), list[str]()

    def _normal_arguments(self, part: Node, values: Values) -> tuple[Node, str]:
        """With each function in normal form, and the proof that this changes nothing."""
        if part.operation in _OPERATIONS:
            parts, proofs = zip(
                *(self._normal_arguments(x, values) for x in part.arguments), strict=True
            )
            changed = f.node(part.operation, *parts)
            if all(proof.startswith("(eq_refl") for proof in proofs):
                return changed, f"(eq_refl {text_of(changed)})"
            rule = "f_equal" + "2" * (len(parts) - 1)
            return changed, f"({rule} {_OPERATIONS[part.operation]} {' '.join(proofs)})"
        normal = self.grounder.value(part, values).node
        is_same = text_of(normal) == text_of(part, values)
        return normal, f"(eq_refl {text_of(normal)})" if is_same else self._function(part, values)

    def _equal(self, part: Node, values: Values) -> str:
        """That it is its normal form."""
        inner, proof = self._normal_arguments(part, values)
        before, after = text_of(inner), text_of(self.grounder.value(part, values).node)
        if before == after:
            return proof
        tactic = "field" if "/" in before + after else "ring"
        return f"(eq_trans {proof} (ltac:({tactic}) : {before} = {after}))"

    def _function(self, part: Node, values: Values) -> str:
        (symbol, side), arguments = f.symbol_and_side(part.operation), part.arguments
        if symbol == "sum":
            bound = self.grounder.value(part, values)[0][0][0].arguments[0]
            low, high = (self._equal(each, values) for each in arguments[1:3])
            term = self._equal(arguments[3], {**values, arguments[0].text: bound})
            return f"(sum_same {low} {high} (fun {bound.smt} : R => {term}))"
        proofs, first = [self._equal(each, values) for each in arguments], ""
        if symbol in self.setting.restricted:
            at = " ".join(text_of(x, values) for x in arguments)
            first = f"({restriction(_RESTRICTIONS[symbol], side)} {at})"
            if symbol in "Ls":
                return first
            proofs[0] = self._equal(ONE.node, {})
        is_shared = side & f.PRIMED_SIDE and not self.setting.side(symbol, side) & f.PRIMED_SIDE
        function = "Rinv" if symbol == "inverse" else head(part.operation)
        proof = (
            same_function(symbol, side)
            if is_shared and symbol not in SOLVED
            else f"(eq_refl ({function}))"
        )
        for each in proofs:
            proof = f"(applied {proof} {each})"
        return f"(eq_trans {first} {proof})" if first else proof

    def _plain_atom(self, entry: str) -> int:
        return self.atoms.setdefault(entry, len(self.atoms))

    def _atom(self, part: Node, values: Values) -> int:
        text, normal = text_of(part, values), self.grounder.value(part, values)
        is_new, place = f"Value {text}" not in self.atoms, self._plain_atom(f"Value {text}")
        if is_new and text != text_of(normal.node):
            meaning, proof = self._term(normal.node, {}), self._function(part, values)
            self.meanings.append(f"Means atoms {place} {meaning} {proof}")
        elif is_new and normal.is_whole:
            self.wholes.append(f"Is_whole atoms {place} (ltac:(whole) : whole {text})")
        return place

    def _term(self, part: Node, values: Values) -> str:
        if part.operation == "name" and part.text in values:
            return self._term(values[part.text].node, {})
        if part.operation == "number":
            top, bottom = (to_text(x) for x in part.value.as_integer_ratio())
            return f"(Number ({top}))" if bottom == "1" else f"(Fraction ({top}) {bottom})"
        if part.operation in _TERMS:
            parts = " ".join(self._term(x, values) for x in part.arguments)
            return f"({_TERMS[part.operation]} {parts})"
        return f"(Atom {self._atom(part, values)})"

    def formula(self, part: Node, values: Values) -> str:
        operation, parts = part.operation, part.arguments
        if operation in _RELATIONS:
            return f"({_RELATIONS[operation]} {' '.join(self._term(x, values) for x in parts)})"
        if operation in _CONNECTIVES:
            return f"({_CONNECTIVES[operation]} {' '.join(self.formula(x, values) for x in parts)})"
        if operation in ("all", "some"):
            return f"(Statement {self._plain_atom(f'Truth {text_of(part, values)}')})"
        whole, bounds = f"(Whole {self._term(parts[0], values)})", range_parts(part)
        return f"(And {whole} {self.formula(f.node('and', *bounds), values)})" if bounds else whole

    def _polynomial(self, polynomial: Polynomial) -> str:
        atom: Atom = polynomial[-1][0][0]
        if atom.symbol != "statement":
            return self._term(polynomial.node, {})
        own = f"(Atom {self._plain_atom(f'Truth {text_of(*atom.meaning)}')})"
        return own if polynomial[-1][1] > 0 else f"(Negative {own})"

    def _derivation(
        self, derivation: Derivation, facts: list[Fact], before: list[Literal]
    ) -> Iterator[str]:
        def case(literal: Literal) -> str:
            return (
                f"\n(Cases {self._polynomial(literal.polynomial)} {str(literal.is_strict).lower()} "
            )

        def added(total: Sum, known: list[Literal]) -> str:
            weights = (
                f"({to_text(w)}%positive, {known[::-1].index(x)}%nat)" for x, w in total.items()
            )
            return f"(Sum {_listed(list(weights), '; ')})"

        known, ends = list(before), []
        for fact, premises, literal in derivation.deductions:
            for premise, total in premises.items():
                ends.append(f" {added(total, [*known, premise.opposite])})")
                yield case(premise)
                known.append(premise)
            ends.append(f" (Breaks {facts.index(fact)} {len(premises) + 1}))")
            yield case(literal)
            known.append(literal)
        if isinstance(end := derivation.end, Cases):
            yield case(end.literal)
            yield from self._derivation(end.if_true, facts, [*known, end.literal])
            yield from self._derivation(end.if_false, facts, [*known, end.literal.opposite])
            yield ")"
        else:
            yield added(end, known)
        yield from reversed(ends)

    def contradiction(self, derivation: Derivation, proofs: Mapping[Fact, str]) -> str:
        """A tactic that proves False."""
        facts = derivation.facts
        quoted = [f"Fact atoms {self.formula(x.body, x.values)} {proofs[x]}" for x in facts]
        tree = "".join(self._derivation(derivation, facts, []))
        lists = "\n".join(map(_listed, (self.meanings, self.wholes, quoted)))
        atoms = _listed(list(self.atoms))
        return f"pose (atoms := {atoms}).\neapply (contradiction atoms\n{lists} {tree}); check."
