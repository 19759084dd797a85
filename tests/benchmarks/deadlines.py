"""How late `prove` ends, on generated claims with limits from 1 to 12 s.

    python -m tests.benchmarks.deadlines [--count N] [--first SEED]

Each run is a process of its own, and is timed from the outside, with its start.
"""

import argparse
import subprocess
import sys
import time
from random import Random

from proofs_check.claims.paper import CLAIMS
from tests import conjectures

IRRATIONAL = [
    "Vbar(1,M) >= (1 - exp(-{c}))*Vbar(1,1)",
    "sqrt(Vbar(n,m)) <= sqrt(Vbar(n,m+1)) + 1/{c}",
    "exp(-V(n,m;i)) <= exp(-Vbar(n+1,m)*q(n)) + 1/{c}",
    "log(1 + Vbar(n,m+{c})) >= log(1 + Vbar(n,m))",
    "sqrt(Vbar(n,m)*Vbar(n,m+2)) <= Vbar(n,m+1)*{c}",
]


def arguments(seed):
    rng = Random(seed)
    if seed % 10 == 0:
        return [rng.choice(list(CLAIMS)), *rng.choice([[], ["--drop", "concave-rewards"]])]
    if seed % 10 < 3:
        return [rng.choice(IRRATIONAL).format(c=rng.randint(1, 4))]
    claim, dropped, assumed = conjectures.generated(rng)
    options = [("--drop", x) for x in dropped] + [("--assume", x) for x in assumed]
    return [*(word for option in options for word in option), "--", claim]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    runs = []
    for seed in range(options.first, options.first + options.count):
        limit = Random(-seed).randint(1, 12)
        command = [sys.executable, "-m", "proofs_check", "prove", "--seconds", str(limit)]
        start = time.monotonic()
        ran = subprocess.run([*command, *arguments(seed)], capture_output=True, check=False)
        runs.append((time.monotonic() - start - limit, seed))
        assert ran.returncode in (0, 1, 3), (seed, ran.stderr)
    stopped = sum(late > 0 for late, _ in runs)
    print(f"{stopped} of {len(runs)} reached the limit; the latest, in seconds and by seed:")
    print(*(f"{late:.2f} ({seed})" for late, seed in sorted(runs)[:-6:-1]))


if __name__ == "__main__":
    main()
