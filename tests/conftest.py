import json
import os
from typing import NamedTuple

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import exact
from proofs_check.cli.main import app

# Dask's profiler lists the frames of all threads, which now and then deadlocks Python 3.11.
os.environ["DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED"] = "False"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=2000)
settings.register_profile("exhaustive", settings.get_profile("seeded"), max_examples=20_000)
settings.load_profile("seeded")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def words(self):
        """The output without its line wrapping."""
        return " ".join(self.out.split())


@pytest.fixture
def seqalloc(tmp_path, monkeypatch):
    """Runs the command in an empty folder. An `Instance` among the arguments becomes a file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")

    def run(*arguments, stdin=None):
        words = []
        for argument in arguments:
            if isinstance(argument, exact.Instance):
                exact.save(argument, "instance.toml")
                argument = "instance.toml"
            words.append(str(argument))
        result = CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)
        assert "Traceback" not in result.stderr
        return Ran(result.exit_code, result.stdout, result.stderr)

    return run
