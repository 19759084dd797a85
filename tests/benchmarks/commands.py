"""Whole commands beside those of another commit: python -m tests.benchmarks.commands [COMMIT]

With no commit, it times this checkout alone. With one it needs git, and what that commit needs.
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
from tests.benchmarks.family import batches, bomber, family_instance, revenue
from tests.benchmarks.timing import compile_as_pip_does, in_turns, machine, run


def table_with_faults(instance):
    """Vbar to four decimals, with a tenth of the cells wrong."""
    rng, values = Random(0), exact.solve(instance).to_numpy("vbar", floats=True)
    lines = [["n", *map(str, range(instance.units + 1))]]
    for n, row in enumerate(values, 1):
        lines.append([str(n), *(f"{value + (rng.random() < 0.1):.4f}" for value in row)])
    return "\n".join(map(",".join, lines))


def rows(folder):
    """A name, an instance, the command, and how often to repeat it; 0 if never side by side."""
    audited, table = family_instance(149, 2, 200), folder / "table.csv"
    table.write_text(table_with_faults(audited))
    geometric = Instance(3000, [Target(0.5, "1 - 0.999**j")], {"periods": 2})
    policy = ["solve", "--policy", "--format", "json"]
    value = ["solve", "--value", "--format", "csv"]  # the terminal would show bounds
    return [
        ("solve, example 4.1", example("paper-4-1"), ["solve"], 21),
        ("policy as JSON (1000, 5, 1000)", family_instance(1000, 5, 1000), policy, 5),
        ("value (1000, 5, 1000)", family_instance(1000, 5, 1000), value, 5),
        ("policy, revenue (300, 10, 5000)", revenue(300, 10, 5000), ["solve", "--policy"], 5),
        ("value, 1 - 0.999**j (3000, 1, 2)", geometric, value, 3),
        ("policy, batches (300, 5, 300)", batches(300, 5, 300), ["solve", "--policy"], 3),
        ("value, batches (1000, 5, 1000)", batches(1000, 5, 1000), value, 0),
        ("policy, bomber (300, 1, 20)", bomber(300, 20), ["solve", "--policy"], 3),
        ("sweep, 20 units", family_instance(20, 2, {"then": 0.8}), ["sweep", "--vary", "then"], 3),
        ("audit of 30,000 cells", audited, ["audit", table, "--of", "vbar"], 5),
        ("check (20, 3, 20)", family_instance(20, 3, 20), ["check"], 5),
        ("check (20, 3, 200)", family_instance(20, 3, 200), ["check"], 3),
    ]


def source_of(commit, folder):
    source = subprocess.run(["git", "archive", commit], check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(source)) as archive:
        archive.extractall(folder, filter="data")
    compile_as_pip_does(folder)
    return folder


def main(commit=None):
    print(machine() + f"; this checkout beside {commit}" * bool(commit))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_as_pip_does()
        trees = [None, *([source_of(commit, folder / "other")] if commit else [])]
        for work, instance, (command, *options), repeats in rows(folder):
            exact.save(instance, path := folder / "instance.toml")
            sides = [partial(run, [command, path, *options], x) for x in trees[: 1 + bool(repeats)]]
            (ours, new), *others = in_turns(sides, repeats or 3)
            line = f"{work:34} {ours:6.2f} s {new.megabytes:4.0f} MB"
            for theirs, old in others:
                assert new.code == old.code
                assert not {"json", "--value"} & {*options} or new.out == old.out
                line += f"; against {theirs:6.2f} s {old.megabytes:4.0f} MB: {ours / theirs:5.3f}"
            print(line, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
