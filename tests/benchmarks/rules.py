"""A rule and the three bounds, beside the optimum alone: python -m tests.benchmarks.rules"""

import tempfile
from functools import partial
from pathlib import Path

import exact
from tests.benchmarks.family import revenue
from tests.benchmarks.timing import compile_as_pip_does, in_turns, machine, run

BOUNDS = ["--bound", "known", "--bound", "prophet", "--bound", "fluid"]
SIZES = [(100, 5, 1000), (1000, 5, 1000), (100, 50, 1000), (100, 5, 10_000)]


def rules(periods):
    """One that is the same in every period, and one that names n, m and i."""
    return ["if(R(i,1) >= 300, 1, 0)", f"if(m > ({periods} - n)*r(i)*(I - i), 1, 0)"]


def main():
    print(machine())
    compile_as_pip_does()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance.toml"
        for size in SIZES:
            exact.save(revenue(*size), path)
            commands = [["solve", path, "--value", "--exact"]]
            commands += [
                ["evaluate", path, "--exact", "--rule", rule, *BOUNDS] for rule in rules(size[2])
            ]
            runs = in_turns([partial(run, x) for x in commands], 3 if size == SIZES[0] else 1)
            alone, *others = (seconds for seconds, _ in runs)
            ratios = "; ".join(
                f"{seconds:.2f} s, {seconds / alone:.1f} times" for seconds in others
            )
            print(f"{size}: solve --value {alone:.2f} s; evaluate {ratios}", flush=True)


if __name__ == "__main__":
    main()
