"""How many generated claims are settled, and that none is wrongly proved.

    python -m tests.benchmarks.conjectures [--neighbours] [--count N] [--stages N] [--coq N]

The prover is also set on every claim that is refuted, so that no counterexample can hide a fault.
"""

import argparse
import time
from collections import Counter
from random import Random
from tempfile import TemporaryDirectory

from proofs_check.proving.coq.checking import check_claims
from proofs_check.proving.finding import solver
from proofs_check.proving.theories.reading import neighbours
from proofs_check.searching.investigation import Investigation
from proofs_check.searching.search import read_problem
from tests import conjectures, literature


def investigated(case, seconds=600):
    return Investigation(read_problem(*case), seed=0, deadline=time.monotonic() + seconds)


def is_proved_anyway(investigation, work):
    for prover in investigation.provers:
        prover.learn(neighbours() if investigation.problem.assumed else ())
    investigation.in_time(lambda: investigation._prove(work=work, effort=200))
    return bool(investigation.proof)


def outcome(seed, source=conjectures, stages=None):
    """With the proof, if there is one. `stages` cuts the schedule short."""
    case = source.generated(rng := Random(seed))
    investigation = investigated(case, 30)
    schedule = investigation.stages()[:stages]
    investigation.stages = lambda: schedule
    investigation.run()
    if investigation.search.found:
        assert not is_proved_anyway(investigation, 150), (seed, case)
        return "refuted", []
    if investigation.proof:
        assert not source.is_broken_by_brute_force(rng, case, 40), (seed, case)
        return ("vacuous", []) if investigation.idle else ("proved", investigation.proof)
    return "open, with no derivation" if investigation.obstacle else "open", []


def rejected_by_coq(proofs):
    """All go into one project, which is halved for as long as Coq rejects it."""
    with TemporaryDirectory() as folder:
        checked = check_claims(folder, {f"claim{seed}": x for seed, x in proofs})
    if checked.checked or len(proofs) == 1:
        return [] if checked.checked else [(proofs[0][0], checked.problem)]
    return rejected_by_coq(proofs[::2]) + rejected_by_coq(proofs[1::2])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--neighbours", action="store_true", help="under their assumptions")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--stages", type=int, help="stop the schedule after so many turns")
    parser.add_argument("--coq", type=int, default=0, help="how many proofs to give to Coq")
    options = parser.parse_args()
    source, counts, proofs = literature if options.neighbours else conjectures, Counter(), []
    for seed in range(options.count):
        word, proof = outcome(seed, source, options.stages)
        counts[word] += 1
        proofs += [(seed, proof)] * (bool(proof) and len(proofs) < options.coq)
    print(dict(counts))
    if proofs:
        rejected = rejected_by_coq(proofs)
        print(f"Coq accepts {len(proofs) - len(rejected)} of {len(proofs)}", *rejected, sep="\n")


if __name__ == "__main__":
    with solver.session():
        main()
