"""Long loops say how far they are to whoever listens. This package itself prints nothing."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

Item = TypeVar("Item")
Listener: TypeAlias = Callable[[Iterable[Any], int, str], Iterable[Any]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class OutOfTime(Exception):
    """A tracked loop has met the deadline that `until` set."""


def tracked(items: Iterable[Item], total: int, label: str) -> Iterable[Item]:
    listener = _listener.get()
    return items if listener is None else listener(items, total, label)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def until(deadline: float) -> AbstractContextManager[None]:
    """A context in which every tracked loop raises `OutOfTime` past this `time.monotonic()`."""

    def watched(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
        for item in items:
            if time.monotonic() > deadline:
                raise OutOfTime
            yield item

    return listening(watched)
