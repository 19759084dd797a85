"""What `sweep`, `scan` and `verify` say is true as it stands."""

import pytest

import exact
from exact import Instance, Target
from proofs_check import certify, claim_regions, verify

BENT = Instance(2, [Target("1/2", "j**2*(a-0.5)+j")], ["a", 0.4], parameters={"a": 0.5})


def test_a_sweep_gives_the_range_of_each_hypothesis(seqalloc):
    said = seqalloc("sweep", BENT, "--vary", "a", "--format", "json").json
    met = [
        (x["hypothesis"], x["start"]["exact"], x["end"]["exact"])
        for x in said["hypothesis_regions"]
        if x["met"]
    ]
    assert met == [
        ("monotone-q", "0", "0"),
        ("monotone-q", "2/5", "1"),
        ("concave-rewards", "0", "1/2"),
        ("nondecreasing-rewards", "1/6", "1"),
    ]
    assert not any(said["hypotheses"].values())
    assert "concave-rewards is met on [0, 0.5], and BROKEN on (0.5, 1]" in (
        seqalloc("sweep", BENT, "--vary", "a").words
    )


def test_a_sweep_along_one_q_gives_them_too(seqalloc):
    ran = seqalloc("sweep", Instance(1, [Target(1, "j")], [0.8, 0.5]), "--vary", "q2")
    assert "monotone-q is met on [0, 0.8], and BROKEN on (0.8, 1]" in ran.words


def test_powers_along_a_sweep():
    swept = exact.sweep(BENT, "a")
    regions = claim_regions(swept, "q(1)**-1 >= 2 or q(1)**65 >= 1")
    assert [(x.verdict, str(x.end)) for x in regions][1:3] == [("holds", "1/2"), ("fails", "1")]
    with pytest.raises(exact.LimitError, match="exponent along a sweep is 1,000"):
        exact.sweep(Instance(1, [Target(1, "j*a**1001")], [], parameters={"a": 0}), "a")


def test_a_parameter_clashes_with_no_name_in_the_output(seqalloc):
    two = Instance(1, [Target(1, "j*a*b*verdict")], [], parameters={"a": 2, "b": 1, "verdict": 1})
    said = seqalloc("sweep", two, "--vary", "b", "--format", "json").json
    assert (said["symbol"], said["regions"][-1]["value"]["sympy"]) == ("b", "2*b")
    ran = seqalloc("scan", two, "--grid", "verdict=0:1:1", "--claim", "m < 0", "--format", "csv")
    assert ran.out.startswith("parameter verdict,verdict,witness")


def test_a_rate_is_stated_as_a_condition():
    said = verify(certify(Instance(1, [Target("1/(n+1)", "j/n")], {"then": 0.5}))).statement
    assert said.index("provided that after period") < said.index("it is established")
    assert "the last value holds up to the last q listed" in said
