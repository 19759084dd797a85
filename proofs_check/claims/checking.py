"""`check`: the claims on one instance."""

import re
from collections.abc import Iterable, Sequence

from exact.assumptions import hypotheses
from exact.errors import InputError, Located, quoted, unknown
from exact.instance import Instance
from exact.limits import PERIODS
from exact.numbers import to_integer
from exact.options import read_digits, require_instance
from proofs_check.claims.conjectures import conjecture
from proofs_check.claims.paper import CLAIMS, Claim
from proofs_check.claims.subject import DEFAULT_DIGITS, Subject, periods_to_examine
from proofs_check.claims.tally import Tally
from proofs_check.claims.verdicts import Check, Verdict


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def read_claim(text: str) -> Claim:
    """A claim by its id, or a conjecture written as an expression."""
    if not isinstance(text, str):
        raise InputError(f"{quoted(text)} is not a claim; give an id or an expression as text")
    if not re.fullmatch(r"[\w\s-]*", text):
        return conjecture(text)
    name = _squeezed(text)
    for claim in CLAIMS.values():
        if _squeezed(claim.id) == name:
            return claim
    raise unknown("claim", name, CLAIMS)


def read_claims(claims: str | Iterable[str] | None) -> list[Claim]:
    texts = CLAIMS if claims is None else [claims] if isinstance(claims, str) else list(claims)
    if not texts:
        raise InputError("no claims are given; name one, or leave the argument out for all")
    return list({claim.id: claim for claim in map(read_claim, texts)}.values())


def subject_for(
    claims: Sequence[Claim],
    instance: Instance,
    digits: int = DEFAULT_DIGITS,
    periods: int | None = None,
) -> Subject:
    """The instance solved as far as the claims read, unless one of them is too much work."""
    for claim in claims:
        if claim.enforce_work:
            claim.enforce_work(instance, periods_to_examine(instance, periods))
    return Subject(instance, digits, periods, max(claim.lookahead for claim in claims))


def judge(claim: Claim, subject: Subject) -> Verdict:
    tally = Tally()
    claim.examine(subject, tally)
    return tally.verdict(claim.id, claim.statement)


def check(
    instance: Instance,
    claims: str | Iterable[str] | None = None,
    *,
    digits: int = DEFAULT_DIGITS,
    periods: int | None = None,
) -> Check:
    """Judge the claims, by default the paper's seven, and say which hypotheses are met.

    Where no finite check covers an endless horizon, periods 1 to `periods` are examined: by
    default the listed q's and ten more.
    """
    require_instance(instance)
    chosen = read_claims(claims)
    if periods is not None:
        with Located("periods"):
            periods = to_integer(periods, least=1)
            PERIODS.enforce(periods)
    subject = subject_for(chosen, instance, read_digits(digits), periods)
    verdicts = tuple(judge(claim, subject) for claim in chosen)
    return Check(
        instance, subject.solution.kind, hypotheses(instance), verdicts, subject.raised_family()
    )
