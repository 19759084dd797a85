import os
import shutil

import pytest


@pytest.fixture(scope="session")
def coq():
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("SEQALLOC_REQUIRE_COQ") else pytest.skip)(
            "Coq is not installed, so the proofs in Coq were not checked"
        )
