"""Sliding windows through `imlcs.scan`: against a peer, when they are hard, and with counts."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product
from pathlib import Path
from statistics import geometric_mean

import measure
from measure import Row
from paper import Runner, peer_runner
from streams import as_stream, sliding

from imlcs import Family, ScanResult, scan
from imlcs.windows import SYNCS

SCANS = 30
REPEATS = {20: SCANS, 40: 8, 60: 2}  # the peer's, by window


def cell(sequences: list[str], window: int, peer: Runner | None) -> Row:
    k, windows = len(sequences), max(map(len, sequences))
    edits = list(islice(sliding(sequences, window), k * (window + 2 * (windows - 1))))
    # Both sides repeat the scan, so that neither a process's start nor cold caches count.
    scans = REPEATS[window]
    stream = as_stream(k, len(set("".join(sequences))), edits, scans)

    def ours() -> float:
        return (
            measure.seconds(lambda: [scan(sequences, window).subsequences for _ in range(SCANS)])
            / SCANS
        )

    row: Row = {"k": k, "window": window}
    if peer:
        with suppress(TimeoutError):
            own, theirs = measure.best_of(7, ours, lambda: peer(stream).seconds / scans)
            return row | {"ms": 1000 * own, "peer ms": 1000 * theirs, "ratio": theirs / own}
    return row | {"ms": 1000 * measure.best_of(7, ours)[0]}


def hard(family: Family) -> Iterator[Row]:
    for k, window in ((8, 100), (32, 100), (8, 130)):
        work = partial(scan, family.sequences[:k], window)
        result = work()
        one, two = measure.best_of(
            5, *(partial(measure.seconds, partial(work, threads=n)) for n in (1, 2))
        )
        yield {
            "family": family.name,
            "k": len(family.sequences[:k]),
            "window": window,
            "windows": len(result),
            "exact": int(result.exact.sum()),
            "seconds": one,
            "on two threads": two,
            "speed-up": one / two,
        }


def counting(family: Family) -> Iterator[Row]:
    """The worst kind of window, for all of the family and for its first few sequences."""

    def ratio(k: int | None, window: int, sync: str) -> float:
        work = partial(scan, family.sequences[:k], window, sync=sync)
        plain, counted = measure.best_of(
            5, *(partial(tabulating, partial(work, count=count)) for count in (False, True))
        )
        return counted / plain

    for window in 10, 20, 40:
        yield {"family": family.name, "window": window} | {
            str(k or "all"): max(ratio(k, window, sync) for sync in SYNCS) for k in (None, 8, 4, 2)
        }


def tabulating(work: Callable[[], ScanResult]) -> float:
    return measure.seconds(lambda: work().columns())


def run(families: list[Family], peers: dict[str, str], folder: Path) -> None:
    peer = peer_runner(next(iter(peers.values()))) if peers else None
    rows = [
        {"family": family.name} | cell(family.sequences[:k], window, peer)
        for family, k, window in product(families, (2, 4, 8), REPEATS)
        if k <= len(family.sequences)
    ]
    measure.show("Sliding windows", rows, folder)
    if peer:
        summary = []
        for name in [*(family.name for family in families), "all"]:
            found = [r["ratio"] for r in rows if name in (r["family"], "all") and "ratio" in r]
            summary.append(
                {"family": name, "geometric mean": geometric_mean(found), "least": min(found)}
            )
        measure.show("Sliding windows, times as fast as the peer", summary, folder)
    measure.show("Long windows", list(hard(families[0])), folder)
    rows = [row for family in families for row in counting(family)]
    measure.show("Times as long with counts", rows, folder)
