"""Maps work over batches on several cores.

Processes, because the solver's NumPy calls are too short for threads to gain anything.
"""

import signal
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Batch = TypeVar("Batch")
Found = TypeVar("Found")

_work: Callable[[Any], Any]  # in a worker process: sent once, not with every batch


def mapped(work: Callable[[Batch], Found], batches: Sequence[Batch], jobs: int) -> Iterator[Found]:
    """In order. The batches are the same whatever `jobs` is, and so are the results."""
    if jobs == 1 or len(batches) == 1:
        yield from map(work, batches)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(min(jobs, len(batches)), initializer=_start, initargs=(work,))
    try:
        yield from pool.map(_do, batches)
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle


def _do(batch: object) -> Any:
    return _work(batch)
