"""The search for signatures, against the enumeration of every subsequence."""

import random
from itertools import combinations

import numpy as np
import pytest

from imlcs.engine.signatures import slide_signatures

UNKNOWN = 26


def subsequences(stretch, longest):
    words = (bytes(c) for n in range(1, longest + 1) for c in combinations(stretch, n))
    return {word for word in words if UNKNOWN not in word}


def enumerated(stretches, weights, size, least):
    held = [subsequences(stretch, size) for stretch in stretches]
    scores = {}
    for words, weight in zip(held, weights, strict=True):
        for word in words:
            scores[word] = scores.get(word, 0) + weight
    good = (word for word in scores if scores[word] >= least)
    best = min(good, key=lambda word: (-scores[word], -len(word), word), default=b"")
    return best, [not best or best in words for words in held]


@pytest.mark.parametrize("count", [2, 7, 40, 600])
@pytest.mark.parametrize("letters", [[0, 25], [0, 1, 2, 3, UNKNOWN], range(20)])
def test_every_window_gets_the_best_subsequence(count, letters, cpu_path):
    rng, size, windows = random.Random(count), 6, 70 if count < 100 else 4
    roots = [rng.choices(letters, k=90) for _ in range(2)]
    strings = [
        bytes(rng.choice(letters) if rng.random() < 0.3 else c for c in roots[n % 2])
        for n in range(count)
    ]
    # Stretches are empty, short or longer than the window, and weights of either sign or none.
    spans = [[(t, t + rng.choice([0, 3, 6, 6, 6, 8])) for _ in strings] for t in range(windows)]
    weights = [
        [rng.choice([0, 1, 1, 1, 900]) * (-1) ** n for n in range(count)] for _ in range(windows)
    ]
    arrays = np.array(spans, np.int32), np.array(weights, np.int32)
    words, holders = slide_signatures(strings, size, *arrays, least=2, threads=2)
    for t in range(windows):
        stretches = [own[a:b] for own, (a, b) in zip(strings, spans[t], strict=True)]
        assert (words[t], holders[t].tolist()) == enumerated(stretches, weights[t], size, 2)
    assert any(words)
