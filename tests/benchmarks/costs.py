"""The estimates of work beside the times measured: python -m tests.benchmarks.costs"""

from functools import partial

import exact
from exact.solvers.backward_run import run_of
from exact.solvers.costs import cycle_work
from tests.benchmarks.family import family_instance
from tests.benchmarks.timing import machine, median_seconds

CASES = {
    "definition": [(2, 1, 2000), (300, 3, 20), (30, 3, 1000), (60, 3, {"then": 0.99})],
    "merge": [(2, 1, 2000), (3000, 5, 30), (300, 5, 1000), (1000, 5, {"then": 0.99})],
}


def main():
    print(machine())
    for method, sizes in CASES.items():
        for size in sizes:
            solve = partial(exact.solve, family_instance(*size), method=method, periods=(1, 1))
            seconds, solution = median_seconds(solve, 3)
            cost = run_of(solution).size
            work = cost.work + (cycle_work(cost, 1) if solution.repeats_from else 0)
            print(f"{method:11}{size!s:28}{work / 1e9:8.3f} s estimated {seconds:8.3f} s measured")


if __name__ == "__main__":
    main()
