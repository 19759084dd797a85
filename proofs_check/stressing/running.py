"""`stress`: batches handed to this process, to the cores or to a cluster, and summed in order."""

from collections.abc import Iterable
from contextlib import closing
from functools import partial

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError
from exact.progress import tracked
from proofs_check import signals
from proofs_check.claims.assumptions import read_dropped
from proofs_check.claims.checking import read_question
from proofs_check.generation.families import available, read_family
from proofs_check.stressing.batches import GUIDED, INSIDE, Plan, run_batch
from proofs_check.stressing.results import Stress, combined
from proofs_check.workers import WorkersLost, in_order, read_jobs

DEFAULT_COUNT = 2000
_LARGEST_BATCH = 100


def make_plan(
    claims: str | Iterable[str] | None,
    seed: int,
    drop: str | Iterable[str],
    families: str | Iterable[str] | None,
    assume: str | Iterable[str] = (),
    rule: str | None = None,
    let: str | Iterable[str] = (),
) -> Plan:
    dropped = read_dropped(drop)
    named = [families] if isinstance(families, str) else list(families or ())
    chosen = dict.fromkeys(read_family(name, dropped, (GUIDED, INSIDE)) for name in named)
    seed = to_integer(seed, "seed", least=0)
    question = read_question(claims, assume, rule, let=let)
    question.require_periods(dropped)
    ids = tuple(claim.id for claim in question.claims)
    assumed = tuple(assumption.id for assumption in question.assumptions)
    usual = (*available(dropped), GUIDED)
    names = tuple(chosen or ((*usual, INSIDE) if assumed else usual))
    return Plan(
        seed,
        ids,
        names,
        dropped,
        bool(chosen),
        assumed,
        question.rule.text if question.rule else None,
        question.let,
    )


def stress(
    claims: str | Iterable[str] | None = None,
    *,
    count: int = DEFAULT_COUNT,
    seed: int = 0,
    drop: str | Iterable[str] = (),
    families: str | Iterable[str] | None = None,
    start: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    assume: str | Iterable[str] = (),
    rule: str | None = None,
    let: str | Iterable[str] = (),
) -> Stress:
    """Check claims on many random and adversarial instances.

    The result does not depend on where the work is done. After Ctrl-C it holds the instances
    finished so far.

    Parameters
    ----------
    claims : str or iterable of str, optional
        Ids of the paper's claims, or expressions. By default the paper's seven.
    count, start : int
        How many instances, and the number of the first.
    seed : int
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.
    families : str or iterable of str, optional
        By default all that suit the hypotheses kept.
    jobs : int
        How many processes; 0 is one for each core.
    scheduler : str, optional
        The address of a Dask cluster.
    assume : str or iterable of str
        Statements that an instance must meet at every point, to be checked at all.
    rule : str, optional
        The formula in n, m and i whose values are W and Wbar.
    let : str or iterable of str
        Names for any real numbers that meet the assumptions.

    Returns
    -------
    Stress

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> stress("theorem1", count=5).verdict
    'holds'
    """
    plan = make_plan(claims, seed, drop, families, assume, rule, let)
    count = to_integer(count, "count", least=1)
    start = to_integer(start, "start", least=0)
    jobs = read_jobs(jobs)
    if start + count > 10**18:
        raise InputError("start and count together have a limit of 10^18")
    size = max(1, min(_LARGEST_BATCH, count // (4 * jobs)))
    firsts = range(start, start + count, size)
    batches = (range(first, min(first + size, start + count)) for first in firsts)
    rows, done, interrupted, error = run_batch(plan, range(0)), 0, False, None
    try:
        with closing(in_order(partial(run_batch, plan), batches, jobs, scheduler)) as finished:
            for batch in tracked(finished, len(firsts), "stressing"):
                pairs = zip(rows, batch, strict=True)
                rows = [combined(pair, pair[0].claim, pair[0].family) for pair in pairs]
                done = min(done + size, count)
    except KeyboardInterrupt:
        signals.acknowledge()
        interrupted = True
    except WorkersLost as lost:
        interrupted, error = True, str(lost)
    checked = sum(row.instances + row.skipped for row in rows if row.claim == plan.claims[0])
    run = plan.seed, tuple(sorted(plan.dropped)), done, interrupted
    return Stress(*run, tuple(rows), error, plan.assumed, done - checked, plan.rule)
