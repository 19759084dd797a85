"""Printed protection levels and prices. Each passes if some optimal policy has it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, Number, all_true, as_interval, at_most
from exact.arithmetic.rationals import approximate
from exact.model.instance import menu_of
from exact.model.price_menus import Offer
from exact.results.period import Period
from exact.results.revenue_views import posted_in
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from proofs_check.auditing.printed_values import CellVerdict, judge_value
from proofs_check.auditing.reading.printed_numbers import Figure
from proofs_check.claims.writing import listed


class JudgedPrice(NamedTuple):
    truth: Number
    verdict: CellVerdict
    loss: Number | None = None
    remark: str = ""


def _can_be_level(period: Period, index: int, level: int) -> bool | None:
    """Whether spending nothing is optimal at this m, and spending is at every larger one."""
    k, outcomes = period.k[index], list[bool | None]()
    if not 0 <= level < len(k.lo):
        return False
    outcomes.append(not k.hi[level] or (False if k.lo[level] else None))
    for m in (m for m in range(level + 1, len(k.lo)) if not k.lo[m]):
        optimal, certain = period.choices(m, index)
        outcomes.append(optimal != (0,) and (certain or None))
        if outcomes[-1] is False:
            break
    return all_true(outcomes)


def _last_zero(row: Sequence[int]) -> int:
    return max(m for m, k in enumerate(row) if k == 0)


def judge_level(period: Period, index: int, figure: Figure) -> tuple[Number, CellVerdict]:
    """The truth and the verdict. A figure with several values stands for whichever is best."""
    least, greatest = _last_zero(period.k[index].hi), _last_zero(period.k[index].lo)
    truth = Fraction(least) if least == greatest else Interval(Fraction(least), Fraction(greatest))
    printed = [figure.value.numerator, *figure.tied] if figure.value.denominator == 1 else []
    if least == greatest and least in printed:
        return truth, "exact"
    outcomes = [_can_be_level(period, index, level) for level in printed]
    return truth, "tie" if True in outcomes else "undecided" if None in outcomes else "wrong"


def _gain(offer: Offer, bid: Number) -> Number:
    return reals.as_number(offer.chance) * (reals.as_number(offer.price) - bid)


def printed_as(
    offers: Sequence[Offer], figure: Figure, tolerance: Fraction | None
) -> dict[Offer, CellVerdict]:
    """The entries that the figure may stand for. To post nothing is printed as 0."""
    found = {x: judge_value(figure, reals.as_number(x.price), tolerance) for x in offers}
    if "exact" in found.values():
        return {offer: found[offer] for offer in offers if found[offer] == "exact"}
    return {offer: found[offer] for offer in offers[1:] if found[offer] != "wrong"}


def judge_price(
    solution: Solution, n: int, m: int, figure: Figure, tolerance: Fraction | None
) -> JudgedPrice:
    menu, kept = menu_of(solution.instance), period_of(solution, n).u
    offers = menu.offers(n)[: None if m else 1] if menu else []
    meant, posted = printed_as(offers, figure, tolerance), posted_in(solution, n)[m]
    prices = [as_interval(reals.as_number(offer.price)) for offer in offers]
    spread = Interval(min(x.lo for x in prices), max(x.hi for x in prices))
    truth = reals.as_number(posted.price) if posted else spread
    remark = ""
    if len({offer.price for offer in meant}) > 1:
        texts = [approximate(as_interval(reals.as_number(x.price)).lo, 10) for x in meant]
        remark = f"it fits the prices {listed(texts)}"
    if posted in meant:
        return JudgedPrice(truth, meant[posted], None, remark)
    gains = {x: _gain(x, kept.at(m) - kept.at(max(m - 1, 0))) for x in offers}
    are_best = [
        all_true([at_most(gains[other], gains[x]) for other in offers if other[1:] != x[1:]])
        for x in meant
    ]
    if any(is_best is not False for is_best in are_best):
        return JudgedPrice(truth, "tie" if True in are_best else "undecided", None, remark)
    if posted and len(meant) == 1:
        [printed] = meant
        return JudgedPrice(truth, "wrong", gains[posted] - gains[printed])
    if len(meant) > 1 and not remark:
        remark = f"it fits {len(meant)} entries of the menu"
    return JudgedPrice(truth, "wrong", None, remark)
