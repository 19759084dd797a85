"""How many generated claims are settled, and that none is wrongly proved.

    python -m tests.benchmarks.conjectures [COUNT]

The prover is also set on every claim that is refuted, so that no counterexample can hide a fault.
"""

import sys
import time
from collections import Counter
from random import Random

from proofs_check.searching.finding import read_problem
from proofs_check.searching.investigation import Investigation

from tests.conjectures import generated, is_broken_by_brute_force


def outcome(seed, seconds=4):
    rng = Random(seed)
    case = generated(rng)
    investigation = Investigation(read_problem(*case), 0, seconds)
    investigation.run()
    if investigation.search.found:
        assert not investigation.prover.run(time.monotonic() + seconds / 10, 0.2), (seed, case)
        return "refuted"
    if investigation.proof:
        assert not is_broken_by_brute_force(rng, case, 60), (seed, case)
        return "proved" if investigation.is_proved else "vacuous"
    return "open"


if __name__ == "__main__":
    print(Counter(map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 2000))))
