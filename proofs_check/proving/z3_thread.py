"""All work with z3 runs through here: one piece at a time, and never in the main thread.

z3's terms share one context, which two threads must not use at once. And Ctrl-C, which Python
delivers to the main thread, would otherwise land inside z3's bindings, where it is lost in a
destructor or turned into another error.
"""

import contextvars
import functools
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_SECONDS_BETWEEN_LOOKS = 0.05
_ONE_AT_A_TIME = threading.Lock()


class _Session(threading.Thread):
    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__(daemon=True)
        self.work, self.outcome = work, Future[Any]()
        self.solver: Any = None
        self.is_interrupted = False

    def run(self) -> None:
        try:
            with _ONE_AT_A_TIME:
                _share_garbage()
                self.outcome.set_result(self.work())
        except BaseException as error:
            self.outcome.set_exception(error)

    def wait(self) -> None:
        while not self.outcome.done():
            if self.is_interrupted and (solver := self.solver) is not None:
                solver.interrupt()
            with suppress(TimeoutError):
                self.outcome.exception(_SECONDS_BETWEEN_LOOKS)


@functools.cache
def _share_garbage() -> None:
    """Python's collector may free a term in any thread."""
    import z3

    z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())


def uses_z3(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorates an entry point whose result holds no z3 term."""

    @functools.wraps(function)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        work = functools.partial(function, *arguments, **options)
        if isinstance(threading.current_thread(), _Session):
            return work()
        session = _Session(functools.partial(contextvars.copy_context().run, work))
        try:
            session.start()
            session.wait()
        except BaseException:
            session.is_interrupted = True
            if session.ident is not None:
                session.wait()
            raise
        result: Result = session.outcome.result()
        return result

    return run


def run_solver(solver: Any, assumed: Sequence[Any] = ()) -> Any:
    """z3's answer, unless the caller is interrupted first."""
    session = threading.current_thread()
    if not isinstance(session, _Session):
        return solver.check(*assumed)
    solver.set(ctrl_c=False)
    session.solver = solver
    answer = None if session.is_interrupted else solver.check(*assumed)
    session.solver = None
    if session.is_interrupted:
        raise KeyboardInterrupt
    return answer
