"""`check`: the claims on one instance."""

import re
from collections.abc import Iterable, Sequence

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, quoted, unknown
from exact.limits import PERIODS
from exact.model.arguments import read_digits, require_instance
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance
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
        Where no finite check covers an endless horizon, periods 1 to this are examined: by default
        the listed q's and ten more.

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
    chosen = read_claims(claims)
    if periods is not None:
        periods = to_integer(periods, "periods", least=1, limit=PERIODS)
    subject = subject_for(chosen, instance, read_digits(digits), periods)
    verdicts = tuple(judge(claim, subject) for claim in chosen)
    return Check(
        instance, subject.solution.kind, hypotheses(instance), verdicts, subject.raised_family()
    )
