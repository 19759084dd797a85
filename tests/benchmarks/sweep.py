"""`sweep --vary then` as M grows: python -m tests.benchmarks.sweep"""

import exact
from exact.arithmetic.root_isolation import _real_roots
from proofs_check import check_sweep
from tests.benchmarks.family import family_instance
from tests.benchmarks.timing import machine, median_seconds

REPEATS = 3


def afresh(instance):
    _real_roots.cache_clear()
    result = exact.sweep(instance, "then")
    assert check_sweep(result).verdict == "holds"
    return result


def main():
    print(machine())
    for units in (4, 10, 20, 40):
        instance = family_instance(units, 2, {"then": 0.8})
        seconds, result = median_seconds(lambda instance=instance: afresh(instance), REPEATS)
        print(f"M = {units:2}, I = 2: {len(result.breakpoints):4} breakpoints in {seconds:.2f} s")


if __name__ == "__main__":
    main()
