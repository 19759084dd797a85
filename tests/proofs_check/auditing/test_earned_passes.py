"""A table is read in one way, as a whole, and a pass accounts for all that its reader sees."""

import io
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pytest

from exact import InputError, Instance, Target
from proofs_check import audit
from proofs_check.auditing import judging
from tests import planted_tables
from tests.samples import unit_demand

TWO_FARES = unit_demand(3, [0.3, 0.4], [2000, 900], {"periods": 3})
VALUES = [[0, 1490.4, 2426.4, 2880], [0, 1272, 1920, 1920], [0, 960, 960, 960]]
# The late ones have targets called m, V or total, in tables of one column.
SEEDS = [*range(400), 5186, 5741, 6454, 8998, 13449, 16562, 19153]
STATES = [(n, m, x) for n, row in enumerate(VALUES, 1) for m, x in enumerate(row)]


def three_classes(fares, names=(None, None, None)):
    each = zip([0.2, 0.3, 0.4], fares, names, strict=True)
    return Instance(6, [Target(r, [0, fare], name) for r, fare, name in each], {"periods": 8})


def wrong_states(result):
    return [(cell.n, cell.m, cell.i) for cell in result.cells if cell.verdict == "wrong"]


def test_a_true_table_passes_and_one_with_a_planted_error_never_does():
    found = {seed: planted_tables.outcomes(seed) for seed in SEEDS}
    assert [seed for seed, pair in found.items() if not planted_tables.is_earned(*pair)] == []
    assert Counter(found.values())["holds", "fails"] > 300


@pytest.mark.parametrize(
    ("rows", "wrong"),
    [
        (r"1 & \multicolumn{3}{c}{0} \\ 2 & 0 & 1 & 1", [(1, 2, 2), (1, 3, 2)]),
        (r"1 & 0 & \multicolumn{2}{c}{1} \\ 2 & 0 & 1 & 1", []),
        (r"2 & \multirow{2}{*}{0} & 1 & 1 \\ 3 & & 1 & 1", [(3, 1, 2)]),
        (r"2 & & 1 & 1 \\ 3 & \multirow{-2}{*}{1} & 1 & 1", [(2, 1, 2)]),
    ],
)
def test_a_cell_speaks_for_all_that_it_spans(rows, wrong):
    table = rf"\begin{{tabular}}{{rrrr}} n/m & 1 & 2 & 3 \\ {rows} \end{{tabular}}"
    result = audit(TWO_FARES, table.encode(), target=2)
    assert (wrong_states(result), len(result.cells)) == (wrong, 6)


def workbook(rows, merged):
    """Merged as a spreadsheet does it, which keeps the values underneath."""
    book, plain, file = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in [["n\\m", 1, 2, 3], *rows]:
        book.active.append(row)
    book.save(plain)
    merge = f'</sheetData><mergeCells><mergeCell ref="{merged}"/></mergeCells>'.encode()
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", merge))
    return file.getvalue()


@pytest.mark.parametrize(
    ("rows", "merged", "wrong"),
    [
        ([[1, 0, 1, 1]], "B2:D2", [(1, 2, 2), (1, 3, 2)]),
        ([[1, 0, 1, 7]], "C2:D2", []),
        ([[2, 0, 1, 1], [3, 1, 1, 1]], "B2:B3", [(3, 1, 2)]),
    ],
)
def test_only_what_a_sheet_shows_counts(rows, merged, wrong):
    assert wrong_states(audit(TWO_FARES, workbook(rows, merged), target=2)) == wrong


@pytest.mark.parametrize(
    ("instance", "table", "wrong"),
    [
        (three_classes([10, 5, 2]), "period,10,5,2\n1,0,2,2", [3]),
        (three_classes([10, 5, 2]), "period,10,5,2\n1,0,2,6", []),
        (three_classes([300, 200, 100], "YNQ"), "Y,N,Q\n0,1,5", [2]),
        (three_classes([300, 200, 100], "YNQ"), "Y,N,Q\n0,2,5", []),
        (three_classes([300, 200, 100], "YMQ"), "period,Y,M,Q\n1,0,2,5", []),
    ],
)
def test_the_labels_of_an_axis_are_all_read_in_one_way(instance, table, wrong):
    result = audit(instance, table.encode(), of="protection")
    assert ([i for _, _, i in wrong_states(result)], len(result.cells)) == (wrong, 3)


def test_a_class_called_m_is_no_index_in_a_table_of_k():
    result = audit(three_classes([300, 200, 100], "YMQ"), b"period,Y,M,Q\n1,1,1,1", of="k")
    assert (result.verdict, [cell.i for cell in result.cells]) == ("holds", [1, 2, 3])


def test_two_readings_that_disagree_are_refused_with_the_flag_that_chooses(seqalloc):
    instance, table = three_classes([3, 2, 1]), "period,3,2,1\n1,0,2,5"
    command = ["audit", instance, "-", "--of", "protection"]
    refused = seqalloc(*command, stdin=table)
    assert refused.code == 2
    assert "give --labels numbers or --labels fares" in " ".join(refused.err.split())
    assert seqalloc(*command, "--labels", "fares", stdin=table).code == 0
    assert seqalloc(*command, "--labels", "numbers", stdin=table).code == 1


def test_a_price_that_is_none_or_fits_two_entries():
    menu = [{"price": "6.49", "chance": "1/2"}, {"price": "5.99", "chance": "3/4"}]
    instance = Instance(1, None, {"periods": 1}, prices=menu)
    assert audit(instance, b"n,m,price\n1,1,none").verdict == "fails"
    assert "fit several entries of the menu: 1" in audit(instance, b"n,m,price\n1,1,6").notes[0]


def lines(pattern, rows):
    return "".join(pattern.format(*row) + "\n" for row in rows)


NUMBERED = list(enumerate(VALUES, 1))
PRINTS = {
    "lists": lines("{1}", NUMBERED),
    "lists by day": lines("Day  {}: {}", NUMBERED),
    "a list of arrays": repr([np.array(row, float) for row in VALUES]),
    "days": ",0,1,2,3\n" + lines("day {},{},{},{},{}", ([n, *row] for n, row in NUMBERED)),
    "np.float64": "n,m,value\n" + lines("{},{},np.float64({})", STATES),
    "tibble": "# A tibble: 12 × 3\n       n     m value\n   <int> <int> <dbl>\n"
    + lines("{:2} {:5} {:5} {:5}", ([at, *state] for at, state in enumerate(STATES, 1))),
    "polars": "shape: (12, 3)\n┌─────┬─────┬────────┐\n│ n   ┆ m   ┆ value  │\n"
    "│ --- ┆ --- ┆ ---    │\n│ i64 ┆ i64 ┆ f64    │\n╞═════╪═════╪════════╡\n"
    + lines("│ {:<3} ┆ {:<3} ┆ {:<6} │", STATES)
    + "└─────┴─────┴────────┘\n",
    "headings with spaces": "n   units left   value   best offer\n"
    + lines("{}   {:10}   {:6}   2000", STATES),
}


@pytest.mark.parametrize("name", PRINTS)
def test_ordinary_prints_are_read(name):
    options = {"of": "vbar", "rows": "n" if "list" in name or name == "days" else None}
    result = audit(TWO_FARES, PRINTS[name].encode(), **options)
    assert (result.verdict, len(result.cells)) == ("holds", 12)
    changed = audit(TWO_FARES, PRINTS[name].replace("1272", "1279").encode(), **options)
    assert wrong_states(changed) == [(2, 1, None)]


def test_a_heading_with_a_space_that_cannot_be_read_is_named_as_the_cause():
    with pytest.raises(InputError, match="a heading has a space in it"):
        audit(TWO_FARES, b"seats value best offer\n1 1490.4 2000\n2 2426.4 900", of="vbar")


@pytest.mark.parametrize(
    ("slip", "states"),
    [
        ("costs", [(n, m, -x) for n, m, x in STATES]),
        ("units-sold", [(n, 3 - m, x) for n, m, x in STATES]),
    ],
)
def test_costs_and_units_sold_are_wrong_and_the_slip_is_named(slip, states):
    table = ("n,m,Vbar\n" + lines("{},{},{}", states)).encode()
    result = audit(TWO_FARES, table)
    assert (result.verdict, [each.id for each in result.slips]) == ("fails", [slip])
    assert audit(TWO_FARES, table, printed_as=slip).verdict == "holds"


def test_the_search_for_slips_does_not_try_every_pair_of_targets(monkeypatch):
    count, judge, judged = 80, judging.judge, []
    instance = unit_demand(3, ["1/100"] * count, range(count, 0, -1), {"periods": 3})
    table = "n,i,level\n" + lines("3,{},{}", [(i, 0) for i in range(1, count)] + [(count, 2)])
    monkeypatch.setattr(judging, "judge", lambda *cell: judged.append(cell) or judge(*cell))
    assert audit(instance, table.encode()).counts["wrong"] == 1
    assert 0 < len(judged) < count * (count - 1) / 2


def test_a_late_period_of_a_large_instance_is_solved_alone():
    instance = unit_demand(100, ["1/20"] * 10, range(10, 0, -1), {"periods": 3000})
    result = audit(instance, b"n,i,level\n2990,1,0")
    assert (result.verdict, result.solution.periods) == ("holds", range(2989, 2992))
