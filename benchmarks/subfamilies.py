"""What `compare` finds, what it finds where there is nothing, and how long it takes.

labels.py describes DATA. Its `subfamilies` also has `members/`, with each family's table.
PROTEINS is a FASTA file of unrelated proteins, such as Swiss-Prot.
"""

import argparse
import random
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import measure
import numpy as np
from labels import Benchmark

from imlcs import Family, ImlcsWarning, compare, profile, read_families
from imlcs.families.family import select
from imlcs.families.read import stem
from imlcs.families.stream import read_blocks
from imlcs.subfamilies.api import labels_from
from imlcs.subfamilies.comparison import SIGNIFICANT, comparison_of
from imlcs.windows.alignment import Alignment
from imlcs.windows.build import map_family
from imlcs.windows.mapping import Mapping, Options
from imlcs.windows.members import members_of

RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
HALVINGS, PLANTED = 10, ((6, 20), (6, 40), (8, 20), (8, 40))  # a signature's residues; proteins


def holds(stretch: str, word: str) -> bool:
    letters = iter(stretch)
    return all(letter in letters for letter in word)


def sorted_rightly(mapping: Mapping, labels: list[str], rng: random.Random) -> Iterator[float]:
    """For each subfamily's best signature, found on half of the members and tried on the rest.

    That half is aligned by itself. The reference is in it, to give the positions.
    """
    family, others = mapping.members.family, rng.sample(range(1, len(labels)), len(labels) - 1)
    seen, unseen = [0, *others[1::2]], others[::2]
    assert isinstance(mapping.placement, Alignment)
    rows = {n: row for row, records in enumerate(mapping.members.records) for n in records}
    best = {
        s.subfamily: s
        for s in compare(select(family, seen), [labels[n] for n in seen]).signatures[::-1]
    }
    for name in sorted(set(labels)):
        if not (own := best.get(name)):
            yield 0
            continue
        spans = mapping.placement.spans(np.array([own.start - 1]), own.end - own.start + 1)[0]
        stretches = (
            family.sequences[n][slice(*spans[rows[n]])] if n in rows else "" for n in unseen
        )
        found = [holds(stretch, own.subsequence) for stretch in stretches]
        yield float(np.mean(np.equal(found, [labels[n] == name for n in unseen])))


def on_families(data: Path, shuffles: int) -> None:
    benchmark, rng, scores, rows = Benchmark(data, "subfamilies"), random.Random(0), {}, []
    for path in sorted(benchmark.folder.glob("families/*")):
        (family,) = read_families(path)
        labels = labels_from(benchmark.folder / f"members/{stem(path)}.tsv", family)
        mapping = map_family(members_of(family), "aligned", Options())
        found = comparison_of(mapping, labels)
        scores[family.name] = own = found.specificity
        sites = (
            own[benchmark.sites(family.name, len(own))] if family.name in benchmark.labels else []
        )
        nulls = (comparison_of(mapping, rng.sample(labels, len(labels))) for _ in range(shuffles))
        least_q = [null.q_values.min() for null in nulls]
        right = [x for _ in range(HALVINGS) for x in sorted_rightly(mapping, labels, rng)]
        rows.append({
            "family": family.name,
            "sequences": len(labels),
            "ranks of the labelled": " ".join(str((own >= x).sum()) for x in sites),
            "share with a small q": float(np.mean(found.q_values <= SIGNIFICANT)),
            f"shuffles with any, of {shuffles}": sum(q <= SIGNIFICANT for q in least_q),
            "sorted rightly, mean": float(np.mean(right)),
            "least": min(right),
            f"under 90%, of {len(right)}": sum(x < 0.9 for x in right),
        })  # fmt: skip
    measure.show(f"Subfamilies: ROC AUC and average precision {benchmark.evaluate(scores)}", rows)


def on_planted(path: Path, sets: int) -> None:
    """The reference is a carrier in every other set."""
    proteins = [s for block in read_blocks(path) for s in block.sequences if 100 <= len(s) <= 500]
    rng, rows = random.Random(0), []
    for size, count in PLANTED:
        found = 0
        for n in range(sets):
            word, sequences = "".join(rng.choices(RESIDUES, k=size)), rng.sample(proteins, count)
            labels = ["carriers" if (i + n) % 2 else "others" for i in range(count)]
            places = [rng.randrange(len(sequence)) for sequence in sequences]
            for i in np.flatnonzero(np.equal(labels, "carriers")):
                sequences[i] = sequences[i][: places[i]] + word + sequences[i][places[i] :]
            for best in compare(sequences, labels, sync="nearest").signatures[:1]:
                found += best.subfamily == "carriers" and holds(best.subsequence, word)
        rows.append(
            {"residues": size, "proteins": count, f"of {sets}, found whole and first": found}
        )
    measure.show("Planted signatures", rows)


def by_likeness(family: Family) -> list[bool]:
    """Two real clades of a family: whether each member has the reference's residue at the position
    that parts them most evenly."""
    mapping = map_family(members_of(family), "aligned", Options())
    agrees = mapping.columns == mapping.columns[0]
    own = agrees[:, np.abs(agrees.mean(axis=0) - 0.5).argmin()]
    labels = {n: bool(own[i]) for i, records in enumerate(mapping.members.records) for n in records}
    return [labels.get(n, False) for n in range(len(family.sequences))]


def on_speed(paths: list[Path]) -> None:
    rows = []
    for path in paths:
        (given,) = read_families(path)
        labels = by_likeness(given)
        aligned = dict(enumerate(row for _, row in profile(given).alignment))
        cases = {"as given": (given, "aligned"), "nearest": (given, "nearest")}
        cases["aligned beforehand"] = (
            Family(given.name, given.headers, given.sequences, list(aligned.values())),
            "aligned",
        )
        for name, (family, sync) in cases.items():
            works = partial(compare, family, labels, sync=sync), partial(profile, family, sync=sync)
            ours, usual = measure.best_of(2, *(partial(measure.seconds, work) for work in works))
            rows.append(
                {
                    "family": family.name,
                    "case": name,
                    "seconds": ours,
                    "times the profile": ours / usual,
                }
            )
    measure.show("Speed", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, metavar="DATA")
    parser.add_argument("--proteins", type=Path, metavar="PROTEINS")
    parser.add_argument("--timed", type=Path, nargs="+", default=[], metavar="FAMILY")
    parser.add_argument("--runs", type=int, default=50, help="shuffles, and sets of proteins")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)
    if options.data:
        on_families(options.data, options.runs)
    if options.proteins:
        on_planted(options.proteins, options.runs)
    if options.timed:
        on_speed(options.timed)


if __name__ == "__main__":
    main()
