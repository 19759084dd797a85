"""Putting a question to z3, and writing it down for other solvers."""

from collections.abc import Iterable
from typing import Any, Literal

import z3

from proofs_check.proving.obligations import Step
from proofs_check.proving.statements import Term
from proofs_check.proving.z3_thread import run_solver

Answer = Literal["sat", "unsat", "unknown"]


def ask(formulas: Iterable[Term], seconds: float) -> tuple[Answer, Any]:
    """The answer, and a model if it is "sat"."""
    solver = z3.Solver()
    solver.set(timeout=min(max(1, int(1000 * seconds)), 2**31 - 1))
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


def smtlib(step: Step, *, with_goal: bool) -> str:
    """The premises, each under its statement; with the goal negated, they cannot be met."""
    groups = [(statement.text, formulas) for statement, formulas in step.instances()]
    groups += [(f"It is false that {step.summary}", [z3.Not(step.goal)])] * with_goal
    lines = [
        "(set-info :smt-lib-version 2.6)",
        "(set-logic ALL)",
        f"(set-info :status {'unsat' if with_goal else 'sat'})",
        *_declarations(formula for _, formulas in groups for formula in formulas),
    ]
    for text, formulas in groups:
        lines += [f"; {text}", *(f"(assert {formula.sexpr()})" for formula in formulas)]
    return "\n".join([*lines, "(check-sat)", ""])
