"""Timing that all benchmarks share."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


def median_seconds(work, repeats):
    """The median time of `work()`, and what it last returned."""
    times = []
    for _ in range(repeats):
        begin = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - begin)
    return statistics.median(times), answer


def in_turns(works, repeats):
    """The same for several, run in turn so that a busy moment falls on all alike."""
    rounds = [[median_seconds(work, 1) for work in works] for _ in range(repeats)]
    return [
        (statistics.median(t for t, _ in runs), runs[-1][1]) for runs in zip(*rounds, strict=True)
    ]


def machine():
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"


class Ran(NamedTuple):
    code: int
    out: bytes
    megabytes: float


# A child's own count of peak memory, since getrusage would inherit this process's.
_COMMAND = """import atexit, os, sys
if os.path.exists(status := "/proc/self/status"):
    peak = lambda: open(status).read().split("VmHWM:")[1].split()[0]
    atexit.register(lambda: print(peak(), file=sys.stderr))
else:
    atexit.register(print, "nan", file=sys.stderr)
from proofs_check.__main__ import main
main()"""


def compile_as_pip_does(tree="."):
    """Otherwise a Python that may not write bytecode compiles the source at every start."""
    for package in ("exact", "proofs_check"):
        assert compileall.compile_dir(Path(tree) / package, quiet=1)


def run(arguments, tree=None):
    """The whole command, from this checkout or from the source in `tree`."""
    ran = subprocess.run(
        [sys.executable, "-c", _COMMAND, *arguments], capture_output=True, cwd=tree
    )
    assert ran.returncode in (0, 1), ran.stderr
    return Ran(ran.returncode, ran.stdout, float(ran.stderr.split()[-1]) / 1000)
