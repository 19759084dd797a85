"""What a fixed policy earns, as a ratio of polynomials in the parameter a."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias, cast

import flint

from exact.arithmetic.polynomial_text import Ratio
from exact.arithmetic.polynomials import Polynomial, from_flint, to_flint
from exact.model.instance import Instance, period_data
from exact.results.solution import Solution
from exact.results.solved_states import period_of
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import solve_with
from exact.sweeping.parameters import Parameter

# k by period, then by target, then by m; all from 0.
Table: TypeAlias = tuple[tuple[tuple[int, ...], ...], ...]
State: TypeAlias = tuple[int, int, int]


class Model:
    """An instance with one parameter left open."""

    def __init__(self, instance: Instance, parameter: Parameter) -> None:
        self.instance, self.parameter = instance, parameter
        self.amounts = range(instance.units + 1)
        [data] = period_data(instance, parameter.shape.first(1))
        self.nothing, *self.chances = map(to_flint, data.arrivals.chances)
        self.rewards = [[to_flint(cast(Fraction, x)) for x in r] for r in data.arrivals.rewards]
        # No later period depends on the parameter.
        self.affected = range(1, parameter.periods.stop)
        self._any_solution = self.solve(Fraction(1, 2))

    def solve(self, value: Fraction) -> Solution:
        return solve_with(DEFINITION, self.instance, schedule=self.parameter.schedule(value))

    def policy(self, value: Fraction) -> Table:
        solution = self.solve(value)
        return tuple(tuple(tuple(k.lo) for k in period_of(solution, n).k) for n in solution.periods)

    def q(self, n: int) -> Polynomial:
        fixed = self.parameter.q(n)
        return flint.fmpq_poly([0, 1] if fixed is None else [to_flint(fixed)])

    def constant_row(self, n: int) -> list[Polynomial]:
        values = period_of(self._any_solution, n).vbar.numbers()
        return [flint.fmpq_poly([to_flint(cast(Fraction, value))]) for value in values]


class Values:
    """Vbar(n, m) = numerators(n)[m] / denominator, which is positive on the whole range."""

    def __init__(self, model: Model, policy: Table) -> None:
        self.model, self.policy = model, policy
        self.denominator: Polynomial = flint.fmpq_poly([1])
        self._numerators: dict[int, list[Polynomial]] = {}
        self._factors: list[Polynomial] = []
        periods = list(model.affected)
        if model.parameter.is_tail:
            self._solve_tail(periods.pop())
        for n in reversed(periods):
            kept = self._kept(n)
            self._numerators[n] = [self._mean(n, m, kept) for m in model.amounts]

    def numerators(self, n: int) -> list[Polynomial]:
        n = self.model.parameter.shape.folded(n)
        return self._numerators[n] if n in self._numerators else self.model.constant_row(n)

    def _kept(self, n: int) -> list[Polynomial]:
        q = self.model.q(n)
        return [q * later for later in self.numerators(n + 1)]

    def _mean(self, n: int, m: int, kept: list[Polynomial]) -> Polynomial:
        """Equation (4'), with the policy's j in place of the maximum."""
        model, total = self.model, self.model.nothing * kept[m]
        for chance, rewards, k in zip(
            model.chances, model.rewards, self.policy[n - 1], strict=True
        ):
            total += chance * (rewards[k[m]] * self.denominator + kept[m - k[m]])
        return total

    def _solve_tail(self, n: int) -> None:
        """x_m = (what spending earns) + a s x_m, where s is the chance of spending nothing."""
        model, a = self.model, flint.fmpq_poly([0, 1])
        for m in model.amounts[1:]:
            rows = zip(model.chances, self.policy[n - 1], strict=True)
            self._factors.append(1 - a * sum((r for r, k in rows if not k[m]), model.nothing))
            self.denominator *= self._factors[-1]
        row = self._numerators[n] = [flint.fmpq_poly([])]
        kept = [row[0]]
        for m, factor in enumerate(self._factors, 1):
            # The division is exact: no smaller m has used up this factor of the denominator.
            row.append(self._mean(n, m, [*kept, row[0]]) // factor)
            kept.append(a * row[m])

    def advantages(self) -> Iterator[tuple[State, int, Polynomial]]:
        """In each state (n, m, i), for every other j: how much more the policy's j earns."""
        model = self.model
        offers = [[reward * self.denominator for reward in row] for row in model.rewards]
        for n in model.affected:
            kept = self._kept(n)
            for i, (offered, k) in enumerate(zip(offers, self.policy[n - 1], strict=True), 1):
                for m in model.amounts:
                    best = offered[k[m]] + kept[m - k[m]]
                    for j in range(m + 1):
                        if j != k[m]:
                            yield (n, m, i), j, best - offered[j] - kept[m - j]

    def at(self, n: int, m: int, value: Fraction) -> Fraction:
        point = to_flint(value)
        return from_flint(self.numerators(n)[m](point) / self.denominator(point))

    def ratio(self, n: int, m: int) -> Ratio:
        """In lowest terms, with integer coefficients."""
        top, factors = self.numerators(n)[m], Counter[tuple[int, ...]]()
        for factor in self._factors:
            quotient, remainder = divmod(top, factor)
            if remainder.is_zero():
                top = quotient
            else:
                top *= factor.denom()
                factors[tuple(map(int, factor.numer().coeffs()))] += 1
        numerator = tuple(map(int, top.numer().coeffs()))
        return Ratio(numerator, int(top.denom()), tuple(sorted(factors.items())))
