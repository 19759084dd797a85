"""Counts comparisons as true, false or undecided, and keeps the best witness of a false one.

On enclosures, a <= b is true if all of a lies at or below all of b, and false if all of it lies
above. A claim holds only if some comparison was made, and every one was true.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import sub
from typing import Literal

from exact.model.horizon import horizon_of
from proofs_check.claims.series import Series
from proofs_check.claims.verdicts import Outcome, Verdict, Witness

# A failure that rests on a tie gives way to a strict one, if one turns up among so many.
_WITNESSES_EXAMINED = 500


class Tally:
    """The count for one claim. With `until`, a conjecture stops at the first such failure."""

    def __init__(self, until: Literal["any", "strict", None] = None) -> None:
        self.until = until
        self.is_done = False
        self.is_partial = False
        self.comparisons = 0
        self.tight = 0
        self.undecided = 0
        self.failures = 0
        self.periods: set[int] = set()
        self.covers_every_n = False
        self.witness: Witness | None = None

    def at_most(self, left: Series, right: Series) -> None:
        """Require left <= right at every m for which both are defined."""
        left_lo, left_hi, left_over = left.row
        right_lo, right_hi, right_over = right.row
        if left_over == right_over:
            if right_lo == left_hi and right_lo:  # as most rows of k are
                self.comparisons += len(right_lo)
                self.tight += len(right_lo)
                self.periods.add(left.n)
                return
            gaps = list(map(sub, right_lo, left_hi))
        else:
            gaps = [r * left_over - x * right_over for r, x in zip(right_lo, left_hi, strict=False)]
        if not gaps:
            return
        self.comparisons += len(gaps)
        self.tight += gaps.count(0)
        self.periods.add(left.n)
        if min(gaps) >= 0:
            return
        for m, gap in enumerate(gaps):
            if gap >= 0:
                continue
            if left_lo[m] * right_over > right_hi[m] * left_over:
                self.fail(partial(_witness, left, right, m))
            else:
                self.undecided += 1

    def near(self, gap: Fraction) -> None:
        """A true comparison held by this much. Only the guided search takes notice."""

    def fail(self, describe: Callable[[], Witness]) -> None:
        self.failures += 1
        if self.witness is None:
            self.witness = describe()
        elif not self.witness.strict and self.failures <= _WITNESSES_EXAMINED:
            another = describe()
            self.witness = another if another.strict else self.witness
        self.is_done = self.until == "any" or bool(self.until and self.witness.strict)

    @property
    def outcome(self) -> Outcome:
        if self.failures:
            return "fails"
        return "holds" if self.comparisons and not self.undecided else "undecided"

    def verdict(self, claim: str, statement: str) -> Verdict:
        every_n = self.covers_every_n and self.comparisons
        return Verdict(
            claim,
            statement,
            self.outcome,
            self.comparisons,
            self.tight,
            self.undecided,
            self.failures,
            "every n" if every_n else _spans(self.periods),
            self.witness,
            self.is_partial,
        )


def _spans(periods: Iterable[int]) -> str:
    runs = groupby(enumerate(sorted(periods)), key=lambda pair: pair[1] - pair[0])
    spans = [[n for _, n in run] for _, run in runs]
    return ", ".join(str(s[0]) if len(s) == 1 else f"{s[0]}-{s[-1]}" for s in spans) or "none"


def _witness(left: Series, right: Series, m: int) -> Witness:
    other = next((side.source for side in (right, left) if side.source.raising), None)
    return Witness(
        left.side(m),
        "<=",
        right.side(m),
        {"n": left.n, "m": m, **({"i": left.i} if left.i else {})},
        _survives_ties(left, right, m),
        horizon_of(other.schedule) if other and other.schedule.is_rational else None,
        other.raising() if other and other.raising else "",
        left.terms(m) + right.terms(m),
        other.schedule if other else None,
    )


def _survives_ties(left: Series, right: Series, m: int) -> bool | None:
    if right.symbol != "k":
        return True
    # The left side is already as small as any optimal j can make it.
    optimal, certain = right.source.period(right.n).choices(m + right.shift, right.i - 1)
    if left.row.lo[m] > optimal[-1] + right.plus:
        return True
    return False if certain and left.row.hi[m] <= optimal[-1] + right.plus else None
