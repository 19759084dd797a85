"""What a search is after, and the one test of whether a draft is it."""

from dataclasses import dataclass
from typing import NamedTuple

from exact.errors import LimitError
from exact.model.instance import Instance
from proofs_check.claims.checking import subject_for
from proofs_check.claims.paper import Claim
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Witness
from proofs_check.generation.editable_instance import Draft


class Size(NamedTuple):
    """How large an instance is.

    Attributes
    ----------
    units, targets : int
    periods : int or None
        The longer of the horizon and the raised one; None if one is endless.
    """

    units: int
    targets: int
    periods: int | None

    def __str__(self) -> str:
        return f"({self.units},{self.targets},{self.periods or 'endless'})"


def size_of(instance: Instance) -> Size:
    periods = (instance.raised or instance.horizon).periods
    return Size(instance.units, len(instance.targets), periods)


def size_rank(size: Size) -> tuple[int, int, int]:
    """The one order of sizes: by periods, then units times targets, then units."""
    return size.periods or 0, size.units * size.targets, size.units


@dataclass(frozen=True)
class Problem:
    """A claim to break, and on what terms. The part that is kept is empty in every draft."""

    claim: Claim
    dropped: frozenset[str]
    strict: bool
    kept_rewards: Instance | None = None
    kept_horizon: Instance | None = None

    def instance(self, draft: Draft) -> Instance:
        if rewards := self.kept_rewards:
            return Instance(rewards.units, rewards.targets, draft.horizon(), draft.raised_horizon())
        if horizon := self.kept_horizon:
            raised = horizon.raised if self.claim.needs_raised else None
            return Instance(len(draft.rewards[0]), draft.targets(), horizon.horizon, raised)
        return draft.instance()

    def examine(self, instance: Instance, periods: int | None = None) -> Tally:
        tally = Tally()
        self.claim.examine(subject_for([self.claim], instance, periods=periods), tally)
        return tally

    def accepted(self, tally: Tally) -> Witness | None:
        """The tally's witness, if it is a failure of the kind asked for."""
        witness = tally.witness
        return witness if witness and (witness.strict or not self.strict) else None

    def witness(self, instance: Instance, periods: int | None = None) -> Witness | None:
        return self.accepted(self.examine(instance, periods))

    def is_solved_by(self, draft: Draft) -> bool:
        try:
            return draft.is_valid(self.dropped) and self.witness(self.instance(draft)) is not None
        except LimitError:
            return False
