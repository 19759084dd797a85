"""Ground formulas in SMT-LIB 2, so that what z3 is asked is exactly what can be written out."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from proofs_check.proving.facts.formulas import SIDED
from proofs_check.proving.facts.ground import Ground, Junction, literals_in
from proofs_check.proving.facts.polynomials import Literal, Monomial, Polynomial, numeral

_PRODUCTS = {
    True: "(declare-fun times (Real Real) Real)",
    False: "(define-fun times ((x Real) (y Real)) Real (* x y))",
}


@lru_cache(maxsize=1 << 16)
def _literal(literal: Literal) -> str:
    zero = numeral(0, literal.polynomial.is_whole)
    return f"({'>' if literal.is_strict else '>='} {literal.polynomial.smt} {zero})"


def text_of(formula: Ground, literal_text: Callable[[Literal], str] = _literal) -> str:
    if isinstance(formula, Junction):
        return f"({formula.word} {' '.join(text_of(x, literal_text) for x in formula.parts)})"
    return str(formula).lower() if isinstance(formula, bool) else literal_text(formula)


@lru_cache(maxsize=1 << 16)
def _functions(polynomial: Polynomial) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for atom in polynomial.atoms():
        head, result = atom.lstrip("(").partition(" ")[0], "Int" if atom.is_whole else "Real"
        sort = "Int" if atom.symbol in SIDED or head.endswith("_int") else "Real"
        sorts = " ".join([sort] * len(atom.arguments) * (atom.symbol != "sum"))
        found[f"(declare-fun {head} ({sorts}) {result})"] = None
    return tuple(found)


def declarations(formulas: Iterable[Ground], *, is_linear: bool = False) -> list[str]:
    """With `is_linear`, a product is an unknown function of its factors."""
    found = (
        x for each in formulas for one in literals_in(each) for x in _functions(one.polynomial)
    )
    return [_PRODUCTS[is_linear], *dict.fromkeys(found)]


def abstracted(formulas: Sequence[Ground]) -> tuple[list[str], list[str]]:
    """Declarations and formulas in which each monomial is an unknown of its own."""
    names: dict[Monomial, str] = {}

    def literal_text(literal: Literal) -> str:
        is_whole, parts = literal.polynomial.is_whole, []
        for monomial, times in literal.polynomial:
            unknown = names.setdefault(monomial, f"x{len(names)}")
            if not is_whole and all(atom.is_whole for atom in monomial):
                unknown = f"(to_real {unknown})"
            scale = numeral(times, is_whole)
            parts.append(f"(* {scale} {unknown})" if monomial else scale)
        zero = numeral(0, is_whole)
        return f"({'>' if literal.is_strict else '>='} (+ {zero} {' '.join(parts)}) {zero})"

    texts = [text_of(formula, literal_text) for formula in formulas]
    sorts = {x: "Int" if all(a.is_whole for a in each) else "Real" for each, x in names.items()}
    return [f"(declare-fun {name} () {sort})" for name, sort in sorts.items()], texts
