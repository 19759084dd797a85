"""A type of target: its chance to appear, and what spending on it earns."""

import copy
import json
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact.arithmetic import reals
from exact.arithmetic.intervals import Number
from exact.arithmetic.rationals import NumberLike, brief, to_integer
from exact.arithmetic.real_expressions import Real, Scalar
from exact.errors import InputError, Located, UnknownName, quoted
from exact.language import formulas
from exact.language.formulas import (
    NO_PARAMETERS,
    Entry,
    Formula,
    Parameters,
    is_list,
    value_of,
    written,
)
from exact.language.keys import read_keys, read_tables
from exact.model.formula_tails import checked_probability
from exact.model.listings import Listing, read_listing
from exact.model.rounding import scaled_to_one
from exact.model.schedule import ZERO

_ONE = Fraction(1)
_PLAINEST_ROUNDED = 100  # rows of smaller denominators are not worth summing
KEYS = ("name", "probability", "rewards", "survival")


@dataclass(frozen=True, init=False, repr=False)
class Target:
    """A type of target: its chance to appear in a period, and what spending on it does.

    Past the end of any list its last value holds. A formula may name the parameters of the instance
    that the target joins, and is then checked there.

    Parameters
    ----------
    probability : NumberLike, or iterable of NumberLike
        r_i: a number, a list by period, or a formula in n.
    rewards : iterable or str
        R(0), R(1), ...; a list of such lists by period; or a formula in j and n.
    name : str, optional
        It may then stand for the target's number.
    survival : NumberLike, or iterable of NumberLike
        The chance to go on after spending j: a number, a list from j = 0, or a formula in j.

    Raises
    ------
    InputError
        If the probability is outside [0, 1], or R(0) is not 0.

    Examples
    --------
    >>> Target("1/2", "sqrt(j)", name="small")
    Target(name='small', probability='1/2', rewards='sqrt(j)')
    """

    _probability: Listing
    # One listing for each period, of which the last holds from there on.
    _rewards: tuple[Listing, ...]
    name: str | None
    _survival: Listing
    # The keys as they were given, until an instance supplies the parameters that they name.
    _pending: str | None

    def __init__(
        self,
        probability: Iterable[NumberLike] | NumberLike,
        rewards: Iterable[NumberLike] | Iterable[Iterable[NumberLike]] | NumberLike,
        name: str | None = None,
        *,
        survival: Iterable[NumberLike] | NumberLike = _ONE,
    ) -> None:
        given = map(_as_list, (probability, rewards, survival))
        keys = dict(zip(("probability", "rewards", "survival"), given, strict=True), name=name)
        try:
            self._read(keys, NO_PARAMETERS)
        except UnknownName:
            self._read({"probability": 0, "rewards": 0, "name": name}, NO_PARAMETERS)
            object.__setattr__(self, "_pending", json.dumps(keys, default=_number_text))

    def _read(self, keys: Mapping[str, Any], parameters: Parameters) -> None:
        with Located("probability"):
            chances = read_listing(keys["probability"], "n", parameters)
            for entry in chances if isinstance(chances, tuple) else [chances]:
                if not (isinstance(entry, Formula) and entry.variables):
                    _checked_chance(entry)
        with Located("rewards"):
            rewards = _read_rewards(keys["rewards"], parameters)
        with Located("survival"):
            survival = read_listing(keys.get("survival", _ONE), "j", parameters)
        with Located("name"):
            name = read_name(keys.get("name"))
        vars(self).update(
            _probability=chances, _rewards=rewards, name=name, _survival=survival, _pending=None
        )

    @property
    def probability(self) -> Number:
        """r_i, enclosed if it is irrational; if it varies, its value in period 1."""
        return reals.as_number(chance_in(self._alone(), 1))

    @property
    def rewards(self) -> tuple[Number, ...] | str:
        """R(0), R(1), ... as listed, or else the formula; if lists vary, that of period 1."""
        listing = listings_of(self._alone(), 1)[1]
        if not isinstance(listing, tuple):
            return str(written(listing))
        return tuple(reals.as_number(value_of(entry)) for entry in listing)

    def reward(self, j: int, n: int = 1) -> Number:
        """What spending j units earns in period n, enclosed if it is irrational."""
        j, n = to_integer(j, "j", least=0), to_integer(n, "period", least=1)
        listing = listings_of(self._alone(), n)[1]
        entry = formulas.held(listing, j) if isinstance(listing, tuple) else listing
        return reals.as_number(value_of(entry, j=j, n=n))

    def _alone(self) -> "Target":
        """It, read without an instance. That fails if it waits for some parameter."""
        return _settled(self, NO_PARAMETERS) if self._pending else self

    def to_dict(self) -> dict[str, object]:
        """The keys of the `[[targets]]` table that gives this target."""
        keys = {"name": self.name, "probability": written(self._probability)}
        keys["rewards"] = written(self._rewards if self._rewards[1:] else self._rewards[0])
        keys |= {"survival": written(self._survival)} | json.loads(self._pending or "{}")
        return {key: x for key, x in keys.items() if x is not None and (key, x) != ("survival", 1)}

    def __repr__(self) -> str:
        return f"Target({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"


def _as_list(value: Any) -> Any:
    if type(value) in (tuple, list) and (not value or type(value[-1]) is Fraction):
        return value
    return list(map(_as_list, value)) if is_list(value) else value


def _number_text(value: Any) -> object:
    return written(value) if isinstance(value, Fraction) else str(value)


def _checked_chance(entry: Entry, n: int = 1) -> Scalar:
    chance = value_of(entry, n=n)
    if isinstance(chance, Real):
        return checked_probability(chance, "it")
    if not 0 <= chance.numerator <= chance.denominator:
        raise InputError(f'{brief(chance)} is outside [0, 1]; write a percentage as "80%"')
    return chance


def _starting_at_zero(listing: Listing) -> Listing:
    first = listing[0] if isinstance(listing, tuple) else listing
    if reals.sign(value_of(first, n=1, j=0)) == 0:
        return (ZERO,) if isinstance(listing, Fraction) else listing
    if isinstance(listing, tuple):
        raise InputError(
            f"the list starts with {quoted(written(first))}, but it starts at R(0), which must "
            "be 0. If the list is meant to start at R(1), put a 0 in front. If its first entry is "
            "earned in every period with this target, whatever is spent and even once the units "
            "are gone, subtract it from every entry; in the paper's model, add it back to the "
            "value, times the chance of each such period. That does not hold for a cost that stops "
            "at the sale: for one unit, a cost c of each period unsold and a constant q < 1, use "
            "salvage = [0, -c/(1-q)] and leave the cost out of the rewards"
        )
    raise InputError(
        f"{quoted(written(first))} is not 0 at j = 0, but R(0) must be 0; "
        "give a list like [0, 5], or a formula in j that starts at 0"
    )


def _read_rewards(value: Any, parameters: Parameters) -> tuple[Listing, ...]:
    if is_list(value) and not value:
        raise InputError(
            "the list is empty, but it starts at R(0), which must be 0; put a 0 in front"
        )
    if not (is_list(value) and is_list(value[0])):
        return (_starting_at_zero(read_listing(value, "jn", parameters)),)
    periods = []
    for n, listed in enumerate(value, 1):
        with Located(f"period {n}"):
            periods.append(_starting_at_zero(formulas.read_list(listed, parameters) or (ZERO,)))
    return tuple(periods)


def read_name(name: object) -> str | None:
    if name is None:
        return None
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{quoted(name)} is not a name; give some text in quotes, or leave it out")
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in name):
        raise InputError(f"{quoted(name)} holds a control character; keep a name to one plain line")
    return unicodedata.normalize("NFC", name.strip())


def listings_of(target: Target, n: int) -> tuple[Entry, Listing, Listing]:
    """The probability, the rewards and the survival of period n, as they were written."""
    chances = target._probability
    chance = formulas.held(chances, n - 1) if isinstance(chances, tuple) else chances
    return chance, formulas.held(target._rewards, n - 1), target._survival


def chance_in(target: Target, n: int) -> Scalar:
    return _checked_chance(listings_of(target, n)[0], n)


def _settled(target: Target | Mapping[str, object], parameters: Parameters) -> Target:
    """The target with the instance's own values for the parameters that it names."""
    if isinstance(target, Target):
        if not target._pending and not any(x.named for x in formulas.formulas_in(parts_of(target))):
            return target
        target = target.to_dict()
    keys = read_keys(target, KEYS, ("probability", "rewards"))
    read = Target.__new__(Target)
    read._read({key: _as_list(x) for key, x in keys.items()}, parameters)
    return read


def parts_of(target: Target) -> tuple[Listing, tuple[Listing, ...], Listing]:
    """The probability, the rewards by period, and the survival."""
    return target._probability, target._rewards, target._survival


def read_targets(
    given: Iterable[Target | Mapping[str, object]], parameters: Parameters
) -> tuple[Target, ...]:
    targets = []
    for number, each in enumerate(read_tables(given, "targets"), 1):
        with Located(f"target {number}"):
            targets.append(_settled(each, parameters))
    require_distinct([target.name for target in targets], "target")
    return tuple(targets)


def require_distinct(names: Iterable[str | None], what: str) -> None:
    seen = set()
    for number, name in enumerate(names, 1):
        if name is not None and name in seen:
            raise InputError(f"{what} {number}: the name {quoted(name)} is used twice; rename one")
        seen.add(name)


def derived_target(
    name: str | None, chances: Sequence[Entry], rewards: Sequence[tuple[Entry, ...]]
) -> Target:
    """From lists by period that a reduction has made, which are known to be valid."""
    target = Target.__new__(Target)
    vars(target).update(
        name=name,
        _probability=tuple(chances) if any(x != chances[0] for x in chances) else chances[0],
        _rewards=tuple(rewards if any(x != rewards[0] for x in rewards) else rewards[:1]),
        _survival=_ONE,
        _pending=None,
    )
    return target


def without_rounding_excess(targets: tuple[Target, ...]) -> tuple[Target, ...]:
    """The targets, with listed probabilities that only rounding has pushed past 1 scaled down."""
    listings = [x if isinstance(x := t._probability, tuple) else (x,) for t in targets]
    rows: Any = [row for row in listings if not any(formulas.formulas_in(row))]
    if len(rows) < len(targets) or not any(
        x.denominator > _PLAINEST_ROUNDED for row in rows for x in row
    ):
        return targets
    periods = [[formulas.held(row, n) for row in rows] for n in range(max(map(len, rows)))]
    if (scaled := scaled_to_one(periods, "the targets' probabilities")) == periods:
        return targets
    mended = tuple(map(copy.copy, targets))
    for target, row in zip(mended, zip(*scaled, strict=True), strict=True):
        vars(target).update(_probability=row if row[1:] else row[0])
    return mended
