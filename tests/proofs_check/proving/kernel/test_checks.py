"""Each check of the kernel, with a proposal that it alone stops."""

import copy
import dataclasses
import pickle
from fractions import Fraction as F

import pytest

from exact.model.hypotheses import HYPOTHESES, RESTRICTIONS
from proofs_check.claims.terms import parse
from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.kernel.derivations import Cases, Deduction, Derivation, checked
from proofs_check.proving.kernel.formulas import Flaw, name, node, number
from proofs_check.proving.kernel.induction import Goal, cut, is_closed
from proofs_check.proving.kernel.normal_forms import Junction, Normaliser
from proofs_check.proving.kernel.polynomials import Literal, Polynomial, constant, variable
from proofs_check.proving.kernel.statements import Condition, Setting, Statement
from proofs_check.proving.kernel.theorems import Argument, Label, Proposal, Theorem, Use
from proofs_check.proving.kernel.translation import formula_of, value_of
from tests.theorems import theorem

EVERY = frozenset(HYPOTHESES + RESTRICTIONS)
NOTHING = Derivation((), {})
n, m, i, j = map(name, "nmij")
CUT, PAIR = (f.CUT, f.CUT), (f.FIRST, f.SECOND)


def term(text):
    return value_of(parse(f"{text} == 0").arguments[0])


def statement(claim="V(n,m;i) <= 100", drop=(), assume=(), primed=""):
    return Statement(parse(claim), frozenset(drop), tuple(map(parse, assume)), frozenset(primed))


def complaint(*uses, induction="", supports=None, **stated):
    """With no derivation, the facts are accepted exactly if the complaint is about that."""
    argument = Argument(induction, uses, NOTHING)
    with pytest.raises(Flaw) as refusal:
        Theorem(Proposal(statement(**stated), argument, supports or {}, Label("claim")))
    return str(refusal.value)


ACCEPTED = "a sum is not absurd"
HALF = term("m/2")
TEST = node("fun", j, node("<=", j, m))
RANGE = node("fun", j, node("amount", j))


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (Use("affordable", (n, m, i)), ACCEPTED),
        (Use("affordable", (n, term("floor(m/2) + 2*k(n,m;i)*M - max(m, 1)"), i)), ACCEPTED),
        (Use("affordable", (n, HALF, i)), "may not be whole"),
        (Use("affordable", (n, term("m + 1/2"), i)), "may not be whole"),
        (Use("affordable", (n, term("max(m, 1/2)"), i)), "may not be whole"),
        (Use("affordable", (term("q(n)"), m, i)), "may not be whole"),
        (Use("affordable", (n, m, term("sum(i, 1)"))), "may not be whole"),
        (Use("first_period", (HALF,)), "may not be whole"),
        (Use("affordable", (n, m)), "2 values are given for 3"),
        (Use("affordable", (n, j, i)), "not yet chosen"),
        (Use("wishful", ()), "no rule"),
        (Use("spend_range", (n, m, i)), "this statement has none"),
        (Use("product", (node("$c"), m)), "a constant that this statement does not have"),
        (Use("product", (node("k", n), m)), "no function of 1"),
        (Use("product", (TEST, m)), "is no function"),
        (Use("boundary", (node("fun", j, j),), witness="j"), "is no formula"),
        (Use("hypothesis", (n, m, i)), "no induction"),
        (Use("affordable", (n, m, i), (f.SECOND, f.SECOND)), "does not have"),
        (Use("affordable", (n, m, i), CUT), "does not have"),
        (Use("cut_late"), "does not have"),
        (Use("boundary", (TEST,), witness="j"), ACCEPTED),
        (Use("boundary", (TEST,), witness="m"), "new name"),
        (Use("boundary", (TEST,), witness="T"), "new name"),
        (Use("boundary", (TEST,), witness="t_1"), "new name"),
        (Use("boundary", (TEST,), witness="j_1"), "new name"),
        (Use("boundary", (TEST,)), "exactly if"),
        (Use("affordable", (n, m), witness="i2"), "exactly if"),
        (Use("boundary", (node("fun", name("m2"), TEST.arguments[1]),), witness="j"), "not yet"),
        (Use("some_witness", (RANGE, TEST), witness="j"), ACCEPTED),
        (Use("some_witness", (TEST, TEST), witness="j"), "no range"),
        (Use("all_witness", (node("fun", j, node("amount", m)), TEST), witness="j"), "no range"),
        (Use("all_witness", (node("fun", j, node("abs", j)), TEST), witness="j"), "no range"),
        (Use("all_witness", (node("all", *RANGE.arguments), TEST), witness="j"), "no range"),
        (Use(Condition("mine", formula_of(parse("M <= 5")))), "mine is not assumed"),
    ],
)
def test_a_fact_is_built_only_from_fit_values(use, words):
    assert words in complaint(use)


def test_a_witness_depends_only_on_earlier_ones():
    first = Use("boundary", (TEST,), witness="m2")
    second = Use("boundary", (node("fun", j, node("<=", j, name("m2"))),), witness="m3")
    assert complaint(first, second) == ACCEPTED
    assert "not yet chosen" in complaint(second, first)
    assert "new name" in complaint(first, first)


def test_an_assumption_counts_only_if_the_statement_has_it():
    [few] = statement(assume=["M <= 5"]).assumptions
    assert complaint(Use(few), assume=["M <= 5"]) == ACCEPTED
    assert "not assumed" in complaint(Use(few), assume=["M <= 6"])
    falling = statement().hypotheses[0]
    assert complaint(Use(falling, (n,))) == ACCEPTED
    assert "not assumed" in complaint(Use(falling, (n,)), drop=["monotone-q"])
    [*_, of_the_second] = statement(primed="R").hypotheses
    assert complaint(Use(of_the_second, (n, m, i)), primed="R") == ACCEPTED
    assert "not assumed" in complaint(Use(of_the_second, (n, m, i)))


def test_a_lemma_is_cited_only_on_its_own_terms():
    positive = Use(theorem("Vbar-positive"), (n, m))
    assert complaint(positive) == ACCEPTED
    assert "restriction that is dropped" in complaint(positive, drop=["no-salvage"])
    assert "cited of an instance" in complaint(positive._replace(placing=CUT))
    assert "may not be whole" in complaint(positive._replace(values=(n, HALF)))

    falls = Use(theorem("q-falls"), (n, n))
    assert complaint(falls) == ACCEPTED
    assert "neither assumed nor proved" in complaint(falls, drop=["monotone-q"])
    assert "neither assumed nor proved" in complaint(falls._replace(placing=CUT), induction="cut")

    level = Use(theorem("raised-level"), (n, n, m), PAIR)
    assert complaint(level, primed="qR") == ACCEPTED
    assert "differ in more" in complaint(level, primed="qs", drop=["sure-survival"])
    assert complaint(level, primed="qs") == ACCEPTED  # s is 1 in both


def test_a_condition_needs_a_proof_that_rests_on_nothing_unproved():
    falls = Use(theorem("q-falls"), (n, n))
    [condition] = [each.formula for each in theorem("q-falls").statement.conditions]

    def with_support(*uses, induction=""):
        supports = {condition: Argument(induction, uses, NOTHING)}
        return complaint(falls, Use("wishful"), supports=supports, drop=["monotone-q"])

    assert with_support() == ACCEPTED  # it is the support that fails, before the next fact
    assert "neither assumed nor proved" in with_support(falls)
    assert "cut of its own" in with_support(induction="cut")


def test_the_induction_hypothesis_is_only_for_below_the_goal():
    normaliser = Normaliser(Setting(frozenset()))
    for induction, earlier, others in [
        ("m", "n, m-1", ["n, m", "n+1, m", "n, m+1", "n, -1"]),
        ("from-the-end", "n+1, m", ["n, m", "n-1, m", "n, m-1", "last+1, m"]),
        ("cut", "n+1, m", ["n, m", "n-1, m", "n, m-1", "T+1, m"]),
    ]:
        goal = Goal(formula_of(parse("Vbar(n,m) <= 100")), induction)

        def says(indices, goal=goal):
            period, amount = indices.replace("last", "M").replace("T", "n2").split(", ")
            values = [f.substituted(term(x), {"n2": f.CUT_PERIOD}) for x in (period, amount)]
            values[0] = f.rebuilt(values[0], lambda x: f.LAST if x == f.UNITS else x)
            return normaliser.form(goal.hypothesis_at(values))

        assert says(earlier) is not True
        assert [says(each) for each in others] == [True] * 4
    assert "may not be whole" in complaint(
        Use("hypothesis", (n, term("m - 1/2"), i)), induction="m"
    )
    assert "no index j" in complaint(Use("hypothesis", (n, m, i)), induction="j")
    assert "no index n" in complaint(Use("hypothesis", (m,)), induction="cut", claim="m <= 1")


@pytest.mark.parametrize(
    ("claim", "closed"),
    [
        ("implies(Vbar(n,m) > 0 and q(n) < 1, V(n,m,i) <= Vbar(n,m)**2 / m)", True),
        ("exists(i, forall(n2, Vbar(n2,m) == V(n,m,i)))", True),
        ("exists(m, -abs(U(n,m)) >= min(Vbar(n,m), max(1, Vbar(1,m))) - 1)", True),
        ("sum(i, V(n,m+1;i) + Vbar(n,m)) <= 1", True),
        ("implies(forall(j, Vbar(n,j) != 1 or Vbar(n,j) < 0), m < 0)", True),
        ("implies(exists(n2, Vbar(n2,m) > 1), q(n) < 0)", True),
        ("Vbar(n,m) < 1", False),
        ("Vbar(n,m) <= 1 and Vbar(n,m) < 1", False),
        ("forall(j, Vbar(n,j) < 1)", False),
        ("not Vbar(n,m) == 1", False),
        ("implies(Vbar(n,m) <= 1, m < 0)", False),
        ("implies(Vbar(n,m) == 1, m < 0)", False),
        ("k(n,m,i) <= 1", False),
        ("R(i,k(n,m,i)) <= 1", False),
        ("Vbar(n,k(n,m,i)) <= 1", False),
        ("sum(j, Vbar(n,j - k(n,m;i))) <= 1", False),
        ("sum(j, k(n,j;i)) <= 1", False),
        ("sum(j, 1/Vbar(n,j)) <= 1", False),
        ("floor(Vbar(n,m)) <= 1", False),
        ("1 / Vbar(n,m) <= 1", False),
        ("Vbar(n,m)**-1 <= 1", False),
        ("exists(n2, Vbar(n2,m) <= 1)", False),
        ("implies(forall(n2, Vbar(n2,m) > 1), m < 0)", False),
    ],
)
def test_only_closed_conditions_pass_to_the_limit(claim, closed):
    assert is_closed(cut(formula_of(parse(claim)).arguments[-1])) == closed
    if "n" in parse(claim).names():
        words = ACCEPTED if closed else "the claim would not survive the limit"
        assert complaint(Use("goal"), claim=claim, induction="cut") == words


def test_a_denial_and_a_test_that_moves_do_not_pass_to_the_limit():
    value = cut(term("Vbar(n,m)"))
    assert is_closed(node("unmet", node("<", value, f.ONE)))
    assert not is_closed(node("unmet", node("<=", value, f.ONE)))
    assert not is_closed(node("unmet", node("unmet", node("<", value, f.ONE))))
    assert is_closed(node("or", node("<=", value, f.ONE), node(">=", value, f.ONE)))
    for choice in ("if_le", "if_lt", "if_ne"):
        assert is_closed(node("<=", node(choice, m, f.ONE, value), f.ONE))
        assert not is_closed(node("<=", node(choice, value, f.ONE, m), f.ONE))
    assert not is_closed(node("amount", value))


def test_a_cut_on_the_left_leaves_the_right_whole():
    goal = Goal(formula_of(parse("Vbar(n,m) <= Vbar(n2+1,m)")), "cut-left")
    values = [part.operation for part in goal.body.walk() if part.operation.startswith("Vbar")]
    assert values == ["Vbar" + f.CUT, "Vbar"]


def test_substitution_captures_nothing():
    normaliser = Normaliser(Setting(frozenset()))
    general = term("sum(m, Vbar(n,m) - Vbar(n,j))")
    said = normaliser.value(f.substituted(general, {"j": m}))
    assert said == normaliser.value(term("sum(m2, Vbar(n,m2) - Vbar(n,m))"))
    assert said != normaliser.value(term("sum(m, 0)"))

    some = node("some", m, node("<", j, node("+", m, name("m2"))))
    for value in (m, name("m2"), node("+", m, name("m3"))):
        index, body = f.substituted(some, {"j": value}).arguments
        assert index.text not in {*f.free_names(value), "m2"}
        assert body == node("<", value, node("+", index, name("m2")))
    assert f.substituted(some, {"m": j}) == some
    assert f.substituted(node("<", m, j), {"m": j, "j": m}) == node("<", j, m)

    total = node("sum", j, j, m, j)  # its lower bound is another j
    assert f.free_names(total) == {"j", "m"}
    assert f.substituted(total, {"j": n}) == node("sum", j, n, m, j)

    two = node("fun", m, j, node("-", node("+", m, j), n))
    assert f.free_names(f.substituted(two, {"n": node("+", m, j)})) == {"m", "j"}
    assert len(set(f.binding(f.substituted(two, {"n": node("+", m, j)})).indices)) == 2


@pytest.mark.parametrize(
    ("one", "other", "setting", "are_equal"),
    [
        ("sum(m, sum(j, R(1,m)*j))", "sum(j, sum(m, R(1,j)*m))", {}, True),
        ("sum(m, sum(j, R(1,m)*j))", "sum(m, sum(j, R(1,j)*j))", {}, False),
        ("sum(m, m)", "sum(i, i)", {}, False),
        ("R(n,i,j) + r(n,i) + L(m) + s(i,j)", "R(1,i,j) + r(1,i) + 1", {}, True),
        ("R(n,i,j)", "R(1,i,j)", {"dropped": ["constant-rewards"]}, False),
        ("r(n,i)", "r(1,i)", {"dropped": ["constant-probabilities"]}, False),
        ("R(n,1,j)", "R(n,2,j)", {}, False),
        ("r(n,1)", "r(n,2)", {}, False),
        ("L(m)", "0", {"dropped": ["no-salvage"]}, False),
        ("s(i,j)", "1", {"dropped": ["sure-survival"]}, False),
        ("q'(n) + r'(n,i)", "q(n) + r(n,i)", {"primed": "R"}, True),
        ("R'(n,i,j)", "R(n,i,j)", {"primed": "R"}, False),
        ("Vbar'(n,m)", "Vbar(n,m)", {"primed": "R"}, False),
        ("max(1, 23)", "max(12, 3)", {}, False),
        ("U(n,m*j)", "U(n,m+j)", {}, False),
        ("(m + 1)**2 - -m", "m*m + 3*m + 1", {}, True),
    ],
)
def test_only_equal_numbers_have_one_normal_form(one, other, setting, are_equal):
    own = Setting(frozenset(setting.get("dropped", ())), frozenset(setting.get("primed", "")))
    normaliser = Normaliser(own)
    assert (normaliser.value(term(one)) == normaliser.value(term(other))) == are_equal


def test_a_cut_changes_q_and_what_depends_on_it():
    setting = Setting(EVERY, frozenset("q"))
    for symbol in ("q", "reach", "last", "Vbar", "k"):
        assert [setting.side(symbol, side) for side in f.SIDES] == list(f.SIDES)
    assert {setting.side(symbol, side) for symbol in "rRLsMI" for side in f.SIDES} == {f.FIRST}


def test_quantified_formulas_are_one_atom_only_if_they_say_the_same():
    def atom(text):
        return Normaliser(Setting(EVERY)).form(formula_of(parse(text)).arguments[-1])

    same = ["forall(m, exists(j, m <= j))", "forall(j, exists(m2, j <= m2))"]
    others = ["forall(m, exists(j, j <= m))", "forall(m, exists(j, m < j))"]
    others += ["forall(m, exists(j, m <= j + 1))", "forall(m, exists(j, m <= j + 2))"]
    others += [f"forall(m, sum({x}, 1) <= m)" for x in "ij"]
    assert len(set(map(atom, same))) == 1
    assert len(set(map(atom, same + others))) == 1 + len(others)


def test_a_quantified_formula_and_its_denial_are_opposite():
    normaliser, some = Normaliser(Setting(EVERY)), node("some", j, node("<", j, m))
    is_true, is_false = (normaliser.form(some, wanted) for wanted in (True, False))
    assert (is_true.is_strict, is_false) == (True, is_true.opposite)
    assert normaliser.form(node("unmet", node("unmet", some))) == is_true


def test_the_bounds_of_a_sum_are_part_of_a_quantified_formula():
    def atom(index, bound):
        total = node("sum", j, f.ZERO, bound, f.ONE)
        return Normaliser(Setting(EVERY)).form(node("some", index, node("<", total, f.ONE)))

    assert atom(m, m) == atom(i, i) != atom(i, m)


def test_a_formula_is_placed_side_by_side():
    both = term("q(n) + q'(n)")
    assert f.placed(both, (f.SECOND, f.FIRST)) == term("q'(n) + q(n)")
    assert f.placed(both, (f.FIRST, f.FIRST)) == term("q(n) + q(n)")


def test_a_second_instance_that_may_differ_in_nothing_is_the_first():
    plain = statement("Vbar(n,m) <= 1").formula
    assert statement("Vbar'(n,m) <= 1").formula == plain
    assert statement("Vbar'(n,m) <= 1", primed="q").formula != plain


def test_a_theorem_keeps_what_was_checked():
    proposal = theorem("V-positive").proposal
    again = Theorem(proposal)
    assert (again.proof.goal.formula, again.supports) == (proposal.statement.formula, {})
    assert tuple(fact.use for fact in again.proof.facts) == proposal.argument.uses
    assert all(fact.formula and fact.values is not None for fact in again.proof.facts)
    assert checked(again.proof.derivation, [fact.form for fact in again.proof.facts])


@pytest.mark.parametrize("text", ["0", "-m", "3 - m*j*j", "2*m*R(n,i,j-1) - 1/2 + max(m, j)"])
def test_a_polynomial_is_written_as_the_number_that_it_is(text):
    normaliser = Normaliser(Setting(EVERY))
    polynomial = normaliser.value(term(text))
    assert normaliser.value(polynomial.node) == polynomial


RELATIONS = {"<": F.__lt__, "<=": F.__le__, ">": F.__gt__, ">=": F.__ge__}
RELATIONS |= {"==": F.__eq__, "!=": F.__ne__}


def truth(form, values):
    if isinstance(form, Junction):
        return (all if form.word == "and" else any)(truth(part, values) for part in form.parts)
    if isinstance(form, bool):
        return form
    value = sum(times * (values[x[0].symbol] if x else 1) for x, times in form.polynomial)
    return value > 0 if form.is_strict else value >= 0


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_comparison_keeps_its_truth_value_at_ties_and_between_whole_numbers(relation):
    normaliser = Normaliser(Setting(EVERY))
    numbers = [F(top, 2) for top in range(-4, 5)]
    for unknown, symbol, range_ in [(m, "name", range(-3, 4)), (term("L(m)"), "L", numbers)]:
        for factor, bound in ((a, b) for a in (F(0), F(1), F(-2), F(2, 3)) for b in numbers):
            formula = node(relation, node("*", number(factor), unknown), number(bound))
            for value in range_:
                expected, values = RELATIONS[relation](factor * value, bound), {symbol: value}
                form = normaliser.form(formula)
                assert truth(form, values) == expected
                assert truth(normaliser.form(formula, wanted=False), values) != expected
                if isinstance(form, Literal):
                    assert truth(form.opposite, values) != expected
    for value in range(-2, 3):
        strict = Literal(variable("m"), is_strict=True)
        assert truth(strict.opposite, {"name": value}) == (value <= 0)


def test_the_connectives_keep_their_truth_values():
    normaliser = Normaliser(Setting(EVERY))
    parts = [node("<=", m, f.ZERO), node(">", m, number(-2)), node("<", f.ZERO, f.ONE)]
    parts += [node("<", f.ONE, f.ONE), node("==", m, f.ONE), node("!=", m, f.ZERO)]
    meanings = {"and": min, "or": max, "implies": lambda a, b: b or not a}
    for word, one, other in ((w, a, b) for w in meanings for a in parts for b in parts):
        for values in ({"name": value} for value in range(-3, 3)):
            expected = meanings[word](*(truth(normaliser.form(x), values) for x in (one, other)))
            formula = node(word, one, other)
            assert truth(normaliser.form(formula), values) == expected
            assert truth(normaliser.form(node("unmet", formula)), values) != expected


X = Normaliser(Setting(EVERY)).value(term("L(m)"))
POSITIVE, NOT_NEGATIVE = Literal(X, True), Literal(X, False)
NEGATIVE, NOT_POSITIVE = NOT_NEGATIVE.opposite, POSITIVE.opposite


def adding(weights, facts=None):
    deductions = (Deduction(at, {}, x) for at, x in enumerate(facts or weights))
    return Derivation(tuple(deductions), weights), list(facts or weights)


def forged(**attributes):
    """X, with an atom that says something else of itself."""
    [((atom,), _)] = X
    other = copy.copy(atom)
    vars(other).update(attributes)
    return other.alone


def splitting_as_if_whole():
    """0 < X < 1 is absurd only of a whole number."""
    case, facts = Literal(forged(is_whole=True) - 1, False), [POSITIVE, Literal(-X + 1, True)]
    branches = (
        Derivation((), {x: 1, y: 1}) for x, y in [(case, facts[1]), (case.opposite, POSITIVE)]
    )
    return Derivation(adding({}, facts)[0].deductions, Cases(case, *branches)), facts


ABSURD = {POSITIVE: 1, NOT_POSITIVE: 1}
EITHER, BOTH = (Junction(word, (POSITIVE, NEGATIVE)) for word in ("or", "and"))


@pytest.mark.parametrize(
    ("derivation", "facts", "words"),
    [
        (*adding(ABSURD), None),
        (*adding({Literal(X - 1, False): 1, NOT_POSITIVE: 1}), None),
        (*adding({NOT_NEGATIVE: 1, NOT_POSITIVE: 1}), "not absurd"),
        (*adding({Literal(X + 1, True): 1, NOT_POSITIVE: 1}), "not absurd"),
        (*adding({Literal(X + constant(F(1, 2)), False): 1, NOT_POSITIVE: 1}), "not absurd"),
        (*adding({POSITIVE: 2, NOT_POSITIVE: 1}), "do not cancel"),
        (*adding({POSITIVE: 2, Literal(X * -2, False): 1}), None),
        (*adding({POSITIVE: 1, NOT_NEGATIVE: -1}), "positive whole"),
        (*adding({POSITIVE: 0}), "positive whole"),
        (*adding({POSITIVE: 1.0, NOT_POSITIVE: 1.0}), "positive whole"),
        (*adding(ABSURD, [POSITIVE]), "not known"),
        (adding(ABSURD)[0], [POSITIVE], "not given"),
        (Derivation((Deduction(-1, {}, POSITIVE),), ABSURD), [POSITIVE], "not given"),
        (adding(ABSURD)[0], [POSITIVE, NOT_NEGATIVE], "does not give"),
        (adding(ABSURD)[0], [POSITIVE, True], "does not give"),
        (adding(ABSURD)[0], [EITHER, NOT_POSITIVE], "does not give"),
        (adding(ABSURD)[0], [BOTH, NOT_POSITIVE], None),
        (NOTHING, [False], None),
        (NOTHING, [True], "not absurd"),
        (*splitting_as_if_whole(), "not known"),
        (Derivation((), {Literal(variable("j"), True): 1}), [POSITIVE], "no fact has"),
        (Derivation((), {Literal(Polynomial([((), 0.1)]), True): 1}), [POSITIVE], "not exact"),
    ],
)
def test_a_derivation_must_refute_the_facts(derivation, facts, words):
    if words is None:
        assert len(checked(derivation, facts).deductions) == len(derivation.deductions)
    else:
        with pytest.raises(Flaw, match=words):
            checked(derivation, facts)


def test_what_is_known_in_one_case_or_for_one_premise_stays_there():
    known = (Deduction(0, {}, POSITIVE),)
    refuted, assumed = Derivation((), ABSURD), Derivation((), {NOT_POSITIVE: 1, POSITIVE: 1})
    for cases in (Cases(NOT_POSITIVE, refuted, assumed), Cases(POSITIVE, assumed, refuted)):
        with pytest.raises(Flaw, match="not known"):
            checked(Derivation(known, cases), [POSITIVE])
    implied = Junction("or", (NOT_POSITIVE, NEGATIVE))
    for total, words in [({NOT_POSITIVE: 1}, "do not cancel"), (ABSURD, "not known")]:
        deduction = Deduction(1, {POSITIVE: total}, NEGATIVE)
        with pytest.raises(Flaw, match=words):
            checked(Derivation((*known, deduction), ABSURD), [POSITIVE, implied])


def test_there_is_no_way_round_the_check():
    true = theorem("V-positive")
    false = true.proposal._replace(statement=statement("V(n,m;i) > 0"))
    with pytest.raises(Flaw):
        dataclasses.replace(true, proposal=false)
    with pytest.raises(dataclasses.FrozenInstanceError):
        true.proposal = false
    again = pickle.loads(pickle.dumps(true))
    assert (again.statement, again.label) == (true.statement, true.label)
    object.__setattr__(again, "proposal", false)
    with pytest.raises(Flaw):
        pickle.loads(pickle.dumps(again))
