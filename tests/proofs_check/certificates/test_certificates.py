import ast
import copy
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Target
from exact.arithmetic.intervals import as_interval
from proofs_check import certify, example, verify
from proofs_check.certificates.verifying import checker_source
from proofs_check.examples import example_names
from tests import samples
from tests.samples import paper_with, unit_demand

STORED = Path(__file__).parents[2] / "stored"
TARGETS = [Target("1/2", [0, 2, 3]), Target("1/4", [0, 1])]
IRRATIONAL = [Target("1/2", "sqrt(2 * j)"), Target("1/4", [0, "sqrt(3)"])]
KINDS = {
    "finite": Instance(2, TARGETS, [0.9, 0.5]),
    "cyclic": Instance(2, TARGETS, {"q": [0.9], "then": [0.5, 1]}),
    "irrational": Instance(2, IRRATIONAL, [0.9, "sqrt(1/2)"]),
    "endless": Instance(1, TARGETS, "1/(n+1)"),
}


def test_the_checker_is_short_and_stands_alone():
    source = checker_source()
    assert len(source.splitlines()) <= 300
    imports = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Import | ast.ImportFrom)]
    names = {getattr(node, "module", None) or node.names[0].name for node in imports}
    assert names <= sys.stdlib_module_names


@pytest.mark.long
@pytest.mark.parametrize("name", example_names())
def test_the_printed_checker_accepts_every_example(seqalloc, name):
    Path("checker.py").write_text(seqalloc("verify", "--print-checker").out)
    assert seqalloc("certify", example(name), "--out", "c.json").code == 0
    command = [sys.executable, "-I", "-S", "checker.py", "c.json"]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert (ran.returncode, ran.stdout[:6]) == (0, "VALID.")


@given(samples.instances())
def test_an_exact_certificate_holds_the_instance_and_its_value(instance):
    certificate = certify(instance)
    assert verify(certificate)
    inside = exact.loads(json.dumps(certificate["instance"]))
    assert (
        Fraction(certificate["value"]) == exact.solve(inside).value == exact.solve(instance).value
    )


@pytest.mark.parametrize(
    "instance",
    [
        paper_with("exp(-n/10)"),
        paper_with({"then": ["sqrt(1/2)", 1]}),
        Instance(3, [Target(1, [0, "-sqrt(2)", "10**40 * sqrt(2)"])], "1/sqrt(n+1)"),
        Instance(0, IRRATIONAL, "1/(n+1)"),
        Instance(2, IRRATIONAL, ["exp(-200)", "1 - exp(-200)"]),
    ],
)
def test_an_enclosure_is_as_narrow_as_asked_and_agrees_with_the_solver(instance):
    certificate, solution = certify(instance, digits=30), exact.solve(instance, digits=60)
    assert verify(certificate)
    lo, hi = ends(certificate["value"])
    assert hi - lo <= Fraction(1, 10**30)
    assert lo <= solution.value.hi
    assert solution.value.lo <= hi
    assert None not in certificate["periods"][0]["targets"][0]["k"]


def test_numbers_past_pythons_limit_on_digits():
    assert verify(certify(unit_demand(1, [Fraction(1, 10**3000)], [1], {"periods": 2})))


def ends(number):
    pair = (number["lo"], number["hi"]) if isinstance(number, dict) else (number, number)
    return tuple(map(Fraction, pair))


def is_true(certificate):
    """Whether the statement holds at both ends of its data, by the solver and not the checker."""
    data = certificate["instance"]
    for side in (0, 1):
        targets = [
            Target(t["probability"], [ends(reward)[side] for reward in t["rewards"]])
            for t in data["targets"]
        ]
        horizon = {**data["horizon"], "q": [ends(q)[side] for q in data["horizon"]["q"]]}
        if horizon.get("then") == "unknown":
            horizon["then"] = ("1/1000", "999/1000")[side]
        solution = exact.solve(Instance(data["units"], targets, horizon))
        stated = [(certificate["value"], solution.value)]
        for n, period in enumerate(certificate["periods"], 1):
            stated += [(x, solution.vbar(n, m)) for m, x in enumerate(period["vbar"])]
            for i, table in enumerate(period["targets"], 1):
                stated += [(x, solution.v(n, m, i)) for m, x in enumerate(table["v"])]
                if any(k not in (None, solution.k(n, m, i)) for m, k in enumerate(table["k"])):
                    return False
        if not all(ends(number)[0] <= truth <= ends(number)[1] for number, truth in stated):
            return False
    return True


def places(item, path=()):
    if isinstance(item, dict | list):
        for key in item if isinstance(item, dict) else range(len(item)):
            yield (*path, key)
            yield from places(item[key], (*path, key))


DROP = object()


def changes(value):
    yield from (DROP, None, [], {}, "1", True)
    if isinstance(value, int):
        yield from (value + 1, value - 1, float(value))
    elif isinstance(value, list) and value:
        yield from (value + value[-1:], value[::-1], ["1"] * len(value))
    elif isinstance(value, dict) and "lo" in value:
        yield from (value["lo"], value["hi"], {"lo": value["hi"], "hi": value["lo"]})
    elif isinstance(value, str) and value[-1].isdigit() and value[0].isdigit():
        for step in (Fraction(1, 10**50), Fraction(1, 100)):
            yield from (str(Fraction(value) + step), str(Fraction(value) - step))


def changed(certificate, path, new):
    holder = result = copy.deepcopy(certificate)
    for key in path[:-1]:
        holder = holder[key]
    if new is DROP:
        del holder[path[-1]]
    else:
        holder[path[-1]] = new
    return result


def is_accepted(certificate):
    try:
        return verify(certificate).valid
    except InputError:
        return False


def corruptions(certificate, paths):
    for path in paths:
        value = certificate
        for key in path:
            value = value[key]
        for new in changes(value):
            if repr(new) != repr(value):
                yield path, changed(certificate, path, new)


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_corrupted_is_rejected_unless_still_true(kind):
    certificate = certify(KINDS[kind], digits=3)
    assert is_true(certificate)
    # The middle of a long run is like its ends.
    paths = [p for p in places(certificate) if not any(k in range(2, 40) for k in p[1:2] + p[3:4])]
    rejected = 0
    for path, corrupt in corruptions(
        certificate, paths if kind == "endless" else places(certificate)
    ):
        if is_accepted(corrupt):
            assert is_true(corrupt), path
            assert certificate["kind"] == "enclosure" or path[0] != "periods", path
        else:
            rejected += 1
    assert rejected > 500


@given(samples.instances(units=2, targets=2), st.data())
def test_random_certificates_corrupted(instance, data):
    certificate = certify(instance)
    path = data.draw(st.sampled_from(list(places(certificate))))
    for _, corrupt in corruptions(certificate, [path]):
        assert not is_accepted(corrupt) or is_true(corrupt)


def test_assumptions_are_listed_and_printed():
    certificate = certify(KINDS["irrational"])
    assert [line.split()[0] for line in certificate["assumptions"]] == ["q_2", "R_1(1)", "R_2(1)"]
    assert "Assumed, not checked: 3 brackets" in verify(certificate).statement


def test_exit_codes(seqalloc):
    assert seqalloc("certify", KINDS["finite"], "--out", "c.json").code == 0
    text = Path("c.json").read_text()
    for content, code in [
        (text.encode("utf-16"), 0),
        (text.replace('"units": 2', '"units": 3').encode(), 1),
        (text.replace('"units": 2', '"units": 3, "units": 2').encode(), 1),
        (text[:-20].encode(), 2),
        (text.replace('"format": 1', '"format": 3').encode(), 2),
    ]:
        Path("c.json").write_bytes(content)
        assert seqalloc("verify", "c.json").code == code
    assert seqalloc("verify").code == 2


@pytest.mark.parametrize("name", ["cyclic", "irrational"])
def test_stored_files_of_format_1_still_open(name):
    assert verify(STORED / f"{name}.certificate.json")
    assert exact.load(STORED / f"{name}.toml") == KINDS[name]


@pytest.mark.parametrize("name", ["wider-cyclic", "wider-endless"])
def test_stored_files_of_format_2_still_open(name):
    certificate = json.loads((STORED / f"{name}.certificate.json").read_text())
    assert verify(certificate)
    lo, hi = ends(certificate["value"])
    assert lo <= as_interval(exact.solve(exact.load(STORED / f"{name}.toml")).value).lo <= hi
