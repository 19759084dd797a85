"""Whole commands beside those of an earlier commit: python -m tests.benchmarks.commands [COMMIT]

It needs git, the extra "benchmark", and about five minutes.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path
from random import Random

import exact
from exact import Instance, Target
from proofs_check import example
from tests.benchmarks.family import family_instance, revenue
from tests.benchmarks.timing import compile_as_pip_does, in_turns, machine, run

RELEASE = "4a38ef9"


def table_with_faults(instance):
    """Vbar to four decimals, with a tenth of the cells wrong."""
    rng, values = Random(0), exact.solve(instance).to_numpy("vbar", floats=True)
    lines = [["n", *map(str, range(instance.units + 1))]]
    for n, row in enumerate(values, 1):
        lines.append([str(n), *(f"{value + (rng.random() < 0.1):.4f}" for value in row)])
    return "\n".join(map(",".join, lines))


def rows(folder):
    """A name, an instance, the command with its options, and how often to repeat it."""
    audited, table = family_instance(149, 2, 200), folder / "table.csv"
    table.write_text(table_with_faults(audited))
    geometric = Instance(3000, [Target(0.5, "1 - 0.999**j")], {"periods": 2})
    policy = ["solve", "--policy", "--format", "json"]
    return [
        ("solve, example 4.1", example("paper-4-1"), ["solve"], 21),
        ("policy as JSON (1000, 5, 1000)", family_instance(1000, 5, 1000), policy, 5),
        ("value (1000, 5, 1000)", family_instance(1000, 5, 1000), ["solve", "--value"], 5),
        ("policy, revenue (300, 10, 5000)", revenue(300, 10, 5000), ["solve", "--policy"], 5),
        ("value, 1 - 0.999**j (3000, 1, 2)", geometric, ["solve", "--value"], 3),
        ("sweep, 20 units", family_instance(20, 2, {"then": 0.8}), ["sweep", "--vary", "then"], 3),
        ("audit of 30,000 cells", audited, ["audit", table, "--of", "vbar"], 5),
        ("check (20, 3, 20)", family_instance(20, 3, 20), ["check"], 5),
        ("check (20, 3, 200)", family_instance(20, 3, 200), ["check"], 3),
    ]


def main(commit=RELEASE):
    print(f"{machine()}; this checkout beside {commit}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = subprocess.run(["git", "archive", commit], check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(source)) as archive:
            archive.extractall(folder / "earlier", filter="data")
        compile_as_pip_does()
        compile_as_pip_does(folder / "earlier")
        for work, instance, (command, *options), repeats in rows(folder):
            exact.save(instance, path := folder / "instance.toml")
            sides = [partial(run, [command, path, *options], x) for x in (None, folder / "earlier")]
            (ours, new), (theirs, old) = in_turns(sides, repeats)
            assert new.code == old.code
            assert command != "solve" or new.out == old.out
            times = f"{ours:6.2f} s against {theirs:6.2f} s, {ours / theirs:5.2f} of it"
            print(
                f"{work:34} {times}; {new.megabytes:4.0f} MB against {old.megabytes:4.0f}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
