"""Instances that break one hypothesis and one claim. They count only once they are checked."""

from functools import cache

from exact.model.hypotheses import CONCAVE, MONOTONE_Q, hypotheses
from exact.model.instance import Instance
from exact.model.target import Target
from proofs_check.claims.checking import SHARPER, check
from proofs_check.claims.verdicts import Witness


@cache
def candidates() -> dict[tuple[str, str], Instance]:
    """By claim and hypothesis."""
    lumpy = [0, 1, 1, 2]
    two_lumpy = [Target("1/2", lumpy), Target("1/2", [0, 2, 2, 4])]
    return {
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
    raised = Instance(instance.units, instance.targets, instance.raised or instance.horizon)
    for each in (instance, raised):
        if not all(met for name, met in hypotheses(each).items() if name != hypothesis):
            return None
    witness = check(instance, claim)[claim].witness
    return witness if witness and witness.strict else None
