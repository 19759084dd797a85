"""The solvers beside Storm and QuantEcon: python -m tests.benchmarks.solvers

It needs the extra "benchmark", and about ten minutes. Every answer is compared with the peer's.
"""

import statistics
import subprocess
import sys
import tempfile
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

import exact
from exact.results.policy import policy_of
from proofs_check import example
from tests.benchmarks.family import family_instance
from tests.benchmarks.peers import Floats, storm
from tests.benchmarks.timing import machine, median_seconds
from tests.samples import unit_demand

REPEATS = 3
COMMAND = [sys.executable, "-m", "proofs_check"]
# A child's own count of peak memory, since getrusage would inherit this process's.
PEAK = """import exact, re, sys
exact.solve_value(exact.load(sys.argv[1]))
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])"""


def report(work, ours, peer, theirs, remark=""):
    times = f"{ours:8.4f} s   {peer:28} {theirs:7.2f} s {theirs / ours:8.1f}x"
    print(f"{work:42} {times}   {remark}", flush=True)


def value_and_policy(instance):
    solution = exact.solve(instance)
    return solution.value, policy_of(solution)


def compared(value, policy, theirs):
    """Floats may break a near-tie the wrong way, so a differing k is counted, and must be rare."""
    their_value, their_k = theirs
    assert abs(their_value - float(value)) <= 1e-9 * float(value)
    ours = np.array([np.array(policy._rows[n]) for n in policy.periods])
    differing = int((ours != their_k).sum())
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


def against_backward_induction(name, instance):
    theirs, answer = median_seconds(Floats(instance).backward, REPEATS)
    for_value, value = median_seconds(partial(exact.solve_value, instance), REPEATS)
    for_policy, policy = median_seconds(partial(exact.solve_policy, instance), REPEATS)
    memory = f"{peak_megabytes(instance):.0f} MB in a process of its own"
    report(f"exact value {name}", for_value, "QuantEcon", theirs, memory)
    remark = compared(value.value, policy, answer)
    report(f"certified policy {name}", for_policy, "QuantEcon", theirs, remark)


def against_policy_iteration():
    instance = family_instance(1000, 5, {"then": 0.99})
    peer = Floats(instance)
    peer.policy_iteration()  # so that compiling is not timed
    theirs, answer = median_seconds(peer.policy_iteration, REPEATS)
    ours, both = median_seconds(partial(value_and_policy, instance), REPEATS)
    work = "exact value and policy (1000, 5, 0.99)"
    report(work, ours, "QuantEcon, policy iteration", theirs, compared(*both, answer))


def run_on(instance, command):
    with tempfile.TemporaryDirectory() as folder:
        exact.save(instance, path := Path(folder) / "instance.toml")
        return subprocess.run([*command, path], check=True, capture_output=True).stdout


def peak_megabytes(instance):
    if sys.platform != "linux":
        return float("nan")
    return int(run_on(instance, [sys.executable, "-c", PEAK])) / 1000


def start_up():
    ours, _ = median_seconds(partial(run_on, example("paper-4-1"), [*COMMAND, "solve"]), 11)
    bare, _ = median_seconds(partial(run_on, example("paper-4-1"), [sys.executable, "-c", ""]), 11)
    print(f"\nsolve on example 4.1: {ours:.2f} s from start to exit; Python alone, {bare:.2f} s")


def growth():
    print("\nfrom (300, 5, 300) to       value   policy")
    base = None
    for size in [(300, 5, 300), (3000, 5, 300), (300, 50, 300), (300, 5, 3000)]:
        instance = family_instance(*size)
        works = (partial(solve, instance) for solve in (exact.solve_value, exact.solve_policy))
        times = np.array([median_seconds(work, REPEATS)[0] for work in works])
        base = times if base is None else base
        value, policy = times / base
        print(f"{size!s:24} {value:7.1f}x {policy:7.1f}x   ({times[0]:.3f} s, {times[1]:.3f} s)")


def main():
    print(f"{machine()}; stormpy {version('stormpy')}, quantecon {version('quantecon')}")
    against_storm()
    against_backward_induction("(1000, 5, 1000)", family_instance(1000, 5, 1000))
    against_policy_iteration()
    fares = unit_demand(300, ["0.09"] * 10, range(100, 1100, 100), {"periods": 5000})
    against_backward_induction("revenue (300, 10, 5000)", fares)
    start_up()
    growth()


if __name__ == "__main__":
    main()
