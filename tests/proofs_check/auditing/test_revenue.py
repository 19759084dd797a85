"""Protection levels, bid prices and posted prices: as `solve` gives them, and as students do."""

import json
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
import pytest

import exact
from exact import Instance, Target
from proofs_check import audit, example, plot
from tests import samples
from tests.brute_force import Truth


def seats(units, periods):
    targets = [Target(0.3, [0, 200], "full"), Target(0.6, [0, 100], "discount")]
    return Instance(units, targets, {"periods": periods})


@pytest.mark.parametrize(
    ("units", "periods", "levels"),
    [
        (3, 4, dict(enumerate([2, 1, 1, 0], 1))),
        (8, 12, dict(enumerate([7, 7, 6, 5, 5, 4, 3, 3, 2, 1, 1, 0], 1))),
        (100, 200, {1: 100, 50: 96, 100: 64, 150: 32, 200: 0}),
    ],
)
def test_known_levels(seqalloc, units, periods, levels):
    for options in ([], ["--policy"]):
        said = seqalloc(
            "solve", seats(units, periods), "--protection", *options, "--format", "json"
        )
        assert {n: said.json["periods"][n - 1]["protection"] for n in levels} == {
            n: [0, level] for n, level in levels.items()
        }


def test_known_bid_prices(seqalloc):
    said = seqalloc("solve", seats(8, 12), "--bid-prices", "--format", "json").json["periods"]
    assert said[0]["bid_prices"][0] == "24717524751/125000000"
    assert said[9]["bid_prices"][:3] == ["144", "96", "0"]


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex"])
def test_every_format_and_the_pictures(seqalloc, form):
    options = "--protection", "--bid-prices", "--format", form, "--plot", "out.svg"
    said = seqalloc("solve", seats(8, 12), *options).out
    assert ("level" in said, "144" in said) == (True, True)
    assert "Protection levels" in Path("out.svg").read_text()
    assert "closed" in seqalloc("solve", priced_late(), "--format", form).out
    assert plot(exact.solve(priced_late())).axes[0].get_title() == "The price to post"


def priced_late():
    return Instance(1, None, {"periods": 3}, prices=[{"price": [2, 2, 9], "chance": 1}])


def test_a_large_instance_shows_its_levels_as_runs(seqalloc):
    said = seqalloc("solve", example("revenue")).words
    assert ("1-44 100" in said, "1-200 0" in said, "k(n,m;1)" in said) == (True, True, False)


def can_be_level(truth, n, i, level):
    later = range(level + 1, truth.units + 1)
    return 0 in truth.optimal(n, level, i) and all(truth.optimal(n, m, i)[-1] for m in later)


def test_levels_their_marks_and_their_audits_against_brute_force():
    remarks = set()
    for seed in range(150):
        document = samples.wider_document(Random(seed))
        instance, truth = exact.loads(json.dumps(document)), Truth.of(document)
        solution = exact.solve(instance)
        for n, i, level, remark in solution.protection_levels().itertuples(index=False):
            ks = [truth.k(n, m, i) for m in truth.amounts]
            assert level == max(m for m, k in enumerate(ks) if not k)
            assert ("not monotone" in remark) == (ks != sorted(ks))
            assert ("tie" in remark) == (len(truth.optimal(n, level, i)) > 1)
            remarks.add(remark)
            for printed in truth.amounts if n == 1 else ():
                table = f"n,i,level\n1,{i},{printed}".encode()
                verdict = audit(instance, table).verdict
                assert (verdict == "holds") == can_be_level(truth, n, i, printed)
        for n, m, price in solution.bid_prices().itertuples(index=False):
            assert price == truth.kept(n, m) - truth.kept(n, m - 1)
    assert remarks >= {"", "tie", "not monotone"}


def test_a_level_that_an_enclosure_cannot_settle(seqalloc):
    tied = Instance(1, [Target(1, [0, "sqrt(2)"])], {"periods": 2})
    ran = seqalloc("solve", tied, "--protection", "--format", "json")
    assert (ran.code, ran.json["periods"][0]["protection"]) == (3, [None])
    assert "0..1?" in seqalloc("solve", tied, "--protection").words
    assert audit(tied, b"n,level\n1,1").verdict == "undecided"


def student_values(units, periods, step):
    values = np.zeros((periods + 2, units + 1))
    for t in range(periods, 0, -1):
        for x in range(1, units + 1):
            values[t, x] = values[t + 1, x] + step(values[t + 1, x] - values[t + 1, x - 1])
    return values


def student_tables(kind):
    """As a float program prints them, with the instance that they are for."""
    periods = pd.Index(range(1, 13), name="period")
    if kind == "price":
        menu = {10: 0.2, 7: 0.25, 6: 0.5, 4: 0.9}
        values = student_values(4, 6, lambda bid: max(c * (p - bid) for p, c in menu.items()))
        best = [
            [max(menu, key=lambda p: menu[p] * (p - bid)) for bid in row]
            for row in np.diff(values[2:])
        ]
        return example("prices"), pd.DataFrame(best, index=periods[:6], columns=range(1, 5))
    values = student_values(8, 12, lambda bid: 0.3 * max(0, 200 - bid) + 0.6 * max(0, 100 - bid))
    bids = pd.DataFrame(np.diff(values[2:]), index=periods, columns=range(1, 9))
    levels = pd.DataFrame(
        {"full": (bids >= 200).sum(axis=1), "discount": (bids >= 100).sum(axis=1)}
    )
    return seats(8, 12), bids.round(2) if kind == "bid-price" else levels


PRINTS = [
    str,
    pd.DataFrame.to_csv,
    pd.DataFrame.to_markdown,
    lambda frame: frame.T.rename_axis(None, axis=1).to_csv(
        index_label="" if "full" in frame else "m"
    ),
]


@pytest.mark.parametrize("kind", ["protection", "bid-price", "price"])
@pytest.mark.parametrize("form", range(len(PRINTS)))
def test_a_students_table_passes_and_a_planted_error_is_named(kind, form):
    instance, frame = student_tables(kind)
    with pd.option_context("display.width", 300, "display.max_columns", 30):
        result = audit(instance, PRINTS[form](frame).encode(), of=kind)
        assert (result.verdict, len(result.cells)) == ("holds", frame.size)
        frame.iloc[2, 1] += 1
        result = audit(instance, PRINTS[form](frame).encode(), of=kind)
    [wrong] = [cell for cell in result.cells if cell.verdict == "wrong"]
    assert (wrong.n, wrong.i if kind == "protection" else wrong.m, result.slips) == (3, 2, ())
    assert audit(instance, frame, of=kind).counts["wrong"] == 1
    assert audit(instance, frame.to_numpy(), of=kind, rows="n").counts["wrong"] == 1


@pytest.mark.parametrize("columns", [["class 1", "class 2"], [200, 100], ["y1", "y2"], [1, 2]])
def test_the_ways_to_label_a_class(columns):
    instance, frame = student_tables("protection")
    table = frame.set_axis(columns, axis=1).to_csv().encode()
    assert audit(instance, table, of="protection").counts["exact"] == 24


@pytest.mark.parametrize(
    ("kind", "slip", "change"),
    [
        ("protection", "booking-limits", lambda frame: 8 - frame),
        ("protection", "level-plus-1", lambda frame: frame + 1),
        ("protection", "level-minus-1", lambda frame: (frame - 1).clip(0)),
        ("protection", "next-class", lambda frame: frame.shift(-1, axis=1, fill_value=8)),
        ("bid-price", "period-before", lambda frame: frame.shift(1, fill_value=7)),
        ("bid-price", "period-after", lambda frame: frame.shift(-1, fill_value=0)),
        ("bid-price", "upward", lambda frame: frame.set_axis(range(8), axis=1)),
    ],
)
def test_each_slip_is_named_and_can_be_applied(seqalloc, kind, slip, change):
    instance, frame = student_tables(kind)
    change(frame).to_csv("table.csv")
    ran = seqalloc("audit", instance, "table.csv", "--of", kind, "--format", "json")
    assert (ran.code, slip in [each["id"] for each in ran.json["slips"]]) == (1, True)
    assert seqalloc("audit", instance, "table.csv", "--as", slip).code == 0


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [("8", "exact"), ("4", "tie"), ("3", "wrong"), ("closed", "wrong"), ("5", "wrong")],
)
def test_a_price_passes_if_it_is_optimal(printed, verdict):
    menu = [{"price": p, "chance": c} for p, c in [(8, "1/4"), (4, "1/2"), (3, "1/2")]]
    instance = Instance(1, None, {"periods": 1}, prices=menu)
    assert audit(instance, f"n,m,price\n1,1,{printed}".encode()).cells[0].verdict == verdict


@pytest.mark.parametrize(
    ("instance", "options"),
    [(seats(3, 4), ["--protection"]), (seats(3, 4), ["--bid-prices"]), (priced_late(), [])],
)
def test_our_own_tables_pass(seqalloc, instance, options):
    Path("own.csv").write_text(seqalloc("solve", instance, *options, "--format", "csv").out)
    assert seqalloc("audit", instance, "own.csv").code == 0


def test_a_column_of_prices_beside_values_is_passed_over():
    result = audit(seats(3, 4), b"n,m,price,value\n4,1,100,120", of="vbar")
    assert (result.verdict, len(result.cells)) == ("holds", 1)
