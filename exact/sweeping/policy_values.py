"""What a fixed policy earns, as a ratio of polynomials in the parameter a."""

from fractions import Fraction
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple, TypeAlias, cast

from exact.arithmetic.polynomial_text import SYMBOL, Ratio
from exact.arithmetic.rational_functions import VARIABLE, RationalFunction
from exact.model.instance import Instance, table_of
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import solve_with
from exact.sweeping.parameters import Parameter, written_qs
from exact.sweeping.symbolic_data import Row, SymbolicPeriod, Symbols

# k by period, then by target, then by m; all from 0.
Table: TypeAlias = tuple[tuple[tuple[int, ...], ...], ...]
_ZERO, _ONE = RationalFunction.of(0), RationalFunction.of(1)


class _Column(NamedTuple):
    """The values at one m, and the columns that may follow it, by the policy's j at m + 1.

    Values depend on no choice at a larger m, so neighbouring regions share their first columns.
    """

    values: Row
    next: dict[tuple[int, ...], "_Column"]


class Model:
    """An instance with one parameter left open. No period after those `affected` depends on it."""

    def __init__(self, instance: Instance, parameter: Parameter) -> None:
        self.instance, self.parameter = instance, parameter
        # The letter for the parameter in formulas is one that no other parameter has.
        own = [parameter.name] if len(parameter.name) == 1 else []
        letters = chain([SYMBOL], own, "xyz", (f"x{number}" for number in count()))
        self.symbol = next(
            x for x in letters if x == parameter.name or x not in instance.parameters
        )
        self.amounts, shape = range(instance.units + 1), parameter.shape
        symbols = Symbols(parameter.name, parameter.low, parameter.high)
        self.columns: dict[tuple[int, ...], _Column] = {}
        self.data, steady = list[SymbolicPeriod](), table_of(instance).steady
        for n in parameter.listed:
            if (q := self._q(symbols, n)).constant is None:
                symbols.require_probability(q, f"q_{n}")
                symbols.require_nonzero(q, f"q_{n} is 0", at_ends=False)
            is_as_before = steady and n > steady
            self.data.append(
                self.data[-1]._replace(q=q) if is_as_before else symbols.period(instance, n, q)
            )
        varies = [any(x.constant is None for x in data.numbers()) for data in self.data]
        self.is_tail = any(varies[len(shape.prefix) :])
        last = max((n for n, does in enumerate(varies, 1) if does), default=0)
        self.affected = parameter.listed if self.is_tail else range(1, last + 1)
        ending = sum((1 - data.q for data in self.data[len(shape.prefix) :]), _ZERO)
        if shape.cycle:
            symbols.require_nonzero(ending, "the horizon never ends", at_ends=False)
        # The ends of the range at which there is an instance.
        self.ends = [x for x in (parameter.low, parameter.high) if not shape.cycle or ending.at(x)]

    def _q(self, symbols: Symbols, n: int) -> RationalFunction:
        parameter, written = self.parameter, written_qs(self.instance)
        if parameter.periods is None and written and n != parameter.shape.last:
            listed, cycle = written
            return symbols.of(
                listed[n - 1] if n <= len(listed) else cycle[(n - 1 - len(listed)) % len(cycle)]
            )
        is_open = n in (parameter.periods or ())
        return VARIABLE if is_open else RationalFunction.of(cast(Fraction, parameter.shape.q(n)))

    def solve(self, value: Fraction) -> Solution:
        instance, schedule = self.parameter.at(self.instance, value)
        return solve_with(DEFINITION, instance, schedule=schedule)

    def policy(self, value: Fraction) -> Table:
        """k in the listed periods, as far as this value lets the horizon reach."""
        solution = self.solve(value)
        periods = solution.periods if solution.repeats_from is None else self.parameter.listed
        return tuple(tuple(tuple(k.lo) for k in period_of(solution, n).k) for n in periods)

    @cached_property
    def _any_solution(self) -> Solution:
        return self.solve((self.parameter.low + self.parameter.high) / 2)

    def constant_row(self, n: int) -> Row:
        values = period_of(self._any_solution, n).vbar.numbers()
        return [RationalFunction.of(cast(Fraction, value)) for value in values]


class PolicyValues:
    """Vbar, U and V under a policy. No denominator vanishes on the range."""

    def __init__(self, model: Model, policy: Table) -> None:
        self.model, self.policy, self._shape = model, policy, model.parameter.shape
        self._vbar: dict[int, Row] = {n: [] for n in model.affected}
        self._kept: dict[int, Row] = {n: [] for n in model.affected}
        rows, known = [*self._vbar.values(), *self._kept.values()], model.columns
        choices = zip(*(k for n in model.affected for k in policy[n - 1]), strict=True)
        for m, key in enumerate(choices):
            if key in known:
                for row, value in zip(rows, known[key].values, strict=True):
                    row.append(value)
            else:
                self._solve(m)
                known[key] = _Column([row[m] for row in rows], {})
            known = known[key].next

    def vbar(self, n: int) -> Row:
        if (n := self._shape.folded(n)) not in self._vbar:
            self._vbar[n] = self.model.constant_row(n)
        return self._vbar[n]

    def _worth(self, n: int, m: int, later: RationalFunction) -> RationalFunction:
        q, salvage = self.model.data[n - 1].q, self.model.data[n - 1].salvage[m]
        return q * later if salvage.top.is_zero() else q * (later - salvage) + salvage

    def _later(self, n: int, m: int) -> RationalFunction:
        return self.vbar(n + 1)[m] if n != self._shape.last else _ZERO

    def kept(self, n: int) -> Row:
        if n not in self._kept:
            self._kept[n] = [self._worth(n, m, self._later(n, m)) for m in self.model.amounts]
        return self._kept[n]

    def v(self, n: int, m: int, i: int, kept: Row) -> RationalFunction:
        """Equation (3'), with the policy's j in place of the maximum."""
        data, j = self.model.data[n - 1], self.policy[n - 1][i - 1][m]
        return data.rewards[i - 1][j] + (
            data.survival[i - 1][j] * kept[m - j] if data.survival else kept[m - j]
        )

    def _mean(self, n: int, m: int, kept: Row) -> RationalFunction:
        """Equation (4')."""
        nothing, *chances = self.model.data[n - 1].chances
        return sum((r * self.v(n, m, i, kept) for i, r in enumerate(chances, 1)), nothing * kept[m])

    def _solve(self, m: int) -> None:
        """Add the values at m, in every period affected, to those below m."""
        model = self.model
        cycle = model.parameter.listed[len(self._shape.prefix) :] if model.is_tail else range(0)
        if cycle:
            self._solve_cycle(cycle, m)
        for n in reversed(model.affected[: len(model.affected) - len(cycle)]):
            self._kept[n].append(self._worth(n, m, self._later(n, m)))
            self._vbar[n].append(self._mean(n, m, self._kept[n]))

    def _solve_cycle(self, cycle: range, m: int) -> None:
        """A period's Vbar(m) is a constant plus a slope times the next one's."""
        lines, value, slope = [], _ZERO, _ONE
        for n in reversed(cycle):
            data = self.model.data[n - 1]
            idle = (i for i, k in enumerate(self.policy[n - 1]) if not k[m])
            stays = (
                data.chances[i + 1] * (data.survival[i][0] if data.survival else 1) for i in idle
            )
            share = data.q * sum(stays, data.chances[0])
            constant = self._mean(n, m, [*self._kept[n], self._worth(n, m, _ZERO)])
            lines.append((n, constant, share))
            value, slope = constant + share * value, share * slope
        value /= 1 - slope
        for n, constant, share in lines:
            self._kept[n].append(self._worth(n, m, value))
            value = value if len(lines) == 1 else constant + share * value
            self._vbar[n].append(value)

    def at(self, n: int, m: int, value: Fraction) -> Fraction:
        return self.vbar(n)[m].at(value)

    def ratio(self, n: int, m: int) -> Ratio:
        return self.vbar(n)[m].ratio()
