"""Long loops say how far they are to whoever listens. This package itself prints nothing."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

Item = TypeVar("Item")
Listener: TypeAlias = Callable[[Iterable[Any], int, str], Iterable[Any]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class OutOfTime(Exception):
    """The deadline that `until` set has passed."""


def check_time() -> None:
    if (deadline := _deadline.get()) is not None and time.monotonic() > deadline:
        raise OutOfTime


def _watched(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        check_time()
        yield item


def tracked(items: Iterable[Item], total: int, label: str) -> Iterable[Item]:
    if _deadline.get() is not None:
        return _watched(items)
    listener = _listener.get()
    return items if listener is None else listener(items, total, label)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def until(deadline: float | None) -> Iterator[None]:
    """A context in which every tracked loop raises `OutOfTime` past this `time.monotonic()`."""
    token = _deadline.set(deadline)
    try:
        yield
    finally:
        _deadline.reset(token)
