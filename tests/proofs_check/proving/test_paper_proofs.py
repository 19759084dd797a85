import time
from dataclasses import replace
from pathlib import Path

import cvc5
import pytest
import z3
from hypothesis import given, settings
from proofs_check.proving.statements import M, steeper
from proofs_check.proving.statements import given as premise
from proofs_check.searching.finding import read_problem

import exact
from proofs_check import prove, search
from proofs_check.generation.instance_arrays import InstanceArrays
from proofs_check.proving import necessity, solver
from proofs_check.proving import obligations as o
from proofs_check.proving.paper_proofs import discharge
from proofs_check.searching import minimality
from proofs_check.searching.problem import Size
from tests import samples
from tests.oracles import plain_data

STEPS = {f"{claim}.{s.name}": s for claim, (steps, _) in o.PROOFS.items() for s in steps()}


def result_of(step):
    return discharge("test", step, 30).result


def test_every_cell_is_settled(seqalloc):
    ran = seqalloc("prove", "--format", "json")
    needed = {(n["claim"], n["hypothesis"]): n["needed"] for n in ran.json["needs"]}
    assert (ran.code, len(needed)) == (0, 42)
    for (claim, hypothesis), is_needed in needed.items():
        always = hypothesis in ("concave-rewards", "no-salvage", "sure-survival")
        steady = "corollary" in claim and hypothesis.startswith("constant")
        expected = always or steady or (claim, hypothesis) == ("corollary", "monotone-q")
        assert is_needed is expected
    assert "Left out of these steps" in seqalloc("prove").out


def cvc5_answer(path):
    terms = cvc5.TermManager()
    other = cvc5.Solver(terms)
    other.setOption("tlimit-per", "10000")
    parser = cvc5.InputParser(other)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(other, parser.getSymbolManager())
    return output.strip()


def test_cvc5_confirms_every_step(seqalloc):
    assert seqalloc("prove", "--smtlib", "steps").code == 0
    assert {path.stem for path in Path("steps").glob("*.smt2")} > set(STEPS)
    for name in STEPS:
        assert cvc5_answer(f"steps/{name}.smt2") == "unsat", name
        assert cvc5_answer(f"steps/premises/{name}.smt2") == "sat", name


@pytest.mark.parametrize(
    ("name", "goal"),
    [
        ("theorem1.lower", o.k(o.m) == o.k(o.m + 1)),
        ("theorem1.upper", o.k(o.m + 1) <= o.k(o.m)),
        ("theorem2.order", o.k(o.m) <= o.k2(o.m)),
        ("lemma3.maximum", steeper(o.V, o.V2).at(o.m)),
        ("lemma2.maximum", 2 * o.V(o.m + 1) == o.V(o.m) + o.V(o.m + 2)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_false_variants_are_not_proved(name, goal):
    assert result_of(replace(STEPS[name], goal=goal)) == "not proved"


@pytest.mark.parametrize(
    "name", [n for n in STEPS if any(s.hypothesis for s in STEPS[n].statements())]
)
def test_no_step_is_proved_without_a_hypothesis_that_it_lists(name):
    kept = [([s for s in group if not s.hypothesis], at) for group, at in STEPS[name].premises]
    assert result_of(replace(STEPS[name], premises=kept)) == "not proved"


def test_contradictory_premises_prove_nothing():
    step = STEPS["theorem1.lower"]
    impossible = [*step.premises, ([premise("M < 0", M < 0)], [])]
    assert result_of(replace(step, premises=impossible)) == "vacuous"


def test_unknown_is_undecided(seqalloc, monkeypatch):
    monkeypatch.setattr(solver, "ask", lambda *_: ("unknown", None))
    ran = seqalloc("prove", "--format", "json")
    assert (ran.code, [claim["proved"] for claim in ran.json["claims"][:6]]) == (3, [False] * 6)
    assert False not in [need["needed"] for need in ran.json["needs"][:15]]


def test_a_step_that_is_lost_takes_all_that_builds_on_it(monkeypatch):
    broken = replace(STEPS["lemma3.maximum"], premises=[])
    monkeypatch.setitem(o.PROOFS, "lemma3", (lambda: [broken], ("lemma2",)))
    unproved = [claim.id for claim in prove().claims if not claim.proved]
    assert unproved == ["lemma3", "theorem2", "corollary"]


def test_a_counterexample_counts_only_if_it_checks_out():
    holds, lumpy = samples.paper_with([0.5]), necessity.candidates()["corollary", "concave-rewards"]
    assert necessity.refutation("corollary", "monotone-q", holds) is None
    assert necessity.refutation("corollary", "monotone-q", lumpy) is None


@settings(max_examples=15)
@given(samples.instances(samples.cyclic, units=3, targets=1))
def test_the_formal_maximum_is_that_of_the_solver(instance):
    solution, [rewards] = exact.solve(instance), plain_data(instance)[1]
    amounts = range(instance.units + 1)
    facts = [instance.units == M]
    for m in amounts:
        facts += [o.R(m) == rewards[m], o.U(m) == solution.q(1) * solution.vbar(2, m)]
    facts += [f for s in o.low.definition() for f in s.instances(list(map(z3.IntVal, amounts)))]
    same = z3.And(
        [z3.And(o.V(m) == solution.v(1, m, 1), o.k(m) == solution.k(1, m, 1)) for m in amounts]
    )
    assert solver.ask([*facts, same], 30)[0] == "sat"
    assert solver.ask([*facts, z3.Not(same)], 30)[0] == "unsat"


def test_search_says_when_a_claim_is_proved(seqalloc):
    ran = seqalloc("search", "theorem2", "--drop", "monotone-q", "--drop", "nondecreasing-rewards")
    assert (ran.code, "is proved" in ran.out) == (0, True)
    assert search("corollary").instances_tried == 0


def test_a_horizon_not_known_to_be_monotone_is_not_leaned_on():
    assert not search("corollary", keep_horizon=samples.paper_with("1/(n+1)"), seconds=0.2).proved


@pytest.mark.parametrize("strict", [False, True])
def test_the_corollarys_counterexamples_are_proved_smallest(strict):
    found = search("corollary", drop="monotone-q", strict=strict, seconds=200).counterexample
    assert found.minimality == "proved smallest"


@pytest.mark.parametrize(
    ("claim", "dropped", "strict", "size", "exists"),
    [
        ("corollary", "monotone-q", False, (1, 1, 3), True),
        ("corollary", "monotone-q", True, (1, 1, 3), False),
        ("corollary", "monotone-q", True, (2, 1, 3), True),
        ("lemma3", "concave-rewards", False, (3, 1, 2), True),
        ("theorem1", "concave-rewards", True, (2, 2, 2), True),
        ("V(n,m,i) < 1000 + R(i,m)", "monotone-q", False, (1, 2, 2), True),
        ("V(n,m,i) >= R(i,m) / 2 - abs(q(n))", "monotone-q", False, (1, 2, 2), False),
    ],
)
def test_a_size_is_decided_both_ways(claim, dropped, strict, size, exists):
    problem = read_problem(claim, dropped, (), strict)
    found = minimality.at_size(problem, Size(*size), time.monotonic() + 60)
    assert isinstance(found, InstanceArrays) if exists else found == "none"


def test_what_z3_cannot_be_asked_is_only_the_smallest_found():
    assert search("sqrt(V(n,m,i)) <= m").counterexample.minimality == "smallest found"


def test_z3_finds_a_smaller_size_than_sampling_does():
    found = search("implies(m + n < 3, R(i,m) != 12345) and k(n,m,i) < 2").counterexample
    assert (found.size, found.minimality) == ((1, 1, 1), "proved smallest")
