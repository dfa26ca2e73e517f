"""The paper's three workloads, as the command streams that its authors' programs read."""

import random
from collections.abc import Iterable, Iterator
from itertools import count

# X would end a stream.
LETTERS = "ABCDEFGHIJKLMNOPQRSTUVW"


def generated(sigma: int, k: int, m: int, shared: bool) -> Iterator[str]:
    """Random edits that keep strings at m to 2m letters. `shared` makes it the second generator."""
    rng = random.Random(0)
    sizes = [0] * k
    while True:
        i = rng.randrange(k)
        if sizes[i] > 2 * m or (sizes[i] >= m and rng.random() < 0.5):
            sizes[i] -= 1
            yield f"D {i}"
            continue
        letter = LETTERS[rng.randrange(sigma)]
        for j in range(k) if shared and rng.random() < 1 / k else [i]:
            sizes[j] += 1
            yield f"I {j} {letter}"


def sliding(sequences: list[str], m: int) -> Iterator[str]:
    """Wrapping windows of m, for ever. Window t is whole after k * (m + 2t) edits."""
    code = dict(zip(sorted(set("".join(sequences))), LETTERS, strict=False))
    for position in count():
        for i, sequence in enumerate(sequences):
            if position >= m:
                yield f"D {i}"
            yield f"I {i} {code[sequence[position % len(sequence)]]}"


def as_stream(k: int, sigma: int, edits: Iterable[str], repeats: int = 1) -> bytes:
    return "\n".join([f"K {k} {sigma}", *edits] * repeats + ["X\n"]).encode()
