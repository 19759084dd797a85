"""Lemma 3 and Theorem 2 decided along the whole range of a sweep."""

from fractions import Fraction
from functools import cache, partial
from itertools import groupby, pairwise, product

from exact.arithmetic.algebraic import Algebraic, between, rational
from exact.arithmetic.intervals import as_interval
from exact.arithmetic.rationals import to_text
from exact.errors import InputError, quoted
from exact.model.horizon import horizon_of
from exact.model.schedule import schedule_of
from exact.progress import tracked
from exact.sweeping.regions import Change, Region, Sweep, model_of, values_of
from proofs_check.claims.claim_regions import hypotheses_throughout
from proofs_check.claims.paper import CLAIMS
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Check, Side, Term, Witness


def _condition(region: Region, low: object, high: object) -> str:
    return f"with {values_of(region).model.symbol} = {low} raised to {high}"


def _falling_increment(region: Region, n: int, m: int, low: Algebraic, high: Algebraic) -> Witness:
    """The numbers come from the definition solver, and not from the polynomials."""
    first = between(low, high)
    second = between(rational(first), high)
    sides = []
    for value, raised in ((first, False), (second, True)):
        solution = values_of(region).model.solve(value)
        label = f"{Term('Vbar', n, m + 1, 0, raised)} - {Term('Vbar', n, m, 0, raised)}"
        sides.append(Side(label, as_interval(solution.vbar(n, m + 1) - solution.vbar(n, m)).lo))
    if as_interval(sides[0].value).lo <= as_interval(sides[1].value).lo:
        raise AssertionError("the definition solver does not confirm that the increment falls")
    horizon = horizon_of(schedule_of(solution))
    condition = _condition(region, to_text(first), to_text(second))
    return Witness(sides[0], "<=", sides[1], {"n": n, "m": m}, True, horizon, condition)


def _lemma3(sweep: Sweep, tally: Tally) -> None:
    """Values are continuous in a, so it is enough that no derivative is negative in any region."""
    from exact.arithmetic.polynomials import to_flint
    from exact.arithmetic.root_isolation import Gap

    @cache
    def gap(first: int, last: int) -> tuple[Gap, object]:
        low, high = regions[first].start, regions[last].end
        return Gap(low, high), to_flint(between(low, high)) if first == last else gap(first, first)[
            1
        ]

    regions = [region for region in sweep.regions if region.start != region.end]
    rows = [values_of(region) for region in tracked(regions, len(regions), "evaluating")]
    states = list(product(model_of(sweep).affected, range(sweep.instance.units)))
    suspects = []
    for n, m in tracked(states, len(states), "checking"):
        tally.periods.add(n)
        # Neighbouring regions often share an increment, and then share its test.
        pairs = [values.vbar(n)[m : m + 2] for values in rows]
        for (less, more), group in groupby(range(len(rows)), pairs.__getitem__):
            places, slope = list(group), (more - less).slope()
            tally.comparisons += len(places)
            if slope.is_zero():
                tally.tight += len(places)
            whole, inside = gap(places[0], places[-1])
            if slope(inside) < 0 or any(whole.roots(slope)):
                suspects += [(at, n, m, slope) for at in places]
    for at, n, m, slope in sorted(suspects, key=lambda suspect: suspect[:3]):
        own = gap(at, at)[0]
        for low, high in pairwise([own.low, *sorted(own.roots(slope)), own.high]):
            if slope(to_flint(between(low, high))) < 0:
                tally.fail(partial(_falling_increment, regions[at], n, m, low, high))
                break


def _inside(region: Region) -> Algebraic:
    return (
        region.start if region.start == region.end else rational(between(region.start, region.end))
    )


def _rising_k(before: Region, after: Region, change: Change) -> Witness:
    n, m, i, old, new = change
    low, high, model = _inside(before), _inside(after), values_of(after).model
    strict, horizon = None, None
    if low.fraction is not None and high.fraction is not None:
        base, raised = model.solve(low.fraction), model.solve(high.fraction)
        if (base.k(n, m, i), raised.k(n, m, i)) != (old, new):
            raise AssertionError("the definition solver does not confirm that k rises")
        strict, horizon = new > max(base.optimal(n, m, i)), horizon_of(schedule_of(raised))
    left = Side(str(Term("k", n, m, i, True)), Fraction(new))
    right = Side(str(Term("k", n, m, i)), Fraction(old))
    at = {"n": n, "m": m, "i": i}
    return Witness(left, "<=", right, at, strict, horizon, _condition(after, low, high))


def _theorem2(sweep: Sweep, tally: Tally) -> None:
    """k is constant on each region, so it can rise only from one to the next."""
    affected = model_of(sweep).affected
    states = len(affected) * len(sweep.instance.targets) * (sweep.instance.units + 1)
    tally.periods.update(affected)
    tally.comparisons = states * len(sweep.regions)
    tally.tight = tally.comparisons - sum(len(region.changes) for region in sweep.regions)
    for before, after in pairwise(sweep.regions):
        for change in after.changes:
            if change.after > change.before:
                tally.fail(partial(_rising_k, before, after, change))


def check_sweep(sweep: Sweep) -> Check:
    """Decide `lemma3` and `theorem2` for every two values of a sweep's parameter.

    Parameters
    ----------
    sweep : Sweep
        From `exact.sweep`.

    Returns
    -------
    Check

    Raises
    ------
    InputError
        If it is no sweep of a q.
    """
    if not isinstance(sweep, Sweep):
        raise InputError(f"{quoted(sweep)} is not a Sweep; make one with exact.sweep")
    if model_of(sweep).parameter.periods is None:
        raise InputError("lemma3 and theorem2 speak of raising q; vary then, discount or one q")
    tallies = {"lemma3": Tally(), "theorem2": Tally()}
    _lemma3(sweep, tallies["lemma3"])
    _theorem2(sweep, tallies["theorem2"])
    for tally in tallies.values():
        tally.covers_every_n = model_of(sweep).is_tail
    verdicts = tuple(tally.verdict(name, CLAIMS[name].statement) for name, tally in tallies.items())
    family = f"{sweep.parameter} from every value in its range to every larger one"
    return Check(sweep.instance, "exact", hypotheses_throughout(sweep), verdicts, family)
