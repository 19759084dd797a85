from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import pytest
import sympy
from hypothesis import given

import exact
from exact import Instance, Target
from proofs_check import check, check_sweep, example
from tests import samples


def test_the_command(seqalloc):
    ran = seqalloc("sweep", example("paper-4-1"), "--vary", "then", "--format", "json")
    data = ran.json
    assert (ran.code, len(data["breakpoints"])) == (0, 24)
    assert {"exact": "40/51", "approx": "0.784313725490196", "region": 9}.items() <= data[
        "breakpoints"
    ][8].items()
    assert [region["has_own_value"] for region in data["regions"]].index(True) == 9
    assert data["regions"][9]["vbar"][1] == {
        "sympy": "7/(10 - 4*a)",
        "latex": "\\frac{7}{10 - 4 a}",
    }
    regions = exact.sweep(example("paper-4-1"), "then").regions
    for shown, region in zip(data["regions"], regions, strict=True):
        assert sympy.cancel(sympy.sympify(shown["value"]["sympy"]) - region.vbar(1, 5)) == 0


@pytest.mark.parametrize("format", ["table", "csv", "markdown", "latex"])
def test_every_format_has_the_breakpoints(seqalloc, format):
    assert (
        "10/39" in seqalloc("sweep", example("paper-4-1"), "--vary", "then", "--format", format).out
    )


def test_the_plot(seqalloc):
    assert seqalloc("sweep", example("die"), "--vary", "discount", "--plot", "p.svg").code == 0
    assert "The regions of each period" in Path("p.svg").read_text()


def test_paper_gives_the_range_of_table_2(seqalloc):
    assert "alpha in [40/51, (25*sqrt(457) - 395)/162)" in seqalloc("paper").words


LUMPY = [Target("1/2", [0, 1, 1, 2]), Target("1/2", [0, 2, 2, 4])]


@pytest.mark.parametrize("claim", ["lemma3", "theorem2"])
def test_a_failure_along_the_range_comes_with_a_witness_that_check_confirms(claim):
    result = check_sweep(exact.sweep(Instance(3, LUMPY, [1, 0.5]), "q2"))[claim]
    low = F(result.witness.condition.split()[3])
    assert result.verdict == "fails"
    assert check(Instance(3, LUMPY, [1, low], result.witness.raised), claim).verdict == "fails"


@given(samples.instances(units=3, targets=2).filter(lambda instance: instance.units))
def test_what_holds_along_the_range_holds_at_samples(instance):
    result = check_sweep(exact.sweep(Instance(instance.units, instance.targets, 0.5), "then"))
    if result.hypotheses["concave-rewards"]:
        assert result.verdict == "holds"
    for claim in (each.id for each in result.claims if each.verdict == "holds"):
        for low, high in pairwise([F(1, 9), F(1, 2), F(2, 3), F(9, 10), F(99, 100)]):
            assert (
                check(Instance(instance.units, instance.targets, low, high), claim).verdict
                == "holds"
            )


def test_zero_has_a_policy_of_its_own():
    swept = exact.sweep(Instance(3, [Target(1, [0, 1, 1, 2])], [1]), "q2")
    assert [(str(region), region.k(1, 3, 1)) for region in swept.regions[:1]] == [("[0, 0]", 0)]
    assert check_sweep(swept)["theorem2"].witness.strict is False
