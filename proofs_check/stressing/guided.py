"""Hill climbing that drives a claim's slack toward zero, where it would fail if it can.

The slack of a comparison of values is the gap between its sides. That of a comparison of two k
is how far the totals in (3') would have to move to put them in the wrong order. Comparisons with
no slack at all are passed over: most are identities that no change would ever break.
"""

from collections.abc import Callable, Set
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from operator import sub
from random import Random

from exact.arithmetic.rationals import ratio
from exact.errors import LimitError
from exact.evaluating.bounds import BoundRefused
from exact.evaluating.following import Uncovered
from proofs_check.claims.paper import Claim
from proofs_check.claims.series import Series
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.generation.editable_instance import Draft
from proofs_check.generation.families import drawn

_PROBES = 12
# How much of the way to zero to go: past it, just short of it, or halfway.
_SHARES = (Fraction(17, 16), Fraction(255, 256), Fraction(1, 2))
_NO_SLACK_SEEN = Fraction(10**9)


def _leads(k: Series, m: int) -> tuple[list[int], int]:
    """For each t = 1..m, by how much the best j >= t beats the best j < t; and the denominator."""
    totals, _, denominator = k.source.period(k.n).totals(m, k.i - 1)
    below, above = accumulate(totals, max), list(accumulate(reversed(totals), max))[::-1]
    return list(map(sub, above[1:], below)), denominator


class _SlackTally(Tally):
    slack = _NO_SLACK_SEEN

    def near(self, gap: Fraction) -> None:
        if 0 < gap < self.slack:
            self.slack = gap

    def at_most(self, left: Series, right: Series) -> None:
        super().at_most(left, right)
        a_over, b_over = left.row.denominator, right.row.denominator
        if left.symbol != "k":
            gaps = (
                b * a_over - a * b_over for a, b in zip(left.row.lo, right.row.lo, strict=False)
            )
            self.near(ratio(min((gap for gap in gaps if gap > 0), default=0), a_over * b_over))
            return
        for m in range(min(len(left.row.lo), len(right.row.lo))):
            ups, a_over = _leads(left, m + left.shift)
            downs, b_over = _leads(right, m + right.shift)
            pairs = zip(ups[right.plus :], downs, strict=False)
            gaps = (max(0, -up) * b_over + max(0, down) * a_over for up, down in pairs)
            self.near(ratio(min((gap for gap in gaps if gap > 0), default=0), a_over * b_over))


Solver = Callable[[Draft], Subject]


def _plainly(draft: Draft) -> Subject:
    return Subject(draft.instance())


def slack(claim: Claim, draft: Draft, solved: Solver = _plainly) -> Fraction:
    """The least slack, as a share of the largest reward; -1 if the claim fails."""
    tally = _SlackTally()
    with suppress(LimitError, BoundRefused, Uncovered):  # the run itself reports it
        claim.examine(solved(draft), tally)
    largest = max(abs(reward) for row in draft.rewards for reward in row)
    return Fraction(-1) if tally.failures else tally.slack / (largest or 1)


def start(rng: Random, dropped: Set[str], claim: Claim) -> Draft:
    draft = drawn(rng, dropped, most_units=4, most_periods=4)
    return (
        draft._replace(raised=tuple((1 + q) / 2 for q in draft.q)) if claim.needs_raised else draft
    )


def _leading_bits(number: Fraction, bits: int) -> Fraction:
    """The number with few binary digits, so that repeated moves keep denominators short."""
    unit = Fraction(2) ** (number.numerator.bit_length() - number.denominator.bit_length() - bits)
    return round(number / unit) * unit


def climb(
    rng: Random, dropped: Set[str], claim: Claim, draft: Draft, solved: Solver = _plainly
) -> tuple[Draft, Fraction]:
    """Slack is piecewise linear in each number, so a probe shows where it would reach zero."""
    least = slack(claim, draft, solved)
    for _ in range(_PROBES):
        if least < 0:
            break
        position = rng.randrange(len(draft.numbers()))
        number = draft.numbers()[position]
        probe = _leading_bits(min(least, Fraction(1)) / 16, 0) * rng.choice((1, -1))
        probed = draft.with_number(position, number + probe)
        if not probed.is_valid(dropped) or (seen := slack(claim, probed, solved)) == least:
            continue
        to_zero = probe * least / (least - seen)
        options = [(seen, probed), (least, draft)]
        for share in _SHARES:
            moved = draft.with_number(position, number + _leading_bits(to_zero * share, 12))
            if moved.is_valid(dropped):
                options.append((slack(claim, moved, solved), moved))
                if options[-1][0] < least / 4:
                    break
        least, draft = min(options, key=lambda option: option[0])
    return draft, least
