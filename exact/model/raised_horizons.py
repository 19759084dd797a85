"""The test that a raised horizon is at least as large as the instance's own."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from exact.arithmetic import reals
from exact.arithmetic.rationals import brief
from exact.errors import InputError, LimitError
from exact.model.formula_tails import FormulaTail, far_samples, onset
from exact.model.schedule import SCANNED_PERIODS, Schedule
from exact.progress import tracked


def _first_shortfall(base: Schedule, raised: Schedule, periods: Iterable[int]) -> int | None:
    for n in periods:
        if not reals.is_at_most(base.q(n), raised.q(n)):
            return n
        if not base.q(n):
            break
    return None


def _sampled_shortfall(base: Schedule, raised: Schedule, count: int) -> int | None:
    """A period past `count`, that the horizon reaches, in which samples show q' below q."""

    def is_below(n: int) -> bool:
        return reals.is_at_most(base.q(n), raised.q(n)) is False

    with suppress(LimitError):
        for low, high in pairwise([count, *far_samples(count)]):
            if is_below(high):
                n, tail = onset(is_below, low, high), base.tail
                return None if isinstance(tail, FormulaTail) and tail.first_zero(count, n) else n
    return None


def check_raised(base: Schedule, raised: Schedule, read: int | None = None) -> None:
    """Refuse a q' below q: in any period, or on endless tails in those `read`, or in samples."""
    shared = base.shared_periods(raised)
    count = shared or read or SCANNED_PERIODS + max(len(base.prefix), len(raised.prefix))
    n = _first_shortfall(base, raised, tracked(range(1, count + 1), count, "comparing horizons"))
    are_formulas = all(isinstance(each.tail, FormulaTail | None) for each in (base, raised))
    if not (n or shared or read) and are_formulas:
        n = _sampled_shortfall(base, raised, count)
    if n:
        low, high = (reals.as_number(q, 32) for q in (raised.q(n), base.q(n)))
        low_text, high_text = (brief(q) if isinstance(q, Fraction) else q for q in (low, high))
        is_below = reals.is_at_most(base.q(n), raised.q(n)) is False
        raise InputError(
            f"q'_{n} = {low_text} {'is below' if is_below else 'cannot be told from'} the "
            f"horizon's q_{n} = {high_text}; "
            "a raised horizon must be at least as large in every period"
        )
