"""A tail given by a formula: nothing is said of periods that do not exist or were not read."""

from fractions import Fraction as F

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import Horizon, InputError, Instance, Interval, Target
from exact.arithmetic.intervals import as_interval
from exact.language import function_bounds
from proofs_check import certify, check, search, verify
from tests.oracles import to_mpf

COIN = [Target("1/2", [0, 1])]


@pytest.mark.parametrize("formula", ["abs(n-1500)/(n+1500)", "min(1, abs(n-1500))"])
def test_a_lone_zero_ends_the_horizon(formula):
    instance = Instance(1, COIN, formula)
    assert (instance.horizon.periods, exact.hypotheses(instance)["monotone-q"]) == (1500, True)
    assert search("corollary", keep_horizon=instance).proved


def test_a_rise_past_a_far_end_is_none():
    assert exact.hypotheses(Instance(1, COIN, "abs(n-30000)/(n+30000)"))["monotone-q"] is True


def test_an_end_that_only_the_solver_meets():
    # Intervals cannot see through (-1)**n, so the zero is not found on loading.
    instance = Instance(1, [Target("1/1000", [0, 1])], "min(1, abs(n-2500)) * (999 + (-1)**n)/1000")
    assert verify(certify(instance))
    assert exact.solve(instance, periods=(2490, 2600)).periods == range(2490, 2501)


def test_a_raised_horizon_that_falls_below_late_is_refused():
    with pytest.raises(InputError, match=r"q'_1012 = .* is below"):
        Instance(1, COIN, 0.99, "min(0.99, 1001/n)")
    dips_once = Instance(1, COIN, 0.99, "0.5 + 0.49 * min(1, abs(n - 1050))")
    with pytest.raises(InputError, match="q'_1050 = 1/2 is below"):
        check(dips_once, "lemma3", periods=1100)


def test_a_horizon_not_known_to_be_monotone_is_not_called_the_papers():
    kept = Instance(1, COIN, Horizon(then="1/(n+1)"))
    assert search("k(n,m,i) < 1", keep_horizon=kept, seconds=2).dropped == ("monotone-q",)


TRUTHS = {"exp": mpmath.exp, "log": mpmath.log, "sqrt": mpmath.sqrt, "factorial": mpmath.factorial}
numbers = st.lists(st.fractions(-3, 5, max_denominator=8), min_size=3, max_size=3).map(sorted)


@given(st.sampled_from([*TRUTHS, "**"]), numbers, numbers, st.booleans())
def test_bounds_on_a_function_contain_its_values(name, first, second, is_a_point):
    second = [F(round(second[1]))] * 3 if is_a_point else second
    triples = [first, second] if name == "**" else [first]
    arguments = [lo if lo == hi else Interval(lo, hi) for lo, _, hi in triples]
    try:
        bounds = as_interval(function_bounds.apply(name, arguments))
    except (function_bounds.Undecided, function_bounds.Undefined):
        assert first[0] <= 0
        return
    with mpmath.workprec(400):
        truth = TRUTHS.get(name, mpmath.power)(*(to_mpf(inside) for _, inside, _ in triples))
        assert to_mpf(bounds.lo) - 1e-100 <= truth <= to_mpf(bounds.hi) + 1e-100
