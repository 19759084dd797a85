import operator
from decimal import Decimal
from fractions import Fraction as F

import mpmath
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exact import InputError, Interval, LimitError, Target, to_fraction, to_text
from exact.arithmetic.intervals import at_most
from exact.arithmetic.rationals import approximate, simplest_between
from exact.arithmetic.real_expressions import Real
from exact.arithmetic.reals import bracket
from exact.language.formulas import read_entry, value_of
from tests.oracles import to_mpf

fractions = st.fractions(-20, 20, max_denominator=50)


@pytest.mark.parametrize(
    "tenth",
    [
        *(0.1, "0.1", ".1", " 1/10 ", "10%", "10 %", "1e-1", "0.5/5", "+1E-1", "０.１"),
        *(
            F(1, 10),
            Decimal("0.10"),
            sympy.Rational(1, 10),
            sympy.Float(0.1),
            sympy.Float("0.1", 30),
        ),
        *(numpy.float64(0.1), numpy.float32(0.1)),
    ],
)
def test_a_tenth_however_it_is_given(tenth):
    number = to_fraction(tenth)
    assert number == F(1, 10)
    assert type(number.numerator) is int


@pytest.mark.parametrize(
    "value", [True, None, float("nan"), float("inf"), "", "1/0", "0,5", "1 000", 1j, [1], sympy.oo]
)
def test_what_is_not_a_number(value):
    with pytest.raises(InputError):
        to_fraction(value)


def test_numpy_arrays_and_sympy_expressions():
    j = sympy.Symbol("j")
    assert Target(1, numpy.array([0, 2, 3])) == Target(1, [0, 2, 3])
    assert Target(1, sympy.sqrt(j) * sympy.E) == Target(1, "exp(1)*sqrt(j)")


def test_long_numbers_read_back():
    number = F(-(7**9000), 10**6000)
    assert to_fraction(to_text(number)) == number


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (F(2, 3), "0.6666667"),
        (F(1, 8), "0.125"),
        (F(-1, 10**400), "-1e-400"),
        (F(99999999, 10**7), "10.00000"),
    ],
)
def test_decimals(number, text):
    assert approximate(number) == text


@given(fractions, fractions)
def test_simplest_between(a, b):
    low, high = sorted((a, b))
    found = simplest_between(low, high)
    assert low <= found <= high
    assert all((high * d).__floor__() < low * d for d in range(1, found.denominator))


@given(
    st.lists(fractions, min_size=6, max_size=6), st.sampled_from(["add", "sub", "mul", "truediv"])
)
def test_interval_arithmetic_contains_the_result(numbers, name):
    (a, x, b), (c, y, d) = sorted(numbers[:3]), sorted(numbers[3:])
    left, right, apply = Interval(a, b), Interval(c, d), getattr(operator, name)
    assert abs(x) in abs(left)
    assert at_most(left, right) in (None, x <= y)
    if name != "truediv" or 0 not in right:
        assert apply(x, y) in apply(left, right)
        assert apply(x, y) in apply(x, right)


@given(fractions, fractions, st.integers(0, 4))
def test_printed_bounds_round_outward(a, b, places):
    interval = Interval(*sorted((a, b)))
    for shown in (interval, interval.rounded(places)):
        lo, hi = map(F, shown.ends())
        assert lo <= interval.lo
        assert interval.hi <= hi


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2 - 2*2^2", 504),
        ("-2**2", -4),
        ("0.1 + 0.2", F(3, 10)),
        ("sqrt(9/4) + 8**(2/3)", F(11, 2)),
        ("sqrt(2) * sqrt(8)", 4),
        ("(1 + sqrt(2)) * (sqrt(2) - 1)", 1),
        ("log(8) / log(2)", 3),
        ("exp(log(3)) + exp(0) + log(1)", 4),
        ("floor(sqrt(2)**2) + ceil(sqrt(2)) + floor(-1/2)", 3),
        ("min(sqrt(2), 1, 3) + max(sqrt(2), 2) + abs(-3)", 6),
        ("factorial(5) + binomial(5, 2) + binomial(2, 5) + binomial(1/2, 2)", F(1039, 8)),
        ("(-2)**3 + 0**0", -7),
        ("SQRT(4) − 1", 1),
    ],
)
def test_formulas_stay_exact_when_rational(text, value):
    assert read_entry(text) == value


def test_a_near_miss_is_not_taken_for_a_rational():
    assert isinstance(value_of(read_entry("sqrt(2) * sqrt(2 + 10**-200)")), Real)


@pytest.mark.parametrize("bits", [0, 2, 34, 53, 300])
@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("exp(2**-34)", lambda: mpmath.exp(mpmath.mpf(2) ** -34)),
        ("log(1 + 2**-34)", lambda: mpmath.log(1 + mpmath.mpf(2) ** -34)),
        ("-factorial(7/2) * 10**30", lambda: -mpmath.gamma(4.5) * 10**30),
        ("(1/3)**sqrt(2)", lambda: to_mpf(F(1, 3)) ** mpmath.sqrt(2)),
        ("0.5**(10**9)", lambda: mpmath.ldexp(1, -(10**9))),
    ],
)
def test_brackets_contain_the_truth(text, truth, bits):
    lo, hi = bracket(value_of(read_entry(text)), 1 << bits)
    with mpmath.workprec(1000):
        assert lo <= mpmath.ldexp(truth(), bits) <= hi <= lo + 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__(j)", "unknown function"),
        ("open('x')", "not allowed"),
        ("j.real", "column 1: only numbers"),
        ("[j][0]", "only numbers"),
        ("(lambda: j)()", "syntax error"),
        ("j if j else 1", "only numbers"),
        ("j + True", "column 5"),
        ("0x10 * j", "only numbers"),
        ("sqr(j)", "did you mean 'sqrt'"),
        ("2^j + + * 3", "column 9"),
        ("3*n", "unknown name 'n'"),
        ("0,5 * j", "write decimals as 0.5"),
        ("min(0,5, j)", "decimal comma"),
        ("1/(1-1)", "divides by zero"),
        ("1/(sqrt(2)*sqrt(2) - 2)", "divides by zero"),
        ("log(0)", "not positive"),
        ("sqrt(-1)", "negative"),
    ],
)
def test_bad_formulas(text, message):
    with pytest.raises(InputError, match=message):
        read_entry(text, "j")


@pytest.mark.parametrize(
    "text",
    [
        *("9**9**9**9", "1e999999999", "1e-999999999", "factorial(10**9)", "exp(exp(1000))"),
        *(
            "binomial(10**9, 10**8)",
            "(" * 500 + "1" + ")" * 500 + "+1",
            "-" * 1900 + "1",
            "1+" * 5000,
        ),
    ],
    ids=lambda text: text[:20],
)
def test_past_the_limits(text):
    with pytest.raises(LimitError, match="the limit on"):
        read_entry(text)
