"""Asking z3 whether the facts of an attempt contradict each other.

Its answer is only a lead. Nothing is proved until the kernel has checked a derivation.
"""

from collections.abc import Sequence
from typing import NamedTuple

from exact.model.hypotheses import HYPOTHESES
from proofs_check.proving.finding import smt, solver
from proofs_check.proving.finding.refutations import Contradiction
from proofs_check.proving.kernel.statements import Condition
from proofs_check.proving.tactics.attempts import Attempt
from proofs_check.proving.tactics.fact_sets import Candidate, Source
from proofs_check.proving.theories.lemmas import Lemma

# In units of about a millisecond.
_WORK_FOR_A_FACT, _WORK_FOR_AN_ATTEMPT = 0.15, 10


class Finding(NamedTuple):
    """A contradiction; or the units, targets and periods of z3's model; or neither."""

    contradiction: Contradiction | None
    size: tuple[int, int, int] | None
    work: float


def _may_reason_fully(facts: int, effort: int) -> bool:
    """z3 counts little of its complete procedure for products, which is slow on many facts."""
    if effort <= 400:
        return facts <= 200
    return facts <= 700 or effort > 5000


def _rests_on(source: Source, hypothesis: str) -> bool:
    if isinstance(source, Lemma):
        return hypothesis not in source.statement.dropped
    return isinstance(source, Condition) and source.id == hypothesis


def _by_hypothesis(facts: Sequence[Candidate]) -> list[set[int]]:
    return [
        {position for position, fact in enumerate(facts) if _rests_on(fact.source, hypothesis)}
        for hypothesis in HYPOTHESES
    ]


def _by_lemma(facts: Sequence[Candidate]) -> list[set[int]]:
    """And by assumption. Those that came last are first."""
    groups: dict[Source, set[int]] = {}
    for position, fact in reversed(list(enumerate(facts))):
        if not isinstance(fact.source, str):
            groups.setdefault(fact.source, set()).add(position)
    return list(groups.values())


def _asked(
    facts: Sequence[Candidate],
    effort: int,
    is_linear: bool,
    avoid: Sequence[set[int]] = (),
    omit: Sequence[set[int]] = (),
) -> solver.Answer:
    return solver.contradiction(
        smt.declarations((fact.form for fact in facts), is_linear=is_linear),
        [smt.text_of(fact.form) for fact in facts],
        effort,
        is_complete=_may_reason_fully(len(facts), effort),
        avoid=avoid,
        omit=omit,
    )


def ask_z3(attempt: Attempt, effort: int, *, is_linear: bool, is_frugal: bool) -> Finding:
    """If frugal, the contradiction has as few hypotheses and lemmas as z3 finds enough at once."""
    facts = list(attempt.facts.candidates.values())
    work = _WORK_FOR_AN_ATTEMPT + _WORK_FOR_A_FACT * len(facts)
    if attempt.plan.discounts:
        # Among so many products, z3 finds what it can spare only once the rest are out of sight.
        answer = _asked(facts, effort, is_linear)
        if answer.core is not None:
            work += answer.work
            facts = [facts[position] for position in answer.core]
            answer = _asked(facts, effort, is_linear, omit=_by_lemma(facts))
            if answer.core is None:
                answer = solver.Answer(core=list(range(len(facts))), work=answer.work)
    elif is_frugal:
        avoid, omit = _by_hypothesis(facts), _by_lemma(facts)
        answer = _asked(facts, effort, is_linear, avoid=avoid, omit=omit)
    else:
        answer = _asked(facts, effort, is_linear)
    work += answer.work
    if answer.core is not None:
        core = [facts[position] for position in answer.core]
        if not (is_linear or attempt.plan.discounts):
            # z3 may have done without the products that hints name. The kernel cannot.
            core += [fact for fact in facts if fact.source == "product" and fact not in core]
        setting, choices = attempt.facts.setting, attempt.facts.choices
        found = Contradiction(attempt.goal.induction, setting, core, choices, is_linear)
        return Finding(found, None, work)
    if answer.model is None:
        return Finding(None, None, work)
    units, targets, last = (int(answer.model.get(name, 1)) for name in ("M", "I", "last"))
    return Finding(None, (max(units, 0), max(targets, 1), last if last > 0 else 3), work)
