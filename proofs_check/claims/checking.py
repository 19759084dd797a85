"""`check`: the claims on one instance."""

import re
from collections.abc import Iterable
from dataclasses import replace

from exact.arithmetic.intervals import all_true
from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, quoted, unknown
from exact.limits import PERIODS
from exact.model.arguments import read_digits, require_instance
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance, with_horizons
from proofs_check.claims.assumptions import Question, read_assumptions, read_constants
from proofs_check.claims.conjectures import conjecture
from proofs_check.claims.costs import enforce_work
from proofs_check.claims.paper import CLAIMS, Claim
from proofs_check.claims.reach import reach_for
from proofs_check.claims.rule_formulas import optional_rule
from proofs_check.claims.subject import DEFAULT_DIGITS, Subject, periods_to_examine
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import ParameterNames, names_of
from proofs_check.claims.verdicts import Check

SHARPER = "sharper-corollary"
_SHARPER = "implies(forall(n2, implies(n2 > n, q(n2) <= q(n))), k(n,m;i) <= k(n+1,m;i))"


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def read_claim(text: str, parameters: ParameterNames = ()) -> Claim:
    """A claim by its id, or a conjecture written as an expression."""
    if not isinstance(text, str):
        raise InputError(f"{quoted(text)} is not a claim; give an id or an expression as text")
    if not re.fullmatch(r"[\w\s-]*", text):
        return conjecture(text, "claim", parameters)
    name = _squeezed(text)
    if name == _squeezed(SHARPER):
        return replace(conjecture(_SHARPER), id=SHARPER)
    for claim in CLAIMS.values():
        if _squeezed(claim.id) == name:
            return claim
    raise unknown("claim", name, [*CLAIMS, SHARPER])


def read_claims(claims: str | Iterable[str] | None, parameters: ParameterNames = ()) -> list[Claim]:
    texts = CLAIMS if claims is None else [claims] if isinstance(claims, str) else list(claims)
    if not texts:
        raise InputError("no claims are given; name one, or leave the argument out for all")
    read = (read_claim(text, parameters) for text in texts)
    return list({claim.id: claim for claim in read}.values())


def read_question(
    claims: str | Iterable[str] | None,
    assume: str | Iterable[str] = (),
    rule: str | None = None,
    parameters: ParameterNames = (),
    let: str | Iterable[str] = (),
) -> Question:
    constants = read_constants(let)
    if both := [name for name, _ in parameters if name in constants]:
        raise InputError(f"let: {both[0]} is a parameter of the file; choose another name")
    parameters += tuple((name, False) for name in constants)
    question = Question(
        read_claims(claims, parameters),
        read_assumptions(assume, parameters),
        rule=optional_rule(rule, parameters),
        let=constants,
    )
    question.require_rule()
    return question


def subject_for(
    question: Question,
    instance: Instance,
    other: Instance | None = None,
    digits: int = DEFAULT_DIGITS,
    periods: int | None = None,
) -> Subject:
    """The instance solved as far as the question reads, unless that is too much work."""
    for claim in (*question.claims, *question.assumptions):
        if claim.work:
            enforce_work(claim.work(instance, periods_to_examine(instance, periods)))
    return Subject(instance, digits, periods, question.lookahead, other, question.rule)


def check(
    instance: Instance,
    claims: str | Iterable[str] | None = None,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: int | None = None,
    assume: str | Iterable[str] = (),
    other: Instance | None = None,
    rule: str | None = None,
) -> Check:
    """Judge claims on one instance, and say which hypotheses it meets.

    Parameters
    ----------
    instance : Instance
        The instance.
    claims : str or iterable of str, optional
        Ids of the paper's claims, or expressions. By default the paper's seven.
    digits : int
        An enclosure is made at most 10**-digits wide.
    periods : int, optional
        Where no finite check covers an endless horizon, periods 1 to this are examined. By default
        it goes on until the chance of getting further is below 10**-9, if the cost allows.
    assume : str or iterable of str
        Statements that must hold at every point, or else the claims are vacuous.
    other : Instance, optional
        The instance to which primed terms refer. By default, this one under its raised horizon.
    rule : str, optional
        The formula in n, m and i whose values are W and Wbar.

    Returns
    -------
    Check

    Raises
    ------
    InputError
        If an argument cannot be used.
    LimitError
        If the work would pass a stated limit.

    Examples
    --------
    >>> coin = Instance(1, [Target(0.5, [0, 1])], {"periods": 2})
    >>> check(coin, "k(n,m,i) <= m").verdict
    'holds'
    """
    require_instance(instance)
    question = read_question(claims, assume, rule, names_of(instance.parameters))
    question.warn_of_the_idle()
    if other is not None:
        require_instance(other)
    other = question.second_instance(instance, other)
    if other and not question.has_primes:
        if not any(claim.needs_raised for claim in question.claims):
            raise InputError("no claim speaks of a second instance; write one with primes, as k'")
        instance = with_horizons(instance, instance.horizon, other.horizon)
    reach = None
    if periods is not None:
        periods = to_integer(periods, "periods", least=1, limit=PERIODS)
    elif reach := reach_for(question, instance):
        periods = reach.periods
    subject = subject_for(question, instance, other, read_digits(digits), periods)
    assumed = tuple(question.assumed(subject))
    met = all_true([each.met for each in assumed])
    verdicts = tuple(
        question.examine(claim, subject, met, Tally()).verdict(claim.id, claim.statement)
        for claim in question.claims
    )
    kind = subject.side(question.has_primes).solution.kind
    kind = "enclosure" if subject.solution.kind == "enclosure" or subject.has_enclosed else kind
    notes = []
    if reach and any(verdict.partial and not verdict.failures for verdict in verdicts):
        notes.append(reach.sentence)
    if any(verdict.failures for verdict in verdicts):
        notes += question.unbound(instance, other)
    family = subject.raised_family()
    return Check(
        instance=instance,
        kind=kind,
        hypotheses=hypotheses(instance),
        claims=verdicts,
        raised_family=family,
        assumptions=assumed,
        notes=tuple(notes),
        rule=question.rule_id,
    )
