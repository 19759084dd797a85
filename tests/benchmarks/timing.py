"""Timing that all benchmarks share."""

import os
import platform
import statistics
import time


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
