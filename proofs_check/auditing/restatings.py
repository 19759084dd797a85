"""Other quantities that programs print in place of ours."""

from collections.abc import Callable
from typing import NamedTuple

from proofs_check.auditing.reading.hints import UNITS_SOLD
from proofs_check.auditing.reading.printed_numbers import Figure

_LEVELS, _BID_PRICES = ("protection",), ("bid-price",)


class Restating(NamedTuple):
    """A printed cell of one of these `kinds` is ours at these `steps` in n, m and i.

    `figure` and `amount` give ours from the printed ones, and from M.
    """

    kinds: tuple[str, ...]
    words: str
    steps: tuple[int, int, int] = (0, 0, 0)
    figure: Callable[[Figure, int], Figure] = lambda printed, _: printed
    amount: Callable[[int, int], int] = lambda printed, _: printed


def _booking_limit(printed: Figure, units: int) -> Figure:
    return Figure(units - printed.value, printed.step)


def _one_lower(printed: Figure, units: int) -> Figure:
    """A program may well keep a level that is one off within 0 and M. So an end may be right."""
    return Figure(printed.value - 1, printed.step, (units,) if printed.value == units else ())


def _one_higher(printed: Figure, _units: int) -> Figure:
    return Figure(printed.value + 1, printed.step, (0,) if printed.value == 0 else ())


def _negated(printed: Figure) -> Figure:
    if printed.upper is not None:
        return printed._replace(value=-printed.upper, upper=-printed.value)
    return printed._replace(value=-printed.value, again=printed.again and _negated(printed.again))


RESTATINGS = {
    "booking-limits": Restating(
        _LEVELS, "the cells are booking limits, which are M less the level", figure=_booking_limit
    ),
    "level-plus-1": Restating(
        _LEVELS,
        "each level is one too high, as the smallest m at which something is spent is",
        figure=_one_lower,
    ),
    "level-minus-1": Restating(_LEVELS, "each level is one too low", figure=_one_higher),
    "next-class": Restating(_LEVELS, "each level is that against the next target", (0, 0, 1)),
    "period-before": Restating(
        _BID_PRICES,
        "each bid price is that of the period before, as a difference of Vbar(n,.) is",
        (-1, 0, 0),
    ),
    "period-after": Restating(_BID_PRICES, "each bid price is that of the period after", (1, 0, 0)),
    "upward": Restating(
        _BID_PRICES, "the difference is taken upward, as U(n,m+1) - U(n,m)", (0, 1, 0)
    ),
    "costs": Restating(
        ("vbar", "v", "bid-price"),
        "the cells are costs, with every sign flipped",
        figure=lambda printed, _: _negated(printed),
    ),
    UNITS_SOLD: Restating(
        ("k", "vbar", "v", "bid-price", "price"),
        "m counts the units sold so far, and not those left",
        amount=lambda printed, units: units - printed,
    ),
}
