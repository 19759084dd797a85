"""Rule, optimum, known, prophet and fluid must come in that order, or one of them is at fault."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from exact.arithmetic.intervals import Number, at_most
from exact.errors import LimitError
from exact.evaluating.bounds import BoundRefused
from exact.evaluating.following import Uncovered
from proofs_check.claims.subject import Subject

_ORDER = ("Wbar", "Vbar", "Known", "Prophet", "Fluid")
_SMALL = 60


def is_small(subject: Subject) -> bool:
    """Whether its bounds cost no more than the paper's claims do."""
    periods = subject.schedule.last
    return bool(periods and periods * len(subject.targets) * subject.instance.units <= _SMALL)


def _rows(subject: Subject) -> Iterator[tuple[str, list[Number]]]:
    """Those that exist, by m."""
    amounts = range(subject.instance.units + 1)
    for symbol in _ORDER:
        with suppress(BoundRefused, Uncovered, LimitError):
            yield symbol, [subject.look_up(symbol, 1, m, 1) for m in amounts]


def agreements(subject: Subject) -> Iterator[tuple[str, bool]]:
    """For each value and the next, whether their enclosures allow that order at every m."""
    for (lower, lows), (upper, highs) in pairwise(_rows(subject)):
        yield f"{lower} is above {upper}", False not in map(at_most, lows, highs)
