"""Tables as numpy and pandas really write them, and as R, MATLAB and Julia lay them out."""

import io
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import exact
from exact import InputError, Instance, Target
from proofs_check import audit
from tests.proofs_check.auditing.reading.test_tables_as_saved import workbook

N, M = 6, 13
CHANCES, FARES = (0.35, 0.45), (310.0, 170.0)
SEATS = Instance(
    M, [Target(r, [0, f]) for r, f in zip(CHANCES, FARES, strict=True)], {"periods": N}
)


def in_doubles():
    """Vbar as a user's program has it: n from 0, with a last row of zeros."""
    vbar = np.zeros((N + 1, M + 1))
    for n in reversed(range(N)):
        later = vbar[n + 1]
        gains = (r * np.maximum(f - np.diff(later), 0) for r, f in zip(CHANCES, FARES, strict=True))
        vbar[n, 1:] = later[1:] + sum(gains)
    return vbar


def saved(array, **options):
    text = io.StringIO()
    np.savetxt(text, array, **options)
    return text.getvalue()


def frame(v):
    return pd.DataFrame(v[:N], index=pd.RangeIndex(1, N + 1, name="n"))


def r_frame(v):
    return frame(v).rename(columns=lambda m: f"V{m + 1}").rename_axis(None)


def long(v):
    rows = [(n + 1, m, v[n, m]) for n in range(N) for m in range(M + 1)]
    return pd.DataFrame(rows, columns=["day", "seats left", "revenue"])


def blocks(v, width):
    return [(start, v[:, start : start + width]) for start in range(0, v.shape[1], width)]


def lines(rows, between=" ", end="", cell="{:9.4f}"):
    return "".join(between.join(map(cell.format, row)) + end + "\n" for row in rows)


def r_print(v):
    return "".join(
        "    " + "".join(f"{f'[,{start + c + 1}]':>10}" for c in range(part.shape[1])) + "\n"
        + "".join(f"[{r},] {lines([row])}" for r, row in enumerate(part, 1))
        for start, part in blocks(v, 6)
    )  # fmt: skip


def r_named(v):
    return "".join(
        " " + lines([range(start, start + part.shape[1])], cell="{:9}")
        + "".join(f"{r} {lines([row])}" for r, row in enumerate(part, 1))
        for start, part in blocks(v, 5)
    )  # fmt: skip


def matlab(v):
    return ">> V\n\nV =\n\n   1.0e+03 *\n\n" + "".join(
        f"  Columns {start + 1} through {start + part.shape[1]}\n\n{lines(part / 1000)}\n"
        for start, part in blocks(v, 8)
    )


OWN = {"columns": {"Day": "n", "seats left": "m", "revenue": "vbar"}}
BARE, DOWN = {"bare": True, "rows": "n"}, {"rows": "n"}
FORMS = {
    "savetxt": (saved, BARE),
    "savetxt with a header": (lambda v: saved(v, delimiter=",", header="V, run 2"), BARE),
    "savetxt, m down from 1": (lambda v: saved(v[:N, 1:].T, fmt="%.3f"), {**BARE, "rows": "m"}),
    "savetxt, to go": (lambda v: saved(v[::-1]), {**BARE, "counting": "to-go"}),
    "decimal commas": (lambda v: saved(v, fmt="%.4f", delimiter=";").replace(".", ","), BARE),
    "decimal commas and spaces": (lambda v: saved(v, fmt="%.4f").replace(".", ","), BARE),
    "a sheet": (lambda v: workbook([["Values"], [], *v.tolist()], offset=1), BARE),
    "print, wrapped": (str, DOWN),
    "print, transposed": (lambda v: str(v.T), {"rows": "m"}),
    "repr": (lambda v: f">>> V\n{v!r}", DOWN),
    "lists": (lambda v: str(v.tolist()), DOWN),
    "lists of numpy floats": (lambda v: str([list(row) for row in v]), DOWN),
    "to_csv": (lambda v: frame(v).to_csv(), {}),
    "to_csv, from 0": (lambda v: pd.DataFrame(v).to_csv(), {**DOWN, "counting": "from-0"}),
    "to_csv, positions": (lambda v: pd.DataFrame(v[:, 1:]).to_csv(), BARE),
    "to_csv, no index": (lambda v: pd.DataFrame(v[:N]).to_csv(index=False), BARE),
    "to_string, wrapped": (lambda v: frame(v).to_string(line_width=60), {}),
    "to_string, named": (lambda v: frame(v).rename_axis(columns="m").to_string(line_width=60), {}),
    "to_string, positions": (lambda v: pd.DataFrame(v).to_string(line_width=60), BARE),
    "to_latex": (lambda v: frame(v).to_latex(), {}),
    "long": (lambda v: long(v).to_csv(), OWN),
    "long, printed": (lambda v: long(v).set_axis(["n", "m", "Vbar"], axis=1).to_string(), {}),
    "R": (r_print, DOWN),
    "R, in knitr": (lambda v: "## " + r_print(v).replace("\n", "\n## "), DOWN),
    "R, with names": (r_named, DOWN),
    "write.csv": (lambda v: r_frame(v).to_csv(quoting=2), DOWN),
    "write.csv, rearranged": (
        lambda v: "sep=,\n" + r_frame(v).iloc[:, ::-1].assign(note="ok").to_csv(),
        DOWN,
    ),
    "write.table": (lambda v: r_frame(v).to_csv(sep=" ", quoting=2).removeprefix('"" '), DOWN),
    "MATLAB": (matlab, DOWN),
    "MATLAB literal": (lambda v: f"V = [{lines(v, end=';')}];", DOWN),
    "Julia": (lambda v: f"{N + 1}×{M + 1} Matrix{{Float64}}:\n{lines(v)}", DOWN),
    "bmatrix": (lambda v: "\\begin{bmatrix}" + lines(v, " & ", "\\\\") + "\\end{bmatrix}", DOWN),
}
OBJECTS = {
    "array": (lambda v: v, {}),
    "transposed array": (lambda v: v.T, {}),
    "singles": (lambda v: v.astype(np.float32), {"tolerance": "1e-6"}),
    "rows": (lambda v: v.tolist(), DOWN),
    "labelled rows": (
        lambda v: [["n\\m", *range(M + 1)], *([n, *r] for n, r in enumerate(v, 1))],
        {},
    ),
    "records": (lambda v: long(v).to_dict("records"), OWN),
    "frame": (frame, {}),
    "frame of positions": (pd.DataFrame, {}),
    "frame, m down": (lambda v: frame(v).rename_axis(columns="m").T, {}),
    "long frame": (long, OWN),
    "indexed frame": (lambda v: long(v).set_index(["day", "seats left"]), OWN),
    "series": (lambda v: frame(v).rename_axis(columns="m").stack(), {}),
}
RESAVINGS = {
    "as written": lambda text: text.encode(),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "title and note": lambda text: f"Results of run 7\n\n{text}\n\nSource: own work\n".encode(),
    "blank rows": lambda text: text.replace("\n", "\n\n").encode("utf-8-sig"),
}


def check_form(table_of, options):
    v = in_doubles()
    right = audit(SEATS, table_of(v), of="vbar", **options)
    assert right.verdict == "holds"
    assert {(c.n, c.m) for c in right.cells} >= {(n + 1, m + 1) for n in range(N) for m in range(M)}
    for n, m in [(0, 1), (2, 7), (N - 1, M)]:
        changed = v.copy()
        changed[n, m] += 2
        result = audit(SEATS, table_of(changed), of="vbar", **options)
        assert [(c.n, c.m) for c in result.cells if c.verdict == "wrong"] == [(n + 1, m)]
        assert result.slips == ()


@pytest.mark.parametrize("resaving", RESAVINGS)
@pytest.mark.parametrize("form", FORMS)
def test_a_print_passes_and_one_changed_cell_is_named_alone(form, resaving):
    write, options = FORMS[form]

    def table_of(v):
        return text if isinstance(text := write(v), bytes) else RESAVINGS[resaving](text)

    check_form(table_of, options)


@pytest.mark.parametrize("kind", OBJECTS)
def test_so_does_an_object(kind):
    check_form(*OBJECTS[kind])


@pytest.mark.parametrize("form", [form for form in FORMS if FORMS[form][1]])
def test_without_its_options_a_table_is_told_one(form):
    write, options = FORMS[form]
    table = write(in_doubles())
    try:
        result = audit(SEATS, table if isinstance(table, bytes) else table.encode(), of="vbar")
    except InputError as error:
        advice = str(error)
    else:
        advice = result.slips[0].option
    assert any(f"--{name.removesuffix('s')}" in advice for name in options)


def refusal(table, instance=SEATS, **options):
    with pytest.raises(InputError) as caught:
        audit(instance, table.encode() if isinstance(table, str) else table, **options)
    return str(caught.value)


def test_an_elided_print_is_refused_with_the_mend():
    v = in_doubles()
    assert "savetxt" in refusal(np.array2string(v, threshold=10), of="vbar", rows="n")
    assert "savetxt" in refusal(np.array2string(v[:, :3], threshold=10), of="vbar", rows="n")
    for limit in ({"max_rows": 4}, {"max_cols": 4}):
        assert "to_csv" in refusal(frame(v).to_string(show_dimensions=True, **limit), of="vbar")
    assert "write.csv" in refusal(r_print(v) + ' [ reached getOption("max.print") ]', rows="n")
    assert "writedlm" in refusal("9×2 Matrix{Int64}:\n 1 2\n ⋮\n 1 2", rows="n")
    dots = "\\begin{bmatrix} 1 & 2 \\\\ \\vdots & \\vdots \\\\ 1 & 2\\end{bmatrix}"
    assert "whole matrix" in refusal(dots, rows="n")


def test_a_shape_that_fits_no_reading_or_several():
    v = in_doubles()
    assert "fits no reading" in refusal(v[:3], of="vbar")
    assert "does not fit --rows m" in refusal(v, of="vbar", rows="m")
    square = Instance(2, SEATS.targets, {"periods": 2})
    both = refusal(np.ones((2, 2)), square, of="vbar")
    assert all(option in both for option in ("--rows n", "--rows m"))
    both = refusal(np.ones((3, 2), int), square, rows="m")
    assert all(option in both for option in ("--period N", "--target I"))
    assert "has 1 cells" in refusal([[1, 2], [1]], square, of="vbar", rows="n")
    assert "no table" in refusal(7)
    assert "no table" in refusal(np.float64(7))
    assert "not a number" in refusal(np.array([[1, 1, np.inf]] * 2), square, of="vbar", rows="n")


def test_positions_are_not_taken_for_m():
    v = in_doubles()[:N, 1:]
    text = pd.DataFrame(v, index=range(1, N + 1)).to_csv().encode()
    [slip] = audit(SEATS, text, of="vbar", rows="n").slips
    assert slip.option == "--bare --rows n"
    assert audit(SEATS, text, of="vbar", rows="n", bare=True).verdict == "holds"


def test_an_empty_column_shifts_no_other():
    text = r_frame(in_doubles()).assign(**{f"V{M + 1}": ""}).to_csv().encode()
    result = audit(SEATS, text, of="vbar", rows="n")
    assert (result.verdict, result.skipped) == ("holds", N)


def test_a_vector_and_three_dimensions():
    solution = exact.solve(SEATS)
    first = in_doubles()[0]
    for table in (first, str(first).encode(), [first]):
        cells = audit(SEATS, table, of="vbar", rows="m").cells
        assert [(c.n, c.m) for c in cells if c.verdict != "wrong"] == [(1, m) for m in range(M + 1)]
    for of in ("k", "v", "vbar"):
        result = audit(SEATS, solution.to_numpy(of), of=of)
        assert result.counts["exact"] == len(result.cells) == N * (M + 1) * (2 - (of == "vbar"))
    assert audit(SEATS, solution.to_frame()).counts["exact"] == 3 * N * (M + 1) * 2


def test_a_fraction_in_memory_claims_to_be_exact():
    coin = Instance(1, [Target(0.5, [0, 2.2])], [])
    assert audit(coin, [[Fraction(1)]], of="vbar", rows="n").verdict == "fails"


def policy(i):
    solution = exact.solve(SEATS)
    return [[solution.k(n, m, i) for m in (1, 2)] for n in (1, 6)]


def row(*cells):
    return " & ".join(map(str, cells)) + " \\\\\n"


def spanning_forms():
    (a, b), (c, d) = policy(1), policy(2)
    both = pd.MultiIndex.from_product([[1, 2], [1, 2]], names=["i", "m"])
    wide = pd.DataFrame([a + c, b + d], pd.Index([1, 6], name="n"), both)
    tall = wide.stack("i", future_stack=True)
    return {
        "columns": row("", "\\multicolumn{2}{c}{$i=1$}", "\\multicolumn{2}{c}{$i=2$}")
        + row("$n \\backslash m$", 1, 2, 1, 2) + row(1, *a, *c) + row(6, *b, *d),
        "rows": row("", "$n \\backslash m$", 1, 2) + row("\\multirow{2}{*}{target 1}", 1, *a)
        + row("", 6, *b) + row("\\multirow{2}{*}{target 2}", 1, *c) + row("", 6, *d),
        "panels": row("$n \\backslash m$", 1, 2) + row("\\multicolumn{3}{c}{Target 1}")
        + row(1, *a) + row(6, *b) + row("\\multicolumn{3}{c}{Target 2}") + row(1, *c) + row(6, *d),
        "pandas columns": wide.to_csv(),
        "pandas columns in memory": wide,
        "pandas rows in memory": tall,
        "merged cells": workbook(
            [[None, "target 1", None, "target 2"], ["n\\m", 1, 2, 1, 2], [1, *a, *c], [6, *b, *d]]
        ),
    }  # fmt: skip


@pytest.mark.parametrize("form", spanning_forms())
def test_labels_that_span_cells(form):
    table = spanning_forms()[form]
    result = audit(SEATS, table.encode() if isinstance(table, str) else table)
    assert policy(1) != policy(2)
    assert len({(c.n, c.m, c.i) for c in result.cells}) == result.counts["exact"] == 8


def stacked(title, between):
    return between.join(
        title.format(i)
        + "n\\m,1,2\n"
        + "".join(f"{n},{a},{b}\n" for n, (a, b) in zip((1, 6), policy(i), strict=True))
        for i in (1, 2)
    )


@pytest.mark.parametrize(
    "text",
    [
        stacked("Table {0}: k(n,m;{0})\n", "\n"),
        stacked("k(n,m;{})\n", "").replace(",1", " 1").replace(",2", " 2").replace(",0", " 0"),
        "".join(
            f"\\begin{{table}}\\begin{{tabular}}{{ccc}}{row('$n$', 1, 2)}{row(1, *policy(i)[0])}"
            f"\\end{{tabular}}\n\\caption{{$k(n,m;{i})$}}\n\\end{{table}}"
            for i in (1, 2)
        ),
    ],
    ids=["csv", "spaces", "latex"],
)
def test_one_of_several_tables_under_its_own_title(text):
    assert "--table 2" in refusal(text, target=1)
    assert "no table 3" in refusal(text, table_number=3)
    for i in (1, 2):
        result = audit(SEATS, text.encode(), table_number=i)
        assert (result.verdict, {cell.i for cell in result.cells}) == ("holds", {i})


def test_several_tables_get_one_verdict_and_one_report(seqalloc):
    v = in_doubles()
    Path("a.txt").write_text(f"first\n{v}\nsecond\n{v + 5 * (v > 1000)}")
    Path("b.txt").write_text(matlab(v))
    Path("c.txt").write_text(r_print(v))
    common = ("--of", "vbar", "--rows", "n")
    assert seqalloc("audit", SEATS, "b.txt", "c.txt", *common).code == 0
    both = ("audit", SEATS, "a.txt", "--table", 1, "--table", 2, *common)
    ran = seqalloc(*both, "--format", "json", "--report", "all.html")
    assert (ran.code, [each["verdict"] for each in ran.json["tables"]]) == (1, ["holds", "fails"])
    assert "2 tables: 1 with a wrong cell" in Path("all.html").read_text()
    assert seqalloc(*both, "--format", "csv").out.count('"a.txt, table 2"') == N * (M + 1)
