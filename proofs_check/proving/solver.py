"""Putting a question to z3, and writing it down for other solvers."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal

import z3

from exact.arithmetic.rationals import to_fraction
from proofs_check.proving.obligations import Step
from proofs_check.proving.statements import Term
from proofs_check.proving.z3_thread import run_solver

Answer = Literal["sat", "unsat", "unknown"]


def _milliseconds(seconds: float) -> int:
    return min(max(1, int(1000 * seconds)), 2**31 - 1)


def ask(formulas: Iterable[Term], seconds: float) -> tuple[Answer, Any]:
    """The answer, and a model if it is "sat"."""
    solver = z3.Solver()
    solver.set(timeout=_milliseconds(seconds))
    solver.add(*formulas)
    answer = run_solver(solver)
    if answer == z3.sat:
        return "sat", solver.model()
    return "unsat" if answer == z3.unsat else "unknown", None


def _declarations(formulas: Iterable[Term]) -> list[str]:
    found, seen, pending = set(), set(), list(formulas)
    while pending:
        term = pending.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            pending += term.children()
            if term.decl().kind() == z3.Z3_OP_UNINTERPRETED:
                found.add(term.decl().sexpr())
    return sorted(found)


def smtlib_file(lines: Iterable[str], status: str) -> str:
    head = "(set-info :smt-lib-version 2.6)", "(set-logic ALL)", f"(set-info :status {status})"
    return "\n".join([*head, *lines, "(check-sat)", ""])


def smtlib(step: Step, *, with_goal: bool) -> str:
    """The premises, each under its statement; with the goal negated, they cannot be met."""
    groups = [(statement.text, formulas) for statement, formulas in step.instances()]
    groups += [(f"It is false that {step.summary}", [z3.Not(step.goal)])] * with_goal
    declarations = _declarations(formula for _, formulas in groups for formula in formulas)
    asserted = script({}, [(text, [x.sexpr() for x in formulas]) for text, formulas in groups])
    return smtlib_file(declarations + asserted, "unsat" if with_goal else "sat")


def script(declared: Mapping[str, str], groups: Iterable[tuple[str, Iterable[str]]]) -> list[str]:
    """The lines that declare these functions, and assert each group of formulas under its title."""
    # A signature that goes on past its sort is a definition.
    verbs = {
        name: "declare" if re.fullmatch(r"\([\w ]*\) \w+", x) else "define"
        for name, x in declared.items()
    }
    lines = [f"({verbs[name]}-fun {name} {signature})" for name, signature in declared.items()]
    for title, formulas in groups:
        lines += [f"; {title}"] * bool(title) + [f"(assert {formula})" for formula in formulas]
    return lines


def ask_text(
    declared: Mapping[str, str], formulas: Iterable[str], seconds: float
) -> tuple[Answer, Any]:
    return ask(z3.parse_smt2_string("\n".join(script(declared, [("", formulas)]))), seconds)


def contradiction(
    declared: Mapping[str, str], formulas: Sequence[str], seconds: float
) -> tuple[list[int] | None, Any]:
    """The positions of some formulas that contradict each other; else perhaps a model."""
    switches = [f"use{position}" for position in range(len(formulas))]
    guarded = [f"(=> {switch} {x})" for switch, x in zip(switches, formulas, strict=True)]
    every = {**declared, **dict.fromkeys(switches, "() Bool")}
    lines = script(every, [("", [*guarded, f"(and true {' '.join(switches)})"])])
    *parsed, conjunction = z3.parse_smt2_string("\n".join(lines))
    solver = z3.SimpleSolver()
    solver.set(timeout=_milliseconds(seconds))
    for formula in parsed:
        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.as_ast())
    answer = run_solver(solver, conjunction.children()[1:])
    if answer == z3.unsat:
        return sorted(int(switch.decl().name()[3:]) for switch in solver.unsat_core()), None
    return None, solver.model() if answer == z3.sat else None


def values_in(model: Any) -> dict[str, Fraction]:
    """The numbers that a model gives to constants. Irrational ones are rounded."""
    found = {constant.name(): model[constant] for constant in model if not constant.arity()}
    rounded = {x: v.approx(20) if z3.is_algebraic_value(v) else v for x, v in found.items()}
    # Through text, since z3's own conversion stops at 4,300 digits.
    numerals = {x: v for x, v in rounded.items() if z3.is_int_value(v) or z3.is_rational_value(v)}
    return {name: to_fraction(value.as_string()) for name, value in numerals.items()}
