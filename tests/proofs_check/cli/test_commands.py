import csv
import os
import signal
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

import exact
from exact import Instance, Target
from proofs_check import example, reproduction
from proofs_check.cli import console
from proofs_check.cli.main import app
from proofs_check.examples import example_names
from proofs_check.reports import policies
from tests.samples import paper_with, unit_demand

COMMAND = [sys.executable, "-m", "proofs_check"]
TIE = Instance(2, [Target(1, "sqrt(2) * min(j, 1 + (j - 1)/2)")], [0.5])


def test_paper(seqalloc):
    ran = seqalloc("paper")
    assert ran.code == 0
    assert "70 of 70 printed cells agree" in ran.out
    assert "75091/19652 ≈ 3.821036" in ran.out
    assert len(ran.out.splitlines()) < 55


def test_paper_fails_on_a_misprint(seqalloc, monkeypatch):
    printed = reproduction.printed_table
    monkeypatch.setattr(
        reproduction, "printed_table", lambda n: printed(n).replace("3,4,4", "3,4,1")
    )
    ran = seqalloc("paper")
    assert ran.code == 1
    assert "69 of 70" in ran.out
    assert "4 (printed 1)" in ran.out


@pytest.mark.parametrize("name", example_names())
def test_every_example_is_listed_and_solves(seqalloc, name):
    assert name in seqalloc("example").out
    ran = seqalloc("solve", "-", stdin=seqalloc("example", name).out)
    assert (ran.code, ran.out[:7]) == (0, "Vbar(1,")


@pytest.mark.parametrize("format", list(console.Format))
@pytest.mark.parametrize(
    "command", [["solve"], ["solve", "--value"], ["solve", "--policy"], ["check"]]
)
@pytest.mark.parametrize("name", ["paper-4-1", "whaler"])
def test_every_format(seqalloc, name, command, format):
    ran = seqalloc(*command, example(name), "--format", format)
    assert (ran.code, ran.err) == (0, "")
    assert ran.json["format"] == 1 if format == "json" else len(ran.out.splitlines()) > 1


def test_solve_json(seqalloc):
    instance = paper_with({"q": [0.95], "then": [0.5, 0.9]})
    full = seqalloc("solve", instance, "--format", "json").json
    assert (full["kind"], full["value"], full["repeats_from"]) == (
        "exact",
        "1167621769/312179200",
        2,
    )
    assert [(period["n"], period["q"]) for period in full["periods"]] == [
        (1, "19/20"),
        (2, "1/2"),
        (3, "9/10"),
    ]
    assert set(full["periods"][0]["targets"][0]) == {"name", "v", "k", "optimal"}
    assert "periods" not in seqalloc("solve", instance, "--value", "--format", "json").json
    policy = seqalloc("solve", instance, "--policy", "--periods", "4-5", "--format", "json").json
    assert "value" not in policy
    assert set(policy["periods"][0]) == {"n", "q", "targets"}
    assert policy["periods"][0]["targets"][1] == {
        "name": None,
        "k": full["periods"][1]["targets"][1]["k"],
    }


def test_printed_enclosures_have_the_width_asked_for(seqalloc):
    result = seqalloc("solve", paper_with("1/(n+1)"), "--digits", 100, "--format", "json").json
    assert [period["n"] for period in result["periods"]] == list(range(1, 11))
    for bounds in (result["value"], *result["periods"][9]["targets"][0]["v"]):
        assert 0 <= F(bounds["hi"]) - F(bounds["lo"]) <= F(1, 10**100)


def test_ties_and_undecided_k_are_marked(seqalloc):
    assert "1*" in seqalloc("solve", unit_demand(2, [1], [1], [])).out
    ran = seqalloc("solve", TIE)
    assert (ran.code, "1..2?" in ran.out) == (3, True)
    assert (
        seqalloc("solve", TIE, "--format", "json").json["periods"][0]["targets"][0]["k"][2] is None
    )
    assert (seqalloc("solve", TIE, "--policy").code, seqalloc("solve", TIE, "--value").code) == (
        3,
        0,
    )


def test_only_the_terminal_shortens(seqalloc):
    instance = unit_demand(1, ["1/1000"], [1], {"periods": 40})
    assert "(121 digits)" in seqalloc("solve", instance).out
    rows = list(csv.DictReader(seqalloc("solve", instance, "--format", "csv").out.splitlines()))
    assert (len(rows), F(rows[1]["Vbar"])) == (80, 1 - F(999, 1000) ** 40)


def test_check_exit_codes_and_witness(seqalloc):
    ran = seqalloc("check", example("rising-q"), "--claim", "corollary", "--format", "json")
    (claim,) = ran.json["claims"]
    assert (ran.code, ran.json["hypotheses"]["monotone-q"], claim["verdict"]) == (1, False, "fails")
    assert (claim["witness"]["left"]["value"], claim["witness"]["right"]["value"]) == ("2", "1")
    ran = seqalloc("check", paper_with([]), "--claim", "corollary")
    assert (ran.code, "vacuous" in ran.out) == (3, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.toml"], "missing.toml: cannot be read"),
        (["solve", "."], "cannot be read"),
        (["solve", TIE, "--periods", "x"], "write one like 3-7"),
        (["solve", TIE, "--periods", "5-6"], "the last one is 2"),
        (["solve", TIE, "--digits", 10**9], "the limit on digits"),
        (["solve", TIE, "--value", "--policy"], "cannot go with"),
        (["solve", TIE, "--plot", "a.xyz"], "use .png"),
        (["solve", TIE, "--plot", "no/folder.png"], "cannot be written"),
        (["example", "whale"], "did you mean 'whaler'"),
    ],
)
def test_bad_input(seqalloc, arguments, message):
    ran = seqalloc(*arguments)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_warnings_go_to_standard_error(seqalloc):
    text = exact.dumps(paper_with([0.5])).replace('["1/2"]', "[0, 1]")
    assert "warning: q_1 = 0" in seqalloc("solve", "-", "--format", "json", stdin=text).err


def test_a_fault_is_not_reported_as_a_false_claim(monkeypatch):
    from click.testing import CliRunner

    monkeypatch.setattr(reproduction, "reproduce", lambda: 1 / 0)
    assert CliRunner().invoke(app, ["paper"]).exit_code == 70


@pytest.mark.parametrize(
    "instance",
    [TIE, Instance(0, [Target(1, "j", "$\\x$")], []), unit_demand(1, [1], [10**400], [])],
)
def test_plot(seqalloc, instance):
    seqalloc("solve", instance, "--plot", "out.png")
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("command", app.list_commands(None))
def test_help_shows_examples(seqalloc, command):
    assert f"seqalloc {command}" in seqalloc(command, "--help").out.partition("Examples:")[2]


def test_version(seqalloc):
    assert seqalloc("--version").out == f"seqalloc {exact.__version__}\n"


def test_solve_loads_no_heavy_library(tmp_path):
    exact.save(paper_with(0.8), tmp_path / "a.toml")
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "solve", tmp_path / "a.toml"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "gmpy2" in loaded
    assert not loaded & {"sympy", "z3", "hypothesis", "matplotlib", "numpy", "flint"}


@pytest.mark.skipif(os.name != "posix", reason="POSIX signals")
@pytest.mark.parametrize(("stop", "code"), [("close", 141), ("interrupt", 130)])
def test_stopping_midway_leaves_no_traceback(tmp_path, stop, code):
    exact.save(example("revenue"), tmp_path / "a.toml")
    with subprocess.Popen(
        [*COMMAND, "solve", tmp_path / "a.toml", "--format", "csv"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        if stop == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert b"Traceback" not in process.stderr.read()
        assert process.wait() == code


@pytest.mark.parametrize("rewards", ["min(j, 11)", "sqrt(2) * min(j, 1 + (j - 1)/2)"])
def test_a_large_policy_is_written_as_a_small_one_is(seqalloc, monkeypatch, rewards):
    instance = exact.Instance(12, [exact.Target(1, rewards)], [0.5])
    small = seqalloc("solve", instance, "--policy", "--format", "json")
    monkeypatch.setattr(policies, "_MOST_K_ONE_BY_ONE", 0)
    assert seqalloc("solve", instance, "--policy", "--format", "json") == small
    assert (None in small.json["periods"][0]["targets"][0]["k"]) == ("sqrt" in rewards)
