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
    """

    words: str
    weight: Weight = Weight.MAIN
    choice: str = ""


_RANGES = Reason("the ranges", Weight.BOOKKEEPING)
_CUT = Reason("the cut at T", Weight.BOOKKEEPING)
_INSTANCE = Reason("that statement", Weight.BOOKKEEPING)
_EQUAL = Reason("equal indices giving equal terms", Weight.BOOKKEEPING)
_IF = Reason("the meaning of if(test, then, else)", Weight.ROUTINE)
_REACH = Reason("reach(n) being q(1) ... q(n-1)", Weight.ROUTINE)
_CHOICE = "the choice of {witness}"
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
    "r_total": Reason("the r's summing to 1", Weight.ROUTINE),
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
        _CHOICE, Weight.BOOKKEEPING, "Let {witness} be such that {P} holds, if any is."
    ),
    "all_witness": Reason(
        _CHOICE, Weight.BOOKKEEPING, "Let {witness} be such that {P} fails, if any is."
    ),
    "boundary": Reason(
        f"{_CHOICE}, as a last place at which this is so",
        choice="If {P} at {witness} = 0, let {witness} be the last of the amounts from 0 on at "
        "which that is so.",
    ),
    "onset": Reason(
        f"{_CHOICE}, as the first period in which this is so",
        choice="If {P} when {witness} is the last period, let {witness} be the first period from "
        "which on that is so.",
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
        choice="By (4'), {x} is a mean of the outcomes {f}, and of {y} if no target appears. Let "
        "{witness} be the best target that can appear: no mean exceeds its best outcome.",
    ),
    "below_greatest": Reason("the definition of maximum", Weight.ROUTINE),
    "greatest_attained": Reason(_CHOICE, Weight.ROUTINE, "Let {witness} be where {f} is largest."),
    "by_parts": Reason(
        "summation by parts, which singles out target {witness}",
        choice="Write f({witness}) for {f}, and g({witness}) for {g}, with g(0) = 0. By parts, the "
        "sum of f*g is that of (g({witness}) - g({witness}-1)) times the sum of f from {witness} "
        "on. Let {witness} be where that is negative, if it is anywhere.",
    ),
    "by_parts_twice": Reason(
        "summation by parts twice, which singles out target {witness}",
        choice="Write f({witness}) for {f}, and g({witness}) for {g}, with g(0) = 0 and g level "
        "after I. By parts twice, the sum of f*g is that of the fall of the slope of g at "
        "{witness}, times the sum of min(u, {witness})*f(u) over u. Let {witness} be where that "
        "is negative, if it is anywhere.",
    ),
    "telescoped": Reason(
        "telescoping, which singles out period {witness}",
        choice="Write g({witness}) for {g}. Then g(1) is the sum of g({witness}) - g({witness}+1), "
        "with g = 0 after the last period. Let {witness} be a period whose term exceeds that "
        "difference, if any does.",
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
