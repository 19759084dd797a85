"""Coq accepts what is proved and nothing else, and each statement means what was typed."""

import json
import re
import subprocess
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path
from random import Random

import pytest

import exact
from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check import check, prove_file
from proofs_check.claims.terms import parse
from proofs_check.proving.coq import checking, folders, scripts
from proofs_check.proving.coq.statements import coq as in_coq
from proofs_check.proving.coq.statements import statement_in_coq
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.formulas import Untranslatable
from proofs_check.proving.kernel.rules import RULES, is_function
from proofs_check.proving.kernel.statements import Statement
from proofs_check.proving.prover import bundled_theorem
from proofs_check.proving.theories.reading import bundled, bundled_names
from tests import conjectures, literature, samples
from tests.brute_force import Truth
from tests.proofs_check.comparing.test_claims_about_rules import TRUE
from tests.proofs_check.proving.kernel.test_translation import MISSING_TERMS
from tests.test_docs import ROOT
from tests.theorems import settled

EVERY = frozenset(HYPOTHESES + RESTRICTIONS)


def complaint(folder, name, text):
    (folder / f"{name}.v").write_text(text)
    command = ["coqc", "-Q", ".", "Seqalloc", f"{name}.v"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return ran.stderr if ran.returncode else None


@pytest.fixture(scope="module")
def compiled(coq, tmp_path_factory):
    """A folder in which the rules are compiled."""
    folders.prepare_folder(folder := tmp_path_factory.mktemp("rules"))
    for name in folders.RULES:
        assert complaint(folder, name, (folder / f"{name}.v").read_text()) is None
    return folder


def test_coq_accepts_every_bundled_lemma_and_every_true_sample(coq, tmp_path):
    """In one project, so that each lemma is compiled once."""
    claims = {
        f"{name}-{entry.id}": list(map(bundled_theorem, entry.parts))
        for name in bundled_names()
        for entry in bundled(name).entries
    }
    for at, case in enumerate(conjectures.TRUE + literature.TRUE):
        claims[f"sample{at}"] = settled(case)[1].theorems[-1]
    checked = checking.check_claims(tmp_path, claims)
    assert (checked.problem, len(checked.theorems)) == (None, len(claims))


def test_the_command_prints_the_statement_and_a_near_miss_is_rejected(coq, seqalloc):
    ran = seqalloc("prove", "Vbar(n,m) <= 2*Vbar(n+1,m)", "--drop", "monotone-q", "--coq", "out")
    stated = Path("out/Claim.v").read_text()
    assert (ran.code, "Checked by Coq" in ran.words) == (0, True)
    assert "nondecreasing-rewards" in ran.words.partition("Not needed")[2]
    assert "nondecreasing_rewards" not in stated
    assert " ".join(re.search(r"Theorem claim.*?\.\n", stated, re.DOTALL)[0].split()) in ran.words
    guide = (ROOT / "docs" / "guides" / "conjectures.md").read_text(encoding="utf-8")
    assert re.search(r"```coq\n(.*?)```", guide, re.DOTALL)[1] in stated

    proofs, folder = Path("out/Proofs.v").read_text(), Path("out")
    head, _, own = proofs.rpartition("Lemma proof_claim")
    assert complaint(folder, "Same", proofs) is None
    for true, false in [("<= 2 * Vbar", "<= 1999 / 1000 * Vbar"), ("<= 2 * Vbar", "< 2 * Vbar")]:
        assert true in own
        assert complaint(folder, "Miss", f"{head}Lemma proof_claim{own.replace(true, false)}")
        assert complaint(folder, "Miss", stated.replace(true, false))


def test_a_rejected_proof_is_withdrawn(coq, seqalloc, monkeypatch):
    monkeypatch.setattr(scripts, "proof_script", lambda *_: "intros.")
    ran = seqalloc("prove", "k(n,m;i) <= m", "--coq", "out", "--format", "json")
    assert (ran.code, ran.json["coq"]["checked"], ran.json["coq"]["theorems"]) == (3, False, [])
    assert (ran.json["verdict"], ran.json["checked_by"]) == ("undecided", [])
    assert (ran.json["coq"]["rejected"], "withdrawn" in ran.json["reason"]) == (True, True)


def rule_confirmation(rule, wrongly=False):
    """That the rule, as the kernel states it, is the lemma of its name."""
    variables, body = rule.variables.split(), f.binding(rule.formula).body
    if wrongly:
        body = f.node("and", body, f.node("<", f.ONE, f.ZERO))
    names = {name: f"{name}_" for name in [*variables, rule.witness]} | {"T": "(INR (S T))"}
    text = in_coq(body, names=names)
    if rule.witness:
        text = f"exists {rule.witness}_ : R, whole {rule.witness}_ /\\ ({text})"
    binders = ["(x : instance) (p : rule x) (T : nat)"]
    for name in variables:
        calls = (x for x in body.walk() if x.operation == "apply" and x.arguments[0].text == name)
        arity = len(next(calls).arguments) - 1 if is_function(name) else 0
        binders.append(f"({name}_ : {'R -> ' * arity}{'Prop' if name in 'PD' else 'R'})")
    binders += ["(range : forall t, D_ t -> whole t)"] * ("D" in variables)
    proof = scripts.rule_in_coq(rule, f.FIRST, [names[name] for name in variables], "range")
    return f"Check fun {' '.join(binders)} => ({proof} : {text}).\n"


def test_each_rule_of_the_kernel_is_the_lemma_of_its_name(compiled):
    start = "From Seqalloc Require Import Following.\n"
    confirmations = "".join(map(rule_confirmation, RULES.values()))
    assert complaint(compiled, "Confirmed", start + confirmations) is None
    for name in ("optimal", "largest_term", "combined2"):
        wrong = rule_confirmation(RULES[name], wrongly=True)
        assert "has type" in " ".join(complaint(compiled, "Wrong", start + wrong).split())


def table(values):
    if not isinstance(values, list):
        return f"({F(values).numerator} # {F(values).denominator})%Q"
    return f"[{'; '.join(map(table, values))}]"


def function_of(names, values):
    """Past the end of a list, its last entry holds."""
    if not names:
        return table(values)
    *first, last = (function_of(names[1:], each) for each in values)
    if set(first) <= {last}:
        return last
    return f"(nth {names[0]} [{'; '.join(first)}] {last})"


def instance_in_coq(truth):
    periods, amounts, targets = [1, *range(1, truth.last + 1)], truth.amounts, [1, *truth.targets]
    data = {
        "n": [truth.q(n) for n in periods],
        "n i": [[truth.r(n, i) for i in (0, *truth.targets)] for n in periods],
        "n i j": [[[truth.reward(n, i, j) for j in amounts] for i in targets] for n in periods],
        "m": [truth.left(m) for m in amounts],
        "i j": [[truth.s(i, j) for j in amounts] for i in targets],
    }
    functions = " ".join(f"(fun {at} => {function_of(at.split(), x)})" for at, x in data.items())
    sizes = f"{truth.units} {len(truth.targets) - 1} {truth.last - 1}"
    adds_up = "ltac:(intros [|[|[|[|[|[|n]]]]]]; reflexivity)"
    return f"(Build_tables {sizes} {functions} {adds_up})"


def confirmation(name, truths, lemma, is_true):
    """That the lemma's statement, said of these instances, has this truth value."""
    body = statement_in_coq(lemma).partition(",")[2]
    lines = [f"Module {name}."]
    for x, truth in zip(("x", "x'"), truths, strict=False):
        lines += [
            f"Definition t{x} := {instance_in_coq(truth)}.",
            f"Notation {x} := (of_tables t{x}).",
        ]
    body = re.sub(r"\w+ x' = \w+ x ->", "", body)
    goal = f"Goal {'~' * (not is_true)} ({body}). evaluate. Qed."
    return "\n".join([*lines, goal, f"End {name}.\n"])


def random_confirmations(count):
    for seed in range(count):
        rng, is_paired = Random(seed), seed % 4 == 0
        document = samples.wider_document(rng, ["finite"])
        claim = re.sub(r"\b([rR]'?)\(", r"\1(n,", conjectures.statement(rng, is_paired))
        claim = claim if seed % 3 else MISSING_TERMS[seed // 3 % 7]
        second = document | {"horizon": {"q": [1, "1/3"]}} if "q'" in claim else document
        truths, instance = (Truth.of(document), Truth.of(second)), exact.loads(json.dumps(document))
        other = exact.loads(json.dumps(second)) if "'" in claim else None
        is_true = check(instance, claim, other=other).verdict != "fails"
        lemma = Statement(parse(claim), EVERY)
        # Now and then a hypothesis is kept, so that it must mean what ours does.
        if (kept := rng.choice([*HYPOTHESES, *[None] * 6])) and not other:
            lemma = replace(lemma, dropped=EVERY - {kept})
            is_true |= not exact.hypotheses(instance)[kept]
        try:
            yield confirmation(f"Case{seed}", truths, lemma, is_true), is_true
        except Untranslatable:
            continue


def can_be_met(name, drop, assume):
    """The statement that 1 < 0 under these hypotheses is false, so some instance meets them."""
    case, rng = conjectures.Case("1 < 0", drop, assume), Random(1)
    truth = next(x for _ in range(999) if (x := literature.inside(rng, case)) and x.last > 1)
    trees = tuple(parse(literature.spelled_out(x)) for x in assume)
    stated = statement_in_coq(Statement(parse("1 < 0"), frozenset(drop), trees))
    return (
        f"Definition {name} := {instance_in_coq(truth)}.\nGoal ~ ({stated}).\n"
        f"intros H. specialize (H (of_tables {name})).\n"
        "repeat specialize (H ltac:(first [intros ? *; first [reflexivity|apply is_Z|"
        "symmetry; apply is_Z]|evaluate])). lra. Qed.\n"
    )


def test_each_statement_has_the_truth_value_that_check_gives(compiled):
    evaluator = (Path(__file__).parent / "Evaluate.v").read_text()
    assert complaint(compiled, "Evaluate", evaluator) is None
    start = "From Seqalloc Require Import Evaluate.\n"
    texts, truths = zip(*random_confirmations(80), strict=True)
    assert min(truths.count(True), truths.count(False)) > 20
    assert complaint(compiled, "Random", start + "".join(texts)) is None
    false = texts[truths.index(False)]
    assert "Unable to unify" in complaint(
        compiled, "Wrong", start + false.replace("Goal ~", "Goal")
    )

    settings = [((), ()), *literature.SETTINGS.values()]
    met = (can_be_met(f"setting{at}", *setting) for at, setting in enumerate(settings))
    assert complaint(compiled, "Met", start + "".join(met)) is None
    with pytest.raises(StopIteration):
        can_be_met("none", (), ("q(n) > 2",))


def test_proofs_about_a_rule_are_accepted(coq, tmp_path):
    lemmas = (
        f'[[lemmas]]\nid = "x{at}"\nclaim = "{claim}"\n' + (f'rule = "{rule}"\n' if rule else "")
        for at, (rule, claim) in enumerate(TRUE)
    )
    result = prove_file("".join(lemmas), coq=tmp_path)
    assert {lemma.checked_by for lemma in result.lemmas} == {("kernel", "coq")}, result.coq.problem
