"""A case that an attempt leaves open: values that meet all of its facts, as z3 finds them.

They need not be those of any instance. They show what the facts fail to rule out.
"""

from collections.abc import Iterable
from fractions import Fraction

from proofs_check.proving.finding import smt, solver
from proofs_check.proving.kernel.polynomials import Literal, Polynomial
from proofs_check.proving.tactics.fact_sets import FactSet

_EFFORT, _FEW_FACTS = 150, 150


def open_case(facts: FactSet, asked: Iterable[Polynomial]) -> dict[Polynomial, Fraction] | None:
    """The value there of each polynomial that is asked for; None, if z3 finds no such case."""
    names = {polynomial: f"asked{at}" for at, polynomial in enumerate(dict.fromkeys(asked))}
    forms = [fact.form for fact in facts.candidates.values()]
    probes = [Literal(polynomial, is_strict=False) for polynomial in names]
    formulas = [smt.text_of(form) for form in forms]
    formulas += [f"(= {name} {smt.number_text(x)})" for x, name in names.items()]
    for is_linear in (False, True) if len(forms) <= _FEW_FACTS else (True,):
        declarations = smt.declarations([*forms, *probes], is_linear=is_linear)
        declarations += [f"(declare-const {name} Real)" for name in names.values()]
        if model := solver.satisfy(declarations, formulas, _EFFORT).model:
            return {x: model.get(name, Fraction(0)) for x, name in names.items()}
    return None
