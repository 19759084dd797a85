"""Each assertion is read back out of a command's JSON, and checked by brute force.

The instances are tiny and degenerate. `--hypothesis-profile=exhaustive` draws 20,000 for each test.
"""

import contextlib
import io
import json
import re
import sys
from fractions import Fraction as F
from itertools import accumulate, pairwise, product
from unittest import mock

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from proofs_check.cli.main import app
from tests.brute_force import Truth

pytestmark = pytest.mark.filterwarnings("ignore::exact.InputWarning")


def run(document, *arguments):
    """The JSON, or None if the input is refused."""
    stdin = io.TextIOWrapper(io.BytesIO(json.dumps(document).encode()))
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
        mock.patch.object(sys, "stdin", stdin),
    ):
        code = app.main([*map(str, arguments), "--format", "json"], standalone_mode=False)
    assert code in (0, 1, 2, 3), err.getvalue()
    return None if code == 2 else json.loads(out.getvalue())


def document(rewards, horizon, chances=(1,)):
    targets = [{"probability": r, "rewards": row} for r, row in zip(chances, rewards, strict=True)]
    return {"units": len(rewards[0]) - 1, "targets": targets, "horizon": horizon}


qs = st.sampled_from(["1", "1/2", "1", "1/3", "2/3", "0"])
cycles = st.lists(qs, min_size=1, max_size=2).filter(lambda cycle: set(cycle) != {"1"})
finite = st.fixed_dictionaries({"q": st.lists(qs, max_size=3)})
horizons = finite | st.fixed_dictionaries({"q": st.lists(qs, max_size=2), "then": cycles})


@st.composite
def documents(draw, horizons=horizons):
    units = draw(st.sampled_from([1, 2, 3, 3, 0]))
    chances = draw(st.sampled_from([[1], ["1/2"], [0], ["1/2", "1/2"], [0, 1], ["1/4", "1/2"]]))
    steps = st.lists(st.sampled_from([0, 1, 1, 2, -1]), min_size=units, max_size=units)
    return document([[0, *accumulate(draw(steps))] for _ in chances], draw(horizons), chances)


periods = st.sampled_from(["n", "n", "n+1", "n-1", "n+2", "1", "2", "3", "2*n"])
amounts = st.sampled_from(["m", "m", "m+1", "1", "M", "j"])
sides = st.one_of(
    st.builds("k({},{},{})".format, periods, amounts, st.sampled_from(["i", "1"])),
    st.builds("k({},{},1)".format, periods, amounts),
    st.builds("V({},{},i)".format, periods, amounts),
    st.builds("Vbar({},{})".format, periods, amounts),
    st.builds("q({})".format, periods),
    st.sampled_from(["0", "1", "m", "6/n", "R(i,j)", "r(i)", "R(1,k(n,m,1))"]),
)
claims = st.builds("{} {} {}".format, sides, st.sampled_from(["<", "<=", "==", "!=", ">="]), sides)


def listed(periods):
    spans = [part.split("-") for part in periods.split(", ") if part != "none"]
    return [n for span in spans for n in range(int(span[0]), int(span[-1]) + 1)]


def point_of(witness):
    return {name: witness[name] for name in "nmij" if name in witness}


@given(documents(), claims, st.sampled_from([None, 2, 14]))
@example(document([[0, 0]], {"then": "1/2"}), "k(1,1,1) < k(2,1,1)", None)
@example(document([[0, 1]], {"q": ["1/2", 1, 1]}), "k(3,m,i) <= k(4,m,i)", None)
@example(document([[0, 1]], {"then": "1/2"}), "q(n) <= 6/n", 30)
def test_check_of_a_conjecture(instance, claim, asked):
    truth, options = Truth.of(instance), ["--periods", asked] * bool(asked)
    said = run(instance, "check", "-", "--claim", claim, *options)
    assert said["hypotheses"] == truth.hypotheses()
    [verdict] = said["claims"]
    points = truth.points(claim, range(1, (truth.last or 30) + 1))
    outcomes = [(at, outcome) for at in points if (outcome := truth.outcome(claim, at)) is not None]
    if verdict["periods"] == "every n":
        assert not truth.last
        assert "n" in points[0]
    elif "n" in points[0]:
        covered = listed(verdict["periods"])
        due = truth.last or asked or len(truth.qs)
        assert {at["n"] for at, _ in outcomes if at["n"] <= due} <= set(covered)
        outcomes = [(at, outcome) for at, outcome in outcomes if at["n"] in covered]
        assert verdict["comparisons"] == len(outcomes)
    else:
        assert verdict["comparisons"] == len(outcomes)
        named = re.findall(r"(?:k|V|Vbar|q)\((\d)", claim) * bool(outcomes)
        assert listed(verdict["periods"]) == sorted(set(map(int, named)))
    found = {outcome for _, outcome in outcomes}
    assert verdict["verdict"] == ("fails" if False in found else "holds" if found else "undecided")
    assert verdict["vacuous"] == (not found)
    if witness := verdict["witness"]:
        assert truth.outcome(claim, point_of(witness)) is False
        assert witness["strict"] == truth.fails_strictly(claim, point_of(witness))


BUILT_IN = {
    "lemma2": [
        *("V(n,m,i) <= V(n,m+1,i)", "V(n,m,i) + V(n,m+2,i) <= 2*V(n,m+1,i)"),
        *("Vbar(n,m) <= Vbar(n,m+1)", "Vbar(n,m) + Vbar(n,m+2) <= 2*Vbar(n,m+1)"),
    ],
    "theorem1": ["k(n,m,i) <= k(n,m+1,i)", "k(n,m+1,i) <= k(n,m,i) + 1"],
    "corollary": ["k(n,m,i) <= k(n+1,m,i)"],
}


def failures(truth, parts):
    periods = range(1, (truth.last or len(truth.qs) + 2 * truth.cycle) + 1)
    places = ((part, at) for part in parts for at in truth.points(part, periods))
    return [(part, at) for part, at in places if truth.outcome(part, at) is False]


@given(documents())
def test_check_of_the_papers_claims(instance):
    truth = Truth.of(instance)
    said = {claim["id"]: claim for claim in run(instance, "check", "-")["claims"]}
    for name, parts in BUILT_IN.items():
        found, witness = failures(truth, parts), said[name]["witness"]
        assert (said[name]["verdict"] == "fails") == bool(found)
        assert (said[name]["periods"] == "every n") == (
            not truth.last and not said[name]["vacuous"]
        )
        if witness:
            assert witness["strict"] == any(truth.fails_strictly(*each) for each in found)
    assert "fails" not in (said["lemma1"]["verdict"], said["lemma4"]["verdict"])
    for witness in filter(None, (said[name]["witness"] for name in ("lemma3", "theorem2"))):
        raised, n, m = Truth.of({**instance, "horizon": witness["raised"]}), *map(witness.get, "nm")
        assert all(raised.q(t) >= truth.q(t) for t in range(1, (truth.last or 12) + 1))
        if i := witness.get("i"):
            assert raised.k(n, m, i) > truth.k(n, m, i)
            assert witness["strict"] == (raised.k(n, m, i) > truth.optimal(n, m, i)[-1])
        else:
            steps = [each.vbar(n, m + 1) - each.vbar(n, m) for each in (truth, raised)]
            assert steps[0] > steps[1]


@st.composite
def sweeps(draw):
    listed = draw(st.lists(qs.filter(lambda q: q != "0"), max_size=2))
    choices = [({"q": listed, "then": "1/2"}, "then"), ({"periods": len(listed) + 1}, "discount")]
    choices += [({"q": listed}, f"q{n}") for n in range(1, len(listed) + 2)]
    choices += [({"q": listed, "then": "1/2"}, "q1")]
    horizon, vary = draw(st.sampled_from(choices))
    return draw(documents(st.just(horizon))), vary


def at_value(instance, vary, value):
    horizon = instance["horizon"]
    if vary == "discount":
        horizon = {"q": [value] * (horizon["periods"] - 1)}
    elif vary == "then":
        horizon = {**horizon, "then": value}
    else:
        n = int(vary[1:])
        horizon = {**horizon, "q": [*horizon["q"][: n - 1], value, *horizon["q"][n:]]}
    return Truth.of({**instance, "horizon": horizon})


@given(sweeps())
@example((document([[0, 1, 1, 2]], {"q": [1]}), "q2"))
def test_sweep(case):
    said, policies = run(case[0], "sweep", "-", "--vary", case[1]), []
    regions = said["regions"]
    assert (regions[0]["start"]["exact"], regions[0]["includes_start"]) == ("0", True)
    assert all(a["includes_end"] != b["includes_start"] for a, b in pairwise(regions))
    assert all(a["periods"] != b["periods"] for a, b in pairwise(regions))
    for region in regions:
        low, high = F(region["start"]["interval"]["hi"]), F(region["end"]["interval"]["lo"])
        values = {low + (high - low) * share for share in (F(1, 10**9), F(1, 2), 1 - F(1, 10**9))}
        values = values if low < high else set()
        for end in ("start", "end"):
            if region[f"includes_{end}"] and len(region[end]["polynomial"]) == 2:
                values.add(F(region[end]["exact"]))
        for value in sorted(values):
            truth = at_value(*case, value)
            policy = [
                [[truth.k(n, m, i) for m in truth.amounts] for i in truth.targets]
                for n in range(1, min(truth.last or 99, len(region["periods"])) + 1)
            ]
            assert policy == [period["k"] for period in region["periods"]][: len(policy)]
            policies.append([k for period in policy for row in period for k in row])
    rises = any(a < b for pair in pairwise(policies) for a, b in zip(*pair, strict=False))
    assert (said["claims"][1]["verdict"] == "fails") == rises


FORMULAS = {
    "abs(n-{0})/(n+{0})": lambda n, c: F(abs(n - c), n + c),
    "min(1/2, abs(n-{0}))": lambda n, c: min(F(1, 2), abs(n - c)),
    "min(99/100, {0}/n)": lambda n, c: min(F(99, 100), F(c, n)),
    "max(0, 1 - n/{0})": lambda n, c: max(0, 1 - F(n, c)),
    "1/2 + min(1, max(0, n - {0}))/4": lambda n, c: F(1, 2) + F(min(1, max(0, n - c)), 4),
    "1/2 - min(1, max(0, n - {0}))/4": lambda n, c: F(1, 2) - F(min(1, max(0, n - c)), 4),
}
tails = st.tuples(st.sampled_from(list(FORMULAS)), st.integers(2, 12) | st.integers(990, 2100))


@settings(max_examples=max(20, settings.default.max_examples // 20))
@given(tails, st.none() | tails)
@example(("abs(n-{0})/(n+{0})", 1500), None)
@example(("1/2 - min(1, max(0, n - {0}))/4", 2100), ("min(99/100, {0}/n)", 1001))
def test_formulas_are_read_far_enough(tail, raised):
    def read(template, constant):
        qs = [FORMULAS[template](n, constant) for n in range(1, 9000)]
        return qs[: qs.index(0) + 1] if 0 in qs else qs

    instance, qs = document([[0]], {"then": tail[0].format(tail[1])}), read(*tail)
    if raised:
        instance["raised"] = {"then": raised[0].format(raised[1])}
    said = run(instance, "solve", "-", "--periods", "1")
    below = [n for n, (a, b) in enumerate(zip(qs, read(*raised or tail), strict=False), 1) if a > b]
    # A brief dip far out is refused only by a check that reads it.
    is_plain = below and (below[0] <= 1000 or below[-1] == len(qs) or not qs[-1])
    assert said is None if is_plain else said or below
    rises, ends = any(a < b for a, b in pairwise(qs)), qs[-1] == 0
    if said:
        assert said["hypotheses"]["monotone-q"] is (False if rises else ends or None)


def small_instances(size):
    rows = [[0, *row] for row in product((0, 1, 2), repeat=size["units"])]
    for listed in product([1, F(1, 2)], repeat=size["periods"] - 1):
        for chances in [[1], [F(1, 2)]] if size["targets"] == 1 else [[F(1, 2), F(1, 2)]]:
            for rewards in product(rows, repeat=len(chances)):
                yield Truth(chances, rewards, listed)


@settings(max_examples=max(8, settings.default.max_examples // 20))
@given(
    st.sampled_from(list(BUILT_IN)) | claims,
    st.sets(st.sampled_from(["monotone-q", "concave-rewards", "nondecreasing-rewards"])),
    st.booleans(),
)
def test_search(claim, dropped, strict):
    def breaks(truth):
        found = failures(truth, BUILT_IN.get(claim, [claim]))
        is_admitted = all(met or name in dropped for name, met in truth.hypotheses().items())
        return is_admitted and any(not strict or truth.fails_strictly(*each) for each in found)

    options = [word for name in dropped for word in ("--drop", name)] + ["--strict"] * strict
    said = run({}, "search", claim, "--seconds", 0.5, *options)
    found = said["counterexample"]
    if found:
        assert breaks(Truth.of(found["instance"]))
    if said["proved"] or (found and found["minimality"] == "proved smallest"):
        size = found["size"] if found else {"units": 2, "targets": 1, "periods": 3}
        bounds = range(min(size["units"], 2) + 1), (1, 2)[: size["targets"]]
        for sides in product(*bounds, range(1, min(size["periods"], 3) + 1)):
            if not found or sides != tuple(size.values()):
                smaller = dict(zip(size, sides, strict=True))
                assert not any(map(breaks, small_instances(smaller)))
