"""The solvers beside Storm and QuantEcon: python -m tests.benchmarks.solvers

It needs the extra "benchmark", and about ten minutes. Every answer is compared with the peer's.
"""

import statistics
import tempfile
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

import exact
from exact.results.policy import policy_of
from tests.benchmarks.family import batches, bomber, family_instance, revenue
from tests.benchmarks.peers import Floats, storm
from tests.benchmarks.timing import compile_as_pip_does, in_turns, machine, median_seconds, run

REPEATS = 3


def report(work, ours, peer, theirs, remark=""):
    times = f"{ours:8.4f} s   {peer:28} {theirs:8.4f} s {theirs / ours:8.3g}x"
    print(f"{work:42} {times}   {remark}", flush=True)


def value_and_policy(instance):
    solution = exact.solve(instance)
    return solution.value, policy_of(solution)


def compared(value, policy, theirs):
    """Floats may break a near-tie the wrong way, so a differing k is counted, and must be rare."""
    their_value, their_k = theirs
    assert abs(their_value - float(value)) <= 1e-9 * float(value)
    ours = np.array([np.array(policy._rows[n]) for n in policy.periods])
    differing = int((ours != np.array(their_k)).sum())
    assert differing <= ours.size // 3
    return f"{differing:,} of {ours.size:,} k differ in floats"


def against_storm():
    instance = family_instance(100, 5, 100)
    ours, builds, checks = [], [], []
    for _ in range(REPEATS):
        seconds, (value, _) = median_seconds(partial(value_and_policy, instance), 201)
        their_value, build, check = storm(instance)
        assert their_value == value
        ours.append(seconds), builds.append(build), checks.append(check)
    build, check, seconds = map(statistics.median, (builds, checks, ours))
    remark = f"build {build:.1f} s, check {check:.1f} s; equal values"
    report("exact value and policy (100, 5, 100)", seconds, "Storm, exact", build + check, remark)


def against_backward_induction(name, instance, repeats, whole_command=False):
    works = [partial(solve, instance) for solve in (exact.solve_value, exact.solve_policy)]
    with tempfile.TemporaryDirectory() as folder:
        exact.save(instance, path := Path(folder) / "instance.toml")
        if whole_command:
            works.append(partial(run, ["solve", path, "--policy", "--format", "json"]))
        timed = in_turns([Floats(instance).backward, *works], repeats)
        memory = f"{run(['solve', path, '--value']).megabytes:.0f} MB for the whole command"
    (theirs, answer), (for_value, value), (for_policy, policy), *commands = timed
    report(f"exact value {name}", for_value, "QuantEcon", theirs, memory)
    remark = compared(value.value, policy, answer)
    report(f"certified policy {name}", for_policy, "QuantEcon", theirs, remark)
    for ours, _ in commands:
        report("the command solve --policy --format json", ours, "QuantEcon", theirs)


def against_policy_iteration():
    instance = family_instance(1000, 5, {"then": 0.99})
    peer = Floats(instance)
    peer.policy_iteration()  # so that compiling is not timed
    theirs, answer = median_seconds(peer.policy_iteration, REPEATS)
    ours, both = median_seconds(partial(value_and_policy, instance), REPEATS)
    work = "exact value and policy (1000, 5, 0.99)"
    report(work, ours, "QuantEcon, policy iteration", theirs, compared(*both, answer))


def growth(name, make, sizes, solvers=(exact.solve_value, exact.solve_policy)):
    print(f"\n{name}: {', '.join(solve.__name__ for solve in solvers)}")
    works = [partial(solve, make(*size)) for size in sizes for solve in solvers]
    seconds = np.reshape([median for median, _ in in_turns(works, REPEATS)], (len(sizes), -1))
    for size, times in zip(sizes, seconds, strict=True):
        pairs = zip(times, times / seconds[0], strict=True)
        print(f"{size!s:20}", *(f"{t:8.3f} s {factor:6.1f}x" for t, factor in pairs), flush=True)


def tenfold(*size):
    return [size, *((*size[:at], 10 * x, *size[at + 1 :]) for at, x in enumerate(size))]


def main():
    print(f"{machine()}; stormpy {version('stormpy')}, quantecon {version('quantecon')}")
    compile_as_pip_does()
    against_storm()
    large = family_instance(1000, 5, 1000)
    against_backward_induction("(1000, 5, 1000)", large, 5, whole_command=True)
    against_policy_iteration()
    against_backward_induction("revenue (300, 10, 5000)", revenue(300, 10, 5000), 7)
    against_backward_induction("revenue, varying", revenue(300, 10, 5000, varying=True), 7)
    against_backward_induction("batches (300, 5, 300)", batches(300, 5, 300), 7)
    against_backward_induction("batches (1000, 5, 1000)", batches(1000, 5, 1000), REPEATS)
    against_backward_induction("bomber (300, 1, 20)", bomber(300, 20), 7)
    growth("concave", family_instance, tenfold(300, 5, 300))
    growth("revenue", revenue, tenfold(300, 10, 5000), [exact.solve_policy])
    growth("batches", batches, tenfold(300, 5, 300))
    growth("bomber", bomber, tenfold(100, 20))


if __name__ == "__main__":
    main()
