"""Normal forms in SMT-LIB 2, so that what z3 is asked is exactly what can be written out."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from exact.arithmetic.rationals import to_text
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.normal_forms import Junction, NormalForm, literals_in
from proofs_check.proving.kernel.polynomials import Atom, Literal, Monomial, Polynomial, Rational

# `times` is a function of our own, so that it can be left without a meaning.
_TIMES_UNKNOWN = "(declare-fun times (Real Real) Real)"
_TIMES_DEFINED = "(define-fun times ((x Real) (y Real)) Real (* x y))"
_SUFFIXES = {f.FIRST: "", f.SECOND: "2", f.CUT: "_cut", f.SECOND + f.CUT: "2_cut"}


def numeral(value: Rational, is_whole: bool = False) -> str:
    point = "" if is_whole else ".0"
    text = to_text(abs(value.numerator)) + point
    if value.denominator != 1:
        text = f"(/ {text} {to_text(value.denominator)}{point})"
    return f"(- {text})" if value < 0 else text


def _is_opaque(atom: Atom) -> bool:
    return atom.symbol in (*f.TOTALS, "statement")


def _takes_integers(atom: Atom) -> bool:
    return atom.symbol in f.SIDED or (atom.is_whole and atom.symbol != "floor")


def _head(atom: Atom) -> str:
    if _is_opaque(atom):
        return f"{atom.symbol}_{hashlib.blake2b(atom.encode(), digest_size=8).hexdigest()}"
    if atom.symbol == "name":
        return str(atom)
    if atom.symbol in f.SIDED:
        return atom.symbol + _SUFFIXES[atom.side]
    return atom.symbol + ("_int" if _takes_integers(atom) else "_real")


@lru_cache(maxsize=1 << 16)
def _atom(atom: Atom) -> str:
    if _is_opaque(atom) or not atom.arguments:
        return _head(atom)
    arguments = (_polynomial(each, _takes_integers(atom)) for each in atom.arguments)
    return f"({_head(atom)} {' '.join(arguments)})"


def _monomial(monomial: Monomial, as_integer: bool) -> str:
    factors = [
        f"(to_real {_atom(atom)})" if atom.is_whole and not as_integer else _atom(atom)
        for atom in monomial
    ]
    times = "*" if all(atom.is_whole for atom in monomial) else "times"
    text = factors[0]
    for factor in factors[1:]:
        text = f"({times} {text} {factor})"
    return text


def _polynomial(polynomial: Polynomial, as_integer: bool) -> str:
    if as_integer and not polynomial.is_whole:
        return f"(to_int {_polynomial(polynomial, as_integer=False)})"
    terms = []
    for monomial, coefficient in polynomial:
        if not monomial:
            terms.append(numeral(coefficient, as_integer))
        elif coefficient == 1:
            terms.append(_monomial(monomial, as_integer))
        else:
            terms.append(
                f"(* {numeral(coefficient, as_integer)} {_monomial(monomial, as_integer)})"
            )
    if len(terms) > 1:
        return f"(+ {' '.join(terms)})"
    return terms[0] if terms else numeral(0, as_integer)


def number_text(polynomial: Polynomial) -> str:
    return _polynomial(polynomial, as_integer=False)


def _sign(term: str, literal: Literal) -> str:
    zero = numeral(0, literal.polynomial.is_whole)
    return f"({'>' if literal.is_strict else '>='} {term} {zero})"


@lru_cache(maxsize=1 << 16)
def _literal(literal: Literal) -> str:
    return _sign(_polynomial(literal.polynomial, literal.polynomial.is_whole), literal)


def _text(form: NormalForm, literal_text: Callable[[Literal], str]) -> str:
    if isinstance(form, Junction):
        return f"({form.word} {' '.join([_text(part, literal_text) for part in form.parts])})"
    return str(form).lower() if isinstance(form, bool) else literal_text(form)


def text_of(form: NormalForm) -> str:
    return _text(form, _literal)


@lru_cache(maxsize=1 << 16)
def _functions(literal: Literal) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for atom in literal.polynomial.atoms():
        count = 0 if _is_opaque(atom) else len(atom.arguments)
        sorts = " ".join(["Int" if _takes_integers(atom) else "Real"] * count)
        found[f"(declare-fun {_head(atom)} ({sorts}) {'Int' if atom.is_whole else 'Real'})"] = None
    return tuple(found)


def declarations(forms: Iterable[NormalForm], *, is_linear: bool = False) -> list[str]:
    """With `is_linear`, a product is an unknown function of its factors."""
    literals = (literal for form in forms for literal in literals_in(form))
    found = dict.fromkeys(line for literal in literals for line in _functions(literal))
    return [_TIMES_UNKNOWN if is_linear else _TIMES_DEFINED, *found]


def abstracted(forms: Sequence[NormalForm]) -> tuple[list[str], list[str]]:
    """Declarations and formulas in which each monomial is an unknown of its own."""
    names: dict[Monomial, str] = {}
    texts: dict[Literal, str] = {}

    def is_whole(monomial: Monomial) -> bool:
        return all(atom.is_whole for atom in monomial)

    def linear(polynomial: Polynomial) -> str:
        terms = [numeral(0, polynomial.is_whole)]
        for monomial, coefficient in polynomial:
            unknown = names.setdefault(monomial, f"x{len(names)}")
            if is_whole(monomial) and not polynomial.is_whole:
                unknown = f"(to_real {unknown})"
            scale = numeral(coefficient, polynomial.is_whole)
            terms.append(f"(* {scale} {unknown})" if monomial else scale)
        return f"(+ {' '.join(terms)})"

    def literal_text(literal: Literal) -> str:
        if literal not in texts:
            texts[literal] = _sign(linear(literal.polynomial), literal)
        return texts[literal]

    formulas = [_text(form, literal_text) for form in forms]
    sorts = {name: "Int" if is_whole(monomial) else "Real" for monomial, name in names.items()}
    return [f"(declare-fun {name} () {sort})" for name, sort in sorts.items()], formulas
