"""The arithmetic behind a witness, line by line, for a reader with a pencil."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from exact.arithmetic import reals
from exact.arithmetic.intervals import Number, as_interval, to_digits
from exact.evaluating.following import Uncovered
from exact.model.instance import Instance, arrivals_in, table_of
from exact.model.period_data import PeriodData, datum
from exact.model.schedule import schedule_of
from exact.results.solution import Solution
from exact.results.table_model import full_text
from exact.solvers.definition.recursion import DEFINITION
from exact.solvers.driver import solve_with
from proofs_check.claims.quantities import Quantities
from proofs_check.claims.terms import FOLLOWED, SOLVED
from proofs_check.claims.verdicts import Term, Witness, cited_terms, raised_schedule

# A longer derivation starts from the solver's Vbar, one period on, in place of the last period.
_MOST_LINES = 36
_MOST_TOTALS = 8
_DIGITS = 12


def _text(number: Number) -> str:
    text = full_text(to_digits(number, _DIGITS))
    return f"({text})" if text.startswith("-") else text


class _Working:
    """The lines under one horizon."""

    def __init__(self, solution: Solution, raised: bool) -> None:
        self.solution = solution
        self.instance = solution.instance
        self.raised = raised
        self.last = schedule_of(solution).last
        self.targets = range(1, len(self.instance.targets) + 1)

    def term(self, symbol: str, n: int, m: int, i: int = 0) -> Term:
        return Term(symbol, n, m, i, self.raised)

    def datum(self, symbol: str, n: int, m: int, i: int = 1) -> Number:
        data = PeriodData(Fraction(0), arrivals_in(self.instance, n))
        return reals.as_number(datum(data, symbol, m, i))

    def kept(self, n: int, m: int) -> tuple[str, Number]:
        """U(n, m), as a formula and as a number."""
        table, q, salvage = table_of(self.instance), self.solution.q(n), self.datum("L", n, m)
        if n == self.last or (m == 0 and not table.salvage):
            return _text(salvage) if salvage else "", salvage
        later = self.solution.vbar(n + 1, m)
        if not table.salvage:
            return f"{_text(q)} * {_text(later)}", q * later
        text = f"({_text(q)} * {_text(later)} + {_text(1 - q)} * {_text(salvage)})"
        return text, q * later + (1 - q) * salvage

    def maximum(self, n: int, m: int, i: int, with_k: bool) -> str:
        optimal = self.solution.optimal(n, m, i)
        shown = range(m + 1) if m < _MOST_TOTALS else optimal[:_MOST_TOTALS]
        sums, totals = [], []
        for j in shown:
            reward, (product, kept) = self.datum("R", n, j, i), self.kept(n, m - j)
            if product and (survival := self.datum("s", n, j, i)) != 1:
                product, kept = f"{_text(survival)} * {product}", survival * kept
            sums.append(f"{_text(reward)} + {product}" if product else _text(reward))
            totals.append(_text(reward + kept))
        others = "" if m < _MOST_TOTALS else f" for j = {shown[0]}, and no j does better"
        steps = dict.fromkeys(f"max({', '.join(parts)})" for parts in (sums, totals))
        line = " = ".join([str(self.term("V", n, m, i)), *steps, _text(self.solution.v(n, m, i))])
        if not with_k:
            return line + others
        verb = "tied" if self.solution.optimal_is_certain(n, m, i) else "perhaps tied"
        tie = f" ({verb} with {', '.join(map(str, optimal[1:]))})" if len(optimal) > 1 else ""
        return f"{line}{others}, so {self.term('k', n, m, i)} = {self.solution.k(n, m, i)}{tie}"

    def mean(self, n: int, m: int) -> str:
        nothing, *chances = map(reals.as_number, arrivals_in(self.instance, n).chances)
        product, _ = self.kept(n, m)
        parts = [f"{_text(nothing)} * {product}"] if nothing and product else []
        for i, chance in enumerate(chances, 1):
            parts.append(f"{_text(chance)} * {_text(self.solution.v(n, m, i))}")
        value = _text(self.solution.vbar(n, m))
        return f"{self.term('Vbar', n, m)} = {' + '.join(parts)} = {value}"

    def lines(self, terms: list[Term]) -> Iterator[str]:
        first, most = min(term.n for term in terms), max(term.m for term in terms)
        last = self.last
        is_short = last and (last - first + 1) * most * (len(self.targets) + 1) <= _MOST_LINES
        periods = range(first, last + 1) if last and is_short else {term.n for term in terms}
        for n in sorted(periods, reverse=True):
            prime = "'" if self.raised else ""
            yield f"Period {n}, with q{prime}_{n} = {_text(self.solution.q(n))}:"
            if not is_short and n != last and n + 1 not in periods:
                values = (_text(self.solution.vbar(n + 1, m)) for m in range(min(most, 9) + 1))
                yield f"  from the solver, Vbar{prime}({n + 1},0..) = {', '.join(values)}"
            needed = max((term.m for term in terms if term.n < n), default=0)
            follows = is_short or n - 1 in periods
            least = 0 if table_of(self.instance).salvage and n > first else 1
            greatest = min(needed, _MOST_LINES) if follows else 0
            amounts = set(range(least, greatest + 1))
            yield from self.period(n, amounts, [term for term in terms if term.n == n])

    def period(self, n: int, amounts: set[int], terms: list[Term]) -> Iterator[str]:
        means = amounts | {term.m for term in terms if term.symbol == "Vbar" and term.m}
        for m in sorted(means | {term.m for term in terms if term.i}):
            for i in self.targets:
                named = {term.symbol for term in terms if (term.m, term.i) == (m, i)}
                if named or m in means:
                    yield "  " + self.maximum(n, m, i, "k" in named)
            if m in means:
                yield "  " + self.mean(n, m)


def calculation(instance: Instance, other: Instance | None, witness: Witness) -> tuple[str, ...]:
    lines: list[str] = []
    second = raised_schedule(witness) or schedule_of((other or instance).horizon)
    sides = {False: (instance, schedule_of(instance.horizon)), True: (other or instance, second)}
    for raised, (each, schedule) in sides.items():
        cited = (term for term in cited_terms(witness) if term.symbol in SOLVED)
        if terms := [term for term in cited if term.raised == raised]:
            wanted = range(min(t.n for t in terms), max(t.n for t in terms) + 2)
            solution = solve_with(
                DEFINITION, each, schedule=schedule, wanted=None if schedule.last else wanted
            )
            lines += _Working(solution, raised).lines(terms)
    return tuple(lines)


def _mean_under_the_rule(side: Quantities, term: Term) -> str:
    _, n, m, _, _ = term

    def going_on(left: int) -> str:
        return _text(side.look_up("Wkept", n, left, 1))

    nothing = side.look_up("r", n, 0, 0)
    parts = [f"{_text(nothing)} * {going_on(m)}"] if nothing else []
    spent = [int(as_interval(side.look_up("spend", n, m, i)).lo) for i in side.targets]
    for i, j in enumerate(spent, 1):
        chance, reward, survival = (side.look_up(symbol, n, j, i) for symbol in "rRs")
        later = going_on(m - j) if survival == 1 else f"{_text(survival)} * {going_on(m - j)}"
        parts.append(f"{_text(chance)} * ({_text(reward)} + {later})")
    value = _text(side.look_up("Wbar", n, m, 1))
    return f"  j = {', '.join(map(str, spent))}, so {term} = {' + '.join(parts)} = {value}"


def rule_calculation(subject: Quantities, witness: Witness) -> Iterator[str]:
    """The values of the rule, if they are few. Each sum ends in the worth of the units kept."""
    for raised in (False, True):
        side = subject.side(raised)
        terms = [x for x in cited_terms(witness) if x.symbol in FOLLOWED and x.raised == raised]
        if not (terms and side.schedule.last):
            continue
        periods = range(side.schedule.last, min(term.n for term in terms) - 1, -1)
        amounts = range(1, max(term.m for term in terms) + 1)
        if len(periods) * len(amounts) > _MOST_LINES:
            continue
        for n in periods:
            yield f"Under the rule, period {n}, with q_{n} = {_text(side.look_up('q', n, 0, 1))}:"
            for m in amounts if n > periods[-1] else sorted({term.m for term in terms}):
                with suppress(Uncovered):  # which cannot be reached, or the claim had no value
                    yield _mean_under_the_rule(side, Term("Wbar", n, m, 0, raised))
