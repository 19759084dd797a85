"""Proposals with something changed, and proposals attached to claims that are nearly true."""

import re
from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from proofs_check.claims.terms import DATA, parse
from proofs_check.claims.writing import written
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Derivation, checked
from proofs_check.proving.kernel.rules import RULES
from proofs_check.proving.kernel.theorems import Theorem
from tests import literature
from tests.theorems import theorem

# Among them are cuts, inductions, witnesses, sums, products, pairs and proved conditions.
NAMES = """q-falls R-concave chance Vbar-positive U-empty Vbar-rises V-rises R-margin k-in-m waiting
one-target at-once V-steeper best-offer scaled-level next-level U-level-falls raised-level
Vbar-level-grows L-rises more-units Vbar-higher""".split()  # noqa: SIM905


def changed_value(rng, value):
    parts = [x for x in value.walk() if x.operation in ("name", "number")]
    old = rng.choice(parts or [value])
    half, name = (
        f.number(1) if old.text else old,
        f.name(rng.choice(["n", "m", "m2", "i", "j", "T"])),
    )
    options = [name, f.node("+", old, f.ONE), f.node("-", old, f.ONE), f.node("negative", half)]
    options += [f.node("-", old, f.number(0.5)), f.node("*", f.number(0.5), old), f.UNITS]
    new = rng.choice(options)
    return f.rebuilt(value, lambda part: new if part == old else part)


def changed_use(rng, use):
    kind = rng.choice(["index", "index", "index", "witness", "source", "side"])
    if kind == "index" and use.values:
        values = list(use.values)
        at = rng.randrange(len(values))
        values[at] = changed_value(rng, values[at])
        return use._replace(values=tuple(values))
    if kind == "witness":
        return use._replace(witness=rng.choice(["", "n", "m", "i", "i2", "T"]))
    if kind == "source":
        others = [rng.choice(list(RULES)), "hypothesis", theorem(rng.choice(NAMES))]
        return use._replace(source=rng.choice(others))
    return use._replace(placing=(rng.choice(f.SIDES), rng.choice(f.SIDES)))


def corrupted_sums(total):
    for literal, weight in total.items():
        rest = {x: w for x, w in total.items() if x != literal}
        yield from (rest, {**rest, literal: -weight}, {**rest, literal.opposite: weight})
        yield from [{**rest, literal: weight + 1}] * bool(rest)


def corrupted(tree):
    """Each has one thing left out or changed."""
    steps, end = tree.deductions, tree.end
    for at, step in enumerate(steps):
        changes = [[], [step._replace(literal=step.literal.opposite)]]
        for premise, total in step.premises.items():
            rest = {x: own for x, own in step.premises.items() if x != premise}
            sums = ({**rest, premise: other} for other in corrupted_sums(total))
            changes += [[step._replace(premises=premises)] for premises in (rest, *sums)]
        yield from (Derivation((*steps[:at], *x, *steps[at + 1 :]), end) for x in changes)
    if isinstance(end, Cases):
        ends = [end._replace(literal=end.literal.opposite)]
        ends += [end._replace(if_true=x) for x in corrupted(end.if_true)]
        ends += [end._replace(if_false=x) for x in corrupted(end.if_false)]
    else:
        ends = corrupted_sums(end)
    yield from (Derivation(steps, other) for other in ends)


def changed_proof(rng, proposal):
    argument, uses = proposal.argument, list(proposal.argument.uses)
    kind = rng.choice(["use"] * 6 + ["order", "induction", "weights", "supports"])
    if kind == "use":
        at = rng.randrange(len(uses))
        uses[at] = changed_use(rng, uses[at])
    elif kind == "order":
        rng.shuffle(uses)
    elif kind == "induction":
        kinds = {"", "n", "m", "m2", "cut", "cut-left", "from-the-end"} - {argument.induction}
        argument = argument._replace(induction=rng.choice(sorted(kinds)))
    elif kind == "weights":
        changes = corrupted(argument.derivation)
        argument = argument._replace(derivation=rng.choice(list(islice(changes, 60))))
    else:
        proposal = proposal._replace(supports={})
    return proposal._replace(argument=argument._replace(uses=tuple(uses)))


def nearly(rng, text):
    at = rng.choice(list(re.finditer(r"(?<!ll\(|ts\(|um\()\b[nmj]2?\b|[<>=]=|[<>]", text)))
    shifts = [f"({at[0]}+1)", f"({at[0]}-1)", "1"]
    new = rng.choice(shifts if at[0][0].isalpha() else ["<", ">", "<=", ">=", "==", "!="])
    return parse(text[: at.start()] + new + text[at.end() :])


def near_miss(rng, statement):
    kind = rng.choice(["claim", "claim", "hypothesis", "assumption", "primed"])
    kept = sorted(set(literature.EVERY_HYPOTHESIS) - statement.dropped)
    if kind == "hypothesis" and kept:
        return replace(statement, dropped=statement.dropped | {rng.choice(kept)})
    if kind == "assumption" and statement.assumed:
        first, *others = rng.sample(statement.assumed, len(statement.assumed))
        return replace(statement, assumed=(nearly(rng, written(first)), *others))
    if kind == "primed" and statement.setting.primed:
        return replace(statement, also_primed=frozenset(DATA))
    return replace(statement, claim=nearly(rng, written(statement.claim)))


def is_accepted(proposal):
    try:
        return bool(Theorem(proposal))
    except (f.Flaw, ValueError):  # the second, for a binder whose index is no name
        return False


@pytest.mark.long
@pytest.mark.parametrize("name", NAMES)
def test_the_kernel_accepts_no_proof_of_a_false_claim(name):
    rng, proposal = Random(name), theorem(name).proposal
    assert is_accepted(proposal)
    near_misses = (near_miss(rng, proposal.statement) for _ in range(200))
    false = list(islice((x for x in near_misses if any(literature.trials(rng, x, 12))), 5))
    assert len(false) == 5
    for statement in false:
        attached = proposal._replace(statement=statement)
        for each in [attached, *(changed_proof(rng, attached) for _ in range(8))]:
            assert not is_accepted(each), statement
    # A few changes leave a proof: an index that the formula ignores, or the order of equal facts.
    assert sum(is_accepted(changed_proof(rng, proposal)) for _ in range(40)) < 20


@pytest.mark.parametrize("name", ["waiting", "k-in-m", "R-concave", "V-steeper", "U-rises"])
def test_a_derivation_passes_and_no_corruption_of_it_does(name):
    _, facts, tree = theorem(name).proof
    forms = [fact.form for fact in facts]
    checked(tree, forms)
    changed = list(corrupted(tree))
    assert len(changed) > 10
    for each in changed:
        with pytest.raises(f.Flaw):
            checked(each, forms)
    for at in range(len(forms)):
        with pytest.raises(f.Flaw):
            checked(tree, [*forms[:at], True, *forms[at + 1 :]])
