"""A user's own claim, such as `k(n+1,m,i) <= k(n,m,i) + 1`, checked at every point."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product

from exact import limits
from exact.errors import Located
from exact.language import syntax
from exact.language.function_bounds import Undecided, Undefined
from exact.language.syntax import RELATIONS, Node
from exact.model.instance import Instance
from exact.progress import tracked
from proofs_check.claims.expressions import ARITIES, TERMS, Point
from proofs_check.claims.paper import Claim
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Side, Term, Witness

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_FARTHEST_LOOK = 1000
_PERIODS_WITHOUT_A_PATTERN = 10
_WORK_FOR_EACH_NODE = 2000
_MOST_TIE_BREAKS = 10_000


def parse(text: str) -> Node:
    with Located("claim"):
        return syntax.parse(text, ("n", "m", "i", "j", "M"), ARITIES, statement=True)


@lru_cache(maxsize=256)
def conjecture(text: str) -> Claim:
    tree = parse(text)
    # On an endless tail, enough is solved for terms like k(n+3,..) and k(50,..).
    reach = [
        sum(abs(part.value) for part in slot.walk() if part.operation == "number")
        for slot in _period_slots(tree)
    ]
    lookahead = int(min(max([1, *reach]), _FARTHEST_LOOK))
    line = re.sub(r"\s*[\n\r\t]\s*", " ", text.strip())
    examine = partial(_examine, tree, _look_back(tree))
    return Claim(line, line, examine, lookahead, enforce_work=partial(_enforce_work, tree))


def _period_slots(tree: Node) -> list[Node]:
    return [node.arguments[0] for node in tree.walk() if TERMS.get(node.operation, "")[:1] == "n"]


def _shift(slot: Node) -> Fraction | None:
    """c, if the slot is n + c."""
    if slot.operation == "name":
        return Fraction(0) if slot.text == "n" else None
    if slot.operation in ("+", "-"):
        left, right = slot.arguments
        if slot.operation == "+" and left.operation == "number":
            left, right = right, left
        if (left.operation, left.text, right.operation) == ("name", "n", "number"):
            return right.value if slot.operation == "+" else -right.value
    return None


def _look_back(tree: Node) -> int | None:
    """How far before n the claim reads, if n occurs only as a period n + c; else None.

    Only such a claim repeats with a cycle, once all that it reads lies in the cycle.
    """
    shifts = [shift for slot in _period_slots(tree) if (shift := _shift(slot)) is not None]
    uses = sum(node.operation == "name" and node.text == "n" for node in tree.walk())
    farthest = -min([Fraction(0), *shifts])
    return int(farthest) if uses == len(shifts) and farthest <= _FARTHEST_LOOK else None


def free_ranges(tree: Node, periods: range, units: int, targets: int) -> dict[str, range]:
    ranges = {
        "n": periods,
        "m": range(units + 1),
        "i": range(1, targets + 1),
        "j": range(units + 1),
    }
    return {name: values for name, values in ranges.items() if name in tree.names()}


def _enforce_work(tree: Node, instance: Instance, periods: int) -> None:
    ranges = free_ranges(tree, range(periods), instance.units, len(instance.targets))
    work = math.prod(map(len, ranges.values())) * _WORK_FOR_EACH_NODE * len(list(tree.walk()))
    limits.WORK.enforce(work, "use a smaller instance, or fewer free variables")


def _examine(tree: Node, look_back: int | None, subject: Subject, tally: Tally) -> None:
    count = len(subject.base.periods)
    if subject.base.schedule.cycle and look_back is None:
        count = subject.periods_asked or count + _PERIODS_WITHOUT_A_PATTERN
    elif subject.base.schedule.cycle and look_back is not None:
        count += look_back
        tally.covers_every_n = "n" in tree.names()
    _enforce_work(tree, subject.instance, count)
    ranges = free_ranges(tree, range(1, count + 1), subject.instance.units, len(subject.targets))
    points = math.prod(map(len, ranges.values()))
    for indices in tracked(product(*ranges.values()), points, "checking"):
        _examine_point(tree, Point(subject, dict(zip(ranges, indices, strict=True))), tally)


def _is_idle(node: Node, point: Point) -> bool:
    """Whether the claim is true here only because its premises are false."""
    if node.operation == "implies":
        return point.truth(node.arguments[0]) is False or _is_idle(node.arguments[1], point)
    return node.operation == "and" and all(_is_idle(part, point) for part in node.arguments)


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
    tally.periods.update([point.at["n"]] if "n" in point.at else point.periods_read)
    if outcome is None:
        tally.undecided += 1
    elif outcome:
        tally.tight += 0 in point.gaps
        for gap in point.gaps:
            if isinstance(gap, Fraction):
                tally.near(abs(gap))
    else:
        tally.fail(partial(_witness, tree, point))


def _culprit(node: Node, wanted: bool, point: Point) -> tuple[Node, bool]:
    """A comparison inside `node` whose outcome keeps it from being as wanted."""
    if node.operation in RELATIONS:
        return node, wanted
    if node.operation == "not":
        return _culprit(node.arguments[0], not wanted, point)
    if node.operation == "implies":
        premise, conclusion = node.arguments
        if point.truth(conclusion) is (not wanted):
            return _culprit(conclusion, wanted, point)
        return _culprit(premise, not wanted, point)
    part = next(part for part in node.arguments if point.truth(part) is (not wanted))
    return _culprit(part, wanted, point)


def _witness(tree: Node, point: Point) -> Witness:
    comparison, wanted = _culprit(tree, True, point)
    left, right = (Side(point.label(side), point.number(side)) for side in comparison.arguments)
    indices = ", ".join(f"{name} = {value}" for name, value in point.at.items())
    return Witness(
        left,
        comparison.operation if wanted else _OPPOSITES[comparison.operation],
        right,
        point.at,
        _survives_ties(tree, point),
        condition=f"at {indices}" if indices else "",
        _terms=point.terms(tree),
    )


class _Unchosen(Exception):
    """The claim reads a k for which no j has been chosen yet."""


def _chosen(choices: Mapping[Term, int], term: Term) -> int:
    if term not in choices:
        raise _Unchosen(term)
    return choices[term]


def _survives_ties(tree: Node, point: Point) -> bool | None:
    """Whether the claim is false here for every choice of an optimal j in place of each k."""
    pending: list[tuple[dict[Term, int], bool]] = [({}, True)]
    survives: bool | None = True
    for _ in range(_MOST_TIE_BREAKS):
        if not pending:
            return survives
        choices, all_optimal = pending.pop()
        try:
            outcome = Point(point.subject, point.at, partial(_chosen, choices)).truth(tree)
        except _Unchosen as unchosen:
            (term,) = unchosen.args
            optimal, certain = point.subject.base.period(term.n).choices(term.m, term.i - 1)
            pending += [({**choices, term: j}, all_optimal and certain) for j in optimal]
            continue
        except Undefined:
            outcome = True
        except Undecided:
            outcome = None
        if outcome and all_optimal:
            return False
        if outcome is not False:
            survives = None
    return None
