"""Putting a question to z3.

Its work is counted, not timed, so the answer is the same on any machine. But z3 leaves some work
uncounted. So a question that takes many times as long as its effort allows, or much of the time
that is left, is given up: z3's process is killed, and the next question starts another.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from exact.arithmetic.rationals import to_fraction
from proofs_check.deadlines import OutOfTime, seconds_left

# Work is counted in units of about a millisecond, each of which is this many of z3's steps.
_STEPS_IN_A_UNIT = 2000
_SECONDS_IN_A_UNIT = 0.001
# How many times its effort a question may take, and how many seconds besides.
_PATIENCE, _SPARE_SECONDS = 4, 1.5
_SHARE_OF_TIME_LEFT = 0.4


class Answer(NamedTuple):
    """The positions of formulas that contradict each other, or the constants of a model."""

    core: list[int] | None = None
    model: dict[str, Fraction] | None = None
    work: float = 0


class Session:
    """A process of z3. `has_given_up` says whether the clock has ended some question."""

    def __init__(self) -> None:
        self.has_given_up = False
        self._process: subprocess.Popen[bytes] | None = None
        self._is_greeted = False
        self._version = ""

    def start(self) -> "subprocess.Popen[bytes]":
        if self._process is None:
            script = str(Path(__file__).with_name("z3_server.py"))
            self._is_greeted = False
            # In a session of its own, it does not get the Ctrl-C that is meant for us.
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
        return self._process

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            with suppress(OSError):
                self._process.communicate()
            self._process = None

    @property
    def version(self) -> str:
        if not self._version:
            self._ready()
        return f"z3 {self._version}"

    def _ready(self) -> Any:
        process: Any = self.start()
        if not self._is_greeted:
            try:
                self._version = pickle.load(process.stdout)
            except EOFError:
                raise RuntimeError("z3 could not be started") from None
            self._is_greeted = True
        return process

    def ask(self, method: str, arguments: Sequence[object], effort: float) -> Answer:
        patience = _SPARE_SECONDS + _PATIENCE * effort * _SECONDS_IN_A_UNIT
        fair_share = max(_SPARE_SECONDS, _SHARE_OF_TIME_LEFT * seconds_left())
        started = time.monotonic()
        reply = self._exchange((method, arguments), min(patience, fair_share, seconds_left()))
        if isinstance(reply, str):
            raise RuntimeError(f"z3 refused a question: {reply}")
        if reply is None:
            if seconds_left() <= 0:
                raise OutOfTime
            self.has_given_up = True
            return Answer(work=max(effort, (time.monotonic() - started) / _SECONDS_IN_A_UNIT))
        core, texts, steps = reply
        model = None if texts is None else {name: to_fraction(x) for name, x in texts.items()}
        return Answer(core, model, steps / _STEPS_IN_A_UNIT)

    def _exchange(self, question: object, seconds: float) -> Any:
        """The reply; or None, if there was none in time."""
        reply = killer = None
        try:
            process = self._ready()
            killer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), process.kill)
            killer.daemon = True
            killer.start()
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                pickle.dump(question, process.stdin)
                process.stdin.flush()
                reply = pickle.load(process.stdout)
        finally:
            if killer is not None:
                killer.cancel()
            if reply is None:
                self.stop()
        return reply


_session: ContextVar[Session | None] = ContextVar("session", default=None)


@contextmanager
def session() -> Iterator[Session]:
    """Within it, all questions go to one process, which starts at once and ends with the block."""
    if current := _session.get():
        yield current
        return
    own = Session()
    token = _session.set(own)
    try:
        own.start()
        yield own
    finally:
        own.stop()
        _session.reset(token)


def satisfy(declarations: Iterable[str], formulas: Iterable[str], effort: float) -> Answer:
    """A model; or an empty core, if there is none; or neither."""
    text = "\n".join([*declarations, *(f"(assert {formula})" for formula in formulas)])
    with session() as z3:
        return z3.ask("satisfy", [text, int(effort * _STEPS_IN_A_UNIT)], effort)


def contradiction(
    declarations: Iterable[str],
    formulas: Sequence[str],
    effort: float,
    *,
    avoid: Sequence[Collection[int]] = (),
    omit: Sequence[Collection[int]] = (),
    is_complete: bool = True,
) -> Answer:
    """Some formulas that contradict each other; else perhaps the sizes M, I and last in a model.

    In turn, each group to `avoid` is replaced by any other formulas that will do, and then each
    group to `omit` is left out if the rest will do. The complete procedure for products counts
    little of its work, and can take long.
    """
    steps = int(effort * _STEPS_IN_A_UNIT)
    arguments = ["\n".join(declarations), formulas, steps, avoid, omit, is_complete]
    with session() as z3:
        return z3.ask("contradiction", arguments, effort)
