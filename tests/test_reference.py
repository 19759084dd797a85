"""Each command, flag, file key and JSON key is in the reference once, and nothing else is."""

import json
import re
from pathlib import Path

import pytest

from exact.files import instance_files
from exact.model import booking_classes, horizon, price_menus, target
from proofs_check import CoqCheck, CoqTheorem, example
from proofs_check.cli.main import app
from proofs_check.proving.theories import reading
from proofs_check.reports.proofs import coq_json

REFERENCE = Path(__file__).parent.parent / "docs" / "reference"


def sections(path):
    """The text under each heading, by its anchor."""
    _, *parts = re.split(r"^#+ (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    anchors = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in parts[::2]]
    assert len(set(anchors)) == len(anchors), path
    return dict(zip(anchors, parts[1::2], strict=True))


def rows(text, heading):
    """Each name in the first column of the table with this heading, with the rest of its row."""
    table = re.search(rf"^\| {heading} \|.*\n.*\n((?:\|.*\n)*)", text, re.MULTILINE)
    cells = [line.split(" | ", 1) for line in table[1].splitlines()] if table else []
    return [(name, rest) for first, rest in cells for name in re.findall(r"`([\w-]+)", first)]


def test_commands_and_flags():
    page = sections(REFERENCE / "commands.md")
    shared, commands = rows(page.pop("shared-flags"), "flag"), app.list_commands(None)
    assert sorted(page) == sorted([*commands, "commands"])
    for name in commands:
        listed = [flag for flag, _ in rows(page[name], "flag")]
        listed += [flag for flag, rest in shared if name in rest.split(" | ")[0].split(", ")]
        flags = [x.opts[0] for x in app.get_command(None, name).params if x.opts[0][0] == "-"]
        assert sorted(listed) == sorted(flags), name


@pytest.mark.parametrize(
    ("page", "headings", "keys"),
    [
        ("instances", ["the-file"], instance_files.KEYS),
        ("instances", ["a-target"], target.KEYS),
        ("instances", ["a-price"], price_menus.KEYS),
        ("instances", ["a-class"], booking_classes.KEYS),
        ("instances", ["a-horizon"], horizon.KEYS),
        ("proof-files", ["the-file"], reading.FILE_KEYS),
        ("proof-files", ["a-lemma", "hints"], reading.LEMMA_KEYS),
    ],
)
def test_file_keys(page, headings, keys):
    text = sections(REFERENCE / f"{page}.md")
    assert sorted(key for each in headings for key, _ in rows(text[each], "key")) == sorted(keys)


DOCUMENTS = """solve | solve prices --protection --bid-prices
solve | solve whaler
solve | solve two-classes --of vbar
solve | solve named-price
evaluate | evaluate whaler --rule m
check | check rising-q --assume M>9 --claim corollary
check | check rising-q --claim corollary
audit | audit die t.csv t2.csv --of vbar
audit | audit die t3.csv
search | search corollary --drop monotone-q
stress | stress --count 40 --claim corollary --drop monotone-q
sweep | sweep rising-q --vary q2 --claim corollary
scan | scan bomber --grid miss=0.829:0.829:1 --claim theorem1 --jobs 1
scan | scan die --grid periods=1:2:1 --show Vbar(1,M) --jobs 1
prove-a-claim | prove m>=0 --file f.toml
prove-a-claim | prove k(n,m;i)<=1000 --why --seconds 0.1
prove-a-file | prove --file f.toml
prove-the-paper | prove
paper | paper
example-and-theorems | example
example-and-theorems | theorems
verify-and-certify | certify endless --out c.json"""


def test_json_keys(seqalloc):
    page, seen = sections(REFERENCE / "json.md"), set()
    tables = {name: rows(text, "key") for name, text in page.items()}

    def walk(value, *names):
        for item in value if isinstance(value, list) else ():
            walk(item, *names)
        names += tuple(re.findall(r"also has the keys of \[.*\]\(#(.*)\)", page[names[0]]))
        for key, inner in value.items() if isinstance(value, dict) else ():
            found = [(name, rest) for name in names for own, rest in tables[name] if own == key]
            assert len(found) == 1, (names, key)
            seen.add((found[0][0], key))
            for nested in re.findall(r"\]\(#(.*?)\)", found[0][1]):
                walk(inner, nested)

    for name in ("prices", "whaler", "rising-q", "die", "bomber"):
        Path(name).write_text(json.dumps(example(name).to_dict()))
    endless = {"units": 1, "targets": [{"probability": 1, "rewards": "j/n"}]}
    Path("endless").write_text(json.dumps(endless | {"horizon": {"then": 0.5}}))
    classes = [{"fare": fare, "demand": [0.5, 0.5]} for fare in (1, 3)]
    Path("two-classes").write_text(json.dumps({"units": 1, "classes": classes}))
    menu = {"units": 1, "prices": [{"name": "Y", "price": 1, "chance": 1}]}
    Path("named-price").write_text(json.dumps(menu | {"horizon": {"periods": 1}}))
    Path("t3.csv").write_text('periods,"Vbar(1,M)"\n2,4.25\n')
    Path("t.csv").write_text("n,Vbar\n1,3.5\n2,4.25\n")
    Path("t2.csv").write_text("n,Vbar\n3,3.5\n")
    Path("f.toml").write_text('[[lemmas]]\nid = "a"\nclaim = "k(n,m;i) < m"')
    for name, command in (line.split(" | ") for line in DOCUMENTS.splitlines()):
        walk(seqalloc(*command.split(), "--format", "json").json, name, "every-document")
    walk(json.loads(Path("c.json").read_text()), "certificate")
    walk(coq_json(CoqCheck("out", "8", (CoqTheorem("a", "True", ()),), None)), "coq-check")
    assert {(name, key) for name in tables for key, _ in tables[name]} == seen
