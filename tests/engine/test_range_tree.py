import random
from math import comb, inf

import pytest

from imlcs.engine.range_tree import RangeTree


def check_shape(node, cutoff):
    points, d = node.all_points(), node.dimensions
    assert node.weight == len(points)
    light = node.weight < 2 or d * node.weight < comb(cutoff + d, d)
    assert light == (not node.children)
    if light:
        return
    left, right = node.children
    assert max(left.weight, right.weight) <= 0.75 * node.weight
    assert max(map(node.key, left.all_points())) <= node.split
    assert min(map(node.key, right.all_points())) > node.split
    if d > 1:
        assert sorted(node.inner.all_points()) == sorted(points)
        check_shape(node.inner, cutoff)
    check_shape(left, cutoff)
    check_shape(right, cutoff)


@pytest.mark.parametrize("order", ["random", "sorted"])
@pytest.mark.parametrize(
    ("k", "cutoff", "side"), [(1, 7, 400), (2, 1, 15), (2, 7, 30), (3, 7, 8), (4, 3, 5)]
)
def test_tree_acts_as_a_list_and_stays_balanced(k, cutoff, side, order):
    rng = random.Random(k + cutoff)
    waiting = list(
        {tuple(rng.randrange(side) for _ in range(k)) for _ in range(200 if k < 4 else 90)}
    )
    if order == "sorted":
        waiting.sort(key=lambda point: point[::-1])
    tree, plain = RangeTree(k, cutoff), []
    while waiting or plain:
        if waiting and (not plain or rng.random() < 0.8):
            plain.append(waiting.pop())
            tree.add(plain[-1])
        else:
            tree.remove(plain.pop(0 if order == "sorted" else rng.randrange(len(plain))))

        low = [rng.choice([0, rng.randrange(side)]) for _ in range(k)]
        high = [rng.choice([inf, rng.randrange(side)]) for _ in range(k)]
        inside = [p for p in plain if all(low[i] <= p[i] <= high[i] for i in range(k))]
        assert sorted(tree.between(low, high)) == sorted(inside)
        assert (len(tree), sorted(tree)) == (len(plain), sorted(plain))
        check_shape(tree.root, cutoff)
