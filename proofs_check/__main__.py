"""The program's first lines. They import nothing of ours until a failure can be reported."""

import atexit
import gc
import signal
import sys
import threading
import traceback

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_INTERNAL_ERROR = 70
_received: list[int] = []


def _stop(number: int, _frame: object) -> None:
    """Unwind the stack, so that every process that we started is ended on the way."""
    _received.append(number)
    raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)


def _stop_again(trouble: "sys.UnraisableHookArgs") -> None:
    """A signal that comes while some object is being freed would otherwise be lost."""
    if not _received:
        sys.__unraisablehook__(trouble)
    elif isinstance(trouble.exc_value, KeyboardInterrupt | SystemExit):
        later = threading.Timer(0.01, signal.raise_signal, _received[:1])
        later.daemon = True
        later.start()


def main() -> None:
    # Large tables are many small objects and few cycles, so frequent collections find nothing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # nor need the last one look at anything
    sys.unraisablehook = _stop_again
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    try:
        from proofs_check.cli.main import app

        app(prog_name="seqalloc")
    except SystemExit as stop:
        # A module that is interrupted while it loads may report another error.
        sys.exit(128 + _received[0] if _received and stop.code == _INTERNAL_ERROR else stop.code)
    except BaseException:
        if _received:
            sys.exit(128 + _received[0])
        # Python's own exit code for a crash is 1, which here would mean "a claim is false".
        traceback.print_exc()
        print("seqalloc: internal error: it could not start; this is no verdict", file=sys.stderr)
        sys.exit(_INTERNAL_ERROR)


if __name__ == "__main__":
    main()
