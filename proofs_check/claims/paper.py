"""The paper's seven claims. Each is one function, whose docstring is its statement.

A comparison runs over every m for which both sides exist. "If q rises" means any of
q_n, q_(n+1), ...; claims/contraction.py has the bound that Lemmas 1 and 4 are held to.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from exact.language.syntax import Node
from exact.model.instance import Instance
from proofs_check.claims.contraction import bounded_starts, cuts, within_contraction_bound
from proofs_check.claims.subject import Subject
from proofs_check.claims.tally import Tally
from proofs_check.claims.terms import parse


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    examine: Callable[[Subject, Tally], None]
    # How many periods past n the claim reads.
    lookahead: int = 1
    needs_raised: bool = False
    # The work of examining so many periods of an instance, beyond that of solving it.
    work: Callable[[Instance, int], int] | None = None
    # The claim in the claim language, as statements that must all hold.
    forms: tuple[Node, ...] = ()


_ROWS_CACHED = 16
CLAIMS: dict[str, Claim] = {}


Examiner = Callable[[Subject, Tally], None]
# What a claim on a raised horizon assumes of it.
RAISED = "q'(n) >= q(n)"


def claim(*forms: str, needs_raised: bool = False) -> Callable[[Examiner], Claim]:
    def register(examine: Examiner) -> Claim:
        name, statement, trees = examine.__name__, examine.__doc__ or "", tuple(map(parse, forms))
        CLAIMS[name] = Claim(name, statement, examine, needs_raised=needs_raised, forms=trees)
        return CLAIMS[name]

    return register


@claim()
def lemma1(subject: Subject, tally: Tally) -> None:
    """successive approximation meets its contraction bound"""
    base = subject.base
    for name, start in bounded_starts(base.run.recursion.scaling.first).items():
        for cut in cuts(base, subject.solution.kind == "exact"):
            label = f"Vbar({{n}},{{m}}) from {name} at period {cut}"
            within_contraction_bound(tally, base, base.run.recursion, start, cut, label)


@claim(
    "V(n,m;i) <= V(n,m+1;i)",
    "V(n,m;i) + V(n,m+2;i) <= 2*V(n,m+1;i)",
    "Vbar(n,m) <= Vbar(n,m+1)",
    "Vbar(n,m) + Vbar(n,m+2) <= 2*Vbar(n,m+1)",
)
def lemma2(subject: Subject, tally: Tally) -> None:
    """V(n,m;i) and Vbar(n,m) are nondecreasing and concave in m"""
    base = subject.base
    tally.covers_every_n = bool(base.schedule.cycle)
    for n in base.periods:
        for value in (base.vbar(n), *(base.v(n, i) for i in subject.targets)):
            tally.at_most(value, value.at_next_m())
            increments = value.increments()
            tally.at_most(increments.at_next_m(), increments)


@claim("k(n,m;i) <= k(n,m+1;i)", "k(n,m+1;i) <= k(n,m;i) + 1")
def theorem1(subject: Subject, tally: Tally) -> None:
    """k(n,m;i) <= k(n,m+1;i) <= k(n,m;i) + 1"""
    base = subject.base
    tally.covers_every_n = bool(base.schedule.cycle)
    for n in base.periods:
        for i in subject.targets:
            k = base.k(n, i)
            with_one_more = k.at_next_m()
            tally.at_most(k, with_one_more)
            tally.at_most(with_one_more, k.plus_one())


@claim("Vbar(n,m+1) - Vbar(n,m) <= Vbar'(n,m+1) - Vbar'(n,m)", needs_raised=True)
def lemma3(subject: Subject, tally: Tally) -> None:
    """Vbar(n,m+1) - Vbar(n,m) <= Vbar'(n,m+1) - Vbar'(n,m) if q <= q'"""
    base = subject.base
    tally.covers_every_n = subject.raised_repeats
    unraised = lru_cache(_ROWS_CACHED)(lambda n: base.vbar(n).increments())
    for raised in subject.raised_horizons():
        for n in raised.periods:
            tally.at_most(unraised(n), raised.vbar(n).increments())


@claim(needs_raised=True)
def lemma4(subject: Subject, tally: Tally) -> None:
    """raising q_1..q_s only meets the same bound"""
    base, raised = subject.base, subject.all_raised[-1]
    is_exact = base.is_exact and raised.is_exact
    recursion = (raised if base.is_exact else base).run.recursion
    for cut in cuts(raised, is_exact):
        # From the cut on, the q's are not raised, so Vbar there is the base horizon's.
        start = base.period(min(cut, base.schedule.last or cut)).vbar
        label = f"Vbar({{n}},{{m}}) with q_1..q_{cut - 1} raised"
        within_contraction_bound(tally, raised, recursion, start, cut, label)


@claim("k'(n,m;i) <= k(n,m;i)", needs_raised=True)
def theorem2(subject: Subject, tally: Tally) -> None:
    """k'(n,m;i) <= k(n,m;i) if q <= q'"""
    base = subject.base
    tally.covers_every_n = subject.raised_repeats
    unraised = lru_cache(_ROWS_CACHED)(base.every_k)
    for raised in subject.raised_horizons():
        for n in raised.periods:
            for with_more, with_less in zip(raised.every_k(n), unraised(n), strict=True):
                tally.at_most(with_more, with_less)


@claim("k(n,m;i) <= k(n+1,m;i)")
def corollary(subject: Subject, tally: Tally) -> None:
    """k(n,m;i) <= k(n+1,m;i)"""
    base = subject.base
    tally.covers_every_n = bool(base.schedule.cycle)
    for n in base.periods:
        if n != base.schedule.last:
            for i in subject.targets:
                tally.at_most(base.k(n, i), base.k(n + 1, i))
