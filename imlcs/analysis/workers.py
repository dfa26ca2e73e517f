"""Spreads tasks over processes, any of which may be killed.

The standard library's pools do not say whose task it was, and fail all the others with it.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

ENDING_SIGNALS = signal.SIGINT, signal.SIGTERM


def in_processes(
    work: Callable[[Task], Result], tasks: Iterable[Task], count: int
) -> Iterator[tuple[Task, Result | None]]:
    """Each task as it ends, with None if its process died. Tasks are taken only as needed."""
    processes: dict[Any, multiprocessing.Process] = {}
    busy: dict[Any, Task] = {}

    def finish_one() -> tuple[Task, Result | None]:
        pipe: Any = wait(list(busy))[0]
        task = busy.pop(pipe)
        try:
            return task, pipe.recv()
        except (EOFError, OSError):
            processes.pop(pipe).join()
            return task, None

    try:
        for task in tasks:
            ended = finish_one() if len(busy) == count else None
            if (pipe := next(iter(processes.keys() - busy.keys()), None)) is None:
                pipe, far_end = multiprocessing.Pipe()
                with signals_held(), far_end:
                    process = multiprocessing.Process(target=serve, args=(work, far_end))
                    process.start()
                    processes[pipe] = process
            busy[pipe] = task
            with suppress(OSError):  # reading will show that it has died
                pipe.send(task)
            if ended:
                yield ended
        while busy:
            yield finish_one()
    finally:
        with signals_held():
            for process in processes.values():
                process.terminate()
            for process in processes.values():
                process.join()


def serve(work: Callable[[Task], Result], pipe: Connection) -> None:
    """Only its parent, or the end of its parent, stops a worker."""

    def end_with_the_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a fork inherits the parent's handler
    threading.Thread(target=end_with_the_parent, daemon=True).start()  # with the signals held
    signal.pthread_sigmask(signal.SIG_UNBLOCK, ENDING_SIGNALS)
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(work(pipe.recv()))


@contextmanager
def signals_held() -> Iterator[None]:
    """For a short step that must not be left half done."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ENDING_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
