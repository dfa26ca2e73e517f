"""The kernel's interface. `_avx2` is the same source, built for another CPU."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

END_OF_WORD: int  # follows each witness
MAX_LENGTH: int
MAX_PANEL_WINDOW: int
MAX_QUORUM_WINDOW: int
MAX_SHARE_WINDOW: int

def cpu_has_avx2() -> bool: ...
def slide(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    first: int,
    last: int,
    budget: int,
    witnessed: bool,
    stop: Callable[[], bool] | None,
    out: NDArray[np.int32],
) -> bytes:
    """Write the lengths and upper bounds of some windows to `out`; return their witnesses."""

def quorum(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    first: int,
    last: int,
    weights: NDArray[np.uint8],
    copies: NDArray[np.int32],
    unmatched: int,
    share: float,
    floor: float,
    budget: int,
    effort: int,
    stop: Callable[[], bool] | None,
    out: NDArray[np.int32],
    curves: NDArray[np.float64],
) -> bytes:
    """Write (length, holders, present, exact) and the support curve of some windows.

    Returns their witnesses. The curves are traced only as far as `curves` is wide.
    """

def signatures(
    sequences: list[bytes],
    size: int,
    spans: NDArray[np.int32],
    weights: NDArray[np.int32],
    letters: int,
    least: int,
    stop: Callable[[], bool] | None,
    holders: NDArray[np.bool_],
) -> bytes:
    """Each window's word whose holders weigh the most, if that is `least`. Writes who they are."""

def match_ends(
    text: NDArray[np.uint8], states: NDArray[np.int32], first: int, ends: NDArray[np.int32]
) -> None:
    """Write where the automaton's match from each place of the text ends, or -1."""

def nearest(
    reference: bytes,
    sequences: list[bytes],
    gains: NDArray[np.int16],
    size: int,
    context: int,
    stop: Callable[[], bool] | None,
    offsets: NDArray[np.int32],
    scores: NDArray[np.int16],
) -> None:
    """Write where each sequence's nearest stretch to each window starts, and its score."""

def gap_costs(
    positions: NDArray[np.int32],
    lengths: NDArray[np.int32],
    open: float,
    extend: float,
    caps: NDArray[np.float32],
    out: NDArray[np.float32],
) -> None:
    """Write what each change of diagonal costs. Each sequence has a cap on a gap's extension."""

def margins(
    gains: NDArray[np.float32],
    costs: NDArray[np.float32],
    edges: NDArray[np.float32],
    out: NDArray[np.float32],
) -> None:
    """Write how much better each row's best choice of segments is with a cell than without it."""

def posteriors(
    letters: NDArray[np.int32],
    lengths: NDArray[np.int32],
    mixtures: NDArray[np.float32] | None,
    odds: NDArray[np.float32],
    steps: NDArray[np.float32],
    ends: NDArray[np.float32],
    jumps: float,
    least: float,
    longest_anchored: int,
    stop: Callable[[], bool] | None,
    bits: NDArray[np.float64],
) -> bytes:
    """The pairs of a residue and a column whose posterior is above `least`; write each score.

    The sequences stand end to end. There is one profile for all, or one for each.
    """

def best_chains(
    pairs: NDArray[np.uint8], columns: int, threshold: float, gap: float, chosen: NDArray[np.bool_]
) -> None:
    """Mark each sequence's alignment of maximum expected accuracy."""

def pair_lengths(
    sequences: list[bytes], stop: Callable[[], bool] | None, out: NDArray[np.int32]
) -> None:
    """Write the length of the LCS of every two."""

def near_copies(sequences: list[bytes], k: int, identity: float, out: NDArray[np.int32]) -> None:
    """Write the representative of each sequence. They come longest first."""

def peptides(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    copies: NDArray[np.int32],
    unknown: int,
    holders: NDArray[np.int64],
) -> bytes:
    """Each window's commonest unbroken stretch, then END_OF_WORD. Writes how many have it."""

def panel_sums(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    members: NDArray[np.int32],
    out: NDArray[np.int64],
) -> None:
    """Write each window's sum of the panels' MLCS lengths, and how many panels are all there."""

def cells(values: Iterable[object], cell: Callable[[object], str]) -> list[str]:
    """Plain numbers as tables have them, and `cell` of anything else."""

def plain_fasta(file: bytes) -> tuple[bytes, bytes] | None:
    """All its residues, joined, and four int64 for each record; None unless they are capitals.

    The four are where the header starts and ends in the file, and the sequence in the residues.
    """

def ungapped(
    text: bytes, lengths: NDArray[np.int64], scores: NDArray[np.int8], out: NDArray[np.int32]
) -> None:
    """Write each sequence's best ungapped local score, up to 150. `text` is them all, joined.

    `scores` are from -64 to 40, by position and by letter from A to Z.
    """

def spaced(
    sequences: list[bytes],
    letter_cost: float,
    gap_costs: list[float],
    width_costs: list[float],
    seeds: int,
    most_grown: int,
) -> list[tuple[float, list[tuple[int, int, int]]]]:
    """Subsequences that many of up to 64 sequences have, best first, each with its score in nats.

    A step is a letter, and the least and the most letters between it and the one before.
    """

def beam(
    sequences: list[bytes],
    letters: int,
    shares: list[float] | None,
    setting: float,
    width: int,
    stop: Callable[[], bool] | None,
) -> bytes:
    """A common subsequence. `setting` is the chance guide's rate, or else the pace's sharpness."""

class Shuffler:
    """From the state and the increment of a PCG64, each in halves."""

    def __init__(self, state_high: int, state_low: int, step_high: int, step_low: int) -> None: ...
    def shuffled(self, letters: str) -> str:
        """They are ASCII."""

class ElementRules:
    def __init__(
        self,
        composition: list[float],
        least_counts: list[list[float]],
        largest: int,
        least_support: float,
        least_bits: float,
        loss: float,
        class_cost: float,
        /,
    ) -> None: ...
    def best(
        self,
        letters: NDArray[np.uint8],
        weights: NDArray[np.float64],
        counts: NDArray[np.float64],
        total: float,
        offsets: list[int],
        /,
    ) -> tuple[float, float, int, list[int]] | None:
        """The gain, bits, offset and letters of the best class at any of these offsets."""

class MotifText:
    """Sequences in capitals, each with a line's end. A step is letters, and the gap before them."""

    def __init__(self, text: bytes) -> None: ...
    def count(self, steps: tuple[tuple[str, int, int], ...]) -> tuple[int, int]:
        """The sequences that match, and the places where a match starts."""

    def sites(self, steps: tuple[tuple[str, int, int], ...]) -> bytes:
        """A row of int64 for each start: where every gap and residue begins, and the end."""

class Proof:
    def __init__(self, sequences: list[bytes], /) -> None: ...
    def advance(
        self, known: bytes, budget: int, hopeful: bool, stop: Callable[[], bool] | None
    ) -> tuple[bytes, int]:
        """A witness at least as long as `known`, and an upper bound."""

def mlcs_weights(
    sequences: list[bytes],
    spans: NDArray[np.int32],
    weights: NDArray[np.float64],
    out: NDArray[np.float64],
) -> None:
    """Write to out[window, j] the weight of the panels that have letter j in an MLCS."""

def count_windows(
    sequences: list[bytes],
    size: int,
    step: int,
    spans: NDArray[np.int32] | None,
    first: int,
    lengths: NDArray[np.int32],
    budget: int,
    stop: Callable[[], bool] | None,
) -> list[int | None]:
    """How many MLCSs the windows from `first` on have, given their lengths."""

class EveryMlcs:
    """Without a spelling it counts, and with one it lists. None is a budget that has run out."""

    def __init__(self, strings: list[list[int]], length: int, spelling: list[int], /) -> None: ...
    def count(self, budget: int, /) -> int | None: ...
    def next(self, budget: int, /) -> list[int] | None: ...

class Strings:
    """As `imlcs.engine.strings.Strings` has it."""

    def __init__(
        self, k: int, budget: int, check: Callable[..., None], warn: Callable[[int, int], None], /
    ) -> None: ...
    def append(self, string: int, letter: str) -> None: ...
    def pop(self, string: int) -> str: ...
    def insert(self, string: int, position: int, letter: str, /) -> None: ...
    def delete(self, string: int, position: int, /) -> str: ...
    def apply(
        self, edits: Iterable[Any], other: Callable[[Any], None], lengths: list[int], /
    ) -> int: ...
    def play(self, stream: bytes, at: int, every: bool, /) -> tuple[int, int, bytes, int]: ...
    @property
    def length(self) -> int: ...
    def bounds(self) -> tuple[int, int]: ...
    def subsequence(self) -> str: ...
    def size(self, string: int, /) -> int: ...
    def text(self, string: int, /) -> str: ...
    def popped(self) -> list[int]: ...
