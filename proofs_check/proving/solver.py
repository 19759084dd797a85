"""Putting a question to z3.

Its work is counted, not timed, and each question has a context of its own, so the answer is the
same on any machine and after any other question. It runs in a thread, so that Ctrl-C and the
deadline are heeded even while z3 heeds neither.
"""

import threading
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from exact.arithmetic.rationals import to_fraction
from exact.progress import check_time

Result = TypeVar("Result")
# Work is counted in units of about a millisecond, each of which is this many of z3's.
_STEPS_IN_A_UNIT = 2000
_SECONDS_BETWEEN_LOOKS, _SECONDS_TO_STOP = 0.02, 0.3


class Answer(NamedTuple):
    """The positions of formulas that contradict each other, or the constants of a model."""

    core: list[int] | None = None
    model: dict[str, Fraction] | None = None
    work: float = 0


def version() -> str:
    import z3

    return f"z3 {z3.get_version_string()}"


class _Session:
    def __init__(self) -> None:
        import z3

        self.z3, self.is_stopped, self.work = z3, False, 0.0
        self.context: Any = None

    def check(self, solver: Any, effort: float, assumed: Sequence[Any] = ()) -> str:
        if self.is_stopped:
            return "unknown"
        solver.set(rlimit=max(1, int(effort * _STEPS_IN_A_UNIT)), ctrl_c=False)
        terms = (self.z3.Ast * len(assumed))(*(each.as_ast() for each in assumed))
        answer = self.z3.Z3_solver_check_assumptions(
            self.context.ref(), solver.solver, len(assumed), terms
        )
        statistics = solver.statistics()
        if "rlimit count" in statistics.keys():  # noqa: SIM118
            self.work = statistics.get_key_value("rlimit count") / _STEPS_IN_A_UNIT
        return {1: "sat", -1: "unsat"}.get(answer, "unknown")

    def constants(self, model: Any, wanted: Callable[[str], bool]) -> dict[str, Fraction]:
        """Irrational ones are rounded. They go through text, which has no limit on digits."""
        z3, found = self.z3, {}
        for constant in (x for x in model if wanted(x.name()) and not x.arity()):
            value = model[constant]
            value = value.approx(20) if z3.is_algebraic_value(value) else value
            if z3.is_int_value(value) or z3.is_rational_value(value):
                found[constant.name()] = to_fraction(value.as_string())
        return found


def _in_a_thread(work: Callable[[_Session], Result]) -> Result:
    check_time()
    session, outcome = _Session(), Future[Result]()

    def run() -> None:
        try:
            session.context = session.z3.Context()  # here, Ctrl-C cannot leave it half made
            outcome.set_result(work(session))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    try:
        thread.start()
        while not outcome.done():
            with suppress(TimeoutError):
                outcome.exception(_SECONDS_BETWEEN_LOOKS)
            check_time()
    except BaseException:
        session.is_stopped = True
        for _ in range(int(_SECONDS_TO_STOP / _SECONDS_BETWEEN_LOOKS) * thread.is_alive()):
            with suppress(session.z3.Z3Exception):  # it reports the other thread's errors too
                if session.context:
                    session.z3.Z3_interrupt(session.context.ref())
            thread.join(_SECONDS_BETWEEN_LOOKS)
        raise
    return outcome.result()


def satisfy(declarations: Iterable[str], formulas: Iterable[str], effort: float) -> Answer:
    """A model; or an empty core, if there is none; or neither."""
    text = "\n".join([*declarations, *(f"(assert {formula})" for formula in formulas)])

    def work(session: _Session) -> Answer:
        (solver := session.z3.Solver(ctx=session.context)).from_string(text)
        answer = session.check(solver, effort)
        model = session.constants(solver.model(), bool) if answer == "sat" else None
        return Answer([] if answer == "unsat" else None, model, session.work)

    return _in_a_thread(work)


def contradiction(
    declarations: Iterable[str],
    formulas: Sequence[str],
    effort: float,
    avoid: Sequence[Collection[int]] = (),
    omit: Sequence[Collection[int]] = (),
    is_complete: bool = True,
) -> Answer:
    """Some formulas that contradict each other; else perhaps the sizes M, I and last in a model.

    In turn, each group to `avoid` is replaced by any other formulas that will do, and then each
    group to `omit` is left out if the rest will do. The complete procedure for products counts
    little of its work, and can take long.
    """
    lines = [
        f"(declare-const use{at} Bool)(assert (=> use{at} {x}))" for at, x in enumerate(formulas)
    ]
    every = " ".join(f"use{at}" for at in range(len(formulas)))
    text = "\n".join([*declarations, *lines, f"(assert (and true {every}))"])

    def work(session: _Session) -> Answer:
        z3, context = session.z3, session.context
        *parsed, conjunction = z3.parse_smt2_string(text, ctx=context)
        solver, switches = z3.SimpleSolver(ctx=context), conjunction.children()[1:]
        solver.set("arith.nl.nra", is_complete)
        for formula in parsed:
            z3.Z3_solver_assert(context.ref(), solver.solver, formula.as_ast())

        def core_among(allowed: Sequence[int], effort: float) -> list[int] | str:
            if (answer := session.check(solver, effort, [switches[x] for x in allowed])) != "unsat":
                return answer
            return sorted(int(switch.decl().name()[3:]) for switch in solver.unsat_core())

        allowed = list(range(len(formulas)))
        if isinstance(core := core_among(allowed, effort), str):
            wanted = ("M", "I", "last").__contains__
            model = session.constants(solver.model(), wanted) if core == "sat" else None
            return Answer(None, model, session.work)
        for at, group in enumerate([*avoid, *omit]):
            rest = [x for x in (allowed if at < len(avoid) else core) if x not in group]
            found = core if set(core).isdisjoint(group) else core_among(rest, effort / 3)
            if not isinstance(found, str):
                allowed, core = rest, found
        return Answer(core, None, session.work)

    return _in_a_thread(work)
