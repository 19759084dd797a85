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


def machine():
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"
