import json
import os
import random
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

import exact
import proofs_check
from proofs_check.cli.main import app
from proofs_check.proving.coq import checking
from proofs_check.reports import proofs

SOURCES = Path(checking.__file__).parent / "paper"
NAMED = {"lemma1", "lemma2", "lemma3", "lemma4", "theorem1", "theorem2", "corollary", "converse"}


@pytest.fixture(scope="module")
def proved(coq, tmp_path_factory):
    folder = tmp_path_factory.mktemp("coq") / "a folder"
    ran = CliRunner().invoke(app, ["prove", "--coq", str(folder), "--format", "json"])
    return folder, ran.exit_code, json.loads(ran.stdout)


def complaint(proved, text):
    """What Coq has against a file that may use the compiled proofs."""
    (proved[0] / "Trial.v").write_text(text)
    command = ["coqc", "-Q", ".", "Seqalloc", "Trial.v"]
    ran = subprocess.run(command, cwd=proved[0], capture_output=True, text=True)
    return ran.stderr if ran.returncode else None


def random_instance(seed):
    """Small numbers, for ties. The rewards need not be concave, nor q monotone."""
    draw = random.Random(seed)
    units, weights = draw.randint(1, 5), [draw.randint(0, 3) for _ in range(draw.randint(1, 3))]
    whole = sum(weights) + draw.randint(not sum(weights), 2)
    rewards = [[0, *(Fraction(draw.randint(-1, 8), 2) for _ in range(units))] for _ in weights]
    q = [Fraction(draw.randint(1, 4), 4) for _ in range(draw.randint(0, 4))]
    return units, [Fraction(w, whole) for w in weights], rewards, q, Fraction(seed % 3, 3)


def written(value):
    if isinstance(value, list):
        return f"[{'; '.join(map(written, value))}]"
    return f"({Fraction(value).numerator} # {Fraction(value).denominator})%Q"


def confirmation(seed, *, value_error=0, k_error=0):
    units, chances, rewards, q, then = random_instance(seed)
    targets = [exact.Target(*pair) for pair in zip(chances, rewards, strict=True)]
    solution = exact.solve(exact.Instance(units, targets, {"q": q, "then": then}))
    periods, held = len(q) + 1, range(1, units + 1)
    policy = [
        [[solution.k(n, m, i) for m in held] for n in range(1, periods + 1)]
        for i in range(1, len(targets) + 1)
    ]
    policy[-1][-1][-1] += k_error
    steady = [solution.vbar(periods, m) for m in range(units + 1)]
    data = " ".join(map(written, [[1 - sum(chances), *chances], rewards, q, then]))
    return (
        "From Seqalloc Require Import Evaluation.\n"
        f"Goal has_answers (Build_instance {units} {data}) {written(solution.value + value_error)}"
        f" {periods} {str(policy).replace(',', ';')}%nat.\n"
        f"apply (evaluate_sound {written(steady)}). vm_compute. reflexivity. Qed.\n"
    )


def test_coq_checks_the_paper_and_our_solver_and_nothing_false(proved):
    """One test, so that one worker compiles the proofs."""
    _, code, result = proved
    theorems = {each["name"]: each for each in result["coq"]["theorems"]}
    assert (code, result["verdict"], result["coq"]["checked"]) == (0, "holds", True)
    assert theorems.keys() > NAMED
    assert len(theorems) == (SOURCES / "Results.v").read_text().count("\nTheorem ")
    used = {axiom for each in theorems.values() for axiom in each["axioms"]}
    assert used == set(checking.STANDARD_AXIOMS[:3])

    assert complaint(proved, "".join(map(confirmation, range(60)))) is None
    assert "Unable to unify" in complaint(proved, confirmation(1, value_error=Fraction(1, 10**30)))
    assert "Unable to unify" in complaint(proved, confirmation(1, k_error=1))

    results = (SOURCES / "Results.v").read_text()
    for true, false in [
        ("forall n m i, monotone_q q -> (m <= units d)", "forall n m i, (m <= units d)"),
        ("<= S (k d q Vbar n m i))", "<= k d q Vbar n m i)"),
        ("75091 # 19652", "75092 # 19652"),
    ]:
        assert results.count(true) == 1
        assert re.search(
            "has type|Unable to unify", complaint(proved, results.replace(true, false))
        )


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Theorem t : 1 = 2.\nProof. Admitted.", "t assumes Results.t"),
        ("Axiom a : False.\nTheorem t : False.\nProof. exact a. Qed.", "t assumes Results.a"),
        ("Theorem t : 1 = 2.\nProof. reflexivity. Qed.", "coqc stopped"),
        ("Definition t := 1.", "states no theorem"),
        (
            "Unset Guard Checking.\nFixpoint f (n : nat) : False := f n.\n"
            "Theorem t : False.\nProof. exact (f 0). Qed.",
            "t assumes Results.f",
        ),
    ],
)
def test_a_gap_in_a_proof_is_not_checked(coq, tmp_path, text, reason):
    (tmp_path / "_CoqProject").write_text("-Q . Seqalloc\nResults.v\n")
    (tmp_path / "Results.v").write_text(text + "\n")
    result = checking.check_folder(tmp_path)
    assert (result.checked, result.rejected, result.theorems) == (False, True, ())
    assert reason in result.problem


def test_statements_are_printed_with_their_axioms(coq, tmp_path):
    (tmp_path / "_CoqProject").write_text("Results.v\n")
    (tmp_path / "Results.v").write_text("Theorem t : 1 = 1.\nProof. reflexivity. Qed.\n")
    proof = proofs_check.Proof((), (), "z3", checking.check_folder(tmp_path))
    statement, axioms, _ = proofs.proof_document(proof, with_premises=False).blocks[-3:]
    assert (statement.text, axioms.items) == ("Theorem t : 1 = 1.", ["Axioms: none."])


def test_without_coq_the_sources_are_written_and_nothing_is_checked(seqalloc, monkeypatch):
    monkeypatch.setenv("PATH", "")
    ran = seqalloc("prove", "--coq", "out")
    assert ran.code == 3
    assert "NOT CHECKED by Coq" in ran.words
    assert "apt-get install coq" in ran.words
    assert set(os.listdir("out")) > set(os.listdir(SOURCES))
    ran = seqalloc("prove", "k(n,m;i) <= m", "--coq", "one")
    assert (ran.code, "NOT CHECKED" in ran.words, "Checked" in ran.words) == (3, True, False)
    assert "is proved" in ran.words
    assert "The verdict stands on the kernel alone" in ran.words
    assert "Theorem claim" in Path("one/Claim.v").read_text()
    assert seqalloc("prove", "k(n,m;i) < m", "--coq", "one").code == 1
    assert "Theorem" not in Path("one/Claim.v").read_text()


def test_a_file_of_the_user_is_not_replaced(seqalloc):
    Path("Results.v").write_text("(* mine *)")
    ran = seqalloc("prove", "--coq", ".")
    assert (ran.code, os.listdir()) == (2, ["Results.v"])
    assert Path("Results.v").read_text() == "(* mine *)"
    Path("Claim.v").write_text("(* mine *)")
    assert seqalloc("prove", "k(n,m,i) <= m", "--coq", ".").code == 2


@pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")
def test_rocq_alone_is_called_and_its_trouble_with_our_rules_withdraws_nothing(
    seqalloc, monkeypatch
):
    Path("rocq").write_text('#!/bin/sh\necho "$1" >> ../calls\ncase "$*" in *.v) exit 1; esac')
    Path("rocq").chmod(0o755)
    monkeypatch.setenv("PATH", os.getcwd())
    ran = seqalloc("prove", "k(n,m;i) <= m", "--coq", "out", "--format", "json")
    assert (ran.json["verdict"], ran.json["checked_by"]) == ("holds", ["kernel"])
    assert "cannot load our rules" in ran.json["coq"]["problem"]
    assert Path("calls").read_text().split() == ["compile", "compile"]
