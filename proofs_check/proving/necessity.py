"""Instances that break one hypothesis and one claim. They count only once they are checked."""

from functools import cache

from exact.model.hypotheses import (
    CONCAVE,
    CONSTANT_PROBABILITIES,
    CONSTANT_REWARDS,
    MONOTONE_Q,
    NO_SALVAGE,
    SURE_SURVIVAL,
    hypotheses,
)
from exact.model.instance import Instance, with_horizons
from exact.model.target import Target
from proofs_check.claims.checking import SHARPER, check
from proofs_check.claims.verdicts import Witness


@cache
def candidates() -> dict[tuple[str, str], Instance]:
    """By claim and hypothesis."""
    lumpy = [0, 1, 1, 2]
    two_lumpy = [Target("1/2", lumpy), Target("1/2", [0, 2, 2, 4])]
    holding_on = Instance(2, [Target(1, [0, 1])], [1], salvage=[0, 0, "3/2"])
    late_rush = Instance(
        1, [Target([0, 0, "1/2"], [0, 1]), Target([0, 0, "1/2"], [0, 4])], ["1/2"] * 2
    )
    lull = Instance(1, [Target("1/2", [[0, 1], [0, 0], [0, 1]])], [1, 1])
    in_both = {NO_SALVAGE: holding_on, CONSTANT_PROBABILITIES: late_rush, CONSTANT_REWARDS: lull}
    duel = [
        Target(0, [0], survival=[0, "4/5", 1, 0]),
        Target(1, [0, 5, 7, 9, 10], survival=[0, 1, 0]),
    ]
    in_both[SURE_SURVIVAL] = Instance(4, duel, [1, 1])
    frail = Target(1, [0, 2, 3, 4], survival=[0, 1, 0])
    return {
        **{(claim, name): x for claim in ("corollary", SHARPER) for name, x in in_both.items()},
        ("lemma2", NO_SALVAGE): Instance(1, [Target(0, [0])], [], salvage=[1, 0]),
        ("theorem1", NO_SALVAGE): Instance(2, [Target(1, [0, 2])], [], salvage=[0, 0, 3]),
        ("lemma3", NO_SALVAGE): Instance(2, [Target("1/2", [0])], [], [1], salvage=[0, -1, 0]),
        ("theorem2", NO_SALVAGE): Instance(2, [Target(1, [0, 2])], [], [1], salvage=[0, 0, 3]),
        ("lemma2", SURE_SURVIVAL): Instance(3, [Target(1, [0, 1], survival=[0, 0, 1, 0])], [1]),
        ("theorem1", SURE_SURVIVAL): Instance(
            3, [Target(1, [0, 1, 2], survival=[0, "2/3", 0])], [1]
        ),
        ("lemma3", SURE_SURVIVAL): Instance(3, [frail], [], ["2/3"]),
        ("theorem2", SURE_SURVIVAL): Instance(4, duel, [1], [1, 1]),
        ("lemma2", CONCAVE): Instance(2, [Target(1, [0, 0, 1])], []),
        ("theorem1", CONCAVE): Instance(2, [Target("1/2", [0, 1, 9]), Target("1/2", [0, 4])], [1]),
        ("lemma3", CONCAVE): Instance(3, [Target(1, lumpy)], [], [1]),
        ("theorem2", CONCAVE): Instance(3, two_lumpy, [1], [1, 1]),
        ("corollary", CONCAVE): Instance(3, two_lumpy, [1, 1]),
        (SHARPER, CONCAVE): Instance(3, two_lumpy, [1, 1]),
        ("corollary", MONOTONE_Q): Instance(
            1, [Target("1/2", [0, 1]), Target("1/2", [0, 2])], ["1/2", 1]
        ),
    }


def refutation(claim: str, hypothesis: str, instance: Instance) -> Witness | None:
    """A strict failure of the claim, if the instance has one and meets all other hypotheses."""
    raised = with_horizons(instance, instance.raised or instance.horizon)
    for each in (instance, raised):
        if not all(met for name, met in hypotheses(each).items() if name != hypothesis):
            return None
    witness = check(instance, claim)[claim].witness
    return witness if witness and witness.strict else None
