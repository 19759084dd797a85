import pytest
from hypothesis import given

from exact import InputError, Instance, Target
from proofs_check import check, example
from tests.samples import instances, paper_with

FINITE, CYCLIC = example("paper-4-2"), example("seasons")
TIED = Instance(1, [Target(1, [0, 1])], [0.5, 1])


def verdict(instance, text):
    return check(instance, text).claims[0]


@given(instances())
def test_the_claims_as_expressions_agree_with_the_built_in_ones(instance):
    for name, text in [
        ("corollary", "k(n,m,i) <= k(n+1,m,i)"),
        ("corollary", "not k(n-1,m,i) > k(n,m,i)"),
        ("theorem1", "k(n,m,i) <= k(n,m+1,i) <= k(n,m,i) + 1"),
    ]:
        built_in, own = check(instance, [name, text]).claims
        assert (own.verdict, own.failures) == (built_in.verdict, built_in.failures)
        assert (own.witness and own.witness.strict) == (
            built_in.witness and built_in.witness.strict
        )


@pytest.mark.parametrize(
    ("text", "expected", "comparisons"),
    [
        ("V(n,m,i) >= R(i,j) + q(n) * Vbar(n+1,m-j)", "holds", 5 * 21 * 2),
        ("V(n,m,i) == R(i,k(n,m,i)) + q(n) * Vbar(n+1,m-k(n,m,i))", "holds", 60),
        ("r(0) + r(1) + r(2) == 1", "holds", 1),
        ("Vbar(1,M) == 1483316167/390625000", "holds", 1),
        ("Vbar(n,m)/m <= 2", "holds", 30),
        ("implies(q(n) == 0, k(n,m,i) == m)", "holds", 12),
        ("k(n,m,i) < m or m ≤ 5 and 2^m >= abs(-1)", "holds", 72),
        ("min(k(n,m,1), k(n,m,2)) > ceil(m/2)", "fails", 36),
        ("k(n,m,i) != 3", "fails", 72),
        ("k(n+6,m,i) >= 0", "undecided", 0),
        ("implies(m > M, 1 < 0)", "undecided", 0),
        ("m >= 0 or k(n,m,3) == 0", "holds", 36),
    ],
)
def test_verdicts(text, expected, comparisons):
    found = verdict(FINITE, text)
    assert (found.verdict, found.comparisons, found.vacuous) == (
        expected,
        comparisons,
        not comparisons,
    )


def test_a_cycle_covers_every_n_only_if_the_claim_repeats_with_it():
    assert verdict(CYCLIC, "k(n,m,i) == k(n+2,m,i) or q(n) > 0.9").periods == "every n"
    assert verdict(CYCLIC, "k(n-7,m,i) <= m").periods == "every n"
    assert verdict(CYCLIC, "q(n-7) > 0.5").verdict == "fails"
    assert verdict(CYCLIC, "Vbar(n,m) + n < 1000").periods == "1-53"
    assert verdict(CYCLIC, "k(2*n,m,i) <= m").periods == "1-53"


def test_enclosures():
    tail = paper_with("1/(n+1)")
    assert verdict(tail, "Vbar(n+20,M)**2 < Vbar(n,M)**2").verdict == "holds"
    assert verdict(tail, "Vbar(n,M) == Vbar(n,M)").verdict == "undecided"
    assert verdict(tail, "Vbar(n,M) < 2").verdict == "fails"
    assert verdict(tail, "k(n*n*n,m,i) <= m").verdict == "undecided"


@pytest.mark.parametrize(
    ("text", "statement", "strict"),
    [
        ("k(n,m,i) <= k(n+1,m,i)", "k(1,1;1) <= k(2,1;1)", False),
        ("implies(m == 1, not k(n,m,i) >= 0)", "k(1,1;1) < 0", True),
        ("k(2,1,1) + k(2,1,1) == 1", "k(2,1;1) + k(2,1;1) == 1", True),
        ("0 <= R(i,j) < j", "R(1,0) < 0", True),
    ],
)
def test_witnesses(text, statement, strict):
    witness = verdict(TIED, text).witness
    assert (witness.statement, witness.strict) == (statement, strict)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("k(n,m,i) <= <= 1", "column 13: syntax error"),
        ("k(n,m,i) =< 1", "column 10: .*are written"),
        ("k(n,m) <= 1", "column 1: k takes 3"),
        ("vbar(n,m) <= 1", "did you mean 'Vbar'"),
        ("k(n,m,i) <= x", "column 13: unknown name 'x'"),
        ("k(n,m,i) + 1", "a comparison is needed"),
        ("(m < 1) + 1 < 2", "only numbers"),
        ("m in M < 1", "a comparison is needed"),
        ("m.__class__ < 1", "only numbers"),
        ("9**9**9**9 < m", "the limit on"),
    ],
)
def test_errors(text, message):
    with pytest.raises(InputError, match=message):
        check(FINITE, text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Vbar(n,m) <= exp(m)", "holds"),
        ("factorial(k(n,m,i)) * binomial(m, k(n,m,i)) <= factorial(m)", "holds"),
        ("log(Vbar(n,m)) < sqrt(Vbar(n,m))", "holds"),
        ("sqrt(Vbar(1,M)) < log(7)", "fails"),
    ],
)
def test_every_function_of_formulas(text, expected):
    assert verdict(FINITE, text).verdict == expected


def test_the_periods_that_a_verdict_covers():
    assert verdict(example("rising-q"), "k(3,m,i) <= k(4,m,i)").periods == "3-4"
    assert verdict(CYCLIC, "R(i,j) >= 0").periods == "none"
    [late] = check(paper_with(0.5), "q(n) <= 6/n", periods=30).claims
    assert (late.verdict, late.periods, late.witness.at) == ("fails", "1-30", {"n": 13})
