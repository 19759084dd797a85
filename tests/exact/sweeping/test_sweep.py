from fractions import Fraction as F
from itertools import pairwise

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, LimitError, Target
from exact.arithmetic.algebraic import between, rational
from exact.arithmetic.root_isolation import Gap
from tests import samples
from tests.samples import paper_with, positive, states, unit_demand

A = sympy.Symbol("a")


def test_example_4_1():
    result = exact.sweep(paper_with(0.8), "then")
    assert (len(result.breakpoints), result.breakpoints[0]) == (24, F(10, 39))
    own = result.own_region
    assert str(own) == "[40/51, (25*sqrt(457) - 395)/162)"
    assert (own.start.decimal(), own.changes) == ("0.784313725490196", ((1, 2, 1, 2, 1),))
    assert [[own.k(7, m, i) for m in range(1, 6)] for i in (1, 2)] == [
        [1, 1, 2, 2, 2],
        [1, 2, 3, 3, 3],
    ]
    assert sympy.cancel(own.vbar(1, 1) - 7 / (10 - 4 * A)) == 0


def test_every_form_of_a_breakpoint_is_the_same_number():
    for number in exact.sweep(paper_with(0.8), "then").breakpoints:
        value = sympy.sympify(str(number)).n(40)
        bounds = number.interval(20)
        assert abs(value - number.expression().n(40)) < 1e-35
        assert abs(value - sympy.Rational(number.decimal(25))) < 1e-25
        assert sympy.Poly(number.polynomial[::-1], A).count_roots(bounds.lo, bounds.hi) == 1
        assert bounds.lo <= number <= bounds.hi


@st.composite
def swept(draw):
    """An instance, a parameter, and the horizon at any value of it."""
    base, qs = (
        draw(samples.instances(units=4, targets=2, concave=draw(st.booleans()))),
        draw(st.lists(positive, max_size=2)),
    )
    cycle, periods = draw(st.sampled_from([0, [F(1, 2), 1]])), draw(st.integers(1, 4))
    vary, horizon = draw(
        st.sampled_from(
            [
                ("then", lambda a: {"q": qs, "then": a}),
                ("discount", lambda a: {"periods": periods, "discount": a}),
                (f"q{len(qs) + 1}", lambda a: {"q": [*qs, a, F(2, 3)], "then": cycle}),
            ]
        )
    )
    return lambda a: Instance(base.units, base.targets, horizon(a)), vary


@pytest.mark.filterwarnings("ignore::exact.InputWarning")
@given(swept(), st.fractions(0, 1).filter(lambda a: a < 1))
def test_a_sweep_agrees_with_solve_inside_regions_and_at_their_ends(case, anywhere):
    at, vary = case
    result = exact.sweep(at(F(1, 2)), vary)
    points = {F(0), anywhere, *([] if vary == "then" else [F(1)])}
    for region in result.regions:
        bounds = region.start.interval(25)
        points |= {bounds.lo, bounds.hi}
        points |= {between(region.start, region.end)} if region.start != region.end else set()
    for a in points:
        [region] = [region for region in result.regions if a in region]
        solution = exact.solve(at(a))
        for n, m, i in states(solution.instance, solution.periods):
            assert region.k(n, m, i) == solution.k(n, m, i)
        if a == anywhere or a == region.start:
            assert region.vbar(1, solution.instance.units).subs(A, a) == solution.value
    for before, after in pairwise(result.regions):
        assert before.end == after.start
        assert before.includes_end != after.includes_start
        assert after.changes


def test_a_policy_that_holds_only_at_the_end_of_the_range():
    regions = exact.sweep(unit_demand(1, [1], [1], {"periods": 2}), "discount").regions
    assert list(map(str, regions)) == ["[0, 1)", "[1, 1]"]


def test_a_policy_that_holds_at_one_inner_point():
    targets = [Target(1, [0, 4, 5, 8]), Target(0, [0, 1, 1, 4])]
    regions = exact.sweep(Instance(3, targets, {"periods": 3}), "discount").regions
    assert list(map(str, regions[1:4])) == ["[1/4, 1/2)", "[1/2, 1/2]", "(1/2, (sqrt(5) - 1)/2)"]
    solution = exact.solve(Instance(3, targets, {"periods": 3, "discount": 0.5}))
    assert all(regions[2].k(*s) == solution.k(*s) for s in states(solution.instance, [1, 2, 3]))


def test_roots_that_are_double_or_very_close_are_all_found():
    import flint

    x, hair = flint.fmpq_poly([0, 1]), flint.fmpq(1, 10**60)
    polynomial = (2 * x**2 - 1) ** 2 * (2 * x**2 - 1 - hair) * (3 * x - 1) * x * (x**2 + 1)
    roots = sorted(Gap(rational(F(0)), rational(F(1))).roots(polynomial))
    assert [str(root) for root in roots[:2]] == ["1/3", "sqrt(2)/2"]
    assert len(roots) == 3
    assert roots[1] < between(roots[1], roots[2]) < roots[2]


@pytest.mark.parametrize(
    ("horizon", "vary", "message"),
    [
        (0.5, "alpha", "use then, discount"),
        (0.5, "discount", "give periods"),
        ({"then": [0.5, 0.6]}, "then", "single number"),
        ([0.5, 0], "then", "no effect"),
        ([0.5], "q3", "no period 3"),
        ("1/(n+1)", "q1", "finite, constant or cyclic"),
        (["sqrt(1/2)"], "q1", "irrational"),
    ],
)
def test_refusals(horizon, vary, message):
    with pytest.raises(InputError, match=message):
        exact.sweep(paper_with(horizon), vary)


def test_too_much_work_is_refused():
    with pytest.raises(LimitError):
        exact.sweep(unit_demand(100, [0.3, 0.6], [2, 1], {"periods": 200}), "discount")


def test_work_is_judged_before_any_reward_is_tabled():
    unreadable_at_the_end = Target(1, "j / (10**6 - j)")
    with pytest.raises(LimitError, match="estimated work"):
        exact.sweep(Instance(10**6, [unreadable_at_the_end], {"periods": 1000}), "discount")
