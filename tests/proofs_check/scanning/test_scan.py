"""`scan`, and `sweep` along a parameter of the instance's own."""

import json
import re
from fractions import Fraction as F
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, Target
from proofs_check import check, claim_regions, example, scan
from proofs_check.scanning import bounded_doubles
from proofs_check.scanning.grids import Doubles, read_axes
from tests import conjectures
from tests.samples import states, wider_document

MONOTONE = "k(n,m,i) <= k(n,m+1,i)"
seeds = st.integers(0, 10**9)


def with_a_parameter(rng, horizons=("finite",)):
    document = wider_document(rng, horizons) | {"parameters": {"a": "1/2"}}
    target = document["targets"][0]
    holder, key, value = rng.choice(
        [
            (target, "probability", "a/2"),
            (target, "rewards", "j * (3*a - j/2) / (1 + a)"),
            (target, "survival", "1 - a**(j+1)"),
            (document, "salvage", "a * m - 1"),
            (document["horizon"], "q", ["a", "1/2"]),
            (
                document["horizon"],
                *(("then", ["a/2", 1]) if "cyclic" in horizons else ("q", ["1-a"])),
            ),
        ]
    )
    holder[key] = value
    return exact.loads(json.dumps(document))


def a_claim(rng):
    claim = rng.choice(
        [MONOTONE, "corollary", "lemma2", *[conjectures.statement(rng, depth=1)] * 4]
    )
    return re.sub(r"\b([rR])\(", r"\1(1,", claim)


def test_some_of_the_bombers_counterexamples(seqalloc):
    grids = "--grid", "miss=0.828:0.83:0.001", "--grid", "meet=0.82:0.84:0.001"
    ran = seqalloc(
        "scan",
        example("bomber"),
        *grids,
        "--claim",
        MONOTONE,
        "--plot",
        "m.svg",
        "--format",
        "json",
    )
    [failure] = ran.json["failures"]
    assert (ran.code, ran.json["points"], ran.json["holds"], ran.json["undecided"]) == (
        1,
        63,
        62,
        [],
    )
    assert failure["at"] == {"miss": "829/1000", "meet": "83/100"}
    assert failure["witness"]["statement"] == "k(1,87;1) <= k(1,88;1)"
    assert "fails at 1" in Path("m.svg").read_text()


@given(seeds)
@pytest.mark.filterwarnings("ignore::exact.InputWarning")
def test_a_scan_agrees_with_check_at_every_point(seed):
    rng = Random(seed)
    instance, claim = with_a_parameter(rng), a_claim(rng)
    result, values = scan(instance, {"a": (0, 1, "1/4")}, claim), [F(t, 4) for t in range(5)]
    verdicts = [check(instance.with_parameters(a=a), claim).verdict for a in values]
    assert [at["a"] for at, _ in result.failures] == [
        a for a, x in zip(values, verdicts, strict=True) if x == "fails"
    ]
    assert result.holds == verdicts.count("holds")


@given(seeds)
def test_the_doubles_enclose_the_truth(seed):
    instance = with_a_parameter(Random(seed))
    data = Doubles(instance, read_axes(instance, {"a": ("1/3", "1/3", 1)})).at(0)
    lo, hi = bounded_doubles.solve({name: np.asarray(x)[..., None] for name, x in data.items()})
    truth = exact.solve(instance.with_parameters(a="1/3"))
    for n, m, i in states(instance, truth.periods):
        assert F(lo["V"][0, n - 1, m, i - 1]) <= truth.v(n, m, i) <= F(hi["V"][0, n - 1, m, i - 1])
        assert F(lo["Vbar"][0, n - 1, m]) <= truth.vbar(n, m) <= F(hi["Vbar"][0, n - 1, m])
        assert lo["k"][0, n - 1, m, i - 1] <= truth.k(n, m, i) <= hi["k"][0, n - 1, m, i - 1]


def test_a_difference_that_doubles_cannot_see():
    instance = Instance(1, [Target(1, [0, "1 + a"])], [1], salvage=[0, 1], parameters={"a": 0})
    result = scan(instance, {"a": ("-1e-30", "1e-30", "1e-30")}, "k(2,1,1) == 0", jobs=2)
    assert ([at["a"] for at, _ in result.failures], result.holds) == ([F(1, 10**30)], 2)


def test_ctrl_c_leaves_the_points_so_far(seqalloc, monkeypatch):
    def two_batches(work, batches, *_):
        yield work(next(batches))
        raise KeyboardInterrupt

    monkeypatch.setattr("proofs_check.scanning.scanner.in_order", two_batches)
    ran = seqalloc(
        "scan", example("bomber"), "--grid", "meet=0:0.5:0.0001", "--claim", "k(n,m,i) <= m"
    )
    assert (ran.code, ran.out.startswith("Interrupted after 512 points")) == (130, True)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ("miss=0:2:1", "at miss = 2: .*survival"),
        ("miss=0:1:0.3", "the step"),
        ("mis=0:1:1", "mean 'miss'"),
        ("miss=0:1", "a step"),
    ],
)
def test_a_bad_grid(grid, message):
    name, _, numbers = grid.partition("=")
    with pytest.raises(InputError, match=message):
        scan(example("bomber"), {name: numbers.split(":")}, MONOTONE)


def test_where_the_corollary_fails_along_q2(seqalloc):
    ran = seqalloc(
        "sweep", example("paper-4-2"), "--vary", "q2", "--claim", "corollary", "--format", "json"
    )
    [failing] = [region for region in ran.json["claim_regions"] if region["verdict"] == "fails"]
    assert (ran.code, failing["start"]["exact"], failing["end"]["exact"]) == (1, "0", "9375/26614")
    assert (failing["includes_start"], failing["includes_end"]) == (False, False)


@settings(max_examples=max(40, settings.default.max_examples // 4))
@given(seeds)
@pytest.mark.filterwarnings("ignore::exact.InputWarning")
def test_a_sweep_of_a_parameter_agrees_with_solve_and_check(seed):
    rng = Random(seed)
    instance, claim = with_a_parameter(rng, ("finite", "cyclic")), a_claim(rng)
    swept = exact.sweep(instance, "a")
    regions = claim_regions(swept, claim)
    ends = {x.fraction for each in (*regions, *swept.regions) for x in (each.start, each.end)}
    for a in {*ends, *(F(t, 7) for t in range(8))} - {None}:
        [region], there = (x for x in swept.regions if a in x), instance.with_parameters(a=a)
        solution = exact.solve(there)
        assert all(region.k(*x) == solution.k(*x) for x in states(instance, solution.periods))
        assert region.vbar(1, instance.units).subs("a", a) == solution.value
        [said] = (x for x in regions if exact.Region.__contains__(x, a))
        assert said.verdict in (
            check(there, claim).verdict,
            "undecided" if not there.horizon.periods else "",
        )


@pytest.mark.parametrize(
    ("rewards", "span", "message"),
    [
        ("j*sqrt(a)", None, "not rational in a"),
        ("j/(3*a-1)", None, "divides by 0 at a = 1/3"),
        ("j", (0, 2), "outside"),
        ("j", (1, 0), "lower first"),
    ],
)
def test_a_sweep_that_cannot_be(rewards, span, message):
    with pytest.raises(InputError, match=message):
        exact.sweep(
            Instance(2, [Target("a", rewards)], [1], parameters={"a": 0.25}), "a", span=span
        )
