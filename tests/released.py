"""The public interface as plain data: python -m tests.released > tests/stored/interface-N.json"""

import dataclasses
import inspect
import json

import exact
import proofs_check
from proofs_check import strategies
from proofs_check.cli.main import app


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def describe(name, item):
    if not callable(item) or (inspect.isclass(item) and issubclass(item, BaseException)):
        yield name, []
        return
    yield name, [each for each in parameters(item) if not each[0].startswith("_")]
    if inspect.isclass(item):
        fields = (
            [f.name for f in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
        )
        for member in {*dir(item), *fields}:
            if not member.startswith("_"):
                method = getattr(item, member, None)
                yield f"{name}.{member}", parameters(method) if inspect.isfunction(method) else []


def interface():
    found = {}
    for package in (exact, proofs_check, strategies):
        for name in package.__all__:
            found.update(describe(f"{package.__name__}.{name}", getattr(package, name)))
    for name in app.list_commands(None):
        command = app.get_command(None, name)
        found[f"seqalloc {name}"] = [
            [p.opts[0], "KEYWORD_ONLY" if p.param_type_name == "option" else "POSITIONAL", default]
            for p in command.params
            for default in [None if p.required else str(p.to_info_dict()["default"])]
        ]
    return dict(sorted(found.items()))


if __name__ == "__main__":
    rows = (f" {json.dumps(name)}: {json.dumps(item)}" for name, item in interface().items())
    print("{", ",\n".join(rows), "}", sep="\n")
