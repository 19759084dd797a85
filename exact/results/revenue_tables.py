"""Protection levels, bid prices and posted prices as tables: in full, or to fit a screen."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise, zip_longest

from exact.arithmetic import reals
from exact.arithmetic.intervals import Number, as_interval, to_digits
from exact.arithmetic.rationals import approximate, to_fraction
from exact.model.instance import Instance, classes_of, envelope_in, table_of, target_label
from exact.model.price_menus import Offer, segment
from exact.results import revenue_views as views
from exact.results.decimals import to_places
from exact.results.revenue_views import Level, RevenueViews
from exact.results.solution import Solution
from exact.results.solution_tables import CORNER, GAP, MOST_PERIODS, sample, shown_targets
from exact.results.solved_states import bid_prices_in
from exact.results.table_model import Cell, Content, Table, as_given, full_text

_MARKS = {
    views.TIE: ("*", "spending is optimal too at this m, so a lower level may be as good."),
    views.OPEN_TIE: ("~", "the enclosure leaves open whether spending is as good at this m."),
    views.UNDECIDED: ("?", "undecided: the level lies in this range."),
    views.NOT_MONOTONE: ("!", "k is not monotone in m, so the level does not describe the policy."),
}

DERIVED_HEADER = ["n", "i", "probability", "reward", "price"]


def _level_cell(level: Level) -> Cell:
    content = f"{level.least}..{level.greatest}" if level.certain is None else level.least
    marks = "".join(_MARKS[remark][0] for remark in level.remarks)
    return Cell(content, marks, "unsure" if marks else "")


def _legend(marks: str) -> str:
    return " ".join(f"{mark} {meaning}" for mark, meaning in _MARKS.values() if mark in marks)


def class_table(result: RevenueViews) -> Table:
    is_named = any(booking.name for booking in classes_of(result.instance))
    rows, marks = list[list[Cell | Content]](), ""
    for n, booking, level, limit in views.levels_by_class(result):
        names = [booking.name or ""] if is_named else []
        rows.append([n, *names, as_given(booking.fare), _level_cell(level), _level_cell(limit)])
        marks += _level_cell(level).mark
    header = ["class", *(["name"] if is_named else []), "fare", "protection", "booking limit"]
    return Table("Seats held back from each class", header, rows, _legend(marks))


def _run_table(title: str, levels: Iterable[Level], first: int, width: int, height: int) -> Table:
    """Runs of periods, to be read down each pair of columns."""
    runs, marks = list[list[Cell | Content]](), ""
    for level, run in groupby(levels):
        last, cell = first + len(list(run)) - 1, _level_cell(level)
        runs.append([f"{first}-{last}" if first < last else str(first), cell])
        first, marks = last + 1, marks + cell.mark
    across = min(max(1, width // (2 * len(str(runs[-1][0])) + 9)), 8, -(-len(runs) // 8))
    chosen = sample(range(len(runs)), across * height)
    shown = [[GAP, GAP] if at is None else runs[at] for at in chosen]
    down = -(-len(shown) // across)
    columns = [shown[at : at + down] for at in range(0, len(shown), down)]
    rows = [[x for pair in row for x in pair] for row in zip_longest(*columns, fillvalue=["", ""])]
    return Table(title, ["n", "level"] * len(columns), rows, _legend(marks))


def level_runs(result: RevenueViews, width: int, lines: int) -> list[Table]:
    """In about so many lines, with the middle left out if need be."""
    # A long solution is cheapest to read backward.
    periods = [levels for _, levels in views.levels_in(result, result.periods[::-1])][::-1]
    return [
        _run_table(
            f"Protection level against {target_label(result.instance, index)}",
            [levels[index] for levels in periods],
            result.periods[0],
            width,
            max(4, lines // len(shown_targets(result.instance))),
        )
        for index in shown_targets(result.instance)
    ]


def level_table(result: RevenueViews) -> Table:
    rows: Iterator[list[Content]] = (
        [n, i, target.name or "", _level_cell(level).content, ", ".join(level.remarks)]
        for n, levels in views.levels_in(result, result.periods)
        for i, (target, level) in enumerate(zip(result.instance.targets, levels, strict=True), 1)
    )
    return Table("Protection levels", ["n", "i", "name", "level", "remark"], rows)


def _brief(number: Number, places: int | None) -> str:
    """So many places; or else a few figures, marked unless they are exact."""
    if places is not None:
        cell = to_places(number, places)
        return full_text(cell.content) + cell.mark
    text = approximate(as_interval(number).midpoint, 6)
    return text if "e" not in text and to_fraction(text) == number else f"≈{text}"


def _grid(
    title: str, result: RevenueViews, row: Callable[[int], list[str]], width: int, note: str = ""
) -> Table:
    """`row` gives the cells of a period, for m from 1."""
    rows = [(n, row(n) if n else []) for n in sample(result.periods, MOST_PERIODS)]
    widest = max((len(text) for _, texts in rows for text in texts), default=1)
    amounts = sample(range(1, result.instance.units + 1), max(6, (width - 12) // (widest + 3)))
    cells: list[list[Content]] = [
        [n or GAP, *(texts[m - 1] if n and m else GAP for m in amounts)] for n, texts in rows
    ]
    return Table(title, [CORNER, *(str(m or GAP) for m in amounts)], cells, note)


def bid_price_grid(solution: Solution, width: int, places: int | None = None) -> Table:
    def row(n: int) -> list[str]:
        return [_brief(price, places) for price in bid_prices_in(solution, n)]

    title = "Bid prices: U(n,m) - U(n,m-1), what the m-th unit is worth if it is kept"
    return _grid(title, solution, row, width)


def bid_price_table(solution: Solution) -> Table:
    rows: Iterator[list[Content]] = (
        [n, m, price]
        for n in solution.periods
        for m, price in enumerate(bid_prices_in(solution, n), 1)
    )
    return Table("Bid prices", ["n", "m", "bid price"], rows)


def _price(offer: Offer | None) -> str | Number:
    price = views.price_of(offer)
    return "undecided" if offer is None else "closed" if price is None else to_digits(price, 20)


def price_grid(result: RevenueViews, width: int, places: int | None = None) -> Table:
    def shown(offer: Offer | None) -> str:
        price = views.name_of(result.instance, offer) or _price(offer)
        return price if isinstance(price, str) else _brief(price, places)

    def row(n: int) -> list[str]:
        return list(map(shown, views.posted_in(result, n)[1:]))

    note = "On a tie it is the one that sells least."
    return _grid("The price to post", result, row, width, note)


def price_table(result: RevenueViews) -> Table:
    is_named = bool(views.price_names(result.instance))

    def rows() -> Iterator[list[Content]]:
        for n in result.periods:
            for m, offer in enumerate(views.posted_in(result, n)):
                names = [views.name_of(result.instance, offer) or ""] if is_named else []
                yield [n, m, offer.number if offer else "", *names, _price(offer)]

    header = ["n", "m", "entry", *(["name"] if is_named else []), "price"]
    return Table("Posted prices", header, rows())


def derived_targets(instance: Instance) -> Table:
    """Those to which a menu reduces."""
    steady, rows = table_of(instance).steady or 1, list[list[Content]]()
    for n in sample(range(1, steady + 1), 6):
        if n is None:
            rows.append([GAP] * 5)
            continue
        period = f"{n} on" if n == steady else str(n)
        for i, (start, end) in enumerate(pairwise(envelope_in(instance, n)), 1):
            numbers = *segment(start, end), end.price
            rows.append([period, i, *(to_digits(reals.as_number(x), 20) for x in numbers)])
    note = "Each takes one unit at most. The price posted is that of the last target accepted."
    return Table("The targets are derived from the prices", DERIVED_HEADER, rows, note)
