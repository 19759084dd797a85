import codecs
from fractions import Fraction as F

import pytest
from hypothesis import given

import exact
from exact import Horizon, InputError, InputWarning, Instance, Target
from exact.files import storage
from tests.samples import instances, paper_with

CLEAN = """units = 2  # café
[[targets]]
name = "small"
probability = 0.5
rewards = [0, 1, 1.8]
[horizon]
q = [0.9, 0.8]
"""
EXPECTED = Instance(2, [Target(F(1, 2), [0, 1, F(9, 5)], "small")], [F(9, 10), F(4, 5)])
AS_JSON = exact.dumps(EXPECTED, format="json")


def load_bytes(tmp_path, data):
    (tmp_path / "case.toml").write_bytes(data)
    return exact.load(tmp_path / "case.toml")


@pytest.mark.parametrize("text", [CLEAN, AS_JSON], ids=["toml", "json"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding_and_line_end(tmp_path, text, encoding, line_end):
    assert load_bytes(tmp_path, text.replace("\n", line_end).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("units", "Units"),
        ("[horizon]\nq", "[HORIZON]\nQ"),
        ("0.5", '"50%"'),
        ("0.5", "5e-1"),
        (" = 2", "\u00a0=\u00a02.0"),
        ("[0, 1, 1.8]", "[0,1,1.8,]"),
    ],
)
def test_other_spellings(old, new):
    assert exact.loads(CLEAN.replace(old, new)) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"small"', "“small”", "line 3.*curly quotes"),
        ("0.5", "0,5", "line 4.*decimal comma"),
        ("0.5", '"0,5"', "target 1: probability: '0,5'.*decimal comma"),
        ("1.8", "1,8", "line 5: '1,8'.*decimal comma"),
        ("[0.9, 0.8]", "[0,9; 0,8]", "semicolon"),
        ("[0.9, 0.8]", "[0,9,0,8]", "q_2 = 9 is outside"),
        ("0.5", "1/2", "needs quotes"),
        ("0.5", "50", "outside"),
        ("0.5", "nan", "not a finite number"),
        ("0.5", "true", "not a number"),
        ("0.5", "2020-01-02", "not a finite number"),
        ("0.5", '"sqrt(2)"', "outside"),
        ("0.5", "1e999999999", "the limit on"),
        ("= 2", "= 2.5", "units: 5/2 is not allowed"),
        ("= 2", "= " + "9" * 5000, "put the number in quotes"),
        ("= 2", "= 99999999", "the limit on units"),
        ("= 2", "= " + "[" * 5000, "nested"),
        ("probability", "probabilty", "did you mean 'probability'"),
        ("probability = 0.5", "", "'probability' is missing"),
        ("units = 2", "units = 2\nunits = 3", "given twice"),
        ("units = 2", "units = 2\nUNITS = 3", "given twice"),
        ("units = 2", "format = 5\nlater = 1", "upgrade"),
        ("[[targets]]", "[targets]", "double brackets"),
        ('"small"', '"a\\u001bb"', "control character"),
        ("[horizon]", '[[targets]]\nname="small"\nprobability=0\nrewards=[0]\n[horizon]', "twice"),
        ("[0, 1, 1.8]", '"j + 1"', "must be 0"),
        ("[0, 1, 1.8]", '"j/(j - 2)"', "at j = 2: it divides by zero"),
        ("q = [0.9, 0.8]", "", "no keys"),
        ("q = [0.9, 0.8]", "q = 0.9", "not a list"),
        ("q = [0.9, 0.8]", "q = [0.9]\nperiods = 3", "'q' and 'periods' clash"),
        ("q = [0.9, 0.8]", "discount = 0.9", "needs 'periods'"),
        ("q = [0.9, 0.8]", "then = []", "empty"),
        ("q = [0.9, 0.8]", 'then = "n/5"', "at n = 6, q_6 = 6/5 is outside"),
        ("q = [0.9, 0.8]", 'then = "0.5 + n/100000"', "at n = 50001"),
        ("q = [0.9, 0.8]", 'then = "log(n + 1)"', "at n = 2"),
        ("q = [0.9, 0.8]", "pmf = [0.5, 0.4]", "1/10 too little"),
        ("q = [0.9, 0.8]", "pmf = [1.5, -0.5]", "N = 2"),
        ("q = [0.9, 0.8]", 'distribution = "poison"', "did you mean 'poisson'"),
        ("q = [0.9, 0.8]", 'distribution = "poisson"', "'rate' is missing"),
        ("q = [0.9, 0.8]", 'distribution = "poisson"\nrate = 1\np = 1', "unknown key 'p'"),
        ("q = [0.9, 0.8]", 'distribution = "uniform"\nlow = 3\nhigh = 2', "high: 2"),
        (
            "q = [0.9, 0.8]",
            "q = [0.9, 0.8]\n[raised]\nq = [1, 0.7]",
            "raised: q'_2 = 7/10 is below",
        ),
    ],
    ids=lambda text: text[:25],
)
def test_a_message_names_the_file_and_the_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"case.toml: .*{message}"):
        load_bytes(tmp_path, CLEAN.replace(old, new).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace("small", "Kästchen").encode("cp1252"), "line 3.*legacy code page"),
        (codecs.BOM_UTF16_LE + b"u\0n", "not valid utf-16"),
        (b"PK\x03\x04\0\0 zipped" * 3, "binary|valid"),
        (b" \n", "empty"),
        (b'{"units": 1, "units": 2}', "given twice"),
        (b'{"units": 1,\n}', "line 1.*no comma before"),
        (b"```toml\nunits = 1\n```", "code fence"),
        (b'{"units": 1, "targets": [{"probability": 1, "rewards": [0, 1,5]}]}', "decimal comma"),
    ],
)
def test_damaged_files(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        load_bytes(tmp_path, data)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"q": [0.9, 0.8]}, [F(9, 10), F(4, 5), 0]),
        ({"q": []}, [0]),
        ({"periods": 3}, [1, 1, 0]),
        ({"periods": 3, "discount": "90%"}, [F(9, 10), F(9, 10), 0]),
        ({"periods": 3, "discount": 0}, [0]),
        ({"pmf": [0, "1/2", "1/4", "1/4", 0]}, [1, F(1, 2), F(1, 2), 0]),
        ({"distribution": "Uniform", "low": 2, "high": 4}, [1, F(2, 3), F(1, 2), 0]),
        ({"distribution": "poisson", "rate": 0}, [0]),
        ({"q": [1], "then": "max(0, 1 - n/4)"}, [1, F(1, 2), F(1, 4), 0]),
        ({"then": [0.5, 0]}, [F(1, 2), 0]),
    ],
)
def test_finite_forms(keys, expected):
    horizon = Horizon(**keys)
    assert [horizon.q(n) for n in range(1, horizon.periods + 1)] == expected


def test_one_success_is_a_constant_tail():
    instance = paper_with({"distribution": "negative-binomial", "successes": 1, "p": 0.2})
    assert exact.solve(instance).value == F(75091, 19652)


def test_entries_after_a_zero_draw_a_warning_and_are_kept():
    with pytest.warns(InputWarning, match="q_2 = 0 makes period 2 the last"):
        horizon = Horizon(q=[0.5, 0, 0.3], then=1)
    assert horizon.periods == 2
    assert horizon.to_dict() == {"q": ["1/2", 0, "3/10"], "then": 1}


@pytest.mark.parametrize("format", ["toml", "json"])
@given(instance=instances())
def test_written_instances_read_back(format, instance):
    assert exact.loads(exact.dumps(instance, format=format)) == instance


@pytest.mark.parametrize("name", ["a.toml", "a.json"])
@pytest.mark.parametrize(
    "horizon",
    ["n/(n+9)", {"pmf": [0.25, 0.75]}, {"distribution": "poisson", "rate": "1/30"}, ["sqrt(1/2)"]],
)
def test_every_form_is_saved_without_loss(tmp_path, name, horizon):
    targets = [
        Target(F(1, 7**6000), "j^2", 'é "x" \\ 🐋 # 1,5'),
        Target(0, [0, 10**5000, "log(2)"]),
    ]
    instance = Instance(2, targets, horizon, {"then": "1 - 1e-9"})
    exact.save(instance, tmp_path / name)
    assert exact.load(tmp_path / name) == instance


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr("pathlib.Path.replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        storage.write_text(tmp_path / "out", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


@pytest.mark.parametrize(
    ("rewards", "horizon", "expected"),
    [
        ("sqrt(j)", [0.9, 0.9], (True, True, True)),
        ("sqrt(2) * j", {"then": [0.9, 0.5]}, (False, True, True)),
        ([0, 1, 3], "1/(n+1)", (None, False, True)),
        ([0, 2, 1, -1], "n/(n+1)", (False, True, False)),
        ("j", {"distribution": "poisson", "rate": 2}, (True, True, True)),
        (
            "j",
            {"distribution": "negative-binomial", "successes": 0.5, "p": 0.5},
            (False, True, True),
        ),
    ],
)
def test_hypotheses(rewards, horizon, expected):
    found = exact.hypotheses(Instance(3, [Target(1, rewards)], horizon))
    assert (
        found["monotone-q"],
        found["concave-rewards"],
        found["nondecreasing-rewards"],
    ) == expected
