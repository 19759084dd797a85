"""`certify`: a solution written out so that the stand-alone checker can confirm it."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeVar

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row
from exact.arithmetic.intervals import Number, as_interval
from exact.arithmetic.rationals import digits_in, fixed_point, to_text
from exact.arithmetic.real_expressions import Real, Scalar
from exact.language.formulas import held
from exact.model.instance import Instance, classes_of, table_of
from exact.model.period_data import PeriodData
from exact.model.schedule import schedule_of
from exact.progress import tracked
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.backward_run import run_of
from exact.solvers.costs import Workload
from exact.solvers.definition.recursion import enclosed_totals, smallest_maximisers
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.enclosing import naming_enclose
from exact.solvers.solving import solve

Bounds = tuple[Fraction, Fraction]
Item = TypeVar("Item")
_SPARE_PLACES = 8
# About so many in all, with those of the solver's own grid.
_PLACES_BEYOND_THE_DIGITS = 25
_WORK_FOR_A_TOTAL = 300
_LETTERS = {"probability": "r", "rewards": "R", "survival": "s"}
_ZERO, _ONE = Fraction(0), Fraction(1)


def _exact_text(number: Number) -> str:
    return to_text(as_interval(number).lo)


class _Decimals:
    """A grid of decimal places, to which bounds are rounded outward."""

    def __init__(self, places: int) -> None:
        self.places, self.scale = places, 10**places

    def outward(self, lo: Fraction, hi: Fraction) -> Bounds:
        scale = self.scale
        return Fraction(math.floor(lo * scale), scale), Fraction(math.ceil(hi * scale), scale)

    def bracket(self, number: Scalar) -> Bounds:
        if not isinstance(number, Real):
            return number, number
        lo, hi = reals.bracket(number, self.scale)
        return Fraction(lo, self.scale), Fraction(hi, self.scale)

    def probability(self, number: Scalar) -> Bounds:
        lo, hi = self.bracket(number)
        return max(lo, _ZERO), min(hi, _ONE)

    def written(self, bounds: Bounds) -> object:
        if bounds[0] == bounds[1]:
            return to_text(bounds[0])
        lo, hi = (fixed_point(int(end * self.scale), self.places) for end in bounds)
        return {"lo": lo, "hi": hi}


def _trimmed(rewards: Sequence[Item]) -> Sequence[Item]:
    """Without the entries that only repeat the last, which brackets could not show to be equal."""
    count = len(rewards)
    while count > 1 and rewards[count - 1] == rewards[count - 2]:
        count -= 1
    return rewards[:count]


def _origin(instance: Instance) -> Iterator[str]:
    """The formulas that the listed data stand for."""

    def is_listed(value: object) -> bool:
        return isinstance(value, list) and not any(c.isalpha() or c in "*^" for c in str(value))

    for i, target in enumerate(() if classes_of(instance) else instance.targets, 1):
        for key, value in target.to_dict().items():
            if key != "name" and not is_listed(value if key == "rewards" else [value]):
                yield f"{_LETTERS[key]}_{i}: {value}"
    for key, value in instance.to_dict().items():
        if key in ("prices", "classes"):
            yield f"the targets are derived from the {key} {value}"
        if key == "parameters" or (key == "salvage" and not is_listed([value])):
            yield f"{key}: {value}"
    keys = instance.horizon.to_dict()
    if not all(is_listed([value]) for value in keys.values()) or "pmf" in keys:
        yield "horizon: " + ", ".join(f"{key} = {value}" for key, value in keys.items())


def _exact_periods(solution: Solution) -> Iterator[dict[str, Any]]:
    for n in tracked(solution.periods, len(solution.periods), "certifying"):
        period = period_of(solution, n)
        tables = [
            {"v": list(map(_exact_text, v.numbers())), "k": list(k.lo)}
            for v, k in zip(period.v, period.k, strict=True)
        ]
        yield {"n": n, "vbar": list(map(_exact_text, period.vbar.numbers())), "targets": tables}


class _Listed:
    """The data as the certificate lists them: bounds, without what only repeats the last."""

    def __init__(self, data: Sequence[PeriodData], grid: _Decimals) -> None:
        self.first = first = data[0].arrivals
        self.qs, self.units = (
            [grid.probability(period.q) for period in data],
            len(first.rewards[0]) - 1,
        )
        self.chances = [
            [*map(grid.probability, _trimmed(r))]
            for r in zip(*(x.arrivals.chances[1:] for x in data), strict=True)
        ]
        by_target = map(_trimmed, zip(*(x.arrivals.rewards for x in data), strict=True))
        self.rewards = [[[*map(grid.bracket, _trimmed(row))] for row in rows] for rows in by_target]
        survival = first.survival or [[_ONE]] * len(first.rewards)
        self.survival = [[*map(grid.probability, _trimmed(row))] for row in survival]
        self.salvage = [*map(grid.bracket, _trimmed(first.salvage or [_ZERO]))]

    def padded(self, row: Sequence[Bounds]) -> list[Bounds]:
        return [held(row, m) for m in range(self.units + 1)]

    def maxima(
        self, n: int, index: int, kept: list[Bounds]
    ) -> tuple[list[Bounds], list[int | None]]:
        """Equation (3') by the definition solver, so that the checker's own is a second opinion."""
        rewards, survival = held(self.rewards[index], n - 1), self.survival[index]
        sure = _denominator(survival)
        scale = _denominator(rewards + kept) * sure
        offered, later = _row(self.padded(rewards), scale), _row(kept, scale)
        chances = _row(self.padded(survival), sure) if self.first.survival else None
        records = accumulate(offered.lo[: len(rewards) - 1], max)
        useful = [0, *(j for j, record in enumerate(records, 1) if offered.hi[j] > record)]
        useful = [*range(self.units + 1)] if chances or self.first.salvage else useful
        totals = [enclosed_totals(offered, later, chances, m) for m in range(self.units + 1)]
        least, greatest, _ = smallest_maximisers(totals.__getitem__, self.units, useful)
        return (
            [(Fraction(max(lo), scale), Fraction(max(hi), scale)) for lo, hi, _ in totals],
            [k if k == other else None for k, other in zip(least, greatest, strict=True)],
        )

    def best_rate(self) -> Fraction:
        """The most that a unit can earn under the last data listed."""
        rows = (rows[-1] for r, rows in zip(self.chances, self.rewards, strict=True) if r[-1][1])
        return max([_ZERO, *(row[j][1] / j for row in rows for j in range(1, len(row)))])


def _denominator(numbers: Sequence[Bounds]) -> int:
    return math.lcm(*(end.denominator for bounds in numbers for end in bounds))


def _row(numbers: Sequence[Bounds], scale: int) -> Row:
    lo, hi = ([int(end * scale) for end in side] for side in zip(*numbers, strict=True))
    return Row(lo, hi, scale)


def _assumptions(data: dict[str, Any]) -> list[str]:
    named = [(f"q_{n}", q) for n, q in enumerate(data["horizon"]["q"], 1)]
    for i, target in enumerate(data["targets"], 1):
        for n, row in enumerate(target["rewards"], 1):
            period = f"{n}," if len(target["rewards"]) > 1 else ""
            named += [(f"R_{i}({period}{j})", reward) for j, reward in enumerate(row)]
        named += [(f"s_{i}({j})", s) for j, s in enumerate(target["survival"])]
    named += [(f"L({m})", worth) for m, worth in enumerate(data["salvage"])]
    for i, target in enumerate(data["targets"], 1):
        named += [(f"r_{i}({n})", r) for n, r in enumerate(target["probability"], 1)]
    return [f"{name} is in [{x['lo']}, {x['hi']}]" for name, x in named if isinstance(x, dict)]


def _mean(weights: Sequence[Bounds], outcomes: Sequence[Bounds]) -> Bounds:
    pairs = list(zip(weights, outcomes, strict=True))
    lo = sum(((most if x < 0 else least) * x for (least, most), (x, _) in pairs), _ZERO)
    hi = sum(((most if x > 0 else least) * x for (least, most), (_, x) in pairs), _ZERO)
    return lo, hi


def _enclosing_periods(
    listed: _Listed, rate: Fraction, grid: _Decimals
) -> Iterator[dict[str, Any]]:
    """The tables, last first, rounded anew: the solver's, once rounded, would break (3')."""
    salvage, count = listed.padded(listed.salvage), len(listed.qs)
    best = list(accumulate((hi for _, hi in salvage), max, initial=_ZERO))[1:]
    later = [(min(salvage[m][0], _ZERO), rate * m + most) for m, most in enumerate(best)]
    for n in tracked(range(count, 0, -1), count, "certifying"):
        q, tables = listed.qs[n - 1], []
        kept = [
            (min(p * lo + (1 - p) * a for p in q), max(p * hi + (1 - p) * b for p in q))
            for (lo, hi), (a, b) in zip(later, salvage, strict=True)
        ]
        outcomes, weights = [kept], [held(r, n - 1) for r in listed.chances]
        for index in range(len(weights)):
            values, k = listed.maxima(n, index, kept)
            outcomes.append([grid.outward(*value) for value in values])
            tables.append({"v": list(map(grid.written, outcomes[-1])), "k": k})
        least, most = (sum(side, _ZERO) for side in zip(*weights, strict=True))
        weights.insert(0, (max(1 - most, _ZERO), 1 - least))
        later = [grid.outward(*_mean(weights, column)) for column in zip(*outcomes, strict=True)]
        yield {"n": n, "vbar": list(map(grid.written, later)), "targets": tables}


def _as_format_1(data: dict[str, Any]) -> dict[str, Any]:
    targets = [
        {"name": x["name"], "probability": x["probability"][0], "rewards": x["rewards"][0]}
        for x in data["targets"]
    ]
    return {"units": data["units"], "targets": targets, "horizon": data["horizon"]}


def _grid_for(solution: Solution) -> _Decimals:
    """A grid as fine as the solver's own, or finer by as much as the values are large."""
    data = run_of(solution).recursion.scaling.first
    largest = max(max(row.hi) for row in data.rewards) * data.units // data.scale
    bits = (
        data.scale.bit_length() + int(largest).bit_length() if solution.kind == "enclosure" else 0
    )
    return _Decimals(digits_in(min(bits, 10**5)) + _SPARE_PLACES)


def _enforce_size(size: Workload, periods: int, digits: float) -> None:
    """`digits` are those of one value."""
    cells = periods * (size.targets + 1) * (size.units + 1)
    limits.CERTIFICATE_BYTES.enforce(cells * (20 + digits), "use fewer units or periods")
    limits.WORK.enforce(cells * size.units * _WORK_FOR_A_TOTAL, "use fewer units or periods")


def issued(instance: Instance, digits: int, enclose: bool) -> tuple[dict[str, Any], Solution]:
    """A certificate, and the solution that it was made from."""

    def bounds_would_serve() -> bool:
        size = run_of(solution).size
        _enforce_size(size, size.steps, 2 * (digits + _PLACES_BEYOND_THE_DIGITS))
        return solution.kind == "exact"

    solution = solve(instance, digits=digits, enclose=enclose)
    with naming_enclose(bounds_would_serve):
        return certificate_of(solution), solution


def certificate_of(solution: Solution) -> dict[str, Any]:
    run = run_of(solution)
    instance, schedule, size = solution.instance, schedule_of(solution), run.size
    grid, is_exact = _grid_for(solution), solution.kind == "exact"
    _enforce_size(size, len(run.data), 0.6 * size.mean_bits if is_exact else 2 * grid.places)

    listed, table = _Listed(run.data, grid), table_of(instance)
    qs, rate = list(map(grid.written, listed.qs)), listed.best_rate()
    horizon: dict[str, object] = {"q": qs, "then": "unknown"}
    if not run.data[-1].q:
        horizon = {"q": qs[:-1]}
    elif is_exact:
        horizon = {"q": qs[: len(schedule.prefix)], "then": qs[len(schedule.prefix) :]}
    elif (table.steady or len(qs) + 1) > len(qs):
        rate = grid.outward(_ZERO, table.best_rate(len(qs) + 1))[1]
        horizon["rate"] = to_text(rate)
    targets = [
        {
            "name": target.name,
            "probability": [*map(grid.written, listed.chances[i])],
            "rewards": [[*map(grid.written, row)] for row in listed.rewards[i]],
            "survival": [*map(grid.written, listed.survival[i])],
        }
        for i, target in enumerate(instance.targets)
    ]
    salvage, version = [*map(grid.written, listed.salvage)], min(instance.to_dict()["format"], 2)  # type: ignore[call-overload]
    data = {"units": instance.units, "salvage": salvage, "targets": targets, "horizon": horizon}
    periods = (
        [*_exact_periods(solution)] if is_exact else [*_enclosing_periods(listed, rate, grid)][::-1]
    )
    return {
        "format": version,
        "certificate": "seqalloc",
        "kind": solution.kind,
        "origin": list(_origin(instance)),
        "instance": data if version == 2 else _as_format_1(data),
        "assumptions": _assumptions(data),
        "value": periods[0]["vbar"][-1],
        "periods": periods,
    }


def certify(
    instance: Instance, *, digits: int = DEFAULT_DIGITS, enclose: bool = False
) -> dict[str, Any]:
    """Issue a certificate of an instance's values and policy.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.
    enclose : bool
        Whether to certify bounds even where the values could be exact. That is far shorter.

    Returns
    -------
    dict
        Ready for `json.dump`.

    Raises
    ------
    InputError
        If an argument cannot be used.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> certify(coin)["value"]
    '3/4'
    """
    return issued(instance, digits, enclose)[0]
