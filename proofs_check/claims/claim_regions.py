"""The exact set of a parameter's values at which a claim fails.

The claim is checked at one value on rational functions, noting each whose sign was looked at.
Until one of them changes sign, the check would take the same course.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import groupby
from typing import Any

from exact import limits
from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.polynomials import Polynomial
from exact.arithmetic.rational_functions import RationalFunction
from exact.arithmetic.rationals import sign_of
from exact.arithmetic.root_isolation import cells, sign_at
from exact.errors import InputError, quoted
from exact.language import function_bounds
from exact.model.hypotheses import HYPOTHESES, hypotheses
from exact.model.instance import Instance, parameters_in, table_of, written_data
from exact.progress import tracked
from exact.results.notebook import Result
from exact.sweeping.regions import Region, Sweep, decimal_range, model_of, values_of
from proofs_check.claims import terms
from proofs_check.claims.checking import read_claim
from proofs_check.claims.conjectures import from_tree
from proofs_check.claims.named_statements import HYPOTHESIS_STATEMENTS
from proofs_check.claims.paper import CLAIMS, Claim
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Outcome, Witness

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


@dataclass(frozen=True, repr=False)
class ClaimRegion(Result):
    """A largest interval, or a single point, on which a claim has one verdict.

    Attributes
    ----------
    claim : str
    verdict : {'holds', 'fails', 'undecided'}
    start, end : Algebraic
    includes_start, includes_end : bool
    vacuous : bool
        Whether it is undecided for want of anything to compare.
    """

    claim: str
    verdict: Outcome
    start: Algebraic
    end: Algebraic
    includes_start: bool
    includes_end: bool
    vacuous: bool

    def _answer(self) -> str:
        word = "vacuous" if self.vacuous else self.verdict
        return f"{word} on about {decimal_range(self)}: {self.claim}"


@dataclass(frozen=True, eq=False)
class _Watched:
    """A number that depends on the parameter, with as much arithmetic as a comparison needs."""

    function: RationalFunction
    subject: "_AtOneValue"

    def __le__(self, other: Any) -> bool:
        return self.subject.sign(self - other) <= 0

    def __ge__(self, other: Any) -> bool:
        return self.subject.sign(self - other) >= 0

    def __add__(self, other: Any) -> Any:
        return self.subject.apply("+", [self, other])

    def __sub__(self, other: Any) -> Any:
        return self.subject.apply("-", [self, other])

    def __rsub__(self, other: Any) -> Any:
        return self.subject.apply("-", [other, self])

    __radd__ = __add__

    @property
    def denominator(self) -> int:
        raise InputError("along a sweep, an index cannot depend on the parameter; use scan")


def _is_steady(instance: Instance, symbol: str) -> bool:
    """Whether a datum is written alike for every period. Only r and R can fail to be."""
    table = table_of(instance)
    return {"r": table.chances_steady, "R": table.rewards_steady}.get(symbol, 1) == 1


class _AtOneValue:
    """Stands in for a `Subject`. `watched` are the polynomials whose signs mattered."""

    periods_asked = None

    def __init__(self, region: Region, value: Algebraic) -> None:
        self.values = values_of(region)
        self.value = value
        self.watched: list[Polynomial] = []
        model = self.values.model
        self.instance = model.instance
        self.targets = range(1, len(model.instance.targets) + 1)
        self.varying = {symbol for symbol in "rR" if not _is_steady(self.instance, symbol)}
        schedule = model.parameter.shape
        if value.fraction is not None and value.fraction in model.ends:  # the horizon may end early
            _, schedule = model.parameter.at(self.instance, value.fraction)
        self.schedule = schedule

    def side(self, primed: bool) -> "_AtOneValue":
        return self

    def _number(self, function: RationalFunction) -> Any:
        return _Watched(function, self) if function.constant is None else function.constant

    def sign(self, number: Any) -> int:
        if not isinstance(number, _Watched):
            return sign_of(number)
        self.watched.append(number.function.top)
        return sign_at(number.function.top, self.value) * sign_at(
            number.function.bottom, self.value
        )

    def look_up(self, symbol: str, n: int, m: int, i: int) -> Any:
        values, n = self.values, self.values.model.parameter.shape.folded(n)
        data = values.model.data[n - 1]
        match symbol:
            case "k":
                return Fraction(values.policy[n - 1][i - 1][m])
            case "V":
                function = values.v(n, m, i, values.kept(n))
            case "Vbar":
                function = values.vbar(n)[m]
            case "U":
                function = values.kept(n)[m]
            case "q":
                function = data.q
            case "r":
                function = data.chances[i]
            case "R":
                function = data.rewards[i - 1][m]
            case "L":
                function = data.salvage[m]
            case _ if data.survival:
                function = data.survival[i - 1][m]
            case _:
                return Fraction(1)
        return self._number(function)

    def apply(self, operation: str, arguments: Sequence[Any]) -> Any:
        first, last = arguments[0], arguments[-1]
        if _Watched not in map(type, arguments):
            value = function_bounds.apply(operation, arguments)
            if isinstance(value, Fraction):
                return value
        elif operation in ("negative", "abs"):
            return 0 - first if operation == "negative" or self.sign(first) < 0 else first
        elif operation in ("min", "max"):
            return reduce(lambda x, y: x if (x <= y) == (operation == "min") else y, arguments)
        elif operation == "/" and not self.sign(last):
            raise function_bounds.Undefined
        elif operation in _ARITHMETIC:
            functions = (RationalFunction.of(getattr(x, "function", x)) for x in arguments)
            return self._number(_ARITHMETIC[operation](*functions))
        elif operation == "**" and isinstance(last, Fraction) and last.denominator == 1:
            limits.SWEPT_POWER.enforce(abs(last.numerator), "use scan")
            if last < 0 and not self.sign(first):
                raise function_bounds.Undefined
            return self._number(first.function**last.numerator)
        raise InputError(
            f"along a sweep a claim must be rational in the parameter, and {operation} is not"
        )


class _Count(Tally):
    def fail(self, describe: Callable[[], Witness]) -> None:
        self.failures = 1
        self.is_done = True


_Finding = tuple[Outcome, bool]


def _study(
    forms: Sequence[Claim], region: Region, value: Algebraic
) -> tuple[_Finding, list[Polynomial]]:
    subject: Any = _AtOneValue(region, value)
    tally = _Count()
    for form in forms:
        form.examine(subject, tally)
    outcome = "undecided" if tally.is_partial and not tally.failures else tally.outcome
    return (outcome, not tally.comparisons), subject.watched


def _pieces(
    forms: Sequence[Claim], region: Region
) -> Iterator[tuple[Algebraic, Algebraic, _Finding]]:
    points = {
        x
        for x, owns in ((region.start, region.includes_start), (region.end, region.includes_end))
        if owns
    }
    if region.start != region.end:
        for low, high, finding in cells(
            region.start, region.end, lambda x: _study(forms, region, x)
        ):
            if low == high:
                points.add(low)
            else:
                yield low, high, finding
    yield from ((point, point, _study(forms, region, point)[0]) for point in points)


def claim_regions(sweep: Sweep, claim: str) -> tuple[ClaimRegion, ...]:
    """Decide a claim at every value of a sweep's parameter.

    Parameters
    ----------
    sweep : Sweep
        From `exact.sweep`.
    claim : str
        An id, or an expression about one instance.

    Returns
    -------
    tuple of ClaimRegion
        They cover the range, in order.

    Raises
    ------
    InputError
        If the claim compares two instances, or is not rational in the parameter.
    """
    if not isinstance(sweep, Sweep):
        raise InputError(f"{quoted(sweep)} is not a Sweep; make one with exact.sweep")
    read = read_claim(claim)
    if not read.forms or terms.has_primes(*read.forms):
        raise InputError(f"{read.id} is not about one instance, so it has no verdict at one value")
    if terms.names_any([*terms.FOLLOWED, *terms.BOUNDS, "reach"], *read.forms):
        raise InputError("along a sweep, a claim cannot name a rule, a bound or reach; use scan")
    # The parts of a conjecture are judged together, as `check` does.
    forms = [from_tree(tree, tree.text) for tree in read.forms] if read.id in CLAIMS else [read]
    return _joined(read.id, forms, tracked(sweep.regions, len(sweep.regions), "checking"))


@lru_cache(maxsize=1)
def hypothesis_regions(sweep: Sweep) -> dict[str, tuple[ClaimRegion, ...]]:
    """For each hypothesis, the parts of the range on which it holds, and on which it fails."""
    first, last, model = sweep.regions[0], sweep.regions[-1], model_of(sweep)
    # The data do not depend on the policy, so one region can stand for all.
    whole = replace(first, end=last.end, includes_end=last.includes_end)
    own, found = hypotheses(sweep.instance), {}
    for name, text in HYPOTHESIS_STATEMENTS.items():
        symbol = text[0]
        is_steady = _is_steady(sweep.instance, symbol)
        is_swept = model.parameter.name in parameters_in(written_data(sweep.instance)[symbol])
        if symbol == "q" or is_swept or not is_steady:
            claim = read_claim(
                text.replace("(n,", "(1,") if is_steady and "n+1" not in text else text
            )
            found[name] = _joined(name, [claim], [whole], vacuous_holds=True)
        else:
            ends = whole.start, whole.end, whole.includes_start, whole.includes_end
            verdict: Outcome = "holds" if own.get(name, True) else "fails"
            found[name] = (ClaimRegion(name, verdict, *ends, False),)
    return found


def hypotheses_throughout(sweep: Sweep) -> dict[str, bool | None]:
    """As `exact.hypotheses`, but one is met only if it is at every value of the parameter."""
    met = {
        name: all(region.verdict == "holds" for region in regions)
        for name, regions in hypothesis_regions(sweep).items()
    }
    return {name: x for name, x in met.items() if name in HYPOTHESES or not x}


def _joined(
    name: str, forms: Sequence[Claim], regions: Iterable[Region], *, vacuous_holds: bool = False
) -> tuple[ClaimRegion, ...]:
    def finding(piece: tuple[Algebraic, Algebraic, _Finding]) -> _Finding:
        return ("holds", False) if vacuous_holds and piece[2][1] else piece[2]

    pieces = sorted((x for region in regions for x in _pieces(forms, region)), key=lambda x: x[:2])
    found = []
    for (verdict, vacuous), group in groupby(pieces, finding):
        run = list(group)
        owns = run[0][0] == run[0][1], run[-1][0] == run[-1][1]
        found.append(ClaimRegion(name, verdict, run[0][0], run[-1][1], *owns, vacuous))
    return tuple(found)
