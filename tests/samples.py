"""Instances that many tests use."""

from fractions import Fraction
from itertools import accumulate

from hypothesis import strategies as st

from exact import Instance, Target

PAPER_TARGETS = [
    Target("1/2", [0, 1, "9/5", "12/5", "14/5", 3]),
    Target("1/10", [0, 2, "7/2", "49/10", "26/5", "27/5"]),
]


def paper_with(horizon, raised=None):
    return Instance(5, PAPER_TARGETS, horizon, raised)


def unit_demand(units, chances, prices, horizon):
    return Instance(
        units, [Target(r, [0, v]) for r, v in zip(chances, prices, strict=True)], horizon
    )


def die(rolls):
    return unit_demand(1, ["1/6"] * 6, range(1, 7), {"periods": rolls})


def states(instance, periods):
    return [
        (n, m, i)
        for n in periods
        for m in range(instance.units + 1)
        for i in range(1, len(instance.targets) + 1)
    ]


# Small denominators make ties common.
probabilities = st.fractions(0, 1, max_denominator=5)
positive = probabilities.filter(bool)
finite = st.lists(positive, max_size=4).map(lambda q: {"q": q})
cyclic = st.fixed_dictionaries(
    {
        "q": st.lists(positive, max_size=2),
        "then": st.lists(positive, min_size=1, max_size=3).filter(lambda cycle: min(cycle) < 1),
    }
)


@st.composite
def instances(draw, horizons=finite | cyclic, units=4, targets=3, concave=False):
    size = draw(st.integers(0, units) | st.just(units))
    weights = draw(st.lists(st.integers(0, 3), min_size=2, max_size=targets + 1).filter(any))
    listed = []
    for weight in weights[1:]:
        steps = draw(st.lists(st.fractions(-1, 4, max_denominator=2), min_size=size, max_size=size))
        steps = sorted(steps, reverse=True) if concave else steps
        listed.append(Target(Fraction(weight, sum(weights)), [0, *accumulate(steps)]))
    return Instance(size, listed, draw(horizons))


def wider_document(rng, horizons=("finite", "cyclic")):
    """The keys of a small instance that uses some of the wider model, with listed numbers."""
    units, count, concave = rng.randint(0, 4), rng.randint(1, 2), rng.random() < 0.5

    def numbers(pool, most):
        return [rng.choice(pool) for _ in range(rng.randint(1, most))]

    def row(start):
        steps = [rng.choice([-1, 0, 1, 1, 2, Fraction(7, 3)]) for _ in range(units)]
        return list(
            map(str, accumulate(sorted(steps, reverse=True) if concave else steps, initial=start))
        )

    def sometimes(key, value):
        return {key: value} if rng.random() < 0.45 else {}

    targets = [
        {"probability": "1/2", "rewards": row(0)}
        | sometimes("probability", numbers([0, "1/2", "1/3", "1/7"], 3))
        | sometimes("rewards", [row(0) for _ in range(rng.randint(2, 3))])
        | (
            sometimes("survival", numbers([0, 1, 1, "1/2", "2/3"], units + 1))
            if not concave
            else {}
        )
        for _ in range(count)
    ]
    horizon = {"q": numbers([1, "1/2", "9/10"], 4)[1:]}
    if rng.choice(horizons) == "cyclic":
        horizon["then"] = [*numbers([1, "1/3"], 2)[1:], rng.choice(["1/2", "1/5"])]
    salvage = sometimes("salvage", row(rng.choice([0, 1, -2])))
    return {"units": units, **salvage, "targets": targets, "horizon": horizon}
