"""`stress`: batches handed to this process, to the cores or to a cluster, and summed in order."""

import os
import signal
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager

from exact.errors import InputError, Located, quoted
from exact.numbers import to_integer
from exact.progress import tracked
from proofs_check.claims.checking import read_claims
from proofs_check.drafts import read_dropped
from proofs_check.stressing.batches import GUIDED, Plan, run_batch
from proofs_check.stressing.families import available, read_family
from proofs_check.stressing.results import Stress, StressRow, combined

DEFAULT_COUNT = 2000
_LARGEST_BATCH = 100
_BATCHES_AHEAD = 3
_MOST_JOBS = 256
_SECONDS_TO_CONNECT = 10


def make_plan(
    claims: str | Iterable[str] | None,
    seed: int,
    drop: str | Iterable[str],
    families: str | Iterable[str] | None,
) -> Plan:
    dropped = read_dropped(drop)
    named = [families] if isinstance(families, str) else list(families or ())
    chosen = dict.fromkeys(read_family(name, dropped, (GUIDED,)) for name in named)
    with Located("seed"):
        seed = to_integer(seed, least=0)
    ids = tuple(claim.id for claim in read_claims(claims))
    return Plan(seed, ids, tuple(chosen or (*available(dropped), GUIDED)), dropped, bool(chosen))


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
) -> Stress:
    """Check the claims on `count` generated instances, numbered from `start`.

    The result does not depend on `jobs` (0 is one for each core) or on the Dask `scheduler`.
    After Ctrl-C it holds the instances finished so far, and `interrupted` is set.
    """
    plan = make_plan(claims, seed, drop, families)
    with Located("count"):
        count = to_integer(count, least=1)
    with Located("start"):
        start = to_integer(start, least=0)
    with Located("jobs"):
        jobs = min(to_integer(jobs, least=0) or os.cpu_count() or 1, _MOST_JOBS)
    if start + count > 10**18:
        raise InputError("start and count together have a limit of 10^18")
    size = max(1, min(_LARGEST_BATCH, count // (4 * jobs)))
    firsts = range(start, start + count, size)
    batches = (range(first, min(first + size, start + count)) for first in firsts)
    rows, interrupted = run_batch(plan, range(0)), False
    try:
        with _workers(jobs, scheduler) as (executor, width):
            finished = _in_order(plan, batches, executor, width)
            for batch in tracked(finished, len(firsts), "stressing"):
                pairs = zip(rows, batch, strict=True)
                rows = [combined(pair, pair[0].claim, pair[0].family) for pair in pairs]
    except KeyboardInterrupt:
        interrupted = True
    done = sum(row.instances for row in rows if row.claim == plan.claims[0])
    return Stress(plan.seed, tuple(sorted(plan.dropped)), done, interrupted, tuple(rows))


def _in_order(
    plan: Plan, batches: Iterable[range], executor: Executor | None, width: int
) -> Iterator[list[StressRow]]:
    """Only a few batches are ever in flight, so memory does not grow with the count."""
    pending: deque[Future[list[StressRow]]] = deque()
    for batch in batches:
        if executor is None:
            yield run_batch(plan, batch)
            continue
        pending.append(executor.submit(run_batch, plan, batch))
        if len(pending) >= _BATCHES_AHEAD * width:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _workers(jobs: int, scheduler: str | None) -> Iterator[tuple[Executor | None, int]]:
    if scheduler is not None:
        with _cluster(scheduler) as workers:
            yield workers
    elif jobs == 1:
        yield None, 1
    else:
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor(jobs, initializer=_ignore_interrupts)
        try:
            yield pool, jobs
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a scheduler needs Dask; in a clone, run: pip install ".[cluster]"'
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler {quoted(address)}: {error}; check the address") from None
    with client:
        yield client.get_executor(pure=False), max(1, sum(client.nthreads().values()))
