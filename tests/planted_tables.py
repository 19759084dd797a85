"""True tables of awkward instances, in any layout and format, and each with one cell made wrong.

`python -m tests.planted_tables 20000` audits that many pairs, and lists those that go amiss.
"""

import csv
import io
import sys
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from random import Random

import openpyxl

from exact import InputError, Instance, Target
from proofs_check import audit
from tests.brute_force import Truth

NAMES = ["Y", "N", "M", "Q", "V", "K", "B", "I", "T", "n", "m", "1", "2", "3", "10", "full"]
NAMES += ["value", "period", "price", "level", "total", "saver 2", "class 1", "Y2", "k"]
FARES = [1, 2, 3, 4, 5, 10, 100, 300, 2000]
PRICES = ["2", "3", "4", "5.99", "6.49", "7", "10"]
AXES = {
    "k": "nmi",
    "v": "nmi",
    "vbar": "nm",
    "protection": "ni",
    "bid-price": "nm",
    "price": "nm",
}
HEADINGS = {"n": ["n", "period"], "m": ["m", "units"], "i": ["i", "target"]}
OPTIONS = {"n": "period", "i": "target"}
TYPOS = ["1O", "l", "x", "2.5.1"]


@dataclass(frozen=True)
class Cell:
    """`wrong` has texts that are false of at least one of the states that the cell spans."""

    text: str
    wrong: tuple[str, ...] = ()
    width: int = 1


@dataclass(frozen=True)
class Trial:
    instance: Instance
    options: dict
    true: bytes
    changed: bytes


def _hundredths(value):
    return f"{round(value * 100) / 100:.2f}"


def _cell(kind, truth, menu, n, m, i):
    if kind == "k":
        optimal = truth.optimal(n, m, i)
        return Cell(str(optimal[0]), tuple(str(j) for j in range(m + 2) if j not in optimal))
    if kind == "protection":
        level = max(m for m in truth.amounts if truth.k(n, m, i) == 0)
        wrong = [str(x) for x in range(truth.units + 2) if not _can_be_level(truth, n, i, x)]
        return Cell(str(level), tuple(wrong))
    if kind == "price":
        bid = truth.kept(n, m) - truth.kept(n, m - 1)
        gains = {price: chance * (Fraction(price) - bid) for price, chance in menu} | {"none": 0}
        wrong = tuple(price for price, gain in gains.items() if gain < max(gains.values()))
        return Cell(max(gains, key=gains.get), wrong)
    if kind == "bid-price":
        value = truth.kept(n, m) - truth.kept(n, m - 1)
    else:
        value = truth.v(n, m, i) if kind == "v" else truth.vbar(n, m)
    errors = (Fraction(3, 100), Fraction(-3, 100), 1, 10)
    return Cell(_hundredths(value), tuple(_hundredths(value + error) for error in errors))


def _can_be_level(truth, n, i, level):
    if level > truth.units or 0 not in truth.optimal(n, level, i):
        return False
    return all(truth.optimal(n, m, i)[-1] for m in range(level + 1, truth.units + 1))


def _model(rng, kind):
    """The instance, its truth by brute force, and its menu if it has one."""
    units, periods = rng.randint(1, 5), rng.randint(1, 4)
    horizon, q = {"periods": periods}, [1] * (periods - 1)
    if kind == "price":
        prices = sorted(rng.sample(PRICES, 3), key=Fraction, reverse=True)
        chances = [Fraction(x, 10) for x in sorted(rng.sample(range(1, 10), 3))]
        menu = list(zip(prices, chances, strict=True))
        entries = [{"price": price, "chance": chance} for price, chance in menu]
        return Instance(units, None, horizon, prices=entries), _PricedTruth(menu, units, q), menu
    count = rng.randint(1, 3)
    names = rng.sample(NAMES, count) if rng.random() < 0.8 else [None] * count
    chances = [Fraction(rng.randint(1, 3), 10) for _ in names]
    rewards = [[0] + [fare] * units for fare in rng.sample(FARES, count)]
    targets = [Target(*each) for each in zip(chances, rewards, names, strict=True)]
    return Instance(units, targets, horizon), Truth(chances, rewards, q), ()


class _PricedTruth:
    def __init__(self, menu, units, q):
        self.units, self.last, self.targets = units, len(q) + 1, [1]
        self.values = {self.last + 1: [0] * (units + 1)}
        for n in range(self.last, 0, -1):
            later, row = self.values[n + 1], [0]
            for m in range(1, units + 1):
                bid = later[m] - later[m - 1]
                row.append(later[m] + max(0, *(c * (Fraction(p) - bid) for p, c in menu)))
            self.values[n] = row

    def kept(self, n, m):
        return self.values[n + 1][m]


def _target_labels(rng, kind, instance, truth):
    labels = [[str(i) for i in truth.targets], [f"target {i}" for i in truth.targets]]
    if all(target.name for target in instance.targets):
        labels += [[target.name for target in instance.targets]] * 3
    if kind == "protection":
        labels += [[str(truth.reward(i, 1)) for i in truth.targets]] * 2
    return dict(enumerate(rng.choice(labels), 1))


def _table(rng, kind, instance, truth, menu):
    """Rows of cells, and the options that say what the labels do not."""
    labels = {
        "n": {n: str(n) for n in range(1, truth.last + 1)},
        "m": {m: str(m) for m in range(1, truth.units + 1)},
        "i": _target_labels(rng, kind, instance, truth) if "i" in AXES[kind] else {1: "1"},
    }
    state = {axis: rng.choice(list(labels[axis])) for axis in "nmi"}
    axes = rng.sample(AXES[kind], len(AXES[kind]))
    heading = {axis: rng.choice(HEADINGS[axis]) for axis in axes}
    options = {"of": kind}

    def cell(**indices):
        return _cell(kind, truth, menu, **(state | indices))

    if rng.random() < 0.25:
        rows = [[*(Cell(heading[axis]) for axis in axes), Cell("value")]]
        for indices in product(*(labels[axis] for axis in axes)):
            at = dict(zip(axes, indices, strict=True))
            rows.append([*(Cell(labels[axis][at[axis]]) for axis in axes), cell(**at)])
        return rows, options
    if axes[2:] == ["m"]:  # no option fixes m
        axes.reverse()
    down, across, *rest = axes
    options |= {OPTIONS[axis]: state[axis] for axis in rest}
    corner = f"{down}/{across}"
    if across == "i" and rng.random() < 0.6 and (kind == "protection" or labels["i"][1].isalpha()):
        corner = heading[down]
    rows = [[Cell(corner), *map(Cell, labels[across].values())]]
    for x, label in labels[down].items():
        rows.append([Cell(label), *(cell(**{down: x, across: y}) for y in labels[across])])
    return rows, options


def _merged(rng, row):
    """Equal neighbours may become one cell."""
    cells = []
    for cell in row:
        last = cells[-1] if cells else Cell("")
        if last.wrong and last.text == cell.text and rng.random() < 0.7:
            cells[-1] = Cell(cell.text, last.wrong + cell.wrong, last.width + 1)
        else:
            cells.append(cell)
    return cells


def _changed(rng, rows, can_merge):
    """With one cell misprinted, or spread over a neighbour of which it is false."""
    rows = [list(row) for row in rows]
    places = [(row, at) for row in rows for at, cell in enumerate(row) if cell.wrong]
    row, at = rng.choice(places)
    cell, before = row[at], row[at - 1]
    if can_merge and before.wrong and before.text in cell.wrong:
        row[at - 1 : at + 1] = [replace(before, width=before.width + cell.width)]
    else:
        row[at] = replace(cell, text=rng.choice(TYPOS if rng.random() < 0.1 else cell.wrong))
    return rows


def _delimited(separator, mark=".", encoding="utf-8"):
    def write(rows):
        text = io.StringIO()
        table = ([cell.text.replace(".", mark) for cell in row] for row in rows)
        csv.writer(text, delimiter=separator).writerows(table)
        return text.getvalue().encode(encoding)

    return write


def _aligned(rows):
    return "\n".join("".join(cell.text.rjust(12) for cell in row) for row in rows).encode()


def _markdown(rows):
    head, *body = ("| " + " | ".join(cell.text for cell in row) + " |" for row in rows)
    return "\n".join([head, "|---" * len(rows[0]) + "|", *body]).encode()


def _latex(rows):
    def written(cell):
        return (
            cell.text if cell.width == 1 else rf"\multicolumn{{{cell.width}}}{{c}}{{{cell.text}}}"
        )

    body = "".join(" & ".join(map(written, row)) + " \\\\\n" for row in rows)
    return f"\\begin{{tabular}}{{{'r' * len(rows[0])}}}\n{body}\\end{{tabular}}\n".encode()


def _workbook(rows):
    book = openpyxl.Workbook()
    for down, row in enumerate(rows, 1):
        across = 1
        for cell in row:
            place = book.active.cell(down, across, cell.text)
            if cell.text.isdecimal():
                place.value = int(cell.text)
            if cell.width > 1:
                book.active.merge_cells(None, down, across, down, across + cell.width - 1)
            across += cell.width
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


MERGING = [_latex, _workbook]
WRITERS = [_delimited(","), _delimited(";", ","), _delimited("\t", encoding="utf-16")]
WRITERS += [_aligned, _markdown, *MERGING]


def draw(seed):
    rng = Random(seed)
    kind = rng.choice([*AXES, "k", "protection", "protection"])
    instance, truth, menu = _model(rng, kind)
    rows, options = _table(rng, kind, instance, truth, menu)
    write = rng.choice(WRITERS)
    if write in MERGING:
        rows = [_merged(rng, row) for row in rows]
    return Trial(instance, options, write(rows), write(_changed(rng, rows, write in MERGING)))


def _outcome(trial, table):
    try:
        return audit(trial.instance, table, **trial.options).verdict
    except InputError as error:
        return "ambiguous" if "in two ways" in str(error) else "refused"


def outcomes(seed):
    """Those of the true table and of the changed one."""
    trial = draw(seed)
    return _outcome(trial, trial.true), _outcome(trial, trial.changed)


def is_earned(true, changed):
    return true in ("holds", "ambiguous") and changed in ("fails", "ambiguous", "refused")


if __name__ == "__main__":
    found = {seed: outcomes(seed) for seed in range(int(sys.argv[1]))}
    for pair, count in Counter(found.values()).most_common():
        print(f"{count:6,}  true: {pair[0]:10} changed: {pair[1]}")
    amiss = [seed for seed, pair in found.items() if not is_earned(*pair)]
    sys.exit(f"amiss: seeds {amiss}" if amiss else 0)
