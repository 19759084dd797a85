"""Proof files: ours and a user's have the same powers, and neither can prove what is false."""

from pathlib import Path
from random import Random

import pytest

import exact
from exact import Instance, Target
from proofs_check import check, prove_claim, prove_file
from proofs_check.proving.prover import bundled_theorem
from proofs_check.proving.theories.reading import bundled, bundled_names
from tests import literature

STORED = Path(__file__).parents[2] / "stored" / "seats.proofs.toml"
SEATS = STORED.read_text()
RELEASED = sorted((STORED.parent / "theories-3").glob("*.toml"))


def lemma(name, claim, *hints):
    return "\n".join(["[[lemmas]]", f'id = "{name}"', f'claim = "{claim}"', *hints, ""])


@pytest.mark.long
@pytest.mark.parametrize("name", ["paper", "revenue"])
def test_a_bundled_file_is_proved_as_a_users_is(seqalloc, name):
    assert name in seqalloc("theorems").out
    ran = seqalloc("prove", "--file", "-", "--format", "json", stdin=seqalloc("theorems", name).out)
    assert (ran.code, ran.json["verdict"]) == (0, "holds")
    assert [x["id"] for x in ran.json["lemmas"]] == [x.id for x in bundled(name).entries]


@pytest.mark.long
@pytest.mark.parametrize("name", bundled_names())
def test_every_bundled_lemma_is_proved_and_brute_force_agrees(name):
    for part in bundled(name).lemmas:
        assert bundled_theorem(part), part.id
        assert part.note, part.id
        assert list(literature.trials(Random(0), part.statement, 3)) == [False] * 3, part.id


def test_a_stored_file_opens_whole():
    result = prove_file(STORED)
    assert (result.verdict, result.title) == ("holds", "Seats with varying arrivals")
    assert [x.id for x in result.lemmas] == ["worth-falls", "one-step", "value-falls", "scaled"]
    assert result["worth-falls"].assumed == ("fixed-horizon", "unit-demand")


@pytest.mark.long
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_the_proof_files_of_the_last_release_are_still_proved(path):
    result = prove_file(path, seconds=600)
    assert [lemma.id for lemma in result.lemmas if lemma.verdict != "holds"] == []
    assert len(result.lemmas) == path.read_text().count("[[lemmas]]")


def test_a_claim_has_the_files_setting_and_definitions():
    assert prove_claim("worth(n+2,m) <= worth(n,m)", file=SEATS).verdict == "holds"
    found = prove_claim("worth(n,m) <= worth(n+1,m)", file=SEATS).counterexample
    assert check(found.instance, literature.FIXED).verdict == "holds"


def test_a_false_lemma_is_refuted_and_proves_nothing(seqalloc):
    text = lemma("small", "Vbar(n,m) <= 1") + lemma("two", "Vbar(n,m) <= 2", 'use = ["small"]')
    ran = seqalloc("prove", "--file", "-", "--format", "json", stdin=text)
    assert (ran.code, [x["verdict"] for x in ran.json["lemmas"]]) == (1, ["fails", "fails"])
    assert ran.json["lemmas"][0]["counterexample"]["instance"]["units"] == 1


@pytest.mark.long
def test_an_open_lemma_is_named_with_what_rests_on_it(seqalloc):
    """Both are false, but only of instances beyond the search."""
    text = lemma("few", "k(n,m;i) < 1000") + lemma("fewer", "k(n,m;i) < 1001", 'use = ["few"]')
    said = seqalloc("prove", "--file", "-", "--seconds", 600, stdin=text)
    assert (said.code, "0 of 2 lemmas are proved" in said.words) == (3, True)
    assert "What rests on it is left open: fewer." in said.words


@pytest.mark.parametrize(
    ("condition", "claim", "dropped"),
    [
        ('assume = ["M <= 5"]', "k(n,m;i) <= 5", []),
        ('assume = ["unit-demand"]', "k(n,m;i) <= 1", []),
        ("", "k(n,m;i) <= k(n+1,m;i)", ["monotone-q"]),
        ("", "Vbar(n,m) >= 0", ["no-salvage"]),
    ],
)
def test_a_lemma_proves_nothing_outside_its_conditions(condition, claim, dropped):
    text = lemma("inside", claim, condition)
    text += lemma("outside", claim, f"drop = {dropped}", 'use = ["inside"]', 'apply = ["inside"]')
    assert [x.verdict for x in prove_file(text, seconds=600).lemmas] == ["holds", "fails"]


@pytest.mark.parametrize(
    "hint",
    [
        'induction = "m"\napply = ["hypothesis", "hypothesis at m = m+1"]',
        'induction = "cut"\napply = ["hypothesis at n = n", "hypothesis at n = n-1"]',
        'induction = "from-the-end"\napply = ["hypothesis"]',
        'products = [["-1", "1"], ["-Vbar(n,m)", "1"], ["1/0*m", "m - m"]]',
        'apply = ["optimal at j = m+1", "kept at n = 0"]',
        "boundary = 9\ntelescope = true",
    ],
)
def test_a_wrong_hint_can_only_lose_a_proof(hint):
    text = lemma("false", "Vbar(n,m) <= m", hint) + lemma("true", "Vbar(n,m) >= 0", hint)
    assert [x.verdict for x in prove_file(text, seconds=600).lemmas] == ["fails", "holds"]


@pytest.mark.parametrize(
    ("hint", "words"),
    [
        ('induction = "j"', "'induction = j' is not used, as the claim has no index j"),
        ('apply = ["hypothesis at m = m-1"]', "no key `induction`"),
        ('apply = ["U-positive at j = 1"]', "gives j, which is not used"),
    ],
)
def test_a_hint_that_cannot_be_used_is_named(hint, words):
    with pytest.warns(exact.InputWarning, match=f"lemma 'a': the hint .*{words}"):
        assert prove_file(lemma("a", "Vbar(n,m) >= 0", hint)).verdict == "holds"


def test_the_search_heeds_the_key_primed():
    found = prove_file(lemma("a", "Vbar'(n,m) <= Vbar(n,m)", 'primed = ["q"]'))["a"].counterexample
    assert found.size == (1, 1, 2)


def test_a_lemma_applies_however_its_assumptions_are_worded():
    assume = ["q(n)*(1 - q(n)) == 0", "implies(j > 0, R(i,j+1) == R(i,j))"]
    claim = "exists(m2, forall(m, k(n,m;i) == min(1, max(0, m - m2))))"
    assert prove_claim(claim, drop="constant-probabilities", assume=assume).verdict == "holds"


DOUBLING = "".join(f'"f{k + 1}(m)" = "f{k}(m) + f{k}(m+1)"\n' for k in range(40))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lemma("a", "k(n,m;i) <= <= 1"), "lemma 'a'.*column 13"),
        (lemma("a", "m >= 0") + lemma("A", "m >= 0"), "used twice"),
        (lemma("a", "m >= 0", 'use = ["b"]') + lemma("b", "m >= 0"), "lemma 'a'.*unknown lemma"),
        (lemma("a", "m >= 0", 'use = ["a"]'), "unknown lemma"),
        (lemma("a", "m >= 0", 'inducton = "m"'), "did you mean 'induction'"),
        ('[definitions]\n"f(m)" = "f(m-1)"\n', "cannot recurse"),
        ('[definitions]\n"f(m)" = "g(m)"\n"g(m)" = "f(m)"\n', "cannot recurse"),
        ('[definitions]\n"f(m)" = "U(n,m)"\n', "n is not one of its arguments"),
        ('[definitions]\n"k(m)" = "m"\n', "already has a meaning"),
        (f'[definitions]\n"f0(m)" = "m"\n{DOUBLING}', "the limit on"),
        (lemma("a", "m >= 0") * 501, "the limit on lemmas"),
        ("format = 2\n\n", "upgrade seqalloc"),
        ('title = "None"\n\n', "no lemmas"),
        ("units = 1\n[[targets]]\n", "this is an instance"),
    ],
    ids=lambda text: text[:30],
)
def test_errors_name_their_cause(text, message):
    with pytest.raises(exact.InputError, match=message):
        prove_file(text)


def test_a_definition_captures_no_index():
    text = '[definitions]\n"best(m)" = "maximum(j, R(1,m-j))"\n'
    assert prove_claim("best(j) <= R(1,j)", file=text).verdict == "holds"
    assert prove_claim("best(j) <= 0", file=text).verdict == "fails"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    text = 'Title = "Sièges"\r\n[[Lemmas]]\r\nID = "a"\r\nClaim = "k(n,m;i) <= m"\r\n'
    (tmp_path / "proofs.toml").write_bytes(text.encode(encoding))
    result = prove_file(tmp_path / "proofs.toml")
    assert (result.title, result.verdict) == ("Sièges", "holds")


def one_target(units, chance, rewards, horizon, survival=1, salvage=0):
    return Instance(units, [Target(chance, rewards, survival=survival)], horizon, salvage=salvage)


@pytest.mark.parametrize(
    ("claim", "witness"),
    [
        ("k(n,m;i) <= k(n+1,m;i)", one_target(2, 1, [0], [0.75, 0.75], "1 - 2**-j", 1)),
        (
            "Vbar(n,m)*Vbar(n,m+2) <= Vbar(n,m+1)**2",
            one_target(24, 0.8, [0], {"periods": 6}, "1 - (4/5)**j", 1),
        ),
        ("k(n,m;i) <= k(n,m+1;i)", one_target(5, 0.7, "1 - 2**-j", {"periods": 6}, "1 - 2**-j")),
        ("k(n,m;i) <= k(n,m+1;i)", one_target(2, 1, "j", {"periods": 1}, salvage=[0, 0, 3])),
        (
            "implies(k(n,m;i) > 0, k(n+1,m;i) > 0)",
            Instance(
                2,
                [Target("1/11", [0, 0, 3]), Target("6/11", [0, 0, 7]), Target("4/11", [0, 4])],
                {"periods": 4},
            ),
        ),
    ],
)
def test_the_witnesses_that_the_files_describe(claim, witness):
    assert check(witness, claim).claims[0].witness.strict
