"""The kernel's interface. `_avx2` is the same source, built for another CPU."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

MAX_LENGTH: int
MAX_VOTE_WINDOW: int
POINTS_PER_POLL: int

def cpu_has_avx2() -> bool: ...
def slide(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    first: int,
    last: int,
    budget: int,
    stop: Callable[[], bool] | None,
    out: NDArray[np.int32],
) -> bytes:
    """Write the lengths and upper bounds of some windows to `out`; return their witnesses."""

def votes(
    sequences: list[bytes],
    spans: NDArray[np.int32],
    weights: NDArray[np.int32],
    out: NDArray[np.float64],
) -> None:
    """Write to out[window, j] the weight of the panels that have letter j in an MLCS."""

class Engine:
    def __init__(self, k: int, budget: int, /) -> None: ...
    def append(self, string: int, letter: int, /) -> None: ...
    def pop(self, string: int, /) -> None: ...
    def insert(self, string: int, index: int, letter: int, /) -> None: ...
    def delete(self, string: int, index: int, /) -> None: ...
    def play(self, edits: NDArray[np.int32], out: NDArray[np.int32] | None) -> None:
        """Apply (string, letter) Appends, letter -1 being a Pop; `out` is as for `slide`."""

    def length(self) -> int: ...
    def upper_bound(self) -> int: ...
    def witness(self) -> list[int]: ...
