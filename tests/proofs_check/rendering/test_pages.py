"""Reports, and names that look like markup. The tests marked external use the real programs."""

import csv
import html
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import exact
from exact import Instance, Target
from proofs_check import example

NAMES = ["<script>alert(1)</script>", "=1+1", "a_b & 5%", "[bold]", "$\\frac{$ é 鯨"]
HOSTILE = Instance(2, [Target("1/6", [0, i, i + 1], n) for i, n in enumerate(NAMES, 1)], [0.5, 1])
TABLE = "m,1,2\n" + "".join(f'"{name}",1,0\n' for name in NAMES)
COMMANDS = {
    "paper": ["paper"],
    "check": ["check", HOSTILE, "--claim", "corollary", "--claim", "k(n,m,i) < 1"],
    "audit": ["audit", HOSTILE, "table.csv", "--period", "1"],
    "search": ["search", "corollary", "--drop", "monotone-q", "--keep-rewards", HOSTILE],
}


@pytest.fixture
def run(seqalloc):
    Path("table.csv").write_text(TABLE, encoding="utf-8")
    return seqalloc


@pytest.mark.parametrize("command", COMMANDS)
def test_a_report_stands_alone_and_its_command_reproduces_it(run, command):
    run(*COMMANDS[command], "--report", "page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert set(re.findall(r'(?:src|href)="(\w*)', page)) == {"data"}
    for part in ("[[targets]]", "Hypotheses", f"seqalloc {exact.__version__}"):
        assert part in page
    Path("page.html").unlink()
    run(*shlex.split(html.unescape(re.findall("<pre>(seqalloc .*)</pre>", page)[-1]))[1:])
    assert Path("page.html").read_text(encoding="utf-8") == page


@pytest.mark.parametrize("arguments", [["solve", HOSTILE], COMMANDS["audit"]])
def test_names_stay_text(run, arguments):
    assert "[bold]" in run(*arguments).out
    fields = {
        f for row in csv.reader(run(*arguments, "--format", "csv").out.splitlines()) for f in row
    }
    assert {"'=1+1", "a_b & 5%", "[bold]"} <= fields
    markdown, latex = (run(*arguments, "--format", each).out for each in ("markdown", "latex"))
    assert all(name in markdown for name in ("\\<script\\>", "a\\_b \\& 5%", "\\[bold\\]"))
    assert all(name in latex for name in ("$<$script$>$", "a\\_b \\& 5\\%", "{[}bold{]}"))


def test_only_a_latex_table_too_tall_for_a_page_may_break(run):
    assert "begin{longtable}" not in run("paper", "--format", "latex").out
    long = run("solve", example("whaler"), "--digits", 200, "--periods", 1, "--format", "latex")
    assert "begin{longtable}" in long.out


@pytest.mark.external
@pytest.mark.parametrize("command", COMMANDS)
def test_a_report_in_a_browser(run, command):
    from playwright.sync_api import sync_playwright

    run(*COMMANDS[command], "--report", "page.html")
    events = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 420, "height": 800})
        page.on("dialog", lambda dialog: (events.append("dialog"), dialog.dismiss()))
        page.on("request", lambda request: events.append(request.url[:5]))
        page.goto(Path("page.html").resolve().as_uri())
        assert set(events) <= {"file:", "data:"}
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")[0]
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert command == "paper" or NAMES[0] in page.inner_text("body")
        assert command != "audit" or page.inner_text("td.bad").endswith("X")


@pytest.mark.external
@pytest.mark.parametrize(
    "arguments",
    [
        *COMMANDS.values(),
        ["solve", HOSTILE],
        ["stress", "--count", 30],
        ["prove", "--premises"],
        ["sweep", example("paper-4-1"), "--vary", "then"],
        ["certify", example("whaler"), "--out", "c.json"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_latex_compiles(run, arguments):
    Path("out.tex").write_text(run(*arguments, "--format", "latex").out, encoding="utf-8")
    ran = subprocess.run(["pdflatex", "-halt-on-error", "out.tex"], capture_output=True, input=b"")
    assert ran.returncode == 0, ran.stdout[-600:]
