"""Booking classes against a recursion over classes that knows nothing of targets."""

import pickle
from fractions import Fraction as F
from random import Random

import mpmath
import pytest

import exact
import proofs_check
from exact import InputError, InputWarning, Instance
from exact.arithmetic.intervals import as_interval
from exact.solvers import method_choice
from tests.oracles import to_mpf


def with_classes(units, *pairs, **keys):
    return Instance(units, classes=[{"fare": f, "demand": demand} for f, demand in pairs], **keys)


def poisson(rate):
    return {"distribution": "poisson", "rate": rate}


def normal(mean, deviation):
    return {"distribution": "normal", "mean": mean, "deviation": deviation}


SMALL = with_classes(4, (4, [0, 0.25, 0.25, 0.5]), (7, [0.5, 0.25, 0.25]), (10, [0.25, 0.5, 0.25]))
FLIGHT = proofs_check.example("classes")


def levels(result):
    return result.class_levels()["protection"].tolist()


@pytest.mark.parametrize(
    ("instance", "value", "held"),
    [
        (SMALL, "635/32", [2, 1, 0]),
        (with_classes(60, (690, poisson(70)), (800, poisson(30))), "43772.454684", [24, 0]),
        (FLIGHT, "49661.686967", [73, 42, 17, 0]),
    ],
)
def test_known_answers(seqalloc, instance, value, held):
    found = as_interval(exact.solve_value(instance).value)
    assert F(value) <= found.lo <= found.hi <= F(value) + (F(1, 10**6) if "." in value else 0)
    for options in ([], ["--policy"], ["--protection"]):
        ran = seqalloc("solve", instance, *options, "--periods", "1-4", "--format", "csv")
        assert [int(line.split(",")[-2]) for line in ran.out.split()[2:]] == held
    classes = seqalloc("solve", instance, "--policy", "--format", "json").json["classes"]
    assert [(x["protection"], x["booking_limit"]) for x in classes] == [
        (level, instance.units - level) for level in held
    ]


@pytest.mark.parametrize(("printed", "value"), [("1,0,0", F(309, 16)), ("3,2,0", F(35, 2))])
def test_the_cost_of_other_levels(printed, value):
    for table in (f"4,7,10\n{printed}", printed):
        result = proofs_check.evaluate(SMALL, tables=[table.encode()])
        assert (result.rules[0].value, result.rules[0].loss) == (value, F(635, 32) - value)


def mass(demand, d):
    """Before it is held within 0 to M, but with all that lies below 0."""
    if isinstance(demand, list):
        return to_mpf(demand[d]) if d < len(demand) else 0
    family, *values = demand.values()
    first, second = (to_mpf(F(x)) for x in (values[0], values[-1]))
    if family == "poisson":
        return mpmath.exp(-first) * first**d / mpmath.factorial(d)
    if family == "negative-binomial":
        return mpmath.binomial(d + first - 1, d) * second**first * (1 - second) ** d
    if family == "uniform":
        return 1 / (second - first + 1) if first <= d <= second else 0
    return mpmath.ncdf(d + 0.5, first, second) - (mpmath.ncdf(d - 0.5, first, second) if d else 0)


def best_limits(units, pairs, discount, salvage):
    """Each class gets a limit before its demand is known. Returns the value and the levels."""
    later, held = None, []
    for fare, demand in reversed(pairs):
        ends = [salvage * m for m in range(units + 1)]
        kept = (
            ends
            if later is None
            else [discount * x + (1 - discount) * e for x, e in zip(later, ends, strict=True)]
        )
        masses = [mass(demand, d) for d in range(units)]
        masses.append(1 - mpmath.fsum(masses))
        later = [
            max(
                mpmath.fsum(
                    p * (fare * min(d, b) + kept[m - min(d, b)]) for d, p in enumerate(masses)
                )
                for b in range(m + 1)
            )
            for m in range(units + 1)
        ]
        steps = (kept[m] - kept[m - 1] for m in range(1, units + 1))
        held.append(sum(step >= fare - mpmath.mpf(10) ** -70 for step in steps))
    return later[-1], held[::-1]


def some_demand(rng):
    weights = [rng.randint(0, 3) for _ in range(rng.randint(0, 9))] + [1]
    low = rng.randint(0, 9)
    return rng.choice(
        [
            [F(weight, sum(weights)) for weight in weights],
            poisson(rng.choice([0, "0.3", "2.5", 11])),
            {
                "distribution": "negative-binomial",
                "successes": rng.choice([1, 3, "2.5"]),
                "p": "0.4",
            },
            {"distribution": "uniform", "low": low, "high": low + rng.randint(0, 5)},
            normal(rng.choice([-1, "2.5", "3.2", 9]), rng.choice([1, "2.7"])),
        ]
    )


@pytest.mark.parametrize("first", [0, 40])
@mpmath.workdps(90)
def test_unseen_classes(first, monkeypatch):
    monkeypatch.setattr(method_choice, "_WORK_WORTH_FLOATS", 0)
    for rng in map(Random, range(first, first + 40)):
        units, discount, salvage = rng.randint(0, 8), rng.choice([1, 1, 0.5]), rng.choice([0, 0, 3])
        pairs = [(fare, some_demand(rng)) for fare in rng.sample(range(12), rng.randint(1, 4))]
        keys = {"horizon": {"discount": discount}, "salvage": f"{salvage}*m"}
        instance = with_classes(units, *pairs, **keys)
        value, held = best_limits(units, pairs, discount, salvage)
        solution = exact.solve(instance, digits=40)
        assert abs(to_mpf(as_interval(solution.value).lo) - value) < 1e-39
        for found in (solution, exact.solve_policy(instance)):
            frame = found.class_levels()["protection"]
            assert frame.notna().all() or solution.kind == "enclosure"
            assert frame.fillna(dict(enumerate(held))).tolist() == held
        assert exact.loads(exact.dumps(instance)) == instance
        assert exact.loads(exact.dumps(instance, format="json")) == instance


def test_tails_beyond_every_double():
    instance = with_classes(150, (5, normal(120, 1)), (5, normal(60, "0.5")), (9, poisson(3)))
    assert levels(exact.solve_policy(instance))[1:] == [3, 0]
    assert pickle.loads(pickle.dumps(instance)) == instance


def test_it_saves_as_format_4_and_certifies():
    assert exact.dumps(SMALL).startswith("format = 4\nunits = 4\n\n[[classes]]\nfare = 4\n")
    assert "horizon" not in exact.dumps(SMALL)
    for instance in (SMALL, with_classes(6, (3, poisson(4)), (5, normal(2, 1)))):
        result = proofs_check.verify(proofs_check.certify(instance))
        assert result
        assert "derived from the classes" in result.statement


def test_the_output_says_how_a_normal_demand_was_rounded(seqalloc):
    instance = with_classes(6, (3, poisson(4)), (5, normal(2, 1)))
    for command in (["solve"], ["solve", "--value"], ["evaluate", "--rule", "m"]):
        assert "rounded to the nearest whole number" in seqalloc(*command, instance).words
    assert "rounded" not in seqalloc("solve", SMALL).out


def test_fares_and_demands_may_name_parameters():
    instance = with_classes(3, (1, [0, 0, 0, 1]), ("f", poisson("x")), parameters={"f": 2, "x": 1})
    assert levels(exact.solve(instance)) == [1, 0]
    assert levels(exact.solve(instance.with_parameters(f=20, x=2))) == [3, 0]
    with pytest.raises(InputError, match="in the booking classes"):
        exact.sweep(instance, "f")


@pytest.mark.parametrize(
    ("pair", "keys", "message"),
    [
        ((-1, [1]), {}, "class 1: fare: -1 is negative"),
        ((1, 17), {}, "is no distribution"),
        ((1, [0.5, 0.4]), {}, "must sum to 1"),
        ((1, [1.5, -0.5]), {}, "below 0"),
        ((1, normal(3, 0)), {}, "give a positive number"),
        ((1, poisson(-2)), {}, "is negative"),
        ((1, {"distribution": "poison", "rate": 1}), {}, "did you mean 'poisson'"),
        ((1, {"distribution": "poisson", "mean": 1}), {}, "unknown key 'mean'"),
        ((1, {"distribution": "uniform", "low": 3, "high": 2}), {}, "high"),
        ((1, [1]), {"salvage": "-m"}, "never a burden"),
        ((1, [1]), {"targets": []}, "both targets and classes"),
    ],
)
def test_bad_input(pair, keys, message):
    with pytest.raises(InputError, match=message):
        with_classes(3, pair, **keys)


def test_a_class_that_never_books_is_not_passed_over():
    with pytest.warns(InputWarning, match="never book"):
        instance = with_classes(2, (1, [0, 1]), (5, [0, 1]), horizon={"periods": 1})
    assert exact.solve(instance).value == 1
    assert exact.solve(with_classes(2, (1, [0, 1]), horizon={"then": 0.5})).value == 1


TABLES = [
    "saver,economy,flexible,full\n73,42,17,0",
    "1050;567;534;520\n0;17;42;73",
    "Table 2\nclass\tFull\tFlexible\tEconomy\tSaver\n"
    "fare\t1050\t567\t534\t520\nEMSR-b\t0\t17\t42\t73",
    "fare,mean,protection level\n520,34,73\n534,39.6,42\n567,45.1,17\n1050,17.3,0",
    "name,booking limit\nsaver,7\neconomy,38\nflexible,63\nfull,80",
    "      saver economy flexible full\nlevel 73 42 17 0",
    "| class | y |\n| --- | --- |\n| 1 | 73 |\n| 2 | 42 |\n| 3 | 17 |\n| 4 | 0 |",
    "[73, 42, 17, 0]",
    "saver,73\neconomy,42\nflexible,17\nfull,0",
]


@pytest.fixture(scope="module")
def solved():
    return exact.solve(FLIGHT)


@pytest.mark.parametrize("table", TABLES)
def test_audit_takes_a_level_for_each_class(table, solved, monkeypatch):
    monkeypatch.setattr("proofs_check.auditing.judging.solve", lambda *_, **__: solved)
    result = proofs_check.audit(FLIGHT, table.encode())
    assert (result.verdict, sorted(cell.n for cell in result.cells)) == ("holds", [1, 2, 3, 4])
    wrong = table.replace("42", "41").replace("38", "39").encode()
    assert [x.n for x in proofs_check.audit(FLIGHT, wrong).cells if x.verdict == "wrong"] == [2]


@pytest.mark.parametrize(
    ("table", "cells", "noted"),
    [
        ("savr,economy,flexible,full\n9,42,17,0", 3, "savr 9"),
        ("class,level\nsavr,9\neconomy,42\nflexible,17\nfull,0", 3, "savr 9"),
        ("class,level\nsaver,73\nfull,0\nTotal,73", 2, "Total 73"),
        ("the,seats,seats\nclass,fare,held\nsaver,n/a,73\nfull,1050,0", 2, "seats fare"),
    ],
)
def test_what_is_not_compared_is_named(table, cells, noted, solved, monkeypatch):
    monkeypatch.setattr("proofs_check.auditing.judging.solve", lambda *_, **__: solved)
    result = proofs_check.audit(FLIGHT, table.encode())
    assert (result.verdict, len(result.cells)) == ("holds", cells)
    assert noted in " ".join(result.notes)


def test_audit_names_the_slips_and_the_doubts_of_a_row():
    def slips(table):
        return [slip.id for slip in proofs_check.audit(SMALL, table).slips]

    assert "booking-limits" in slips(b"4,7,10\n2,3,4")
    assert "next-class" in slips(b"10,7\n1,2")
    assert not slips(b"4,10\n4,0")
    with pytest.raises(InputError, match="give --column NAME=protection"):
        proofs_check.audit(SMALL, b"fare,a,b\n4,2,1\n7,1,0\n10,0,0")
    chosen = proofs_check.audit(
        SMALL, b"fare,a,b\n4,2,1\n7,1,0\n10,0,0", columns={"a": "protection"}
    )
    assert chosen.verdict == "holds"
    with pytest.raises(InputError, match="but the instance has 534"):
        proofs_check.audit(FLIGHT, b"name,fare,level\nsaver,520,73\neconomy,543,42")


def test_a_price_may_have_a_name(seqalloc):
    prices = [{"name": "Y", "price": 10, "chance": 0.2}, {"name": "Y+M", "price": 6, "chance": 0.5}]
    instance = Instance(2, None, {"periods": 6}, prices=prices)
    assert exact.loads(exact.dumps(instance)) == instance
    assert set(exact.solve(instance).posted_prices()["name"].dropna()) == {"Y", "Y+M"}
    for format in ("table", "csv", "json"):
        assert "Y+M" in seqalloc("solve", instance, "--format", format).out
    with pytest.raises(InputError, match="used twice"):
        Instance(2, None, {"periods": 6}, prices=prices * 2)
