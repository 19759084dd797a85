"""Batches of work done in order: in this process, on the cores, or on a Dask cluster."""

import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any, TypeVar

from exact.arithmetic.rationals import to_integer
from exact.errors import InputError, quoted
from exact.version import __version__

Batch = TypeVar("Batch")
Result = TypeVar("Result")
_BATCHES_AHEAD = 3
_MOST_JOBS, _MOST_JOBS_ON_WINDOWS = 256, 61
_SECONDS_TO_CONNECT = 10
_OTHER_VERSION = "of seqalloc, but this is"
_NEEDS = "the scheduler and its workers must stay up"


class WorkersLost(Exception):
    """The workers can do no more. The batches that they finished still count."""


def read_jobs(jobs: int) -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    most = _MOST_JOBS_ON_WINDOWS if sys.platform == "win32" else _MOST_JOBS
    return min(to_integer(jobs, "jobs", least=0) or usable or 1, most)


def _serve_the_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that does, however it ends."""
    from multiprocessing import parent_process

    def end_with_it() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=end_with_it, daemon=True).start()


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Callable[..., Any], int]]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import active_children

    pool, ours = ProcessPoolExecutor(jobs, initializer=_serve_the_parent), set[Any]()

    def submit(*task: Any) -> Any:
        # A spawned worker would first run the caller's script again, and needs nothing of it.
        others, script = active_children(), sys.modules["__main__"]
        sys.modules["__main__"] = ModuleType("__main__")
        try:
            return pool.submit(*task)
        finally:
            sys.modules["__main__"] = script
            ours.update(set(active_children()).difference(others))

    try:
        yield submit, jobs
    except BaseException as stop:
        for worker in ours:
            worker.kill()
        if isinstance(stop, BrokenExecutor):
            raise WorkersLost("a worker process was killed, perhaps for lack of memory") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _guarded(work: Callable[[Batch], Result], batch: Batch) -> Callable[[], Result]:
    """A task that refuses a worker of another version, even one that joins late.

    Dask sends an inner function by value. So it needs none of our code until it has checked.
    """
    ours, packed = __version__, pickle.dumps((work, batch))

    def task() -> Any:
        import pickle

        try:
            from exact import __version__ as theirs
        except ImportError:
            theirs = "no version"
        if theirs != ours:
            raise ImportError(f"a worker has {theirs} {_OTHER_VERSION} {ours}")
        work, batch = pickle.loads(packed)
        return work(batch)

    return task


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Callable[..., Any], int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install distributed") from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler {quoted(address)}: {error}; check the address") from None

    def submit(work: Callable[[Batch], Result], batch: Batch) -> Any:
        return client.submit(_guarded(work, batch), pure=False)

    try:
        yield submit, max(1, sum(client.nthreads().values()))
    except InputError:
        raise
    except Exception as error:  # Dask passes on whatever stopped a scheduler or a worker
        if isinstance(error, ImportError) and _OTHER_VERSION in str(error):
            raise InputError(
                f"scheduler {quoted(address)}: {error}; install one version on all"
            ) from None
        cause = error.__cause__ or error
        said = f"{type(cause).__name__}: {str(cause).strip().partition(chr(10))[0][:200]}"
        raise WorkersLost(f"the cluster at {address} failed ({said}); {_NEEDS}") from None
    finally:
        with suppress(Exception):
            client.close()


def in_order(
    work: Callable[[Batch], Result], batches: Iterable[Batch], jobs: int, scheduler: str | None
) -> Generator[Result, None, None]:
    """Only a few batches are ever in flight, so memory does not grow with their number."""
    if scheduler is None and jobs == 1:
        yield from map(work, batches)
        return
    with _processes(jobs) if scheduler is None else _cluster(scheduler) as (submit, width):
        pending: deque[Future[Result]] = deque()
        for batch in batches:
            pending.append(submit(work, batch))
            if len(pending) >= _BATCHES_AHEAD * width:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
