"""Other quantities that programs print in place of protection levels and bid prices."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from proofs_check.auditing.reading.printed_numbers import Figure


class Restating(NamedTuple):
    """A printed cell is ours at these steps in n, m and i.

    `levels` are those for which a printed one may stand, given M.
    """

    of: str
    words: str
    steps: tuple[int, int, int] = (0, 0, 0)
    levels: Callable[[int, int], tuple[int, ...]] = lambda printed, _: (printed,)

    def figure(self, printed: Figure, units: int) -> Figure:
        if self.of != "protection" or printed.value.denominator > 1:
            return printed
        first, *others = self.levels(printed.value.numerator, units)
        return Figure(Fraction(first), printed.step, tuple(others))


# A program may well keep a level that is one off within 0 and M.
RESTATINGS = {
    "booking-limits": Restating(
        "protection",
        "the cells are booking limits, which are M less the level",
        levels=lambda printed, units: (units - printed,),
    ),
    "level-plus-1": Restating(
        "protection",
        "each level is one too high, as the smallest m at which something is spent is",
        levels=lambda printed, units: (printed - 1, *[units] * (printed == units)),
    ),
    "level-minus-1": Restating(
        "protection",
        "each level is one too low",
        levels=lambda printed, _: (printed + 1, *[0] * (printed == 0)),
    ),
    "next-class": Restating("protection", "each level is that against the next target", (0, 0, 1)),
    "period-before": Restating(
        "bid-price",
        "each bid price is that of the period before, as a difference of Vbar(n,.) is",
        (-1, 0, 0),
    ),
    "period-after": Restating("bid-price", "each bid price is that of the period after", (1, 0, 0)),
    "upward": Restating(
        "bid-price", "the difference is taken upward, as U(n,m+1) - U(n,m)", (0, 1, 0)
    ),
}
