import json
from fractions import Fraction as F
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exact
from exact import Instance, Target
from proofs_check import example
from tests import samples
from tests.samples import instances, paper_with, unit_demand


def by_storm(instance):
    pytest.importorskip("stormpy", reason='install the extra "storm"')
    from tests.benchmarks.peers import storm

    return storm(instance)[0]


@settings(max_examples=40)
@given(instances())
def test_storm_returns_our_exact_value(instance):
    assert by_storm(instance) == exact.solve(instance).value


@pytest.mark.parametrize(
    "instance",
    [
        *map(example, ["paper-4-1", "paper-4-2", "seasons", "die"]),
        paper_with({"periods": 9, "discount": F(10**30 - 1, 10**30 + 7)}),
        unit_demand(2, [F(2**31 - 2, 2**31 - 1)], [10**40], {"then": [F(46341, 46349), 1]}),
        Instance(1, [Target(0.5, [0, 1], 'a "b" */ // é\\')], []),
    ],
)
def test_storm_on_the_examples_and_on_long_numbers(instance):
    assert by_storm(instance) == exact.solve(instance).value


def test_the_model_is_compact(seqalloc):
    ran = seqalloc("export", example("revenue"), "--to", "prism")
    assert ran.code == 0
    assert len(ran.out.splitlines()) < 35


@pytest.mark.parametrize(("name", "to"), [("whaler", "prism"), ("cake", "prism"), ("die", "jani")])
def test_refusals(seqalloc, name, to):
    assert seqalloc("export", example(name), "--to", to).code == 2


@given(st.integers(0, 10**9))
def test_storm_confirms_the_wider_model(seed):
    instance = exact.loads(json.dumps(samples.wider_document(Random(seed))))
    assert by_storm(instance) == exact.solve(instance).value
