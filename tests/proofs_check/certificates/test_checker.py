"""The stand-alone checker against forgeries, each false for one reason and otherwise consistent.

Nothing here comes from seqalloc's solvers or its issuer. docs/contributing.md has the mutation run.
"""

import json
from fractions import Fraction as F

import pytest

from proofs_check.certificates import checker


def ends(number):
    return (F(number["lo"]), F(number["hi"])) if isinstance(number, dict) else (F(number),) * 2


def written(lo, hi):
    return str(lo) if lo == hi else {"lo": str(lo), "hi": str(hi)}


def bracket(lo, hi):
    return {"lo": str(lo), "hi": str(hi)}


def forge(units, targets, q, then=None, *, kind=None, after=None, k=None, wide=None):
    """Tables that meet (3') and (4') for any data at all, from `after` as the Vbar that follows.

    `targets` are pairs of a probability and rewards. In an enclosure no k is stated but those in
    `k`, which is by (n, m, i). With `wide`, the format is 2: it may give the `salvage`, the first
    target's `survival`, its data in `later` periods, and the `rate`.
    """

    def text(x):
        return x if isinstance(x, dict) else str(x)

    def held(row, position):
        return row[min(position, len(row) - 1)]

    extra = wide or {}
    salvage, survival = (
        list(map(text, extra.get(*x))) for x in (("salvage", [0]), ("survival", [1]))
    )
    listed = []
    for i, first in enumerate(targets):
        chances, rows = zip(first, *extra.get("later", []) * (i == 0), strict=True)
        listed.append({"name": None, "probability": list(map(str, chances))})
        listed[i] |= {"rewards": [list(map(text, row)) for row in rows]}
        listed[i] |= {"survival": ["1"] if i else survival}
    q, cycle = list(map(text, q)), list(map(text, then)) if isinstance(then, list) else []
    named = [(f"q_{n}", x) for n, x in enumerate(q, 1)]
    for i, target in enumerate(listed, 1):
        for n, row in enumerate(target["rewards"], 1):
            period = f"{n}," if target["rewards"][1:] else ""
            named += [(f"R_{i}({period}{j})", x) for j, x in enumerate(row)]
        named += [(f"s_{i}({j})", x) for j, x in enumerate(target["survival"])]
    named += [(f"L({m})", x) for m, x in enumerate(salvage)]
    assumed = [f"{name} is in [{x['lo']}, {x['hi']}]" for name, x in named if isinstance(x, dict)]
    kind = kind or ("enclosure" if assumed or then == "unknown" else "exact")
    later, periods = [ends(x) for x in after or [0] * (units + 1)], []
    qs, sides = q + cycle + ["0"] * (then is None), list(enumerate((min, max)))
    for n in range(len(qs), 0, -1):
        kept = [
            [
                pick(p * x[side] + (1 - p) * ends(held(salvage, m))[side] for p in ends(qs[n - 1]))
                for m, x in enumerate(later)
            ]
            for side, pick in sides
        ]
        chances, tables = [F(held(target["probability"], n - 1)) for target in listed], []
        mean = [[(1 - sum(chances)) * x for x in side] for side in kept]
        for i, target in enumerate(listed, 1):
            table, row = {"v": [], "k": []}, held(target["rewards"], n - 1)
            for m in range(units + 1):
                totals = [
                    [
                        ends(held(row, j))[side]
                        + pick(s * kept[side][m - j] for s in ends(held(target["survival"], j)))
                        for j in range(m + 1)
                    ]
                    for side, pick in sides
                ]
                for side in (0, 1):
                    mean[side][m] += chances[i - 1] * max(totals[side])
                smallest = totals[0].index(max(totals[0])) if kind == "exact" else None
                table["v"].append(written(*map(max, totals)))
                table["k"].append((k or {}).get((n, m, i), smallest))
            tables.append(table)
        later = list(zip(*mean, strict=True))
        periods.insert(0, {"n": n, "vbar": [written(*x) for x in later], "targets": tables})
    horizon = {"q": q} if then is None else {"q": q, "then": cycle or then}
    horizon |= {"rate": str(extra["rate"])} if "rate" in extra else {}
    instance = {"units": units, "salvage": salvage, "targets": listed, "horizon": horizon}
    if wide is None:
        plain = [
            {"name": None, "probability": x["probability"][0], "rewards": x["rewards"][0]}
            for x in listed
        ]
        instance = {"units": units, "targets": plain, "horizon": horizon}
    value = periods[0]["vbar"][-1] if periods else "0"
    head = {"format": 1 + (wide is not None), "certificate": "seqalloc", "kind": kind, "origin": []}
    return head | {"instance": instance, "assumptions": assumed, "value": value, "periods": periods}


DROP = object()


def edited(certificate, *edits):
    """Each edit is a path, and then the value to put there."""
    result = json.loads(json.dumps(certificate))
    for *path, key, value in edits:
        holder = result
        for step in path:
            holder = holder[step]
        if value is DROP:
            del holder[key]
        else:
            holder[key] = value
    return result


SURE, HALF = [(1, [0, 1])], [("1/2", [0, 1])]
FINITE = forge(2, [("1/2", [0, 2, 3]), ("1/4", [0, 1])], ["1/2"])
CYCLIC = forge(1, HALF, ["1"], ["1/2", "1"], after=[0, "5/7"])
BRACKETED = forge(1, [("1/2", [0, bracket(1, 2)])], [bracket("1/4", "1/2")])
# The best rate is that of two units on the first type; the second type never appears.
LUMPY = [("1/2", [0, 1, bracket(5, 6)]), (0, [0, 100])]
ENDLESS = forge(2, LUMPY, ["1/2"], "unknown", after=[0, bracket(0, 3), bracket(0, 6)])
V, K = ("periods", 0, "targets", 0, "v"), ("periods", 0, "targets", 0, "k")
Q = "instance", "horizon", "q"
NOT_SMALLEST = "k(1,{};1) is not shown to be the smallest maximiser"
NOT_A_Q = "a listed q is not in (0, 1]"
NOT_PROBABILITIES = "the r_i are not probabilities"


def cut_short(targets, after):
    """A horizon cut after one period, with these upper bounds on what follows."""
    return forge(len(after) - 1, targets, [1], "unknown", after=[bracket(0, x) for x in after])


def choosing(rewards, q, k):
    """An enclosure that states this k for all the units in period 1. Later, one unit earns 1."""
    units = len(rewards) - 1
    return forge(units, [(0, rewards), *SURE], [q], kind="enclosure", k={(1, units, 1): k})


FORGERIES = {
    "a reward's bounds cross": (
        forge(1, [(1, [0, bracket(2, 1)]), (0, [0])], [], kind="enclosure"),
        "a lower bound is above its upper bound",
    ),
    "a q's bounds cross, where no table shows it": (
        forge(0, [(1, [0])], [bracket("1/2", "1/4")]),
        "a lower bound is above its upper bound",
    ),
    "q above 1": (forge(1, HALF, ["3/2"]), NOT_A_Q),
    "q perhaps above 1": (forge(1, HALF, [bracket(1, "3/2")]), NOT_A_Q),
    "q below 0": (forge(1, HALF, ["-1/2"]), NOT_A_Q),
    "q perhaps below 0": (forge(1, HALF, [bracket("-1/2", "1/2")]), NOT_A_Q),
    "a period that is never reached": (forge(1, HALF, [0]), NOT_A_Q),
    "q above 1 in a cycle": (forge(0, [(1, [0])], [], ["3/2", "1/2"]), NOT_A_Q),
    "a cycle of ones": (
        forge(1, SURE, ["1/2"], [1, 1], after=[0, 7]),
        "the cycle never ends: its q's are 1",
    ),
    "R(0) = 1": (forge(1, [(1, [1, 2])], []), "R(0) must be 0"),
    "R(0) = -1 in the second type": (forge(1, [*HALF, (0, [-1])], []), "R(0) must be 0"),
    "R(0) perhaps 1": (forge(1, [(1, [bracket(0, 1), 2])], []), "R(0) must be 0"),
    "a negative r": (forge(1, [*HALF, ("-1/4", [0, 1])], []), NOT_PROBABILITIES),
    "r sums past 1": (forge(1, [*HALF, ("3/4", [0, 1])], []), NOT_PROBABILITIES),
    "nothing follows the cut": (cut_short(HALF, [0, 0]), "Vbar(1,1) breaks (4')"),
    "the first unit's rate follows": (cut_short(LUMPY, [0, 1, 6]), "V(1,1;1) breaks (3')"),
    "the last unit's rate follows": (
        cut_short([("1/2", [0, 4, 5]), (0, [0])], [0, 4, 5]),
        "V(1,2;2) breaks (3')",
    ),
    "a lower rate follows": (cut_short(LUMPY, [0, "5/2", 6]), "V(1,1;1) breaks (3')"),
    "the first type's rate follows": (
        cut_short([*HALF, ("1/4", [0, 2])], [0, 1]),
        "V(1,1;1) breaks (3')",
    ),
    "something surely follows the cut": (
        forge(1, [(0, [0]), *HALF], [1], "unknown", after=[0, bracket("1/9", 1)]),
        "V(1,1;1) breaks (3')",
    ),
    "losses follow the cut": (
        forge(1, [(1, [0, -2])], [1], "unknown", after=[0, -2]),
        "V(1,1;1) breaks (3')",
    ),
    "a cycle that is no fixed point": (
        forge(1, HALF, [], ["1/2"], after=[0, 3]),
        "V(1,1;1) breaks (3')",
    ),
    "a cycle that returns to the prefix": (
        forge(1, [(0, [0]), *HALF], [1], ["1/2"], after=[0, "6/7"]),
        "V(2,1;1) breaks (3')",
    ),
    "V too high": (edited(FINITE, (*V, 1, "3")), "V(1,1;1) breaks (3')"),
    "V's lower bound too high": (
        edited(BRACKETED, (*V, 1, bracket("3/2", 2))),
        "V(1,1;1) breaks (3')",
    ),
    "V's upper bound too low": (
        edited(BRACKETED, (*V, 1, bracket(1, "3/2"))),
        "V(1,1;1) breaks (3')",
    ),
    "V wider than Vbar allows": (
        edited(BRACKETED, (*V, 1, bracket(0, 2))),
        "Vbar(1,1) breaks (4')",
    ),
    "Vbar wrong below M": (edited(FINITE, ("periods", 0, "vbar", 1, "9")), "Vbar(1,1) breaks (4')"),
    "another value": (edited(FINITE, ("value", "1")), "the value is not Vbar(1,M)"),
    "a narrower value": (
        edited(BRACKETED, ("value", BRACKETED["value"]["lo"])),
        "the value is not Vbar(1,M)",
    ),
    "a larger optimal j": (forge(1, SURE, [1], k={(1, 1, 1): 1}), NOT_SMALLEST.format(1)),
    "no k in an exact table": (edited(FINITE, (*K, 1, None)), NOT_SMALLEST.format(1)),
    "k as a truth value": (edited(FINITE, (*K, 1, True)), NOT_SMALLEST.format(1)),
    "the first of two candidates": (
        choosing([0, bracket("1/4", "3/4")], "1/2", 0),
        NOT_SMALLEST.format(1),
    ),
    "the last of two candidates": (
        choosing([0, bracket("1/4", "3/4")], "1/2", 1),
        NOT_SMALLEST.format(1),
    ),
    "a smaller j may tie": (choosing([0, bracket("1/2", 1)], "1/2", 1), NOT_SMALLEST.format(1)),
    "a larger j may earn a little more": (
        choosing([0, 1, 2, bracket(0, 3)], "1/9", 2),
        NOT_SMALLEST.format(3),
    ),
    "a larger j may earn more than a wide one": (
        choosing([0, bracket(2, 4), 3], "1/9", 1),
        NOT_SMALLEST.format(2),
    ),
    "a bracket in an exact table": (
        edited(BRACKETED, ("kind", "exact")),
        "{'lo': '1/4', 'hi': '1/2'} is not a number in quotes",
    ),
    **{
        f"a bracket at {path} of an exact table": (
            edited(forge(0, [(1, [0])], [1]), (*path, bracket(0, 1))),
            "{'lo': '0', 'hi': '1'} is not a number in quotes",
        )
        for path in [("value",), (*V, 0), ("periods", 0, "vbar", 0), (*Q, 0)]
    },
    "the lower table from q's upper bound": (
        edited(
            forge(1, HALF, ["1/2"], kind="enclosure"),
            (*Q, 0, bracket("1/4", "1/2")),
            ("assumptions", ["q_1 is in [1/4, 1/2]"]),
        ),
        "Vbar(1,1) breaks (4')",
    ),
    "the last reward does not hold": (
        edited(
            forge(2, [(0, [0, 1])], [1], kind="enclosure"),
            *(("periods", n, "vbar", 0, bracket(0, 10)) for n in (0, 1)),
            (*V, [bracket(0, 10), bracket(1, 11), bracket(1, 10)]),
        ),
        "V(1,2;1) breaks (3')",
    ),
    "a cycle in an enclosure": (
        edited(CYCLIC, ("kind", "enclosure")),
        'in an enclosure, then must be "unknown"',
    ),
    "an unknown tail called exact": (
        forge(0, [(1, [0])], [1], "unknown", kind="exact"),
        "then has the wrong length",
    ),
    "an empty cycle": (
        edited(CYCLIC, ("instance", "horizon", "then", [])),
        "then has the wrong length",
    ),
    "q as no list": (edited(FINITE, ("instance", "horizon", "q", "1")), "q has the wrong length"),
    "no period": (forge(0, [(1, [0])], [], "unknown"), "periods has the wrong length"),
    "a period short": (edited(FINITE, ("periods", 1, DROP)), "periods has the wrong length"),
    "a period more": (
        edited(FINITE, ("periods", FINITE["periods"] * 2)),
        "periods has the wrong length",
    ),
    "a period misnumbered": (
        edited(FINITE, ("periods", 1, "n", 3)),
        "period 2 has the wrong number",
    ),
    "a period numbered true": (
        edited(FINITE, ("periods", 0, "n", True)),
        "period 1 has the wrong number",
    ),
    "no target": (forge(0, [], []), "targets has the wrong length"),
    "a table short": (
        edited(FINITE, ("periods", 0, "targets", 1, DROP)),
        "targets has the wrong length",
    ),
    "rewards past M": (forge(1, [(1, [0, 1, 2])], []), "rewards has the wrong length"),
    "no rewards": (
        edited(FINITE, ("instance", "targets", 0, "rewards", [])),
        "rewards has the wrong length",
    ),
    "Vbar short": (
        edited(FINITE, ("periods", 0, "vbar", 2, DROP)),
        "Vbar(1,.) has the wrong length",
    ),
    "a k more": (edited(FINITE, (*K, [0, 1, 2, 3])), "V or k(1,.;1) has the wrong length"),
    "a V short": (edited(FINITE, (*V, 2, DROP)), "V or k(1,.;1) has the wrong length"),
    "units below 0": (edited(FINITE, ("instance", "units", -1)), "units must be a whole number"),
    "units as a float": (
        edited(FINITE, ("instance", "units", 2.0)),
        "units must be a whole number",
    ),
    "an assumption left out": (
        edited(BRACKETED, ("assumptions", 0, DROP)),
        "the assumptions listed are not those in the data",
    ),
    "another kind": (edited(BRACKETED, ("kind", "near")), "kind must be exact or enclosure"),
    "a key more": (
        edited(FINITE, ("periods", 0, "targets", 0, "x", 1)),
        "expected the keys ('v', 'k')",
    ),
    "a key short": (edited(FINITE, (*K, DROP)), "expected the keys ('v', 'k')"),
    "a list of keys": (
        edited(FINITE, ("instance", "horizon", ["q", "then"])),
        "expected the keys ('q', 'then')",
    ),
    "a float": (edited(FINITE, ("value", 2.5)), "2.5 is not a number in quotes"),
    "a zero denominator": (edited(FINITE, ("value", "1/0")), "'1/0' is not a number in quotes"),
    "two bars": (edited(FINITE, ("value", "1/2/3")), "'1/2/3' is not a number in quotes"),
    "origin as no list": (edited(FINITE, ("origin", "x")), "origin has the wrong length"),
}


def cut_wide(after, targets=((0, [0]),), **wide):
    return forge(
        len(after) - 1, targets, [1], "unknown", after=[bracket(*x) for x in after], wide=wide
    )


NOT_A_SURVIVAL = "a survival is not in [0, 1]"
BREAKS = "V(1,{};1) breaks (3')"
SPENDING = {"later": [("1/4", [0, 3]), (0, [0, bracket(1, 2)])], "survival": ["1/2", bracket(0, 1)]}
WIDE = forge(
    1, HALF, [bracket("1/4", "1/2"), 1], wide={**SPENDING, "salvage": [-1, bracket(-9, 5)]}
)
LOSING = {"salvage": [-4], "survival": [bracket("1/4", "1/2")]}
S, L = ("instance", "targets", 0, "survival"), ("instance", "salvage")
FORGERIES |= {
    "survival above 1": (forge(1, HALF, [1], wide={"survival": [1, "3/2"]}), NOT_A_SURVIVAL),
    "survival perhaps above 1": (
        forge(1, HALF, [1], wide={"survival": [bracket(1, 2)]}),
        NOT_A_SURVIVAL,
    ),
    "survival perhaps below 0": (
        forge(1, HALF, [1], wide={"survival": [bracket(-1, 1)]}),
        NOT_A_SURVIVAL,
    ),
    "a later r above 1": (forge(1, HALF, [1], wide={"later": [(2, [0])]}), NOT_PROBABILITIES),
    "a later R(0) of 1": (forge(1, HALF, [1], wide={"later": [(0, [1])]}), "R(0) must be 0"),
    "data that change within a cycle": (
        forge(0, [(1, [0])], [], [1, "1/2"], wide={"later": [(0, [0])]}),
        "probability has the wrong length",
    ),
    "rewards that change after the cut": (
        edited(cut_wide([(0, 0)]), ("instance", "targets", 0, "rewards", [["0"], ["0"]])),
        "rewards by period has the wrong length",
    ),
    **{
        f"{name} of {len(value)} entries": (
            edited(cut_wide([(0, 0)]), (*path, value)),
            f"{name} has the wrong length",
        )
        for name, path in (("survival", S), ("salvage", L))
        for value in ([], ["0", "0"])
    },
    **{
        f"no {key} at all": (
            edited(cut_wide([(0, 0)]), (*S[:-1], key, [])),
            f"{name} has the wrong length",
        )
        for key, name in (("probability", "probability"), ("rewards", "rewards by period"))
    },
    **{
        f"a bracket at {path} of an exact table": (
            edited(forge(0, [(1, [0])], [], wide={}), (*path, 0, bracket(0, 1))),
            "{'lo': '0', 'hi': '1'} is not a number in quotes",
        )
        for path in (S, L, (*S[:-1], "rewards", 0))
    },
    "no targets in format 2": (
        edited(cut_wide([(0, 0)]), ("instance", "targets", [])),
        "targets has the wrong length",
    ),
    "the least gain weighted by the least survival": (
        edited(forge(0, [(1, [0])], [], wide={**LOSING, "salvage": [1]}), (*V, 0, "1/4")),
        BREAKS.format(0),
    ),
    "no loss follows the cut": (cut_wide([(0, 0)], salvage=[-1]), BREAKS.format(0)),
    "salvage surely follows the cut": (cut_wide([(1, 1)], salvage=[1]), BREAKS.format(0)),
    "a loss surely follows the cut": (cut_wide([(-1, -1)], salvage=[-1]), BREAKS.format(0)),
    "only the least loss follows": (
        cut_wide([(-1, 0)], salvage=[bracket(-2, -1)]),
        BREAKS.format(0),
    ),
    "only the least salvage follows": (
        cut_wide([(0, 1)], salvage=[bracket(1, 2)]),
        BREAKS.format(0),
    ),
    "no units are thrown away after the cut": (
        cut_wide([(0, 5), (0, 0)], salvage=[5, 0]),
        "Vbar(1,1) breaks (4')",
    ),
    "less than the rate follows": (cut_wide([(0, 0), (0, 2)], HALF, rate=3), BREAKS.format(1)),
    "a rate in format 1": (
        edited(ENDLESS, ("instance", "horizon", "rate", "3")),
        "format 1 has no rate",
    ),
    "a rate on a cycle": (
        forge(1, HALF, [], ["1/2"], after=[0, "2/3"], wide={"rate": 1}),
        "expected the keys ('q', 'then')",
    ),
    "the first period's rate follows": (
        forge(1, [(0, [0])], [1, 1], "unknown", wide={"later": [("1/2", [0, 1])]}),
        "Vbar(2,1) breaks (4')",
    ),
    "a loss weighted by the least survival": (
        edited(forge(0, [(1, [0])], [], wide=LOSING), (*V, 0, bracket("-3/2", -1))),
        BREAKS.format(0),
    ),
    "a loss weighted by the greatest survival": (
        edited(forge(0, [(1, [0])], [], wide=LOSING), (*V, 0, bracket(-2, "-3/2"))),
        BREAKS.format(0),
    ),
    **{
        f"a j that earns no more is passed over, under {name}": (
            forge(2, [(0, [0]), *HALF], [1], kind="enclosure", k={(1, 2, 1): 0}, wide=wide),
            NOT_SMALLEST.format(2),
        )
        for name, wide in (("survival", {"survival": [0, 1]}), ("salvage", {"salvage": [9, 0, 0]}))
    },
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_for_its_own_reason(name):
    certificate, reason = FORGERIES[name]
    with pytest.raises(checker.Invalid) as raised:
        checker.check(certificate)
    assert str(raised.value) == reason


GENUINE = {
    "no units": forge(0, [(0, [0])], []),
    "probabilities at their ends": forge(1, [(0, [0, 1]), (1, [0, -1])], [1]),
    "a q that may be 0": forge(1, HALF, [bracket(0, 1)]),
    "a bracket of no width": forge(1, HALF, [bracket(1, 1)]),
    "a cycle of one": forge(1, HALF, [], ["1/2"], after=[0, "2/3"]),
    "decimals": edited(forge(1, HALF, []), ("value", "0.50")),
    "a wider value": edited(BRACKETED, ("value", bracket(0, 9))),
    "a wider Vbar": edited(BRACKETED, ("periods", 0, "vbar", 0, bracket(-1, 1))),
    "a wider V": edited(ENDLESS, ("periods", 0, "targets", 1, "v", 1, bracket(0, 999))),
    "nothing to earn after the cut": cut_short([(1, [0, -1])], [0, 0]),
    "no type appears after the cut": cut_short([(0, [0, 1])], [0, 0]),
    "a larger j can only tie": choosing([0, bracket(0, "1/2")], "1/2", 0),
    "a smaller j is surely beaten": choosing([0, bracket(1, 2)], "1/2", 1),
    "a larger j earns no more": choosing([0, 2, 2, 2], bracket(0, "1/2"), 1),
    "nor does one after a dip": choosing([0, 2, 1, 2, 2], bracket(0, "1/2"), 1),
    "a level end": forge(2, [(1, [0, bracket(2, 3)])], [], k={(1, 2, 1): 1}),
    "a later j is the only one": choosing([0, 1, bracket(3, 4)], "1/2", 2),
    "all of the wider model": WIDE,
    "a loss with uncertain survival": forge(0, [(1, [0])], [], wide=LOSING),
    "a small gain with uncertain survival": forge(
        0, [(1, [0])], [], wide={**LOSING, "salvage": [1]}
    ),
    "salvage after the cut": cut_wide([(0, 5), (-2, 5)], salvage=[5, -2]),
    "salvage is paid once after the cut": cut_wide([(0, 5), (0, 5)], salvage=[5, 5]),
    "rewards of two periods": forge(1, HALF, [1], wide={"later": [(1, [0, bracket(1, 2)])]}),
    "a loss after the cut": cut_wide([(-1, 0)], salvage=[-1]),
    "a rate below the last data's": cut_wide([(0, 0), (0, "1/2")], HALF, rate="1/2"),
    "data that change up to the cycle": forge(
        0, [(1, [0])], [1], ["1/2"], wide={"later": [(0, [0])]}
    ),
    "survival on integers": forge(
        2, HALF, ["1/3"], wide={"survival": [0, "2/7", 1], "salvage": [1]}
    ),
    "the least margin": choosing([0, bracket(2, 3)], 1, 1),
}


@pytest.mark.parametrize("name", GENUINE)
def test_what_is_true_and_shown_is_accepted(name):
    assert checker.check(GENUINE[name])[0].startswith("For the instance")


STATEMENTS = [
    (
        FINITE,
        """For the instance with M = 2 and
  r_1 = 1/2; R_1(0..) = 0, 2, 3
  r_2 = 1/4; R_2(0..) = 0, 1 (the last holds for larger j)
  q_1, q_2, ... = 1/2; then 0 in period 2
it is established that, in periods 1 to 2 and for m = 0..2:
  V and Vbar are exactly as listed;
  k is the smallest maximiser in 12 of 12 listed states.
In particular Vbar(1,2) = 17/8.""",
    ),
    (
        CYCLIC,
        """For the instance with M = 1 and
  r_1 = 1/2; R_1(0..) = 0, 1
  q_1, q_2, ... = 1; then for ever the cycle 1/2, 1
it is established that, in every period (from 2 on they repeat) and for m = 0..1:
  V and Vbar are exactly as listed;
  k is the smallest maximiser in 6 of 6 listed states.
In particular Vbar(1,1) = 6/7.""",
    ),
    (
        edited(ENDLESS, ("origin", ["horizon: é"]), (*K, 0, 0)),
        """For the instance with M = 2 and
  r_1 = 1/2; R_1(0..) = 0, 1, [5, 6]
  r_2 = 0; R_2(0..) = 0, 100 (the last holds for larger j)
  q_1, q_2, ... = 1/2; then any probabilities whatever
it is established that, in periods 1 to 1 and for m = 0..2:
  V and Vbar lie within the listed bounds;
  k is the smallest maximiser in 1 of 6 listed states, and is not stated in any others.
In particular Vbar(1,2) is in [5/2, 9/2].
Assumed, not checked: 1 brackets of irrational data.
  R_1(2) is in [5, 6]
Not checked: that the data come from these formulas, as the issuer says.
  'horizon: \\xe9'""",
    ),
]


@pytest.mark.parametrize(("certificate", "statement"), STATEMENTS, ids=["finite", "cyclic", "cut"])
def test_the_statement(certificate, statement):
    assert "\n".join(checker.check(certificate)) == statement


def test_the_statement_of_format_2():
    assert checker.check(WIDE)[1:8] == [
        "  r_1 = 1/2, 1/4, 0",
        "  R_1(1,0..) = 0, 1",
        "  R_1(2,0..) = 0, 3",
        "  R_1(3,0..) = 0, [1, 2]",
        "  s_1(0..) = 1/2, [0, 1]",
        "  L(0..) = -1, [-9, 5]",
        "  (r and R by period; the last value holds)",
    ]
    assert checker.check(forge(0, [(1, [0])], [], wide={}))[2:4] == [
        "  R_1(0..) = 0",
        "  (r and R by period; the last value holds)",
    ]
    assert (
        checker.check(cut_wide([(0, 0)], rate=3))[5]
        == "  provided that after period 1 every R(j) <= 3 j, with any r,"
    )


@pytest.mark.parametrize("count", [4, 5])
def test_only_the_first_assumptions_are_shown(count):
    shown = checker.check(forge(0, [(1, [0])], [bracket(0, 1)] * count))[8:]
    assert shown == [f"  q_{n} is in [0, 1]" for n in range(1, 5)] + ["  ..."] * (count - 4)


def test_long_lists_are_counted():
    assert checker.brief(["1" * 80]) == "1" * 80
    assert checker.brief(["1" * 78, "1"]) == "as listed in the certificate (2 numbers)"
    assert checker.check(forge(0, [(1, [0])], []))[2] == "  q_1, q_2, ... = 0 in period 1"


@pytest.mark.parametrize(
    ("content", "code", "said"),
    [
        (json.dumps(FINITE), 0, "VALID. " + STATEMENTS[0][1]),
        (
            json.dumps(FORGERIES["R(0) = 1"][0]),
            1,
            "INVALID: R(0) must be 0. Nothing is established.",
        ),
        ('{"a": 1, "a": 1}', 1, "INVALID: a key is given twice. Nothing is established."),
        ("", 2, "error: it is not JSON: Expecting value: line 1 column 1 (char 0)"),
        ("[]", 2, "error: it is not a seqalloc certificate"),
        (json.dumps({**FINITE, "certificate": "x"}), 2, "error: it is not a seqalloc certificate"),
        (
            json.dumps({**FINITE, "format": True}),
            2,
            "error: this checker reads formats 1 and 2 only",
        ),
        (json.dumps({**FINITE, "format": 3}), 2, "error: this checker reads formats 1 and 2 only"),
        (None, 2, "error: give the path of one certificate"),
    ],
    ids=range(9),
)
def test_as_a_program(content, code, said, tmp_path, capsys):
    (path := tmp_path / "c.json").write_text(content or "", encoding="utf-16")
    assert checker.main([str(path)] * (1 + (content is None))) == code
    assert capsys.readouterr() == (("", said + "\n") if code == 2 else (said + "\n", ""))
