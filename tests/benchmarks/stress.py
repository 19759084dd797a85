"""`stress` beside a plain Fraction transcription: python -m tests.benchmarks.stress"""

from collections import Counter

from proofs_check import stress
from proofs_check.strategies import family_names
from proofs_check.stressing.running import make_plan
from tests.benchmarks import plain
from tests.benchmarks.timing import in_turns, machine

COUNT, PARALLEL_COUNT, REPEATS = 600, 6000, 5
# The transcription has no fixed points and no enclosures.
FINITE = [name for name in family_names() if not name.endswith("-tail")]


def transcribed(instances):
    comparisons = Counter()
    for instance in instances:
        for claim, outcomes in plain.check(instance).items():
            assert all(outcomes)
            comparisons[claim] += len(outcomes)
    return comparisons


def main():
    plan = make_plan(None, 0, (), FINITE)
    instances = [plan.draw(index, [])[0] for index in range(COUNT)]
    (slow, comparisons), (fast, result) = in_turns(
        [lambda: transcribed(instances), lambda: stress(count=COUNT, families=FINITE)], REPEATS
    )
    assert comparisons == {row.claim: row.comparisons for row in result.totals[:-1]}
    (one, alone), (two, together) = in_turns(
        [lambda: stress(count=PARALLEL_COUNT), lambda: stress(count=PARALLEL_COUNT, jobs=2)],
        REPEATS,
    )
    assert alone == together
    print(machine())
    print(f"plain Fraction, finite families {COUNT / slow:7.0f} instances a second")
    print(f"stress, the same instances      {COUNT / fast:7.0f}   {slow / fast:.1f}x")
    print(f"stress, all families, one job   {PARALLEL_COUNT / one:7.0f}")
    print(f"stress, all families, two jobs  {PARALLEL_COUNT / two:7.0f}   {one / two:.2f}x")


if __name__ == "__main__":
    main()
