"""A type of target: its chance to appear, and what spending on it earns."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from exact import limits
from exact.arithmetic import reals
from exact.arithmetic.rationals import NumberLike, approximate, brief
from exact.arithmetic.real_expressions import Scalar
from exact.errors import InputError, Located, quoted
from exact.language import formulas
from exact.language.formulas import Entry, Formula, is_list, value_of, written
from exact.language.keys import read_keys
from exact.model.schedule import ZERO
from exact.progress import tracked


@dataclass(frozen=True, init=False, repr=False)
class Target:
    """A type of target: its chance to appear in a period, and what spending on it earns.

    Parameters
    ----------
    probability : NumberLike
        r_i.
    rewards : iterable of NumberLike, or str
        R(0), R(1), ..., whose last value holds past the end; or a formula in j.
    name : str, optional
        It may then stand for the target's number.

    Raises
    ------
    InputError
        If the probability is outside [0, 1], or R(0) is not 0.

    Examples
    --------
    >>> Target("1/2", "sqrt(j)", name="small")
    Target(name='small', probability='1/2', rewards='sqrt(j)')
    """

    probability: Fraction
    _rewards: Formula | tuple[Entry, ...]
    name: str | None

    def __init__(
        self,
        probability: NumberLike,
        rewards: Iterable[NumberLike] | NumberLike,
        name: str | None = None,
    ) -> None:
        with Located("probability"):
            chance = formulas.read_rational(probability)
            if not 0 <= chance.numerator <= chance.denominator:
                raise InputError(f'{brief(chance)} is outside [0, 1]; write a percentage as "80%"')
        object.__setattr__(self, "probability", chance)
        with Located("rewards"):
            object.__setattr__(self, "_rewards", _read_rewards(rewards))
        with Located("name"):
            object.__setattr__(self, "name", _read_name(name))

    def to_dict(self) -> dict[str, object]:
        """The keys of the `[[targets]]` table that gives this target."""
        named = {} if self.name is None else {"name": self.name}
        return {
            **named,
            "probability": written(self.probability),
            "rewards": written(self._rewards),
        }

    def __repr__(self) -> str:
        return f"Target({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"


def _read_rewards(value: object) -> Formula | tuple[Entry, ...]:
    if is_list(value):
        listed = formulas.read_list(value)
        if not listed or reals.sign(value_of(listed[0])) != 0:
            start = f"starts with {quoted(written(listed[0]))}" if listed else "is empty"
            raise InputError(
                f"the list {start}, but it starts at R(0), which must be 0; put a 0 in front"
            )
        return listed
    entry = formulas.read_entry(value, "j")
    if isinstance(entry, Formula) and reals.sign(entry.at(0)) == 0:
        return entry
    if entry == 0:
        return (ZERO,)
    raise InputError(
        f"{quoted(written(entry))} is not 0 at j = 0, but R(0) must be 0; "
        "give a list like [0, 5], or a formula in j that starts at 0"
    )


def _read_name(name: object) -> str | None:
    if name is None:
        return None
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{quoted(name)} is not a name; give some text in quotes, or leave it out")
    if any(unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") for c in name):
        raise InputError(f"{quoted(name)} holds a control character; keep a name to one plain line")
    return unicodedata.normalize("NFC", name.strip())


def reward_row(target: Target, units: int) -> tuple[Scalar, ...]:
    rewards = target._rewards
    if isinstance(rewards, Formula):
        last = rewards.at(units)
        if isinstance(last, Fraction):
            bits = last.numerator.bit_length() + last.denominator.bit_length()
            limits.MEMORY.enforce(units * bits // 8, "use fewer units or a simpler formula")
        return (ZERO, *map(rewards.at, tracked(range(1, units + 1), units, "tabling rewards")))
    listed = (ZERO, *map(value_of, rewards[1 : units + 1]))
    return listed + listed[-1:] * (units + 1 - len(listed))


def read_targets(given: Iterable[Target | Mapping[str, object]]) -> tuple[Target, ...]:
    listed = list(given) if is_list(given) else []
    if not listed:
        raise InputError(
            "targets: a list of one or more targets is needed; "
            "in TOML each starts with [[targets]], in double brackets"
        )
    limits.TARGETS.enforce(len(listed))
    targets, names = [], set()
    for number, target in enumerate(listed, 1):
        with Located(f"target {number}"):
            if not isinstance(target, Target):
                needed = ("probability", "rewards")
                keys = read_keys(target, ("name", *needed), needed)
                target = Target(keys["probability"], keys["rewards"], _name_in(keys))
            if target.name is not None and target.name in names:
                raise InputError(f"the name {quoted(target.name)} is used twice; rename one")
        names.add(target.name)
        targets.append(target)
    total = sum((target.probability for target in targets), ZERO)
    if total > 1:
        raise InputError(
            f"targets: the probabilities sum to {brief(total)}, which exceeds 1 by "
            f'{brief(total - 1)} ({approximate(total - 1)}); lower them, or write "1/3"'
        )
    return tuple(targets)


def _name_in(keys: Mapping[str, object]) -> str | None:
    with Located("name"):
        return _read_name(keys.get("name"))
