"""What a reader is told of each source of facts."""

from enum import Enum, auto
from typing import NamedTuple

from proofs_check.proving.kernel.statements import THE_RULE, Condition
from proofs_check.proving.kernel.theorems import DENIAL, HYPOTHESIS, Fact, Theorem


class Weight(Enum):
    """How much a step matters to a reader."""

    # It only keeps track of the ranges of the indices, and may go unsaid.
    BOOKKEEPING = auto()
    # It is shown in a proof, but not in an outline.
    ROUTINE = auto()
    MAIN = auto()


class Reason(NamedTuple):
    """`choice` is the sentence for a rule's witness.

    In both texts {witness} is its name. {f}, {g} and {P} are the rule's functions at the witness.
    `mirrored` says the same of their negatives, and serves where they have only minus signs.
    """

    words: str
    weight: Weight = Weight.MAIN
    choice: str = ""
    mirrored: str = ""


_RANGES = Reason("the ranges", Weight.BOOKKEEPING)
_CUT = Reason("the cut at T", Weight.BOOKKEEPING)
_INSTANCE = Reason("the instance of that statement", Weight.BOOKKEEPING)
_EQUAL = Reason("equal indices giving equal terms", Weight.BOOKKEEPING)
_IF = Reason("the definition by cases", Weight.ROUTINE)
_REACH = Reason("reach(n) being q(1) ... q(n-1)", Weight.ROUTINE)
_CHOICE = "the choice of {witness}"
_A_MEAN = (
    "Let {witness} be a target, of those that can appear, at which {f} is EXTREME. By (4'), {x} is "
    "a mean of such outcomes, and of {y} if no target appears. So it cannot lie BEYOND both that "
    "and the outcome at {witness}."
)
_FALLS = (
    "For each period {witness}, take the fall of {g} to the next period, or to 0 after the last. "
    "These falls add up to its value in period 1. Let {witness} be a period whose fall is THAN "
    "{f}, if any is."
)
_OF_RULES = {
    DENIAL: Reason("the supposition", Weight.BOOKKEEPING),
    HYPOTHESIS: Reason("the induction hypothesis"),
    "attained": Reason("(3')"),
    "optimal": Reason("(3')"),
    "smallest": Reason("(3'), k being smallest"),
    "affordable": Reason("the range of k", Weight.BOOKKEEPING),
    "mean": Reason("(4')", Weight.ROUTINE),
    "kept": Reason("the definition of U"),
    "kept_last": Reason("the definition of U"),
    "spend_range": Reason("the range of spend", Weight.BOOKKEEPING),
    "followed": Reason("the definition of W"),
    "followed_mean": Reason("(4') for the rule", Weight.ROUTINE),
    "followed_kept": Reason("the definition of Wkept"),
    "followed_last": Reason("the definition of Wkept"),
    "mistake": Reason("a rule being optimal if it attains every maximum in (3')"),
    **dict.fromkeys(("reach_first", "reach_next", "reach_range", "reach_falls"), _REACH),
    "sizes": _RANGES,
    "q_range": Reason("q being a probability", Weight.ROUTINE),
    "r_range": Reason("r being a probability", Weight.ROUTINE),
    "r_total": Reason("the chances summing to 1", Weight.ROUTINE),
    "s_range": Reason("s being a probability", Weight.ROUTINE),
    "R_zero": Reason("R(0) being 0", Weight.ROUTINE),
    "goes_on": Reason("the horizon ending at the first q of 0", Weight.ROUTINE),
    "first_period": _RANGES,
    "earlier_period": Reason("the order of the periods", Weight.BOOKKEEPING),
    "last_period": Reason("the meaning of last", Weight.ROUTINE),
    "has_last": Reason("the meaning of last", Weight.ROUTINE),
    "may_end": Reason("q not being 1 for ever"),
    "cut_late": _RANGES,
    "cut_q": Reason("the cut at T", Weight.ROUTINE),
    "cut_reach": _CUT,
    **{
        f"of_{name}": Reason(f"the definition of {name}", Weight.ROUTINE)
        for name in ("max", "min", "abs", "floor")
    },
    "of_inverse": Reason("division", Weight.ROUTINE),
    "of_if_le": _IF,
    "of_if_lt": _IF,
    "of_if_ne": _IF,
    "scaled": Reason("multiplying both sides", Weight.ROUTINE),
    "product": Reason("the sign of a product", Weight.ROUTINE),
    "strict_product": Reason("the sign of a product", Weight.ROUTINE),
    "equal": _EQUAL,
    "all_instance": _INSTANCE,
    "some_instance": _INSTANCE,
    "some_witness": Reason(
        _CHOICE, Weight.BOOKKEEPING, "Let {witness} be such that {P}, if any is."
    ),
    "all_witness": Reason(
        _CHOICE, Weight.BOOKKEEPING, "Let {witness} be a counterexample to {P}, if any is."
    ),
    "boundary": Reason(
        f"{_CHOICE}, as a last place at which this is so",
        choice="Let {witness} go up from 0 for as long as {P}, and stop at the last such amount.",
    ),
    "onset": Reason(
        f"{_CHOICE}, as the first period in which this is so",
        choice="Let {witness} go back from the last period for as long as {P}, and stop at the "
        "first such period.",
    ),
    "combined": Reason("adding sums term by term", Weight.ROUTINE),
    "set_apart": Reason("taking one term out of a sum", Weight.ROUTINE),
    "largest_term": Reason(
        "the sign of a sum, whose largest term is that for {witness}",
        choice="Let {witness} be where {f} is largest. A sum of such terms is positive, or not "
        "negative, only if that one is.",
    ),
    "extreme_target": Reason(
        "(4'), as no mean exceeds its best outcome, {witness} or no target",
        choice=_A_MEAN.replace("EXTREME", "largest").replace("BEYOND", "above"),
        mirrored=_A_MEAN.replace("EXTREME", "smallest").replace("BEYOND", "below"),
    ),
    "below_greatest": Reason("the definition of maximum", Weight.ROUTINE),
    "greatest_attained": Reason(_CHOICE, Weight.ROUTINE, "Let {witness} be where {f} is largest."),
    "by_parts": Reason(
        "summation by parts, which singles out target {witness}",
        choice="For each target {witness}, take the step of {g} from the target before, which "
        "for the first target is from 0. Multiply it by the sum of {f} from {witness} on. By "
        "parts, these products add up to the sum of the products of the two. Let {witness} be one "
        "whose product is negative, if any is.",
    ),
    "by_parts_twice": Reason(
        "summation by parts twice, which singles out target {witness}",
        choice="For each target {witness}, take the fall in the slope of {g}, which starts from 0 "
        "and is level after the last target. Multiply it by the sum of {f} over all targets, each "
        "weighted by the smaller of its number and {witness}. By parts twice, these products add "
        "up to the sum of the products of the two. Let {witness} be one whose product is "
        "negative, if any is.",
    ),
    "telescoped": Reason(
        "telescoping, which singles out period {witness}",
        choice=_FALLS.replace("THAN", "less than"),
        mirrored=_FALLS.replace("THAN", "more than"),
    ),
}
_OF_HYPOTHESES = {
    "concave-rewards": "concavity",
    THE_RULE: THE_RULE,
    "monotone-q": "q being monotone",
    "nondecreasing-rewards": "R being nondecreasing",
}


def reason_for(fact: Fact) -> Reason:
    source = fact.use.source
    if isinstance(source, Theorem):
        return Reason(source.label.id)
    if isinstance(source, Condition):
        return Reason(_OF_HYPOTHESES.get(source.id, f"the assumption {source.id}"))
    reason = _OF_RULES[source.rstrip("0123456789")]
    return reason._replace(words=reason.words.format(witness=fact.use.witness))
