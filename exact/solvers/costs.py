"""Estimates of work, in about nanoseconds, and of memory, so that a refusal comes at once.

Each formula counts operations, and prices them as CPython and GMP do on an ordinary core:

- a total in the definition's inner loop is one addition and one comparison: 50, and 1 a limb;
- a cell of a table costs its list slots and a new integer: 200 in a merge and 500 in the
  definition; and its product by q and r_i costs 1.5 for each pair of limbs, as in schoolbook
  multiplication, which GMP beats beyond about 200;
- with survival a total is also a product of two long numbers, and on bounds it takes 900;
- in pruning, a total in doubles costs 2, and a state 150 for each useful j if they are few, or
  else 700; with survival, the last periods are taken to need more bits for every j;
- a step of a formula costs 2,500, wherever it is tabled;
- a period costs 5,000 to 8,000 in calls, whatever its size;
- on a cycle both factors are long, so products and gcds grow as a power of the limbs below 2;
- an integer takes 50 bytes and its bits, and a row 200 more.

`python -m tests.benchmarks.costs` prints each estimate beside the time measured.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from exact import limits

_KEPT_WHOLE_BYTES = 100_000_000
# Up to so many useful j, trying each exactly is quicker than asking doubles.
FEW_AMOUNTS = 5


@dataclass(frozen=True, slots=True)
class Workload:
    """A run of `steps` periods on numbers of at most `bits` bits, and `mean_bits` on average.

    `rise` is the most units that any target rewards; it is None if every j is to be tried.
    """

    units: int
    targets: int
    steps: int
    bits: float
    mean_bits: float
    rise: int | None
    # The length of a chance of survival, if there is one; and the steps of all formulas.
    survival_bits: float = 0
    operations: int = 0
    # In pruning, the most j that a target has to choose among.
    useful: int = 0

    @property
    def work(self) -> float:
        return 2500 * self.operations + self._solving

    @property
    def work_in_doubles(self) -> float:
        totals = self.targets * (self.units + 1) * min(self.useful, self.units / 2 + 8)
        return self.steps * (30_000 + 2 * totals)

    @property
    def _product(self) -> float:
        """Of a chance of survival and a value. GMP splits factors beyond about 30 limbs."""
        if not self.survival_bits:
            return 0
        if self.bits == self.mean_bits:
            return 900 + 3 * (self.bits / 64) ** 2
        short, long = sorted((self.survival_bits / 64, self.mean_bits / 64))
        return 60 + 0.6 * long * min(short, 5 * math.sqrt(short))

    @property
    def _solving(self) -> float:
        limbs = self.mean_bits / 64
        multiplier_limbs = min(1 + (self.bits - self.mean_bits) / self.steps / 32, 200)
        if self.rise is not None:
            # With short rises, targets share terms.
            terms = (min(self.targets, self.rise) + 1) * self.units + 10 * self.targets
            return self.steps * (8000 + terms * (200 + 1.5 * limbs * multiplier_limbs))
        cells = (self.targets + 1) * (self.units + 1)
        if self.useful:
            is_few, states = self.useful <= FEW_AMOUNTS, self.targets * (self.units + 1)
            each = self.useful * (60 + limbs + self._product) if is_few else 700 + 4 * self._product
            products = 0 if self.survival_bits else limbs * multiplier_limbs
            means = cells * (60 + products + limbs)
            close = states * self.useful * (self.survival_bits / 1600) ** 2 * min(self.steps, 3)
            doubles = 0 if is_few else self.work_in_doubles + close
            return self.steps * (8000 + states * each + means) + doubles
        tried = self.targets * (self.units + 1) * (self.units + 2) / 2
        each_step = tried * (50 + limbs + self._product) + cells * (
            500 + 1.5 * limbs * multiplier_limbs
        )
        return self.steps * (5000 + each_step)

    @property
    def row_bytes(self) -> float:
        return (self.units + 1) * (50 + self.bits / 8) + 200

    @property
    def period_bytes(self) -> float:
        return 2 * (self.targets + 1) * self.row_bytes

    def fits_whole(self, periods: int) -> bool:
        return periods * self.period_bytes < _KEPT_WHOLE_BYTES

    def memory(self, window: range) -> float:
        """Bytes to keep `window` readable; if that is empty, to find the value alone."""
        at_hand = self.period_bytes if window or self.rise is None else 3 * self.row_bytes
        return 1.5 * math.sqrt(len(window)) * self.row_bytes + at_hand

    def is_within_limits(self, window: range) -> bool:
        return self.work <= limits.WORK.most and self.memory(window) <= limits.MEMORY.most

    def enforce(self, window: range, runs: int = 1) -> None:
        cheaper = "use fewer units, targets or periods"
        limits.WORK.enforce(runs * self.work, cheaper)
        if self.memory(range(0)) <= limits.MEMORY.most:
            cheaper = "--value or --periods keeps less"
        limits.MEMORY.enforce(self.memory(window), cheaper)


def growth(qs: Sequence[Fraction], total: int) -> float:
    """The bits that these periods add to the shared denominator."""
    return sum(map(math.log2, map(attrgetter("denominator"), qs))) + len(qs) * math.log2(total)


def cycle_work(size: Workload, length: int) -> float:
    limbs = size.bits / 128
    if size.rise is not None:
        # Each number is multiplied by one as long as a single unit's share of the denominator.
        each_product = 2000 + 2 * limbs * (1 + math.pow(2 * limbs / (size.units + 1), 0.7))
        return size.units * (length * (size.targets + 2) * each_product + 5 * math.pow(limbs, 1.4))
    # The fixed points work on reduced fractions, whose gcds outweigh all else.
    each_fraction = 150 + 12 * math.pow(limbs, 1.3)
    return size.units * length * size.targets * ((size.units + 1) / 2 + 8) * each_fraction
