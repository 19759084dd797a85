"""Cells that list several j, the digits at which a cell is judged, and named or drawn tables."""

import io

import openpyxl
import pytest
from tabulate import tabulate

from exact import InputError, Instance, Target
from proofs_check import audit

T = Instance(3, [Target(1, [[0, 4, 6, 9], [0, 2, 6, 7], [0, 4, 5, 8]])], {"periods": 3})
SPELLINGS = ["{}/{}", "{} or {}", "{{{}, {}}}", '"{},{}"', '"({}, {})"', "{}-{}", "{}|{}"]


def verdicts(instance, text, **options):
    table = text.encode() if isinstance(text, str) else text
    return [cell.verdict for cell in audit(instance, table, **options).cells]


def worth(value):
    return Instance(1, [Target(1, [0, value])], [])


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_tie_passes_only_if_every_j_is_optimal(spelling):
    row = "n\\m,0,1,2,3\n2,0,{},{},2\n".format
    assert verdicts(T, row(0, spelling.format(1, 2))) == ["exact", "exact", "tie", "exact"]
    assert verdicts(T, row(spelling.format(0, 1), 1)) == ["exact", "wrong", "exact", "exact"]
    assert verdicts(T, row(0, spelling.format(2, 4)))[2] == "wrong"


@pytest.mark.parametrize("cell", ["1 or 2", "{1, 2}", "2/1"])
def test_a_tie_in_pasted_text(cell):
    assert verdicts(T, f"n\\m 0 1 2 3\n2 0 0 {cell} 2\n") == ["exact", "exact", "tie", "exact"]


def test_a_decimal_comma_is_no_tie():
    assert verdicts(T, "n\\m;0;1;2;3\n2;0,0;0,0;1,0;2,0\n") == ["exact"] * 4
    assert verdicts(T, "n\\m;0;1;2;3\n2;0;0;1,0;2\n")[2] == "wrong"
    with pytest.raises(InputError, match="--of v"):
        verdicts(T, "n\\m,1,2\n2,7/2,17/4\n")


def workbook(rows, pattern="General"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active.cell(len(rows), 2).number_format = pattern
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize("pattern", ["0.000000E+00", "0.0E+00", "0.00", "0.0%"])
def test_a_zero_has_the_digits_shown(pattern):
    assert verdicts(worth("0.9725"), workbook([["n", "Vbar"], [1, 0]], pattern)) == ["wrong"]


@pytest.mark.parametrize(
    ("truth", "printed", "verdict"),
    [
        ("790.571", "790.5700000000001", "rounded"),
        ("790.571", "7.905700000000000500e+02", "rounded"),
        ("790.581", "790.5700000000001", "wrong"),
        ("790.571", "790.5700000000000", "wrong"),
        ("790.571", "790.5700000000009", "wrong"),
        ("4.3", "4.000000000000001", "wrong"),
    ],
)
def test_the_double_of_a_rounded_number(truth, printed, verdict):
    assert verdicts(worth(truth), f"n,Vbar\n1,{printed}\n") == [verdict]


@pytest.mark.parametrize(
    "text", ["0,0.75,\n0,0.5,\n", "0,0.75,-\n0,0.5,-\n", ",0.75,1\n,0.5,0.5\n"]
)
def test_blanks_at_the_edge_of_a_bare_table_keep_their_place(text):
    coins = Instance(2, [Target("1/2", "j")], {"periods": 2})
    result = audit(
        coins,
        text.replace(",1\n", ",1.5\n").replace(".5,0.5", ".5,1").encode(),
        of="vbar",
        bare=True,
        rows="n",
    )
    assert (result.verdict, len(result.cells)) == ("holds", 4)


@pytest.mark.parametrize("separator", [",", "\t", "  "])
@pytest.mark.parametrize(("n", "m"), [("t={}", "x={}"), ("t: {}", "Seats: {}"), ("n = {}", "c={}")])
def test_labels_that_carry_a_name(separator, n, m):
    rows = [["", m.format(1), m.format(2)], [n.format(1), "4", "8"], [n.format(2), "4", "6"]]
    assert verdicts(T, "\n".join(map(separator.join, rows)), of="vbar") == ["exact"] * 4


@pytest.mark.parametrize("corner", ["n\\m", ""])
@pytest.mark.parametrize(
    "style", ["fancy_grid", "psql", "orgtbl", "grid", "rst", "presto", "double_grid", "pretty"]
)
def test_tables_drawn_with_lines(style, corner):
    text = tabulate([[1, 4, 8], [2, 4, 7]], [corner, 1, 2], tablefmt=style)
    assert verdicts(T, text, of="vbar", rows="n") == ["exact"] * 3 + ["wrong"]


@pytest.mark.parametrize(
    "table",
    ["n\\m,1,,3\n1,4,8,10\n", workbook([["n\\m", 1, None, 3], [1, 4, 8, 10]])],
    ids=["csv", "xlsx"],
)
def test_an_empty_heading_is_named(table):
    with pytest.raises(InputError, match="empty heading, the cell in line 1, column 3"):
        verdicts(T, table, of="vbar")
