"""Over which periods an index must run, to decide a claim on a horizon that never ends.

On a cycle of length L, suppose that period indices occur only as n + c in a term, or in
comparisons of n or n - n2 with a constant of at most C. Call two choices of indices alike at
depth d if they agree modulo L, and every gap, between two of them or to the end of the prefix,
is the same in both or above T(d) in both. With T(0) = C + 1 no comparison tells them apart, and
with T(d+1) = 2 T(d) + 2 L nor does a further quantifier. So an index with d quantifiers beneath
it need run only T(d) + L past the others. Any other claim is checked on a window, and says so.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exact import limits
from exact.language.syntax import QUANTIFIERS, RELATIONS, Node
from exact.model.schedule import Schedule
from proofs_check.claims.terms import PERIOD, linear, outlives_the_horizon, slots_of, sort_of

_FARTHEST_LOOK = 1000
_PERIODS_WITHOUT_A_PATTERN = 10


@dataclass(frozen=True)
class _Pattern:
    look_back: int
    # C, or None if no period index is compared.
    constant: int | None


def _coefficients(node: Node) -> tuple[list[Fraction], Fraction] | None:
    """Those of a sum of period indices and a constant."""
    form = linear(node)
    if form is None or len(form) == 1 or any(name[:1] not in ("n", "") for name in form):
        return None
    return sorted(x for name, x in form.items() if name and x), form[""]


@lru_cache(maxsize=256)
def _pattern(tree: Node) -> _Pattern | None:
    shifts, constants, pending = [Fraction(0)], [], [tree]
    while pending:
        node = pending.pop()
        parts = list(node.arguments[1:] if node.operation in QUANTIFIERS else node.arguments)
        if node.operation == "name" and sort_of(node.text) == PERIOD:
            return None
        if node.operation in RELATIONS:
            found = _coefficients(Node("-", node.arguments))
            if found and found[0] in ([], [1], [-1], [-1, 1]):
                constants.append(abs(found[1]))
                continue
        repeats = slots_of(node)[:1] == PERIOD and not outlives_the_horizon(node)
        if repeats and (found := _coefficients(parts[0])) and found[0] == [1]:
            shifts.append(found[1])
            del parts[0]
        pending += parts
    if max([-min(shifts), *constants]) > _FARTHEST_LOOK:
        return None
    return _Pattern(int(-min(shifts)), math.ceil(max(constants)) if constants else None)


def depth_of(node: Node) -> int:
    """How deeply quantifiers over periods nest."""
    is_one = node.operation in QUANTIFIERS and sort_of(node.arguments[0].text) == PERIOD
    inner = max(map(depth_of, node.arguments), default=0)
    return inner + 1 if is_one else inner


class PeriodRange:
    """The periods for one claim, among those that all the horizons reach.

    If `is_whole`, what holds on them holds in every period. `window` is how many were solved on
    a tail that does not repeat, and `asked` how many the user wants examined.
    """

    def __init__(
        self, tree: Node, schedules: Sequence[Schedule], window: int, asked: int | None
    ) -> None:
        ends = [schedule.last for schedule in schedules if schedule.last]
        self.is_endless = not ends
        self.is_whole = bool(ends)
        self._count = min(ends, default=window)
        self._constant: int | None = None
        if all(schedule.cycle for schedule in schedules):
            self._cycle = math.lcm(*(len(schedule.cycle) for schedule in schedules))
            self._count = max(len(schedule.prefix) for schedule in schedules) + self._cycle
            limits.PERIODS.enforce(self._count, "the two cycles realign too rarely")
            if pattern := _pattern(tree):
                self.is_whole = True
                self._constant = pattern.constant
                self._count += pattern.look_back
            else:
                self._count = asked or self._count + _PERIODS_WITHOUT_A_PATTERN

    def last(self, outer: Iterable[int], depth: int) -> int:
        """For an index with `depth` quantifiers beneath it, when others have these values."""
        if self._constant is None:
            return self._count
        gap = (self._constant + 1 + 2 * self._cycle) << depth
        return max([self._count, *outer]) + gap + self._cycle
