"""Posted prices against a direct recursion, which knows nothing of envelopes or targets."""

from fractions import Fraction as F
from pathlib import Path
from random import Random

import mpmath
import pytest

import exact
from exact import Instance
from proofs_check import certify, check, example, scan, verify

A = [(10, "1/5"), (7, "1/4"), (6, "1/2"), (4, "9/10")]


def priced(units, menu, horizon, **keys):
    return Instance(
        units, None, horizon, prices=[{"price": p, "chance": c} for p, c in menu], **keys
    )


def posted(result):
    frame = result.posted_prices()
    return {n: list(rows.entry) for n, rows in frame.groupby("n")}


def direct(units, menus, qs, salvage):
    """Vbar(1, M), and by period the entries to post: of the best, the first that sells least."""
    later, entries = salvage, []
    for menu, q in reversed(list(zip(menus, qs, strict=True))):
        kept = [q * x + (1 - q) * end for x, end in zip(later, salvage, strict=True)]
        later, row = kept[:1], [0]
        for m in range(1, units + 1):
            options = [(-kept[m], 0, 0)]
            for at, (p, c) in enumerate(menu, 1):
                options.append((-(c * (p + kept[m - 1]) + (1 - c) * kept[m]), c, at))
            later.append(-min(options)[0]), row.append(min(options)[2])
        entries.insert(0, row)
    return later[-1], dict(enumerate(entries, 1))


@pytest.mark.parametrize(
    ("instance", "value", "entries"),
    [
        (example("prices"), "9341/500", {1: [1, 1, 3, 3], 4: [1, 3, 4, 4], 6: [4, 4, 4, 4]}),
        (priced(3, A, [0.9, 0.8, 0.7], salvage="m"), "109387/10000", {1: [1, 3, 3]}),
        (priced(1, [([2, 2, 9], 1)], {"periods": 3}), "9", {1: [0], 2: [0], 3: [1]}),
        (priced(1, [(8, "1/4"), (4, "1/2")], {"periods": 1}), "2", {1: [1]}),
    ],
)
def test_known_answers(seqalloc, instance, value, entries):
    for options in ([], ["--policy"]):
        said = seqalloc("solve", instance, *options, "--format", "json").json
        assert said.get("value", value) == value
        assert {n: said["periods"][n - 1]["posted"] for n in entries} == {
            n: [0, *row] for n, row in entries.items()
        }


def test_the_derived_targets_are_shown(seqalloc):
    instance = example("prices")
    assert [tuple(target.to_dict().values()) for target in instance.targets] == [
        ("1/5", [0, 10]),
        ("3/10", [0, "10/3"]),
        ("2/5", [0, "3/2"]),
    ]
    for command in ("solve", "check", "export --to prism", "certify --out c.json"):
        name, *options = command.split()
        said = seqalloc(name, instance, *options).words
        assert "derived from the prices" in said
        assert "10/3" in said


@pytest.mark.parametrize("first", [0, 100])
def test_random_menus(first):
    for rng in map(Random, range(first, first + 100)):
        units, periods = rng.randint(0, 4), rng.randint(1, 4)
        pools = [-1, 0, 2, 3, 4, 4, 6, 8, 12], [0, F(1, 4), F(1, 3), F(1, 2), F(1, 2), 1]
        menu = [
            [[rng.choice(pool) for _ in range(rng.choice([1, 1, periods]))] for pool in pools]
            for _ in range(rng.randint(1, 5))
        ]
        menus = [[[x[min(n, len(x) - 1)] for x in entry] for entry in menu] for n in range(periods)]
        qs = [*(rng.choice([1, 1, F(1, 2)]) for _ in range(periods - 1)), 0]
        salvage = sorted(rng.choice([0, rng.randint(-2, 9)]) for _ in range(units + 1))
        instance = priced(units, menu, qs[:-1], salvage=salvage)
        value, entries = direct(units, menus, qs, salvage)
        assert (exact.solve(instance).value, posted(exact.solve(instance))) == (value, entries)
        assert posted(exact.solve_policy(instance)) == entries
        assert exact.loads(exact.dumps(instance)) == instance


@pytest.mark.parametrize("tail", ["1/2", "1/(n+1)"])
def test_endless_tails(tail):
    menu = [([9, 5], "1/3"), (4, ["1/2", 1, "3/4"])]
    menus = [[(9, F(1, 3)), (4, F(1, 2))], [(5, F(1, 3)), (4, 1)]]
    menus += [[(5, F(1, 3)), (4, F(3, 4))]] * 118
    qs = [*(F(1, 2 if tail == "1/2" else n + 1) for n in range(1, 120)), 0]
    value, entries = direct(3, menus, qs, [0, 1, 2, 2])
    solution = exact.solve(priced(3, menu, {"then": tail}, salvage=[0, 1, 2]), periods=(1, 5))
    assert abs(getattr(solution.value, "lo", solution.value) - value) < F(1, 10**20)
    assert posted(solution) == {n: entries[n] for n in range(1, 6)}


def test_irrational_chances_that_vary():
    menu = [(p, f"exp(-{p}/(a + n))") for p in (2, 5, 5, 9, 40)]
    solution = exact.solve(priced(3, menu, {"periods": 5}, parameters={"a": 3}))
    with mpmath.workdps(50):
        menus = [[(p, mpmath.exp(-mpmath.mpf(p) / (3 + n))) for p, _ in menu] for n in range(1, 6)]
        value, entries = direct(3, menus, [1, 1, 1, 1, 0], [0] * 4)
        assert F(str(value)) in solution.value
    assert posted(solution) == entries


def test_it_saves_loads_and_certifies():
    stored = Path(__file__).parents[2] / "stored"
    instance = exact.load(stored / "prices.toml")
    assert exact.dumps(instance) == (stored / "prices.toml").read_text()
    assert exact.loads(exact.dumps(instance, format="json")) == instance
    assert instance.to_dict()["format"] == 3
    assert "derived from the prices" in verify(certify(instance)).statement
    assert check(example("prices")).verdict == "holds"


def test_a_scan_follows_the_envelope_as_its_corners_change():
    instance = priced(3, [(10, "1/5"), ("p", "1/4"), (6, "1/2")], [1, 1], parameters={"p": 7})
    prices = range(7, 14)
    assert len({len(instance.with_parameters(p=p).targets) for p in prices}) > 1
    claim = "Vbar(1,M) <= 9.1"
    failing = [p for p in prices if check(instance.with_parameters(p=p), claim).verdict == "fails"]
    assert [x.at["p"] for x in scan(instance, {"p": (7, 13, 1)}, claim).failures] == failing
    assert 0 < len(failing) < len(prices)


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: priced(2, A, [1], salvage=[0, 2, 1]), "salvage: it falls from m = 1 to 2"),
        (lambda: priced(2, [("n", 1)], {"then": 0.5}), "change for ever"),
        (lambda: priced(2, [(1, "n/2")], [1, 1]), "price 1 in period 3.*its chance"),
        (lambda: priced(2, [], [1]), r"\[\[prices\]\]"),
        (lambda: Instance(1, [], [1], prices=[]), "both targets and prices"),
        (lambda: exact.sweep(priced(1, [(2, "a")], [1], parameters={"a": 1}), "a"), "in the menu"),
        (lambda: exact.sweep(priced(1, [("n", 1)], [1]), "then"), "cannot lengthen"),
        (lambda: exact.solve(example("die")).posted_prices(), r"\[\[prices\]\]"),
    ],
)
def test_where_the_reduction_does_not_apply(work, message):
    with pytest.raises(exact.InputError, match=message):
        work()
