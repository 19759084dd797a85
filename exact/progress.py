"""Long loops say how far they are to whoever listens. This package itself prints nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

Item = TypeVar("Item")
Listener: TypeAlias = Callable[[Iterable[Any], int, str], Iterable[Any]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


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
