"""The structure of Russo, Francisco and Rocher, written to be read beside their paper.

A match is one position in each string, all holding the same letter. Its level is the length of
the longest common subsequence that ends on it. One match covers another of its level if it lies
no further on in any string. Invariant: after every edit, level l holds exactly the uncovered
matches of level l. Level 0 holds a sentinel that lies before every match.

Positions count from 1, and Pop does not renumber them.
"""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator
from math import inf

from imlcs.engine.range_tree import Corner, Point, RangeTree
from imlcs.errors import LimitError, UnsupportedEditError

MAX_MATCHES = 200_000  # each is a Python object in several trees


class String:
    def __init__(self) -> None:
        self.letters: deque[int] = deque()
        self.first = 1  # the position of letters[0]
        self.positions: defaultdict[int, list[int]] = defaultdict(list)

    @property
    def last(self) -> int:
        return self.first + len(self.letters) - 1

    def __getitem__(self, position: int) -> int:
        return self.letters[position - self.first]

    def next(self, letter: int, position: int) -> int:
        positions = self.positions[letter]
        return positions[bisect_right(positions, position)]


class Fronts:
    def __init__(self, k: int) -> None:
        self.strings = [String() for _ in range(k)]
        self.origin = (0,) * k
        self.infinity = (inf,) * k
        self.fronts = [RangeTree(k)]
        self.fronts[0].add(self.origin)

    def append(self, i: int, letter: int) -> None:
        if sum(map(len, self.fronts)) > MAX_MATCHES:
            raise LimitError(
                f"the fronts engine holds over {MAX_MATCHES:,} matches; use the search engine"
            )
        string = self.strings[i]
        string.letters.append(letter)
        positions = string.positions[letter]
        previous = positions[-1] if positions else 0
        positions.append(string.last)

        # A new match uses the new position, so its parent is not before the letter's previous one.
        if high := self.last_parent(letter):
            low = replace(self.origin, i, previous)
            for level in range(len(self.fronts)):
                for parent in list(self.fronts[level].between(low, high)):
                    self.offer(level + 1, self.generate(parent, letter))

    def pop(self, i: int) -> None:
        string = self.strings[i]
        string.positions[string.letters.popleft()].pop(0)
        string.first += 1

        # A match on the first letter has no parent but the sentinel, so it is on level 1.
        level = 1
        lost = self.remove_at(level, i, string.first - 1) if self.length() else []
        while lost:
            for match in lost:
                self.uncover(level, match, self.strings[i - 1][match[i - 1]])
            lost = self.pull_down(level, lost)
            level += 1
        self.drop_empty_level()

    def insert(self, i: int, index: int, letter: int) -> None:
        raise UnsupportedEditError(
            "the fronts engine adds letters only at the end of a string; use the search engine"
        )

    def delete(self, i: int, index: int) -> None:
        string = self.strings[i]
        if index != len(string.letters) - 1:
            raise UnsupportedEditError(
                "the fronts engine removes letters only by pop and trim; use the search engine"
            )
        # This undoes an Append: a match on the last letter has no child and covers no older match.
        for level in range(1, len(self.fronts)):
            self.remove_at(level, i, string.last)
        string.positions[string.letters.pop()].pop()
        self.drop_empty_level()

    def length(self) -> int:
        return len(self.fronts) - 1

    def witness(self) -> list[int]:
        match = min(self.fronts[-1])
        letters = []
        for level in range(self.length(), 0, -1):
            letters.append(self.strings[0][match[0]])
            match = min(self.parents(level - 1, match))
        return letters[::-1]

    def levels(self) -> list[list[Point]]:
        return [sorted(front) for front in self.fronts[1:]]

    def generate(self, parent: Point, letter: int) -> Point:
        return tuple(s.next(letter, p) for s, p in zip(self.strings, parent, strict=True))

    def last_parent(self, letter: int) -> Point | None:
        """The furthest point that `letter` still follows in every string."""
        if not all(s.positions[letter] for s in self.strings):
            return None
        return tuple(s.positions[letter][-1] - 1 for s in self.strings)

    def parents(self, level: int, match: Point) -> Iterator[Point]:
        return self.fronts[level].between(self.origin, [p - 1 for p in match])

    def offer(self, level: int, match: Point) -> None:
        """Insert a match unless it is covered, and remove what it covers."""
        if level == len(self.fronts):
            self.fronts.append(RangeTree(len(self.strings)))
        front = self.fronts[level]
        if any(front.between(self.origin, match)):
            return
        for covered in list(front.between(match, self.infinity)):
            front.remove(covered)
        front.add(match)

    def uncover(self, level: int, lost: Point, letter: int) -> None:
        """Bring back what `lost` covered: matches that share a position, so a letter, with it."""
        if high := self.last_parent(letter):
            parents: set[Point] = set()
            for i, position in enumerate(lost):
                before = replace(high, i, min(high[i], position - 1))
                parents.update(self.fronts[level - 1].between(self.origin, before))
            for parent in parents:
                self.offer(level, self.generate(parent, letter))

    def pull_down(self, level: int, lost: list[Point]) -> list[Point]:
        """Move to `level` the matches above it whose every parent was lost, and return them."""
        if level == self.length():
            return []
        above = self.fronts[level + 1]
        dependants = {
            match for gone in lost for match in above.between([p + 1 for p in gone], self.infinity)
        }
        orphans = [match for match in dependants if not any(self.parents(level, match))]
        for match in orphans:
            above.remove(match)
            self.offer(level, match)
        return orphans

    def remove_at(self, level: int, i: int, position: int) -> list[Point]:
        low, high = replace(self.origin, i, position), replace(self.infinity, i, position)
        matches = list(self.fronts[level].between(low, high))
        for match in matches:
            self.fronts[level].remove(match)
        return matches

    def drop_empty_level(self) -> None:
        if not self.fronts[-1]:
            self.fronts.pop()


def replace(corner: Corner, i: int, value: float) -> Corner:
    return (*corner[:i], value, *corner[i + 1 :])
