"""`sweep`: every range of a parameter on which one policy is optimal."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING

from exact import limits
from exact.arithmetic.algebraic import rational
from exact.arithmetic.rationals import NumberLike
from exact.errors import InputError
from exact.model.arguments import require_instance
from exact.model.hypotheses import is_concave as has_concave_rewards
from exact.model.instance import Instance, has_rational_data, table_of
from exact.progress import tracked
from exact.sweeping.parameters import Parameter, read_parameter
from exact.sweeping.regions import Region, Sweep, changes

if TYPE_CHECKING:
    from exact.sweeping.policy_values import Model

_NEAR_0, _NEAR_1 = Fraction(1, 1000), Fraction(999, 1000)


def _enforce_work(instance: Instance, parameter: Parameter, regions: int, is_concave: bool) -> None:
    """A region has a few polynomials for each unit if the data are concave, else one for each j."""
    units, periods = (
        instance.units,
        parameter.listed if parameter.periods is None else parameter.periods,
    )
    affected = periods.stop - 1
    degree = (
        units * len(parameter.shape.cycle)
        if affected > len(parameter.shape.prefix)
        else len(periods)
    )
    totals = len(instance.targets) * (units + 1) * (units + 2) / 2
    polynomials = min(totals, (len(instance.targets) + 3) * units) if is_concave else totals
    each_region = polynomials * affected * (15_000 + 150 * degree**2)
    each_region += totals * len(parameter.listed) * 100
    limits.WORK.enforce(regions * each_region, "use fewer units, targets or periods")


def _expected_regions(model: "Model") -> int:
    """An estimate of their number, since mostly one k moves by one at each breakpoint."""
    low, high = model.parameter.low, model.parameter.high
    moves = changes(*(model.policy(low + (high - low) * x) for x in (_NEAR_0, _NEAR_1)))
    return 1 + sum(abs(change.after - change.before) for change in moves)


def sweep(instance: Instance, vary: str, *, span: Sequence[NumberLike] | None = None) -> Sweep:
    """Find every range of a parameter on which one policy is optimal.

    Parameters
    ----------
    instance : Instance
        The instance.
    vary : str
        A parameter on which the data depend rationally; "then"; "discount"; or one q, as "q2".
    span : (NumberLike, NumberLike), optional
        The range, by default from 0 to 1. An end at which the horizon never ends is left out.

    Returns
    -------
    Sweep

    Raises
    ------
    InputError
        If that cannot be varied, or the other data are irrational.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> print(sweep(coin, "discount").own_region)
    [0, 1]
    """
    from exact.sweeping.partition import Piece, pieces
    from exact.sweeping.policy_values import Model

    require_instance(instance)
    parameter = read_parameter(instance, vary, span)
    _enforce_work(
        instance, parameter, 1, True
    )  # before the rewards are tabled, which may take long
    if not has_rational_data(instance, parameter.shape):
        raise InputError(
            "a sweep needs rational rewards and a finite, constant or cyclic horizon; "
            "round the formulas to fractions"
        )
    model = Model(instance, parameter)
    expected = _expected_regions(model)
    is_concave = bool(has_concave_rewards(instance)) and not table_of(instance).survival
    _enforce_work(instance, parameter, expected, is_concave)
    found = sorted(tracked(pieces(model), 2 * expected, "sweeping"), key=lambda piece: piece[:2])
    for value in model.ends:
        # At an end the horizon may be shorter, and no k of a lost period may count as a change.
        reached, end, is_low = model.policy(value), rational(value), value == parameter.low
        piece = Piece(end, end, reached + found[0 if is_low else -1].policy[len(reached) :])
        found.insert(0 if is_low else len(found), piece)
    regions: list[Region] = []
    for policy, group in groupby(found, lambda piece: piece.policy):
        run = list(group)
        closed = (piece.start == piece.end for piece in (run[0], run[-1]))
        moved = tuple(changes(regions[-1]._policy, policy)) if regions else ()
        regions.append(
            Region(run[0].start, run[-1].end, next(closed), next(closed), moved, policy, model)
        )
    return Sweep(instance, parameter.name, parameter.own_value, parameter.listed, tuple(regions))
