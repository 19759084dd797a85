"""The one place that enforces a limit on time. No loop has to look at the clock.

A second thread waits for the deadline, and then raises `OutOfTime` in the thread that does the
work, much as Ctrl-C would. That stops any Python code. z3 runs in a process of its own, which is
killed.
"""

import ctypes
import gc
import math
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType

# An exception can be lost, as in a finaliser. So it is raised again until the work has stopped.
_SECONDS_BETWEEN_RINGS = 0.1
# A module that is stopped while it loads may not load a second time. The other two would leave a
# lock taken, and whoever waits for a lock cannot be stopped.
_FRAGILE_CODE = ("<frozen importlib", subprocess.__file__, threading.__file__)
_pausing_the_collector = threading.Lock()
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(BaseException):
    """The deadline has passed. Like KeyboardInterrupt, it gets through `except Exception`."""


def seconds_left() -> float:
    return _deadline.get() - time.monotonic()


def _frame_of(thread: int) -> FrameType | None:
    # Python 3.11 can deadlock if it collects garbage while it lists the frames of its threads.
    with _pausing_the_collector:
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return sys._current_frames().get(thread)  # noqa: SLF001
        finally:
            if was_collecting:
                gc.enable()


def _is_in_fragile_code(frame: FrameType | None) -> bool:
    """Whether the work, as against its caller, is somewhere that it must be left to finish."""
    while frame is not None and frame.f_code is not finishes_by.__code__:
        if frame.f_code.co_filename.startswith(_FRAGILE_CODE):
            return True
        frame = frame.f_back
    return False


class _Alarm:
    """It rings in the thread that made it, from the deadline on, while it is armed."""

    def __init__(self, deadline: float) -> None:
        self.is_armed = False
        self._deadline = deadline
        self._worker = threading.get_ident()
        # A bare lock, since an exception cannot leave that half taken.
        self._sleeping = threading.Lock()
        self._sleeping.acquire()
        self._thread = threading.Thread(target=self._watch, name="seqalloc deadline", daemon=True)
        self._thread.start()

    def _watch(self) -> None:
        wait = min(max(0, self._deadline - time.monotonic()), threading.TIMEOUT_MAX)
        while not self._sleeping.acquire(timeout=wait):
            wait = _SECONDS_BETWEEN_RINGS
            if not _is_in_fragile_code(_frame_of(self._worker)) and self.is_armed:
                raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
                raise_in_thread(ctypes.c_ulong(self._worker), ctypes.py_object(OutOfTime))

    def stop(self) -> None:
        if self._sleeping.locked():
            self._sleeping.release()
        self._thread.join()


def finishes_by(deadline: float, work: Callable[[], object]) -> bool:
    """Do the work until this `time.monotonic()`. Returns whether it was done by then.

    It may be stopped anywhere, so what it leaves for the caller must be whole at every moment.
    """
    if time.monotonic() >= deadline:
        return False
    token = _deadline.set(deadline)
    alarm = _Alarm(deadline)
    try:
        try:
            alarm.is_armed = True
            work()
        finally:
            alarm.is_armed = False
            alarm.stop()  # a ring that was already on its way arrives here at the latest
    except OutOfTime:
        alarm.stop()
        return False
    finally:
        _deadline.reset(token)
    return True
