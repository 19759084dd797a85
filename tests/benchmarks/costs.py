"""The estimates of work beside the times measured: python -m tests.benchmarks.costs"""

from functools import partial

import numpy  # noqa: F401  (so that loading it is not timed)

import exact
from exact.solvers.backward_run import run_of
from exact.solvers.costs import cycle_work
from tests.benchmarks.family import batches, bomber, family_instance
from tests.benchmarks.timing import machine, median_seconds

CASES = {
    "definition": [(2, 1, 2000), (300, 3, 20), (30, 3, 1000), (60, 3, {"then": 0.99})],
    "merge": [(2, 1, 2000), (3000, 5, 30), (300, 5, 1000), (1000, 5, {"then": 0.99})],
}

BOMBER = {"probability": 0.83, "rewards": 0, "survival": "1 - 0.829**j"}
FRAIL = {"probability": 0.5, "rewards": "j", "survival": [0.5, 0.75, 0.9]}
WIDER = {
    "bomber (100, 30)": (100, [BOMBER], {"periods": 30}),
    "bomber (300, 6)": (300, [BOMBER], {"periods": 6}),
    "bomber (700, 2)": (700, [BOMBER], {"periods": 2}),
    "short survival (300, 60)": (300, [FRAIL], {"periods": 60}),
    "irrational survival (150, 30)": (150, [FRAIL | {"survival": "1 - exp(-j)"}], {"periods": 30}),
    "varying rewards (300, 300)": (300, [{"probability": 0.5, "rewards": "j*n"}], {"periods": 300}),
    "varying chances (50, 5000)": (
        50,
        [{"probability": "1/n", "rewards": [0, 1]}],
        {"periods": 5000},
    ),
}


def solve_wider(data):
    return exact.solve(exact.Instance(*data, salvage=int(BOMBER in data[1])), periods=(1, 1))


def main():
    print(machine())
    runs = {
        f"{method} {size}": partial(
            exact.solve, family_instance(*size), method=method, periods=(1, 1)
        )
        for method, sizes in CASES.items()
        for size in sizes
    }
    runs |= {name: partial(solve_wider, data) for name, data in WIDER.items()}
    pruned = {
        "batches (300, 5, 1000)": batches(300, 5, 1000),
        "bomber (1000, 10)": bomber(1000, 10),
    }
    pruned["bomber (100, 200)"] = bomber(100, 200)
    runs |= {name: partial(exact.solve, x, periods=(1, 1)) for name, x in pruned.items()}
    runs["bomber (100, 30), by definition"] = partial(
        exact.solve, bomber(100, 30), method="definition", periods=(1, 1)
    )
    ratios = []
    for name, solve in runs.items():
        seconds, solution = median_seconds(solve, 1)
        cost = run_of(solution).size
        work = (cost.work + (cycle_work(cost, 1) if solution.repeats_from else 0)) / 1e9
        ratios.append(max(work / seconds, seconds / work))
        print(f"{name:42}{work:8.3f} s estimated {seconds:8.3f} s measured")
    print(f"The worst ratio is {max(ratios):.1f}.")


if __name__ == "__main__":
    main()
