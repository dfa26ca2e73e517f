"""Slow and plainly right."""

from functools import cache
from itertools import combinations


def is_subsequence(word, string):
    letters = iter(string)
    return all(letter in letters for letter in word)


def mlcs_length(strings):
    """Try each letter as the first of the subsequence."""

    @cache
    def longest(starts):
        best = 0
        for letter in set(strings[0][starts[0] :]):
            found = [s.find(letter, start) for s, start in zip(strings, starts, strict=True)]
            if min(found) >= 0:
                best = max(best, 1 + longest(tuple(p + 1 for p in found)))
        return best

    return longest((0,) * len(strings))


def in_any_mlcs(strings):
    """The positions of the first string that some longest common subsequence uses."""
    first = strings[0]
    return {
        position
        for positions in combinations(range(len(first)), mlcs_length(strings))
        if all(is_subsequence([first[p] for p in positions], s) for s in strings)
        for position in positions
    }


def wrapping_window(sequence, start, size):
    return "".join(sequence[(start + j) % len(sequence)] for j in range(size))


def best_support(strings, weights, length):
    """The most weight that holds one subsequence of the first string, by trying them all."""
    words = set(combinations(strings[0], length))
    pairs = list(zip(strings, weights, strict=True))
    return max((sum(w for s, w in pairs if is_subsequence(word, s)) for word in words), default=0)
