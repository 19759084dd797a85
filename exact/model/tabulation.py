"""The `Arrivals` of each period, tabled when first asked for, and checked then."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any, cast

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.intervals import as_interval
from exact.arithmetic.rationals import approximate, brief
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located, quoted
from exact.language.formula_bounds import bounds_from
from exact.language.formulas import Formula, formulas_in, held, value_of, written
from exact.model.formula_tails import checked_probability
from exact.model.listings import Listing, row_of, steady_from
from exact.model.period_data import Arrivals
from exact.model.schedule import ZERO
from exact.model.target import Target, chance_in, listings_of, parts_of

Rows = tuple[tuple[Scalar, ...], ...]


def _latest(periods: Iterable[int | None]) -> int | None:
    listed = list(periods)
    return max(filter(None, listed)) if all(listed) else None


def _total(numbers: Sequence[Scalar]) -> Scalar:
    """In halves, so that the expression is shallow however many there are."""
    half = len(numbers) // 2
    return _total(numbers[:half]) + _total(numbers[half:]) if half else numbers[0]


def _steps_in(listings: object) -> int:
    return sum(len(list(formula.tree.walk())) for formula in formulas_in(listings))


class Tabulation:
    """`steady` is a period from which no datum changes, or None if none is known.

    `known_chances` are r_0..r_I by period, if a reduction has them. An r_0 that is tiny could
    hardly be told from 0 as 1 less the others.
    """

    def __init__(
        self, units: int, targets: Sequence[Target], salvage: Listing, known_chances: Rows = ()
    ) -> None:
        self._known_chances = known_chances
        self.units, self.targets, self._salvage = units, targets, salvage
        parts = list(map(parts_of, targets))
        self.chances_steady, self.rewards_steady = (
            _latest(steady_from(x[at]) for x in parts) for at in (0, 1)
        )
        self.steady = _latest([self.chances_steady, self.rewards_steady])
        rows = (row for _, by_period, _ in parts for row in by_period)
        # A j past which every reward is level.
        self.rise = min(units, max(len(x) - 1 if isinstance(x, tuple) else units for x in rows))
        self.has_formula_chances = any(any(formulas_in(x[0])) for x in parts)
        self._arrivals: dict[int, Arrivals] = {}
        self._rewards: dict[int, Rows] = {}
        # What tests of the rewards have found, by the test.
        self.findings: dict[object, bool | None] = {}

    def chances(self, n: int) -> tuple[Scalar, ...]:
        if self._known_chances:
            return held(self._known_chances, n - 1)
        if known := self._arrivals.get(min(n, self.steady or n)):
            return known.chances
        found = []
        period = "" if self.chances_steady == 1 else f" in period {n}"
        try:
            for target in self.targets:
                found.append(chance_in(target, n))
        except InputError:
            with Located(f"target {len(found) + 1}: probability{period}"):
                raise
        if Real in map(type, found):
            if (sign := reals.sign(left := reals.settled(1 - _total(found)))) == -1:
                raise InputError(
                    f"targets: the probabilities{period} have a sum in "
                    f"{reals.as_number(_total(found), 40)}, which exceeds 1; lower them"
                )
            return ZERO if sign == 0 else left, *found
        tops, bottoms = zip(*map(Fraction.as_integer_ratio, cast(Any, found)), strict=True)
        shared = math.lcm(*bottoms)
        rest = Fraction(shared - sum(map(mul, tops, (shared // x for x in bottoms))), shared)
        if rest.numerator < 0:
            total = 1 - rest
            raise InputError(
                f"targets: the probabilities{period} sum to {brief(total)}, which exceeds 1 by "
                f'{brief(total - 1)} ({approximate(total - 1)}); lower them, or write "1/3"'
            )
        return rest, *found

    def enforce_cells(self, periods: int) -> None:
        cells = periods * self.units * len(self.targets)
        limits.REWARD_CELLS.enforce(cells, "rewards that vary count once for each period")

    @cached_property
    def _formula_sizes(self) -> tuple[int, ...]:
        return tuple(map(_steps_in, zip(*map(parts_of, self.targets), strict=True)))

    def operations(self, periods: int) -> int:
        """About how many steps it takes to table so many periods."""
        chances, rewards, survival = self._formula_sizes
        rows = min(periods, self.rewards_steady or periods)
        mixes = min(periods, self.chances_steady or periods)
        each_unit = rows * rewards + survival + _steps_in(self._salvage)
        return mixes * (chances + len(self.targets)) + (self.units + 1) * each_unit

    @cached_property
    def some_survival(self) -> list[Scalar]:
        """Those of a few s_i(j) that are not 1. The whole table may take long to fill."""
        amounts, found = {self.units * t // 4 for t in range(5)} | {min(self.units, 1)}, []
        for number, (_, _, listing) in enumerate(map(parts_of, self.targets), 1):
            with Located(f"target {number}: survival"):
                entries = listing if isinstance(listing, tuple) else (listing,)
                found += [value_of(held(entries, j), j=j) for j in amounts if listing != 1]
        return [s for s in found if s != 1]

    def rewards(self, n: int) -> Rows:
        n = min(n, self.rewards_steady or n)
        if n not in self._rewards:
            self.enforce_cells(len(self._rewards) + 1)
            rows = []
            try:
                for target in self.targets:
                    row = row_of(listings_of(target, n)[1], "j", self.units, n)
                    if row[0] and reals.sign(row[0]) != 0:
                        raise InputError("they are not 0 at j = 0, but R(0) must be 0")
                    rows.append(row if row[0] is ZERO else (ZERO, *row[1:]))
            except InputError:
                period = "" if self.rewards_steady == 1 else f" in period {n}"
                with Located(f"target {len(rows) + 1}: rewards{period}"):
                    raise
            self._rewards[n] = tuple(rows)
        return self._rewards[n]

    @cached_property
    def survival(self) -> Rows | None:
        if all(parts_of(target)[2] == 1 for target in self.targets):
            return None
        rows = []
        for number, target in enumerate(self.targets, 1):
            with Located(f"target {number}: survival"):
                row = enumerate(row_of(parts_of(target)[2], "j", self.units))
                rows.append(tuple(checked_probability(s, f"s({j})") for j, s in row))
        return tuple(rows) if any(s != 1 for row in rows for s in row) else None

    @cached_property
    def salvage(self) -> tuple[Scalar, ...] | None:
        with Located("salvage"):
            row = row_of(self._salvage, "m", self.units) if self._salvage else ()
        return row if any(row) else None

    def __getitem__(self, n: int) -> Arrivals:
        n = min(n, self.steady or n)
        if n not in self._arrivals:
            self._arrivals[n] = Arrivals(
                self.chances(n), self.rewards(n), self.survival, self.salvage
            )
        return self._arrivals[n]

    def best_rate(self, first: int, *, of_losses: bool = False) -> Fraction:
        """A bound on what one unit can earn, or lose, in any period from `first` on; at least 0."""
        rates, is_steady = [ZERO], first >= (self.chances_steady or first + 1)
        for number, target in enumerate(self.targets, 1):
            if is_steady and not chance_in(target, first):
                continue
            by_period = parts_of(target)[1]
            for listing in by_period[min(first, len(by_period)) - 1 :]:
                if isinstance(listing, Formula) and "n" in listing.variables:
                    ends = [bounds_from(listing, first, j=j) for j in range(1, self.units + 1)]
                else:
                    row = row_of(listing, "j", self.rise)[1:]
                    ends = [(x.lo, x.hi) for x in map(as_interval, map(reals.as_number, row))]
                most = [-lo if of_losses else hi for lo, hi in ends]
                if any(isinstance(reward, float) for reward in most):
                    way, cap = ("fall", "max") if of_losses else ("grow", "min")
                    raise InputError(
                        f"target {number}: rewards: {quoted(written(listing))} may {way} with "
                        "n for ever, so no bound on an endless horizon would be sound; cap it with "
                        f"{cap}, or end the horizon"
                    )
                rates += [Fraction(reward) / j for j, reward in enumerate(most, 1)]
        return max(rates)
