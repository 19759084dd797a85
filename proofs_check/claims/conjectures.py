"""A user's own claim, such as `k(n+1,m,i) <= k(n,m,i) + 1`, checked at every point.

It holds if no point breaks it and some point puts it to the test. On an endless horizon the points
are those of `PeriodRange`, and the tally says whether they stand for all.
"""

import math
import re
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product, takewhile

from exact.arithmetic.intervals import negation
from exact.language.syntax import Node
from exact.progress import tracked
from proofs_check.claims import terms
from proofs_check.claims.costs import enforce_work, work_to_examine
from proofs_check.claims.expressions import Evaluation
from proofs_check.claims.meaning import conjuncts, where_tested
from proofs_check.claims.paper import Claim
from proofs_check.claims.period_ranges import PeriodRange, depth_of
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.claims.witnesses import witness

_FARTHEST_LOOK = 1000


def _periods_ahead(term: Node) -> int:
    """At most how far past n a term reads."""
    numbers = sum((abs(part.value) for part in term.arguments[0].walk()), Fraction(0))
    return int(numbers) + terms.VOCABULARY[terms.symbol_of(term)].periods_ahead


def from_tree(tree: Node, text: str) -> Claim:
    # On an endless tail, enough is solved for terms like k(n+3,..) and k(50,..).
    timed = (term for term in terms.terms_in(tree) if terms.slots_of(term)[0] == terms.PERIOD)
    lookahead = min(max([1, *map(_periods_ahead, timed)]), _FARTHEST_LOOK)
    examine, work = partial(_examine, tree), partial(work_to_examine, tree)
    return Claim(text, text, examine, lookahead, work=work, forms=conjuncts(tree))


@lru_cache(maxsize=256)
def conjecture(text: str, place: str = "claim", parameters: terms.ParameterNames = ()) -> Claim:
    tree = terms.parse(text, place, parameters)
    return from_tree(tree, re.sub(r"\s*[\n\r\t]\s*", " ", text.strip()))


def _examine(tree: Node, subject: Subject, tally: Tally) -> None:
    """`A and B` has the verdict of A and B apart, even if they are never tested at one point."""
    parts, before = conjuncts(tree), (tally.comparisons, tally.tight)
    # A part without primes runs over periods that the second instance may not reach.
    is_apart = len(set(map(terms.has_primes, parts))) > 1
    untested = set() if is_apart else _examine_points(tree, subject, tally)
    if is_apart or (parts[1:] and not untested and tally.comparisons == before[0]):
        coverage = []
        for part in takewhile(lambda _: not tally.is_done, parts):
            untested |= _examine_points(part, subject, tally)
            coverage.append(tally.is_partial)
        tally.is_partial = any(coverage)
        tally.covers_every_n &= not tally.is_partial
    if untested and not (tally.failures or tally.undecided):
        tally.comparisons, tally.tight = before


def periods_for(tree: Node, subject: Subject) -> PeriodRange:
    sides = [subject, subject.side(True)] if terms.has_primes(tree) else [subject]
    follows_a_rule = terms.names_any(terms.FOLLOWED, tree)
    schedules = [side.rule_schedule if follows_a_rule else side.schedule for side in sides]
    windows = (
        len(side.base.periods) if side.schedule.tail else side.window
        for side, schedule in zip(sides, schedules, strict=True)
        if schedule.tail
    )
    return PeriodRange(tree, schedules, min(windows, default=0), subject.periods_asked)


def _examine_points(tree: Node, subject: Subject, tally: Tally) -> set[Node]:
    """Count the claim at each point. Returns those of its conjuncts that none has tested."""
    periods = periods_for(tree, subject)
    names, count = terms.free_indices(tree), 0
    for beneath in reversed(range(sum(terms.sort_of(name) == terms.PERIOD for name in names))):
        count = periods.last([count], depth_of(tree) + beneath)
    tally.covers_every_n = bool(count) and periods.is_endless and periods.is_whole
    tally.is_partial = bool(count) and not periods.is_whole
    farthest = max(count, periods.last([], depth_of(tree)))
    enforce_work(work_to_examine(tree, subject.instance, farthest))
    by_sort = terms.index_ranges(subject.instance.units, len(subject.targets), count)
    ranges = [by_sort[terms.sort_of(name)] for name in names]
    untested = set(conjuncts(tree))
    for indices in tracked(product(*ranges), math.prod(map(len, ranges)), "checking"):
        point = Evaluation(subject, periods, dict(zip(names, indices, strict=True)))
        _examine_point(tree, point, tally)
        if untested:
            untested = {part for part in untested if point.meets(where_tested(part)) is False}
        if tally.is_done:
            break
    return untested


def _examine_point(tree: Node, point: Evaluation, tally: Tally) -> None:
    outcome = negation(point.has(tree, False))
    if outcome and point.meets(where_tested(tree)) is False:
        return
    tally.comparisons += 1
    # A claim without n speaks of whichever periods it names.
    own = [value for name, value in point.at.items() if terms.sort_of(name) == terms.PERIOD]
    tally.periods.update(own or point.periods_read)
    if outcome is None:
        tally.undecided += 1
    elif outcome:
        if 0 in point.gaps:
            tally.tight += 1
        for gap in point.gaps:
            if isinstance(gap, Fraction):
                tally.near(abs(gap))
    else:
        tally.fail(partial(witness, tree, point))
