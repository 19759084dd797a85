"""Results at a prompt, in a notebook, as frames and arrays, and as pictures."""

import json
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exact
import proofs_check
from exact import Instance, Interval, Target
from exact.arithmetic.intervals import brief_number
from proofs_check import example, plot
from tests import samples

PAPER, RISING = example("paper-4-2"), example("rising-q")
LONG = Instance(3, [Target("1/7", [0, 3, 4], "<b>")], {"periods": 6000, "discount": "96/97"})
TIED = Instance(2, [Target(1, "sqrt(2) * min(j, 1 + (j - 1)/2)")], [0.5])
COIN = Instance(2, [Target("p", [0, 2, 3])], [0.9], parameters={"p": 0.5})
RESULTS = {
    "Vbar(1,3) ≈ 8.": lambda: exact.solve_value(
        Instance(3, [Target("6/7", [0, 3, 4])], LONG.horizon)
    ),
    "Vbar(1,3) ≈": lambda: exact.solve(LONG),
    "Vbar(1,5) = 1483316167/390625000": lambda: exact.solve(PAPER),
    "Vbar(1,5) is in [2.6379503604013344612, 2.6379503604013344613]": lambda: exact.solve(
        samples.paper_with("1/(n+1)"), digits=300
    ),
    "k(1,5;i) = 3, 3; every k is certified": lambda: exact.solve_policy(PAPER),
    "some k are undecided": lambda: exact.solve_policy(TIED),
    "Vbar(1,5) = 0": lambda: exact.evaluate(PAPER, lambda n, m, i: 0),
    "regions of then": lambda: exact.sweep(example("paper-4-1"), "then"),
    "about [0.704516": lambda: exact.sweep(PAPER, "q2").own_region,
    "fails: corollary": lambda: proofs_check.check(RISING),
    "fails (": lambda: proofs_check.check(RISING)["corollary"],
    "is false": lambda: proofs_check.check(RISING)["corollary"].witness,
    "fails; 2 cells: 1 exact, 1 wrong": lambda: proofs_check.audit(LONG, b"n,m,k\n1,0,0\n1,1,7"),
    "truncated: 7 is printed": lambda: proofs_check.audit(LONG, b"n,Vbar\n1,7").cells[0],
    "valid": lambda: proofs_check.verify(proofs_check.certify(PAPER)),
    "proved: k(n,m,i) <= m": lambda: proofs_check.prove_claim("k(n,m,i) <= m"),
    "refuted": lambda: proofs_check.prove_claim("k(n,m,i) < m"),
    "false, at size": lambda: proofs_check.search("k(n,m,i) < m"),
    "size (": lambda: proofs_check.search("k(n,m,i) < m").counterexample,
    "no failure, which is no proof": lambda: proofs_check.stress(count=20, claims=["theorem1"]),
    "holds at 3, fails at 0": lambda: proofs_check.scan(
        COIN, {"p": (0, 1, 0.5)}, "theorem1", jobs=1
    ),
    "claims have all steps proved": proofs_check.prove,
}


@pytest.mark.parametrize("answer", RESULTS)
def test_a_result_gives_its_answer_in_one_line_and_has_a_view(answer):
    result = RESULTS[answer]()
    assert answer in repr(result)
    assert len(repr(result)) <= 220
    assert "\n" not in repr(result)
    view = result._repr_html_()
    assert view.startswith("<p><strong>")
    assert "<b>" not in view
    assert len(view) < 40_000


@given(st.fractions(), st.fractions(min_value=0), st.integers(-90, 90))
def test_a_shortened_interval_still_encloses(lo, width, power):
    scale = Fraction(10) ** power / 3**70
    interval = Interval(lo * scale + 1, (lo + width) * scale + 1)
    shown = [Fraction(end) for end in brief_number(interval).strip("[]").split(", ")]
    assert shown[0] <= interval.lo <= interval.midpoint <= interval.hi <= shown[-1]


def test_the_way_from_an_interval_to_a_float_is_explicit():
    assert Interval(Fraction(1), Fraction(2)).to_float() == 1.5
    with pytest.raises(TypeError):
        float(Interval(Fraction(1), Fraction(2)))


def test_sympy_takes_an_algebraic_number_exactly():
    points = exact.sweep(example("paper-4-1"), "then").breakpoints
    assert {min(len(point.polynomial), 4) for point in points} == {2, 3, 4}
    for point in points[:12]:
        number, a = sympy.sympify(point), sympy.Symbol("a")
        assert not number.has(sympy.Float)
        assert sympy.Poly(sympy.minimal_polynomial(number, a)).all_coeffs()[::-1] == [
            *point.polynomial
        ]
        assert float(number) == pytest.approx(float(point))


@given(samples.instances())
def test_frames_and_arrays_agree_with_the_accessors(instance):
    solution = exact.solve(instance)
    frame, arrays = solution.to_frame(), {of: solution.to_numpy(of) for of in ("k", "v", "vbar")}
    assert len(frame) == arrays["k"].size == len(set(zip(frame.n, frame.m, frame.i, strict=True)))
    assert arrays["v"].shape == (len(solution.periods), instance.units + 1, len(instance.targets))
    for n, m, i, k, v, vbar in frame.itertuples(index=False):
        assert k == arrays["k"][n - 1, m, i - 1] == solution.k(n, m, i)
        assert v == arrays["v"][n - 1, m, i - 1] == solution.v(n, m, i)
        assert vbar == arrays["vbar"][n - 1, m] == solution.vbar(n, m)
        assert type(v) is type(arrays["vbar"][n - 1, m]) is Fraction
    assert exact.solve_policy(instance).to_frame().equals(frame[["n", "m", "i", "k"]])


def test_floats_only_when_asked_for_and_an_undecided_k_is_no_number():
    solution = exact.solve(TIED)
    assert isinstance(solution.to_frame().v[2], Interval)
    assert (
        solution.to_frame(floats=True).v.dtype == solution.to_numpy("v", floats=True).dtype == float
    )
    assert solution.to_numpy("k")[0, 2, 0] is None
    assert np.isnan(solution.to_numpy("k", floats=True)[0, 2, 0])
    assert solution.to_frame().k.isna().tolist() == [False, False, True, False, False, False]
    assert exact.solve(PAPER).to_numpy("k").dtype.kind == "i"
    with pytest.raises(exact.InputError, match="vbar"):
        solution.to_numpy("vbr")


def test_the_other_frames():
    sweep = exact.sweep(PAPER, "q2")
    for row in sweep.to_frame().itertuples():
        region = sweep.regions[row.region - 1]
        assert (row.start, row.k) == (region.start, region.k(row.n, row.m, row.i))
    assert sweep.to_frame(floats=True).end.max() == 1.0
    claims = proofs_check.check(RISING).to_frame().set_index("claim")
    assert claims.verdict["corollary"] == "fails"
    [cell] = proofs_check.audit(PAPER, b"n,Vbar\n1,3.80").to_frame().itertuples()
    assert (cell.printed, cell.computed) == ("3.80", exact.solve(PAPER).value)


def test_without_pandas_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install pandas"):
        exact.solve(PAPER).to_frame()


@pytest.mark.parametrize(
    "answer",
    [
        "Vbar(1,5) = 1483316167/390625000",
        "some k are undecided",
        "regions of then",
        "fails: corollary",
        "fails; 2 cells: 1 exact, 1 wrong",
        "holds at 3, fails at 0",
    ],
)
def test_a_plot_shows_in_a_notebook_and_no_legend_covers_it(answer):
    figure = plot(RESULTS[answer]())
    assert figure._repr_png_().startswith(b"\x89PNG")
    figure.draw_without_rendering()
    for legend in filter(None, [*figure.legends, *(axes.get_legend() for axes in figure.axes)]):
        assert not any(legend.get_window_extent().overlaps(axes.bbox) for axes in figure.axes)


def test_a_sweep_plot_cuts_each_period_where_its_own_policy_changes():
    sweep = exact.sweep(PAPER, "q4")
    strips = plot(sweep).axes[1].collections[1::2]
    for n, strip in zip(sweep.periods, strips, strict=True):
        rows = [[x.k(n, m, i) for m in range(6) for i in (1, 2)] for x in sweep.regions]
        cuts = [
            float(x.start)
            for x, a, b in zip(sweep.regions[1:], rows, rows[1:], strict=False)
            if a != b
        ]
        assert [segment[0][0] for segment in strip.get_segments()] == cuts
    with pytest.raises(exact.InputError, match="no picture"):
        plot(PAPER)


@pytest.mark.long
def test_the_notebook_runs_and_its_saved_output_is_current(tmp_path):
    import nbclient
    import nbformat

    text = (Path(__file__).parents[3] / "docs/tour.ipynb").read_text(encoding="utf-8")
    ran = nbclient.execute(nbformat.reads(text, 4), cwd=str(tmp_path))

    def answers(book):
        outputs = (output for cell in book["cells"] for output in cell.get("outputs", ()))
        texts = ["".join(output.get("data", {}).get("text/plain", "")) for output in outputs]
        return [text for text in texts if text.startswith("<") and "Figure" not in text]

    assert answers(ran) == answers(json.loads(text))
    assert len(answers(ran)) >= 5
