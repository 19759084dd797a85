"""Tables over parameters: `scan --show`, `--decimals`, and their audit."""

import decimal
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Interval, Target
from exact.results.decimals import to_places
from proofs_check import audit, example, plot, scan
from tests.oracles import transcription

DIE = example("die")
COIN = Instance(2, [Target("p", [0, 3, 4])], {"periods": 3, "discount": 0.9}, parameters={"p": 0.5})


def value(p, units, periods):
    rewards = [[0, 3, 4, 4, 4]]
    return transcription(units, [p], rewards, [F(9, 10)] * (periods - 1) + [0])[0][0][-1]


def test_rows_run_over_parameters_units_and_periods_with_the_last_fastest():
    grid = {"p": (0.25, 0.5, 0.25), "units": "[4, 0, 1]", "periods": {"values": [1, 5]}}
    result = scan(COIN, grid, show=["Vbar(1,M)", "Vbar(2,M)", "p*M"])
    points = [(p, m, t) for p in (F(1, 4), F(1, 2)) for m in (4, 0, 1) for t in (1, 5)]
    assert [tuple(row.at.values()) for row in result.rows] == points
    assert [row.values for row in result.rows] == [
        (value(p, m, t), value(p, m, t - 1) if t > 1 else None, p * m) for p, m, t in points
    ]
    frame = result.to_frame()
    assert list(frame.columns) == ["p", "units", "periods", "Vbar(1,M)", "Vbar(2,M)", "p*M"]
    assert (
        audit(COIN, frame).verdict == audit(COIN, result.to_frame(floats=True)).verdict == "holds"
    )


def test_json_stays_exact_and_the_claim_is_optional(seqalloc):
    words = "scan", DIE, "--grid", "periods=[2, 3]", "--show", "Vbar(1,M)", "--decimals", "2"
    assert seqalloc(*words, "--format", "json").json["rows"] == [
        {"at": {"periods": "2"}, "values": ["17/4"]},
        {"at": {"periods": "3"}, "values": ["14/3"]},
    ]
    both = seqalloc(*words, "--claim", "Vbar(1,M) < 4.5", "--format", "csv")
    assert (both.code, both.out.split()[1:]) == (1, ["2,4.25,holds", "3,4.67,fails"])


def test_an_endless_horizon_is_cut_and_an_endless_sum_is_undecided(seqalloc):
    endless = example("paper-4-1")
    [row] = scan(endless, {"periods": "[2]"}, show="Vbar(1,M)").rows
    assert row.values == (exact.solve(Instance(5, endless.targets, [0.8])).value,)
    ran = seqalloc("scan", endless, "--grid", "units=[1]", "--show", "sum(n, q(n))")
    assert (ran.code, "undecided" in ran.out) == (3, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--grid", "units=[1]"], "give --claim or --show"),
        (["--grid", "units=[1]", "--show", "Vbar(n,M)"], "free index n"),
        (["--grid", "units=[1]", "--show", "Wbar(1,M)"], "give one with --rule"),
        (["--grid", "units=[1, 1]", "--show", "M"], "each once"),
        (["--grid", "units=[1.5]", "--show", "M"], "at units = 3/2"),
        (["--grid", "periods=[0]", "--show", "M"], "1 or more"),
        (["--grid", "units=[1]", "--show", "M", "--decimals", "-1"], "--decimals"),
    ],
)
def test_bad_input(seqalloc, options, message):
    ran = seqalloc("scan", DIE, *options)
    assert (ran.code, message in ran.err) == (2, True)


@given(st.integers(-(10**6), 10**6), st.sampled_from([1, 3, 8, 2000, 7919]), st.integers(0, 6))
def test_rounding_is_correct_on_halves_too(top, bottom, places):
    with decimal.localcontext(prec=60, rounding=decimal.ROUND_HALF_UP):
        expected = (decimal.Decimal(top) / bottom).quantize(decimal.Decimal(1).scaleb(-places))
    cell = to_places(F(top, bottom), places)
    assert (cell.content, cell.content.as_tuple().exponent, cell.mark) == (expected, -places, "")


def test_a_digit_that_bounds_do_not_decide_is_refined_or_marked(seqalloc):
    assert to_places(Interval(F("0.1249"), F("0.1251")), 2).mark == "?"
    assert isinstance(to_places(Interval(F(1), F(2)), 2).content, Interval)
    root = Instance(1, [Target(1, "sqrt(2*j)")], [])
    ran = seqalloc("solve", root, "--value", "--digits", "2", "--decimals", "30")
    assert "≈ 1.414213562373095048801688724210\n" in ran.out
    half = seqalloc(
        "scan", root, "--grid", "units=[1]", "--show", "Vbar(1,1)**2/16", "--decimals", "2"
    )
    assert "0.13?" in half.out
    assert "do not decide the last digit" in half.words


def test_the_plot_has_labelled_axes():
    result = scan(COIN, {"periods": (1, 4, 1)}, show="Wbar(1,M)/Vbar(1,M)", rule=["1", "m"])
    [axes] = plot(result).axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("periods", "Wbar(1,M)/Vbar(1,M)")
    assert [list(line.get_ydata()) for line in axes.lines] == [
        [float(row.values[at]) for row in result.rows] for at in (0, 1)
    ]


COLUMNS = {"T": "periods", "best": "Vbar(1,M)", "loss": "1 - Wbar(1,M)/Vbar(1,M)"}
PAPERS = [
    "Table 3\nT,best,loss,seconds\n2,4.25,17.6%,0.1\n3,4.67,25%,0.2",
    "T;best;loss\n2;4,25;0,176\n3;4,67;0,25",
    "T    best   loss\n2    4.25   0.176\n3    4.67   1/4",
    r"\begin{tabular}{rrr} $T$ & \textbf{best} & loss \\ \hline 2 & $4.25$ & 17.6\% \\"
    r"3 & \textbf{4.67} & 25\% \\ \end{tabular}",
]


@pytest.mark.parametrize("table", PAPERS)
def test_a_papers_table(table):
    result = audit(DIE, table.encode(), columns=COLUMNS, rule="m")
    assert (result.verdict, len(result.cells)) == ("holds", 4)
    wrong = audit(DIE, table.replace("67", "76").encode(), columns=COLUMNS, rule="m")
    [cell] = (cell for cell in wrong.cells if cell.verdict == "wrong")
    assert (cell.at, cell.expression, cell.computed) == ({"periods": 3}, "Vbar(1,M)", F(14, 3))


def test_a_two_way_table_and_labels_that_are_printed_once():
    figures = [f"{float(value(F(1, 2), m, t)):.4f}" for m in (1, 2) for t in (2, 3)]
    two_way = "units\\periods,2,3\n1,{},{}\n2,{},{}".format(*figures)
    nested = 'units,periods,"Vbar(1,M)"\n1,2,{}\n,3,{}\n2,2,{}\n,3,{}'.format(*figures)
    for result in (audit(COIN, two_way.encode(), of="Vbar(1,M)"), audit(COIN, nested.encode())):
        assert (result.verdict, len(result.cells)) == ("holds", 4)


def test_what_an_audit_cannot_read_it_names(seqalloc):
    table = PAPERS[0].encode()
    assert "'seconds'" in " ".join(audit(DIE, table, columns=COLUMNS, rule="m").notes)
    for columns, message in (
        (COLUMNS, "give one with --rule"),
        ({"T": "periods", "bets": "Vbar(1,M)"}, "did you mean 'best'"),
        ({"T": "periods"}, "no column holds values"),
        ({"T": "n", "best": "Vbar(1,M)"}, "role beside a parameter"),
    ):
        with pytest.raises(InputError, match=message):
            audit(DIE, table, columns=columns)
    roles = "--column", "T=periods", "--column", "best=if(M == 1, Vbar(1,M), 0)"
    assert seqalloc("audit", DIE, "-", *roles, stdin=table).code == 0


@pytest.mark.parametrize(
    ("header", "cells", "noted"),
    [("2,3,", 2, ""), ("２,３", 2, ""), (",3", 1, "column 2"), ("2,more", 1, "more")],
)
def test_a_two_way_table_with_untidy_headings(header, cells, noted):
    table = f"units\\periods,{header}\n1,4.25,4.67\n".encode()
    result = audit(DIE, table, of="Vbar(1,M)")
    assert (result.verdict, len(result.cells)) == ("holds", cells)
    assert noted in " ".join(result.notes)
