"""Whatever table we print, `audit` reads back and passes. With one digit changed, it fails."""

import re
from pathlib import Path
from random import Random

import pytest

from exact import Instance, Target
from proofs_check import audit

FORMATS = ("table", "csv", "markdown", "latex", "latex-fragment", "json")
GRID = ("--grid", "units=[2, 3]", "--grid", "periods=2:4:2", "--jobs", "1")
SHOWN = ("--show", "Vbar(1,M)", "--show", "1 - Wbar(1,M)/Known(M)**2", "--show", "k(1,M;1)")
KINDS = {
    "states": ("solve",),
    "bounds": ("solve", "--enclose"),
    "value": ("solve", "--value"),
    "policy": ("solve", "--policy"),
    "levels": ("solve", "--protection"),
    "bid prices": ("solve", "--bid-prices"),
    "k": ("solve", "--of", "k"),
    "v": ("solve", "--of", "v"),
    "rounded": ("solve", "--of", "vbar", "--decimals", "3"),
    "rules": (
        "evaluate",
        "--rule",
        "min(1, m)",
        "--rule",
        "if(n >= 2, m, m/2)",
        "--bound",
        "known",
    ),
    "rounded rules": ("evaluate", "--rule", "ceil(m*q(n))", "--decimals", "4"),
    "scan": ("scan", *GRID, *SHOWN, "--rule", "1", "--rule", "ceil(m/2)"),
    "rounded scan": ("scan", *GRID, *SHOWN[:2], "--show", "sum(i, r(1,i))/3", "--decimals", "2"),
}


def some_instance(rng, form):
    units, horizon = rng.randint(3, 4), {"periods": rng.randint(2, 4), "discount": "6/7"}
    if form == "prices":
        names = rng.choice([(None, None), ("Y", "Y+M")])
        prices = [
            {"name": name, "price": price, "chance": chance}
            for name, price, chance in zip(names, (17, "6.5"), (["1/7", "1/9"], "1/3"), strict=True)
        ]
        return Instance(units, None, horizon, prices=prices)
    if form == "classes":
        demands = [{"distribution": "poisson", "rate": 2}, ["1/3", "1/3", "1/3"]]
        classes = [
            {"name": x, "fare": 3 + 9 * at, "demand": demands[at]} for at, x in enumerate("QY")
        ]
        return Instance(units, None, {"discount": "6/7"}, classes=classes)
    rewards = "sqrt(j)" if form == "irrational" else f"{rng.randint(2, 9)}*j/(j + 2)"
    targets = [Target("2/7", rewards, "a & b_1"), Target("1/3", [0, 2, 4, 5])]
    return Instance(units, targets, {"then": "5/7"} if form == "endless" else horizon)


def changed(text, printed):
    """Each text in which one occurrence of this cell has another first digit."""
    digits = re.search(r"\d+(?:\.\d+)?", printed)[0]
    other = str((int(digits[0]) + 4) % 9 + 1) + digits[1:]
    places = [found.span() for found in re.finditer(rf"(?<![\d.]){re.escape(digits[:10])}", text)]
    return [text[:start] + other[0] + text[start + 1 :] for start, _ in places]


def verdict_of(instance, text):
    try:
        return audit(instance, text.encode()).verdict
    except ValueError:  # the digit was in a label
        return "refused"


def check_every_format(seqalloc, kind, form, seed):
    rng = Random(f"{kind} {form} {seed}")
    instance = some_instance(rng, form)
    command, *options = KINDS[kind]
    for format in FORMATS:
        ran = seqalloc(command, instance, *options, "--format", format)
        assert ran.code == 0, ran.err
        assert "U+" not in ran.out
        result = audit(instance, ran.out.encode())
        assert result.verdict == "holds", (format, ran.out)
        assert not result.counts["truncated"]
        # Bounds on either side of 0 are still true with a larger digit.
        cells = [x for x in result.cells if re.search(r"\d", x.printed) and "[-0" not in x.printed]
        if cells:
            # The longest is the likeliest to stand nowhere else.
            printed = max(
                rng.sample(cells, min(3, len(cells))), key=lambda x: len(x.printed)
            ).printed
            texts = changed(ran.out, printed)
            rng.shuffle(texts)
            assert any(verdict_of(instance, text) == "fails" for text in texts), (format, printed)


FORMS = ("rational", "irrational", "endless", "prices", "classes")


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_in_every_format(seqalloc, kind):
    check_every_format(seqalloc, kind, FORMS[list(KINDS).index(kind) % 2], 0)


@pytest.mark.parametrize("form", FORMS[2:])
def test_every_form_of_instance(seqalloc, form):
    check_every_format(seqalloc, "states", form, 0)


@pytest.mark.long
@pytest.mark.parametrize("form", FORMS)
def test_every_kind_on_every_form(seqalloc, form):
    for kind in KINDS:
        check_every_format(seqalloc, kind, form, 1)


@pytest.mark.parametrize("format", FORMATS[:4])
def test_every_figure_of_a_grid_is_compared(seqalloc, format):
    instance = some_instance(Random(0), "rational")
    text = seqalloc("solve", instance, "--of", "v", "--decimals", "3", "--format", format).out
    figures = list(re.finditer(r"(?<= |,)\d+\.\d\d\d(?!\d)", text.partition("\n")[2]))
    assert len(figures) == 2 * instance.units * instance.horizon.periods
    head, _, body = text.partition("\n")
    for figure in figures:
        last = str((int(figure[0][-1]) + 5) % 10)
        wrong = f"{head}\n{body[: figure.end() - 1]}{last}{body[figure.end() :]}"
        assert audit(instance, wrong.encode()).counts["wrong"] == 1


def test_a_glance_at_a_large_instance(seqalloc):
    for name, option in (
        ("revenue", "--protection"),
        ("revenue", "--bid-prices"),
        ("airline", "--policy"),
    ):
        Path("own.toml").write_text(seqalloc("example", name).out)
        Path("own.txt").write_text(seqalloc("solve", "own.toml", option).out)
        counts = seqalloc("audit", "own.toml", "own.txt", "--format", "json").json["counts"]
        assert counts["wrong"] == counts["undecided"] == 0
        assert counts["exact"] + counts["rounded"] > 60


def test_wide_and_wrapped_tables_in_the_terminal(seqalloc, monkeypatch):
    instance = some_instance(Random(0), "irrational")
    monkeypatch.setenv("COLUMNS", "40")
    text = seqalloc("scan", instance, *GRID, *SHOWN, "--rule", "1", "--rule", "min(m, n + 1)").out
    result = audit(instance, text.encode())
    assert (result.verdict, len(result.cells)) == ("holds", 16)


def test_both_a_fraction_and_its_decimal_are_compared(seqalloc):
    instance = Instance(1, [Target("1/3", [0, 1])], {"periods": 1})
    text = seqalloc("solve", instance, "--of", "vbar").out
    for wrong in (text.replace("0.3333333", "0.3343333"), text.replace("1/3", "2/3")):
        assert audit(instance, wrong.encode()).counts["wrong"] == 2
