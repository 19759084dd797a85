"""Facts and a derivation as data for the checker in Derivations.v.

A term stands in a fact as it was written, and in a derivation in normal form. So each comes with a
proof that the two are equal.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from exact.arithmetic.rationals import to_text
from exact.language.syntax import Node
from proofs_check.claims.terms import SOLVED
from proofs_check.proving.coq.statements import ARGUMENT, coq, head
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Derivation, Sum
from proofs_check.proving.kernel.normal_forms import Normaliser, range_parts
from proofs_check.proving.kernel.polynomials import Atom, Literal, Polynomial
from proofs_check.proving.kernel.statements import FIXED_AT, RESTRICTION_ON, Setting
from proofs_check.proving.kernel.theorems import Refutation

_TERMS = {"+": "Plus", "-": "Minus", "*": "Times", "negative": "Negative"}
_OPERATIONS = {"+": "f_equal2 Rplus", "-": "f_equal2 Rminus", "*": "f_equal2 Rmult"}
_OPERATIONS["negative"] = "f_equal Ropp"
_RELATIONS = {"<=": "Le", "<": "Lt", ">=": "Ge", ">": "Gt", "==": "Eq", "!=": "Ne"}
_CONNECTIVES = {"and": "And", "or": "Or", "implies": "Implies", "unmet": "Not"}
# Coq counts the cuts from 0.
_CUT_PERIOD = {"T": "(INR (S T))"}


def text_of(part: Node, names: Mapping[str, str] = {}) -> str:
    """As an argument. Bound names are marked, so that they hide none of the script's."""
    return coq(part, ARGUMENT, {**_CUT_PERIOD, **names}, mark="_")


def restriction(name: str, side: str) -> str:
    """The name of a hypothesis in the script. A cut instance has those of the whole one."""
    return name.replace("-", "_") + ("_second" if f.SECOND in side else "_first")


def same_function(symbol: str, side: str) -> str:
    """That a function of the second instance, cut or not, is that of the first."""
    if symbol not in ("q", "reach", "last"):
        return f"same_{symbol}"
    horizon = "(cut_q_of T h)" if f.CUT in side else "h"
    function = horizon if symbol == "q" else f"{symbol}_of {horizon}"
    return f"(f_equal (fun h : R -> R => {function}) same_q)"


def _listed(items: Iterable[str], between: str = ";\n ") -> str:
    return f"[{between.join(items)}]"


class _Equalities:
    """Proofs that a number is its normal form."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.normaliser = Normaliser(setting)

    def normal(self, part: Node) -> Node:
        return self.normaliser.value(part).node

    def _of_its_functions(self, part: Node) -> tuple[Node, str]:
        """With each function in normal form, and the proof that this changes nothing."""
        if part.operation not in _OPERATIONS:
            normal = self.normal(part)
            if text_of(normal) == text_of(part):
                return normal, f"(eq_refl {text_of(normal)})"
            return normal, self.of_function(part)
        parts, proofs = zip(*map(self._of_its_functions, part.arguments), strict=True)
        changed = f.node(part.operation, *parts)
        if all(proof.startswith("(eq_refl") for proof in proofs):
            return changed, f"(eq_refl {text_of(changed)})"
        return changed, f"({_OPERATIONS[part.operation]} {' '.join(proofs)})"

    def _of_number(self, part: Node) -> str:
        inner, proof = self._of_its_functions(part)
        before, after = text_of(inner), text_of(self.normal(part))
        if before == after:
            return proof
        # `field` would ask that each denominator is not 0, which the equation does not need.
        tactic = "first [ring | solve [field] | Lra.lra]" if "/" in before + after else "ring"
        return f"(eq_trans {proof} (ltac:({tactic}) : {before} = {after}))"

    def _of_sum(self, total: Node) -> str:
        index = self.normaliser.total(total).arguments[0].node
        low, high = map(self._of_number, f.binding(total).bounds)
        term = self._of_number(f.applied(total, index))
        return f"({total.operation}_same {low} {high} (fun {index.text} : R => {term}))"

    def of_function(self, part: Node) -> str:
        symbol, side = f.symbol_and_side(part.operation)
        if symbol in f.TOTALS:
            return self._of_sum(part)
        if symbol not in self.setting.restricted:
            return self._of_arguments(part)
        arguments = " ".join(map(text_of, part.arguments))
        as_in_the_paper = f"({restriction(RESTRICTION_ON[symbol], side)} {arguments})"
        if symbol in FIXED_AT:
            return as_in_the_paper
        in_period_1 = f.node(part.operation, f.ONE, *part.arguments[1:])
        return f"(eq_trans {as_in_the_paper} {self._of_arguments(in_period_1)})"

    def _of_arguments(self, part: Node) -> str:
        symbol, side = f.symbol_and_side(part.operation)
        is_shared = f.SECOND in side and f.SECOND not in self.setting.side(symbol, side)
        if is_shared and symbol not in SOLVED:
            proof = same_function(symbol, side)
        else:
            proof = f"(eq_refl ({'Rinv' if symbol == 'inverse' else head(part.operation)}))"
        for argument in part.arguments:
            proof = f"(applied {proof} {self._of_number(argument)})"
        return proof


class _Quotation:
    """`atoms` has the number and the entry of each atom, by what identifies it."""

    def __init__(self, setting: Setting) -> None:
        self.equalities = _Equalities(setting)
        self.atoms: dict[str, tuple[int, str]] = {}
        self.meanings: list[str] = []
        self.wholes: list[str] = []

    def _truth(self, statement: Atom) -> int:
        entry = len(self.atoms), f"Truth {text_of(statement.node)}"
        return self.atoms.setdefault(statement, entry)[0]

    def _atom(self, part: Node) -> int:
        text = text_of(part)
        if text in self.atoms:
            return self.atoms[text][0]
        number = len(self.atoms)
        self.atoms[text] = number, f"Value {text}"
        normal = self.equalities.normaliser.value(part)
        if text != text_of(normal.node):
            meaning, proof = self._term(normal.node), self.equalities.of_function(part)
            self.meanings.append(f"Means atoms {number} {meaning} {proof}")
        elif normal.is_whole:
            self.wholes.append(f"Is_whole atoms {number} (ltac:(whole) : whole {text})")
        return number

    def _term(self, part: Node) -> str:
        if part.operation == "number":
            top, bottom = map(to_text, part.value.as_integer_ratio())
            return f"(Number ({top}))" if bottom == "1" else f"(Fraction ({top}) {bottom})"
        if part.operation in _TERMS:
            return f"({_TERMS[part.operation]} {' '.join(map(self._term, part.arguments))})"
        return f"(Atom {self._atom(part)})"

    def formula(self, part: Node) -> str:
        operation, parts = part.operation, part.arguments
        if operation in _RELATIONS:
            return f"({_RELATIONS[operation]} {' '.join(map(self._term, parts))})"
        if operation in _CONNECTIVES:
            return f"({_CONNECTIVES[operation]} {' '.join(map(self.formula, parts))})"
        if operation in ("all", "some"):
            [statement] = self.equalities.normaliser.quantified(part, True).polynomial.atoms()
            return f"(Statement {self._truth(statement)})"
        whole, bounds = f"(Whole {self._term(parts[0])})", range_parts(part)
        return f"(And {whole} {self.formula(f.node('and', *bounds))})" if bounds else whole

    def _polynomial(self, polynomial: Polynomial) -> str:
        monomial, coefficient = polynomial[-1]
        if monomial[0].symbol != "statement":
            return self._term(polynomial.node)
        truth = f"(Atom {self._truth(monomial[0])})"
        return truth if coefficient > 0 else f"(Negative {truth})"

    def _case(self, literal: Literal) -> str:
        return f"\n(Cases {self._polynomial(literal.polynomial)} {str(literal.is_strict).lower()} "

    def derivation(self, derivation: Derivation, before: Sequence[Literal]) -> Iterator[str]:
        """A deduction is a split, in whose other case a sum is absurd or a fact is broken."""
        known = list(before)
        other_cases = []
        for fact, premises, literal in derivation.deductions:
            for premise, total in premises.items():
                yield self._case(premise)
                other_cases.append(_sum(total, [*known, premise.opposite]))
                known.append(premise)
            yield self._case(literal)
            other_cases.append(f"(Breaks {fact} {len(premises) + 1})")
            known.append(literal)
        end = derivation.end
        if isinstance(end, Cases):
            yield self._case(end.literal)
            yield from self.derivation(end.if_true, [*known, end.literal])
            yield from self.derivation(end.if_false, [*known, end.literal.opposite])
            yield ")"
        else:
            yield _sum(end, known)
        yield from (f" {case})" for case in reversed(other_cases))


def _sum(total: Sum, known: Sequence[Literal]) -> str:
    latest_first = list(reversed(known))
    weights = (f"({to_text(w)}%positive, {latest_first.index(x)}%nat)" for x, w in total.items())
    return f"(Sum {_listed(weights, '; ')})"


def contradiction(setting: Setting, refutation: Refutation, proofs: Sequence[str]) -> str:
    """A tactic that proves False, given a proof of each fact."""
    quotation = _Quotation(setting)
    facts = [
        f"Fact atoms {quotation.formula(fact.formula)} {proof}"
        for fact, proof in zip(refutation.facts, proofs, strict=True)
    ]
    absurd = [number for number, fact in enumerate(refutation.facts) if fact.form is False]
    if absurd:
        tree = f"(Breaks {absurd[0]} 0)"
    else:
        tree = "".join(quotation.derivation(refutation.derivation, []))
    lists = "\n".join(map(_listed, (quotation.meanings, quotation.wholes, facts)))
    atoms = _listed(entry for _, entry in quotation.atoms.values())
    return f"pose (atoms := {atoms}).\neapply (contradiction atoms\n{lists} {tree}); check."
