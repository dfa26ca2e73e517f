"""Progress bars: on a terminal only, and only once the work has proved long."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

Progress = Callable[[int], object]  # told how much more is done

DELAY = 0.5  # seconds
NO_BAR = nullcontext(None)


def bar(
    wanted: bool, label: str, total: int | None, unit: str
) -> AbstractContextManager[Progress | None]:
    return tqdm_bar(label, total, unit) if wanted and sys.stderr.isatty() else NO_BAR


def bar_of_bytes(wanted: bool, label: str, file: object) -> AbstractContextManager[Progress | None]:
    """Of a file that is being read. A pipe or a handle has no known size."""
    is_file = isinstance(file, str | os.PathLike) and os.path.isfile(file)
    return bar(wanted, label, os.path.getsize(str(file)) if is_file else None, "B")


@contextmanager
def tqdm_bar(label: str, total: int | None, unit: str) -> Iterator[Progress]:
    from tqdm import tqdm

    scaled = total is None or total >= 100_000
    with tqdm(desc=label, total=total, unit=unit, unit_scale=scaled, delay=DELAY, leave=False) as b:
        yield b.update
