import os
import shutil

import pytest

from proofs_check.proving.finding import solver


def pytest_itemcollected(item):
    if "coq" in item.fixturenames:
        item.add_marker("long")


@pytest.fixture(scope="session")
def coq():
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("SEQALLOC_REQUIRE_COQ") else pytest.skip)(
            "Coq is not installed, so the proofs in Coq were not checked"
        )


@pytest.fixture(autouse=True, scope="module")
def one_process_for_z3():
    with solver.session():
        yield
