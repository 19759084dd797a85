"""Whether some literals can all hold, each monomial being an unknown; and if not, why not.

This is the simplex method of Dutertre and de Moura (2006), which takes back an assumption for
free. Solvers do not give out the weights of their conflicts in a form that stays the same.
"""

import math
from typing import Any

from gmpy2 import mpq

from proofs_check.proving.kernel.derivations import Sum
from proofs_check.proving.kernel.polynomials import Literal, Monomial, Polynomial

_Row = dict[int, Any]


class Simplex:
    """A strict literal must hold by the `margin`. Were that too large, the checker would object."""

    def __init__(self, margin: Any) -> None:
        self._margin = margin
        self._values: list[Any] = []
        self._variables: dict[Monomial | Polynomial, int] = {}
        self._rows: dict[int, _Row] = {}
        self._forms: dict[Literal, tuple[int, int, Any]] = {}
        # By variable and sign: the least value of their product, and the literal that says so.
        self._bounds: dict[tuple[int, int], tuple[Any, Literal]] = {}
        self._trail: list[tuple[tuple[int, int], tuple[Any, Literal] | None]] = []

    def _variable(self, key: Monomial | Polynomial) -> int:
        if key not in self._variables:
            row: _Row = {}
            for monomial, times in key if isinstance(key, Polynomial) else ():
                inner = self._variable(monomial)
                _add(row, self._rows.get(inner, {inner: 1}), mpq(times))
            self._variables[key] = len(self._values)
            self._values.append(sum((self._values[x] * times for x, times in row.items()), mpq(0)))
            if row:
                self._rows[self._variables[key]] = row
        return self._variables[key]

    def _form(self, literal: Literal) -> tuple[int, int, Any]:
        """A variable, a sign, and the least value that the literal allows their product."""
        form = self._forms.get(literal)
        if form is None:
            offset = literal.polynomial.constant
            rest = Polynomial(term for term in literal.polynomial if term[0])
            sign = 1 if rest[0][1] > 0 else -1
            key = rest[0][0] if len(rest) == 1 and abs(rest[0][1]) == 1 else rest * sign
            least = (self._margin if literal.is_strict else 0) - mpq(offset)
            form = self._forms[literal] = self._variable(key), sign, least
        return form

    def holds(self, literal: Literal) -> bool:
        """At the point that the last search reached."""
        variable, sign, least = self._form(literal)
        return bool(self._values[variable] * sign >= least)

    def fraction(self) -> tuple[Monomial, int] | None:
        """A whole monomial whose value is not whole, with that value rounded up."""
        for key, variable in self._variables.items():
            is_whole = not isinstance(key, Polynomial) and all(atom.is_whole for atom in key)
            if is_whole and self._values[variable].denominator > 1:
                return key, int(-(-self._values[variable] // 1))  # type: ignore[return-value]
        return None

    def assume(self, literal: Literal) -> Sum | None:
        """The conflict, if there is one. It stands until it is retracted."""
        variable, sign, least = self._form(literal)
        before = self._bounds.get((variable, sign))
        other = self._bounds.get((variable, -sign))
        self._trail.append(((variable, sign), before))
        if other and least + other[0] > 0:
            return {literal: 1, other[1]: 1}
        if before is None or least > before[0]:
            self._bounds[variable, sign] = least, literal
            if variable not in self._rows and self._values[variable] * sign < least:
                self._move(variable, least * sign - self._values[variable])
        return self.search()

    def retract(self, count: int = 1) -> None:
        for key, before in (self._trail.pop() for _ in range(count)):
            if before:
                self._bounds[key] = before
            else:
                self._bounds.pop(key, None)

    def _move(self, variable: int, change: Any) -> None:
        self._values[variable] += change
        for basic, row in self._rows.items():
            if variable in row:
                self._values[basic] += row[variable] * change

    def _can_move(self, variable: int, way: int) -> bool:
        bound = self._bounds.get((variable, -way))
        return bound is None or -way * self._values[variable] > bound[0]

    def search(self) -> Sum | None:
        """Always taking the lowest variable, which is Bland's rule, makes this end."""
        while broken := self._broken_bounds():
            basic, sign = min(broken)
            row = self._rows[basic]
            # The way in which each variable of the row would have to move to mend the bound.
            ways = {x: sign if times > 0 else -sign for x, times in row.items()}
            free = [x for x, way in ways.items() if self._can_move(x, way)]
            if not free:
                weights = {self._bounds[x, -way][1]: abs(row[x]) for x, way in ways.items()}
                weights[self._bounds[basic, sign][1]] = mpq(1)
                scale = math.lcm(*(int(weight.denominator) for weight in weights.values()))
                return {literal: int(weight * scale) for literal, weight in weights.items()}
            least, _ = self._bounds[basic, sign]
            self._pivot(basic, min(free), least * sign)
        return None

    def _broken_bounds(self) -> list[tuple[int, int]]:
        return [
            (variable, sign)
            for (variable, sign), (least, _) in self._bounds.items()
            if self._values[variable] * sign < least
        ]

    def _pivot(self, leaving: int, entering: int, value: Any) -> None:
        """Give the one this value by moving the other, which then takes its row."""
        times = self._rows[leaving][entering]
        self._move(entering, (value - self._values[leaving]) / times)
        solved = {x: -each / times for x, each in self._rows.pop(leaving).items() if x != entering}
        solved[leaving] = 1 / times
        for row in self._rows.values():
            if entering in row:
                _add(row, solved, row.pop(entering))
        self._rows[entering] = solved


def _add(row: _Row, other: _Row, factor: Any) -> None:
    for variable, times in other.items():
        if total := row.get(variable, 0) + times * factor:
            row[variable] = total
        else:
            del row[variable]
