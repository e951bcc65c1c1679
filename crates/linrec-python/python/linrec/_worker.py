"""The threads and the progress of a long call."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, SupportsIndex, TypeAlias

from ._numbers import to_integer

_THREADS = range(4097)


class Progress(NamedTuple):
    """How far a call has come. `done` and `total` count the units of the stage."""

    stage: str
    done: int
    total: int | None
    primes: int
    bits: int
    states: int
    steps: int

    def __str__(self) -> str:
        share = [f"{100 * self.done // self.total}%"] if self.total else []
        counts = [f"{count} {name}" for name in ("primes", "states", "steps") if (count := getattr(self, name))]
        return ", ".join([self.stage, *share, *counts])


Watcher: TypeAlias = bool | Callable[[Progress], object]


class Worker(NamedTuple):
    """As the native part reads it: 0 threads mean one for each core."""

    threads: int
    progress: Callable[..., object] | None


class _StatusLine:
    """One line of standard error that is written over, in a terminal or a notebook."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, progress: Progress) -> None:
        text = f"linrec: {progress}".ljust(self._width)
        self._width = len(text)
        print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def working(threads: SupportsIndex | None, progress: Watcher) -> Iterator[Worker]:
    count = 0 if threads is None else to_integer(threads, "threads", _THREADS)
    line = _StatusLine()
    show = progress if callable(progress) else line.show

    def report(*fields: object) -> None:
        show(Progress._make(fields))

    try:
        yield Worker(count, report if callable(progress) or progress else None)
    finally:
        line.clear()
