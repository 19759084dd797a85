"""The examples in the README and docs/ run, and print what they show."""

import doctest
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exact
import proofs_check
from proofs_check.claims import paper
from tests.test_reference import sections

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)


def run_session(text):
    """Each shown line, bar `...`, must be in the command's output, in order."""
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        shell = f'seqalloc() {{ "{sys.executable}" -m proofs_check "$@"; }}; '
        shell += f'python() {{ "{sys.executable}" "$@"; }}; {command}'
        environment = {**os.environ, "COLUMNS": "100", "PYTHONPATH": str(ROOT)}
        ran = subprocess.run(["bash", "-c", shell], capture_output=True, text=True, env=environment)
        assert ran.returncode in (0, 1, 3) or "seqalloc: error" in shown, ran.stderr
        printed = iter(line.split() for line in (ran.stdout + ran.stderr).splitlines())
        for line in shown.splitlines():
            assert line.strip() in ("", "...") or line.split() in printed, (line, ran.stdout)


@pytest.mark.long
@pytest.mark.skipif(os.name != "posix", reason="the examples use a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    python = ""
    for name, language, text in FENCE.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).write_text(text, encoding="utf-8")
        if language == "toml" and "[[lemmas]]" not in text:
            assert exact.solve(exact.loads(text)).width_reached
        elif language == "console":
            run_session(text)
        elif language == "pycon":
            python += text + "\n"
    session = doctest.DocTestParser().get_doctest(python, {}, page.name, None, None)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in sections(path), (target, anchor)


def test_the_index_has_every_page():
    index = (ROOT / "docs" / "README.md").read_text(encoding="utf-8")
    for page in (page for page in PAGES if page.name != "README.md"):
        assert f"({page.relative_to(ROOT / 'docs').as_posix()})" in index


@pytest.mark.parametrize("package", [exact, proofs_check], ids=lambda package: package.__name__)
def test_every_public_name_exists_and_is_documented(package):
    manual = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8")
    for name in package.__all__:
        assert getattr(package, name) is not None
        assert re.search(rf"`(\w+\.)?{name}\b", manual), name


def test_docstring_examples():
    owners = {
        getattr(package, name) for package in (exact, proofs_check) for name in package.__all__
    }
    modules = {inspect.getmodule(owner) for owner in owners} - {None}
    results = [doctest.testmod(module, extraglobs=vars(exact) | vars(module)) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 20


def test_the_claim_that_contributors_are_shown_works():
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    [code] = [text for _, language, text in FENCE.findall(page) if language == "python"]
    exec(code, vars(paper).copy())
    try:
        falling = proofs_check.check(proofs_check.example("paper-4-2"), "waiting_costs")
        found = proofs_check.search("waiting_costs", drop="monotone-q").counterexample
    finally:
        del paper.CLAIMS["waiting_costs"]
    assert falling.verdict == "holds"
    assert "Vbar(2,1) <= Vbar(1,1) is false" in str(found.witness)
