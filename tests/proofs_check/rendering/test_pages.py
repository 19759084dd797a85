"""Reports, and names that look like markup. The tests marked external use the real programs."""

import csv
import html
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import Instance, Target
from exact.results.table_model import Table
from proofs_check import example
from proofs_check.rendering import terminal
from proofs_check.rendering.document import Document
from proofs_check.rendering.latex import escape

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


@pytest.mark.long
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


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("k(n,m,i) <= k(n+1,m;i) + 1", r"$k(n,m;i) \le k(n + 1,m;i) + 1$"),
        ("Vbar'(1,5) = 3/2 ≈ 1.5.", r"$\bar{V}'(1,5) = 3/2 \approx 1.5$."),
        ("at most 10^-15 wide", "at most $10^{-15}$ wide"),
        ("from (5 - sqrt(7))/3", r"from $(5 - \sqrt{7})/3$"),
        ("as it is in q_n, every j.", "as it is in $q_{n}$, every $j$."),
        ("n \\ m", r"$n \backslash m$"),
        (
            "the paper's monotone-q, a case (i), i.e. 1-6",
            "the paper's monotone{-}q, a case (i), i.e. 1{-}6",
        ),
        ("k(\\input{x})", r"$k$($\backslash$input\{x\})"),
    ],
)
def test_mathematics_is_set_as_mathematics(text, latex):
    assert escape(text) == latex


@given(st.text("kVbarnmi()[]^*-+/\\{}$%_'0123e.,; <=", max_size=30))
def test_no_text_unbalances_latex_or_loses_a_digit(text):
    latex = re.sub(r"\\[{}]|\{\\char36\}|\\times10", "", escape(text))
    assert latex.count("$") % 2 == 0
    assert latex.count("{") == latex.count("}")
    assert re.findall(r"\d", latex) == re.findall(r"\d", text)


def test_latex_names_the_instance_and_the_version(run):
    Path("my_file.toml").write_text(exact.dumps(example("bomber")))
    arguments = ("solve", "my_file.toml", "--value", "--set", "miss=0.5", "--format")
    whole, fragment = (run(*arguments, each).out for each in ("latex", "latex-fragment"))
    assert f"seqalloc {exact.__version__} from \\texttt{{my\\_file.toml, miss = 0.5}}" in fragment
    assert fragment.partition("\n")[2] in whole
    assert "document" not in fragment
    assert all(part in fragment for part in ("\\toprule", "$\\bar{V}$", "% [[targets]]"))


def test_a_page_shows_the_table_and_the_instance_as_they_were_written(run):
    Path("p.toml").write_text(run("example", "paper-4-2").out)
    Path("t.csv").write_text("Period\\Units,1\n1,1.050\n")
    run("audit", "p.toml", "t.csv", "--of", "vbar", "--report", "page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    assert all(part in page for part in (">Period\\Units</th>", ">1.050 r<", "1, 1.8, 2.4"))


WORDS = st.lists(st.integers(1, 95).map("7".__mul__), min_size=1, max_size=3).map(" ".join)


@given(
    st.integers(1, 9).flatmap(
        lambda n: st.lists(st.lists(WORDS, min_size=n, max_size=n), min_size=2, max_size=3)
    )
)
def test_at_80_columns_no_word_in_a_table_is_split(rows):
    with mock.patch.dict(os.environ, COLUMNS="80"):
        text = "".join(terminal.render(Document("", [Table("", rows[0], rows[1:])])))
    words = {word for row in rows for cell in row for word in cell.split()}
    assert set(re.findall("7+", text)) == words
    if max(map(len, words)) <= 39:
        assert max(map(len, text.splitlines())) <= 80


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
def test_latex_compiles_whole_and_as_a_fragment(run, arguments):
    for name, format in {"whole": "latex", "part": "latex-fragment"}.items():
        Path(f"{name}.tex").write_text(run(*arguments, "--format", format).out, encoding="utf-8")
    Path("paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}"
        r"\begin{document}\input{part}\end{document}"
    )
    for name in ("whole", "paper"):
        ran = subprocess.run(["pdflatex", "-halt-on-error", name], capture_output=True, input=b"")
        assert ran.returncode == 0, ran.stdout[-600:]
