"""What was released keeps working, and the code keeps its shape."""

import copy
import dataclasses
import inspect
import json
import pickle
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

import exact
import proofs_check
from tests.released import interface

RELEASES = sorted((Path(__file__).parent / "stored").glob("interface-*.json"))


def accepts(now, released):
    """Whether every call that fitted the released parameters fits these, with the same meaning."""

    def in_order(parameters):
        return [name for name, kind, _ in parameters if kind.startswith("POSITIONAL")]

    kinds, defaults = ({each[0]: each[part] for each in now} for part in (1, 2))
    required = {name for name, kind, default in now if default is None and "VAR_" not in kind}
    return (
        in_order(now)[: len(in_order(released))] == in_order(released)
        and all(kinds.get(name) == kind for name, kind, _ in released)
        and all(default in (None, defaults[name]) for name, _, default in released)
        and required <= {name for name, _, default in released if default is None}
    )


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_released_names_signatures_commands_and_flags_still_work(release):
    now, released = interface(), json.loads(release.read_text())
    assert [name for name in released if name not in now] == []
    assert [name for name in released if not accepts(now[name], released[name])] == []


@pytest.mark.parametrize("settle", [proofs_check.prove_claim, proofs_check.search])
def test_a_proved_result_is_plain_data_as_it_was_when_released(settle):
    result = settle("Vbar(n,m) <= 2*Vbar(n+1,m)", seconds=600)
    assert json.loads(json.dumps(dataclasses.asdict(result)))["claim"] == result.claim
    copies = pickle.loads(pickle.dumps(result)), copy.deepcopy(result), dataclasses.replace(result)
    assert [(x, x._repr_html_()) for x in copies] == [(result, result._repr_html_())] * 3


def test_a_break_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert accepts([a, b], [a])
    for now in ([a], [b, a], [a, [*b[:2], "2"]], [a, b, ["c", "KEYWORD_ONLY", None]]):
        assert not accepts(now, [a, b])


def test_there_is_no_import_circle():
    """Imports inside functions, and those for type checkers alone, count too."""
    graph = grimp.build_graph("exact", "proofs_check", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 100
    imports["exact.errors"].add("exact.limits")
    with pytest.raises(CycleError):
        TopologicalSorter(imports).prepare()


@pytest.mark.parametrize("package", [exact, proofs_check], ids=lambda package: package.__name__)
def test_public_functions_document_every_parameter(package):
    for item in (getattr(package, name) for name in package.__all__):
        if inspect.isfunction(item):
            section = inspect.getdoc(item).partition("Parameters\n----------\n")[2]
            heads = " ".join(
                line.partition(":")[0] for line in section.splitlines() if line[:1] != " "
            )
            for parameter in inspect.signature(item).parameters.values():
                assert parameter.name in heads.replace(",", " ").split(), item
                assert parameter.annotation is not object, item
