from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given

import exact
from exact import InputError, Instance, Interval, Target
from proofs_check import audit, example
from proofs_check.auditing.judging import judge_value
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
def test_a_slip_is_named_and_not_applied(slip, cell, periods):
    result = audit(solved(4).instance, table(cell, periods), of="v", target=1)
    assert slip in [each.id for each in result.slips]
    assert result.verdict == "fails"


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


def test_a_fault_of_the_instance_is_not_laid_on_the_table():
    huge = Instance(10**6, [Target(1, "j**2")], {"periods": 100_000})
    with pytest.raises(InputError, match=r"^solving the instance: the limit on estimated work"):
        audit(huge, b"n,Vbar\n1,2.5")
