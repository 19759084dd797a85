"""The program's first lines. They import no library until a failure can be reported."""

import atexit
import gc
import sys
import traceback

from proofs_check import signals

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_INTERNAL_ERROR = 70


def main() -> None:
    # Large tables are many small objects and few cycles, so frequent collections find nothing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # nor need the last one look at anything
    signals.stop_on_signals()
    try:
        from proofs_check.cli.main import app

        app(prog_name="seqalloc")
    except BaseException as stop:
        signals.acknowledge()
        if isinstance(stop, SystemExit) and stop.code != _INTERNAL_ERROR:
            raise
        # A module that is interrupted while it loads may report another error.
        if number := signals.received():
            sys.exit(128 + number)
        if not isinstance(stop, SystemExit):
            traceback.print_exc()
            message = "seqalloc: internal error: it could not start; this is no verdict"
            print(message, file=sys.stderr)
        # Python's own exit code for a crash is 1, which here would mean "a claim is false".
        sys.exit(_INTERNAL_ERROR)


if __name__ == "__main__":
    main()
