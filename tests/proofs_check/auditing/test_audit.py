from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given

import exact
from exact import InputError, Instance, Interval, Target
from proofs_check import audit, example
from proofs_check.auditing.printed_values import judge_value
from proofs_check.auditing.reading.printed_numbers import read_figure
from proofs_check.reproduction import printed_table
from tests import samples
from tests.samples import die, paper_with

PAPER = example("paper-4-2")


def table(cell, periods, units=5):
    rows = [["n\\m", *range(1, units + 1)]]
    rows += [[n, *(cell(n, m) for m in range(1, units + 1))] for n in periods]
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def test_the_cake_has_a_truncated_cell():
    result = audit(example("cake"), b"n,1,2,3,4\nVbar(n,4),1.7195,1.562,1.343,1")
    assert [cell.verdict for cell in result.cells] == ["rounded", "rounded", "truncated", "exact"]
    assert result.verdict == "holds"


def test_the_figures_that_circulate_for_the_die_are_wrong():
    assert audit(die(3), b"n,Vbar\n1,71/12").cells[0].verdict == "wrong"
    assert audit(die(6), b"n,Vbar\n1,142/27").cells[0].computed == Fraction(1709, 324)


def test_a_tie_does_not_fail_the_audit():
    targets = [Target(0.3, [0, 0.8, 1.3, 1.6]), Target(0.6, [0, 0.6, 0.9, 1.1])]
    results = [audit(Instance(3, targets, [0.9, 0.5]), b"n,m,i,k\n2,2,2,%d" % j) for j in range(4)]
    assert [each.cells[0].verdict for each in results] == ["wrong", "exact", "tie", "wrong"]
    assert [each.verdict for each in results] == ["fails", "holds", "holds", "fails"]


def test_an_irrational_tie_is_undecided(seqalloc):
    instance = Instance(2, [Target(1, "sqrt(2) * min(j, 1 + (j - 1)/2)")], [0.5])
    cells = [audit(instance, b"n,m,k\n1,2,%d" % j).cells[0] for j in range(3)]
    assert [cell.verdict for cell in cells] == ["wrong", "undecided", "undecided"]
    assert cells[0].loss.lo > 0
    assert seqalloc("audit", instance, "-", stdin="n,m,k\n1,2,1").code == 3


@pytest.mark.parametrize(
    ("printed", "lo", "hi", "verdict"),
    [
        ("1.5", "1.45", "1.55", "rounded"),
        ("1.5", "1.54", "1.56", "truncated"),
        ("1.5", "1.44", "1.46", "undecided"),
        ("1.5", "1.59", "1.6", "undecided"),
        ("1.5", "1.6", "1.61", "wrong"),
        ("3/2", "1.49", "1.51", "undecided"),
    ],
)
def test_an_enclosure_gets_a_verdict_only_if_all_of_it_does(printed, lo, hi, verdict):
    assert judge_value(read_figure(printed, "."), Interval(Fraction(lo), Fraction(hi))) == verdict


def test_a_cell_with_many_digits_is_solved_to_them():
    printed = b"n,Vbar\n1,2.63795036040133446123952126440304"
    assert audit(paper_with("1/(n+1)"), printed).verdict == "holds"
    assert audit(paper_with("1/(n+1)"), printed[:-1] + b"2").verdict == "fails"


def test_table_3_under_its_printed_label(seqalloc):
    Path("t.csv").write_text(printed_table(3))
    ran = seqalloc("audit", PAPER, "t.csv", "--target", 1, "--format", "json")
    assert (ran.code, [slip["id"] for slip in ran.json["slips"]]) == (1, ["transposed"])
    assert {"row", "column", "printed", "computed", "verdict"} <= ran.json["cells"][0].keys()
    assert "rows and columns are swapped" in seqalloc("audit", PAPER, "t.csv", "--target", 1).words
    assert seqalloc("audit", PAPER, "t.csv", "--target", 1, "--rows", "n").code == 0


def solved(periods):
    return exact.solve(paper_with({"periods": periods, "discount": 0.9}))


@pytest.mark.parametrize(
    ("slip", "cell", "periods"),
    [
        ("periods-from-0", lambda n, m: solved(4).v(n + 1, m, 1), range(4)),
        ("periods-backward", lambda n, m: solved(4).v(5 - n, m, 1), range(1, 5)),
        ("periods-backward-from-0", lambda n, m: solved(4).v(4 - n, m, 1), range(4)),
        ("one-period-more", lambda n, m: solved(5).v(n, m, 1), range(1, 6)),
        ("one-period-fewer", lambda n, m: solved(3).v(n, m, 1), range(1, 4)),
        ("targets-swapped", lambda n, m: solved(4).v(n, m, 2), range(1, 5)),
        ("periods-from-0+targets-swapped", lambda n, m: solved(4).v(n + 1, m, 2), range(4)),
    ],
)
def test_a_slip_is_named_and_its_option_applies_it(seqalloc, slip, cell, periods):
    Path("t.csv").write_bytes(table(cell, periods))
    command = ("audit", solved(4).instance, "t.csv", "--of", "v", "--target", 1)
    ran = seqalloc(*command, "--format", "json")
    assert ran.code == 1
    assert slip in [each["id"] for each in ran.json["slips"]]
    for each in ran.json["slips"]:
        assert seqalloc(*command, *each["option"].split()).code == 0


@pytest.mark.parametrize("salvage", [0, "m / 3"])
@pytest.mark.parametrize("counting", ["from-1", "from-0", "to-go", "to-go-from-0"])
def test_terminal_values_hide_no_slip_and_no_wrong_cell(counting, salvage):
    instance = Instance(5, PAPER.targets, {"periods": 3}, salvage=salvage)
    solution = exact.solve(instance)
    labels = {"from-1": [1, 2, 3, 4], "from-0": [0, 1, 2, 3], "to-go": [3, 2, 1, 0]}
    labels = labels.get(counting, [2, 1, 0])

    def cell(label, m):
        n = labels.index(label) + 1
        return solution.vbar(n, m) if n < 4 else Fraction(m, 3) * bool(salvage)

    printed = table(cell, labels)
    assert audit(instance, printed, of="vbar", counting=counting).verdict == "holds"
    if counting != "from-1":
        [slip] = audit(instance, printed, of="vbar").slips
        assert slip.option == f"--counting {counting}"
    result = audit(instance, printed + b"1", of="vbar", counting=counting)
    assert result.counts["wrong"] == 1


def test_rows_overrules_labels_that_name_their_axis():
    text = b",n=1,n=2\nm=1,1,1\nm=3,1,2\nm=6,1,2"
    assert audit(PAPER, text, target=1).slips[0].option == "--rows n"
    assert audit(PAPER, text, target=1, rows="n").verdict == "holds"


@pytest.mark.parametrize(
    ("printed", "tolerance", "verdict"),
    [
        ("160.79999999999998", None, "close"),
        ("1.607999999999999829e+02", None, "close"),
        ("1.6079999999999998290e+02", None, "wrong"),
        ("160.8000000001", None, "close"),
        ("160.8000000002", None, "wrong"),
        ("160.8000000001608", None, "close"),
        ("160.8000000001609", None, "wrong"),
        ("160.7999999998392", None, "close"),
        ("160.7999999998391", None, "wrong"),
        ("160.800000000000000000001000000", None, "wrong"),
        ("160.80002", None, "wrong"),
        ("160.80002", Fraction(1, 10**6), "close"),
        ("-160.8", Fraction(1, 2), "wrong"),
    ],
)
def test_close_at_the_ends_of_its_range(printed, tolerance, verdict):
    for sign in (1, -1):
        figure = read_figure(printed, ".")
        figure = figure._replace(value=sign * figure.value)
        assert judge_value(figure, sign * Fraction("160.8"), tolerance) == verdict


def test_an_enclosure_that_is_partly_close_is_undecided():
    figure, tolerance = read_figure("1.000", "."), Fraction(1, 10)
    verdicts = [
        judge_value(figure, Interval(Fraction(lo), Fraction(hi)), tolerance)
        for lo, hi in [("1.05", "1.11"), ("1.05", "1.12"), ("1.12", "1.13")]
    ]
    assert verdicts == ["close", "undecided", "wrong"]


def test_the_largest_error_is_rounded_up():
    result = audit(die(1), b"n,Vbar\n1,3.5431", tolerance=0.1)
    assert (result.verdict, result.largest_error) == ("holds", Fraction("0.013"))
    assert audit(die(1), b"n,Vbar\n1,3.535").largest_error == Fraction("0.01")


def test_slips_on_an_endless_horizon():
    solution = exact.solve(paper_with("1/(n+1)"))
    shifted = table(lambda n, m: f"{float(solution.vbar(n + 1, m).lo):.6f}", range(3))
    assert audit(solution.instance, shifted, of="vbar").slips[0].id == "periods-from-0"


@given(samples.instances())
def test_every_k_and_its_loss_agree_with_policy_evaluation(instance):
    solution, m = exact.solve(instance), instance.units
    if instance.horizon.periods is None or not instance.targets[0].probability:
        return
    for j in range(m + 1):
        [cell] = audit(instance, b"n,m,i,k\n1,%d,1,%d" % (m, j)).cells

        def policy(*state, j=j):
            return j if state == (1, m, 1) else solution.k(*state)

        lost = solution.value - exact.evaluate(instance, policy).value
        assert (cell.loss or 0) * instance.targets[0].probability == lost
        assert (cell.verdict == "wrong") == (lost > 0)


@pytest.mark.parametrize("format", ["csv", "markdown", "latex"])
def test_our_own_tables_audit_as_exact(seqalloc, format):
    Path("ours").write_text(seqalloc("solve", PAPER, "--format", format).out)
    ran = seqalloc("audit", PAPER, "ours", "--format", "json")
    assert ran.json["counts"]["exact"] == len(ran.json["cells"]) == 3 * 6 * 6 * 2
    assert (
        len(seqalloc("audit", PAPER, "ours", "--of", "k", "--format", "json").json["cells"]) == 72
    )


@pytest.mark.parametrize("format", ["table", "csv", "markdown", "latex"])
def test_every_format_shows_the_wrong_cell_and_its_loss(seqalloc, format):
    ran = seqalloc("audit", PAPER, "-", "--format", format, stdin="n,m,i,k\n2,4,1,2")
    assert ran.code == 1
    assert all(part in ran.out for part in ("wrong", "5053", "78125"))


@pytest.mark.long
def test_a_fault_of_the_instance_is_not_laid_on_the_table():
    huge = Instance(10**6, [Target(1, "j**2")], {"periods": 100_000})
    with pytest.raises(InputError, match=r"^solving the instance: the limit on estimated work"):
        audit(huge, b"n,Vbar\n1,2.5")
