"""Guess, test, prove; real constants; hints; and what `--why` says when all of them fail."""

import tomllib
from pathlib import Path
from random import Random

import pytest

import exact
from proofs_check import check, prove_claim, prove_file, search, stress
from proofs_check.claims.costs import Budget
from proofs_check.claims.terms import parse
from proofs_check.claims.writing import written
from proofs_check.proving.coq.checking import check_claims
from proofs_check.proving.dependencies import with_lemmas
from proofs_check.proving.lemma_search import LemmaSearch
from proofs_check.searching.investigation import Investigation
from proofs_check.searching.search import read_problem
from proofs_check.settling.claims import settle_claim, settle_file
from tests import literature
from tests.brute_force import Truth
from tests.proofs_check.proving.test_proof_files import lemma

FILES = Path(__file__).parent / "files"
SOONER, CHOOSIER = "k(n,m;i) <= k(n+1,m;i)", "k'(n,m;i) <= k(n,m;i)"
ALIKE = "k'(n,m;i) == k(n,m;i)"
OFFERS = ["fixed-horizon", "unit-demand"]
CLASSES = ["fixed-horizon", "R(n,i,j) == R(n,1,1)*min(j,i)"]
RISKY, BOMBER = literature.SETTINGS["bomber"]
BETTER = ["unit-demand", "R(i,1) <= R(i+1,1)", "sum(i, if(i >= i2, r'(i) - r(i), 0)) >= 0"]
LARGER = "sum(i, r'(n,i)*min(i,j)) >= sum(i, r(n,i)*min(i,j))"
SHIFTED = {"drop": "no-salvage", "assume": ["L'(m) == L(m) + 1"]}
SCALED = {"let": "c", "assume": ["c > 0", "R'(i,j) == c*R(i,j)"]}
PRICED = "c*m + (n2 - n + 1)*sum(i, r(i)*maximum(j, R(i,j) - c*j))"
ODDS = tomllib.loads((FILES / "odds.toml").read_text())["assume"]
TRUE = [
    (CHOOSIER, {"assume": ["q'(n) == q(1)"]}),
    (SOONER, {"drop": RISKY, "assume": [x.replace("i == 1", "i == i2") for x in BOMBER]}),
    (SOONER, {"drop": literature.VARYING, "assume": [*CLASSES, "R(n,1,1) <= R(n+1,1,1)"]}),
    ("Vbar(n,m) <= m*maximum(i, R(i,m))", {}),
    ("k(n,m+j;i) <= k(n,m;i) + j", {"drop": RISKY, "assume": BOMBER}),
    (ALIKE, SHIFTED),
    (
        "implies(m >= 1, Vbar(n,m) > Vbar(n+1,m))",
        {"assume": [*OFFERS, "r(0) > 0", "r(i) > 0", "R(i,1) > 0"]},
    ),
    (
        "(1 - q(n))*Vbar(n,1) == sum(i, r(i)*max(0, R(i,1) - q(n)*Vbar(n,1)))",
        {"assume": ["unit-demand", "q(n) == q(1)"]},
    ),
    (CHOOSIER, {"assume": BETTER}),
    ("Vbar'(n,m) >= Vbar(n,m)", {"drop": literature.VARYING, "assume": [*CLASSES, LARGER]}),
    (ALIKE, SCALED),
    (
        f"implies(q(n2) == 0, Vbar(n,m) <= {PRICED})",
        {"let": "c", "assume": ["c >= 0", "fixed-horizon"]},
    ),
]


@pytest.mark.parametrize("samples", [TRUE[::2], TRUE[1::2]], ids=["even", "odd"])
def test_theorems_that_need_a_lemma_are_proved_and_coq_accepts_them(coq, tmp_path, samples):
    claims = {}
    for at, (claim, setting) in enumerate(samples):
        result, ledger = settle_claim(claim, **setting, seconds=300)
        assert (result.verdict, result.tested) == ("holds", True), (claim, setting)
        claims[f"sample{at}"] = ledger.theorems[-1]
    assert check_claims(tmp_path, claims).problem is None


def test_theorems_are_finished_in_proof_files_and_coq_accepts_them(coq, tmp_path):
    claims = {}
    for path in sorted(FILES.glob("*.toml")):
        result, ledger = settle_file(path, seconds=300)
        assert result.verdict == "holds", path.stem
        claims[path.stem] = ledger.theorems[-1]
    assert (len(claims), check_claims(tmp_path, claims).problem) == (2, None)


@pytest.mark.long
@pytest.mark.parametrize(
    ("claim", "drop", "assume"),
    [
        (
            "Vbar'(1,1) >= Vbar(1,1)",
            literature.VARYING,
            [
                *ODDS,
                *(x.replace("r(", "r'(").replace("R(", "R'(") for x in ODDS[3:]),
                "r'(n,1) >= r(n,1)",
            ],
        ),
        (
            "k(n,m;i) <= k(n,m+1;i)",
            ["sure-survival"],
            [*ODDS[:2], "s(i,j) == s(i,0) + (1 - s(i,0))*R(i,j)", "0 < s(i,0) < 1"],
        ),
    ],
)
def test_failures_within_tight_assumptions_are_found(claim, drop, assume):
    found = prove_claim(claim, drop=drop, assume=assume, seconds=300).counterexample
    truth = Truth.of(found.instance.to_dict())
    other = found.other and Truth.of(found.other.to_dict())
    assert truth.breaks(claim, other)
    assert not any(truth.breaks(literature.spelled_out(x), other) for x in assume)


def searched(claim, drop=(), assume=(), let=(), survives=None, work=2500):
    """The search for lemmas alone. `survives` takes the place of the tests on instances."""
    problem = read_problem(claim, drop, assume, let=let)
    investigation = Investigation(problem, seed=0, deadline=float("inf"))
    if survives is None:
        investigation.search.run(200)
        survives = investigation.search.samples.survives
    lemmas = LemmaSearch(investigation.provers[0], survives, Budget(work), ())
    return lemmas.run(), lemmas


def test_a_guess_that_was_used_is_a_lemma_with_only_what_it_needs():
    theorem, _ = searched(ALIKE, "no-salvage", [*SHIFTED["assume"], "r(i) > 0"])
    guessed = [x.statement for x in with_lemmas([theorem]) if "guessed" in x.label.note]
    assert "Vbar'(n,m) == Vbar(n,m) + 1" in [written(x.claim) for x in guessed]
    assert {written(tree) for x in guessed for tree in x.assumed} == set(SHIFTED["assume"])


@pytest.mark.long
@pytest.mark.parametrize(
    ("claim", "setting"),
    [
        ("k(n,m;i) <= 1000", {}),
        ("Vbar'(n,m) <= 1000*Vbar(n,m)", {"assume": BETTER}),
        ("Vbar'(n,m) >= Vbar(n,m)", {"assume": [BETTER[0], BETTER[2]]}),
        ("Vbar'(n,m) >= Vbar(n,m)", {"assume": [LARGER]}),
        ("Vbar'(n,m) <= 1000*Vbar(n,m)", SCALED),
        ("Vbar(n,m) <= 1000*sum(i, maximum(j, R(i,j) - c*j))", {"let": "c", "assume": ["c > 0"]}),
    ],
)
def test_false_guesses_prove_nothing(claim, setting):
    """Every guess is let through untested, the false and the contradictory ones too."""
    theorem, lemmas = searched(claim, **setting, survives=lambda _: True)
    assert (theorem, len(lemmas.survivors) > 10) == (None, True)


@pytest.mark.long
def test_what_survives_the_tests_holds_by_brute_force():
    _, lemmas = searched("k(n,m;i) <= 1000", assume=OFFERS, work=0)
    claims = [written(guess.statement.claim) for guess in lemmas.survivors]
    assert "k(n,m;i) <= 1" in claims
    for guess in lemmas.survivors:
        assert not any(literature.trials(Random(0), guess.statement, 4)), guess.statement.claim


def test_a_guess_that_needs_a_later_one_is_proved_with_it_in_one_induction():
    _, lemmas = searched("k(n,m;i) <= 1000", literature.HYPOTHESES, ["R(i,j) <= 1"], work=0)
    lemmas.budget, lemmas.prover.known, lemmas.neighbours = Budget(5000), [], ()
    claims = ["Vbar(n,m+1) <= Vbar(n,m) + 1", "implies(m <= m2, Vbar(n,m) <= Vbar(n,m2))"]
    lemmas.survivors = lemmas._lemmas(map(parse, claims))
    assert lemmas._proves(lemmas.survivors[0], 2000)
    [together, _] = with_lemmas([lemmas.prover.proved[lemmas.survivors[0]]])
    assert written(together.statement.claim) == " and ".join(claims)
    assert together.proof.goal.induction


# Real constants


def test_a_counterexample_has_the_value_of_its_constant(seqalloc):
    claim, assume = "Vbar(n,m) <= c*m", "c > 1"
    ran = seqalloc("prove", claim, "--let", "c", "--assume", assume, "--out", "x.toml")
    instance = exact.load("x.toml")
    assert (ran.code, instance.parameters["c"] > 1) == (1, True)
    assert check(instance, claim, assume=assume).verdict == "fails"


def test_a_constant_is_any_real_number_and_no_index():
    assert prove_claim("c*c >= 0", let="c").verdict == "holds"
    assert search("implies(c > 0, c >= 1)", let="c").counterexample
    assert search("c >= 0", let="c").counterexample
    assert stress("Vbar(n,m) >= c", let="c", assume="c <= 0", count=30).verdict == "holds"
    assert stress("Vbar(n,m) >= c", let="c", count=30).verdict == "fails"


@pytest.mark.parametrize("name", ["m", "2c", "M", ""])
def test_a_constant_needs_a_name_of_its_own(name):
    with pytest.raises(exact.InputError):
        prove_claim("m >= 0", let=[name])


# Hints, and --why


def test_a_hint_may_cite_any_bundled_theorem():
    text = 'assume = ["q(n) <= q\'(n)"]\n' + lemma("mine", CHOOSIER, 'use = ["theorem2"]')
    [result] = prove_file(text, why=True).lemmas
    assert "theorem2" in [step.id for step in result.steps]
    assert result.why[0].hints == ("use theorem2: used in the proof.",)


@pytest.fixture
def few_turns(monkeypatch):
    stages = Investigation.stages
    monkeypatch.setattr(Investigation, "stages", lambda self: stages(self)[:3])


def test_an_earlier_lemma_meets_the_condition_of_a_bundled_one(few_turns):
    text = 'assume = ["q\'(n) == q(1)"]\n' + lemma("higher", "q(n) <= q'(n)", 'induction = "n"')
    result = prove_file(text + lemma("more", "Vbar(n,m) <= Vbar'(n,m)", 'use = ["Vbar-higher"]'))
    assert {"higher", "Vbar-higher"} <= {step.id for step in result["more"].steps}


def test_why_says_what_became_of_each_hint(few_turns):
    text = lemma("false", "m <= 1") + lemma(
        "open", "k(n,m;i) <= 1000", 'apply = ["false", "affordable-twice", "theorem2", "optimal"]'
    )
    text = lemma("affordable-twice", "k(n,m;i) <= 2*m") + text
    hints = prove_file(text, why=True)["open"].why[0].hints
    assert hints[:2] == (
        "apply false: not used, as that lemma was not proved.",
        "apply affordable-twice: used, but it was not enough.",
    )
    assert hints[2].startswith("apply theorem2: not used")


def test_why_names_the_case_and_what_is_left(seqalloc, few_turns):
    arguments = "prove", "k(n,m;i) <= 1000"
    [first, *_] = seqalloc(*arguments, "--why", "--format", "json").json["why"]
    assert "0 < k(n,m;i)" in first["case"]
    spent, less = "R(i,k(n,m;i)) + U(n,m-k(n,m;i))", "R(i,k(n,m;i)-1) + U(n,m+1-k(n,m;i))"
    assert first["left"] == f"{spent} <= {less}"
    assert "add --why" in seqalloc(*arguments).words
