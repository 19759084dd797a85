"""The rules that say what a function is, at each of its arguments that occur."""

from itertools import permutations

from proofs_check.proving.kernel import formulas as f
from proofs_check.proving.tactics.fact_sets import FactSet

# By function: the rules about it, each with its names for the function's arguments.
_RULES_ABOUT = {
    "q": {"q_range": "n", "goes_on": "n"},
    "r": {"r_range": "nt"},
    "R": {"R_zero": "nij"},
    "s": {"s_range": "ij"},
    "k": {"affordable": "nmi"},
    "spend": {"spend_range": "nmi"},
    "last": {"last_period": ""},
    **{symbol: {f"of_{symbol}": "xyz"} for symbol in f.OF_NUMBERS},
}


def state_cut(facts: FactSet) -> None:
    """The q's of a cut horizon, in terms of those of the whole."""
    for (symbol, side), found in list(facts.pool.items()):
        if symbol in ("q", "reach") and f.CUT in side:
            for (period,) in list(found):
                facts.use_rule(f"cut_{symbol}", f.uncut(side), t=period)
                facts.use_rule("cut_late")


def state_definitions(facts: FactSet) -> None:
    facts.use_rule("sizes")
    state_cut(facts)
    for (symbol, side), found in list(facts.pool.items()):
        for rule, names in _RULES_ABOUT.get(symbol, {}).items():
            for arguments in list(found):
                facts.use_rule(rule, side, **dict(zip(names, arguments, strict=False)))
    state_cut(facts)
    for side in (f.FIRST, f.SECOND):
        _state_order_of_periods(facts, side)


def state_reach(facts: FactSet) -> None:
    """Its value. Most proofs need only its sign, which says whether a period exists."""
    for side in (f.FIRST, f.SECOND):
        periods = [period for (period,) in facts.pool["reach", side]]
        for period in periods:
            facts.use_rule("reach_first", side)
            facts.use_rule("reach_range", side, t=period)
            if period + 1 in periods:
                facts.use_rule("reach_next", side, n=period)
        for period, later in permutations(periods, 2):
            facts.use_rule("reach_falls", side, t=period, t2=later)


def _state_order_of_periods(facts: FactSet, side: str) -> None:
    periods = [period for (period,) in facts.pool["reach", side]]
    for period in periods:
        facts.use_rule("first_period", side, t=period)
        if facts.pool["last", side]:
            facts.use_rule("has_last", side, t=period)
    for period, later in permutations(periods, 2):
        gap = later - period
        # Of periods a fixed distance apart, the nearest are enough.
        has_one_between = gap.constant > 1 and period + 1 in periods
        if not (gap.is_constant and (gap.constant < 0 or has_one_between)):
            facts.use_rule("earlier_period", side, t=period, t2=later)
