"""Every evaluator gives a missing term the meaning that brute force does."""

import json
import re
from contextlib import suppress
from fractions import Fraction as F
from random import Random

import numpy as np
import pytest

import exact
from exact import Instance, Target
from proofs_check import check, claim_regions, scan
from proofs_check.claims.assumptions import Question
from proofs_check.claims.costs import Shape
from proofs_check.claims.terms import parse
from proofs_check.proving.finding import solver
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.translation import formula_of
from proofs_check.searching.screening import Screen
from proofs_check.searching.unrolling import Unrolled, applied, text_of
from tests import conjectures, samples
from tests.brute_force import Truth


def drawn(rng):
    document = samples.wider_document(rng, ["finite"])
    claims = (re.sub(r"\b([rR])\(", r"\1(n,", conjectures.statement(rng, depth=1)) for _ in "AB")
    return exact.loads(json.dumps(document)), Truth.of(document), *claims


@pytest.mark.long
@pytest.mark.parametrize("seed", range(4))
def test_a_conjunction_has_the_verdict_of_its_halves(seed):
    rng = Random(seed)
    for instance, truth, a, b in (drawn(rng) for _ in range(100)):
        both, *halves = (check(instance, x).verdict for x in (f"({a}) and ({b})", a, b))
        assert [x == "fails" for x in halves] == [truth.breaks(a), truth.breaks(b)], (a, b)
        assert (both == "fails") == ("fails" in halves), (a, b)
        joined, apart = (check(instance, "1 < 0", assume=x) for x in (f"({a}) and ({b})", [a, b]))
        assert joined.verdict == apart.verdict, (a, b)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(4))
@solver.session()
def test_doubles_and_z3_agree_with_brute_force(seed):
    rng = Random(seed)
    for _, truth, a, b in (drawn(rng) for _ in range(50)):
        tree = parse(claim := f"({a}) {rng.choice(['and', 'or'])} not ({b})")
        periods, amounts, targets = range(1, truth.last + 1), truth.amounts, truth.targets
        axes = {"q": [periods[:-1]], "r": [periods, targets], "R": [periods, targets, amounts]}
        axes |= {"L": [amounts], "s": [targets, amounts]}
        read = {"q": truth.q, "r": truth.r, "R": truth.reward, "L": truth.left, "s": truth.s}
        size = truth.units, len(targets), truth.last
        unrolled = Unrolled(Shape(*size), Setting(frozenset(EVERY), frozenset()))
        batch, fixed = {"then": np.zeros((1, 0))}, []
        for name, ranges in axes.items():
            batch[name] = np.zeros((1, *map(len, ranges)))
            for position in np.ndindex(*map(len, ranges)):
                at = [each[x] for each, x in zip(ranges, position, strict=True)]
                batch[name][0][position] = value = F(read[name](*at))
                fixed.append(applied("=", unrolled.datum(name, "", *at), value))
        batch["R"] = np.diff(batch["R"])
        [nominated] = Screen(batch, Shape(*size), 0, Question([])).breaks([tree])
        fails = applied("not", applied("and", *unrolled.at_each_point(formula_of(tree))))
        formulas = [text_of(x) for x in (*unrolled.facts, *fixed, fails)]
        answer = solver.satisfy(unrolled.declared.values(), formulas, 60_000)
        assert nominated == (answer.core is None) == truth.breaks(claim), claim


EVERY = (*conjectures.HYPOTHESES.values(), "constant-probabilities", "constant-rewards")
EVERY += ("no-salvage", "sure-survival")


def ends(region):
    return [region.start] * region.includes_start + [region.end] * region.includes_end


@pytest.mark.parametrize("seed", range(2))
def test_intervals_and_polynomials_agree_with_brute_force(seed):
    rng, grid, compared = Random(seed), [F(1, 4), F(1, 2), F(3, 4)], 0
    rewards = [[0, 2, 3], [0, 1, 3]]
    instance = Instance(2, [Target("1/3", x) for x in rewards], ["a", "1/2"], parameters={"a": 1})
    truths = [Truth([F(1, 3)] * 2, rewards, [a, F(1, 2)]) for a in grid]
    swept = exact.sweep(instance, "a")
    for _ in range(40):
        claim = " and ".join(conjectures.statement(rng, depth=1) for _ in "AB")
        broken = [truth.breaks(claim) for truth in truths]
        scanned = scan(instance, {"a": (grid[0], grid[-1], F(1, 4))}, claim)
        assert len(scanned.failures) == sum(broken), claim
        with suppress(exact.InputError):  # not every claim is rational along a sweep
            regions = claim_regions(swept, claim)
            found = [
                next(x for x in regions if x.start < a < x.end or a in ends(x)).verdict == "fails"
                for a in grid
            ]
            assert found == broken, claim
            compared += 1
    assert compared > 25


@pytest.mark.parametrize("seed", range(2))
def test_the_assumptions_that_are_printed_can_be_pasted_back(seqalloc, seed):
    rng = Random(seed)
    for _ in range(6):
        a, b, c = (f"M {rng.choice(['==', '<=', '>='])} {rng.randint(0, 3)}" for _ in "abc")
        assume = ["--assume", f"{a} or {b}", "--assume", c]
        first = seqalloc("prove", claim := f"k(n,m;i) <= {rng.randint(0, 2)}", *assume)
        printed = re.search(r"assuming (.*?)(\.|, and so)", first.words)[1]
        assert seqalloc("prove", claim, "--assume", printed).code == first.code, printed
