"""A line on the terminal that shows any command at work, once it has run for a second."""

import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

_SECONDS_BEFORE_A_BAR = 1.0
_SECONDS_BETWEEN_FRAMES = 0.1


@dataclass(eq=False)
class _Loop:
    label: str
    total: int | None = None
    done: int = 0


class ProgressBar:
    """Shows the outermost tracked loop; between loops, that time is passing."""

    def __init__(self, label: str) -> None:
        self._idle, self._loops = _Loop(label), list[_Loop]()
        self._stopped = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)
        self._painter.start()

    def __call__(self, items: Iterable[Any], total: int, label: str) -> Iterator[Any]:
        loop = _Loop(label, total)
        self._loops.append(loop)
        try:
            for item in items:
                yield item
                loop.done += 1
        finally:
            self._loops.remove(loop)

    def _paint(self) -> None:
        begun = time.monotonic()
        if self._stopped.wait(_SECONDS_BEFORE_A_BAR):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.progress_bar import ProgressBar as Bar
        from rich.table import Table

        console = Console(stderr=True)
        with Live(
            console=console, transient=True, auto_refresh=False, redirect_stdout=False
        ) as live:
            while not self._stopped.is_set():
                loop, line = [*self._loops, self._idle][0], Table.grid(padding=(0, 1))
                share = f"{loop.done / loop.total:.0%} " if loop.total else ""
                bar = Bar(loop.total, loop.done, width=30)
                line.add_row(loop.label, bar, f"{share}{time.monotonic() - begun:.0f} s")
                live.update(line, refresh=True)
                self._stopped.wait(_SECONDS_BETWEEN_FRAMES)

    def stop(self) -> None:
        self._stopped.set()
        self._painter.join()
