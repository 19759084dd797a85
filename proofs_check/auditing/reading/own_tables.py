"""The tables that `solve` prints, known by their headers. A file may hold any number of them."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from exact.arithmetic import reals
from exact.arithmetic.intervals import Interval, to_digits
from exact.errors import InputError
from exact.model.instance import Instance, menu_of
from exact.results.revenue_tables import DERIVED_HEADER
from proofs_check.auditing.reading.grids import Grid
from proofs_check.auditing.reading.hints import Hints
from proofs_check.auditing.reading.known_forms import (
    listing,
    marked_figure,
    states_nothing,
    typed_cells,
)
from proofs_check.auditing.reading.labels import AXES
from proofs_check.auditing.reading.layouts import Entry, Layout
from proofs_check.auditing.reading.printed_numbers import Figure, is_no_price, without_noise

_RowReader: TypeAlias = Callable[[Sequence[str]], None]
_KINDS = {"k": "k", "V": "v", "Vbar": "vbar", "level": "protection", "bid price": "bid-price"}
_LONG_HEADERS = (
    "n,m,i,name,k,optimal,V,Vbar",
    "n,m,i,name,k",
    "n,m,Vbar",
    "n,i,name,level,remark",
    "n,m,bid price",
    "n,m,entry,price",
    "n,m,entry,name,price",
)
_CLASS_HEADERS = ("class,fare,protection,booking limit", "class,name,fare,protection,booking limit")
_TERM = re.compile(r"(k|V)\(n,m;(\d+)\)|Vbar\(n,m\)")
_OTHER_GRIDS = {"Bid prices": "bid-price", "The price to post": "price"}
_LEVEL_RUNS = re.compile(r"Protection level against target (\d+)")
_HEADLINE = re.compile(r"(Vbar\(1,(\d+)\)) (?:=|≈|is in) (.*[]\d?])")
_GAP = "…"


class _Foreign(Exception):
    """Some line is not as we would print it."""


def _index(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise _Foreign
    return int(text)


def _may_agree(printed: Figure, price: Figure) -> bool:
    room = (printed.step or 0) + abs((printed.upper or printed.value) - printed.value)
    return price.value - room <= printed.value <= (price.upper or price.value) + room


class _Reading:
    """The cells of a file, gathered line by line."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.entries: list[Entry] = []
        self.blanks: list[tuple[str, str]] = []
        self.texts: list[str] = []
        self.unread: dict[str, None] = {}
        self.down: set[str] = set()
        self.across: set[str] = set()
        self.headers: list[Sequence[str]] = []
        self._title = ""
        self._name = ""
        self._read_row: _RowReader | None = None

    def take(self, cells: Sequence[str]) -> None:
        if len(cells) == 1 and not (self._read_row and cells[0] == _GAP):
            self._take_text(cells[0])
        elif reader := self._reader(cells):
            self._read_row = reader
            # The rows of later tables are told from those of the first.
            self._name = f"table {len(self.headers) + 1}: " if self.headers else ""
            self.headers.append(cells)
        elif not self._read_row or len(cells) != len(self.headers[-1]):
            raise _Foreign
        else:
            self._read_row(cells)

    def _take_text(self, text: str) -> None:
        self._title, self._read_row = text, None
        if headline := _HEADLINE.fullmatch(text):
            self._add("", headline[1], headline[3], "vbar", 1, int(headline[2]), None)
        else:
            self.texts.append(text)

    def _reader(self, header: Sequence[str]) -> _RowReader | None:
        if header[0][:1].isdigit():
            return None
        joined = ",".join(header)
        if joined in _LONG_HEADERS:
            self.down |= {axis for axis in AXES if axis in header}
            self.unread |= dict.fromkeys(x for x in header if x in ("name", "remark"))
            return partial(self._long_row, header)
        if joined in _CLASS_HEADERS:
            return self._class_row
        if list(header) == DERIVED_HEADER:
            self.texts.append("the derived targets")
            return lambda _: None
        runs = _LEVEL_RUNS.match(self._title)
        if runs and set(header) == {"n", "level"}:
            return partial(self._runs_row, int(runs[1]))
        return self._grid_reader(header)

    def _grid_reader(self, header: Sequence[str]) -> _RowReader | None:
        is_titled = header[0].replace(" ", "") == "n\\m"
        name = self._title.partition(":")[0] if is_titled else header[0]
        term = _TERM.fullmatch(name)
        # Others print such a title too, but without our words after it.
        if term and (not is_titled or ": " in self._title):
            of, target = _KINDS[term[1] or "Vbar"], int(term[2]) if term[2] else None
        elif is_titled and name in _OTHER_GRIDS:
            of, target = _OTHER_GRIDS[name], None
        else:
            return None
        self.down.add("n")
        self.across.add("m")
        return partial(self._grid_row, header, of, target)

    def _grid_row(self, header: Sequence[str], of: str, i: int | None, row: Sequence[str]) -> None:
        for column, text in zip(header[1:], row[1:], strict=True):
            if _GAP not in (row[0], column):
                self._add(row[0], column, text, of, _index(row[0]), _index(column), i)

    def _runs_row(self, i: int, row: Sequence[str]) -> None:
        self.down |= {"n", "i"}
        for periods, text in zip(row[::2], row[1::2], strict=True):
            if periods not in ("", _GAP):
                first, _, last = periods.partition("-")
                stop = min(_index(last or first), (self.instance.horizon.periods or 10**6) + 1)
                for n in range(_index(first), max(stop, _index(first)) + 1):
                    self._add(f"{n}, {i}", "level", text, "protection", n, self.instance.units, i)

    def _class_row(self, row: Sequence[str]) -> None:
        self.down.add("n")
        self.unread |= dict.fromkeys(x for x in self.headers[-1] if x in ("name", "fare"))
        n, units, (level, limit) = _index(row[0]), self.instance.units, row[-2:]
        self._add(row[0], "protection", level, "protection", n, units, None)
        if not states_nothing(limit):
            rest = Figure(units - marked_figure(limit).value, Fraction(1))
            self._add(row[0], "booking limit", limit, "protection", n, units, None, rest)

    def _long_row(self, header: Sequence[str], row: Sequence[str]) -> None:
        if row[0] == _GAP:
            return
        cells = dict(zip(header, row, strict=True))
        state = {axis: _index(cells[axis]) for axis in AXES if axis in cells}
        n, m, i = state["n"], state.get("m", self.instance.units), state.get("i")
        label = ", ".join(cells[axis] for axis in state)
        for column, text in cells.items():
            if of := _KINDS.get(column):
                self._add(label, column, text, of, n, m, None if of == "vbar" else i)
        # These two repeat another column, so they are judged only where they say more.
        optimal = cells.get("optimal", "among")
        if not optimal.startswith("among") and optimal != cells["k"]:
            first, *tied = map(_index, optimal.split() or [""])
            figure = Figure(Fraction(first), Fraction(1), tuple(tied))
            self._add(label, "optimal", optimal, "k", n, m, i, figure)
        if "price" in cells:
            self._price_cells(label, cells["entry"], cells["price"], n, m)

    def _price_cells(self, label: str, entry: str, price: str, n: int, m: int) -> None:
        count = len(self.entries)
        if price or not entry:
            self._add(label, "price", price, "price", n, m, None)
        if entry:
            figure = self._price_of_entry(_index(entry), n)
            if not any(_may_agree(x.figure, figure) for x in self.entries[count:]):
                self._add(label, "entry", entry, "price", n, m, None, figure)

    def _price_of_entry(self, number: int, n: int) -> Figure:
        """One that the menu lacks has no price at all: bounds that cross."""
        menu = menu_of(self.instance)
        if not menu or number > len(menu.entries) or n < 1:
            return Figure(Fraction(1), None, upper=Fraction(0))
        price = to_digits(reals.as_number(menu.offers(n)[number].price), 20)
        if isinstance(price, Interval):
            return Figure(price.lo, None, upper=price.hi)
        return Figure(price, None)

    def _figure(self, text: str, of: str, n: int) -> Figure:
        menu = menu_of(self.instance)
        if of == "price" and menu and text in menu.names:
            return self._price_of_entry(menu.names.index(text) + 1, n)
        if of == "price" and is_no_price(text):
            return Figure(Fraction(0), None)
        if of in ("k", "protection"):
            return Figure(Fraction(_index(text.rstrip("*~!"))), Fraction(1))
        if "," in text and "[" not in text and _GAP not in text:
            raise _Foreign
        return marked_figure(text)

    def _add(
        self,
        row: str,
        column: str,
        text: str,
        of: str,
        n: int,
        m: int,
        i: int | None,
        figure: Figure | None = None,
    ) -> None:
        if states_nothing(text) and not (of == "price" and is_no_price(text)):
            self.blanks.append((self._name + row, column))
        else:
            figure = figure or self._figure(text, of, n)
            self.entries.append(Entry(self._name + row, column, text, figure, of, n, m, i))


def _is_asked_for(entry: Entry, hints: Hints) -> bool:
    state = {"n": entry.n, "i": entry.i or hints.fixed.get("i")}
    return hints.of in (None, entry.of) and hints.fixed.items() <= state.items()


def _notes(reading: _Reading, left_out: int) -> Iterator[str]:
    yield from listing("Lines taken as text", reading.texts)
    yield from listing("Columns not compared", list(reading.unread))
    yield from listing("Blank, by row and column", ["; ".join(x) for x in reading.blanks])
    if left_out:
        yield f"{left_out:,} cells are not of the kind, period or target asked for."


def own_layout(grid: Grid, instance: Instance, hints: Hints) -> Layout | None:
    """None unless all its tables are as we print them, and no option says to read it otherwise."""
    if hints.rows or hints.bare or hints.columns or hints.labels or hints.table_number:
        return None
    reading = _Reading(instance)
    try:
        for line in grid.lines:
            reading.take(typed_cells(line, grid))
    except (_Foreign, InputError):
        return None
    asked = [entry for entry in reading.entries if _is_asked_for(entry, hints)]
    # A lone sentence with the value is no sign that the rest of a file has been understood.
    if not asked or not (reading.headers or any(" method." in text for text in reading.texts)):
        return None
    figures = without_noise([entry.figure for entry in asked])
    entries = [entry._replace(figure=x) for entry, x in zip(asked, figures, strict=True)]
    down, across = (tuple(x for x in AXES if x in edge) for edge in (reading.down, reading.across))
    corner = "n \\ m" if across else ", ".join(down)
    notes = list(_notes(reading, len(reading.entries) - len(asked)))
    return Layout(entries, reading.blanks, down, across, corner, notes, ())
