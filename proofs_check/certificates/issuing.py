"""`certify`: a solution written out so that the stand-alone checker can confirm it."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.integer_rows import Row
from exact.arithmetic.intervals import Number, as_interval
from exact.arithmetic.rationals import digits_in, fixed_point, to_text
from exact.arithmetic.real_expressions import Real, Scalar
from exact.model.instance import Instance, arrivals_in
from exact.model.schedule import schedule_of
from exact.progress import tracked
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.backward_run import run_of
from exact.solvers.definition.recursion import maximise, smallest_maximisers
from exact.solvers.driver import DEFAULT_DIGITS
from exact.solvers.method_choice import solve

Bounds = tuple[Fraction, Fraction]
_SPARE_PLACES = 8
_WORK_FOR_A_TOTAL = 300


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

    def written(self, bounds: Bounds) -> object:
        if bounds[0] == bounds[1]:
            return to_text(bounds[0])
        lo, hi = (fixed_point(int(end * self.scale), self.places) for end in bounds)
        return {"lo": lo, "hi": hi}


def _trimmed(rewards: Sequence[Scalar]) -> Sequence[Scalar]:
    """Without the entries that only repeat the last, which brackets could not show to be equal."""
    count = len(rewards)
    while count > 1 and rewards[count - 1] == rewards[count - 2]:
        count -= 1
    return rewards[:count]


def _origin(instance: Instance) -> Iterator[str]:
    """The formulas that the listed data stand for."""

    def is_listed(value: object) -> bool:
        return isinstance(value, list) and not any(c.isalpha() or c in "*^" for c in str(value))

    for i, target in enumerate(instance.targets, 1):
        if not is_listed(rewards := target.to_dict()["rewards"]):
            yield f"R_{i}: {rewards}"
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


def _maxima(rewards: list[Bounds], kept: list[Bounds]) -> tuple[list[Bounds], list[int | None]]:
    """Equation (3') by the definition solver, so that the checker's own is a second opinion."""
    scale = math.lcm(*(end.denominator for bounds in rewards + kept for end in bounds))

    def row(numbers: list[Bounds]) -> Row:
        lo, hi = ([int(end * scale) for end in side] for side in zip(*numbers, strict=True))
        return Row(lo, hi, scale)

    offered, later = row(rewards + rewards[-1:] * (len(kept) - len(rewards))), row(kept)
    records = accumulate(offered.lo[: len(rewards) - 1], max)
    useful = [0, *(j for j, record in enumerate(records, 1) if offered.hi[j] > record)]
    least, greatest, _ = smallest_maximisers(offered, later, useful)
    ends = zip(maximise(offered.lo, later.lo)[0], maximise(offered.hi, later.hi)[0], strict=True)
    return (
        [(Fraction(lo, scale), Fraction(hi, scale)) for lo, hi in ends],
        [k if k == other else None for k, other in zip(least, greatest, strict=True)],
    )


def _assumptions(data: dict[str, Any]) -> list[str]:
    named = [(f"q_{n}", q) for n, q in enumerate(data["horizon"]["q"], 1)]
    for i, target in enumerate(data["targets"], 1):
        named += [(f"R_{i}({j})", reward) for j, reward in enumerate(target["rewards"])]
    return [f"{name} is in [{x['lo']}, {x['hi']}]" for name, x in named if isinstance(x, dict)]


def _enclosing_periods(
    instance: Instance, rewards: list[list[Bounds]], qs: list[Bounds], grid: _Decimals
) -> Iterator[dict[str, Any]]:
    """The tables, last first, rounded anew: the solver's, once rounded, would break (3')."""
    weights = arrivals_in(instance, 1).chances
    appearing = [row for weight, row in zip(weights[1:], rewards, strict=True) if weight]
    rates = (row[j][1] / j for row in appearing for j in range(1, len(row)))
    most = max([Fraction(0), *rates])
    later = [(Fraction(0), most * m) for m in range(instance.units + 1)]
    for n in tracked(range(len(qs), 0, -1), len(qs), "certifying"):
        outcomes = [[(qs[n - 1][0] * lo, qs[n - 1][1] * hi) for lo, hi in later]]
        tables = []
        for row in rewards:
            values, k = _maxima(row, outcomes[0])
            outcomes.append([grid.outward(*value) for value in values])
            tables.append({"v": list(map(grid.written, outcomes[-1])), "k": list(k)})
        later = [
            grid.outward(
                *(sum(map(Fraction.__mul__, weights, side), Fraction(0)) for side in zip(*column))  # noqa: B905
            )
            for column in zip(*outcomes, strict=True)
        ]
        yield {"n": n, "vbar": list(map(grid.written, later)), "targets": tables}


def _grid_for(solution: Solution) -> _Decimals:
    """A grid as fine as the solver's own, or finer by as much as the values are large."""
    data = run_of(solution).recursion.scaling.first
    largest = max(max(row.hi) for row in data.rewards) * data.units // data.scale
    bits = (data.scale.bit_length() + int(largest).bit_length()) * (solution.kind == "enclosure")
    return _Decimals(digits_in(min(bits, 10**5)) + _SPARE_PLACES)


def certificate_of(solution: Solution) -> dict[str, Any]:
    run = run_of(solution)
    instance, schedule, size = solution.instance, schedule_of(solution), run.size
    grid, is_exact = _grid_for(solution), solution.kind == "exact"
    cells = len(run.data) * (size.targets + 1) * (size.units + 1)
    digits = 0.6 * size.mean_bits if is_exact else 2 * grid.places
    limits.CERTIFICATE_BYTES.enforce(cells * (20 + digits), "use fewer units or periods")
    limits.WORK.enforce(cells * size.units * _WORK_FOR_A_TOTAL, "use fewer units or periods")

    rewards = [list(map(grid.bracket, _trimmed(row))) for row in run.data[0].arrivals.rewards]
    brackets = (grid.bracket(period.q) for period in run.data)
    qs = [(max(lo, Fraction(0)), min(hi, Fraction(1))) for lo, hi in brackets]
    listed = list(map(grid.written, qs))
    horizon: dict[str, object] = {"q": listed, "then": "unknown"}
    if not qs[-1][1]:
        horizon = {"q": listed[:-1]}
    elif is_exact:
        horizon = {"q": listed[: len(schedule.prefix)], "then": listed[len(schedule.prefix) :]}
    targets = [
        {
            "name": t.name,
            "probability": to_text(t.probability),
            "rewards": [*map(grid.written, row)],
        }
        for t, row in zip(instance.targets, rewards, strict=True)
    ]
    data = {"units": instance.units, "targets": targets, "horizon": horizon}
    if is_exact:
        periods = list(_exact_periods(solution))
    else:
        periods = list(_enclosing_periods(instance, rewards, qs, grid))[::-1]
    return {
        "format": 1,
        "certificate": "seqalloc",
        "kind": solution.kind,
        "origin": list(_origin(instance)),
        "instance": data,
        "assumptions": _assumptions(data),
        "value": periods[0]["vbar"][-1],
        "periods": periods,
    }


def certify(instance: Instance, *, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
    """Issue a certificate of an instance's values and policy.

    Parameters
    ----------
    instance : Instance
        The instance.
    digits : int
        An enclosure is made at most 10**-digits wide.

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
    return certificate_of(solve(instance, digits=digits))
