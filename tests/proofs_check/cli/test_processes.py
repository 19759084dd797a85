"""Exit code 1 always comes with a verdict, and nothing that we start outlives us."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import exact
from proofs_check.workers import read_jobs

ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[3])}
posix = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")


def python(script, tmp_path, *arguments):
    (tmp_path / "script.py").write_text(script)
    command = [sys.executable, "script.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, cwd=tmp_path)


def name_of(process):
    try:
        return process.name().lower()
    except psutil.NoSuchProcess:
        return ""


@posix
@pytest.mark.parametrize("module", ["click", "gmpy2", "proofs_check.cli.commands.prove", "numpy"])
@pytest.mark.parametrize(
    ("trouble", "code"), [("signal.raise_signal(signal.SIGINT)", 130), ("raise ImportError", 70)]
)
def test_trouble_while_modules_load_is_no_verdict(module, trouble, code, tmp_path):
    script = f"""import signal, sys
class Finder:
    def find_spec(name, *_):
        if name == {module!r}:
            {trouble}
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder)
from proofs_check.__main__ import main
main()"""
    assert python(script, tmp_path, "prove", "m >= 0").returncode == code


@pytest.mark.long
@posix
@pytest.mark.parametrize(
    ("arguments", "stop"),
    [
        ("stress --jobs 2 --count 1000000", "SIGTERM"),
        ("stress --jobs 2 --count 1000000", "SIGKILL"),
        ("prove Vbar(1,M)*Vbar(1,1)>=Vbar(2,1)**2*q(1)**3 --seconds 3600", "SIGINT"),
        ("prove --coq out", "SIGINT"),
        ("prove --coq out", "SIGTERM"),
    ],
)
def test_children_end_with_the_command(arguments, stop, tmp_path):
    for name in ("coqc", "coqchk"):  # they would run for an hour
        (tmp_path / name).write_text("#!/bin/sh\nexec sleep 3600\n")
        (tmp_path / name).chmod(0o755)
    environment = ENVIRONMENT | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    script = "import signal as s; s.signal(2, s.default_int_handler)\n"
    script += "from proofs_check.__main__ import main; main()"
    command = psutil.Popen(
        [sys.executable, "-c", script, *arguments.split()], cwd=tmp_path, env=environment
    )
    name, count = "sleep" if "coq" in arguments else "python", 2 if "jobs" in arguments else 1
    children = []
    while sum(name_of(child).startswith(name) for child in children) < count:
        assert command.poll() is None
        time.sleep(0.1)
        children = command.children()
    command.send_signal(number := getattr(signal, stop))
    assert command.wait(120) in (128 + number, -signal.SIGKILL)
    alive = psutil.wait_procs(children, 10)[1]
    assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []


@pytest.mark.parametrize("method", ["spawn", "forkserver"][: 1 + (os.name == "posix")])
def test_a_script_needs_no_main_guard(method, tmp_path):
    script = f"""import multiprocessing, proofs_check
multiprocessing.set_start_method({method!r})
print(proofs_check.stress("theorem1", count=8, jobs=2).verdict)"""
    ran = python(script, tmp_path)
    assert (ran.stdout, ran.stderr) == ("holds\n", "")


def test_the_script_of_an_older_editable_install_still_works(tmp_path):
    script = "import sys\nfrom proofs_check.cli.main import main\nsys.exit(main())"
    assert python(script, tmp_path, "--version").stdout == f"seqalloc {exact.__version__}\n"


def test_the_cores_that_may_be_used(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
    assert read_jobs(0) == 1
    monkeypatch.setattr(sys, "platform", "win32")
    assert read_jobs(100) == 61


@posix
@pytest.mark.parametrize("loss", ["Dying()", "swallowed()", "replaced()"])
@pytest.mark.parametrize(
    ("name", "code", "said"),
    [("SIGINT", 130, "seqalloc: stopped: interrupted\n"), ("SIGTERM", 143, "")],
)
def test_a_signal_is_not_lost(loss, name, code, said, tmp_path):
    script = f"""import contextlib, signal, time
from proofs_check.proving import paper_proofs
class Dying:
    def __del__(self):
        signal.raise_signal(signal.{name})
def swallowed():
    with contextlib.suppress(BaseException):
        signal.raise_signal(signal.{name})
def replaced():
    with contextlib.suppress(ImportError):
        try:
            signal.raise_signal(signal.{name})
        finally:
            raise ImportError
def prove(**_):
    {loss}
    for _ in range(6000):
        time.sleep(0.01)
paper_proofs.prove = prove
signal.signal(signal.SIGINT, signal.default_int_handler)
from proofs_check.__main__ import main
main()"""
    ran = python(script, tmp_path, "prove")
    assert (ran.returncode, ran.stderr) == (code, said)
