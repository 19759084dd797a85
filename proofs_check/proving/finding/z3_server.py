"""z3 in a process of its own, which can be killed even while z3 heeds no limit.

This file is run as a script, and imports nothing of ours. It reads pickled questions from standard
input, and writes an answer to each. It ends at once if its input is closed.

It calls z3's C functions directly, since making a Python object for each formula would take as long
as z3 does. Each question has a context of its own, so no answer depends on an earlier question.
"""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Collection, Sequence
from typing import Any

_SATISFIABLE, _UNSATISFIABLE = 1, -1
_DIGITS_OF_A_ROOT = 20
# A core or None; the constants of a model, as text, or None; and z3's count of its steps.
Reply = tuple[list[int] | None, dict[str, str] | None, float]


class _Context:
    def __init__(self, z3: Any) -> None:
        self.z3 = z3
        self.context = z3.Context()
        self.solver: Any = None

    def satisfy(self, text: str, steps: int) -> Reply:
        self.solver = self.z3.Solver(ctx=self.context)
        self.solver.from_string(text)
        answer = self._check([], steps)
        if answer == _UNSATISFIABLE:
            return [], None, self._steps()
        return None, self._constants() if answer == _SATISFIABLE else None, self._steps()

    def contradiction(
        self,
        declarations: str,
        formulas: Sequence[str],
        steps: int,
        avoid: Sequence[Collection[int]],
        omit: Sequence[Collection[int]],
        is_complete: bool,
    ) -> Reply:
        switches = self._assert_with_switches(declarations, formulas, is_complete)
        allowed = list(range(len(formulas)))
        answer = self._check(switches, steps)
        if answer != _UNSATISFIABLE:
            sizes = self._constants(("M", "I", "last")) if answer == _SATISFIABLE else None
            return None, sizes, self._steps()
        positions = {switch.value: position for position, switch in enumerate(switches)}
        core = self._core(positions)
        for number, group in enumerate([*avoid, *omit]):
            among = allowed if number < len(avoid) else core
            rest = [position for position in among if position not in group]
            if set(core).isdisjoint(group):
                allowed = rest
            elif self._check([switches[x] for x in rest], steps // 3) == _UNSATISFIABLE:
                allowed, core = rest, self._core(positions)
        return core, None, self._steps()

    def _assert_with_switches(
        self, declarations: str, formulas: Sequence[str], is_complete: bool
    ) -> list[Any]:
        """Each formula counts only if its switch is assumed."""
        z3, context = self.z3, self.context.ref()
        lines = [declarations]
        for position, formula in enumerate(formulas):
            lines.append(f"(declare-const use{position} Bool)(assert (=> use{position} {formula}))")
        self.solver = z3.SimpleSolver(ctx=self.context)
        self.solver.set("arith.nl.nra", is_complete)
        self._parsed = z3.parse_smt2_string("\n".join(lines), ctx=self.context)
        switches = []
        for position in range(len(formulas)):
            implication = z3.Z3_ast_vector_get(context, self._parsed.vector, position)
            z3.Z3_solver_assert(context, self.solver.solver, implication)
            switches.append(z3.Z3_get_app_arg(context, implication, 0))
        return switches

    def _check(self, assumed: Sequence[Any], steps: int) -> int:
        self.solver.set(rlimit=max(1, steps), ctrl_c=False)
        array = (self.z3.Ast * len(assumed))(*assumed)
        check = self.z3.Z3_solver_check_assumptions
        return int(check(self.context.ref(), self.solver.solver, len(assumed), array))

    def _core(self, positions: dict[int, int]) -> list[int]:
        core = self.solver.unsat_core()
        get = self.z3.Z3_ast_vector_get
        switches = (get(self.context.ref(), core.vector, at) for at in range(len(core)))
        return sorted(positions[switch.value] for switch in switches)

    def _steps(self) -> float:
        statistics = self.solver.statistics()
        has_count = "rlimit count" in statistics.keys()  # noqa: SIM118
        return float(statistics.get_key_value("rlimit count")) if has_count else 0

    def _constants(self, wanted: Collection[str] | None = None) -> dict[str, str]:
        """Irrational ones are rounded."""
        z3, model = self.z3, self.solver.model()
        found = {}
        for constant in model:
            if constant.arity() == 0 and (wanted is None or constant.name() in wanted):
                value = model[constant]
                if z3.is_algebraic_value(value):
                    value = value.approx(_DIGITS_OF_A_ROOT)
                if z3.is_int_value(value) or z3.is_rational_value(value):
                    found[constant.name()] = value.as_string()
        return found


def _read_questions(questions: "queue.SimpleQueue[Any]") -> None:
    try:
        while True:
            questions.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _send(answer: object) -> None:
    pickle.dump(answer, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _serve() -> None:
    sys.path[:] = sys.argv[1:]
    questions: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_read_questions, args=[questions], daemon=True).start()
    import z3

    _send(z3.get_version_string())
    while True:
        context = _Context(z3)  # made while the caller prepares its question
        method, arguments = questions.get()
        try:
            _send(getattr(context, method)(*arguments))
        except z3.Z3Exception as error:
            _send(str(error))


if __name__ == "__main__":
    _serve()
