"""Whether scores hold in families that share only a part of the reference.

Proteins are joined, in both orders, from the domains in three or more FILEs, or else from simulated
ones. Each is scored in aligned and nearest windows, and on MAFFT's alignment if it can be.
"""

import argparse
import random
import shutil
import subprocess
import warnings
from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle, product
from typing import NamedTuple

import measure
import numpy as np
from labels import Floats

from imlcs import ImlcsWarning, profile, read_families, scan
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.copies import clusters_of
from imlcs.families.similarity import background
from imlcs.output.fasta import format_fasta

WINDOW, FRAGMENT = 10, 40
MEMBERS, FEW = 75, 15  # at the most: of a family, and of those that have the reference's own domain
SIZES = (40, 250, 250), (150, 150, 150), (250, 40, 100)  # of three simulated domains
CHANGED = 0.17  # from their ancestor, which leaves two members 70% identical

Domain = list[str]  # its homologues, the reference's first


class Scores(NamedTuple):
    constraint: Floats
    conservation: Floats
    significant: Floats


def random_string(rng: random.Random, length: int) -> str:
    return "".join(rng.choices(STANDARD_RESIDUES["protein"], background("protein"), k=length))


def simulated(rng: random.Random, length: int) -> Domain:
    ancestor = random_string(rng, length)
    return [
        "".join(
            new if rng.random() < CHANGED else old
            for old, new in zip(ancestor, random_string(rng, length), strict=True)
        )
        for _ in range(MEMBERS)
    ]


def by_mafft(family: list[str]) -> list[str]:
    text = format_fasta(list(map(str, range(len(family)))), family)
    command = ["mafft", "--quiet", "--anysymbol", "/dev/stdin"]
    records = subprocess.check_output(command, input=text, text=True).split(">")[1:]
    return ["".join(record.splitlines()[1:]) for record in records]


def scores(family: list[str], kind: str, part: slice) -> Scores:
    """Of the positions in this part of the reference, and the windows that lie wholly within it."""
    given, sync = kind == "MAFFT's", "nearest" if kind == "nearest" else "aligned"
    family = by_mafft(family) if given else family
    windows = scan(family, WINDOW, sync=sync, aligned=given, quorum=0.8, shuffles=20)
    assert windows.conservation is not None
    assert windows.conservation_q_values is not None
    within = slice(part.start, part.stop - WINDOW + 1)
    return Scores(
        profile(family, sync=sync, aligned=given).constraint[part],
        windows.conservation[within],
        windows.conservation_q_values[within] <= 0.05,
    )


def figures(
    rng: random.Random, domains: list[Domain], order: int, kind: str
) -> Iterator[tuple[str, float]]:
    """All have the second domain. The reference has the first too; others may have the third."""
    own, common, other = domains

    def joined(beside: Domain, members: range) -> list[str]:
        return ["".join((beside[n], common[n])[::order]) for n in members]

    def ratios(title: str, after: Scores, before: Scores) -> Iterator[tuple[str, float]]:
        yield f"{title}: `constraint`", after.constraint.mean() / before.constraint.mean()
        yield f"{title}: `conservation`", after.conservation.mean() / before.conservation.mean()

    start, length = len(common[0]) * (order < 0), len(own[0])
    part = slice(start, start + length)
    rest = slice(length * (order > 0), length * (order > 0) + len(common[0]))

    count = len(common)
    few = min(FEW, count // 2)

    alone = joined(own, range(1)) + joined(other, range(1, 2 * few))
    yield "q <= 0.05 in a domain that nobody shares", scores(alone, kind, part).significant.mean()
    yield "q <= 0.05 in the shared one beside it", scores(alone, kind, rest).significant.mean()
    flanks = [random_string(rng, rng.randint(length // 2, 2 * length)) for _ in common]
    flanked = joined([random_string(rng, length), *flanks], range(2 * few))
    yield "q <= 0.05 in a random flank", scores(flanked, kind, part).significant.mean()

    carriers, added = joined(own, range(few + 1)), range(few + 1, count)
    before = scores(carriers, kind, part)
    for title, more in ("lack it", common[added.start :]), ("have another", joined(other, added)):
        yield from ratios(f"with members that {title}", scores(carriers + more, kind, part), before)

    if kind != "MAFFT's":  # which does not place so many short fragments
        reference, *whole = joined(own, range(count))
        after, before = (
            scores([reference, *rows], kind, slice(0, len(reference)))
            for rows in (fragments_of(whole, few), whole[:few])
        )
        yield from ratios("fragments for whole sequences", after, before)


def fragments_of(sequences: list[str], depth: int) -> list[str]:
    """Evenly spread, and cut short at the ends."""
    count = depth * len(sequences[0]) // FRAGMENT
    middles = (int(len(s) * n / (count - 1)) for n, s in zip(range(count), cycle(sequences)))
    return [
        sequence[max(0, middle - FRAGMENT // 2) : middle + FRAGMENT // 2]
        for middle, sequence in zip(middles, cycle(sequences))
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    real = [read_families(path)[0].sequences for path in options.files]
    real = [[family[n] for n in np.unique(clusters_of(family))] for family in real]
    count = min([MEMBERS, *map(len, real)])
    kinds = ["aligned", "nearest"] + ["MAFFT's"] * bool(shutil.which("mafft"))
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    for seed, sizes in product(seeds, SIZES):
        rng = random.Random(f"{seed} {sizes}")
        if real:
            domains = [rng.sample(family, count) for family in rng.sample(real, 3)]
        else:
            domains = [simulated(rng, size) for size in sizes]
        for order, kind in product((1, -1), kinds):
            for name, value in figures(rng, domains, order, kind):
                found[name][kind].append(value)
    rows = [
        {"figure": name}
        | {kind: f"{np.mean(x):.2f} ({min(x):.2f} to {max(x):.2f})" for kind, x in own.items()}
        for name, own in found.items()
    ]
    measure.show(f"Mean and range of {2 * len(seeds) * len(SIZES)}", rows)


if __name__ == "__main__":
    main()
