"""The paper's dynamic orthogonal range tree.

A tree over d coordinates is a search tree on the last of them, and each of its nodes holds its
points again in a tree over the other d - 1. A node that loses its balance is rebuilt, never
rotated, since a rotation would need new inner trees anyway. Light subtrees are plain arrays.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, inf
from operator import le

Point = tuple[int, ...]
Corner = Sequence[float]

ALPHA = 3 / 4  # the most of a node's weight that one child may have
CUTOFF = 7  # the paper's c


class RangeTree:
    """A set of points with k non-negative coordinates."""

    def __init__(self, k: int, cutoff: int = CUTOFF) -> None:
        self.root = Node([], k, cutoff)

    def __len__(self) -> int:
        return self.root.weight

    def __iter__(self) -> Iterator[Point]:
        return iter(self.root.all_points())

    def add(self, point: Point) -> None:
        """`point` must be new."""
        self.root.update(point, +1)

    def remove(self, point: Point) -> None:
        """`point` must be there."""
        self.root.update(point, -1)

    def between(self, low: Corner, high: Corner) -> Iterator[Point]:
        """The points with low <= point <= high in every coordinate."""
        return self.root.between(low, high, 0, inf)


@cache
def lightest_tree(dimensions: int, cutoff: int) -> int:
    """The least weight at which dimensions * weight < C(cutoff + dimensions, dimensions) fails."""
    return max(2, -(-comb(cutoff + dimensions, dimensions) // dimensions))


class Node:
    """An array of points, or else two children and an inner tree."""

    __slots__ = ("array", "children", "cutoff", "dimensions", "inner", "split", "weight")

    def __init__(self, points: list[Point], dimensions: int, cutoff: int) -> None:
        self.dimensions = dimensions
        self.cutoff = cutoff
        self.build(points)

    def key(self, point: Point) -> tuple[int, Point]:
        # The whole point breaks ties, so that equal coordinates can be split evenly.
        return point[self.dimensions - 1], point

    def build(self, points: list[Point]) -> None:
        self.weight = len(points)
        self.array: list[Point] = []
        self.children: tuple[Node, ...] = ()
        self.inner: Node | None = None
        if self.weight < lightest_tree(self.dimensions, self.cutoff):
            self.array = list(points)
            return
        ordered = sorted(points, key=self.key)
        left, right = ordered[: self.weight // 2], ordered[self.weight // 2 :]
        self.split = self.key(left[-1])
        self.children = tuple(Node(half, self.dimensions, self.cutoff) for half in (left, right))
        if self.dimensions > 1:
            self.inner = Node(points, self.dimensions - 1, self.cutoff)

    def all_points(self) -> list[Point]:
        return self.array + [point for child in self.children for point in child.all_points()]

    def update(self, point: Point, change: int) -> None:
        """Add (+1) or remove (-1) a point. Only the highest node that needs it is rebuilt."""
        self.weight += change
        light = self.weight < lightest_tree(self.dimensions, self.cutoff)
        if self.children and not light:
            side = self.key(point) > self.split
            weight = self.children[side].weight + change
            if max(weight, self.weight - weight) <= ALPHA * self.weight:
                self.children[side].update(point, change)
                if self.inner:
                    self.inner.update(point, change)
                return

        points = self.all_points() if self.children else self.array
        if change > 0:
            points.append(point)
        else:
            points.remove(point)
        if self.children or not light:
            self.build(points)

    def between(self, low: Corner, high: Corner, floor: float, ceiling: float) -> Iterator[Point]:
        """`floor` and `ceiling` bound this node's points in the coordinate that it sorts by."""
        axis = self.dimensions - 1
        if ceiling < low[axis] or high[axis] < floor:
            return
        if not self.children:
            yield from (p for p in self.array if all(map(le, p, high)) and all(map(le, low, p)))
        elif low[axis] <= floor and ceiling <= high[axis]:
            yield from self.inner.between(low, high, 0, inf) if self.inner else self.all_points()
        else:
            yield from self.children[0].between(low, high, floor, self.split[0])
            yield from self.children[1].between(low, high, self.split[0], ceiling)
