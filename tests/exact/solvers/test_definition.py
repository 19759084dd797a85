"""Each solver against answers that share no code with it."""

from fractions import Fraction as F

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact import InputError, Instance, LimitError, Target, solve
from exact.arithmetic.intervals import as_interval
from exact.model.instance import period_data
from exact.model.schedule import schedule_of
from exact.solvers import costs
from exact.solvers.backward_run import Run
from exact.solvers.concave.merge import EnclosingMerge
from exact.solvers.definition.recursion import EnclosingDefinition
from exact.solvers.driver import widest
from exact.solvers.integer_data import Scaling
from tests.oracles import best_of_all_policies, plain_data, to_mpf, transcription
from tests.samples import PAPER_TARGETS, finite, instances, paper_with, positive, states


def horizon_of_at_most(periods):
    return st.lists(positive, max_size=periods - 1)


@given(
    instances(horizon_of_at_most(3), units=2, targets=1)
    | instances(horizon_of_at_most(2), units=1, targets=3)
    | instances(horizon_of_at_most(2), units=3, targets=1)
)
def test_no_policy_does_better_and_some_policy_does_as_well(instance):
    solution, units = solve(instance), instance.units
    qs = [solution.q(n) for n in solution.periods]
    assert solution.value == best_of_all_policies(instance, qs, units)
    totals = [best_of_all_policies(instance, qs, units, (1, j)) for j in range(units + 1)]
    assert solution.v(1, units, 1) == max(totals)
    assert solution.optimal(1, units, 1) == tuple(
        j for j, x in enumerate(totals) if x == max(totals)
    )
    assert solution.k(1, units, 1) == totals.index(max(totals))


@pytest.mark.parametrize("method", ["definition", "merge"])
@given(data=st.data())
def test_every_state_satisfies_the_equations(method, data):
    """On a cycle this proves the answer, as the equations have one bounded solution."""
    instance = data.draw(instances(concave=method == "merge"))
    solution = solve(instance, method=method)
    qs = [solution.q(n) for n in solution.periods]
    amounts = range(instance.units + 1)
    after = [solution.vbar(len(qs) + 1, m) for m in amounts] if solution.repeats_from else None
    periods = transcription(instance.units, *plain_data(instance), qs, after)
    for n, m, i in states(instance, solution.periods):
        vbar, v, optimal = periods[n - 1]
        assert (solution.vbar(n, m), solution.v(n, m, i)) == (vbar[m], v[i - 1][m])
        assert solution.optimal(n, m, i) == optimal[i - 1][m]
        assert solution.k(n, m, i) == optimal[i - 1][m][0]


@given(instances(), st.sampled_from([0, -1]))
def test_following_any_optimal_j_earns_vbar(instance, which):
    solution = solve(instance)
    earned = exact.evaluate(instance, lambda n, m, i: solution.optimal(n, m, i)[which])
    for n, m, _ in states(instance, solution.periods):
        assert earned.vbar(n, m) == solution.vbar(n, m)
    assert exact.evaluate(instance, solution.k).value == solution.value
    assert exact.evaluate(instance, lambda n, m, i: m // 2).value <= solution.value


def test_evaluating_a_policy_that_waits_at_first():
    instance = Instance(1, [Target("1/2", [0, 1])], "1/2")

    def waits(n, m, i):
        return m if n >= 3 else 0

    assert exact.evaluate(instance, waits, repeats_from=3).value == F(1, 4) * F(2, 3)
    with pytest.raises(InputError, match="does not repeat"):
        exact.evaluate(instance, waits)
    with pytest.raises(InputError, match="n = 2, m = 0, i = 1: it spends 1"):
        exact.evaluate(instance, lambda n, m, i: 1)


@pytest.mark.parametrize("recursion", [EnclosingDefinition, EnclosingMerge])
@given(draws=st.data(), bits=st.integers(0, 12), margin=st.integers(0, 6))
def test_enclosures_contain_the_exact_answer_at_any_precision_and_cut(
    recursion, draws, bits, margin
):
    instance = draws.draw(instances(concave=recursion is EnclosingMerge))
    truth, schedule = solve(instance, method="definition"), schedule_of(instance.horizon)
    data, window = Scaling(instance, bits), truth.periods
    cut = schedule.last or len(window) + margin
    size = costs.Workload(instance.units, 1, cut, bits, bits, None)
    periods = period_data(instance, schedule.first(cut))
    run = Run(recursion(data), periods, widest(data, periods), window, size)
    for n, m, i in states(instance, window):
        period = run.period(n)
        assert truth.vbar(n, m) in period.vbar.at(m)
        assert truth.v(n, m, i) in period.v[i - 1].at(m)
        assert truth.k(n, m, i) in period.k[i - 1].at(m)
        optimal, certain = period.choices(m, i - 1)
        assert set(truth.optimal(n, m, i)) <= set(optimal)
        assert not certain or optimal == truth.optimal(n, m, i)


@given(instances(st.just(0)), st.fractions("1/9", "8/9", max_denominator=9), st.integers(0, 25))
def test_a_constant_in_disguise_is_enclosed_to_the_width_asked(instance, q, digits):
    truth = solve(Instance(instance.units, instance.targets, q))
    bounds = solve(Instance(instance.units, instance.targets, f"{q} + 0*n"), digits=digits)
    assert (bounds.kind, bounds.width_reached) == ("enclosure", True)
    for n, m, i in states(instance, (1, 10)):
        assert truth.v(n, m, i) in bounds.v(n, m, i)
        assert bounds.v(n, m, i).width <= F(1, 10**digits)
        assert bounds.k(n, m, i) in (None, truth.k(n, m, i))


@given(instances(finite) | instances(finite, concave=True), st.integers(0, 12))
def test_irrational_rewards_scale_the_exact_answer(instance, digits):
    chances, rewards = plain_data(instance)
    targets = [
        Target(r, [f"sqrt(2) * ({x})" for x in row])
        for r, row in zip(chances, rewards, strict=True)
    ]
    truth = solve(instance)
    bounds = solve(Instance(instance.units, targets, instance.horizon), digits=digits)
    for n, m, i in states(instance, truth.periods):
        value = as_interval(bounds.v(n, m, i))
        assert max(value.lo, 0) ** 2 <= 2 * truth.v(n, m, i) ** 2 <= value.hi**2
        assert bounds.k(n, m, i) in (None, truth.k(n, m, i))


def poisson_tail(rate):
    return lambda k: mpmath.gammainc(k, 0, rate, regularized=True) if k else mpmath.mpf(1)


def negative_binomial_tail(successes, p):
    return lambda k: (
        mpmath.betainc(k, to_mpf(successes), 0, 1 - to_mpf(p), regularized=True) if k else 1
    )


def hazard(tail):
    return lambda n: tail(n) / tail(n - 1)


@pytest.mark.parametrize(
    ("horizon", "q", "cut", "digits"),
    [
        ("exp(-n/10)", lambda n: mpmath.exp(-mpmath.mpf(n) / 10), 90, 100),
        ("n/(n+1)", lambda n: mpmath.mpf(n) / (n + 1), 1200, 40),
        ("1/log(n+2)", lambda n: 1 / mpmath.log(n + 2), 250, 100),
        ("sqrt(1/5)", lambda n: mpmath.sqrt(mpmath.mpf(1) / 5), 400, 100),
        ({"distribution": "poisson", "rate": 6}, hazard(poisson_tail(6)), 170, 100),
        ({"distribution": "poisson", "rate": 40}, hazard(poisson_tail(40)), 200, 30),
        (
            {"distribution": "negative-binomial", "successes": "5/2", "p": "3/5"},
            hazard(negative_binomial_tail(F(5, 2), F(3, 5))),
            200,
            50,
        ),
        (
            {"distribution": "negative-binomial", "successes": "1/3", "p": "3/4"},
            hazard(negative_binomial_tail(F(1, 3), F(3, 4))),
            150,
            50,
        ),
    ],
)
@pytest.mark.parametrize("irrational_rewards", [False, True])
@pytest.mark.parametrize("method", ["definition", "merge"])
def test_enclosures_against_high_precision_floats(
    horizon, q, cut, digits, irrational_rewards, method
):
    with mpmath.workdps(digits + 40):
        chances, rewards = plain_data(paper_with(0))
        chances, rewards = list(map(to_mpf, chances)), [list(map(to_mpf, r)) for r in rewards]
        targets = PAPER_TARGETS
        if irrational_rewards:
            targets = [Target("1/2", "log(1 + j)"), Target("1/10", "j**(2/3) * factorial(1/2)")]
            rewards = [
                [mpmath.log(1 + j) for j in range(6)],
                [mpmath.cbrt(j * j) * mpmath.gamma(1.5) for j in range(6)],
            ]
        periods = transcription(5, chances, rewards, [q(n) for n in range(1, cut + 1)])
        solution = solve(Instance(5, targets, horizon), digits=digits, method=method)
        slack = mpmath.mpf(10) ** -(digits + 12)
        for n, m, i in states(solution.instance, (1, 2, 10)):
            bounds, (_, v, optimal) = solution.v(n, m, i), periods[n - 1]
            assert to_mpf(bounds.lo) - slack <= v[i - 1][m] <= to_mpf(bounds.hi) + slack
            assert bounds.width <= F(1, 10**digits)
            assert solution.k(n, m, i) == optimal[i - 1][m][0]


@pytest.mark.parametrize("method", ["definition", "merge"])
@pytest.mark.parametrize("periods", [None, (7, 29)])
def test_checkpoints_give_the_same_answers_in_any_order(monkeypatch, periods, method):
    instance = paper_with([F(n % 7 + 1, 8) for n in range(40)])
    whole = solve(instance)
    monkeypatch.setattr(costs, "_KEPT_WHOLE_BYTES", 0)
    lean = solve(instance, periods=periods, method=method)
    for n in sorted(lean.periods, key=lambda n: n * 17 % 41):
        assert (lean.v(n, 5, 1), lean.k(n, 4, 2)) == (whole.v(n, 5, 1), whole.k(n, 4, 2))


def test_a_width_out_of_reach_is_reported_and_the_bounds_still_hold(monkeypatch):
    instance = Instance(1, [Target("1/1000", [0, 1])], "0.999 + 0*n")
    monkeypatch.setattr(exact.limits, "WORK", exact.limits.Limit("work", 10**7))
    solution = solve(instance)
    assert not solution.width_reached
    assert F(1000, 1999) in solution.value


def test_a_formula_that_reaches_zero_is_a_finite_horizon():
    solution = solve(paper_with("1 - n/4"))
    assert (solution.kind, solution.periods) == ("exact", range(1, 5))
    assert solution.value == solve(paper_with([0.75, 0.5, 0.25])).value
    assert exact.Horizon(then="1 - n/5000").periods == 5000


def test_a_lone_zero_far_out_ends_the_horizon():
    instance = Instance(1, [Target(1, [0, 1])], "min(1/2, abs(n - 1234))")
    with pytest.raises(InputError, match="the last one is 1234"):
        solve(instance, periods=(1240, 1241))


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ((0, 1, 1), "period: 0 is not allowed"),
        ((3, 1, 1), "the last one is 2"),
        ((1, -1, 1), "m: -1 is not allowed"),
        ((1, 6, 1), "more than the instance's 5 units"),
        ((1, 1, 0), "no target 0"),
        ((1, 1, "whale"), "unknown target"),
    ],
)
def test_a_state_that_does_not_exist(state, message):
    with pytest.raises(InputError, match=message):
        solve(paper_with([0.5])).k(*state)


def test_too_much_work_is_refused_before_it_begins():
    instance = Instance(10_000, [Target("1/1000", "sqrt(j)")] * 1000, {"periods": 100_000})
    with pytest.raises(LimitError, match="estimated work"):
        solve(instance)


def test_a_solution_shows_as_tables_in_a_notebook():
    page = solve(Instance(2, [Target(1, [0, 1], "<b>")], [0.5]))._repr_html_()
    assert page.count("<table>") == 2
    assert "&lt;b&gt;" in page
    assert "<b>" not in page
