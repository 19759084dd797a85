"""A real flight and its variants: whole commands, beside the plain one and plain floats.

python -m tests.benchmarks.flights
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import exact
from exact import Instance, Target
from tests.benchmarks import plain_floats
from tests.benchmarks.family import bomber
from tests.benchmarks.timing import compile_as_pip_does, in_turns, machine, median_seconds, run


def flight(units, periods, *, classes=26, chance="0.0008 + 0.00005*{c}", salvage=0):
    targets = [Target(chance.format(c=c), [0, 1200 - 43 * c]) for c in range(classes)]
    return Instance(units, targets, {"periods": periods}, salvage=salvage)


def menu(units, periods):
    prices = [
        {"price": p, "chance": f"(250 + n*100/{periods} - {p})/400"} for p in range(50, 250, 5)
    ]
    return Instance(units, None, {"periods": periods}, prices=prices)


def with_exp(units, periods):
    return flight(units, periods, chance=f"0.03*exp(-(26 - {{c}})*(1 - n/{periods})/10)")


def normal_classes(units, count):
    """Their demands grow with the units, and shrink with their number."""

    def demand(c):
        scale = f"{units}/30/{count}"
        mean, deviation = f"(60 - 50*{c}/{count})*{scale}", f"(20 - 15*{c}/{count})*{scale}"
        return {"distribution": "normal", "mean": mean, "deviation": deviation}

    classes = [{"fare": 200 + 900 * c // count, "demand": demand(c)} for c in range(count)]
    return Instance(units, classes=classes)


# Each is made from its units and its periods.
PROBLEMS = {
    "plain": (flight, 300, 10_000),
    "salvage": (partial(flight, salvage="20*m"), 300, 10_000),
    "exp": (with_exp, 300, 1000),
    "menu": (menu, 100, 1000),
    "bomber": (bomber, 100, 500),
    "classes": (normal_classes, 300, 10),
    "long": (partial(flight, classes=28), 300, 128_899),
}
COMMANDS = [
    ("plain", "--policy"),
    ("plain", ""),
    ("plain", "--protection"),
    ("salvage", "--policy --protection"),
    ("exp", "--policy --protection"),
    ("menu", "--policy"),
    ("bomber", "--policy"),
    ("classes", ""),
    ("long", "--value --digits 3"),
]


def in_floats(name):
    return float(subprocess.check_output([sys.executable, plain_floats.__file__, name]))


def whole_commands(folder):
    values = {}
    for name, (make, *size) in PROBLEMS.items():
        exact.save(instance := make(*size), folder / f"{name}.toml")
        bounds = exact.solve_value(instance, digits=3, enclose=True).value
        values[name] = float(bounds.midpoint)
    ours = [partial(run, ["solve", folder / f"{x}.toml", *flags.split()]) for x, flags in COMMANDS]
    results = in_turns([*ours, *(partial(in_floats, name) for name in PROBLEMS)], 5)
    floats = dict(zip(PROBLEMS, results[len(ours) :], strict=True))
    for (name, flags), (seconds, ran) in zip(COMMANDS, results, strict=False):
        theirs, value = floats[name]
        assert abs(value - values[name]) <= 1e-9 * value
        print(
            f"{name:8} {flags:22} {seconds:5.2f} s {ran.megabytes:4.0f} MB; "
            f"{seconds / results[0][0]:4.1f} times the first; floats {theirs:5.2f} s, "
            f"a ratio of {theirs / seconds:.2f}",
            flush=True,
        )


def growth():
    """Of reading an instance and certifying its policy, from the size above."""

    def seconds(make, *size):
        return median_seconds(lambda: exact.solve_policy(make(*size)), 3)[0]

    for name, (make, units, periods) in list(PROBLEMS.items())[:-1]:
        first = seconds(make, units, periods)
        line = f"{name:8} {first:5.2f} s"
        for what, *size in (("units", 10 * units, periods), ("periods", units, 10 * periods)):
            try:
                line += f"; ten times the {what}: {seconds(make, *size) / first:.1f}"
            except exact.LimitError:
                line += f"; ten times the {what}: refused"
        print(line, flush=True)


if __name__ == "__main__":
    print(machine())
    compile_as_pip_does()
    with tempfile.TemporaryDirectory() as name:
        whole_commands(Path(name))
    growth()
