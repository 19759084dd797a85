"""Ctrl-C and the signals that end a process, turned into an exception that cannot be lost.

The exception unwinds the stack, so every process that we started is ended on the way. But it may
be raised inside a finaliser, or inside a library that swallows whatever stops an import. So if it
is freed before one of our own handlers has called `acknowledge`, the signal is sent again.
"""

import signal
import sys
import threading
from dataclasses import dataclass

_SECONDS_BEFORE_RESENDING = 0.01


@dataclass
class _Stopping:
    """The first signal that came, and whether the program has yet to act on it."""

    number: int | None = None
    is_pending: bool = False


_stopping = _Stopping()


def received() -> int | None:
    return _stopping.number


def acknowledge() -> None:
    """For a handler that has caught the exception on purpose, and is bringing the run to an end."""
    _stopping.is_pending = False


def _resend() -> None:
    if _stopping.is_pending and _stopping.number:
        signal.raise_signal(_stopping.number)


class _ResentIfLost:
    def __del__(self) -> None:
        if _stopping.is_pending:
            later = threading.Timer(_SECONDS_BEFORE_RESENDING, _resend)
            later.daemon = True
            later.start()


class _Interrupt(_ResentIfLost, KeyboardInterrupt):
    pass


class _Termination(_ResentIfLost, SystemExit):
    pass


def _stop(number: int, _frame: object) -> None:
    _stopping.number = _stopping.number or number
    _stopping.is_pending = True
    raise _Interrupt() if number == signal.SIGINT else _Termination(128 + number)


def _report_unless_stopping(trouble: "sys.UnraisableHookArgs") -> None:
    if _stopping.number is None:
        sys.__unraisablehook__(trouble)


def stop_on_signals() -> None:
    sys.unraisablehook = _report_unless_stopping
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
