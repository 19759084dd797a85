"""No file is lost, no option is dropped, and no way of stopping ends in a crash."""

import os
import pty
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import exact
from exact import InputError, Instance, LimitError, Target
from proofs_check import check, example, prove, search, stress

DIE = example("die")
COMMAND = [sys.executable, "-m", "proofs_check"]
FALSE_CLAIM = "k(n,m,i) < 1"


@pytest.fixture(autouse=True)
def instance_file(seqalloc):
    exact.save(DIE, "i.toml")
    Path("t.csv").write_text("n,Vbar\n1,14/3\n")


def shell(line, **options):
    script = f'seqalloc() {{ "{sys.executable}" -m proofs_check "$@"; }}; {line}'
    return subprocess.run(["bash", "-c", script], capture_output=True, **options)


@pytest.mark.parametrize("alias", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    "line",
    [
        "certify i.toml --out",
        "export i.toml --to prism --out",
        "solve i.toml --plot",
        "sweep i.toml --vary q1 --plot",
        "check i.toml --report",
        "audit i.toml t.csv --report",
        "search corollary --keep-horizon i.toml --out",
        "search corollary --keep-rewards i.toml --report",
    ],
)
def test_an_input_is_never_replaced(seqalloc, line, alias):
    if alias:
        alias("i.toml", "alias.svg")
    ran = seqalloc(*line.split(), "alias.svg" if alias else "./i.toml")
    assert (ran.code, "same file as the input i.toml" in ran.err) == (2, True)
    assert exact.load("i.toml") == DIE


def test_nor_is_a_table_or_standard_input(seqalloc):
    assert "same file" in seqalloc("audit", "i.toml", "t.csv", "--report", "t.csv").err
    assert shell("seqalloc certify - --out i.toml < i.toml").returncode == 2
    assert exact.load("i.toml") == DIE


def test_two_outputs_cannot_share_a_file(seqalloc):
    os.symlink("both", "link.html")
    ran = seqalloc("search", FALSE_CLAIM, "--out", "both", "--report", "link.html")
    assert (ran.code, Path("both").exists()) == (2, False)


@pytest.mark.parametrize(
    "redirection", ["/dev/stdout >> log", "/dev/fd/3 3>> log", "log >> log", "/dev/stderr 2>> log"]
)
def test_a_stream_is_written_to_and_not_replaced(redirection):
    Path("log").write_text("before\n")
    assert shell(f"seqalloc export i.toml --to prism --out {redirection}").returncode == 0
    assert Path("log").read_text() == "before\n" + exact.to_prism(DIE)


def test_a_certificate_on_standard_output_is_all_that_is_there():
    line = "seqalloc certify i.toml --out /dev/stdout > c.json && seqalloc verify c.json"
    assert shell(line).stdout.startswith(b"VALID")


@pytest.mark.parametrize("path", ["new/", "new/.", ".", "missing/c.json"])
def test_a_folder_is_no_output(seqalloc, path):
    assert seqalloc("certify", "i.toml", "--out", path).code == 2
    with pytest.raises(InputError, match="cannot be written"):
        exact.save(DIE, path)
    assert sorted(os.listdir()) == ["i.toml", "t.csv"]


@pytest.mark.parametrize(
    "line", ["sweep i.toml --vary q1 --vary=q2", "audit i.toml t.csv --target 1 --target 2"]
)
def test_a_repeated_option_is_refused(seqalloc, line):
    ran = seqalloc(*line.split())
    assert (ran.code, "given 2 times" in ran.err) == (2, True)


def test_a_name_that_promises_another_format(seqalloc):
    ran = seqalloc("check", "i.toml", "--report", "x.pdf")
    assert (ran.code, "is HTML" in ran.err, Path("x.pdf").exists()) == (2, True, False)
    assert "is not csv" in seqalloc("certify", "i.toml", "--out", "c.csv").err


@pytest.mark.parametrize("start", ["// mine\n", "/* mine\n too */ ", "# mine\n"])
def test_json_that_starts_with_a_comment(start):
    with pytest.raises(InputError, match="not valid JSON: JSON allows no comments"):
        exact.loads(start + exact.dumps(DIE, format="json"))


def test_json_under_a_title():
    Path("i.json").write_text("My instance\n" + exact.dumps(DIE, format="json"))
    with pytest.raises(InputError, match="not valid JSON"):
        exact.load("i.json")


@pytest.mark.parametrize("key", ["a." * 30_000 + "a = 1", "[" + '"a" . ' * 30_000 + "a]"], ids=len)
def test_a_long_dotted_key(key):
    with pytest.raises(LimitError, match=r"line 2: .* joined by dots"):
        exact.loads('x = """\\""" """\n' + key)


def test_a_claim_on_two_lines_is_one_row(seqalloc):
    ran = seqalloc("check", "i.toml", "--claim", "k(n,m,i)\r\n <= m", "--format", "markdown")
    assert "| k(n,m,i) \\<= m | holds |" in ran.out


def on_a_terminal(arguments, **environment):
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", **environment}
    with subprocess.Popen(arguments, stdout=terminal, stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        try:
            while piece := os.read(screen, 4096):
                shown += piece
        except OSError:  # how Linux ends a terminal's output
            pass
    os.close(screen)
    return shown


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_terminal_without_unicode_shows_no_question_mark(encoding):
    shown = on_a_terminal([*COMMAND, "solve", "i.toml"], PYTHONIOENCODING=encoding)
    assert b"14/3 ~ 4.666667" in shown
    assert b"?" not in shown.replace(b"\x1b[?25", b"")


SLOWED = """import sys, time, exact
from exact import progress
from proofs_check.__main__ import main
def slowly(instance):
    for _ in {}:
        time.sleep(1)
    return "the model"
exact.to_prism = slowly
main()"""


@pytest.mark.parametrize(
    ("loop", "label"), [("range(3)", b"export"), ("progress.tracked('abc', 3, 'abc')", b"abc")]
)
def test_all_long_work_shows_progress(loop, label):
    program = [sys.executable, "-c", SLOWED.format(loop)]
    shown = on_a_terminal([*program, "export", "i.toml", "--to", "prism"])
    assert label in shown
    assert shown.endswith(b"the model")


def test_a_file_name_that_is_not_utf_8(seqalloc):
    exact.save(DIE, name := os.fsdecode(b"caf\xe9.toml"))
    assert seqalloc("check", name, "--report", "r.html").code == 0
    assert "caf\\udce9.toml" in Path("r.html").read_text(encoding="utf-8")


def test_numbers_of_any_length_reach_z3():
    assert search("k(n,m,i) <= 1 + 1e-5000").counterexample.minimality == "proved smallest"
    assert search("R(i,j) != 1e-5000 and m < 2").counterexample.size == (1, 1, 1)
    with pytest.raises(LimitError, match="number of a period"):
        check(example("seasons"), "k(1e5000,m,i) < 0")


INTERRUPTED = """import os, signal, sys, threading
from proofs_check.__main__ import main
from proofs_check.cli.commands.prove import paper_proofs
from proofs_check.cli.main import app
threading.Timer(float(sys.argv.pop()), os.kill, [os.getpid(), signal.SIGINT]).start()
once = paper_proofs.prove
paper_proofs.prove = lambda **options: [once(**options) for _ in iter(int, 1)]
main()"""


@pytest.mark.parametrize("delay", [0.3, 0.4, 0.55, 0.7])
def test_ctrl_c_during_a_proof(delay):
    ran = subprocess.run(
        [sys.executable, "-c", INTERRUPTED, "prove", str(delay)],
        capture_output=True,
        timeout=120,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    assert (ran.returncode, ran.stderr) == (130, b"seqalloc: stopped: interrupted\n")


@pytest.mark.long
def test_threads():
    def work(turn):
        return prove().verdict if turn % 2 else search(FALSE_CLAIM).counterexample.size

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == [(1, 1, 1), "holds"] * 2


def test_search_stops_in_the_middle_of_a_solve(seqalloc):
    kept = Instance(6000, [Target("1/2", "j")], [])
    ran = seqalloc("search", "sqrt(k(n,m,i)) <= m", "--keep-rewards", kept, "--seconds", 0.05)
    assert (ran.code, "Time ran out" in ran.out) == (3, True)


def test_too_much_work_is_refused_before_solving(monkeypatch):
    monkeypatch.setattr("proofs_check.claims.checking.Subject", None)
    with pytest.raises(LimitError, match="fewer free variables"):
        check(Instance(3000, [Target("1/2", "j")], {"periods": 9}), "V(n,m,i) >= R(i,j)")


def test_stress_goes_on_past_a_limit():
    result = stress(["2**(10**m) > 0", "theorem1"], count=60)
    limited, other = result.totals[:2]
    assert (result.verdict, result.instances, other.instances) == ("undecided", 60, 60)
    assert 0 < limited.skipped == 60 - limited.instances < 60
    assert "the limit on digits" in limited.skipped_because


def test_a_cluster_that_closes_leaves_the_results_so_far(seqalloc):
    from distributed import LocalCluster

    def close_soon():
        while cluster.scheduler.n_tasks < 12:
            time.sleep(0.05)
        cluster.close()

    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, ThreadPoolExecutor() as pool:
        pool.submit(close_soon)
        arguments = "--count", 10**6, "--claim", "theorem1", "--format", "json"
        ran = seqalloc("stress", "--scheduler", cluster.scheduler_address, *arguments)
    assert (ran.code, ran.json["interrupted"]) == (2, True)
    assert ran.json["instances"] >= 100
    assert "seqalloc: error: the cluster at" in ran.err


OLDER_CLUSTER = """import sys, exact
exact.__version__ = "0.1.0"
sys.modules["proofs_check"] = None
from distributed import LocalCluster
options = {"n_workers": 1, "processes": False, "protocol": "tcp", "dashboard_address": None}
cluster = LocalCluster(host="127.0.0.1", **options)
print(cluster.scheduler_address, flush=True)
sys.stdin.read()"""


def test_a_worker_of_another_version_is_refused(seqalloc):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", OLDER_CLUSTER], text=True, **pipes) as scheduler:
        ran = seqalloc("stress", "--scheduler", scheduler.stdout.readline().strip())
    assert (ran.code, ran.out) == (2, "")
    assert f"a worker has 0.1.0 of seqalloc, but this is {exact.__version__}" in ran.err
