"""Tables as people have them read the same as a clean one, or get a message that names why not."""

import datetime
import io
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact import InputError, Instance, Target
from proofs_check import audit, example
from tests.samples import die, unit_demand

PAPER = example("paper-4-2")
# Table 3, with k(2,4;1) = 3 misprinted as 2.
ROWS = [
    [1, 1, 1, 2, 2, 3],
    [2, 1, 2, 2, 2, 3],
    [3, 1, 2, 3, 4, 4],
    [4, 1, 2, 3, 4, 5],
    [5, 1, 2, 3, 4, 5],
    [6, 1, 2, 3, 4, 5],
]


def text(separator, corner="n\\m", before="", after="", cell="{}"):
    rows = [[corner, 1, 2, 3, 4, 5], *([row[0], *map(cell.format, row[1:])] for row in ROWS)]
    return "".join(f"{before}{separator.join(map(str, row))}{after}\n" for row in rows)


def workbook(rows, formats=(), offset=0, first_sheet=None):
    book = openpyxl.Workbook()
    sheet = book.active
    if first_sheet:
        for row in first_sheet:
            sheet.append(row)
        sheet = book.create_sheet("Results")
    for r, row in enumerate(rows, 1 + offset):
        for c, value in enumerate(row, 1 + offset):
            sheet.cell(r, c, value)
    for address, pattern in dict(formats).items():
        sheet[address].number_format = pattern
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


LONG = [(row[0], m, k) for row in ROWS for m, k in enumerate(row[1:], 1)]
GRID = [["n\\m", 1, 2, 3, 4, 5], *ROWS]
FORMS = {
    "csv": text(","),
    "tsv": text("\t"),
    "semicolons and decimal commas": text(";", cell="{},0"),
    "quoted": text('","', before='"', after='"'),
    "Excel's hint": "sep=;\n" + text(";"),
    "titles, gaps and a note": "Table 3,,\nM,5\n\n" + text(",", after="\n,,,") + "Source: ours\n",
    "indented, with empty columns": text(",", before=",,", after=",,"),
    "UTF-16 and CRLF": text("\t", after="\r").encode("utf-16"),
    "BOM": text(",").encode("utf-8-sig"),
    "legacy code page": ("Résultats\n" + text(";")).encode("cp1252"),
    "pasted": "Table 3. Optimal policy\n" + text("  ", "n \\ m") + "57\nSee page 3 for details.",
    "pasted, no corner": "m\n" + text(" ", "").replace("\n1 ", "\nn 1 "),
    "pasted, named indices": "m = 1 m = 2 m = 3 m = 4 m = 5\n"
    + "".join(f"n = {' '.join(map(str, row))}\n" for row in ROWS),
    "markdown": text(" | ", "n\\\\m", "| ", " |", "**{}**").replace("\n", "\n|:--|--:|-|\n", 1),
    "pandas": text(",", "m").replace("\n", "\nn,,,,,\n", 1),
    "latex": "\\begin{table}\\caption{Policy, $M = 5$}\n\\begin{tabular}{@{}l*{5}{r}@{}}\n\\toprule"
    + " & \\multicolumn{5}{c}{$m$} \\\\ \\cmidrule(lr){2-6} % units\n"
    + text(" & ", "$n$", after=" \\\\[2pt]", cell="${}$").replace("\n", "\n\\midrule\n", 1)
    + "\\bottomrule\\end{tabular}\\end{table}",
    "latex rows alone": text(" & ", "\\diagbox{$n$}{$m$}", after=" \\\\ \\hline"),
    "latex, as the paper": text("\t", "$n \\backslash m$", cell="\\textbf{{{}}}$^{{*}}$"),
    "xlsx": workbook(GRID),
    "xlsx, titled": workbook([["Table 3"], [], *GRID], offset=2, first_sheet=[["Read me"], ["x"]]),
    "long": "n,m,i,value\n" + "".join(f"{n},{m},1,{k}\n" for n, m, k in LONG),
    "long, reordered": "id;K;Units;Period;note\n"
    + "".join(f"7;{k};{m};{n};ok\n" for n, m, k in LONG),
    "long, with dittos": "n,m,k\n"
    + "".join(f"{n if m == 1 else ''},{m},{k}\n" for n, m, k in LONG),
}


def run(instance, table, **options):
    return audit(instance, table if isinstance(table, bytes) else table.encode(), **options)


@pytest.mark.parametrize("form", FORMS)
def test_a_planted_fault_is_found_with_its_loss(form):
    result = run(PAPER, FORMS[form], target=1)
    assert [(cell.n, cell.m, int(cell.printed[0])) for cell in result.cells] == LONG
    [wrong] = [cell for cell in result.cells if cell.verdict != "exact"]
    assert (wrong.n, wrong.m, wrong.verdict, wrong.computed) == (2, 4, "wrong", 3)
    solution = result.solution
    earned = Fraction(9, 5) + Fraction(4, 5) * solution.vbar(3, 2)
    assert wrong.loss == solution.v(2, 4, 1) - earned == Fraction(5053, 78125)
    assert result.slips == ()


NAMED = Instance(
    5,
    [
        Target(**{**t.to_dict(), "name": n})
        for t, n in zip(PAPER.targets, ["a b", "=1+1"], strict=True)
    ],
    {"then": 0.8},
)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("m,3,5\nk(m;1),2,2\nk(m;2),3,3", {}),
        ("m;3;5\nk(1,m;1);2;2\nk(1,m;2);3;3", {}),
        ("m 3 5\nk(m; 1) 2 2\nk(m; 2) 3 3", {}),
        ("3 5\nk(m;1) 2 2\nk(m;2) 3 3", {}),
        ("i\\m,3.0e+00,5.0\n1E+00,2,2\n2,3,3", {}),
        ("i\\m,3,5\n1,2,2\n2,3,3", {}),
        (",3,5\n1,2,2\n2,3,3", {"rows": "i"}),
        ("m,3,5\nTarget 1,2,2\ni=2,3,3", {}),
        ("m 3 5\na b 2 2\n=1+1 3 3", {}),
        ("m,3,5\nA B,2,2\n'=1+1,3,3", {}),
        ("m,k(m;1),k(m;2)\n3,2,3\n5,2,3", {}),
        ("m,1,2\n3,2,3\n5,2,3", {"period": 1}),
        ("n,i,3,5\n1,1,2,2\n1,2,3,3", {}),
    ],
)
def test_one_row_or_column_for_each_target(table, options):
    result = run(NAMED, table, **options)
    assert sorted((c.n, c.m, c.i) for c in result.cells) == [
        (1, 3, 1),
        (1, 3, 2),
        (1, 5, 1),
        (1, 5, 2),
    ]
    assert result.counts["exact"] == 4


def test_a_target_whose_name_is_a_number_is_found_by_name():
    instance = Instance(1, [Target(0.5, [0, 2], "2"), Target(0.5, [0, 1], "1")], [])
    table = "i\\m,1\n2,2\n1,1"
    with pytest.raises(InputError, match="give --labels names or --labels numbers"):
        run(instance, table, of="v")
    assert run(instance, table, of="v", labels="names").counts["exact"] == 2
    assert run(instance, table, of="v", labels="numbers").counts["wrong"] == 2


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        *[(p, "exact") for p in ("14/3", "28 / 6", "4 2/3", "4⅔", "$\\frac{14}{3}$", "4\\tfrac23")],
        *[(p, "rounded") for p in ("4.67", "4,67", "4{,}67", "4·67", "5", "467%", "0.467e1")],
        *[(p, "rounded") for p in ("$46.7\\times10^{-1}$", "46.7×10⁻¹", "4.67*", "4.666 667")],
        *[(p, "truncated") for p in ("4.66", "4.666…", "4", "4.6666666666666666666666666666")],
        *[(p, "wrong") for p in ("4.670", "4.68", "4.65", "71/12", "467/100", "−4.67", "4.0")],
    ],
)
def test_numbers_are_judged_at_their_printed_digits(printed, verdict):
    assert run(die(3), f"n;Vbar\n1;{printed}").cells[0].verdict == verdict


@pytest.mark.parametrize("printed", ["15,980.4", "15.980,4", "15 980,4", "15'980.4", "$15,980.4"])
def test_thousands(printed):
    instance = unit_demand(1, [1], ["15980.4"], [])
    assert run(instance, f"n\tVbar\n1\t{printed}").cells[0].verdict == "exact"


def test_a_comma_that_could_be_either_is_not_guessed():
    instance = unit_demand(1, [1], ["1.343"], [])
    with pytest.raises(InputError, match=r"'1,343'.*--decimal"):
        run(instance, "n\tVbar\n1\t1,343")
    assert run(instance, "n\tVbar\n1\t1,343", decimal="comma").verdict == "holds"
    assert run(instance, "n\tVbar\n1\t1,343", decimal="point").verdict == "fails"
    assert run(instance, "n;Vbar\n1;1,343").notes == ("Commas were read as decimal marks.",)


@pytest.mark.parametrize(
    ("value", "pattern", "printed", "verdict"),
    [
        (14 / 3, "General", "4.66666666666667", "rounded"),
        (14 / 3, "0.00", "4.67", "rounded"),
        (4.7, "#,##0.000", "4.700", "wrong"),
        (4.7, "0.###", "4.7", "rounded"),
        (14 / 3, "# ?/?", "14/3", "exact"),
        (14 / 3, "0.0%", "4.667", "rounded"),
        (14 / 3, "0.00E+00", "4.67", "rounded"),
        (14 / 3, '_("$"* #,##0.0_);[Red]\\(0\\)', "4.7", "rounded"),
        ("14/3", "@", "14/3", "exact"),
    ],
)
def test_a_sheet_is_judged_as_it_shows(value, pattern, printed, verdict):
    [cell] = run(die(3), workbook([["n", "Vbar"], [1, value]], {"B2": pattern})).cells
    assert (cell.printed, cell.verdict) == (printed, verdict)


def test_blanks_and_dashes_are_skipped_and_counted():
    result = run(PAPER, "n\\m,1,2,3,4,5\n1,1,,—,--,n/a\n2,1", target=1)
    assert (len(result.cells), result.skipped) == (2, 8)


def test_the_zeros_after_the_last_period_are_skipped():
    result = run(die(1), "n,Vbar\n1,3.5\n2,0")
    assert (result.verdict, result.skipped) == ("holds", 1)


def test_two_sheets_with_tables_need_a_choice():
    both = workbook(GRID, first_sheet=GRID[:2])
    with pytest.raises(InputError, match="--sheet"):
        run(PAPER, both, target=1)
    assert len(run(PAPER, both, target=1, sheet="Results").cells) == 30


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "no table"),
        ("n\\m,1,2\n", "no table"),
        ("n\\m,1,2\n1,-,\n", "no cell to compare"),
        ("n\\m,1,2\n70,1,1\n", "no period 70"),
        (",1,2\n1,1,1\n", "--rows"),
        ("n\\m,1,2\n1,1,x\n", "line 2, column '2': 'x' is not a number"),
        ("n\\m,1,2\n1,1,1.5\n", "--of v"),
        ("n\\m,1,2\n1,1,0,1,0\n", "under no heading"),
        ("n\\m,1,Z,3\n1,1,1,2\n", "heading 'Z'"),
        ("n\\m,1,2\n1,1,1\nl,1,2\n", "line 3: the label 'l'"),
        ("n\\m 1 2 3\n1 1 2\n", "fewer cells"),
        ("n\\m,1,2\n1,1,1\n\nn\\m,1,2\n1,1,2\n", "given twice"),
        ("1,1,1\nn\\m,1,2\n2,1,2\n", "line 1 looks like a row"),
        ("n\\n,1,2\n1,1,1\n", "two labels give n"),
        ("\\begin{tabular}{l}\\end{tabular}" * 2, "2 LaTeX tables"),
        ("n\\m,1\n1,1e999999999\n", "limit"),
        (workbook([["n\\m", 1], [1, datetime.date(2020, 7, 2)]]), "a date"),
        (workbook([["n\\m", 1], [1, "=1+0"]]), "without its result"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
        (b"%PDF-1.4", "paste"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(table, message):
    with pytest.raises(InputError, match=message):
        run(PAPER, table, target=1)


def test_a_table_of_k_must_say_its_target():
    with pytest.raises(InputError, match="--target"):
        run(PAPER, text(","))
    assert run(PAPER, "Table 3. k(n,m;1)\n" + text(",")).reading.endswith("target 1")


@given(st.sampled_from([form for form in FORMS.values() if isinstance(form, str)]), st.data())
def test_a_damaged_table_never_crashes(table, data):
    start = data.draw(st.integers(0, len(table)))
    junk = data.draw(st.text(',;\t|&\\{}"\n 0129nmik()/.-$', max_size=4))
    try:
        result = run(PAPER, table[:start] + junk + table[start + 2 :], target=1)
    except InputError:
        return
    assert result.cells
