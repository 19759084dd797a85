"""One period of a seller who posts given prices, which need not lie on the menu's envelope."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row
from exact.arithmetic.real_expressions import Real, Scalar
from exact.evaluating.transitions import Branch, Transition
from exact.model.price_menus import Offer
from exact.solvers.integer_data import Scaled, bracketed, shared_denominator


def is_rational(offer: Offer) -> bool:
    return not (isinstance(offer.price, Real) or isinstance(offer.chance, Real))


def _row(numbers: Sequence[Scalar], scale: int) -> Row:
    """Exact, or if some number is irrational at least as fine as the scale."""
    denominator = shared_denominator(numbers, len(numbers))
    return bracketed(
        numbers, denominator * scale << 8 if Real in map(type, numbers) else denominator
    )


def posting(posted: Mapping[int, Offer], data: Scaled) -> Transition:
    """`posted` is by m. With no units, nothing need be."""
    amounts = range(data.units + 1)
    closed = Offer(0, Fraction(0), Fraction(0))
    offers = [posted.get(m, closed) if m else closed for m in amounts]
    earned = _row([reals.settled(x.price * x.chance) for x in offers], data.scale)
    lo, hi, whole = _row([offer.chance for offer in offers], data.scale)
    sale = Row([max(x, 0) for x in lo], [min(x, whole) for x in hi], whole)
    no_sale = Row([whole - x for x in sale.hi], [whole - x for x in sale.lo], whole)
    branches = [Branch(no_sale, amounts), Branch(sale, [max(m - 1, 0) for m in amounts])]
    return Transition(earned, branches, gaps=[(m, 0) for m in amounts[1:] if m not in posted])
