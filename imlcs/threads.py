"""Spreads work that releases the GIL over threads."""

from collections import deque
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

    from concurrent.futures import ThreadPoolExecutor, as_completed  # loads logging too

    abandoned = False

    def poll() -> bool:
        if abandoned:
            raise InterruptedError
        return stop is not None and stop()

    # One future for each thread: Ctrl-C amid thousands of submissions can leave their locks amiss.
    waiting, results = deque(enumerate(tasks)), {}

    def serve() -> None:
        while not abandoned:
            try:
                number, task = waiting.popleft()
            except IndexError:
                return
            results[number] = work(task, poll)

    pool = ThreadPoolExecutor(threads)
    try:
        for future in as_completed([pool.submit(serve) for _ in range(min(threads, len(tasks)))]):
            future.result()
        return [results[number] for number in range(len(tasks))]
    finally:
        abandoned = True
        pool.shutdown(cancel_futures=True)
