"""A user's own claim, such as `k(n+1,m,i) <= k(n,m,i) + 1`, checked at every point."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product

from exact import limits
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import QUANTIFIERS, Node
from exact.model.instance import Instance
from exact.progress import tracked
from proofs_check.claims import terms
from proofs_check.claims.expressions import Point
from proofs_check.claims.paper import Claim
from proofs_check.claims.period_ranges import PeriodRange, depth_of
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.claims.witnesses import witness

_FARTHEST_LOOK = 1000
_WORK_FOR_EACH_NODE = 2000


def from_tree(tree: Node, text: str) -> Claim:
    # On an endless tail, enough is solved for terms like k(n+3,..) and k(50,..).
    slots = (term.arguments[0] for term in terms.terms_in(tree) if terms.slots_of(term)[0] == "n")
    reach = [sum(abs(part.value) for part in slot.walk()) for slot in slots]
    lookahead = int(min(max([1, *reach]), _FARTHEST_LOOK))
    examine, enforce_work = partial(_examine, tree), partial(_enforce_work, tree)
    return Claim(text, text, examine, lookahead, enforce_work=enforce_work, forms=(tree,))


@lru_cache(maxsize=256)
def conjecture(text: str, place: str = "claim") -> Claim:
    tree = terms.parse(text, place)
    return from_tree(tree, re.sub(r"\s*[\n\r\t]\s*", " ", text.strip()))


def _ranges(instance: Instance, periods: int) -> dict[str, range]:
    return {
        "n": range(1, periods + 1),
        "m": range(instance.units + 1),
        "i": range(1, len(instance.targets) + 1),
    }


def _cost(node: Node, ranges: Mapping[str, range]) -> int:
    inner = sum(_cost(part, ranges) for part in node.arguments)
    if node.operation in QUANTIFIERS:
        inner *= len(ranges[terms.sort_of(node.arguments[0].text)])
    return 1 + inner


def _enforce_work(tree: Node, instance: Instance, periods: int) -> None:
    ranges = _ranges(instance, periods)
    points = math.prod(len(ranges[terms.sort_of(name)]) for name in terms.free_indices(tree))
    work = points * _WORK_FOR_EACH_NODE * _cost(tree, ranges)
    limits.WORK.enforce(work, "use a smaller instance, or fewer free variables")


def _examine(tree: Node, subject: Subject, tally: Tally) -> None:
    sides = [subject.base, *([subject.side(True).base] if terms.has_primes(tree) else [])]
    window = min((len(side.periods) for side in sides if side.schedule.tail), default=0)
    periods = PeriodRange(tree, [side.schedule for side in sides], window, subject.periods_asked)
    names, count = terms.free_indices(tree), 0
    for beneath in reversed(range(sum(name[0] == "n" for name in names))):
        count = periods.last([count], depth_of(tree) + beneath)
    tally.covers_every_n = bool(count) and periods.is_endless and periods.is_whole
    tally.is_partial = bool(count) and not periods.is_whole
    _enforce_work(tree, subject.instance, max(count, periods.last([], depth_of(tree))))
    ranges = [_ranges(subject.instance, count)[terms.sort_of(name)] for name in names]
    for indices in tracked(product(*ranges), math.prod(map(len, ranges)), "checking"):
        _examine_point(tree, Point(subject, periods, dict(zip(names, indices, strict=True))), tally)
        if tally.is_done:
            break


def _is_idle(node: Node, point: Point) -> bool:
    """Whether the claim is true here only because its premises are false."""
    if node.operation == "implies":
        return point.truth(node.arguments[0]) is False or _is_idle(node.arguments[1], point)
    if node.operation == "forall":
        return all(_is_idle(node.arguments[1], inner) for inner, _ in point.cases(node))
    return node.operation == "and" and all(_is_idle(part, point) for part in node.arguments)


def idleness(node: Node) -> Node:
    """The statement that `_is_idle` tests. It has the same terms, and so the same points."""
    if node.operation == "implies":
        premise, conclusion = node.arguments
        return Node("implies", (premise, idleness(conclusion)), node.text)
    if node.operation == "forall":
        return Node("forall", (node.arguments[0], idleness(node.arguments[1])), node.text)
    if node.operation == "and":
        return Node("and", tuple(map(idleness, node.arguments)), node.text)
    zero = Node("number", (), "0")
    return Node("and", (Node("<", (zero, zero), "0 < 0"), node), f"0 < 0 and {node.text}")


def _examine_point(tree: Node, point: Point, tally: Tally) -> None:
    try:
        outcome = point.truth(tree)
        if outcome and _is_idle(tree, point):
            return
    except Undefined:
        return
    except Undecided:
        outcome = None
    tally.comparisons += 1
    # A claim without n speaks of whichever periods it names.
    own = [value for name, value in point.at.items() if name[0] == "n"]
    tally.periods.update(own or point.periods_read)
    if outcome is None:
        tally.undecided += 1
    elif outcome:
        tally.tight += 0 in point.gaps
        for gap in point.gaps:
            if isinstance(gap, Fraction):
                tally.near(abs(gap))
    else:
        tally.fail(partial(witness, tree, point))
