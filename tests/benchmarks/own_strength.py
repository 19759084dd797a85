"""How many of the literature's theorems are proved without the neighbouring theories.

    python -m tests.benchmarks.own_strength

The library of the paper's own model stays. Each claim has the usual 30 seconds.
"""

import time
from concurrent.futures import ProcessPoolExecutor

from proofs_check import prove_claim
from proofs_check.searching import investigation
from tests import literature


def settled(case):
    investigation.neighbours = list
    started = time.monotonic()
    result = prove_claim(case.claim, drop=case.drop, assume=case.assume)
    return result.verdict, time.monotonic() - started


def main():
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(settled, literature.TRUE))
    for case, (verdict, seconds) in zip(literature.TRUE, results, strict=True):
        print(f"{verdict:9} {seconds:4.1f} s  {literature.NAMES[case]}: {case.claim}")
    print(sum(verdict == "holds" for verdict, _ in results), "of", len(results), "are proved")


if __name__ == "__main__":
    main()
