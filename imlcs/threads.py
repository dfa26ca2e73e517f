"""Spreads work that releases the GIL over threads."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Stop = Callable[[], bool]  # long tasks call it now and then; it may raise
Task = TypeVar("Task")
Result = TypeVar("Result")


def in_threads(
    work: Callable[[Task, Stop | None], Result],
    tasks: Sequence[Task],
    threads: int,
    stop: Stop | None = None,
) -> list[Result]:
    """Results in order. After an error or Ctrl-C, tasks under way end at their next poll."""
    if threads == 1 or len(tasks) == 1:
        return [work(task, stop) for task in tasks]

    from concurrent.futures import ThreadPoolExecutor

    abandoned = False

    def poll() -> bool:
        if abandoned:
            raise InterruptedError
        return stop is not None and stop()

    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(lambda task: work(task, poll), tasks))
    finally:
        abandoned = True
        pool.shutdown(cancel_futures=True)
