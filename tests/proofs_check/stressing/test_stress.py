import shlex
from fractions import Fraction as F
from operator import add
from random import Random

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import exact
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from exact.solvers import backward_run, driver
from exact.solvers.definition import cycles, recursion
from proofs_check import check, strategies, stress
from proofs_check.claims.paper import CLAIMS
from proofs_check.generation.families import FAMILIES
from proofs_check.stressing import guided, running
from tests.samples import states


def failing(result):
    return {row.claim for row in result.totals if row.failures}


def test_nothing_fails_under_the_hypotheses():
    result = stress(count=170, seed=1)
    assert (result.verdict, result.instances) == ("holds", 170)
    assert all(row.instances for row in result.rows)


def test_only_the_corollary_needs_a_monotone_q():
    assert failing(stress(count=300, drop="monotone-q")) == {"corollary"}


def test_no_claim_needs_nondecreasing_rewards():
    assert not failing(stress(count=300, drop="nondecreasing-rewards"))


@pytest.mark.parametrize("dropped", [(), *((name,) for name in HYPOTHESES)])
@given(data=st.data())
def test_strategies_keep_the_hypotheses_not_dropped(dropped, data):
    met = exact.hypotheses(data.draw(strategies.instances(drop=dropped)))
    assert {name for name in met if met[name] is False} <= set(dropped)


def test_strategies_shrink():
    rising = strategies.instances("rising", drop="monotone-q")
    assert find(rising, lambda instance: check(instance, "corollary").verdict == "fails").units <= 3


def test_the_tie_families_build_what_they_promise():
    def least_lead(name, seed):
        instance = FAMILIES[name].instance(Random(seed), set())
        solution = exact.solve(instance)
        for n, m, i in states(instance, solution.periods[:-1]):
            rewards = instance.to_dict()["targets"][i - 1]["rewards"]
            totals = [
                F(rewards[j]) + solution.q(n) * solution.vbar(n + 1, m - j) for j in range(m + 1)
            ]
            yield from (max(totals) - total for total in sorted(totals)[-2:-1])

    assert sum(0 in least_lead("ties", seed) for seed in range(20)) >= 18
    assert sum(F(1, 10**30) in least_lead("near-ties", seed) for seed in range(20)) >= 12


@pytest.mark.parametrize("claim", ["lemma2", "theorem1", "lemma3", "theorem2", "corollary"])
def test_the_guided_search_drives_slack_down(claim):
    ratios = []
    for seed in range(12):
        rng = Random(seed)
        draft = guided.start(rng, set(), CLAIMS[claim])
        ratios.append(
            guided.climb(rng, set(), CLAIMS[claim], draft)[1] / guided.slack(CLAIMS[claim], draft)
        )
    assert 0 < min(ratios) < F(1, 1000)


def choosing(pick):
    """A `maximise` that picks j from the totals by another rule."""

    def maximise(rewards, kept, survival=None):
        rows = [list(map(add, rewards, kept[m::-1])) for m in range(len(kept))]
        return [row[pick(row)] for row in rows], [pick(row) for row in rows]

    return maximise


def first_best(row):
    return row.index(max(row))


def last_best(row):
    return len(row) - 1 - row[::-1].index(max(row))


def as_floats(row):
    return first_best([float(F(int(total), max(int(max(row)), 1))) for total in row])


def one_newton_step(chances, qs, offers, *_):
    return [
        sum(r * (offer or F(0)) for r, offer in zip(chances, row, strict=True)) for row in offers
    ]


AVERAGE, RUN = recursion.average, backward_run.Run
BUGS = {
    "largest maximiser": (recursion, "maximise", choosing(last_best)),
    "largest on some ties": (
        recursion,
        "maximise",
        choosing(lambda row: (last_best if len(row) == 4 else first_best)(row)),
    ),
    "floats": (recursion, "maximise", choosing(as_floats)),
    "j = m never tried": (
        recursion,
        "maximise",
        choosing(lambda row: first_best(row[:-1] or row)),
    ),
    "j = 0 never tried": (
        recursion,
        "maximise",
        choosing(lambda row: first_best(row[1:]) + 1 if row[1:] else 0),
    ),
    "r_0 dropped": (recursion, "average", lambda w, kept, v: AVERAGE((0, *w[1:]), kept, v)),
    "targets swapped": (recursion, "average", lambda w, kept, v: AVERAGE(w, kept, v[::-1])),
    "q off by one period": (driver, "Run", lambda r, qs, *rest: RUN(r, (*qs[1:], qs[-1]), *rest)),
    "fixed point not reached": (cycles, "fixed_point", one_newton_step),
}


@pytest.mark.parametrize("bug", BUGS)
def test_planted_bugs_are_caught(monkeypatch, bug):
    families = ["random", "ties", "near-ties", "linear", "constant-tail"]
    assert not failing(stress(count=42, families=families))
    monkeypatch.setattr(*BUGS[bug])
    assert failing(stress(count=42, families=families))


def test_the_report_is_the_same_for_any_number_of_workers():
    from distributed import LocalCluster

    options = {"count": 60, "seed": 5, "drop": "monotone-q"}
    alone = stress(**options)
    assert stress(jobs=2, **options) == stress(jobs=3, **options) == alone
    with LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:  # fmt: skip
        assert stress(scheduler=cluster.scheduler_address, **options) == alone


def test_the_printed_command_replays_a_failure(seqalloc):
    options = "--claim", "k(n+1,m,i) <= k(n,m,i) + 2", "--drop", "monotone-q"
    ran = seqalloc("stress", "--count", 100, "--seed", 3, *options, "--format", "json")
    failure = ran.json["totals"][0]["first_failure"]
    again = seqalloc(*shlex.split(failure["replay"])[1:], "--out", "bad.toml", "--format", "json")
    assert (ran.code, again.code, again.json["totals"][0]["first_failure"]) == (1, 1, failure)
    assert seqalloc("check", "bad.toml", *options[:2]).code == 1


def test_an_interrupt_prints_the_results_so_far(seqalloc, monkeypatch):
    run_batch = running.run_batch

    def interrupted(plan, indices):
        if indices.start:
            raise KeyboardInterrupt
        return run_batch(plan, indices)

    monkeypatch.setattr(running, "run_batch", interrupted)
    ran = seqalloc("stress", "--count", 10**12, "--claim", "theorem1")
    assert (ran.code, ran.out[:31]) == (130, "Interrupted after 100 instances")


@pytest.mark.parametrize(
    ("options", "code", "text"),
    [
        (["--claim", "k(n,m,i+9) < 0"], 3, "vacuous"),
        (["--format", "csv"], 0, "corollary,near-ties,1,"),
        (["--drop", "concave"], 2, "did you mean 'concave-rewards'"),
        (["--family", "rising"], 2, "add --drop monotone-q"),
        (["--jobs", -1], 2, "jobs: -1"),
    ],
)
def test_command(seqalloc, options, code, text):
    ran = seqalloc("stress", "--count", 14, *options)
    assert ran.code == code
    assert text in ran.out + ran.err


@pytest.mark.parametrize("dropped", RESTRICTIONS)
def test_the_wider_model(dropped):
    broken = failing(stress(count=250, drop=dropped))
    assert "solvers-agree" not in broken
    assert "corollary" in broken if dropped.startswith("constant") else "theorem1" in broken
    assert set(broken) <= (
        {"corollary"} if dropped.startswith("constant") else set(CLAIMS) - {"lemma1", "lemma4"}
    )
